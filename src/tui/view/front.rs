//! The chart of the front: two objectives as axes, and a third as colour.

use ratatui::layout::{Position, Rect};

use super::marks::{self, Mark};
use crate::model::Sense;
use crate::text::count;
use crate::tui::action::Action;
use crate::tui::draw::theme::{ACCENT, FAINT, MUTED, RAMP};
use crate::tui::draw::words::{muted, span};
use crate::tui::draw::{Axis, Canvas, Colours, Corner, Dots, Plot};
use crate::tui::state::{Chosen, Session};

/// Up to this many plans on show, each gets a cell's worth of ink.
const FEW: usize = 150;
const EARLIER: Mark = ('·', MUTED);

/// What the chart is there to show.
#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    Choice,
    /// What weighted sums found.
    Baselines,
    /// The front beside the earlier one.
    Change,
}

struct Marked {
    values: Vec<f64>,
    mark: Mark,
    on_click: Option<Action>,
}

pub fn draw(canvas: &mut Canvas, area: Rect, session: &Session, subject: Subject) {
    let (table, [across, up, hue]) = (session.table(), session.views.axes);
    let (name, is_least) = (|at: usize| &table.criteria[at].name, |at: usize| table.criteria[at].sense == Sense::Min);
    let title = match subject {
        Subject::Baselines => "Weighted sums against the front".to_owned(),
        _ => format!("{} against {}", name(up), name(across)),
    };
    let inside = canvas.panel(area, &title);
    let (mut marked, legend) = marked(session, subject);
    // Values that are missing have no place on the chart.
    marked.retain(|it| !it.values[across].is_nan() && !it.values[up].is_nan());

    let told = |at: usize| {
        let better = if is_least(at) { "less" } else { "more" };
        [format!("{}, {better} is better", table.heading(at)), table.heading(at), name(at).clone()]
    };
    // The y axis is named on a line of its own, if the chart can spare one.
    let spare = u16::from(inside.height >= 12);
    canvas.line(Rect { height: spare, ..inside }, 0, muted(&told(up)[0]));
    let show_x = |value| table.figure(across, value);
    let show_y = |value| if spare == 0 { table.show_briefly(up, value) } else { table.figure(up, value) };
    let [x, y] = [across, up].map(|at| window(session, at, &marked, subject));
    let frame = Rect { y: inside.y + spare, height: inside.height - spare, ..inside };
    let plot = Plot::new(canvas, frame, &Axis::round(x, &show_x), &Axis::round(y, &show_y), &told(across));

    let earlier = session.earlier().filter(|_| subject != Subject::Baselines);
    for values in earlier.iter().flat_map(|earlier| earlier.rows().map(|row| earlier.values(row))) {
        plot.mark(canvas, (values[across], values[up]), EARLIER.0, EARLIER.1);
    }
    let has_hue = table.objectives() > 2
        && !table.is_constant(hue)
        && subject == Subject::Choice
        && canvas.look.colours != Colours::None;
    let hidden = plans(canvas, &plot, session, has_hue);
    for Marked { values, mark, on_click } in &marked {
        let at = match (plot.cell(values[across], values[up]), plot.edge(values[across], values[up])) {
            (Some(at), _) => at,
            (None, Some((edge, arrow))) if mark.0 != marks::BASELINE.0 => {
                canvas.glyph(edge, arrow, mark.1);
                Position::new(if edge.x + 1 < plot.area.right() { edge.x + 1 } else { edge.x - 1 }, edge.y)
            }
            (None, _) => continue,
        };
        // A baseline on the front keeps the colour of the plan that it found.
        let under = Some(&canvas.buffer[at]).filter(|cell| cell.symbol() != " " && *mark == marks::BASELINE);
        canvas.glyph(at, mark.0, under.map_or(mark.1, |cell| cell.style()));
        canvas.targets.marks.extend(on_click.map(|action| (at, action)));
    }
    canvas.targets.wheels.push((area, [Action::ZoomChart(1), Action::ZoomChart(-1)]));

    let corner = format!(
        "best: {} {}",
        if is_least(up) { "bottom" } else { "top" },
        if is_least(across) { "left" } else { "right" }
    );
    let offers = [format!("see {} more", count(hidden)), format!("{} more", count(hidden))];
    let mut offers = offers.iter().filter(|_| hidden > 0 && subject != Subject::Baselines);
    if !offers.any(|offer| canvas.caption_buttons(inside, Corner::TopRight, &[(",", offer, Action::ZoomChart(-1))])) {
        canvas.caption(inside, Corner::TopRight, muted(corner));
    }
    let legend: Vec<(Mark, &str)> = earlier.map(|_| (EARLIER, "before")).into_iter().chain(legend).collect();
    if has_hue {
        let ramp = RAMP.map(|style| span("■", style)).into_iter().chain([muted(" better")]);
        let colours = [muted(format!("{}: worse ", name(hue)))].into_iter().chain(ramp);
        canvas.caption(inside, Corner::BottomRight, colours.collect::<Vec<_>>());
    }
    (1..=legend.len())
        .rev()
        .any(|count| canvas.caption(inside, Corner::BottomLeft, marks::legend(legend[..count].iter().copied())));
}

