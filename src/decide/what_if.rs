//! What is kept of the answers to other questions than the one on show. Values are as people read them, each divided by
//! its objective's divisor, so that a mean trip can be compared between populations of two sizes.

use serde::{Deserialize, Serialize};

use super::Table;

/// The front as it was before one of the study's numbers was changed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct EarlierFront {
    /// The `--set` values that it was found under.
    pub overrides: Vec<String>,
    pub is_finished: bool,
    /// A row a plan; there is at least one.
    pub plans: Vec<Vec<f64>>,
    /// Each objective's stated scale.
    pub scales: Vec<Option<(f64, f64)>>,
}

/// The best that each objective can be, over a range of one of the study's numbers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sweep {
    /// The number's key in the scenario.
    pub key: String,
    pub points: Vec<SweepPoint>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SweepPoint {
    pub at: f64,
    /// One an objective; `None` if no feasible plan was found.
    pub best: Option<Vec<f64>>,
    /// For each objective, whether that value is proven.
    pub is_proven: Vec<bool>,
}

impl EarlierFront {
    pub fn new(table: &Table, overrides: Vec<String>, is_finished: bool) -> Self {
        let divisors = || table.criteria.iter().map(|criterion| criterion.display.divisor);
        let plan = |row: usize| table.values(row).iter().zip(divisors()).map(|(value, by)| value / by).collect();
        let scales =
            table.criteria.iter().zip(divisors()).map(|(it, by)| it.scale.map(|ends| (ends.0 / by, ends.1 / by)));
        Self { overrides, is_finished, plans: table.rows().map(plan).collect(), scales: scales.collect() }
    }

    /// Its plans in the units of `now`, and scaled as they were.
    pub fn table(&self, now: &Table) -> Table {
        let mut criteria = now.criteria.clone();
        for (criterion, scale) in criteria.iter_mut().zip(&self.scales) {
            criterion.scale =
                scale.map(|ends| (ends.0 * criterion.display.divisor, ends.1 * criterion.display.divisor));
        }
        let values = self.plans.iter().flat_map(|plan| plan.iter().zip(&criteria));
        let values = values.map(|(value, criterion)| value * criterion.display.divisor).collect();
        Table::new(criteria, vec![String::new(); self.plans.len()], values)
    }

    pub(super) fn suits(&self, objectives: usize) -> bool {
        !self.plans.is_empty() && self.scales.len() == objectives && self.plans.iter().all(|it| it.len() == objectives)
    }
}

impl Sweep {
    pub(super) fn suits(&self, objectives: usize) -> bool {
        let suits = |point: &SweepPoint| {
            point.is_proven.len() == objectives && point.best.iter().all(|best| best.len() == objectives)
        };
        self.points.iter().all(suits)
    }
}
