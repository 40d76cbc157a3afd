//! Choosing rows.

use std::collections::BTreeSet;

use super::{Layout, Table};
use crate::error::{Error, Result};
use crate::input::filter::{Condition, Test, matches};
use crate::text::{plural, suggestion};

impl Table {
    /// Which rows meet `condition`, which the setting `key` states. Asking only for values that no row has is an error.
    pub fn rows_meeting(&self, condition: &Condition, key: &str, warnings: &mut Vec<String>) -> Result<Vec<bool>> {
        let Condition { column: name, test } = condition;
        let (table, column) = self.find_column(name)?;
        let Some(values) = test.listed() else {
            let numbers = table.numbers_to_test(column, key, warnings)?;
            return Ok(numbers.into_iter().map(|number| test.admits_number(number)).collect());
        };
        let (cells, is_wanted) = (table.texts(column), matches!(test, Test::OneOf(_)));
        let in_file = table.texts_in_file(column);
        let absent: Vec<_> = values.iter().filter(|value| !in_file.clone().any(|cell| matches(cell, value))).collect();
        if let Some(first) = absent.first() {
            let quoted: Vec<String> = absent.iter().map(|value| format!("\"{value}\"")).collect();
            let message = format!("`{key}` finds no row with {name} = {}", quoted.join(" or "));
            if is_wanted && absent.len() == values.len() {
                let (error, present) =
                    (Error::input(message), BTreeSet::from_iter(in_file.filter(|it| !it.is_empty())));
                return Err(if present.is_empty() { error } else { error.fix(suggestion(first, present)) });
            }
            warnings.push(message);
        }
        Ok(cells.map(|cell| values.iter().any(|value| matches(cell, value)) == is_wanted).collect())
    }

    /// A map's free-form tags cannot be corrected, so there a word fails the test and is no error.
    fn numbers_to_test(&self, column: usize, key: &str, warnings: &mut Vec<String>) -> Result<Vec<f64>> {
        match self.number_block(&[column]) {
            Err(_) if self.layout == Layout::Features => {
                let numbers = self.figures(column);
                let words =
                    self.texts(column).zip(&numbers).filter(|(text, number)| !text.is_empty() && number.is_nan());
                let (rows, name) = (plural(words.count(), "feature"), &self.names[column]);
                warnings.push(format!("`{key}` passes over {rows} whose {name} is not a plain number"));
                Ok(numbers)
            }
            numbers => numbers,
        }
    }

    /// Drops the rows that are not `kept`.
    pub fn retain(&mut self, kept: &[bool]) {
        let mut verdicts = kept.iter();
        self.rows.retain(|_| verdicts.next() == Some(&true));
        self.joined.iter_mut().for_each(|joined| joined.retain(kept));
    }
}
