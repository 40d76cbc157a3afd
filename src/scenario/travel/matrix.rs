//! A matrix of travel costs: long, with a row a pair, or wide, with a row a point and a column a site.

use std::ops::Range;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Ends;
use crate::error::{Error, Result};
use crate::input::Table;
use crate::model::CostColumn;
use crate::scenario::data::{Columns, Data, unfiltered_ids};
use crate::scenario::document::{Setting, Span};
use crate::scenario::generate::Way;
use crate::scenario::{keys, limits};
use crate::text::{closest, listing};

pub fn costs(data: &Data, ends: &Ends) -> Result<Vec<CostColumn>> {
    let (setting, root) = (&data.setting, ends.root);
    let unlisted = "makes points that no matrix can list";
    if matches!(ends.candidates.way, Some(Way::Grid | Way::Random)) {
        root.at("sites").refuse(&["generate"], unlisted, "use another `metric`, or list the sites in a file")?;
    }
    if matches!(root.find("demand.sample").choice(&[("random", ())]), Ok(Some(()))) {
        root.at("demand").refuse(&["sample"], unlisted, "use another `metric`, or sample = \"centroid\"")?;
    }
    let Some(table) = data.table.as_deref().filter(|table| !table.is_empty() && table.names().len() > 1) else {
        return Err(setting
            .at("file")
            .error(format!("{} is not a table of travel costs", data.file))
            .fix("give it a row for each demand point and a column for each site, or a row for each pair"));
    };
    let sides = [
        Side::new("demand point", root.at("demand"), &ends.points.demand.ids, ends),
        Side::new("site", root.at("sites"), &ends.candidates.sites.ids, ends),
    ];
    let columns = Columns { table: Some(table), rows: &[] };
    let named = keys::MATRIX.iter().map(|key| Ok(columns.find(&setting.at(key))?.map(|(_, column)| column)));
    match named.collect::<Result<Vec<_>>>()?[..] {
        [Some(demand), Some(site), Some(cost)] => long(table, [demand, site, cost], &sides),
        [None, None, None] => wide(setting, table, &sides),
        _ => Err(setting
            .error("a long matrix needs all three of `demand`, `site` and `cost`")
            .fix("name its three columns, or none for a wide matrix")),
    }
}

/// The ids of the demand points, or of the sites.
struct Side<'a> {
    noun: &'static str,
    setting: Setting<'a>,
    ids: &'a [String],
    index: FxHashMap<&'a str, u32>,
    ends: &'a Ends<'a>,
}

impl<'a> Side<'a> {
    fn new(noun: &'static str, setting: Setting<'a>, ids: &'a [String], ends: &'a Ends) -> Self {
        Self { noun, setting, ids, index: ids.iter().map(String::as_str).zip(0..).collect(), ends }
    }

    /// The item behind each of `count` ids; `None` for one that the scenario filters out.
    /// An id that is unknown is an error, which `place` makes from its position and a message.
    fn items<'t>(
        &self,
        count: usize,
        id: impl Fn(usize) -> &'t str + Sync,
        place: impl Fn(usize, String) -> Error,
    ) -> Result<Vec<Option<u32>>> {
        let index = &self.index;
        let items: Vec<Option<u32>> = (0..count).into_par_iter().map(|at| index.get(id(at)).copied()).collect();
        if items.iter().all(Option::is_some) {
            return Ok(items);
        }
        let left_out = self.left_out()?;
        match (0..count).find(|&at| items[at].is_none() && !left_out.contains(id(at))) {
            Some(at) => Err(place(at, format!("no {} has the id \"{}\"", self.noun, id(at))).fix(self.advice(id(at)))),
            None => Ok(items),
        }
    }

    fn left_out(&self) -> Result<FxHashSet<String>> {
        let mut ids = unfiltered_ids(self.ends.files, &self.setting)?;
        if self.setting.at("generate").is_set() {
            ids.extend(unfiltered_ids(self.ends.files, &self.ends.root.at("demand"))?);
        }
        Ok(ids)
    }

    fn advice(&self, unknown: &str) -> String {
        let table = self.setting.name();
        let value = unknown.parse::<f64>().ok();
        if let Some(twin) = self.ids.iter().find(|id| value.is_some() && id.parse().ok() == value) {
            return format!(
                "[{table}] has \"{twin}\", and ids are text: a spreadsheet may have dropped or added zeros, \
                 so write them alike in both files"
            );
        }
        let near = closest(unknown, self.ids.iter().take(10_000).map(String::as_str));
        let hint = near.map_or(String::new(), |near| format!("did you mean \"{near}\"? If not, "));
        format!("{hint}check `id` in [{table}], whose ids are {}; or remove it from the matrix", listing(self.ids, 3))
    }

    fn has_all<'t>(&self, mut ids: impl Iterator<Item = &'t str>) -> bool {
        ids.all(|id| self.index.contains_key(id))
    }
}

