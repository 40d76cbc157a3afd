//! The Lagrangian relaxation of a whole separable problem. As its bound rises, rows list more candidates and the
//! cliques that bind are added.

use rand::RngExt;

use super::lifted::lifted_bound;
use super::{Ascent, Programme, violated_cliques};
use crate::model::work;
use crate::search::Rng;
use crate::search::surrogate::{NONE, Separable};
use crate::search::worker::Worker;

/// The first step length, and one under which the bound has stopped moving.
const FIRST_LENGTH: f64 = 0.2;
const CONVERGED: f64 = 2e-4;
/// New cliques call for steps of at least this length, the first few times.
const LENGTH_FOR_CLIQUES: f64 = 0.02;
const PATIENCE: usize = 12;
const STEPS_BETWEEN_LISTINGS: usize = 4;
const STEPS_BETWEEN_CLIQUES: usize = 48;

pub struct Relaxation {
    pub programme: Programme,
    pub ascent: Ascent,
    steps: usize,
}

impl Relaxation {
    /// Starts from what each row costs in the plan that opens `open`.
    pub fn new(separable: &Separable, open: &[usize]) -> Self {
        let of_sites: f64 = open.iter().map(|&candidate| separable.fixed[candidate].abs()).sum();
        let share = of_sites / separable.lists.len().max(1) as f64 / 2.0;
        let start = |(candidate, cost): (u32, f64)| if candidate == NONE { 0.0 } else { cost + share };
        let starts: Vec<f64> = separable.assign(open).into_iter().map(start).collect();
        let (programme, mut ascent) = (Programme::new(separable, &starts, open.len()), Ascent::default());

        ascent.restart(
            &programme,
            &programme.fixings,
            programme.sources().map(|row| starts[row]),
            FIRST_LENGTH,
            PATIENCE,
        );
        Self { programme, ascent, steps: 0 }
    }

    pub fn has_converged(&self) -> bool {
        self.ascent.length < CONVERGED || self.ascent.best.value.is_infinite()
    }

    /// Raises the bound until it converges, meets `upper` (the cost of a known plan), or the budget is spent.
    pub fn raise(&mut self, separable: &Separable, worker: &Worker, upper: f64) {
        let Self { programme, ascent, steps } = self;
        while ascent.length >= CONVERGED
            && programme.rounded(ascent.best.value) < separable.cutoff(upper)
            && !worker.is_spent()
        {
            ascent.step(programme, &programme.fixings, upper);
            *steps += 1;
            if steps.is_multiple_of(STEPS_BETWEEN_LISTINGS) {
                programme.list_more(separable, &programme.held_down(&ascent.best.multipliers));
            }
            if steps.is_multiple_of(STEPS_BETWEEN_CLIQUES) {
                let cliques = violated_cliques(separable, &ascent.opened);
                if cliques.iter().filter(|clique| programme.constraints.add_clique(clique)).count() > 0 {
                    ascent.reassess(programme, &programme.fixings);
                    ascent.length =
                        ascent.length.max(LENGTH_FOR_CLIQUES * (STEPS_BETWEEN_CLIQUES as f64 / *steps as f64).sqrt());
                }
            }
        }
    }

    /// No plan costs less than this. On aggregated demand it takes a pass over the real points, which may run out of
    /// time.
    pub fn bound(&self, separable: &Separable) -> Option<f64> {
        match separable.lists.is_complete {
            true => Some(self.programme.rounded(self.ascent.best.value)),
            false => lifted_bound(separable, &self.programme, &self.ascent.best.multipliers),
        }
    }

    /// A plan near the relaxation's fractional one; more `noise` strays further.
    pub fn seed(&self, separable: &Separable, noise: f64, rng: &mut Rng) -> Vec<usize> {
        rounded(separable, &self.ascent, noise, rng)
    }

    /// The `count` candidates that are worth most at the best multipliers.
    pub fn core(&self, count: usize) -> Vec<usize> {
        let worth = &self.ascent.best.worth;
        let mut order: Vec<usize> = (0..worth.len()).collect();
        order.sort_unstable_by(|&a, &b| worth[a].total_cmp(&worth[b]));
        order.truncate(count);
        order
    }
}

/// The candidates that an ascent opens most, as many as it opens in all, passing over those that would break a rule.
pub fn rounded(separable: &Separable, ascent: &Ascent, noise: f64, rng: &mut Rng) -> Vec<usize> {
    let (feasible_set, lists) = (separable.feasible_set, separable.lists);
    let count = ((ascent.opened.iter().sum::<f64>() + rng.random::<f64>()) as usize)
        .clamp(feasible_set.fewest, feasible_set.most);
    let keys: Vec<f64> = ascent.opened.iter().map(|share| share * (1.0 - noise * rng.random::<f64>())).collect();
    let mut order: Vec<usize> =
        (0..keys.len()).filter(|&candidate| !feasible_set.is_required(lists.sites[candidate])).collect();
    order.sort_unstable_by(|&a, &b| {
        keys[b].total_cmp(&keys[a]).then(ascent.best.worth[a].total_cmp(&ascent.best.worth[b]))
    });
    work::spend(order.len() * 40);
    let sites = feasible_set.filled(order.into_iter().map(|candidate| lists.sites[candidate]), count);
    sites.into_iter().map(|site| lists.proxy(site)).collect()
}
