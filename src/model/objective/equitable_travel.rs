//! `equitable_travel`: the Kolm-Pollak equally distributed equivalent (Sheriff and Maguire 2020). It is the one trip for
//! everybody that would be as bad as the plan's unequal ones:
//!
//! ln(Σ w · e^(κd) / Σ w) / κ,  with κ = aversion · Σ w · d / Σ w · d².

use std::sync::Arc;

use super::local_model::{Tabulated, tabulated_up_to};
use super::{Counts, Dependency, DisplayFormat, Kind, LocalModel, ObjectiveFunction, Sense, Surrogate};
use crate::model::{Instance, Trips, work};

const LABEL: &str = "mean trip with long ones counting extra";
/// A move's price counts no trip for more than e to this power times the equivalent one, so that its sums stay accurate.
const STEEPEST: f64 = 20.0;

pub const KIND: Kind = Kind {
    counts: Counts::Trips,
    other_allocations_may_improve: true,
    charged_label: Some(("mean of trips and charges with long ones counting extra", LABEL)),
    ..Kind::new("equitable_travel", &["aversion"], |table, instance| {
        let function = EquitableTravel { aversion: table.number("aversion")?.unwrap_or(1.0) };
        Ok((Sense::Min, DisplayFormat::new(LABEL, instance.travel.unit.clone()), Arc::new(function)))
    })
};

#[derive(Clone, Copy)]
struct EquitableTravel {
    aversion: f64,
}

#[derive(Default)]
struct Moments {
    weight: f64,
    travel: f64,
    squares: f64,
    longest: f64,
}

impl EquitableTravel {
    /// From weights and trips: their moments, κ and the equivalent trip.
    fn measure(self, trips: impl Iterator<Item = (f64, f64)> + Clone) -> (Moments, f64, f64) {
        let sums = trips.clone().fold(Moments::default(), |sums, (weight, trip)| Moments {
            weight: sums.weight + weight,
            travel: sums.travel + weight * trip,
            squares: sums.squares + weight * trip * trip,
            longest: sums.longest.max(trip),
        });
        if sums.squares == 0.0 {
            return (sums, 0.0, 0.0);
        }
        let (kappa, longest) = (self.aversion * sums.travel / sums.squares, sums.longest);
        // A slight aversion would lose its digits beside 1, and a strong one would overflow unless measured from the longest.
        let value = match kappa * longest {
            0.0 => sums.travel / sums.weight,
            ..1.0 => {
                (trips.map(|(weight, trip)| weight * (kappa * trip).exp_m1()).sum::<f64>() / sums.weight).ln_1p()
                    / kappa
            }
            _ => {
                longest
                    + (trips.map(|(weight, trip)| weight * (kappa * (trip - longest)).exp()).sum::<f64>() / sums.weight)
                        .ln()
                        / kappa
            }
        };
        (sums, kappa, value)
    }

    /// A trip counts by itself, and through what it does to κ.
    fn influence(self, trips: Trips, cap: f64) -> LocalModel {
        let trips = trips.charged(cap).map(|(_, weight, trip)| (weight, trip.min(cap)));
        let (sums, kappa, value) = self.measure(trips.clone());
        let tilt = |trip: f64| (kappa * (trip - value)).min(STEEPEST).exp() / sums.weight;
        let tilted_mean: f64 = trips.map(|(weight, trip)| weight * trip * tilt(trip)).sum();
        LocalModel::Influence(Tabulated::new(0.0, tabulated_up_to(sums.longest, cap), |_, trip| match kappa {
            0.0 => trip / sums.weight,
            _ => tilt(trip) / kappa + (tilted_mean - value) * trip * (1.0 / sums.travel - trip / sums.squares),
        }))
    }
}

impl ObjectiveFunction for EquitableTravel {
    fn dependency(&self) -> Dependency {
        Dependency::EveryTrip
    }

    fn value(&self, instance: &Instance, _: &[usize], trips: Trips) -> f64 {
        work::spend(trips.travel.len() * 9);
        self.measure(trips.charged(instance.charge()).map(|(_, weight, trip)| (weight, trip))).2
    }

    fn nearest_is_best(&self) -> bool {
        false
    }

    fn surrogate(&self, instance: &Instance) -> Surrogate {
        let (function, cap) = (*self, instance.surrogate_cap());
        Surrogate::of_fairness(instance, move |trips| function.influence(trips, cap))
    }
}
