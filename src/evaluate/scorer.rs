//! A plan's objective values. They are worked out in steps, each dearer than the last and each giving a tighter lower
//! bound, so that a plan which cannot win is pruned early: the sites alone, everybody at their nearest site, the
//! allocation under capacities, and a rival's best reply.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use super::terms::{MeasuredTerm, TermValues, Terms};
use super::{Infeasibility, Resolution, Scored, Values};
use crate::allocate::{
    Allocator, FreeChoice, MoveBounds, Nearest, OrderedDemand, Request, Share, Shortfall, allocator,
};
use crate::model::objective::{Dependency, Surrogate};
use crate::model::{AllocationMethod, Breach, Instance, Plan, Problem, Status, TripSource, Trips, work};

/// The work done so far.
#[derive(Clone, Copy, Debug, Default)]
pub struct Spent {
    pub evaluations: u64,
    pub inner_generations: u64,
    pub inner_evaluations: u64,
}

/// Says whether a plan that can be no better than these values is of no use.
pub type Prune<'a> = &'a dyn Fn(&Values) -> bool;

/// Whether points are kept whole where the problem asks for it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Integrality {
    AsStated,
    /// Points may be split: far quicker than the nested GA, and with no more travel.
    Relaxed,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Search(Integrality),
    /// The values are shown to people, even if the plan is infeasible.
    Detail,
}

/// Scores one problem's plans, on any thread. A plan's values never depend on what was scored before it.
pub struct Scorer {
    problem: Problem,
    terms: Terms,
    surrogates: Vec<Surrogate>,
    resolution: Resolution,
    required: Vec<usize>,
    existing: usize,
    /// The objectives that have limits on their values.
    limited: Vec<usize>,
    /// One for each way of travelling whose trips matter.
    nearest: Vec<NearestPass>,
    /// One for the demand and each forecast; none where everybody simply goes to their nearest allowed site.
    capacitated: Vec<CapacitatedPass>,
    counts: [AtomicU64; 3],
    heuristic_bound: Mutex<Option<Values>>,
}

/// Sends everybody to their nearest site by one travel.
struct NearestPass {
    instance: Instance,
    nearest: Nearest,
    /// The places of the terms that measure these trips, and their weights.
    terms: Vec<(usize, OrderedDemand)>,
    /// The demands that must be served in full.
    to_serve: Vec<OrderedDemand>,
    /// The main demand, if some term charges for those of it who go unserved.
    charged: Option<OrderedDemand>,
}

struct CapacitatedPass {
    source: TripSource,
    instance: Instance,
    allocator: Box<dyn Allocator>,
    keeps_points_whole: bool,
}

impl NearestPass {
    fn new(problem: &Problem, terms: &Terms, source: TripSource) -> Option<Self> {
        let is_measured = |term: &MeasuredTerm| {
            term.dependency != Dependency::Sites && term.measurand.trips.other_travel() == source.other_travel()
        };
        let (instance, to_serve) = (problem.instance_of(source), problem.demands_to_serve(source));
        let measuring = || terms.all.iter().enumerate().filter(|(_, term)| is_measured(term));
        let nearest = (!to_serve.is_empty() || measuring().next().is_some()).then(|| Nearest::new(&instance))?;
        let has_charges = source == TripSource::Main
            && instance.allocation.unserved_cost.is_some()
            && measuring().any(|(_, term)| term.dependency == Dependency::EveryTrip);
        Some(Self {
            terms: measuring().map(|(at, term)| (at, nearest.ordered(&term.instance.demand))).collect(),
            to_serve: to_serve.iter().map(|demand| nearest.ordered(demand)).collect(),
            charged: has_charges.then(|| nearest.ordered(&instance.demand)),
            instance,
            nearest,
        })
    }
}

