//! The demand while a study is being built.

use super::{Area, Rows};
use crate::model::{Cell, Demand};
use crate::space::{Point, Raster};

/// The demand, and what goes with it.
pub struct Points {
    /// Without `prefers`, which needs the sites' types.
    pub demand: Demand,
    /// Empty without coordinates.
    pub at: Vec<Point>,
    pub rows: Rows,
    /// The raster, and each point's cell.
    pub raster: Option<(Raster, Vec<Cell>)>,
    pub areas: Vec<Area>,
}

impl Points {
    pub fn new(ids: Vec<String>, weight: Vec<f64>, load: Option<Vec<f64>>, at: Vec<Point>, rows: Rows) -> Self {
        let load = load.unwrap_or_else(|| weight.clone());
        let demand = Demand { ids: ids.into(), weight, load, prefers: None, unit: String::new() };
        Self { demand, at, rows, raster: None, areas: Vec::new() }
    }
}
