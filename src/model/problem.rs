//! Everything that decides a plan's worth, validated once and then frozen.

use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use super::objective::{Across, Dependency, Fidelity, Surrogate, Term};
use super::{Demand, Instance, Measurand, Objective, Travel, TripSource, widen};

/// The main instance, what objectives may measure beside it, and the objectives. Cheap to clone.
#[derive(Clone)]
pub struct Problem {
    pub instance: Instance,
    /// Other weights for the same points. Each is allocated by itself, and a plan must be feasible under all.
    pub forecasts: Vec<Forecast>,
    pub other_travel: Vec<OtherTravel>,
    pub objectives: Vec<Objective>,
}

#[derive(Clone)]
pub struct Forecast {
    pub name: String,
    pub demand: Arc<Demand>,
}

/// Another way of travelling, which no capacity and no `max_travel` binds.
#[derive(Clone)]
pub struct OtherTravel {
    pub name: String,
    pub travel: Arc<Travel>,
    pub unserved_cost: Option<f64>,
}

impl Deref for Problem {
    type Target = Instance;

    fn deref(&self) -> &Instance {
        &self.instance
    }
}

impl DerefMut for Problem {
    fn deref_mut(&mut self) -> &mut Instance {
        &mut self.instance
    }
}

impl Problem {
    /// With no objectives yet.
    pub fn new(instance: Instance) -> Self {
        Self { instance, forecasts: Vec::new(), other_travel: Vec::new(), objectives: Vec::new() }
    }

    /// The same problem with more sites that must, and must not, be open.
    pub fn restricted(&self, require: &[usize], forbid: &[usize]) -> Self {
        let mut problem = self.clone();
        problem.rules.require.extend(require);
        problem.rules.forbid.extend(forbid);
        problem.rules.forbid.sort_unstable();
        problem
    }

    /// The allocations by the main travel: the demand's, and then each forecast's.
    pub fn allocations(&self) -> impl Iterator<Item = TripSource> + use<> {
        [TripSource::Main].into_iter().chain((0..self.forecasts.len()).map(TripSource::Forecast))
    }

    /// The main travel, and then each other.
    pub fn travels(&self) -> impl Iterator<Item = TripSource> + use<> {
        [TripSource::Main].into_iter().chain((0..self.other_travel.len()).map(TripSource::OtherTravel))
    }

    /// The same problem, with each of its travels changed.
    pub fn with_travel(&self, change: impl Fn(TripSource, &Arc<Travel>) -> Arc<Travel>) -> Self {
        let mut problem = self.clone();
        problem.travel = change(TripSource::Main, &self.travel);
        for (at, other) in problem.other_travel.iter_mut().enumerate() {
            other.travel = change(TripSource::OtherTravel(at), &other.travel);
        }
        problem
    }

    /// Whether some objective has a limit on its value.
    pub fn limits_values(&self) -> bool {
        self.objectives.iter().any(Objective::has_limits)
    }

    /// The main travel's costs, and then each other's.
    pub fn costs(&self) -> impl Iterator<Item = &Arc<Travel>> {
        [&self.travel].into_iter().chain(self.other_travel.iter().map(|other| &other.travel))
    }

    /// The instance whose allocation gives these trips.
    pub fn instance_of(&self, source: TripSource) -> Instance {
        let mut instance = self.instance.clone();
        match source {
            TripSource::Main => {}
            TripSource::Forecast(at) => instance.demand = self.forecasts[at].demand.clone(),
            TripSource::OtherTravel(at) => {
                let OtherTravel { travel, unserved_cost, .. } = self.other_travel[at].clone();
                (instance.travel, instance.allocation.unserved_cost) = (travel, unserved_cost);
                instance.rules.max_travel = None;
                // A price in the main travel's unit means nothing here, and a soft preference allows any site.
                instance.allocation.mismatch_cost = instance.allocation.mismatch_cost.map(|_| 0.0);
                instance.lift_load_limits();
            }
        }
        instance
    }

