//! What the published single-objective heuristics share. Each starts from nothing, and meets several objectives through
//! weighted sums.

use super::weighted_sum::{mixed_weights, only, scale_of_weights};
use crate::evaluate::{Scored, Values};
use crate::search::Stage;
use crate::search::front::Span;
use crate::search::scalarization::Scalarization;
use crate::search::state::{Baseline, Search};
use crate::sort::Sort;

/// A method at work on one weighted sum.
pub trait Heuristic {
    /// Does one generation, temperature, round or site, and gives the share of its work that is then done.
    fn step(&mut self, search: &mut Search) -> f64;

    /// The plans that it is working with.
    fn population(&self) -> &[Scored];

    /// Its answer so far; there is one after the first step.
    fn best(&self) -> Option<&Scored>;
}

pub type Start = fn(&mut Search, Scalarization) -> Box<dyn Heuristic>;

/// Runs a method on each objective alone, and then on weighted sums scaled by what those runs found.
pub fn solve(search: &mut Search, start: Start) {
    search.keeps_every_plan = false;
    search.set_stage(Stage::Searching);
    let objectives = search.context.objectives();
    let (alone, mixed) =
        ((0..objectives).map(|objective| only(objective, objectives)).collect::<Vec<_>>(), mixed_weights(search, 0));
    let share = alone.len() as f64 / (alone.len() + mixed.len()) as f64;
    race(search, start, alone, [1.0; _], 0.0..share);
    let feasible = search.baselines.iter().filter(|baseline| baseline.best.feasible());
    let scale = scale_of_weights(search, &Span::of(feasible.map(|baseline| &baseline.best.values)));
    if !search.is_over() {
        race(search, start, mixed, scale, share..1.0);
    }
}

/// Steps one run for each weight vector in turn, so that a time limit cuts them all alike.
fn race(search: &mut Search, start: Start, weights: Vec<Vec<f64>>, scale: Values, part: std::ops::Range<f64>) {
    let mut runs: Vec<(f64, Box<dyn Heuristic>)> =
        weights.iter().map(|weights| (0.0, start(search, Scalarization::scaled(weights, &scale)))).collect();
    let earlier = search.baselines.len();
    while runs.iter().any(|(done, _)| *done < 1.0) {
        for (done, run) in runs.iter_mut().filter(|(done, _)| *done < 1.0) {
            *done = run.step(search);
        }
        let baseline = |(weights, (_, run)): (&Vec<f64>, &(f64, Box<dyn Heuristic>))| {
            Some(Baseline { weights: weights.clone(), scale, best: run.best()?.clone(), gap: None })
        };
        search.baselines.splice(earlier.., weights.iter().zip(&runs).filter_map(baseline));
        let answers: Vec<Scored> = search.baselines.iter().map(|baseline| baseline.best.clone()).collect();
        search.findings_mut().replace_front(&answers);
        search.record_step(runs[0].1.population());
        search.next_generation();
        let done = runs.iter().map(|(done, _)| done).sum::<f64>() / runs.len() as f64;
        search.set_fraction_done(part.start + (part.end - part.start) * done);
        if search.is_over() || (part.end < 1.0 && search.context.clock.fraction().is_some_and(|used| used > part.end)) {
            break;
        }
    }
}

/// Sorts plans best first: by how badly they break the rules, then by their sum.
pub fn sort(plans: &mut [Scored], scalarization: &Scalarization) {
    plans.sort_with(|a, b| a.order_by(b, |values| scalarization.of(values)));
}
