//! Who is worse off than today, by the site that they use now.

use super::{Drawn, Figure, Space};
use crate::present::Shift;
use crate::report::draw::{Cell, Table};
use crate::report::facts::Facts;
use crate::text::{capitalised, count, number};

pub const FIGURE: Figure = Figure {
    name: "losers",
    title: "Who is worse off",
    needs: "the input files, and a plan that lengthens some of today's trips",
    draw,
};

const MOST_ROWS: usize = 15;

fn draw(facts: &Facts, _: Space) -> Option<Drawn> {
    let ((study, detail), effects) = (facts.served.as_ref()?, facts.effects.as_ref()?);
    let (ids, sites, all) = (&study.problem.sites.ids, &effects.worse_by_site, &facts.tallies.first()?.worse);
    let most = sites.iter().map(|(_, shift)| shift.weight).reduce(f64::max)?;
    let many = format!("{} worse off", capitalised(&facts.unit()));
    let mut table =
        Table::new(["Their site today", &many, "Left with no trip", "Longer on average", "At most", "Most now go to"]);
    let mut row = |name: String, shift: &Shift, bar: f64, instead: String| {
        let longer = |change: f64| shift.mean().map_or(String::new(), |_| detail.trips.show_amount(change));
        table.row([
            Cell::words(name),
            Cell::figure(number(shift.weight)).with_bar(bar),
            Cell::figure(if all.without_trip > 0.0 { number(shift.without_trip) } else { String::new() }),
            Cell::figure(longer(shift.mean().unwrap_or(0.0))),
            Cell::figure(longer(shift.largest)),
            Cell::words(instead),
        ]);
    };
    for (site, shift) in sites.iter().take(MOST_ROWS) {
        let instead = effects.diverted.range([*site, 0]..=[*site, usize::MAX]).max_by(|a, b| a.1.total_cmp(b.1));
        let instead = instead.map(|([_, to], _)| facts.site_name(&ids[*to]));
        row(facts.site_name(&ids[*site]), shift, shift.weight / most, instead.unwrap_or_default());
    }
    if sites.len() > 1 {
        row("All".to_owned(), all, 0.0, String::new());
    }
    let cut =
        (sites.len() > MOST_ROWS).then(|| format!(" These are the first {MOST_ROWS} of {} sites.", count(sites.len())));
    let note = format!(
        "Those whose trip is longer under plan {} than today, the greatest loss in all first.{}",
        facts.plan.id,
        cut.unwrap_or_default()
    );
    Drawn::table(table.without_empty_columns(), note)
}
