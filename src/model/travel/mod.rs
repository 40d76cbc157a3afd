//! What it costs each point to reach each site.

mod table;
mod tiles;

use std::sync::Arc;

pub use table::{CostColumn, MOST_PAIRS, Router};

use super::kernel::{lesser, lower_to};
use super::{Unit, work};
use crate::clock::Clock;
use crate::space::{Measure, Spot};
use crate::text::number;
use table::CostTable;
use tiles::Tiles;

/// How costs are rounded, as published benchmarks need.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Rounding {
    #[default]
    None,
    Down,
    Nearest,
}

impl Rounding {
    #[inline(always)]
    fn apply(self, cost: f64) -> f64 {
        match self {
            Self::None => cost,
            Self::Down => cost.floor(),
            Self::Nearest => (cost + 0.5).floor(),
        }
    }
}

enum Costs {
    /// Worked out when asked for, so memory grows with points plus sites.
    Geometric {
        measure: Measure,
        rounding: Rounding,
        demand: Vec<Spot>,
        sites: Vec<Spot>,
        tiles: Tiles,
    },
    Table(CostTable),
}

/// Travel costs between demand points and sites. An unreachable pair costs infinity.
pub struct Travel {
    costs: Costs,
    points: usize,
    longest: f64,
    typical: f64,
    whole: bool,
    pub unit: Unit,
}

impl Travel {
    pub fn geometric(measure: Measure, demand: Vec<Spot>, sites: Vec<Spot>, rounding: Rounding, unit: Unit) -> Self {
        let (low, high) = tiles::bounds(demand.iter().chain(&sites).copied());
        let longest = rounding.apply(measure.between(Spot(low), Spot(high)));
        let (points, tiles) = (demand.len(), Tiles::new(&demand));
        Self {
            costs: Costs::Geometric { measure, rounding, demand, sites, tiles },
            points,
            longest,
            typical: longest / 2.0,
            whole: rounding != Rounding::None,
            unit,
        }
    }

    /// From one column a site, over `points` points.
    pub fn matrix(points: usize, columns: Vec<CostColumn>, rounding: Rounding, unit: Unit) -> Self {
        let (sites, table) = (columns.len(), CostTable::given(points, columns, rounding));
        let (mut longest, mut whole, mut sizes) = (0.0_f64, true, SizesSeen::default());
        for &cost in (0..sites).flat_map(|site| table.column(site).costs()).filter(|cost| cost.is_finite()) {
            longest = longest.max(cost);
            whole &= cost == (cost as i64) as f64;
            sizes.add(cost);
        }
        let typical = sizes.median();
        Self { costs: Costs::Table(table), points, longest, typical, whole, unit }
    }

    /// From a router, which is asked about each site when it is first needed.
    pub fn routed(points: usize, sites: usize, router: Arc<dyn Router>, rounding: Rounding, unit: Unit) -> Self {
        let longest = rounding.apply(router.longest());
        let costs = Costs::Table(CostTable::routed(points, sites, router, rounding, f64::INFINITY));
        Self { costs, points, longest, typical: longest / 4.0, whole: rounding != Rounding::None, unit }
    }

    /// For new sites, each at the place of one of the old. No cost is stored twice.
    pub fn for_sites_at(mut self, places: &[usize]) -> Self {
        match &mut self.costs {
            Costs::Geometric { sites, .. } => *sites = places.iter().map(|&place| sites[place]).collect(),
            Costs::Table(table) => table.place_of = Some(places.into()),
        }
        self
    }

    /// The distances of only these points; `None` where costs are not distances.
    pub fn of_points(&self, points: &[usize]) -> Option<Self> {
        let Costs::Geometric { measure, rounding, demand, sites, .. } = &self.costs else { return None };
        let demand = points.iter().map(|&point| demand[point]).collect();
        Some(Self::geometric(*measure, demand, sites.clone(), *rounding, self.unit.clone()))
    }

    /// The same travel, except that routes above `cutoff` may be missing, which saves time and memory.
    /// Only a search may use it: people must be told their real trips.
    pub fn cut_off_at(self: &Arc<Self>, cutoff: f64) -> Arc<Self> {
        let Some(table) = self.table().and_then(|table| table.cut_off_at(cutoff)) else { return self.clone() };
        Arc::new(Self { costs: Costs::Table(table), unit: self.unit.clone(), ..**self })
    }

    fn table(&self) -> Option<&CostTable> {
        if let Costs::Table(table) = &self.costs { Some(table) } else { None }
    }

