//! The curve of returns: the best that one objective can be, over a range of one of the study's numbers.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::Rect;

use super::window;
use crate::decide::{Sweep, SweepPoint};
use crate::scenario::parameters::Parameter;
use crate::tui::action::Action;
use crate::tui::draw::theme::{ACCENT, BAD, GOOD, KEY, MUTED, PLAIN, STRONG};
use crate::tui::draw::words::{key, muted, right, span, widest};
use crate::tui::draw::{Axis, Canvas, Corner, Dots, Plot, columns, rows};
use crate::tui::state::Session;

pub fn draw(canvas: &mut Canvas, area: Rect, session: &Session, parameters: &[Parameter]) {
    let (table, goal) = (session.table(), session.views.objective);
    let sweep = session.pending.sweeping.as_ref().map(|it| &it.so_far).or(session.decisions().sweep.as_deref());
    let swept = sweep.and_then(|sweep| parameters.iter().position(|parameter| parameter.key == sweep.key));
    let (Some(Sweep { points, .. }), Some(place)) = (sweep, swept) else {
        let inside = canvas.panel(area, "What each step buys");
        return canvas.placeholder(
            inside,
            vec![muted("Press "), key("S"), muted(" to try a range of values of the selected number.")],
        );
    };
    let parameter = &parameters[place];
    let inside = canvas.panel(area, &format!("{} by {}", table.criteria[goal].name, parameter.name()));
    if points.is_empty() {
        return canvas.placeholder(inside, muted("Searching…"));
    }
    let best = |point: &SweepPoint| Some(point.best.as_ref()?[goal] * table.criteria[goal].display.divisor);
    let cells = |(at, point): (usize, &SweepPoint)| {
        let gain = at.checked_sub(1).and_then(|before| Some(best(point)? - best(&points[before])?));
        let gain = gain.map(|gain| match gain * table.criteria[goal].sense.sign() {
            _ if table.is_slight(goal, gain) => ("0".to_owned(), MUTED),
            worse => (
                format!("{}{}", if gain < 0.0 { '-' } else { '+' }, table.figure(goal, gain.abs())),
                if worse > 0.0 { BAD } else { GOOD },
            ),
        });
        let value = best(point).map_or("no plan".to_owned(), |best| table.show_briefly(goal, best));
        (parameter.show(Some(point.at)), value, gain.unwrap_or_default())
    };
    let cells: Vec<_> = points.iter().enumerate().map(cells).collect();
    let widths = [
        widest(cells.iter().map(|it| &it.0)),
        widest(cells.iter().map(|it| &it.1)) + 2,
        widest(cells.iter().map(|it| &it.2.0)) + 1,
    ];
    let [curve, figures] = match usize::from(inside.height) >= points.len() + 8 {
        true => rows(inside, [Fill(1), Length(points.len() as u16)]),
        false => columns(inside, [Fill(1), Length(widths.iter().sum::<usize>() as u16 + 1)]),
    };
    let here = points.iter().position(|point| Some(point.at) == parameter.value);
    for (row, at) in window(here.unwrap_or(0), points.len(), figures.height.into()).enumerate() {
        let ((number, value, (gain, tone)), style) = (&cells[at], if here == Some(at) { KEY } else { PLAIN });
        let line = vec![
            span(right(number, widths[0]), style),
            span(right(value, widths[1]), style),
            span(right(gain, widths[2]), *tone),
        ];
        let cells = canvas.line_right(figures, row, line);
        canvas.on_click(cells, Action::SetNumber(place, points[at].at));
    }

    let placed: Vec<(f64, f64)> = points.iter().filter_map(|point| Some((point.at, best(point)?))).collect();
    if !placed.is_empty() && curve.width >= 12 {
        let all =
            session.pending.sweeping.iter().flat_map(|it| it.values.clone()).chain(points.iter().map(|point| point.at));
        let (show_x, show_y) = (|value| parameter.show(Some(value)), |value| table.figure(goal, value));
        let (across, up) = (Axis::round(all, &show_x), Axis::round(placed.iter().map(|it| it.1), &show_y));
        let plot = Plot::new(canvas, curve, &across, &up, &[]);
        let mut dots = Dots::new(plot.area);
        dots.path(placed.iter().map(|&(x, y)| plot.dot(x, y)), ACCENT);
        dots.paint(canvas);
        for &(x, y) in &placed {
            let (symbol, style) = if Some(x) == parameter.value { ('◆', STRONG) } else { ('•', ACCENT) };
            plot.mark(canvas, (x, y), symbol, style);
            canvas.targets.marks.extend(plot.cell(x, y).map(|at| (at, Action::SetNumber(place, x))));
        }
    }
    let is_proven = points.iter().all(|point| point.best.is_none() || point.is_proven[goal]);
    canvas.caption(inside, Corner::BottomLeft, muted(if is_proven { "each proven optimal" } else { "the best found" }));
    if table.objectives() > 1 {
        canvas.caption_buttons(inside, Corner::BottomRight, &[("Tab", "next goal", Action::Objective(1))]);
    }
}
