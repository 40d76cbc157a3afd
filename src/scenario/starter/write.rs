//! The starter scenario's tables.

use std::collections::BTreeSet;

use super::matrix::Matrix;
use super::member::Member;
use super::roles::{Cast, Travel};
use super::text::{Starter, quoted};
use super::{Request, guess};
use crate::input::{Content, Role, Table};
use crate::model::{MAX_OBJECTIVES, Status};
use crate::scenario::Mode;
use crate::scenario::sites::status_named;
use crate::text::{listing, number, plural};

/// How many sites to open, where nothing suggests otherwise.
const USUAL_OPEN: usize = 4;
/// Spare room that the opened sites should have, so that whole points fit.
const SPARE_ROOM: f64 = 1.15;
/// Points or sites beyond which a first search gets a time limit: in a straight line, and where trips are routed.
const LARGE: [usize; 2] = [20_000, 2_000];
/// A raster of whole numbers with up to this many values holds land classes.
const MOST_CLASSES: usize = 100;
const WALKING_SPEED: usize = 4;

/// What the files show once they are read as a study.
#[derive(Clone, Copy, Default)]
pub struct Findings {
    pub usual_trip: Option<f64>,
    /// A plan may well leave some people with no trip at all.
    pub strands: bool,
}

pub fn scenario(cast: &Cast, request: &Request, findings: Findings) -> Starter {
    let mut out = Starter::default();
    out.line("# Guessed from your files: correct what is wrong, then run `sitefront check` on this file.", "");
    out.line("# A line that starts with # is a hint; remove the # to use it.", "");
    let matrix = if let Travel::Matrix(matrix) = &cast.travel { Some(matrix) } else { None };
    let first = cast.demand.as_ref().or(matrix.map(|matrix| &matrix.member));
    out.string("name", &format!("Sites for {}", first.map_or("", |it| &it.dataset.name)), "");
    demand(&mut out, cast, request.weight);
    sites(&mut out, cast);
    match &cast.travel {
        Travel::Straight => out.guess("Travel", "straight lines"),
        Travel::Roads(member, mode) => roads(&mut out, member, *mode),
        Travel::Matrix(matrix) => self::matrix(&mut out, matrix),
        Travel::Surface(member) => surface(&mut out, member),
    }
    let mut names: Vec<String> = Vec::new();
    for layer in &cast.layers {
        let mut name = layer.dataset.name.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        while name.is_empty() || names.contains(&name) {
            name += "_2";
        }
        out.heading(&format!("[layers.{name}]"), "for maps, `near` and `far`, `within` and `exclude`");
        file(&mut out, layer, true);
        out.guess("Layer", layer.title());
        names.push(name);
    }
    cast.unused.iter().for_each(|it| out.ask(format!("what {} is for, so it is not used", it.title())));
    constraints(&mut out, cast, request);
    let objectives = objectives(&mut out, cast, &names, findings);
    out.heading("# [[stakeholder]]", "one for each person or body with a say");
    out.string("# name", "Planning office", "");
    out.line(&format!("# weights = {:?}", vec![1; objectives]), "one for each objective, in order");
    out.heading("[search]", "");
    let is_routed = matches!(cast.travel, Travel::Roads(..) | Travel::Surface(_));
    let is_large = cast.demand.iter().chain(&cast.sites).any(|it| it.len() > LARGE[usize::from(is_routed)]);
    out.line(if is_large { "time_limit = 30" } else { "# time_limit = 30" }, "seconds");
    out
}

fn file(out: &mut Starter, member: &Member, needs_places: bool) {
    out.string("file", &member.path, "");
    member.layer.iter().for_each(|layer| out.string("layer", layer, ""));
    if member.dataset.is_osm {
        out.line("# where = { highway = [\"primary\"] }", "choose features by their tags");
    }
    let Some(table) = member.table().filter(|_| !member.has_shapes() && (needs_places || member.has_places())) else {
        return;
    };
    let axes = guess::axes(table);
    out.column("x", axes.map(|[x, _]| (table, x)), "longitude or easting");
    out.column("y", axes.map(|[_, y]| (table, y)), "latitude or northing");
    if member.dataset.crs.is_none() && !axes.is_some_and(|[x, _]| Role::Longitude.is_in(&table.names()[x])) {
        out.string("# crs", "EPSG:32633", "the system of x and y; without it they are metres on a plane");
    }
}

