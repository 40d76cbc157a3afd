//! Least-cost travel across a raster, as in AccessMod (Ray and Ebener 2008). A step to one of a cell's eight neighbours
//! takes its length times the mean of the two cells' paces. On a slope s it takes e^(3.5·(|s + 0.05| − 0.05)) times as
//! long (Tobler 1993). Routes are found by Dijkstra's search outwards from the sites.

use std::cell::RefCell;

use sha2::{Digest, Sha256};

use super::labels::Labels;
use super::lists::Lists;
use super::queue::Queue;
use super::{Direction, Ground, Point, Raster};
use crate::error::Result;
use crate::parallel;

/// The change of row and column. The step at `7 - k` undoes the one at `k`.
const STEPS: [(isize, isize); 8] = [(-1, -1), (-1, 0), (-1, 1), (0, -1), (0, 1), (1, -1), (1, 0), (1, 1)];
/// A slope that slows a step more than this, about 80°, is a cliff that nobody climbs.
const CLIFF: f64 = 1e9;
/// About how many cells are looked at to choose the queue's buckets.
const SAMPLE: usize = 10_000;

/// The ground to be crossed.
pub struct Surface<'a> {
    /// Minutes for each metre; no data is a barrier.
    pub paces: &'a Raster,
    /// How distance is measured in the raster's coordinates.
    pub ground: &'a Ground,
    /// Metres, for each cell of `paces`. A step to or from a NaN is level.
    pub heights: Option<&'a [f64]>,
}

/// The surface between a study's points and its sites. A rim of barriers surrounds it, so every step stays on it.
pub struct SurfaceRoutes {
    width: usize,
    /// Half of each cell's pace; infinite at a barrier.
    half_paces: Vec<f64>,
    /// For each row, the metres of each step.
    lengths: Vec<[f64; 8]>,
    /// For each cell, what each step away from a site is multiplied by. Empty on level ground.
    slowings: Vec<[f32; 8]>,
    points_at: Lists<u32>,
    sites: Vec<Option<u32>>,
    points: usize,
    bucket_width: f64,
    longest: f64,
}

thread_local!(static SCRATCH: RefCell<(Labels, Queue)> = RefCell::default());

impl SurfaceRoutes {
    /// `points` and `sites` are in the raster's coordinates; `None` for one that cannot be.
    pub fn new(
        surface: &Surface,
        points: &[Option<Point>],
        sites: &[Option<Point>],
        direction: Direction,
    ) -> Result<Self> {
        let raster = surface.paces;
        let width = raster.columns() + 2;
        let cell =
            |at: &Option<Point>| raster.cell_at((*at)?).map(|(row, column)| ((row + 1) * width + column + 1) as u32);
        let mut half_paces = with_rim(raster.values(), raster.columns());
        half_paces.iter_mut().for_each(|pace| *pace = if pace.is_nan() { f64::INFINITY } else { *pace / 2.0 });
        let placed = points.iter().zip(0..).filter_map(|(at, point)| Some((cell(at)?, point)));
        let mut routes = Self {
            width,
            lengths: lengths(surface)?,
            slowings: Vec::new(),
            points_at: Lists::new(half_paces.len(), placed),
            sites: sites.iter().map(cell).collect(),
            points: points.len(),
            bucket_width: 0.0,
            longest: 0.0,
            half_paces,
        };
        if let Some(heights) = surface.heights {
            routes.slowings = routes.slowings(&with_rim(heights, raster.columns()), direction);
        }
        routes.bucket_width = routes.bucket_width();
        routes.longest = routes.longest_by_way_of_hubs();
        Ok(routes)
    }

    pub fn points(&self) -> usize {
        self.points
    }

    pub fn sites(&self) -> usize {
        self.sites.len()
    }

    /// No route costs more than this.
    pub fn longest(&self) -> f64 {
        self.longest
    }

    /// Every point within `cutoff` (inclusive; may be infinite) of any of `sites`, and its cost to the nearest.
    pub fn reached(&self, sites: &[usize], cutoff: f64) -> Vec<(u32, f64)> {
        SCRATCH.with_borrow_mut(|(labels, queue)| {
            self.search::<false>(sites.iter().filter_map(|&site| self.sites[site]), cutoff, labels, queue);
            let mut reached = Vec::new();
            for (cell, cost) in labels.drain() {
                reached.extend(self.points_at.of(cell as usize).iter().map(|&point| (point, cost)));
            }
            reached
        })
    }

    fn neighbour(&self, cell: usize, step: usize) -> usize {
        cell.wrapping_add_signed(STEPS[step].0 * self.width as isize + STEPS[step].1)
    }

    /// Labels each cell within `cutoff` of the `starts`, by steps away from them or, `BACKWARDS`, towards them.
    fn search<const BACKWARDS: bool>(
        &self,
        starts: impl Iterator<Item = u32>,
        cutoff: f64,
        labels: &mut Labels,
        queue: &mut Queue,
    ) {
        labels.make_room(self.half_paces.len());
        queue.restart(self.bucket_width, 0.0);
        starts.filter(|&cell| labels.lower(cell, 0.0)).for_each(|cell| queue.push(cell, 0.0));
        while let Some((cell, so_far)) = queue.pop() {
            let cell = cell as usize;
            if so_far > labels.costs[cell] {
                continue;
            }
            let (here, lengths) = (self.half_paces[cell], &self.lengths[cell / self.width]);
            for (step, length) in lengths.iter().enumerate() {
                let next = self.neighbour(cell, step);
                let (from, way) = if BACKWARDS { (next, 7 - step) } else { (cell, step) };
                let slowing = self.slowings.get(from).map_or(1.0, |slowings| f64::from(slowings[way]));
                let cost = so_far + length * (here + self.half_paces[next]) * slowing;
                if cost <= cutoff && labels.lower(next as u32, cost) {
                    queue.push(next as u32, cost);
                }
            }
        }
    }

