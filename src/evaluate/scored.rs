//! A plan with its objective values, or with how far it is from being feasible.

use std::cmp::Ordering;

use crate::allocate::Prices;
use crate::model::{MAX_OBJECTIVES, Plan};

/// Objective values where less is better: maximised ones are negated, and unused places are 0.
pub type Values = [f64; MAX_OBJECTIVES];

/// How far a plan is from feasible. Each kind is worse than all of the kind before it, and within a kind the larger
/// figure is worse.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Infeasibility {
    None,
    /// Everybody is served, but values are beyond their objectives' limits, by this share of them in all.
    Limits(f64),
    /// The share of the load that finds no room or is lacking, though the capacities add up to enough.
    Overload(f64),
    /// The share of the load by which the capacities fall short.
    Capacity(f64),
    /// The share of the points that can reach no site.
    Stranded(f64),
    /// The sites break rules, and about this many must change.
    Sites(f64),
    /// There was no time to score it.
    Unscored,
}

impl Infeasibility {
    pub fn total_cmp(&self, other: &Self) -> Ordering {
        self.partial_cmp(other).unwrap_or(Ordering::Equal)
    }

    /// How much worse this is than `other`, in no unit: 1 or more where the kinds differ.
    pub fn excess_over(self, other: Self) -> f64 {
        use Infeasibility::*;
        match (self, other) {
            (Limits(a), Limits(b))
            | (Overload(a), Overload(b))
            | (Capacity(a), Capacity(b))
            | (Stranded(a), Stranded(b))
            | (Sites(a), Sites(b)) => a - b,
            (Sites(changes), _) => 1.0 + changes,
            _ => f64::from(self > other),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Scored {
    pub plan: Plan,
    /// Meaningless unless the plan is feasible, or breaks only limits on them.
    pub values: Values,
    pub violation: Infeasibility,
    /// The weight that goes unserved, where `values` include a charge for that; otherwise 0.
    pub charged: f64,
    /// How far its travel may be above that of its best allocation, as a share.
    pub allocation_gap: f64,
    /// Whether some allocation of it is not known to be the best, or the lack of one is not known to be real.
    pub has_heuristic_allocation: bool,
    /// For each objective, whether the value assumes a rival's reply that may not be their best.
    pub has_heuristic_reply: [bool; MAX_OBJECTIVES],
    /// For each objective, whether it needs the trip of somebody who has none.
    pub(super) lacks_value: [bool; MAX_OBJECTIVES],
    /// From each allocation under capacities.
    pub(super) prices: Vec<Option<Prices>>,
}

impl Scored {
    pub(super) fn new(plan: &Plan, violation: Infeasibility) -> Self {
        let (values, charged, allocation_gap, has_heuristic_reply, lacks_value, prices) = Default::default();
        Self {
            plan: plan.clone(),
            values,
            violation,
            charged,
            allocation_gap,
            has_heuristic_allocation: false,
            has_heuristic_reply,
            lacks_value,
            prices,
        }
    }

    /// Stands for a plan that there was no time to score: worse than any that was.
    pub fn abandoned(plan: &Plan) -> Self {
        Self::new(plan, Infeasibility::Unscored)
    }

    /// Orders plans by how far they are from feasible, and then by `sum`.
    pub fn order_by(&self, other: &Self, sum: impl Fn(&Values) -> f64) -> Ordering {
        self.violation.total_cmp(&other.violation).then(sum(&self.values).total_cmp(&sum(&other.values)))
    }

    /// Whether its allocations succeeded, so that its values hold.
    pub fn is_served(&self) -> bool {
        matches!(self.violation, Infeasibility::None | Infeasibility::Limits(_))
    }

    pub fn feasible(&self) -> bool {
        self.violation == Infeasibility::None
    }
}
