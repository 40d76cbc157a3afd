//! Columns as numbers. The decimal mark is settled by the column, else by the rest of the file, else by the user.

use super::notation::{self, Reading};
use super::{Layout, Table, excerpt};
use crate::error::{Error, Result};
use crate::input::{Decimal, limits};
use crate::parallel;

/// Cells that one thread parses at a time.
const CHUNK: usize = 1 << 15;

/// What some cells show about how their numbers are written.
#[derive(Clone, Copy, Debug, Default)]
pub struct Marks {
    point: bool,
    comma: bool,
    whole: bool,
    unsure: bool,
    bad: bool,
}

impl Marks {
    #[inline]
    pub fn see(&mut self, reading: Reading) {
        match reading {
            Reading::Empty => {}
            Reading::Plain(_) => self.whole = true,
            Reading::Only(Decimal::Point, _) => self.point = true,
            Reading::Only(Decimal::Comma, _) => self.comma = true,
            Reading::Either { .. } => self.unsure = true,
            Reading::Bad => self.bad = true,
        }
    }

    fn join(self, other: Self) -> Self {
        Self {
            point: self.point | other.point,
            comma: self.comma | other.comma,
            whole: self.whole | other.whole,
            unsure: self.unsure | other.unsure,
            bad: self.bad | other.bad,
        }
    }

    fn decimal(self) -> Option<Decimal> {
        (self.point != self.comma).then_some(if self.point { Decimal::Point } else { Decimal::Comma })
    }
}

impl Table {
    /// A finite number for every row.
    pub fn numbers(&self, column: usize) -> Result<Vec<f64>> {
        let values = self.number_block(&[column])?;
        let Some(row) = values.iter().position(|value| value.is_nan()) else { return Ok(values) };
        let message = match self.text(row, column) {
            "" => "the cell is empty, where a number is needed".to_owned(),
            text => format!("{} is not a number", excerpt(text)),
        };
        Err(self.error(row, Some(column), message).fix(self.fix_for_gap(row, column)))
    }

    /// What to do about a cell that holds no number, where a row without one can be left out.
    pub fn fix_for_gap(&self, row: usize, column: usize) -> String {
        match (&self.missing, self.text(row, column)) {
            (None, _) => "write a number there, or remove the row".to_owned(),
            (Some(_), text) => format!("to leave out such rows, set missing = [{}]", excerpt(text)),
        }
    }

    /// Whether `missing` lists the cell's value.
    pub fn is_missing(&self, row: usize, column: usize) -> bool {
        let (cell, decimal) = (self.cell(row, column), self.decimal.unwrap_or(Decimal::Point));
        let missing = self.missing.as_ref().filter(|missing| !missing.is_empty() && !self.is_unmatched(row));
        missing.is_some_and(|missing| missing.has_word(cell.0) || missing.has_number(reading(cell).under(decimal)))
    }

    /// The column's numbers as well as they can be made out, with NaN for anything else. Only for tallies and guesses.
    pub fn figures(&self, column: usize) -> Vec<f64> {
        self.number_block(&[column]).unwrap_or_else(|_| {
            let mut values = vec![0.0; self.len()];
            let marks = self.parse_into(&mut values, &[column], Decimal::Point);
            self.parse_into(&mut values, &[column], self.decimal.or(marks.decimal()).unwrap_or(Decimal::Point));
            values
        })
    }

    /// Whether the column has words, and no number.
    pub fn holds_words(&self, column: usize) -> bool {
        self.number_block(&[column]).is_err() && self.figures(column).into_iter().all(f64::is_nan)
    }

    /// As [`Self::numbers`], with `None` for an empty cell or one that says `NA` or `NULL`.
    pub fn optional_numbers(&self, column: usize) -> Result<Vec<Option<f64>>> {
        let values = self.number_block(&[column])?;
        Ok(values.into_iter().map(|value| Some(value).filter(|value| !value.is_nan())).collect())
    }

    /// Several columns at once, row after row, with NaN for an empty cell: the body of a wide matrix.
    pub fn number_block(&self, columns: &[usize]) -> Result<Vec<f64>> {
        limits::table(self.len().saturating_mul(columns.len()), 0).map_err(|error| error.in_file(&self.file))?;
        let mut values = vec![0.0; self.len() * columns.len()];
        let first_try = self.decimal.unwrap_or(Decimal::Point);
        let marks = self.parse_into(&mut values, columns, first_try);
        let decimal = self.decimal_for(columns, marks)?;
        if marks.unsure && decimal != first_try {
            self.parse_into(&mut values, columns, decimal);
        }
        Ok(values)
    }

    /// The decimal mark of columns that show `marks`, or why they are not numbers.
    pub(super) fn decimal_for(&self, columns: &[usize], marks: Marks) -> Result<Decimal> {
        let decimal = self.decimal.or(marks.decimal());
        let clash = if decimal == Some(Decimal::Comma) { marks.point } else { marks.comma };
        match decimal {
            _ if marks.bad || clash => Err(self.first_fault(columns)),
            None if marks.unsure => self.settle(columns, marks),
            _ => Ok(decimal.unwrap_or(Decimal::Point)),
        }
    }

