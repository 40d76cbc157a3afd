//! Each stakeholder's weights and plan, and what the recommendation costs them.

use super::{Drawn, Figure, Space};
use crate::decide::Stakeholder;
use crate::present::percentages;
use crate::report::draw::{Cell, Table};
use crate::report::facts::Facts;
use crate::text::{capitalised, listing};

pub const FIGURE: Figure = Figure {
    name: "picks",
    title: "What each stakeholder would choose",
    needs: "stakeholders and more than one plan",
    draw,
};

fn draw(facts: &Facts, _: Space) -> Option<Drawn> {
    let (people, values) = (&facts.people, &facts.table);
    if people.is_empty() || facts.run.plans.len() == 1 {
        return None;
    }
    let row = facts.plan.row.unwrap_or(facts.consensus.compromise);
    let cost = format!("Gives up for plan {}", values.ids[row]);
    let has_space = values.objectives() <= 4;
    let weights: Vec<&str> = if has_space { facts.names().collect() } else { vec!["Weights"] };
    let mut table =
        Table::new(["Stakeholder"].into_iter().chain(weights).chain(["Plan", "Its sites", &cost, "Could accept"]));
    for (person, &pick) in people.iter().zip(&facts.consensus.picks) {
        let mut cells = vec![Cell::words(&person.name)];
        if has_space {
            let weight = |share: u32| Cell::figure(format!("{share}%")).with_bar(f64::from(share) / 100.0);
            cells.extend(percentages(&person.weights).into_iter().map(weight));
        } else {
            cells.push(Cell::words(values.show_weights(&person.weights)));
        }
        table.row(cells.into_iter().chain([
            Cell::figure(&values.ids[pick]),
            Cell::words(facts.site_list(facts.at(pick).sites)),
            Cell::words(capitalised(&values.gives_up(&person.weights, pick, row))),
            Cell::words(accepted(facts, person)),
        ]));
    }
    Drawn::table(table.without_empty_columns(), "Each stakeholder's weights, and the plan that ranks first under them.")
}

/// The plans that somebody marked, the recommended one first.
fn accepted(facts: &Facts, person: &Stakeholder) -> String {
    let others =
        facts.table.rows().map(|row| facts.at(row)).chain(facts.pins.iter().filter(|pin| pin.row.is_none()).cloned());
    let plans = [facts.plan.clone()].into_iter().chain(others.filter(|plan| plan.id != facts.plan.id));
    listing(plans.filter(|plan| person.could_accept(plan.sites)).map(|plan| plan.id), 6)
}
