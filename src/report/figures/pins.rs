//! The pinned plans beside the recommended one.

use super::best::side_by_side;
use super::{Drawn, Figure, Space};
use crate::report::facts::Facts;

pub const FIGURE: Figure = Figure { name: "pins", title: "The pinned plans", needs: "pinned plans", draw };

fn draw(facts: &Facts, _: Space) -> Option<Drawn> {
    let first = facts.pins.iter().find(|pin| pin.id != facts.plan.id);
    let mut plans: Vec<_> = facts.pins.iter().zip(1..).map(|(pin, nth)| (format!("Pin {nth}"), pin.clone())).collect();
    plans.first()?;
    plans.push(("Recommended".to_owned(), facts.plan.clone()));
    let contrast = first.map(|pin| {
        let change = facts.table.trade_off(facts.plan.values, pin.values);
        format!(" Against the recommended plan, plan {} {change}.", pin.id)
    });
    Drawn::table(side_by_side(facts, "", &plans), format!("Set aside for comparison.{}", contrast.unwrap_or_default()))
}
