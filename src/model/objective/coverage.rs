//! `coverage`: the weight served within a radius (maximal covering).

use std::sync::Arc;

use super::multiple_coverage::MultipleCoverage;
use super::{
    Built, Counts, Dependency, DisplayFormat, DistanceCost, Fidelity, Kind, ObjectiveFunction, ObjectiveTable, Sense,
    Surrogate, needed, refuse,
};
use crate::error::Result;
use crate::model::kernel::weight_within;
use crate::model::{Instance, Trips, Unit, widen};
use crate::text::plural;

pub const KIND: Kind = Kind {
    counts: Counts::Heads,
    other_allocations_may_improve: true,
    ..Kind::new("coverage", &["radius", "times", "busy"], build)
};

fn build(table: &dyn ObjectiveTable, instance: &Instance) -> Result<Built> {
    let stated = needed(table, "radius", "400", table.number("radius")?)?;
    let (radius, within, sites) = (widen(stated).min(f64::MAX), instance.travel.show(stated), instance.sites.len());
    let (label, function): (_, Arc<dyn ObjectiveFunction>) = match (table.whole("times")?, table.number("busy")?) {
        (None, None) => (format!("number within {within}"), Arc::new(Coverage { radius })),
        (Some(times @ 1..), None) => (
            format!("number with {} within {within}", plural(times, "site")),
            Arc::new(MultipleCoverage::times(radius, times, sites)),
        ),
        (None, Some(busy @ ..1.0)) => (
            format!("expected number with a free site within {within}"),
            Arc::new(MultipleCoverage::busy(radius, busy, sites)),
        ),
        (Some(_), None) => {
            return Err(refuse(table, "times", "`times` must be 1 or more", "write times = 2 for backup cover"));
        }
        (None, Some(_)) => {
            return Err(refuse(
                table,
                "busy",
                "`busy` must be under 1",
                "write 0.3 for crews that are out 30% of the time",
            ));
        }
        (Some(_), Some(_)) => {
            return Err(refuse(
                table,
                "busy",
                "`times` and `busy` are two ways of counting cover",
                "give each an objective of its own",
            ));
        }
    };
    Ok((Sense::Max, DisplayFormat::new(label, Unit::new(&instance.demand.unit)), function))
}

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
