//! Dense demand as square tiles of the paper, so that a map's size does not grow with the data.

use rustc_hash::FxHashMap;

use super::Canvas;
use crate::model::Cell;
use crate::report::draw::{Rect, xy};
use crate::scenario::{Map, Study};
use crate::space::Point;

/// The side of a tile on paper: for scattered points, for a fine raster, and for tracing a coarse raster's cells.
const FOR_POINTS: f64 = 4.0;
const FOR_FINE_CELLS: f64 = 2.4;
const FOR_TRACING: f64 = 0.8;

#[derive(Clone, Copy)]
pub struct Tile {
    /// The sum for scattered points; for a raster, the mean of the populated cells.
    pub weight: f64,
    /// The heaviest point in it.
    pub point: usize,
}

pub struct Mosaic {
    pub side: f64,
    columns: usize,
    frame: Rect,
    pub tiles: Vec<Option<Tile>>,
}

impl Mosaic {
    pub fn new(canvas: &Canvas, study: &Study, map: &Map) -> Self {
        let cell_side = map.raster.as_ref().and_then(|raster| {
            let (row, column) = (raster.rows() / 2, raster.columns() / 2);
            let [a, b] = [0, 1].map(|step| map.plane.to_map(raster.centre(row + step, column + step)));
            Some((a? - b?).abs().max() * canvas.scale)
        });
        let is_coarse = cell_side.is_some_and(|side| side > FOR_FINE_CELLS * 0.7);
        let side = match cell_side {
            Some(_) if is_coarse => FOR_TRACING,
            Some(_) => FOR_FINE_CELLS,
            None => FOR_POINTS,
        };
        let frame = canvas.drawing.frame();
        let (columns, rows) = ((frame.width() / side) as usize, (frame.height() / side) as usize);
        let mut mosaic = Self { side, columns, frame, tiles: vec![None; columns * rows] };
        if is_coarse {
            mosaic.trace(canvas, study, map);
        } else {
            mosaic.gather(canvas, &study.problem.demand.weight, cell_side.is_some());
        }
        mosaic
    }

    fn gather(&mut self, canvas: &Canvas, weights: &[f64], mean: bool) {
        let mut counts = vec![0.0; self.tiles.len()];
        for (point, (&place, &weight)) in canvas.map_data.base.demand.iter().zip(weights).enumerate() {
            let at = canvas.at(place) / self.side;
            if at.x < 0.0 || at.y < 0.0 || at.x >= self.columns as f64 {
                continue;
            }
            let index = at.y as usize * self.columns + at.x as usize;
            let Some(tile) = self.tiles.get_mut(index).filter(|_| weight > 0.0) else { continue };
            let tile = tile.get_or_insert(Tile { weight: 0.0, point });
            counts[index] += 1.0;
            tile.weight += if mean { (weight - tile.weight) / counts[index] } else { weight };
            if weight > weights[tile.point] {
                tile.point = point;
            }
        }
    }

    /// Gives each tile the raster's cell under its middle.
    fn trace(&mut self, canvas: &Canvas, study: &Study, map: &Map) {
        let to_cells = map.raster.as_ref().and_then(|raster| raster.transform().try_inverse());
        let Some((to_cells, grid)) = to_cells.zip(study.problem.grid.as_ref()) else { return };
        for (index, tile) in self.tiles.iter_mut().enumerate() {
            let middle = xy((index % self.columns) as f64 + 0.5, (index / self.columns) as f64 + 0.5) * self.side;
            let offset = (middle - self.frame.centre()) / canvas.scale;
            let place = canvas.centre + Point::new(offset.x, -offset.y).coords;
            let cell = map.plane.to_study(place).map(|at| (to_cells * at).map(|along| along.floor() as i32));
            let point = cell.and_then(|cell| grid.demand_at(Cell { row: cell.y, column: cell.x }));
            *tile = point
                .map(|point| Tile { weight: study.problem.demand.weight[point], point })
                .filter(|tile| tile.weight > 0.0);
        }
    }

    /// The tiles of each of `classes`, joined into as few boxes as come easily.
    pub fn boxes(&self, classes: usize, class_of: impl Fn(Tile) -> usize) -> Vec<Vec<Rect>> {
        let mut boxes: Vec<Vec<Rect>> = vec![Vec::new(); classes];
        let mut above = FxHashMap::default();
        for (row, tiles) in self.tiles.chunks(self.columns.max(1)).enumerate() {
            let classes: Vec<Option<usize>> = tiles.iter().map(|tile| tile.map(&class_of)).collect();
            let (mut here, mut start) = (FxHashMap::default(), 0);
            for run in classes.chunk_by(PartialEq::eq) {
                if let Some(class) = run[0] {
                    let (key, boxes) = ((class, start, run.len()), &mut boxes[class]);
                    let at = above.get(&key).copied().unwrap_or_else(|| {
                        let (left, top) = (start as f64 * self.side, row as f64 * self.side);
                        // A slight overlap hides the seams that viewers show between boxes.
                        boxes.push(Rect::new(left, top, run.len() as f64 * self.side + 0.15, 0.15));
                        boxes.len() - 1
                    });
                    boxes[at].bottom += self.side;
                    here.insert(key, at);
                }
                start += run.len();
            }
            above = here;
        }
        boxes
    }
}
