//! A pair of labelled axes, and where values fall between them.

use ratatui::layout::{Position, Rect};
use ratatui::style::Style;

use super::dots::Dot;
use super::theme::FAINT;
use super::words::{clip, muted, plain, right, span, text_width, widest};
use super::{Canvas, Dots};

pub struct Axis<'a> {
    pub low: f64,
    pub high: f64,
    pub show: &'a dyn Fn(f64) -> String,
}

pub struct Plot {
    pub area: Rect,
    x: (f64, f64),
    y: (f64, f64),
}

impl<'a> Axis<'a> {
    /// An axis that just holds `values`.
    pub fn round(values: impl IntoIterator<Item = f64>, show: &'a dyn Fn(f64) -> String) -> Self {
        let ends = values.into_iter().map(|value| (value, value)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let (low, high) = ends.unwrap_or_default();
        Self { low, high, show }
    }

    fn at(&self, share: f64) -> String {
        (self.show)(self.low * (1.0 - share) + self.high * share)
    }
}

impl Plot {
    /// Draws the axes in `area`. Of `titles` for the x axis, the first that fits is used.
    pub fn new(canvas: &mut Canvas, area: Rect, x: &Axis, y: &Axis, titles: &[String]) -> Self {
        let height = usize::from(area.height.saturating_sub(2));
        let last = height.saturating_sub(1);
        let ticks: Vec<(usize, String)> = match height {
            _ if y.low == y.high => vec![(height / 2, y.at(0.0))],
            0..9 => vec![(0, y.at(1.0)), (last, y.at(0.0))],
            _ => vec![(0, y.at(1.0)), (last / 2, y.at(1.0 - (last / 2) as f64 / last as f64)), (last, y.at(0.0))],
        };
        let margin = widest(ticks.iter().map(|(_, label)| label)).min(usize::from(area.width) / 3);
        for row in 0..height {
            let label = ticks.iter().find(|(at, _)| *at == row).map(|(_, label)| label.as_str());
            let rule = span(if label.is_some() { "┤" } else { "│" }, FAINT);
            canvas.line(area, row, vec![muted(right(label.unwrap_or(""), margin)), rule]);
        }
        let width = usize::from(area.width).saturating_sub(margin + 1);
        let base = span(format!("{}└{}", " ".repeat(margin), "─".repeat(width)), FAINT);
        canvas.line(area, height, base);

        let inside = Rect::new(area.x + margin as u16 + 1, area.y, width as u16, height as u16);
        let foot = Rect { y: inside.bottom() + 1, height: area.height.min(1), ..inside };
        let (low, high) = (x.at(0.0), if x.low == x.high { String::new() } else { x.at(1.0) });
        let side = text_width(&low).max(text_width(&high)) + 1;
        let title = titles.iter().find(|title| text_width(title) + 2 * side <= width);
        canvas.line(foot, 0, muted(low));
        canvas.line_right(foot, 0, muted(high));
        match (title, titles.last()) {
            (Some(title), _) => _ = canvas.line_centred(foot, 0, plain(title)),
            (None, Some(title)) => {
                _ = canvas.line_centred(
                    Rect { y: inside.bottom(), ..foot },
                    0,
                    plain(format!(" {} ", clip(title, width.saturating_sub(4)))),
                )
            }
            (None, None) => {}
        }
        Self { area: inside, x: (x.low, x.high), y: (y.low, y.high) }
    }

    #[inline]
    pub fn dot(&self, x: f64, y: f64) -> Dot {
        let share = |value: f64, (low, high): (f64, f64)| if high > low { (value - low) / (high - low) } else { 0.5 };
        let (width, height) = Dots::size(self.area);
        (0.5 + share(x, self.x) * (width - 1.0), 0.5 + (1.0 - share(y, self.y)) * (height - 1.0))
    }

    #[inline]
    pub fn cell(&self, x: f64, y: f64) -> Option<Position> {
        Dots::cell(self.area, self.dot(x, y))
    }

    /// The cell on the edge that is nearest to a value off the chart, and an arrow towards it.
    pub fn edge(&self, x: f64, y: f64) -> Option<(Position, char)> {
        let ((across, down), (width, height)) = (self.dot(x, y), Dots::size(self.area));
        let arrow = [(across < 0.0, '◂'), (across >= width, '▸'), (down < 0.0, '▴'), (down >= height, '▾')];
        let (_, arrow) = arrow.into_iter().find(|(is_beyond, _)| *is_beyond)?;
        Some((Dots::cell(self.area, (across.min(width - 1.0).max(0.0), down.min(height - 1.0).max(0.0)))?, arrow))
    }

    pub fn mark(&self, canvas: &mut Canvas, (x, y): (f64, f64), symbol: char, style: Style) {
        self.cell(x, y).into_iter().for_each(|at| canvas.glyph(at, symbol, style));
    }
}
