//! What plans are judged by. A kind of objective is one file and one line in [`KINDS`].

mod capture;
mod changes;
mod coverage;
mod decay_coverage;
mod dispersion;
mod equitable_travel;
mod follower;
mod gini;
mod group_means;
mod local_model;
mod multiple_coverage;
mod percentile_travel;
mod preference;
mod proximity;
mod site_sum;
mod surrogate;
mod travel;
mod worse_off;
mod worst_travel;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Instance, Measurand, TripSource, Trips, Unit, widen};
use crate::error::{Error, Result};
pub use local_model::LocalModel;
pub use surrogate::{DistanceCost, Fidelity, Modeller, Surrogate};

const WITH_CHARGES: &str = ", with charges";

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
    equitable_travel::KIND,
    percentile_travel::KIND,
    group_means::WORST_GROUP,
    group_means::GROUP_GAP,
    worse_off::KIND,
    changes::KIND,
    preference::KIND,
    capture::KIND,
];

/// A kind of objective, as a scenario names it.
pub struct Kind {
    pub name: &'static str,
    /// The keys that only it, or it and a few others, take.
    pub keys: &'static [&'static str],
    pub counts: Counts,
    /// Whether another allocation than the one of least total travel could do better in it.
    pub other_allocations_may_improve: bool,
    /// Its label where values include charges for the unserved, which are no trips; and its usual label.
    pub charged_label: Option<(&'static str, &'static str)>,
    /// Whether it measures straight distances between sites.
    pub needs_positions: bool,
    build: fn(&dyn ObjectiveTable, &Instance) -> Result<Built>,
}

/// What an objective's value is made of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Counts {
    /// The open sites alone.
    Sites,
    /// The points' trips, whatever their weights.
    Points,
    /// People's trips.
    Trips,
    /// People: the value is a number of them.
    Heads,
}

type Built = (Sense, DisplayFormat, Arc<dyn ObjectiveFunction>);

impl Kind {
    const fn new(
        name: &'static str,
        keys: &'static [&'static str],
        build: fn(&dyn ObjectiveTable, &Instance) -> Result<Built>,
    ) -> Self {
        Self {
            name,
            keys,
            counts: Counts::Sites,
            other_allocations_may_improve: false,
            charged_label: None,
            needs_positions: false,
            build,
        }
    }

    /// The kind that a scenario or a saved run names.
    pub fn named(name: &str) -> Option<&'static Self> {
        KINDS.iter().find(|kind| kind.name == name)
    }

    /// Makes an objective with a term for each measurand, given the instance as that sees it. There is at least one,
    /// and the first sets how values are shown.
    pub fn build(
        &'static self,
        name: String,
        table: &dyn ObjectiveTable,
        measured: Vec<(Measurand, Instance)>,
        across: Across,
    ) -> Result<Objective> {
        let (mut terms, mut shown, mut divisors) = (Vec::new(), None, Vec::new());
        for (measurand, instance) in measured {
            let (sense, display, function) = (self.build)(table, &instance)?;
            divisors.push(display.divisor);
            let summed = Unit::new(format!("{}·{}", instance.demand.unit, instance.travel.unit).trim_end_matches('·'));
            shown.get_or_insert((sense, display, summed));
            terms.push(Term { measurand, function });
        }
        let (sense, mut display, summed) = shown.expect("an objective measures something");
        match across {
            _ if divisors.iter().all(|&divisor| divisor == display.divisor) => {}
            Across::Mean => display.divisor = divisors.iter().sum::<f64>() / divisors.len() as f64,
            // Which forecast is the worst depends on the plan, so no one number of people makes this a mean.
            Across::Worst => display = DisplayFormat::new("total travel", summed),
        }
        Ok(Objective { name, kind: self, sense, display, terms, across, at_least: None, at_most: None, scale: None })
    }
}

/// One `[[objective]]` table. Each reader gives `None` for an absent key, and an error for a bad value.
pub trait ObjectiveTable {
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
    /// The name of the demand's column of groups, and each point's group, if there is one.
    fn groups(&self) -> Option<(String, Arc<[usize]>)>;
    /// Points `error` at the key, or at the table if the key is absent.
    fn locate(&self, key: &str, error: Error) -> Error;

    fn warn(&self, key: &str, warning: &str);
}

/// The value of a key that the objective cannot do without.
fn needed<T>(table: &dyn ObjectiveTable, key: &str, example: &str, value: Option<T>) -> Result<T> {
    value.ok_or_else(|| {
        refuse(table, key, &format!("this objective needs `{key}`"), &format!("add a line such as {key} = {example}"))
    })
}

