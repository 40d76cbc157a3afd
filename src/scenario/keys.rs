//! The keys that each table takes. The parser checks against these, and the JSON Schema is made from them.

use Shape::*;

use crate::model::objective::{self, KINDS};

#[derive(Clone, Copy)]
pub struct Key {
    pub name: &'static str,
    pub shape: Shape,
    /// What an editor shows.
    pub help: &'static str,
}

/// What a key's value may be.
#[derive(Clone, Copy)]
pub enum Shape {
    /// Text, or a number that stands for its digits.
    Text,
    /// 0 or more.
    Amount,
    /// Of either sign.
    Number,
    Whole,
    Flag,
    Words(&'static [&'static str]),
    /// The name of one of [`KINDS`].
    Kind,
    OneOrMore(&'static Shape),
    Either(&'static [Shape]),
    Table(Keys),
    /// A list of tables.
    Tables(Keys),
    /// A table whose keys the user chooses.
    Named(&'static Shape),
}

/// A table's keys, in groups that tables share.
pub type Keys = &'static [&'static [Key]];

const fn key(name: &'static str, shape: Shape, help: &'static str) -> Key {
    Key { name, shape, help }
}

impl AsRef<str> for Key {
    fn as_ref(&self) -> &str {
        self.name
    }
}

const VALUES: Shape = OneOrMore(&Either(&[Text, Flag]));
const WHERE: Shape = Named(&Either(&[VALUES, Table(TESTS)]));
const ROWS: Shape = Either(&[Flag, WHERE]);

pub const TESTS: Keys = &[&[
    key("above", Number, "Keeps values greater than this"),
    key("below", Number, "Keeps values less than this"),
    key("at_least", Number, "Keeps this value and greater ones"),
    key("at_most", Number, "Keeps this value and lesser ones"),
    key("not", VALUES, "Drops these values"),
]];
pub const STATUS: Keys = &[&[
    key("candidate", ROWS, "The rows that may open"),
    key("existing", ROWS, "The rows that are open today and may close"),
    key("required", ROWS, "The rows that are open today and stay"),
    key("forbidden", ROWS, "The rows that may not open"),
    key("rival", ROWS, "The rows that are a rival's"),
]];

/// How to read a file.
pub const FILE: &[Key] = &[
    key("file", Text, "A path, relative to the scenario"),
    key("layer", Text, "The layer or sheet, where the file has several"),
    key("where", WHERE, "Keeps the rows whose columns hold these values, or pass these tests"),
    key("missing", OneOrMore(&Text), "The values that mean \"none\""),
    key("crs", Text, "This file's coordinate system, such as EPSG:28992"),
    key("encoding", Text, "The file's encoding, if it is detected wrongly"),
    key("delimiter", Text, "What parts the columns, if it is detected wrongly"),
    key("decimal", Text, "The decimal mark, \".\" or \",\""),
];
pub const JOIN: Keys = &[FILE, &[key("id", Text, "The joined file's column of ids")]];
const AXES: &[Key] =
    &[key("x", Text, "The column of longitudes or eastings"), key("y", Text, "The column of latitudes or northings")];
const COLUMNS: &[Key] = &[
    key("id", Either(&[Text, Flag]), "The column of ids; false numbers the rows"),
    key("label", Text, "A column shown beside the id"),
    key("join", OneOrMore(&Table(JOIN)), "Adds another table's columns, by id"),
];
pub const MASKS: &[Key] = &[
    key("within", OneOrMore(&Text), "Keeps only the points inside one of these layers"),
    key("exclude", OneOrMore(&Text), "Drops the points inside any of these layers"),
];

pub const DEMAND: Keys = &[
    FILE,
    COLUMNS,
    AXES,
    MASKS,
    &[
        key("weight", Text, "A column or a number: how many people a point stands for"),
        key("load", Text, "A column or a number: the capacity that a point takes up"),
        key("forecasts", OneOrMore(&Text), "Other columns of weight, under each of which a plan must be feasible"),
        key("unit", Text, "What weight counts, in the plural"),
        key("prefers", Text, "A column: the type of site that the point must use"),
        key("group", Text, "A column by which results are broken down"),
        key("scale", Amount, "Multiplies weight and load"),
        key("sample", Words(&["centroid", "random"]), "How polygons become points"),
        key("seed", Whole, "Steers sample = \"random\""),
    ],
];
pub const SITES: Keys = &[
    FILE,
    COLUMNS,
    AXES,
    MASKS,
    &[
        key("capacity", Text, "A column or a number: the load that a site can take"),
        key("capacity_scale", Amount, "Multiplies every capacity"),
        key("min_load", Text, "A column or a number: the least load that an open site gets"),
        key("cost", Text, "A column or a number, for budget and total_cost"),
        key("attractiveness", Text, "A column or a number, for the Huff rule"),
        key("type", Text, "A column, which prefers is matched against"),
        key("status", Either(&[Text, Table(STATUS)]), "A column of statuses, or the rows that have each"),
        key("generate", Words(&["demand", "grid", "random", "cells"]), "Candidates made for you"),
        key("spacing", Amount, "Metres between the nodes of a grid"),
        key("count", Whole, "How many random sites to make"),
        key("seed", Whole, "Steers generate = \"random\""),
        key("generated", Table(GENERATED), "Describes the generated sites"),
        key("size", Tables(SIZE), "The sizes that every candidate comes in"),
    ],
];
pub const GENERATED: Keys = &[&[
    key("capacity", Amount, "The load that each can take"),
    key("min_load", Amount, "The least load that each gets"),
    key("cost", Amount, "The cost of each"),
    key("attractiveness", Amount, "For the Huff rule"),
    key("type", Text, "Their type"),
]];
pub const SIZE: Keys = &[&[
    key("name", Text, "Follows the site's id, as in 7/large"),
    key("capacity", Amount, "In place of the site's"),
    key("min_load", Amount, "In place of the site's"),
    key("cost", Amount, "Added to the site's"),
]];
pub const LAYER: Keys = &[FILE, AXES, &[key("buffer", Amount, "Widens every feature by this many metres")]];

pub const MATRIX: &[Key] = &[
    key("demand", Text, "A long matrix's column of demand ids"),
    key("site", Text, "A long matrix's column of site ids"),
    key("cost", Text, "A long matrix's column of costs"),
    key("rows", Words(&["demand", "sites"]), "What a wide matrix has a row for"),
    key("id", Either(&[Text, Flag]), "A wide matrix's column of ids, if not the first; false numbers the rows"),
    key("columns", OneOrMore(&Text), "A wide matrix's columns of costs, where * stands for any letters"),
    key("from_unit", Text, "The matrix's own unit, which is converted to unit"),
    key("unknown_ids", Words(&["error", "skip"]), "What to do with ids that the study does not have"),
];
pub const NETWORK: &[Key] = &[
    key("mode", Words(&["drive", "walk", "cycle"]), "Applies OpenStreetMap's rules, and makes trips minutes"),
    key("measure", Words(&["time", "distance"]), "The quickest route in minutes, or the shortest in metres"),
    key("class", Text, "The column of road classes"),
    key("oneway", Text, "The column of one-way rules"),
    key("max_snap", Amount, "A place more than this many metres from a road is unreachable"),
    key("islands", Words(&["keep", "drop"]), "Whether places may join roads that are cut off from the rest"),
];
/// For a network or a surface.
pub const ROUTED: &[Key] = &[
    key("speed", Either(&[Text, Named(&Amount)]), "Km/h: a number, a column, or a table by class"),
    key("direction", Words(&["to_site", "from_site"]), "Which way a trip runs"),
];
pub const SURFACE: &[Key] = &[key("elevation", Text, "A raster of heights in metres, whose slopes slow a trip")];
const COSTS: &[Key] = &[
    key(
        "metric",
        Words(&["straight", "euclidean", "manhattan", "matrix", "network", "surface"]),
        "How a trip is measured",
    ),
    key("round", Words(&["down", "nearest"]), "Makes every cost whole"),
    key("unit", Text, "The unit of a trip"),
];
pub const TRAVEL: Keys = &[COSTS, FILE, MATRIX, NETWORK, ROUTED, SURFACE];

const CHARGE: &[Key] = &[key("unserved_cost", Amount, "The most that a trip counts for, and what no trip counts as")];
pub const TRAVEL_BY: Keys = &[COSTS, FILE, MATRIX, NETWORK, ROUTED, SURFACE, CHARGE];

pub const CONSTRAINTS: Keys = &[&[
    key("open", OneOrMore(&Whole), "How many sites a plan has: a number, or [least, most]"),
    key("add", OneOrMore(&Whole), "How many candidates it opens: a number, or [least, most]"),
    key("close", OneOrMore(&Whole), "How many existing sites it closes: a number, or [least, most]"),
    key("min_spacing", Amount, "A new site must be more than this many metres from every other"),
    key("max_travel", Amount, "No served trip may be longer"),
    key("budget", Amount, "The most that the open sites may cost"),
    key("max_closed", Whole, "The most existing sites that may close"),
    key("require", OneOrMore(&Text), "The ids of sites that every plan opens"),
    key("forbid", OneOrMore(&Text), "The ids of sites that no plan opens"),
]];
pub const QUOTA: Keys = &[&[
    key("where", WHERE, "The sites that count; default: all"),
    key("each", Text, "A column, for each of whose values the quota holds apart"),
    key("min", Whole, "The fewest of them that a plan opens"),
    key("max", Whole, "The most of them that a plan opens"),
]];

pub const INNER_GA: &[Key] = &[
    key("population", Whole, "Of the allocation GA"),
    key("generations", Whole, "Of the allocation GA"),
    key("seeded", Flag, "Whether that GA starts from the flow"),
];
pub const ALLOCATION: Keys = &[
    &[
        key("method", Words(&["auto", "nearest", "flow", "ga"]), "How points are sent to the open sites"),
        key("split", Flag, "Whether a point may be shared among sites"),
        key("unserved_cost", Amount, "What a point is charged, as its trip, for going unserved"),
        key("mismatch_cost", Amount, "How much further away a site of another type counts as"),
    ],
    INNER_GA,
];

/// What every objective takes.
pub const OBJECTIVE: &[Key] = &[
    key("name", Text, "Its own name; default: its kind"),
    key("kind", Kind, "What it measures"),
    key("at_least", Text, "A plan with a lower value is infeasible. A number, or a share such as \"80%\""),
    key("at_most", Text, "A plan with a higher value is infeasible. A number, or a share such as \"5%\""),
    key("scale", OneOrMore(&Text), "[best, worst]: the values that ranking counts as 0 and 1; default: the plans' own"),
];
/// What those that count people take.
pub const OF_PEOPLE: &[Key] = &[
    key("weight", Text, "A column or a number to sum in place of the demand's weight"),
    key("by", Text, "The name of a table in travel_by"),
    key("across", Words(&["worst", "mean"]), "How its values under the forecasts become one"),
];
/// What only some take: each of [`KINDS`] lists its own.
const OF_SOME_KINDS: &[Key] = &[
    key("radius", Amount, "The longest trip that counts"),
    key("times", Whole, "How many open sites must be within the radius"),
    key("busy", Amount, "The chance that a site is busy, from 0 to under 1"),
    key("aversion", Amount, "How much more long trips count"),
    key("share", Amount, "The share of people within the trip, up to 1"),
    key("margin", Amount, "How much longer a trip may become without counting"),
    key("decay", Amount, "The share lost for each unit of distance"),
    key("window", Whole, "The odd width, in cells, of the square that a site reaches"),
    key("rate", Amount, "The cost of one unit of weight travelling one unit"),
    key("column", Text, "A column of the sites"),
    key("sense", Words(&["min", "max"]), "Whether less or more is better"),
    key("layer", OneOrMore(&Text), "A layer, or a list of layers"),
    key("rule", Words(&["nearest", "huff"]), "How people choose among sites"),
    key("power", Amount, "The power of distance in the Huff rule"),
    key("reply", Whole, "How many sites a follower then opens"),
];
const ANY_OBJECTIVE: Keys = &[OBJECTIVE, OF_PEOPLE, OF_SOME_KINDS];
pub const STAKEHOLDER: Keys = &[&[
    key("name", Text, "A person or body with a say"),
    key("weights", Either(&[OneOrMore(&Amount), Named(&Amount)]), "One for each objective: a list, or a table by name"),
]];

const ALGORITHMS: &[&str] =
    &["auto", "nsga2", "nsga2-plain", "exhaustive", "weighted-sum", "ga", "annealing", "aco", "greedy"];
pub const SEARCH: Keys = &[&[
    key("algorithm", Words(ALGORITHMS), "The search method"),
    key("seed", Whole, "Steers the search's random choices"),
    key("population", Whole, "Of the genetic algorithms"),
    key("generations", Whole, "How many to breed"),
    key("time_limit", Amount, "Seconds for the whole command"),
    key("max_plans", Whole, "A larger front is thinned"),
    key("crossover", Amount, "The chance of crossover, 0 to 1"),
    key("mutation", Amount, "The chance of mutation, 0 to 1"),
    key("temperature", Amount, "Annealing's first temperature"),
    key("final_temperature", Amount, "Annealing's last temperature"),
    key("cooling", Amount, "What annealing multiplies the temperature by"),
    key("chains", Whole, "How many chains annealing runs"),
    key("ants", Whole, "Ants in a round"),
    key("pheromone_power", Amount, "The power of pheromone in an ant's choice"),
    key("population_power", Amount, "The power of population in an ant's choice"),
    key("evaporation", Amount, "The share of pheromone lost in a round"),
    key("coarsening", Whole, "How many times coarser the ants' first grid is"),
]];
pub const REPORT: Keys = &[&[
    key("service_radii", OneOrMore(&Amount), "Rings on maps, and shares in tables"),
    key("font", Text, "A font file for scripts that the built-in font lacks"),
]];

pub const TOP: Keys = &[&[
    key("name", Text, "Shown on screens and in reports"),
    key("description", Text, "Shown on screens and in reports"),
    key("credits", OneOrMore(&Text), "Where the data came from"),
    key("crs", Text, "The coordinate system of files that state none"),
    key("demand", Table(DEMAND), "Who needs serving"),
    key("sites", Table(SITES), "Where a facility is or could be"),
    key("layers", Named(&Table(LAYER)), "Features to draw, to be near or far from, or to mask by"),
    key("travel", Table(TRAVEL), "What a trip costs"),
    key("travel_by", Named(&Table(TRAVEL_BY)), "Other ways of travelling, for objectives with `by`"),
    key("constraints", Table(CONSTRAINTS), "The rules that every plan obeys"),
    key("quota", Tables(QUOTA), "How many of some sites a plan opens"),
    key("allocation", Table(ALLOCATION), "Who goes where"),
    key("objective", Tables(ANY_OBJECTIVE), "What plans are judged by"),
    key("stakeholder", Tables(STAKEHOLDER), "Those with a say"),
    key("search", Table(SEARCH), "The search method and its settings"),
    key("report", Table(REPORT), "What reports show"),
]];

/// The keys that an objective of this kind takes.
pub fn of_objective(kind: &objective::Kind) -> Vec<&'static str> {
    [&names(OBJECTIVE), &names(if kind.counts == objective::Counts::Sites { &[] } else { OF_PEOPLE }), kind.keys]
        .concat()
}

