//! Who gains and who loses between two plans, by the scenario's groups.

use ratatui::layout::Rect;

use super::extent;
use crate::present::GroupTally;
use crate::present::percent;
use crate::sort::Sort;
use crate::tui::action::Action;
use crate::tui::draw::theme::{BAD, GOOD, MUTED, PLAIN, STRONG};
use crate::tui::draw::words::{left, muted, right, span, widest};
use crate::tui::draw::{Canvas, Corner};
use crate::tui::state::{Chosen, Session};

pub fn draw(canvas: &mut Canvas, area: Rect, session: &Session, from: &Chosen, to: &Chosen) {
    let inside = canvas.panel(area, &format!("Who gains from {}", session.short_title(to)));
    let (Some(loaded), Some(before), Some(after)) =
        (session.loaded(), session.allocation(from), session.allocation(to))
    else {
        return canvas.placeholder(inside, muted("Working out the trips…"));
    };
    let names = ["Everyone"]
        .into_iter()
        .chain(loaded.study.groups.iter().flat_map(|groups| groups.names.iter().map(String::as_str)));
    let (tallies, trips) =
        (GroupTally::all(&loaded.study, &after.summary, Some(&before.summary), 0.0), &after.summary.trips);
    let mut lines: Vec<(&str, GroupTally)> = names.zip(tallies).filter(|(_, tally)| tally.weight > 0.0).collect();
    // Those who lose most come first, as they are who a meeting will hear from.
    lines.get_mut(1..).into_iter().for_each(|groups| groups.sort_falling(|it| it.1.change()));
    let signed = |tally: &GroupTally| tally.show_change(trips);
    let (changes, width) = (widest(lines.iter().map(|(_, tally)| signed(tally))).max(6) + 1, usize::from(inside.width));
    let means = if width >= 56 { 11 } else { 0 };
    let names = width.saturating_sub(means + changes + 15).min(28);
    let heading = [
        left("", names),
        right("Mean trip", means),
        right(if means > 0 { "Change" } else { "Trip" }, changes),
        right("Nearer", 7),
        right("Further", 8),
    ];
    canvas.line(inside, 0, muted(heading.concat()));
    let (height, top) = (usize::from(inside.height).saturating_sub(1), &session.views.compare.top_group);
    top.set(top.get().min(lines.len().saturating_sub(height)));
    let shown = top.get()..lines.len().min(top.get() + height);
    for (row, at) in shown.clone().enumerate() {
        let ((name, tally), style) = (&lines[at], if at == 0 { STRONG } else { PLAIN });
        let mean = tally.now.mean_trip().map(|mean| trips.show(mean)).unwrap_or_default();
        let tone = match tally.change() {
            change if change.is_finite() && trips.is_slight(change) => MUTED,
            ..0.0 => GOOD,
            _ => BAD,
        };
        let shares = right(&percent(tally.better.weight / tally.weight), 7)
            + &right(&percent(tally.worse.weight / tally.weight), 8);
        canvas.line(
            inside,
            row + 1,
            vec![
                span(left(name, names) + &right(&mean, means), style),
                span(right(&signed(tally), changes), tone),
                span(shares, style),
            ],
        );
    }
    canvas.targets.wheels.push((area, [Action::Scroll(-1), Action::Scroll(1)]));
    extent(&shown, lines.len())
        .into_iter()
        .for_each(|extent| _ = canvas.caption(inside, Corner::BottomRight, muted(format!("↑↓ {extent}"))));
}
