//! The `solve` command.

use std::path::PathBuf;
use std::time::Instant;

use super::searching::{Flags, prepare, search};
use super::{output, plans};
use crate::error::{Error, Result};
use crate::run::{self, Ending};
use crate::save;
use crate::search::Algorithm;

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
    if args.json { output::print_json(&run) } else { output::print(&plans::shortlist_text(&run, Some(&study))) }?;
    saved?;
    match run.search.ending {
        Ending::Stopped => Err(Error::other("a signal ended the search early, so better plans may exist")),
        _ => Ok(()),
    }
}
