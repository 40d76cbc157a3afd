//! `worse_off`: Σ w over the points whose trip is over a margin longer than to the nearest site that is open today.

use std::sync::Arc;

use super::{
    Counts, Dependency, DisplayFormat, DistanceCost, Fidelity, Kind, ObjectiveFunction, Sense, Surrogate, refuse,
};
use crate::model::{Instance, Trips, Unit, widen, work};

pub const KIND: Kind = Kind {
    counts: Counts::Heads,
    other_allocations_may_improve: true,
    ..Kind::new("worse_off", &["margin"], |table, instance| {
        let lacking = || {
            refuse(
                table,
                "kind",
                "this objective compares with today, and no site is open today",
                "mark some with `status` in [sites]",
            )
        };
        let (today, margin) = (instance.today().ok_or_else(lacking)?, table.number("margin")?.unwrap_or(0.0));
        let by = if margin > 0.0 { format!(" by over {}", instance.travel.show(margin)) } else { String::new() };
        let display = DisplayFormat::new(format!("number worse off than today{by}"), Unit::new(&instance.demand.unit));
        Ok((Sense::Min, display, Arc::new(WorseOff::new(instance, &today, margin))))
    })
};

/// Each point's trip to the nearest of `sites` that its preference allows.
fn nearest_allowed(instance: &Instance, sites: &[usize]) -> Vec<f64> {
    let (demand, order) = (&instance.demand, instance.travel.order());
    let wanted = |point: usize| demand.preference(point).filter(|_| !instance.has_soft_preferences());
    let mut trips = vec![f64::INFINITY; demand.len()];
    for kind in std::collections::BTreeSet::from_iter((0..demand.len()).map(wanted)) {
        let allowed =
            Vec::from_iter(sites.iter().copied().filter(|&site| kind.is_none() || instance.sites.types[site] == kind));
        let nearest =
            order.iter().zip(instance.travel.nearest_of_many(&allowed)).filter(|(point, _)| wanted(**point) == kind);
        nearest.for_each(|(&point, trip)| trips[point] = trip);
    }
    trips
}

struct WorseOff {
    /// For each point, the longest trip that leaves it no worse off.
    limits: Arc<[f64]>,
    margin: f64,
}

impl WorseOff {
    fn new(instance: &Instance, today: &[usize], margin: f64) -> Self {
        Self { limits: nearest_allowed(instance, today).into_iter().map(|trip| widen(trip + margin)).collect(), margin }
    }
}

impl ObjectiveFunction for WorseOff {
    fn dependency(&self) -> Dependency {
        Dependency::EveryTrip
    }

    fn value(&self, instance: &Instance, _: &[usize], trips: Trips) -> f64 {
        work::spend(trips.travel.len() * 2);
        trips
            .charged(instance.charge())
            .fold(0.0, |sum, (point, weight, trip)| sum + if trip > self.limits[point] { weight } else { 0.0 })
    }

    fn aggregated(&self, _: &Instance, clusters: &Instance, _: &[usize]) -> Option<Arc<dyn ObjectiveFunction>> {
        Some(Arc::new(Self::new(clusters, &clusters.today()?, self.margin)))
    }

    fn surrogate(&self, instance: &Instance) -> Surrogate {
        let (limits, most) = (self.limits.clone(), instance.allocation.unserved_cost.unwrap_or(f64::INFINITY));
        Surrogate {
            per_trip: Some(DistanceCost::Other(Arc::new(move |point, trip| f64::from(trip.min(most) > limits[point])))),
            fidelity: Fidelity::exact_if(!instance.has_soft_preferences()),
            ..Surrogate::default()
        }
    }
}
