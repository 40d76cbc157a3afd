//! `dispersion`: the smallest straight distance between two open sites.

use std::sync::Arc;

use super::{Basis, Goal, Kind, Outline, Reading, Sense, refuse};
use crate::model::{Problem, Trips, work};

pub const KIND: Kind = Kind {
    name: "dispersion",
    keys: &[],
    build: |settings, problem| match problem.sites.ground {
        Some(_) => Ok((Sense::Max, Reading::new("smallest gap between sites", "m"), Arc::new(Dispersion))),
        None => {
            Err(refuse(settings, "kind", "dispersion needs the sites' coordinates", "give [sites] x and y columns"))
        }
    },
};

struct Dispersion;

impl Goal for Dispersion {
    fn basis(&self) -> Basis {
        Basis::Sites
    }

    fn value(&self, problem: &Problem, plan: &[usize], _: Trips) -> f64 {
        work::spend(plan.len() * plan.len());
        let pairs = plan.iter().enumerate().flat_map(|(at, &a)| plan[..at].iter().map(move |&b| (a, b)));
        pairs.map(|(a, b)| problem.sites.apart(a, b)).reduce(f64::min).unwrap_or(0.0)
    }

    fn reach(&self) -> f64 {
        0.0
    }

    fn outline(&self, _: &Problem) -> Outline {
        Outline { spreads: true, ..Outline::default() }
    }
}