fn refuse(table: &dyn ObjectiveTable, key: &str, why: &str, fix: &str) -> Error {
    table.locate(key, Error::input(why).fix(fix))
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
pub struct DisplayFormat {
    /// In lower case, fit to follow "the".
    pub label: String,
    /// What a value is divided by first; above 0.
    pub divisor: f64,
    /// The unit after dividing.
    pub unit: Unit,
    /// Whether the divisor is the number of sites that the rules ask for, which today's or a hand's plan need not have.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_per_site: bool,
}

impl DisplayFormat {
    pub fn new(label: impl Into<String>, unit: Unit) -> Self {
        Self { label: label.into(), divisor: 1.0, unit, is_per_site: false }
    }

    /// With no unit.
    pub fn plain(label: impl Into<String>) -> Self {
        Self::new(label, Unit::default())
    }

    /// The value of a plan of so many `sites`, such that it shows truly and can be set against any other plan's.
    pub fn comparable(&self, value: f64, sites: usize) -> f64 {
        if self.is_per_site && sites as f64 != self.divisor {
            value * self.divisor / sites.max(1) as f64
        } else {
            value
        }
    }

    fn per(self, divisor: f64) -> Self {
        Self { divisor: if divisor > 0.0 { divisor } else { 1.0 }, ..self }
    }
}

/// One of a problem's objectives.
#[derive(Clone)]
pub struct Objective {
    pub name: String,
    pub kind: &'static Kind,
    pub sense: Sense,
    pub display: DisplayFormat,
    /// One; or one for the demand and each forecast, whose values `across` makes into one.
    pub terms: Vec<Term>,
    pub across: Across,
    /// A plan whose value is beyond one of these is infeasible.
    pub at_least: Option<f64>,
    pub at_most: Option<f64>,
    /// The best and the worst value that weights refer to, in place of the plans' own range.
    pub scale: Option<(f64, f64)>,
}

/// An objective function, and what it is applied to.
#[derive(Clone)]
pub struct Term {
    pub measurand: Measurand,
    pub function: Arc<dyn ObjectiveFunction>,
}

/// How the values of several terms become one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Across {
    #[default]
    Mean,
    Worst,
}

impl Objective {
    /// The same for all of its terms.
    pub fn dependency(&self) -> Dependency {
        self.terms[0].function.dependency()
    }

    pub fn has_limits(&self) -> bool {
        self.at_least.or(self.at_most).is_some()
    }

    /// The limit that a value in real units is beyond, if any.
    #[inline]
    pub fn broken_limit(&self, value: f64) -> Option<f64> {
        self.at_least.filter(|&least| widen(value) < least).or(self.at_most.filter(|&most| value > widen(most)))
    }

    /// How to show values where the main allocation does, or does not, charge for some who go unserved.
    pub fn display_with(&self, has_charges: bool) -> DisplayFormat {
        let is_main = self.terms[0].measurand.trips == TripSource::Main;
        if has_charges && is_main { self.charged_display() } else { self.display.clone() }
    }

    /// How to show values that include charges for the unserved.
    pub fn charged_display(&self) -> DisplayFormat {
        let own = &self.display.label;
        let label = match self.kind.charged_label {
            Some((charged, _)) if own.contains(charged) || own.ends_with(WITH_CHARGES) => own.clone(),
            Some((charged, usual)) if own.contains(usual) => own.replacen(usual, charged, 1),
            Some(_) => format!("{own}{WITH_CHARGES}"),
            None => own.clone(),
        };
        DisplayFormat { label, ..self.display.clone() }
    }
}

/// What a value depends on, beside the open sites.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dependency {
    /// Nothing, or people's own choice among the sites.
    Sites,
    /// The allocation, with or without everybody in it.
    SomeTrips,
    /// An allocation that gives everybody a trip.
    EveryTrip,
}

/// The arithmetic of an objective. Values are in real units: a maximised one is not negated.
pub trait ObjectiveFunction: Send + Sync {
    fn dependency(&self) -> Dependency;

    /// The value; or, where [`Self::searched_value`] gives one, a quick figure that is no worse than it.
    fn value(&self, instance: &Instance, plan: &[usize], trips: Trips) -> f64;

    /// For a value that takes a search of its own: the value, and whether it is exact rather than optimistic.
    fn searched_value(&self, _problem: &Instance, _plan: &[usize]) -> Option<(f64, bool)> {
        None
    }

    /// The longest trip that can change the value; infinite if any may.
    fn reach(&self) -> f64 {
        f64::INFINITY
    }

    /// Whether it reads the sites' attractiveness.
    fn uses_attractiveness(&self) -> bool {
        false
    }

    /// Whether no allocation scores better than sending everybody to their nearest site.
    fn nearest_is_best(&self) -> bool {
        true
    }

    fn surrogate(&self, instance: &Instance) -> Surrogate;

    /// If it holds something for each point of `_whole`: its like for `_clusters`, for which these points stand.
    fn aggregated(
        &self,
        _whole: &Instance,
        _clusters: &Instance,
        _points: &[usize],
    ) -> Option<Arc<dyn ObjectiveFunction>> {
        None
    }
}
