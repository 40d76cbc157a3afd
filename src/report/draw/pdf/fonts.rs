//! Text in a PDF: its glyphs on the page, and the subsets of the fonts that hold them (ISO 32000-1, 9.7).

use std::collections::{BTreeMap, BTreeSet};

use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Ref, Str, TextStr};
use rustybuzz::ttf_parser::{self, GlyphId, RawFace, Tag};
use sha2::{Digest, Sha256};
use subsetter::GlyphRemapper;

use super::deflated;
use crate::error::{Error, Result};
use crate::report::draw::shaping::{Glyph, GlyphRun, shape};
use crate::report::draw::{Anchor, Font, Style};
use crate::space::Point;

/// A PDF measures glyphs in this many units to a size of 1.
const UNITS: f32 = 1000.0;
const IDENTITY: SystemInfo = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

/// The fonts that a document has used so far, and the letters that none had.
#[derive(Default)]
pub struct Fonts {
    subsets: Vec<Subset>,
    pub lacking: BTreeSet<String>,
}

struct Subset {
    font: &'static Font,
    glyphs: GlyphRemapper,
    /// What each of the subset's glyphs is read as, when the text is searched or copied.
    readings: BTreeMap<u16, String>,
}

fn resource_name(at: usize) -> String {
    format!("F{at}")
}

impl Fonts {
    /// One line, from a point on its baseline.
    pub fn write(&mut self, content: &mut Content, at: Point, text: &str, style: &Style) {
        let lead_in = if style.anchor == Anchor::Start { 0.0 } else { style.lead_in(style.width(text)) };
        let short = |length: f64| (length * 100.0).round() as f32 / 100.0;
        content.begin_text().set_text_matrix(match style.turned {
            true => [0.0, -1.0, -1.0, 0.0, short(at.x), short(at.y + lead_in)],
            false => [1.0, 0.0, 0.0, -1.0, short(at.x - lead_in), short(at.y)],
        });
        // Without a space at its end, some readers join a line's last word to the next line's first.
        for run in shape(&format!("{text} "), style.face) {
            let at = self.subsets.iter().position(|it| std::ptr::eq(it.font, run.font)).unwrap_or_else(|| {
                self.subsets.push(Subset { font: run.font, glyphs: GlyphRemapper::new(), readings: BTreeMap::new() });
                self.subsets.len() - 1
            });
            content.set_font(Name(resource_name(at).as_bytes()), style.size as f32);
            self.subsets[at].write(content, &run, style.size as f32);
            self.lacking.extend(run.lacks.map(str::to_owned));
        }
        content.end_text();
    }

    /// Gives each font's name in the pages' contents, and its object.
    pub fn embed(&self, pdf: &mut Pdf, next: &mut Ref) -> Result<Vec<(String, Ref)>> {
        self.subsets.iter().enumerate().map(|(at, subset)| Ok((resource_name(at), subset.embed(pdf, next)?))).collect()
    }
}

impl Subset {
    fn write(&mut self, content: &mut Content, run: &GlyphRun, size: f32) {
        let mut plain = 0..0;
        for cluster in run.glyphs.chunk_by(|a, b| a.cluster == b.cluster) {
            let letters = &run.text[cluster[0].cluster.clone()];
            let first = self.glyphs.remap(cluster[0].id);
            let reading = self.readings.entry(first).or_insert_with(|| letters.to_owned());
            if cluster.len() == 1 && reading == letters {
                plain.end += 1;
                continue;
            }
            // No reading of each glyph alone gives these letters, as where a vowel sign is drawn before its consonant.
            self.show(content, &run.glyphs[plain.clone()], size);
            content.begin_marked_content_with_properties(Name(b"Span")).properties().actual_text(TextStr(letters));
            self.show(content, cluster, size);
            content.end_marked_content();
            plain = plain.end + cluster.len()..plain.end + cluster.len();
        }
        self.show(content, &run.glyphs[plain], size);
    }

