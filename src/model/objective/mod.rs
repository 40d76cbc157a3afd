//! What plans are judged by. A kind of objective is one file and one line in [`KINDS`].

mod capture;
mod changes;
mod coverage;
mod decay_coverage;
mod dispersion;
mod follower;
mod gini;
mod outline;
mod preference;
mod proximity;
mod site_sum;
mod travel;
mod worst_travel;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Problem, Trips};
use crate::error::{Error, Result};
pub use outline::{Curve, Outline};

/// Every kind of objective.
pub const KINDS: &[Kind] = &[
    travel::TRAVEL,
    worst_travel::KIND,
    coverage::KIND,
    decay_coverage::KIND,
    travel::TOTAL_COST,
    site_sum::SITE_COUNT,
    site_sum::SITE_SUM,
    proximity::NEAR,
    proximity::FAR,
    dispersion::KIND,
    gini::KIND,
    changes::KIND,
    preference::KIND,
    capture::KIND,
];

/// A kind of objective, as a scenario names it.
pub struct Kind {
    pub name: &'static str,
    /// The keys that it takes, beside `name` and `kind`.
    pub keys: &'static [&'static str],
    build: fn(&dyn Settings, &Problem) -> Result<Built>,
}

type Built = (Sense, Reading, Arc<dyn Goal>);

impl Kind {
    /// Whether another allocation than the one of least total travel could do better in the kind called `name`.
    pub fn is_at_mercy_of_allocation(name: &str) -> bool {
        [worst_travel::KIND, coverage::KIND, gini::KIND, preference::KIND].iter().any(|kind| kind.name == name)
    }

    /// Makes an objective for `problem`, whose own objectives need not be there yet.
    pub fn build(&self, name: String, settings: &dyn Settings, problem: &Problem) -> Result<Objective> {
        let (sense, reading, goal) = (self.build)(settings, problem)?;
        Ok(Objective { name, kind: self.name, sense, reading, goal })
    }
}

/// One `[[objective]]` table. Each reader gives `None` for an absent key, and an error for a bad value.
pub trait Settings {
    /// A finite number that is not negative.
    fn number(&self, key: &str) -> Result<Option<f64>>;
    /// A whole number that is not negative.
    fn whole(&self, key: &str) -> Result<Option<usize>>;
    /// One of `choices`.
    fn choice(&self, key: &str, choices: &[&'static str]) -> Result<Option<&'static str>>;
    /// The name of the sites' column that the key names, and its finite number for each site.
    fn site_column(&self, key: &str) -> Result<Option<(String, Vec<f64>)>>;
    /// The layers that the key names, in words, and each site's straight distance to their nearest feature.
    fn layer_distances(&self, key: &str) -> Result<Option<(String, Vec<f64>)>>;
    /// Points `error` at the key, or at the table if the key is absent.
    fn locate(&self, key: &str, error: Error) -> Error;
}

/// The value of a key that the objective cannot do without.
fn needed<T>(settings: &dyn Settings, key: &str, example: &str, value: Option<T>) -> Result<T> {
    value.ok_or_else(|| {
        refuse(
            settings,
            key,
            &format!("this objective needs `{key}`"),
            &format!("add a line such as {key} = {example}"),
        )
    })
}

fn refuse(settings: &dyn Settings, key: &str, why: &str, fix: &str) -> Error {
    settings.locate(key, Error::input(why).fix(fix))
}

/// Whether less or more of an objective is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Sense {
    /// Less is better.
    Min,
    /// More is better.
    Max,
}

impl Sense {
    /// What a value is multiplied by so that less is better.
    pub(crate) fn sign(self) -> f64 {
        if self == Self::Min { 1.0 } else { -1.0 }
    }
}

/// How people read an objective: total travel of 14,080,000 among 40,000 people is a "mean trip" of 352 "m".
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reading {
    /// In lower case, fit to follow "the".
    pub label: String,
    /// What a value is divided by first; above 0.
    pub divisor: f64,
    /// The unit after dividing; may be empty.
    pub unit: String,
}

impl Reading {
    pub fn new(label: impl Into<String>, unit: impl Into<String>) -> Self {
        Self { label: label.into(), divisor: 1.0, unit: unit.into() }
    }

    /// The usual label, if this is the label of values that include charges.
    pub fn label_without_charges(&self) -> Option<&'static str> {
        [travel::LABELS, worst_travel::LABELS, gini::LABELS]
            .into_iter()
            .find(|[_, charged]| *charged == self.label)
            .map(|[usual, _]| usual)
    }

    fn per(self, divisor: f64) -> Self {
        Self { divisor: if divisor > 0.0 { divisor } else { 1.0 }, ..self }
    }
}

/// One of a problem's objectives.
#[derive(Clone)]
pub struct Objective {
    pub name: String,
    pub kind: &'static str,
    pub sense: Sense,
    pub reading: Reading,
    pub goal: Arc<dyn Goal>,
}

impl Objective {
    /// Its reading, for values that do or do not include charges for the unserved.
    pub fn reading_with(&self, has_charges: bool) -> Reading {
        let label = self.goal.label_with_charges().filter(|_| has_charges);
        Reading { label: label.map_or_else(|| self.reading.label.clone(), str::to_owned), ..self.reading.clone() }
    }
}

/// What a value depends on, beside the open sites.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    /// Nothing, or people's own choice among the sites.
    Sites,
    /// The allocation, with or without everybody in it.
    SomeTrips,
    /// An allocation that gives everybody a trip.
    EveryTrip,
}

/// The arithmetic of an objective. Values are in real units: a maximised one is not negated.
pub trait Goal: Send + Sync {
    fn basis(&self) -> Basis;

    /// The value; or, where [`Self::settle`] gives one, a quick figure that is no worse than it.
    fn value(&self, problem: &Problem, plan: &[usize], trips: Trips) -> f64;

    /// For a value that takes a search of its own: the value, and whether it is exact rather than optimistic.
    fn settle(&self, _problem: &Problem, _plan: &[usize]) -> Option<(f64, bool)> {
        None
    }

    /// The longest trip that can change the value; infinite if any may.
    fn reach(&self) -> f64 {
        f64::INFINITY
    }

    /// What to call the value where it includes charges for the unserved, which are no trips.
    fn label_with_charges(&self) -> Option<&'static str> {
        None
    }

    /// Whether no allocation scores better than sending everybody to their nearest site.
    fn nearest_is_best(&self) -> bool {
        true
    }

    /// A stand-in that the search can price move by move.
    fn outline(&self, problem: &Problem) -> Outline;
}