/// The costs in some of the table's columns, row after row, with NaN where there is no route.
fn read_costs(table: &Table, columns: Range<usize>) -> Result<Vec<f64>> {
    let (first, width) = (columns.start, columns.len());
    let costs = table.number_block(columns).map_err(|error| error.note("a pair with no route has an empty cell"))?;
    let Some(at) = costs.iter().position(|&cost| !cost.is_nan() && !Span::FromZero.holds(cost)) else {
        return Ok(costs);
    };
    let (row, column) = (at / width, first + at % width);
    let message =
        format!("a travel cost must be {}, not {}", Span::FromZero.wanted(costs[at]), table.text(row, column));
    Err(table.error(row, Some(column), message).fix("correct it, or leave it empty if there is no route"))
}

fn long(table: &Table, [demand, site, cost]: [usize; 3], [points, sites]: &[Side; 2]) -> Result<Vec<CostColumn>> {
    let fits = |first: &Side, second: &Side| first.has_all(table.texts(demand)) && second.has_all(table.texts(site));
    let items = |side: &Side, column: usize| {
        let found =
            side.items(table.len(), |row| table.text(row, column), |row, why| table.error(row, Some(column), why));
        found.map_err(
            |error| if fits(sites, points) { error.fix("swap `demand` and `site` in [travel]") } else { error },
        )
    };
    let (point_of, site_of) = (items(points, demand)?, items(sites, site)?);
    let costs = read_costs(table, cost..cost + 1)?;
    // For each site, its points and their rows.
    let mut listed: Vec<Vec<(u32, u32)>> = vec![Vec::new(); sites.ids.len()];
    for (row, pair) in point_of.into_iter().zip(site_of).enumerate() {
        if let (Some(point), Some(site)) = pair {
            listed[site as usize].push((point, row as u32));
        }
    }
    listed.par_iter_mut().for_each(|pairs| pairs.sort_unstable());
    let repeats = listed.iter().flat_map(|pairs| pairs.windows(2)).filter(|two| two[0].0 == two[1].0);
    if let Some((again, first)) = repeats.map(|two| (two[1].1 as usize, two[0].1 as usize)).min() {
        let (from, to) = (table.text(again, demand), table.text(again, site));
        let message = format!("the pair \"{from}\" and \"{to}\" is repeated: {} has it too", table.place(first));
        return Err(table.error(again, None, message).fix("keep one row for each pair, or choose some with `where`"));
    }
    let count = points.ids.len();
    let column = |pairs: Vec<(u32, u32)>| {
        let pairs = pairs.into_iter().map(|(point, row)| (point, costs[row as usize] + 0.0));
        CostColumn::from_pairs(count, pairs.filter(|(_, cost)| !cost.is_nan()).collect())
    };
    Ok(listed.into_par_iter().map(column).collect())
}

fn wide(setting: &Setting, table: &Table, [points, sites]: &[Side; 2]) -> Result<Vec<CostColumn>> {
    let (header, key) = (&table.names()[1..], setting.at("file"));
    let names = || header.iter().map(String::as_str);
    let in_header =
        |at: usize, why: String| Error::input(why).in_file(table.file()).at(format!("header, column {}", at + 2));
    let explain = |error: Error| {
        if points.has_all(names()) && sites.has_all(table.texts(0)) {
            key.error(format!("{} is transposed: its rows are sites, and its columns demand points", table.file()))
                .fix("turn it so that each row is a demand point, and each column a site")
        } else if header.len() >= 2 && !names().any(|name| sites.index.contains_key(name)) {
            error.note("if it has a row for each pair, name its columns with `demand`, `site` and `cost` in [travel]")
        } else {
            error
        }
    };
    let site_of = sites.items(header.len(), |at| &header[at], in_header).map_err(explain)?;
    let point_of = points.items(table.len(), |row| table.text(row, 0), |row, why| table.error(row, Some(0), why));
    let repeated = |id: &str| format!("the id \"{id}\" is repeated");
    let row_of = invert(&point_of.map_err(explain)?, points.ids.len())
        .map_err(|row| table.error(row, Some(0), repeated(table.text(row, 0))).fix("keep one row for each point"))?;
    let column_of = invert(&site_of, sites.ids.len())
        .map_err(|at| in_header(at, repeated(&header[at])).fix("keep one column for each site"))?;
    let pairs = row_of.len() as f64 * header.len() as f64;
    key.limit(pairs, limits::PAIRS, "pairs", "list only the pairs within reach, in a long matrix")?;
    let (costs, width) = (read_costs(table, 1..header.len() + 1)?, header.len());
    let column = |column: &Option<usize>| {
        let Some(column) = column else { return CostColumn::from_pairs(row_of.len(), Vec::new()) };
        let cost = |row: &Option<usize>| row.map(|row| costs[row * width + column] + 0.0).filter(|cost| !cost.is_nan());
        CostColumn::Dense(row_of.iter().map(|row| cost(row).unwrap_or(f64::INFINITY)).collect())
    };
    Ok(column_of.par_iter().map(column).collect())
}

/// The position of each of `count` items; fails with the position of one that comes twice.
fn invert(items: &[Option<u32>], count: usize) -> Result<Vec<Option<usize>>, usize> {
    let mut positions = vec![None; count];
    for (at, item) in items.iter().enumerate() {
        if item.is_some_and(|item| positions[item as usize].replace(at).is_some()) {
            return Err(at);
        }
    }
    Ok(positions)
}
