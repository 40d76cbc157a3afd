//! What an action has to say, and small things that many actions need.

use crate::tui::state::Dialog;

/// A reply, or why the action cannot be done.
pub type Outcome = Result<Reply, String>;

pub enum Reply {
    Done,
    Say(String),
    Open(Dialog),
}

/// `at` moved within a list, stopping at its ends.
pub fn step(at: usize, by: isize, count: usize) -> usize {
    at.saturating_add_signed(by).min(count.saturating_sub(1))
}

/// `at` moved round a list that is not empty.
pub fn cycle(at: usize, by: isize, count: usize) -> usize {
    (at as isize + by).rem_euclid(count as isize) as usize
}

/// An error with its place and its fix, as one sentence or two.
pub fn one_line(error: &crate::Error) -> String {
    error.to_string().replace("\n  fix:", ";").split_whitespace().collect::<Vec<_>>().join(" ")
}
