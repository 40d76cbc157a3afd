//! Loading a scenario, searching it, and scoring any plan.

use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use super::{Data, Evaluation, Front};
use crate::error::Result;
use crate::evaluate::Scorer;
use crate::model::Plan;
use crate::present::verdict;
use crate::run::{self, Job, Update};
use crate::scenario::{self, Study};
use crate::search::Algorithm;

/// A scenario and its data, read and checked. Threads may share one.
pub struct Scenario {
    study: Study,
    scorer: OnceLock<Scorer>,
}

/// What to change about the search that a scenario asks for.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The search method.
    pub algorithm: Option<Algorithm>,
    /// The same scenario and seed give the same plans, unless a time limit cuts the search.
    pub seed: Option<u64>,
    /// The time to spend at most.
    pub time_limit: Option<Duration>,
    /// Set this to true, from any thread, to end the search. It then gives the plans found so far, or an error if it has
    /// none yet.
    pub cancel: Option<Arc<AtomicBool>>,
    /// Go on from this front, with its method, seed and saved decisions. The scenario may have changed since: the
    /// plans are then scored afresh and repaired, and decisions on sites or objectives that are gone are dropped.
    pub resume: Option<Front>,
}

/// The state of a running search.
#[non_exhaustive]
pub struct Progress<'a> {
    /// What it is doing, in words for people, such as `evolving`. They may change between versions.
    pub stage: &'static str,
    /// A guess at the share of the work done, from 0 to 1.
    pub fraction: f64,
    /// How many plans it has scored.
    pub evaluations: u64,
    /// How many are on the front.
    pub plans: usize,
    update: &'a Update<'a>,
}

impl Progress<'_> {
    /// A copy of the front so far, once it has a plan.
    pub fn front(&self) -> Option<Front> {
        self.update.run().map(Front)
    }
}

impl Scenario {
    fn new(study: Study) -> Self {
        Self { study, scorer: OnceLock::new() }
    }

    /// Reads a scenario file, or a built-in example by name. Each of `overrides` is a `key=value`, as for `--set`.
    pub fn load(target: impl AsRef<Path>, overrides: &[&str]) -> Result<Self> {
        let overrides: Vec<String> = overrides.iter().map(|setting| setting.to_string()).collect();
        scenario::load(&target.as_ref().to_string_lossy(), &overrides).map(Self::new)
    }

    /// Makes a scenario from the text of its TOML and from `data`, without reading any file.
    pub fn from_memory(toml: &str, data: Data) -> Result<Self> {
        scenario::rebuild(&data.into_source(toml)?).map(Self::new)
    }

    /// What looked wrong while reading, though not enough to stop.
    pub fn warnings(&self) -> &[String] {
        &self.study.warnings
    }

    /// The demand points' ids, without any that the scenario leaves out.
    pub fn point_ids(&self) -> &[String] {
        &self.study.problem.demand.ids
    }

    /// The sites' ids, with those that the scenario generates and without any that it leaves out.
    pub fn site_ids(&self) -> &[String] {
        &self.study.problem.sites.ids
    }

    /// Searches on the current `rayon` thread pool.
    pub fn solve(&self, options: &Options) -> Result<Front> {
        self.solve_with_progress(options, |_| {})
    }

    /// The same, telling `watch` how it goes. That is called on this thread, at times thousands of times a second.
    pub fn solve_with_progress(&self, options: &Options, mut watch: impl FnMut(&Progress)) -> Result<Front> {
        let (study, earlier) = (&self.study, options.resume.as_ref().map(|front| &front.0));
        let mut job = earlier.map_or_else(|| Job::new(study), |earlier| Job::resuming(study, earlier));
        earlier.inspect(|earlier| _ = job.fit_to(study, earlier));
        let settings = &mut job.settings;
        settings.algorithm = options.algorithm.unwrap_or(settings.algorithm);
        settings.seed = options.seed.unwrap_or(settings.seed);
        settings.time_limit = options.time_limit.map(|limit| limit.as_secs_f64()).or(settings.time_limit);
        let mut run = run::search(study, &job, &options.cancel.clone().unwrap_or_default(), &mut |update| {
            let Update { stage, fraction, evaluations, plans, .. } = *update;
            watch(&Progress { stage: verdict::of_stage(stage), fraction, evaluations, plans, update });
        })?;
        earlier.inspect(|earlier| run::keep_earlier(&mut run, earlier, job.settings.max_plans));
        Ok(Front(run))
    }

    /// Scores the plan that opens the sites with these ids, whether or not it obeys the rules. The first call prepares
    /// what later ones share.
    pub fn evaluate(&self, sites: &[impl AsRef<str>]) -> Result<Evaluation> {
        let problem = &self.study.problem;
        let plan = Plan::new(problem.sites.find(sites)?);
        // Made outside the lock, because that starts parallel work, and this thread may meanwhile take up another call.
        let scorer = self.scorer.get().unwrap_or_else(|| {
            let scorer = Scorer::new(problem);
            self.scorer.get_or_init(|| scorer)
        });
        Ok(Evaluation::new(problem, scorer.detail(&plan)))
    }
}
