//! The table of the plan's sites.

use super::{Drawn, Figure, Space};
use crate::evaluate::SiteDetail;
use crate::present::percent;
use crate::report::draw::{Cell, Table};
use crate::report::facts::Facts;
use crate::text::capitalised;
use crate::text::{count, number};

pub const FIGURE: Figure = Figure { name: "sites", title: "The plan's sites", needs: "a plan", draw };

const MOST_ROWS: usize = 300;

fn draw(facts: &Facts, _: Space) -> Option<Drawn> {
    let (served, changes) = (facts.served.as_ref(), facts.changes());
    let unit = served.map_or(String::new(), |(study, _)| capitalised(&study.problem.demand.unit));
    let head = ["Site", "Name", "Position", "Change", &unit, "Load", "Capacity", "Full", "Mean trip", "Longest trip"];
    let has_own_load = served.is_some_and(|(_, detail)| detail.sites.iter().any(|site| site.load != site.weight));
    let figures = |site: Option<&SiteDetail>| {
        let (capacity, trips) = (site.and_then(|site| site.capacity), served.map(|(_, summary)| &summary.trips));
        let cells = [
            site.map(|site| number(site.weight)),
            site.filter(|_| has_own_load).map(|site| number(site.load)),
            capacity.map(number),
            site.zip(capacity).filter(|(_, capacity)| *capacity > 0.0).map(|(site, most)| percent(site.load / most)),
            site.and_then(SiteDetail::mean_trip).zip(trips).map(|(trip, trips)| trips.show(trip)),
            site.filter(|site| site.weight > 0.0).zip(trips).map(|(site, trips)| trips.show(site.longest_trip)),
        ];
        cells.map(|text| Cell::figure(text.unwrap_or_default()))
    };
    let mut table = Table::new(head);
    let closed = changes.as_ref().map_or(&[][..], |changes| &changes.closed);
    let ids: Vec<&String> = facts.plan.sites.iter().chain(closed).collect();
    let has_names = ids.iter().any(|id| facts.label(id).is_some());
    for &id in ids.iter().take(MOST_ROWS) {
        let change = match &changes {
            None => "",
            Some(changes) if changes.opened.contains(id) => "opens",
            Some(_) if closed.contains(id) => "closes",
            Some(_) => "stays",
        };
        let position = if has_names { String::new() } else { position(facts, id) };
        let words = [id, facts.label(id).unwrap_or_default(), &position, change].map(Cell::words);
        let site = served
            .and_then(|(study, detail)| detail.sites.iter().find(|site| study.problem.sites.ids[site.site] == *id));
        table.marked_row(words.into_iter().chain(figures(site)), change == "opens");
    }
    if let Some((_, detail)) = served.filter(|_| ids.len() > 1) {
        table.row(["All", "", "", ""].map(Cell::words).into_iter().chain(figures(Some(&total(&detail.sites)))));
    }
    let mut note = facts.crs().filter(|_| !has_names).map_or(String::new(), |crs| match crs.is_degrees() {
        true => "Positions are longitude and latitude. ".to_owned(),
        false => format!("Positions are in {}. ", crs.label()),
    });
    if ids.len() > MOST_ROWS {
        note += &format!("These are the first {MOST_ROWS} of {}; an export holds them all.", count(ids.len()));
    }
    Drawn::table(table.without_empty_columns(), note)
}

/// A site without a name is found by its coordinates.
fn position(facts: &Facts, id: &String) -> String {
    let decimals = if facts.crs().is_some_and(|crs| crs.is_degrees()) { 5 } else { 0 };
    let text =
        |along: f64| if decimals == 0 && along.abs() < 100.0 { number(along) } else { format!("{along:.decimals$}") };
    facts.places(std::slice::from_ref(id)).map_or(String::new(), |at| format!("{}, {}", text(at[0].x), text(at[0].y)))
}

fn total(sites: &[SiteDetail]) -> SiteDetail {
    let sum = |part: fn(&SiteDetail) -> f64| sites.iter().map(part).sum();
    SiteDetail {
        site: 0,
        weight: sum(|site| site.weight),
        load: sum(|site| site.load),
        capacity: sites.iter().map(|site| site.capacity).sum(),
        total_travel: sum(|site| site.total_travel),
        longest_trip: sites.iter().map(|site| site.longest_trip).fold(0.0, f64::max),
    }
}
