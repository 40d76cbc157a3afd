//! What every reader gives.

use geo::{BoundingRect, Geometry};

use super::{Condition, Table};
use crate::error::{Error, Result};
use crate::space::{Bounds, Crs, Point, Raster};

/// One layer of a file.
#[derive(Debug)]
pub struct Dataset {
    /// The layer's name, or else the file's without its extension.
    pub name: String,
    pub crs: Option<Crs>,
    /// The file states no system and `crs` is only its format's default, as with plain GeoJSON.
    pub crs_assumed: bool,
    /// It is from an OpenStreetMap extract, so its columns are tags.
    pub is_osm: bool,
    pub content: Content,
    /// Flaws that were read past. Each names the file.
    pub warnings: Vec<String>,
    /// What was detected, such as `UTF-16LE` or `header on line 3`.
    pub notes: Vec<String>,
}

#[derive(Debug)]
#[expect(clippy::large_enum_variant, reason = "there is one for each file")]
pub enum Content {
    Features(Features),
    Raster(Raster),
}

/// Rows, each with a shape or without.
#[derive(Debug)]
pub struct Features {
    pub table: Table,
    /// One a row, `None` for a null or empty shape; or `None` for a plain table. Coordinates are finite.
    pub geometries: Option<Vec<Option<Geometry>>>,
}

impl Dataset {
    pub(super) fn new(name: &str, content: Content) -> Self {
        Self {
            name: name.to_owned(),
            crs: None,
            crs_assumed: false,
            is_osm: false,
            content,
            warnings: Vec::new(),
            notes: Vec::new(),
        }
    }

    pub fn of_features(name: &str, table: Table, geometries: Option<Vec<Option<Geometry>>>) -> Self {
        Self::new(name, Content::Features(Features { table, geometries }))
    }

    /// The rows; a raster is an error, which the caller places.
    pub fn into_features(self) -> Result<Features> {
        match self.content {
            Content::Features(features) => Ok(features),
            Content::Raster(_) => Err(Error::input("this is a raster, where a table or features are needed")),
        }
    }

    /// Drops the rows or cells that fail `condition`.
    pub fn keep(&mut self, condition: &Condition) -> Result<()> {
        match &mut self.content {
            Content::Features(features) => {
                let (table, mut warnings) = (&features.table, Vec::new());
                let in_file = |error: Error| error.in_file(table.file());
                let kept = table.rows_meeting(condition, "where", &mut warnings).map_err(in_file)?;
                table.require_matches(table.find_column(&condition.column)?.0, 0..table.len())?;
                self.warnings.extend(warnings.iter().map(|warning| format!("{}: {warning}", table.file())));
                if !kept.contains(&true) {
                    return Err(in_file(
                        Error::input("no row meets all of `where`").fix("loosen or remove one of its conditions"),
                    ));
                }
                features.retain(&kept);
            }
            Content::Raster(raster) if condition.column.to_lowercase().replace([' ', '_'], "") == "band1" => {
                let failing = raster.values_mut().iter_mut().filter(|value| !condition.test.admits_number(**value));
                failing.for_each(|value| *value = f64::NAN);
            }
            Content::Raster(_) => {
                let error = Error::input(format!("there is no column \"{}\"", condition.column));
                return Err(error.fix("a raster's only column is \"band 1\""));
            }
        }
        Ok(())
    }
}

impl Features {
    /// Drops the rows that are not `kept`, with their shapes.
    pub fn retain(&mut self, kept: &[bool]) {
        let mut verdicts = kept.iter();
        self.geometries.iter_mut().for_each(|shapes| shapes.retain(|_| verdicts.next() == Some(&true)));
        self.table.retain(kept);
    }
    /// The box round all the shapes.
    pub fn bounds(&self) -> Option<Bounds> {
        let boxes = self.geometries.iter().flatten().flatten().filter_map(BoundingRect::bounding_rect);
        Bounds::of(boxes.flat_map(|rect| [rect.min(), rect.max()]).map(|corner| Point::new(corner.x, corner.y)))
    }
}