/// The plans that have a symbol of their own, from the back to the front, and their legend.
fn marked(session: &Session, subject: Subject) -> (Vec<Marked>, Vec<(Mark, &'static str)>) {
    let baseline =
        if subject == Subject::Baselines { (marks::BASELINE.0, marks::COMPROMISE.1) } else { marks::BASELINE };
    let baselines = session.run().into_iter().flat_map(|run| &run.baselines).filter(|_| subject != Subject::Change);
    let mut all: Vec<Marked> =
        baselines.map(|found| Marked { values: found.values.clone(), mark: baseline, on_click: None }).collect();
    let mut legend = Vec::from_iter(all.first().map(|_| (baseline, "weighted sum")));
    let mut add = |plans: Vec<Chosen>, mark: &dyn Fn(usize) -> Mark, words: &'static str| {
        legend.extend(plans.first().map(|_| (mark(0), words)));
        all.extend(plans.into_iter().enumerate().map(|(at, plan)| {
            let on_click = plan.row.map(Action::Select).or(session.own_place(&plan).map(Action::SelectOwn));
            Marked { values: plan.values, mark: mark(at), on_click }
        }));
    };
    if subject == Subject::Choice {
        let at_rows = |rows: &[usize]| rows.iter().map(|&row| session.at_row(row)).collect();
        add(session.today().into_iter().collect(), &|_| marks::TODAY, "today");
        add(session.own_plans().to_vec(), &|_| marks::OWN, "own");
        add(session.pins().to_vec(), &|_| marks::PIN, "pin");
        add(at_rows(&session.consensus().picks), &marks::person, "a pick");
        add(at_rows(session.compromise().as_slice()), &|_| marks::COMPROMISE, "compromise");
    }
    if subject != Subject::Baselines {
        add(vec![session.chosen().clone()], &|_| marks::SELECTED, "selected");
    }
    legend.reverse();
    (all, legend)
}

/// The ends of an axis. At first they hold the bulk of the plans, the selected one, and other marks that are not far off.
fn window(session: &Session, at: usize, marked: &[Marked], subject: Subject) -> [f64; 2] {
    let zoom = if subject == Subject::Baselines { -1 } else { session.views.chart_zoom };
    let tables = [Some(&***session.table()), session.earlier().filter(|_| subject != Subject::Baselines)];
    let ends = tables.into_iter().flatten().map(|table| if zoom < 0 { table.ends(at) } else { table.bulk(at) });
    let hold = |[low, high]: [f64; 2], value: f64| [low.min(value), high.max(value)];
    let [low, high] = ends.flat_map(<[f64; 2]>::from).fold([f64::INFINITY, f64::NEG_INFINITY], hold);
    let reach = if zoom < 0 || low == high { f64::INFINITY } else { (high - low) / 2.0 };
    let near = marked.iter().map(|it| it.values[at]).filter(|&value| value >= low - reach && value <= high + reach);
    let selected = Some(session.chosen().values[at]).filter(|value| value.is_finite() && subject != Subject::Baselines);
    let [low, high] = near.chain(selected).fold([low, high], hold);
    if zoom <= 0 {
        return [low, high];
    }
    let size = (high - low) / 2_f64.powi(zoom);
    let start = (selected.unwrap_or(low.midpoint(high)) - size / 2.0).min(high - size).max(low);
    [start, start + size]
}

/// Draws the front, and gives how many of its plans are off the chart.
fn plans(canvas: &mut Canvas, plot: &Plot, session: &Session, has_hue: bool) -> usize {
    let (table, [across, up, hue]) = (session.table(), session.views.axes);
    let (mut dots, mut beyond, (low, high)) = (Dots::new(plot.area), Vec::new(), table.bulk(hue));
    // Each cell shows, and a click on it selects, its best-ranked plan.
    let mut best: Vec<Option<usize>> = vec![None; plot.area.area() as usize];
    for row in table.rows() {
        let (x, y) = (table.values(row)[across], table.values(row)[up]);
        let Some(cell) = plot.cell(x, y) else {
            beyond.push(plot.edge(x, y).zip(Some(row)));
            continue;
        };
        let best = &mut best
            [usize::from(cell.y - plot.area.y) * usize::from(plot.area.width) + usize::from(cell.x - plot.area.x)];
        let row = *best.insert(best.filter(|&old| session.rank(old) < session.rank(row)).unwrap_or(row));
        let share = (table.values(row)[hue] - low) / (high - low);
        let merit = if table.criteria[hue].sense == Sense::Min { 1.0 - share } else { share };
        let style = match has_hue {
            _ if !table.is_within_limits(row) => FAINT,
            true => RAMP[((merit * RAMP.len() as f64) as usize).min(RAMP.len() - 1)],
            false => ACCENT,
        };
        dots.set(plot.dot(x, y), style);
    }
    // Closed in, most plans are off the chart, and arrows to them all would only frame it.
    for &((at, arrow), row) in beyond.iter().flatten().filter(|_| session.views.chart_zoom == 0) {
        canvas.glyph(at, arrow, MUTED);
        canvas.targets.marks.push((at, Action::Select(row)));
    }
    dots.paint(canvas);
    for (at, row) in plot.area.positions().zip(best).filter_map(|(at, row)| Some((at, row?))) {
        if table.ids.len() - beyond.len() <= FEW {
            canvas.buffer[at].set_char(if table.is_within_limits(row) { '•' } else { '○' });
        }
        canvas.targets.marks.push((at, Action::Select(row)));
    }
    beyond.len()
}
