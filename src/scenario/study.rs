//! A loaded scenario: the problem, and everything that is shown or exported beside it.

use std::sync::{Arc, OnceLock};

use geo::Geometry;

use super::data::{Columns, Input, LeftOut};
use super::document::Setting;
use super::{RoadSummary, Source, radii};
use crate::decide::Stakeholder;
use crate::error::Error;
use crate::input::{Role, Table};
use crate::model::Problem;
use crate::search::SearchSettings;
use crate::space::{Crs, MapPlane, Point, Raster};

pub struct Study {
    pub name: String,
    pub description: String,
    pub credits: Vec<String>,
    pub problem: Problem,
    /// `None` unless the sites have coordinates.
    pub map: Option<Map>,
    pub demand_rows: Rows,
    pub site_rows: Rows,
    /// What results are broken down by, if `[demand] group` is set.
    pub groups: Option<Groups>,
    pub stakeholders: Vec<Stakeholder>,
    pub search: SearchSettings,
    pub(super) service_radii: OnceLock<Vec<f64>>,
    pub(super) standard: Option<f64>,
    /// The problem for a search. It gives every plan the same values, but may not know of longer trips.
    pub search_problem: Problem,
    /// The study as it would be if each forecast came true, by name, the demand's own weights first. Empty without any.
    pub under_forecasts: Vec<(String, Problem)>,
    /// `None` unless travel is along a network.
    pub roads: Option<RoadSummary>,
    /// Whether travel is across a surface.
    pub crosses_country: bool,
    pub source: Source,
    /// What was read from each file.
    pub inputs: Vec<Input>,
    pub warnings: Vec<String>,
}

/// The user's own rows behind the demand points or the sites.
#[derive(Clone, Default)]
pub struct Rows {
    /// `None` for a raster, or when every site is generated.
    pub table: Option<Arc<Table>>,
    /// The row of each item that has one. Those come first, and generated sites after them.
    pub(super) rows: Vec<usize>,
    /// The column of labels: which of the table's parts has it, and where.
    pub(super) label: Option<(usize, usize)>,
    /// What filters, masks and missing values dropped, in the order that they did.
    pub left_out: Vec<LeftOut>,
}

/// Demand points divided by the values of one column.
pub struct Groups {
    pub column: String,
    /// Sorted, and numbers by value; an empty cell is the last group, "(none)".
    pub names: Vec<String>,
    /// Each point's index into `names`.
    pub of_point: Vec<usize>,
}

/// Where things are. Every position is in the demand file's coordinate system, or without one in the sites'.
pub struct Map {
    /// `None` for a plain plane.
    pub crs: Option<Crs>,
    /// The flat, north-up view to draw in.
    pub plane: MapPlane,
    /// Empty if the demand has no coordinates, as it need not beside a matrix.
    pub demand: Vec<Point>,
    pub sites: Vec<Point>,
    /// In the scenario's order, then the road network if travel is along one.
    pub layers: Vec<Layer>,
    /// The demand raster as it was read, before `scale`, `within` and `exclude`.
    pub raster: Option<Raster>,
    /// The polygons that demand was given as; empty for points.
    pub areas: Vec<Area>,
}

/// A polygon of demand.
pub struct Area {
    pub shape: Geometry,
    /// The demand points that stand for it: its centroid, or those drawn at random.
    pub points: std::ops::Range<usize>,
}

/// Features to draw under a plan.
pub struct Layer {
    pub name: String,
    pub role: LayerRole,
    /// Empty for a raster mask.
    pub shapes: Vec<Geometry>,
    /// Each shape's name, which may be empty. There are none if the file has no column of names.
    pub names: Vec<String>,
}

/// What the scenario uses a layer for. Of several uses, the first here is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum LayerRole {
    /// Sites should be far from it.
    Far,
    /// Sites should be near it.
    Near,
    /// Points inside it are dropped.
    Exclude,
    /// Only points inside it are kept.
    Within,
    /// The outlines of demand that came as polygons.
    Demand,
    /// People travel along it.
    Roads,
    /// It is only drawn.
    Context,
}

impl Layer {
    /// `shapes` come with their rows in `table`, which may name them.
    pub(super) fn new(name: &str, role: LayerRole, shapes: Vec<(usize, Geometry)>, table: Option<&Table>) -> Self {
        let column = table.and_then(|table| Some((table, table.usual(Role::Label)?)));
        let name_of = |(row, _): &(usize, Geometry)| column.map(|(table, column)| table.value(*row, column).to_owned());
        let names = shapes.iter().map_while(name_of).collect();
        Self { name: name.to_owned(), role, shapes: shapes.into_iter().map(|(_, shape)| shape).collect(), names }
    }
}

impl Rows {
    pub(super) fn columns(&self) -> Columns<'_> {
        Columns { table: self.table.as_deref(), rows: &self.rows }
    }

    /// The table and the row in it of a point or site; `None` if it was generated.
    pub fn row(&self, item: usize) -> Option<(&Table, usize)> {
        self.table.as_deref().zip(self.rows.get(item).copied())
    }

    /// The item's text in the `label` column, unless that is empty.
    pub fn label(&self, item: usize) -> Option<&str> {
        let (table, row) = self.row(item)?;
        let (part, column) = self.label?;
        Some(table.parts().nth(part)?.value(row, column)).filter(|label| !label.is_empty())
    }

    /// Takes labels from the column that `setting` names, if it names one.
    pub(super) fn label_by(&mut self, setting: &Setting) -> crate::Result<()> {
        let Some((part, column)) = self.columns().find(setting)? else { return Ok(()) };
        let place = self.table.iter().flat_map(|table| table.parts()).position(|other| std::ptr::eq(other, part));
        self.label = place.map(|place| (place, column));
        Ok(())
    }
}

impl Study {
    /// Ascending, in travel's unit; round values are chosen when the scenario gives none.
    pub fn service_radii(&self) -> &[f64] {
        if let Some(radii) = self.service_radii.get() {
            return radii;
        }
        // Chosen outside the lock, because choosing starts parallel work that may ask for them too.
        let chosen = radii::chosen(&self.problem);
        self.service_radii.get_or_init(|| chosen)
    }

    /// The trip that the study's first objective with a radius allows, or else its widest service radius.
    pub fn standard(&self) -> Option<f64> {
        self.standard.or_else(|| self.service_radii().last().copied())
    }

    /// The map, if the demand is on it.
    pub fn map_of_demand(&self) -> Option<&Map> {
        self.map.as_ref().filter(|map| !map.demand.is_empty())
    }

    /// The site's label, if it has one beside its id.
    pub fn site_label(&self, site: usize) -> Option<&str> {
        self.site_rows.label(site).filter(|label| *label != self.problem.sites.ids[site])
    }

    /// The demand point's label, if it has one beside its id.
    pub fn point_label(&self, point: usize) -> Option<&str> {
        self.demand_rows.label(point).filter(|label| *label != self.problem.demand.ids[point])
    }

    /// Points `error` at a dotted key of the scenario, such as `constraints.open`, or at its table if it is absent.
    pub fn locate(&self, key: &str, error: Error) -> Error {
        match self.source.document() {
            Ok(document) => document.root().find(key).locate(error),
            Err(_) => error,
        }
    }
}
