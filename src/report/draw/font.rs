//! Fonts: the built-in faces, and any other that is parsed for shaping.

use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use rustc_hash::FxHashMap;
use rustybuzz::{Direction, GlyphBuffer, Script, ShapePlan, UnicodeBuffer, ttf_parser};

use super::direction::is_invisible;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Face {
    Regular,
    Bold,
    Heading,
}

impl Face {
    const ALL: [Face; 3] = [Self::Regular, Self::Bold, Self::Heading];

    /// For SVG, where the viewer's fonts are used: the others are no wider than ours.
    pub fn family(self) -> &'static str {
        match self {
            Self::Regular | Self::Bold => "DejaVu Sans Condensed,Arial,sans-serif",
            Self::Heading => "DejaVu Serif Condensed,Georgia,serif",
        }
    }

    pub fn font(self) -> &'static Font {
        static FONTS: LazyLock<[Font; 3]> = LazyLock::new(|| {
            [dejavu::sans_condensed::regular(), dejavu::sans_condensed::bold(), dejavu::serif_condensed::bold()]
                .map(|data| Font::new(data, 0).expect("a built-in font is sound"))
        });
        &FONTS[self as usize]
    }

    /// This face, and then the plainer ones, which have more scripts.
    pub fn and_plainer(self) -> impl Iterator<Item = Self> {
        Self::ALL[..=self as usize].iter().rev().copied()
    }
}

/// One font of a file. It lives as long as the program, so that drawings need not borrow it.
pub struct Font {
    pub data: &'static [u8],
    pub index: u32,
    parsed: rustybuzz::Face<'static>,
    /// Making a plan takes far longer than shaping a word by it.
    plans: Mutex<FxHashMap<(Direction, Script), Arc<ShapePlan>>>,
}

impl Font {
    fn new(data: &'static [u8], index: u32) -> Option<Self> {
        Some(Self { data, index, parsed: rustybuzz::Face::from_slice(data, index)?, plans: Mutex::default() })
    }

    /// `None` unless `data` holds a font that a PDF can embed. The same font is kept only once.
    pub fn kept(data: &[u8], index: u32) -> Option<&'static Self> {
        static KEPT: Mutex<Vec<&'static Font>> = Mutex::new(Vec::new());
        ttf_parser::Face::parse(data, index).ok().filter(can_be_embedded)?;
        let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = kept.iter().find(|font| font.index == index && font.data == data) {
            return Some(known);
        }
        let font = Box::leak(Box::new(Self::new(Box::leak(data.into()), index)?));
        kept.push(font);
        Some(font)
    }

    pub fn face(&self) -> &ttf_parser::Face<'static> {
        &self.parsed
    }

    pub fn has_all(&self, text: &str) -> bool {
        text.chars().all(|c| is_invisible(c) || self.parsed.glyph_index(c).is_some())
    }

    /// How many of its units make a size of 1.
    pub fn units(&self) -> f32 {
        self.parsed.units_per_em() as f32
    }

    /// The glyphs of `text`, which is in one script, from left to right.
    pub fn shape(&self, text: &str, is_right_to_left: bool) -> GlyphBuffer {
        let mut buffer = UnicodeBuffer::new();
        buffer.push_str(text);
        buffer.set_direction(if is_right_to_left { Direction::RightToLeft } else { Direction::LeftToRight });
        buffer.guess_segment_properties();
        let (direction, script) = (buffer.direction(), buffer.script());
        buffer.set_script(script);
        let new = || Arc::new(ShapePlan::new(&self.parsed, direction, Some(script), None, &[]));
        let plan = self
            .plans
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry((direction, script))
            .or_insert_with(new)
            .clone();
        rustybuzz::shape_with_plan(&self.parsed, &plan, buffer)
    }
}

/// Whether it has outlines, as a font of colour bitmaps has not, and its maker allows it in a document.
pub fn can_be_embedded(font: &ttf_parser::Face) -> bool {
    let has_outlines = font.tables().glyf.is_some() || font.tables().cff.is_some();
    has_outlines && font.permissions() != Some(ttf_parser::Permissions::Restricted)
}
