//! The tree of values.

use std::ops::Range;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::scenario::limits;

#[derive(Clone, Debug)]
pub struct Node {
    pub value: Value,
    pub place: Place,
    /// Where its key is, for an entry of a table.
    pub key_place: Place,
}

#[derive(Clone, Debug)]
pub enum Value {
    Text(String),
    /// The number, and its digits: exact, for ids and seeds.
    Number(f64, String),
    Flag(bool),
    List(Vec<Node>),
    Table(Vec<(String, Node)>),
}

/// Where a value was written.
#[derive(Clone, Debug)]
pub enum Place {
    WholeFile,
    Span(Range<usize>),
    /// An index into the overrides.
    Override(usize),
}

/// Says where a stretch of parsed text stands.
pub type Placer<'a> = &'a dyn Fn(Range<usize>) -> Place;

impl Node {
    pub fn new(value: Value, place: Place) -> Self {
        Self { value, key_place: place.clone(), place }
    }

    /// Fails with the span of a value that is nested too deeply.
    pub fn convert(parsed: &Spanned<DeValue>, place: Placer, depth: usize) -> Result<Self, Range<usize>> {
        if depth > limits::NESTING {
            return Err(parsed.span());
        }
        let number = |digits: String| Value::Number(digits.parse().unwrap_or(f64::NAN), digits);
        let value = match parsed.get_ref() {
            DeValue::String(text) => Value::Text(text.to_string()),
            DeValue::Integer(whole) => {
                let decimal = i128::from_str_radix(whole.as_str(), whole.radix()).map(|whole| whole.to_string());
                number(decimal.unwrap_or_else(|_| whole.to_string()))
            }
            DeValue::Float(real) => number(real.as_str().to_owned()),
            DeValue::Boolean(flag) => Value::Flag(*flag),
            DeValue::Datetime(date) => Value::Text(date.to_string()),
            DeValue::Array(items) => {
                Value::List(items.iter().map(|item| Self::convert(item, place, depth + 1)).collect::<Result<_, _>>()?)
            }
            DeValue::Table(table) => Value::Table(Self::entries(table, place, depth)?),
        };
        Ok(Self::new(value, place(parsed.span())))
    }

    pub fn entries(table: &DeTable, place: Placer, depth: usize) -> Result<Vec<(String, Self)>, Range<usize>> {
        let entries = table.iter().map(|(key, value)| {
            let node = Self { key_place: place(key.span()), ..Self::convert(value, place, depth + 1)? };
            Ok((key.get_ref().to_string(), node))
        });
        entries.collect()
    }

    pub fn get(&self, key: &str) -> Option<&Self> {
        let Value::Table(entries) = &self.value else { return None };
        entries.iter().find(|(name, _)| name == key).map(|(_, node)| node)
    }
}
