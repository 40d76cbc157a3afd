//! Downhill on one weighted sum, one step at a time.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::Neighbourhood;
use crate::evaluate::Scored;
use crate::model::{Move, Plan};
use crate::search::blend::Blend;
use crate::search::worker::Worker;

/// The most promising steps that are tried before a plan counts as a local optimum.
const TRIES: usize = 48;

/// After a step has worked, the forecasts are stale: this many failures in a row renew them.
const STALE_TRIES: usize = 4;

/// Whether points are kept whole where the problem asks for it, or split for speed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Grain {
    True,
    Split,
}

/// The steps from `from` that may improve `blend`, most promising first.
fn promising(worker: &mut Worker, around: &mut Neighbourhood, from: &Scored, blend: &Blend) -> Vec<Move> {
    let (choices, target) = (&worker.setting.choices, blend.target(&from.values));
    let (tally, salt) = (choices.tally(&from.plan), worker.rng.random::<u64>() | 1);
    let (mut best, mut cutoff) = (Vec::<((f64, f64, u64), Move)>::new(), (f64::INFINITY, f64::INFINITY, 0));
    let trim = |best: &mut Vec<((f64, f64, u64), Move)>| {
        best.sort_unstable_by(|a, b| a.0.partial_cmp(&b.0).unwrap_or(std::cmp::Ordering::Equal));
        best.truncate(TRIES);
    };
    // With a bound on every weighted objective, steps that cannot win need no second look.
    let mut certain = (std::ptr::null(), false);
    around.each(from, |forecast| {
        let (sum, step) = (blend.of(&forecast.values), forecast.step);
        if certain.0 != std::ptr::from_ref(forecast.doubt) {
            certain = (forecast.doubt, from.feasible() && blend.of_floor(forecast.doubt) == 0.0);
        }
        if (certain.1 && sum >= target) || (from.feasible() && forecast.unserved > 0.5) || !sum.is_finite() {
            return false;
        }
        if forecast.provisional {
            return choices.add_up(tally, step) && (!certain.1 || sum <= cutoff.1);
        }
        // Among steps that look alike, chance decides.
        let lot = ((step.open.unwrap_or(0) << 24 ^ step.close.unwrap_or(0)) as u64).wrapping_mul(salt);
        let key = (forecast.unserved.round(), sum, lot);
        if key < cutoff && choices.add_up(tally, step) {
            best.push((key, step));
            if best.len() == 2 * TRIES {
                trim(&mut best);
                cutoff = best[TRIES - 1].0;
            }
        }
        false
    });
    trim(&mut best);
    best.into_iter().map(|(_, step)| step).collect()
}

/// Improves `current` until no promising step does, or the worker's budget is spent.
pub fn descend(
    worker: &mut Worker,
    around: &mut Neighbourhood,
    mut current: Scored,
    blend: &Blend,
    grain: Grain,
) -> Scored {
    let choices = &worker.setting.choices;
    let mut improved = choices.admit(&current.plan);
    while std::mem::take(&mut improved) && !worker.is_spent() {
        let mut failures = 0;
        for step in promising(worker, around, &current, blend) {
            let plan = &current.plan;
            let applies =
                step.close.is_none_or(|site| plan.opens(site)) && !step.open.is_some_and(|site| plan.opens(site));
            if !applies || (improved && !choices.allow(plan, choices.tally(plan), step)) {
                continue;
            }
            let target = if current.feasible() { blend.target(&current.values) } else { f64::INFINITY };
            let next =
                worker.score_unless(&plan.after(step), Some(&current), grain, &|floor| blend.of_floor(floor) >= target);
            match next.filter(|next| blend.prefers(next, &current)) {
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
    let (setting, rng, mut plan) = (worker.setting, &mut worker.rng, plan.clone());
    for _ in 0..rng.random_range(1..=3) {
        let close = plan.choose(rng).copied();
        let local = close.zip(setting.nearby()).filter(|_| rng.random()).map(|(site, nearby)| nearby.nearest(site, 12));
        let open = local.and_then(|sites| sites.choose(rng).copied()).or_else(|| Some(setting.choices.any_site(rng)));
        plan = plan.after(match rng.random_range(0..4) {
            0 if plan.len() < setting.choices.most => Move { close: None, open },
            1 if plan.len() > setting.choices.fewest => Move { close, open: None },
            _ if open.is_some_and(|site| plan.opens(site)) => continue,
            _ => Move { close, open },
        });
    }
    setting.choices.mended(plan.iter().copied(), rng)
}

/// Iterated local search: descends, then at most `kicks` times jumps a little way from the best plan and descends again.
///
/// Where the nested GA is dear, each descent splits points, and only its end is allocated whole.
pub fn descend_and_kick(
    worker: &mut Worker,
    around: &mut Neighbourhood,
    start: Scored,
    blend: &Blend,
    kicks: usize,
) -> Scored {
    let mut from = start.plan.clone();
    let mut best = start;
    for _ in 0..=kicks {
        let Some(split) = worker.score_unless(&from, Some(&best), Grain::Split, &|_| false) else { break };
        let mut found = Some(descend(worker, around, split, blend, Grain::Split));
        if worker.setting.scorer.is_nested() {
            let target = if best.feasible() { blend.target(&best.values) } else { f64::INFINITY };
            found = found.and_then(|end| {
                worker.score_unless(&end.plan, Some(&end), Grain::True, &|floor| blend.of_floor(floor) >= target)
            });
            found = found.map(|end| {
                if blend.prefers(&best, &end) { end } else { descend(worker, around, end, blend, Grain::True) }
            });
        }
        // A plan that is only as good still replaces the best, which lets the search cross plateaus.
        best = found.filter(|found| !blend.prefers(&best, found)).unwrap_or(best);
        if worker.is_spent() {
            break;
        }
        from = kicked(worker, &best.plan);
    }
    best
}
