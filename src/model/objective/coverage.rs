//! `coverage`: the weight served within a radius (maximal covering).

use std::sync::Arc;

use super::{Dependency, DisplayFormat, DistanceCost, Fidelity, Kind, ObjectiveFunction, Sense, Surrogate, needed};
use crate::model::kernel::weight_within;
use crate::model::{Instance, Trips, Unit, widen};

pub const KIND: Kind = Kind {
    other_allocations_may_improve: true,
    ..Kind::new("coverage", &["radius"], |table, instance| {
        let radius = needed(table, "radius", "400", table.number("radius")?)?;
        let display = DisplayFormat::new(
            format!("number within {}", instance.travel.show(radius)),
            Unit::new(&instance.demand.unit),
        );
        Ok((Sense::Max, display, Arc::new(Coverage { radius: widen(radius).min(f64::MAX) })))
    })
};

struct Coverage {
    radius: f64,
}

impl ObjectiveFunction for Coverage {
    fn dependency(&self) -> Dependency {
        Dependency::SomeTrips
    }

    fn value(&self, _: &Instance, _: &[usize], trips: Trips) -> f64 {
        weight_within(trips.travel, trips.weight, self.radius)
    }

    fn reach(&self) -> f64 {
        self.radius
    }

    fn surrogate(&self, instance: &Instance) -> Surrogate {
        Surrogate {
            constant: -instance.demand.total_weight(),
            per_trip: Some(DistanceCost::Beyond(self.radius)),
            fidelity: Fidelity::exact_if(!instance.has_soft_preferences()),
            ..Surrogate::default()
        }
    }
}
