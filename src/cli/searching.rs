//! What the commands that search have in common: flags, opening the target, signals and the progress bar.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use signal_hook::consts::{SIGINT, SIGTERM};

use super::output;
use crate::error::{Error, Result};
use crate::present::verdict;
use crate::run::{self, Ending, Job, PickProof, Preference, Resumed, Run, Target};
use crate::scenario::{Study, unread_keys};
use crate::search::Algorithm;
use crate::text::count;

#[derive(clap::Args)]
pub struct Flags {
    /// The same input and seed give the same plans [default: the scenario's, or 1]
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// Seconds to spend at most
    #[arg(long, value_name = "S", value_parser = seconds)]
    pub time_limit: Option<f64>,
    /// Threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Change a key of the scenario, such as constraints.open=5
    #[arg(long = "set", value_name = "KEY=VALUE")]
    pub overrides: Vec<String>,
}

pub fn seconds(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|&seconds: &f64| seconds > 0.0 && seconds.is_finite())
        .ok_or("give a number of seconds above 0")
}

pub fn algorithm() -> impl TypedValueParser<Value = Algorithm> {
    PossibleValuesParser::new(Algorithm::NAMED.map(|(_, name)| name)).try_map(|name| name.parse::<Algorithm>())
}

impl Flags {
    pub fn use_threads(&self) -> Result<()> {
        let Some(threads) = self.threads else { return Ok(()) };
        let built = rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global();
        built.map_err(|cause| Error::other(format!("cannot start {threads} threads: {cause}")).fix("lower --threads"))
    }
}

/// A flag that an interrupt, a termination or a hang-up sets. A second interrupt ends the program at once.
pub fn stop_on_signals() -> Result<Arc<AtomicBool>> {
    let (stop, interrupted) = (Arc::new(AtomicBool::new(false)), Arc::new(AtomicBool::new(false)));
    let register = || -> std::io::Result<()> {
        signal_hook::flag::register_conditional_default(SIGINT, interrupted.clone())?;
        signal_hook::flag::register(SIGINT, interrupted.clone())?;
        #[cfg(unix)]
        if !hang_ups_are_ignored() {
            signal_hook::flag::register(signal_hook::consts::SIGHUP, stop.clone())?;
        }
        [SIGINT, SIGTERM].into_iter().try_for_each(|signal| signal_hook::flag::register(signal, stop.clone()).map(drop))
    };
    register().map_err(|cause| Error::other(format!("cannot listen for signals: {cause}")))?;
    Ok(stop)
}

/// Whether we run under `nohup`, whose point is that a hang-up ends nothing.
#[cfg(unix)]
fn hang_ups_are_ignored() -> bool {
    // SAFETY: all zeroes is a valid `sigaction`, and with no new action the call only reads the current one into it.
    unsafe {
        let mut current: libc::sigaction = std::mem::zeroed();
        libc::sigaction(libc::SIGHUP, std::ptr::null(), &mut current) == 0 && current.sa_sigaction == libc::SIG_IGN
    }
}

/// Shows the share that is done, and a line that is only asked for when somebody can see it.
pub type Show<'a> = &'a (dyn Fn(f64, &dyn Fn() -> String) + Sync);

/// Runs `work` with a progress bar on stderr, if that is a terminal.
pub fn with_progress<T>(work: impl FnOnce(Show) -> T) -> T {
    const STEPS: u64 = 1000;
    let bar = ProgressBar::with_draw_target(Some(STEPS), ProgressDrawTarget::stderr_with_hz(10));
    if let Ok(style) = ProgressStyle::with_template("[{bar:24}] {elapsed:>3} {wide_msg}") {
        bar.set_style(style.progress_chars("=> "));
    }
    let result = work(&|fraction, message| {
        if !bar.is_hidden() {
            bar.set_position((fraction * STEPS as f64) as u64);
            bar.set_message(message());
        }
    });
    bar.finish_and_clear();
    result
}

/// The run that `target` is, or a new one of the study that it is, with that study.
pub fn run_of(target: &str, overrides: &[String]) -> Result<(Run, Option<Study>)> {
    match run::open(target, overrides)? {
        Target::Run(run, _) if overrides.is_empty() => Ok((*run, None)),
        Target::Run(run, _) => {
            let Resumed { earlier, study, job } = Resumed::new(*run, overrides)?;
            output::warn(&study.warnings);
            let mut run = search(&study, &job)?;
            run::keep_earlier(&mut run, &earlier, job.settings.max_plans);
            Ok((run, Some(study)))
        }
        Target::Study(study) => {
            output::warn(&study.warnings);
            Ok((search(&study, &Job::new(&study))?, Some(*study)))
        }
    }
}

/// The study that `target` names, the search that it and the flags ask for, and the run if it is one.
pub fn prepare(target: &str, flags: &Flags, started: Instant) -> Result<(Study, Job, Option<Run>)> {
    let (study, mut job, earlier) = match run::open(target, &flags.overrides)? {
        Target::Study(study) => {
            let job = Job::new(&study);
            (*study, job, None)
        }
        Target::Run(run, _) => {
            let Resumed { earlier, study, job } = Resumed::new(*run, &flags.overrides)?;
            (study, job, Some(earlier))
        }
    };
    output::warn(&study.warnings);
    job.started = started;
    job.settings.seed = flags.seed.unwrap_or(job.settings.seed);
    job.settings.time_limit = flags.time_limit.or(job.settings.time_limit);
    Ok((study, job, earlier))
}

/// See [`run::prove_pick`]. A signal ends it with what is known by then.
pub fn prove(study: &Study, run: &mut Run, preference: &Preference, time_limit: Option<f64>) -> Result<PickProof> {
    let (stop, spinner) = (stop_on_signals()?, ProgressBar::new_spinner().with_message("searching on for the pick"));
    spinner.enable_steady_tick(Duration::from_millis(200));
    let proof = run::prove_pick(study, run, preference, time_limit, &stop);
    spinner.finish_and_clear();
    proof
}

pub fn search(study: &Study, job: &Job) -> Result<Run> {
    let stop = stop_on_signals()?;
    output::warn(unread_keys(&job.settings, &[job.settings.algorithm]));
    let run = with_progress(|show| {
        run::search(study, job, &stop, &mut |update| show(update.fraction, &|| verdict::of_progress(update)))
    })?;
    if run.search.sites_left_out > 0 {
        let (left_out, all) = (count(run.search.sites_left_out), count(study.problem.sites.len()));
        output::warn([format!(
            "there were too many routes to work out, so the search sampled the sites and then looked round the best; \
it did not try {left_out} of the {all}, and proves nothing"
        )]);
    }
    if run.search.ending == Ending::TimeLimit {
        output::note("The time limit ended the search; a longer one may find better plans.");
    }
    Ok(run)
}
