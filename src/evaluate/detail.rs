//! One plan in full, for people: who goes where, what each site bears, and which rules it breaks.

use std::sync::Arc;

use rayon::prelude::*;

use super::{Scored, Scorer};
use crate::allocate::{Share, site_for};
use crate::model::objective::Basis;
use crate::model::{AllocationMethod, Plan, Problem, Sites, widen};
use crate::text::{listing, number, plural};

/// The weight whose trip is shorter, and longer, under one plan than under another. Any trip is shorter than none.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct TripChanges {
    pub better_off: f64,
    pub worse_off: f64,
}

/// What one open site bears.
#[derive(Clone, Debug, PartialEq)]
pub struct SiteDetail {
    pub site: usize,
    pub weight: f64,
    pub load: f64,
    /// `None` when unlimited.
    pub capacity: Option<f64>,
    /// Σ weight · travel.
    pub total_travel: f64,
    pub longest_trip: f64,
}

impl SiteDetail {
    pub fn mean_trip(&self) -> Option<f64> {
        (self.weight > 0.0).then(|| self.total_travel / self.weight)
    }
}

#[derive(Clone, Debug)]
pub struct Detail {
    pub plan: Plan,
    /// In real units. Where a plan cannot serve everybody within the rules, the rule in the way is set aside.
    /// NaN for an objective that needs everybody's trip, if some can reach no open site at all.
    pub values: Vec<f64>,
    /// In plain words; empty when the plan is feasible.
    pub violations: Vec<String>,
    /// In the order of the points, each at least once.
    pub allocation: Vec<Share>,
    /// In the order of the plan.
    pub sites: Vec<SiteDetail>,
    pub unserved_weight: f64,
    /// How far its travel may be above that of the best allocation, as a share.
    pub allocation_gap: f64,
    /// For each objective, whether the value assumes a rival's reply that may not be their best.
    pub optimistic: Vec<bool>,
}

impl Detail {
    pub fn served_weight(&self) -> f64 {
        self.sites.iter().fold(0.0, |sum, site| sum + site.weight)
    }

    /// Who gains and who loses by going from `before` to this plan. Where a point is split, its shortest trips are
    /// matched with each other, and so on up.
    pub fn trip_changes(&self, before: &Self, problem: &Problem) -> TripChanges {
        let by_point = |a: &Share, b: &Share| a.point == b.point;
        let mut changes = TripChanges::default();
        for (then, now) in before.allocation.chunk_by(by_point).zip(self.allocation.chunk_by(by_point)) {
            let (weight, mut from) = (problem.demand.weight[now[0].point], 0.0);
            let (then, now) = (cumulative(then), cumulative(now));
            let (mut then, mut now) = (then.iter().peekable(), now.iter().peekable());
            while let (Some(&&(old, old_end)), Some(&&(new, new_end))) = (then.peek(), now.peek()) {
                let to = old_end.min(new_end);
                changes.better_off += if widen(new) < old { weight * (to - from) } else { 0.0 };
                changes.worse_off += if new > widen(old) { weight * (to - from) } else { 0.0 };
                then.next_if(|_| old_end == to);
                now.next_if(|_| new_end == to);
                from = to;
            }
        }
        changes
    }

    /// Among those who are served.
    pub fn mean_trip(&self) -> Option<f64> {
        let served = self.served_weight();
        (served > 0.0).then(|| self.sites.iter().map(|site| site.total_travel).sum::<f64>() / served)
    }

    /// Among those who are served.
    pub fn longest_trip(&self) -> f64 {
        self.sites.iter().map(|site| site.longest_trip).fold(0.0, f64::max)
    }

    /// The share of all weight, from 0 to 1, that is served within `radius`.
    pub fn share_within(&self, problem: &Problem, radius: f64) -> f64 {
        let near = self.allocation.iter().filter(|share| share.travel.is_some_and(|travel| travel <= widen(radius)));
        let weight = near.fold(0.0, |sum, share| sum + share.share * problem.demand.weight[share.point]);
        weight / problem.demand.total_weight().max(f64::MIN_POSITIVE)
    }
}

/// One point's trips from the shortest up, each with the share of the point that travels no further.
fn cumulative(shares: &[Share]) -> Vec<(f64, f64)> {
    let mut trips: Vec<(f64, f64)> =
        shares.iter().map(|share| (share.travel.unwrap_or(f64::INFINITY), share.share)).collect();
    trips.sort_by(|a, b| a.0.total_cmp(&b.0));
    (1..trips.len()).for_each(|at| trips[at].1 += trips[at - 1].1);
    trips
}

