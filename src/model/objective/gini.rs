//! `gini`: how unequal people's trips are, from 0 (all alike) towards 1.

use std::cell::RefCell;
use std::sync::Arc;

use super::{Basis, Curve, Goal, Kind, Outline, Reading, Sense};
use crate::model::{Problem, Trips, work};

/// Without and with charges for the unserved.
pub const LABELS: [&str; 2] = ["inequality of trips (Gini)", "inequality of trips and charges (Gini)"];

pub const KIND: Kind =
    Kind { name: "gini", keys: &[], build: |_, _| Ok((Sense::Min, Reading::new(LABELS[0], ""), Arc::new(Gini))) };

struct Gini;

thread_local!(static SORTED: RefCell<Vec<(f64, f64)>> = RefCell::default());

impl Goal for Gini {
    fn basis(&self) -> Basis {
        Basis::EveryTrip
    }

    fn value(&self, problem: &Problem, _: &[usize], trips: Trips) -> f64 {
        let unserved = problem.allocation.unserved_cost.unwrap_or(0.0);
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

    fn label_with_charges(&self) -> Option<&'static str> {
        Some(LABELS[1])
    }

    fn nearest_is_best(&self) -> bool {
        false
    }

    fn outline(&self, problem: &Problem) -> Outline {
        Outline { per_trip: Some(Curve::power(3, problem)), elasticity: Some(0.15), ..Outline::default() }
    }
}
