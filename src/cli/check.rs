//! The `check` command.

use serde_json::{Value, json};

use super::output;
use crate::error::Result;
use crate::model::{AllocationMethod, Forecast, Sense};
use crate::present::overview::{demand, left_out, sites, statuses, total_capacity};
use crate::present::{percentages, rules};
use crate::run;
use crate::scenario::{Exclusion, Mode, Moved, RoadSummary, Study, unread_keys};
use crate::text::{count, number, plural, printable};

/// Read a scenario and its data, and say what is there and what looks wrong
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sitefront check study.toml
  sitefront check clinics --set constraints.open=5 --json

The exit code is 0 even with warnings, 2 for bad input, and 3 if it is plain that no plan obeys the rules.")]
pub struct Args {
    /// A scenario file, a saved run or a built-in example
    target: String,
    /// Change a key of the scenario, such as constraints.open=5
    #[arg(long = "set", value_name = "KEY=VALUE")]
    overrides: Vec<String>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<()> {
    let mut study = run::open_study(&args.target, &args.overrides)?;
    study.warnings.extend(unread_keys(&study.search, &[study.search.algorithm]));
    let feasibility = run::feasibility(&study);
    if args.json {
        output::print_json(&as_json(&study, &feasibility))?;
    } else {
        output::print(&as_text(&study))?;
    }
    output::warn(&study.warnings);
    feasibility?;
    match study.warnings.len() {
        _ if args.json => Ok(()),
        0 => output::print("\nNothing looks wrong."),
        warnings => output::print(&format!("\nThe scenario can be solved, with {}.", plural(warnings, "warning"))),
    }
}

fn as_json(study: &Study, feasibility: &Result<()>) -> Value {
    let problem = &study.problem;
    let (demand, sites) = (&problem.demand, &problem.sites);
    let statuses: serde_json::Map<_, _> =
        statuses(problem).map(|(name, count)| (name.to_owned(), count.into())).collect();
    let objectives =
        problem.objectives.iter().map(|it| json!({"name": it.name, "kind": it.kind.name, "sense": it.sense}));
    json!({
        "name": study.name,
        "inputs": study.inputs,
        "crs": study.map.as_ref().and_then(|map| map.crs.as_ref()).map(|crs| crs.label()),
        "demand": {"points": demand.len(), "weight": demand.total_weight(), "load": problem.demand.total_load(), "unit": demand.unit, "left_out": study.demand_rows.left_out},
        "sites": {"count": sites.len(), "status": statuses, "capacity": total_capacity(problem), "left_out": study.site_rows.left_out},
        "travel": {"unit": problem.travel.unit, "roads": study.roads},
        "allocation": problem.allocation_method(),
        "objectives": objectives.collect::<Vec<_>>(),
        "stakeholders": study.stakeholders,
        "warnings": study.warnings,
        "impossible": feasibility.as_ref().err().map(|error| error.message()),
    })
}

fn as_text(study: &Study) -> String {
    let problem = &study.problem;
    let mut rows: Vec<Vec<String>> = Vec::new();
    let mut add = |heading: &str, lines: Vec<String>| {
        let headings = [heading].into_iter().chain(std::iter::repeat(""));
        rows.extend(headings.zip(lines).map(|(heading, line)| vec![heading.to_owned(), line]));
    };
    add(
        "Read",
        study.inputs.iter().map(|it| format!("{}: {} ({})", it.table, it.file, it.details.join(", "))).collect(),
    );
    add("Demand", vec![demand(study)]);
    let forecast = |it: &Forecast| format!("{}: {} {}", it.name, number(it.demand.total_weight()), it.demand.unit);
    add("Forecasts", problem.forecasts.iter().map(forecast).collect());
    add("Sites", vec![sites(problem)]);
    add("Left out", left_out(study));
    add("Travel", vec![travel(study)]);
    add("Roads", study.roads.as_ref().map(roads).unwrap_or_default());
    add("Every plan", rules(problem));
    let objectives = problem.objectives.iter().map(|it| {
        format!("{}: {} {}", it.name, if it.sense == Sense::Min { "least" } else { "greatest" }, it.display.label)
    });
    add("Objectives", objectives.collect());
    let people = study.stakeholders.iter().map(|person| {
        let shares: Vec<String> = percentages(&person.weights).iter().map(|percent| format!("{percent}%")).collect();
        format!("{}: {}", person.name, shares.join(", "))
    });
    add("Stakeholders", people.collect());
    format!("{}\n\n{}", printable(&study.name), output::table(&rows))
}

fn travel(study: &Study) -> String {
    let problem = &study.problem;
    let unit = Some(&problem.travel.unit).filter(|unit| !unit.is_empty());
    let allocation = match problem.allocation_method() {
        AllocationMethod::Ga => "points are allocated whole, by a genetic algorithm",
        AllocationMethod::Flow => "points are allocated exactly, within capacities",
        _ if problem.limits_loads() => {
            "each point goes to its nearest allowed site, and the loads must then be in range"
        }
        _ => "each point goes to its nearest allowed site",
    };
    format!("{}; {allocation}", unit.map_or("no unit given".to_owned(), |unit| format!("in {unit}")))
}

fn roads(roads: &RoadSummary) -> Vec<String> {
    let (how, users) = match roads.mode {
        Some(Mode::Drive) => (" by car", "cars"),
        Some(Mode::Walk) => (" on foot", "walking"),
        Some(Mode::Cycle) => (" by bicycle", "bicycles"),
        None => ("", ""),
    };
    let mut lines = vec![format!("{} used{how}", count(roads.used))];
    lines.extend(roads.left_out.iter().map(|(rule, &many)| {
        let why = match rule {
            Exclusion::Class => format!("of a class that is not for {users}"),
            Exclusion::NotBuilt => "not built, or no longer there".to_owned(),
            Exclusion::Access => "closed or private".to_owned(),
            Exclusion::PassengerFerry => "ferries that do not say that they take cars".to_owned(),
            Exclusion::Footway => "footways that are not open to bicycles".to_owned(),
            Exclusion::ClosedBothWays => "marked N in the `oneway` column".to_owned(),
        };
        format!("{} left out: {why}", count(many))
    }));
    if roads.cut_off > 0 {
        lines
            .push(format!("{} joined by nobody: cut off from the main network, one way or both", count(roads.cut_off)));
    }
    let moved = |places: &str, moved: &Option<Moved>| {
        let Moved { median, longest, furthest } = moved.as_ref()?;
        let (median, longest) = (number(median.round()), number(longest.round()));
        Some(format!(
            "half of the {places} moved {median} m or less to join a road, and {furthest} moved most, {longest} m"
        ))
    };
    lines.extend(moved("points", &roads.demand_moved).into_iter().chain(moved("sites", &roads.sites_moved)));
    lines
}
