//! OGC GeoPackages: each table of features or attributes is a layer.

use geo::Geometry;
use rusqlite::types::ValueRef;
use rusqlite::{Connection, MAIN_DB, OptionalExtension};

use crate::error::{Error, Result};
use crate::input::source::{Source, damaged};
use crate::input::table::{Cells, Layout};
use crate::input::{Dataset, Table, shape};
use crate::space::Crs;

const LAYERS: &str =
    "SELECT table_name FROM gpkg_contents WHERE lower(data_type) IN ('features', 'attributes', 'aspatial')
                      AND table_name NOT IN ('layer_styles', 'ogr_empty_table') ORDER BY rowid";
const SHAPE_COLUMN: &str = "SELECT column_name, srs_id FROM gpkg_geometry_columns WHERE lower(table_name) = lower(?1)";
const SYSTEM: &str =
    "SELECT organization || ':' || organization_coordsys_id, definition FROM gpkg_spatial_ref_sys WHERE srs_id = ?1";

pub fn starts(bytes: &[u8]) -> bool {
    bytes.starts_with(b"SQLite format 3\0")
}

pub fn read(source: &Source) -> Result<Vec<Dataset>> {
    let database = open(&source.bytes)?;
    if !database.table_exists(None, "gpkg_contents").map_err(broken)? {
        return Err(Error::input("this is an SQLite database, but not a GeoPackage").fix("export it as a GeoPackage"));
    }
    let names = database.prepare(LAYERS).and_then(|mut query| query.query_map([], |row| row.get(0))?.collect());
    let names: Vec<String> = names.map_err(broken)?;
    if names.is_empty() {
        return Err(Error::input("the GeoPackage has no layer of features").fix("export a raster as GeoTIFF"));
    }
    let extension = format!("{}-wal", crate::input::files::extension(source.path));
    let has_unsaved_edits = source.sidecar(&extension)?.is_some_and(|log| !log.is_empty());
    let read_layer = |at: usize| {
        let mut dataset = layer(source, &database, &names[at])?;
        if has_unsaved_edits {
            dataset
                .warnings
                .push("another program has it open, and its latest edits are missed until it closes".into());
        }
        Ok(dataset)
    };
    source.choose(&names)?.into_iter().map(read_layer).collect()
}

fn broken(cause: rusqlite::Error) -> Error {
    damaged("GeoPackage", cause)
}

/// Opens a copy in memory, so that what is read is what was hashed, and nothing is written beside the user's file.
fn open(bytes: &[u8]) -> Result<Connection> {
    let Some((header, rest)) = bytes.split_first_chunk::<100>().filter(|_| starts(bytes)) else {
        return Err(damaged("GeoPackage", "it is not an SQLite database"));
    };
    if !bytes.len().is_multiple_of(512) {
        return Err(damaged("GeoPackage", "it ends within a page"));
    }
    // Memory cannot have a write-ahead log, which these two bytes may ask for.
    let mut header = *header;
    header[18..20].fill(1);
    let mut database = Connection::open_in_memory().map_err(broken)?;
    database
        .deserialize_read_exact(MAIN_DB, std::io::Read::chain(&header[..], rest), bytes.len(), true)
        .map_err(broken)?;
    database.execute_batch("PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON").map_err(broken)?;
    Ok(database)
}

fn layer(source: &Source, database: &Connection, name: &str) -> Result<Dataset> {
    let shapes: Option<(String, i64)> = match database.table_exists(None, "gpkg_geometry_columns").map_err(broken)? {
        true => database.query_row(SHAPE_COLUMN, [name], |row| row.try_into()).optional().map_err(broken)?,
        false => None,
    };
    let mut query = database.prepare(&format!("SELECT * FROM \"{}\"", name.replace('"', "\"\""))).map_err(broken)?;
    let mut names: Vec<String> = query.column_names().map(str::to_owned).collect();
    let columns = names.len();
    let shape_at =
        shapes.as_ref().and_then(|(column, _)| names.iter().position(|name| name.eq_ignore_ascii_case(column)));
    shape_at.map(|at| names.remove(at));
    let (mut cells, mut geometries) = (Cells::default(), Vec::new());
    let mut rows = query.query([]).map_err(broken)?;
    while let Some(row) = rows.next().map_err(broken)? {
        let number = cells.len() + 1;
        if number > source.bytes.len() {
            return Err(damaged("GeoPackage", format!("the layer \"{name}\" has no end")));
        }
        for column in 0..columns {
            match row.get_ref(column).map_err(broken)? {
                value if Some(column) == shape_at => {
                    geometries.push(
                        geometry(value).map_err(|error| error.at(format!("layer \"{name}\", feature {number}")))?,
                    );
                }
                ValueRef::Integer(whole) => cells.push_number(whole),
                ValueRef::Real(real) => cells.push_number(real),
                ValueRef::Text(text) => cells.push(&String::from_utf8_lossy(text)),
                ValueRef::Null | ValueRef::Blob(_) => cells.push(""),
            }
        }
        cells.end_row(number)?;
    }
    let table = Table::new(source.label, source.options, Layout::Features, names, cells);
    let crs = shapes.map(|(_, system)| crs(database, system)).transpose()?.flatten();
    Ok(Dataset { crs, ..Dataset::of_features(name, table, shape_at.map(|_| geometries)) })
}

fn crs(database: &Connection, system: i64) -> Result<Option<Crs>> {
    let stated: Option<(Option<String>, String)> =
        database.query_row(SYSTEM, [system], |row| row.try_into()).optional().map_err(broken)?;
    // Systems 0 and -1 are the standard's two ways to say "undefined".
    let Some((code, definition)) = stated.filter(|_| system > 0) else { return Ok(None) };
    let by_code = code.map(|code| Crs::stated(&code)).filter(|crs| crs.is_convertible() || crs.epsg().is_some());
    let is_defined = definition.contains('[') && !definition.contains("[\"Undefined");
    Ok(by_code
        .filter(|crs| crs.is_convertible() || !is_defined)
        .or_else(|| is_defined.then(|| Crs::stated(&definition))))
}

/// A shape is a header, with a box of a size that its flags give, and then well-known binary.
fn geometry(value: ValueRef) -> Result<Option<Geometry>> {
    let geometry = match value {
        ValueRef::Null => return Ok(None),
        ValueRef::Blob([b'G', b'P', _, flags, ..]) if flags & 0x10 != 0 => return Ok(None),
        ValueRef::Blob([b'G', b'P', _, flags, _, _, _, _, rest @ ..]) => {
            let box_bytes = [0, 32, 48, 48, 64].get(usize::from(flags >> 1 & 7));
            box_bytes.and_then(|&length| shape::wkb::read(rest.get(length..)?))
        }
        _ => None,
    };
    shape::checked(geometry.ok_or_else(|| damaged("GeoPackage", "a shape cannot be read"))?)
}
