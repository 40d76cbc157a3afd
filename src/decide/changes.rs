//! How two plans differ, objective by objective.

use super::Table;
use crate::model::tolerance;
use crate::sort::Sort;

/// How one objective differs between two plans.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Change {
    pub objective: usize,
    /// The new value less the old, in real units.
    pub difference: f64,
    pub better: bool,
}

impl Table {
    /// The objectives that differ between two sets of values, the largest change against the front's range first.
    pub fn changes(&self, from: &[f64], to: &[f64]) -> Vec<Change> {
        let differs = |&at: &usize| (to[at] - from[at]).abs() > tolerance::EQUAL * to[at].abs().max(from[at].abs());
        let change = |objective: usize| {
            let difference = to[objective] - from[objective];
            Change { objective, difference, better: difference * self.criteria[objective].sense.sign() < 0.0 }
        };
        let size = |change: &Change| {
            let at = change.objective;
            (self.scale(at, to[at]) - self.scale(at, from[at])).abs()
        };
        let mut changes: Vec<Change> = (0..self.objectives()).filter(differs).map(change).collect();
        changes.sort_falling(size);
        changes
    }
}
