//! `preference`: the weight served by a site of the type that it prefers. Points with no preference do not count.

use std::sync::Arc;

use super::{Counts, Dependency, DisplayFormat, DistanceCost, Kind, ObjectiveFunction, Sense, Surrogate, refuse};
use crate::model::{Instance, Trips, Unit};

pub const KIND: Kind = Kind {
    counts: Counts::Heads,
    other_allocations_may_improve: true,
    ..Kind::new("preference", &[], |table, instance| {
        if instance.demand.prefers.is_none() {
            let fix = "set `prefers` in [demand] and `type` in [sites]";
            return Err(refuse(table, "kind", "no demand point has a preference", fix));
        }
        Ok((
            Sense::Max,
            DisplayFormat::new("number given their choice", Unit::new(&instance.demand.unit)),
            Arc::new(Preference),
        ))
    })
};

struct Preference;

impl ObjectiveFunction for Preference {
    fn dependency(&self) -> Dependency {
        Dependency::SomeTrips
    }

    fn value(&self, _: &Instance, _: &[usize], trips: Trips) -> f64 {
        trips
            .weight
            .iter()
            .zip(trips.is_pleased)
            .fold(0.0, |sum, (weight, &is_pleased)| sum + weight * f64::from(is_pleased))
    }

    fn nearest_is_best(&self) -> bool {
        false
    }

    fn surrogate(&self, instance: &Instance) -> Surrogate {
        // A point whose generalized cost is under the mismatch cost is surely at a site of its own type.
        let (demand, price) = (instance.demand.clone(), instance.allocation.mismatch_cost.unwrap_or(f64::MAX));
        let unsure = move |point, cost: f64| f64::from(demand.preference(point).is_some() && cost >= price);
        Surrogate { per_trip: Some(DistanceCost::Other(Arc::new(unsure))), ..Surrogate::default() }
    }
}
