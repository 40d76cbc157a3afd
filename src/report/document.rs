//! The PDF's pages: the cover, then each section's words, figures and tables.

use super::cover::cover;
use super::draw::palette::{NAVY, PICK};
use super::draw::pdf::Bookmark;
use super::draw::{Drawing, Style, paragraph, xy};
use super::facts::Facts;
use super::figures::{Body, Captioned, Drawn, Space, drawn_sections};
use super::pages::{Pages, TEXT_WIDTH};

const SECTION_GAP: f64 = 28.0;
const FIGURE_GAP: f64 = 18.0;
/// Enough for the gap above a figure and a caption of four lines.
const CAPTION_ROOM: f64 = 72.0;
/// A picture shrinks to this share of its height rather than leave a hole at the foot of a page.
const LEAST_SHRINK: f64 = 0.62;
/// A map does not shrink below this height, where its markers would hide it.
const LEAST_MAP: f64 = 190.0;

pub fn compose(facts: &Facts) -> (Vec<Drawing>, Vec<Bookmark>) {
    let (mut pages, mut bookmarks) = (Pages::default(), Vec::new());
    pages.turn();
    for (section, figures) in drawn_sections(facts, Space::wide(TEXT_WIDTH)) {
        let mut opening = heading(bookmarks.len() + 1, section.title);
        let mut paragraphs =
            (section.words)(facts).into_iter().map(|text| paragraph(&text, Style::BODY, TEXT_WIDTH, 30));
        paragraphs.next().into_iter().for_each(|first| opening.append(8.0, first));
        // The words stay on the page where their first figure starts.
        let first = match &figures[0].drawn.body {
            Body::Picture(picture) => least_height(picture, figures[0].drawn.is_map),
            Body::Table(table) => table.whole(TEXT_WIDTH).size.height.min(300.0),
        };
        pages.need(SECTION_GAP, opening.size.height + CAPTION_ROOM + first);
        let height = opening.size.height;
        pages.add(SECTION_GAP, opening);
        let (page, used) = pages.position();
        bookmarks.push(Bookmark { title: section.title.to_owned(), page: page + 1, top: used - height - 12.0 });
        paragraphs.for_each(|text| pages.add(6.0, text));
        figures.into_iter().for_each(|figure| place(&mut pages, facts, figure));
    }
    (pages.finish(cover(facts, &bookmarks), &facts.run.name), bookmarks)
}

fn least_height(picture: &Drawing, is_map: bool) -> f64 {
    (picture.size.height * LEAST_SHRINK).max(if is_map { LEAST_MAP } else { 0.0 }).min(picture.size.height)
}

fn heading(number: usize, title: &str) -> Drawing {
    let mut heading = Drawing::new(TEXT_WIDTH, 24.0);
    heading.text(xy(0.0, 9.0), &number.to_string(), Style::HEADING.coloured(PICK));
    heading.text(xy(20.0, 9.0), title, Style::HEADING);
    heading.line([xy(0.0, 23.0), xy(TEXT_WIDTH, 23.0)], NAVY, 0.8);
    heading
}

fn place(pages: &mut Pages, facts: &Facts, Captioned { caption, figure, drawn }: Captioned) {
    let mut caption = paragraph(&caption, Style::BODY.sized(9.0).bold().coloured(NAVY), TEXT_WIDTH, 2);
    caption.append(1.0, paragraph(&drawn.note, Style::NOTE, TEXT_WIDTH, 8));
    match drawn.body {
        Body::Table(table) => pages.add_table(FIGURE_GAP, caption, &table),
        Body::Picture(mut picture) => {
            let space = pages.space(FIGURE_GAP) - caption.size.height - 6.5;
            if (least_height(&picture, drawn.is_map)..picture.size.height).contains(&space)
                && let Some(Drawn { body: Body::Picture(smaller), .. }) =
                    (figure.draw)(facts, Space { width: TEXT_WIDTH, height: Some(space) })
                && smaller.size.height <= space + 0.1
            {
                picture = smaller;
            }
            caption.append(6.0, picture);
            pages.add(FIGURE_GAP, caption);
        }
    }
}
