//! `travel` (the p-median) and `total_cost` (fixed charge), which adds the open sites' costs to it.

use std::sync::Arc;

use super::{Basis, Curve, Goal, Kind, Outline, Reading, Sense};
use crate::model::kernel::weighted_travel;
use crate::model::{Problem, Trips};

/// Without and with charges for the unserved.
pub const LABELS: [&str; 2] = ["mean trip", "mean of trips and charges"];

pub const TRAVEL: Kind = Kind {
    name: "travel",
    keys: &[],
    build: |_, problem| {
        let reading = Reading::new(LABELS[0], &problem.travel.unit).per(problem.demand.total_weight());
        Ok((Sense::Min, reading, Arc::new(Travel { rate: 1.0, site_costs: None })))
    },
};

pub const TOTAL_COST: Kind = Kind {
    name: "total_cost",
    keys: &["rate"],
    build: |settings, problem| {
        let rate = settings.number("rate")?.unwrap_or(1.0);
        let site_costs = Some(problem.sites.cost.as_slice().into());
        Ok((Sense::Min, Reading::new("total cost", ""), Arc::new(Travel { rate, site_costs })))
    },
};

struct Travel {
    rate: f64,
    site_costs: Option<Arc<[f64]>>,
}

impl Goal for Travel {
    fn basis(&self) -> Basis {
        Basis::EveryTrip
    }

    fn value(&self, problem: &Problem, plan: &[usize], trips: Trips) -> f64 {
        let fixed = self.site_costs.as_ref().map_or(0.0, |costs| plan.iter().map(|&site| costs[site]).sum());
        fixed + self.rate * weighted_travel(trips.travel, trips.weight, problem.allocation.unserved_cost.unwrap_or(0.0))
    }

    fn label_with_charges(&self) -> Option<&'static str> {
        self.site_costs.is_none().then_some(LABELS[1])
    }

    fn outline(&self, problem: &Problem) -> Outline {
        Outline {
            per_trip: Some(Curve::Linear { rate: self.rate, unserved: problem.surrogate_cap() }),
            per_site: self.site_costs.clone(),
            exact: !problem.has_soft_preferences(),
            ..Outline::default()
        }
    }
}
