//! One task's view of a search: what was known when its batch began, its own random stream, and what it finds.
//!
//! Tasks never see each other's finds, and are merged in a fixed order, so the number of threads changes nothing.

use super::Rng;
use super::context::Context;
use super::findings::{Findings, Judged, fingerprint};
use crate::evaluate::{Integrality, Prune, Scored, Values};
use crate::model::{Plan, work};

/// A score that took more work than this is remembered whole.
const DEAR: u64 = 40_000;

/// What one task found.
#[derive(Default)]
pub struct Finds {
    /// Feasible plans that the front did not beat.
    pub plans: Vec<Scored>,
    pub nearest_miss: Option<Scored>,
    pub judged: Judged,
    pub work: u64,
}

pub struct Worker<'a> {
    pub context: &'a Context<'a>,
    pub findings: &'a Findings,
    pub rng: Rng,
    /// Whether every plan that is scored is offered to the front, as opposed to a method's answers only.
    keeps_every_plan: bool,
    started: u64,
    budget: u64,
    finds: Finds,
}

impl<'a> Worker<'a> {
    pub fn new(
        context: &'a Context<'a>,
        findings: &'a Findings,
        rng: Rng,
        keeps_every_plan: bool,
        budget: u64,
    ) -> Self {
        Self { context, findings, rng, keeps_every_plan, started: work::spent(), budget, finds: Finds::default() }
    }

    pub fn finish(self) -> Finds {
        Finds { work: self.spent(), ..self.finds }
    }

    fn spent(&self) -> u64 {
        work::spent().wrapping_sub(self.started)
    }

    /// The work that the task may still do.
    pub fn left(&self) -> u64 {
        self.budget.saturating_sub(self.spent())
    }

    /// Asking costs a little, so that every loop on this ends.
    pub fn is_spent(&self) -> bool {
        work::spend(50);
        self.left() == 0 || self.context.clock.is_over()
    }

    /// Runs `job` with a budget of its own, which counts towards the task's.
    pub fn with_budget<T>(&mut self, budget: u64, job: impl FnOnce(&mut Self) -> T) -> T {
        let (whole, spent) = (self.budget, self.spent());
        self.budget = spent.saturating_add(budget);
        let result = job(self);
        self.budget = whole;
        result
    }

    pub fn score(&mut self, plan: &Plan) -> Scored {
        self.score_unless(plan, None, Integrality::AsStated, &|_| false).unwrap_or_else(|| Scored::abandoned(plan))
    }

    /// See [`crate::evaluate::Scorer::score_unless`].
    pub fn score_unless(
        &mut self,
        plan: &Plan,
        neighbour: Option<&Scored>,
        integrality: Integrality,
        prune: Prune,
    ) -> Option<Scored> {
        let (scorer, print, before) = (self.context.scorer, fingerprint(plan), work::spent());
        // Once there is some plan to give, a long score need not outlast the time limit.
        let prune = &|bound: &Values| {
            prune(bound) || (!scorer.is_nearest() && self.findings.front().len() > 0 && self.context.clock.is_over())
        };
        if integrality == Integrality::Relaxed && scorer.is_nested() && self.context.feasible_set.contains(plan) {
            return scorer.score_relaxed(plan, neighbour, prune);
        }
        let remembered = self.finds.judged.get(&print).or_else(|| self.findings.judged().get(&print));
        if let Some(scored) = remembered.and_then(Option::as_deref).filter(|scored| scored.plan == *plan) {
            work::spend(200);
            return Some(scored.clone());
        }
        let scored = scorer.score_unless(plan, neighbour, prune)?;
        self.finds.judged.insert(print, (work::spent() - before > DEAR).then(|| Box::new(scored.clone())));
        if !scored.feasible() && self.finds.nearest_miss.as_ref().is_none_or(|miss| scored.violation < miss.violation) {
            self.finds.nearest_miss = Some(scored.clone());
        } else if scored.feasible() && self.keeps_every_plan && !self.findings.front().covers(&scored.values) {
            work::spend(2_000);
            self.finds.plans.push(scored.clone());
        }
        Some(scored)
    }

    /// Notes that the front is sure to beat `plan`.
    pub fn rule_out(&mut self, plan: &Plan) {
        self.finds.judged.entry(fingerprint(plan)).or_default();
    }
}
