//! The data files that a scenario's tables name.

mod columns;
mod frame;
mod join;
mod left_out;
mod options;
mod places;
mod sanity;

use std::sync::Arc;

use rustc_hash::FxHashSet;

pub use columns::Columns;
pub use frame::Frame;
pub use left_out::LeftOut;
pub use options::conditions;
pub use places::{Claim, Placed, Places};

use super::document::Setting;
use crate::error::Result;
use crate::input::{self, Content, Dataset, Features, Files, Options, Role, Table};
use crate::text::{count, plural};
use options::options;

/// What routers and GIS programs write in a matrix for no route.
pub const NO_ROUTE: [&str; 5] = ["NaN", "Inf", "+Inf", "Infinity", "<Null>"];

/// What was read for one table of the scenario.
pub struct Data<'a> {
    pub setting: Setting<'a>,
    pub file: &'a str,
    /// `None` for a raster.
    pub table: Option<Arc<Table>>,
    /// An error where the file has no usable coordinates, which matters only if they are needed.
    pub placed: Result<Placed>,
    /// Whether the file has, or the scenario names, anything that is meant as coordinates.
    pub has_coordinates: bool,
    /// It is from an OpenStreetMap extract.
    pub is_osm: bool,
    /// Its rows are the ids along one side of a matrix.
    is_from_matrix: bool,
    pub left_out: Vec<LeftOut>,
    notes: Vec<String>,
}

/// One file that a table of the scenario names.
#[derive(serde::Serialize)]
pub struct Input {
    /// Such as `demand` or `layers.streets`.
    pub table: String,
    pub file: String,
    /// Its size, its coordinate system, and whatever was detected in reading it.
    pub details: Vec<String>,
}

impl<'a> Data<'a> {
    /// Reads the `file` of `setting`, if it has one. `default_crs` is the top-level key.
    pub fn read(files: &Files, setting: &Setting<'a>, is_matrix: bool, default_crs: &Setting) -> Result<Option<Self>> {
        let Some(file) = setting.at("file").path()? else { return Ok(None) };
        let mut options = options(setting)?;
        // A `where` with no `mode` may choose lines that are not roads, such as railways.
        options.only_roads =
            setting.name().starts_with("travel") && (options.filter.is_empty() || setting.at("mode").is_set());
        if let Some(missing) = options.missing.as_mut().filter(|_| is_matrix) {
            NO_ROUTE.iter().for_each(|word| missing.add(word));
        }
        Self::new(files, setting, file, read(files, setting, file, &options)?, &options, default_crs).map(Some)
    }

    /// Reads the file that `key` itself names, as it is.
    pub fn named_by(files: &Files, key: &Setting<'a>, default_crs: &Setting) -> Result<Option<Self>> {
        let options = Options::default();
        key.path()?
            .map(|file| Self::new(files, key, file, read(files, key, file, &options)?, &options, default_crs))
            .transpose()
    }

