//! One weighted sum of the objectives' surrogates, in the shape of the classic facility location problem:
//!
//! constant + Σ over rows of cost(row, its nearest open candidate) + Σ over open candidates of fixed cost.

use super::sample::Sample;
use super::{NONE, NeighbourLists};
use crate::evaluate::Scored;
use crate::model::kernel::lesser;
use crate::model::objective::{Dependency, DistanceCost, Fidelity, Surrogate};
use crate::model::{Plan, TripSource, work};
use crate::search::context::Context;
use crate::search::feasible_set::FeasibleSet;
use crate::search::scalarization::Scalarization;

pub struct Separable<'a> {
    pub context: &'a Context<'a>,
    pub lists: &'a NeighbourLists,
    /// The context's, unless a search adds a rule of its own.
    pub feasible_set: &'a FeasibleSet,
    pub scalarization: Scalarization,
    /// The objectives whose trips count, and their weights.
    with_trips: Vec<(usize, f64)>,
    rows: RowCosts<'a>,
    /// What leaving a row unserved costs on top, where that breaks the rules.
    pub penalty: f64,
    /// The cost of each candidate.
    pub fixed: Vec<f64>,
    pub constant: f64,
    /// No plan's weighted sum is below its cost here, once each point stands for itself.
    pub gives_bounds: bool,
    /// No feasible plan costs as much as this here.
    ceiling: f64,
    /// The fewest sites that a relaxation of it opens.
    pub fewest: usize,
    /// Every trip that counts is one of the main allocation's, so capacities bear on all of them.
    pub obeys_capacities: bool,
}

/// What each row of a sample costs, given the generalized cost of its trip.
pub struct RowCosts<'a> {
    points: &'a [usize],
    /// For each row, the cost of a unit of trip, and the most of a trip that counts.
    linear: Vec<[f64; 2]>,
    /// An objective's weight, the rows' weights in it, and its distance cost.
    others: Vec<(f64, &'a [f64], &'a DistanceCost)>,
}

impl<'a> RowCosts<'a> {
    fn new(sample: &'a Sample, surrogates: &'a [Surrogate], with_trips: &[(usize, f64)]) -> Self {
        let mut costs = Self { points: &sample.points, linear: vec![[0.0; 2]; sample.len()], others: Vec::new() };
        for &(objective, weight) in with_trips.iter().filter(|_| sample.len() > 0) {
            match &surrogates[objective].per_trip {
                Some(DistanceCost::Linear { rate, unserved }) => {
                    let rows =
                        costs.linear.iter_mut().zip(&*sample.weights[objective]).filter(|(_, people)| **people > 0.0);
                    rows.for_each(|(row, people)| *row = [row[0] + weight * rate * people, *unserved]);
                }
                other => costs.others.extend(other.as_ref().map(|cost| (weight, &*sample.weights[objective], cost))),
            }
        }
        costs
    }

    #[inline(always)]
    pub fn at(&self, row: usize, trip: f64) -> f64 {
        let [rate, most] = self.linear[row];
        let others = self.others.iter();
        others.fold(rate * lesser(trip, most), |sum, (weight, people, cost)| {
            sum + weight * people[row] * cost.at(self.points[row], trip)
        })
    }
}

impl<'a> Separable<'a> {
    pub fn new(context: &'a Context<'a>, lists: &'a NeighbourLists, scalarization: &Scalarization) -> Self {
        let (surrogates, objectives) = (context.scorer.surrogates(), &context.scorer.problem().objectives);
        let weighted = || scalarization.0.iter().copied().enumerate().filter(|&(_, weight)| weight > 0.0);
        // A surrogate with units of its own cannot be weighed against the others.
        let counts = |&(at, _): &(usize, f64)| {
            surrogates[at].per_trip.is_some() && (surrogates[at].elasticity.is_none() || weighted().count() == 1)
        };
        let with_trips: Vec<(usize, f64)> = weighted().filter(counts).collect();
        let is_allocated = |&(at, _): &(usize, f64)| {
            objectives[at].dependency() != Dependency::Sites && surrogates[at].measurand.trips == TripSource::Main
        };
        let mut separable = Self {
            context,
            lists,
            feasible_set: &context.feasible_set,
            ceiling: 0.0,
            fewest: context.feasible_set.fewest,
            scalarization: *scalarization,
            rows: RowCosts::new(&lists.demand, surrogates, &with_trips),
            penalty: 0.0,
            fixed: Vec::new(),
            constant: weighted().map(|(at, weight)| weight * surrogates[at].constant).sum(),
            gives_bounds: lists.has_every_site() && weighted().all(|(at, _)| surrogates[at].is_lower_bound()),
            obeys_capacities: with_trips.iter().all(is_allocated),
            with_trips,
        };
        separable.fixed = lists.sites.iter().map(|&site| separable.of_site(site)).collect();
        let trips: f64 = (0..lists.len()).map(|row| separable.value(row, f64::INFINITY)).sum();
        let most = (trips + 2.0 * separable.fixed.iter().map(|cost| cost.abs()).sum::<f64>()).max(1.0);
        separable.penalty = if lists.can_strand { most } else { 0.0 };
        separable.ceiling = separable.constant + most * 1.01;
        separable
    }

