//! One frame: its cells, and what a click on each does. Nothing drawn on it can leave its area.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Clear, Widget};

use super::Look;
use super::theme::FAINT;
use super::words::{clip, key, muted, plain, span, strong, text_width, wrap};
use crate::tui::action::{Action, Targets};

pub struct Canvas {
    pub buffer: Buffer,
    pub look: Look,
    pub targets: Targets,
    /// Where text is being typed.
    pub caret: Option<Position>,
}

/// A place on a panel's border.
#[derive(Clone, Copy, PartialEq)]
pub enum Corner {
    TopRight,
    BottomLeft,
    BottomRight,
}

/// A key, what it does in words, and that action, which a click on either takes too.
pub type Button<'a> = (&'a str, &'a str, Action);

fn button(name: &str, words: &str) -> Line<'static> {
    Line::from(vec![key(name), muted(format!(" {words}"))])
}

pub fn rows<const N: usize>(area: Rect, heights: [Constraint; N]) -> [Rect; N] {
    Layout::vertical(heights).areas(area)
}

pub fn columns<const N: usize>(area: Rect, widths: [Constraint; N]) -> [Rect; N] {
    Layout::horizontal(widths).areas(area)
}

impl Canvas {
    pub fn new(width: u16, height: u16, look: Look) -> Self {
        Self { buffer: Buffer::empty(Rect::new(0, 0, width, height)), look, targets: Targets::default(), caret: None }
    }

