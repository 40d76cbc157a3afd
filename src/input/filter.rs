//! The `where` and `missing` settings, as plain data.

use crate::space::is_marker;

/// What one column must hold for a row to stay.
#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    pub column: String,
    pub test: Test,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Test {
    /// `"*"` stands for any value but none.
    OneOf(Vec<String>),
    NoneOf(Vec<String>),
    Above(f64),
    Below(f64),
    AtLeast(f64),
    AtMost(f64),
}

impl Test {
    /// The values that it lists; `None` if it compares numbers.
    pub fn listed(&self) -> Option<&[String]> {
        if let Self::OneOf(values) | Self::NoneOf(values) = self { Some(values) } else { None }
    }

    /// What follows a column's name: `A or B`, `above 5`.
    pub fn in_words(&self) -> String {
        match self {
            Self::OneOf(values) => values.join(" or "),
            Self::NoneOf(values) => format!("other than {}", values.join(" or ")),
            Self::Above(limit) => format!("above {limit}"),
            Self::Below(limit) => format!("below {limit}"),
            Self::AtLeast(limit) => format!("at least {limit}"),
            Self::AtMost(limit) => format!("at most {limit}"),
        }
    }

    /// NaN, for no number, fails every comparison.
    pub fn admits_number(&self, number: f64) -> bool {
        let is_listed = |value: &String| value == "*" || value.parse().is_ok_and(|value| is_marker(number, value));
        match self {
            Self::OneOf(values) => values.iter().any(is_listed),
            Self::NoneOf(values) => !values.iter().any(is_listed),
            Self::Above(limit) => number > *limit,
            Self::Below(limit) => number < *limit,
            Self::AtLeast(limit) => number >= *limit,
            Self::AtMost(limit) => number <= *limit,
        }
    }
}

/// Whether a cell holds `wanted`, in any case; `*` is any value, and `7.0` is `7` though `007` is not.
pub fn matches(cell: &str, wanted: &str) -> bool {
    fn whole(text: &str) -> &str {
        match text.split_once('.') {
            Some((_, fraction)) if fraction.bytes().all(|digit| digit.is_ascii_digit()) => {
                text.trim_end_matches('0').trim_end_matches('.')
            }
            _ => text,
        }
    }
    let lower = |text| whole(text).chars().flat_map(char::to_lowercase);
    if wanted == "*" { !cell.is_empty() } else { lower(cell).eq(lower(wanted.trim())) }
}

/// The values that mean "none".
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Missing {
    words: Vec<String>,
    numbers: Vec<f64>,
}

impl Missing {
    pub fn add(&mut self, value: &str) {
        match value.trim().parse::<f64>() {
            Ok(number) if number.is_finite() => self.numbers.push(number),
            _ => self.words.push(value.trim().to_lowercase()),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.words.is_empty() && self.numbers.is_empty()
    }

    pub fn has_word(&self, text: &str) -> bool {
        self.words.iter().any(|word| text.chars().flat_map(char::to_lowercase).eq(word.chars()))
    }

    #[inline]
    pub fn has_number(&self, value: f64) -> bool {
        self.numbers.iter().any(|&marker| is_marker(value, marker))
    }
}
