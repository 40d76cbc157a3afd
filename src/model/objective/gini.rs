//! `gini`: how unequal people's trips are, from 0 (all alike) towards 1:
//! Σ over pairs of wᵢ · wⱼ · |dᵢ − dⱼ|, divided by Σ w · Σ w · d.

use std::cell::RefCell;
use std::sync::Arc;

use super::{Dependency, DisplayFormat, DistanceCost, Kind, ObjectiveFunction, Sense, Surrogate};
use crate::model::{Instance, Trips, work};

const LABEL: &str = "inequality of trips (Gini)";

pub const KIND: Kind = Kind {
    other_allocations_may_improve: true,
    charged_label: Some(("inequality of trips and charges (Gini)", LABEL)),
    ..Kind::new("gini", &[], |_, _| Ok((Sense::Min, DisplayFormat::plain(LABEL), Arc::new(Gini))))
};

struct Gini;

thread_local!(static SORTED: RefCell<Vec<(f64, f64)>> = RefCell::default());

impl ObjectiveFunction for Gini {
    fn dependency(&self) -> Dependency {
        Dependency::EveryTrip
    }

    fn value(&self, instance: &Instance, _: &[usize], trips: Trips) -> f64 {
        let unserved = instance.allocation.unserved_cost.unwrap_or(0.0);
        SORTED.with_borrow_mut(|sorted| {
            sorted.clear();
            let charged = trips.travel.iter().map(|&trip| if trip.is_finite() { trip.abs() } else { unserved });
            sorted.extend(charged.zip(trips.weight.iter().copied()).filter(|&(_, weight)| weight > 0.0));
            sorted.sort_unstable_by_key(|(trip, _)| trip.to_bits());
            work::spend(sorted.len() * 20);
            let everyone: f64 = sorted.iter().map(|(_, weight)| weight).sum();
            // Each gap between neighbouring trips separates everybody below it from everybody above it.
            let (mut below, mut last, mut spread, mut total) = (0.0, 0.0, 0.0, 0.0);
            for &(trip, weight) in sorted.iter() {
                spread += (trip - last) * below * (everyone - below);
                total += weight * trip;
                below += weight;
                last = trip;
            }
            if total > 0.0 { spread / (everyone * total) } else { 0.0 }
        })
    }

    fn nearest_is_best(&self) -> bool {
        false
    }

    fn surrogate(&self, instance: &Instance) -> Surrogate {
        Surrogate { per_trip: Some(DistanceCost::power(3, instance)), elasticity: Some(0.15), ..Surrogate::default() }
    }
}
