//! What a search found, and what is proved of it.

use std::path::Path;

use crate::error::Result;
use crate::model::Sense;
use crate::present::{PlanTable, verdict};
use crate::run::{self, Ending, Run, RunPlan};
use crate::search::Claim;

/// The best trade-offs that a search found: what the `solve` command saves as a run.
#[derive(Clone, Debug)]
pub struct Front(pub(super) Run);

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

/// What is proved of a [`Front`], and on what that rests.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Certificate {
    /// Whether the front is complete and exact.
    pub is_proven: bool,
    /// For each objective, what is known of the front's best value.
    pub claims: Vec<Claim>,
    /// For each objective, whether its claim holds only if people are sent by least total travel, as under capacities.
    pub rests_on_allocation: Vec<bool>,
    /// Whether a time limit or a cancellation ended the search, or it is still running.
    pub is_cut_short: bool,
    /// The verdict in words for people, such as `proven optimal`. They may change between versions.
    pub verdict: String,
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

    /// Makes this the joint front of two searches, as the `merge` command does, and numbers its plans afresh. It fails,
    /// and changes nothing, unless they are of one scenario and the same data.
    pub fn merge(&mut self, other: &Self) -> Result<()> {
        run::merge(&mut self.0, other.0.clone())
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

    /// All that is proved of it.
    pub fn certificate(&self) -> Certificate {
        let (run, objectives) = (&self.0, 0..self.0.objectives.len());
        Certificate {
            is_proven: self.is_proven(),
            claims: objectives.clone().map(|at| run.claim(at)).collect(),
            rests_on_allocation: objectives.map(|at| run.rests_on_allocation(at)).collect(),
            is_cut_short: run.search.ending != Ending::Finished,
            verdict: verdict::of_run(run),
        }
    }

    /// The plan that the `rank` command puts first for these weights, one for each objective. Like that command, it
    /// passes over any method and limits that are saved with the run.
    pub fn pick(&self, weights: &[f64]) -> Result<Plan<'_>> {
        let (table, words) =
            (PlanTable::new(self.0.unjudged_table()), Vec::from_iter(weights.iter().map(f64::to_string)));
        Ok(Plan::of(&self.0.plans[table.pick(&table.parse_weights(&words.join(","), &[])?)]))
    }
}
