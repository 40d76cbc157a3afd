//! A matrix of travel costs: long, with a row a pair, or wide, with a row and a column for each place.

mod ids;
mod layout;

pub use layout::{Layout, Side};

use super::Ends;
use crate::error::{Error, Result};
use crate::input::Table;
use crate::model::{CostColumn, Unit};
use crate::parallel;
use crate::scenario::data::Data;
use crate::scenario::document::{Setting, Span};
use crate::scenario::generate::Way;
use crate::scenario::limits;
use crate::text::{number, plural};
use ids::Ids;
use layout::Wide;

/// A repeated cost this many times the next largest is probably no trip.
const FAR_ABOVE: f64 = 5.0;

struct Matrix<'a> {
    setting: &'a Setting<'a>,
    table: &'a Table,
    points: Ids<'a>,
    sites: Ids<'a>,
}

/// The costs, in `unit`.
pub fn costs(data: &Data, layout: Layout, unit: &Unit, ends: &Ends) -> Result<Vec<CostColumn>> {
    let (setting, root) = (&data.setting, ends.root);
    let unlisted = "makes points that no matrix can list";
    if matches!(ends.candidates.way, Some(Way::Grid | Way::Random)) {
        root.at("sites").refuse(&["generate"], unlisted, "use another `metric`, or list the sites in a file")?;
    }
    if matches!(root.find("demand.sample").choice(&[("random", ())]), Ok(Some(()))) {
        root.at("demand").refuse(&["sample"], unlisted, "use another `metric`, or sample = \"centroid\"")?;
    }
    let (from, to) = sizes(setting, unit)?;
    let table = data.table.as_deref().expect("a matrix with a layout is a table");
    let matrix = Matrix {
        setting,
        table,
        points: Ids::new(Side::Demand, setting, ends)?,
        sites: Ids::new(Side::Sites, setting, ends)?,
    };
    let mut columns = match layout {
        Layout::Long { demand, site, cost } => matrix.long(demand, site, cost)?,
        Layout::Wide(wide) => matrix.wide(&wide)?,
    };
    if let Some((cost, pairs)) = stand_in_for_no_route(columns.iter().flat_map(CostColumn::costs).copied()) {
        setting.at("file").warn(format!(
            "{} has a cost of {} for {}, far above the rest, and it counts as a trip; if it means no route, set missing = [{cost}]",
            data.file, number(cost), plural(pairs, "pair")
        ));
    }
    if from != to {
        parallel::for_each(&mut columns, |it| it.costs_mut().iter_mut().for_each(|cost| *cost = *cost * from / to));
    }
    matrix.add_trips_to_oneself(&mut columns, root);
    Ok(columns)
}

/// The sizes of the matrix's own unit and of the study's.
fn sizes(setting: &Setting, unit: &Unit) -> Result<(f64, f64)> {
    let key = setting.at("from_unit");
    let Some(from) = key.text()?.map(Unit::new) else { return Ok((1.0, 1.0)) };
    if unit.is_empty() {
        return Err(setting.at("unit").missing("the unit to convert to, as in unit = \"min\""));
    }
    from.sizes_with(unit).ok_or_else(|| {
        key.error(format!("\"{from}\" cannot be converted to \"{unit}\""))
            .fix("take both `from_unit` and `unit` from s, min and h, or both from m, km, mi and ft")
    })
}

/// The largest cost and how often it comes, if it looks like a router's way of writing "no route".
pub fn stand_in_for_no_route(costs: impl Iterator<Item = f64>) -> Option<(f64, usize)> {
    let (mut largest, mut times, mut next) = (0.0, 0, 0.0_f64);
    for cost in costs.filter(|cost| cost.is_finite()) {
        if cost > largest {
            (next, largest, times) = (largest, cost, 1);
        } else if cost == largest {
            times += 1;
        } else {
            next = next.max(cost);
        }
    }
    let is_all_nines = largest >= 999.0 && format!("{largest}").bytes().all(|digit| matches!(digit, b'9' | b'.'));
    let is_usual = is_all_nines || [u16::MAX.into(), i32::MAX.into(), u32::MAX.into()].contains(&largest);
    let is_far = next > 0.0 && largest > next * FAR_ABOVE;
    ((is_far && (times > 1 || is_usual)) || (is_usual && times > 2 && largest > next * 1.2)).then_some((largest, times))
}

