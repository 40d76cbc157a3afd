//! A table built from records that each name their own columns, as GeoJSON properties and OpenStreetMap tags do.

use rustc_hash::FxHashMap;

use super::{Cells, Layout, Table};
use crate::error::Result;
use crate::input::limits;
use crate::input::source::Source;

#[derive(Default)]
pub struct Records {
    cells: Cells,
    names: Vec<String>,
    columns: FxHashMap<String, usize>,
}

impl Records {
    /// The column called `name`, which is added if it is new.
    pub fn declare(&mut self, name: &str) -> usize {
        self.columns.get(name).copied().unwrap_or_else(|| {
            self.columns.insert(name.to_owned(), self.names.len());
            self.names.push(name.to_owned());
            self.names.len() - 1
        })
    }

    /// Where to push the current record's value for `name`: exactly one.
    pub fn field(&mut self, name: &str) -> &mut Cells {
        let column = self.declare(name);
        self.cells.key(column);
        &mut self.cells
    }

    pub fn end_record(&mut self) -> Result<()> {
        limits::columns(self.names.len())?;
        self.cells.end_row(self.cells.len() + 1)
    }

    pub fn into_table(self, source: &Source) -> Table {
        Table::new(source.label, source.options, Layout::Features, self.names, self.cells)
    }
}
