//! One plan in full, for people: who goes where, what each site bears, and which rules it breaks.

use super::scorer::Purpose;
use super::{Scored, Scorer, Violation};
use crate::allocate::{Share, nearest_share};
use crate::model::{Plan, Problem, widen};
use crate::parallel;
use crate::sort::Sort;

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
    /// Empty when the plan is feasible.
    pub violations: Vec<Violation>,
    /// Whether the limits on load were set aside, as the sites cannot meet them.
    pub ignores_loads: bool,
    /// In the order of the points, each at least once.
    pub allocation: Vec<Share>,
    /// In the order of the plan.
    pub sites: Vec<SiteDetail>,
    pub unserved_weight: f64,
    /// How far its travel may be above that of the best allocation, as a share.
    pub allocation_gap: f64,
    /// For each objective, whether the value assumes a rival's reply that may not be their best.
    pub has_heuristic_reply: Vec<bool>,
}

impl Detail {
    pub fn served_weight(&self) -> f64 {
        self.sites.iter().fold(0.0, |sum, site| sum + site.weight)
    }

    /// How many of the sites that it opens, and that are not open today, nobody is sent to.
    pub fn idle_new_sites(&self, problem: &Problem) -> usize {
        self.sites.iter().filter(|site| site.weight == 0.0 && !problem.sites.status[site.site].open_today()).count()
    }

    /// Visits each point, or each part of one that is split, with that share of it, its trip `before` and its trip under
    /// this plan. No trip is an infinite one. A split point's shortest trips are matched with each other, and so on up.
    pub fn each_trip_against(&self, before: &Self, mut visit: impl FnMut(usize, f64, f64, f64)) {
        let by_point = |a: &Share, b: &Share| a.point == b.point;
        for (then, now) in before.allocation.chunk_by(by_point).zip(self.allocation.chunk_by(by_point)) {
            let (point, mut from) = (now[0].point, 0.0);
            if let ([then], [now]) = (then, now) {
                visit(point, 1.0, then.travel.unwrap_or(f64::INFINITY), now.travel.unwrap_or(f64::INFINITY));
                continue;
            }
            let (then, now) = (cumulative(then), cumulative(now));
            let (mut then, mut now) = (then.iter().peekable(), now.iter().peekable());
            while let (Some(&&(old, old_end)), Some(&&(new, new_end))) = (then.peek(), now.peek()) {
                let to = old_end.min(new_end);
                visit(point, to - from, old, new);
                then.next_if(|_| old_end == to);
                now.next_if(|_| new_end == to);
                from = to;
            }
        }
    }

    /// The site that takes the largest share of a point.
    pub fn main_site(&self, point: usize) -> Option<usize> {
        let shares = self.allocation[self.allocation.partition_point(|share| share.point < point)..].iter();
        let shares = shares.take_while(|share| share.point == point).filter(|share| share.site.is_some());
        shares.max_by(|a, b| a.share.total_cmp(&b.share))?.site
    }

    /// What it breaks, in words.
    pub fn described_violations(&self, problem: &Problem) -> Vec<String> {
        self.violations.iter().map(|violation| violation.describe(problem)).collect()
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
    trips.sort_rising(|it| it.0);
    (1..trips.len()).for_each(|at| trips[at].1 += trips[at - 1].1);
    trips
}

impl Scorer {
    /// Any set of sites in full, with the values that the search gives it.
    pub fn detail(&self, plan: &Plan) -> Detail {
        let problem = self.problem();
        problem.travel.prefetch(plan);
        problem.other_travel.iter().for_each(|other| _ = other.travel.prefetch(plan));
        let mut violations: Vec<Violation> = self.breaches(plan).into_iter().map(Violation::Sites).collect();
        let (mut scored, mut allocation) = self.serve_in_full(plan);
        let mut ignores_loads = false;
        if !scored.is_served() {
            violations.push(Violation::of_allocation(problem, plan));
            // First lift the limit on travel, and then those on load as well.
            let mut eased = problem.clone();
            eased.rules.max_travel = None;
            (scored, allocation) = Scorer::new(&eased).serve_in_full(plan);
            if !scored.is_served() {
                ignores_loads = problem.limits_loads();
                eased.lift_load_limits();
                (scored, allocation) = Scorer::new(&eased).serve_in_full(plan);
            }
        }
        let values = std::array::from_fn(|at| if scored.lacks_value[at] { f64::NAN } else { scored.values[at] });
        let values = self.real(&values);
        for (objective, (of, &value)) in problem.objectives.iter().zip(&values).enumerate() {
            violations.extend(of.broken_limit(value).map(|limit| Violation::Limit { objective, value, limit }));
        }
        let unserved = allocation.iter().filter(|share| share.site.is_none());
        Detail {
            plan: plan.clone(),
            values,
            violations,
            ignores_loads,
            sites: site_details(problem, plan, &allocation),
            unserved_weight: unserved.fold(0.0, |sum, share| sum + share.share * problem.demand.weight[share.point]),
            allocation,
            allocation_gap: scored.allocation_gap,
            has_heuristic_reply: scored.has_heuristic_reply[..problem.objectives.len()].to_vec(),
        }
    }

    fn serve_in_full(&self, plan: &Plan) -> (Scored, Vec<Share>) {
        let problem = self.problem();
        let (scored, mut shares) = self.serve(plan, None, &|_| false, Purpose::Detail).expect("nothing is pruned");
        let mut placed = vec![false; problem.demand.len()];
        shares.iter().for_each(|share| placed[share.point] = true);
        let left = Vec::from_iter((0..placed.len()).filter(|&point| !placed[point]));
        shares.append(&mut parallel::map(&left, |&point| nearest_share(problem, plan, point)));
        shares.sort_by_key(|share| share.point);
        (scored, shares)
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
