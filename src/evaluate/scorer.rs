//! A plan's objective values, by way of ever dearer bounds so that a hopeless plan is dropped early.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use super::{Infeasibility, Resolution, Scored, Values};
use crate::allocate::{Allocator, MoveBounds, Nearest, Request, Share, Shortfall, allocator};
use crate::model::objective::{Basis, Curve, Outline};
use crate::model::{AllocationMethod, Breach, Plan, Problem, Status, Trips, work};

/// The work done so far.
#[derive(Clone, Copy, Debug, Default)]
pub struct Spent {
    pub evaluations: u64,
    pub inner_generations: u64,
    pub inner_evaluations: u64,
}

/// Scores one problem's plans, on any thread. A plan's values never depend on what was scored before it.
pub struct Scorer {
    problem: Problem,
    outlines: Vec<Outline>,
    resolution: Resolution,
    required: Vec<usize>,
    existing: usize,
    must_serve_everyone: bool,
    /// Some objective includes a charge for each unserved person.
    charges_unserved: bool,
    method: AllocationMethod,
    nearest: Nearest,
    /// `None` when everybody simply goes to their nearest allowed site.
    allocator: Option<Box<dyn Allocator>>,
    counts: [AtomicU64; 3],
    guessed: Mutex<Option<Values>>,
}

/// Says whether a plan that can be no better than these values is of no use.
pub type Hopeless<'a> = &'a dyn Fn(&Values) -> bool;

impl Scorer {
    pub fn new(problem: &Problem) -> Self {
        let method = match problem.allocation_method() {
            AllocationMethod::Flow if !problem.has_capacities() => AllocationMethod::Nearest,
            method => method,
        };
        let outlines: Vec<Outline> =
            problem.objectives.iter().map(|objective| objective.goal.outline(problem)).collect();
        Self {
            resolution: Resolution::new(problem, &outlines),
            outlines,
            required: problem.rules.required(&problem.sites),
            existing: problem.sites.with_status(|status| status == Status::Existing).count(),
            must_serve_everyone: problem.must_serve_everyone(),
            charges_unserved: problem.allocation.unserved_cost.is_some()
                && problem.objectives.iter().any(|objective| objective.goal.basis() == Basis::EveryTrip),
            method,
            nearest: Nearest::new(problem),
            allocator: (method != AllocationMethod::Nearest).then(|| allocator(problem)),
            counts: Default::default(),
            guessed: Mutex::new(None),
            problem: problem.clone(),
        }
    }

    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// One for each objective.
    pub fn outlines(&self) -> &[Outline] {
        &self.outlines
    }

    pub fn resolution(&self) -> Resolution {
        self.resolution
    }

    pub fn must_serve_everyone(&self) -> bool {
        self.must_serve_everyone
    }

    /// Whether everybody simply goes to their nearest allowed site.
    pub fn is_nearest(&self) -> bool {
        self.allocator.is_none()
    }

    /// Whether [`Self::score_split`] can differ from a full score.
    pub fn is_nested(&self) -> bool {
        self.method == AllocationMethod::Ga
    }

    pub fn spent(&self) -> Spent {
        let [evaluations, inner_generations, inner_evaluations] =
            self.counts.each_ref().map(|count| count.load(Relaxed));
        Spent { evaluations, inner_generations, inner_evaluations }
    }

    /// If any score so far rested on an allocation or a rival's reply that is not known to be the best: the best that
    /// any of those plans could be in each objective.
    pub fn guessed(&self) -> Option<Values> {
        *self.guessed.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn guess(&self, floor: Values) {
        let mut guessed = self.guessed.lock().unwrap_or_else(PoisonError::into_inner);
        *guessed = Some(guessed.map_or(floor, |known| std::array::from_fn(|at| known[at].min(floor[at]))));
    }

    pub fn breaches(&self, plan: &[usize]) -> Vec<Breach> {
        self.problem.rules.breaches(&self.problem.sites, &self.required, self.existing, plan)
    }

    /// `values` in real units.
    pub fn real(&self, values: &Values) -> Vec<f64> {
        self.problem
            .objectives
            .iter()
            .zip(values)
            .map(|(objective, value)| objective.sense.sign() * value + 0.0)
            .collect()
    }

    /// Bounds on the travel of the plans one move from `scored`, if it was allocated under capacities.
    pub fn move_bounds(&self, scored: &Scored) -> Option<Box<dyn MoveBounds + '_>> {
        self.allocator.as_ref()?.move_bounds(&self.problem, &scored.plan, scored.prices.as_ref()?)
    }

    /// Scores `plan`, unless a true bound on it turns out `hopeless`. A `neighbour` only makes it quicker.
    pub fn score_unless(&self, plan: &Plan, neighbour: Option<&Scored>, hopeless: Hopeless) -> Option<Scored> {
        let size = |breach: Breach| breach.size(&self.problem.rules, &self.problem.sites);
        match self.breaches(plan).into_iter().map(size).reduce(|sum, size| sum + size) {
            Some(changes) => Some(Scored::new(plan, Infeasibility::Sites(changes))),
            None => self.serve(plan, neighbour, hopeless, self.is_nested()).map(|(scored, _)| scored),
        }
    }

    /// Like [`Self::score_unless`] for a plan whose sites obey the rules, but lets points be split: a quick stand-in
    /// for the nested GA, with no more travel.
    pub fn score_split(&self, plan: &Plan, neighbour: Option<&Scored>, hopeless: Hopeless) -> Option<Scored> {
        self.serve(plan, neighbour, hopeless, false).map(|(scored, _)| scored)
    }

