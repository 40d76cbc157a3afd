//! What plans are judged by, and how good the best values are known to be.

use super::{Drawn, Figure, Space};
use crate::model::Sense;
use crate::present::percentages;
use crate::present::verdict;
use crate::report::draw::{Cell, Table};
use crate::report::facts::Facts;
use crate::text::capitalised;

pub const FIGURE: Figure = Figure { name: "objectives", title: "The objectives", needs: "a plan", draw };

fn draw(facts: &Facts, _: Space) -> Option<Drawn> {
    let (run, values) = (facts.run, &facts.table);
    let is_weighed =
        run.objectives.len() > 1 && (run.decisions.weights.is_some() || run.decisions.stakeholders.len() < 2);
    let mut table =
        Table::new(["Objective", "What it measures", "Better", "Weight", "This plan", "Best", "The best is"]);
    let is_even = facts.weights.iter().all(|&weight| weight == facts.weights[0]);
    for (at, (objective, weight)) in run.objectives.iter().zip(percentages(&facts.weights)).enumerate() {
        table.row([
            Cell::words(&values.criteria[at].name),
            Cell::words(capitalised(&values.criteria[at].display.label)),
            Cell::words(if objective.sense == Sense::Min { "less" } else { "more" }),
            Cell::figure(match is_weighed {
                true if is_even => "equal".to_owned(),
                true => format!("{weight}%"),
                false => String::new(),
            }),
            Cell::figure(values.show(at, facts.plan.comparable[at])),
            Cell::figure(values.show(at, values.ends(at).0)),
            Cell::words(verdict::of_objective(run, at)),
        ]);
    }
    let constant = (0..values.objectives()).filter(|&at| values.is_constant(at) && run.plans.len() > 1);
    let constant = constant.map(|at| format!(" {} is the same in every plan.", values.criteria[at].name));
    let note = "“Best” is the best value of any plan found, for that objective alone.".to_owned();
    Drawn::table(table.without_empty_columns(), constant.fold(note, |note, more| note + &more))
}
