//! The unit of a trip or of an objective. This is the only place that knows how units are spelt.

use std::fmt;

use serde::{Deserialize, Serialize};

/// One of the units of length or time that we know, or a user's own label, or nothing.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Unit(String);

#[derive(Clone, Copy, PartialEq)]
enum Dimension {
    Length,
    Time,
}

/// Each unit's spellings, the usual one first, and its size in metres or seconds.
const KNOWN: [(&[&str], Dimension, f64); 7] = [
    (&["m", "metres", "meters"], Dimension::Length, 1.0),
    (&["km", "kilometres", "kilometers"], Dimension::Length, 1000.0),
    (&["ft", "feet"], Dimension::Length, 0.3048),
    (&["mi", "miles"], Dimension::Length, 1609.344),
    (&["s", "sec", "seconds"], Dimension::Time, 1.0),
    (&["min", "mins", "minutes"], Dimension::Time, 60.0),
    (&["h", "hours"], Dimension::Time, 3600.0),
];

impl Unit {
    pub fn new(label: impl Into<String>) -> Self {
        Self(label.into())
    }

    pub fn metres() -> Self {
        Self::new("m")
    }

    pub fn kilometres() -> Self {
        Self::new("km")
    }

    pub fn feet() -> Self {
        Self::new("ft")
    }

    pub fn minutes() -> Self {
        Self::new("min")
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn size(&self) -> Option<(Dimension, f64)> {
        KNOWN
            .iter()
            .find(|(spellings, ..)| spellings.contains(&&*self.0))
            .map(|&(_, dimension, size)| (dimension, size))
    }

    /// Whether it is a known unit of length or of time.
    pub fn is_physical(&self) -> bool {
        self.size().is_some()
    }

    /// What a value in this unit is multiplied by to be in `other`; `None` if they measure different things.
    pub fn factor_to(&self, other: &Self) -> Option<f64> {
        self.sizes_with(other).map(|(from, to)| from / to)
    }

    /// The sizes of the two units. Multiplying by one and then dividing by the other keeps round values round.
    pub fn sizes_with(&self, other: &Self) -> Option<(f64, f64)> {
        match (self.size(), other.size()) {
            (Some((ours, from)), Some((theirs, to))) if ours == theirs => Some((from, to)),
            _ => (self.0.to_lowercase() == other.0.to_lowercase()).then_some((1.0, 1.0)),
        }
    }

    /// Whether the two are one unit, however each is spelt.
    pub fn is(&self, other: &Self) -> bool {
        self.factor_to(other) == Some(1.0)
    }

    /// `352 m`, or the figure alone.
    pub fn after(&self, figure: &str) -> String {
        if self.is_empty() { figure.to_owned() } else { format!("{figure} {self}") }
    }

    /// `Trip (m)`, or the title alone.
    pub fn in_title(&self, title: &str) -> String {
        if self.is_empty() { title.to_owned() } else { format!("{title} ({self})") }
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(&self.0)
    }
}
