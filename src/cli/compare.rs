//! The `compare` command.

use std::path::PathBuf;
use std::time::Instant;

use super::output;
use super::searching::{self, Flags, prepare, stop_on_signals, with_progress};
use crate::error::Result;
use crate::present::{comparison, verdict};
use crate::report;
use crate::run::{self, Comparison};
use crate::scenario::unread_keys;
use crate::search::Algorithm;
use crate::text::printable;

/// Run search methods side by side, over several seeds
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sitefront compare clinics
  sitefront compare study.toml --algorithms ga,annealing,aco --runs 10 --time-limit 5
  sitefront compare hospitals --out comparison       also draw the curves and the overlay map

The time limit is for each run.")]
pub struct Args {
    /// A scenario file, a saved run or a built-in example
    target: String,
    /// The methods, with commas between
    #[arg(long, value_name = "A,B", value_delimiter = ',', value_parser = searching::algorithm())]
    #[arg(default_value = "nsga2,nsga2-plain,weighted-sum,ga,annealing,aco,greedy")]
    algorithms: Vec<Algorithm>,
    /// Runs of each method, with seeds counted up from the first
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = clap::value_parser!(u16).range(1..=1000))]
    runs: u16,
    /// Print JSON, with every run
    #[arg(long)]
    json: bool,
    /// Draw the convergence curves and the overlay map as SVG files in this folder
    #[arg(long, value_name = "FOLDER")]
    out: Option<PathBuf>,
    #[command(flatten)]
    flags: Flags,
}

pub fn run(args: Args) -> Result<()> {
    args.flags.use_threads()?;
    let (study, job, _) = prepare(&args.target, &args.flags, Instant::now())?;
    let mut algorithms = Vec::new();
    args.algorithms
        .iter()
        .for_each(|algorithm| algorithms.extend(Some(*algorithm).filter(|algorithm| !algorithms.contains(algorithm))));
    output::warn(unread_keys(&job.settings, &algorithms));
    let stop = stop_on_signals()?;
    let comparison = with_progress(|show| {
        let mut watch = |algorithm, fraction, update: &run::Update| {
            show(fraction, &|| format!("{algorithm}, {}", verdict::of_progress(update)))
        };
        run::compare(&study, &job, &algorithms, args.runs.into(), &stop, &mut watch)
    })?;
    if args.json { output::print_json(&comparison) } else { output::print(&as_text(&comparison)) }?;
    if let Some(folder) = &args.out {
        let written = report::write_comparison(&comparison, &study, folder)?;
        output::warn(&written.warnings);
        written.files.iter().for_each(|file| output::note(&format!("Saved {}", file.display())));
    }
    Ok(())
}

fn as_text(methods: &Comparison) -> String {
    let (table, scores) = (output::table(&comparison::table(methods)), comparison::score_meaning(methods));
    let volume =
        methods.weights.as_ref().map_or("", |_| "\nHypervolume: how much of all runs' joint front a run covers.");
    format!(
        "{table}\nBest and mean: {}.{volume}\nGap: how far the mean is behind the best run of all.",
        printable(&scores)
    )
}