/// The keys that `[demand]` and `[sites]` share.
fn places(out: &mut Starter, title: &'static str, member: &Member, cast: &Cast) {
    file(out, member, !matches!(cast.travel, Travel::Matrix(_)));
    let Some(table) = member.table() else { return out.guess(title, format!("the cells of {}", member.title())) };
    let id = member.id.or_else(|| guess::id(table));
    match id {
        None if table.usual(Role::Id).is_some() => out.line("id = false", "use row numbers: the ids are not unique"),
        id => out.column("id", id.map(|id| (table, id)), "names each row; without it, rows are numbered from 1"),
    }
    let named = id.map_or("numbered from 1".to_owned(), |id| format!("named by {}", quoted(&table.names()[id])));
    out.guess(title, format!("{} of {}, {named}", plural(table.len(), "row"), member.title()));
    let entry = |it: &Member| {
        let layer = it.layer.as_ref().map(|layer| format!(", layer = {}", quoted(layer))).unwrap_or_default();
        Some(format!("{{ file = {}{layer}, id = {} }}", quoted(&it.path), quoted(&it.table()?.names()[it.id?])))
    };
    if !member.joined.is_empty() {
        out.line(
            &format!("join = [{}]", Vec::from_iter(member.joined.iter().filter_map(entry)).join(", ")),
            "adds their columns",
        );
        out.guess("", format!("joined to {}", listing(member.joined.iter().map(Member::title), 4)));
    }
}

fn weight(member: &Member) -> Option<(&Table, usize)> {
    member.column(guess::named_weight).or_else(|| member.column(guess::unnamed_weight))
}

fn demand(out: &mut Starter, cast: &Cast, named: Option<&str>) {
    out.heading("[demand]", "who needs serving");
    let Some(member) = &cast.demand else {
        out.guess("Demand", "the points that the matrix lists");
        out.ask("the weight of each point, so each counts once: add a file that has it");
        return out.line("# join = { file = \"people.csv\", id = \"code\" }", "adds columns, such as one to weigh by");
    };
    places(out, "Demand", member, cast);
    let Some(table) = member.table() else { return out.string("# unit", "people", "what the raster's values count") };
    let weight = member.column(|table| table.column(named?).ok()).or_else(|| weight(member));
    out.weight = weight.map(|(table, column)| table.names()[column].clone());
    out.weights = guess::amounts(table).into_iter().map(|column| table.names()[column].clone()).collect();
    out.weights.extend(out.weight.clone().filter(|chosen| !out.weights.contains(chosen)));
    let others = out.weights.iter().filter(|&name| Some(name) != out.weight.as_ref());
    let others = listing(others.map(|name| quoted(name)), 4);
    let choice = if others.is_empty() { others } else { format!("; the file also has {others}") };
    out.guessed_column("Weight", "weight", weight, &format!("how many people each row stands for{choice}"));
    if weight.is_none() {
        out.ask(format!(
            "the weight of each row, so each counts once: name a column with `weight` in [demand]{choice}"
        ));
    }
    out.string("# unit", "people", "what the weight counts, as reports should say it");
    out.guessed_column("Groups", "group", member.column(guess::group), "results are broken down by this");
}

fn sites(out: &mut Starter, cast: &Cast) {
    out.heading("[sites]", "where a facility could go");
    let Some((member, table)) = cast.sites.as_ref().and_then(|member| Some((member, member.table()?))) else {
        let (way, words) = match (&cast.travel, cast.demand.as_ref().and_then(Member::table)) {
            (Travel::Matrix(_), _) => {
                out.guess("Sites", "those that the matrix lists, with none open today");
                return out.line(
                    "# status = { existing = true }",
                    "if they are all open today: `open` is then how many to keep",
                );
            }
            (_, Some(_)) => ("demand", "any demand point"),
            (_, None) => ("cells", "any cell of the raster that has data"),
        };
        out.guess("Sites", words);
        return out.string("generate", way, &format!("at {words}; or list your own with `file`"));
    };
    places(out, "Sites", member, cast);
    out.column("label", member.column(guess::label), "shown beside the id");
    let capacity = member.column(|table| guess::amount(table, guess::CAPACITIES));
    match capacity.filter(|_| is_todays_network(cast)) {
        Some((table, column)) => {
            out.string("# capacity", &table.names()[column], "needs a capacity in [sites.generated] too")
        }
        None => out.guessed_column("Capacity", "capacity", capacity, "or one number for all"),
    }
    out.guessed_column("Cost", "cost", cost(cast), "for `budget` and `total_cost`");
    let statuses = "candidate, existing, required, forbidden or rival";
    match (guess::status(table), guess::yes_or_no(table), guess::called_status(table)) {
        (Some(column), ..) => out.guessed_column("Status", "status", Some((table, column)), statuses),
        (_, Some((column, yes)), _) => {
            let (name, yes) = (quoted(&table.names()[column]), Vec::from_iter(yes.into_iter().map(quoted)));
            out.line(&format!("status = {{ existing = {{ {name} = [{}] }} }}", yes.join(", ")), "these are open today");
            out.guess("Open today", format!("the rows whose {name} is {}", yes.join(" or ")));
        }
        _ if is_todays_network(cast) => {
            out.line("status = { existing = true }", "these are open today");
            out.string("generate", "cells", "new ones may go in any cell of the demand that has data");
            out.guess("Open today", "all of them; a new site may go in any cell");
        }
        (.., Some(column)) => {
            let (name, values) = (quoted(&table.names()[column]), BTreeSet::from_iter(table.texts(column).map(quoted)));
            let example = values.first().cloned().unwrap_or_default();
            out.line(
                &format!("# status = {{ existing = {{ {name} = [{example}] }} }}"),
                "the rows that are open today",
            );
            out.ask(format!("which sites are open today: say in `status` what {} mean", listing(values, 4)));
        }
        _ => out.line("# status = { existing = true }", "if these are open today; or a column of statuses"),
    }
    spare_figures(out, member, table, [("a `capacity`", capacity), ("a `cost`", cost(cast))]);
}