    /// Allocates and scores, whatever rules the sites break. The shares are left empty when everybody goes to their
    /// nearest site.
    pub(super) fn serve(
        &self,
        plan: &Plan,
        neighbour: Option<&Scored>,
        hopeless: Hopeless,
        keeps_points_whole: bool,
    ) -> Option<(Scored, Vec<Share>)> {
        self.counts[0].fetch_add(1, Relaxed);
        work::spend(300 + plan.len() * if self.problem.rules.min_spacing.is_some() { plan.len() } else { 4 });
        let mut scored = Scored::new(plan, Infeasibility::None);
        self.fill(&mut scored, Trips::default(), |basis| basis == Basis::Sites);
        if self.must_serve_everyone
            || self.problem.objectives.iter().any(|objective| objective.goal.basis() != Basis::Sites)
        {
            self.nearest.with_trips(&self.problem, plan, |trips, unserved| {
                self.fill_from_trips(&mut scored, trips, unserved > 0);
                if unserved > 0 && self.must_serve_everyone {
                    scored.violation = Infeasibility::Stranded(unserved as f64 / self.problem.demand.len() as f64);
                }
            });
        }
        let mut shares = Vec::new();
        if let Some(allocator) = self.allocator.as_deref().filter(|_| scored.feasible()) {
            shares = self.allocate(allocator, &mut scored, neighbour, hopeless, keeps_points_whole)?;
        }
        if scored.feasible() {
            if hopeless(&scored.values) {
                return None;
            }
            self.settle(&mut scored);
            if scored.optimistic.contains(&true) {
                self.guess(scored.values);
            }
        }
        Some((scored, shares))
    }

    fn fill(&self, scored: &mut Scored, trips: Trips, wanted: impl Fn(Basis) -> bool) {
        for (objective, value) in self.problem.objectives.iter().zip(&mut scored.values) {
            if wanted(objective.goal.basis()) {
                *value = objective.sense.sign() * objective.goal.value(&self.problem, &scored.plan, trips);
            }
        }
    }

    fn fill_from_trips(&self, scored: &mut Scored, trips: Trips, has_unserved: bool) {
        self.fill(scored, trips, |basis| basis != Basis::Sites);
        let unserved = trips.travel.iter().zip(trips.weight).filter(|(trip, _)| trip.is_infinite());
        scored.charged = if has_unserved && self.charges_unserved {
            unserved.fold(0.0, |sum, (_, weight)| sum + weight)
        } else {
            0.0
        };
    }

    pub(super) fn settle(&self, scored: &mut Scored) {
        for (at, objective) in self.problem.objectives.iter().enumerate() {
            if let Some((value, exact)) = objective.goal.settle(&self.problem, &scored.plan) {
                (scored.values[at], scored.optimistic[at]) = (objective.sense.sign() * value, !exact);
            }
        }
    }

    /// The best that `nearest`, a plan's values without capacities, can become once they cost `effort` in all.
    fn floor(&self, plan: &Plan, nearest: &Values, effort: f64) -> Values {
        let mut floor = *nearest;
        for ((objective, outline), value) in self.problem.objectives.iter().zip(&self.outlines).zip(&mut floor) {
            if objective.goal.basis() == Basis::Sites {
                continue;
            }
            if self.problem.has_soft_preferences() || !objective.goal.nearest_is_best() {
                *value = f64::NEG_INFINITY;
            } else if let Some(Curve::Linear { rate, .. }) = outline.per_trip {
                *value = value.max(outline.of_sites(plan) + rate * effort);
            }
        }
        floor
    }

    fn allocate(
        &self,
        allocator: &dyn Allocator,
        scored: &mut Scored,
        neighbour: Option<&Scored>,
        hopeless: Hopeless,
        keeps_points_whole: bool,
    ) -> Option<Vec<Share>> {
        let (plan, nearest) = (&scored.plan.clone(), scored.values);
        let neighbour = neighbour.and_then(|neighbour| Some((&neighbour.plan, neighbour.prices.as_ref()?)));
        let prune = &|cost: f64| hopeless(&self.floor(plan, &nearest, cost));
        let allocation = allocator.allocate(&self.problem, &Request { plan, neighbour, keeps_points_whole, prune })?;
        self.counts[1].fetch_add(allocation.generations, Relaxed);
        self.counts[2].fetch_add(allocation.evaluations, Relaxed);
        allocation.lower_bound.into_iter().for_each(|cost| self.guess(self.floor(plan, &nearest, cost)));
        (scored.prices, scored.allocation_gap) = (allocation.prices, allocation.gap);
        scored.violation = match allocation.shortfall {
            None => Infeasibility::None,
            Some(Shortfall::InTotal(share)) => Infeasibility::Capacity(share),
            Some(Shortfall::InPlace(share)) => Infeasibility::Overload(share),
        };
        if !allocation.shares.is_empty() {
            self.fill_from_shares(scored, &allocation.shares);
        }
        Some(allocation.shares)
    }

    fn fill_from_shares(&self, scored: &mut Scored, shares: &[Share]) {
        let (demand, types) = (&self.problem.demand, &self.problem.sites.types);
        let no_trip = |share: &Share| if demand.is_empty_at(share.point) { 0.0 } else { f64::INFINITY };
        let travel: Vec<f64> = shares.iter().map(|share| share.travel.unwrap_or_else(|| no_trip(share))).collect();
        let weight: Vec<f64> = shares.iter().map(|share| share.share * demand.weight[share.point]).collect();
        let pleased = |share: &Share| {
            demand.preference(share.point).is_some_and(|wanted| share.site.and_then(|site| types[site]) == Some(wanted))
        };
        let satisfied =
            shares.iter().zip(&weight).filter(|(share, _)| pleased(share)).fold(0.0, |sum, (_, weight)| sum + weight);
        self.fill_from_trips(scored, Trips { travel: &travel, weight: &weight, satisfied }, true);
    }
}
