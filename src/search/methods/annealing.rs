//! `annealing`: several chains, each moving one site at a time and taking a worse plan with probability e^(−Δ/T)
//! (Li and Yeh 2005; Arifin 2011). Δ is counted in thousandths of the starting plans' sum.

use super::heuristic::Heuristic;
use crate::evaluate::{Integrality, Scored};
use crate::model::Plan;
use crate::search::local::random_move;
use crate::search::scalarization::Scalarization;
use crate::search::state::Search;
use crate::search::worker::Worker;
use rand::RngExt;

const FIRST_TEMPERATURE: f64 = 100.0;
const FINAL_TEMPERATURE: f64 = 0.001;
const COOLING: f64 = 0.9;
const CHAINS: usize = 4;
/// Moves at each temperature, for each open site,
const MOVES_A_SITE: usize = 16;
/// and at the least.
const FEWEST_MOVES: usize = 100;
/// The share of the moves that go to a site nearby.
const SHORT_MOVES: f64 = 2.0 / 3.0;

struct Annealing {
    scalarization: Scalarization,
    chains: Vec<Scored>,
    best: Option<Scored>,
    /// The size of a Δ of 1.
    unit: f64,
    temperature: f64,
    first_temperature: f64,
    final_temperature: f64,
    cooling: f64,
}

pub fn start(search: &mut Search, scalarization: Scalarization) -> Box<dyn Heuristic> {
    let (tuning, feasible_set, mut rng) = (&search.request.settings.tuning, &search.context.feasible_set, search.rng());
    let plans: Vec<Plan> = (0..tuning.chains.unwrap_or(CHAINS)).map(|_| feasible_set.any_plan(&mut rng)).collect();
    let chains = search.score_all(&plans);
    let temperature = tuning.temperature.unwrap_or(FIRST_TEMPERATURE);
    Box::new(Annealing {
        scalarization,
        chains,
        best: None,
        unit: 0.0,
        temperature,
        first_temperature: temperature,
        final_temperature: tuning.final_temperature.unwrap_or(FINAL_TEMPERATURE),
        cooling: tuning.cooling.unwrap_or(COOLING),
    })
}

impl Annealing {
    /// One chain's moves at one temperature: where it ends, and the best plan on the way.
    fn walk(&self, worker: &mut Worker, mut current: Scored) -> (Scored, Scored) {
        let (scalarization, feasible_set, mut best) =
            (&self.scalarization, &worker.context.feasible_set, current.clone());
        for _ in 0..(current.plan.len() * MOVES_A_SITE).max(FEWEST_MOVES) {
            let plan = &current.plan;
            if worker.is_spent() {
                break;
            }
            let is_allowed =
                |step: &_| !current.feasible() || feasible_set.allows(plan, &feasible_set.totals(plan), *step);
            let Some(step) = random_move(worker.context, plan, SHORT_MOVES, &mut worker.rng).filter(is_allowed) else {
                continue;
            };
            // Drawing the greatest rise that will be taken first lets a dear score stop at its bound.
            let rise = -self.temperature * self.unit * (1.0 - worker.rng.random::<f64>()).ln();
            let limit = if current.feasible() { scalarization.of(&current.values) + rise } else { f64::INFINITY };
            let next = worker.score_unless(&plan.after(step), Some(&current), Integrality::AsStated, &|bound| {
                scalarization.of_bound(bound) > limit
            });
            if let Some(next) = next.filter(|next| {
                next.violation <= current.violation && (!next.feasible() || scalarization.of(&next.values) <= limit)
            }) {
                best = scalarization.better(best, next.clone());
                current = next;
            }
        }
        (current, best)
    }
}

impl Heuristic for Annealing {
    fn step(&mut self, search: &mut Search) -> f64 {
        if self.unit == 0.0 {
            let sizes = self
                .chains
                .iter()
                .filter(|chain| chain.feasible())
                .map(|chain| self.scalarization.of(&chain.values.map(f64::abs)));
            self.unit = sizes.fold(0.0, f64::max) / 1000.0;
        }
        let walks = search.batch(self.chains.clone(), u64::MAX, |worker, chain| self.walk(worker, chain));
        let bests: Vec<Scored>;
        (self.chains, bests) = walks.into_iter().unzip();
        self.best =
            self.best.take().into_iter().chain(bests).reduce(|best, next| self.scalarization.better(best, next));
        self.temperature *= self.cooling;
        if self.temperature < self.final_temperature {
            1.0
        } else {
            ((self.first_temperature / self.temperature).ln() / (self.first_temperature / self.final_temperature).ln())
                .min(0.999)
        }
    }

    fn population(&self) -> &[Scored] {
        &self.chains
    }

    fn best(&self) -> Option<&Scored> {
        self.best.as_ref()
    }
}
