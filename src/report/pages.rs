//! Blocks flowed down A4 pages.

use super::draw::palette::RULE;
use super::draw::{Anchor, Drawing, Style, Table, xy};

pub const PAGE_WIDTH: f64 = 595.28;
pub const PAGE_HEIGHT: f64 = 841.89;
pub const MARGIN: f64 = 56.0;
pub const TEXT_WIDTH: f64 = PAGE_WIDTH - 2.0 * MARGIN;
pub const BOTTOM: f64 = PAGE_HEIGHT - 60.0;
const TOP: f64 = 54.0;
/// A table leaves at least this many rows on either side of a page break.
const LEAST_ROWS: usize = 6;

#[derive(Default)]
pub struct Pages {
    done: Vec<Drawing>,
    /// How far down the last page is used.
    used: f64,
}

impl Pages {
    pub fn turn(&mut self) {
        self.done.push(Drawing::new(PAGE_WIDTH, PAGE_HEIGHT));
        self.used = TOP;
    }

    /// The last page, from 0, and how far down it is used.
    pub fn position(&self) -> (usize, f64) {
        (self.done.len() - 1, self.used)
    }

    /// The height left below a `gap`.
    pub fn space(&self, gap: f64) -> f64 {
        BOTTOM - self.used - if self.used > TOP { gap } else { 0.0 }
    }

    /// Turns the page unless `height` is left below a `gap`.
    pub fn need(&mut self, gap: f64, height: f64) {
        if self.space(gap) < height && self.used > TOP {
            self.turn();
        }
    }

    pub fn add(&mut self, gap: f64, block: Drawing) {
        self.need(gap, block.size.height);
        let top = BOTTOM - self.space(gap);
        self.used = top + block.size.height;
        self.done.last_mut().expect("a page has been turned").place(block, xy(MARGIN, top));
    }

    /// A long table runs on over the page, under its header again.
    pub fn add_table(&mut self, gap: f64, mut caption: Drawing, table: &Table) {
        let (head, rows) = table.set(TEXT_WIDTH);
        let height = |rows: &[Drawing]| rows.iter().map(|row| row.size.height).sum::<f64>();
        caption.append(4.0, head.clone());
        let together = if rows.len() < 2 * LEAST_ROWS { rows.len() } else { LEAST_ROWS };
        self.need(gap, caption.size.height + height(&rows[..together]));
        self.add(gap, caption);
        for (at, row) in rows.iter().enumerate() {
            let with_it = if at + LEAST_ROWS == rows.len() { &rows[at..] } else { &rows[at..=at] };
            if self.space(0.0) < height(with_it) - super::draw::HAIR {
                self.turn();
                self.add(0.0, head.clone());
            }
            self.add(0.0, row.clone());
        }
    }

    /// The pages after `cover`, each with a running foot.
    pub fn finish(self, cover: Drawing, title: &str) -> Vec<Drawing> {
        let mut pages: Vec<Drawing> = [cover].into_iter().chain(self.done).collect();
        let (count, y) = (pages.len(), PAGE_HEIGHT - 36.0);
        for (page, number) in pages.iter_mut().zip(1..) {
            page.line([xy(MARGIN, y - 9.0), xy(MARGIN + TEXT_WIDTH, y - 9.0)], RULE, 0.5);
            page.text(xy(MARGIN, y), &Style::TICK.cut(title, TEXT_WIDTH - 70.0), Style::TICK);
            let place = format!("Page {number} of {count}");
            page.text(xy(MARGIN + TEXT_WIDTH, y), &place, Style::TICK.anchored(Anchor::End));
        }
        pages
    }
}
