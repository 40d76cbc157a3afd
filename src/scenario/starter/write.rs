//! The starter scenario's text.

use super::guess;
use super::roles::{Cast, Member};
use crate::input::{Content, Role, Table};
use crate::model::{MAX_OBJECTIVES, Status};
use crate::scenario::Mode;
use crate::scenario::sites::status_named;
use crate::text::{listing, printable, width};

/// How many sites to open, where nothing suggests otherwise.
const USUAL_OPEN: usize = 4;
/// Spare room that the opened sites should have, so that whole points fit.
const SPARE_ROOM: f64 = 1.15;
/// About how many routes a first scenario should ask for.
const QUICK_ROUTES: usize = 20_000_000;
/// Points or sites beyond which a first search gets a time limit.
const LARGE: usize = 20_000;
const COMMENT_COLUMN: usize = 32;

#[derive(Default)]
struct Text(String);

impl Text {
    fn line(&mut self, code: &str, comment: &str) {
        let gap = " ".repeat(COMMENT_COLUMN.saturating_sub(width(code)).max(1));
        self.0 +=
            &if comment.is_empty() { format!("{code}\n") } else { format!("{code}{gap}# {}\n", printable(comment)) };
    }

    fn heading(&mut self, heading: &str, comment: &str) {
        self.0.push('\n');
        self.line(heading, comment);
    }

    fn text(&mut self, key: &str, value: &str, comment: &str) {
        self.line(&format!("{key} = {}", quoted(value)), comment);
    }

    /// A key that names a column; without one, the same line as a hint.
    fn column(&mut self, key: &str, table: &Table, column: Option<usize>, comment: &str) {
        match column {
            Some(column) => self.text(key, &table.names()[column], comment),
            None => self.text(&format!("# {key}"), "column", comment),
        }
    }

    fn file(&mut self, member: &Member) {
        self.text("file", &member.path, "");
        member.layer.iter().for_each(|layer| self.text("layer", layer, ""));
        if member.dataset.is_osm {
            self.line("# where = { highway = [\"primary\"] }", "choose features by their tags");
        }
        let Some(table) = member.table().filter(|_| !member.has_shapes()) else { return };
        let axes = guess::axes(table);
        self.column("x", table, axes.map(|[x, _]| x), "longitude or easting");
        self.column("y", table, axes.map(|[_, y]| y), "latitude or northing");
        match axes.map(|[x, _]| x) {
            Some(x) if Role::Longitude.fits(&table.names()[x]) => {}
            Some(x) if guess::is_longitude(table, x) => self.text("crs", "EPSG:4326", "degrees"),
            _ if member.dataset.crs.is_some() => {}
            _ => self.text("# crs", "EPSG:32633", "the system of x and y; without it they are metres on a plane"),
        }
    }

    fn id(&mut self, table: &Table) {
        match guess::id(table) {
            None if table.usual(Role::Id).is_some() => {
                self.line("id = false", "use row numbers: the ids are not unique")
            }
            column => self.column("id", table, column, "names each row; without it, rows are numbered from 1"),
        }
    }

    fn objective(&mut self, name: &str, kind: &str, comment: &str) {
        self.heading("[[objective]]", "");
        self.text("name", name, "");
        self.text("kind", kind, comment);
    }
}

/// JSON's escapes are also TOML's, which has one more.
fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string().replace('\u{7f}', "\\u007f")
}

/// `radius` is a usual trip, if that is known.
pub fn scenario(cast: &Cast, open: Option<usize>, radius: Option<f64>) -> String {
    let mut text = Text::default();
    text.line("# Guessed from your files: correct what is wrong, then run `sitefront check` on this file.", "");
    text.line("# A line that starts with # is a hint; remove the # to use it.", "");
    text.text("name", &format!("Sites for {}", cast.demand.dataset.name), "");
    demand(&mut text, &cast.demand);
    sites(&mut text, cast);
    if let Some(roads) = &cast.roads {
        travel(&mut text, roads, cast.mode);
    }
    let mut names: Vec<String> = Vec::new();
    for layer in &cast.layers {
        let mut name = layer.dataset.name.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        while name.is_empty() || names.contains(&name) {
            name += "_2";
        }
        text.heading(&format!("[layers.{name}]"), "for maps, `near` and `far`, `within` and `exclude`");
        text.file(layer);
        names.push(name);
    }
    text.heading("[constraints]", "");
    let open = open.unwrap_or_else(|| sensible_count(cast));
    text.line(&format!("open = {open}"), "how many sites a plan opens; a range is [2, 8]");
    text.line("# min_spacing = 500", "metres between any two of them");
    text.line(
        if cast.mode.is_some() { "# max_travel = 30" } else { "# max_travel = 5000" },
        "the longest trip allowed",
    );
    let objectives = objectives(&mut text, cast, &names, radius);
    text.heading("# [[stakeholder]]", "one for each person or body with a say");
    text.text("# name", "Planning office", "");
    text.line(&format!("# weights = {:?}", vec![1; objectives]), "one for each objective, in order");
    text.heading("[search]", "");
    let is_large = cast.demand.len().max(cast.sites.as_ref().map_or(0, Member::len)) > LARGE;
    text.line(if is_large { "time_limit = 30" } else { "# time_limit = 30" }, "seconds");
    text.0
}

