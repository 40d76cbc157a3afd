//! Searching a study, and writing what was found as a run.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use super::record::{FORMAT, VERSION};
use super::{Baseline, ObjectiveInfo, Run, RunPlan, SearchRecord, SiteNote, Today, explain};
use crate::clock::Clock;
use crate::decide::Decisions;
use crate::error::Result;
use crate::evaluate::{Detail, Scorer};
use crate::model::{Plan, Problem};
use crate::scenario::Study;
use crate::search::{self, Outcome, Progress, Request, SearchSettings, Stage, Trace, Weighted};

/// Above this many sites, a run notes only those that it mentions.
pub const ALL_SITES_UP_TO: usize = 2_000;

/// One search to make.
#[derive(Clone)]
pub struct Job {
    pub settings: SearchSettings,
    /// The stakeholders each get a baseline; locked and banned sites bind the search.
    pub decisions: Decisions,
    /// Plans to start from, as site ids. Those that break a rule are repaired.
    pub known: Vec<Vec<String>>,
    /// When the time limit began to run.
    pub started: Instant,
}

impl Job {
    /// The search that the scenario asks for, starting now.
    pub fn new(study: &Study) -> Self {
        let decisions = Decisions { stakeholders: study.stakeholders.clone(), ..Decisions::default() };
        Self { settings: study.search.clone(), decisions, known: Vec::new(), started: Instant::now() }
    }

    /// A search that goes on from `run`, with its method, plans and decisions.
    pub fn resuming(study: &Study, run: &Run) -> Self {
        let (algorithm, seed) = (run.search.algorithm, run.search.seed);
        Self {
            settings: SearchSettings { algorithm, seed, ..study.search.clone() },
            decisions: run.decisions.clone(),
            known: run.plans.iter().map(|plan| plan.sites.clone()).collect(),
            started: Instant::now(),
        }
    }
}

/// The state of a running search. It may come thousands of times a second.
pub struct Update<'a> {
    pub stage: Stage,
    /// A guess at the share of the work done, from 0 to 1.
    pub fraction: f64,
    pub evaluations: u64,
    pub plans: usize,
    /// `None` before the search proper begins.
    snapshot: Option<&'a dyn Fn() -> Run>,
}

impl Update<'_> {
    /// The run so far, once it has a plan. This copies the front, so ask for it only when it will be shown.
    pub fn run(&self) -> Option<Run> {
        self.snapshot.filter(|_| self.plans > 0).map(|snapshot| snapshot())
    }
}

/// Searches on rayon's current pool until done or `stop` is set, when it gives the plans found so far.
pub fn search(study: &Study, job: &Job, stop: &AtomicBool, watch: &mut dyn FnMut(&Update)) -> Result<Run> {
    search_with_trace(study, job, stop, false, watch).map(|(run, _)| run)
}

/// The same, with the trace of its front if that is asked for.
pub(super) fn search_with_trace(
    study: &Study,
    job: &Job,
    stop: &AtomicBool,
    traces: bool,
    watch: &mut dyn FnMut(&Update),
) -> Result<(Run, Trace)> {
    let (sites, decisions) = (&study.problem.sites, &job.decisions);
    let (locked, banned) = (sites.find(&decisions.locked)?, sites.find(&decisions.banned)?);
    let restricted = study.problem.restricted(&locked, &banned);
    refuse_obstacles(study, &restricted)?;
    let whole = Scorer::new(&restricted);
    let today = today(&whole);
    let mut known = sites.find(&job.known.concat())?.into_iter();
    let known: Vec<Plan> = job.known.iter().map(|ids| Plan::new(known.by_ref().take(ids.len()))).collect();

    let clock = Clock::new(stop, job.started, job.settings.time_limit);
    let problem = study.search_problem.restricted(&locked, &banned);
    let is_same = problem.costs().zip(restricted.costs()).all(|(cut, whole)| Arc::ptr_eq(cut, whole));
    let scorer = if is_same { whole } else { Scorer::new(&problem) };
    let request = Request {
        settings: &job.settings,
        weights: decisions.stakeholders.iter().map(|person| person.weights.clone()).collect(),
        known,
        clock: &clock,
        has_every_site: true,
        traces,
    };
    let record = |outcome: Outcome| record(study, job, today.clone(), outcome);
    let outcome = search::solve(&scorer, &request, &mut |progress: &Progress| {
        let Progress { stage, fraction, evaluations, plans, outcome } = *progress;
        let snapshot = outcome.map(|outcome| || record(outcome()));
        watch(&Update { stage, fraction, evaluations, plans, snapshot: snapshot.as_ref().map(|it| it as _) });
    });
    let mut outcome = outcome.map_err(|failure| explain::failure(study, &restricted, failure))?;
    let trace = std::mem::take(&mut outcome.trace);
    Ok((record(outcome), trace))
}

