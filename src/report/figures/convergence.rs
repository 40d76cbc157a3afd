//! How the search improved as it went.

use super::{Drawn, Figure, Space, above_legend};
use crate::report::draw::palette::{BLUE, MUTED};
use crate::report::draw::{Axis, Colour, Drawing, Key, Plot, Size, thinned};
use crate::report::facts::Facts;
use crate::run::Step;

pub const FIGURE: Figure =
    Figure { name: "convergence", title: "How the search went", needs: "a search of more than one step", draw };

/// Values against the number of plans scored so far.
pub struct Curve {
    /// Empty for a curve that the legend leaves out.
    pub name: String,
    pub points: Vec<(f64, f64)>,
    pub colour: Colour,
    pub dash: f64,
}

fn draw(facts: &Facts, space: Space) -> Option<Drawn> {
    let curve = |name: &str, colour, dash, value: &dyn Fn(&Step) -> Option<f64>| {
        let points = facts.run.search.history.iter().filter_map(|step| Some((step.evaluations as f64, value(step)?)));
        Some(Curve { name: name.to_owned(), points: points.collect(), colour, dash })
            .filter(|curve| curve.points.first() != curve.points.last())
    };
    let scored = Axis::from_zero("Plans scored", facts.run.search.history.iter().map(|step| step.evaluations as f64));
    if let Some(volume) = curve("", BLUE, 0.0, &|step| step.hypervolume) {
        let note = "Hypervolume measures how much of the range of outcomes the plans found so far match or beat. \
                    Where the curve is flat, further search was finding little.";
        return Drawn::picture(curves(&[volume], scored, "Hypervolume", space.or(150.0)), note);
    }
    let shown = |value: Option<f64>| value.map(|value| facts.table.in_unit(0, value));
    let best = curve("Best plan so far", BLUE, 0.0, &|step| shown(step.best))?;
    let both: Vec<Curve> =
        curve("Mean of the plans in hand", MUTED, 2.5, &|step| shown(step.mean)).into_iter().chain([best]).collect();
    let note = "Where the curve is flat, further search was finding nothing better.";
    Drawn::picture(curves(&both, scored, &facts.axis_title(0), space.or(170.0)), note)
}

pub fn curves(curves: &[Curve], x: Axis, title: &str, size: Size) -> Drawing {
    let named = curves.iter().filter(|curve| !curve.name.is_empty());
    let keys: Vec<_> = named.map(|curve| (Key::Line(1.4, curve.dash, curve.colour), curve.name.clone())).collect();
    let points = || curves.iter().flat_map(|curve| &curve.points);
    above_legend(size, &keys, |drawing| {
        let plot = Plot::new(drawing, drawing.frame(), x, Axis::over(title, points().map(|point| point.1)));
        for curve in curves {
            let points: Vec<_> = thinned(&curve.points, 400).map(|&(x, y)| plot.at(x, y)).collect();
            drawing.dashed(&points, curve.colour, 1.4, curve.dash);
            drawing.dots(points.last().copied(), 2.2, curve.colour);
        }
    })
}
