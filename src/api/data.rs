//! A study's data from memory. Tables are handed to the readers as CSV, so that they get every check that a file does.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use crate::error::{Error, Result};
use crate::scenario::{InMemory, Origin, Source};
use crate::text::plural;

/// Rows with ids, and columns that a scenario may name.
#[derive(Clone, Debug)]
pub struct Table {
    ids: Vec<String>,
    columns: Vec<(String, Vec<String>)>,
}

/// What [`Scenario::from_memory`](crate::Scenario::from_memory) reads in place of files.
///
/// The demand, the sites and the matrix need no `file` in the scenario. Errors call them `demand.csv`, `sites.csv` and
/// `matrix.csv`, in which the first row is line 2.
#[derive(Clone, Debug, Default)]
pub struct Data {
    demand: Option<Table>,
    sites: Option<Table>,
    matrix: Option<Vec<f64>>,
    files: BTreeMap<String, Vec<u8>>,
}

/// All its digits, or an empty cell for no number.
fn cell(number: f64) -> String {
    if number.is_finite() { format!("{number:?}") } else { String::new() }
}

impl Table {
    /// A row for each id.
    pub fn new(ids: impl IntoIterator<Item = impl ToString>) -> Self {
        Self { ids: ids.into_iter().map(|id| id.to_string()).collect(), columns: Vec::new() }
    }

    /// Adds a column. Coordinates are called `x` and `y`, or `lon` and `lat`. NaN and infinity are empty cells.
    pub fn numbers(self, name: &str, values: impl IntoIterator<Item = f64>) -> Self {
        self.texts(name, values.into_iter().map(cell))
    }

    /// Adds a column of words, such as statuses or groups.
    pub fn texts(mut self, name: &str, values: impl IntoIterator<Item = impl ToString>) -> Self {
        self.columns.push((name.to_owned(), values.into_iter().map(|value| value.to_string()).collect()));
        self
    }

    fn csv(&self, what: &str) -> Result<Vec<u8>> {
        if let Some((name, cells)) = self.columns.iter().find(|(_, cells)| cells.len() != self.ids.len()) {
            let (cells, ids) = (plural(cells.len(), "value"), plural(self.ids.len(), "id"));
            return Err(Error::input(format!("the column \"{name}\" of the {what} has {cells} for {ids}"))
                .fix("give one for each id"));
        }
        let row = |row: usize| (&self.ids[row], self.columns.iter().map(move |(_, cells)| &cells[row]));
        Ok(csv(self.columns.iter().map(|(name, _)| name), (0..self.ids.len()).map(row)))
    }
}

/// With the ids in a first column, called `id`.
fn csv<'a>(
    names: impl Iterator<Item = &'a String>,
    rows: impl Iterator<Item = (&'a String, impl Iterator<Item = impl AsRef<[u8]>>)>,
) -> Vec<u8> {
    // The mark says that it is UTF-8, and quoted words leave no doubt about the delimiter.
    let mut writer =
        csv::WriterBuilder::new().quote_style(csv::QuoteStyle::NonNumeric).from_writer("\u{feff}".as_bytes().to_vec());
    let mut written = writer.write_record(["id"].into_iter().chain(names.map(String::as_str)));
    for (id, cells) in rows {
        written = written.and_then(|()| writer.write_field(id)).and_then(|()| writer.write_record(cells));
    }
    written.ok().and_then(|()| writer.into_inner().ok()).expect("rows of one length can be written to memory")
}

impl Data {
    /// No data yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the demand points.
    pub fn demand(self, table: Table) -> Self {
        Self { demand: Some(table), ..self }
    }

    /// Sets the sites.
    pub fn sites(self, table: Table) -> Self {
        Self { sites: Some(table), ..self }
    }

    /// Makes travel a matrix: the first point's trip to each site in turn, then the second's, and so on. NaN or infinity
    /// means that there is no route.
    pub fn matrix(self, trips: impl IntoIterator<Item = f64>) -> Self {
        Self { matrix: Some(trips.into_iter().collect()), ..self }
    }

    /// Adds a file in any format that sitefront reads, for the scenario to name as `name`.
    pub fn file(mut self, name: &str, bytes: impl Into<Vec<u8>>) -> Self {
        self.files.insert(name.to_owned(), bytes.into());
        self
    }

    fn matrix_csv(&self, trips: &[f64]) -> Result<Vec<u8>> {
        let Some((demand, sites)) = self.demand.as_ref().zip(self.sites.as_ref()) else {
            return Err(
                Error::input("a matrix needs the ids of its rows and columns").fix("give the demand and the sites too")
            );
        };
        if trips.len() != demand.ids.len() * sites.ids.len() || trips.is_empty() {
            let (points, sites) = (plural(demand.ids.len(), "point"), plural(sites.ids.len(), "site"));
            return Err(Error::input(format!(
                "the matrix has {} for {points} and {sites}",
                plural(trips.len(), "trip")
            ))
            .fix("give one for each pair, with NaN where there is no route"));
        }
        let rows = trips.chunks(sites.ids.len()).map(|row| row.iter().copied().map(cell));
        Ok(csv(sites.ids.iter(), demand.ids.iter().zip(rows)))
    }

    pub(super) fn into_source(mut self, toml: &str) -> Result<Source> {
        let mut overrides = Vec::new();
        if let Some(trips) = self.matrix.take() {
            self.files.insert("matrix.csv".to_owned(), self.matrix_csv(&trips)?);
            let settings = ["metric=\"matrix\"", "file=\"matrix.csv\"", "rows=\"demand\""];
            overrides.extend(settings.map(|setting| format!("travel.{setting}")));
        }
        for (name, table) in [("demand", &self.demand), ("sites", &self.sites)] {
            let Some(table) = table else { continue };
            self.files.insert(format!("{name}.csv"), table.csv(name)?);
            overrides.push(format!("{name}.file=\"{name}.csv\""));
        }
        let files = self.files.into_iter().map(|(name, bytes)| (name, Arc::new(Cow::Owned(bytes)))).collect();
        let origin = Origin::Memory(InMemory { files: Some(Arc::new(files)) });
        Ok(Source { origin, text: toml.replace("\r\n", "\n"), overrides, inputs: Vec::new() })
    }
}
