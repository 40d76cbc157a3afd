//! A raster's cells as places.

use crate::model::Cell;
use crate::space::{Point, Raster};

pub fn cells_with_data(raster: &Raster) -> Vec<Cell> {
    raster.cells().map(|(row, column, _)| Cell { row: row as i32, column: column as i32 }).collect()
}

pub fn centre(raster: &Raster, cell: Cell) -> Point {
    raster.centre(cell.row as usize, cell.column as usize)
}

pub fn cell_id(cell: &Cell) -> String {
    use std::fmt::Write;
    let mut id = String::with_capacity(12);
    // Writing to a string cannot fail.
    let _ = write!(id, "r{}c{}", cell.row, cell.column);
    id
}
