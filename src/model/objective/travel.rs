//! `travel`, Σ w · trip (the p-median); and `total_cost`, Σ site cost + rate · Σ w · trip (the fixed-charge problem).

use std::sync::Arc;

use super::{Counts, Dependency, DisplayFormat, DistanceCost, Fidelity, Kind, ObjectiveFunction, Sense, Surrogate};
use crate::model::kernel::weighted_travel;
use crate::model::{Instance, Trips};

const LABEL: &str = "mean trip";

pub const TRAVEL: Kind = Kind {
    counts: Counts::Trips,
    charged_label: Some(("mean of trips and charges", LABEL)),
    ..Kind::new("travel", &[], |_, instance| {
        let display = DisplayFormat::new(LABEL, instance.travel.unit.clone()).per(instance.demand.total_weight());
        Ok((Sense::Min, display, Arc::new(Travel { rate: 1.0, site_costs: None })))
    })
};

pub const TOTAL_COST: Kind = Kind {
    counts: Counts::Trips,
    ..Kind::new("total_cost", &["rate"], |table, instance| {
        let rate = table.number("rate")?.unwrap_or(1.0);
        let site_costs = Some(instance.sites.cost.as_slice().into());
        Ok((Sense::Min, DisplayFormat::plain("total cost"), Arc::new(Travel { rate, site_costs })))
    })
};

struct Travel {
    rate: f64,
    site_costs: Option<Arc<[f64]>>,
}

impl ObjectiveFunction for Travel {
    fn dependency(&self) -> Dependency {
        Dependency::EveryTrip
    }

    fn value(&self, instance: &Instance, plan: &[usize], trips: Trips) -> f64 {
        let fixed = self.site_costs.as_ref().map_or(0.0, |costs| plan.iter().map(|&site| costs[site]).sum());
        fixed + self.rate * weighted_travel(trips.travel, trips.weight, instance.charge())
    }

    fn surrogate(&self, instance: &Instance) -> Surrogate {
        Surrogate {
            per_trip: Some(DistanceCost::Linear { rate: self.rate, unserved: instance.surrogate_cap() }),
            per_site: self.site_costs.clone(),
            fidelity: Fidelity::exact_if(!instance.has_soft_preferences()),
            ..Surrogate::default()
        }
    }
}
