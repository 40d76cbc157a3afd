//! Under capacities, the least that the plans one move away can cost, by linear programming duality.
//!
//! For any prices p ≥ 0 on capacity, Σ load · min over sites (cost + p) − Σ p · capacity is a lower bound. The sites
//! that stay keep the prices of the plan's own flow, and a new site gets the price that just fills it.

use super::cost::Cost;
use super::flow::clearing_price;
use super::transport::Transport;
use crate::model::{Instance, Plan, tolerance, work};
use std::sync::Arc;

/// The flow's price for a unit of capacity at each of a plan's sites.
pub type Prices = Arc<[i128]>;

pub trait MoveBounds {
    /// The bounds for moves that open `site`, or none. Given the place in the plan of a site to close, or none, the
    /// result is the least Σ weight · cost; infinite where too little capacity is left.
    fn opening(&self, site: Option<usize>) -> Box<dyn FnMut(Option<usize>) -> f64 + '_>;
}

pub struct DualBounds<'a, C> {
    instance: &'a Instance,
    transport: &'a Transport<C>,
    nearest: Vec<TwoCheapest<C>>,
    /// The bound with each of the plan's sites closed, and last with none.
    bounds: Vec<f64>,
    /// The spare capacity, likewise.
    spare: Vec<f64>,
}

/// A point's two cheapest sites, prices included; or what it gains on each of them by going to a new site.
#[derive(Clone, Copy)]
struct TwoCheapest<C> {
    first: C,
    second: C,
    /// The place in the plan of the first.
    slot: usize,
}

impl<'a, C: Cost> DualBounds<'a, C> {
    pub fn new(instance: &'a Instance, transport: &'a Transport<C>, plan: &Plan, prices: &Prices) -> Self {
        let subproblem = transport.subproblem(instance, plan);
        // A point with no site left counts as enough to rule a plan out, and little enough to keep sums accurate.
        let stranded = TwoCheapest { first: C::HIGHEST_PRICE, second: C::HIGHEST_PRICE, slot: plan.len() };
        let mut nearest = vec![stranded; subproblem.load.len()];
        let (mut bounds, mut spare) = (vec![0.0; plan.len() + 1], vec![0.0; plan.len() + 1]);
        let mut common = 0.0;
        work::spend(nearest.len() * plan.len() * 2);
        for (at, costs) in subproblem.cost.iter().enumerate() {
            let slot = subproblem.sites.get(at).and_then(|site| plan.binary_search(site).ok()).unwrap_or(plan.len());
            let price = prices.get(slot).and_then(|&price| C::try_from(price).ok()).unwrap_or(C::ZERO);
            for (two, &cost) in nearest.iter_mut().zip(costs.iter()) {
                *two = match cost + price {
                    cost if cost < two.first => TwoCheapest { first: cost, second: two.first, slot },
                    cost => TwoCheapest { second: two.second.min(cost), ..*two },
                };
            }
            if price > C::ZERO {
                bounds[slot] = price.real() * subproblem.capacity[at];
                common -= bounds[slot];
            }
            (0..=plan.len())
                .filter(|&closed| closed != slot || slot == plan.len())
                .for_each(|closed| spare[closed] += subproblem.capacity[at]);
        }
        for (&TwoCheapest { first, second, slot }, load) in nearest.iter().zip(subproblem.load) {
            common += load * first.real();
            bounds[slot] += if slot < plan.len() { load * (second - first).real() } else { 0.0 };
        }
        bounds.iter_mut().for_each(|bound| *bound += common);
        spare.iter_mut().for_each(|spare| *spare -= transport.total_load * (1.0 - tolerance::LIMIT));
        Self { instance, transport, nearest, bounds, spare }
    }

    /// The points that `site` could draw, with what each gains and its load.
    fn drawn_to(&self, site: usize) -> Vec<(TwoCheapest<C>, f64)> {
        let costs = self.transport.column(self.instance, site);
        work::spend(costs.len() * 2);
        let points = self.nearest.iter().zip(costs.iter()).zip(&self.transport.load);
        let gains =
            |two: &TwoCheapest<C>, cost: C| TwoCheapest { first: two.first - cost, second: two.second - cost, ..*two };
        points
            .filter(|((two, cost), _)| **cost < two.second)
            .map(|((two, &cost), &load)| (gains(two, cost), load))
            .collect()
    }
}

impl<C: Cost> MoveBounds for DualBounds<'_, C> {
    fn opening(&self, site: Option<usize>) -> Box<dyn FnMut(Option<usize>) -> f64 + '_> {
        let capacity = site.map_or(0.0, |site| self.transport.capacity(self.instance, site));
        let drawn = site.map(|site| self.drawn_to(site)).unwrap_or_default();
        // The saving is the same for every closing that takes none of the drawn points' sites.
        let (mut gains, mut usual_saving) = (Vec::new(), None);
        Box::new(move |closed| {
            let at = closed.unwrap_or(self.bounds.len() - 1);
            if self.spare[at] + capacity < 0.0 {
                return f64::INFINITY;
            }
            work::spend(10 + drawn.len() / 2);
            let mut work_out = || saving(&drawn, closed, capacity, &mut gains);
            let displaces = drawn.iter().any(|(two, _)| Some(two.slot) == closed);
            let saving = if displaces { work_out() } else { *usual_saving.get_or_insert_with(work_out) };
            self.transport.cost_at_least(self.bounds[at] - saving - self.bounds[at].abs() * tolerance::SUM)
        })
    }
}

/// What a new site with `capacity` saves at its clearing price. `gains` is only room to work in.
fn saving<C: Cost>(
    drawn: &[(TwoCheapest<C>, f64)],
    closed: Option<usize>,
    capacity: f64,
    gains: &mut Vec<(C, f64)>,
) -> f64 {
    work::spend(30 + drawn.len() * 10);
    let gain =
        |&(two, load): &(TwoCheapest<C>, f64)| (if Some(two.slot) == closed { two.second } else { two.first }, load);
    gains.clear();
    gains.extend(drawn.iter().map(gain).filter(|&(gain, _)| gain > C::ZERO));
    let price = clearing_price(gains, capacity);
    let filled = if price > C::ZERO { price.real() * capacity } else { 0.0 };
    gains.iter().fold(filled, |saving, &(gain, load)| saving + (gain - price).max(C::ZERO).real() * load)
}
