//! `worst_group`, the longest mean trip of any group that has weight; and `group_gap`, that less the shortest.

use std::sync::Arc;

use super::{
    Built, Counts, Dependency, DisplayFormat, Kind, LocalModel, ObjectiveFunction, ObjectiveTable, Sense, Surrogate,
    refuse,
};
use crate::error::Result;
use crate::model::{Instance, Trips, work};

const fn of_groups(kind: Kind) -> Kind {
    Kind {
        counts: Counts::Trips,
        other_allocations_may_improve: true,
        charged_label: Some(("mean trip or charge", "mean trip")),
        ..kind
    }
}

pub const WORST_GROUP: Kind = of_groups(Kind::new("worst_group", &[], |table, instance| build(table, instance, false)));
pub const GROUP_GAP: Kind = of_groups(Kind::new("group_gap", &[], |table, instance| build(table, instance, true)));

fn build(table: &dyn ObjectiveTable, instance: &Instance, is_gap: bool) -> Result<Built> {
    let lacking = || {
        refuse(
            table,
            "kind",
            "this objective compares groups, and there are none",
            "name a column with `group` in [demand]",
        )
    };
    let (column, group_of) = table.groups().ok_or_else(lacking)?;
    let groups = group_of.iter().max().map_or(0, |last| last + 1);
    let label = if is_gap {
        format!("widest gap in mean trip by {column}")
    } else {
        format!("mean trip in the worst-off {column}")
    };
    Ok((
        Sense::Min,
        DisplayFormat::new(label, instance.travel.unit.clone()),
        Arc::new(GroupMeans { group_of, groups, is_gap }),
    ))
}

#[derive(Clone)]
struct GroupMeans {
    group_of: Arc<[usize]>,
    groups: usize,
    is_gap: bool,
}

impl GroupMeans {
    /// Each group's weight, and its Σ weight · trip.
    fn totals(&self, trips: Trips, unserved: f64) -> (Vec<f64>, Vec<f64>) {
        work::spend(trips.travel.len() * 3);
        let mut totals = vec![(0.0, 0.0); self.groups];
        for (point, weight, trip) in trips.charged(unserved) {
            let total = &mut totals[self.group_of[point]];
            *total = (total.0 + weight, total.1 + weight * trip);
        }
        totals.into_iter().unzip()
    }
}

fn of_means(weights: &[f64], travel: &[f64], is_gap: bool) -> f64 {
    let means = weights.iter().zip(travel).filter(|(weight, _)| **weight > 0.0).map(|(weight, travel)| travel / weight);
    let (shortest, longest) = means.fold((f64::INFINITY, 0.0), |(low, high), mean| (mean.min(low), mean.max(high)));
    if is_gap { (longest - shortest).max(0.0) } else { longest }
}

impl ObjectiveFunction for GroupMeans {
    fn dependency(&self) -> Dependency {
        Dependency::EveryTrip
    }

    fn value(&self, instance: &Instance, _: &[usize], trips: Trips) -> f64 {
        let (weights, travel) = self.totals(trips, instance.charge());
        of_means(&weights, &travel, self.is_gap)
    }

    fn nearest_is_best(&self) -> bool {
        !self.is_gap
    }

    fn aggregated(&self, _: &Instance, _: &Instance, points: &[usize]) -> Option<Arc<dyn ObjectiveFunction>> {
        Some(Arc::new(Self { group_of: points.iter().map(|&point| self.group_of[point]).collect(), ..*self }))
    }

    fn surrogate(&self, instance: &Instance) -> Surrogate {
        let (function, most) = (self.clone(), instance.surrogate_cap());
        Surrogate::of_fairness(instance, move |trips| {
            let ((weights, _), is_gap) = (function.totals(trips, most), function.is_gap);
            let combine = Box::new(move |travel: &[f64]| of_means(&weights, travel, is_gap));
            LocalModel::Groups { group_of: function.group_of.clone(), groups: function.groups, most, combine }
        })
    }
}
