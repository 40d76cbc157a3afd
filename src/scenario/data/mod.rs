//! The data files that a scenario's tables name.

mod columns;
mod frame;
mod places;
mod sanity;

use std::sync::Arc;

use rustc_hash::FxHashSet;

pub use columns::Columns;
pub use frame::Frame;
pub use places::{Claim, Placed, Places};

use super::document::Setting;
use crate::error::Result;
use crate::input::{self, Content, Dataset, Files, Options, Role, Table};
use crate::text::{count, plural};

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
    pub fn read(files: &Files, setting: &Setting<'a>, default_crs: &Setting) -> Result<Option<Self>> {
        let Some(file) = setting.at("file").path()? else { return Ok(None) };
        let mut options = options(setting)?;
        // A `where` with no `mode` may choose lines that are not roads, such as railways.
        options.only_roads = setting.name() == "travel" && (options.filter.is_empty() || setting.at("mode").is_set());
        let mut dataset = read(files, setting, file, &options)?;
        dataset.warnings.drain(..).for_each(|warning| setting.pass_on(warning));
        let Dataset { crs, crs_assumed, is_osm, content, notes, .. } = dataset;
        let own = crs.map_or(Claim::None, |crs| if crs_assumed { Claim::Assumed } else { Claim::Stated(crs) });
        let (table, found) = match content {
            Content::Raster(raster) => {
                setting.refuse(&["x", "y"], "names a column, and a raster has none", "remove it")?;
                (None, Some(Ok(Placed { places: Places::Raster(raster), claim: own })))
            }
            Content::Features(features) => {
                let found = places::find(setting, &features.table, features.geometries, own)?;
                (Some(Arc::new(features.table)), found)
            }
        };
        let has_coordinates = found.is_some();
        let stated = places::stated(setting, default_crs)?;
        let placed = found.unwrap_or_else(|| Err(places::none_in(setting, file, table.as_deref())));
        let placed = placed.and_then(|placed| placed.settled(setting, file, table.as_deref(), stated));
        Ok(Some(Self { setting: setting.clone(), file, table, placed, has_coordinates, is_osm, notes }))
    }

    /// What `check` says of it.
    pub fn summary(&self) -> Input {
        let placed = self.placed.as_ref().ok();
        let size = match (placed.map(|placed| &placed.places), self.table.as_ref().map_or(0, |table| table.len())) {
            (Some(Places::Raster(raster)), _) => {
                format!("{} × {} cells", count(raster.columns()), count(raster.rows()))
            }
            (Some(Places::Shapes(_)), rows) => plural(rows, "feature"),
            (_, rows) => plural(rows, "row"),
        };
        let system = placed.map(|placed| placed.claim.crs().map_or("plain x and y".into(), |crs| crs.label().into()));
        let details = [size].into_iter().chain(system).chain(self.notes.iter().cloned()).collect();
        Input { table: self.setting.name().to_owned(), file: self.file.to_owned(), details }
    }
}

/// The column of ids that `setting` names, or the usual one; none with `id = false`.
pub fn id_column(setting: &Setting, table: &Table) -> Result<Option<usize>> {
    if matches!(setting.at("id").flag(), Ok(Some(false))) {
        return Ok(None);
    }
    Ok(columns::named(&setting.at("id"), table)?.or_else(|| table.usual(Role::Id)))
}

/// Every id in the file of `setting`, including those of rows that its filters leave out.
pub fn unfiltered_ids(files: &Files, setting: &Setting) -> Result<FxHashSet<String>> {
    let Some(file) = setting.at("file").path()? else { return Ok(FxHashSet::default()) };
    let options = Options { filter: Vec::new(), ..options(setting)? };
    let Content::Features(features) = read(files, setting, file, &options)?.content else {
        return Ok(FxHashSet::default());
    };
    Ok(match id_column(setting, &features.table)? {
        Some(column) => features.table.texts(column).map(str::to_owned).collect(),
        None => features.table.ids(None)?.into_iter().collect(),
    })
}

fn read(files: &Files, setting: &Setting, file: &str, options: &Options) -> Result<Dataset> {
    input::read(files, file, options).map_err(|error| setting.at("file").locate(error))
}

fn options(setting: &Setting) -> Result<Options> {
    let conditions = setting.at("where");
    if conditions.is_set() && !conditions.is_table() {
        let fix = "write it like where = { amenity = [\"school\", \"college\"] }";
        return Err(conditions.error("`where` must pair columns with the values to keep").fix(fix));
    }
    let wanted = |value: &Setting| match value.flag() {
        Ok(Some(true)) => Ok(vec!["true".to_owned()]),
        Ok(Some(false)) => Ok(vec!["false".to_owned()]),
        _ => value.texts().map(|texts| texts.into_iter().map(|(text, _)| text.to_owned()).collect()),
    };
    let filter = conditions.entries()?.into_iter().map(|(column, value)| Ok((column.to_owned(), wanted(&value)?)));
    Ok(Options {
        layer: setting.at("layer").text()?.map(str::to_owned),
        encoding: setting.at("encoding").parsed()?,
        delimiter: setting.at("delimiter").parsed()?,
        decimal: setting.at("decimal").parsed()?,
        filter: filter.collect::<Result<_>>()?,
        only_roads: false,
    })
}
