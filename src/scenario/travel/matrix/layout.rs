//! Which way round a matrix is, and which of its columns hold ids and costs.

use rustc_hash::FxHashSet;

use crate::error::Result;
use crate::input::Table;
use crate::scenario::data::{Columns, Data, id_column_or};
use crate::scenario::document::Setting;
use crate::text::suggestion;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Demand,
    Sites,
}

pub enum Layout {
    /// A row for each pair. These are its columns.
    Long {
        demand: usize,
        site: usize,
        cost: usize,
    },
    Wide(Wide),
}

/// A row for each of one side, and a column for each of the other.
pub struct Wide {
    pub rows: Side,
    /// `None` where the rows are numbered.
    pub id_column: Option<usize>,
    pub row_ids: Vec<String>,
    /// Those that hold costs.
    pub columns: Vec<usize>,
}

impl Layout {
    /// `listed` holds the files that give the ids of the demand, and of the sites; none where the matrix gives them.
    pub fn of(data: &Data, listed: [Vec<&Data>; 2]) -> Result<Self> {
        let setting = &data.setting;
        let Some(table) = data.table.as_deref().filter(|table| !table.is_empty() && table.names().len() > 1) else {
            return Err(setting
                .at("file")
                .error(format!("{} is not a table of travel costs", data.file))
                .fix("give it a row for each demand point and a column for each site, or a row for each pair"));
        };
        let columns = Columns { table: Some(table), rows: &[] };
        let named = |key| Ok(columns.find(&setting.at(key))?.map(|(_, column)| column));
        match (named("demand")?, named("site")?, named("cost")?) {
            (Some(demand), Some(site), Some(cost)) => {
                let why = "describes a wide matrix, and this one has a row for each pair";
                setting.refuse(&["rows", "id", "columns"], why, "remove it")?;
                Ok(Self::Long { demand, site, cost })
            }
            (None, None, None) => Wide::of(setting, table, listed).map(Self::Wide),
            _ => Err(setting
                .error("a long matrix needs all three of `demand`, `site` and `cost`")
                .fix("name its three columns, or none for a wide matrix")),
        }
    }

    /// The ids along one side, each once, in the order of the file.
    pub fn ids<'a>(&'a self, table: &'a Table, side: Side) -> Vec<&'a str> {
        let mut ids = match (self, side) {
            (&Self::Long { demand: column, .. }, Side::Demand) | (&Self::Long { site: column, .. }, Side::Sites) => {
                table.texts(column).collect()
            }
            (Self::Wide(wide), _) => wide.ids(table, wide.rows == side),
        };
        let mut seen = FxHashSet::default();
        ids.retain(|&id| !id.is_empty() && seen.insert(id));
        ids
    }
}

impl Wide {
    fn of(setting: &Setting, table: &Table, listed: [Vec<&Data>; 2]) -> Result<Self> {
        let id_column = id_column_or(setting, table, Some(0))?;
        let row_ids =
            id_column.map_or_else(|| table.ids(None), |at| Ok(table.texts(at).map(str::to_owned).collect()))?;
        let columns = cost_columns(&setting.at("columns"), table, id_column)?;
        let wide = Self { rows: Side::Demand, id_column, row_ids, columns };
        let rows = setting.at("rows").choice(&[("demand", Side::Demand), ("sites", Side::Sites)])?;
        Ok(Self { rows: rows.map_or_else(|| wide.rows_by_ids(table, listed), Ok)?, ..wide })
    }

    /// Those of the rows, or else those in the header.
    pub fn ids<'a>(&'a self, table: &'a Table, of_rows: bool) -> Vec<&'a str> {
        match of_rows {
            true => self.row_ids.iter().map(String::as_str).collect(),
            false => self.columns.iter().map(|&column| table.names()[column].as_str()).collect(),
        }
    }

    /// Rows are demand if every id is then known; or else whichever side makes more ids known.
    fn rows_by_ids(&self, table: &Table, listed: [Vec<&Data>; 2]) -> Result<Side> {
        let mut known = Vec::new();
        for (side, files) in [Side::Demand, Side::Sites].into_iter().zip(listed) {
            let ids = files.iter().map(|data| data.ids_in_file()).collect::<Result<Option<Vec<_>>>>()?;
            known.extend(ids.filter(|ids| !ids.is_empty()).map(|ids| (side, FxHashSet::from_iter(ids.concat()))));
        }
        let fit = |rows: Side| {
            let found = known.iter().flat_map(|(side, ids)| {
                let listed = FxHashSet::from_iter(self.ids(table, rows == *side));
                listed.into_iter().filter(|id| !id.is_empty()).map(|id| ids.contains(id))
            });
            found.fold((true, 0), |(all, count), is_known| (all && is_known, count + usize::from(is_known)))
        };
        let usual = fit(Side::Demand);
        Ok(if usual.0 || usual >= fit(Side::Sites) { Side::Demand } else { Side::Sites })
    }
}

/// The columns that `key` names, where `*` stands for any letters; by default, all but that of the ids.
fn cost_columns(key: &Setting, table: &Table, id_column: Option<usize>) -> Result<Vec<usize>> {
    let names = table.names();
    let mut is_chosen = vec![!key.is_set(); names.len()];
    for (pattern, item) in key.texts()? {
        let fits = |name: &str| match pattern.split_once('*') {
            Some((start, end)) => name.strip_prefix(start).is_some_and(|rest| rest.ends_with(end)),
            None => name == pattern,
        };
        if !names.iter().any(|name| fits(name)) {
            let message = format!("no column of {} is called \"{pattern}\"", table.file());
            return Err(item.error(message).fix(suggestion(pattern, names.iter().map(String::as_str))));
        }
        is_chosen.iter_mut().zip(names).for_each(|(is_chosen, name)| *is_chosen |= fits(name));
    }
    let columns = Vec::from_iter((0..names.len()).filter(|&at| is_chosen[at] && Some(at) != id_column));
    match columns.is_empty() {
        true => Err(key.error("`columns` chooses no column of costs").fix("name them, as in columns = \"site*\"")),
        false => Ok(columns),
    }
}
