//! The `consensus` command.

use serde_json::json;

use super::flags::Judging;
use super::plans::{limits_line, paragraph, plan_header, sites_text};
use super::{output, searching};
use crate::decide::{Consensus, SiteShare, Stakeholder};
use crate::error::{Error, Result};
use crate::present::{PlanTable, percent};
use crate::run::Run;
use crate::text::{fixed, plural};

/// Show each stakeholder's pick, the compromise, and the sites that most weightings open
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sitefront consensus run.json
  sitefront consensus clinics --limit \"Travel<=400 m\"
  sitefront consensus run.json --stakeholder \"Treasury:1,1,8\" --json

The stakeholders, method and limits saved with the run apply; the flags add to them.")]
pub struct Args {
    /// A saved run; a scenario or an example is solved first
    #[arg(value_name = "RUN")]
    target: String,
    /// Add a stakeholder, or change one's weights; may be repeated
    #[arg(long = "stakeholder", value_name = "NAME:WEIGHTS")]
    stakeholders: Vec<String>,
    #[command(flatten)]
    judging: Judging,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

/// Sites in the printed list, unless a plan has more.
const SITES_SHOWN: usize = 12;

pub fn run(args: Args) -> Result<()> {
    let (mut run, _) = searching::run_of(&args.target, &[])?;
    let mut table = PlanTable::new(run.table());
    for text in &args.stakeholders {
        add_stakeholder(&mut run.decisions.stakeholders, &table, text).map_err(|error| error.at("--stakeholder"))?;
    }
    args.judging.apply(&mut table, &mut run.decisions)?;
    let people = &run.decisions.stakeholders;
    if people.is_empty() {
        output::warn([
            "the run has no stakeholders, so the compromise is the best balance; add some with --stakeholder",
        ]);
    }
    let (consensus, shares) = (table.consensus(people), run.site_shares(&table));
    if !args.json {
        return output::print(&text(&run, &table, &consensus, &shares));
    }
    let pick = |(at, person): (usize, &Stakeholder)| {
        json!({"stakeholder": person.name, "plan": table.ids[consensus.picks[at]], "weights": person.weights,
            "regret": consensus.regret(&table, at, consensus.compromise)})
    };
    output::print_json(&json!({
        "picks": people.iter().enumerate().map(pick).collect::<Vec<_>>(),
        "compromise": table.ids[consensus.compromise],
        "sites": shares.iter().map(|site| json!({"id": site.id, "share": site.share})).collect::<Vec<_>>(),
    }))
}

fn add_stakeholder(people: &mut Vec<Stakeholder>, table: &PlanTable, text: &str) -> Result<()> {
    let (name, weights) = text.split_once(':').filter(|(name, _)| !name.trim().is_empty()).ok_or_else(|| {
        Error::input(format!("\"{text}\" is not a name and weights")).fix("write it as \"Treasury:5,3,2\"")
    })?;
    let added = Stakeholder { name: name.trim().to_owned(), weights: table.parse_weights(weights, people)? };
    match people.iter_mut().find(|person| person.name == added.name) {
        Some(person) => *person = added,
        None => people.push(added),
    }
    Ok(())
}

fn text(run: &Run, table: &PlanTable, consensus: &Consensus, shares: &[SiteShare]) -> String {
    let (people, compromise) = (&run.decisions.stakeholders, consensus.compromise);
    let mut head = vec![format!("{}: {}, by {}", run.name, plural(run.plans.len(), "plan"), table.method_name())];
    head.extend(limits_line(table, &run.decisions.limits));

    let choosers = people.iter().map(|person| person.name.as_str()).zip(consensus.picks.iter().copied());
    let mut picks = vec![plan_header(table, &["Who", "Plan"], &[], true)];
    picks.extend(choosers.chain([("Compromise", compromise)]).map(|(name, row)| {
        let cells = [name.to_owned(), table.ids[row].clone()].into_iter().chain(table.show_all(table.values(row)));
        cells.chain([sites_text(&run.plans[row].sites)]).collect()
    }));

    let mut costs =
        vec![vec!["Who".to_owned(), "Regret".to_owned(), format!("Gives up for plan {}", table.ids[compromise])]];
    costs.extend(people.iter().enumerate().map(|(at, person)| {
        let regret = fixed(consensus.regret(table, at, compromise), 3);
        vec![person.name.clone(), regret, table.gives_up(&person.weights, consensus.picks[at], compromise)]
    }));

    let mut sites = vec![["Site", "Share of all weightings", ""].map(str::to_owned).to_vec()];
    let shown = shares.iter().filter(|site| site.share > 0.0).take(SITES_SHOWN.max(run.plans[compromise].sites.len()));
    sites.extend(shown.map(|site| {
        let label = run.sites.iter().find(|note| note.id == site.id).and_then(|note| note.label.clone());
        vec![site.id.clone(), percent(site.share), label.unwrap_or_default()]
    }));

    let tables = [picks, costs, sites].into_iter().filter(|rows| rows.len() > 1).map(|rows| output::table(&rows));
    [paragraph(&head)].into_iter().chain(tables).collect::<Vec<_>>().join("\n")
}
