//! The `rank` command.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde_json::json;

use super::{output, solve};
use crate::decide::{Decisions, Limit, Method, Sheet, SheetLayout, Table, equal_weights};
use crate::error::{Error, Result};
use crate::input::{Decimal, Delimiter, Encoding, Options};
use crate::run::Run;
use crate::text::{count, fixed, listing, number, plural, printable};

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
    sheet: SheetFlags,
}

#[derive(clap::Args)]
pub struct Judging {
    /// Score by the weighted sum, or by the largest weighted value, which favours balanced plans
    #[arg(long, value_parser = PossibleValuesParser::new(["sum", "chebyshev"])
        .map(|name| if name == "sum" { Method::Sum } else { Method::Chebyshev }))]
    method: Option<Method>,
    /// Leave out plans beyond a limit: "Travel<=400 m" for each head, "Travel<=1.7e6 total"; may be repeated
    #[arg(long = "limit", value_name = "LIMIT")]
    limits: Vec<String>,
}

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "For a table of alternatives")]
pub struct SheetFlags {
    /// The column that names the rows
    #[arg(long, value_name = "COLUMN")]
    id: Option<String>,
    /// The columns to rank by [default: every column of numbers]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    columns: Vec<String>,
    /// The columns where more is better
    #[arg(long, visible_alias = "maximise", value_name = "A,B", value_delimiter = ',')]
    maximize: Vec<String>,
    /// Weigh the values as they stand, without scaling them from 0 to 1
    #[arg(long, alias = "no-normalise")]
    no_normalize: bool,
    /// The sheet of a workbook
    #[arg(long, value_name = "NAME")]
    layer: Option<String>,
    /// The text encoding, such as windows-1252 [default: detected]
    #[arg(long)]
    encoding: Option<Encoding>,
    /// What separates the columns [default: detected]
    #[arg(long)]
    delimiter: Option<Delimiter>,
    /// The decimal mark [default: detected]
    #[arg(long)]
    decimal: Option<Decimal>,
}

impl SheetFlags {
    /// How to read `target`, if it is a table. If it is not, these flags are refused.
    pub fn layout_for(self, target: &str) -> Result<Option<SheetLayout>> {
        if !Sheet::is_one(target) {
            let refusal = Error::input("the flags for a table of alternatives do not apply to a run or a scenario")
                .fix("remove --id, --columns, --maximize and the like; a weight of 0 leaves an objective out");
            return if self == Self::default() { Ok(None) } else { Err(refusal) };
        }
        let Self { id, columns, maximize, no_normalize, layer, encoding, delimiter, decimal } = self;
        let options = Options { layer, encoding, delimiter, decimal, ..Options::default() };
        Ok(Some(SheetLayout { id, columns, maximize, unscaled: no_normalize, options }))
    }
}

impl Judging {
    /// Adds the flags to `decisions`, and judges `table` by the result. Fails if no plan is left.
    pub fn apply(&self, table: &mut Table, decisions: &mut Decisions) -> Result<()> {
        decisions.method = self.method.unwrap_or(decisions.method);
        for text in &self.limits {
            let parsed = table.parse_limit(text).map_err(|error| error.at("--limit"))?;
            parsed.note.iter().for_each(|note| output::note(&format!("note: {}", printable(note))));
            decisions.limits.push(parsed.limit);
        }
        table.judge_by(decisions.method, &decisions.limits);
        if table.count_within_limits() > 0 {
            return Ok(());
        }
        let explain = |error: Error, limit: &Limit| {
            let meeting = table.rows().filter(|&row| limit.admits(table.values(row))).count();
            let (best, worst) = table.ends(limit.objective);
            let [best, worst] = [best, worst].map(|value| table.show(limit.objective, value));
            error.note(format!(
                "{}: {} (they run from {best} to {worst})",
                table.show_limit(limit),
                plural(meeting, "plan")
            ))
        };
        Err(decisions
            .limits
            .iter()
            .fold(Error::infeasible("no plan is within the limits"), explain)
            .fix("ease a limit"))
    }
}

