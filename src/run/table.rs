//! A run as a table of values.

use super::{Run, RunPlan};
use crate::decide::{Criterion, Preference, SiteShare, Table, equal_weights};

impl Run {
    /// The plans in their order, judged by the method and limits saved with the run.
    pub fn table(&self) -> Table {
        let mut table = self.unjudged_table();
        table.judge_by(self.decisions.method, &self.decisions.limits);
        table
    }

    /// The plans in their order, by weighted sum and without limits.
    pub fn unjudged_table(&self) -> Table {
        let criteria = self.objectives.iter().map(|objective| Criterion {
            name: objective.name.clone(),
            sense: objective.sense,
            display: objective.display_format(),
            alias: objective.label_without_charges(),
            scale: objective.scale,
        });
        let ids = self.plans.iter().map(|plan| plan.id.clone()).collect();
        let values = self.plans.iter().flat_map(|plan| plan.values.iter().copied()).collect();
        Table::new(criteria.collect(), ids, values)
    }

    /// The weights saved with the run, or else equal ones.
    pub fn weights(&self) -> Vec<f64> {
        self.decisions.weights.clone().unwrap_or_else(|| equal_weights(self.objectives.len()))
    }

    /// The weights saved with the run, else the stakeholders' compromise, else equal weights.
    pub fn preference(&self) -> Preference {
        match (&self.decisions.weights, &self.decisions.stakeholders[..]) {
            (None, [only]) => Preference::Weights(only.weights.clone()),
            (None, [_, ..]) => Preference::Compromise,
            _ => Preference::Weights(self.weights()),
        }
    }

    /// The plan that [`Self::preference`] chooses.
    pub fn pick(&self) -> &RunPlan {
        &self.plans[match self.preference() {
            Preference::Weights(weights) => self.table().pick(&weights),
            Preference::Compromise => self.table().consensus(&self.decisions.stakeholders).compromise,
        }]
    }

    /// The sites' shares, given this run's [`Self::table`].
    pub fn site_shares(&self, table: &Table) -> Vec<SiteShare> {
        table.site_shares(|row| &self.plans[row].sites)
    }
}
