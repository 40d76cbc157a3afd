//! The `order` command.

use serde_json::json;

use super::export::Choosing;
use super::output;
use crate::error::Result;
use crate::export::Choice;
use crate::model::Plan;
use crate::present::{Order, site_name};
use crate::scenario::Study;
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
    let choice = Choice::new(&run, Some(&study), &sites)?;
    let goal = Plan::new(study.problem.sites.find(&sites)?);
    let order = Order::new(&study.problem, &goal, &choice.table, &choice.weights);
    if !args.json {
        return output::print(&as_text(&study, &choice, &order));
    }
    let ids = |site: Option<usize>| study.problem.sites.ids_of(site.as_slice());
    let steps = order.steps.iter().map(|step| {
        json!({
            "open": ids(step.deed.open), "close": ids(step.deed.close), "values": step.then.values,
            "violations": step.broken,
        })
    });
    let objectives = run.objectives.iter().map(|it| json!({"name": it.name, "sense": it.sense}));
    output::print_json(&json!({
        "plan": choice.plan.id, "objectives": Vec::from_iter(objectives), "weights": choice.weights,
        "today": order.today.as_ref().map(|today| &today.values), "steps": Vec::from_iter(steps),
    }))
}

fn as_text(study: &Study, choice: &Choice, order: &Order) -> String {
    let (problem, id, Order { today, steps }) = (&study.problem, &choice.plan.id, order);
    if steps.is_empty() {
        return format!("Plan {id} is today's sites, so there is nothing to do.");
    }
    let notations = order.notations(problem);
    let row = |lead: [String; 2], values: &[f64], step: Option<usize>| {
        let cells = notations.iter().enumerate().flat_map(|(at, notation)| {
            let gain = step.and_then(|step| order.gain(step, at));
            [notation.show(values[at]), gain.map(|gain| notation.show_difference(gain)).unwrap_or_default()]
        });
        lead.into_iter().chain(cells).collect::<Vec<String>>()
    };
    let titles = problem.objectives.iter().flat_map(|it| [it.name.clone(), "Change".to_owned()]);
    let mut rows = vec![["Step".to_owned(), "Do".to_owned()].into_iter().chain(titles).collect()];
    rows.extend(today.as_ref().map(|today| row([String::new(), "as today".to_owned()], &today.comparable, None)));
    let mut notes = String::new();
    for (step, number) in steps.iter().zip(1..) {
        let deed = |verb: &str, site: Option<usize>| {
            site.map(|site| format!("{verb} {}", site_name(&problem.sites.ids[site], study.site_label(site))))
        };
        let deeds: Vec<String> =
            deed("open", step.deed.open).into_iter().chain(deed("close", step.deed.close)).collect();
        rows.push(row([format!("{number}"), deeds.join(" and ")], &step.then.comparable, Some(number - 1)));
        notes.extend(step.broken.first().map(|why| format!("\nAfter step {number}, {}.", printable(why))));
    }
    notes.extend(order.caveats().map(|caveat| format!("\n{caveat}")));
    let from = if today.is_some() { "today's sites" } else { "nothing" };
    let weights = choice.table.name_weights(&choice.weights, &choice.run.decisions.stakeholders);
    format!(
        "{}\n\n{}{notes}",
        printable(&format!("From {from} to plan {id}, each step the best next one under {weights}.")),
        output::table(&rows)
    )
}
