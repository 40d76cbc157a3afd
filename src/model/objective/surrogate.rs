//! A separable surrogate of an objective, the one shape that the search can price move by move:
//!
//! constant + Σ over points of weight · distance cost(trip to the nearest open site) + Σ over open sites of site cost.

use std::sync::Arc;

use super::LocalModel;
use crate::model::{Instance, Measurand, OUTSIZE, Trips};

/// What one unit of a point's weight costs, given its trip. Never falls as the trip grows, and is finite
/// for the infinite trip of an unserved point.
#[derive(Clone)]
pub enum DistanceCost {
    /// `rate` times the trip, or times `unserved` if that is less.
    Linear { rate: f64, unserved: f64 },
    /// 1 beyond the radius, else 0.
    Beyond(f64),
    /// A function of the point and its trip.
    Other(Arc<dyn Fn(usize, f64) -> f64 + Send + Sync>),
}

impl DistanceCost {
    #[inline(always)]
    pub fn at(&self, point: usize, trip: f64) -> f64 {
        match self {
            Self::Linear { rate, unserved } => rate * crate::model::kernel::lesser(trip, *unserved),
            Self::Beyond(radius) => f64::from(trip > *radius),
            Self::Other(curve) => curve(point, trip),
        }
    }

    /// A power of the trip, which stands in for objectives that punish long trips most.
    pub(super) fn power(exponent: i32, instance: &Instance) -> Self {
        // On the scale of a huge cost, the powers of real trips would round to 0.
        let scale = instance.greatest_cost().min(instance.travel.typical() * OUTSIZE / 10.0).max(f64::MIN_POSITIVE);
        Self::Other(Arc::new(move |_, trip| (trip / scale).min(1.0).powi(exponent)))
    }
}

/// How a surrogate stands to its objective, negated if maximised, when everybody goes to their nearest site.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fidelity {
    /// It only points the right way.
    #[default]
    Heuristic,
    /// It is never more.
    LowerBound,
    /// It is equal; or less, where a cost is above [`Instance::surrogate_cap`].
    Exact,
}

impl Fidelity {
    pub(super) fn exact_if(is_exact: bool) -> Self {
        if is_exact { Self::Exact } else { Self::Heuristic }
    }
}

pub type Modeller = Arc<dyn Fn(Trips) -> LocalModel + Send + Sync>;

/// Less is better.
#[derive(Clone, Default)]
pub struct Surrogate {
    pub constant: f64,
    pub per_trip: Option<DistanceCost>,
    pub per_site: Option<Arc<[f64]>>,
    /// The weights and the travel that `per_trip` is applied to.
    pub measurand: Measurand,
    pub fidelity: Fidelity,
    /// For a surrogate whose units are not the objective's: the objective changes by this fraction of its relative change.
    pub elasticity: Option<f64>,
    /// Whether the objective is the longest trip, which a covering search shortens best.
    pub bottleneck: bool,
    /// Whether the objective is the smallest gap between sites, which a search for wider spacing widens best.
    pub spreads: bool,
    /// Whether neighbouring points count too differently for a cluster to stand for them.
    pub needs_every_point: bool,
    /// Makes a closer model from one plan's trips, by which the moves from that plan are priced.
    pub local_model: Option<Modeller>,
}

impl Surrogate {
    /// For an objective of fairness. Far from any plan, it leans against long trips.
    pub(super) fn of_fairness(
        instance: &Instance,
        local_model: impl Fn(Trips) -> LocalModel + Send + Sync + 'static,
    ) -> Self {
        Self {
            per_trip: Some(DistanceCost::power(2, instance)),
            elasticity: Some(0.5),
            local_model: Some(Arc::new(local_model)),
            needs_every_point: true,
            ..Self::default()
        }
    }
    /// Whether no plan's value is below it, so that it can bound and prune.
    pub fn is_lower_bound(&self) -> bool {
        self.fidelity >= Fidelity::LowerBound
    }
    /// The part that does not depend on anybody's trip.
    pub fn of_sites(&self, plan: &[usize]) -> f64 {
        self.constant + self.per_site.as_ref().map_or(0.0, |values| plan.iter().map(|&site| values[site]).sum())
    }
}
