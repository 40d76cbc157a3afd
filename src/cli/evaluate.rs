//! The `evaluate` command.

use serde_json::{Value, json};

use super::output;
use crate::allocate::Share;
use crate::error::{Error, Result};
use crate::evaluate::{Detail, Scorer, SiteDetail};
use crate::model::Plan;
use crate::present::{AllocationSummary, GroupTally, Notation, SiteChanges, UnderForecast, verdict};
use crate::run;
use crate::scenario::Study;
use crate::text::{listing, number, printable};

/// Score any set of sites, and say which rules it breaks
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sitefront evaluate study.toml --sites 7,12,21,26
  sitefront evaluate study.toml --sites 7,12,21,26 --set demand.scale=1.2 --json

The exit code is 0 even if the plan breaks a rule.")]
pub struct Args {
    /// A scenario file, a saved run or a built-in example
    target: String,
    /// The ids of the open sites, with commas between; put double quotes round an id that holds a comma
    #[arg(long, value_name = "A,B,C", allow_hyphen_values = true)]
    sites: String,
    /// Print JSON, with every point's site
    #[arg(long)]
    json: bool,
    /// Change a key of the scenario, such as demand.scale=1.2
    #[arg(long = "set", value_name = "KEY=VALUE")]
    overrides: Vec<String>,
}

pub fn run(args: Args) -> Result<()> {
    let study = run::open_study(&args.target, &args.overrides)?;
    output::warn(&study.warnings);
    let plan = plan_of(&study, &args.sites).map_err(|error| error.at("--sites"))?;
    let scorer = Scorer::new(&study.problem);
    let (detail, today) = (scorer.detail(&plan), study.problem.today().map(|today| scorer.detail(&today)));
    if args.json {
        return output::print_json(&as_json(&study, &detail, today.as_ref()));
    }
    output::print(&as_text(&study, &AllocationSummary::new(&study.problem, detail), today.as_ref()))
}

fn plan_of(study: &Study, list: &str) -> Result<Plan> {
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).trim(csv::Trim::All).flexible(true).from_reader(list.as_bytes());
    let records: Vec<csv::StringRecord> = reader.records().flatten().collect();
    let ids: Vec<&str> = records.iter().flatten().filter(|id| !id.is_empty()).collect();
    if let Some((_, id)) = ids.iter().enumerate().find(|(at, id)| ids[..*at].contains(id)) {
        return Err(Error::input(format!("site \"{id}\" is listed twice")).fix("list each site once"));
    }
    if ids.is_empty() {
        return Err(Error::input("no site is listed").fix("list the open sites' ids, with commas between"));
    }
    Ok(Plan::new(study.problem.sites.find(&ids)?))
}

fn site_changes(study: &Study, from: &Detail, to: &Detail) -> SiteChanges {
    SiteChanges::between(&study.problem.sites.ids_of(&from.plan), &study.problem.sites.ids_of(&to.plan))
}

fn as_json(study: &Study, detail: &Detail, today: Option<&Detail>) -> Value {
    let (demand, ids) = (&study.problem.demand, &study.problem.sites.ids);
    let share = |share: &Share| json!({"demand": demand.ids[share.point], "site": share.site.map(|site| &ids[site]), "share": share.share, "travel": share.travel});
    let site = |site: &SiteDetail| {
        json!({
            "id": ids[site.site], "weight": site.weight, "load": site.load, "capacity": site.capacity,
            "total_travel": site.total_travel, "mean_travel": site.mean_trip(), "longest_travel": site.mean_trip().map(|_| site.longest_trip),
        })
    };
    let trips = |detail: &Detail| {
        let (mean, longest) = (detail.mean_trip(), detail.mean_trip().map(|_| detail.longest_trip()));
        json!({"served": detail.served_weight(), "unserved": detail.unserved_weight, "mean": mean, "longest": longest})
    };
    let against = |today: &Detail| {
        let GroupTally { better, worse, .. } = GroupTally::everybody(study, detail, today);
        let SiteChanges { opened, closed, .. } = site_changes(study, today, detail);
        json!({
            "trips": trips(today), "better_off": better.weight, "worse_off": worse.weight,
            "feasible": today.violations.is_empty(), "values": today.values,
            "change": detail.values.iter().zip(&today.values).map(|(then, now)| then - now).collect::<Vec<_>>(),
            "opened": opened, "closed": closed,
        })
    };
    let forecast = |it: &UnderForecast| {
        let sites: Value = it.detail.sites.iter().map(site).collect();
        json!({"name": it.name, "weight": it.problem.demand.total_weight(), "feasible": it.works(), "values": it.detail.values, "trips": trips(&it.detail), "sites": sites})
    };
    let forecasts: Value = UnderForecast::all(study, &detail.plan).iter().map(forecast).collect();
    let objectives = study.problem.objectives.iter().zip(&detail.has_heuristic_reply);
    json!({
        "feasible": detail.violations.is_empty(),
        "violations": detail.described_violations(&study.problem),
        "objectives": objectives.map(|(objective, optimistic)| json!({"name": objective.name, "sense": objective.sense, "optimistic": optimistic})).collect::<Value>(),
        "values": detail.values,
        "allocation_gap": detail.allocation_gap,
        "unserved": detail.unserved_weight,
        "trips": trips(detail),
        "sites": detail.sites.iter().map(site).collect::<Value>(),
        "today": today.map(against),
    "forecasts": forecasts,
        "allocation": detail.allocation.iter().map(share).collect::<Value>(),
    })
}

