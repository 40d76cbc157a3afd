//! The symbols that stand for plans and people on every screen. Each differs in shape as well as in colour.

use ratatui::style::{Modifier, Style};
use ratatui::text::Span;

use crate::tui::draw::theme::{self, GOOD, KEY, MUTED, NOTICE, STRONG};
use crate::tui::draw::words::{muted, span};
use crate::tui::state::{Chosen, Session};

pub type Mark = (char, Style);

pub const SELECTED: Mark = ('◆', STRONG);
pub const COMPROMISE: Mark = ('★', NOTICE);
pub const PIN: Mark = ('⚑', KEY);
pub const OWN: Mark = ('◇', KEY);
pub const ACCEPTED: Mark = ('✓', GOOD.add_modifier(Modifier::BOLD));
pub const TODAY: Mark = ('⌂', STRONG);
pub const BASELINE: Mark = ('×', MUTED);

pub fn person(at: usize) -> Mark {
    (('A'..='Z').nth(at).unwrap_or('+'), theme::series(at).add_modifier(Modifier::BOLD))
}

pub fn show((symbol, style): Mark) -> Span<'static> {
    span(symbol.to_string(), style)
}

/// `★ compromise  ⚑ pin`.
pub fn legend<'a>(entries: impl IntoIterator<Item = (Mark, &'a str)>) -> Vec<Span<'static>> {
    let entry = |(at, (mark, words)): (usize, (Mark, &str))| {
        [muted(if at > 0 { "  " } else { "" }), show(mark), muted(format!(" {words}"))]
    };
    entries.into_iter().enumerate().flat_map(entry).collect()
}

/// What is special about a plan.
pub fn of_plan(session: &Session, plan: &Chosen) -> Vec<Mark> {
    let special = [
        (plan.row.is_some() && session.compromise() == plan.row, COMPROMISE),
        (session.people().iter().any(|person| person.could_accept(&plan.key)), ACCEPTED),
        (session.pins().iter().any(|pin| pin.key == plan.key), PIN),
        (session.own_place(plan).is_some(), OWN),
        (session.is_today(plan), TODAY),
    ];
    let picks = session.consensus().picks.iter().enumerate().filter(|(_, pick)| Some(**pick) == plan.row);
    special.into_iter().filter(|it| it.0).map(|it| it.1).chain(picks.map(|(at, _)| person(at))).collect()
}
