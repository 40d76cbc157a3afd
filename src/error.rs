//! The one error type: what went wrong, where, and how to fix it.

use std::fmt;

use crate::text::{printable, width};

/// Whether to make the assertions that are too slow or too harsh for a release.
pub const SELF_CHECKS: bool = cfg!(self_checks);

/// A result whose failure is an [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What sort of failure an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Bad usage or input.
    Input,
    /// No plan obeys the scenario's rules, or none was found.
    Infeasible,
    /// Anything else, such as a failed write.
    Other,
}

/// A failure, worded for the person who has to fix it.
#[derive(Clone, Debug)]
pub struct Error(Box<Parts>);

#[derive(Clone, Debug)]
struct Parts {
    kind: ErrorKind,
    message: String,
    file: Option<String>,
    place: Option<String>,
    excerpt: Option<String>,
    notes: Vec<String>,
    fix: Option<String>,
}

/// Longest stretch of a line that an excerpt shows on either side of the fault.
const EXCERPT_REACH: usize = 60;

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: String) -> Self {
        Self(Box::new(Parts { kind, message, file: None, place: None, excerpt: None, notes: Vec::new(), fix: None }))
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, message.into())
    }

    pub(crate) fn infeasible(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Infeasible, message.into())
    }

    pub(crate) fn other(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Other, message.into())
    }

    /// Names the file, unless a deeper layer already has.
    pub(crate) fn in_file(mut self, file: impl fmt::Display) -> Self {
        self.0.file.get_or_insert_with(|| file.to_string());
        self
    }

    /// Names the place in the file, such as `line 7, column "people"`, unless a deeper layer already has.
    pub(crate) fn at(mut self, place: impl Into<String>) -> Self {
        self.0.place.get_or_insert_with(|| place.into());
        self
    }

    /// Points at a byte range of `source`, showing its line.
    pub(crate) fn at_span(mut self, source: &str, span: std::ops::Range<usize>) -> Self {
        let start = source.floor_char_boundary(span.start);
        let line_start = source[..start].rfind('\n').map_or(0, |newline| newline + 1);
        let line_end = source[start..].find(['\r', '\n']).map_or(source.len(), |length| start + length);
        let from = source.floor_char_boundary(start.saturating_sub(EXCERPT_REACH)).max(line_start);
        let to = source.floor_char_boundary(start + EXCERPT_REACH).min(line_end);
        let end = source.floor_char_boundary(span.end).clamp(start, to);
        let indent = " ".repeat(width(&printable(&source[from..start])));
        let carets = "^".repeat(width(&printable(&source[start..end])).max(1));
        self.0.excerpt = Some(format!("  | {}\n  | {indent}{carets}", printable(&source[from..to])));
        self.0.place = Some(format!("line {}", source[..start].matches('\n').count() + 1));
        self
    }

    /// Adds a line of explanation.
    pub(crate) fn note(mut self, note: impl Into<String>) -> Self {
        self.0.notes.push(note.into());
        self
    }

    /// Says what to do about it.
    pub(crate) fn fix(mut self, fix: impl Into<String>) -> Self {
        self.0.fix = Some(fix.into());
        self
    }

    /// For somebody who changed a number on screen, and has no file to look in.
    pub(crate) fn without_place(mut self) -> Self {
        (self.0.file, self.0.place, self.0.excerpt) = (None, None, None);
        self
    }

    /// Whether some layer has named a file.
    pub(crate) fn is_located(&self) -> bool {
        self.0.file.is_some()
    }

    /// What sort of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What went wrong, in one line, without the place or the fix.
    pub fn message(&self) -> &str {
        &self.0.message
    }
}

/// Several lines, safe to print: control characters from users' files are replaced.
impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Parts { message, file, place, excerpt, notes, fix, .. } = &*self.0;
        let location: Vec<&str> = [file, place].into_iter().flatten().map(String::as_str).collect();
        if !location.is_empty() {
            write!(out, "{}: ", printable(&location.join(", ")))?;
        }
        write!(out, "{}", printable(message))?;
        if let Some(excerpt) = excerpt {
            write!(out, "\n{excerpt}")?;
        }
        for note in notes {
            write!(out, "\n  {}", printable(note))?;
        }
        fix.iter().try_for_each(|fix| write!(out, "\n  fix: {}", printable(fix)))
    }
}

impl std::error::Error for Error {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shows_file_line_excerpt_and_fix() {
        let error =
            Error::input("unknown key").in_file("a.toml").at_span("a = 1\r\nopne = 4\r\n", 7..11).fix("write open");
        assert_eq!(error.to_string(), "a.toml, line 2: unknown key\n  | opne = 4\n  | ^^^^\n  fix: write open");
    }

    #[test]
    fn control_characters_are_not_printed() {
        assert_eq!(Error::input("bad \u{1b}[2J id").to_string(), "bad \u{fffd}[2J id");
    }
}
