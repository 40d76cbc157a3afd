//! The pinned plans beside the recommended one.

use super::best::side_by_side;
use super::{Drawn, Figure, Space};
use crate::report::facts::Facts;

pub const FIGURE: Figure = Figure {
    name: "pins",
    title: "Plans pinned or drawn by hand",
    needs: "pinned plans, or plans drawn by hand",
    draw,
};

fn draw(facts: &Facts, _: Space) -> Option<Drawn> {
    let title =
        |sites: &[String], nth: usize| match facts.run.decisions.own_plans.iter().find(|it| it.plan.sites == sites) {
            Some(own) if !own.feasible => "Drawn by hand; breaks a rule".to_owned(),
            Some(_) => "Drawn by hand".to_owned(),
            None => format!("Pin {nth}"),
        };
    let others = facts.pins.iter().zip(1..).filter(|(pin, _)| pin.id != facts.plan.id);
    let mut plans: Vec<_> = others.map(|(pin, nth)| (title(pin.sites, nth), pin.clone())).collect();
    let note = match plans.first() {
        Some((_, first)) => {
            let change = facts.table.trade_off(&facts.plan.comparable, &first.comparable);
            format!("Set aside for comparison. Against the recommended plan, plan {} {change}.", first.id)
        }
        None if facts.pins.is_empty() => return None,
        None => "The recommended plan is the only one.".to_owned(),
    };
    plans.push(("Recommended".to_owned(), facts.plan.clone()));
    Drawn::table(side_by_side(facts, "", &plans), note)
}
