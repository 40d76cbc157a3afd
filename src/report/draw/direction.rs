//! Text that runs both ways (Unicode's annex 9). A line is laid from left to right, and whatever runs the other way is
//! an isolate in it: a name in a sentence, or all of a paragraph.

use std::borrow::Cow;

use unicode_bidi::{BidiClass, Direction, bidi_class, get_base_direction};

use crate::text::printable;

const LEFT_TO_RIGHT: char = '\u{2066}';
const RIGHT_TO_LEFT: char = '\u{2067}';
const END: char = '\u{2069}';
const LEFT_TO_RIGHT_MARK: char = '\u{200e}';

/// Whether it only steers the order of the text.
pub fn steers(c: char) -> bool {
    matches!(c, LEFT_TO_RIGHT | RIGHT_TO_LEFT | END | LEFT_TO_RIGHT_MARK | '\u{200f}' | '\u{61c}')
}

/// Whether a font needs no glyph for it, as for a joiner or a variation selector.
pub fn is_invisible(c: char) -> bool {
    steers(c) || matches!(c, '\u{ad}' | '\u{200b}'..='\u{200d}' | '\u{2060}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}')
}

/// By its first letter outside any isolate.
pub fn is_right_to_left(text: &str) -> bool {
    !text.is_ascii() && get_base_direction(text) == Direction::Rtl
}

/// A user's text, fit to stand in a sentence without drawing the ids and figures beside it out of order.
pub fn isolated(text: &str) -> String {
    let text = printable(text);
    let turns = |c: char| matches!(bidi_class(c), BidiClass::R | BidiClass::AL | BidiClass::AN);
    match text.is_ascii() || !text.contains(turns) {
        true => text.into_owned(),
        false => format!("{}{text}{END}", if is_right_to_left(&text) { RIGHT_TO_LEFT } else { LEFT_TO_RIGHT }),
    }
}

/// A clause that was worded for the terminal, fit for a report: each `key` in quotation marks, and users' text isolated.
pub fn as_prose(clause: &str) -> String {
    let is_key = |text: &str| !text.is_empty() && text.chars().all(|c| c.is_ascii_lowercase() || c == '_');
    let keys = clause.split('`').filter(|piece| is_key(piece));
    isolated_within(&keys.fold(clause.to_owned(), |text, key| text.replace(&format!("`{key}`"), &format!("“{key}”"))))
}

/// Each stretch that runs from right to left is [`isolated`] as far as the next Latin letter or mark, so that the names in
/// a list keep their order.
fn isolated_within(clause: &str) -> String {
    use BidiClass::{AL, AN, BN, EN, NSM, R, WS};
    let (mut whole, mut rest) = (String::new(), clause);
    while let Some(start) = rest.find(|c| matches!(bidi_class(c), R | AL)) {
        let (before, from) = rest.split_at(start);
        let ends =
            |c: char| !matches!(bidi_class(c), R | AL | AN | EN | NSM | BN | WS) && !matches!(c, '،' | '-' | '_');
        let name = from[..from.find(ends).unwrap_or(from.len())].trim_end();
        whole.extend([&*printable(before), &isolated(name)]);
        rest = &from[name.len()..];
    }
    whole + &printable(rest)
}

/// A paragraph made printable but for its isolates, and running the way of its own first letter.
pub fn directed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return printable(text);
    }
    let mut safe = String::with_capacity(text.len());
    for piece in text.split_inclusive(steers) {
        let (plain, steering) = piece.split_at(piece.trim_end_matches(steers).len());
        safe.extend([&printable(plain), steering]);
    }
    if is_right_to_left(&safe) { format!("{RIGHT_TO_LEFT}{}{END}", safe.trim()).into() } else { safe.into() }
}

/// The `line` of a [`directed`] paragraph that follows the text `before`, made to run alone as it does there.
pub fn self_contained(before: &str, line: &str) -> String {
    let still_open = |mut open: String, c: char| {
        match c {
            LEFT_TO_RIGHT | RIGHT_TO_LEFT => open.push(c),
            END => _ = open.pop(),
            _ => {}
        }
        open
    };
    let mut whole = before.chars().fold(String::new(), still_open) + line;
    whole.extend(whole.chars().fold(String::new(), still_open).chars().map(|_| END).collect::<Vec<_>>());
    if is_right_to_left(&whole) { format!("{LEFT_TO_RIGHT_MARK}{whole}") } else { whole }
}
