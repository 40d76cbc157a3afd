//! Plans as pages of text.

use super::output;
use crate::decide::{Limit, Scoring};
use crate::evaluate::Scorer;
use crate::model::Plan;
use crate::present::{PlanTable, SiteChanges, verdict};
use crate::run::{Run, RunPlan};
use crate::scenario::Study;
use crate::text::{count, fixed, listing, number, plural, printable};

/// Plans in a printed ranking, unless more are asked for.
pub const TOP: usize = 10;

/// Columns for a plan's changes, beyond which they are cut short or counted.
const CHANGES_WIDTH: usize = 90;

/// `sites` are each row's, and `today` those that are open now.
pub fn ranking_text(
    table: &PlanTable,
    (sites, today): (&[Vec<String>], Option<&[String]>),
    weights: &[f64],
    limits: &[Limit],
    top: usize,
) -> String {
    let within = table.count_within_limits();
    let ranking = table.ranking(weights);
    let order = &ranking[..top.min(within)];
    let last = ["t", "Score", sites_heading(today)];
    let mut rows = vec![plan_header(table, &["#", "Plan"], &last[..2 + usize::from(!sites[order[0]].is_empty())])];
    rows.extend(order.iter().enumerate().map(|(place, &row)| {
        let scores = [table.t(row), table.score(row, weights)].map(|score| fixed(score, 3));
        let cells = [table.show_place(&ranking, place, weights), table.ids[row].clone()]
            .into_iter()
            .chain(table.show_all(table.values(row)))
            .chain(scores);
        cells.chain([sites_text(&sites[row], today)]).collect()
    }));
    let shown = table.name_weights(weights, &[]);
    let mut lines = vec![format!("By {}, under {shown}. A lower score is better.", table.method_name())];
    lines.extend(limits_line(table, limits));
    let mut notes = Vec::new();
    if order.len() < within {
        notes.push(format!("These are the first {} of {}; --top shows more.", order.len(), count(within)));
    }
    let first = &table.ids[order[0]];
    notes.extend(table.show_tie(&ranking, weights).map(|tie| format!("Plan {first} {tie}.")));
    if table.objectives() > 1 && within > 1 {
        let spans = table.criteria.iter().enumerate().map(|(at, it)| format!("{} {}", it.name, table.show_span(at)));
        lines.push(format!("Each weight is for the way from best to worst: {}.", listing(spans, usize::MAX)));
        let ranges = (0..table.objectives()).map(|objective| table.show_stability(weights, objective));
        notes.push(format!(
            "Moving one weight at a time, plan {first} stays first while {}.",
            listing(ranges, usize::MAX)
        ));
    }
    if table.method == Scoring::Chebyshev && table.out_of_reach(order[0]) {
        notes.push(format!("No weighted sum would pick plan {first}, whatever the weights."));
    }
    if let Some(&second) = order.get(1) {
        let change = table.trade_off(table.values(order[0]), table.values(second));
        notes.push(format!("Against it, plan {} {change}.", table.ids[second]));
    }
    format!("{}\n{}\n{}", paragraph(&lines), output::table(&rows), paragraph(&notes))
}

