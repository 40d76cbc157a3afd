//! Complete enumeration: a depth-first walk through every set of sites that the rules allow. Each plan is scored, or
//! pruned as soon as a lower bound on its values is no better than a plan on the front.

use std::ops::{ControlFlow, RangeInclusive};

use rand::SeedableRng;

use crate::evaluate::Integrality;
use crate::model::{Move, Plan, work};
use crate::search::context::Context;
use crate::search::feasible_set::{FeasibleSet, Totals};
use crate::search::findings::fingerprint;
use crate::search::state::{Search, TASKS};
use crate::search::{Activity, Rng, Stage};

/// Batches are small at first, so that the front soon prunes many plans, and then grow.
const SMALLEST_BATCH: usize = 64;
const LARGEST_BATCH: usize = 16_384;

/// The sites that a plan may or may not open: those open today, and the others.
fn optional(feasible_set: &FeasibleSet) -> (Vec<usize>, Vec<usize>) {
    let free = feasible_set.usable.iter().filter(|&&site| !feasible_set.is_required(site));
    free.partition(|site| feasible_set.existing.binary_search(site).is_ok())
}

/// How many of the optional sites may be chosen: of those that are open `today`, and of the others.
fn allowed(feasible_set: &FeasibleSet, today: &[usize]) -> [RangeInclusive<usize>; 2] {
    let less = |range: &RangeInclusive<usize>, taken: usize| {
        range.start().saturating_sub(taken)..=range.end().saturating_sub(taken)
    };
    [
        less(&feasible_set.kept, feasible_set.existing.len() - today.len()),
        less(&feasible_set.added, feasible_set.required_candidates()),
    ]
}

/// The number of plans with an allowed count of openings and closures; infinite when it is astronomic.
pub fn count_plans(feasible_set: &FeasibleSet) -> f64 {
    let ways = |items: usize, chosen: usize| match items.checked_sub(chosen).map(|rest| rest.min(chosen)) {
        None => 0.0,
        Some(few) if few > 64 => f64::INFINITY,
        Some(few) => (0..few).fold(1.0, |ways, at| ways * (items - at) as f64 / (at + 1) as f64),
    };
    let ((today, new), required) = (optional(feasible_set), feasible_set.required.len());
    let mut total = 0.0;
    let [keeping, adding] = allowed(feasible_set, &today);
    for kept in *keeping.start()..=today.len().min(feasible_set.most - required).min(*keeping.end()) {
        let fewest = (feasible_set.fewest - required).saturating_sub(kept).max(*adding.start());
        for opened in fewest..=new.len().min(feasible_set.most - required - kept).min(*adding.end()) {
            total += ways(today.len(), kept) * ways(new.len(), opened);
            if total > 1e18 {
                return f64::INFINITY;
            }
        }
    }
    total
}

/// The least work of going through every plan.
pub fn enumeration_cost(context: &Context) -> f64 {
    let plan = context.feasible_set.any_plan(&mut Rng::seed_from_u64(0));
    let before = work::spent();
    context.scorer.score_relaxed(&plan, None, &|_| true);
    count_plans(&context.feasible_set) * (work::spent() - before) as f64
}

struct Walk<'s, 'a> {
    search: &'s mut Search<'a>,
    /// The optional sites, with the first `today` of them open today.
    sites: Vec<usize>,
    today: usize,
    chosen: Vec<usize>,
    totals: Totals,
    batch: Vec<Plan>,
    /// Sets of sites looked at.
    seen: usize,
    seen_at_last_batch: usize,
    total: f64,
    give_up_at: u64,
}

/// Goes through every plan, unless time runs out or the work passes `limit`.
pub fn enumerate(search: &mut Search, limit: u64) {
    let feasible_set = &search.context.feasible_set;
    let (today, new) = optional(feasible_set);
    search.set_stage(Stage::Enumerating);
    search.keeps_every_plan = true;
    let before = search.set_activity(Activity::Enumeration);
    let mut walk = Walk {
        today: today.len(),
        sites: [&today[..], &new].concat(),
        chosen: feasible_set.required.clone(),
        totals: feasible_set.totals(&feasible_set.required),
        batch: Vec::new(),
        seen: 0,
        seen_at_last_batch: 0,
        total: count_plans(feasible_set),
        give_up_at: search.work().saturating_add(limit),
        search,
    };
    let finished =
        walk.extend(0, *allowed(feasible_set, &today)[0].start()).is_continue() && walk.flush().is_continue();
    search.evidence.is_enumerated = finished;
    search.set_activity(before);
}

impl Walk<'_, '_> {
    /// Visits the chosen sites, and every way to add sites from the place `from` on, of which `keep` are open today.
    fn extend(&mut self, from: usize, keep: usize) -> ControlFlow<()> {
        let feasible_set = &self.search.context.feasible_set;
        if self.chosen.len() >= feasible_set.fewest && keep == 0 && feasible_set.contains(&self.chosen) {
            self.batch.push(Plan::new(self.chosen.iter().copied()));
        }
        self.seen += 1;
        if self.seen - self.seen_at_last_batch >= (self.seen_at_last_batch / 4).clamp(SMALLEST_BATCH, LARGEST_BATCH) {
            self.flush()?;
        }
        if self.chosen.len() + keep.max(1) > feasible_set.most {
            return ControlFlow::Continue(());
        }
        let missing = feasible_set.fewest.saturating_sub(self.chosen.len()).max(1);
        let end = (self.sites.len() + 1).saturating_sub(missing).min(if keep > 0 {
            (self.today + 1).saturating_sub(keep)
        } else {
            usize::MAX
        });
        for at in from..end {
            let site = self.sites[at];
            let before = self.totals.clone();
            feasible_set.apply(&mut self.totals, Move { close: None, open: Some(site) });
            if feasible_set.can_be_finished(&self.totals)
                && !self.chosen.iter().any(|&other| feasible_set.clash(site, other))
            {
                self.chosen.push(site);
                self.extend(at + 1, keep.saturating_sub(1))?;
                self.chosen.pop();
            }
            self.totals = before;
        }
        ControlFlow::Continue(())
    }

    fn flush(&mut self) -> ControlFlow<()> {
        let (search, plans) = (&mut *self.search, std::mem::take(&mut self.batch));
        self.seen_at_last_batch = self.seen;
        search.set_fraction_done(self.seen as f64 / self.total);
        let tasks: Vec<&[Plan]> = plans.chunks(plans.len().div_ceil(TASKS).max(1)).collect();
        let finished = search.batch(tasks, self.give_up_at.saturating_sub(search.work()), |worker, plans| {
            let findings = worker.findings;
            plans.iter().all(|plan| {
                if !findings.has_judged(fingerprint(plan)) {
                    worker.score_unless(plan, None, Integrality::AsStated, &|bound| findings.front().covers(bound));
                }
                !worker.is_spent()
            })
        });
        if finished.contains(&false) || search.is_over() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
