//! A grid of values placed on the ground.

use nalgebra::{Affine2, Matrix3};

use super::{Bounds, Point};
use crate::error::{Error, Result};

/// One band, row after row from the top left, with NaN where there is no data.
#[derive(Clone, Debug)]
pub struct Raster {
    columns: usize,
    values: Vec<f64>,
    to_world: Affine2<f64>,
    to_grid: Affine2<f64>,
}

impl Raster {
    /// `placement` is `[a, b, c, d, e, f]`: a cell's top left corner is at `x = a·column + b·row + c`,
    /// `y = d·column + e·row + f`.
    pub fn new(columns: usize, values: Vec<f64>, placement: [f64; 6]) -> Result<Self> {
        let [a, b, c, d, e, f] = placement;
        let to_world = Affine2::from_matrix_unchecked(Matrix3::new(a, b, c, d, e, f, 0.0, 0.0, 1.0));
        let is_sound = |affine: &Affine2<f64>| affine.matrix().iter().all(|entry| entry.abs() < 1e100);
        let to_grid = to_world.try_inverse().filter(|inverse| is_sound(inverse) && is_sound(&to_world));
        let to_grid = to_grid.ok_or_else(|| Error::input("the raster's cell size or position is not usable"))?;
        if values.is_empty() || !values.len().is_multiple_of(columns) {
            return Err(Error::input("the raster has no whole row of cells"));
        }
        Ok(Self { columns, values, to_world, to_grid })
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    pub fn rows(&self) -> usize {
        self.values.len() / self.columns
    }

    /// From (column, row), with whole numbers at cell corners, to the raster's coordinate system.
    pub fn transform(&self) -> &Affine2<f64> {
        &self.to_world
    }

    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// Set a value to NaN to leave its cell without data.
    pub fn values_mut(&mut self) -> &mut [f64] {
        &mut self.values
    }

    /// Row, column and value of each cell that has data.
    pub fn cells(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        let filled = self.values.iter().enumerate().filter(|(_, value)| !value.is_nan());
        filled.map(|(at, &value)| (at / self.columns, at % self.columns, value))
    }

    pub fn centre(&self, row: usize, column: usize) -> Point {
        self.to_world * Point::new(column as f64 + 0.5, row as f64 + 0.5)
    }

    /// The value of the cell under a point; `None` off the grid or where there is no data.
    pub fn value_at(&self, at: Point) -> Option<f64> {
        self.cell_at(at).map(|(row, column)| self.values[row * self.columns + column]).filter(|value| !value.is_nan())
    }

    /// The value at a point, blended from the four nearest centres that have data; `None` as for [`Self::value_at`].
    pub fn interpolated(&self, at: Point) -> Option<f64> {
        let (own, cell) = (self.value_at(at)?, (self.to_grid * at).map(|along| along - 0.5));
        let (mut sum, mut total) = (0.0, 0.0);
        for (column, row) in
            [(0.0, 0.0), (1.0, 0.0), (0.0, 1.0), (1.0, 1.0)].map(|(x, y)| (cell.x.floor() + x, cell.y.floor() + y))
        {
            if let Some(value) = self.value_at(self.to_world * Point::new(column + 0.5, row + 0.5)) {
                let share = (1.0 - (cell.x - column).abs()) * (1.0 - (cell.y - row).abs());
                (sum, total) = (sum + share * (value - own), total + share);
            }
        }
        Some(own + sum / total)
    }

    /// The row and column under a point; `None` off the grid.
    pub fn cell_at(&self, at: Point) -> Option<(usize, usize)> {
        let cell = self.to_grid * at;
        let on_grid = (0.0..self.columns as f64).contains(&cell.x) && (0.0..self.rows() as f64).contains(&cell.y);
        on_grid.then_some((cell.y as usize, cell.x as usize))
    }

    /// The box round the cells' outer edges.
    pub fn bounds(&self) -> Bounds {
        let (right, bottom) = (self.columns as f64, self.rows() as f64);
        let corners =
            [[0.0, 0.0], [right, 0.0], [0.0, bottom], [right, bottom]].map(|at| self.to_world * Point::from(at));
        Bounds::of(corners).unwrap_or(Bounds { min: corners[0], max: corners[0] })
    }
}

/// Whether a cell's value is `marker`, which may have been stored in single precision. Writers also round their copies
/// of a huge marker differently.
pub fn is_marker(value: f64, marker: f64) -> bool {
    const HUGE: f64 = 1e30;
    const SIX_DIGITS: f64 = 1e-5;
    let is_single = marker.fract() != 0.0 && value == f64::from(marker as f32);
    value == marker || is_single || (marker.abs() > HUGE && (value / marker - 1.0).abs() < SIX_DIGITS)
}
