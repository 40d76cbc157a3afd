//! Searching on for one weighting alone, to polish the plan that it picks and to prove that none scores better.

use super::single_objective::SingleObjective;
use crate::evaluate::{Scored, Scorer};
use crate::model::tolerance;
use crate::model::work::MILLISECOND;
use crate::search::certificate::checked_bound;
use crate::search::context::Context;
use crate::search::outcome::Found;
use crate::search::scalarization::Scalarization;
use crate::search::state::Search;
use crate::search::{Activity, Progress, Request, exact};

/// Where the sum has no bound, every plan is checked if that looks like no more than this share of the budget,
const ENUMERATION_SHARE: f64 = 0.5;
/// and no more work than this.
const LONGEST_ENUMERATION: u64 = 60_000 * MILLISECOND;
/// Where nothing more can be proved, the search ends after this much work without a better plan.
const PATIENCE: u64 = 1_000 * MILLISECOND;

/// Minimises Σ factor · value, with values signed so that less is better, from the request's known plans and with at
/// most `budget` of work. `go_on` is shown the best plan after each round. Gives that plan, and if it is known, how
/// much lower any plan's sum could be.
pub fn prove(
    scorer: &Scorer,
    request: &Request,
    factors: &[f64],
    budget: u64,
    go_on: &mut dyn FnMut(&Found) -> bool,
) -> Option<(Found, Option<f64>)> {
    let (context, scalarization) = (Context::new(scorer, request.clock), Scalarization::scaled(factors, &[1.0; _]));
    let mut unwatched = |_: &Progress| {};
    let search = &mut Search::new(&context, request, exact::enumeration_cost(&context), &mut unwatched);
    let known = search.starting_plans(1);
    search.score_all(&known);
    context.use_finest_lists();
    let mut single = SingleObjective::new(&context, context.finest_lists(), &scalarization);
    let best = |search: &Search| search.best(&scalarization).filter(|best| best.feasible()).cloned();
    let sum = |search: &Search| best(search).map_or(f64::INFINITY, |best| scalarization.of(&best.values));
    let found = |best: Scored| Found {
        values: scorer.real(&best.values),
        charged: best.charged,
        origin: Activity::Extremes,
        plan: best.plan,
    };
    let mut can_enumerate = search.enumeration_cost() <= budget.min(LONGEST_ENUMERATION) as f64 * ENUMERATION_SHARE;
    let mut last_find = 0;
    while !search.is_over() && search.work() < budget && !single.is_settled(search) && !search.evidence.is_enumerated {
        let before = sum(search);
        single.round(search);
        search.spend(MILLISECOND / 20);
        if !single.can_prove() && !single.is_settled(search) && std::mem::take(&mut can_enumerate) {
            exact::enumerate(search, budget.saturating_sub(search.work()));
        }
        last_find = if sum(search) < before { search.work() } else { last_find };
        let is_stuck = !single.can_prove() && search.work() - last_find > search.capped(PATIENCE).max(last_find);
        if is_stuck || best(search).is_some_and(|best| !go_on(&found(best))) {
            break;
        }
    }
    let (least, best) = (sum(search), best(search)?);
    let of_all = search
        .evidence
        .is_enumerated
        .then(|| scorer.heuristic_bound().map_or(least, |low| scalarization.of_bound(&low)));
    let rounding = tolerance::EQUAL * scalarization.of(&best.values.map(f64::abs));
    let relaxed = single.bound.and_then(|bound| checked_bound(bound, least, rounding));
    let bound = relaxed.into_iter().chain(of_all).filter(|bound| bound.is_finite()).reduce(f64::max);
    Some((found(best), bound.map(|bound| if bound >= single.cutoff(search) { 0.0 } else { least - bound })))
}
