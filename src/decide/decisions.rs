//! What people have chosen so far. It is saved with the run.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{EarlierFront, Sweep, are_weights};

use crate::model::tolerance;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Decisions {
    pub stakeholders: Vec<Stakeholder>,
    /// The weights in force, summing to 1; `None` until somebody sets them.
    pub weights: Option<Vec<f64>>,
    pub method: Scoring,
    pub limits: Vec<Limit>,
    pub pins: Vec<Pin>,
    /// Ids of the sites that the search must open.
    pub locked: Vec<String>,
    /// Ids of the sites that the search must not open.
    pub banned: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub own_plans: Vec<OwnPlan>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub earlier: Option<Arc<EarlierFront>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sweep: Option<Arc<Sweep>>,
}

/// A person or body with a say, and how much each objective matters to them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stakeholder {
    pub name: String,
    /// One an objective, not negative, summing to 1.
    pub weights: Vec<f64>,
    /// The sites of each plan that they could accept.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub accepts: Vec<Vec<String>>,
}

impl Stakeholder {
    pub fn new(name: &str, weights: Vec<f64>) -> Self {
        Self { name: name.to_owned(), weights, accepts: Vec::new() }
    }

    /// In any letter case.
    pub fn is_called(&self, name: &str) -> bool {
        self.name.to_lowercase() == name.to_lowercase()
    }

    pub fn could_accept(&self, sites: &[String]) -> bool {
        self.accepts.iter().any(|accepted| accepted == sites)
    }
}

/// How weights turn scaled values into a score.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Scoring {
    #[default]
    Sum,
    Chebyshev,
}

/// How a plan is chosen.
#[derive(Clone, Debug, PartialEq)]
pub enum Preference {
    Weights(Vec<f64>),
    Compromise,
}

/// The acceptable values of one objective, inclusive, in the units of a plan's `values`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Limit {
    pub objective: usize,
    pub at_least: Option<f64>,
    pub at_most: Option<f64>,
}

impl Limit {
    /// The same limit as people read it, where values are now `factor` times as large, as totals are over more people.
    pub fn rescaled(&self, factor: f64) -> Self {
        let [at_least, at_most] = [self.at_least, self.at_most].map(|end| end.map(|end| end * factor));
        Self { objective: self.objective, at_least, at_most }
    }

    /// Limits are inclusive, whatever rounding did on the way to a total.
    pub fn admits(&self, values: &[f64]) -> bool {
        let (value, slack) = (values[self.objective], |limit: f64| tolerance::IMPROVEMENT * limit.abs());
        self.at_least.is_none_or(|least| value >= least - slack(least))
            && self.at_most.is_none_or(|most| value <= most + slack(most))
    }
}

/// A plan set aside. It holds its own values, as a later search may push it off the front.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Pin {
    pub sites: Vec<String>,
    #[serde(deserialize_with = "nulls_as_nan")]
    pub values: Vec<f64>,
}

impl PartialEq for Pin {
    fn eq(&self, other: &Self) -> bool {
        self.sites == other.sites && same_values(&self.values, &other.values)
    }
}

/// A plan that somebody made by opening and closing sites. It may break the rules.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OwnPlan {
    #[serde(flatten)]
    pub plan: Pin,
    pub feasible: bool,
    /// The plan that it was made from.
    pub from: Pin,
}

/// A value that a plan lacks is NaN, which JSON writes as `null`.
pub fn nulls_as_nan<'de, D: serde::Deserializer<'de>>(from: D) -> Result<Vec<f64>, D::Error> {
    Ok(Vec::<Option<f64>>::deserialize(from)?.into_iter().map(|value| value.unwrap_or(f64::NAN)).collect())
}

/// Two values that are both lacking are the same.
pub fn same_values(a: &[f64], b: &[f64]) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a == b || (a.is_nan() && b.is_nan()))
}

impl Decisions {
    /// The plans that hold their own values: the pins, people's own plans, and those that these were made from.
    pub fn held_plans(&self) -> impl Iterator<Item = &Pin> {
        self.pins.iter().chain(self.own_plans.iter().flat_map(|own| [&own.plan, &own.from]))
    }

    /// Drops the answers to other questions, which must differ from this one only in the number that was changed.
    pub fn forget_what_ifs(&mut self) {
        (self.earlier, self.sweep) = (None, None);
    }

    /// What in them is not made for this many objectives, if anything is.
    pub fn misfit(&self, objectives: usize) -> Option<&'static str> {
        let mut weights = self.stakeholders.iter().map(|person| &person.weights).chain(&self.weights);
        let has_all_values = self.held_plans().all(|plan| plan.values.len() == objectives)
            && self.earlier.iter().all(|earlier| earlier.suits(objectives))
            && self.sweep.iter().all(|sweep| sweep.suits(objectives));
        let checks = [
            (weights.all(|weights| are_weights(weights, objectives)), "some `weights` do not match the objectives"),
            (has_all_values, "some `values` do not match the objectives"),
            (self.limits.iter().all(|limit| limit.objective < objectives), "a limit names no objective"),
        ];
        checks.into_iter().find(|(holds, _)| !holds).map(|(_, misfit)| misfit)
    }
}
