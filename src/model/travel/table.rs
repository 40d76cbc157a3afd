//! Travel costs kept as a column for each site: all given by a matrix, or each routed when it is first needed.

use std::ops::Range;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use super::Rounding;
use crate::clock::Clock;
use crate::parallel;
use crate::sort::Sort;

/// The most costs that are kept in memory.
pub const MOST_PAIRS: usize = 500_000_000;
/// Routing that is quicker than this is simply done again next time.
const WORTH_REMEMBERING: Duration = Duration::from_secs(1);

/// Routing every site is given up at each of these shares of a time limit, if it would end after the share beside it.
const DEADLINES: [(f64, f64); 2] = [(0.03, 1.5), (0.4, 0.75)];
const SITES_BETWEEN_CHECKS: usize = 32;

/// Works out trips on demand, as along roads.
pub trait Router: Send + Sync {
    /// Every point within `cutoff` (inclusive; may be infinite) of any of `sites`, and its cost to the nearest.
    /// It must start no parallel work, as a task of the search may call it.
    fn reached(&self, sites: &[usize], cutoff: f64) -> Vec<(u32, f64)>;

    /// No route costs more than this.
    fn longest(&self) -> f64;

    /// Every site's column, if an earlier run left them.
    fn recall(&self, cutoff: f64, rounding: Rounding, clock: &Clock) -> Option<Vec<CostColumn>>;

    fn remember(&self, cutoff: f64, rounding: Rounding, columns: &[&CostColumn], clock: &Clock);
}

/// One site's costs, none negative.
#[derive(Clone, Debug)]
pub enum CostColumn {
    /// A cost for every point, infinite where unreachable.
    Dense(Vec<f64>),
    /// The reachable points, ascending, and their costs.
    Sparse(Vec<u32>, Vec<f64>),
}

impl CostColumn {
    /// From the reachable `(point, cost)` pairs in any order, in whichever form is smaller.
    pub fn from_pairs(points: usize, mut pairs: Vec<(u32, f64)>) -> Self {
        if pairs.len() * 3 < points * 2 {
            pairs.sort_unstable_by_key(|pair| pair.0);
            let (points, costs) = pairs.into_iter().unzip();
            return Self::Sparse(points, costs);
        }
        let mut costs = vec![f64::INFINITY; points];
        for (point, cost) in pairs {
            costs[point as usize] = cost;
        }
        Self::Dense(costs)
    }

    /// The costs that it stores, some of which may be infinite.
    pub fn costs(&self) -> &[f64] {
        let (Self::Dense(costs) | Self::Sparse(_, costs)) = self;
        costs
    }

    pub fn costs_mut(&mut self) -> &mut [f64] {
        let (Self::Dense(costs) | Self::Sparse(_, costs)) = self;
        costs
    }

    /// Gives `point` this cost, if it has no route.
    pub fn fill_gap(&mut self, point: usize, cost: f64) {
        match self {
            Self::Dense(costs) if costs[point].is_infinite() => costs[point] = cost,
            Self::Sparse(points, costs) if let Err(at) = points.binary_search(&(point as u32)) => {
                points.insert(at, point as u32);
                costs.insert(at, cost);
            }
            _ => {}
        }
    }

    fn rounded(mut self, rounding: Rounding) -> Self {
        if rounding != Rounding::None {
            self.costs_mut().iter_mut().for_each(|cost| *cost = rounding.apply(*cost));
        }
        self
    }

    #[inline(always)]
    pub fn cost(&self, point: usize) -> f64 {
        match self {
            Self::Dense(costs) => costs[point],
            Self::Sparse(points, costs) => points.binary_search(&(point as u32)).map_or(f64::INFINITY, |at| costs[at]),
        }
    }

    /// Visits the stored costs of the points in a range.
    #[inline(always)]
    pub fn each(&self, range: Range<usize>, mut visit: impl FnMut(usize, f64)) {
        match self {
            Self::Dense(costs) => range.clone().zip(&costs[range]).for_each(|(point, &cost)| visit(point, cost)),
            Self::Sparse(points, _) if points.first().is_none_or(|&first| first as usize >= range.end) => {}
            Self::Sparse(points, _) if points.last().is_some_and(|&last| (last as usize) < range.start) => {}
            Self::Sparse(points, costs) => {
                let first = points.partition_point(|&point| (point as usize) < range.start);
                let pairs = points[first..].iter().map(|&point| point as usize).zip(&costs[first..]);
                pairs.take_while(|(point, _)| *point < range.end).for_each(|(point, &cost)| visit(point, cost));
            }
        }
    }
}

pub struct CostTable {
    points: usize,
    rounding: Rounding,
    /// One for each place.
    columns: Vec<OnceLock<CostColumn>>,
    /// Each site's place, where several sites share one.
    pub place_of: Option<Arc<[usize]>>,
    /// `None` for a matrix, whose columns are all there.
    router: Option<Arc<dyn Router>>,
    /// Routes above this are left out.
    cutoff: f64,
}

