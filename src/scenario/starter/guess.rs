//! What a table's columns are probably for.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::input::{Role, Table, words};
use crate::scenario::sites::status_named;

const WEIGHTS: &[&str] = &[
    "weight",
    "pop",
    "people",
    "resident",
    "inhabitant",
    "person",
    "demand",
    "patient",
    "pupil",
    "student",
    "children",
    "customer",
    "household",
    "order",
    "call",
];
pub const CAPACITIES: &[&str] = &["capacit", "places", "seats", "beds"];
pub const COSTS: &[&str] = &["cost", "price", "rent"];
const IDS: &[&str] = &["id", "fid", "objectid", "geoid", "code", "ref", "no", "nr", "number", "key"];
const GROUPS: &[&str] =
    &["district", "ward", "borough", "neighbo", "region", "province", "sector", "group", "band", "decile", "quintile"];
/// The most groups that a breakdown can show.
const MOST_GROUPS: usize = 30;

/// What marks a column as something other than a count: a word anywhere, a last word, and the start of a word.
const RATES: &[&str] = &["per", "pc", "pct"];
const NO_COUNTS: &[&str] = &["km", "sqkm", "ha", "mean", "avg", "rate", "rank", "area", "year", "age"];
const NO_COUNT_STEMS: &[&str] = &[
    "dens", "share", "percent", "prop", "ratio", "frac", "index", "median", "average", "score", "decile", "dicht",
    "tiheys",
];
const TODAY: &[&str] = &["exist", "open", "built", "current", "activ", "operat", "today", "status"];
const YES: &[&str] = &["y", "yes", "true", "t", "1", "x", "open", "existing", "active", "built"];
const NO: &[&str] = &["n", "no", "false", "f", "0", "", "proposed", "planned", "new", "potential"];

/// The columns with a word that starts with one of `stems`, in the order of the stems.
pub fn called<'a>(table: &'a Table, stems: &'a [&str]) -> impl Iterator<Item = usize> {
    let has = move |column: &usize, stem: &str| words(&table.names()[*column]).iter().any(|it| it.starts_with(stem));
    stems.iter().flat_map(move |stem| nameable(table).filter(move |column| has(column, stem)))
}

/// The columns that a scenario can name.
pub fn nameable(table: &Table) -> impl Iterator<Item = usize> {
    (0..table.names().len()).filter(|&at| !table.names()[at].is_empty() && table.column(&table.names()[at]).is_ok())
}

pub fn distinct(table: &Table, column: usize) -> usize {
    table.texts(column).collect::<FxHashSet<_>>().len()
}

fn is_named_as_id(table: &Table, column: usize) -> bool {
    words(&table.names()[column]).last().is_some_and(|word| IDS.contains(&word.as_str()))
}

pub fn id(table: &Table) -> Option<usize> {
    let named = nameable(table).filter(|&column| is_named_as_id(table, column));
    table.usual(Role::Id).into_iter().chain(named).find(|&column| table.ids(Some(column)).is_ok())
}

/// The columns of x and y.
pub fn axes(table: &Table) -> Option<[usize; 2]> {
    let holding = |role: Role| nameable(table).find(|&at| role.is_in(&table.names()[at]) && has_figures(table, at));
    let pair = |x, y| Some([holding(x)?, holding(y)?]).filter(|[x, y]| x != y);
    let usual = table.axes().map(|axes| [axes.x, axes.y]);
    usual.or_else(|| pair(Role::Longitude, Role::Latitude)).or_else(|| pair(Role::X, Role::Y))
}

/// The columns of amounts: numbers that are not negative, and are neither ids nor coordinates.
pub fn amounts(table: &Table) -> Vec<usize> {
    let axes = axes(table);
    let is_amount = |&column: &usize| {
        !axes.is_some_and(|axes| axes.contains(&column))
            && !is_named_as_id(table, column)
            && table.numbers(column).is_ok_and(|values| values.iter().all(|&value| value >= 0.0))
    };
    nameable(table).filter(is_amount).collect()
}