pub fn names(keys: &[Key]) -> Vec<&'static str> {
    keys.iter().map(|key| key.name).collect()
}

/// The heading and the keys of every table that is written with a heading.
fn tables() -> Vec<(String, Vec<Key>)> {
    let (mut tables, mut paths) = (vec![("the top of the file".to_owned(), TOP.concat())], vec![String::new()]);
    let mut at = 0;
    while let Some((_, keys)) = tables.get(at).cloned() {
        for Key { name, shape, .. } in keys {
            let path = format!("{}{name}", paths[at]);
            let (heading, keys) = match shape {
                Table(keys) => (format!("[{path}]"), keys),
                Tables(keys) => (format!("[[{path}]]"), keys),
                Named(Table(keys)) => (format!("[{path}.NAME]"), *keys),
                _ => continue,
            };
            tables.push((heading, keys.concat()));
            paths.push(path + ".");
        }
        at += 1;
    }
    tables
}

/// The headings of the tables that take `key`.
pub fn homes(key: &str) -> Vec<String> {
    tables().into_iter().filter(|(_, keys)| names(keys).contains(&key)).map(|(heading, _)| heading).collect()
}

pub fn is_list_of_tables(path: &str) -> bool {
    tables().iter().any(|(heading, _)| *heading == format!("[[{path}]]"))
}

