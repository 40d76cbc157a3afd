//! `aco`: ants draw sites by pheromone and population, and lay pheromone round them (Li, He and Liu). The multi-scale
//! form searches a coarse grid first, and then only a window round each site of the best plan.

mod field;

use rand::RngExt;

use super::{Rival, sort};
use crate::evaluate::Scored;
use crate::model::{Plan, SearchSettings};
use crate::search::blend::Blend;
use crate::search::choices::Choices;
use crate::search::state::Search;
use field::Field;

const ANTS: usize = 40;
const POWERS: (f64, f64) = (1.5, 0.6);
const EVAPORATION: f64 = 0.1;
const COARSENING: usize = 5;

/// The most rounds on one field, and the rounds without a better plan after which it is done.
const ROUNDS: (usize, usize) = (600, 50);

/// The rounds in which the pheromone that spreads to neighbours halves, so that the colony can settle on single cells.
const SETTLING: f64 = 25.0;

struct Colony {
    blend: Blend,
    settings: SearchSettings,
    field: Field,
    /// The side of a coarse cell, while a finer search is still to come.
    coarsening: Option<usize>,
    round: usize,
    idle: usize,
    ants: Vec<Scored>,
    best: Option<Scored>,
}

pub fn colony(search: &mut Search, blend: Blend) -> Box<dyn Rival> {
    let (settings, setting) = (search.request.settings.clone(), search.setting);
    let side = settings.tuning.coarsening.unwrap_or(COARSENING).min(1 << 15);
    // A coarse grid must still leave the ants some choice.
    let coarsening = Some(side).filter(|&side| {
        side > 1 && setting.choices.usable.len() / (side * side) >= 8 * setting.choices.typical_count()
    });
    let field = Field::whole(setting, coarsening.unwrap_or(1), settings.tuning.population_power.unwrap_or(POWERS.1));
    Box::new(Colony { blend, settings, field, coarsening, round: 0, idle: 0, ants: Vec::new(), best: None })
}

impl Colony {
    fn count(&self, choices: &Choices, rng: &mut crate::search::Rng) -> usize {
        match &self.best {
            Some(best) if rng.random_ratio(7, 8) => {
                let change = [-1, 0, 0, 1][rng.random_range(0..4)];
                best.plan.len().saturating_add_signed(change).clamp(choices.fewest, choices.most)
            }
            _ => choices.any_count(rng),
        }
    }

    /// Each ant, and the best plan so far, lays the inverse of its cost: how far it is behind the best, beside a middling ant.
    fn lay(&mut self, best: &Scored) {
        let behind = |ant: &Scored| {
            if best.feasible() {
                self.blend.of(&ant.values) - self.blend.of(&best.values)
            } else {
                ant.violation.excess_over(best.violation)
            }
        };
        let rivals: Vec<&Scored> = self.ants.iter().filter(|ant| ant.feasible() == best.feasible()).collect();
        let middling = rivals.get(rivals.len() / 2).map_or(0.0, |ant| behind(ant)).max(f64::MIN_POSITIVE);
        let deposits: Vec<(&Plan, f64)> = rivals
            .iter()
            .chain([&best])
            .map(|ant| (&ant.plan, 1.0 / (0.02 + (behind(ant) / middling).max(0.0).powi(2))))
            .collect();
        let evaporation = self.settings.tuning.evaporation.unwrap_or(EVAPORATION);
        self.field.lay(&deposits, evaporation, 0.5_f64.powf(self.round as f64 / SETTLING));
    }
}

impl Rival for Colony {
    fn step(&mut self, search: &mut Search) -> f64 {
        let (setting, tuning, mut rng) = (search.setting, &self.settings.tuning, search.rng());
        let odds = self.field.odds(tuning.pheromone_power.unwrap_or(POWERS.0));
        let tour = |_| {
            let count = self.count(&setting.choices, &mut rng);
            setting.choices.mended(self.field.draw(&odds, &setting.choices, count, &mut rng), &mut rng)
        };
        let plans: Vec<Plan> = (0..tuning.ants.unwrap_or(ANTS)).map(tour).collect();
        self.ants = search.score_all(&plans);
        sort(&mut self.ants, &self.blend);
        let improved = self.best.as_ref().is_none_or(|best| self.blend.prefers(&self.ants[0], best));
        let best = self.best.take().filter(|_| !improved).unwrap_or_else(|| self.ants[0].clone());
        (self.round, self.idle) = (self.round + 1, if improved { 0 } else { self.idle + 1 });
        self.lay(&best);
        let rounds = self.settings.generations.unwrap_or(ROUNDS.0);
        let mut done = if self.idle >= ROUNDS.1 { 1.0 } else { (self.round as f64 / rounds as f64).min(1.0) };
        if let Some(side) = self.coarsening {
            done /= 2.0;
            if done >= 0.5 {
                (self.field, self.coarsening, self.round, self.idle) =
                    (Field::windows(setting, &best.plan, side), None, 0, 0);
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
