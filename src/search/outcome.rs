//! What a search is asked, what it tells while it runs, and what it gives back.

use crate::clock::{Clock, Ending};

use serde::{Deserialize, Serialize};

use crate::error::ErrorKind;
use crate::evaluate::{Spent, Values};
use crate::model::{Plan, SearchSettings, Travel};
use std::sync::Arc;

pub struct Request<'a> {
    pub settings: &'a SearchSettings,
    /// Weight vectors that get a baseline of their own.
    pub weights: Vec<Vec<f64>>,
    /// Plans to start from.
    pub known: Vec<Plan>,
    pub clock: &'a Clock<'a>,
    /// The study's whole travel, for saying why no plan was found.
    pub travel: &'a Arc<Travel>,
    /// False if sites were barred for want of time to route them, so that nothing can be proved.
    pub has_every_site: bool,
    /// Whether to keep a [`Trace`].
    pub traces: bool,
}

#[derive(Clone, Copy)]
pub struct Progress<'a> {
    pub stage: &'static str,
    pub fraction: f64,
    pub evaluations: u64,
    pub plans: usize,
    /// The outcome so far.
    pub outcome: &'a dyn Fn() -> Outcome,
}

/// Values are in real units: a maximised objective is not negated.
pub struct Outcome {
    /// Best first in the first objective.
    pub front: Vec<Found>,
    pub plans_found: usize,
    pub proven: bool,
    pub enumerated: bool,
    pub bounds: Vec<Option<f64>>,
    pub optimistic: Vec<bool>,
    pub allocation_gap: f64,
    pub baselines: Vec<Weighted>,
    pub ending: Ending,
    pub generations: usize,
    pub spent: Spent,
    pub history: Vec<Step>,
    pub trace: Trace,
}

/// A feasible plan.
pub struct Found {
    pub plan: Plan,
    pub values: Vec<f64>,
    /// The weight that goes unserved, where `values` include a charge for that.
    pub charged: f64,
}

/// Every change to the front, from which it can be measured afterwards as it stood at each step of the history.
#[derive(Clone, Debug, Default)]
pub struct Trace {
    /// The values of a plan that joined the front, or `None` where the front was emptied.
    pub events: Vec<Option<Values>>,
    /// For each step of the history, how many events came before it.
    pub steps: Vec<usize>,
}

/// The best plan found for one weighted sum.
pub struct Weighted {
    pub weights: Vec<f64>,
    pub found: Found,
    pub gap: Option<f64>,
}

/// One point of the convergence curve.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Step {
    pub generation: usize,
    pub evaluations: u64,
    pub plans: usize,
    /// With several objectives: the share of the scaled objective space that the front dominates.
    pub hypervolume: Option<f64>,
    /// With one objective: the best value so far, in real units.
    pub best: Option<f64>,
    /// With one objective: the mean value in the population.
    pub mean: Option<f64>,
}

/// Why there is no plan.
#[derive(Debug)]
pub struct Failure {
    pub kind: ErrorKind,
    /// The scenario key most to blame.
    pub key: &'static str,
    pub message: String,
    pub notes: Vec<String>,
    pub fix: String,
}
