//! Settings that say how to read a file. Each parses from the text that a user writes.

use std::str::FromStr;

use serde::Deserialize;

use super::{Condition, Encoding, Missing};

/// What to take from a file, and how to read it where it is ambiguous. The default detects everything.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Options {
    /// The layer, sheet or member of a zip.
    pub layer: Option<String>,
    pub encoding: Option<Encoding>,
    pub delimiter: Option<Delimiter>,
    pub decimal: Option<Decimal>,
    /// The conditions that the caller will apply. An OpenStreetMap extract leaves out early what plainly fails them.
    pub filter: Vec<Condition>,
    /// `None` where the user has no way to say what is missing.
    pub missing: Option<Missing>,
    /// Of an OpenStreetMap extract, read only the highways and ferries.
    pub only_roads: bool,
}

/// What separates the columns of a text file: one character, or `"tab"`.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(try_from = "String")]
pub struct Delimiter(pub(super) u8);

/// The decimal mark: `"."` or `","`.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(try_from = "String")]
pub enum Decimal {
    Point,
    Comma,
}

impl FromStr for Delimiter {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.to_ascii_lowercase().as_bytes() {
            b"tab" | b"\\t" | b"\t" => Ok(Self(b'\t')),
            b"space" | b" " => Ok(Self(b' ')),
            b"comma" => Ok(Self(b',')),
            b"semicolon" => Ok(Self(b';')),
            &[mark] if mark.is_ascii_punctuation() && mark != b'"' => Ok(Self(mark)),
            _ => Err(format!("\"{text}\" is not a delimiter; use \",\", \";\", \"|\", \"tab\" or \"space\"")),
        }
    }
}

impl FromStr for Decimal {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text {
            "." | "point" => Ok(Self::Point),
            "," | "comma" => Ok(Self::Comma),
            _ => Err(format!("\"{text}\" is not a decimal mark; use \".\" or \",\"")),
        }
    }
}

macro_rules! deserialized_from_text {
    ($($setting:ty),*) => {$(
        impl TryFrom<String> for $setting {
            type Error = String;

            fn try_from(text: String) -> Result<Self, String> {
                text.parse()
            }
        }
    )*};
}
deserialized_from_text!(Encoding, Delimiter, Decimal);