/// Names the sites' columns of figures that have no use, if one of the `keys` has no column.
fn spare_figures(out: &mut Starter, member: &Member, table: &Table, keys: [(&str, Option<(&Table, usize)>); 2]) {
    let mut used = vec![member.id, guess::yes_or_no(table).map(|(column, _)| column)];
    used.extend(keys.map(|(_, column)| column.filter(|(part, _)| std::ptr::eq(*part, table)).map(|(_, at)| at)));
    let spare = guess::amounts(table).into_iter().filter(|&at| !used.contains(&Some(at)));
    let spare = listing(spare.map(|at| quoted(&table.names()[at])), 4);
    let unset = Vec::from_iter(keys.iter().filter(|(_, column)| column.is_none()).map(|(key, _)| *key));
    if !spare.is_empty() && !unset.is_empty() {
        out.guess("Not used", format!("{spare}; [sites] can take {} from such a column", unset.join(" or ")));
    }
}

/// Beside a population raster and a surface, a list of sites is the facilities that exist, as in AccessMod.
fn is_todays_network(cast: &Cast) -> bool {
    let says_nothing = |table: &Table| {
        guess::status(table).or(guess::called_status(table)).is_none() && guess::yes_or_no(table).is_none()
    };
    matches!(cast.travel, Travel::Surface(_))
        && cast.demand.as_ref().is_some_and(|it| it.table().is_none())
        && cast
            .sites
            .as_ref()
            .is_some_and(|it| it.table().is_some_and(says_nothing) && !it.is_named(&["candidate", "plot", "parcel"]))
}

fn cost(cast: &Cast) -> Option<(&Table, usize)> {
    cast.sites.as_ref().filter(|_| !is_todays_network(cast))?.column(|table| guess::amount(table, guess::COSTS))
}

fn travel(out: &mut Starter, metric: &str, member: &Member) {
    out.heading("[travel]", "without this table, trips are straight lines");
    out.string("metric", metric, "");
    file(out, member, false);
}

fn roads(out: &mut Starter, roads: &Member, mode: Option<Mode>) {
    travel(out, "network", roads);
    out.mode = mode;
    if let Some((name, _)) = Mode::NAMED.into_iter().find(|(_, named)| Some(*named) == mode) {
        out.guess("Travel", format!("minutes to {name}, on the roads of {}", roads.title()));
        out.string("mode", name, "drive, walk or cycle, by OpenStreetMap's rules; trips are in minutes");
        return out.string("# measure", "distance", "for metres along the shortest route");
    }
    out.guess("Travel", format!("metres along the lines of {}", roads.title()));
    out.string("islands", "drop", "pass over roads that do not join the rest");
    out.line("# speed = 30", "km/h, or a column; trips are then minutes, not metres");
    let oneway = roads.column(|table| table.column("oneway").ok());
    out.guessed_column("One way", "oneway", oneway, "yes or 1 along the line, -1 against it");
}

