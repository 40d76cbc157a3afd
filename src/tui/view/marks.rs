//! The symbols that stand for plans and people on every screen. Each differs in shape as well as in colour.

use ratatui::style::{Modifier, Style};
use ratatui::text::Span;

use crate::tui::draw::theme::{self, KEY, MUTED, NOTICE, STRONG};
use crate::tui::draw::words::{muted, span};
use crate::tui::state::Session;

pub type Mark = (char, Style);

pub const SELECTED: Mark = ('◆', STRONG);
pub const COMPROMISE: Mark = ('★', NOTICE);
pub const PIN: Mark = ('⚑', KEY);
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

/// What is special about a row.
pub fn of_row(session: &Session, row: usize) -> Vec<Mark> {
    let compromise = (session.compromise() == Some(row)).then_some(COMPROMISE);
    let pin = session.pins().iter().any(|pin| pin.row == Some(row)).then_some(PIN);
    let today = session.run().and_then(|run| run.today.as_ref()).filter(|today| today.sites == session.sites_of(row));
    let picks =
        session.consensus().picks.iter().enumerate().filter(|(_, pick)| **pick == row).map(|(at, _)| person(at));
    compromise.into_iter().chain(pin).chain(today.map(|_| TODAY)).chain(picks).collect()
}
