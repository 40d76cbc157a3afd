//! The `order` command.

use serde_json::json;

use super::export::Choosing;
use super::output;
use crate::error::Result;
use crate::evaluate::{Detail, Scorer, Violation};
use crate::export::Choice;
use crate::model::{Move, Plan};
use crate::present::{Notation, site_name};
use crate::scenario::Study;
use crate::search;
use crate::text::printable;

/// List the order in which to reach a plan from today's sites, and what each step gains
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sitefront order run.json
  sitefront order run.json --plan 25 --json

Each step opens or closes one site: the best next one under the weights.")]
pub struct Args {
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    choosing: Choosing,
}

pub fn run(args: Args) -> Result<()> {
    let (run, study, sites) = args.choosing.chosen()?;
    let study = study.map_or_else(|| run.study(), Ok)?;
    let (choice, scorer) = (Choice::new(&run, Some(&study), &sites)?, Scorer::new(&study.problem));
    let (start, goal) = (study.problem.today(), Plan::new(study.problem.sites.find(&sites)?));
    let (today, mut plan) = (start.as_ref().map(|today| scorer.detail(today)), start.unwrap_or_default());
    let moves = search::order(&scorer, &plan, &goal, &score_of(&choice, today.as_ref()));
    let take = |step: Move| {
        plan = plan.after(step);
        (step, scorer.detail(&plan))
    };
    let steps: Vec<(Move, Detail)> = moves.into_iter().map(take).collect();
    if !args.json {
        return output::print(&as_text(&study, &choice, today.as_ref(), &steps));
    }
    let ids = |site: Option<usize>| study.problem.sites.ids_of(site.as_slice());
    let step = |(step, detail): &(Move, Detail)| json!({"open": ids(step.open), "close": ids(step.close), "values": detail.values, "violations": broken(&study, detail)});
    let objectives = run.objectives.iter().map(|it| json!({"name": it.name, "sense": it.sense}));
    output::print_json(&json!({
        "plan": choice.plan.id, "objectives": Vec::from_iter(objectives), "weights": choice.weights,
        "today": today.map(|today| today.values), "steps": Vec::from_iter(steps.iter().map(step)),
    }))
}

/// Scores as the ranking does. An objective that is the same in every plan is scaled by its change from today instead.
fn score_of<'a>(choice: &'a Choice, today: Option<&Detail>) -> impl Fn(&[f64]) -> f64 + Sync + use<'a> {
    let (table, weights) = (&choice.table, &choice.weights);
    let scale = |at: usize| {
        let (best, worst) = table.span(at).unwrap_or(table.ends(at));
        let spans = [table.span(at).map(|_| worst - best), today.map(|today| today.values[at] - best), Some(best)];
        (
            best,
            table.criteria[at].sense.sign()
                * spans.into_iter().flatten().find(|span| span.is_normal()).map_or(1.0, f64::abs),
        )
    };
    let (scales, method): (Vec<(f64, f64)>, _) = ((0..table.objectives()).map(scale).collect(), table.method);
    move |values| {
        method.score(
            &Vec::from_iter(values.iter().zip(&scales).map(|(value, (best, span))| (value - best) / span)),
            weights,
        )
    }
}

/// The rules that a step breaks, of those that bind it.
fn broken(study: &Study, detail: &Detail) -> Vec<String> {
    let binds = |violation: &&Violation| match violation {
        Violation::Sites(breach) => !breach.is_of_counts(),
        Violation::Limit { .. } => false,
        _ => true,
    };
    detail.violations.iter().filter(binds).map(|violation| violation.describe(&study.problem)).collect()
}

fn as_text(study: &Study, choice: &Choice, today: Option<&Detail>, steps: &[(Move, Detail)]) -> String {
    let (problem, id) = (&study.problem, &choice.plan.id);
    if steps.is_empty() {
        return format!("Plan {id} is today's sites, so there is nothing to do.");
    }
    let details = || today.into_iter().chain(steps.iter().map(|(_, detail)| detail));
    let notation =
        |at: usize| Notation::of_objective(&problem.objectives[at].display, details().map(move |it| it.values[at]));
    let notations: Vec<Notation> = (0..problem.objectives.len()).map(notation).collect();
    let row = |lead: [String; 2], detail: &Detail, before: Option<&Detail>| {
        let cells = notations.iter().enumerate().flat_map(|(at, notation)| {
            let change = before.map(|before| detail.values[at] - before.values[at]).filter(|change| change.is_normal());
            [
                notation.show(detail.values[at]),
                change.map(|change| notation.show_difference(change)).unwrap_or_default(),
            ]
        });
        lead.into_iter().chain(cells).collect::<Vec<String>>()
    };
    let titles = problem.objectives.iter().flat_map(|it| [it.name.clone(), "Change".to_owned()]);
    let mut rows = vec![["Step".to_owned(), "Do".to_owned()].into_iter().chain(titles).collect()];
    rows.extend(today.map(|today| row([String::new(), "as today".to_owned()], today, None)));
    let (mut before, mut notes) = (today, String::new());
    for ((step, detail), number) in steps.iter().zip(1..) {
        let deed = |verb: &str, site: Option<usize>| {
            site.map(|site| format!("{verb} {}", site_name(&problem.sites.ids[site], study.site_label(site))))
        };
        let deeds: Vec<String> = deed("open", step.open).into_iter().chain(deed("close", step.close)).collect();
        rows.push(row([format!("{number}"), deeds.join(" and ")], detail, before.replace(detail)));
        notes.extend(broken(study, detail).first().map(|why| format!("\nAfter step {number}, {}.", printable(why))));
    }
    let from = if today.is_some() { "today's sites" } else { "nothing" };
    let weights = choice.table.name_weights(&choice.weights, &choice.run.decisions.stakeholders);
    format!(
        "{}\n\n{}{notes}",
        printable(&format!("From {from} to plan {id}, each step the best next one under {weights}.")),
        output::table(&rows)
    )
}
