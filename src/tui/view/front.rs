//! The chart of the front: two objectives as axes, and a third as colour.

use ratatui::layout::Rect;

use super::marks::{self, Mark};
use crate::model::Sense;
use crate::tui::action::Action;
use crate::tui::draw::theme::{ACCENT, FAINT, RAMP};
use crate::tui::draw::words::{muted, span};
use crate::tui::draw::{Axis, Canvas, Colours, Corner, Dots, Plot};
use crate::tui::state::Session;

/// Up to this many plans, each gets a cell's worth of ink.
const FEW: usize = 150;

/// With `baselines_first`, it is about what weighted sums found, and leaves out people and pins.
pub fn draw(canvas: &mut Canvas, area: Rect, session: &Session, baselines_first: bool) {
    let (table, [across, up, hue]) = (session.table(), session.views.axes);
    let (name, better) = (
        |at: usize| &table.criteria[at].name,
        |at: usize| if table.criteria[at].sense == Sense::Min { "less" } else { "more" },
    );
    let title = if baselines_first {
        "Weighted sums against the front".to_owned()
    } else {
        format!("{} against {}", name(up), name(across))
    };
    let inside = canvas.panel(area, &title);

    let mut marked: Vec<(&[f64], Mark, Option<usize>)> = Vec::new();
    let baselines = session.run().map_or(&[][..], |run| &run.baselines);
    let baseline = if baselines_first { (marks::BASELINE.0, marks::COMPROMISE.1) } else { marks::BASELINE };
    marked.extend(baselines.iter().map(|found| (&*found.values, baseline, None)));
    // Values that are missing have no place on the chart.
    let is_placed = |values: &[f64]| !values[across].is_nan() && !values[up].is_nan();
    let today = session.today().filter(|today| is_placed(&today.values));
    if !baselines_first {
        marked.extend(today.iter().map(|today| (&*today.values, marks::TODAY, today.row)));
        marked.extend(session.pins().iter().map(|pin| (&*pin.values, marks::PIN, pin.row)));
        let picks = session.consensus().picks.iter().enumerate();
        marked.extend(picks.map(|(at, &row)| (table.values(row), marks::person(at), Some(row))));
        marked.extend(session.compromise().map(|row| (table.values(row), marks::COMPROMISE, Some(row))));
        marked.push((&session.chosen().values, marks::SELECTED, session.chosen().row));
    }

    marked.retain(|(values, ..)| is_placed(values));
    let (show_x, show_y) = (|value| table.figure(across, value), |value| table.figure(up, value));
    let reach = |at: usize| marked.iter().map(move |(values, ..)| values[at]).chain(<[f64; 2]>::from(table.ends(at)));
    let told =
        |at: usize| [format!("{}, {} is better", table.heading(at), better(at)), table.heading(at), name(at).clone()];
    // The y axis is named on a line of its own, if the chart can spare one.
    let spare = u16::from(inside.height >= 12);
    canvas.line(Rect { height: spare, ..inside }, 0, muted(&told(up)[0]));
    let frame = Rect { y: inside.y + spare, height: inside.height - spare, ..inside };
    let with_unit =
        |value| if spare == 0 && table.unit(up).as_str().len() <= 3 { table.show(up, value) } else { show_y(value) };
    let plot = Plot::new(
        canvas,
        frame,
        &Axis::round(reach(across), &show_x),
        &Axis::round(reach(up), &with_unit),
        &told(across),
    );

    let has_hue =
        table.objectives() > 2 && !table.is_constant(hue) && !baselines_first && canvas.look.colours != Colours::None;
    let mut dots = Dots::new(plot.area);
    // Each cell shows, and a click on it selects, its best-ranked plan.
    let mut best: Vec<Option<usize>> = vec![None; plot.area.area() as usize];
    for row in table.rows() {
        let dot = plot.dot(table.values(row)[across], table.values(row)[up]);
        let Some(cell) = Dots::cell(plot.area, dot) else { continue };
        let best = &mut best
            [usize::from(cell.y - plot.area.y) * usize::from(plot.area.width) + usize::from(cell.x - plot.area.x)];
        let row = *best.insert(best.filter(|&old| session.rank(old) < session.rank(row)).unwrap_or(row));
        let style = match has_hue {
            _ if !table.is_within_limits(row) => FAINT,
            true => RAMP[(((1.0 - table.scaled(row)[hue]) * RAMP.len() as f64) as usize).min(RAMP.len() - 1)],
            false => ACCENT,
        };
        dots.set(dot, style);
    }
    dots.paint(canvas);
    for (at, row) in plot.area.positions().zip(best).filter_map(|(at, row)| Some((at, row?))) {
        if table.ids.len() <= FEW {
            canvas.buffer[at].set_char(if table.is_within_limits(row) { '•' } else { '·' });
        }
        canvas.targets.marks.push((at, Action::Select(row)));
    }
    for (values, (symbol, style), row) in &marked {
        // A baseline on the front keeps the colour of the plan that it found.
        let under =
            plot.cell(values[across], values[up]).map(|at| &canvas.buffer[at]).filter(|cell| cell.symbol() != " ");
        let style = under.filter(|_| (*symbol, *style) == marks::BASELINE).map_or(*style, |cell| cell.style());
        plot.mark(canvas, (values[across], values[up]), *symbol, style);
        canvas.targets.marks.extend(plot.cell(values[across], values[up]).zip(row.map(Action::Select)));
    }
    canvas.targets.wheels.push((area, [Action::Plan(-1), Action::Plan(1)]));

    let mut legend = vec![(marks::SELECTED, "selected")];
    legend.extend(session.compromise().map(|_| (marks::COMPROMISE, "compromise")));
    legend.extend(session.people().first().map(|_| (marks::person(0), "a pick")));
    legend.extend(today.as_ref().map(|_| (marks::TODAY, "today")));
    legend.retain(|_| !baselines_first);
    legend.extend(baselines.first().map(|_| (baseline, "weighted sum")));
    let corner = format!(
        "best: {} {}",
        if table.criteria[up].sense == Sense::Min { "bottom" } else { "top" },
        if table.criteria[across].sense == Sense::Min { "left" } else { "right" }
    );
    let mut colours = vec![muted(format!("{}: worse ", name(hue)))];
    colours.extend(RAMP.map(|style| span("■", style)).into_iter().chain([muted(" better")]));
    if has_hue {
        canvas.caption(inside, Corner::BottomRight, colours);
    }
    canvas.caption(inside, Corner::TopRight, muted(corner));
    (1..=legend.len())
        .rev()
        .any(|count| canvas.caption(inside, Corner::BottomLeft, marks::legend(legend[..count].iter().copied())));
}
