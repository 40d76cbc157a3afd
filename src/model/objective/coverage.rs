//! `coverage`: the weight served within a radius (maximal covering).

use std::sync::Arc;

use super::{Basis, Curve, Goal, Kind, Outline, Reading, Sense, needed};
use crate::model::kernel::weight_within;
use crate::model::{Problem, Trips, widen};

pub const KIND: Kind = Kind {
    name: "coverage",
    keys: &["radius"],
    build: |settings, problem| {
        let radius = needed(settings, "radius", "400", settings.number("radius")?)?;
        let reading = Reading::new(format!("number within {}", problem.travel.show(radius)), &problem.demand.unit);
        Ok((Sense::Max, reading, Arc::new(Coverage { radius: widen(radius).min(f64::MAX) })))
    },
};

struct Coverage {
    radius: f64,
}

impl Goal for Coverage {
    fn basis(&self) -> Basis {
        Basis::SomeTrips
    }

    fn value(&self, _: &Problem, _: &[usize], trips: Trips) -> f64 {
        weight_within(trips.travel, trips.weight, self.radius)
    }

    fn reach(&self) -> f64 {
        self.radius
    }

    fn outline(&self, problem: &Problem) -> Outline {
        Outline {
            constant: -problem.demand.total_weight(),
            per_trip: Some(Curve::Beyond(self.radius)),
            exact: !problem.has_soft_preferences(),
            ..Outline::default()
        }
    }
}
