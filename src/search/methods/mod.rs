//! The search methods, and the choice among them.

mod aggregated;
mod annealing;
mod ant_colony;
mod genetic;
mod greedy;
mod heuristic;
mod nsga2;
mod pick;
mod single_objective;
mod tactics;
mod weighted_sum;

pub use pick::prove;

use super::context::Context;
use super::state::Search;
use super::{Algorithm, Failure, Outcome, Progress, Request, exact};
use crate::evaluate::Scorer;
use crate::model::work::MILLISECOND;

/// `auto` enumerates when that looks like no more work than this: about a second on two cores.
const QUICK_PROOF: u64 = 2_000 * MILLISECOND;

/// `auto` enumerates before anything else when that looks like no more work than this.
const AT_ONCE: u64 = MILLISECOND;

/// `exhaustive` refuses more work than this, about a day's, unless there is a time limit.
const ENDLESS: f64 = 2e14;

/// Searches a problem whose usable sites are all routed.
pub fn solve(scorer: &Scorer, request: &Request, watch: &mut dyn FnMut(&Progress)) -> Result<Outcome, Failure> {
    let context = Context::new(scorer, request.clock);
    let mut watch = |progress: &Progress| watch(progress);
    let search = &mut Search::new(&context, request, exact::enumeration_cost(&context), &mut watch);
    let (algorithm, cost) = (request.settings.algorithm, search.enumeration_cost());
    let will_enumerate = algorithm == Algorithm::Auto && cost <= QUICK_PROOF as f64;
    if algorithm == Algorithm::Auto && cost <= AT_ONCE as f64 && request.settings.generations.is_none() {
        exact::enumerate(with_first_plans(search), QUICK_PROOF);
    }
    match algorithm {
        Algorithm::Auto if search.evidence.is_enumerated => {
            weighted_sum::start_baselines(search);
            search.record_step([]);
        }
        Algorithm::Auto | Algorithm::Nsga2 if !will_enumerate && aggregated::solve(search, solve) => {
            return Ok(search.outcome(context.clock.ending()));
        }
        Algorithm::Auto | Algorithm::Nsga2 => nsga2::solve(with_first_plans(search), will_enumerate),
        Algorithm::Nsga2Plain => nsga2::solve_plain(search),
        Algorithm::Exhaustive if cost > ENDLESS && request.settings.time_limit.is_none() => {
            return Err(Failure::TooManyPlans(exact::count_plans(&context.feasible_set)));
        }
        Algorithm::Exhaustive => {
            weighted_sum::start_baselines(with_first_plans(search));
            search.record_step([]);
            exact::enumerate(search, u64::MAX);
        }
        Algorithm::WeightedSum => weighted_sum::solve(with_first_plans(search)),
        Algorithm::Ga => heuristic::solve(search, genetic::start),
        Algorithm::Annealing => heuristic::solve(search, annealing::start),
        Algorithm::Aco => heuristic::solve(search, ant_colony::start),
        Algorithm::Greedy => heuristic::solve(search, greedy::start),
    }
    if will_enumerate
        && !search.evidence.is_enumerated
        && !search.is_at_ideal()
        && !search.is_over()
        && !search.evidence.is_impossible
    {
        exact::enumerate(search, 3 * QUICK_PROOF);
    }
    exact::seek_any_plan(search);
    if matches!(algorithm, Algorithm::Auto | Algorithm::Nsga2 | Algorithm::Exhaustive) {
        weighted_sum::finish_baselines(search);
    } else if !request.known.is_empty() {
        // These methods answer with their own plans alone, and a search that goes on from a run must lose none.
        search.keeps_every_plan = true;
        let known = search.starting_plans(0);
        search.score_all(&known).into_iter().for_each(|scored| search.findings_mut().offer(scored));
    }
    if search.front().len() == 0 {
        return Err(exact::none_found(search));
    }
    Ok(search.outcome(context.clock.ending()))
}

/// Scores today's sites, the known plans and a few random ones, so that there is a front to show at once.
fn with_first_plans<'s, 'a>(search: &'s mut Search<'a>) -> &'s mut Search<'a> {
    let (feasible_set, mut rng) = (&search.context.feasible_set, search.rng());
    let today =
        search.context.scorer.problem().today().map(|plan| feasible_set.repaired(plan.iter().copied(), &mut rng));
    let plans: Vec<_> = today.into_iter().chain(search.starting_plans(8)).collect();
    search.score_all(&plans);
    search
}