    /// The instance as an objective sees it: with its weights and its travel.
    pub fn measured_by(&self, measurand: &Measurand) -> Instance {
        let instance = self.instance_of(measurand.trips);
        Instance { demand: measurand.weights.clone().unwrap_or(instance.demand), ..instance }
    }

    /// The terms of all objectives that go by the same travel as `source`.
    fn terms_by(&self, source: TripSource) -> impl Iterator<Item = &Term> {
        let terms = self.objectives.iter().flat_map(|objective| &objective.terms);
        terms.filter(move |term| term.measurand.trips.other_travel() == source.other_travel())
    }

    /// The demands of which every point, unless it is empty, must have a trip by the travel of `source`.
    pub fn demands_to_serve(&self, source: TripSource) -> Vec<Arc<Demand>> {
        let instance = self.instance_of(source);
        if instance.allocation.unserved_cost.is_some() {
            return Vec::new();
        }
        let needing_all = self.terms_by(source).filter(|term| term.function.dependency() == Dependency::EveryTrip);
        let mut demands: Vec<_> = needing_all.map(|term| self.measured_by(&term.measurand).demand).collect();
        let is_bound = !demands.is_empty() || instance.has_capacities() || instance.rules.max_travel.is_some();
        if is_bound && source.other_travel().is_none() {
            demands.extend(self.allocations().map(|source| self.instance_of(source).demand));
        }
        let is_first = |at: &usize| !demands[..*at].iter().any(|earlier| Arc::ptr_eq(earlier, &demands[*at]));
        (0..demands.len()).filter(is_first).map(|at| demands[at].clone()).collect()
    }

    /// The longest trip by the travel of `source` that can change any plan's values; infinite if any may.
    pub fn reach(&self, source: TripSource) -> f64 {
        let instance = self.instance_of(source);
        let limits = [instance.rules.max_travel, instance.allocation.unserved_cost];
        let allowed = limits.into_iter().flatten().fold(f64::INFINITY, f64::min);
        // Under capacities or soft preferences, a far site may draw a point away from a near one.
        let needs_every_trip =
            !self.demands_to_serve(source).is_empty() || instance.limits_loads() || instance.has_soft_preferences();
        let of_term = |term: &Term| match term.function.dependency() {
            Dependency::Sites => term.function.reach(),
            _ => term.function.reach().min(allowed),
        };
        widen(self.terms_by(source).map(of_term).fold(if needs_every_trip { allowed } else { 0.0 }, f64::max))
    }

    /// One surrogate for all of an objective's terms, which differ only in their weights.
    pub fn surrogate_of(&self, objective: &Objective) -> Surrogate {
        let instances: Vec<Instance> = objective.terms.iter().map(|term| self.measured_by(&term.measurand)).collect();
        let of_term = |at: usize| {
            let Term { measurand, function } = &objective.terms[at];
            Surrogate { measurand: measurand.clone(), ..function.surrogate(&instances[at]) }
        };
        let (count, last) = (instances.len() as f64, instances.len() - 1);
        match objective.across {
            _ if last == 0 => of_term(0),
            // A surrogate is linear in the weights, so the mean of several is the one of their mean weights.
            Across::Mean => {
                let mean = |point: usize| instances.iter().map(|it| it.demand.weight[point]).sum::<f64>() / count;
                let weight: Vec<f64> = (0..self.demand.len()).map(mean).collect();
                let mut surrogate = of_term(last);
                surrogate.measurand.weights = Some(Arc::new(Demand { weight, ..Demand::clone(&self.demand) }));
                Surrogate { constant: (0..=last).map(|at| of_term(at).constant).sum::<f64>() / count, ..surrogate }
            }
            // The worst is no better than any one term, and is usually the one with most to serve or least to win.
            Across::Worst => {
                let burden = |at: &usize| objective.sense.sign() * instances[*at].demand.total_weight();
                let surrogate = of_term((0..=last).max_by(|a, b| burden(a).total_cmp(&burden(b))).unwrap_or(0));
                Surrogate { fidelity: surrogate.fidelity.min(Fidelity::LowerBound), ..surrogate }
            }
        }
    }
}
