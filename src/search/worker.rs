//! One task's view of a search: what was known when its batch began, its own random stream, and what it finds.
//!
//! Tasks never see each other's finds, and are merged in a fixed order, so the number of threads changes nothing.

use rustc_hash::FxHashMap;

use super::Rng;
use super::front::Archive;
use super::local::Grain;
use super::setting::Setting;
use crate::allocate::scramble;
use crate::evaluate::{Hopeless, Scored, Values};
use crate::model::{Move, Plan, work};

/// A score that took more work than this is remembered whole.
const DEAR: u64 = 40_000;

/// What all earlier batches found.
pub struct Known {
    pub front: Archive<Scored>,
    /// By fingerprint, the plans that the front has been offered or is sure to beat, with the score if it was dear.
    pub judged: FxHashMap<u64, Option<Box<Scored>>>,
}

impl Known {
    pub fn has_judged(&self, fingerprint: u64) -> bool {
        self.judged.contains_key(&fingerprint)
    }
}

pub fn fingerprint(plan: &[usize]) -> u64 {
    plan.iter().fold(0, |print, &site| fingerprint_after(print, Move { close: None, open: Some(site) }))
}

#[inline]
pub fn fingerprint_after(print: u64, step: Move) -> u64 {
    let mark =
        |site: Option<usize>| site.map_or(0, |site| scramble((site as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15)));
    print ^ mark(step.close) ^ mark(step.open)
}

/// What one task found.
#[derive(Default)]
pub struct Finds {
    /// Feasible plans that the front did not beat.
    pub plans: Vec<Scored>,
    pub nearest_miss: Option<Scored>,
    pub judged: FxHashMap<u64, Option<Box<Scored>>>,
    pub work: u64,
}

pub struct Worker<'a> {
    pub setting: &'a Setting<'a>,
    pub known: &'a Known,
    pub rng: Rng,
    /// Whether every plan that is scored is offered to the front, as opposed to a method's answers only.
    collects: bool,
    started: u64,
    budget: u64,
    finds: Finds,
}

impl<'a> Worker<'a> {
    pub fn new(setting: &'a Setting<'a>, known: &'a Known, rng: Rng, collects: bool, budget: u64) -> Self {
        Self { setting, known, rng, collects, started: work::spent(), budget, finds: Finds::default() }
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
        self.left() == 0 || self.setting.clock.is_over()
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
        self.score_unless(plan, None, Grain::True, &|_| false).unwrap_or_else(|| Scored::abandoned(plan))
    }

    /// See [`crate::evaluate::Scorer::score_unless`].
    pub fn score_unless(
        &mut self,
        plan: &Plan,
        neighbour: Option<&Scored>,
        grain: Grain,
        hopeless: Hopeless,
    ) -> Option<Scored> {
        let (scorer, print, before) = (self.setting.scorer, fingerprint(plan), work::spent());
        // Once there is some plan to give, a long score need not outlast the time limit.
        let hopeless = &|floor: &Values| {
            hopeless(floor) || (!scorer.is_nearest() && self.known.front.len() > 0 && self.setting.clock.is_over())
        };
        if grain == Grain::Split && scorer.is_nested() && self.setting.choices.admit(plan) {
            return scorer.score_split(plan, neighbour, hopeless);
        }
        let remembered = self.finds.judged.get(&print).or_else(|| self.known.judged.get(&print));
        if let Some(scored) = remembered.and_then(Option::as_deref).filter(|scored| scored.plan == *plan) {
            work::spend(200);
            return Some(scored.clone());
        }
        let scored = scorer.score_unless(plan, neighbour, hopeless)?;
        self.finds.judged.insert(print, (work::spent() - before > DEAR).then(|| Box::new(scored.clone())));
        if !scored.feasible() && self.finds.nearest_miss.as_ref().is_none_or(|miss| scored.violation < miss.violation) {
            self.finds.nearest_miss = Some(scored.clone());
        } else if scored.feasible() && self.collects && !self.known.front.covers(&scored.values) {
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
