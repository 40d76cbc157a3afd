//! Trips by group: who is well served, and who gains or loses against today.

use super::{Drawn, Figure, Space};
use crate::present::percent;
use crate::present::{LeftBehind, amount};
use crate::report::draw::{Cell, Table};
use crate::report::facts::Facts;
use crate::sort::Sort;
use crate::text::capitalised;
use crate::text::{count, number};

pub const FIGURE: Figure =
    Figure { name: "groups", title: "Trips by group", needs: "a `group` column and the input files", draw };

const MOST_ROWS: usize = 40;

fn draw(facts: &Facts, _: Space) -> Option<Drawn> {
    let ((study, detail), today) = (facts.served.as_ref()?, facts.served_today.as_ref());
    let (groups, radius, trips) = (study.groups.as_ref()?, study.standard(), &detail.means);
    let (planned, behind) = (&facts.tallies[1..], LeftBehind::all(&facts.tallies));
    let is_behind = |group: usize| behind.iter().any(|it| it.group == group);
    let mut shown: Vec<usize> = (0..planned.len()).collect();
    shown.sort_with(|&a, &b| is_behind(b).cmp(&is_behind(a)).then(planned[b].weight.total_cmp(&planned[a].weight)));
    shown.truncate(MOST_ROWS);
    shown.sort_unstable();
    let longest = shown.iter().filter_map(|&group| planned[group].now.mean_trip()).fold(f64::MIN_POSITIVE, f64::max);
    let (column, unit) = (capitalised(&groups.column), capitalised(&study.problem.demand.unit));
    let within = format!("Within {}", amount(radius.unwrap_or(0.0), &study.problem.travel.unit));
    let mut table = Table::new([
        &*column,
        &unit,
        "Unserved",
        &within,
        "Mean trip",
        "Today",
        "Change",
        "Worse off",
        "Unserved today",
    ]);
    let strands_today = today.is_some_and(|today| today.unserved_weight > 0.0);
    for &group in &shown {
        let (tally, mean) = (&planned[group], planned[group].now.mean_trip());
        let figure = |text: Option<String>| Cell::figure(text.unwrap_or_default());
        let cells = [
            Cell::words(&groups.names[group]),
            Cell::figure(number(tally.weight)),
            figure((detail.unserved_weight > 0.0).then(|| number(tally.weight - tally.now.weight))),
            figure(radius.filter(|_| tally.weight > 0.0).map(|_| percent(tally.near / tally.weight))),
            figure(mean.map(|mean| trips.show(mean))).with_bar(mean.unwrap_or(0.0) / longest),
            figure(today.and(tally.before.mean_trip()).map(|mean| trips.show(mean))),
            figure(today.map(|_| tally.show_change(trips))),
            figure((facts.tallies[0].worse.weight > 0.0).then(|| number(tally.worse.weight))),
            figure(strands_today.then(|| number(tally.weight - tally.before.weight))),
        ];
        table.marked_row(cells, is_behind(group));
    }
    let cut = (planned.len() > MOST_ROWS)
        .then(|| format!(" These are {MOST_ROWS} of {}, the largest and those furthest behind.", count(planned.len())));
    let shaded =
        if behind.is_empty() { "" } else { " A shaded one travels twice as far as the rest, or is mostly unserved." };
    let note = format!("How plan {} serves each group.{shaded}{}", facts.plan.id, cut.unwrap_or_default());
    Drawn::table(table.without_empty_columns(), note)
}
