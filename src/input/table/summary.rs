//! What each column holds, found in one pass.

use super::notation::{self, Reading};
use super::numbers::{Marks, reading};
use super::{Layout, Table};
use crate::error::Error;
use crate::input::Decimal;

const EXAMPLES: usize = 3;
/// A column with more words than this is text, and not numbers with slips.
const MOST_SLIPS: usize = 3;

/// One column at a glance.
#[derive(Clone, Debug, Default)]
pub struct Summary<'a> {
    /// How many cells are not empty.
    pub filled: usize,
    /// The first few different values.
    pub examples: Vec<&'a str>,
    /// The sum, least and greatest, if every filled cell is a number and none a code such as `007`.
    pub figures: Option<[f64; 3]>,
    /// Why cells that nearly all look like numbers cannot be read as such.
    pub ambiguity: Option<Error>,
}

/// A column's summary in the making.
#[derive(Clone, Default)]
struct Tally<'a> {
    summary: Summary<'a>,
    marks: Marks,
    numbers: usize,
    words: usize,
    has_codes: bool,
    /// The figures under a decimal point, and under a decimal comma.
    by_mark: [Option<[f64; 3]>; 2],
}

impl<'a> Tally<'a> {
    fn add(&mut self, cell @ (text, typed): (&'a str, bool)) {
        self.summary.filled += 1;
        if self.summary.examples.len() < EXAMPLES && !self.summary.examples.contains(&text) {
            self.summary.examples.push(text);
        }
        self.has_codes |= !typed && notation::is_code(text);
        if self.has_codes || self.words > MOST_SLIPS {
            return;
        }
        let reading = reading(cell);
        self.marks.see(reading);
        match reading {
            Reading::Empty => return,
            Reading::Bad => return self.words += 1,
            _ => self.numbers += 1,
        }
        for (figures, decimal) in self.by_mark.iter_mut().zip([Decimal::Point, Decimal::Comma]) {
            let value = reading.under(decimal);
            let [sum, least, most] = figures.unwrap_or([0.0, value, value]);
            *figures = Some([sum + value, least.min(value), most.max(value)]);
        }
    }
}

impl Table {
    pub fn summaries(&self) -> Vec<Summary<'_>> {
        let mut tallies = vec![Tally::default(); self.stored_width()];
        for (column, cell) in self.rows.iter().flat_map(|&row| self.cells.entries(row as usize)) {
            if let Some(tally) = tallies.get_mut(column).filter(|_| !cell.0.is_empty()) {
                tally.add(cell);
            }
        }
        let summary = |(column, &stored): (usize, &u32)| {
            let Tally { mut summary, marks, numbers, words, has_codes, by_mark } =
                std::mem::take(&mut tallies[stored as usize]);
            // Only typed-in tables have slips; a map's free-form tags are text by nature.
            let slips = if self.layout == Layout::Features { 0 } else { MOST_SLIPS };
            if !has_codes && words <= slips && numbers > words * 5 {
                match self.decimal_for(&[column], marks) {
                    Ok(decimal) => summary.figures = by_mark[usize::from(decimal == Decimal::Comma)],
                    Err(ambiguity) => summary.ambiguity = Some(ambiguity),
                }
            }
            summary
        };
        self.columns.iter().enumerate().map(summary).collect()
    }
}
