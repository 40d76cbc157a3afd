//! Pareto local search: scores the neighbours of a plan on the front that the front may not already beat.

use rand::seq::SliceRandom;

use super::Neighbourhood;
use crate::evaluate::{Integrality, Scored, Values};
use crate::model::work;
use crate::search::findings::{fingerprint, fingerprint_after};
use crate::search::front::no_worse;
use crate::search::worker::Worker;

/// Neighbours that one visit scores whatever they cost.
const AT_LEAST: usize = 6;

/// Looks round `from`, and says whether nothing is left to see there.
pub fn explore(worker: &mut Worker, neighbourhood: &mut Neighbourhood, from: &Scored) -> bool {
    let (findings, feasible_set, started) = (worker.findings, &worker.context.feasible_set, work::spent());
    let scorer = worker.context.scorer;
    let (totals, print) = (feasible_set.totals(&from.plan), fingerprint(&from.plan));
    let (mut likely, mut unlikely, mut lookups) = (Vec::new(), Vec::new(), 0);
    // Whatever beat the last neighbour often beats the next.
    let mut last: Values = from.values;
    let mut is_beaten = |values: &Values| {
        no_worse(&from.values, values) || no_worse(&last, values) || {
            lookups += 1;
            findings.front().cover(values).map(|cover| last = *cover).is_some()
        }
    };
    let trusts_prices = worker.context.trusts_local_models();
    neighbourhood.each(from, |priced| {
        let (step, bound) = (priced.step, if trusts_prices { priced.values } else { priced.lower_bound() });
        let is_open =
            || !findings.has_judged(fingerprint_after(print, step)) && feasible_set.totals_hold(&totals, step);
        let wanted = priced.unserved < 0.5 && !scorer.is_beyond_limits(&bound) && !is_beaten(&bound) && is_open();
        if wanted && !priced.provisional {
            if bound == priced.values || !is_beaten(&priced.values) { &mut likely } else { &mut unlikely }.push(step);
        }
        wanted
    });
    work::spend(lookups * 120);
    likely.shuffle(&mut worker.rng);
    unlikely.shuffle(&mut worker.rng);
    // Scoring gets a few times what the pricing took, so that one crowded corner does not hold up the rest.
    let until = work::spent() + 3 * (work::spent() - started);
    for (scored, step) in likely.into_iter().chain(unlikely).enumerate() {
        if (scored >= AT_LEAST && work::spent() > until) || worker.context.clock.is_over() {
            return false;
        }
        let plan = from.plan.after(step);
        if worker
            .score_unless(&plan, Some(from), Integrality::AsStated, &|bound| findings.front().covers(bound))
            .is_none()
        {
            worker.rule_out(&plan);
        }
    }
    true
}
