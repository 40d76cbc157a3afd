//! The plans that a chart of the front singles out, and how each is marked.

use crate::report::draw::palette::{BLUE, GREEN, GREY, INK, PICK, PURPLE};
use crate::report::draw::{Colour, Drawing, Key, Marker, apart};
use crate::report::facts::Facts;
use crate::space::Point;

/// Plans of one kind, by their values.
pub struct Marked<'a> {
    pub name: String,
    pub plans: Vec<&'a [f64]>,
    pub marker: Marker,
    pub radius: f64,
    pub colour: Colour,
}

/// Today's values, unless they lie so far from the plans' that a chart of both would squeeze those into a corner.
pub fn today_on_chart<'a>(facts: &'a Facts) -> Option<&'a [f64]> {
    const MOST_RANGES_OFF: f64 = 3.0;
    let values = facts.values_today.as_ref()?;
    let is_near = |at: usize| {
        let (best, worst) = facts.table.ends(at);
        ((values[at] - best) / (worst - best) - 0.5).abs() <= MOST_RANGES_OFF + 0.5
    };
    (!values.iter().any(|value| value.is_nan()) && facts.varying().into_iter().all(is_near)).then_some(values)
}

/// From the back to the front, leaving out kinds that the run has none of.
pub fn marks<'a>(facts: &'a Facts) -> Vec<Marked<'a>> {
    let (run, table) = (facts.run, &facts.table);
    let plans =
        |within| table.rows().filter(move |&row| table.is_within_limits(row) == within).map(|row| table.values(row));
    let dot = (14.0 / (run.plans.len() as f64).powf(0.4)).clamp(0.9, 2.6);
    let kind =
        |name: &str, plans, marker, radius, colour| Marked { name: name.to_owned(), plans, marker, radius, colour };
    let picks = facts.consensus.picks.iter().map(|&row| table.values(row));
    let pins = facts.pins.iter().filter(|pin| pin.id != facts.plan.id).map(|pin| &pin.comparable[..]);
    let set_aside = if run.decisions.own_plans.is_empty() { "Pinned" } else { "Pinned or drawn by hand" };
    let mut marks = vec![
        kind("Beyond a limit", plans(false).collect(), Marker::Dot, dot, GREY.tint(0.55)),
        kind("A plan", plans(true).collect(), Marker::Dot, dot, BLUE.tint(0.65)),
        kind(
            "Best for a set of weights",
            run.baselines.iter().map(|found| &found.values[..]).collect(),
            Marker::Cross,
            2.4,
            INK,
        ),
        kind("A stakeholder's pick", picks.collect(), Marker::Disc, 3.2, GREEN),
        kind(set_aside, pins.collect(), Marker::Triangle, 3.4, PURPLE),
        kind("Today", Vec::from_iter(today_on_chart(facts)), Marker::Square, 3.6, GREY),
        kind(&format!("Plan {}, recommended", facts.plan.id), vec![&facts.plan.comparable], Marker::Diamond, 4.2, PICK),
    ];
    marks.retain(|mark| !mark.plans.is_empty());
    marks
}

pub fn keys(marks: &[Marked]) -> Vec<(Key, String)> {
    let key = |mark: &Marked| (Key::Marker(mark.marker, mark.radius.max(1.8), mark.colour), mark.name.clone());
    marks.iter().rev().map(key).collect()
}

pub fn every_plan<'a>(marks: &'a [Marked]) -> impl Iterator<Item = &'a [f64]> {
    marks.iter().flat_map(|mark| mark.plans.iter().copied())
}

pub fn scatter(drawing: &mut Drawing, marks: &[Marked], place: impl Fn(&[f64]) -> Point) {
    for mark in marks {
        let places = mark.plans.iter().map(|values| place(values));
        if mark.marker == Marker::Dot {
            drawing.dots(apart(places, mark.radius * 1.5), mark.radius, mark.colour);
        } else {
            apart(places, 0.5).into_iter().for_each(|at| drawing.marker(mark.marker, at, mark.radius, mark.colour));
        }
    }
}
