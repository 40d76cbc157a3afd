//! Drawings as the pages of a vector PDF.

mod fonts;

use std::collections::BTreeSet;
use std::io::Write;

use nalgebra::Vector2;
use pdf_writer::types::{LineCapStyle, LineJoinStyle};
use pdf_writer::{Content, Filter, Finish, Pdf, Ref, Settings, TextStr};

use super::{Colour, Drawing, Shape};
use crate::error::Result;
use crate::parallel;
use crate::space::Point;
use crate::text::printable;
use fonts::Fonts;

/// The radius from which a dot is a true circle, as viewers nudge lines onto their pixels.
const LEAST_DISC: f64 = 1.5;

/// A heading that the viewer's side bar lists.
pub struct Bookmark {
    pub title: String,
    pub page: usize,
    pub top: f64,
}

/// The file, and the letters in it that no font has.
pub fn encode(title: &str, pages: &[Drawing], bookmarks: &[Bookmark]) -> Result<(Vec<u8>, BTreeSet<String>)> {
    let (mut pdf, mut fonts, mut next) =
        (Pdf::with_settings(Settings { pretty: false }), Fonts::default(), Ref::new(1));
    let contents: Vec<Vec<u8>> = pages.iter().map(|page| content(page, &mut fonts)).collect();
    let streams = parallel::map(&contents, |content| deflated(content));
    let embedded = fonts.embed(&mut pdf, &mut next)?;
    let [catalog, tree, outline, about] = [(); 4].map(|()| next.bump());
    let ids: Vec<Ref> = pages.iter().map(|_| next.bump()).collect();
    for ((drawing, stream), &id) in pages.iter().zip(&streams).zip(&ids) {
        let (content, size) = (next.bump(), drawing.size);
        pdf.stream(content, stream).filter(Filter::FlateDecode);
        let mut page = pdf.page(id);
        page.parent(tree).contents(content).media_box(pdf_writer::Rect::new(
            0.0,
            0.0,
            size.width as f32,
            size.height as f32,
        ));
        page.resources().fonts().pairs(embedded.iter().map(|(name, id)| (pdf_writer::Name(name.as_bytes()), *id)));
    }
    pdf.pages(tree).kids(ids.iter().copied()).count(ids.len() as i32);

    let items: Vec<Ref> = bookmarks.iter().map(|_| next.bump()).collect();
    for (at, Bookmark { title, page, top }) in bookmarks.iter().enumerate() {
        let mut item = pdf.outline_item(items[at]);
        item.title(TextStr(title)).parent(outline);
        at.checked_sub(1).inspect(|&before| _ = item.prev(items[before]));
        items.get(at + 1).inspect(|&&after| _ = item.next(after));
        item.dest().page(ids[*page]).xyz(0.0, (pages[*page].size.height - top) as f32, None);
    }
    let mut list = pdf.outline(outline);
    items
        .first()
        .zip(items.last())
        .inspect(|&(&first, &last)| _ = list.first(first).last(last).count(items.len() as i32));
    list.finish();
    pdf.catalog(catalog).pages(tree).outlines(outline).lang(TextStr("en"));
    pdf.document_info(about).title(TextStr(&printable(title))).creator(TextStr("sitefront"));
    Ok((pdf.finish(), fonts.lacking))
}

fn deflated(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes).and_then(|()| encoder.finish()).expect("writing to memory cannot fail")
}

fn content(page: &Drawing, fonts: &mut Fonts) -> Vec<u8> {
    let mut content = Content::with_settings(Settings { pretty: false });
    // From here on y runs down, as in a drawing.
    content.transform([1.0, 0.0, 0.0, -1.0, 0.0, page.size.height as f32]).set_line_join(LineJoinStyle::RoundJoin);
    for (shape, colour, moved) in &page.shapes {
        paint(&mut content, fonts, shape, *colour, *moved);
    }
    content.finish().to_vec()
}

fn paint(content: &mut Content, fonts: &mut Fonts, shape: &Shape, colour: Colour, moved: Vector2<f64>) {
    let [red, green, blue] = [colour.0, colour.1, colour.2].map(|part| (f32::from(part) / 0.255).round() / 1e3);
    let pen = match shape {
        Shape::Lines(_, width) => Some((*width, LineCapStyle::ButtCap)),
        Shape::Dots(_, radius) if *radius < LEAST_DISC => Some((radius * 2.0, LineCapStyle::RoundCap)),
        _ => None,
    };
    match pen {
        Some((width, cap)) => content.set_stroke_rgb(red, green, blue).set_line_width(width as f32).set_line_cap(cap),
        None => content.set_fill_rgb(red, green, blue),
    };
    // Sixteenths of a point are finer than print shows, and take few digits.
    let spot = |at: &Point| (at + moved).map(|along| (along * 16.0).round() as f32 / 16.0);
    let mut has_path = false;
    let mut trace = |points: &[Point]| {
        for (nth, at) in points.iter().map(spot).enumerate().filter(|(_, at)| at.x.is_finite() && at.y.is_finite()) {
            _ = if nth == 0 || !has_path { content.move_to(at.x, at.y) } else { content.line_to(at.x, at.y) };
            has_path = true;
        }
    };
    match shape {
        Shape::Area(lines) | Shape::Lines(lines, _) => lines.iter().for_each(|line| trace(line)),
        Shape::Dots(centres, radius) if *radius >= LEAST_DISC => {
            centres.iter().for_each(|at| disc(content, at + moved, *radius));
            has_path = !centres.is_empty();
        }
        // A line of next to no length with round ends is a dot, in a fifth of the bytes of four curves.
        Shape::Dots(centres, _) => centres.iter().for_each(|&at| trace(&[at, at + Vector2::x() / 16.0])),
        Shape::Boxes(boxes) => boxes.iter().for_each(|rect| trace(&rect.corners())),
        Shape::Text(at, text, style) => fonts.write(content, at + moved, text, style),
    }
    if has_path {
        _ = if pen.is_some() { content.stroke() } else { content.fill_nonzero() };
    }
}

/// A circle, as four curves.
fn disc(content: &mut Content, centre: Point, radius: f64) {
    const HANDLE: f64 = 0.552_284_8;
    let spot = |offset: Vector2<f64>| (centre + offset).map(|along| (along * 100.0).round() as f32 / 100.0);
    let mut from = Vector2::new(radius, 0.0);
    content.move_to(spot(from).x, spot(from).y);
    for _ in 0..4 {
        let to = Vector2::new(-from.y, from.x);
        let [a, b, end] = [from + to * HANDLE, to + from * HANDLE, to].map(spot);
        content.cubic_to(a.x, a.y, b.x, b.y, end.x, end.y);
        from = to;
    }
}
