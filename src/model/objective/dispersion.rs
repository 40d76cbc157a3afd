//! `dispersion`: the smallest straight distance between two open sites.

use std::sync::Arc;

use super::{Dependency, DisplayFormat, Kind, ObjectiveFunction, Sense, Surrogate, refuse};
use crate::model::{Instance, Trips, Unit, work};

pub const KIND: Kind = Kind {
    needs_positions: true,
    ..Kind::new("dispersion", &[], |table, instance| match instance.sites.positions {
        Some(_) => {
            Ok((Sense::Max, DisplayFormat::new("smallest gap between sites", Unit::metres()), Arc::new(Dispersion)))
        }
        None => Err(refuse(table, "kind", "dispersion needs the sites' coordinates", "give [sites] x and y columns")),
    })
};

struct Dispersion;

impl ObjectiveFunction for Dispersion {
    fn dependency(&self) -> Dependency {
        Dependency::Sites
    }

    fn value(&self, instance: &Instance, plan: &[usize], _: Trips) -> f64 {
        work::spend(plan.len() * plan.len());
        let pairs = plan.iter().enumerate().flat_map(|(at, &a)| plan[..at].iter().map(move |&b| (a, b)));
        pairs.map(|(a, b)| instance.sites.apart(a, b)).reduce(f64::min).unwrap_or(0.0)
    }

    fn reach(&self) -> f64 {
        0.0
    }

    fn surrogate(&self, _: &Instance) -> Surrogate {
        Surrogate { spreads: true, ..Surrogate::default() }
    }
}
