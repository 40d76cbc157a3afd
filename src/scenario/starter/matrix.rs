//! Telling a matrix of travel costs from the other tables, and how it is laid out.

use rustc_hash::{FxHashMap, FxHashSet};

use super::guess;
use super::member::Member;
use crate::input::Table;
use crate::scenario::travel::stand_in_for_no_route;

pub const FILE_WORDS: &[&str] = &["matrix", "travel", "time", "dist", "journey", "trip", "route"];
const COSTS: &[&str] = &["min", "time", "duration", "sec", "dist", "km", "met", "mile", "length", "cost", "travel"];
const ORIGINS: &[&str] = &["from", "orig", "source", "demand"];
const DESTINATIONS: &[&str] = &["to", "dest", "target", "site", "facilit"];
/// A table of numbers with this many columns and no coordinates is a matrix, whatever it is called.
const WIDE: usize = 8;

pub struct Matrix {
    pub member: Member,
    /// A long one's columns of origins, destinations and costs.
    pub long: Option<[usize; 3]>,
    /// Where a wide one has other columns too: the pattern of its columns of costs, and those columns.
    pub series: Option<(String, Vec<usize>)>,
    /// The ids of its rows, where the first column holds none.
    pub row_numbers: Option<Vec<String>>,
    /// Its rows, or origins, are the sites.
    pub is_turned: bool,
    /// It has ids that the other files do not.
    pub has_unknown_ids: bool,
}

impl Matrix {
    pub fn new(member: Member) -> Self {
        let long = member.table().and_then(long);
        let series = member.table().filter(|_| long.is_none()).and_then(series);
        let lacks_ids =
            |table: &&Table| series.as_ref().is_some_and(|(_, costs)| costs[0] == 0 || table.ids(Some(0)).is_err());
        let row_numbers = member.table().filter(lacks_ids).and_then(|table| table.ids(None).ok());
        Self { long, series, row_numbers, member, is_turned: false, has_unknown_ids: false }
    }

    /// Whether `member` looks like one, beside `all` the tables.
    pub fn is_one(member: &Member, all: &[Member]) -> bool {
        let Some(table) = member.table().filter(|table| table.names().len() > 2 && !member.has_places()) else {
            return false;
        };
        if let Some([.., cost]) = long(table) {
            return member.is_named(FILE_WORDS) || guess::called(table, COSTS).any(|column| column == cost);
        }
        if all.len() == 1 && series(table).is_some_and(|(_, columns)| columns.len() >= WIDE) {
            return true;
        }
        let header = table.names()[1..].iter().map(String::as_str).collect();
        let others = all.iter().filter(|other| !std::ptr::eq(*other, member));
        (1..table.names().len()).all(|column| table.number_block(&[column]).is_ok())
            && (member.is_named(FILE_WORDS)
                || (table.names().len() >= WIDE && all.len() == 1)
                || others.clone().any(|other| other.holding(&header).is_some()))
    }

    /// The ids of its rows or origins, and of its columns or destinations.
    pub fn ids(&self) -> [FxHashSet<&str>; 2] {
        let Some(table) = self.member.table().filter(|table| !table.names().is_empty()) else {
            return Default::default();
        };
        let header = || self.cost_columns(table).into_iter().map(|at| &*table.names()[at]).collect();
        match (self.long, &self.row_numbers) {
            (Some([from, to, _]), _) => [from, to].map(|column| table.texts(column).collect()),
            (_, Some(numbers)) => [numbers.iter().map(String::as_str).collect(), header()],
            _ => [table.texts(0).collect(), header()],
        }
    }

    fn cost_columns(&self, table: &Table) -> Vec<usize> {
        match (self.long, &self.series) {
            (Some([.., cost]), _) => vec![cost],
            (_, Some((_, columns))) => columns.clone(),
            _ => (1..table.names().len()).collect(),
        }
    }

    /// The value that seems to mean no route.
    pub fn stand_in(&self) -> Option<f64> {
        let table = self.member.table()?;
        let costs: Vec<f64> = self.cost_columns(table).into_iter().flat_map(|column| table.figures(column)).collect();
        costs.iter().copied().find(|&cost| cost < 0.0).or_else(|| Some(stand_in_for_no_route(costs.into_iter())?.0))
    }

    /// The unit that the name of its column of costs, or of its file, gives.
    pub fn unit(&self) -> Option<&'static str> {
        let units = [
            ("s", &["s", "sec", "secs", "seconds"][..]),
            ("min", &["min", "mins", "minutes"]),
            ("h", &["hours"]),
            ("km", &["km", "kilometres", "kilometers"]),
            ("mi", &["miles"]),
            ("m", &["metres", "meters"]),
        ];
        let column = self.long.zip(self.member.table()).map(|([.., cost], table)| table.names()[cost].as_str());
        // In `s1_min`, only what follows the number is a unit.
        let ending = self.series.as_ref().and_then(|(pattern, _)| Some(pattern.split_once('*')?.1));
        let mut words =
            column.into_iter().chain(ending).chain([&*self.member.dataset.name]).flat_map(crate::input::words);
        words.find_map(|word| units.iter().find(|(_, spellings)| spellings.contains(&&*word)).map(|(unit, _)| *unit))
    }
}

/// In a table with words beyond its first column, the most columns of numbers whose names differ only in one number.
fn series(table: &Table) -> Option<(String, Vec<usize>)> {
    let is_numbers = Vec::from_iter((0..table.names().len()).map(|column| table.number_block(&[column]).is_ok()));
    if !(1..table.names().len()).any(|column| !is_numbers[column] && table.holds_words(column)) {
        return None;
    }
    let mut all: FxHashMap<String, Vec<usize>> = FxHashMap::default();
    for (column, name) in table.names().iter().enumerate().filter(|&(column, _)| is_numbers[column]) {
        if let Some((start, rest)) = name.find(|c: char| c.is_ascii_digit()).map(|at| name.split_at(at)) {
            let end = rest.trim_start_matches(|c: char| c.is_ascii_digit());
            all.entry(format!("{start}*{end}")).or_default().push(column);
        }
    }
    let all = all.into_iter().filter(|(pattern, columns)| pattern != "*" && columns.len() > 2);
    all.max_by_key(|(_, columns)| (columns.len(), columns[0]))
}

/// Two columns whose values repeat but whose pairs do not, and a column of numbers.
fn long(table: &Table) -> Option<[usize; 3]> {
    let is_numbers = |column: &usize| table.number_block(&[*column]).is_ok();
    let ends = || {
        guess::called(table, ORIGINS).next().into_iter().chain(
            guess::called(table, DESTINATIONS)
                .filter(|&at| !table.names()[at].to_lowercase().starts_with("total"))
                .take(1),
        )
    };
    let is_cost = |column: &usize| is_numbers(column) && !ends().any(|end| end == *column);
    let cost = guess::called(table, COSTS).find(is_cost).or_else(|| guess::nameable(table).filter(is_cost).last())?;
    let repeating = |column: &usize| *column != cost && (2..table.len()).contains(&guess::distinct(table, *column));
    let mut ends = ends().chain(guess::nameable(table).take(4)).filter(repeating);
    let from = ends.next()?;
    let to = ends.find(|&to| to != from)?;
    // In a wide matrix the first column never repeats, and any two columns of costs may differ in every row by chance.
    let is_first = from.min(to) == 0 || guess::called(table, ORIGINS).any(|column| column == from);
    let pairs: FxHashSet<_> = table.texts(from).zip(table.texts(to)).collect();
    (is_first && pairs.len() == table.len()).then_some([from, to, cost])
}