impl Matrix<'_> {
    /// The costs in some of the table's columns, row after row, with NaN where there is no route.
    fn read_costs(&self, columns: &[usize]) -> Result<Vec<f64>> {
        let table = self.table;
        let costs = table
            .number_block(columns)
            .map_err(|error| error.note("a pair with no route has an empty cell, or a value that `missing` lists"))?;
        let Some(at) = costs.iter().position(|&cost| !cost.is_nan() && !Span::FromZero.holds(cost)) else {
            return Ok(costs);
        };
        let (row, column, cost) = (at / columns.len(), columns[at % columns.len()], costs[at]);
        let message = format!("a travel cost must be {}, not {}", Span::FromZero.wanted(cost), table.text(row, column));
        Err(table.error(row, Some(column), message).fix(format!("if it means no route, set missing = [{cost:?}]")))
    }

    fn long(&self, demand: usize, site: usize, cost: usize) -> Result<Vec<CostColumn>> {
        let Self { setting, table, points, sites } = self;
        let has_all = |ids: &Ids, column: usize| table.texts(column).all(|id| ids.find(id).is_some());
        let items = |ids: &Ids, column: usize| {
            let found =
                ids.items(table.len(), |row| table.text(row, column), |row, why| table.error(row, Some(column), why));
            found.map_err(|error| match has_all(sites, demand) && has_all(points, site) {
                true => error.fix(format!("swap `demand` and `site` in [{}]", setting.name())),
                false => error,
            })
        };
        let (point_of, site_of) = (items(points, demand)?, items(sites, site)?);
        let costs = self.read_costs(&[cost])?;
        // For each site, its points and their rows.
        let mut listed: Vec<Vec<(u32, u32)>> = vec![Vec::new(); sites.all.len()];
        for (row, pair) in point_of.into_iter().zip(site_of).enumerate() {
            if let (Some(point), Some(site)) = pair {
                listed[site as usize].push((point, row as u32));
            }
        }
        parallel::for_each(&mut listed, |pairs| pairs.sort_unstable());
        let repeats = listed.iter().flat_map(|pairs| pairs.windows(2)).filter(|two| two[0].0 == two[1].0);
        if let Some((again, first)) = repeats.map(|two| (two[1].1 as usize, two[0].1 as usize)).min() {
            let (from, to) = (table.text(again, demand), table.text(again, site));
            let message = format!("the pair \"{from}\" and \"{to}\" is repeated: {} has it too", table.place(first));
            return Err(table.error(again, None, message).fix("choose one row for each pair with `where`"));
        }
        let count = points.all.len();
        let column = |pairs: Vec<(u32, u32)>| {
            let pairs = pairs.into_iter().map(|(point, row)| (point, costs[row as usize] + 0.0));
            CostColumn::from_pairs(count, pairs.filter(|(_, cost)| !cost.is_nan()).collect())
        };
        Ok(parallel::map_owned(listed, column))
    }

    fn wide(&self, wide: &Wide) -> Result<Vec<CostColumn>> {
        let &Wide { rows, id_column, ref row_ids, ref columns } = wide;
        let Self { setting, table, points, sites } = self;
        let (header, (down, across)) =
            (wide.ids(table, false), if rows == Side::Demand { (points, sites) } else { (sites, points) });
        let in_header = |at: usize, why: String| {
            Error::input(why).in_file(table.file()).at(format!("header, column {}", columns[at] + 1))
        };
        let explain = |error: Error| match header.len() >= 2 && !header.iter().any(|name| across.find(name).is_some()) {
            true => error.note(format!(
                "if it has a row for each pair, name its columns with `demand`, `site` and `cost` in [{}]",
                setting.name()
            )),
            false => error,
        };
        let of_column = across.items(header.len(), |at| header[at], in_header).map_err(explain)?;
        let of_row = down.items(table.len(), |row| &row_ids[row], |row, why| table.error(row, id_column, why));
        let repeated = |id: &str| format!("the id \"{id}\" is repeated");
        let row_of = invert(&of_row.map_err(explain)?, down.all.len()).map_err(|row| {
            let error =
                table.error(row, id_column, repeated(&row_ids[row])).fix(format!("in [{}], name the column of ids with `id`, number the rows with id = false, or choose one row for each with `where`", setting.name()));
            if header.len() <= 4 {
                error.note("if it has a row for each pair, name its columns with `demand`, `site` and `cost`")
            } else {
                error
            }
        })?;
        let (used, of_used): (Vec<usize>, Vec<_>) = (0..).zip(of_column).filter(|(_, item)| item.is_some()).unzip();
        let column_of = invert(&of_used, across.all.len())
            .map_err(|at| in_header(used[at], repeated(header[used[at]])).fix("keep one column for each"))?;
        let pairs = row_of.len() as f64 * used.len() as f64;
        setting.at("file").limit(
            pairs,
            limits::PAIRS,
            "pairs",
            "list only the pairs within reach, in a long matrix",
        )?;
        let used = Vec::from_iter(used.into_iter().map(|at| columns[at]));
        // Words in every column are costs that were written with their unit, which the table's own error explains.
        let holds_words = |&&column: &&usize| table.holds_words(column);
        let explain =
            |error: Error| match used.iter().find(holds_words).filter(|_| !used.iter().all(|it| holds_words(&it))) {
                Some(&column) => table
                    .error(0, Some(column), "the column holds words, and not costs")
                    .fix(format!("name the columns of costs in [{}], as in columns = \"site*\"", setting.name())),
                None => error,
            };
        let (costs, width) = (self.read_costs(&used).map_err(explain)?, used.len());
        let (of_point, of_site) = if rows == Side::Demand { (&row_of, &column_of) } else { (&column_of, &row_of) };
        let column = |site: &Option<usize>| {
            let Some(site) = *site else { return CostColumn::from_pairs(of_point.len(), Vec::new()) };
            let at = |point: usize| if rows == Side::Demand { point * width + site } else { site * width + point };
            let cost = |point: &Option<usize>| point.map(|point| costs[at(point)] + 0.0).filter(|cost| !cost.is_nan());
            CostColumn::Dense(of_point.iter().map(|point| cost(point).unwrap_or(f64::INFINITY)).collect())
        };
        Ok(parallel::map(of_site, column))
    }

    /// Routers leave out the trip from a place to itself. An id means one place where both sides come from one file.
    fn add_trips_to_oneself(&self, columns: &mut [CostColumn], root: &Setting) {
        let twins =
            || self.sites.all.iter().enumerate().filter_map(|(site, id)| Some((self.points.find(id)? as usize, site)));
        let [demand, sites] = ["demand", "sites"]
            .map(|table| ["file", "layer"].map(|key| root.at(table).at(key).text().unwrap_or_default()));
        let is_one_list = match (demand, sites) {
            (_, [None, _]) if root.find("sites.generate").is_set() => true,
            // The matrix is the only list, and two sides that are both numbered from 1 may be different places.
            ([None, _], [None, _]) => {
                let is_square = twins().count() == self.points.all.len().max(self.sites.all.len());
                is_square && twins().all(|(point, site)| columns[site].cost(point).is_infinite())
            }
            _ => demand == sites,
        };
        twins().filter(|_| is_one_list).for_each(|(point, site)| columns[site].fill_gap(point, 0.0));
    }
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