    /// Whether the source holds the column as numbers. In a text file, codes such as `007` are not.
    pub fn is_numeric(&self, column: usize) -> bool {
        let is_text_file = matches!(self.layout, Layout::Delimited(_));
        let mut filled = (0..self.len()).map(|row| self.cell(row, column)).filter(|(text, _)| !text.is_empty());
        filled.clone().next().is_some()
            && filled.all(|(text, typed)| typed || (is_text_file && !notation::is_code(text)))
            && self.number_block(&[column]).is_ok_and(|values| values.iter().any(|value| !value.is_nan()))
    }

    fn parse_into(&self, values: &mut [f64], columns: &[usize], decimal: Decimal) -> Marks {
        let width = columns.len().max(1);
        let rows_a_chunk = CHUNK.div_ceil(width);
        let parse = |(values, chunk): (&mut [f64], usize)| {
            let mut marks = Marks::default();
            for (row, values) in (chunk * rows_a_chunk..).zip(values.chunks_mut(width)) {
                for (&column, value) in columns.iter().zip(values) {
                    let reading = self.reading_at(row, column);
                    marks.see(reading);
                    *value = reading.under(decimal);
                    if self.missing.as_ref().is_some_and(|missing| missing.has_number(*value)) {
                        *value = f64::NAN;
                    }
                }
            }
            marks
        };
        let chunks = values.chunks_mut(rows_a_chunk * width).zip(0..).collect();
        parallel::map_owned(chunks, parse).into_iter().fold(Marks::default(), Marks::join)
    }

    /// The mark for columns whose only marks are like `1.234`.
    fn settle(&self, columns: &[usize], own: Marks) -> Result<Decimal> {
        let mut unsure = self.readings(columns).filter_map(|(row, column, reading)| match reading {
            Reading::Either { point, comma } => Some((row, column, point, comma)),
            _ => None,
        });
        let file = *self.marks_seen.get_or_init(|| self.marks_in_file());
        if let Some(decimal) = file.decimal() {
            return Ok(decimal);
        }
        // Three decimals on every figure is a common format; whole numbers among them hint at thousands instead.
        let point_is_usual = |&(row, column, ..): &(usize, usize, f64, f64)| {
            let dotted = self.text(row, column).contains('.');
            match self.layout {
                _ if file.comma => false,
                Layout::Delimited(b',') => dotted || own.whole,
                Layout::Delimited(b';') => false,
                Layout::Features => dotted,
                _ => dotted && !own.whole,
            }
        };
        let Some((row, column, point, comma)) = unsure.find(|cell| !point_is_usual(cell)) else {
            return Ok(Decimal::Point);
        };
        let message = format!("{} could be {point} or {comma}", excerpt(self.text(row, column)));
        let fix = format!("set decimal = \".\" for {point}, or decimal = \",\" for {comma}");
        Err(self.error(row, Some(column), message).fix(fix))
    }

    /// The marks in every column that is all numbers, filtered rows included.
    fn marks_in_file(&self) -> Marks {
        let mut by_column = vec![Marks::default(); self.stored_width()];
        for (column, cell) in self.body.clone().flat_map(|row| self.cells.entries(row)) {
            if let Some(marks) = by_column.get_mut(column).filter(|marks| !marks.bad) {
                marks.see(reading(cell));
            }
        }
        by_column.into_iter().filter(|marks| !marks.bad).fold(Marks::default(), Marks::join)
    }

    fn first_fault(&self, columns: &[usize]) -> Error {
        let mut expected = self.decimal.map(|decimal| (decimal, "`decimal` says otherwise".to_owned()));
        for (row, column, reading) in self.readings(columns) {
            let text = || excerpt(self.text(row, column));
            match (reading, &expected) {
                (Reading::Bad, _) => {
                    let error = self.error(row, Some(column), format!("{} is not a number", text()));
                    let is_word = !self.text(row, column).starts_with(|first: char| first.is_ascii_digit());
                    return error.fix(match is_word && self.missing.is_some() {
                        true => format!("if it means \"none\", set missing = [{}]", text()),
                        false => "write a plain number such as 1250 or 3.5, without units".to_owned(),
                    });
                }
                (Reading::Only(mark, _), None) => {
                    expected = Some((mark, format!("{} has {}", self.place(row), text())));
                }
                (Reading::Only(mark, _), Some((other, reason))) if mark != *other => {
                    let mark = if mark == Decimal::Point { "point" } else { "comma" };
                    let message = format!("{} needs a decimal {mark}, but {reason}", text());
                    return self.error(row, Some(column), message).fix("write all the column's numbers the same way");
                }
                _ => {}
            }
        }
        Error::input("the numbers cannot be read").in_file(&self.file)
    }

    fn readings(&self, columns: &[usize]) -> impl Iterator<Item = (usize, usize, Reading)> {
        let in_row = move |row| columns.iter().map(move |&column| (row, column, self.reading_at(row, column)));
        (0..self.len()).flat_map(in_row)
    }

    #[inline]
    fn reading_at(&self, row: usize, column: usize) -> Reading {
        let cell = self.cell(row, column);
        match reading(cell) {
            Reading::Bad if self.missing.as_ref().is_some_and(|missing| missing.has_word(cell.0)) => Reading::Empty,
            reading => reading,
        }
    }
}

#[inline]
pub fn reading((text, typed): (&str, bool)) -> Reading {
    if typed { notation::finite(text).map_or(Reading::Bad, Reading::Plain) } else { notation::read(text) }
}
