//! What stays the same throughout a search, shared by all of its threads.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::feasible_set::FeasibleSet;
use super::nearby::Nearby;
use super::surrogate::NeighbourLists;
use crate::clock::Clock;
use crate::evaluate::Scorer;

/// Coarse lists have this many points for each open site,
const COARSE_POINTS_A_SITE: usize = 30;
/// and at least this many.
const FEWEST_COARSE_POINTS: usize = 1_200;

pub struct Context<'a> {
    pub scorer: &'a Scorer,
    pub feasible_set: FeasibleSet,
    pub clock: &'a Clock<'a>,
    /// The points in lists of aggregated demand, where those are worth having, and whether local search still uses
    /// them.
    coarse_points: Option<usize>,
    is_coarse: AtomicBool,
    coarse: OnceLock<NeighbourLists>,
    finest: OnceLock<NeighbourLists>,
    nearby: OnceLock<Option<Nearby>>,
}

impl<'a> Context<'a> {
    pub fn new(scorer: &'a Scorer, clock: &'a Clock<'a>) -> Self {
        let (problem, feasible_set) = (scorer.problem(), FeasibleSet::new(scorer.problem()));
        let points = (feasible_set.typical_count() * COARSE_POINTS_A_SITE).max(FEWEST_COARSE_POINTS);
        // A cluster is of places that are close by the main travel, and mixes groups and people who differ today.
        let is_worth_it = problem.objectives.len() > 1
            && scorer.is_nearest()
            && problem.other_travel.is_empty()
            && scorer.surrogates().iter().all(|surrogate| !surrogate.needs_every_point)
            && problem.demand.len() > 2 * points;
        let (coarse, finest, nearby) = Default::default();
        Self {
            scorer,
            feasible_set,
            clock,
            coarse_points: is_worth_it.then_some(points),
            is_coarse: is_worth_it.into(),
            coarse,
            finest,
            nearby,
        }
    }

    /// The number of objectives.
    pub fn objectives(&self) -> usize {
        self.scorer.surrogates().len()
    }

    /// Whether moves are priced by local models, in a problem too large to score every neighbour as a check on them.
    pub fn trusts_local_models(&self) -> bool {
        const PAIRS: usize = 100_000;
        let (surrogates, problem) = (self.scorer.surrogates(), self.scorer.problem());
        self.scorer.is_nearest()
            && problem.demand.len() * self.feasible_set.usable.len() > PAIRS
            && surrogates.iter().any(|it| it.local_model.is_some())
            && surrogates.iter().all(|it| it.local_model.is_some() || it.is_lower_bound() || it.spreads)
    }

    /// The lists that local search uses. Building them uses every thread, so no task may be the first to ask.
    pub fn lists(&self) -> &NeighbourLists {
        if !self.uses_coarse_lists() {
            return self.finest_lists();
        }
        self.coarse.get_or_init(|| NeighbourLists::new(self.scorer, &self.feasible_set, self.coarse_points, self.clock))
    }

    /// The most faithful lists that fit in memory.
    pub fn finest_lists(&self) -> &NeighbourLists {
        self.finest.get_or_init(|| NeighbourLists::new(self.scorer, &self.feasible_set, None, self.clock))
    }

    /// A wide front is filled in much sooner with clustered demand, so a search starts with that.
    pub fn uses_coarse_lists(&self) -> bool {
        self.is_coarse.load(Relaxed)
    }

    /// Makes local search use the finest lists from now on. Only for between batches.
    pub fn use_finest_lists(&self) {
        self.is_coarse.store(false, Relaxed);
        self.finest_lists();
    }

    pub fn nearby(&self) -> Option<&Nearby> {
        self.nearby.get_or_init(|| Nearby::new(self.scorer.problem(), &self.feasible_set.usable)).as_ref()
    }
}
