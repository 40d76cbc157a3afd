//! `percentile_travel`: the least trip d with at least a given share of the weight at or below it.

use std::cell::RefCell;
use std::sync::Arc;

use super::local_model::Tabulated;
use super::{Counts, Dependency, DisplayFormat, Kind, LocalModel, ObjectiveFunction, Sense, Surrogate, refuse};
use crate::model::{Instance, Trips, tolerance, work};
use crate::text::number;

const LABEL: &str = "longest trip";
/// Moves are priced by the weight that crosses a band this share of the percentile either side of it.
const BAND: f64 = 0.06;

pub const KIND: Kind = Kind {
    counts: Counts::Trips,
    other_allocations_may_improve: true,
    charged_label: Some(("longest trip or charge", LABEL)),
    ..Kind::new("percentile_travel", &["share"], |table, instance| {
        let share = table.number("share")?.unwrap_or(0.9);
        if share == 0.0 || share > 1.0 {
            return Err(refuse(
                table,
                "share",
                "`share` must be above 0, and at most 1",
                "write 0.9 for nine people in ten",
            ));
        }
        let label = format!("{LABEL} of the nearest {}%", number(share * 100.0));
        Ok((Sense::Min, DisplayFormat::new(label, instance.travel.unit.clone()), Arc::new(Percentile { share })))
    })
};

#[derive(Clone, Copy)]
struct Percentile {
    share: f64,
}

thread_local!(static ENTRIES: RefCell<Vec<(f64, f64)>> = RefCell::default());

impl Percentile {
    /// By weighted selection, which halves the entries at each step.
    fn of(self, trips: Trips, unserved: f64) -> f64 {
        ENTRIES.with_borrow_mut(|entries| {
            entries.clear();
            entries.extend(trips.charged(unserved).map(|(_, weight, trip)| (trip.abs(), weight)));
            work::spend(entries.len() * 7);
            let weight = |entries: &[(f64, f64)]| entries.iter().map(|(_, weight)| weight).sum::<f64>();
            let (mut wanted, mut rest) = (self.share * weight(entries) * (1.0 - tolerance::LOAD), &mut entries[..]);
            while rest.len() > 1 {
                let middle = rest.len() / 2;
                rest.select_nth_unstable_by_key(middle, |(trip, _)| trip.to_bits());
                let (nearer, further) = rest.split_at_mut(middle);
                let reached = weight(nearer);
                (rest, wanted) = if reached >= wanted { (nearer, wanted) } else { (further, wanted - reached) };
            }
            rest.first().map_or(0.0, |(trip, _)| *trip)
        })
    }

    /// The percentile moves by the weight that crosses it, over the weight in a unit of trip there.
    fn influence(self, trips: Trips, cap: f64) -> LocalModel {
        let percentile = self.of(trips, cap).min(cap);
        let band = percentile * (1.0 - BAND)..=percentile * (1.0 + BAND);
        let within: f64 =
            trips.charged(cap).filter(|(.., trip)| band.contains(&trip.min(cap))).map(|(_, weight, _)| weight).sum();
        LocalModel::Influence(Tabulated::new(*band.start(), *band.end(), |_, trip| (trip - band.start()) / within))
    }
}

impl ObjectiveFunction for Percentile {
    fn dependency(&self) -> Dependency {
        Dependency::EveryTrip
    }

    fn value(&self, instance: &Instance, _: &[usize], trips: Trips) -> f64 {
        self.of(trips, instance.charge())
    }

    fn surrogate(&self, instance: &Instance) -> Surrogate {
        let (function, cap) = (*self, instance.surrogate_cap());
        Surrogate::of_fairness(instance, move |trips| function.influence(trips, cap))
    }
}