impl CapacitatedPass {
    fn new(problem: &Problem, source: TripSource) -> Option<Self> {
        let instance = problem.instance_of(source);
        let method = instance.allocation_method();
        let allocator: Box<dyn Allocator> = match method {
            AllocationMethod::Ga => allocator(&instance),
            _ if !instance.limits_loads() => return None,
            AllocationMethod::Flow => allocator(&instance),
            _ => Box::new(FreeChoice),
        };
        Some(Self { source, allocator, instance, keeps_points_whole: method == AllocationMethod::Ga })
    }
}

impl Scorer {
    pub fn new(problem: &Problem) -> Self {
        let terms = Terms::new(problem);
        let surrogates: Vec<_> = problem.objectives.iter().map(|objective| problem.surrogate_of(objective)).collect();
        Self {
            resolution: Resolution::new(problem, &surrogates),
            required: problem.rules.required(&problem.sites),
            existing: problem.sites.with_status(|status| status == Status::Existing).count(),
            limited: (0..surrogates.len()).filter(|&at| problem.objectives[at].has_limits()).collect(),
            nearest: problem.travels().filter_map(|source| NearestPass::new(problem, &terms, source)).collect(),
            capacitated: problem.allocations().filter_map(|source| CapacitatedPass::new(problem, source)).collect(),
            counts: Default::default(),
            heuristic_bound: Mutex::new(None),
            problem: problem.clone(),
            surrogates,
            terms,
        }
    }

    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// One for each objective.
    pub fn surrogates(&self) -> &[Surrogate] {
        &self.surrogates
    }

    pub fn resolution(&self) -> Resolution {
        self.resolution
    }

    /// Whether everybody simply goes to their nearest allowed site.
    pub fn is_nearest(&self) -> bool {
        self.capacitated.is_empty()
    }

    /// Whether [`Integrality::Relaxed`] can change a score.
    pub fn is_nested(&self) -> bool {
        self.capacitated.iter().any(|pass| pass.keeps_points_whole)
    }

    pub fn spent(&self) -> Spent {
        let [evaluations, inner_generations, inner_evaluations] =
            self.counts.each_ref().map(|count| count.load(Relaxed));
        Spent { evaluations, inner_generations, inner_evaluations }
    }

    /// Adds plans that were scored on a stand-in for this problem.
    pub fn count_evaluations(&self, evaluations: u64) {
        self.counts[0].fetch_add(evaluations, Relaxed);
    }

    /// If any score so far rested on an allocation or a rival's reply that is not known to be the best: the best that
    /// any of those plans could be in each objective.
    pub fn heuristic_bound(&self) -> Option<Values> {
        *self.heuristic_bound.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn note_heuristic_score(&self, bound: Values) {
        let mut least = self.heuristic_bound.lock().unwrap_or_else(PoisonError::into_inner);
        *least = Some(least.map_or(bound, |known| std::array::from_fn(|at| known[at].min(bound[at]))));
    }

    pub fn breaches(&self, plan: &[usize]) -> Vec<Breach> {
        self.problem.rules.breaches(&self.problem.sites, &self.required, self.existing, plan)
    }

    /// `values` in real units.
    pub fn real(&self, values: &Values) -> Vec<f64> {
        let objectives = self.problem.objectives.iter();
        objectives.zip(values).map(|(objective, value)| objective.sense.sign() * value + 0.0).collect()
    }

    /// Bounds on the main allocation's cost in the plans one move from `scored`, if it was made under capacities.
    pub fn move_bounds(&self, scored: &Scored) -> Option<Box<dyn MoveBounds + '_>> {
        let main = self.capacitated.first()?;
        main.allocator.move_bounds(&main.instance, &scored.plan, scored.prices.first()?.as_ref()?)
    }

    /// Scores `plan`, unless a lower bound on it is pruned. A `neighbour` only makes it quicker.
    pub fn score_unless(&self, plan: &Plan, neighbour: Option<&Scored>, prune: Prune) -> Option<Scored> {
        let size = |breach: Breach| breach.size(&self.problem.rules, &self.problem.sites);
        match self.breaches(plan).into_iter().map(size).reduce(|sum, size| sum + size) {
            Some(changes) => Some(Scored::new(plan, Infeasibility::Sites(changes))),
            None => {
                self.serve(plan, neighbour, prune, Purpose::Search(Integrality::AsStated)).map(|(scored, _)| scored)
            }
        }
    }

