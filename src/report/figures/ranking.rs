//! The table of the ten best compromises.

use super::{Drawn, Figure, Space};
use crate::report::draw::{Cell, Table};
use crate::report::facts::Facts;
use crate::text::{count, fixed};

pub const FIGURE: Figure =
    Figure { name: "ranking", title: "The best-scoring plans", needs: "more than one plan", draw };

const LENGTH: usize = 10;

fn draw(facts: &Facts, _: Space) -> Option<Drawn> {
    let (values, weights) = (&facts.table, &facts.weights);
    if facts.run.plans.len() == 1 {
        return None;
    }
    let has_space = values.objectives() <= 5;
    let head = ["Rank", "Plan"].into_iter().chain(facts.names()).chain(["t", "Score"]);
    let mut table = Table::new(head.chain(has_space.then_some("Sites")));
    for (at, row) in values.ranking(weights).into_iter().enumerate() {
        let is_chosen = facts.plan.row == Some(row);
        if is_chosen || at < LENGTH.min(values.contenders().len()) {
            let mut cells = vec![Cell::figure(count(at + 1)), Cell::figure(&values.ids[row])];
            cells.extend(values.scaled(row).iter().map(|&value| Cell::figure(fixed(value, 2))));
            cells.extend([values.t(row), values.score(row, weights)].map(|value| Cell::figure(fixed(value, 3))));
            cells.extend(has_space.then(|| Cell::words(facts.site_list(facts.at(row).sites))));
            table.marked_row(cells, is_chosen);
        }
    }
    let note = format!(
        "Values are scaled from 0, the best of any plan, to 1, the worst, and t is their sum. The score is by {}, \
         under {}; lower is better.{}",
        values.method_name(),
        facts.name_weights(),
        if facts.plan.row.is_some() { " The recommended plan is shaded." } else { "" }
    );
    Drawn::table(table, note)
}
