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
    let first = facts.pins.iter().find(|pin| pin.id != facts.plan.id);
    let title =
        |sites: &[String], nth: usize| match facts.run.decisions.own_plans.iter().find(|it| it.plan.sites == sites) {
            Some(own) if !own.feasible => "Drawn by hand; breaks a rule".to_owned(),
            Some(_) => "Drawn by hand".to_owned(),
            None => format!("Pin {nth}"),
        };
    let mut plans: Vec<_> = facts.pins.iter().zip(1..).map(|(pin, nth)| (title(pin.sites, nth), pin.clone())).collect();
    plans.first()?;
    plans.push(("Recommended".to_owned(), facts.plan.clone()));
    let contrast = first.map(|pin| {
        let change = facts.table.trade_off(&facts.plan.comparable, &pin.comparable);
        format!(" Against the recommended plan, plan {} {change}.", pin.id)
    });
    Drawn::table(side_by_side(facts, "", &plans), format!("Set aside for comparison.{}", contrast.unwrap_or_default()))
}