    /// Like [`Self::score_unless`], but whatever rules the sites break, and with [`Integrality::Relaxed`].
    pub fn score_relaxed(&self, plan: &Plan, neighbour: Option<&Scored>, prune: Prune) -> Option<Scored> {
        self.serve(plan, neighbour, prune, Purpose::Search(Integrality::Relaxed)).map(|(scored, _)| scored)
    }

    /// Allocates and scores, whatever rules the sites break. The main allocation's shares are left empty when
    /// everybody goes to their nearest site.
    pub(super) fn serve(
        &self,
        plan: &Plan,
        neighbour: Option<&Scored>,
        prune: Prune,
        purpose: Purpose,
    ) -> Option<(Scored, Vec<Share>)> {
        self.counts[0].fetch_add(1, Relaxed);
        work::spend(300 + plan.len() * if self.problem.rules.min_spacing.is_some() { plan.len() } else { 4 });
        let (mut scored, mut values): (_, TermValues) = (Scored::new(plan, Infeasibility::None), [0.0; _]);
        for (term, value) in self.terms.all.iter().zip(&mut values) {
            if term.dependency == Dependency::Sites {
                *value = term.value(plan, Trips::default());
            }
        }
        self.nearest.iter().for_each(|pass| self.send_to_nearest(pass, &mut scored, &mut values));
        let mut main_shares = None;
        for (at, pass) in self.capacitated.iter().enumerate() {
            if scored.feasible() {
                let neighbour = neighbour.and_then(|other| Some((&other.plan, other.prices.get(at)?.as_ref()?)));
                let keeps_points_whole = pass.keeps_points_whole && purpose != Purpose::Search(Integrality::Relaxed);
                let nearest = values;
                let bound = |cost: f64| self.capacitated_bound(at, plan, &nearest, cost);
                let request = Request { plan, neighbour, keeps_points_whole, prune: &|cost| prune(&bound(cost)) };
                let shares = self.allocate(pass, &request, &bound, &mut scored, &mut values)?;
                main_shares.get_or_insert(shares);
            }
        }
        scored.values = self.terms.combined(&values);
        if scored.feasible() && prune(&scored.values) {
            return None;
        }
        if scored.feasible() || purpose == Purpose::Detail {
            self.search_terms(&mut scored, &mut values);
        }
        if let Some(excess) = scored.feasible().then(|| self.excess(&scored.values)).filter(|&excess| excess > 0.0) {
            scored.violation = Infeasibility::Limits(excess);
        }
        Some((scored, main_shares.unwrap_or_default()))
    }

    /// How far `values` are beyond the objectives' limits, as a share of them in all.
    #[inline]
    pub fn excess(&self, values: &Values) -> f64 {
        self.limited.iter().fold(0.0, |sum, &at| {
            let objective = &self.problem.objectives[at];
            let value = objective.sense.sign() * values[at];
            sum + objective
                .broken_limit(value)
                .map_or(0.0, |limit| (value - limit).abs() / if limit == 0.0 { 1.0 } else { limit.abs() })
        })
    }

    /// Whether a plan that can be no better than `bound` is sure to be beyond a limit.
    #[inline]
    pub fn is_beyond_limits(&self, bound: &Values) -> bool {
        self.limited.iter().any(|&at| {
            let objective = &self.problem.objectives[at];
            let sign = objective.sense.sign();
            objective.broken_limit(sign * bound[at]).is_some_and(|limit| bound[at] > sign * limit)
        })
    }

