//! Rows and named columns of text, the same from every format.

mod cells;
mod columns;
mod filter;
mod header;
mod join;
mod notation;
mod numbers;
mod records;
mod summary;

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

pub(super) use cells::Cells;
pub use columns::{Axes, Role, words};
pub(super) use notation::is_number;
pub(super) use records::Records;

use super::{Decimal, Missing, Options};
use crate::error::{Error, Result};

/// Rows and columns count from 0. Cells are text without surrounding spaces; a missing one is empty.
#[derive(Debug)]
pub struct Table {
    file: String,
    layout: Layout,
    names: Vec<String>,
    cells: Cells,
    /// The stored column behind each named one.
    columns: Vec<u32>,
    /// The stored row behind each one that the filter kept.
    rows: Vec<u32>,
    /// The stored rows that are data, not titles or footnotes.
    body: std::ops::Range<usize>,
    decimal: Option<Decimal>,
    marks_seen: OnceLock<numbers::Marks>,
    missing: Option<Missing>,
    /// Other tables, each with a row for every one of ours, and our column of the ids that they were joined by.
    joined: Vec<Table>,
    joined_by: Option<usize>,
}

/// What sort of file a table is from.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Layout {
    Delimited(u8),
    Sheet(String),
    Features,
    /// The ids along one side of a matrix.
    Ids,
}

impl Table {
    pub(super) fn new(file: &str, options: &Options, layout: Layout, names: Vec<String>, cells: Cells) -> Self {
        Self {
            file: file.to_owned(),
            layout,
            columns: (0..names.len() as u32).collect(),
            rows: (0..cells.len() as u32).collect(),
            body: 0..cells.len(),
            names,
            cells,
            decimal: options.decimal,
            marks_seen: OnceLock::new(),
            missing: options.missing.clone(),
            joined: Vec::new(),
            joined_by: None,
        }
    }

    /// The file, as messages name it.
    pub fn file(&self) -> &str {
        &self.file
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn rows_in_file(&self) -> usize {
        self.body.len()
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// The columns' names. Some may be empty or repeated.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    #[inline]
    pub fn text(&self, row: usize, column: usize) -> &str {
        self.cell(row, column).0
    }

    /// The cell's text, or nothing where `missing` lists it.
    pub fn value(&self, row: usize, column: usize) -> &str {
        if self.is_missing(row, column) { "" } else { self.text(row, column) }
    }

    pub fn texts(&self, column: usize) -> impl ExactSizeIterator<Item = &str> + Clone {
        (0..self.len()).map(move |row| self.text(row, column))
    }

    /// The column's texts in every row of the file, whether or not it was kept.
    pub fn texts_in_file(&self, column: usize) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.body.clone().map(move |row| self.cells.get(row, self.columns[column] as usize).0)
    }

    /// The row's number from 1 among all the file's rows, so that a filter does not change it.
    pub fn ordinal(&self, row: usize) -> usize {
        self.rows[row] as usize - self.body.start + 1
    }

    /// The column's texts, none empty or repeated; or, without a column, the rows' numbers.
    pub fn ids(&self, column: Option<usize>) -> Result<Vec<String>> {
        let Some(column) = column else {
            return Ok((0..self.len()).map(|row| self.ordinal(row).to_string()).collect());
        };
        let fix = "choose another column with `id`, or number the rows with id = false";
        let mut seen = FxHashMap::with_capacity_and_hasher(self.len(), Default::default());
        for (row, id) in self.texts(column).enumerate() {
            if id.is_empty() {
                return Err(self.error(row, Some(column), "the id is empty").fix(fix));
            }
            if let Some(first) = seen.insert(id, row as u32) {
                let message = format!("the id \"{id}\" is repeated: {} has it too", self.place(first as usize));
                return Err(self.error(row, Some(column), message).fix(fix));
            }
        }
        Ok(self.texts(column).map(str::to_owned).collect())
    }

    /// Where a person finds the row: `line 7`, `sheet "Homes", row 7` or `feature 7`.
    pub fn place(&self, row: usize) -> String {
        self.layout.place(self.cells.origin(self.rows[row] as usize))
    }

    /// An error that names the file, the row and the column.
    pub fn error(&self, row: usize, column: Option<usize>, message: impl Into<String>) -> Error {
        let column = column.map_or(String::new(), |column| match self.names[column].as_str() {
            "" => format!(", column {}", self.columns[column] + 1),
            name => format!(", column \"{name}\""),
        });
        Error::input(message).in_file(&self.file).at(self.place(row) + &column)
    }

    /// The position after the last stored column that is in use.
    fn stored_width(&self) -> usize {
        self.columns.last().map_or(0, |&last| last as usize + 1)
    }

    #[inline]
    fn cell(&self, row: usize, column: usize) -> (&str, bool) {
        self.cells.get(self.rows[row] as usize, self.columns[column] as usize)
    }
}

impl Layout {
    fn place(&self, origin: usize) -> String {
        match self {
            Self::Delimited(_) => format!("line {origin}"),
            Self::Sheet(name) => format!("sheet \"{name}\", row {origin}"),
            Self::Features => format!("feature {origin}"),
            Self::Ids => format!("id number {origin}"),
        }
    }
}

/// A cell's text cut to a length that suits a message.
fn excerpt(text: &str) -> String {
    let end = text.floor_char_boundary(60);
    format!("\"{}{}\"", &text[..end], if end < text.len() { "…" } else { "" })
}
