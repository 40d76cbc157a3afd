//! OGC GeoPackage 1.2: a table a layer, built in memory.

use rusqlite::types::ValueRef;
use rusqlite::{Connection, MAIN_DB, params, params_from_iter};

use super::{Contents, Encoded, Format, failed};
use crate::error::Result;
use crate::export::layer::{Cell, Geometry, Layer, Values};
use crate::space::{Bounds, Crs, Point};
use crate::text::printable;

pub const FORMAT: Format = Format {
    extension: "gpkg",
    // SQLite would replay an old journal onto the new file.
    companions: &["gpkg-wal", "gpkg-shm", "gpkg-journal"],
    holds_many_layers: true,
    wants_degrees: false,
    encode,
};

const UNKNOWN_PLANE: i32 = -1;
/// For a system without an EPSG code.
const OWN_SYSTEM: i32 = 100_000;

/// The tables and rows that the standard requires.
const FRAME: &str = "
PRAGMA application_id = 0x47504B47;
PRAGMA user_version = 10200;
BEGIN;
CREATE TABLE gpkg_spatial_ref_sys (
  srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
  organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
INSERT INTO gpkg_spatial_ref_sys VALUES
  ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
  ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL);
CREATE TABLE gpkg_contents (
  table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE, description TEXT DEFAULT '',
  last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
  min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));
CREATE TABLE gpkg_geometry_columns (
  table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name), column_name TEXT NOT NULL,
  geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id),
  z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));";

fn encode(contents: &Contents, _: &mut Vec<String>) -> Result<Encoded> {
    build(contents).map(Encoded::from).map_err(failed)
}

fn build(contents: &Contents) -> rusqlite::Result<Vec<u8>> {
    let mut database = Connection::open_in_memory()?;
    database.execute_batch(FRAME)?;
    add_system(&database, &Crs::wgs84())?;
    let system = contents.crs.as_ref().map_or(Ok(UNKNOWN_PLANE), |crs| add_system(&database, crs))?;
    for layer in &contents.layers {
        register(&database, layer, system)?;
        fill(&database, layer, system)?;
    }
    database.execute_batch("COMMIT")?;
    Ok(database.serialize(MAIN_DB)?.to_vec())
}

fn add_system(database: &Connection, crs: &Crs) -> rusqlite::Result<i32> {
    let wkt = crs.wkt();
    let (organization, id) = match (crs.epsg().and_then(|code| i32::try_from(code).ok()), &wkt) {
        (Some(code), _) => ("EPSG", code),
        (None, Some(_)) => ("NONE", OWN_SYSTEM),
        (None, None) => return Ok(UNKNOWN_PLANE),
    };
    let row = params![crs.name(), id, organization, wkt.as_deref().unwrap_or("undefined")];
    database.execute("INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES (?1, ?2, ?3, ?2, ?4, NULL)", row)?;
    Ok(id)
}

fn register(database: &Connection, layer: &Layer, system: i32) -> rusqlite::Result<()> {
    let geometry = layer.geometry.as_ref();
    let bounds = geometry.and_then(|shapes| Bounds::of((0..layer.len()).flat_map(|row| shapes.row(row)).copied()));
    let edge = |pick: fn(Bounds) -> f64| bounds.map(pick);
    let (low, high) = ((edge(|b| b.min.x), edge(|b| b.min.y)), (edge(|b| b.max.x), edge(|b| b.max.y)));
    let kind = if geometry.is_some() { "features" } else { "attributes" };
    // A fixed date, so that one run gives one file.
    database.execute(
        "INSERT INTO gpkg_contents VALUES (?1, ?2, ?1, '', '2000-01-01T00:00:00.000Z', ?3, ?4, ?5, ?6, ?7)",
        params![layer.name, kind, low.0, low.1, high.0, high.1, geometry.map(|_| system)],
    )?;
    if let Some(geometry) = geometry {
        let row = params![layer.name, type_name(geometry), system];
        database.execute("INSERT INTO gpkg_geometry_columns VALUES (?1, 'geom', ?2, ?3, 0, 0)", row)?;
    }
    Ok(())
}

fn fill(database: &Connection, layer: &Layer, system: i32) -> rusqlite::Result<()> {
    let names = layer.names(&["fid", "geom"], usize::MAX, |name| printable(name).into_owned());
    let mut fields: Vec<String> = layer.geometry.iter().map(|shapes| format!("geom {}", type_name(shapes))).collect();
    fields.extend(layer.columns.iter().zip(names).map(|(column, name)| {
        let kind = match column.values {
            Values::Text(_) => "TEXT",
            Values::Whole(_) => "INTEGER",
            Values::Real(_) => "REAL",
        };
        format!("\"{}\" {kind}", name.replace('"', "\"\""))
    }));
    let (table, slots) = (layer.name, ", ?".repeat(fields.len()));
    let key = "fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL";
    database.execute(&format!("CREATE TABLE {table} ({key}, {})", fields.join(", ")), [])?;
    let mut insert = database.prepare(&format!("INSERT INTO {table} VALUES (NULL{slots})"))?;
    for row in 0..layer.len() {
        let shape = layer.geometry.as_ref().map(|geometry| blob(geometry, row, system));
        let cells = layer.columns.iter().map(|column| match column.cell(row) {
            Cell::Empty => ValueRef::Null,
            Cell::Text(text) => ValueRef::Text(text.as_bytes()),
            Cell::Whole(value) => ValueRef::Integer(value),
            Cell::Real(value) => ValueRef::Real(value),
        });
        let values = shape.as_deref().map(ValueRef::Blob).into_iter().chain(cells);
        insert.execute(params_from_iter(values))?;
    }
    Ok(())
}

fn type_name(geometry: &Geometry) -> &'static str {
    match geometry {
        Geometry::Points(_) => "POINT",
        Geometry::Lines(_) => "LINESTRING",
        Geometry::Groups(_) => "MULTIPOINT",
    }
}

/// A header with no envelope, then well-known binary, all little-endian.
fn blob(geometry: &Geometry, row: usize, system: i32) -> Vec<u8> {
    const POINT: &[u8] = &[1, 1, 0, 0, 0];
    let points: &[Point] = geometry.row(row);
    let mut out = [*b"GP\0\x01", system.to_le_bytes()].concat();
    let (collection, before_each): (Option<u8>, &[u8]) = match geometry {
        Geometry::Points(_) => (None, POINT),
        Geometry::Lines(_) => (Some(2), &[]),
        Geometry::Groups(_) => (Some(4), POINT),
    };
    if let Some(code) = collection {
        out.extend([1, code, 0, 0, 0]);
        out.extend((points.len() as u32).to_le_bytes());
    }
    for at in points {
        out.extend(before_each);
        out.extend([at.x, at.y].map(f64::to_le_bytes).as_flattened());
    }
    out
}
