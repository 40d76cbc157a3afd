//! What wins whatever the weights: the sites' shares, and the picture of which plan wins where.

use ratatui::layout::{Position, Rect};
use ratatui::style::Modifier;

use super::marks;
use crate::decide::SiteShare;
use crate::present::{percent, settled_sites};
use crate::text::capitalised;
use crate::tui::action::Action;
use crate::tui::draw::theme::{self, ACCENT, STRONG};
use crate::tui::draw::words::{bar, clip, left, muted, plain, right, text_width, widest};
use crate::tui::draw::{Canvas, Colours, Corner};
use crate::tui::state::{Session, WeightSpace};

const WAIT: &str = "Trying every weighting…";

pub fn site_shares(canvas: &mut Canvas, area: Rect, session: &Session) {
    let inside = canvas.panel(area, "Often chosen sites");
    let Some(weight_space) = &session.computed.weight_space else { return canvas.placeholder(inside, muted(WAIT)) };
    let width = usize::from(inside.width);
    let settled = settled_sites(&weight_space.shares, session.run().and_then(|run| run.today_sites()), 8);
    let shares = SiteShare::contested(&weight_space.shares, usize::from(inside.height).saturating_sub(settled.len()));
    settled.iter().fold(shares.len(), |row, words| {
        // Each gets one line, unless there are lines to spare.
        let height = if shares.len() + 4 <= inside.height.into() { inside.height } else { row as u16 + 1 };
        canvas.paragraph(Rect { height: height.min(inside.height), ..inside }, row, muted(capitalised(words)))
    });
    let names = widest(shares.iter().map(|site| session.sites().name(&site.id))).min((width * 3 / 4).saturating_sub(5));
    for (row, site) in shares.into_iter().enumerate() {
        let mut line = vec![plain(left(&session.sites().name(&site.id), names) + " ")];
        line.extend(bar(site.share, width.saturating_sub(names + 6), ACCENT));
        line.push(plain(right(&percent(site.share), 5)));
        canvas.line(inside, row, line);
    }
    ["share of all weightings that open it", "of all weightings"]
        .into_iter()
        .any(|words| canvas.caption(inside, Corner::BottomRight, muted(words)));
}

/// The weights as a triangle with an objective at each corner, or as a strip between two.
struct Shape {
    area: Rect,
    is_triangle: bool,
}

impl Shape {
    /// The first two corners' shares at a cell. The first is at the left, the second at the right, the third on top.
    fn shares(&self, at: Position) -> Option<(f64, f64)> {
        let along = (f64::from(at.x - self.area.x) + 0.5) / f64::from(self.area.width);
        let third = if self.is_triangle {
            1.0 - (f64::from(at.y - self.area.y) + 0.7) / f64::from(self.area.height)
        } else {
            0.0
        };
        let second = along - third / 2.0;
        (second >= 0.0 && second + third <= 1.0).then_some((1.0 - second - third, second))
    }

    fn cell(&self, corners: &[usize], weights: &[f64]) -> Option<Position> {
        let total: f64 = corners.iter().map(|&corner| weights[corner]).sum();
        let miss = |at: Position| {
            let (first, second) = self.shares(at)?;
            let (a, b) = (first - weights[corners[0]] / total, second - weights[corners[1]] / total);
            Some((a * a + b * b + a * b, at))
        };
        self.area
            .positions()
            .filter(|_| total > 0.0)
            .filter_map(miss)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|best| best.1)
    }
}

