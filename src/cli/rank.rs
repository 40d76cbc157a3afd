//! The `rank` command.

use serde_json::json;

use super::flags::{AlternativesFlags, Judging};
use super::plans::{TOP, ranking_text};
use super::{output, searching};
use crate::decide::{Decisions, equal_weights};
use crate::error::{Error, Result};
use crate::present::PlanTable;
use crate::run::Alternatives;

/// Order the plans of a run, or the rows of any table, best first
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sitefront rank run.json --weights 5,3,2
  sitefront rank run.json --weights \"Health board\" --limit \"Travel<=400 m\"
  sitefront rank run.json --saved --json
  sitefront rank offers.csv --id supplier --columns price,quality --maximize quality --method chebyshev

Plans beyond a limit are left out. If none is left, the exit code is 3.")]
pub struct Args {
    /// A saved run or a table of alternatives; a scenario or an example is solved first
    #[arg(value_name = "RUN|CSV")]
    target: String,
    /// One for each objective (5,3,2), by name (Travel=5,Cost=3), or a stakeholder's name [default: equal]
    #[arg(long, value_name = "W", allow_hyphen_values = true)]
    weights: Option<String>,
    #[command(flatten)]
    judging: Judging,
    /// Start from the weights, method and limits saved with the run
    #[arg(long)]
    saved: bool,
    /// Show only the first N [default: 10, and all with --json]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    top: Option<u32>,
    /// Print the ranking as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    alternatives: AlternativesFlags,
}

pub fn run(args: Args) -> Result<()> {
    let (mut table, sites, mut decisions) = match args.alternatives.layout_for(&args.target)? {
        Some(_) if args.saved => return Err(Error::input("a table holds no saved weights").fix("remove --saved")),
        Some(layout) => {
            let alternatives = Alternatives::read(&args.target, &layout)?;
            output::warn(&alternatives.warnings);
            (PlanTable::new(alternatives.table), alternatives.sites, Decisions::default())
        }
        None => {
            let (run, _) = searching::run_of(&args.target, &[])?;
            (PlanTable::new(run.table()), run.plans.into_iter().map(|plan| plan.sites).collect(), run.decisions)
        }
    };
    if !args.saved {
        decisions = Decisions { stakeholders: decisions.stakeholders, ..Decisions::default() };
    }
    let weights = match &args.weights {
        Some(text) => table.parse_weights(text, &decisions.stakeholders).map_err(|error| error.at("--weights"))?,
        None => decisions.weights.clone().unwrap_or_else(|| equal_weights(table.objectives())),
    };
    args.judging.apply(&mut table, &mut decisions)?;
    let top = args.top.map_or(if args.json { usize::MAX } else { TOP }, |top| top as usize);
    if !args.json {
        return output::print(&ranking_text(&table, &sites, &weights, &decisions.limits, top));
    }
    let entry = |row: usize| {
        json!({"id": table.ids[row], "score": table.score(row, &weights), "normalized": table.scaled(row),
            "t": table.t(row), "values": table.values(row), "sites": sites[row]})
    };
    let objectives = table.criteria.iter().map(|criterion| json!({"name": criterion.name, "sense": criterion.sense}));
    let ranking = table.ranking(&weights).into_iter().take(top.min(table.count_within_limits())).map(entry);
    output::print_json(
        &json!({"objectives": objectives.collect::<Vec<_>>(), "method": table.method, "weights": weights,
        "ranking": ranking.collect::<Vec<_>>()}),
    )
}
