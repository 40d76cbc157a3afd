//! What stays the same throughout a search, shared by all of its threads.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::choices::Choices;
use super::nearby::Nearby;
use super::sketch::Sketch;
use crate::clock::Clock;
use crate::evaluate::Scorer;

/// The points in a draft sketch: for each open site, and at the least.
const DRAFT_POINTS: (usize, usize) = (30, 1_200);

pub struct Setting<'a> {
    pub scorer: &'a Scorer,
    pub choices: Choices,
    pub clock: &'a Clock<'a>,
    /// The points in a quicker sketch, where one is worth having, and whether local search still uses it.
    draft_points: Option<usize>,
    drafting: AtomicBool,
    draft: OnceLock<Sketch>,
    sketch: OnceLock<Sketch>,
    nearby: OnceLock<Option<Nearby>>,
}

impl<'a> Setting<'a> {
    pub fn new(scorer: &'a Scorer, clock: &'a Clock<'a>) -> Self {
        let (problem, choices) = (scorer.problem(), Choices::new(scorer));
        let points = (choices.typical_count() * DRAFT_POINTS.0).max(DRAFT_POINTS.1);
        let is_worth_it = problem.objectives.len() > 1
            && problem.travel.spots().is_some()
            && scorer.is_nearest()
            && problem.demand.len() > 2 * points;
        let (draft, sketch, nearby) = Default::default();
        Self {
            scorer,
            choices,
            clock,
            draft_points: is_worth_it.then_some(points),
            drafting: is_worth_it.into(),
            draft,
            sketch,
            nearby,
        }
    }

    /// The number of objectives.
    pub fn objectives(&self) -> usize {
        self.scorer.outlines().len()
    }

    /// The sketch that local search uses. Building a sketch uses every thread, so no task may be the first to ask.
    pub fn sketch(&self) -> &Sketch {
        if !self.is_drafting() {
            return self.best_sketch();
        }
        self.draft.get_or_init(|| Sketch::new(self.scorer, &self.choices, self.draft_points, self.clock))
    }

    /// The most faithful sketch that fits in memory.
    pub fn best_sketch(&self) -> &Sketch {
        self.sketch.get_or_init(|| Sketch::new(self.scorer, &self.choices, None, self.clock))
    }

    /// A wide front is filled in much sooner with clustered demand, so a search starts with that.
    pub fn is_drafting(&self) -> bool {
        self.drafting.load(Relaxed)
    }

    /// Makes local search use the best sketch from now on. Only for between batches.
    pub fn stop_drafting(&self) {
        self.drafting.store(false, Relaxed);
        self.best_sketch();
    }

    pub fn nearby(&self) -> Option<&Nearby> {
        self.nearby.get_or_init(|| Nearby::new(self.scorer.problem(), &self.choices.usable)).as_ref()
    }
}
