//! What the kernel benchmarks need of the search.

use std::sync::atomic::AtomicBool;
use std::time::Instant;

use rand::{RngExt, SeedableRng};

use super::Rng;
use super::context::Context;
use super::front::Archive;
use super::local::Neighbourhood;
use crate::evaluate::{Scored, Scorer};
use crate::model::Move;
use crate::scenario;

/// One of the inner loops, on a plan that moves by one swap between calls.
#[derive(Clone, Copy, Debug)]
pub enum Kernel {
    /// Scoring a plan from nothing.
    Score,
    /// Scoring a plan from its neighbour's prices.
    ScoreWarm,
    /// Pricing every swap, add and drop.
    PriceMoves,
}

/// Gives `time` a function that runs `kernel` once on the scenario `target`.
pub fn with_kernel(target: &str, kernel: Kernel, time: impl FnOnce(&mut dyn FnMut() -> f64)) -> crate::Result<()> {
    let (study, stop) = (scenario::load(target, &[])?, AtomicBool::new(false));
    let clock = crate::clock::Clock::new(&stop, Instant::now(), None);
    let scorer = Scorer::new(&study.problem);
    let (context, mut rng) = (Context::new(&scorer, &clock), Rng::seed_from_u64(1));
    let (feasible_set, mut neighbourhood) = (&context.feasible_set, Neighbourhood::new(&context));
    let first = feasible_set.any_plan(&mut rng);
    let swaps =
        std::iter::repeat_with(|| Move::swap(first[rng.random_range(0..first.len())], feasible_set.any_site(&mut rng)));
    let swap = swaps.take(100_000).find(|&step| {
        !step.open.is_some_and(|site| first.opens(site))
            && feasible_set.allows(&first, &feasible_set.totals(&first), step)
    });
    let plans = [swap.map_or(first.clone(), |step| first.after(step)), first.clone()];
    let mut pair: Vec<Scored> = plans.iter().filter_map(|plan| scorer.score_unless(plan, None, &|_| false)).collect();
    time(&mut || {
        pair.reverse();
        let score = |neighbour| {
            scorer.score_unless(&pair[0].plan, neighbour, &|_| false).map_or(0.0, |scored| scored.values[0])
        };
        match kernel {
            Kernel::Score => score(None),
            Kernel::ScoreWarm => score(Some(&pair[1])),
            Kernel::PriceMoves => {
                let mut least = f64::INFINITY;
                neighbourhood.each(&pair[0], |priced| {
                    least = least.min(priced.values[0]);
                    false
                });
                least
            }
        }
    });
    Ok(())
}

/// Fills an archive with `count` points of which none dominates another, and gives its size.
pub fn fill_archive(count: usize) -> usize {
    let mut rng = Rng::seed_from_u64(1);
    let mut point = || {
        let (a, b): (f64, f64) = (rng.random(), rng.random());
        (super::front::minimised(&[1.0; 3], &[a, b, -a - b]), ())
    };
    (0..count).map(|_| point()).collect::<Archive<()>>().len()
}
