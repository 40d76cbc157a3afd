//! Tables, set row by row so that they can run over a page.

use super::palette::{GRID, MUTED, NAVY, PICK, SKY};
use super::{Anchor, Drawing, Rect, Style, xy};
use crate::sort::Sort;

const PAD: f64 = 4.0;
/// A column of words is squeezed to this before the type is made smaller.
const NARROWEST: f64 = 64.0;

#[derive(Clone, Debug, Default)]
pub struct Cell {
    pub text: String,
    /// A line in smaller type below the text.
    pub aside: String,
    pub is_figure: bool,
    pub bar: Option<f64>,
}

impl Cell {
    pub fn words(text: impl Into<String>) -> Self {
        Self { text: text.into(), ..Self::default() }
    }

    /// Set to the right, and never broken.
    pub fn figure(text: impl Into<String>) -> Self {
        Self { is_figure: true, ..Self::words(text) }
    }

    pub fn with_aside(self, aside: impl Into<String>) -> Self {
        Self { aside: aside.into(), ..self }
    }

    /// With a bar behind it, from 0 to 1 of the column.
    pub fn with_bar(self, share: f64) -> Self {
        Self { bar: Some(share.clamp(0.0, 1.0)), ..self }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Table {
    pub head: Vec<String>,
    /// Each with whether it stands out.
    pub rows: Vec<(Vec<Cell>, bool)>,
}

impl Table {
    /// With no `head`, the table has no header row.
    pub fn new(head: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { head: head.into_iter().map(Into::into).collect(), rows: Vec::new() }
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = Cell>) {
        self.marked_row(cells, false);
    }

    /// A row that stands out if `marked`.
    pub fn marked_row(&mut self, cells: impl IntoIterator<Item = Cell>, marked: bool) {
        self.rows.push((cells.into_iter().collect(), marked));
    }

    /// Without the columns that are empty in every row.
    pub fn without_empty_columns(mut self) -> Self {
        for column in (0..self.head.len()).rev() {
            if self.column(column).all(|cell| cell.text.is_empty()) {
                self.head.remove(column);
                self.rows.iter_mut().for_each(|(cells, _)| drop(cells.remove(column)));
            }
        }
        self
    }

    fn column(&self, column: usize) -> impl Iterator<Item = &Cell> {
        self.rows.iter().filter_map(move |(cells, _)| cells.get(column))
    }

    pub fn holds_figures(&self, column: usize) -> bool {
        self.column(column).any(|cell| cell.is_figure)
    }

    /// Words stand off from figures on their left, which end close by.
    fn indent(&self, column: usize) -> f64 {
        if column > 0 && self.holds_figures(column - 1) && !self.holds_figures(column) { 2.0 * PAD } else { 0.0 }
    }

    /// The least and the natural width of each column.
    fn needs(&self, style: Style) -> Vec<(f64, f64)> {
        let need = |column: usize| {
            let head = self.head.get(column).map_or("", String::as_str);
            let body = style.widest(self.column(column).flat_map(|cell| [&cell.text, &cell.aside]));
            let is_rigid = self.holds_figures(column);
            let word = style.bold().widest(head.split(' ')).min(NARROWEST * style.size / 8.0);
            let least = word.max(if is_rigid { body } else { body.min(NARROWEST) });
            let pads = 2.0 * PAD + self.indent(column);
            (least + pads, least.max(body).max(style.bold().width(head).min(80.0)) + pads)
        };
        (0..self.rows.iter().map(|(cells, _)| cells.len()).max().unwrap_or(0)).map(need).collect()
    }

    /// The largest type that fits, and the columns' widths.
    fn layout(&self, width: f64) -> (Style, Vec<f64>) {
        let least = |needs: &[(f64, f64)]| needs.iter().map(|need| need.0).sum::<f64>();
        let styles = [8.0, 7.5, 7.0, 6.5, 6.0, 5.5, 5.0].map(|size| Style::SMALL.sized(size));
        let style = styles.into_iter().find(|&style| least(&self.needs(style)) <= width).unwrap_or(styles[6]);
        let needs = self.needs(style);
        let mut widths: Vec<f64> = needs.iter().map(|need| need.0 * (width / least(&needs)).min(1.0)).collect();
        // The columns that want least are satisfied first, and what is left then is shared evenly.
        let mut order: Vec<usize> = (0..needs.len()).collect();
        order.sort_rising(|&it| needs[it].1 - needs[it].0);
        let mut spare = (width - least(&needs)).max(0.0);
        for (done, &column) in order.iter().enumerate() {
            let given = (needs[column].1 - needs[column].0).min(spare / (order.len() - done) as f64);
            widths[column] += given;
            spare -= given;
        }
        let growing = if self.head.is_empty() { widths.len().saturating_sub(1) } else { 0 };
        widths[growing..].iter_mut().for_each(|width| *width += spare / (needs.len() - growing) as f64);
        (style, widths)
    }

    /// The header and each row.
    pub fn set(&self, width: f64) -> (Drawing, Vec<Drawing>) {
        let (style, widths) = self.layout(width);
        let widths: Vec<(f64, f64)> =
            widths.iter().enumerate().map(|(at, width)| (self.indent(at), width - self.indent(at))).collect();
        let titled =
            |(column, text): (usize, &String)| Cell { is_figure: self.holds_figures(column), ..Cell::words(text) };
        let titles: Vec<Cell> = self.head.iter().enumerate().map(titled).collect();
        let mut head = if titles.is_empty() {
            Drawing::new(width, 1.0)
        } else {
            set_row(&titles, &widths, style.bold().coloured(NAVY), true)
        };
        head.line([xy(0.0, head.size.height - 0.4), xy(width, head.size.height - 0.4)], NAVY, 0.8);
        let rows = self.rows.iter().map(|(cells, marked)| {
            let text = set_row(cells, &widths, style, false);
            let (mut row, height) = (Drawing::new(width, text.size.height), text.size.height);
            if *marked {
                row.fill(row.frame(), PICK.tint(0.12));
                row.fill(Rect::new(0.0, 0.0, 1.5, height), PICK);
            }
            row.line([xy(0.0, height - 0.25), xy(width, height - 0.25)], GRID, 0.5);
            row.place(text, xy(0.0, 0.0));
            row
        });
        (head, rows.collect())
    }

    pub fn whole(&self, width: f64) -> Drawing {
        let (mut whole, rows) = self.set(width);
        rows.into_iter().for_each(|row| whole.append(0.0, row));
        whole
    }
}

/// `widths` has the gap before each column, and its width.
fn set_row(cells: &[Cell], widths: &[(f64, f64)], style: Style, is_head: bool) -> Drawing {
    let wrapped =
        cells.iter().zip(widths).map(|(cell, (_, width))| style.wrap(&cell.text, width - 2.0 * PAD + 0.01, 8));
    let wrapped: Vec<Vec<String>> = wrapped.collect();
    let lines = cells.iter().zip(&wrapped).map(|(cell, text)| text.len() + usize::from(!cell.aside.is_empty()));
    let lines = lines.fold(1, usize::max);
    let mut row =
        Drawing::new(widths.iter().map(|(gap, width)| gap + width).sum(), lines as f64 * style.leading() + 4.0);
    let mut left = 0.0;
    for ((cell, text), &(gap, width)) in cells.iter().zip(&wrapped).zip(widths) {
        left += gap;
        if let Some(share) = cell.bar {
            let length = (width - PAD) * share;
            row.fill(Rect::new(left + width - 1.0 - length, 2.5, length, style.leading() - 1.0), SKY.tint(0.28));
        }
        let top = 2.0 + if is_head { (lines - text.len()) as f64 * style.leading() } else { 0.0 };
        let (x, anchor) = if cell.is_figure { (left + width - PAD, Anchor::End) } else { (left + PAD, Anchor::Start) };
        row.text_lines(xy(x, top), text, style.anchored(anchor));
        let small = style.sized(style.size - 1.0).coloured(MUTED).anchored(anchor);
        let below = top + (text.len() as f64 + 0.4) * style.leading();
        row.text(xy(x, below), &small.cut(&cell.aside, width - 2.0 * PAD), small);
        left += width;
    }
    row
}