fn as_text(study: &Study, detail: &AllocationSummary, today: Option<&Detail>) -> String {
    let mut parts = vec![match &detail.described_violations(&study.problem)[..] {
        [] => "The plan obeys every rule.\n".to_owned(),
        broken => broken
            .iter()
            .fold("The plan breaks the rules:\n".to_owned(), |text, why| text + "  - " + &printable(why) + "\n"),
    }];
    parts.extend([objective_table(study, detail, today), site_table(study, detail)]);
    let forecasts = UnderForecast::table(&UnderForecast::all(study, &detail.plan));
    parts.extend((!forecasts.is_empty()).then(|| output::table(&forecasts)));
    if let Some(today) = today {
        let list = |ids: Vec<String>| {
            if ids.is_empty() { "none".to_owned() } else { printable(&listing(ids, 30)).into_owned() }
        };
        let SiteChanges { opened, closed, .. } = site_changes(study, today, detail);
        parts.push(format!("Opens: {}\nCloses: {}\n", list(opened), list(closed)));
    }
    parts.push(trips_text(study, detail, today));
    if detail.allocation_gap > 0.0 {
        parts.push(format!("The allocation's travel is {} for these sites.\n", verdict::within(detail.allocation_gap)));
    }
    parts.join("\n")
}

/// Who is served, and how far they really travel, whatever the objectives are.
fn trips_text(study: &Study, detail: &AllocationSummary, today: Option<&Detail>) -> String {
    let (notation, unit) = (&detail.trips, printable(&study.problem.demand.unit));
    let trips = |detail: &Detail| {
        let lengths = detail.mean_trip().map(|mean| {
            format!(
                ", who travel {} on average and {} at most",
                notation.show(mean),
                notation.show(detail.longest_trip())
            )
        });
        let unserved =
            (detail.unserved_weight > 0.0).then(|| format!("; {} are unserved", number(detail.unserved_weight)));
        format!(
            "{} {unit}{}{}.\n",
            number(detail.served_weight()),
            printable(&lengths.unwrap_or_default()),
            unserved.unwrap_or_default()
        )
    };
    let mut text = format!("The plan serves {}", trips(detail));
    if let Some(today) = today {
        let GroupTally { better, worse, .. } = GroupTally::everybody(study, detail, today);
        text += &format!("Today's sites serve {}", trips(today));
        text += &format!(
            "{} {unit} are better off than today, and {} are worse off.\n",
            number(better.weight),
            number(worse.weight)
        );
    }
    text
}

fn objective_table(study: &Study, detail: &Detail, today: Option<&Detail>) -> String {
    let has_charges = study.problem.allocation.unserved_cost.is_some()
        && today.into_iter().chain([detail]).any(|it| it.unserved_weight > 0.0);
    let header = ["Objective", "Measure", "Plan", "Raw value", "Today", "Change"];
    let mut rows = vec![header[..if today.is_some() { 6 } else { 4 }].iter().map(|title| title.to_string()).collect()];
    for (at, objective) in study.problem.objectives.iter().enumerate() {
        let display = objective.display_with(has_charges);
        let comparable = |plan: &Detail| display.comparable(plan.values[at], plan.plan.len());
        let (value, before) = (comparable(detail), today.map(comparable));
        let values = before.into_iter().chain([value]);
        let notation = Notation::of_objective(&display, values);
        let label = format!("{}{}", display.label, if detail.has_heuristic_reply[at] { " (optimistic)" } else { "" });
        let mut row = vec![
            objective.name.clone(),
            label,
            notation.show(value),
            if value.is_nan() { String::new() } else { number(detail.values[at]) },
        ];
        if let Some(before) = before {
            let change = match value - before {
                change if change.is_nan() => String::new(),
                0.0 => "none".to_owned(),
                change => notation.show_difference(change),
            };
            row.extend([notation.show(before), change]);
        }
        rows.push(row);
    }
    output::table(&rows)
}

fn site_table(study: &Study, detail: &AllocationSummary) -> String {
    let trip = |trip: f64| detail.trips.show(trip);
    let header = ["Site", "Load", "Capacity", "Total travel", "Mean trip", "Longest trip"];
    let row = |site: &SiteDetail| {
        let id = &study.problem.sites.ids[site.site];
        vec![
            study.site_label(site.site).map_or_else(|| id.clone(), |label| format!("{id} ({label})")),
            number(site.load),
            site.capacity.map_or_else(|| "unlimited".to_owned(), number),
            number(site.total_travel),
            site.mean_trip().map(trip).unwrap_or_default(),
            site.mean_trip().map(|_| trip(site.longest_trip)).unwrap_or_default(),
        ]
    };
    output::table(
        &[header.map(String::from).to_vec()].into_iter().chain(detail.sites.iter().map(row)).collect::<Vec<_>>(),
    )
}
