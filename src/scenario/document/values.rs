//! Reading a setting as the type that it must have. Each reader gives `None` for an absent key.

use std::ops::RangeInclusive;
use std::str::FromStr;

use super::{Setting, Value, syntax};
use crate::error::{Error, Result, SELF_CHECKS};
use crate::scenario::keys;
use crate::scenario::limits::MAGNITUDE;
use crate::text::{count, suggestion};

/// The numbers that a setting accepts.
#[derive(Clone, Copy, Debug)]
pub enum Span {
    Any,
    FromZero,
    AboveZero,
    /// From 0 to 1.
    Chance,
    /// Strictly between 0 and 1.
    Fraction,
}

impl Span {
    pub fn holds(self, value: f64) -> bool {
        match self {
            Self::Any => value.abs() <= MAGNITUDE,
            Self::FromZero => (0.0..=MAGNITUDE).contains(&value),
            Self::AboveZero => (1.0 / MAGNITUDE..=MAGNITUDE).contains(&value),
            Self::Chance => (0.0..=1.0).contains(&value),
            Self::Fraction => value > 0.0 && value < 1.0,
        }
    }

    /// What is wanted instead of `value`.
    pub fn wanted(self, value: f64) -> String {
        match self {
            Self::Chance => "a number from 0 to 1".to_owned(),
            Self::Fraction => "a number between 0 and 1".to_owned(),
            _ if value > MAGNITUDE => format!("a number within the limit of {MAGNITUDE:e}"),
            Self::AboveZero if value > 0.0 => format!("a number of at least {:e}", 1.0 / MAGNITUDE),
            Self::AboveZero => "a number above 0".to_owned(),
            Self::FromZero => "a number, 0 or more".to_owned(),
            Self::Any => format!("a number within the limit of {MAGNITUDE:e}"),
        }
    }
}

impl<'a> Setting<'a> {
    /// Text. A number stands for its digits, so that ids and column names need no quotes.
    pub fn text(&self) -> Result<Option<&'a str>> {
        match self.value() {
            None => Ok(None),
            Some(Value::Text(text) | Value::Number(_, text)) => Ok(Some(text)),
            Some(_) => Err(self.wrong("text", "write one piece of text, in quotes")),
        }
    }

    /// One text or a list of them, each with its place.
    pub fn texts(&self) -> Result<Vec<(&'a str, Self)>> {
        self.items().into_iter().map(|item| Ok((item.text()?.unwrap_or_default(), item))).collect()
    }

    /// A file's path. In `"data\towns.csv"` TOML reads a tab, which nobody means.
    pub fn path(&self) -> Result<Option<&'a str>> {
        match self.text()? {
            Some(path) if path.contains(char::is_control) => {
                Err(self.error("a backslash in this path was read as an escape code").fix(syntax::BACKSLASH_FIX))
            }
            Some(path) if path.trim().is_empty() => Err(self.wrong("a file's name", "name a file")),
            path => Ok(path),
        }
    }

    pub fn flag(&self) -> Result<Option<bool>> {
        match self.value() {
            None => Ok(None),
            Some(Value::Flag(flag)) => Ok(Some(*flag)),
            Some(_) => Err(self.wrong("true or false", "write true or false, without quotes")),
        }
    }

    pub fn number(&self, span: Span) -> Result<Option<f64>> {
        match self.value() {
            None => Ok(None),
            // Adding 0 turns -0 into 0.
            Some(&Value::Number(value, _)) if span.holds(value) => Ok(Some(value + 0.0)),
            Some(&Value::Number(value, _)) => Err(self.wrong(&span.wanted(value), "write a number in that range")),
            Some(_) => Err(self.wrong("a number", "write digits alone, with no quotes or unit")),
        }
    }

    pub fn whole(&self, range: RangeInclusive<usize>) -> Result<Option<usize>> {
        let (least, most) = (*range.start() as f64, (*range.end() as f64).min(MAGNITUDE));
        let wanted = match self.value() {
            None => return Ok(None),
            Some(&Value::Number(value, _)) if value > most => format!("within the limit of {}", count(most as usize)),
            Some(&Value::Number(value, _)) if value >= least && value.fract() == 0.0 => {
                return Ok(Some(value as usize));
            }
            Some(Value::Number(..)) => format!("a whole number, {least} or more"),
            Some(_) => return Err(self.wrong("a whole number", "write digits alone, with no quotes or unit")),
        };
        Err(self.wrong(&wanted, "write a number in that range"))
    }

    /// Every digit of a seed counts, so it does not pass through a float.
    pub fn seed(&self) -> Result<Option<u64>> {
        match self.value() {
            None => Ok(None),
            Some(Value::Number(_, digits)) if let Ok(seed) = digits.parse() => Ok(Some(seed)),
            Some(_) => Err(self.wrong("a whole number, 0 or more", "write a seed such as 1")),
        }
    }

    /// The meaning of one of the words in `choices`, in any case.
    pub fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> Result<Option<T>> {
        let is_offered = |(word, _): &(&str, T)| keys::offers(self.name(), word);
        assert!(!SELF_CHECKS || choices.iter().all(is_offered), "the schema of {}", self.name());
        let Some(word) = self.text()? else { return Ok(None) };
        let found = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(word.trim()));
        found.map(|(_, meaning)| Some(*meaning)).ok_or_else(|| {
            self.error(format!("`{}` cannot be \"{word}\"", self.name()))
                .fix(suggestion(word, choices.iter().map(|(name, _)| *name)))
        })
    }

    /// Text that `T` parses, whose failure says what would do.
    pub fn parsed<T: FromStr<Err = String>>(&self) -> Result<Option<T>> {
        self.text()?.map(|text| text.parse().map_err(|why| self.locate(Error::input(why)))).transpose()
    }
}
