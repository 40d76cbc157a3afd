//! Searching on from a saved run, perhaps with a changed scenario, without losing what was found or decided.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use super::{Job, Run};
use crate::decide::{Decisions, Limit, Pin, Stakeholder};
use crate::error::Result;
use crate::evaluate::Scorer;
use crate::model::Plan;
use crate::scenario::Study;
use crate::text::listing;

/// A saved run, its study as it now is, and the search that goes on from it.
pub struct Resumed {
    pub earlier: Run,
    /// Its warnings say what could not be carried over.
    pub study: Study,
    pub job: Job,
}

impl Resumed {
    /// Fails if an input that the run read has changed.
    pub fn new(earlier: Run, overrides: &[String]) -> Result<Self> {
        let mut study = earlier.study_with(overrides)?;
        let mut job = Job::resuming(&study, &earlier);
        let sets = |key: &str| {
            let keys = overrides.iter().map(|flag| flag.split('=').next().unwrap_or_default().replace([' ', '"'], ""));
            keys.into_iter()
                .any(|set| format!("{set}.").starts_with(&format!("{key}.")) || key.starts_with(&format!("{set}.")))
        };
        if sets("search.algorithm") {
            job.settings.algorithm = study.search.algorithm;
        }
        if sets("search.seed") {
            job.settings.seed = study.search.seed;
        }
        if !overrides.is_empty() || !earlier.is_of_this_version() {
            let lost = job.fit_to(&study, &earlier);
            if sets("stakeholder") {
                update_people(
                    &mut job.decisions.stakeholders,
                    &study.stakeholders,
                    &earlier.scenario.stakeholder_names(),
                );
            }
            study.warnings.extend(
                (!lost.is_empty()).then(|| format!("the changed scenario has no place for {}", listing(lost, 12))),
            );
        }
        Ok(Self { earlier, study, job })
    }
}

impl Job {
    /// Makes a job that resumes `earlier` suit a `study` that may differ from that run's. Gives what has no place in it.
    pub fn fit_to(&mut self, study: &Study, earlier: &Run) -> Vec<String> {
        let (ids, mut lost): (FxHashSet<&String>, _) = (study.problem.sites.ids.iter().collect(), Vec::new());
        self.known.iter_mut().for_each(|plan| plan.retain(|id| ids.contains(id)));
        self.decisions = carried(earlier, study, &ids, &mut lost);
        lost
    }
}

/// The run's decisions as they apply to `study`, which has the site `ids`. Objectives are matched by name, or else by
/// place and kind, and pins are scored again.
fn carried(run: &Run, study: &Study, ids: &FxHashSet<&String>, lost: &mut Vec<String>) -> Decisions {
    let (old, objectives) = (&run.decisions, &study.problem.objectives);
    let is_renamed = |at: usize| {
        let is_gone = |name: &String| objectives.iter().all(|objective| objective.name != *name);
        run.objectives.get(at).is_some_and(|then| then.kind == objectives[at].kind.name && is_gone(&then.name))
    };
    let earlier_place = |at: usize| {
        run.objectives.iter().position(|then| then.name == objectives[at].name).or(is_renamed(at).then_some(at))
    };
    let places: Vec<Option<usize>> = (0..objectives.len()).map(earlier_place).collect();
    let is_unchanged = places.iter().copied().eq((0..run.objectives.len()).map(Some));
    let weights = |weights: &Vec<f64>| {
        let kept: Vec<f64> = places.iter().map(|place| place.map_or(0.0, |at| weights[at])).collect();
        let total: f64 = if is_unchanged { 1.0 } else { kept.iter().sum() };
        (total > 0.0).then(|| kept.iter().map(|weight| weight / total).collect::<Vec<f64>>())
    };

    let mut new =
        Decisions { method: old.method, weights: old.weights.as_ref().and_then(weights), ..Decisions::default() };
    lost.extend((old.weights.is_some() && new.weights.is_none()).then(|| "the weights in force".to_owned()));
    for person in &old.stakeholders {
        match weights(&person.weights) {
            Some(weights) => new.stakeholders.push(Stakeholder { weights, ..person.clone() }),
            None => lost.push(format!("the weights of {}", person.name)),
        }
    }
    for limit in &old.limits {
        let (then, now) =
            (&run.objectives[limit.objective], places.iter().position(|&place| place == Some(limit.objective)));
        match now
            .filter(|&at| objectives[at].kind.name == then.kind && objectives[at].display.unit == then.display.unit)
        {
            Some(objective) => {
                let factor = objectives[objective].display.divisor / then.display.divisor;
                new.limits.push(Limit { objective, ..limit.rescaled(factor) });
            }
            None => lost.push(format!("the limit on {}", then.name)),
        }
    }
    for (from, to, what) in [(&old.locked, &mut new.locked, "lock"), (&old.banned, &mut new.banned, "ban")] {
        let gone: Vec<String>;
        (*to, gone) = from.iter().cloned().partition(|id| ids.contains(id));
        lost.extend(gone.iter().map(|id| format!("the {what} on site {id}")));
    }
    (new.pins, new.own_plans) = (old.pins.clone(), old.own_plans.clone());
    lost.extend(score_held_plans(&mut new, study));
    new
}

/// Gives the pins and people's own plans their values under `study`. Drops, and names, those with a site that it lacks.
pub fn score_held_plans(decisions: &mut Decisions, study: &Study) -> Vec<String> {
    let (scorer, mut lost) = (LazyCell::new(|| Scorer::new(&study.problem)), Vec::new());
    // Gives whether the plan is feasible.
    let score = |plan: &mut Pin| {
        let detail = scorer.detail(&Plan::new(study.problem.sites.find(&plan.sites).ok()?));
        plan.values = detail.values;
        Some(detail.violations.is_empty())
    };
    let mut keep = |is_scored: bool, what: &str, plan: &Pin| {
        lost.extend((!is_scored).then(|| format!("the {what} of sites {}", listing(&plan.sites, 8))));
        is_scored
    };
    decisions.pins.retain_mut(|pin| keep(score(pin).is_some(), "pin", pin));
    decisions.own_plans.retain_mut(|own| {
        let feasible = score(&mut own.plan);
        own.feasible = feasible == Some(true);
        if score(&mut own.from).is_none() {
            own.from = own.plan.clone();
        }
        keep(feasible.is_some(), "own plan", &own.plan)
    });
    lost
}

/// The scenario's stakeholders take the place of those that it had, who were `named`. Those added since then stay.
fn update_people(people: &mut Vec<Stakeholder>, scenario: &[Stakeholder], named: &[String]) {
    people.retain(|person| !named.contains(&person.name) && scenario.iter().all(|other| other.name != person.name));
    people.splice(0..0, scenario.iter().cloned());
}
