//! `annealing`: several chains, each moving one site at a time and taking a worse plan with probability e^(−Δ/T).

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::Rival;
use crate::evaluate::Scored;
use crate::model::{Cell, Move, Plan};
use crate::search::blend::Blend;
use crate::search::local::Grain;
use crate::search::state::Search;
use crate::search::worker::Worker;

/// The first and last temperature. Δ is counted in thousandths of the starting plans' sum.
const TEMPERATURES: (f64, f64) = (100.0, 0.001);
const COOLING: f64 = 0.9;
const CHAINS: usize = 4;

/// Moves at each temperature, for each open site; and at the least.
const MOVES: (usize, usize) = (16, 100);

struct Annealing {
    blend: Blend,
    chains: Vec<Scored>,
    best: Option<Scored>,
    /// The size of a Δ of 1.
    unit: f64,
    temperature: f64,
    range: (f64, f64),
    cooling: f64,
}

pub fn annealing(search: &mut Search, blend: Blend) -> Box<dyn Rival> {
    let (tuning, choices, mut rng) = (&search.request.settings.tuning, &search.setting.choices, search.rng());
    let plans: Vec<Plan> = (0..tuning.chains.unwrap_or(CHAINS)).map(|_| choices.any_plan(&mut rng)).collect();
    let chains = search.score_all(&plans);
    let range = (tuning.temperature.unwrap_or(TEMPERATURES.0), tuning.final_temperature.unwrap_or(TEMPERATURES.1));
    let cooling = tuning.cooling.unwrap_or(COOLING);
    Box::new(Annealing { blend, chains, best: None, unit: 0.0, temperature: range.0, range, cooling })
}

/// Moves, adds or drops one site. Most moves are short ones.
fn perturbation(worker: &mut Worker, plan: &Plan) -> Move {
    let (setting, rng) = (worker.setting, &mut worker.rng);
    let (choices, close) = (&setting.choices, plan[rng.random_range(0..plan.len())]);
    let near = match setting.scorer.problem().grid.as_ref().filter(|grid| grid.sites_are_cells) {
        _ if rng.random_ratio(1, 3) => None,
        Some(grid) => {
            let (from, reach) =
                (grid.site_cells[close], 1 << rng.random_range(0..=grid.rows.max(grid.columns).div_ceil(8).ilog2()));
            let mut shifted = |at: i32| at.saturating_add(rng.random_range(-reach..=reach));
            grid.site_at(Cell { row: shifted(from.row), column: shifted(from.column) })
                .filter(|&site| choices.is_usable(site))
        }
        None => setting.nearby().and_then(|nearby| nearby.nearest(close, 10).choose(rng).copied()),
    };
    let open = Some(near.unwrap_or_else(|| choices.any_site(rng))).filter(|&site| !plan.opens(site));
    match rng.random_range(0..5) {
        0 if plan.len() < choices.most => Move { close: None, open },
        1 if plan.len() > choices.fewest => Move { close: Some(close), open: None },
        _ => Move { close: open.map(|_| close), open },
    }
}

impl Annealing {
    /// One chain's moves at one temperature: where it ends, and the best plan on the way.
    fn walk(&self, worker: &mut Worker, mut current: Scored) -> (Scored, Scored) {
        let (blend, choices, mut best) = (&self.blend, &worker.setting.choices, current.clone());
        for _ in 0..(current.plan.len() * MOVES.0).max(MOVES.1) {
            let (step, plan) = (perturbation(worker, &current.plan), &current.plan);
            if worker.is_spent() {
                break;
            }
            if step.open.or(step.close).is_none()
                || (current.feasible() && !choices.allow(plan, choices.tally(plan), step))
            {
                continue;
            }
            // Drawing the greatest rise that will be taken first lets a dear score stop at its bound.
            let rise = -self.temperature * self.unit * (1.0 - worker.rng.random::<f64>()).ln();
            let limit = if current.feasible() { blend.of(&current.values) + rise } else { f64::INFINITY };
            let next = worker
                .score_unless(&plan.after(step), Some(&current), Grain::True, &|floor| blend.of_floor(floor) > limit);
            if let Some(next) = next.filter(|next| {
                next.violation <= current.violation && (!next.feasible() || blend.of(&next.values) <= limit)
            }) {
                best = blend.better(best, next.clone());
                current = next;
            }
        }
        (current, best)
    }
}

impl Rival for Annealing {
    fn step(&mut self, search: &mut Search) -> f64 {
        if self.unit == 0.0 {
            let sizes = self
                .chains
                .iter()
                .filter(|chain| chain.feasible())
                .map(|chain| self.blend.of(&chain.values.map(f64::abs)));
            self.unit = sizes.fold(0.0, f64::max) / 1000.0;
        }
        let walks = search.batch(self.chains.clone(), u64::MAX, |worker, chain| self.walk(worker, chain));
        let bests: Vec<Scored>;
        (self.chains, bests) = walks.into_iter().unzip();
        self.best = self.best.take().into_iter().chain(bests).reduce(|best, next| self.blend.better(best, next));
        self.temperature *= self.cooling;
        if self.temperature < self.range.1 {
            1.0
        } else {
            ((self.range.0 / self.temperature).ln() / (self.range.0 / self.range.1).ln()).min(0.999)
        }
    }

    fn population(&self) -> &[Scored] {
        &self.chains
    }

    fn best(&self) -> Option<&Scored> {
        self.best.as_ref()
    }
}
