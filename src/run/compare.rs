//! Search methods side by side, over several seeds.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use serde::Serialize;

use super::job::search_with_trace;
use super::{Job, ObjectiveInfo, Run, Step, Update};
use crate::error::{Error, ErrorKind, Result};
use crate::scenario::Study;
use crate::search::{Algorithm, SearchSettings, Trace, hypervolume_curves, joint_front};

/// This is the JSON of `compare`, so keys are only ever added.
#[derive(Clone, Debug, Serialize)]
pub struct Comparison {
    pub name: String,
    pub objectives: Vec<ObjectiveInfo>,
    /// With several objectives, the weights of the score; with one, the score is its value in real units.
    pub weights: Option<Vec<f64>>,
    pub methods: Vec<MethodResult>,
}

/// One method's runs. The figures are over those that found a plan, and absent if none did.
#[derive(Clone, Debug, Serialize)]
pub struct MethodResult {
    pub algorithm: Algorithm,
    pub best: Option<f64>,
    pub mean: Option<f64>,
    pub standard_deviation: Option<f64>,
    /// How far the mean is behind the best run of any method: a share of that value, or of the scaled range.
    pub gap: Option<f64>,
    /// With several objectives, the mean of the runs'.
    pub hypervolume: Option<f64>,
    /// The mean wall time of a run.
    pub seconds: f64,
    /// Runs that found no feasible plan.
    pub failures: usize,
    pub runs: Vec<Trial>,
}

/// One run that found a plan.
#[derive(Clone, Debug, Serialize)]
pub struct Trial {
    pub seed: u64,
    /// With several objectives: the least weighted sum, scaled on all runs' joint front, so lower is better.
    pub score: f64,
    /// The ids of the sites of the plan with that score.
    pub sites: Vec<String>,
    pub plans: usize,
    /// A share of the joint front's, as is the `hypervolume` in `history`.
    pub hypervolume: Option<f64>,
    pub seconds: f64,
    pub history: Vec<Step>,
}

/// Runs each algorithm `runs` times, with the job's seed and those after it, and each run under the job's time limit.
/// `watch` is also told which method is running and the share of all runs that is done. Setting `stop` gives the
/// comparison of the runs so far.
pub fn compare(
    study: &Study,
    job: &Job,
    algorithms: &[Algorithm],
    runs: usize,
    stop: &AtomicBool,
    watch: &mut dyn FnMut(Algorithm, f64, &Update),
) -> Result<Comparison> {
    let (mut done, mut failure) = (Vec::new(), Error::other("the comparison was stopped before any run ended"));
    // Seed by seed, so that a comparison that is stopped early is still a fair one.
    let trials = (0..runs as u64).flat_map(|offset| {
        algorithms.iter().map(move |&algorithm| (algorithm, job.settings.seed.wrapping_add(offset)))
    });
    for (algorithm, seed) in trials {
        let settings = SearchSettings { algorithm, seed, ..job.settings.clone() };
        let job = Job { settings, decisions: job.decisions.clone(), known: Vec::new(), started: Instant::now() };
        let fraction = |update: &Update| (done.len() as f64 + update.fraction) / (runs * algorithms.len()) as f64;
        let result =
            search_with_trace(study, &job, stop, true, &mut |update| watch(algorithm, fraction(update), update));
        if stop.load(Ordering::Relaxed) {
            break;
        }
        let run = match result {
            Err(error) if error.kind() == ErrorKind::Infeasible => {
                failure = error;
                None
            }
            result => Some(result?),
        };
        let (run, trace) = run.unzip();
        done.push(Done {
            algorithm,
            seconds: job.started.elapsed().as_secs_f64(),
            run,
            trace: trace.unwrap_or_default(),
        });
    }
    summary(job, algorithms, &done).ok_or(failure)
}

struct Done {
    algorithm: Algorithm,
    seconds: f64,
    run: Option<Run>,
    trace: Trace,
}

fn mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let (count, sum) = values.into_iter().fold((0.0, 0.0), |(count, sum), value| (count + 1.0, sum + value));
    (count > 0.0).then(|| sum / count)
}