fn matrix(out: &mut Starter, matrix: &Matrix) {
    travel(out, "matrix", &matrix.member);
    let title = matrix.member.title();
    match matrix.long.zip(matrix.member.table()) {
        Some(([from, to, cost], table)) => {
            let columns = if matrix.is_turned { [to, from, cost] } else { [from, to, cost] };
            ["demand", "site", "cost"]
                .into_iter()
                .zip(columns)
                .for_each(|(key, at)| out.column(key, Some((table, at)), ""));
            let [demand, site, cost] = columns.map(|column| quoted(&table.names()[column]));
            out.guess("Travel", format!("{cost} in {title}, for each point in {demand} and site in {site}"));
        }
        None => {
            out.string(
                "rows",
                if matrix.is_turned { "sites" } else { "demand" },
                "what it has a row for: demand or sites",
            );
            out.guess(
                "Travel",
                format!("{title}, with a row for each {}", if matrix.is_turned { "site" } else { "point" }),
            );
            if let Some(((pattern, columns), table)) = matrix.series.as_ref().zip(matrix.member.table()) {
                out.string("columns", pattern, "the columns of costs; * stands for any letters");
                out.guess("Its costs", format!("the {} called {}", plural(columns.len(), "column"), quoted(pattern)));
                let others = (1..table.names().len()).filter(|at| !columns.contains(at) && !table.holds_words(*at));
                let others = listing(others.map(|at| quoted(&table.names()[at])), 5);
                if !others.is_empty() {
                    out.ask(format!("whether {others} are costs too, so `columns` leaves them out"));
                }
                if matrix.row_numbers.is_some() {
                    out.line("id = false", "number the rows: the first column holds no ids");
                }
            }
        }
    }
    match matrix.unit() {
        Some("s") => {
            out.string("from_unit", "s", "the matrix's own unit");
            out.string("unit", "min", "what it is converted to");
        }
        Some(unit) => out.string("unit", unit, "of the matrix's costs"),
        None => {
            out.string("# unit", "min", "of a trip");
            out.string("# from_unit", "s", "the matrix's own unit, if it is another");
            out.ask("the unit of the matrix: set `unit`, and `from_unit` to convert it");
        }
    }
    matrix.unit().into_iter().for_each(|unit| out.guess("Its unit", unit));
    if let Some(cost) = matrix.stand_in() {
        out.line(&format!("missing = [{cost}]"), "means no route");
        out.guess("No route", format!("a cost of {}", number(cost)));
    }
    if matrix.has_unknown_ids {
        out.string("unknown_ids", "skip", "the matrix has ids that the other files do not");
    }
}

fn surface(out: &mut Starter, member: &Member) {
    travel(out, "surface", member);
    let Content::Raster(raster) = &member.dataset.content else { return };
    let mut classes = BTreeSet::new();
    let are_classes = raster.cells().all(|(.., value)| {
        classes.insert(value as i64);
        value.fract() == 0.0 && classes.len() <= MOST_CLASSES
    });
    if are_classes {
        let speeds: Vec<String> = classes.iter().map(|class| format!("{class} = {WALKING_SPEED}")).collect();
        out.line(&format!("speed = {{ {} }}", speeds.join(", ")), "km/h on each class; 0 is a barrier");
        out.ask(format!("the speed on each class of land, so all are {WALKING_SPEED} km/h: edit `speed`"));
    }
    let holds = if are_classes { "land classes" } else { "minutes for each metre" };
    out.guess("Travel", format!("minutes across {}, which holds {holds}", member.title()));
    out.string("# elevation", "heights.tif", "metres; slopes then slow a trip");
}

fn constraints(out: &mut Starter, cast: &Cast, &Request { open, count, .. }: &Request) {
    out.heading("[constraints]", "");
    let sites = cast.sites.as_ref().and_then(Member::table);
    let flagged = sites.filter(|table| guess::status(table).is_none()).and_then(|table| {
        let (column, yes) = guess::yes_or_no(table)?;
        Some(table.texts(column).filter(|text| !yes.contains(text)).count())
    });
    match (open, flagged.or(is_todays_network(cast).then_some(usize::MAX))) {
        (None, Some(0)) if sites.is_some_and(|table| table.len() > 1) => {
            out.count = count.unwrap_or(1);
            out.line(&format!("close = {}", out.count), "how many of today's sites a plan closes; a range is [1, 3]");
            out.guess("A plan", format!("closes {} of today's sites", out.count));
        }
        (None, Some(candidates)) => {
            let add = count.unwrap_or(USUAL_OPEN.min(candidates.div_ceil(4)));
            out.count = add;
            out.line(&format!("add = {add}"), "how many new sites a plan opens; a range is [2, 8]");
            out.line("close = 0", "how many of today's it closes");
            out.guess("A plan", format!("keeps today's sites, and adds {add}"));
        }
        _ => {
            let count = open.or(count).unwrap_or_else(|| sensible_count(cast));
            out.count = count;
            out.line(&format!("open = {count}"), "how many sites a plan opens; a range is [2, 8]");
            out.guesses.extend(open.is_none().then(|| ("A plan", format!("opens {}", plural(count, "site")))));
        }
    }
    out.line("# min_spacing = 500", "metres between any two of them");
    let is_in_metres = matches!(cast.travel, Travel::Straight | Travel::Roads(_, None));
    out.line(if is_in_metres { "# max_travel = 5000" } else { "# max_travel = 30" }, "the longest trip allowed");
}

