//! Fitting text and bars into a number of columns.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::theme::{FAINT, KEY, MUTED, PLAIN, STRONG};
pub use crate::text::{clip, head};
use crate::text::{printable, width};

/// A styled piece of text, made harmless.
pub fn span(text: impl AsRef<str>, style: Style) -> Span<'static> {
    Span::styled(printable(text.as_ref()).into_owned(), style)
}

pub fn plain(text: impl AsRef<str>) -> Span<'static> {
    span(text, PLAIN)
}

pub fn strong(text: impl AsRef<str>) -> Span<'static> {
    span(text, STRONG)
}

pub fn muted(text: impl AsRef<str>) -> Span<'static> {
    span(text, MUTED)
}

pub fn key(text: impl AsRef<str>) -> Span<'static> {
    span(text, KEY)
}

/// Columns that `text` takes once it is harmless.
pub fn text_width(text: &str) -> usize {
    width(&printable(text))
}

pub fn widest(texts: impl IntoIterator<Item = impl AsRef<str>>) -> usize {
    texts.into_iter().map(|text| text_width(text.as_ref())).max().unwrap_or(0)
}

/// Exactly `space` columns, with `text` on the left.
pub fn left(text: &str, space: usize) -> String {
    let text = clip(text, space);
    format!("{text}{}", " ".repeat(space.saturating_sub(width(&text))))
}

/// Exactly `space` columns, with `text` on the right.
pub fn right(text: &str, space: usize) -> String {
    let text = clip(text, space);
    format!("{}{text}", " ".repeat(space.saturating_sub(width(&text))))
}

/// Breaks a line between words, and inside a word that is longer than a line.
pub fn wrap(line: &Line, space: usize) -> Vec<Line<'static>> {
    let (mut lines, mut used) = (vec![Line::default()], 0);
    for piece in &line.spans {
        for mut word in piece.content.split_inclusive(' ') {
            while !word.is_empty() {
                if used > 0 && used + width(word.trim_end()) > space {
                    lines.push(Line::default());
                    used = 0;
                }
                let part = if width(word.trim_end()) > space { head(word, space) } else { word };
                let part = if part.is_empty() { word } else { part };
                lines.last_mut().expect("there is a line").push_span(span(part, piece.style));
                used += width(part);
                word = &word[part.len()..];
            }
        }
    }
    lines
}

/// A bar `space` columns long, filled to `share`, on a thin track.
pub fn bar(share: f64, space: usize, style: Style) -> [Span<'static>; 2] {
    let halves = (share.clamp(0.0, 1.0) * 2.0 * space as f64).round() as usize;
    [span("━".repeat(halves / 2) + &"╸".repeat(halves % 2), style), span("─".repeat(space - halves.div_ceil(2)), FAINT)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wide_characters_keep_their_columns() {
        assert_eq!(left("東京都庁", 6), "東京… ");
        assert_eq!(right("東\u{1b}", 5), "  東\u{fffd}");
    }

    #[test]
    fn long_words_are_broken() {
        let lines = wrap(&Line::from("to /a/long/path now"), 8);
        assert_eq!(lines.iter().map(Line::to_string).collect::<Vec<_>>(), ["to ", "/a/long/", "path now"]);
    }
}
