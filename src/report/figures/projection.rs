//! A front of many objectives, flattened onto its two principal components.

use nalgebra::{DMatrix, DVector, Vector2};

use super::marks::{every_plan, keys, marks, scatter};
use super::{Drawn, Figure, Space, above_legend};
use crate::present::percent;
use crate::report::draw::palette::{NAVY, RULE};
use crate::report::draw::{HAIR, Labels, Rect, Style, xy};
use crate::report::facts::Facts;
use crate::sort::Sort;
use crate::space::{Bounds, Point};

pub const FIGURE: Figure = Figure {
    name: "projection",
    title: "A map of the plans",
    needs: "plans that differ in four or more objectives",
    draw,
};

fn draw(facts: &Facts, space: Space) -> Option<Drawn> {
    let (table, varying, marks) = (&facts.table, facts.varying(), marks(facts));
    if varying.len() < 4 {
        return None;
    }
    let scaled = DMatrix::from_fn(varying.len(), table.rows().len(), |at, row| table.scaled(row)[varying[at]]);
    let (mean, axes, explained) = principal_plane(scaled);
    let flat = |values: &[f64]| {
        let plan = DVector::from_iterator(varying.len(), varying.iter().map(|&at| table.scale(at, values[at]))) - &mean;
        Point::new(axes[0].dot(&plan), axes[1].dot(&plan))
    };
    let spread = Bounds::of(every_plan(&marks).map(flat))?;
    let reach = (spread.max - spread.min).max() * 0.6;
    let arrows: Vec<Point> = (0..varying.len()).map(|at| Point::new(axes[0][at], axes[1][at]) * -reach).collect();
    let bounds = Bounds::of(arrows.iter().copied().chain([spread.min, spread.max]))?;
    let picture = above_legend(space.or(320.0), &keys(&marks), |drawing| {
        let (frame, span) = (drawing.frame(), (bounds.max - bounds.min).add_scalar(HAIR));
        let scale = ((frame.width() - 120.0) / span.x).min((frame.height() - 40.0) / span.y);
        let at = |place: Point| frame.centre() + (place - bounds.centre()).component_mul(&Vector2::new(scale, -scale));
        drawing.outline(&frame.grown(-0.3).corners(), RULE, 0.6);
        scatter(drawing, &marks, |values| at(flat(values)));
        let mut labels = Labels::new(frame.grown(-2.0));
        labels.keep_clear(Rect::around(at(flat(&facts.plan.comparable)), 6.0));
        let origin = at(Point::origin());
        for tip in arrows.iter().map(|&arrow| at(arrow)) {
            let back = (origin - tip).try_normalize(HAIR).unwrap_or_default() * 6.0;
            let side = xy(-back.y, back.x).coords * 0.35;
            drawing.line([origin, tip + back], NAVY, 0.8);
            drawing.area(vec![vec![tip, tip + back + side, tip + back - side]], NAVY);
            (0..=20).for_each(|step| labels.keep_clear(Rect::around(origin.lerp(&tip, f64::from(step) / 20.0), 2.0)));
        }
        for (&arrow, &objective) in arrows.iter().zip(&varying) {
            labels.place(drawing, at(arrow), 3.0, &table.criteria[objective].name, Style::SMALL.bold().coloured(NAVY));
        }
    });
    let note = format!(
        "Similar plans lie close together, and each arrow points to the plans that do better on its objective. \
         This view of the two principal components holds {} of the variation between plans.",
        percent(explained)
    );
    Drawn::picture(picture, note)
}

/// For a point a column: their mean, the two directions in which they vary most, and the variance in those as a share.
fn principal_plane(mut points: DMatrix<f64>) -> (DVector<f64>, [DVector<f64>; 2], f64) {
    let mean = points.column_mean();
    points.column_iter_mut().for_each(|mut point| point -= &mean);
    let eigen = (&points * points.transpose()).symmetric_eigen();
    let mut order: Vec<usize> = (0..mean.len()).collect();
    order.sort_falling(|&it| eigen.eigenvalues[it]);
    let axis = |nth: usize| {
        let axis = eigen.eigenvectors.column(order[nth]);
        axis * axis[axis.iamax()].signum()
    };
    (mean, [axis(0), axis(1)], (eigen.eigenvalues[order[0]] + eigen.eigenvalues[order[1]]) / eigen.eigenvalues.sum())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_plane_holds_the_widest_directions() {
        // Six points on the axes, at ±1, ±3 and ±2.
        let reach = |axis: usize, point: usize| [1.0, 3.0, 2.0][axis] * [1.0, -1.0][point % 2];
        let points =
            DMatrix::from_fn(3, 6, |axis, point| 5.0 + if point / 2 == axis { reach(axis, point) } else { 0.0 });
        let (_, axes, explained) = principal_plane(points);
        assert!((axes[0][1] - 1.0).abs() < 1e-12 && (axes[1][2] - 1.0).abs() < 1e-12);
        assert!((explained - 13.0 / 14.0).abs() < 1e-12);
    }
}
