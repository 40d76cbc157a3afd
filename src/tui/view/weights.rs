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

pub fn draw(canvas: &mut Canvas, area: Rect, session: &Session) {
    let (table, weights) = (session.table(), session.weights());
    let title =
        session.whose_weights().map_or("Weights".to_owned(), |at| format!("Weights: {}", session.people()[at].name));
    let padded = canvas.panel(area, &title);
    let inside = Rect { width: padded.width + 1, ..area.inner(Margin::new(1, 1)) };
    let width = usize::from(inside.width);
    let names = widest(table.criteria.iter().map(|criterion| &criterion.name)).min(width / 2);
    let track = width.saturating_sub(names + 7);
    for (at, percent) in percentages(&weights).into_iter().enumerate() {
        let active = at == session.views.objective;
        let limited = session.decisions().limits.iter().any(|limit| limit.objective == at);
        let style = if active { STRONG } else { PLAIN };
        let mut line = vec![key(if active { "▸" } else { " " }), span(left(&table.criteria[at].name, names), style)];
        line.push(span(if limited { "!" } else { " " }, NOTICE));
        line.extend(bar(weights[at], track, if active { ACCENT } else { MUTED }));
        line.push(span(right(&format!("{percent}%"), 5), style));
        canvas.line(inside, at, line);
        canvas.row(inside, at, None, Action::ObjectiveAt(at));
        for step in 0..track {
            let share = (step as f64 / (track.max(2) - 1) as f64 * 20.0).round() / 20.0;
            canvas.on_click(
                Rect::new(inside.x + (names + 2 + step) as u16, inside.y + at as u16, 1, 1),
                Action::SetWeight(at, share),
            );
        }
    }
    canvas.targets.wheels.push((area, [Action::Nudge(1), Action::Nudge(-1)]));

    let limits = session
        .decisions()
        .limits
        .iter()
        .map(|limit| vec![span("! ", NOTICE), plain(capitalised(&table.show_limit(limit)))]);
    let spare = usize::from(padded.height).saturating_sub(weights.len());
    let mut row = weights.len() + usize::from(spare > 2 + session.decisions().limits.len());
    for limit in limits {
        canvas.line(padded, row, limit);
        row += 1;
    }
    canvas.paragraph(padded, row, firmness(session, &weights));
    if table.method == Scoring::Chebyshev {
        canvas.caption(padded, Corner::BottomLeft, span("Chebyshev", NOTICE));
    }
    let mut hints = vec![key("n"), muted(" next person  "), key("L"), muted(" limit")];
    if session.people().is_empty() || !canvas.caption(padded, Corner::BottomRight, hints.clone()) {
        canvas.caption(padded, Corner::BottomRight, hints.split_off(2));
    }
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
            return if table.method == Scoring::Sum {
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
