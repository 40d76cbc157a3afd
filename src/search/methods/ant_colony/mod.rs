//! `aco`: ants draw each site with a chance in proportion to pheromone^α · population^β, and lay pheromone round those
//! of good plans (Li, He and Liu 2009). The multi-scale form searches a coarse grid first, and then only a window round
//! each site of the best plan.

mod pheromone;

use rand::RngExt;

use super::heuristic::{Heuristic, sort};
use crate::evaluate::Scored;
use crate::model::Plan;
use crate::search::SearchSettings;
use crate::search::feasible_set::FeasibleSet;
use crate::search::scalarization::Scalarization;
use crate::search::state::Search;
use pheromone::PheromoneField;

const ANTS: usize = 40;
const PHEROMONE_POWER: f64 = 1.5;
const POPULATION_POWER: f64 = 0.6;
const EVAPORATION: f64 = 0.1;
const COARSENING: usize = 5;

/// The most rounds on one field.
const ROUNDS: usize = 600;
/// The rounds without a better plan after which a field is done.
const PATIENCE: usize = 50;

/// The rounds in which the pheromone that spreads to neighbours halves, so that the colony can settle on single cells.
const SETTLING: f64 = 25.0;

struct AntColony {
    scalarization: Scalarization,
    settings: SearchSettings,
    field: PheromoneField,
    /// The side of a coarse cell, while a finer search is still to come.
    coarsening: Option<usize>,
    round: usize,
    idle: usize,
    ants: Vec<Scored>,
    best: Option<Scored>,
}

pub fn start(search: &mut Search, scalarization: Scalarization) -> Box<dyn Heuristic> {
    let (settings, context) = (search.request.settings.clone(), search.context);
    let side = settings.tuning.coarsening.unwrap_or(COARSENING).min(1 << 15);
    // A coarse grid must still leave the ants some choice.
    let coarsening = Some(side).filter(|&side| {
        side > 1 && context.feasible_set.usable.len() / (side * side) >= 8 * context.feasible_set.typical_count()
    });
    let field = PheromoneField::whole(
        context,
        coarsening.unwrap_or(1),
        settings.tuning.population_power.unwrap_or(POPULATION_POWER),
    );
    Box::new(AntColony { scalarization, settings, field, coarsening, round: 0, idle: 0, ants: Vec::new(), best: None })
}

impl AntColony {
    fn count(&self, feasible_set: &FeasibleSet, rng: &mut crate::search::Rng) -> usize {
        match &self.best {
            Some(best) if rng.random_ratio(7, 8) => {
                let change = [-1, 0, 0, 1][rng.random_range(0..4)];
                best.plan.len().saturating_add_signed(change).clamp(feasible_set.fewest, feasible_set.most)
            }
            _ => feasible_set.any_count(rng),
        }
    }

    /// Each ant, and the best plan so far, lays the inverse of its cost: how far it is behind the best, beside a middling ant.
    fn lay(&mut self, best: &Scored) {
        let behind = |ant: &Scored| {
            if best.feasible() {
                self.scalarization.of(&ant.values) - self.scalarization.of(&best.values)
            } else {
                ant.violation.excess_over(best.violation)
            }
        };
        let peers: Vec<&Scored> = self.ants.iter().filter(|ant| ant.feasible() == best.feasible()).collect();
        let middling = peers.get(peers.len() / 2).map_or(0.0, |ant| behind(ant)).max(f64::MIN_POSITIVE);
        let deposits: Vec<(&Plan, f64)> = peers
            .iter()
            .chain([&best])
            .map(|ant| (&ant.plan, 1.0 / (0.02 + (behind(ant) / middling).max(0.0).powi(2))))
            .collect();
        let evaporation = self.settings.tuning.evaporation.unwrap_or(EVAPORATION);
        self.field.lay(&deposits, evaporation, 0.5_f64.powf(self.round as f64 / SETTLING));
    }
}

impl Heuristic for AntColony {
    fn step(&mut self, search: &mut Search) -> f64 {
        let (context, tuning, mut rng) = (search.context, &self.settings.tuning, search.rng());
        let odds = self.field.odds(tuning.pheromone_power.unwrap_or(PHEROMONE_POWER));
        let tour = |_| {
            let count = self.count(&context.feasible_set, &mut rng);
            context.feasible_set.repaired(self.field.draw(&odds, &context.feasible_set, count, &mut rng), &mut rng)
        };
        let plans: Vec<Plan> = (0..tuning.ants.unwrap_or(ANTS)).map(tour).collect();
        self.ants = search.score_all(&plans);
        sort(&mut self.ants, &self.scalarization);
        let improved = self.best.as_ref().is_none_or(|best| self.scalarization.prefers(&self.ants[0], best));
        let best = self.best.take().filter(|_| !improved).unwrap_or_else(|| self.ants[0].clone());
        (self.round, self.idle) = (self.round + 1, if improved { 0 } else { self.idle + 1 });
        self.lay(&best);
        let rounds = self.settings.generations.unwrap_or(ROUNDS);
        let mut done = if self.idle >= PATIENCE { 1.0 } else { (self.round as f64 / rounds as f64).min(1.0) };
        if let Some(side) = self.coarsening {
            done /= 2.0;
            if done >= 0.5 {
                (self.field, self.coarsening, self.round, self.idle) =
                    (PheromoneField::windows(context, &best.plan, side), None, 0, 0);
            }
        }
        self.best = Some(best);
        done
    }

    fn population(&self) -> &[Scored] {
        &self.ants
    }

    fn best(&self) -> Option<&Scored> {
        self.best.as_ref()
    }
}
