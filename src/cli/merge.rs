//! The `merge` command.

use std::path::PathBuf;

use super::output;
use crate::error::Result;
use crate::run::{self, Run};
use crate::text::plural;

/// Join runs of one scenario into their common front
#[derive(clap::Args)]
#[command(after_help = "Example:
  parallel sitefront solve study.toml --seed {} --out seed-{}.json ::: 1 2 3 4
  sitefront merge seed-*.json --out run.json")]
pub struct Args {
    /// Saved runs, which may differ in seed, algorithm and time limit
    #[arg(value_name = "RUN", required = true)]
    runs: Vec<PathBuf>,
    /// Save the joint run here
    #[arg(long, value_name = "RUN")]
    out: PathBuf,
}

pub fn run(args: Args) -> Result<()> {
    let mut joint = Run::load(&args.runs[0])?;
    let first_version = joint.version.clone();
    for path in &args.runs[1..] {
        run::merge(&mut joint, Run::load(path)?).map_err(|error| error.in_file(path.display()))?;
    }
    if joint.version != first_version {
        let (versions, out) = (&joint.version, args.out.display());
        output::warn([format!(
            "the runs are from sitefront {versions}, which may value plans differently, so no proof or bound is kept; \
             `sitefront solve {out} --out {out}` scores every plan afresh"
        )]);
    }
    run::spare_inputs(&joint.scenario, &args.out)?;
    joint.save(&args.out)?;
    let (runs, plans) = (plural(args.runs.len(), "run"), plural(joint.plans.len(), "plan"));
    output::print(&format!("{runs} give {plans}, saved in {}", args.out.display()))
}
