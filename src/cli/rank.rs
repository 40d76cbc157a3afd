//! The `rank` command.

use std::path::PathBuf;

use serde_json::json;

use super::flags::{AlternativesFlags, Judging};
use super::plans::{TOP, paragraph, ranking_text};
use super::{output, searching};
use crate::decide::{Decisions, equal_weights};
use crate::error::{Error, Result};
use crate::present::{PlanTable, verdict};
use crate::run::{self, Alternatives, Preference, Run};
use crate::save;

/// Order the plans of a run, or the rows of any table, best first
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sitefront rank run.json --weights 5,3,2
  sitefront rank run.json --weights \"Health board\" --limit \"Travel<=400 m\"
  sitefront rank run.json --saved --json
  sitefront rank run.json --weights 5,3,2 --prove --out run.json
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
    /// Search on for these weights alone, and say whether any plan could score better than the first
    #[arg(long)]
    prove: bool,
    /// Seconds to spend on that at most
    #[arg(long, value_name = "S", value_parser = searching::seconds, requires = "prove")]
    time_limit: Option<f64>,
    /// Save the run here, with any better plan that was found
    #[arg(long, value_name = "RUN", requires = "prove")]
    out: Option<PathBuf>,
    /// Print the ranking as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    alternatives: AlternativesFlags,
}

pub fn run(args: Args) -> Result<()> {
    let (mut solved, mut verdict) = (None, None);
    let (mut table, mut sites, mut decisions) = match args.alternatives.layout_for(&args.target)? {
        Some(_) if args.saved => return Err(Error::input("a table holds no saved weights").fix("remove --saved")),
        Some(_) if args.prove => return Err(Error::input("a table has no other plans to search").fix("remove --prove")),
        Some(layout) => {
            let alternatives = Alternatives::read(&args.target, &layout)?;
            output::warn(&alternatives.warnings);
            (PlanTable::new(alternatives.table), alternatives.sites, Decisions::default())
        }
        None => {
            let (run, _) = solved.insert(searching::run_of(&args.target, &[])?);
            (PlanTable::new(run.table()), sites_of(run), run.decisions.clone())
        }
    };
    if !args.saved {
        (decisions.weights, decisions.method, decisions.limits) = Default::default();
    }
    let weights = match &args.weights {
        Some(text) => table.parse_weights(text, &decisions.stakeholders).map_err(|error| error.at("--weights"))?,
        None => decisions.weights.clone().unwrap_or_else(|| equal_weights(table.objectives())),
    };
    args.judging.apply(&mut table, &mut decisions)?;
    let today = solved.as_ref().and_then(|(run, _)| Some(run.today_sites()?.to_vec()));
    if let Some((mut run, study)) = solved.filter(|_| args.prove) {
        let (study, preference) = (study.map_or_else(|| run.study(), Ok)?, Preference::Weights(weights.clone()));
        if let Some(out) = &args.out {
            run::spare_inputs(&study.source, out)?;
            save::check_writable(out)?;
        }
        let (saved, first) =
            (std::mem::replace(&mut run.decisions, decisions.clone()), table.ids[table.pick(&weights)].clone());
        let proof = searching::prove(&study, &mut run, &preference, args.time_limit)?;
        (table, sites, run.decisions) = (PlanTable::new(run.table()), sites_of(&run), saved);
        let pick = &run.plans[table.pick(&weights)];
        let gap = proof.gap(&pick.values);
        verdict = Some((gap, format!("Plan {} is first, and {}.", pick.id, verdict::of_pick(&run, &preference, gap))));
        match &args.out {
            Some(out) => run.save(out).map(|()| output::note(&format!("Saved {}", out.display())))?,
            None if pick.id != first => output::note(&format!("Plan {} is new. Add --out RUN to keep it.", pick.id)),
            None => {}
        }
    }
    let top = args.top.map_or(if args.json { usize::MAX } else { TOP }, |top| top as usize);
    if !args.json {
        let proved = paragraph(&Vec::from_iter(verdict.map(|(_, words)| words)));
        return output::print(
            &(ranking_text(&table, (&sites, today.as_deref()), &weights, &decisions.limits, top) + &proved),
        );
    }
    let entry = |row: usize| {
        json!({"id": table.ids[row], "score": table.score(row, &weights), "normalized": table.scaled(row),
            "t": table.t(row), "values": table.values(row), "sites": sites[row]})
    };
    let objectives = table.criteria.iter().map(|criterion| json!({"name": criterion.name, "sense": criterion.sense}));
    let ranking = table.ranking(&weights).into_iter().take(top.min(table.count_within_limits())).map(entry);
    let mut all = json!({"objectives": objectives.collect::<Vec<_>>(), "method": table.method, "weights": weights,
        "ranking": ranking.collect::<Vec<_>>()});
    verdict.into_iter().for_each(|(gap, _)| all["gap"] = json!(gap));
    output::print_json(&all)
}

fn sites_of(run: &Run) -> Vec<Vec<String>> {
    run.plans.iter().map(|plan| plan.sites.clone()).collect()
}
