//! ESRI Shapefile, with its `.shx`, `.dbf`, `.cpg` and `.prj`.

use std::io::{Cursor, Write};

use dbase::{FieldError, FieldName, FieldWriter, TableWriterBuilder, WritableRecord};
use shapefile::{Multipoint, Polyline, ShapeWriter};

use super::{Contents, Encoded, Format, failed};
use crate::error::{Error, Result};
use crate::export::layer::{Cell, Column, Geometry, Layer, Values};
use crate::space::Crs;
use crate::text::listing;

pub const FORMAT: Format = Format {
    extension: "shp",
    // The last three are other programs' indexes, which would hide the new shapes.
    companions: &["shx", "dbf", "cpg", "prj", "qix", "sbn", "sbx"],
    holds_many_layers: false,
    wants_degrees: false,
    encode,
};

const NAME_BYTES: usize = 10;
const TEXT_BYTES: usize = 254;
const MOST_FIELDS: usize = 255;

fn encode(contents: &Contents, warnings: &mut Vec<String>) -> Result<Encoded> {
    let layer = &contents.layers[0];
    let geometry = layer.geometry.as_ref().ok_or_else(|| {
        Error::input("a Shapefile needs coordinates, and this study has none").fix("export to .csv, .json or .gpkg")
    })?;
    let (main, index) = shapes(geometry, layer.len()).map_err(failed)?;
    let mut companions = vec![("shx", index), ("dbf", table(layer, warnings)?), ("cpg", b"UTF-8".to_vec())];
    companions.extend(contents.crs.as_ref().and_then(|crs| prj(crs, warnings)).map(|text| ("prj", text.into_bytes())));
    Ok(Encoded { main, companions })
}

fn prj(crs: &Crs, warnings: &mut Vec<String>) -> Option<String> {
    crs.esri_wkt().or_else(|| {
        let (other, label) = (crs.wkt(), crs.label());
        let outcome = if other.is_some() { "ArcGIS may not read the .prj file" } else { "there is no .prj file" };
        warnings.push(format!("{label} cannot be written in ESRI's dialect, so {outcome}; --crs converts the export"));
        other
    })
}

fn shapes(geometry: &Geometry, rows: usize) -> Result<(Vec<u8>, Vec<u8>), shapefile::Error> {
    let (mut main, mut index) = (Vec::new(), Vec::new());
    let mut writer = ShapeWriter::with_shx(Cursor::new(&mut main), Cursor::new(&mut index));
    for row in 0..rows {
        let points: Vec<_> = geometry.row(row).iter().map(|at| shapefile::Point::new(at.x, at.y)).collect();
        match geometry {
            Geometry::Points(_) => writer.write_shape(&points[0]),
            Geometry::Lines(_) => writer.write_shape(&Polyline::new(points)),
            Geometry::Groups(_) => writer.write_shape(&Multipoint::new(points)),
        }?;
    }
    writer.finalize()?;
    drop(writer);
    Ok((main, index))
}

fn table(layer: &Layer, warnings: &mut Vec<String>) -> Result<Vec<u8>> {
    let names = layer.names(&[], NAME_BYTES, |name| name.replace(|c: char| !c.is_alphanumeric(), "_"));
    let columns = &layer.columns[..layer.columns.len().min(MOST_FIELDS)];
    if layer.columns.len() > MOST_FIELDS {
        warnings.push(format!("a Shapefile holds {MOST_FIELDS} columns, so the rest are left out; .gpkg holds all"));
    }
    let renamed = columns.iter().zip(&names).filter(|(column, name)| column.name != **name);
    let renamed: Vec<String> = renamed.map(|(column, name)| format!("\"{}\" is {name}", column.name)).collect();
    if !renamed.is_empty() {
        warnings.push(format!("a Shapefile's column names are short and plain, so {}", listing(renamed, 12)));
    }
    let mut builder = TableWriterBuilder::new();
    for (column, name) in columns.iter().zip(&names) {
        let name = FieldName::try_from(name.as_str()).map_err(failed)?;
        builder = match &column.values {
            Values::Text(texts) => {
                let longest = texts.iter().map(|text| text.len()).max().unwrap_or(0);
                if longest > TEXT_BYTES {
                    let name = &column.name;
                    warnings.push(format!("text in \"{name}\" is cut at {TEXT_BYTES} bytes; .gpkg holds it whole"));
                }
                builder.add_character_field(name, longest.clamp(1, TEXT_BYTES) as u8)
            }
            Values::Whole(values) => builder.add_numeric_field(name, whole_digits(values), 0),
            Values::Real(values) => {
                let whole = whole_digits(values);
                let decimals = 18_u8.saturating_sub(whole).clamp(1, 15);
                builder.add_numeric_field(name, whole + 1 + decimals, decimals)
            }
        };
    }
    let mut bytes = Vec::new();
    let mut writer = builder.build_with_dest(Cursor::new(&mut bytes));
    (0..layer.len()).try_for_each(|row| writer.write_record(&Record { columns, row })).map_err(failed)?;
    writer.finalize().map_err(failed)?;
    drop(writer);
    // A fixed date, so that one run gives one file; and no code page, so that readers go by the `.cpg`.
    bytes[1..4].copy_from_slice(&[100, 1, 1]);
    bytes[29] = 0;
    Ok(bytes)
}

/// Room for the whole part of any of `values`, and a sign.
fn whole_digits(values: &[f64]) -> u8 {
    let largest = values.iter().filter(|value| value.is_finite()).fold(0.0, |most, value| value.abs().max(most));
    (format!("{largest:.0}").len() + 1).min(TEXT_BYTES - 2) as u8
}

struct Record<'a> {
    columns: &'a [Column<'a>],
    row: usize,
}

impl WritableRecord for Record<'_> {
    fn write_using<W: Write>(&self, out: &mut FieldWriter<'_, W>) -> Result<(), FieldError> {
        self.columns.iter().try_for_each(|column| match (column.cell(self.row), &column.values) {
            (Cell::Text(text), _) => out.write_next_field_value(&&text[..text.floor_char_boundary(TEXT_BYTES)]),
            (Cell::Whole(value), _) => out.write_next_field_value(&(value as f64)),
            (Cell::Real(value), _) => out.write_next_field_value(&value),
            (Cell::Empty, Values::Text(_)) => out.write_next_field_value(&""),
            (Cell::Empty, _) => out.write_next_field_value(&None::<f64>),
        })
    }
}
