//! The front, two objectives at a time.

use super::marks::{every_plan, keys, marks, scatter, today_on_chart};
use super::{Drawn, Figure, Space, above_legend};
use crate::decide::{Dents, Table};
use crate::model::Sense;
use crate::report::draw::{Axis, Drawing, Plot, Rect, legend, xy};
use crate::report::facts::Facts;
use crate::sort::Sort;
use crate::text::{count, plural};

pub const FIGURE: Figure = Figure {
    name: "front",
    title: "The plans, two objectives at a time",
    needs: "plans that differ in two objectives",
    draw,
};

const MOST_PANELS: usize = 12;
const GAP: f64 = 12.0;

fn draw(facts: &Facts, space: Space) -> Option<Drawn> {
    let (table, varying) = (&facts.table, facts.varying());
    let mut pairs: Vec<[usize; 2]> =
        varying.iter().flat_map(|&x| varying.iter().filter(move |&&y| y > x).map(move |&y| [x, y])).collect();
    let mut note = "Each dot is a plan. Arrows point to better values.".to_owned();
    if !facts.run.baselines.is_empty() {
        note += " Crosses are the best plans for an even spread of weights.";
    }
    if facts.has_today() && today_on_chart(facts).is_none() {
        note += " Today's sites are off the chart; “Before and after” gives their values.";
    }
    if let Some(Dents { unreachable: unreachable @ 1.., plans }) = table.dents() {
        let (many, all) = (count(unreachable), plural(plans, "plan"));
        note += &format!(" No weighted sum would pick {many} of the {all}, whatever the weights.");
    }
    if pairs.len() > MOST_PANELS {
        note += &format!(" These are the {MOST_PANELS} of {} pairs that conflict most.", pairs.len());
        pairs.sort_rising(|&it| agreement(table, it));
        pairs.truncate(MOST_PANELS);
        pairs.sort_unstable();
    }
    let size = space.or(match pairs.len() {
        0 => return None,
        1 => 300.0,
        2..=6 => 360.0,
        _ => 570.0,
    });
    let columns = ((pairs.len() as f64 * size.width / size.height / 1.1).sqrt().round() as usize).clamp(1, pairs.len());
    let rows = pairs.len().div_ceil(columns);
    let marks = marks(facts);
    let cell = |drawing: &Drawing, at: usize| {
        let (width, height) = ((size.width + GAP) / columns as f64, (drawing.size.height + GAP) / rows as f64);
        Rect::new((at % columns) as f64 * width, (at / columns) as f64 * height, width - GAP, height - GAP)
    };
    let panels = |drawing: &mut Drawing| {
        for (at, &[x, y]) in pairs.iter().enumerate() {
            let axis = |objective: usize| {
                let name = &table.criteria[objective].name;
                let title =
                    if pairs.len() <= 3 { facts.axis_title(objective) } else { table.unit(objective).in_title(name) };
                let title =
                    if table.criteria[objective].sense == Sense::Min { format!("← {title}") } else { title + " →" };
                Axis::over(title, every_plan(&marks).map(|values| table.in_unit(objective, values[objective])))
            };
            let plot = Plot::new(drawing, cell(drawing, at), axis(x), axis(y));
            scatter(drawing, &marks, |values| plot.at(table.in_unit(x, values[x]), table.in_unit(y, values[y])));
        }
    };
    if rows * columns == pairs.len() {
        return Drawn::picture(above_legend(size, &keys(&marks), panels), note);
    }
    // The legend takes the spare panel.
    let mut drawing = Drawing::new(size.width, size.height);
    panels(&mut drawing);
    let spare = cell(&drawing, pairs.len());
    for (row, key) in keys(&marks).into_iter().enumerate() {
        let indent = spare.width() * 0.18;
        drawing.place(
            legend(&[key], spare.width() - indent),
            xy(spare.left + indent, spare.top + 12.0 + row as f64 * 14.0),
        );
    }
    Drawn::picture(drawing, note)
}

/// The covariance of two objectives' scaled values.
fn agreement(table: &Table, [a, b]: [usize; 2]) -> f64 {
    let mean = |value: &dyn Fn(&[f64]) -> f64| {
        table.rows().map(|row| value(table.scaled(row))).sum::<f64>() / table.rows().len() as f64
    };
    mean(&|plan| plan[a] * plan[b]) - mean(&|plan| plan[a]) * mean(&|plan| plan[b])
}