pub fn run(args: Args) -> Result<()> {
    let (mut table, sites, mut decisions) = match args.sheet.layout_for(&args.target)? {
        Some(_) if args.saved => return Err(Error::input("a table holds no saved weights").fix("remove --saved")),
        Some(layout) => {
            let sheet = Sheet::read(&args.target, &layout)?;
            output::warn(&sheet.warnings);
            (sheet.table, sheet.sites, Decisions::default())
        }
        None => {
            let (run, _) = solve::run_of(&args.target, &[])?;
            (run.table(), run.plans.into_iter().map(|plan| plan.sites).collect(), run.decisions)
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

/// Plans in a printed ranking, unless more are asked for.
pub const TOP: usize = 10;

pub fn ranking_text(table: &Table, sites: &[Vec<String>], weights: &[f64], limits: &[Limit], top: usize) -> String {
    let within = table.count_within_limits();
    let order: Vec<usize> = table.ranking(weights).into_iter().take(top.min(within)).collect();
    let mut rows = vec![plan_header(table, &["#", "Plan"], &["t", "Score"], !sites[order[0]].is_empty())];
    rows.extend(order.iter().zip(1..).map(|(&row, place)| {
        let scores = [table.t(row), table.score(row, weights)].map(|score| fixed(score, 3));
        let cells = [count(place), table.ids[row].clone()].into_iter().chain(shown_values(table, row)).chain(scores);
        cells.chain([sites_text(&sites[row])]).collect()
    }));
    // As whole percentages, equal weights would look unequal.
    let shown = if weights.iter().all(|&weight| weight == weights[0]) {
        "equal weights".to_owned()
    } else {
        table.show_weights(weights)
    };
    let mut lines = vec![format!("By {}, with {shown}. A lower score is better.", table.method.name())];
    lines.extend(limits_line(table, limits));
    let mut notes = Vec::new();
    if order.len() < within {
        notes.push(format!("These are the first {} of {}; --top shows more.", order.len(), count(within)));
    }
    let first = &table.ids[order[0]];
    if table.objectives() > 1 && within > 1 {
        let ranges = (0..table.objectives()).map(|objective| table.show_stability(weights, objective));
        notes.push(format!("Moving one weight at a time, plan {first} stays first while {}.", listing(ranges, 8)));
    }
    if table.method == Method::Chebyshev && table.out_of_reach(order[0]) {
        notes.push(format!("No weighted sum would pick plan {first}, whatever the weights."));
    }
    if let Some(&second) = order.get(1) {
        let change = table.trade_off(table.values(order[0]), table.values(second));
        notes.push(format!("Against it, plan {} {change}.", table.ids[second]));
    }
    format!("{}\n{}\n{}", paragraph(&lines), output::table(&rows), paragraph(&notes))
}

/// The few plans of a run that really differ, as a page of text.
pub fn shortlist_text(run: &Run) -> String {
    let (table, people) = (run.table(), &run.decisions.stakeholders);
    let shortlist = table.shortlist(people);
    let has_unserved = run.has_charges() || run.today.as_ref().is_some_and(|today| today.unserved > 0.0);
    // Where no objective charges for the unserved, a run does not know how many a plan leaves.
    let has_unserved = has_unserved
        && (run.has_charges() || run.objectives.iter().any(|it| it.reading.label_without_charges().is_some()));
    let unserved = |weight: f64| has_unserved.then(|| number(weight));
    let mut rows =
        vec![plan_header(&table, &["Plan"], if has_unserved { &["Unserved", "Why"] } else { &["Why"] }, true)];
    rows.extend(shortlist.iter().map(|entry| {
        let cells = [table.ids[entry.row].clone()].into_iter().chain(shown_values(&table, entry.row));
        cells
            .chain(unserved(run.plans[entry.row].unserved))
            .chain([entry.why(&table, people), sites_text(&run.plans[entry.row].sites)])
            .collect()
    }));
    if let Some(today) = &run.today {
        let values = today.values.iter().enumerate().map(|(objective, &value)| table.show(objective, value));
        let why = match today.values.iter().any(|value| value.is_nan()) {
            true => format!("as things are; {} have no trip", number(today.unserved)),
            false if today.feasible => "as things are".to_owned(),
            false => "as things are; breaks a rule".to_owned(),
        };
        rows.push(
            ["today".to_owned()]
                .into_iter()
                .chain(values)
                .chain(unserved(today.unserved))
                .chain([why.to_owned(), sites_text(&today.sites)])
                .collect(),
        );
    }
    let mut head = vec![format!("{}: {}, {}", run.name, plural(run.plans.len(), "plan"), run.verdict())];
    head.extend(limits_line(&table, &run.decisions.limits));
    let explain = |(at, criterion): (usize, &crate::decide::Criterion)| {
        let better = if criterion.sense.sign() > 0.0 { "less" } else { "more" };
        let best = table.show(at, table.ends(at).0);
        let verdict = run.verdict_on(at);
        format!("{} is the {}; {better} is better. Best: {best}, {verdict}.", criterion.name, criterion.reading.label)
    };
    let notes: Vec<String> = table.criteria.iter().enumerate().map(explain).collect();
    format!("{}\n{}\n{}", paragraph(&head), output::table(&rows), paragraph(&notes))
}

pub fn plan_header(table: &Table, before: &[&str], after: &[&str], with_sites: bool) -> Vec<String> {
    let names = table.criteria.iter().map(|criterion| criterion.name.as_str());
    let all = before.iter().copied().chain(names).chain(after.iter().copied()).chain(with_sites.then_some("Sites"));
    all.map(str::to_owned).collect()
}

pub fn shown_values(table: &Table, row: usize) -> impl Iterator<Item = String> {
    table.values(row).iter().enumerate().map(|(objective, &value)| table.show(objective, value))
}

pub fn sites_text(sites: &[String]) -> String {
    const MOST: usize = 8;
    if sites.len() > MOST { listing(sites, MOST - 2) } else { sites.join(", ") }
}

pub fn limits_line(table: &Table, limits: &[Limit]) -> Option<String> {
    let shown = listing(limits.iter().map(|limit| table.show_limit(limit)), 16);
    let (within, all) = (count(table.count_within_limits()), plural(table.ids.len(), "plan"));
    (!limits.is_empty()).then(|| format!("Limits: {shown}, met by {within} of {all}."))
}

/// Lines that are safe to print, each ended.
pub fn paragraph(lines: &[String]) -> String {
    lines.iter().map(|line| format!("{}\n", printable(line))).collect()
}
