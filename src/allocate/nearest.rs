//! Sends everybody to their nearest allowed site, which is exact without capacities.

use std::cell::RefCell;

use crate::model::kernel::cut_off;
use crate::model::{Problem, Trips, widen, work};

/// The problem's points in the order of its travel kernel.
pub struct Nearest {
    weight: Vec<f64>,
    prefers: Option<Vec<Option<usize>>>,
    /// The places of the empty points, which need no site.
    empty: Vec<usize>,
}

thread_local!(static BUFFERS: RefCell<(Vec<f64>, Vec<f64>)> = RefCell::default());

impl Nearest {
    pub fn new(problem: &Problem) -> Self {
        let (order, demand) = (problem.travel.order(), &problem.demand);
        Self {
            empty: (0..order.len()).filter(|&at| demand.is_empty_at(order[at])).collect(),
            weight: order.iter().map(|&point| demand.weight[point]).collect(),
            prefers: demand.prefers.as_ref().map(|prefers| order.iter().map(|&point| prefers[point]).collect()),
        }
    }

    /// Gives `read` the trips under `plan`, and the number of points left without one.
    pub fn with_trips<T>(&self, problem: &Problem, plan: &[usize], read: impl FnOnce(Trips, usize) -> T) -> T {
        BUFFERS.with_borrow_mut(|(travel, to_type)| {
            problem.travel.nearest(plan, travel);
            let satisfied =
                self.prefers.as_ref().map_or(0.0, |prefers| self.honour(problem, plan, prefers, travel, to_type));
            let limits = [problem.rules.max_travel, problem.allocation.unserved_cost];
            let mut unserved = cut_off(travel, limits.into_iter().flatten().map(widen).fold(f64::MAX, f64::min));
            if unserved > 0 {
                work::spend(self.empty.len());
                for &at in &self.empty {
                    unserved -= usize::from(travel[at].is_infinite());
                    travel[at] = if travel[at].is_infinite() { 0.0 } else { travel[at] };
                }
            }
            read(Trips { travel, weight: &self.weight, satisfied }, unserved)
        })
    }

    /// Moves points to their own type of site where they must or would rather go, and gives the weight that does.
    fn honour(
        &self,
        problem: &Problem,
        plan: &[usize],
        prefers: &[Option<usize>],
        travel: &mut [f64],
        to_type: &mut Vec<f64>,
    ) -> f64 {
        let type_of = |site: &usize| problem.sites.types[*site];
        let mut open_types: Vec<usize> = plan.iter().filter_map(type_of).collect();
        open_types.sort_unstable();
        open_types.dedup();
        for (trip, wanted) in travel.iter_mut().zip(prefers) {
            let without_choice = wanted.is_some_and(|wanted| open_types.binary_search(&wanted).is_err());
            if without_choice && problem.effort_of(*trip, true).is_infinite() {
                *trip = f64::INFINITY;
            }
        }
        let mut satisfied = 0.0;
        for wanted in open_types {
            let sites: Vec<usize> = plan.iter().copied().filter(|site| type_of(site) == Some(wanted)).collect();
            problem.travel.nearest(&sites, to_type);
            work::spend(travel.len() * 3);
            for at in (0..travel.len()).filter(|&at| prefers[at] == Some(wanted)) {
                let (own, any) = (problem.effort_of(to_type[at], false), problem.effort_of(travel[at], true));
                if own <= any {
                    travel[at] = own;
                    satisfied += if own.is_finite() { self.weight[at] } else { 0.0 };
                }
            }
        }
        satisfied
    }
}

/// The site that [`Nearest`] sends a point to. Of equally good sites, one of its own type wins, then the first by id.
pub fn site_for(problem: &Problem, plan: &[usize], point: usize) -> Option<usize> {
    let mut best: Option<(f64, usize)> = None;
    let rank = |site: usize| (problem.sites.types[site] != problem.demand.preference(point), &problem.sites.ids[site]);
    for &site in plan {
        let effort = problem.effort(point, site, problem.travel.cost(point, site));
        if best
            .map_or(effort.is_finite(), |(least, held)| effort < least || (effort == least && rank(site) < rank(held)))
        {
            best = Some((effort, site));
        }
    }
    best.map(|(_, site)| site)
}