/// Whether any cell starts like a number. A flawed cell must not hide a column: the user should hear of the flaw.
fn has_figures(table: &Table, column: usize) -> bool {
    table.texts(column).any(|text| text.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit()))
}

/// The column of figures with a word from `stems`.
pub fn amount(table: &Table, stems: &[&str]) -> Option<usize> {
    let amounts = amounts(table);
    let flawed = || called(table, stems).find(|&column| has_figures(table, column) && !is_named_as_id(table, column));
    called(table, stems).find(|column| amounts.contains(column)).or_else(flawed)
}

/// Whether a column may be a count of people, as a density or a share may not.
fn may_count(table: &Table, column: usize) -> bool {
    let name = &table.names()[column];
    let is_other = |word: &String| {
        NO_COUNT_STEMS.iter().any(|stem| word.contains(stem) && (word.starts_with(stem) || word.starts_with("pop")))
    };
    // "Area population" and "age 65" are counts.
    let is_rate = words(name).last().is_some_and(|word| NO_COUNTS.contains(&&**word))
        && !(name.ends_with(char::is_numeric) && name.to_lowercase().contains("age"));
    let figures = table.figures(column);
    let are_shares = figures.iter().all(|figure| figure.is_nan() || *figure <= 1.0)
        && figures.iter().any(|figure| figure.fract() > 0.0);
    let is_per = words(name).iter().any(|word| RATES.contains(&&**word));
    !(name.contains(['%', '/']) || words(name).iter().any(is_other) || is_rate || is_per || are_shares)
}

/// The count whose name says that it is of people.
pub fn named_weight(table: &Table) -> Option<usize> {
    let amounts = amounts(table);
    let named = || called(table, WEIGHTS).filter(|&column| may_count(table, column));
    let flawed = || named().find(|&column| has_figures(table, column) && !is_named_as_id(table, column));
    named().find(|column| amounts.contains(column)).or_else(flawed)
}

/// The only count; or the one of whole numbers that is at least every other in every row, as a total is.
pub fn unnamed_weight(table: &Table) -> Option<usize> {
    let counts: Vec<usize> = amounts(table).into_iter().filter(|&column| may_count(table, column)).collect();
    let figures = counts.iter().map(|&column| (column, table.figures(column)));
    let whole: Vec<_> = figures
        .filter(|(_, figures)| counts.len() == 1 || figures.iter().all(|figure| figure.fract() == 0.0))
        .collect();
    let is_total = |(_, total): &&(usize, Vec<f64>)| {
        whole.iter().all(|(_, part)| part.iter().zip(total).all(|(part, total)| part <= total))
    };
    whole.iter().find(is_total).map(|(column, _)| *column)
}

pub fn group(table: &Table) -> Option<usize> {
    called(table, GROUPS).find(|&column| (2..=MOST_GROUPS.min(table.len() / 2)).contains(&distinct(table, column)))
}

pub fn label(table: &Table) -> Option<usize> {
    let named = || called(table, &["name", "address", "street"]).find(|&column| !table.is_numeric(column));
    table.usual(Role::Label).or_else(named)
}

/// A column that is called a status, whatever it holds.
pub fn called_status(table: &Table) -> Option<usize> {
    called(table, &["status"]).next()
}

/// A column that says yes or no to being open today, and its words for yes.
pub fn yes_or_no(table: &Table) -> Option<(usize, Vec<&str>)> {
    let is_in = |list: &[&str], text: &str| list.iter().any(|word| word.eq_ignore_ascii_case(text));
    called(table, TODAY).find_map(|column| {
        let yes: BTreeSet<&str> = table.texts(column).filter(|text| !is_in(NO, text)).collect();
        (!yes.is_empty() && yes.iter().all(|text| is_in(YES, text))).then(|| (column, yes.into_iter().collect()))
    })
}

pub fn status(table: &Table) -> Option<usize> {
    let holds_statuses = |&column: &usize| {
        table.texts(column).all(|text| status_named(text).is_some()) && table.texts(column).any(|it| !it.is_empty())
    };
    nameable(table).find(holds_statuses)
}