    /// With no weight on any objective, so that every feasible plan costs 0 or less. Where sites clash, a plan costs
    /// the number of sites that it lacks, so that a bound says how many can fit.
    pub fn of_feasibility(context: &'a Context<'a>, lists: &'a NeighbourLists) -> Self {
        let mut separable = Self::new(context, lists, &Scalarization(Default::default()));
        separable.ceiling = 1.0;
        if separable.feasible_set.has_clashes() && separable.feasible_set.fewest > 1 {
            separable.fixed.fill(-1.0);
            (separable.constant, separable.fewest) = (separable.fewest as f64, 0);
        }
        separable
    }

    /// Whether a plan's cost here is its weighted sum, so that no search on true values is needed.
    pub fn is_faithful(&self) -> bool {
        let scorer = self.context.scorer;
        let mut weighted = scorer.surrogates().iter().zip(self.scalarization.0).filter(|(_, weight)| *weight > 0.0);
        weighted.all(|(surrogate, _)| surrogate.fidelity == Fidelity::Exact)
            && !scorer.problem().limits_values()
            && (scorer.is_nearest() || !self.has_trips())
    }

    /// What a bound has to reach, given the `best` plan so far, to show that there is no better.
    pub fn upper(&self, best: Option<&Scored>) -> f64 {
        best.filter(|best| best.feasible()).map_or(self.ceiling, |best| self.scalarization.of(&best.values))
    }

    /// What a relaxation should aim for: the `best` plan's sum, as these rows would have it.
    pub fn target(&self, best: &Scored) -> f64 {
        match best.feasible() && (self.lists.is_complete || !self.context.scorer.is_nearest()) {
            true => self.upper(Some(best)),
            false if best.feasible() => self.cost(&self.candidates(&best.plan)),
            false => self.ceiling,
        }
    }

    /// A bound this high has met `upper`, but for rounding error.
    pub fn cutoff(&self, upper: f64) -> f64 {
        let resolution = self.context.scorer.resolution();
        let weighted = self.scalarization.0.iter().enumerate().filter(|(_, weight)| **weight > 0.0);
        let slacks = weighted.map(|(at, weight)| weight * resolution.slack(at, upper / weight));
        upper - slacks.reduce(f64::max).unwrap_or(0.0) / 2.0
    }

    /// The fixed cost of any of the problem's sites.
    pub fn of_site(&self, site: usize) -> f64 {
        let terms = self.context.scorer.surrogates().iter().zip(&self.scalarization.0);
        terms.filter_map(|(it, weight)| Some(weight * it.per_site.as_ref()?[site])).fold(0.0, |sum, term| sum + term)
    }

