//! NSGA-II (Deb et al. 2002): the textbook form, and ours, which adds an archive, seeds and local search.

mod crossover;
mod directions;
mod memetic;
mod population;
mod shares;
mod stagnation;

pub use memetic::solve;

use crate::search::state::Search;
use crate::search::{Activity, Stage};
use population::Population;

/// Generations of the textbook form, unless the scenario says.
const GENERATIONS: usize = 250;

/// The `nsga2-plain` method, whose answer is the best of its last population.
pub fn solve_plain(search: &mut Search) {
    search.keeps_every_plan = false;
    search.set_stage(Stage::Evolving);
    let settings = search.request.settings;
    let (mut population, mut rng) = (Population::new(settings), search.rng());
    search.set_activity(Activity::Breeding);
    let plans = search.starting_plans(population.size);
    population.admit(search.score_all(&plans), search.context.objectives());
    // A time limit is there to be used.
    let generations =
        settings.generations.unwrap_or(if settings.time_limit.is_some() { GENERATIONS * 40 } else { GENERATIONS });
    loop {
        search.findings_mut().replace_front(population.members());
        search.record_step(population.members());
        if search.generation() >= generations || search.is_over() {
            break;
        }
        let children: Vec<_> =
            (0..population.size).map(|_| population.textbook_child(search.context, &mut rng)).collect();
        population.admit(search.score_all(&children), search.context.objectives());
        search.next_generation();
        search.set_fraction_done(search.generation() as f64 / generations as f64);
    }
}