/// Today's sites, scored like a plan.
pub fn today(scorer: &Scorer) -> Option<Today> {
    let (problem, plan) = (scorer.problem(), scorer.problem().today()?);
    let Detail { values, violations, unserved_weight, ignores_loads, .. } = scorer.detail(&plan);
    Some(Today {
        sites: problem.sites.ids_of(&plan),
        values,
        feasible: violations.is_empty(),
        unserved: unserved_weight,
        ignores_loads,
    })
}

/// Fails if it is plain, without a search, that no plan obeys the study's rules.
pub fn feasibility(study: &Study) -> Result<()> {
    refuse_obstacles(study, &study.problem)
}

fn refuse_obstacles(study: &Study, problem: &Problem) -> Result<()> {
    search::find_obstacle(problem).map_or(Ok(()), |obstacle| Err(explain::obstacle(study, problem, obstacle)))
}

fn record(study: &Study, job: &Job, today: Option<Today>, outcome: Outcome) -> Run {
    let problem = &study.problem;
    let shown = outcome.front.iter().chain(outcome.baselines.iter().map(|baseline| &baseline.found));
    let is_charged_today =
        problem.allocation.unserved_cost.is_some() && today.as_ref().is_some_and(|today| today.unserved > 0.0);
    let has_charges = is_charged_today || shown.into_iter().any(|found| found.charged > 0.0);
    let objectives = problem.objectives.iter().map(|objective| ObjectiveInfo {
        name: objective.name.clone(),
        sense: objective.sense,
        kind: objective.kind.name.to_owned(),
        display: objective.display_with(has_charges),
        scale: objective.scale,
        optimistic: false,
    });
    let plans = outcome.front.iter().zip(1..).map(|(found, id): (_, usize)| RunPlan {
        id: id.to_string(),
        sites: problem.sites.ids_of(&found.plan),
        values: found.values.clone(),
        unserved: found.charged,
    });
    let baselines = outcome.baselines.iter().map(|Weighted { weights, found, gap }| Baseline {
        weights: weights.clone(),
        sites: problem.sites.ids_of(&found.plan),
        values: found.values.clone(),
        gap: *gap,
    });
    let mut run = Run {
        format: FORMAT,
        version: VERSION.to_owned(),
        name: study.name.clone(),
        description: study.description.clone(),
        credits: study.credits.clone(),
        objectives: objectives.collect(),
        plans: plans.collect(),
        proven: false,
        baselines: baselines.collect(),
        today,
        sites: site_notes(study, &outcome),
        crs: study.map.as_ref().and_then(|map| Some(map.crs.as_ref()?.to_string())),
        bounds: Vec::new(),
        decisions: job.decisions.clone(),
        search: SearchRecord {
            algorithm: job.settings.algorithm,
            seed: job.settings.seed,
            merged_seeds: Vec::new(),
            ending: outcome.ending,
            generations: outcome.generations,
            evaluations: outcome.spent.evaluations,
            plans_found: outcome.plans_found,
            enumerated: false,
            sites_left_out: outcome.sites_left_out,
            allocation: problem.allocation_method(),
            inner_generations: outcome.spent.inner_generations,
            inner_evaluations: outcome.spent.inner_evaluations,
            allocation_gap: outcome.allocation_gap,
            history: outcome.history,
            activities: outcome.contributions,
        },
        scenario: study.source.clone(),
    };
    run.set_certificate(&outcome.certificate);
    run
}

fn site_notes(study: &Study, outcome: &Outcome) -> Vec<SiteNote> {
    let sites = &study.problem.sites;
    let mut noted = vec![sites.len() <= ALL_SITES_UP_TO; sites.len()];
    let plans =
        outcome.front.iter().chain(outcome.baselines.iter().map(|baseline| &baseline.found)).map(|found| &found.plan);
    for &site in plans.chain(&study.problem.today()).flat_map(|plan| plan.iter()) {
        noted[site] = true;
    }
    (0..sites.len()).filter(|&site| noted[site]).map(|site| SiteNote::of(study, site)).collect()
}
