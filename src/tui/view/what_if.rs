//! The What if screen: the study's numbers, and what a change to them buys.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Margin, Rect};

use super::{extent, front, is_roomy, setting, sweep, window};
use crate::present::show_changes;
use crate::scenario::parameters::{Parameter, parameters};
use crate::text::capitalised;
use crate::tui::action::Action;
use crate::tui::draw::theme::{BAD, GOOD, NOTICE, STRONG};
use crate::tui::draw::words::{left, muted, plain, right, span, strong, widest};
use crate::tui::draw::{Canvas, Corner, columns, rows};
use crate::tui::state::{Inputs, Session};

pub fn draw(canvas: &mut Canvas, body: Rect, session: &Session) {
    let Some(loaded) = session.loaded() else {
        let (inside, why) = (
            canvas.panel(body, "What if"),
            match session.inputs() {
                Inputs::None => "A table of alternatives has no numbers to change.",
                Inputs::Unusable(_) => "Another question needs the input files, which are missing or have changed.",
                _ => "Reading the files…",
            },
        );
        return canvas.placeholder(inside, muted(why));
    };
    let (now, objectives) = (session.parameters(), session.table().objectives() as u16);
    let earlier = session.decisions().earlier.as_ref().map(|earlier| parameters(&loaded.study, &earlier.overrides));
    let [main, story] = rows(body, [Fill(1), Length(3)]);
    let [side, charts] = columns(main, [Length(if is_roomy(body) { 48 } else { 34 }), Fill(1)]);
    let [numbers, best] = rows(side, [Fill(1), Length(objectives + 3)]);
    list(canvas, numbers, session, &now, earlier.as_ref().unwrap_or(&loaded.parameters));
    best_of_each(canvas, best, session);
    let has_sweep = session.decisions().sweep.is_some() || session.pending.sweeping.is_some();
    let has_both = has_sweep && objectives > 1 && (session.earlier().is_some() || is_roomy(body));
    let [chart, curve] = rows(charts, [Fill(1), Fill(1)]);
    if objectives > 1 && (has_both || !has_sweep) {
        front::draw(canvas, if has_both { chart } else { charts }, session, front::Subject::Change);
    }
    if has_sweep || objectives == 1 {
        sweep::draw(canvas, if has_both { curve } else { charts }, session, &now);
    }
    let asked =
        show_changes(&loaded.parameters, &now).map(|changes| vec![plain(format!("Looking for plans with {changes}…"))]);
    let changes = earlier.and_then(|earlier| show_changes(&earlier, &loaded.parameters));
    let words = asked.or_else(|| gains(session, &changes?)).unwrap_or_else(|| {
        vec![muted(
            "Change a number to see what that buys. The search goes on from the plans that it knows, and u undoes it.",
        )]
    });
    canvas.paragraph(story.inner(Margin::new(1, 0)), 0, words);
}

fn list(canvas: &mut Canvas, area: Rect, session: &Session, now: &[Parameter], earlier: &[Parameter]) {
    let (inside, here) = (canvas.panel(area, "The study's numbers"), session.views.parameter);
    let shown = window(here, now.len(), inside.height.into());
    for (row, at) in shown.clone().enumerate() {
        let has_changed = earlier.iter().any(|then| then.key == now[at].key && then.value != now[at].value);
        let value = span(now[at].show(now[at].value), if has_changed { NOTICE } else { STRONG });
        setting(canvas, inside, row, (at, at == here), &capitalised(&now[at].name()), value);
    }
    extent(&shown, now.len())
        .into_iter()
        .for_each(|extent| _ = canvas.caption(inside, Corner::BottomLeft, muted(extent)));
    if session.me().is_none() {
        let words = if session.pending.sweeping.is_some() { "stop" } else { "sweep it" };
        canvas.caption_buttons(
            inside,
            Corner::BottomRight,
            &[("S", words, Action::Sweep), ("R", "range", Action::TypeSweep)],
        );
    }
}

fn best_of_each(canvas: &mut Canvas, area: Rect, session: &Session) {
    let (table, inside) = (session.table(), canvas.panel(area, "The best found for each goal"));
    let cells = |at: usize| {
        let (now, before) = (table.ends(at).0, session.earlier().map(|earlier| earlier.ends(at).0));
        let change = before.map(|before| now - before).filter(|&change| !table.is_slight(at, change));
        let is_better = change.is_some_and(|change| change * table.criteria[at].sense.sign() < 0.0);
        (
            before.map(|before| table.show_briefly(at, before)).unwrap_or_default(),
            table.show_briefly(at, now),
            change.map(|_| is_better),
        )
    };
    let cells: Vec<_> = (0..table.objectives()).map(cells).collect();
    let now = widest(cells.iter().map(|it| &it.1)).max(3) + 1;
    let before = session.earlier().map_or(0, |_| widest(cells.iter().map(|it| &it.0)).max(6) + 1);
    let names = usize::from(inside.width).saturating_sub(now + before + 1);
    canvas.line(inside, 0, muted(left("", names + 1) + &right("Before", before) + &right("Now", now)));
    for (at, (then, value, is_better)) in cells.iter().enumerate() {
        let is_here = at == session.views.objective;
        let style = is_better.map_or(STRONG, |is_better| if is_better { GOOD } else { BAD });
        let name = span(left(&table.criteria[at].name, names + 1), if is_here { STRONG } else { Default::default() });
        canvas.line(inside, at + 1, vec![name, muted(right(then, before)), span(right(value, now), style)]);
        canvas.row(inside, at + 1, None, Action::ObjectiveAt(at));
    }
}

/// What the `changes` buy, from the earlier front's first plan to this one's.
fn gains(session: &Session, changes: &str) -> Option<Vec<ratatui::text::Span<'static>>> {
    let (earlier, table) = (session.earlier()?, session.table());
    let change = table.trade_off(earlier.values(earlier.pick(&session.weights())), table.values(session.first()));
    let so_far = if session.is_searching() { " so far" } else { "" };
    let whose = if table.objectives() > 1 { " for these weights" } else { "" };
    let is_finished = session.decisions().earlier.iter().all(|earlier| earlier.is_finished);
    Some(vec![
        strong(format!("With {changes},")),
        plain(format!(" the best plan{so_far}{whose} {change}.")),
        muted(if is_finished { "" } else { " The earlier search was cut short." }),
    ])
}