pub fn weight_map(canvas: &mut Canvas, area: Rect, session: &Session) {
    let inside = canvas.panel(area, "Which plan wins where");
    let Some(weight_space) = &session.computed.weight_space else { return canvas.placeholder(inside, muted(WAIT)) };
    let (corners, width) = (&weight_space.slice.corners, usize::from(inside.width));
    if corners.len() < 2 || inside.height < 3 {
        return canvas.placeholder(inside, muted("With one goal, everybody wants the same plan."));
    }
    let (name, is_triangle) = (
        |corner: usize, room_for: usize| clip(&session.table().criteria[corners[corner]].name, room_for),
        corners.len() == 3,
    );
    // In a low panel, the top corner's name stands beside it and not over it.
    let over = u16::from(is_triangle && inside.height > 6);
    let height =
        if is_triangle { (inside.height - 1 - over).min(inside.width / 2) } else { (inside.height - 1).min(5) };
    let top = inside.y + over + (inside.height - 1 - over - height) / 2;
    let shape = Shape { area: Rect { y: top, height, ..inside }, is_triangle };
    regions(canvas, &shape, session, weight_space);
    let foot = Rect { y: shape.area.bottom(), height: 1, ..inside };
    canvas.line(foot, 0, plain(name(0, (width / 2).min(width.saturating_sub(1 + text_width(&name(1, width / 2)))))));
    canvas.line_right(foot, 0, plain(name(1, width / 2)));
    match (is_triangle, over) {
        (true, 1) => _ = canvas.line_centred(Rect { y: top - 1, height: 1, ..inside }, 0, plain(name(2, width))),
        (true, _) => _ = canvas.line_right(shape.area, 0, plain(name(2, (width / 2).saturating_sub(2)))),
        (false, _) => {}
    }
    canvas.caption(
        inside,
        Corner::BottomRight,
        muted(if is_triangle { "nearer a goal, it counts more" } else { "nearer an end, it counts more" }),
    );
}

fn regions(canvas: &mut Canvas, shape: &Shape, session: &Session, weight_space: &WeightSpace) {
    let mut regions: Vec<(usize, Vec<Position>)> = Vec::new();
    for (at, (first, second)) in shape.area.positions().filter_map(|at| Some((at, shape.shares(at)?))) {
        let winner = weight_space.winner(first, second);
        match regions.iter_mut().find(|(row, _)| *row == winner) {
            Some((_, cells)) => cells.push(at),
            None => regions.push((winner, vec![at])),
        }
    }
    let is_current = std::sync::Arc::ptr_eq(&weight_space.table, session.table());
    let textures: &[char] = if canvas.look.colours == Colours::Many && !canvas.look.ascii {
        &['▒']
    } else {
        &['░', '▒', '·', '▓']
    };
    for (nth, (row, cells)) in regions.iter().enumerate() {
        cells.iter().for_each(|&at| canvas.glyph(at, textures[nth % textures.len()], theme::series(nth)));
        canvas
            .targets
            .clicks
            .extend(cells.iter().filter(|_| is_current).map(|at| (Rect::new(at.x, at.y, 1, 1), Action::Select(*row))));
    }
    let people = session.people().iter().enumerate();
    let mut spots: Vec<_> = people
        .filter_map(|(at, person)| {
            Some((shape.cell(&weight_space.slice.corners, &person.weights)?, marks::person(at).0))
        })
        .collect();
    if !shape.is_triangle {
        spots.iter_mut().for_each(|spot| spot.0.y = shape.area.bottom() - 1);
    }
    for (row, cells) in &regions {
        let id = &weight_space.table.ids[*row];
        let size = text_width(id) as u16;
        let middle = cells.iter().fold((0.0, 0.0), |sum, at| (sum.0 + f64::from(at.x), sum.1 + f64::from(at.y)));
        let off_centre = |at: &&Position| {
            let count = cells.len() as f64;
            ((f64::from(at.x) + f64::from(size) / 2.0 - middle.0 / count).abs()
                + 2.0 * (f64::from(at.y) - middle.1 / count).abs()) as u32
        };
        // A label needs its own cells and one beside them, so that two never run together.
        let fits = |at: &&Position| {
            (0..=size).all(|by| cells.contains(&Position::new(at.x + by, at.y)))
                && spots.iter().all(|(spot, _)| spot.y != at.y || spot.x + 1 < at.x || spot.x > at.x + size)
        };
        if let Some(at) = cells.iter().filter(fits).min_by_key(off_centre) {
            canvas.line(Rect::new(at.x, at.y, size, 1), 0, plain(id));
        }
    }
    spots.into_iter().for_each(|(at, letter)| canvas.glyph(at, letter, STRONG.add_modifier(Modifier::REVERSED)));
}
