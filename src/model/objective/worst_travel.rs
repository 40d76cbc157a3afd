//! `worst_travel`: the longest trip (the p-center).

use std::sync::Arc;

use super::{Basis, Curve, Goal, Kind, Outline, Reading, Sense};
use crate::model::kernel::longest;
use crate::model::{Problem, Trips};

/// Without and with charges for the unserved.
pub const LABELS: [&str; 2] = ["longest trip", "longest trip or charge"];

pub const KIND: Kind = Kind {
    name: "worst_travel",
    keys: &[],
    build: |_, problem| Ok((Sense::Min, Reading::new(LABELS[0], &problem.travel.unit), Arc::new(WorstTravel))),
};

struct WorstTravel;

impl Goal for WorstTravel {
    fn basis(&self) -> Basis {
        Basis::EveryTrip
    }

    fn value(&self, problem: &Problem, _: &[usize], trips: Trips) -> f64 {
        longest(trips.travel, problem.allocation.unserved_cost.unwrap_or(0.0))
    }

    fn label_with_charges(&self) -> Option<&'static str> {
        Some(LABELS[1])
    }

    fn outline(&self, problem: &Problem) -> Outline {
        Outline {
            per_trip: Some(Curve::power(6, problem)),
            elasticity: Some(1.0 / 6.0),
            bottleneck: true,
            ..Outline::default()
        }
    }
}
