//! Trips by group: who is well served, and who gains or loses against today.

use super::{Drawn, Figure, Room};
use crate::evaluate::Detail;
use crate::model::widen;
use crate::report::draw::{Cell, Table};
use crate::report::facts::{Facts, capitalised, percent};
use crate::scenario::{Groups, Study};
use crate::text::{count, number};

pub const FIGURE: Figure =
    Figure { name: "groups", title: "Trips by group", needs: "a `group` column and the input files", draw };

const MOST_ROWS: usize = 40;

#[derive(Clone, Default)]
struct Tally {
    weight: f64,
    served: f64,
    travel: f64,
    near: f64,
}

impl Tally {
    fn mean(&self) -> Option<f64> {
        (self.served > 0.0).then(|| self.travel / self.served)
    }
}

fn tally(study: &Study, groups: &Groups, detail: &Detail, radius: f64) -> Vec<Tally> {
    let mut tallies = vec![Tally::default(); groups.names.len()];
    for share in &detail.allocation {
        let (tally, weight) =
            (&mut tallies[groups.of_point[share.point]], share.share * study.problem.demand.weight[share.point]);
        tally.weight += weight;
        if let Some(trip) = share.travel {
            tally.served += weight;
            tally.travel += weight * trip;
            tally.near += if trip <= widen(radius) { weight } else { 0.0 };
        }
    }
    tallies
}

fn draw(facts: &Facts, _: Room) -> Option<Drawn> {
    let ((study, detail), trips) = (facts.served.as_ref()?, &facts.trips);
    let (groups, radius) = (study.groups.as_ref()?, study.service_radii().last().copied());
    let planned = tally(study, groups, detail, radius.unwrap_or(0.0));
    let today = facts.served_today.as_ref().map(|today| tally(study, groups, today, 0.0));
    let mut shown: Vec<usize> = (0..planned.len()).collect();
    shown.sort_by(|&a, &b| planned[b].weight.total_cmp(&planned[a].weight));
    shown.truncate(MOST_ROWS);
    shown.sort_unstable();
    let longest = shown.iter().filter_map(|&group| planned[group].mean()).fold(f64::MIN_POSITIVE, f64::max);
    let (column, unit) = (capitalised(&groups.column), capitalised(&study.problem.demand.unit));
    let within = format!("Within {}", trips.show_round(radius.unwrap_or(0.0)));
    let mut table =
        Table::new([&*column, &unit, "Unserved", &within, "Mean trip", "Today", "Change", "Unserved today"]);
    let strands_today = facts.served_today.as_ref().is_some_and(|today| today.unserved_weight > 0.0);
    for &group in &shown {
        let (tally, before) = (&planned[group], today.as_ref().and_then(|today| today[group].mean()));
        let then = today.as_ref().map(|today| &today[group]);
        // Means over different people do not subtract.
        let is_comparable =
            then.is_some_and(|then| widen(then.served) >= then.weight && widen(tally.served) >= tally.weight);
        let figure = |text: Option<String>| Cell::figure(text.unwrap_or_default());
        table.row([
            Cell::words(&groups.names[group]),
            Cell::figure(number(tally.weight)),
            figure((detail.unserved_weight > 0.0).then(|| number(tally.weight - tally.served))),
            figure(radius.filter(|_| tally.weight > 0.0).map(|_| percent(tally.near / tally.weight))),
            figure(tally.mean().map(|mean| trips.show(mean))).with_bar(tally.mean().unwrap_or(0.0) / longest),
            figure(before.map(|mean| trips.show(mean))),
            figure(
                tally
                    .mean()
                    .zip(before)
                    .filter(|_| is_comparable)
                    .map(|(mean, before)| trips.show_change(mean - before)),
            ),
            figure(then.filter(|_| strands_today).map(|then| number(then.weight - then.served))),
        ]);
    }
    let cut =
        (planned.len() > MOST_ROWS).then(|| format!(" These are the {MOST_ROWS} largest of {}.", count(planned.len())));
    let note = format!("How plan {} serves each group.{}", facts.plan.id, cut.unwrap_or_default());
    Drawn::table(table.without_empty_columns(), note)
}
