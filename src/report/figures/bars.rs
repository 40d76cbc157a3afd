//! Labelled horizontal bars, in columns when there are many.

use super::Space;
use crate::report::draw::palette::{GREY, GRID, INK};
use crate::report::draw::{Anchor, Colour, Drawing, Key, Rect, Style, legend, xy};

pub struct Bar {
    pub label: String,
    pub value: f64,
    /// What the value could be at most, drawn behind it.
    pub limit: Option<f64>,
    pub text: String,
    pub colour: Colour,
}

pub const LIMIT: Colour = GRID;

pub fn bars(bars: &[Bar], keys: &[(Key, String)], space: Space) -> Drawing {
    const GAP: f64 = 18.0;
    let (columns, legend) = (if bars.len() > 14 { 2 } else { 1 }, legend(keys, space.width));
    let rows = bars.len().div_ceil(columns).max(1) as f64;
    let usual = if columns == 1 { 15.0 } else { 11.5 };
    let pitch = space.height.map_or(usual, |height| ((height - legend.size.height - 4.0) / rows).clamp(9.5, 44.0));
    let style = Style::SMALL.sized(if pitch < 13.0 { 7.0 } else { 8.0 });
    let width = (space.width + GAP) / columns as f64 - GAP;
    let label_width = style.widest(bars.iter().map(|bar| &bar.label)).min(width * 0.36);
    let length = width - label_width - style.widest(bars.iter().map(|bar| &bar.text)) - 12.0;
    let most = bars.iter().map(|bar| bar.limit.unwrap_or(0.0).max(bar.value)).fold(f64::MIN_POSITIVE, f64::max);
    let mut drawing = Drawing::new(space.width, rows * pitch);
    for (at, bar) in bars.iter().enumerate() {
        let (column, row) = (at / rows as usize, at % rows as usize);
        let (left, y) = (column as f64 * (width + GAP) + label_width + 6.0, (row as f64 + 0.5) * pitch);
        let to = |value: f64| Rect::new(left, y - pitch * 0.32, value / most * length, pitch * 0.64);
        drawing.text(xy(left - 6.0 - label_width, y), &style.cut(&bar.label, label_width), style);
        bar.limit.into_iter().for_each(|limit| drawing.fill(to(limit), LIMIT));
        drawing.fill(to(bar.value), bar.colour);
        drawing.line([xy(left, y - pitch / 2.0), xy(left, y + pitch / 2.0)], GREY, 0.5);
        drawing.text(xy(left - 6.0 - label_width + width, y), &bar.text, style.coloured(INK).anchored(Anchor::End));
    }
    drawing.append(4.0, legend);
    drawing
}
