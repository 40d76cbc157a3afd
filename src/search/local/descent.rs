//! Descent on one weighted sum of the true objectives, and iterated local search round it. Moves are tried in the order
//! of their prices, and each is scored in full before it is made.

use super::{Neighbourhood, random_move};
use crate::evaluate::{Integrality, Scored};
use crate::model::{Move, Plan};
use crate::search::scalarization::Scalarization;
use crate::search::worker::Worker;
use rand::RngExt;

/// The most promising steps that are tried before a plan counts as a local optimum.
const TRIES: usize = 48;
/// The same where local models give the prices, as those seldom misplace a step that works.
const MODELLED_TRIES: usize = 10;

/// After a step has worked, the prices are stale: this many failures in a row renew them.
const STALE_TRIES: usize = 4;

/// The share of a kick's moves that are short.
const SHORT_KICKS: f64 = 0.5;

/// The steps from `from` that may improve `scalarization`, most promising first.
fn promising(
    worker: &mut Worker,
    neighbourhood: &mut Neighbourhood,
    from: &Scored,
    scalarization: &Scalarization,
) -> Vec<Move> {
    let (feasible_set, target) = (&worker.context.feasible_set, scalarization.target(&from.values));
    let scorer = worker.context.scorer;
    let (totals, salt) = (feasible_set.totals(&from.plan), worker.rng.random::<u64>() | 1);
    let (mut best, mut cutoff) = (Vec::<((f64, f64, u64), Move)>::new(), (f64::INFINITY, f64::INFINITY, 0));
    let trim = |best: &mut Vec<((f64, f64, u64), Move)>| {
        best.sort_unstable_by(|a, b| a.0.partial_cmp(&b.0).unwrap_or(std::cmp::Ordering::Equal));
        best.truncate(TRIES);
    };
    // With a bound on every weighted objective, steps that cannot win need no second look.
    let mut certain = (std::ptr::null(), false);
    neighbourhood.each(from, |priced| {
        let (sum, step) = (scalarization.of(&priced.values), priced.step);
        if certain.0 != std::ptr::from_ref(priced.exactness_mask) {
            certain = (priced.exactness_mask, from.feasible() && scalarization.of_bound(priced.exactness_mask) == 0.0);
        }
        if (certain.1 && sum >= target) || (from.feasible() && priced.unserved > 0.5) || !sum.is_finite() {
            return false;
        }
        if priced.provisional {
            return feasible_set.totals_hold(&totals, step) && (!certain.1 || sum <= cutoff.1);
        }
        // Among steps that look alike, chance decides.
        let lot = ((step.open.unwrap_or(0) << 24 ^ step.close.unwrap_or(0)) as u64).wrapping_mul(salt);
        let key = (priced.unserved.round() + scorer.excess(&priced.values), sum, lot);
        if key < cutoff && feasible_set.totals_hold(&totals, step) {
            best.push((key, step));
            if best.len() == 2 * TRIES {
                trim(&mut best);
                cutoff = best[TRIES - 1].0;
            }
        }
        false
    });
    trim(&mut best);
    if worker.context.trusts_local_models() {
        best.truncate(MODELLED_TRIES);
    }
    best.into_iter().map(|(_, step)| step).collect()
}

/// Improves `current` until no promising step does, or the worker's budget is spent.
pub fn descend(
    worker: &mut Worker,
    neighbourhood: &mut Neighbourhood,
    mut current: Scored,
    scalarization: &Scalarization,
    integrality: Integrality,
) -> Scored {
    let feasible_set = &worker.context.feasible_set;
    let mut improved = feasible_set.contains(&current.plan);
    while std::mem::take(&mut improved) && !worker.is_spent() {
        let mut failures = 0;
        for step in promising(worker, neighbourhood, &current, scalarization) {
            let plan = &current.plan;
            let applies =
                step.close.is_none_or(|site| plan.opens(site)) && !step.open.is_some_and(|site| plan.opens(site));
            if !applies || (improved && !feasible_set.allows(plan, &feasible_set.totals(plan), step)) {
                continue;
            }
            let target = if current.feasible() { scalarization.target(&current.values) } else { f64::INFINITY };
            let next = worker.score_unless(&plan.after(step), Some(&current), integrality, &|bound| {
                scalarization.of_bound(bound) >= target
            });
            match next.filter(|next| scalarization.prefers(next, &current)) {
                Some(next) => (current, improved, failures) = (next, true, 0),
                None => failures += 1,
            }
            if (improved && failures >= STALE_TRIES) || worker.is_spent() {
                break;
            }
        }
    }
    current
}

/// `plan` after one to three random steps, some of them to nearby sites.
fn kicked(worker: &mut Worker, plan: &Plan) -> Plan {
    let (context, rng, mut plan) = (worker.context, &mut worker.rng, plan.clone());
    for _ in 0..rng.random_range(1..=3) {
        plan = random_move(context, &plan, SHORT_KICKS, rng).map_or(plan.clone(), |step| plan.after(step));
    }
    context.feasible_set.repaired(plan.iter().copied(), rng)
}

/// Iterated local search: descends, then at most `kicks` times jumps a little way from the best plan and descends again.
///
/// Where the nested GA is dear, each descent splits points, and only its end is allocated whole.
pub fn descend_and_kick(
    worker: &mut Worker,
    neighbourhood: &mut Neighbourhood,
    start: Scored,
    scalarization: &Scalarization,
    kicks: usize,
) -> Scored {
    let mut from = start.plan.clone();
    let mut best = start;
    for _ in 0..=kicks {
        let Some(split) = worker.score_unless(&from, Some(&best), Integrality::Relaxed, &|_| false) else { break };
        let mut found = Some(descend(worker, neighbourhood, split, scalarization, Integrality::Relaxed));
        if worker.context.scorer.is_nested() {
            let target = if best.feasible() { scalarization.target(&best.values) } else { f64::INFINITY };
            found = found.and_then(|end| {
                worker.score_unless(&end.plan, Some(&end), Integrality::AsStated, &|bound| {
                    scalarization.of_bound(bound) >= target
                })
            });
            found = found.map(|end| {
                if scalarization.prefers(&best, &end) {
                    end
                } else {
                    descend(worker, neighbourhood, end, scalarization, Integrality::AsStated)
                }
            });
        }
        // A plan that is only as good still replaces the best, which lets the search cross plateaus.
        best = found.filter(|found| !scalarization.prefers(&best, found)).unwrap_or(best);
        if worker.is_spent() {
            break;
        }
        from = kicked(worker, &best.plan);
    }
    best
}
