//! Setting text: styles, cutting to a width, and wrapping.

use unicode_segmentation::UnicodeSegmentation;

use super::direction::{directed, is_right_to_left, self_contained};
use super::palette::{INK, MUTED, NAVY};
use super::shaping::{GlyphRun, shape};
use super::{Colour, Drawing, Face, Shape, xy};
use crate::space::Point;
/// No line holds more letters than this, so that a page of text in one cell is not shaped over and over.
const LONGEST_LINE: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub face: Face,
    pub size: f64,
    pub colour: Colour,
    pub anchor: Anchor,
    /// Reads from the bottom up.
    pub turned: bool,
}

impl Style {
    pub const BODY: Self = Self { face: Face::Regular, size: 9.5, colour: INK, anchor: Anchor::Start, turned: false };
    pub const SMALL: Self = Self::BODY.sized(8.0);
    pub const NOTE: Self = Self::SMALL.coloured(MUTED);
    pub const TICK: Self = Self::NOTE.sized(7.0);
    pub const HEADING: Self = Self { face: Face::Heading, size: 15.0, colour: NAVY, ..Self::BODY };

    pub const fn sized(self, size: f64) -> Self {
        Self { size, ..self }
    }

    pub const fn coloured(self, colour: Colour) -> Self {
        Self { colour, ..self }
    }

    pub const fn anchored(self, anchor: Anchor) -> Self {
        Self { anchor, ..self }
    }

    pub const fn bold(self) -> Self {
        Self { face: Face::Bold, ..self }
    }

    pub fn width(&self, text: &str) -> f64 {
        let end = text.char_indices().nth(4 * LONGEST_LINE).map_or(text.len(), |(at, _)| at);
        shape(&directed(&text[..end]), self.face).iter().map(GlyphRun::width).sum::<f64>() * self.size
    }

    pub fn widest(&self, texts: impl IntoIterator<Item = impl AsRef<str>>) -> f64 {
        texts.into_iter().map(|text| self.width(text.as_ref())).fold(0.0, f64::max)
    }

    /// From one baseline to the next.
    pub fn leading(&self) -> f64 {
        self.size * if self.face == Face::Regular { 1.42 } else { 1.28 }
    }

    /// How far text of this width starts before its anchor.
    pub fn lead_in(&self, width: f64) -> f64 {
        match self.anchor {
            Anchor::Start => 0.0,
            Anchor::Middle => width / 2.0,
            Anchor::End => width,
        }
    }

    /// The length in bytes of the longest start of `text` that fits once it is a `line`, and at least one letter.
    fn fitting(&self, text: &str, width: f64, line: impl Fn(&str) -> String) -> usize {
        let ends = text.grapheme_indices(true).map(|(at, letter)| at + letter.len());
        let ends: Vec<usize> = ends.take(LONGEST_LINE).collect();
        let fits = |end: &usize| self.width(&line(&text[..*end])) <= width + super::HAIR;
        match ends.last() {
            Some(last) if !fits(last) => ends[ends.partition_point(fits).saturating_sub(1)],
            last => last.map_or(0, |&end| end),
        }
    }

    /// `text`, ending in an ellipsis if it is wider than `width`.
    pub fn cut(&self, text: &str, width: f64) -> String {
        self.wrap(text, width, 1).concat()
    }

    /// At most `most` lines of `text`, broken at spaces where there are any.
    pub fn wrap(&self, text: &str, width: f64, most: usize) -> Vec<String> {
        let text = directed(text);
        let (text, mut lines) = (text.trim(), Vec::new());
        let mut rest = text;
        while !rest.is_empty() {
            let line = |words: &str| self_contained(&text[..text.len() - rest.len()], words.trim_end());
            let fits = self.fitting(rest, width, line);
            if lines.len() + 1 == most && fits < rest.len() {
                let shortened = |words: &str| line(&format!("{}…", words.trim_end()));
                lines.push(shortened(&rest[..self.fitting(rest, width, shortened)]));
                break;
            }
            let mut spaces = (1..=fits).rev().filter(|&at| rest.as_bytes().get(at).is_none_or(|&byte| byte == b' '));
            let end = spaces.clone().find(|&at| !is_bound(&rest[at..])).or(spaces.next()).unwrap_or(fits);
            lines.push(line(&rest[..end]));
            rest = rest[end..].trim_start();
        }
        lines
    }
}

/// Whether `rest` starts with something that belongs to the word before it, such as a unit.
fn is_bound(rest: &str) -> bool {
    let word = rest.trim_start().split([' ', ',', '.', ';']).next();
    word.is_some_and(|word| word == "→" || crate::model::Unit::new(word).is_physical())
}

impl Drawing {
    /// One line, with the middle of its capitals at `at`.
    pub fn text(&mut self, at: Point, text: &str, style: Style) {
        let (text, drop) = (directed(text).trim().to_owned(), style.size * 0.36);
        let baseline = if style.turned { xy(at.x + drop, at.y) } else { xy(at.x, at.y + drop) };
        if !text.is_empty() {
            self.add(Shape::Text(baseline, text, style), style.colour);
        }
    }

    /// Lines one under another, from `top` down.
    pub fn text_lines(&mut self, top: Point, lines: &[String], style: Style) {
        for (at, line) in lines.iter().enumerate() {
            self.text(xy(top.x, top.y + (at as f64 + 0.5) * style.leading()), line, style);
        }
    }
}

/// `text` wrapped to `width`, in at most `most` lines, from the side where its reader starts.
pub fn paragraph(text: &str, style: Style, width: f64, most: usize) -> Drawing {
    let style =
        if style.anchor == Anchor::Start && is_right_to_left(text) { style.anchored(Anchor::End) } else { style };
    let lines = style.wrap(text, width, most);
    let mut drawing = Drawing::new(width, lines.len() as f64 * style.leading());
    drawing.text_lines(xy(style.lead_in(width), 0.0), &lines, style);
    drawing
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::super::direction::steers;
    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(256))]
        #[test]
        fn wrapped_lines_fit_and_lose_nothing(text in "[a-zÆø漢Wبر ]{0,120}", width in 20.0..200.0) {
            let most = width + 1e-3;
            let lines = Style::BODY.wrap(&text, width, usize::MAX);
            prop_assert!(Style::BODY.widest(&lines) <= most);
            prop_assert_eq!(lines.concat().replace(|c| c == ' ' || steers(c), ""), text.replace(' ', ""));
            prop_assert!(Style::BODY.width(&Style::BODY.cut(&text, width)) <= most);
        }
    }
}