    fn show(&mut self, content: &mut Content, glyphs: &[Glyph], size: f32) {
        for level in glyphs.chunk_by(|a, b| a.offset[1] == b.offset[1]) {
            let rise = level[0].offset[1] * size;
            if rise != 0.0 {
                content.set_rise(rise);
            }
            let mut operation = content.show_positioned();
            let (mut items, mut codes, mut back) = (operation.items(), Vec::new(), 0.0);
            for Glyph { id, advance, offset: [across, _], .. } in level {
                back -= across * UNITS;
                if back.abs() > 0.01 {
                    items.show(Str(&std::mem::take(&mut codes))).adjust(back);
                }
                codes.extend(self.glyphs.remap(*id).to_be_bytes());
                back = self.width(*id) + (across - advance) * UNITS;
            }
            items.show(Str(&codes));
            if back.abs() > 0.01 {
                items.adjust(back);
            }
            items.finish();
            operation.finish();
            if rise != 0.0 {
                content.set_rise(0.0);
            }
        }
    }

    fn width(&self, glyph: u16) -> f32 {
        f32::from(self.font.face().glyph_hor_advance(GlyphId(glyph)).unwrap_or(0)) / self.font.units() * UNITS
    }

    /// Its PostScript name, after six capitals that tell this subset from any other.
    fn name(&self, subset: &[u8]) -> String {
        let names =
            self.font.face().names().into_iter().filter(|it| it.name_id == ttf_parser::name_id::POST_SCRIPT_NAME);
        let name = names.filter_map(|name| name.to_string()).next().unwrap_or("Font".to_owned());
        let tag = Sha256::digest(subset).into_iter().take(6).map(|byte| char::from(b'A' + byte % 26));
        tag.chain(['+']).chain(name.chars().filter(char::is_ascii_graphic).take(100)).collect()
    }

    fn embed(&self, pdf: &mut Pdf, next: &mut Ref) -> Result<Ref> {
        let (face, units) = (self.font.face(), self.font.units());
        let subset = subsetter::subset(self.font.data, self.font.index, &self.glyphs).map_err(|cause| {
            Error::other(format!("cannot put a font in the PDF: {cause}")).fix("name another in [report] font")
        })?;
        // Outlines in the compact format are embedded bare, without the file round them.
        let compact = RawFace::parse(&subset, 0).ok().and_then(|file| file.table(Tag::from_bytes(b"CFF ")));
        let ([id, descendant, descriptor, readings, file], name) = ([(); 5].map(|()| next.bump()), self.name(&subset));
        let name = Name(name.as_bytes());
        pdf.type0_font(id)
            .base_font(name)
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(descendant)
            .to_unicode(readings);

        let mut font = pdf.cid_font(descendant);
        font.base_font(name).system_info(IDENTITY).font_descriptor(descriptor);
        _ = match compact {
            Some(_) => font.subtype(CidFontType::Type0),
            None => font.subtype(CidFontType::Type2).cid_to_gid_map_predefined(Name(b"Identity")),
        };
        font.widths().consecutive(0, self.glyphs.remapped_gids().map(|glyph| self.width(glyph)));
        font.finish();

        let (scaled, bounds) = (|length: i16| f32::from(length) / units * UNITS, face.global_bounding_box());
        let [left, bottom, right, top] = [bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max].map(scaled);
        let mut about = pdf.font_descriptor(descriptor);
        about.name(name).flags(FontFlags::SYMBOLIC).bbox(pdf_writer::Rect::new(left, bottom, right, top));
        about.italic_angle(face.italic_angle()).ascent(scaled(face.ascender())).descent(scaled(face.descender()));
        about.cap_height(scaled(face.capital_height().unwrap_or(face.ascender())));
        // Fonts do not state their stems' width, which a viewer needs only for a font that is not embedded.
        about.stem_v(f32::from(face.weight().to_number()) / 5.0);
        _ = if compact.is_some() { about.font_file3(file) } else { about.font_file2(file) };
        about.finish();

        let mut map = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
        self.readings.iter().for_each(|(&glyph, letters)| map.pair_with_multiple(glyph, letters.chars()));
        pdf.cmap(readings, &deflated(&map.finish())).filter(Filter::FlateDecode);
        let outlines = deflated(compact.unwrap_or(&subset));
        let mut stream = pdf.stream(file, &outlines);
        stream.filter(Filter::FlateDecode);
        _ = match compact {
            Some(_) => stream.pair(Name(b"Subtype"), Name(b"CIDFontType0C")),
            None => stream.pair(Name(b"Length1"), subset.len() as i32),
        };
        Ok(id)
    }
}