impl Scorer {
    /// Any set of sites in full, with the values that the search gives it.
    pub fn detail(&self, plan: &Plan) -> Detail {
        let problem = self.problem();
        problem.travel.prefetch(plan);
        let mut violations: Vec<String> =
            self.breaches(plan).iter().map(|breach| breach.describe(&problem.rules, &problem.sites)).collect();
        let (mut scored, mut allocation) = self.serve_in_full(plan);
        if !scored.feasible() {
            violations.push(self.why_unserved(plan, &allocation));
            // First lift the limit on travel, and then the capacities as well.
            let mut eased = problem.clone();
            eased.rules.max_travel = None;
            (scored, allocation) = Scorer::new(&eased).serve_in_full(plan);
            if !scored.feasible() {
                eased.sites =
                    Arc::new(Sites { capacity: vec![f64::INFINITY; problem.sites.len()], ..(*problem.sites).clone() });
                eased.allocation.method = AllocationMethod::Nearest;
                (scored, allocation) = Scorer::new(&eased).serve_in_full(plan);
            }
            if !scored.feasible() {
                self.settle(&mut scored);
                let needing_all = problem.objectives.iter().map(|objective| objective.goal.basis() == Basis::EveryTrip);
                scored
                    .values
                    .iter_mut()
                    .zip(needing_all)
                    .filter(|(_, needs_all)| *needs_all)
                    .for_each(|(value, _)| *value = f64::NAN);
            }
        }
        let unserved = allocation.iter().filter(|share| share.site.is_none());
        Detail {
            plan: plan.clone(),
            values: self.real(&scored.values),
            violations,
            sites: site_details(problem, plan, &allocation),
            unserved_weight: unserved.fold(0.0, |sum, share| sum + share.share * problem.demand.weight[share.point]),
            allocation,
            allocation_gap: scored.allocation_gap,
            optimistic: scored.optimistic[..problem.objectives.len()].to_vec(),
        }
    }

    fn serve_in_full(&self, plan: &Plan) -> (Scored, Vec<Share>) {
        let problem = self.problem();
        let (scored, mut shares) = self.serve(plan, None, &|_| false, self.is_nested()).expect("no plan is hopeless");
        let mut placed = vec![false; problem.demand.len()];
        shares.iter().for_each(|share| placed[share.point] = true);
        let nearest = |point: usize| {
            let site = site_for(problem, plan, point);
            Share { point, site, share: 1.0, travel: site.map(|site| problem.travel.cost(point, site)) }
        };
        shares.par_extend((0..placed.len()).into_par_iter().filter(|&point| !placed[point]).map(nearest));
        shares.sort_by_key(|share| share.point);
        (scored, shares)
    }

    fn why_unserved(&self, plan: &Plan, allocation: &[Share]) -> String {
        let problem = self.problem();
        let stranded: Vec<usize> = allocation
            .iter()
            .filter(|share| share.site.is_none())
            .map(|share| share.point)
            .filter(|&point| !problem.demand.is_empty_at(point))
            .collect();
        if !stranded.is_empty() && self.must_serve_everyone() {
            let limit =
                problem.rules.max_travel.map(|limit| format!(" within `max_travel` {}", problem.travel.show(limit)));
            let kind = if problem.demand.prefers.is_some() { "suitable open site" } else { "open site" };
            let ids = listing(stranded.iter().map(|&point| &problem.demand.ids[point]), 5);
            return format!(
                "{} can reach no {kind}{}: {ids}",
                plural(stranded.len(), "point"),
                limit.unwrap_or_default()
            );
        }
        let (load, room): (f64, f64) =
            (problem.demand.load.iter().sum(), plan.iter().map(|&site| problem.sites.capacity[site]).sum());
        if load > widen(room) {
            return format!(
                "its capacity is {}, which is {} short of the load of {}",
                number(room),
                number(load - room),
                number(load)
            );
        }
        format!("no way was found to fit the load of {} into the sites that each point may use", number(load))
    }
}

fn site_details(problem: &Problem, plan: &Plan, allocation: &[Share]) -> Vec<SiteDetail> {
    let unused = |&site: &usize| {
        let capacity = Some(problem.sites.capacity[site]).filter(|capacity| capacity.is_finite());
        SiteDetail { site, weight: 0.0, load: 0.0, capacity, total_travel: 0.0, longest_trip: 0.0 }
    };
    let mut sites: Vec<SiteDetail> = plan.iter().map(unused).collect();
    for share in allocation.iter().filter(|share| !problem.demand.is_empty_at(share.point)) {
        let Some((at, travel)) = share.site.and_then(|site| plan.binary_search(&site).ok()).zip(share.travel) else {
            continue;
        };
        let (detail, weight) = (&mut sites[at], share.share * problem.demand.weight[share.point]);
        detail.weight += weight;
        detail.load += share.share * problem.demand.load[share.point];
        detail.total_travel += weight * travel;
        detail.longest_trip = detail.longest_trip.max(travel);
    }
    sites
}
