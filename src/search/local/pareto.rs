//! Pareto local search: scores the neighbours of a plan on the front that the front may not already beat.

use rand::seq::SliceRandom;

use super::{Grain, Neighbourhood};
use crate::evaluate::{Scored, Values};
use crate::model::work;
use crate::search::front::no_worse;
use crate::search::worker::{Worker, fingerprint, fingerprint_after};

/// Neighbours that one visit scores whatever they cost.
const AT_LEAST: usize = 6;

/// Looks round `from`, and says whether nothing is left to see there.
pub fn explore(worker: &mut Worker, around: &mut Neighbourhood, from: &Scored) -> bool {
    let (known, choices, started) = (worker.known, &worker.setting.choices, work::spent());
    let (tally, print) = (choices.tally(&from.plan), fingerprint(&from.plan));
    let (mut likely, mut unlikely, mut lookups) = (Vec::new(), Vec::new(), 0);
    // Whatever beat the last neighbour often beats the next.
    let mut last: Values = from.values;
    let mut is_beaten = |values: &Values| {
        no_worse(&from.values, values) || no_worse(&last, values) || {
            lookups += 1;
            known.front.cover(values).map(|cover| last = *cover).is_some()
        }
    };
    around.each(from, |forecast| {
        let (step, floor) = (forecast.step, forecast.floor());
        let is_open = || !known.has_judged(fingerprint_after(print, step)) && choices.add_up(tally, step);
        let wanted = forecast.unserved < 0.5 && !is_beaten(&floor) && is_open();
        if wanted && !forecast.provisional {
            if floor == forecast.values || !is_beaten(&forecast.values) { &mut likely } else { &mut unlikely }
                .push(step);
        }
        wanted
    });
    work::spend(lookups * 120);
    likely.shuffle(&mut worker.rng);
    unlikely.shuffle(&mut worker.rng);
    // Scoring gets a few times what the forecasts took, so that one crowded corner does not hold up the rest.
    let until = work::spent() + 3 * (work::spent() - started);
    for (scored, step) in likely.into_iter().chain(unlikely).enumerate() {
        if (scored >= AT_LEAST && work::spent() > until) || worker.setting.clock.is_over() {
            return false;
        }
        let plan = from.plan.after(step);
        if worker.score_unless(&plan, Some(from), Grain::True, &|floor| known.front.covers(floor)).is_none() {
            worker.rule_out(&plan);
        }
    }
    true
}