    fn send_to_nearest(&self, pass: &NearestPass, scored: &mut Scored, values: &mut TermValues) {
        pass.nearest.with_trips(&pass.instance, &scored.plan.clone(), |nearest| {
            for (at, demand) in &pass.terms {
                let (term, trips) = (&self.terms.all[*at], nearest.weighted(demand));
                values[*at] = term.value(&scored.plan, trips);
                scored.lacks_value[term.objective] |= trips.has_unserved
                    && term.dependency == Dependency::EveryTrip
                    && pass.instance.allocation.unserved_cost.is_none();
            }
            if let Some(trips) = pass.charged.as_ref().map(|main| nearest.weighted(main)).filter(|it| it.has_unserved) {
                let unserved = trips.travel.iter().zip(trips.weight).filter(|(trip, _)| trip.is_infinite());
                scored.charged = unserved.fold(0.0, |sum, (_, weight)| sum + weight);
            }
            let stranded: usize = pass.to_serve.iter().map(|demand| nearest.unserved(demand)).sum();
            if stranded > 0 {
                let earlier = if let Infeasibility::Stranded(share) = scored.violation { share } else { 0.0 };
                scored.violation =
                    Infeasibility::Stranded(earlier + stranded as f64 / self.problem.demand.len() as f64);
            }
        });
    }

    /// A lower bound on a plan's values before its allocation number `next` and those after it are made, given a lower
    /// bound on that one's `cost`.
    fn capacitated_bound(&self, next: usize, plan: &Plan, values: &TermValues, cost: f64) -> Values {
        let mut bounds = *values;
        for (term, bound) in self.terms.all.iter().zip(&mut bounds) {
            let waiting = self.capacitated[next..].iter().position(|pass| pass.source == term.measurand.trips);
            if let Some(place) = waiting.filter(|_| term.dependency != Dependency::Sites) {
                *bound = term.capacitated_bound(plan, *bound, if place == 0 { cost } else { 0.0 });
            }
        }
        self.terms.combined(&bounds)
    }

    fn allocate(
        &self,
        pass: &CapacitatedPass,
        request: &Request,
        bound: &dyn Fn(f64) -> Values,
        scored: &mut Scored,
        values: &mut TermValues,
    ) -> Option<Vec<Share>> {
        let allocation = pass.allocator.allocate(&pass.instance, request)?;
        self.counts[1].fetch_add(allocation.generations, Relaxed);
        self.counts[2].fetch_add(allocation.evaluations, Relaxed);
        allocation.lower_bound.into_iter().for_each(|cost| self.note_heuristic_score(bound(cost)));
        scored.has_heuristic_allocation |= allocation.lower_bound.is_some();
        scored.prices.push(allocation.prices);
        scored.allocation_gap = scored.allocation_gap.max(allocation.gap);
        scored.violation = match allocation.shortfall {
            None => Infeasibility::None,
            Some(Shortfall::InTotal(share)) => Infeasibility::Capacity(share),
            Some(Shortfall::InPlace(share)) => Infeasibility::Overload(share),
        };
        let shares = allocation.shares;
        for (term, value) in self.terms.all.iter().zip(values).filter(|_| !shares.is_empty()) {
            if term.dependency != Dependency::Sites && term.measurand.trips == pass.source {
                *value = term.value_of_shares(request.plan, &shares);
            }
        }
        if pass.source == TripSource::Main && !shares.is_empty() && self.nearest.iter().any(|it| it.charged.is_some()) {
            let unserved = shares.iter().filter(|share| share.site.is_none());
            scored.charged =
                unserved.fold(0.0, |sum, share| sum + share.share * self.problem.demand.weight[share.point]);
        }
        Some(shares)
    }

    /// Gives the terms that take a search of their own, as for a rival's reply, their final values.
    fn search_terms(&self, scored: &mut Scored, values: &mut TermValues) {
        for (at, term) in self.terms.all.iter().enumerate() {
            if let Some((value, is_exact)) = term.searched_value(&scored.plan) {
                values[at] = value;
                scored.has_heuristic_reply[term.objective] |= !is_exact;
                scored.values = self.terms.combined(values);
            }
        }
        if scored.feasible() && scored.has_heuristic_reply.contains(&true) {
            self.note_heuristic_score(scored.values);
        }
    }
}