    fn slowings(&self, heights: &[f64], direction: Direction) -> Vec<[f32; 8]> {
        let way = if direction == Direction::FromSite { 1.0 } else { -1.0 };
        let slowing = |cell: usize, step: usize| {
            let rise = heights.get(self.neighbour(cell, step)).map_or(f64::NAN, |there| way * (there - heights[cell]));
            match (3.5 * ((rise / self.lengths[cell / self.width][step] + 0.05).abs() - 0.05)).exp() {
                factor if factor.is_nan() => 1.0,
                factor if factor > CLIFF => f32::INFINITY,
                factor => factor as f32,
            }
        };
        parallel::from_fn(heights.len(), |cell| std::array::from_fn(|step| slowing(cell, step)))
    }

    /// The quickest steps set the width. A rare step that is longer than the queue's ring only costs a second visit.
    fn bucket_width(&self) -> f64 {
        let cells = self.half_paces.iter().enumerate().filter(|(_, half)| half.is_finite());
        let step = |(cell, half): (usize, &f64)| 2.0 * half * self.lengths[cell / self.width][4];
        let mut steps: Vec<f64> =
            cells.step_by(self.half_paces.len().div_ceil(SAMPLE)).map(step).filter(|&it| it > 0.0).collect();
        steps.sort_unstable_by(f64::total_cmp);
        let at = |percent: usize| steps.get(steps.len() * percent / 100).copied().unwrap_or(1.0);
        at(1).max(at(99) / 200.0)
    }

    /// Any trip can go by way of one hub in its piece of the surface.
    fn longest_by_way_of_hubs(&self) -> f64 {
        let (mut labels, mut queue, mut hubs) = (Labels::default(), Queue::default(), Vec::new());
        labels.make_room(self.half_paces.len());
        // Sites from the middle of the list lie nearer the middle of a raster, which makes the bound tighter.
        let (first, second) = self.sites.split_at(self.sites.len() / 2);
        for &cell in second.iter().chain(first).flatten() {
            if labels.costs[cell as usize].is_infinite() {
                hubs.push(cell);
                self.search::<false>([cell].into_iter(), f64::INFINITY, &mut labels, &mut queue);
            }
        }
        let with_points = labels.drain().filter(|(cell, _)| !self.points_at.of(*cell as usize).is_empty());
        let outwards = with_points.fold(0.0, |most, (_, cost)| cost.max(most));
        self.search::<true>(hubs.into_iter(), f64::INFINITY, &mut labels, &mut queue);
        let inwards =
            self.sites.iter().flatten().map(|&cell| labels.costs[cell as usize]).filter(|cost| cost.is_finite());
        (outwards + inwards.fold(0.0, f64::max)) * (1.0 + super::ROUNDING)
    }

    /// A checksum of everything that routes depend on.
    pub fn checksum(&self) -> String {
        let mut hash = Sha256::new();
        let sizes = [self.width, self.lengths.len(), self.slowings.len(), self.points, self.sites.len()];
        sizes.iter().for_each(|&size| hash.update((size as u64).to_le_bytes()));
        self.half_paces.iter().chain(self.lengths.as_flattened()).for_each(|number| hash.update(number.to_le_bytes()));
        self.slowings.as_flattened().iter().for_each(|number| hash.update(number.to_le_bytes()));
        let sites = self.sites.iter().map(|cell| cell.unwrap_or(u32::MAX));
        let places = self.points_at.starts.iter().chain(&self.points_at.items).copied().chain(sites);
        places.for_each(|number| hash.update(number.to_le_bytes()));
        hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
    }
}

/// The grid with a cell of NaN added all round.
fn with_rim(values: &[f64], columns: usize) -> Vec<f64> {
    let width = columns + 2;
    let mut rimmed = vec![f64::NAN; (values.len() / columns + 2) * width];
    for (line, row) in rimmed.chunks_mut(width).skip(1).zip(values.chunks(columns)) {
        line[1..=columns].copy_from_slice(row);
    }
    rimmed
}

/// In degrees a cell narrows towards the poles, so steps are measured in each row, at the middle column.
fn lengths(Surface { paces, ground, .. }: &Surface) -> Result<Vec<[f64; 8]>> {
    let spot = |row: isize, shift: f64| {
        let row = row.clamp(1, paces.rows() as isize) as f64 - 0.5;
        ground.spot(paces.transform() * Point::new(paces.columns() as f64 / 2.0 + shift, row))
    };
    let of_row = |row: isize| {
        let mut lengths = [0.0; 8];
        for (length, (down, across)) in lengths.iter_mut().zip(STEPS) {
            let half = across as f64 / 2.0;
            *length = ground.measure().between(spot(row, -half)?, spot(row + down, half)?).max(super::ROUNDING);
        }
        Ok(lengths)
    };
    (0..paces.rows() as isize + 2).map(of_row).collect()
}
