//! The curve of returns: a study searched again for each of a range of values of one of its numbers.

use std::sync::atomic::{AtomicBool, Ordering};

use super::{Job, Run, search};
use crate::decide::SweepPoint;
use crate::error::{ErrorKind, Result};
use crate::scenario::parameters::Parameter;
use crate::search::Claim;

/// Searches outwards from the parameter's own value, each time from the plans of the value before, under the run's locks
/// and bans. `found` is given each point as it is finished.
pub fn sweep(
    run: &Run,
    parameter: &Parameter,
    values: &[f64],
    stop: &AtomicBool,
    found: &mut dyn FnMut(SweepPoint),
) -> Result<()> {
    let (below, above) = values.split_at(values.partition_point(|&value| Some(value) < parameter.value));
    for leg in [above.to_vec(), below.iter().rev().copied().collect()] {
        let mut last = run.clone();
        for at in leg {
            let study = run.study_under(parameter.set(&run.scenario.overrides, Some(at)))?;
            let searched = match Some(at) == parameter.value && run.search.ending == super::Ending::Finished {
                true => Ok(run.clone()),
                false => search(&study, &Job::resuming(&study, &last), stop, &mut |_| {}),
            };
            // What a stopped search has would pass for the best.
            if stop.load(Ordering::Relaxed) {
                return Ok(());
            }
            match searched {
                Ok(searched) => last = searched,
                Err(error) if error.kind() == ErrorKind::Infeasible => {
                    found(SweepPoint { at, best: None, is_proven: vec![false; run.objectives.len()] });
                    continue;
                }
                Err(error) => return Err(error),
            }
            let (table, objectives) = (last.unjudged_table(), 0..last.objectives.len());
            let best = objectives.clone().map(|at| table.ends(at).0 / table.criteria[at].display.divisor);
            let is_proven = objectives.map(|at| last.claim(at) == Claim::Optimal && !last.rests_on_allocation(at));
            found(SweepPoint { at, best: Some(best.collect()), is_proven: is_proven.collect() });
        }
    }
    Ok(())
}
