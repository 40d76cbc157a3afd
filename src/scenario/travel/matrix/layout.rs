//! Which way round a matrix is.

use rustc_hash::FxHashSet;

use crate::error::Result;
use crate::input::Table;
use crate::scenario::data::{Columns, Data};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Demand,
    Sites,
}

#[derive(Clone, Copy)]
pub enum Layout {
    /// A row for each pair. These are its columns.
    Long { demand: usize, site: usize, cost: usize },
    /// A row for each of one side, with its id first, and a column for each of the other.
    Wide { rows: Side },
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
                setting.refuse(&["rows"], "turns a wide matrix, and this one has a row for each pair", "remove it")?;
                Ok(Self::Long { demand, site, cost })
            }
            (None, None, None) => {
                match setting.at("rows").choice(&[("demand", Side::Demand), ("sites", Side::Sites)])? {
                    Some(rows) => Ok(Self::Wide { rows }),
                    None => Self::wide_by_ids(table, listed),
                }
            }
            _ => Err(setting
                .error("a long matrix needs all three of `demand`, `site` and `cost`")
                .fix("name its three columns, or none for a wide matrix")),
        }
    }

    /// Rows are demand if every id is then known; or else whichever side makes more ids known.
    fn wide_by_ids(table: &Table, listed: [Vec<&Data>; 2]) -> Result<Self> {
        let mut known = Vec::new();
        for (side, files) in [Side::Demand, Side::Sites].into_iter().zip(listed) {
            let ids = files.iter().map(|data| data.ids_in_file()).collect::<Result<Option<Vec<_>>>>()?;
            known.extend(ids.filter(|ids| !ids.is_empty()).map(|ids| (side, FxHashSet::from_iter(ids.concat()))));
        }
        let [usual, turned] = [Side::Demand, Side::Sites].map(|rows| Self::Wide { rows });
        let fit = |layout: Self| {
            let found =
                known.iter().flat_map(|(side, ids)| layout.ids(table, *side).into_iter().map(|id| ids.contains(id)));
            found.fold((true, 0), |(all, count), is_known| (all && is_known, count + usize::from(is_known)))
        };
        Ok(if fit(usual).0 || fit(usual) >= fit(turned) { usual } else { turned })
    }

    /// The ids along one side, each once, in the order of the file.
    pub fn ids(self, table: &Table, side: Side) -> Vec<&str> {
        let mut seen = FxHashSet::default();
        let all: Box<dyn Iterator<Item = &str>> = match (self, side) {
            (Self::Long { demand: column, .. }, Side::Demand) | (Self::Long { site: column, .. }, Side::Sites) => {
                Box::new(table.texts(column))
            }
            (Self::Wide { rows }, _) if rows == side => Box::new(table.texts(0)),
            (Self::Wide { .. }, _) => Box::new(table.names()[1..].iter().map(String::as_str)),
        };
        all.filter(|&id| !id.is_empty() && seen.insert(id)).collect()
    }
}
