//! The keys that say how to read a file, and which of its rows to keep.

use crate::error::Result;
use crate::input::{Condition, Missing, Options, Test};
use crate::scenario::document::{Setting, Span};
use crate::scenario::keys;
use crate::sort::Sort;

pub fn options(setting: &Setting) -> Result<Options> {
    let mut missing = Missing::default();
    setting.at("missing").texts()?.iter().for_each(|(value, _)| missing.add(value));
    Ok(Options {
        layer: setting.at("layer").text()?.map(str::to_owned),
        encoding: setting.at("encoding").parsed()?,
        delimiter: setting.at("delimiter").parsed()?,
        decimal: setting.at("decimal").parsed()?,
        filter: conditions(&setting.at("where"))?,
        missing: Some(missing),
        only_roads: false,
    })
}

/// A table in the form of `where`: columns, each with its values or a table of tests.
pub fn conditions(setting: &Setting) -> Result<Vec<Condition>> {
    if setting.is_set() && !setting.is_table() {
        let (key, example) =
            (setting.name().rsplit('.').next().unwrap_or_default(), "{ amenity = [\"school\", \"college\"] }");
        return Err(setting
            .error(format!("`{key}` must pair columns with the values to keep"))
            .fix(format!("write it like {key} = {example}")));
    }
    let mut conditions = Vec::new();
    for (column, wanted) in setting.entries()? {
        let tests = if wanted.is_table() { tests(&wanted)? } else { vec![Test::OneOf(values(&wanted)?)] };
        conditions.extend(tests.into_iter().map(|test| Condition { column: column.to_owned(), test }));
    }
    // Lists of values go first, so that a word in a row that they drop never has to be read as a number.
    conditions.sort_on(|condition| condition.test.listed().is_none());
    Ok(conditions)
}

fn tests(table: &Setting) -> Result<Vec<Test>> {
    table.allow(keys::TESTS)?;
    let comparisons = [
        ("above", Test::Above as fn(f64) -> Test),
        ("below", Test::Below),
        ("at_least", Test::AtLeast),
        ("at_most", Test::AtMost),
    ];
    let mut tests = Vec::new();
    if table.at("not").is_set() {
        tests.push(Test::NoneOf(values(&table.at("not"))?));
    }
    for (key, test) in comparisons {
        tests.extend(table.at(key).number(Span::Any)?.map(test));
    }
    if tests.is_empty() {
        return Err(table.error("this table holds no test").fix("write one such as { above = 0 }"));
    }
    Ok(tests)
}

fn values(setting: &Setting) -> Result<Vec<String>> {
    let value = |item: &Setting| match item.flag() {
        Ok(Some(flag)) => Ok(flag.to_string()),
        _ => Ok(item.text()?.unwrap_or_default().to_owned()),
    };
    setting.items().iter().map(value).collect()
}
