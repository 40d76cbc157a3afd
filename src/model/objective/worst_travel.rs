//! `worst_travel`: the longest trip (the p-center).

use std::sync::Arc;

use super::{Counts, Dependency, DisplayFormat, DistanceCost, Kind, ObjectiveFunction, Sense, Surrogate};
use crate::model::kernel::longest;
use crate::model::{Instance, Trips};

const LABEL: &str = "longest trip";

pub const KIND: Kind = Kind {
    counts: Counts::Points,
    other_allocations_may_improve: true,
    charged_label: Some(("longest trip or charge", LABEL)),
    ..Kind::new("worst_travel", &[], |_, instance| {
        Ok((Sense::Min, DisplayFormat::new(LABEL, instance.travel.unit.clone()), Arc::new(WorstTravel)))
    })
};

struct WorstTravel;

impl ObjectiveFunction for WorstTravel {
    fn dependency(&self) -> Dependency {
        Dependency::EveryTrip
    }

    fn value(&self, instance: &Instance, _: &[usize], trips: Trips) -> f64 {
        longest(trips.travel).max(instance.allocation.unserved_cost.filter(|_| trips.has_unserved).unwrap_or(0.0))
    }

    fn surrogate(&self, instance: &Instance) -> Surrogate {
        Surrogate {
            per_trip: Some(DistanceCost::power(6, instance)),
            elasticity: Some(1.0 / 6.0),
            bottleneck: true,
            ..Surrogate::default()
        }
    }
}