    /// Writes on one row of `area`, and gives the cells that were written.
    pub fn line<'a>(&mut self, area: Rect, row: usize, line: impl Into<Line<'a>>) -> Rect {
        let (area, line) = (area.intersection(self.buffer.area), line.into());
        if row >= area.height.into() {
            return Rect::ZERO;
        }
        let (mut x, y) = (area.x, area.y + row as u16);
        for piece in &line.spans {
            let space = usize::from(area.right() - x);
            let text = if text_width(piece.content.trim_end()) > space {
                clip(&piece.content, space)
            } else {
                clip(&piece.content, usize::MAX)
            };
            x = self.buffer.set_stringn(x, y, text, space, Style::reset().patch(piece.style)).0;
        }
        Rect::new(area.x, y, x - area.x, 1)
    }

    pub fn line_right<'a>(&mut self, area: Rect, row: usize, line: impl Into<Line<'a>>) -> Rect {
        let line = line.into();
        self.line(indented(area, usize::from(area.width).saturating_sub(line.width())), row, line)
    }

    pub fn line_centred<'a>(&mut self, area: Rect, row: usize, line: impl Into<Line<'a>>) -> Rect {
        let line = line.into();
        self.line(indented(area, usize::from(area.width).saturating_sub(line.width()) / 2), row, line)
    }

    /// Writes wrapped text from `row` down, and gives the row after it.
    pub fn paragraph<'a>(&mut self, area: Rect, row: usize, text: impl Into<Line<'a>>) -> usize {
        let mut lines = wrap(&text.into(), area.width.into());
        let space = usize::from(area.height).saturating_sub(row);
        if (1..lines.len()).contains(&space) {
            // The last row takes the rest too, and so ends in an ellipsis.
            let rest: Vec<Line> = lines.drain(space - 1..).collect();
            let style = rest[0].spans.first().map(|piece| piece.style).unwrap_or_default();
            lines.push(Line::from(span(rest.iter().map(Line::to_string).collect::<String>(), style)));
        }
        let count = lines.len();
        lines.into_iter().enumerate().for_each(|(at, line)| _ = self.line(area, row + at, line));
        row + count
    }

    /// Wrapped text in the middle of `area`, for a panel with nothing to show.
    pub fn placeholder<'a>(&mut self, area: Rect, text: impl Into<Line<'a>>) {
        let lines = wrap(&text.into(), area.width.into());
        let top = usize::from(area.height).saturating_sub(lines.len()) / 2;
        lines.into_iter().enumerate().for_each(|(at, line)| _ = self.line_centred(area, top + at, line));
    }

    pub fn glyph(&mut self, at: Position, symbol: char, style: Style) {
        if let Some(cell) = self.buffer.cell_mut(at) {
            cell.reset();
            cell.set_char(symbol).set_style(style);
        }
    }

    /// Restyles one row of `area`, and makes it clickable.
    pub fn row(&mut self, area: Rect, row: usize, style: Option<Style>, action: Action) {
        if row < area.height.into() {
            let cells = Rect::new(area.x, area.y + row as u16, area.width, 1);
            style.into_iter().for_each(|style| self.buffer.set_style(cells, style));
            self.on_click(cells, action);
        }
    }

    pub fn on_click(&mut self, cells: Rect, action: Action) {
        self.targets.clicks.push((cells, action));
    }

    /// Draws a titled frame, and gives the padded area inside it.
    pub fn panel(&mut self, area: Rect, title: &str) -> Rect {
        self.framed(area, title, FAINT)
    }

    pub fn framed(&mut self, area: Rect, title: &str, border: Style) -> Rect {
        Block::bordered().border_type(BorderType::Rounded).border_style(border).render(area, &mut self.buffer);
        let title = clip(title, usize::from(area.width).saturating_sub(6));
        if !title.is_empty() {
            self.line(area.inner(Margin::new(2, 0)), 0, strong(format!(" {title} ")));
        }
        area.inner(Margin::new(2, 1))
    }

    /// Writes on the border of the panel whose inside is `inner`, if there is room. Gives whether there was.
    pub fn caption<'a>(&mut self, inner: Rect, corner: Corner, line: impl Into<Line<'a>>) -> bool {
        self.placed_caption(inner, corner, line).is_some()
    }

    /// The same, and gives the cells of the text.
    pub fn placed_caption<'a>(&mut self, inner: Rect, corner: Corner, line: impl Into<Line<'a>>) -> Option<Rect> {
        let mut line = line.into();
        line.spans.insert(0, plain(" "));
        line.push_span(plain(" "));
        let slack = usize::from(inner.width).checked_sub(line.width())?;
        let y = if corner == Corner::TopRight { inner.y.saturating_sub(1) } else { inner.bottom() };
        let place =
            Rect::new(inner.x + if corner == Corner::BottomLeft { 0 } else { slack as u16 }, y, line.width() as u16, 1);
        let free = place.positions().all(|at| self.buffer.cell(at).is_some_and(|cell| cell.symbol() == "─"));
        free.then(|| self.line(place, 0, line).inner(Margin::new(1, 0)))
    }

    /// Writes `lead` on one row, and after it as many of the `buttons` as fit.
    pub fn buttons(&mut self, area: Rect, row: usize, lead: Vec<Span<'static>>, buttons: &[Button]) {
        let mut used = usize::from(self.line(area, row, lead).width);
        for (name, words, action) in buttons {
            let (rest, line) = (indented(area, used + if used > 0 { 2 } else { 0 }), button(name, words));
            if line.width() <= rest.width.into() {
                let cells = self.line(rest, row, line);
                used = usize::from(cells.right().saturating_sub(area.x));
                self.on_click(cells, *action);
            }
        }
    }

    /// Puts `buttons` on a panel's border, if there is room for them all. Gives whether there was.
    pub fn caption_buttons(&mut self, inner: Rect, corner: Corner, buttons: &[Button]) -> bool {
        let width: usize = buttons.iter().map(|(name, words, _)| button(name, words).width() + 2).sum();
        let place = self.placed_caption(inner, corner, plain(" ".repeat(width.saturating_sub(2))));
        place.inspect(|&place| self.buttons(place, 0, Vec::new(), buttons)).is_some()
    }

    pub fn clear(&mut self, area: Rect) {
        let area = area.intersection(self.buffer.area);
        Clear.render(area, &mut self.buffer);
        // A wide character just outside would spill over the edge.
        for y in area.top()..area.bottom() {
            let outside = area.x.checked_sub(1).and_then(|x| self.buffer.cell_mut((x, y)));
            outside.filter(|cell| text_width(cell.symbol()) > 1).into_iter().for_each(|cell| cell.reset());
        }
    }
}

/// `area` without its first `by` columns.
fn indented(area: Rect, by: usize) -> Rect {
    let by = by.min(area.width.into()) as u16;
    Rect { x: area.x + by, width: area.width - by, ..area }
}
