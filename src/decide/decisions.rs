//! What people have chosen so far. It is saved with the run.

use serde::{Deserialize, Serialize};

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
}

/// A person or body with a say, and how much each objective matters to them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stakeholder {
    pub name: String,
    /// One an objective, not negative, summing to 1.
    pub weights: Vec<f64>,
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
    /// Limits are inclusive, whatever rounding did on the way to a total.
    pub fn admits(&self, values: &[f64]) -> bool {
        let (value, slack) = (values[self.objective], |limit: f64| tolerance::IMPROVEMENT * limit.abs());
        self.at_least.is_none_or(|least| value >= least - slack(least))
            && self.at_most.is_none_or(|most| value <= most + slack(most))
    }
}

/// A plan set aside. It holds its own values, as a later search may push it off the front.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Pin {
    pub sites: Vec<String>,
    pub values: Vec<f64>,
}

impl Decisions {
    /// Whether every weight vector, pin and limit is one for this many objectives.
    pub fn suit(&self, objectives: usize) -> bool {
        let usable = |weights: &Vec<f64>| {
            weights.len() == objectives
                && weights.iter().all(|&weight| weight >= 0.0)
                && weights.iter().sum::<f64>() > 0.0
        };
        self.stakeholders.iter().map(|person| &person.weights).chain(&self.weights).all(usable)
            && self.pins.iter().all(|pin| pin.values.len() == objectives)
            && self.limits.iter().all(|limit| limit.objective < objectives)
    }
}
