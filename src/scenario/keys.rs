//! The keys that each table takes. Objectives list theirs in [`KINDS`].

use crate::model::objective::KINDS;

/// A table's keys, in groups that tables share.
pub type Keys = &'static [&'static [&'static str]];

/// How to read a file.
pub const FILE: &[&str] = &["file", "layer", "where", "crs", "encoding", "delimiter", "decimal"];
pub const COLUMNS: &[&str] = &["id", "x", "y", "label"];
pub const MASKS: &[&str] = &["within", "exclude"];
pub const MATRIX: &[&str] = &["demand", "site", "cost"];
pub const NETWORK: &[&str] = &["mode", "measure", "speed", "class", "oneway", "direction", "max_snap", "islands"];
pub const INNER_GA: &[&str] = &["population", "generations", "seeded"];
/// What every objective takes.
pub const OBJECTIVE: &[&str] = &["name", "kind"];

pub const TOP: Keys = &[
    &["name", "description", "credits", "crs"],
    &["demand", "sites", "layers", "travel", "constraints", "allocation", "objective", "stakeholder"],
    &["search", "report"],
];
pub const DEMAND: Keys =
    &[FILE, COLUMNS, MASKS, &["weight", "load", "unit", "prefers", "group", "scale", "sample", "seed"]];
pub const SITES: Keys = &[
    FILE,
    COLUMNS,
    MASKS,
    &["capacity", "cost", "attractiveness", "type", "status"],
    &["generate", "spacing", "count", "seed", "generated"],
];
pub const GENERATED: Keys = &[&["capacity", "cost", "attractiveness", "type"]];
pub const LAYER: Keys = &[FILE, &["x", "y", "buffer"]];
pub const TRAVEL: Keys = &[&["metric", "round", "unit"], FILE, MATRIX, NETWORK];
pub const CONSTRAINTS: Keys = &[&["open", "min_spacing", "max_travel", "budget", "max_closed", "require", "forbid"]];
pub const ALLOCATION: Keys = &[&["method", "split", "unserved_cost", "mismatch_cost"], INNER_GA];
pub const STAKEHOLDER: Keys = &[&["name", "weights"]];
pub const SEARCH: Keys = &[
    &["algorithm", "seed", "population", "generations", "time_limit", "max_plans", "crossover", "mutation"],
    &["temperature", "final_temperature", "cooling", "chains"],
    &["ants", "pheromone_power", "population_power", "evaporation", "coarsening"],
];
pub const REPORT: Keys = &[&["service_radii"]];

/// Every table's heading and keys.
pub fn tables() -> Vec<(&'static str, Vec<&'static str>)> {
    let fixed = [
        ("the top of the file", TOP),
        ("[demand]", DEMAND),
        ("[sites]", SITES),
        ("[sites.generated]", GENERATED),
        ("[layers.NAME]", LAYER),
        ("[travel]", TRAVEL),
        ("[constraints]", CONSTRAINTS),
        ("[allocation]", ALLOCATION),
        ("[[stakeholder]]", STAKEHOLDER),
        ("[search]", SEARCH),
        ("[report]", REPORT),
    ];
    let objective = OBJECTIVE.iter().chain(KINDS.iter().flat_map(|kind| kind.keys)).copied().collect();
    fixed.into_iter().map(|(heading, keys)| (heading, keys.concat())).chain([("[[objective]]", objective)]).collect()
}

/// The headings of the tables that take `key`.
pub fn homes(key: &str) -> Vec<&'static str> {
    tables().into_iter().filter(|(_, keys)| keys.contains(&key)).map(|(heading, _)| heading).collect()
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
            titles.extend(keys.contains(&"file").then(|| "Any table with a file".to_owned()));
            titles.extend(keys.contains(&"within").then(|| "`[demand]` and `[sites]`".to_owned()));
            let listed: BTreeSet<&str> = titles.iter().flat_map(|title| documented(title, "Key")).collect();
            let known = keys.iter().copied().filter(|key| !(is_table(key) && (is_top || *heading == "[sites]")));
            assert_eq!(listed, known.collect(), "{heading}");
        }
        assert_eq!(documented("`[[objective]]`", "Kind"), KINDS.iter().map(|kind| kind.name).collect());
    }

    #[test]
    fn the_reference_states_the_limits() {
        use limits::*;
        for limit in [SCENARIO_BYTES, NESTING, POINTS, GENERATED, CELLS, PAIRS, ROUTES, TABLES, POPULATION, STEPS] {
            assert!(PAGE.contains(&format!("| {} ", count(limit))), "{limit}");
        }
    }
}
