//! The weights in force as sliders, with the limits, and how firm the first plan's lead is.

use ratatui::layout::{Margin, Rect};
use ratatui::text::Span;

use crate::decide::Scoring;
use crate::present::percentages;
use crate::text::capitalised;
use crate::tui::action::Action;
use crate::tui::draw::theme::{ACCENT, MUTED, NOTICE, PLAIN, STRONG};
use crate::tui::draw::words::{bar, key, left, muted, plain, right, span, widest};
use crate::tui::draw::{Canvas, Corner};
use crate::tui::state::Session;

/// A slider is no shorter than this.
const LEAST_TRACK: usize = 8;

fn spans(session: &Session) -> Vec<String> {
    (0..session.table().objectives()).map(|at| session.table().show_span(at)).collect()
}

fn names_width(session: &Session, width: usize) -> usize {
    widest(session.table().criteria.iter().map(|criterion| &criterion.name)).min(width / 2)
}

/// The rows that a panel this wide needs, with two for each weight where one will not do and there are at `most` so many.
pub fn height(session: &Session, width: u16, most: u16) -> u16 {
    let (inside, count) = (usize::from(width) - 3, session.table().objectives() as u16);
    let fits_a_row = names_width(session, inside) + widest(spans(session)) + LEAST_TRACK + 9 <= inside;
    if fits_a_row || 2 * count + 4 > most { count + 4 } else { 2 * count + 4 }
}

pub fn draw(canvas: &mut Canvas, area: Rect, session: &Session) {
    let (table, weights, spans) = (session.table(), session.weights(), spans(session));
    let title =
        session.whose_weights().map_or("Weights".to_owned(), |at| format!("Weights: {}", session.people()[at].name));
    let padded = canvas.panel(area, &title);
    let inside = Rect { width: padded.width + 1, ..area.inner(Margin::new(1, 1)) };
    let width = usize::from(inside.width);
    let rows = (usize::from(height(session, area.width, area.height)) - 4) / weights.len();
    let ranges = widest(&spans).min(width - if rows == 2 { 2 } else { 13 });
    let names = if rows == 2 { width - 7 } else { names_width(session, width).min(width - ranges - 7) };
    // Where there is no room for both, the range that a weight spans says more than its bar.
    let (start, track) =
        if rows == 2 { (1, width - ranges - 2) } else { (names + 7, width.saturating_sub(names + ranges + 9)) };
    for (at, percent) in percentages(&weights).into_iter().enumerate() {
        let active = at == session.views.objective;
        let limited = session.decisions().limits.iter().any(|limit| limit.objective == at);
        let (style, last) = (if active { STRONG } else { PLAIN }, rows * (at + 1) - 1);
        let mut line = vec![key(if active { "▸" } else { " " }), span(left(&table.criteria[at].name, names), style)];
        line.extend([
            span(if limited { "!" } else { " " }, NOTICE),
            span(right(&format!("{percent}%"), 3 + rows), style),
        ]);
        canvas.line(inside, rows * at, line);
        canvas.line_right(inside, last, muted(right(&spans[at], ranges)));
        (rows * at..=last).for_each(|row| canvas.row(inside, row, None, Action::ObjectiveAt(at)));
        if track >= LEAST_TRACK / 2 {
            let slider = Rect::new(inside.x + start as u16, inside.y + last as u16, track as u16, 1);
            canvas.line(slider, 0, bar(weights[at], track, if active { ACCENT } else { MUTED }).to_vec());
            for step in 0..track {
                let share = (step as f64 / (track - 1) as f64 * 20.0).round() / 20.0;
                canvas.on_click(Rect { x: slider.x + step as u16, width: 1, ..slider }, Action::SetWeight(at, share));
            }
        }
    }
    canvas.targets.wheels.push((area, [Action::Nudge(1), Action::Nudge(-1)]));

    let limits = session
        .decisions()
        .limits
        .iter()
        .map(|limit| vec![span("! ", NOTICE), plain(capitalised(&table.show_limit(limit)))]);
    let spare = usize::from(padded.height).saturating_sub(rows * weights.len());
    let mut row = rows * weights.len() + usize::from(spare > 2 + session.decisions().limits.len());
    for limit in limits {
        canvas.line(padded, row, limit);
        row += 1;
    }
    canvas.paragraph(padded, row, firmness(session, &weights));
    if table.method == Scoring::Chebyshev {
        canvas.caption(padded, Corner::BottomLeft, span("Chebyshev", NOTICE));
    }
    let buttons = [("n", "next person", Action::NextPerson), ("L", "limit", Action::Limit)];
    let buttons = &buttons[usize::from(session.people().is_empty())..2 - usize::from(session.me().is_some())];
    (0..buttons.len()).any(|skip| canvas.caption_buttons(padded, Corner::BottomRight, &buttons[skip..]));
}

fn firmness(session: &Session, weights: &[f64]) -> Vec<Span<'static>> {
    let table = session.table();
    // The first plan under a weighted sum is in its reach by definition.
    let dominated = session
        .chosen()
        .row
        .filter(|&row| (row != session.first() || table.method == Scoring::Chebyshev) && table.is_within_limits(row));
    let text = match (dominated, dominated.and_then(|row| table.beaten_by(row))) {
        _ if table.objectives() == 1 => "With one goal there is nothing to weigh.".to_owned(),
        _ if table.ids.len() == 1 => "One plan is best at everything.".to_owned(),
        (Some(row), Some(rival)) => format!("Plan {} beats plan {} outright.", table.ids[rival], table.ids[row]),
        (Some(row), None) if table.out_of_reach(row) => {
            let lead = muted(format!("No weighted sum picks plan {}", table.ids[row]));
            return if table.method == Scoring::Sum && session.me().is_none() {
                vec![lead, muted("; try "), key("m"), muted(".")]
            } else {
                vec![lead, muted(".")]
            };
        }
        _ => format!(
            "Plan {} stays first while {}.",
            table.ids[session.first()],
            table.show_stability(weights, session.views.objective)
        ),
    };
    vec![muted(text)]
}
