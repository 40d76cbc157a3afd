//! The `consensus` command.

use serde_json::json;

use super::flags::Judging;
use super::plans::{limits_line, paragraph, plan_header, sites_heading, sites_text};
use super::{output, searching};
use crate::decide::{Consensus, SiteShare, Stakeholder};
use crate::error::{Error, Result};
use crate::present::{PlanTable, percent, settled_sites, who_could_accept};
use crate::run::Run;
use crate::text::{capitalised, fixed, plural};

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

/// Contested sites in the printed list.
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
    let added = Stakeholder::new(name.trim(), table.parse_weights(weights, people)?);
    match people.iter_mut().find(|person| person.name == added.name) {
        Some(person) => person.weights = added.weights,
        None => people.push(added),
    }
    Ok(())
}

fn text(run: &Run, table: &PlanTable, consensus: &Consensus, shares: &[SiteShare]) -> String {
    let (people, compromise) = (&run.decisions.stakeholders, consensus.compromise);
    let mut head = vec![format!("{}: {}, by {}", run.name, plural(run.plans.len(), "plan"), table.method_name())];
    head.extend(limits_line(table, &run.decisions.limits));

    let choosers = people.iter().map(|person| person.name.as_str()).zip(consensus.picks.iter().copied());
    let mut picks = vec![plan_header(table, &["Who", "Plan"], &[sites_heading(run.today_sites())])];
    picks.extend(choosers.chain([("Compromise", compromise)]).map(|(name, row)| {
        let cells = [name.to_owned(), table.ids[row].clone()].into_iter().chain(table.show_all(table.values(row)));
        cells.chain([sites_text(&run.plans[row].sites, run.today_sites())]).collect()
    }));

    let mut costs =
        vec![vec!["Who".to_owned(), "Regret".to_owned(), format!("Gives up for plan {}", table.ids[compromise])]];
    costs.extend(people.iter().enumerate().map(|(at, person)| {
        let regret = fixed(consensus.regret(table, at, compromise), 3);
        vec![person.name.clone(), regret, table.gives_up(&person.weights, consensus.picks[at], compromise)]
    }));

    let mut sites = vec![["Site", "Share of all weightings", ""].map(str::to_owned).to_vec()];
    sites.extend(SiteShare::contested(shares, SITES_SHOWN).into_iter().map(|site| {
        let label = run.sites.iter().find(|note| note.id == site.id).and_then(|note| note.label.clone());
        vec![site.id.clone(), percent(site.share), label.unwrap_or_default()]
    }));

    let tables = [picks, costs, sites].into_iter().filter(|rows| rows.len() > 1).map(|rows| output::table(&rows));
    let accepted = run
        .plans
        .iter()
        .filter_map(|plan| Some(format!("{} plan {}.", who_could_accept(people, &plan.sites)?, plan.id)));
    let settled =
        settled_sites(shares, run.today_sites(), SITES_SHOWN).into_iter().map(|words| capitalised(&words) + ".");
    let notes = Some(paragraph(&settled.chain(accepted).collect::<Vec<_>>())).filter(|notes| !notes.is_empty());
    [paragraph(&head)].into_iter().chain(tables).chain(notes).collect::<Vec<_>>().join("\n")
}
