//! Allocation under limits on load: the least-cost flow, and then the nested GA where points must stay whole.

use super::cost::Cost;
use super::move_bounds::{DualBounds, MoveBounds, Prices};
use super::transport::{Piece, Subproblem, Transport, hash};
use super::{Share, flow, ga};
use crate::model::{Instance, Plan, tolerance, widen, work};

/// One allocation to make.
pub struct Request<'a> {
    pub plan: &'a Plan,
    /// A similar plan and its prices, which only make it quicker.
    pub neighbour: Option<(&'a Plan, &'a Prices)>,
    /// Whether the nested GA makes each point whole after the flow.
    pub keeps_points_whole: bool,
    /// Says whether a plan whose Σ weight · cost is at least this much is of no use.
    pub prune: &'a dyn Fn(f64) -> bool,
}

/// Load that found no room, as a share of all load.
#[derive(Clone, Copy)]
pub enum Shortfall {
    /// The sites' capacities add up to too little.
    InTotal(f64),
    /// There is enough, but not where it can be used; or a site cannot be given its least load.
    InPlace(f64),
}

#[derive(Default)]
pub struct Allocation {
    /// In no order. A point that may go nowhere is left out.
    pub shares: Vec<Share>,
    pub shortfall: Option<Shortfall>,
    pub prices: Option<Prices>,
    /// If it is not known to be the best: the least Σ weight · cost that the best may have.
    pub lower_bound: Option<f64>,
    /// How far its cost may be above that of the best, as a share.
    pub gap: f64,
    pub generations: u64,
    pub evaluations: u64,
}

/// Allocates one problem's plans, on any thread. The result never depends on what was allocated before.
pub trait Allocator: Send + Sync {
    /// `None` if the request prunes the plan.
    fn allocate(&self, instance: &Instance, request: &Request) -> Option<Allocation>;

    /// Bounds for the plans one move from `plan`, if it has any.
    fn move_bounds<'a>(&'a self, _: &'a Instance, _: &Plan, _: &Prices) -> Option<Box<dyn MoveBounds + 'a>> {
        None
    }
}

/// With the narrowest integers that are fine enough.
pub fn allocator(instance: &Instance) -> Box<dyn Allocator> {
    let narrow = Transport::<i64>::new(instance);
    if narrow.is_fine_enough() { Box::new(narrow) } else { Box::new(Transport::<i128>::new(instance)) }
}

impl<C: Cost> Allocator for Transport<C> {
    fn allocate(&self, instance: &Instance, request: &Request) -> Option<Allocation> {
        let prune = |total: f64| (request.prune)(self.cost_at_least(total));
        let short = |shortfall| Some(Allocation { shortfall: Some(shortfall), ..Allocation::default() });
        if prune(0.0) {
            return None;
        }
        let subproblem = self.subproblem(instance, request.plan);
        let missing = self.total_load - subproblem.capacity.iter().sum::<f64>();
        if missing > self.total_load * tolerance::LOAD {
            return short(Shortfall::InTotal(missing / self.total_load));
        }
        let unfillable: f64 =
            subproblem.least.iter().zip(&subproblem.capacity).map(|(least, most)| (least - most).max(0.0)).sum();
        let unfillable = unfillable + (subproblem.least.iter().sum::<f64>() - widen(self.total_load)).max(0.0);
        if unfillable > 0.0 {
            return short(Shortfall::InPlace(unfillable / self.total_load.max(tolerance::TINY)));
        }
        let warm = request.neighbour.map(|(plan, prices)| starting_prices(&subproblem, plan, prices));
        let cold = || flow::solve(&subproblem, &flow::first_prices(&subproblem), &prune);
        let mut flow = warm.as_ref().map_or_else(cold, |prices| flow::solve(&subproblem, prices, &prune))?;
        if flow.shortfall > 0.0 {
            return short(Shortfall::InPlace(flow.shortfall / self.total_load));
        }
        let price = |site: &usize| {
            subproblem.sites.iter().position(|other| other == site).map_or(0, |at| flow.prices[at].into().max(0))
        };
        let mut allocation =
            Allocation { prices: Some(request.plan.iter().map(price).collect()), ..Allocation::default() };
        let mut is_exact = self.is_fine_enough();
        if request.keeps_points_whole {
            if prune(flow.total) {
                return None;
            }
            if warm.is_some() {
                // The best flow is unique but its prices need not be, and the GA reads them.
                flow = cold()?;
            }
            let seed = subproblem
                .sites
                .iter()
                .fold(0, |seed: u64, &site| seed.rotate_left(7) ^ hash(&instance.sites.ids[site]));
            let evolved = ga::solve(&subproblem, &flow, &instance.allocation, seed);
            (allocation.gap, allocation.generations, allocation.evaluations) =
                (evolved.gap, evolved.generations, evolved.evaluations);
            allocation.shortfall =
                (evolved.overload > 0.0).then(|| Shortfall::InPlace(evolved.overload / self.total_load));
            is_exact &= evolved.exact;
            flow.pieces = evolved.pieces;
        }
        allocation.lower_bound = (!is_exact).then(|| self.cost_at_least(flow.total));
        allocation.shares = self.shares(instance, &subproblem, flow.pieces);
        Some(allocation)
    }

    fn move_bounds<'a>(
        &'a self,
        instance: &'a Instance,
        plan: &Plan,
        prices: &Prices,
    ) -> Option<Box<dyn MoveBounds + 'a>> {
        Some(Box::new(DualBounds::new(instance, self, plan, prices)))
    }
}

impl<C: Cost> Transport<C> {
    fn shares(&self, instance: &Instance, subproblem: &Subproblem<C>, mut pieces: Vec<Piece>) -> Vec<Share> {
        work::spend(pieces.len() * 25);
        pieces.sort_by_key(|piece| (piece.point, piece.site));
        let share = |piece: &Piece| {
            let (point, load) = (self.points[piece.point as usize], self.load[piece.point as usize]);
            let site = subproblem.sites.get(piece.site as usize).copied();
            let share = if load > 0.0 { piece.amount / load } else { 1.0 };
            Share { point, site, share, travel: site.map(|site| instance.travel.cost(point, site)) }
        };
        pieces.iter().map(share).collect()
    }
}

/// The neighbour's price for each site that the two plans share, and 0 for going unserved.
fn starting_prices<C: Cost>(subproblem: &Subproblem<C>, neighbour: &Plan, prices: &Prices) -> Vec<Option<C>> {
    let price = |site: &usize| C::try_from(prices[neighbour.binary_search(site).ok()?]).ok();
    let mut start: Vec<_> = subproblem.sites.iter().map(price).collect();
    start.resize(subproblem.cost.len(), Some(C::ZERO));
    start
}