    /// Whether trips are worked out site by site, along roads or across a surface.
    pub fn is_routed(&self) -> bool {
        self.table().is_some_and(CostTable::is_routed)
    }

    /// The same travel, having forgotten any routes but those to `sites`.
    pub fn keeping(self: &Arc<Self>, sites: &[usize]) -> Arc<Self> {
        let Some(table) = self.table().and_then(|table| table.keeping(sites)) else { return self.clone() };
        Arc::new(Self { costs: Costs::Table(table), unit: self.unit.clone(), ..**self })
    }

    /// Works out the trips to `sites` in parallel, if they must be routed, and says how many there are. Not for a task
    /// of the search.
    pub fn prefetch(&self, sites: &[usize]) -> usize {
        self.table().filter(|table| table.is_routed()).map_or(0, |table| table.prefetch(sites))
    }

    /// See [`CostTable::route_all`].
    pub fn route_all(&self, most_pairs: usize, clock: &Clock, watch: &mut dyn FnMut(f64)) -> bool {
        self.table().is_none_or(|table| table.route_all(most_pairs, clock, watch))
    }

    /// The size of an ordinary trip, which a few huge entries in a matrix do not change.
    pub fn typical(&self) -> f64 {
        self.typical
    }

    /// A cost as people read it: `352 m`.
    pub fn show(&self, cost: f64) -> String {
        self.unit.after(&number(cost))
    }

    /// No finite cost is above this.
    pub fn longest(&self) -> f64 {
        self.longest
    }

    /// Whether every finite cost is known to be a whole number.
    pub fn is_whole(&self) -> bool {
        self.whole
    }

    /// The demand points and the sites, when costs are distances between them.
    pub fn spots(&self) -> Option<(&[Spot], &[Spot])> {
        match &self.costs {
            Costs::Geometric { demand, sites, .. } => Some((demand, sites)),
            Costs::Table(_) => None,
        }
    }

    #[inline(always)]
    pub fn cost(&self, point: usize, site: usize) -> f64 {
        match &self.costs {
            Costs::Geometric { measure, rounding, demand, sites, .. } => {
                rounding.apply(measure.between(demand[point], sites[site]))
            }
            Costs::Table(table) => table.column(site).cost(point),
        }
    }

    /// The costs of a few points to `site`, without keeping a route that has to be worked out for them.
    pub fn sample(&self, points: &[usize], site: usize) -> Vec<f64> {
        let routed = self.table().and_then(|table| table.route(&[site]));
        points
            .iter()
            .map(|&point| routed.as_ref().map_or_else(|| self.cost(point, site), |column| column.cost(point)))
            .collect()
    }

    /// Every point's cost to `site`.
    pub fn column(&self, site: usize) -> Vec<f64> {
        let mut costs = vec![f64::INFINITY; self.points];
        self.within(site, f64::MAX, |point, cost| costs[point] = cost);
        costs
    }

    /// Visits each point that is at most the finite `radius` from `site`, with its cost.
    pub fn within(&self, site: usize, radius: f64, mut visit: impl FnMut(usize, f64)) {
        let mut check = |point: usize, cost: f64| {
            if cost <= radius {
                visit(point, cost);
            }
        };
        match &self.costs {
            Costs::Geometric { measure, rounding, sites, tiles, .. } => {
                // No measure is shorter than the chord, and rounding takes off less than 1.
                let reach = radius + f64::from(*rounding != Rounding::None);
                tiles.near(sites[site], reach, |point, at| {
                    check(point, rounding.apply(measure.between(at, sites[site])))
                });
            }
            Costs::Table(table) => table.column(site).each(0..self.points, check),
        }
    }

    /// Visits the cost of each of `points` to each of `sites`, by their places in those lists. An unreachable pair may
    /// be passed over.
    #[inline]
    pub fn pairs(&self, points: &[usize], sites: &[usize], mut visit: impl FnMut(usize, usize, f64)) {
        // A table is read along its columns, which is quick for a run of consecutive points.
        let is_run = |&(_, &first): &(&CostTable, &usize)| points.iter().copied().eq(first..first + points.len());
        let Some((table, &first)) = self.table().zip(points.first()).filter(is_run) else {
            for (row, &point) in points.iter().enumerate() {
                sites.iter().enumerate().for_each(|(at, &site)| visit(row, at, self.cost(point, site)));
            }
            return;
        };
        for (at, &site) in sites.iter().enumerate() {
            table.column(site).each(first..first + points.len(), |point, cost| visit(point - first, at, cost));
        }
    }

