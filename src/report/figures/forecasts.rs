//! The recommended plan under each forecast of demand.

use super::{Drawn, Figure, Space};
use crate::present::UnderForecast;
use crate::report::draw::{Cell, Table};
use crate::report::facts::Facts;

pub const FIGURE: Figure =
    Figure { name: "forecasts", title: "Under each forecast", needs: "`forecasts` and the input files", draw };

fn draw(facts: &Facts, _: Space) -> Option<Drawn> {
    let (study, detail) = facts.served.as_ref()?;
    let rows = UnderForecast::table(&UnderForecast::all(study, &detail.plan));
    let (header, rows) = rows.split_first()?;
    let mut table = Table::new(header.iter().map(String::as_str));
    for row in rows {
        table.row([Cell::words(&row[0])].into_iter().chain(row[1..].iter().map(|figure| Cell::figure(figure.clone()))));
    }
    Drawn::table(
        table,
        format!("What plan {} gives if each comes true. People are allocated afresh for each.", facts.plan.id),
    )
}
