//! What every reader gives.

use geo::{BoundingRect, Geometry};

use super::Table;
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

    pub(super) fn of_features(name: &str, table: Table, geometries: Option<Vec<Option<Geometry>>>) -> Self {
        Self::new(name, Content::Features(Features { table, geometries }))
    }

    /// The rows; a raster is an error, which the caller places.
    pub fn into_features(self) -> Result<Features> {
        match self.content {
            Content::Features(features) => Ok(features),
            Content::Raster(_) => Err(Error::input("this is a raster, where a table or features are needed")),
        }
    }

    pub(super) fn keep(&mut self, filter: &[(String, Vec<String>)]) -> Result<()> {
        if filter.is_empty() {
            return Ok(());
        }
        let Content::Features(Features { table, geometries }) = &mut self.content else {
            return Err(Error::input("a raster has no rows to filter").fix("remove `where`"));
        };
        let kept = table.keep(filter, &mut self.warnings)?;
        if let Some(geometries) = geometries {
            let mut kept = kept.into_iter();
            geometries.retain(|_| kept.next() == Some(true));
        }
        Ok(())
    }
}

impl Features {
    /// The box round all the shapes.
    pub fn bounds(&self) -> Option<Bounds> {
        let boxes = self.geometries.iter().flatten().flatten().filter_map(BoundingRect::bounding_rect);
        Bounds::of(boxes.flat_map(|rect| [rect.min(), rect.max()]).map(|corner| Point::new(corner.x, corner.y)))
    }
}
