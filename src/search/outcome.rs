//! What a search is asked, what it tells while it runs, and what it gives back.

use super::{Activity, Certificate, Contribution, SearchSettings, Step, Trace};
use crate::clock::{Clock, Ending};
use crate::evaluate::Spent;
use crate::model::Plan;

pub struct Request<'a> {
    pub settings: &'a SearchSettings,
    /// Weight vectors that get a baseline of their own.
    pub weights: Vec<Vec<f64>>,
    /// Plans to start from.
    pub known: Vec<Plan>,
    pub clock: &'a Clock<'a>,
    /// False for a search of one pool of the sites, which is kept short and proves nothing.
    pub has_every_site: bool,
    /// Whether to keep a [`Trace`].
    pub traces: bool,
}

/// What a search is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Routing,
    Starting,
    WeightedSums,
    SeekingFeasibility,
    Evolving,
    /// One of the single-objective heuristics.
    Searching,
    Enumerating,
    Bounding,
    /// A search of aggregated demand is over, and its plans are being allocated point by point.
    Allocating,
}

#[derive(Clone, Copy)]
pub struct Progress<'a> {
    pub stage: Stage,
    pub fraction: f64,
    pub evaluations: u64,
    pub plans: usize,
    /// The outcome so far, once the search proper has begun.
    pub outcome: Option<&'a dyn Fn() -> Outcome>,
}

/// Values are in real units: a maximised objective is not negated.
#[derive(Clone)]
pub struct Outcome {
    /// The sites that were never routed, and so never tried.
    pub sites_left_out: usize,
    /// Best first in the first objective.
    pub front: Vec<Found>,
    /// The size of the front before it was thinned to `max_plans`.
    pub plans_found: usize,
    pub certificate: Certificate,
    pub allocation_gap: f64,
    pub baselines: Vec<Weighted>,
    pub ending: Ending,
    pub generations: usize,
    pub spent: Spent,
    pub history: Vec<Step>,
    pub contributions: Vec<Contribution>,
    pub trace: Trace,
}

/// A feasible plan.
#[derive(Clone)]
pub struct Found {
    pub plan: Plan,
    pub values: Vec<f64>,
    /// The weight that goes unserved, where `values` include a charge for that.
    pub charged: f64,
    pub origin: Activity,
}

/// The best plan found for one weighted sum.
#[derive(Clone)]
pub struct Weighted {
    pub weights: Vec<f64>,
    pub found: Found,
    pub gap: Option<f64>,
}

/// Why a search gave no plan.
#[derive(Debug)]
pub enum Failure {
    NoFeasiblePlan {
        nearest_miss: Plan,
        is_proven: bool,
        ending: Ending,
    },
    /// There are about this many plans, too many to enumerate without a time limit.
    TooManyPlans(f64),
}
