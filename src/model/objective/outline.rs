//! An objective in the one shape that the search can price quickly: a term for each point plus a term for each site.

use std::sync::Arc;

use crate::model::{OUTSIZE, Problem};

/// What one unit of a point's weight costs, given its trip. Never falls as the trip grows, and is finite
/// for the infinite trip of an unserved point.
#[derive(Clone)]
pub enum Curve {
    /// `rate` times the trip, or times `unserved` if that is less.
    Linear { rate: f64, unserved: f64 },
    /// 1 beyond the radius, else 0.
    Beyond(f64),
    /// A function of the point and its trip.
    Other(Arc<dyn Fn(usize, f64) -> f64 + Send + Sync>),
}

impl Curve {
    #[inline(always)]
    pub fn at(&self, point: usize, trip: f64) -> f64 {
        match self {
            Self::Linear { rate, unserved } => rate * crate::model::kernel::lesser(trip, *unserved),
            Self::Beyond(radius) => f64::from(trip > *radius),
            Self::Other(curve) => curve(point, trip),
        }
    }

    /// A power of the trip, which stands in for objectives that punish long trips most.
    pub(super) fn power(exponent: i32, problem: &Problem) -> Self {
        // On the scale of a huge cost, the powers of real trips would round to 0.
        let scale = problem.greatest_effort().min(problem.travel.typical() * OUTSIZE / 10.0).max(f64::MIN_POSITIVE);
        Self::Other(Arc::new(move |_, trip| (trip / scale).min(1.0).powi(exponent)))
    }
}

/// `constant` + Σ weight · `per_trip`(nearest allowed site) + Σ `per_site`(open site), where less is better.
#[derive(Clone, Default)]
pub struct Outline {
    pub constant: f64,
    pub per_trip: Option<Curve>,
    pub per_site: Option<Arc<[f64]>>,
    /// Whether this equals the objective, negated if maximised, when everybody goes to their nearest site. It may be
    /// less where a cost is above [`Problem::surrogate_cap`].
    /// Otherwise it only points the right way.
    pub exact: bool,
    /// For a stand-in whose units are not the objective's: the objective changes by this fraction of its relative change.
    pub elasticity: Option<f64>,
    /// Whether the objective is the longest trip, which a covering search shortens best.
    pub bottleneck: bool,
    /// Whether the objective is the smallest gap between sites, which a search for wider spacing widens best.
    pub spreads: bool,
}

impl Outline {
    /// The part that does not depend on anybody's trip.
    pub fn of_sites(&self, plan: &[usize]) -> f64 {
        self.constant + self.per_site.as_ref().map_or(0.0, |values| plan.iter().map(|&site| values[site]).sum())
    }
}