/// Whether the schema offers `word` for the key at the end of a dotted `path`.
pub fn offers(path: &str, word: &str) -> bool {
    let mut keys = tables().into_iter().flat_map(|(_, keys)| keys).filter(|key| path.ends_with(key.name));
    keys.any(|key| match key.shape {
        Words(words) => words.contains(&word),
        Kind => KINDS.iter().any(|kind| kind.name == word),
        _ => false,
    })
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::scenario::limits;
    use crate::text::count;

    const PAGE: &str = include_str!("../../docs/scenario.md");

    /// The words in backticks in the first column of the tables headed `header`, under the title `title`.
    fn documented(title: &str, header: &str) -> BTreeSet<&'static str> {
        let section = PAGE.split("\n## ").find(|section| section.lines().next() == Some(title)).unwrap_or_default();
        let tables = section.split("\n\n").filter(|block| block.starts_with(&format!("| {header} |")));
        let cells = tables.flat_map(str::lines).filter_map(|row| row.split('|').nth(1));
        cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)).collect()
    }

    #[test]
    fn the_reference_lists_exactly_the_keys_that_are_known() {
        let all = tables();
        let is_table = |key: &str| all.iter().any(|(it, _)| it.split(['[', ']', '.']).any(|part| part == key));
        for (heading, keys) in &all {
            let is_top = !heading.starts_with('[');
            let mut titles = vec![if is_top { "Top of the file".to_owned() } else { format!("`{heading}`") }];
            titles.extend(names(keys).contains(&"file").then(|| "Any table with a file".to_owned()));
            titles.extend(names(keys).contains(&"within").then(|| "`[demand]` and `[sites]`".to_owned()));
            titles.extend(heading.starts_with("[travel_by").then(|| "`[travel]`".to_owned()));
            let listed: BTreeSet<&str> = titles.iter().flat_map(|title| documented(title, "Key")).collect();
            let known = names(keys).into_iter().filter(|key| !(is_table(key) && (is_top || *heading == "[sites]")));
            assert_eq!(listed, known.collect(), "{heading}");
        }
        let of_kinds: BTreeSet<&str> = KINDS.iter().flat_map(|kind| kind.keys).copied().collect();
        assert_eq!(of_kinds, names(OF_SOME_KINDS).into_iter().collect());
        assert_eq!(documented("`[[objective]]`", "Kind"), KINDS.iter().map(|kind| kind.name).collect());
    }

    #[test]
    fn the_reference_states_the_limits() {
        use limits::*;
        for limit in [SCENARIO_BYTES, NESTING, POINTS, GENERATED, CELLS, PAIRS, TABLES, POPULATION, STEPS] {
            assert!(PAGE.contains(&format!("| {} ", count(limit))), "{limit}");
        }
    }
}
