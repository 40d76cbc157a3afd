//! Sends everybody to their nearest allowed site, which is exact without capacities.

use std::cell::RefCell;
use std::sync::Arc;

use crate::model::kernel::cut_off;
use crate::model::{Demand, Instance, Trips, widen, work};

/// Allocates one instance's plans. Its points are in the order of the travel's kernel.
pub struct Nearest {
    order: Arc<[usize]>,
    prefers: Option<Vec<Option<usize>>>,
}

/// Each point's trip under one plan.
#[derive(Default)]
pub struct NearestTrips {
    /// Infinite where there is none.
    travel: Vec<f64>,
    without_trip: usize,
    is_pleased: Vec<bool>,
    /// Room to work in.
    to_own_type: Vec<f64>,
}

/// A demand's weights in the order of a [`Nearest`].
pub struct OrderedDemand {
    order: Arc<[usize]>,
    weight: Vec<f64>,
    /// The places of the empty points, which need no site.
    empty: Vec<usize>,
}

thread_local!(static BUFFERS: RefCell<NearestTrips> = RefCell::default());

impl NearestTrips {
    /// How many of a demand's points, empty ones aside, have no trip.
    pub fn unserved(&self, demand: &OrderedDemand) -> usize {
        if self.without_trip == 0 {
            return 0;
        }
        work::spend(demand.empty.len());
        self.without_trip - demand.empty.iter().filter(|&&at| self.travel[at].is_infinite()).count()
    }

    pub fn weighted<'a>(&'a self, demand: &'a OrderedDemand) -> Trips<'a> {
        let has_unserved = self.unserved(demand) > 0;
        Trips {
            point: &demand.order,
            travel: &self.travel,
            weight: &demand.weight,
            is_pleased: &self.is_pleased,
            has_unserved,
        }
    }
}

impl Nearest {
    pub fn new(instance: &Instance) -> Self {
        let (order, prefers) = (instance.travel.order(), instance.demand.prefers.as_ref());
        Self {
            prefers: prefers.map(|prefers| order.iter().map(|&point| prefers[point]).collect()),
            order: order.into(),
        }
    }

    pub fn ordered(&self, demand: &Demand) -> OrderedDemand {
        OrderedDemand {
            order: self.order.clone(),
            weight: self.order.iter().map(|&point| demand.weight[point]).collect(),
            empty: (0..self.order.len()).filter(|&at| demand.is_empty_at(self.order[at])).collect(),
        }
    }

    /// Gives `read` the trips under `plan`.
    pub fn with_trips(&self, instance: &Instance, plan: &[usize], read: impl FnOnce(&NearestTrips)) {
        BUFFERS.with_borrow_mut(|trips| {
            instance.travel.nearest(plan, &mut trips.travel);
            trips.is_pleased.clear();
            if let Some(prefers) = &self.prefers {
                honour_preferences(instance, plan, prefers, trips);
            }
            let limits = [instance.rules.max_travel, instance.allocation.unserved_cost];
            let limit = limits.into_iter().flatten().map(widen).fold(f64::MAX, f64::min);
            trips.without_trip = cut_off(&mut trips.travel, limit);
            read(trips);
        });
    }
}

/// Moves points to their own type of site where they must or would rather go.
fn honour_preferences(instance: &Instance, plan: &[usize], prefers: &[Option<usize>], trips: &mut NearestTrips) {
    let NearestTrips { travel, is_pleased, to_own_type, .. } = trips;
    let type_of = |site: &usize| instance.sites.types[*site];
    let mut open_types: Vec<usize> = plan.iter().filter_map(type_of).collect();
    open_types.sort_unstable();
    open_types.dedup();
    for (trip, wanted) in travel.iter_mut().zip(prefers) {
        let without_choice = wanted.is_some_and(|wanted| open_types.binary_search(&wanted).is_err());
        if without_choice && instance.generalized_cost_of(*trip, true).is_infinite() {
            *trip = f64::INFINITY;
        }
    }
    is_pleased.resize(travel.len(), false);
    for wanted in open_types {
        let sites: Vec<usize> = plan.iter().copied().filter(|site| type_of(site) == Some(wanted)).collect();
        instance.travel.nearest(&sites, to_own_type);
        work::spend(travel.len() * 3);
        for at in (0..travel.len()).filter(|&at| prefers[at] == Some(wanted)) {
            let own = instance.generalized_cost_of(to_own_type[at], false);
            if own <= instance.generalized_cost_of(travel[at], true) {
                (travel[at], is_pleased[at]) = (own, own.is_finite());
            }
        }
    }
}

/// The site that [`Nearest`] sends a point to. Of equally good sites, one of its own type wins, then the first by id.
pub fn site_for(instance: &Instance, plan: &[usize], point: usize) -> Option<usize> {
    let mut best: Option<(f64, usize)> = None;
    let rank =
        |site: usize| (instance.sites.types[site] != instance.demand.preference(point), &instance.sites.ids[site]);
    for &site in plan {
        let cost = instance.generalized_cost(point, site, instance.travel.cost(point, site));
        if best.map_or(cost.is_finite(), |(least, held)| cost < least || (cost == least && rank(site) < rank(held))) {
            best = Some((cost, site));
        }
    }
    best.map(|(_, site)| site)
}
