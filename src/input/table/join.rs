//! Other tables' columns, added to a table by id. Each keeps its own file, lines and decimal mark.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::{Cells, Layout, Table};
use crate::error::{Error, Result};
use crate::input::Options;
use crate::text::{plural, suggestion};

impl Table {
    /// A table with one column, `id`, for places that only a matrix lists.
    pub fn of_ids(file: &str, options: &Options, ids: &[&str]) -> Result<Self> {
        let mut cells = Cells::default();
        for (id, number) in ids.iter().zip(1..) {
            cells.push(id);
            cells.end_row(number)?;
        }
        Ok(Self::new(file, options, Layout::Ids, vec!["id".to_owned()], cells))
    }

    /// Adds the columns of `other`, whose `column` holds the ids in our column `by`, or else our rows' numbers.
    pub fn join(&mut self, by: Option<usize>, mut other: Self, column: usize) -> Result<()> {
        self.joined_by = by;
        let mut stored = FxHashMap::with_capacity_and_hasher(other.len(), Default::default());
        for (row, id) in other.texts(column).enumerate().filter(|(_, id)| !id.is_empty()) {
            if let Some(first) = stored.insert(id, row) {
                let message = format!("the id \"{id}\" is repeated: {} has it too", other.place(first));
                return Err(other
                    .error(row, Some(column), message)
                    .fix("choose one row for each id with `where` in `join`"));
            }
        }
        let blank = other.cells.len() as u32;
        let matching = |row: usize| stored.get(&*self.id(row)).map_or(blank, |&row| other.rows[row]);
        let rows = (0..self.len()).map(matching).collect();
        other.cells.end_row(0)?;
        other.rows = rows;
        other.names.remove(column);
        other.columns.remove(column);
        self.joined.push(other);
        Ok(())
    }

    fn id(&self, row: usize) -> Cow<'_, str> {
        self.joined_by.map_or_else(|| self.ordinal(row).to_string().into(), |column| self.text(row, column).into())
    }

    /// This table and each that is joined to it. They have the same rows.
    pub fn parts(&self) -> impl Iterator<Item = &Self> + Clone {
        [self].into_iter().chain(&self.joined)
    }

    /// The first part that has a column called `name`, and the column.
    pub fn find_column(&self, name: &str) -> Result<(&Self, usize)> {
        match self.parts().find(|part| part.has_column(name)) {
            None if !self.joined.is_empty() => {
                let names = self.parts().flat_map(|part| &part.names).map(String::as_str).filter(|it| !it.is_empty());
                let message = format!("there is no column \"{name}\", here or in what is joined");
                Err(Error::input(message).in_file(&self.file).fix(suggestion(name, names)))
            }
            part => part.unwrap_or(self).column(name).map(|column| (part.unwrap_or(self), column)),
        }
    }

    /// Whether this table, joined to another, has nothing for that one's row.
    pub(super) fn is_unmatched(&self, row: usize) -> bool {
        self.rows[row] as usize >= self.body.end
    }

    /// Refuses to use a joined `part` for `rows` of which it lacks some.
    pub fn require_matches(&self, part: &Self, rows: impl Iterator<Item = usize>) -> Result<()> {
        let mut unmatched = rows.filter(|&row| part.is_unmatched(row));
        let Some(first) = unmatched.next() else { return Ok(()) };
        let others = match unmatched.count() {
            0 => String::new(),
            more => format!(", nor for {}", plural(more, "more row")),
        };
        let id = self.id(first);
        Err(self
            .error(first, None, format!("{} has no row for the id \"{id}\"{others}", part.file))
            .fix("check that `id` and the `id` in `join` name matching columns, or leave these rows out with `where`"))
    }
}
