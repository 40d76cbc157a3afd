//! Each stakeholder's regret for the others' plans and for the compromise.

use super::{Drawn, Figure, Space};
use crate::report::draw::{Cell, Table};
use crate::report::facts::Facts;
use crate::sort::Sort;
use crate::text::{fixed, listing};

pub const FIGURE: Figure =
    Figure { name: "regret", title: "Regret", needs: "two or more stakeholders and more than one plan", draw };

/// More stakeholders than this have no column each.
const MOST_COLUMNS: usize = 7;

fn draw(facts: &Facts, _: Space) -> Option<Drawn> {
    let (people, consensus, values) = (&facts.people, &facts.consensus, &facts.table);
    if people.len() < 2 || facts.run.plans.len() == 1 {
        return None;
    }
    let mut rows: Vec<usize> =
        consensus.picks.iter().copied().chain([consensus.compromise]).chain(facts.plan.row).collect();
    let largest = |row: usize| consensus.largest_regret(values, row);
    rows.sort_with(|&a, &b| largest(a).total_cmp(&largest(b)).then(a.cmp(&b)));
    rows.dedup();
    let worst = rows.iter().map(|&row| largest(row)).fold(f64::MIN_POSITIVE, f64::max);
    let shown = &people[..people.len().min(MOST_COLUMNS)];
    let mut table =
        Table::new(["Plan", "Which is"].into_iter().chain(shown.iter().map(|person| &*person.name)).chain(["Largest"]));
    for row in rows {
        let choosers = people.iter().zip(&consensus.picks).filter(|(_, pick)| **pick == row);
        let choosers = listing(choosers.map(|(person, _)| &person.name), 3);
        let roles = [
            (row == consensus.compromise).then(|| "the compromise".to_owned()),
            (facts.plan.row == Some(row)).then(|| "recommended".to_owned()),
            (!choosers.is_empty() && people.len() <= 5).then(|| format!("the pick of {choosers}")),
        ];
        let regrets = (0..shown.len()).map(|person| consensus.regret(values, person, row)).chain([largest(row)]);
        let cells =
            [Cell::figure(&values.ids[row]), Cell::words(roles.into_iter().flatten().collect::<Vec<_>>().join(", "))]
                .into_iter();
        let regrets = regrets.map(|regret| Cell::figure(fixed(regret, 3)).with_bar(regret / worst));
        table.marked_row(cells.chain(regrets), facts.plan.row == Some(row));
    }
    let more =
        if shown.len() < people.len() { " “Largest” also counts the stakeholders who have no column." } else { "" };
    Drawn::table(
        table.without_empty_columns(),
        format!("How much worse a plan scores for each stakeholder than their own pick, from 0 to 1.{more}"),
    )
}
