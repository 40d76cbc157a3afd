//! Who gains and who loses between two plans, by the scenario's groups.

use ratatui::layout::Rect;

use super::extent;
use crate::tui::action::Action;
use crate::tui::draw::theme::{BAD, GOOD, MUTED, PLAIN, STRONG};
use crate::tui::draw::words::{left, muted, percent, right, span, widest};
use crate::tui::draw::{Canvas, Corner};
use crate::tui::state::{Chosen, Ground, Room, Served};

/// Sums of weight over a group's points.
#[derive(Clone, Copy, Default)]
struct Tally {
    all: f64,
    nearer: f64,
    further: f64,
    /// Served under both plans, and their trips under each.
    both: f64,
    before: f64,
    after: f64,
    /// Served under the second plan, and their trips.
    served: f64,
    travel: f64,
}

/// Everybody, and then each group.
fn tally(ground: &Ground, from: &Served, to: &Served) -> Vec<Tally> {
    let groups = ground.study.groups.as_ref();
    let mut tallies = vec![Tally::default(); 1 + groups.map_or(0, |groups| groups.names.len())];
    for (point, &weight) in ground.study.problem.demand.weight.iter().enumerate() {
        let [before, after] = [from, to]
            .map(|plan| f64::from(plan.trips[point]))
            .map(|trip| if trip.is_nan() { f64::INFINITY } else { trip });
        for at in [0].into_iter().chain(groups.map(|groups| 1 + groups.of_point[point])) {
            let tally = &mut tallies[at];
            tally.all += weight;
            tally.nearer += if after < before { weight } else { 0.0 };
            tally.further += if after > before { weight } else { 0.0 };
            if after.is_finite() {
                (tally.served, tally.travel) = (tally.served + weight, tally.travel + weight * after);
            }
            if before.is_finite() && after.is_finite() {
                (tally.both, tally.before, tally.after) =
                    (tally.both + weight, tally.before + weight * before, tally.after + weight * after);
            }
        }
    }
    tallies
}

pub fn draw(canvas: &mut Canvas, area: Rect, room: &Room, from: &Chosen, to: &Chosen) {
    let inside = canvas.panel(area, &format!("Who gains from {}", room.title(to)));
    let (Some(ground), Some(before), Some(after)) = (&room.ground, room.served(from), room.served(to)) else {
        return canvas.placeholder(inside, muted("Working out the trips…"));
    };
    let names = ["Everyone"]
        .into_iter()
        .chain(ground.study.groups.iter().flat_map(|groups| groups.names.iter().map(String::as_str)));
    let mut lines: Vec<(&str, Tally)> =
        names.zip(tally(ground, before, after)).filter(|(_, tally)| tally.all > 0.0).collect();
    let change = |tally: &Tally| (tally.after - tally.before) / tally.both.max(f64::MIN_POSITIVE);
    // Those who lose most come first, as they are who a meeting will hear from.
    lines.get_mut(1..).into_iter().for_each(|groups| groups.sort_by(|a, b| change(&b.1).total_cmp(&change(&a.1))));
    let signed = |tally: &Tally| match change(tally) {
        0.0 if tally.further > 0.0 && tally.both == 0.0 => "cut off".to_owned(),
        0.0 if tally.nearer > 0.0 && tally.both == 0.0 => "reached".to_owned(),
        0.0 => "same".to_owned(),
        change => format!("{}{}", if change < 0.0 { '-' } else { '+' }, ground.trip(change.abs())),
    };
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
    let (height, top) = (usize::from(inside.height).saturating_sub(1), &room.views.compare.top_group);
    top.set(top.get().min(lines.len().saturating_sub(height)));
    let shown = top.get()..lines.len().min(top.get() + height);
    for (row, at) in shown.clone().enumerate() {
        let ((name, tally), style) = (&lines[at], if at == 0 { STRONG } else { PLAIN });
        let mean = if tally.served > 0.0 { ground.trip(tally.travel / tally.served) } else { String::new() };
        let tone = if change(tally) < 0.0 {
            GOOD
        } else if change(tally) > 0.0 {
            BAD
        } else {
            MUTED
        };
        let shares = right(&percent(tally.nearer / tally.all), 7) + &right(&percent(tally.further / tally.all), 8);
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
