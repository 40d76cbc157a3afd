//! Demand points in small tiles of neighbours, so that most sites can be ruled out for a whole tile at once.

use std::cell::RefCell;

use super::Rounding;
use crate::model::kernel::{lesser, vectorised};
use crate::space::{Measure, Spot};

const TILE: usize = 64;

#[repr(align(64))]
struct Tile {
    /// A coordinate a row. The last tile is padded with copies of a point.
    axes: [[f64; TILE]; 3],
}

pub struct Tiles {
    order: Vec<u32>,
    tiles: Vec<Tile>,
    /// The lowest and highest corner of each tile.
    boxes: Vec<([f64; 3], [f64; 3])>,
}

/// The open sites by coordinate, and how near each comes to the tile in hand.
#[derive(Default)]
struct Open {
    axes: [Vec<f64>; 3],
    gaps: Vec<f64>,
}

thread_local!(static OPEN: RefCell<Open> = RefCell::default());

/// The lowest and highest corner of the box round `spots`.
pub fn bounds(spots: impl Iterator<Item = Spot>) -> ([f64; 3], [f64; 3]) {
    spots.fold(([f64::INFINITY; 3], [f64::NEG_INFINITY; 3]), |(low, high), Spot(at)| {
        (std::array::from_fn(|axis| low[axis].min(at[axis])), std::array::from_fn(|axis| high[axis].max(at[axis])))
    })
}

/// Sorts like a k-d tree whose leaves are full tiles.
fn arrange(points: &mut [(Spot, u32)]) {
    if points.len() <= TILE {
        return;
    }
    let (low, high) = bounds(points.iter().map(|point| point.0));
    let axis = (0..3).max_by(|&a, &b| (high[a] - low[a]).total_cmp(&(high[b] - low[b]))).unwrap_or(0);
    let middle = points.len().div_ceil(TILE) / 2 * TILE;
    points.select_nth_unstable_by(middle, |a, b| a.0.0[axis].total_cmp(&b.0.0[axis]));
    let (left, right) = points.split_at_mut(middle);
    rayon::join(|| arrange(left), || arrange(right));
}

/// How far `at` lies outside the stretch from `low` to `high`.
#[inline(always)]
fn outside(at: f64, low: f64, high: f64) -> f64 {
    -lesser(lesser(at - low, high - at), 0.0)
}

impl Tiles {
    pub fn new(spots: &[Spot]) -> Self {
        let mut points: Vec<(Spot, u32)> = spots.iter().copied().zip(0..).collect();
        arrange(&mut points);
        let tile = |chunk: &[(Spot, u32)]| Tile {
            axes: std::array::from_fn(|axis| std::array::from_fn(|at| chunk[at.min(chunk.len() - 1)].0.0[axis])),
        };
        Self {
            order: points.iter().map(|point| point.1).collect(),
            tiles: points.chunks(TILE).map(tile).collect(),
            boxes: points.chunks(TILE).map(|chunk| bounds(chunk.iter().map(|point| point.0))).collect(),
        }
    }

    pub fn order(&self) -> impl Iterator<Item = usize> {
        self.order.iter().map(|&point| point as usize)
    }

    /// Visits the points of every tile that comes within `reach` of `centre`.
    pub fn near(&self, centre: Spot, reach: f64, mut visit: impl FnMut(usize, Spot)) {
        for ((tile, (low, high)), points) in self.tiles.iter().zip(&self.boxes).zip(self.order.chunks(TILE)) {
            let gap: f64 = (0..3).map(|axis| outside(centre.0[axis], low[axis], high[axis]).powi(2)).sum();
            if gap.sqrt() <= crate::model::widen(reach) {
                for (at, &point) in points.iter().enumerate() {
                    visit(point as usize, Spot(std::array::from_fn(|axis| tile.axes[axis][at])));
                }
            }
        }
    }

    /// Sets `out` to each point's distance to the nearest of `sites`, padded to whole tiles.
    pub fn nearest(&self, measure: Measure, rounding: Rounding, sites: impl Iterator<Item = Spot>, out: &mut Vec<f64>) {
        out.resize(self.tiles.len() * TILE, 0.0);
        OPEN.with_borrow_mut(|open| {
            open.axes.iter_mut().for_each(Vec::clear);
            for Spot(at) in sites {
                (0..3).for_each(|axis| open.axes[axis].push(at[axis]));
            }
            open.gaps.resize(open.axes[0].len(), 0.0);
            sweep(self, measure, rounding, open, out);
        });
    }
}

vectorised! {
    fn sweep(tiles: &Tiles, measure: Measure, rounding: Rounding, open: &mut Open, out: &mut [f64]) {
        let flat = |x: f64, y: f64, _| x * x + y * y;
        let solid = |x: f64, y: f64, z: f64| x * x + y * y + z * z;
        match measure {
            Measure::Plane => sweep_by(tiles, open, out, flat, f64::sqrt),
            Measure::Manhattan => sweep_by(tiles, open, out, |x, y, _| x.abs() + y.abs(), |length| length),
            Measure::Globe => sweep_by(tiles, open, out, solid, |squared| Measure::arc(squared.sqrt())),
        }
        if rounding != Rounding::None {
            out.iter_mut().for_each(|cost| *cost = rounding.apply(*cost));
        }
    }
}

/// `size` ranks offsets as distance does, and `length` turns a size into the distance.
#[inline(always)]
fn sweep_by(
    tiles: &Tiles,
    open: &mut Open,
    out: &mut [f64],
    size: impl Fn(f64, f64, f64) -> f64,
    length: impl Fn(f64) -> f64,
) {
    let Open { axes: [xs, ys, zs], gaps } = open;
    let (ys, zs, gaps) = (&ys[..xs.len()], &zs[..xs.len()], &mut gaps[..xs.len()]);
    for ((tile, (low, high)), out) in tiles.tiles.iter().zip(&tiles.boxes).zip(out.as_chunks_mut::<TILE>().0) {
        // Some site is at most `enough` from all of the tile, so a site that is farther from all of it cannot win.
        // Sizes are not negative, so their bits order like integers, whose minimum the compiler can vectorise.
        let mut enough = u64::MAX;
        for site in 0..xs.len() {
            let at = [xs[site], ys[site], zs[site]];
            let near = |axis: usize| outside(at[axis], low[axis], high[axis]);
            let far = |axis: usize| lesser(low[axis] - at[axis], at[axis] - high[axis]);
            gaps[site] = size(near(0), near(1), near(2));
            enough = enough.min(size(far(0), far(1), far(2)).to_bits());
        }
        let mut best = [f64::INFINITY; TILE];
        let [x, y, z] = &tile.axes;
        for site in (0..xs.len()).filter(|&site| gaps[site].to_bits() <= enough) {
            for at in 0..TILE {
                best[at] = lesser(best[at], size(x[at] - xs[site], y[at] - ys[site], z[at] - zs[site]));
            }
        }
        for at in 0..TILE {
            out[at] = length(best[at]);
        }
    }
}
