//! What a search spends its work on, and what each activity found for it.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Activity {
    /// The first plans and the baselines; or the whole of a method that has no other activities.
    #[default]
    Start,
    /// A generation of NSGA-II.
    Breeding,
    /// Swap local search along random weights.
    Descent,
    /// Scoring the neighbours of the front's plans.
    ParetoSearch,

    /// Plans from the Lagrangian relaxation of random weights.
    Relaxation,
    /// The search for each objective's very best, with its bound.
    Extremes,
    BranchAndBound,
    Enumeration,
}

/// One activity's part in a search.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Contribution {
    pub activity: Activity,
    /// In rough nanoseconds on one core.
    pub work: u64,
    /// The plans that it brought to the front, and how many of them were still there at the end.
    pub found: usize,
    pub kept: usize,
}

/// The contributions so far, in the order of the activities.
#[derive(Clone, Default)]
pub struct Ledger(Vec<Contribution>);

impl Ledger {
    pub fn of(&mut self, activity: Activity) -> &mut Contribution {
        let at = self.0.partition_point(|entry| entry.activity < activity);
        if self.0.get(at).is_none_or(|entry| entry.activity != activity) {
            self.0.insert(at, Contribution { activity, ..Contribution::default() });
        }
        &mut self.0[at]
    }

    /// Adds the work and the finds of another search, whose plans count as kept only if they are found again here.
    pub fn add(&mut self, others: &[Contribution]) {
        for other in others {
            let ours = self.of(other.activity);
            (ours.work, ours.found) = (ours.work.saturating_add(other.work), ours.found.saturating_add(other.found));
        }
    }

    /// With the `origins` of the plans on the final front.
    pub fn closed(mut self, origins: impl Iterator<Item = Activity>) -> Vec<Contribution> {
        origins.for_each(|activity| self.of(activity).kept += 1);
        self.0
    }
}
