//! `gini`: how unequal people's trips are, from 0 (all alike) towards 1:
//! Σ over pairs of wᵢ · wⱼ · |dᵢ − dⱼ|, divided by Σ w · Σ w · d.

use std::cell::RefCell;
use std::sync::Arc;

use super::local_model::{BINS, Tabulated, tabulated_up_to};
use super::{Counts, Dependency, DisplayFormat, Kind, LocalModel, ObjectiveFunction, Sense, Surrogate};
use crate::model::{Instance, Trips, work};

const LABEL: &str = "inequality of trips (Gini)";

pub const KIND: Kind = Kind {
    counts: Counts::Trips,
    other_allocations_may_improve: true,
    charged_label: Some(("inequality of trips and charges (Gini)", LABEL)),
    ..Kind::new("gini", &[], |_, _| Ok((Sense::Min, DisplayFormat::plain(LABEL), Arc::new(Gini))))
};

struct Gini;

/// Room to sort trips and their weights in.
#[derive(Default)]
struct Sorter {
    sorted: Vec<(f64, f64)>,
    ends: Vec<usize>,
}

thread_local!(static SORTER: RefCell<Sorter> = RefCell::default());

impl Sorter {
    /// A bucket sort, as trips are spread fairly evenly.
    fn sort(&mut self, trips: impl Iterator<Item = (f64, f64)> + Clone) -> &[(f64, f64)] {
        let (count, longest) = trips
            .clone()
            .fold((0, 0.0_f64), |(count, longest), (trip, _)| (count + 1, if trip > longest { trip } else { longest }));
        let buckets = count / 2 + 1;
        let rate = buckets as f64 / longest;
        let bucket = |trip: f64| ((trip * rate) as usize).min(buckets - 1);
        self.ends.clear();
        self.ends.resize(buckets + 1, 0);
        trips.clone().for_each(|(trip, _)| self.ends[bucket(trip) + 1] += 1);
        (0..buckets).for_each(|at| self.ends[at + 1] += self.ends[at]);
        self.sorted.resize(count, (0.0, 0.0));
        for entry in trips {
            let end = &mut self.ends[bucket(entry.0)];
            self.sorted[*end] = entry;
            *end += 1;
        }
        let mut start = 0;
        for &end in &self.ends[..buckets] {
            self.sorted[std::mem::replace(&mut start, end)..end].sort_unstable_by_key(|(trip, _)| trip.to_bits());
        }
        &self.sorted
    }
}

impl ObjectiveFunction for Gini {
    fn dependency(&self) -> Dependency {
        Dependency::EveryTrip
    }

    fn value(&self, instance: &Instance, _: &[usize], trips: Trips) -> f64 {
        let unserved = instance.charge();
        SORTER.with_borrow_mut(|sorter| {
            let charged = trips.travel.iter().map(|&trip| if trip.is_finite() { trip.abs() } else { unserved });
            let sorted = sorter.sort(charged.zip(trips.weight.iter().copied()).filter(|&(_, weight)| weight > 0.0));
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
        let cap = instance.surrogate_cap();
        // It weighs all trips much alike, so clusters serve it as well as they do travel.
        Surrogate { needs_every_point: false, ..Surrogate::of_fairness(instance, move |trips| influence(trips, cap)) }
    }
}

/// One unit of weight on a trip d adds (Σ wⱼ · |d − dⱼ| − Gini · Σ w · d) / (Σ w · Σ w · dⱼ), to first order.
fn influence(trips: Trips, cap: f64) -> LocalModel {
    let trips = trips.charged(cap).map(|(_, weight, trip)| (weight, trip.min(cap)));
    let top = tabulated_up_to(trips.clone().fold(0.0, |most, (_, trip)| trip.max(most)), cap);
    // The weight and the travel in each step.
    let mut steps = vec![(0.0, 0.0); BINS + 1];
    for (weight, trip) in trips.clone() {
        let step = &mut steps[((trip / top * BINS as f64).ceil() as usize).min(BINS)];
        *step = (step.0 + weight, step.1 + weight * trip);
    }
    let (everyone, total) = steps.iter().fold((0.0, 0.0), |sums, step| (sums.0 + step.0, sums.1 + step.1));
    let (mut below, mut travel_below) = (0.0, 0.0);
    let gaps = Tabulated::new(0.0, top, |step, trip| {
        (below, travel_below) = (below + steps[step].0, travel_below + steps[step].1);
        trip * (2.0 * below - everyone) + total - 2.0 * travel_below
    });
    let gini = trips.map(|(weight, trip)| weight * gaps.at(trip)).sum::<f64>() / (2.0 * everyone * total);
    LocalModel::Influence(Tabulated::new(0.0, top, |_, trip| {
        (gaps.at(trip) - gini * everyone * trip) / (everyone * total)
    }))
}