fn demand(text: &mut Text, member: &Member) {
    text.heading("[demand]", "who needs serving");
    text.file(member);
    let Some(table) = member.table() else { return text.text("# unit", "people", "what the raster's values count") };
    text.id(table);
    let weight = guess::weight(table);
    let others: Vec<_> = guess::amounts(table).into_iter().filter(|&column| Some(column) != weight).collect();
    let others = listing(others.iter().map(|&column| quoted(&table.names()[column])), 4);
    let choice = if others.is_empty() { others } else { format!("; the file also has {others}") };
    text.column("weight", table, weight, &format!("how many people each row stands for{choice}"));
    text.column("group", table, guess::group(table), "results are broken down by this");
}

fn sites(text: &mut Text, cast: &Cast) {
    text.heading("[sites]", "where a facility could go");
    let Some((member, table)) = cast.sites.as_ref().and_then(|member| Some((member, member.table()?))) else {
        let affordable = (QUICK_ROUTES / cast.demand.len().max(1)).max(10 * USUAL_OPEN);
        if cast.roads.is_some() && cast.demand.len() > affordable {
            text.text("generate", "random", "or list your own with `file`");
            return text.line(&format!("count = {affordable}"), "more sites take longer to route");
        }
        return match cast.demand.table() {
            Some(_) => text.text("generate", "demand", "at any demand point; or list your own with `file`"),
            None => text.text("generate", "cells", "any cell of the raster that has data"),
        };
    };
    text.file(member);
    text.id(table);
    text.column("label", table, guess::label(table), "shown beside the id");
    text.column("capacity", table, guess::amount(table, guess::CAPACITIES), "or one number for all");
    text.column("cost", table, guess::amount(table, guess::COSTS), "for `budget` and `total_cost`");
    let statuses = "candidate, existing, required, forbidden or rival";
    match (guess::status(table), guess::called_status(table)) {
        (None, Some(column)) => {
            text.text("# status", &table.names()[column], &format!("unused until each value is {statuses}"))
        }
        (column, _) => text.column("status", table, column, statuses),
    }
}

fn travel(text: &mut Text, roads: &Member, mode: Option<Mode>) {
    text.heading("[travel]", "without this table, trips are straight lines");
    text.text("metric", "network", "");
    text.file(roads);
    if let Some((name, _)) = Mode::NAMED.into_iter().find(|(_, named)| Some(*named) == mode) {
        text.text("mode", name, "drive, walk or cycle, by OpenStreetMap's rules; trips are in minutes");
        return text.text("# measure", "distance", "for metres along the shortest route");
    }
    text.text("islands", "drop", "pass over roads that do not join the rest");
    text.line("# speed = 30", "km/h, or a column; trips are then minutes, not metres");
    if let Some(table) = roads.table() {
        text.column("oneway", table, table.column("oneway").ok(), "yes or 1 along the line, -1 against it");
    }
}

/// Writes at least two objectives, so that there is a trade-off to see, and says how many.
fn objectives(text: &mut Text, cast: &Cast, layers: &[String], radius: Option<f64>) -> usize {
    text.objective("Travel", "travel", "the mean trip to a site");
    let mut written = 1;
    let table = cast.sites.as_ref().and_then(Member::table);
    if let Some((table, column)) = table.and_then(|table| Some((table, guess::amount(table, guess::COSTS)?))) {
        text.objective("Cost", "site_sum", "a column, added up over the open sites");
        text.column("column", table, Some(column), "");
        written += 1;
    }
    for (layer, name) in cast.layers.iter().zip(layers).filter(|(layer, _)| layer.table().is_some()) {
        if layer.is_lines() && written < MAX_OBJECTIVES {
            text.objective(&format!("Near {name}"), "near", "or \"far\", to keep away from it");
            text.text("layer", name, "");
            written += 1;
        } else {
            text.heading("# [[objective]]", "");
            text.text("# name", &format!("Away from {name}"), "");
            text.text("# kind", "far", "or \"near\"");
            text.text("# layer", name, "");
        }
    }
    match radius {
        _ if written > 1 => return written,
        Some(radius) => {
            text.objective("Coverage", "coverage", "the people within the radius of their site");
            text.line(&format!("radius = {radius}"), "in the unit of a trip");
        }
        None => text.objective("Longest trip", "worst_travel", "the longest trip that anybody makes"),
    }
    written + 1
}

/// A few sites, but no fewer than are open today, and enough of average capacity to hold everybody.
fn sensible_count(cast: &Cast) -> usize {
    let Some(sites) = cast.sites.as_ref().and_then(Member::table) else {
        return USUAL_OPEN.min(cast.demand.len().div_ceil(2)).max(1);
    };
    let statuses: Vec<Status> =
        guess::status(sites).iter().flat_map(|&at| sites.texts(at)).filter_map(status_named).collect();
    let usable = sites.len() - statuses.iter().filter(|it| matches!(it, Status::Rival | Status::Forbidden)).count();
    let today = statuses.iter().filter(|status| status.open_today()).count();
    let total = |table: &Table, column: Option<usize>| Some(table.numbers(column?).ok()?.iter().sum::<f64>());
    let load = match &cast.demand.dataset.content {
        Content::Raster(raster) => raster.cells().map(|(.., value)| value).sum(),
        Content::Features(it) => total(&it.table, guess::weight(&it.table)).unwrap_or(it.table.len() as f64),
    };
    let room = total(sites, guess::amount(sites, guess::CAPACITIES));
    let needed = room.map_or(0, |room| (SPARE_ROOM * load * sites.len() as f64 / room).ceil() as usize);
    USUAL_OPEN.min(usable.div_ceil(2)).max(today).max(needed).min(usable).max(1)
}