    /// Like [`Self::nearest`], but without routing each of the sites by itself.
    pub fn nearest_of_many(&self, sites: &[usize]) -> Vec<f64> {
        let mut costs = Vec::new();
        match self.table().and_then(|table| table.route(sites)) {
            Some(column) => costs.extend((0..self.points).map(|point| column.cost(point))),
            None => self.nearest(sites, &mut costs),
        }
        costs
    }

    /// The points in the order that [`Self::nearest`] uses, which keeps neighbours together.
    pub fn order(&self) -> Vec<usize> {
        match &self.costs {
            Costs::Geometric { tiles, .. } => tiles.order().collect(),
            Costs::Table(_) => (0..self.points).collect(),
        }
    }

    /// Sets `out` to each point's cost to the nearest of `open`, in [`Self::order`].
    pub fn nearest(&self, open: &[usize], out: &mut Vec<f64>) {
        match &self.costs {
            Costs::Geometric { measure, rounding, sites, tiles, .. } if !open.is_empty() => {
                tiles.nearest(*measure, *rounding, open.iter().map(|&site| sites[site]), out);
                out.truncate(self.points);
                work::spend(self.points * (3 + open.len() / 16) / 2);
            }
            costs => {
                out.clear();
                out.resize(self.points, f64::INFINITY);
                let Costs::Table(table) = costs else { return };
                work::spend(self.points * (4 + open.len()) / 8);
                for &site in open {
                    match table.column(site) {
                        CostColumn::Dense(costs) => lower_to(out, costs),
                        CostColumn::Sparse(points, costs) => {
                            for (&point, &cost) in points.iter().zip(costs) {
                                out[point as usize] = lesser(out[point as usize], cost);
                            }
                        }
                    }
                }
            }
        }
    }
}

/// Which sizes of cost occur, to about 1%. A stand-in for "no route", however often it is repeated, counts once.
struct SizesSeen(Vec<bool>);

impl Default for SizesSeen {
    fn default() -> Self {
        Self(vec![false; 1 << (u64::BITS - Self::DROPPED_BITS)])
    }
}

impl SizesSeen {
    const DROPPED_BITS: u32 = 46;

    fn add(&mut self, cost: f64) {
        self.0[(cost.to_bits() >> Self::DROPPED_BITS) as usize] |= cost > 0.0;
    }

    /// Of the sizes above 0.
    fn median(&self) -> f64 {
        let sizes: Vec<u64> = (0..).zip(&self.0).filter_map(|(size, &seen)| seen.then_some(size)).collect();
        sizes.get(sizes.len().saturating_sub(1) / 2).map_or(0.0, |size| f64::from_bits(size << Self::DROPPED_BITS))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::space::Point;

    fn places(most: usize) -> impl Strategy<Value = Vec<Point>> {
        prop::collection::vec((-40.0..40.0, -40.0..40.0).prop_map(|(x, y)| Point::new(x, y)), 1..most)
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(256))]

        #[test]
        fn tiled_kernels_equal_pair_by_pair_costs(
            demand in places(400),
            sites in places(30),
            measure in prop::sample::select(vec![Measure::Plane, Measure::Manhattan, Measure::Globe]),
            rounding in prop::sample::select(vec![Rounding::None, Rounding::Down, Rounding::Nearest]),
            shrink in prop::sample::select(vec![1.0, 0.01]),
        ) {
            let spot = if measure == Measure::Globe { Spot::on_globe } else { Spot::on_plane };
            let spots = |places: &[Point]| places.iter().map(|&at| spot(at * shrink)).collect();
            let travel = Travel::geometric(measure, spots(&demand), spots(&sites), rounding, Unit::default());
            let (open, mut nearest) = ((0..sites.len()).collect::<Vec<_>>(), Vec::new());
            travel.nearest(&open, &mut nearest);
            let least = |point| open.iter().map(|&site| travel.cost(point, site)).fold(f64::INFINITY, f64::min);
            prop_assert_eq!(nearest, travel.order().into_iter().map(least).collect::<Vec<_>>());

            let (radius, mut seen) = (travel.cost(0, 0), Vec::new());
            travel.within(0, radius, |point, _| seen.push(point));
            seen.sort_unstable();
            prop_assert_eq!(seen, (0..demand.len()).filter(|&point| travel.cost(point, 0) <= radius).collect::<Vec<_>>());
            prop_assert!(travel.column(0).iter().all(|&cost| cost <= travel.longest()));
        }
    }
}
