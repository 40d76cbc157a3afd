//! Cooper's alternation of location and allocation, from a plan of sampled sites to exact places: each site moves to
//! the nearby one that serves its own catchment best, and the catchments are drawn again, until nothing moves.

use crate::model::{Move, Plan, work};
use crate::search::surrogate::Separable;
use crate::search::worker::Worker;

/// How many of the nearest sites are sampled for a move: many at first, then only the closest.
const SCALES: [usize; 2] = [160, 8];

const MOST_ROUNDS: usize = 40;

/// `plan`, moved to better places if the lists left sites out.
pub fn alternate(separable: &Separable, worker: &Worker, plan: Plan) -> Plan {
    let (context, fine) = (separable.context, &separable.lists.fine);
    let Some(nearby) = (!separable.lists.has_every_site()).then(|| context.nearby()).flatten() else { return plan };
    let (costs, feasible_set, mut sites) = (separable.costs_of(fine), separable.feasible_set, plan.to_vec());
    // Each row's site, by its place in `sites`, its trip there, and its trip to the next best.
    let two_nearest = |at: usize, sites: &[usize]| {
        sites.iter().enumerate().fold((0, f64::INFINITY, f64::INFINITY), |(slot, first, second), (next, &site)| {
            match fine.cost(at, site) {
                cost if cost < first => (next, cost, first),
                cost => (slot, first, second.min(cost)),
            }
        })
    };
    for scale in SCALES {
        for _ in 0..MOST_ROUNDS {
            let mut catchments = vec![Vec::new(); sites.len()];
            for at in 0..fine.points.len() {
                let (slot, _, second) = two_nearest(at, &sites);
                catchments[slot].push((at, second));
            }
            work::spend(fine.points.len() * sites.len() * 3);
            let mut moved = 0;
            for (slot, catchment) in catchments.iter().enumerate() {
                let cost = |site: usize| {
                    work::spend(catchment.len() * 4);
                    let value = |&(at, second): &(usize, f64)| {
                        let trip = fine.cost(at, site).min(second);
                        costs.at(at, trip)
                            + if trip.is_finite() || !fine.must_be_served[at] { 0.0 } else { separable.penalty }
                    };
                    separable.of_site(site) + catchment.iter().map(value).sum::<f64>()
                };
                let (here, totals) = (sites[slot], feasible_set.totals(&sites));
                let options = nearby.rings(here, scale).into_iter().filter(|&site| {
                    !sites.contains(&site) && feasible_set.allows(&sites, &totals, Move::swap(here, site))
                });
                let best = options
                    .map(|site| (cost(site), site))
                    .fold((cost(here), here), |best, next| if next.0 < best.0 { next } else { best });
                moved += usize::from(best.1 != here);
                sites[slot] = best.1;
            }
            let settled = if scale == SCALES[0] { sites.len() / 3 } else { 0 };
            if moved <= settled || worker.context.clock.is_over() {
                break;
            }
        }
    }
    Plan::new(sites)
}
