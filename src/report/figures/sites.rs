//! The table of the plan's sites, and the annex of those that stay as they are.

use super::{Drawn, Figure, Space};
use crate::evaluate::{Detail, SiteDetail};
use crate::present::percent;
use crate::report::draw::{Cell, Table};
use crate::report::facts::Facts;
use crate::text::{capitalised, count, number};

pub const FIGURE: Figure = Figure { name: "sites", title: "The plan's sites", needs: "a plan", draw };
pub const UNCHANGED: Figure = Figure {
    name: "unchanged",
    title: "The sites that stay open",
    needs: "a plan that keeps more than five of today's sites",
    draw: unchanged,
};

const MOST_ROWS: usize = 300;
/// More sites that stay than this go to the annex.
const MOST_KEPT: usize = 5;

fn draw(facts: &Facts, _: Space) -> Option<Drawn> {
    let (changes, kept) = (&facts.changes, &facts.kept);
    let groups = [(&changes.opened, "opens"), (&changes.closed, "closes"), (kept, "stays")];
    let groups = groups.into_iter().take(if kept.len() > MOST_KEPT { 2 } else { 3 });
    let sites: Vec<_> = groups.flat_map(|(ids, deed)| ids.iter().map(move |id| (id, deed))).collect();
    let (mut table, mut note) = listed(facts, &sites);
    let mut sum_up = |words: [&str; 2], ids: &[String]| {
        let sum = |plan: &Detail| total(ids.iter().filter_map(|id| find(facts, plan, id)));
        let (today, now) = (facts.served_today.as_ref().map(sum), facts.served.as_ref().map(|(_, plan)| sum(plan)));
        table.row(["", words[0], "", words[1]].map(Cell::words).into_iter().chain(figures(facts, today, now)));
    };
    if kept.len() > MOST_KEPT {
        note += " The annex lists those that stay.";
        sum_up([&format!("Other {}", count(kept.len())), "stay"], kept);
    }
    if facts.served.is_some() && facts.plan.sites.len() + changes.closed.len() > 1 {
        sum_up(["All", ""], &[facts.plan.sites, &changes.closed].concat());
    }
    Drawn::table(table.without_empty_columns(), note)
}

fn unchanged(facts: &Facts, _: Space) -> Option<Drawn> {
    let kept = Some(&facts.kept).filter(|kept| kept.len() > MOST_KEPT)?;
    let (table, note) = listed(facts, &Vec::from_iter(kept.iter().map(|id| (id, ""))));
    Drawn::table(table.without_empty_columns(), note)
}

/// A row for each site, with what happens to it; and a note on the table.
fn listed(facts: &Facts, sites: &[(&String, &str)]) -> (Table, String) {
    let unit = capitalised(&facts.unit());
    let today = format!("{unit} today");
    let has_names = sites.iter().take(MOST_ROWS).any(|(id, _)| facts.name(id, 1).is_some());
    let head = [
        "On map",
        "Site",
        if has_names { "Name" } else { "Position" },
        "Change",
        &today,
        &unit,
        "Load",
        "Capacity",
        "Full",
        "Mean trip",
        "Longest trip",
    ];
    let mut table = Table::new(head);
    let mut has_positions = false;
    for &(id, deed) in sites.iter().take(MOST_ROWS) {
        let tag = facts.tags.are_numerals().then(|| facts.tags.of(id)).flatten().unwrap_or_default();
        let name = facts.name(id, 70).map(|name| capitalised(&name)).unwrap_or_default();
        let position = if facts.is_only_a_code(id) { position(facts, id) } else { String::new() };
        has_positions |= !position.is_empty();
        let name = if name.is_empty() { Cell::words(position) } else { Cell::words(name).with_aside(position) };
        let words = [Cell::words(tag), Cell::words(id), name, Cell::words(if facts.has_today() { deed } else { "" })];
        let today = facts.served_today.as_ref().and_then(|today| find(facts, today, id));
        let now = facts.served.as_ref().and_then(|(_, plan)| find(facts, plan, id));
        let is_marked = facts.has_today() && deed == "opens" && facts.changes.opened.len() < sites.len();
        table.marked_row(words.into_iter().chain(figures(facts, today.cloned(), now.cloned())), is_marked);
    }
    let mut note = facts.crs().filter(|_| has_positions).map_or(String::new(), |crs| match crs.is_degrees() {
        true => "Positions are longitude and latitude.".to_owned(),
        false => format!("Positions are in {}.", crs.label()),
    });
    if sites.len() > MOST_ROWS {
        note += &format!(" These are the first {MOST_ROWS} of {}; an export holds them all.", count(sites.len()));
    }
    (table, note)
}

fn find<'a>(facts: &Facts, plan: &'a Detail, id: &str) -> Option<&'a SiteDetail> {
    let ids = &facts.study()?.problem.sites.ids;
    plan.sites.iter().find(|site| ids[site.site] == id)
}

/// What a site bears today and under the plan.
fn figures(facts: &Facts, today: Option<SiteDetail>, now: Option<SiteDetail>) -> [Cell; 7] {
    let (site, plan) = (now.as_ref(), facts.served.as_ref().map(|(_, plan)| plan));
    let has_own_load = plan.is_some_and(|plan| plan.sites.iter().any(|site| site.load != site.weight));
    let capacity = site.and_then(|site| site.capacity);
    let cells = [
        today.map(|site| number(site.weight)),
        site.map(|site| number(site.weight)),
        site.filter(|_| has_own_load).map(|site| number(site.load)),
        capacity.map(number),
        site.zip(capacity).filter(|(_, capacity)| *capacity > 0.0).map(|(site, most)| percent(site.load / most)),
        site.and_then(SiteDetail::mean_trip).zip(plan).map(|(trip, plan)| plan.means.show(trip)),
        site.filter(|site| site.weight > 0.0).zip(plan).map(|(site, plan)| plan.longest.show(site.longest_trip)),
    ];
    cells.map(|text| Cell::figure(text.unwrap_or_default()))
}

/// A site without a name is found by its coordinates.
fn position(facts: &Facts, id: &String) -> String {
    let decimals = if facts.crs().is_some_and(|crs| crs.is_degrees()) { 5 } else { 0 };
    let text =
        |along: f64| if decimals == 0 && along.abs() < 100.0 { number(along) } else { format!("{along:.decimals$}") };
    facts.places(std::slice::from_ref(id)).map_or(String::new(), |at| format!("{}, {}", text(at[0].x), text(at[0].y)))
}

fn total<'a>(sites: impl Iterator<Item = &'a SiteDetail> + Clone) -> SiteDetail {
    let sum = |part: fn(&SiteDetail) -> f64| sites.clone().map(part).sum();
    SiteDetail {
        site: 0,
        weight: sum(|site| site.weight),
        load: sum(|site| site.load),
        capacity: sites.clone().map(|site| site.capacity).sum(),
        total_travel: sum(|site| site.total_travel),
        longest_trip: sites.clone().map(|site| site.longest_trip).fold(0.0, f64::max),
    }
}
