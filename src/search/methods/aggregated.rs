//! Limits on load with many points. The search runs on clusters of them, whose flow is quick and may split them. Only
//! the plans of its front are then allocated point by point, the most telling first.

use rustc_hash::FxHashSet;

use super::single_objective::SingleObjective;
use super::weighted_sum;
use crate::clock::Ending;
use crate::evaluate::Scorer;
use crate::model::work::MILLISECOND;
use crate::model::{AllocationMethod, Plan};
use crate::search::context::Context;
use crate::search::front::{minimised, most_telling_first};
use crate::search::outcome::Found;
use crate::search::state::{Search, TASKS};
use crate::search::surrogate::clusters;
use crate::search::{Failure, Outcome, Progress, Request, Stage};

/// This many clusters for each open site, and at least so many. Under twice as many points stay as they are.
const CLUSTERS_A_SITE: usize = 30;
const FEWEST_CLUSTERS: usize = 800;
/// The share of a time limit by which the search of the clusters ends, and the share after which no bound is sought.
const SEARCH_ENDS: f64 = 0.7;
const BOUNDS_END: f64 = 0.9;
/// This many plans are allocated before any bound is sought.
const BEFORE_BOUNDS: usize = 2 * TASKS;
/// So that there are real plans to show, a few are allocated whenever the search has scored this many times more.
const SHOW_EVERY: u64 = 8;
/// Without a time limit, the most work of allocating the front.
const ALLOCATION_BUDGET: u64 = 12_000 * MILLISECOND;
/// Each objective's bound gets this many times less work than the search had, and at least so much.
const BOUNDING_SHARE: u64 = 40;
const LEAST_BOUNDING: u64 = 100 * MILLISECOND;
/// Without a time limit, the search goes on point by point only if it has done less work than this.
const SEARCHES_ON: u64 = 4_000 * MILLISECOND;

type Solve = fn(&Scorer, &Request, &mut dyn FnMut(&Progress)) -> Result<Outcome, Failure>;

/// Says whether that is all: the problem is of this kind, a plan was found, and no time or work is left for searching
/// on point by point. `solve` is the search of the clusters.
pub fn solve(search: &mut Search, solve: Solve) -> bool {
    let (context, request) = (search.context, search.request);
    let (problem, count) =
        (context.scorer.problem(), (context.feasible_set.typical_count() * CLUSTERS_A_SITE).max(FEWEST_CLUSTERS));
    if !problem.limits_loads()
        || problem.allocation_method() == AllocationMethod::Nearest
        || problem.demand.len() <= 2 * count
    {
        return false;
    }
    let clusters = clusters(context.scorer, &context.feasible_set, count);
    if 2 * clusters.len() > problem.demand.len() {
        return false;
    }
    let (small, clock) = (Scorer::new(&problem.aggregated(&clusters)), context.clock.until(SEARCH_ENDS));
    let (weights, known) = (request.weights.clone(), request.known.clone());
    let of_clusters = Request { weights, known, clock: &clock, traces: false, ..*request };
    let (mut allocated, mut next_showing) = (FxHashSet::default(), 0);
    let outcome = solve(&small, &of_clusters, &mut |progress| {
        search.set_stage(progress.stage);
        search.set_fraction_done(progress.fraction * SEARCH_ENDS);
        match progress.outcome.filter(|_| progress.plans > 0 && progress.evaluations >= next_showing) {
            Some(outcome) => {
                next_showing = progress.evaluations * SHOW_EVERY;
                allocate(search, in_order(context, &outcome().front).take(context.objectives()), &mut allocated);
                search.record_step([]);
                search.next_generation();
            }
            None => search.report(),
        }
    });
    let Ok(outcome) = outcome else { return false };
    if outcome.ending != Ending::Finished {
        context.clock.note_cut();
    }
    search.add_earlier(&outcome);
    search.set_stage(Stage::Allocating);

    let (mut waiting, end) = (in_order(context, &outcome.front).peekable(), search.work() + ALLOCATION_BUDGET);
    allocate(search, waiting.by_ref().take(BEFORE_BOUNDS), &mut allocated);
    search.set_stage(Stage::Bounding);
    if request.has_every_site && !context.clock.is_past(BOUNDS_END) {
        for mut anchor in SingleObjective::anchors(context, context.finest_lists()) {
            anchor.relax(search, (search.work() / BOUNDING_SHARE).max(LEAST_BOUNDING));
        }
    }
    search.set_stage(Stage::Allocating);
    while waiting.peek().is_some()
        && !search.is_over()
        && (request.settings.time_limit.is_some() || search.work() < end)
    {
        allocate(search, waiting.by_ref().take(TASKS), &mut allocated);
    }
    search.record_step([]);
    weighted_sum::adopt_picks(search);
    let has_more_to_spend = request.settings.generations.is_none()
        && (request.settings.time_limit.is_some() || search.work() < SEARCHES_ON);
    search.front().len() > 0 && (search.is_over() || !has_more_to_spend)
}

fn in_order<'f>(context: &Context, front: &'f [Found]) -> impl Iterator<Item = &'f Found> + use<'f> {
    let signs: Vec<f64> = context.scorer.problem().objectives.iter().map(|it| it.sense.sign()).collect();
    most_telling_first(front.iter().map(|found| minimised(&signs, &found.values)).collect(), signs.len())
        .map(|at| &front[at])
}

/// Scores plans of the clusters' front, but not those that were `allocated` before.
fn allocate<'f>(search: &mut Search, plans: impl Iterator<Item = &'f Found>, allocated: &mut FxHashSet<Plan>) {
    let tasks: Vec<&Found> = plans.filter(|found| allocated.insert(found.plan.clone())).collect();
    let (has_plan, keeps_every_plan) =
        (search.front().len() > 0, std::mem::replace(&mut search.keeps_every_plan, false));
    let scores = search.batch(tasks, u64::MAX, |worker, found| {
        (!(has_plan && worker.is_spent())).then(|| (found.origin, worker.score(&found.plan)))
    });
    search.keeps_every_plan = keeps_every_plan;
    for (origin, scored) in scores.into_iter().flatten() {
        let activity = search.set_activity(origin);
        search.findings_mut().offer(scored);
        search.set_activity(activity);
    }
    search.report();
}