    /// For a table with no `file`: the `ids` along one side of the matrix in `file`.
    pub fn of_ids(
        files: &Files,
        setting: &Setting<'a>,
        (file, ids): (&'a str, Vec<&str>),
        default_crs: &Setting,
    ) -> Result<Self> {
        let why = format!("describes a file, and [{}] takes its ids from the matrix", setting.name());
        setting.refuse(&["id", "layer", "encoding", "delimiter", "decimal"], &why, "add `file`, or remove it")?;
        let options = options(setting)?;
        let dataset = Dataset::of_features(file, Table::of_ids(file, &options, &ids)?, None);
        Ok(Self { is_from_matrix: true, ..Self::new(files, setting, file, dataset, &options, default_crs)? })
    }

    fn new(
        files: &Files,
        setting: &Setting<'a>,
        file: &'a str,
        mut dataset: Dataset,
        options: &Options,
        default_crs: &Setting,
    ) -> Result<Self> {
        match &mut dataset.content {
            Content::Features(Features { table, .. }) if setting.at("join").is_set() => {
                let joined = join::join(files, setting, table, id_column(setting, table)?)?;
                dataset.notes.extend(joined.iter().map(|file| format!("joined to {file}")));
            }
            _ => setting.refuse(&["join"], "adds columns to rows, and a raster has none", "remove it")?,
        }
        let left_out = left_out::narrow(setting, &mut dataset, options)?;
        let stated = places::stated(setting, default_crs)?;
        dataset.warnings.drain(..).for_each(|warning| setting.pass_on(warning));
        let Dataset { crs, crs_assumed, is_osm, content, notes, .. } = dataset;
        let own = crs.map_or(Claim::None, |crs| if crs_assumed { Claim::Assumed } else { Claim::Stated(crs) });
        let (table, found) = match content {
            Content::Raster(raster) => {
                setting.refuse(&["x", "y"], "names a column, and a raster has none", "remove it")?;
                (None, Some(Ok(Placed { places: Places::Raster(raster), claim: own })))
            }
            Content::Features(features) => {
                let found = places::find(setting, &features.table, features.geometries, own, &stated)?;
                (Some(Arc::new(features.table)), found)
            }
        };
        let has_coordinates = found.is_some();
        let placed = found.unwrap_or_else(|| Err(places::none_in(setting, file, table.as_deref())));
        let placed = placed.and_then(|placed| placed.settled(setting, file, table.as_deref(), stated));
        let setting = setting.clone();
        Ok(Self { setting, file, table, placed, has_coordinates, is_osm, is_from_matrix: false, left_out, notes })
    }

    /// The ids of its rows, kept or not; `None` for a raster.
    pub fn ids_in_file(&self) -> Result<Option<Vec<String>>> {
        self.table.as_deref().map(|table| ids_in_file(&self.setting, table)).transpose()
    }

    /// Each row's weight as well as it can be made out; `None` unless this is a table of demand.
    pub fn weights(&self) -> Option<Vec<f64>> {
        left_out::weights(&self.setting, self.table.as_deref()?)
    }

    /// What `check` says of it.
    pub fn summary(&self) -> Input {
        let placed = self.placed.as_ref().ok();
        let size = match (placed.map(|placed| &placed.places), self.table.as_ref().map_or(0, |table| table.len())) {
            (Some(Places::Raster(raster)), _) => {
                format!("{} × {} cells", count(raster.columns()), count(raster.rows()))
            }
            (Some(Places::Shapes(_)), rows) => plural(rows, "feature"),
            (_, ids) if self.is_from_matrix => format!("{} in the matrix", plural(ids, "id")),
            (_, rows) => plural(rows, "row"),
        };
        let system = placed.map(|placed| placed.claim.crs().map_or("plain x and y".into(), |crs| crs.label().into()));
        let details = [size].into_iter().chain(system).chain(self.notes.iter().cloned()).collect();
        Input { table: self.setting.name().to_owned(), file: self.file.to_owned(), details }
    }
}

/// The column of ids that `setting` names, or the usual one; none with `id = false`.
pub fn id_column(setting: &Setting, table: &Table) -> Result<Option<usize>> {
    id_column_or(setting, table, table.usual(Role::Id))
}

/// The same, with another `default`.
pub fn id_column_or(setting: &Setting, table: &Table, default: Option<usize>) -> Result<Option<usize>> {
    let key = setting.at("id");
    if matches!(key.flag(), Ok(Some(false))) {
        return Ok(None);
    }
    let named = key.text()?.map(|name| table.column(name).map_err(|error| key.locate(error))).transpose()?;
    Ok(named.or(default))
}

fn ids_in_file(setting: &Setting, table: &Table) -> Result<Vec<String>> {
    Ok(match id_column(setting, table)? {
        Some(column) => table.texts_in_file(column).map(str::to_owned).collect(),
        None => (1..=table.rows_in_file()).map(|number| number.to_string()).collect(),
    })
}

/// Every id that was read for `setting` into `table`, including those of rows that its filters leave out.
pub fn unfiltered_ids(files: &Files, setting: &Setting, table: Option<&Table>) -> Result<FxHashSet<String>> {
    let ids = match (setting.at("file").path()?, table) {
        // An extract is filtered as it is read.
        (Some(file), Some(_)) if setting.at("where").is_set() => {
            let options = Options { filter: Vec::new(), ..options(setting)? };
            ids_in_file(setting, &read(files, setting, file, &options)?.into_features()?.table)?
        }
        (_, Some(table)) => ids_in_file(setting, table)?,
        (_, None) => Vec::new(),
    };
    Ok(ids.into_iter().collect())
}

fn read(files: &Files, setting: &Setting, file: &str, options: &Options) -> Result<Dataset> {
    input::read(files, file, options).map_err(|error| setting.at("file").locate(error))
}
