//! The table of the ten best compromises.

use super::{Drawn, Figure, Space};
use crate::report::draw::{Cell, Table};
use crate::report::facts::Facts;
use crate::text::fixed;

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
    let ranking = values.ranking(weights);
    for (at, &row) in ranking.iter().enumerate() {
        let is_chosen = facts.plan.row == Some(row);
        if is_chosen || at < LENGTH.min(values.contenders().len()) {
            let mut cells =
                vec![Cell::figure(values.show_place(&ranking, at, weights)), Cell::figure(&values.ids[row])];
            let both = values.show_all(values.values(row)).into_iter().zip(values.scaled(row));
            cells.extend(both.map(|(real, &scaled)| Cell::figure(real).with_aside(fixed(scaled, 2))));
            cells.extend([values.t(row), values.score(row, weights)].map(|value| Cell::figure(fixed(value, 3))));
            cells.extend(has_space.then(|| Cell::words(facts.site_list(facts.at(row).sites))));
            table.marked_row(cells, is_chosen);
        }
    }
    let note = format!(
        "Below each value is the same on a scale from 0, the best {}, to 1, the worst; t is the sum of those. The \
         score is by {}, under {}; lower is better.{}",
        if values.has_stated_scale() { "that the study states, or else of any plan" } else { "of any plan" },
        values.method_name(),
        facts.name_weights(),
        if facts.plan.row.is_some() { " The recommended plan is shaded." } else { "" }
    );
    Drawn::table(table, note)
}