    /// The costs of the rows of another sample.
    pub fn costs_of<'s>(&self, sample: &'s Sample) -> RowCosts<'s>
    where
        'a: 's,
    {
        RowCosts::new(sample, self.context.scorer.surrogates(), &self.with_trips)
    }

    /// Whether anything depends on anybody's trip.
    pub fn has_trips(&self) -> bool {
        self.penalty > 0.0 || !self.with_trips.is_empty()
    }

    fn distance_costs(&self) -> impl Iterator<Item = (usize, f64, &DistanceCost)> {
        let surrogates = self.context.scorer.surrogates();
        self.with_trips.iter().filter_map(|&(at, weight)| Some((at, weight, surrogates[at].per_trip.as_ref()?)))
    }

    /// The greatest radius of any coverage in it, or 0.
    pub fn widest_radius(&self) -> f64 {
        let radius = |cost: &DistanceCost| if let DistanceCost::Beyond(radius) = *cost { radius } else { 0.0 };
        self.distance_costs().map(|(.., cost)| radius(cost)).fold(0.0, f64::max)
    }

    /// Whether it is cheap to list every row with every candidate that is of any use to it.
    pub fn is_sparse(&self) -> bool {
        const FEW_PAIRS: usize = 1_000_000;
        let only_covers = self.distance_costs().all(|(.., cost)| matches!(cost, DistanceCost::Beyond(_)));
        (only_covers && self.penalty == 0.0) || self.lists.len() * self.fixed.len() <= FEW_PAIRS
    }

    /// Each row's weight as a multiple of the mean, over the objectives whose trips count; `None` if none does.
    pub fn relative_weights(&self) -> Option<Vec<f64>> {
        let (mut relative, mut has_any) = (vec![0.0; self.lists.len()], false);
        for (objective, ..) in self.distance_costs() {
            let weights = &self.lists.demand.weights[objective];
            let mean = weights.iter().sum::<f64>() * self.with_trips.len() as f64 / weights.len() as f64;
            has_any |= mean > 0.0;
            relative.iter_mut().zip(&**weights).filter(|_| mean > 0.0).for_each(|(sum, weight)| *sum += weight / mean);
        }
        has_any.then_some(relative)
    }

    /// What a row costs on a trip of this generalized cost.
    #[inline(always)]
    pub fn value(&self, row: usize, trip: f64) -> f64 {
        self.rows.at(row, trip)
    }

    /// What a row costs with no site.
    pub fn stranded(&self, row: usize) -> f64 {
        self.value(row, f64::INFINITY) + if self.lists.demand.must_be_served[row] { self.penalty } else { 0.0 }
    }

    /// Each row's nearest of the `open` candidates, or `NONE`, and what it costs there.
    pub fn assign(&self, open: &[usize]) -> Vec<(u32, f64)> {
        let mut is_open = vec![false; self.fixed.len()];
        open.iter().for_each(|&candidate| is_open[candidate] = true);
        work::spend(self.lists.len() * (20 + self.fixed.len() / open.len().max(1)));
        let nearest = |row: usize| {
            self.lists.nearest(row, open, &is_open).map_or_else(
                || (NONE, self.stranded(row)),
                |entry| (entry.candidate, self.value(row, f64::from(entry.cost))),
            )
        };
        (0..self.lists.len()).map(nearest).collect()
    }

    /// The cost of the plan that opens these candidates.
    pub fn cost(&self, open: &[usize]) -> f64 {
        let trips: f64 = self.assign(open).iter().map(|(_, value)| value).sum();
        self.constant + trips + open.iter().map(|&candidate| self.fixed[candidate]).sum::<f64>()
    }

    /// The candidates that stand for a plan's sites, one each.
    pub fn candidates(&self, plan: &[usize]) -> Vec<usize> {
        let mut open = Plan::new(plan.iter().map(|&site| self.lists.proxy(site))).to_vec();
        let spare: Vec<usize> =
            (0..self.fixed.len()).filter(|at| open.binary_search(at).is_err()).take(plan.len() - open.len()).collect();
        open.extend(spare);
        open
    }

    pub fn plan(&self, open: &[usize]) -> Plan {
        Plan::new(open.iter().map(|&candidate| self.lists.sites[candidate]))
    }

    /// Whether every plan costs a whole number, so that a bound may be rounded up.
    pub fn is_integral(&self) -> bool {
        let (scorer, whole) = (self.context.scorer, |value: &f64| value.fract() == 0.0);
        let has_whole_trips = |(objective, weight, cost): (usize, f64, &DistanceCost)| {
            let instance = scorer.problem().instance_of(scorer.surrogates()[objective].measurand.trips);
            let has_whole_costs = match cost {
                DistanceCost::Linear { rate, .. } => {
                    instance.travel.is_whole()
                        && whole(&(weight * rate))
                        && instance.allocation.unserved_cost.iter().all(whole)
                }
                DistanceCost::Beyond(_) => whole(&weight),
                DistanceCost::Other(_) => false,
            };
            // A mean of whole numbers need not be one, even where the mean weights are.
            let is_one_term = scorer.problem().objectives[objective].terms.len() == 1;
            has_whole_costs
                && is_one_term
                && !instance.allocation.split
                && self.lists.demand.weights[objective].iter().all(whole)
        };
        self.distance_costs().all(has_whole_trips) && whole(&self.constant) && self.fixed.iter().all(whole)
    }
}
