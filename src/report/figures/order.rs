//! The order in which to carry the plan out.

use super::{Drawn, Figure, Space};
use crate::model::{AllocationMethod, Plan};
use crate::present::Order;
use crate::report::draw::{Cell, Table, as_prose};
use crate::report::facts::Facts;
use crate::text::capitalised;

pub const FIGURE: Figure = Figure {
    name: "order",
    title: "What to do first",
    needs: "the input files, and a plan of 2 to 30 steps that is quick to put in order; `sitefront order` takes any",
    draw,
};

const MOST_STEPS: usize = 30;
/// The trips that may be looked at, so that a report stays quick.
const MOST_WORK: usize = 500_000_000;
/// How many times as long a trip takes to settle under capacities.
const UNDER_CAPACITIES: usize = 300;

fn draw(facts: &Facts, _: Space) -> Option<Drawn> {
    let ((study, detail), steps) = (facts.served.as_ref()?, facts.changes.len());
    let problem = &study.problem;
    let effort = if problem.allocation_method() == AllocationMethod::Nearest { 1 } else { UNDER_CAPACITIES };
    let work = (steps * steps / 2 + 30 * steps) * problem.demand.len() * (detail.plan.len() + 4) * effort;
    if !(2..=MOST_STEPS).contains(&steps) || work > MOST_WORK {
        return None;
    }
    let order = Order::new(problem, &Plan::new(detail.plan.iter().copied()), &facts.table, &facts.weights);

    let show = |at: usize, value: f64| facts.table.show(at, value);
    let mut table = Table::new(["Step", "Do"].into_iter().chain(facts.names()));
    if let Some(today) = &order.today {
        let values = today.comparable.iter().enumerate().map(|(at, &value)| Cell::figure(show(at, value)));
        table.row([Cell::figure(""), Cell::words("As today")].into_iter().chain(values));
    }
    let weights = if facts.table.objectives() > 1 { format!(" under {}", facts.name_weights()) } else { String::new() };
    let mut note = format!("Each step is the best next one{weights}, with the change that it makes.");
    for (nth, step) in order.steps.iter().enumerate() {
        let deeds = [("open", step.deed.open), ("close", step.deed.close)].into_iter();
        let deeds =
            deeds.filter_map(|(verb, site)| Some(format!("{verb} {}", facts.in_sentence(&problem.sites.ids[site?]))));
        let value = |(at, &value): (usize, &f64)| {
            let gain = order.gain(nth, at).filter(|&gain| !facts.table.is_slight(at, gain));
            let gain = gain.map(|gain| facts.table.show_difference(at, gain));
            Cell::figure(show(at, value)).with_aside(gain.unwrap_or_default())
        };
        let lead =
            [Cell::figure((nth + 1).to_string()), Cell::words(capitalised(&Vec::from_iter(deeds).join(" and ")))];
        table.row(lead.into_iter().chain(step.then.comparable.iter().enumerate().map(value)));
    }
    let unsound = (1..).zip(&order.steps).filter_map(|(nth, step)| Some((nth, step.broken.first()?)));
    if let Some((last, why)) = unsound.last() {
        note += &format!(" After step {last} the sites still break a rule: {}.", as_prose(why));
    }
    note.extend(order.caveats().map(|caveat| format!(" {caveat}")));
    Drawn::table(table, note)
}
