//! The terms of a problem's objectives, each with the weights and the travel that it measures, and how their values
//! become the objectives'.

use std::sync::Arc;

use super::Values;
use crate::allocate::Share;
use crate::model::objective::{Across, Dependency, DistanceCost, ObjectiveFunction, Surrogate};
use crate::model::{Instance, MAX_FORECASTS, MAX_OBJECTIVES, Measurand, Problem, Trips};

/// A value for each term, where less is better.
pub type TermValues = [f64; MAX_OBJECTIVES * (1 + MAX_FORECASTS)];

pub struct MeasuredTerm {
    pub objective: usize,
    pub measurand: Measurand,
    /// With the measurand's weights and travel.
    pub instance: Instance,
    pub dependency: Dependency,
    function: Arc<dyn ObjectiveFunction>,
    sign: f64,
    surrogate: Surrogate,
}

/// In the order of the objectives.
pub struct Terms {
    pub all: Vec<MeasuredTerm>,
    /// Each objective's number of terms, and how they combine.
    objectives: Vec<(usize, Across)>,
}

impl Terms {
    pub fn new(problem: &Problem) -> Self {
        let mut all = Vec::new();
        for (at, objective) in problem.objectives.iter().enumerate() {
            all.extend(objective.terms.iter().map(|term| {
                let instance = problem.measured_by(&term.measurand);
                MeasuredTerm {
                    objective: at,
                    measurand: term.measurand.clone(),
                    dependency: term.function.dependency(),
                    function: term.function.clone(),
                    sign: objective.sense.sign(),
                    surrogate: term.function.surrogate(&instance),
                    instance,
                }
            }));
        }
        Self { all, objectives: problem.objectives.iter().map(|it| (it.terms.len(), it.across)).collect() }
    }

    /// The objectives' values. None falls when a term's rises, so bounds on the terms give bounds on the objectives.
    pub fn combined(&self, values: &TermValues) -> Values {
        let (mut combined, mut rest) = (Values::default(), &values[..]);
        for (value, &(count, across)) in combined.iter_mut().zip(&self.objectives) {
            let own;
            (own, rest) = rest.split_at(count);
            *value = match (own, across) {
                (&[only], _) => only,
                (_, Across::Mean) => own.iter().sum::<f64>() / count as f64,
                (_, Across::Worst) => own.iter().copied().fold(f64::NEG_INFINITY, f64::max),
            };
        }
        combined
    }
}

impl MeasuredTerm {
    pub fn value(&self, plan: &[usize], trips: Trips) -> f64 {
        self.sign * self.function.value(&self.instance, plan, trips)
    }

    /// Its value under an allocation that is given point by point.
    pub fn value_of_shares(&self, plan: &[usize], shares: &[Share]) -> f64 {
        let (demand, types) = (&self.instance.demand, &self.instance.sites.types);
        let travel: Vec<f64> = shares.iter().map(|share| share.travel.unwrap_or(f64::INFINITY)).collect();
        let weight: Vec<f64> = shares.iter().map(|share| share.share * demand.weight[share.point]).collect();
        let is_pleased = |share: &Share| {
            demand.preference(share.point).is_some_and(|wanted| share.site.and_then(|site| types[site]) == Some(wanted))
        };
        let is_pleased: Vec<bool> = demand.prefers.iter().flat_map(|_| shares).map(is_pleased).collect();
        let has_unserved = shares.iter().any(|share| share.site.is_none() && !demand.is_empty_at(share.point));
        let point: Vec<usize> = shares.iter().map(|share| share.point).collect();
        self.value(
            plan,
            Trips { point: &point, travel: &travel, weight: &weight, is_pleased: &is_pleased, has_unserved },
        )
    }

    /// For a term that takes a search of its own: its value, and whether that is exact.
    pub fn searched_value(&self, plan: &[usize]) -> Option<(f64, bool)> {
        self.function.searched_value(&self.instance, plan).map(|(value, is_exact)| (self.sign * value, is_exact))
    }

    /// A lower bound on its value under capacities, from its value when everybody goes to their `nearest` site and a
    /// lower bound on the allocation's Σ weight · generalized cost.
    pub fn capacitated_bound(&self, plan: &[usize], nearest: f64, allocation_cost: f64) -> f64 {
        match self.surrogate.per_trip {
            _ if self.instance.has_soft_preferences() || !self.function.nearest_is_best() => f64::NEG_INFINITY,
            Some(DistanceCost::Linear { rate, .. }) if self.measurand.weights.is_none() => {
                nearest.max(self.surrogate.of_sites(plan) + rate * allocation_cost)
            }
            _ => nearest,
        }
    }
}