/// Writes at least two objectives, so that there is a trade-off to see, and says how many.
fn objectives(out: &mut Starter, cast: &Cast, layers: &[String], findings: Findings) -> usize {
    let mut names = Vec::new();
    let mut objective = |out: &mut Starter, name: &str, kind: &str, comment: &str| {
        out.heading("[[objective]]", "");
        out.string("name", name, "");
        out.string("kind", kind, comment);
        names.push(name.to_owned());
        names.len()
    };
    let coverage = "the people within the radius of their site";
    let mut written = match findings.usual_trip.filter(|_| findings.strands) {
        // There is no mean trip while some have none.
        Some(radius) => {
            let written = objective(out, "Wider coverage", "coverage", coverage);
            out.line(&format!("radius = {}", 2.0 * radius), "in the unit of a trip");
            written
        }
        None => objective(out, "Travel", "travel", "the mean trip to a site"),
    };
    if let Some(column) = cost(cast) {
        written = objective(out, "Cost", "site_sum", "a column, added up over the open sites");
        out.column("column", Some(column), "");
    }
    for (layer, name) in cast.layers.iter().zip(layers).filter(|(layer, _)| layer.table().is_some()) {
        if layer.is_lines() && written < MAX_OBJECTIVES {
            written = objective(out, &format!("Near {name}"), "near", "or \"far\", to keep away from it");
            out.string("layer", name, "");
        } else {
            out.heading("# [[objective]]", "");
            out.string("# name", &format!("Away from {name}"), "");
            out.string("# kind", "far", "or \"near\"");
            out.string("# layer", name, "");
        }
    }
    match findings.usual_trip {
        _ if written > 1 => {}
        Some(radius) => {
            objective(out, "Coverage", "coverage", coverage);
            out.line(&format!("radius = {radius}"), "in the unit of a trip; change it if you change that unit");
            out.guess("Radius", format!("{radius}, near the usual trip; set it to your own standard"));
        }
        None => _ = objective(out, "Longest trip", "worst_travel", "the longest trip that anybody makes"),
    }
    out.guess("Objectives", listing(&names, MAX_OBJECTIVES));
    names.len()
}

/// A few sites, but no fewer than are open today, and enough of average capacity to hold everybody.
fn sensible_count(cast: &Cast) -> usize {
    let Some(sites) = cast.sites.as_ref().and_then(Member::table) else {
        let places = match &cast.travel {
            Travel::Matrix(matrix) => matrix.ids()[usize::from(!matrix.is_turned)].len(),
            _ => cast.demand.as_ref().map_or(0, Member::len),
        };
        return USUAL_OPEN.min(places.div_ceil(2)).max(1);
    };
    let statuses: Vec<Status> =
        guess::status(sites).iter().flat_map(|&at| sites.texts(at)).filter_map(status_named).collect();
    let usable = sites.len() - statuses.iter().filter(|it| matches!(it, Status::Rival | Status::Forbidden)).count();
    let today = statuses.iter().filter(|status| status.open_today()).count();
    let total = |column: Option<(&Table, usize)>| Some(column?.0.numbers(column?.1).ok()?.iter().sum::<f64>());
    let load = cast.demand.as_ref().map_or(0.0, |demand| match &demand.dataset.content {
        Content::Raster(raster) => raster.cells().map(|(.., value)| value).sum(),
        Content::Features(it) => total(weight(demand)).unwrap_or(it.table.len() as f64),
    });
    let room = total(guess::amount(sites, guess::CAPACITIES).map(|column| (sites, column)));
    let needed = room.map_or(0, |room| (SPARE_ROOM * load * sites.len() as f64 / room).ceil() as usize);
    USUAL_OPEN.min(usable.div_ceil(2)).max(today).max(needed).min(usable).max(1)
}
