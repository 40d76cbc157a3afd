//! The table of each objective's best plan.

use super::{Drawn, Figure, Space};
use crate::export::Named;
use crate::report::draw::{Cell, Table};
use crate::report::facts::Facts;

pub const FIGURE: Figure =
    Figure { name: "best", title: "The best plan for each objective", needs: "more than one plan", draw };

fn draw(facts: &Facts, _: Space) -> Option<Drawn> {
    let best = |at: usize| (format!("Best for {}", facts.table.criteria[at].name), facts.at(facts.table.best_for(at)));
    let mut plans: Vec<_> = facts.varying().into_iter().map(best).collect();
    if plans.is_empty() {
        return None;
    }
    plans.push(("Recommended".to_owned(), facts.plan.clone()));
    let within = if facts.run.decisions.limits.is_empty() { "" } else { "Among the plans within the limits. " };
    Drawn::table(side_by_side(facts, "", &plans), format!("{within}A longer bar is a better value."))
}

/// Plans in real units, a row each under its title. The last is the recommended one.
pub fn side_by_side(facts: &Facts, heading: &str, plans: &[(String, Named)]) -> Table {
    let has_space = facts.table.objectives() <= 5;
    let mut table = Table::new([heading, "Plan"].into_iter().chain(facts.names()).chain(has_space.then_some("Sites")));
    for (at, (title, plan)) in plans.iter().enumerate() {
        let value = |(objective, text): (usize, String)| {
            Cell::figure(text).with_bar(1.0 - facts.table.scale(objective, plan.comparable[objective]))
        };
        let cells = [Cell::words(title), Cell::figure(&plan.id)].into_iter();
        let cells = cells.chain(facts.table.show_all(&plan.comparable).into_iter().enumerate().map(value));
        let sites = has_space.then(|| Cell::words(facts.site_list(plan.sites)));
        table.marked_row(cells.chain(sites), at + 1 == plans.len());
    }
    table
}
