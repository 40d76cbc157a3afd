//! The library: load a scenario, solve it, and pick from its front. Everything else is private.

use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::error::Result;
use crate::evaluate::Scorer;
use crate::model::{self, Sense};
use crate::run::{self, Job, Run, RunPlan};
use crate::scenario::{self, Study};
use crate::search::Algorithm;

/// A scenario file and its data, read and checked.
pub struct Scenario(Study);

/// What to change about the search that a scenario asks for.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The search method.
    pub algorithm: Option<Algorithm>,
    /// The same scenario and seed give the same plans, unless a time limit cuts the search.
    pub seed: Option<u64>,
    /// The time to spend at most.
    pub time_limit: Option<Duration>,
}

/// The best trade-offs that a search found: what the `solve` command saves as a run.
#[derive(Clone, Debug)]
pub struct Front(Run);

/// One plan on a [`Front`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plan<'a> {
    /// Its number on the front, from `"1"`.
    pub id: &'a str,
    /// The ids of its open sites.
    pub sites: &'a [String],
    /// One for each objective, in real units: a maximised objective is not negated.
    pub values: &'a [f64],
}

/// What any set of sites is worth.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Evaluation {
    /// One for each objective, in real units. It is NaN for an objective that needs everybody's trip, if some people can
    /// reach none of the sites and no `unserved_cost` prices them.
    pub values: Vec<f64>,
    /// The rules that it breaks, in plain words; empty when it is feasible.
    pub violations: Vec<String>,
}

impl Scenario {
    /// Reads a scenario file, or a built-in example by name. Each of `overrides` is a `key=value`, as for `--set`.
    pub fn load(target: impl AsRef<Path>, overrides: &[&str]) -> Result<Self> {
        let overrides: Vec<String> = overrides.iter().map(|setting| setting.to_string()).collect();
        scenario::load(&target.as_ref().to_string_lossy(), &overrides).map(Self)
    }

    /// What looked wrong while reading, though not enough to stop.
    pub fn warnings(&self) -> &[String] {
        &self.0.warnings
    }

    /// Searches on the current `rayon` thread pool.
    pub fn solve(&self, options: &Options) -> Result<Front> {
        let mut job = Job::new(&self.0);
        let settings = &mut job.settings;
        settings.algorithm = options.algorithm.unwrap_or(settings.algorithm);
        settings.seed = options.seed.unwrap_or(settings.seed);
        settings.time_limit = options.time_limit.map(|limit| limit.as_secs_f64()).or(settings.time_limit);
        run::search(&self.0, &job, &AtomicBool::new(false), &mut |_| {}).map(Front)
    }

    /// Scores the plan that opens the sites with these ids, whether or not it obeys the rules.
    pub fn evaluate(&self, sites: &[impl AsRef<str>]) -> Result<Evaluation> {
        let plan = model::Plan::new(self.0.problem.sites.find(sites)?);
        let detail = Scorer::new(&self.0.problem).detail(&plan);
        let violations = detail.described_violations(&self.0.problem);
        Ok(Evaluation { values: detail.values, violations })
    }
}

impl<'a> Plan<'a> {
    fn of(plan: &'a RunPlan) -> Self {
        Self { id: &plan.id, sites: &plan.sites, values: &plan.values }
    }
}

impl Front {
    /// Reads a saved run. It needs none of the scenario's files.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Run::load(path.as_ref()).map(Self)
    }

    /// Writes a run that every command can open, whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        self.0.save(path.as_ref())
    }

    /// Each objective's name and sense, in the scenario's order.
    pub fn objectives(&self) -> impl ExactSizeIterator<Item = (&str, Sense)> {
        self.0.objectives.iter().map(|objective| (objective.name.as_str(), objective.sense))
    }

    /// The plans, best first in the first objective. There is at least one, and none beats another in everything.
    pub fn plans(&self) -> impl ExactSizeIterator<Item = Plan<'_>> {
        self.0.plans.iter().map(Plan::of)
    }

    /// Whether the front is known to be complete and exact.
    pub fn is_proven(&self) -> bool {
        self.0.certificate().is_proven()
    }

    /// For each objective, a value that no plan can beat, where one is known.
    pub fn bounds(&self) -> &[Option<f64>] {
        &self.0.bounds
    }

    /// The plan that the `rank` command puts first for these weights, one for each objective. Like that command, it
    /// passes over any method and limits that are saved with the run.
    pub fn pick(&self, weights: &[f64]) -> Result<Plan<'_>> {
        let (table, words): (_, Vec<String>) =
            (crate::present::PlanTable::new(self.0.unjudged_table()), weights.iter().map(f64::to_string).collect());
        Ok(Plan::of(&self.0.plans[table.pick(&table.parse_weights(&words.join(","), &[])?)]))
    }
}