fn summary(job: &Job, algorithms: &[Algorithm], done: &[Done]) -> Option<Comparison> {
    let found: Vec<(&Done, &Run)> = done.iter().filter_map(|done| Some((done, done.run.as_ref()?))).collect();
    let first = found.first()?.1;
    let signs = first.signs();
    let equal = || vec![1.0 / signs.len() as f64; signs.len()];
    let weights = (signs.len() > 1).then(|| job.decisions.weights.clone().unwrap_or_else(equal));
    let trials = trials(&found, &signs, weights.as_deref());
    let sign = if weights.is_some() { 1.0 } else { signs[0] };
    let best_of =
        |trials: &[Trial]| trials.iter().map(|trial| sign * trial.score).reduce(f64::min).map(|best| sign * best);
    let record = best_of(&trials)?;
    let result = |&algorithm: &Algorithm| {
        let own = || done.iter().filter(|done| done.algorithm == algorithm);
        let runs: Vec<Trial> = trials
            .iter()
            .zip(&found)
            .filter(|(_, (done, _))| done.algorithm == algorithm)
            .map(|(trial, _)| trial.clone())
            .collect();
        let score = mean(runs.iter().map(|trial| trial.score));
        let squares = |score: f64| runs.iter().map(|trial| (trial.score - score).powi(2)).sum::<f64>();
        let base = if weights.is_some() { 1.0 } else { record.abs() };
        Some(MethodResult {
            algorithm,
            best: best_of(&runs),
            mean: score,
            standard_deviation: score.map(|score| (squares(score) / (runs.len() - 1).max(1) as f64).sqrt()),
            gap: score
                .map(|score| (sign * (score - record)).max(0.0))
                .and_then(|gap| if gap == 0.0 { Some(0.0) } else { (base > 0.0).then(|| gap / base) }),
            hypervolume: mean(runs.iter().filter_map(|trial| trial.hypervolume)),
            seconds: mean(own().map(|done| done.seconds))?,
            failures: own().count() - runs.len(),
            runs,
        })
    };
    let methods = algorithms.iter().filter_map(result).collect();
    Some(Comparison { name: first.name.clone(), objectives: first.objectives.clone(), weights, methods })
}

fn trials(found: &[(&Done, &Run)], signs: &[f64], weights: Option<&[f64]>) -> Vec<Trial> {
    let fronts: Vec<Vec<&[f64]>> =
        found.iter().map(|(_, run)| run.plans.iter().map(|plan| &plan.values[..]).collect()).collect();
    let traces: Vec<&Trace> = found.iter().map(|(done, _)| &done.trace).collect();
    let (all, volumes) = (fronts.concat(), weights.map(|_| hypervolume_curves(signs, &fronts, &traces)));
    let joint = joint_front(signs, all.iter().copied());
    let span = |at: usize| {
        joint
            .iter()
            .map(|&row| signs[at] * all[row][at])
            .fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)))
    };
    let stated = |at: usize| found[0].1.objectives[at].scale.map(|(best, worst)| (signs[at] * best, signs[at] * worst));
    let spans: Vec<(f64, f64)> = (0..signs.len()).map(|at| stated(at).unwrap_or_else(|| span(at))).collect();
    let scaled = |at: usize, value: f64| {
        let (low, high) = spans[at];
        (signs[at] * value - low) / if high > low { high - low } else { low.abs().max(1.0) }
    };
    let score = |values: &[f64]| {
        weights.map_or(values[0], |weights| (0..signs.len()).map(|at| weights[at] * scaled(at, values[at])).sum())
    };
    let trial = |(at, (done, run)): (usize, &(&Done, &Run))| {
        // With one objective the score is in real units, and so may be better high.
        let sign = if weights.is_some() { 1.0 } else { signs[0] };
        let pick = run.plans.iter().min_by(|a, b| (sign * score(&a.values)).total_cmp(&(sign * score(&b.values))))?;
        // Each run measured its progress in a box of its own, so the curve is measured again in the common one.
        let (measured, mut history) = (volumes.as_ref().map(|volumes| &volumes[at]), run.search.history.clone());
        let curve = measured.iter().flat_map(|(_, curve)| curve);
        history.iter_mut().zip(curve).for_each(|(step, &volume)| step.hypervolume = Some(volume));
        let hypervolume = measured.map(|&(last, _)| last);
        Some(Trial {
            seed: run.search.seed,
            score: score(&pick.values),
            sites: pick.sites.clone(),
            plans: run.plans.len(),
            hypervolume,
            seconds: done.seconds,
            history,
        })
    };
    found.iter().enumerate().filter_map(trial).collect()
}
