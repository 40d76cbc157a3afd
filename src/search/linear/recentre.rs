//! From a coarse plan to exact places: each site moves to the nearby one that serves its own catchment best, and the
//! catchments are drawn again, until nothing moves (Cooper's alternation).

use super::Linear;
use crate::model::{Move, Plan, work};
use crate::search::worker::Worker;

/// How many of the nearest sites are sampled for a move: many at first, then only the closest.
const SCALES: [usize; 2] = [160, 8];

const MOST_ROUNDS: usize = 40;

/// `plan`, moved to better places if the sketch left sites out.
pub fn recentre(linear: &Linear, worker: &Worker, plan: Plan) -> Plan {
    let (setting, fine) = (linear.setting, &linear.sketch.fine);
    let Some(nearby) = (!linear.sketch.has_every_site()).then(|| setting.nearby()).flatten() else { return plan };
    let (problem, choices, mut sites) = (setting.scorer.problem(), &setting.choices, plan.to_vec());
    let effort =
        |at: usize, site: usize| problem.effort(fine.points[at], site, problem.travel.cost(fine.points[at], site));
    // Each point's site, by its place in `sites`, its effort there, and its effort at the next best.
    let two_nearest = |at: usize, sites: &[usize]| {
        sites.iter().enumerate().fold((0, f64::INFINITY, f64::INFINITY), |(slot, first, second), (next, &site)| {
            match effort(at, site) {
                effort if effort < first => (next, effort, first),
                effort => (slot, first, second.min(effort)),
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
                        let effort = effort(at, site).min(second);
                        fine.weight[at] * linear.unit_value(fine.points[at], effort)
                            + if effort.is_finite() || !fine.is_needed[at] { 0.0 } else { linear.penalty }
                    };
                    linear.of_site(site) + catchment.iter().map(value).sum::<f64>()
                };
                let (here, tally) = (sites[slot], choices.tally(&sites));
                let options = nearby
                    .rings(here, scale)
                    .into_iter()
                    .filter(|&site| !sites.contains(&site) && choices.allow(&sites, tally, Move::swap(here, site)));
                let best = options
                    .map(|site| (cost(site), site))
                    .fold((cost(here), here), |best, next| if next.0 < best.0 { next } else { best });
                moved += usize::from(best.1 != here);
                sites[slot] = best.1;
            }
            let settled = if scale == SCALES[0] { sites.len() / 3 } else { 0 };
            if moved <= settled || worker.setting.clock.is_over() {
                break;
            }
        }
    }
    Plan::new(sites)
}
