//! Settings that name a column, read for the rows that are kept.

use crate::error::{Error, Result};
use crate::input::Table;
use crate::scenario::document::{Setting, Span};

/// The column that `setting` names, and the part of `table` that has it.
pub fn named<'t>(setting: &Setting, table: &'t Table) -> Result<Option<(&'t Table, usize)>> {
    setting.text()?.map(|name| table.find_column(name).map_err(|error| setting.locate(error))).transpose()
}

/// Some rows of a table, in the order of the items that they stand for.
#[derive(Clone, Copy)]
pub struct Columns<'a> {
    /// `None` where no item has a row.
    pub table: Option<&'a Table>,
    pub rows: &'a [usize],
}

impl<'a> Columns<'a> {
    /// The table, and its column that `setting` names.
    pub fn find(&self, setting: &Setting) -> Result<Option<(&'a Table, usize)>> {
        match self.table {
            Some(table) => {
                let Some((part, column)) = named(setting, table)? else { return Ok(None) };
                table.require_matches(part, self.rows.iter().copied()).map_err(|error| setting.locate(error))?;
                Ok(Some((part, column)))
            }
            None if setting.is_set() => Err(setting
                .error(format!("`{}` names a column, and raster cells and generated sites have none", setting.name()))
                .fix("remove it, or give a number if it takes one")),
            None => Ok(None),
        }
    }

    pub fn texts(&self, setting: &Setting) -> Result<Option<Vec<&'a str>>> {
        Ok(self.find(setting)?.map(|(table, column)| self.rows.iter().map(|&row| table.value(row, column)).collect()))
    }

    /// Which rows meet `setting`: a table in the form of `where`, or true or false for them all.
    pub fn meeting(&self, setting: &Setting) -> Result<Vec<bool>> {
        if let Ok(flag) = setting.flag() {
            return Ok(vec![flag.unwrap_or(true); self.rows.len()]);
        }
        let (mut meets, mut warnings) = (vec![true; self.rows.len()], Vec::new());
        for condition in super::conditions(setting)? {
            let fix = "list the sites in a file";
            let table = self
                .table
                .ok_or_else(|| setting.error("this tests columns, and generated sites have none").fix(fix))?;
            let rows =
                table.rows_meeting(&condition, setting.name(), &mut warnings).map_err(|error| setting.locate(error))?;
            let tested = self.rows.iter().zip(&meets).filter(|(_, meets)| **meets).map(|(row, _)| *row);
            table
                .require_matches(table.find_column(&condition.column)?.0, tested)
                .map_err(|error| setting.locate(error))?;
            meets.iter_mut().zip(self.rows).for_each(|(meets, &row)| *meets &= rows[row]);
        }
        warnings.iter().for_each(|warning| setting.warn(warning));
        Ok(meets)
    }

    /// A column's numbers, or one number for all, with NaN for an empty cell.
    pub fn numbers_or_gaps(&self, setting: &Setting, span: Span) -> Result<Option<Vec<f64>>> {
        if setting.is_number() {
            if let Some(digits) = setting.text()?.filter(|digits| self.has_column(digits)) {
                setting.warn(format!("{digits} is taken as a number; for the column of that name, write \"{digits}\""));
            }
            return Ok(setting.number(span)?.map(|number| vec![number; self.rows.len()]));
        }
        setting
            .text()
            .map_err(|_| setting.wrong("a column or a number", "write a number, or a column's name in quotes"))?;
        let Some((table, column)) = self.find(setting)? else { return Ok(None) };
        let all = table.number_block(&[column])?;
        let checked = self.rows.iter().map(|&row| match all[row] {
            value if value.is_nan() || span.holds(value) => Ok(value + 0.0),
            value => {
                let (name, wanted, text) = (setting.name(), span.wanted(value), table.text(row, column));
                Err(table
                    .error(row, Some(column), format!("`{name}` must be {wanted}, not {text}"))
                    .fix(format!("if it means \"none\", set missing = [{value:?}]; or else correct the cell")))
            }
        });
        checked.collect::<Result<_>>().map(Some)
    }

    /// As [`Self::numbers_or_gaps`], where an empty cell is an error.
    pub fn numbers(&self, setting: &Setting, span: Span) -> Result<Option<Vec<f64>>> {
        let values = self.numbers_or_gaps(setting, span)?;
        match values.iter().flatten().position(|value| value.is_nan()) {
            Some(item) => Err(self.gap(setting, item)),
            None => Ok(values),
        }
    }

    /// The error for an item whose cell in the column of `setting` holds no number.
    pub fn gap(&self, setting: &Setting, item: usize) -> Error {
        let error = self.error(setting, item, format!("the cell holds no number, and `{}` needs one", setting.name()));
        let Ok(Some((table, column))) = self.find(setting) else { return error };
        let (row, name) = (self.rows[item], &table.names()[column]);
        error.fix(match setting.name().starts_with("demand.") {
            true => table.fix_for_gap(row, column),
            false => format!(
                "to leave out such rows, set where = {{ {name:?} = {{ not = [{:?}] }} }}",
                table.text(row, column)
            ),
        })
    }

    /// An error at an item's cell in the column of `setting`.
    pub fn error(&self, setting: &Setting, item: usize, message: String) -> Error {
        match self.find(setting) {
            Ok(Some((table, column))) => table.error(self.rows[item], Some(column), message),
            _ => setting.error(message),
        }
    }

    fn has_column(&self, name: &str) -> bool {
        self.table.is_some_and(|table| table.parts().flat_map(Table::names).any(|other| other == name))
    }
}
