//! The published single-objective methods. Each starts from nothing, and meets several objectives through weights.

mod annealing;
mod colony;
mod genetic;
mod greedy;

pub use annealing::annealing;
pub use colony::colony;
pub use genetic::genetic;
pub use greedy::greedy;

use super::baselines::{mixed_weights, only};
use super::blend::Blend;
use super::front::Span;
use super::state::{Baseline, Search};
use crate::evaluate::{Scored, Values};

/// A method at work on one weighted sum.
pub trait Rival {
    /// Does one generation, temperature, round or site, and gives the share of its work that is then done.
    fn step(&mut self, search: &mut Search) -> f64;

    /// The plans that it is working with.
    fn population(&self) -> &[Scored];

    /// Its answer so far; there is one after the first step.
    fn best(&self) -> Option<&Scored>;
}

pub type Start = fn(&mut Search, Blend) -> Box<dyn Rival>;

/// Runs a method on each objective alone, and then on weighted sums scaled by what those runs found.
pub fn solve(search: &mut Search, start: Start) {
    (search.collects, search.stage) = (false, "searching");
    let objectives = search.setting.objectives();
    let (alone, mixed) =
        ((0..objectives).map(|objective| only(objective, objectives)).collect::<Vec<_>>(), mixed_weights(search, 0));
    let share = alone.len() as f64 / (alone.len() + mixed.len()) as f64;
    race(search, start, alone, [1.0; _], 0.0..share);
    let feasible = search.baselines.iter().filter(|baseline| baseline.best.feasible());
    let scale = Span::of(feasible.map(|baseline| &baseline.best.values)).scale();
    if !search.is_over() {
        race(search, start, mixed, scale, share..1.0);
    }
}

/// Steps one run for each weight vector in turn, so that a time limit cuts them all alike.
fn race(search: &mut Search, start: Start, weights: Vec<Vec<f64>>, scale: Values, part: std::ops::Range<f64>) {
    let mut runs: Vec<(f64, Box<dyn Rival>)> =
        weights.iter().map(|weights| (0.0, start(search, Blend::scaled(weights, &scale)))).collect();
    let earlier = search.baselines.len();
    while runs.iter().any(|(done, _)| *done < 1.0) {
        for (done, run) in runs.iter_mut().filter(|(done, _)| *done < 1.0) {
            *done = run.step(search);
        }
        let baseline = |(weights, (_, run)): (&Vec<f64>, &(f64, Box<dyn Rival>))| {
            Some(Baseline { weights: weights.clone(), scale, best: run.best()?.clone(), gap: None })
        };
        search.baselines.splice(earlier.., weights.iter().zip(&runs).filter_map(baseline));
        let answers: Vec<Scored> = search.baselines.iter().map(|baseline| baseline.best.clone()).collect();
        search.replace_front(&answers);
        search.mark(runs[0].1.population());
        search.generation += 1;
        search.fraction =
            part.start + (part.end - part.start) * runs.iter().map(|(done, _)| done).sum::<f64>() / runs.len() as f64;
        if search.is_over() || (part.end < 1.0 && search.setting.clock.fraction().is_some_and(|used| used > part.end)) {
            break;
        }
    }
}

/// Sorts plans best first: by how badly they break the rules, then by their sum.
fn sort(plans: &mut [Scored], blend: &Blend) {
    plans.sort_by(|a, b| a.order_by(b, |values| blend.of(values)));
}
