//! The `solve` command.

use std::path::PathBuf;
use std::time::Instant;

use super::searching::{Flags, stop_on_signals, with_progress};
use super::{output, rank};
use crate::error::{Error, Result};
use crate::model::Algorithm;
use crate::run::{self, Ending, Job, Resumed, Run, Target};
use crate::save;
use crate::scenario::Study;
use crate::text::count;

/// Search for the best trade-offs, and print a shortlist
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sitefront solve clinics
  sitefront solve study.toml --out run.json --time-limit 30
  sitefront solve study.toml --set constraints.open=5 --json
  sitefront solve run.json --seed 2 --out run.json     search on from a saved run

Ctrl-C, SIGTERM or SIGHUP ends the search early: the plans so far are saved and printed, and the exit code is 1.")]
pub struct Args {
    /// A scenario file, a saved run or a built-in example
    target: String,
    /// Save the run here
    #[arg(long, value_name = "RUN")]
    out: Option<PathBuf>,
    /// Print the whole run as JSON
    #[arg(long)]
    json: bool,
    /// The search method [default: the scenario's, or auto]
    #[arg(long, value_name = "A", value_parser = super::searching::algorithm())]
    algorithm: Option<Algorithm>,
    #[command(flatten)]
    flags: Flags,
}

pub fn run(args: Args) -> Result<()> {
    let started = Instant::now();
    args.flags.use_threads()?;
    let (study, mut job, earlier) = prepare(&args.target, &args.flags, started)?;
    job.settings.algorithm = args.algorithm.unwrap_or(job.settings.algorithm);
    if let Some(out) = &args.out {
        run::spare_inputs(&study.source, out)?;
        save::check_writable(out)?;
    }
    let mut run = search(&study, &job)?;
    earlier.inspect(|earlier| run::keep_earlier(&mut run, earlier, job.settings.max_plans));
    // A failed save must not cost the result too.
    let saved = args
        .out
        .as_ref()
        .map_or(Ok(()), |out| run.save(out).map(|()| output::note(&format!("Saved {}", out.display()))));
    if args.json { output::print_json(&run) } else { output::print(&rank::shortlist_text(&run)) }?;
    saved?;
    match run.search.ending {
        Ending::Stopped => Err(Error::other("a signal ended the search early, so better plans may exist")),
        _ => Ok(()),
    }
}

/// Solves `target` as it stands, and prints the shortlist.
pub fn print_for(target: &str, overrides: &[String]) -> Result<()> {
    output::print(&rank::shortlist_text(&run_of(target, overrides)?.0))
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

fn search(study: &Study, job: &Job) -> Result<Run> {
    let stop = stop_on_signals()?;
    output::warn(job.settings.unread());
    let run = with_progress(|show| {
        run::search(study, job, &stop, &mut |update| show(update.fraction, &|| update.summary()))
    })?;
    if run.search.sites_left_out > 0 {
        let (left_out, all) = (count(run.search.sites_left_out), count(study.problem.sites.len()));
        let (want, fix) = match run.search.ending {
            Ending::Finished => ("memory", "use fewer sites, or set `max_travel` so that far pairs are left out"),
            _ => ("time", "a longer --time-limit, fewer sites or a `max_travel` would let it try them all"),
        };
        output::warn([format!(
            "there was no {want} to work out the routes to {left_out} of the {all} sites, so the search did not try them; {fix}"
        )]);
    }
    if run.search.ending == Ending::TimeLimit {
        output::note("The time limit ended the search; a longer one may find better plans.");
    }
    Ok(run)
}
