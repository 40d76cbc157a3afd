//! Travel costs kept as a column for each site: all given by a matrix, or each routed when it is first needed.

use std::ops::Range;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use rayon::prelude::*;

use super::Rounding;
use crate::clock::Clock;

/// The most costs that are kept in memory.
pub const MOST_PAIRS: usize = 500_000_000;
/// Routing that is quicker than this is simply done again next time.
const WORTH_REMEMBERING: Duration = Duration::from_secs(1);

/// Routing may take this share of a time limit, so that the search has time too.
const ROUTING_SHARE: f64 = 0.4;
/// It may go on to this share if it will then be complete.
const ROUTING_SHARE_TO_FINISH: f64 = 0.75;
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

    fn rounded(mut self, rounding: Rounding) -> Self {
        let (Self::Dense(costs) | Self::Sparse(_, costs)) = &mut self;
        if rounding != Rounding::None {
            costs.iter_mut().for_each(|cost| *cost = rounding.apply(*cost));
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
    columns: Vec<OnceLock<CostColumn>>,
    /// `None` for a matrix, whose columns are all there.
    router: Option<Arc<dyn Router>>,
    /// Routes above this are left out.
    cutoff: f64,
}

impl CostTable {
    pub fn given(points: usize, columns: Vec<CostColumn>, rounding: Rounding) -> Self {
        let columns = columns.into_iter().map(|column| column.rounded(rounding).into()).collect();
        Self { points, rounding, columns, router: None, cutoff: f64::INFINITY }
    }

    pub fn routed(points: usize, sites: usize, router: Arc<dyn Router>, rounding: Rounding, cutoff: f64) -> Self {
        Self { points, rounding, columns: vec![OnceLock::new(); sites], router: Some(router), cutoff }
    }

    /// The same routes without those above `cutoff`; `None` if that would save nothing.
    pub fn cut_off_at(&self, cutoff: f64) -> Option<Self> {
        // Rounding takes off less than 1.
        let cutoff = cutoff + f64::from(self.rounding != Rounding::None);
        let router = self.router.clone().filter(|router| cutoff < router.longest())?;
        Some(Self::routed(self.points, self.columns.len(), router, self.rounding, cutoff))
    }

    #[inline(always)]
    pub fn column(&self, site: usize) -> &CostColumn {
        self.columns[site].get_or_init(|| self.route(&[site]).expect("a column that is missing has a router"))
    }

    /// Each point's cost to the nearest of `sites`, by one search; `None` for a matrix.
    pub fn route(&self, sites: &[usize]) -> Option<CostColumn> {
        Some(
            CostColumn::from_pairs(self.points, self.router.as_ref()?.reached(sites, self.cutoff))
                .rounded(self.rounding),
        )
    }

    /// Routes `sites` in parallel, so that later questions about them are quick. Gives the costs that they hold.
    pub fn prefetch(&self, sites: &[usize]) -> usize {
        sites.par_iter().map(|&site| self.column(site).costs().len()).sum()
    }

    /// Routes the sites, `first` first, as far as time and memory allow, and gives those that were left out.
    /// `watch` is told the share that is done.
    pub fn route_all(&self, first: &[usize], clock: &Clock, watch: &mut dyn FnMut(f64)) -> Vec<usize> {
        let missing = || (0..self.columns.len()).filter(|&site| self.columns[site].get().is_none());
        let Some(router) = self.router.as_ref().filter(|_| missing().next().is_some()) else { return Vec::new() };
        if let Some(recalled) = router.recall(self.cutoff, self.rounding, clock) {
            self.columns.iter().zip(recalled).for_each(|(slot, column)| _ = slot.set(column));
            return Vec::new();
        }
        let (started, began_at) = (Instant::now(), clock.fraction().unwrap_or(0.0));
        // In this order, whatever part gets done is spread through the whole file.
        let mut order: Vec<usize> = (0..self.columns.len()).collect();
        order.sort_unstable_by_key(|site| site.reverse_bits());
        let (mut pairs, mut done) = (self.prefetch(first), 0);
        for chunk in order.chunks(SITES_BETWEEN_CHECKS) {
            pairs += self.prefetch(chunk);
            done += chunk.len();
            let share = done as f64 / order.len() as f64;
            watch(share);
            let ends_at = clock.fraction().map_or(f64::INFINITY, |now| began_at + (now - began_at) / share);
            let is_late = clock.is_past(1.0) || (clock.is_past(ROUTING_SHARE) && ends_at > ROUTING_SHARE_TO_FINISH);
            if done < order.len() && (is_late || pairs > MOST_PAIRS) {
                if is_late {
                    clock.note_cut();
                }
                let mut is_kept = vec![false; order.len()];
                first.iter().chain(&order[..done]).for_each(|&site| is_kept[site] = true);
                return (0..order.len()).filter(|&site| !is_kept[site]).collect();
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
        Vec::new()
    }
}