/// The few plans of a run that really differ, as a page of text.
pub fn shortlist_text(run: &Run, study: Option<&Study>) -> String {
    let (table, people) = (PlanTable::new(run.table()), &run.decisions.stakeholders);
    let shortlist = table.shortlist(people);
    let has_unserved = run.has_charges() || run.today.as_ref().is_some_and(|today| today.unserved > 0.0);
    // Where no objective charges for the unserved, a run does not know how many a plan leaves.
    let has_unserved =
        has_unserved && (run.has_charges() || run.objectives.iter().any(|it| it.label_without_charges().is_some()));
    let unserved = |weight: f64| has_unserved.then(|| number(weight));
    let last = ["Unserved", "Why", sites_heading(run.today_sites())];
    let mut rows = vec![plan_header(&table, &["Plan"], &last[usize::from(!has_unserved)..])];
    rows.extend(shortlist.iter().map(|entry| {
        let cells = [table.ids[entry.row].clone()].into_iter().chain(table.show_all(table.values(entry.row)));
        cells
            .chain(unserved(run.plans[entry.row].unserved))
            .chain([table.why(entry, people), sites_text(&run.plans[entry.row].sites, run.today_sites())])
            .collect()
    }));
    if let Some(today) = &run.today {
        let values = table.show_all(&table.comparable(&today.values, today.sites.len()));
        let why = match today.values.iter().any(|value| value.is_nan()) {
            true => format!("as things are; {} have no trip", number(today.unserved)),
            false if today.ignores_loads => "as things are, with no limits on load".to_owned(),
            false => "as things are".to_owned(),
        };
        rows.push(
            ["today".to_owned()]
                .into_iter()
                .chain(values)
                .chain(unserved(today.unserved))
                .chain([why.to_owned(), format!("{} open", plural(today.sites.len(), "site"))])
                .collect(),
        );
    }
    let mut head = vec![format!("{}: {}, {}", run.name, plural(run.plans.len(), "plan"), verdict::of_run(run))];
    head.extend(limits_line(&table, &run.decisions.limits));
    let explain = |(at, criterion): (usize, &crate::decide::Criterion)| {
        let better = if criterion.sense.sign() > 0.0 { "less" } else { "more" };
        let best = table.show(at, table.ends(at).0);
        let verdict = verdict::of_objective(run, at);
        format!("{} is the {}; {better} is better. Best: {best}, {verdict}.", criterion.name, criterion.display.label)
    };
    let mut notes: Vec<String> = table.criteria.iter().enumerate().map(explain).collect();
    notes.extend(study.zip(shortlist.first()).and_then(|(study, first)| idle_sites(study, &run.plans[first.row])));
    format!("{}\n{}\n{}", paragraph(&head), output::table(&rows), paragraph(&notes))
}

/// Where the number of sites is free, nothing may stop a plan from opening some in vain.
fn idle_sites(Study { problem, .. }: &Study, plan: &RunPlan) -> Option<String> {
    if problem.rules.fixed_count(&problem.sites).is_some() {
        return None;
    }
    let sites = Plan::new(problem.sites.find(&plan.sites).ok()?);
    let idle = Some(Scorer::new(problem).detail(&sites).idle_new_sites(problem)).filter(|&idle| idle > 0)?;
    Some(format!(
        "Nobody is sent to {} of the sites that plan {} opens. To open fewer, set `open`, or add a `site_count` objective.",
        count(idle),
        plan.id
    ))
}

pub fn plan_header(table: &PlanTable, before: &[&str], after: &[&str]) -> Vec<String> {
    let names = table.criteria.iter().map(|criterion| criterion.name.as_str());
    before.iter().copied().chain(names).chain(after.iter().copied()).map(str::to_owned).collect()
}

pub fn sites_heading(today: Option<&[String]>) -> &'static str {
    if today.is_some() { "Opens (+), closes (−)" } else { "Sites" }
}

/// A plan's sites; or where some are open today, what it changes.
pub fn sites_text(sites: &[String], today: Option<&[String]>) -> String {
    const MOST: usize = 8;
    match today {
        Some(today) => match SiteChanges::between(today, sites) {
            changes
                if changes.outnumber_the_sites()
                    && sites.len() < 2 * MOST
                    && changes.by_id(CHANGES_WIDTH).is_none() =>
            {
                format!("only {}", sites.join(", "))
            }
            changes => changes.name(CHANGES_WIDTH),
        },
        None if sites.len() > MOST => listing(sites, MOST - 2),
        None => sites.join(", "),
    }
}

pub fn limits_line(table: &PlanTable, limits: &[Limit]) -> Option<String> {
    let shown = listing(limits.iter().map(|limit| table.show_limit(limit)), 16);
    let (within, all) = (count(table.count_within_limits()), plural(table.ids.len(), "plan"));
    (!limits.is_empty()).then(|| format!("Limits: {shown}, met by {within} of {all}."))
}

/// Lines that are safe to print, each ended.
pub fn paragraph(lines: &[String]) -> String {
    lines.iter().map(|line| format!("{}\n", printable(line))).collect()
}
