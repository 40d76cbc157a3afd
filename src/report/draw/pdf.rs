//! Drawings as the pages of a vector PDF, with the fonts subset and embedded.

use std::collections::BTreeSet;

use krilla::Document;
use krilla::color::rgb;
use krilla::destination::XyzDestination;
use krilla::geom::{self, PathBuilder, Transform};
use krilla::metadata::Metadata;
use krilla::outline::{Outline, OutlineNode};
use krilla::page::PageSettings;
use krilla::paint::{Fill, LineCap, LineJoin, Stroke};
use krilla::surface::Surface;
use krilla::text::{GlyphId, KrillaGlyph};
use nalgebra::Vector2;

use super::shaping::{Glyph, GlyphRun, shape};
use super::{Colour, Drawing, Font, Shape, Style};
use crate::error::{Error, Result};
use crate::space::Point;
use crate::text::printable;

/// The radius from which a dot is a true circle, as viewers nudge lines onto their pixels.
const LEAST_DISC: f64 = 1.5;

/// A heading that the viewer's side bar lists.
pub struct Bookmark {
    pub title: String,
    pub page: usize,
    pub top: f64,
}

/// The fonts that a document has used so far, and the letters that none had.
#[derive(Default)]
struct Fonts {
    embedded: Vec<(&'static Font, Option<krilla::text::Font>)>,
    lacking: BTreeSet<String>,
}

impl Fonts {
    fn embed(&mut self, font: &'static Font) -> Option<krilla::text::Font> {
        if let Some((_, known)) = self.embedded.iter().find(|(other, _)| std::ptr::eq(*other, font)) {
            return known.clone();
        }
        self.embedded.push((font, krilla::text::Font::new(font.data.into(), font.index)));
        self.embed(font)
    }
}

/// The file, and the letters in it that no font has.
pub fn encode(title: &str, pages: &[Drawing], bookmarks: &[Bookmark]) -> Result<(Vec<u8>, BTreeSet<String>)> {
    let failed = |cause: &str| Error::other(format!("cannot make the PDF: {cause}"));
    let (mut document, mut fonts) = (Document::new(), Fonts::default());
    for drawing in pages {
        let settings = PageSettings::from_wh(drawing.size.width as f32, drawing.size.height as f32);
        let mut page = document.start_page_with(settings.ok_or_else(|| failed("a page has no size"))?);
        let mut surface = page.surface();
        for (shape, colour, moved) in &drawing.shapes {
            paint(&mut surface, &mut fonts, shape, *colour, *moved);
        }
        surface.finish();
        page.finish();
    }
    let mut outline = Outline::new();
    for Bookmark { title, page, top } in bookmarks {
        let place = XyzDestination::new(*page, geom::Point::from_xy(0.0, *top as f32));
        outline.push_child(OutlineNode::new(title.clone(), place));
    }
    document.set_outline(outline);
    let metadata = Metadata::new().title(printable(title).into_owned()).language("en".to_owned());
    document.set_metadata(metadata.creator("sitefront".to_owned()));
    if fonts.embedded.iter().any(|(_, font)| font.is_none()) {
        return Err(failed("a font is unusable").fix("name another in [report] font"));
    }
    Ok((document.finish().map_err(|cause| failed(&format!("{cause:?}")))?, fonts.lacking))
}

fn paint(surface: &mut Surface, fonts: &mut Fonts, shape: &Shape, colour: Colour, moved: Vector2<f64>) {
    let paint = || rgb::Color::new(colour.0, colour.1, colour.2).into();
    // Sixteenths of a point are finer than print shows, and take few digits.
    let spot = |at: &Point| (at + moved).map(|along| (along * 16.0).round() as f32 / 16.0);
    let mut path = PathBuilder::new();
    let mut trace = |points: &[Point]| {
        for (nth, at) in points.iter().map(spot).enumerate() {
            if nth == 0 { path.move_to(at.x, at.y) } else { path.line_to(at.x, at.y) }
        }
    };
    let pen = |width: f64, line_cap| {
        Some(Stroke { paint: paint(), width: width as f32, line_cap, line_join: LineJoin::Round, ..Stroke::default() })
    };
    let stroke = match shape {
        Shape::Lines(_, width) => pen(*width, LineCap::Butt),
        Shape::Dots(_, radius) if *radius < LEAST_DISC => pen(radius * 2.0, LineCap::Round),
        _ => None,
    };
    surface.set_fill(stroke.is_none().then(|| Fill { paint: paint(), ..Fill::default() }));
    surface.set_stroke(stroke);
    match shape {
        Shape::Area(lines) | Shape::Lines(lines, _) => lines.iter().for_each(|line| trace(line)),
        Shape::Dots(centres, radius) if *radius >= LEAST_DISC => {
            centres.iter().for_each(|at| disc(&mut path, at + moved, *radius));
        }
        // A line of next to no length with round ends is a dot, in a fifth of the bytes of four curves.
        Shape::Dots(centres, _) => centres.iter().for_each(|&at| trace(&[at, at + Vector2::x() / 16.0])),
        Shape::Boxes(boxes) => boxes.iter().for_each(|rect| trace(&rect.corners())),
        Shape::Text(at, text, style) => write(surface, fonts, at + moved, text, style),
    }
    if let Some(path) = path.finish() {
        surface.draw_path(&path);
    }
}

/// A circle, as four curves.
fn disc(path: &mut PathBuilder, centre: Point, radius: f64) {
    const HANDLE: f32 = 0.552_284_8;
    let (centre, mut from) = (centre.cast::<f32>(), Vector2::new(radius as f32, 0.0));
    path.move_to(centre.x + from.x, centre.y);
    for _ in 0..4 {
        let to = Vector2::new(-from.y, from.x);
        let [a, b, end] = [from + to * HANDLE, to + from * HANDLE, to].map(|offset| centre + offset);
        path.cubic_to(a.x, a.y, b.x, b.y, end.x, end.y);
        from = to;
    }
}

fn write(surface: &mut Surface, fonts: &mut Fonts, at: Point, text: &str, style: &Style) {
    if style.turned {
        surface.push_transform(&Transform::from_rotate_at(-90.0, at.x as f32, at.y as f32));
    }
    let mut x = at.x - if style.anchor == super::Anchor::Start { 0.0 } else { style.lead_in(style.width(text)) };
    // Without a space at its end, some readers join a line's last word to the next line's first.
    let text = format!("{text} ");
    for run in shape(&text, style.face) {
        let GlyphRun { font, text, glyphs, lacks } = &run;
        let glyph = |Glyph { id, advance, offset: [x, y], cluster }: &Glyph| {
            KrillaGlyph::new(GlyphId::new(*id), *advance, *x, *y, 0.0, cluster.clone(), None)
        };
        if let Some(font) = fonts.embed(font) {
            let (start, glyphs) =
                (geom::Point::from_xy(x as f32, at.y as f32), Vec::from_iter(glyphs.iter().map(glyph)));
            surface.draw_glyphs(start, &glyphs, font, text, style.size as f32, false);
        }
        fonts.lacking.extend(lacks.map(str::to_owned));
        x += run.width() * style.size;
    }
    if style.turned {
        surface.pop();
    }
}