impl CostTable {
    pub fn given(points: usize, columns: Vec<CostColumn>, rounding: Rounding) -> Self {
        let columns = columns.into_iter().map(|column| column.rounded(rounding).into()).collect();
        Self { points, rounding, columns, place_of: None, router: None, cutoff: f64::INFINITY }
    }

    pub fn routed(points: usize, sites: usize, router: Arc<dyn Router>, rounding: Rounding, cutoff: f64) -> Self {
        Self { points, rounding, columns: vec![OnceLock::new(); sites], place_of: None, router: Some(router), cutoff }
    }

    /// The same places, none of them routed yet.
    fn emptied(&self, router: Arc<dyn Router>, cutoff: f64) -> Self {
        Self {
            place_of: self.place_of.clone(),
            ..Self::routed(self.points, self.columns.len(), router, self.rounding, cutoff)
        }
    }

    #[inline(always)]
    fn place(&self, site: usize) -> usize {
        self.place_of.as_ref().map_or(site, |places| places[site])
    }

    /// The same routes without those above `cutoff`; `None` if that would save nothing.
    pub fn cut_off_at(&self, cutoff: f64) -> Option<Self> {
        // Rounding takes off less than 1.
        let cutoff = cutoff + f64::from(self.rounding != Rounding::None);
        let router = self.router.clone().filter(|router| cutoff < router.longest())?;
        Some(self.emptied(router, cutoff))
    }

    pub fn is_routed(&self) -> bool {
        self.router.is_some()
    }

    /// The same routes with only those of `sites` in memory; `None` for a matrix.
    pub fn keeping(&self, sites: &[usize]) -> Option<Self> {
        let mut table = self.emptied(self.router.clone()?, self.cutoff);
        sites.iter().map(|&site| self.place(site)).for_each(|place| table.columns[place] = self.columns[place].clone());
        Some(table)
    }

    #[inline(always)]
    pub fn column(&self, site: usize) -> &CostColumn {
        self.column_of_place(self.place(site))
    }

    #[inline(always)]
    fn column_of_place(&self, place: usize) -> &CostColumn {
        self.columns[place].get_or_init(|| self.route_places(&[place]).expect("a column that is missing has a router"))
    }

    /// Each point's cost to the nearest of `sites`, by one search; `None` for a matrix.
    pub fn route(&self, sites: &[usize]) -> Option<CostColumn> {
        self.route_places(&Vec::from_iter(sites.iter().map(|&site| self.place(site))))
    }

    fn route_places(&self, places: &[usize]) -> Option<CostColumn> {
        Some(
            CostColumn::from_pairs(self.points, self.router.as_ref()?.reached(places, self.cutoff))
                .rounded(self.rounding),
        )
    }

    /// Routes `sites` in parallel, so that later questions about them are quick. Gives the costs that they hold.
    pub fn prefetch(&self, sites: &[usize]) -> usize {
        parallel::map(sites, |&site| self.column(site).costs().len()).iter().sum()
    }

    /// Routes every site, unless that would take too much of a time limit or keep more than `most_pairs` costs, and says
    /// whether it did. `watch` is told the share that is done.
    pub fn route_all(&self, most_pairs: usize, clock: &Clock, watch: &mut dyn FnMut(f64)) -> bool {
        let is_complete = || self.columns.iter().all(|column| column.get().is_some());
        let Some(router) = self.router.as_ref().filter(|_| !is_complete()) else { return true };
        if let Some(recalled) = router.recall(self.cutoff, self.rounding, clock) {
            self.columns.iter().zip(recalled).for_each(|(slot, column)| _ = slot.set(column));
            return true;
        }
        let (started, began_at) = (Instant::now(), clock.fraction().unwrap_or(0.0));
        // In this order, whatever part is done is a fair sample of the whole.
        let mut order: Vec<usize> = (0..self.columns.len()).collect();
        order.sort_on(|&place| (place as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        let (mut pairs, mut done) = (0, 0);
        for chunk in order.chunks(SITES_BETWEEN_CHECKS) {
            pairs += parallel::map(chunk, |&place| self.column_of_place(place).costs().len()).iter().sum::<usize>();
            done += chunk.len();
            let share = done as f64 / order.len() as f64;
            watch(share);
            let ends_at = clock.fraction().map_or(0.0, |now| began_at + (now - began_at) / share);
            let is_late =
                clock.is_past(1.0) || DEADLINES.iter().any(|&(at, end)| clock.is_past(began_at + at) && ends_at > end);
            if done < order.len()
                && (is_late || (done > SITES_BETWEEN_CHECKS && pairs as f64 / share > most_pairs as f64))
            {
                if is_late {
                    clock.note_cut();
                }
                return false;
            }
        }
        if started.elapsed() >= WORTH_REMEMBERING {
            router.remember(
                self.cutoff,
                self.rounding,
                &self.columns.iter().filter_map(OnceLock::get).collect::<Vec<_>>(),
                clock,
            );
        }
        true
    }
}
