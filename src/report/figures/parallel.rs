//! The front as parallel coordinates.

use super::marks::{Marked, every_plan, marks};
use super::{Drawn, Figure, Space, above_legend};
use crate::report::draw::palette::{GREY, MUTED, WHITE};
use crate::report::draw::{Anchor, Colour, Key, Marker, Style, thinned, xy};
use crate::report::facts::Facts;
use crate::space::Point;
use crate::text::count;

pub const FIGURE: Figure = Figure {
    name: "parallel",
    title: "The plans, all objectives at once",
    needs: "plans that differ in two objectives",
    draw,
};

const MOST_LINES: usize = 400;

/// A kind of plan's line: its width, its dashes and its colour.
fn pen(mark: &Marked) -> (f64, f64, Colour) {
    match mark.marker {
        Marker::Dot => (if mark.plans.len() > 60 { 0.35 } else { 0.7 }, 0.0, mark.colour.tint(0.5)),
        Marker::Cross => (0.4, 0.0, GREY),
        Marker::Diamond => (2.4, 0.0, mark.colour),
        Marker::Disc => (1.3, 0.0, mark.colour),
        Marker::Square => (1.4, 4.0, MUTED),
        _ => (1.4, 2.0, mark.colour),
    }
}

fn draw(facts: &Facts, space: Space) -> Option<Drawn> {
    let (table, marks) = (&facts.table, marks(facts));
    if facts.varying().len() < 2 {
        return None;
    }
    let key = |mark: &Marked| {
        let (width, dash, colour) = pen(mark);
        (Key::Line(width.max(0.8), dash, colour), mark.name.clone())
    };
    let keys: Vec<_> = marks.iter().rev().map(key).collect();
    // Today and the pins may lie beyond the front's ends.
    let ends = |at: usize| {
        let sign = table.criteria[at].sense.sign();
        let values = || every_plan(&marks).map(move |values| values[at] * sign);
        (values().fold(f64::INFINITY, f64::min) * sign, values().fold(f64::NEG_INFINITY, f64::max) * sign)
    };
    let ends: Vec<(f64, f64)> = (0..table.objectives()).map(ends).collect();
    let picture = above_legend(space.or(235.0), &keys, |drawing| {
        let slot = ((drawing.size.width - 30.0) / ends.len() as f64).min(96.0);
        let step = (drawing.size.width - 30.0 - slot) / (ends.len() - 1) as f64;
        let x = |at: usize| 30.0 + slot / 2.0 + at as f64 * step;
        let name = Style::SMALL.bold().sized(if slot < 70.0 { 7.0 } else { 8.0 }).anchored(Anchor::Middle);
        let names: Vec<Vec<String>> = facts.names().map(|text| name.wrap(text, slot - 3.0, 2)).collect();
        let names_end = names.iter().map(Vec::len).max().unwrap_or(1) as f64 * name.leading();
        let (top, bottom) = (names_end + 18.0, drawing.size.height - 17.0);
        let line = |values: &[f64]| -> Vec<Point> {
            let point = |(at, &(best, worst)): (usize, &(f64, f64))| {
                let is_flat = (worst - best).abs() <= crate::model::tolerance::IMPROVEMENT * best.abs();
                xy(x(at), top + (bottom - top) * if is_flat { 0.0 } else { (values[at] - best) / (worst - best) })
            };
            ends.iter().enumerate().map(point).collect()
        };
        for mark in &marks {
            let (width, dash, colour) = pen(mark);
            for points in thinned(&mark.plans, MOST_LINES).map(|values| line(values)) {
                if width > 1.0 {
                    drawing.line(points.clone(), WHITE, width + 1.0);
                    points.iter().for_each(|&at| drawing.marker(mark.marker, at, mark.radius * 0.8, mark.colour));
                }
                drawing.dashed(&points, colour, width, dash);
            }
            if mark.marker == Marker::Dot {
                drawing.lines((0..ends.len()).map(|at| vec![xy(x(at), top), xy(x(at), bottom)]).collect(), MUTED, 0.7);
            }
        }
        let tick = Style::TICK.anchored(Anchor::Middle);
        for (at, &(best, worst)) in ends.iter().enumerate() {
            drawing.text_lines(xy(x(at), names_end - names[at].len() as f64 * name.leading()), &names[at], name);
            for (y, value) in [(top - 10.0, best), (bottom + 10.0, worst)] {
                let text = table.show(at, value);
                drawing.text(xy(x(at), y), &text, tick.sized(tick.size * ((slot - 3.0) / tick.width(&text)).min(1.0)));
            }
        }
        drawing.text(xy(0.0, top), "Best", Style::NOTE);
        drawing.text(xy(0.0, bottom), "Worst", Style::NOTE);
    });
    let mut note = "Each line is a plan, and higher is better. Where lines cross, two objectives conflict.".to_owned();
    if marks.iter().any(|mark| mark.plans.len() > MOST_LINES) {
        note += &format!(" An even sample of the {} plans is drawn.", count(facts.run.plans.len()));
    }
    Drawn::picture(picture, note)
}
