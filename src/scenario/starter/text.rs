//! A scenario's text as it is written, with a record of what was guessed and what could not be.

use crate::input::Table;
use crate::scenario::Mode;
use crate::text::{printable, width};

const COMMENT_COLUMN: usize = 32;

/// A first scenario.
#[derive(Default)]
pub struct Starter {
    pub text: String,
    /// What each guess is about, and what it is.
    pub guesses: Vec<(&'static str, String)>,
    /// What the files do not say, and how to say it.
    pub open_questions: Vec<String>,
    /// What [`super::Request`] could ask for otherwise: the number of sites, the column of weights among those that could
    /// be, and how people use OpenStreetMap's roads.
    pub count: usize,
    pub weight: Option<String>,
    pub weights: Vec<String>,
    pub mode: Option<Mode>,
}

impl Starter {
    pub(super) fn line(&mut self, code: &str, comment: &str) {
        let gap = " ".repeat(COMMENT_COLUMN.saturating_sub(width(code)).max(1));
        self.text +=
            &if comment.is_empty() { format!("{code}\n") } else { format!("{code}{gap}# {}\n", printable(comment)) };
    }

    pub(super) fn heading(&mut self, heading: &str, comment: &str) {
        self.text.push('\n');
        self.line(heading, comment);
    }

    pub(super) fn string(&mut self, key: &str, value: &str, comment: &str) {
        self.line(&format!("{key} = {}", quoted(value)), comment);
    }

    /// A key that names a column; without one, the same line as a hint.
    pub(super) fn column(&mut self, key: &str, column: Option<(&Table, usize)>, comment: &str) {
        match column {
            Some((table, column)) => self.string(key, &table.names()[column], comment),
            None => self.string(&format!("# {key}"), "column", comment),
        }
    }

    /// The same, as a guess to be shown under `title`.
    pub(super) fn guessed_column(
        &mut self,
        title: &'static str,
        key: &str,
        column: Option<(&Table, usize)>,
        comment: &str,
    ) {
        self.column(key, column, comment);
        self.guesses
            .extend(column.map(|(table, column)| (title, format!("the column {}", quoted(&table.names()[column])))));
    }

    pub(super) fn guess(&mut self, title: &'static str, guess: impl Into<String>) {
        self.guesses.push((title, guess.into()));
    }

    pub(super) fn ask(&mut self, question: impl Into<String>) {
        self.open_questions.push(question.into());
    }
}

/// JSON's escapes are also TOML's, which has one more.
pub fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string().replace('\u{7f}', "\\u007f")
}
