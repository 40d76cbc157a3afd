//! A line of text as glyphs: in the order that they are seen, joined, and each from a font that has it.

use std::ops::Range;

use unicode_bidi::{Level, ParagraphBidiInfo};
use unicode_script::{Script, UnicodeScript};
use unicode_segmentation::UnicodeSegmentation;

use super::direction::steers;
use super::fallback;
use super::font::{Face, Font};

/// What is shown for a letter that no font has.
const STAND_IN: &str = "\u{fffd}";

/// A stretch of a line in one direction, script and font. Lengths are at a size of 1.
pub struct GlyphRun<'a> {
    pub font: &'static Font,
    pub text: &'a str,
    /// From left to right.
    pub glyphs: Vec<Glyph>,
    /// The letter that it stands in for.
    pub lacks: Option<&'a str>,
}

pub struct Glyph {
    pub id: u16,
    pub advance: f32,
    pub offset: [f32; 2],
    /// The part of the run's text that it draws.
    pub cluster: Range<usize>,
}

impl<'a> GlyphRun<'a> {
    fn new(letters: &'a str, font: Option<&'static Font>, is_right_to_left: bool) -> Self {
        let (text, lacks) = if font.is_some() { (letters, None) } else { (STAND_IN, Some(letters)) };
        let font = font.unwrap_or(Face::Regular.font());
        let shaped = font.shape(text, is_right_to_left);
        let mut starts: Vec<usize> = shaped.glyph_infos().iter().map(|glyph| glyph.cluster as usize).collect();
        starts.sort_unstable();
        let glyph = |(glyph, place): (&rustybuzz::GlyphInfo, &rustybuzz::GlyphPosition)| {
            let start = glyph.cluster as usize;
            let end = starts.get(starts.partition_point(|&other| other <= start)).map_or(text.len(), |&end| end);
            let [advance, x, y] = [place.x_advance, place.x_offset, place.y_offset].map(|it| it as f32 / font.units());
            Glyph { id: glyph.glyph_id as u16, advance, offset: [x, y], cluster: start..end }
        };
        let glyphs = shaped.glyph_infos().iter().zip(shaped.glyph_positions()).map(glyph).collect();
        Self { font, text, glyphs, lacks }
    }

    pub fn width(&self) -> f64 {
        self.glyphs.iter().map(|glyph| f64::from(glyph.advance)).sum()
    }
}

/// From left to right.
pub fn shape(line: &str, face: Face) -> Vec<GlyphRun<'_>> {
    if line.is_ascii() {
        return vec![GlyphRun::new(line, Some(face.font()), false)];
    }
    let (levels, stretches) = ParagraphBidiInfo::new(line, Some(Level::ltr())).visual_runs(0..line.len());
    let mut runs = Vec::new();
    for stretch in stretches {
        let (is_right_to_left, first) = (levels[stretch.start].is_rtl(), runs.len());
        let pieces = line[stretch].split(steers).flat_map(by_script).flat_map(|text| by_font(text, face));
        runs.extend(pieces.map(|(text, font)| GlyphRun::new(text, font, is_right_to_left)));
        if is_right_to_left {
            runs[first..].reverse();
        }
    }
    runs
}

/// Spaces, digits and punctuation stay with the script before them.
fn by_script(text: &str) -> Vec<&str> {
    let (mut pieces, mut start, mut current) = (Vec::new(), 0, None);
    for (at, script) in text.char_indices().map(|(at, c)| (at, c.script())) {
        if !matches!(script, Script::Common | Script::Inherited)
            && current.replace(script).is_some_and(|it| it != script)
        {
            pieces.push(&text[start..at]);
            start = at;
        }
    }
    pieces.extend(Some(&text[start..]).filter(|rest| !rest.is_empty()));
    pieces
}

/// In one font if any has it all, since letters join only within a font. Otherwise word by word, or letter by letter.
fn by_font(text: &str, face: Face) -> Vec<(&str, Option<&'static Font>)> {
    let built_in = |text: &str| face.and_plainer().map(Face::font).find(|font| font.has_all(text));
    if let Some(font) = built_in(text) {
        return vec![(text, Some(font))];
    }
    let mut pieces = Vec::new();
    for word in text.split_word_bounds() {
        match built_in(word).or_else(|| fallback::font_for(word)) {
            Some(font) => pieces.push((word, Some(font))),
            None => pieces.extend(word.graphemes(true).map(|it| (it, built_in(it).or_else(|| fallback::font_for(it))))),
        }
    }
    let mut start = 0;
    let is_same =
        |a: &(&str, Option<&Font>), b: &(&str, Option<&Font>)| a.1.zip(b.1).is_some_and(|(a, b)| std::ptr::eq(a, b));
    let join = |pieces: &[(&str, Option<&'static Font>)]| {
        let from = start;
        start += pieces.iter().map(|piece| piece.0.len()).sum::<usize>();
        (&text[from..start], pieces[0].1)
    };
    pieces.chunk_by(is_same).map(join).collect()
}

#[cfg(test)]
mod tests {
    use super::super::direction::{directed, isolated};
    use super::*;

    fn seen(line: &str) -> Vec<String> {
        let line = directed(line);
        let texts = shape(&line, Face::Regular).into_iter().map(|run| run.text.trim().to_owned());
        texts.filter(|text| !text.is_empty()).collect()
    }

    #[test]
    fn each_id_stays_beside_its_own_name() {
        let line = format!("Open {} (7), {} (9).", isolated("ونک"), isolated("تجریش"));
        assert_eq!(seen(&line), ["Open", "ونک", "(7),", "تجریش", "(9)."]);
    }

    #[test]
    fn a_paragraph_runs_the_way_of_its_first_letter() {
        assert_eq!(seen("ونک GIS تجریش"), ["تجریش", "GIS", "ونک"]);
        assert_eq!(seen(&format!("{} and {}", isolated("ونک"), isolated("تجریش"))), ["ونک", "and", "تجریش"]);
    }

    #[test]
    fn joined_letters_are_measured_joined() {
        let width = |text: &str| shape(text, Face::Regular).iter().map(GlyphRun::width).sum::<f64>();
        assert!(width("ببببب") < 0.6 * 5.0 * width("ب"));
    }
}
