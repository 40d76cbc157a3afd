//! The scenario's choice of search method and its parameters, as plain data.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::Error;
use crate::text::suggestion;

/// A search method.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Algorithm {
    /// NSGA-II, then enumeration where that is quick.
    #[default]
    Auto,
    /// NSGA-II with an archive and local search.
    Nsga2,
    /// The textbook NSGA-II.
    Nsga2Plain,
    /// Every plan.
    Exhaustive,
    /// Local search on weighted sums of the objectives.
    WeightedSum,
    /// A single-objective genetic algorithm.
    Ga,
    /// Simulated annealing.
    Annealing,
    /// Ant colony optimisation.
    Aco,
    /// The best single site, then the next.
    Greedy,
}

impl Algorithm {
    pub(crate) const NAMED: [(Self, &str); 9] = [
        (Self::Auto, "auto"),
        (Self::Nsga2, "nsga2"),
        (Self::Nsga2Plain, "nsga2-plain"),
        (Self::Exhaustive, "exhaustive"),
        (Self::WeightedSum, "weighted-sum"),
        (Self::Ga, "ga"),
        (Self::Annealing, "annealing"),
        (Self::Aco, "aco"),
        (Self::Greedy, "greedy"),
    ];
}

impl fmt::Display for Algorithm {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(Self::NAMED.iter().find(|(algorithm, _)| algorithm == self).map_or("", |(_, name)| name))
    }
}

impl FromStr for Algorithm {
    type Err = Error;

    fn from_str(word: &str) -> Result<Self, Error> {
        let found = Self::NAMED.iter().find(|(_, name)| *name == word).map(|(algorithm, _)| *algorithm);
        found.ok_or_else(|| {
            Error::input(format!("unknown algorithm \"{word}\""))
                .fix(suggestion(word, Self::NAMED.map(|(_, name)| name)))
        })
    }
}

/// The `[search]` table. `None` leaves the choice to the method.
#[derive(Clone, Debug)]
pub struct SearchSettings {
    pub algorithm: Algorithm,
    pub seed: u64,
    /// 2 or more.
    pub population: Option<usize>,
    pub generations: Option<usize>,
    /// Seconds.
    pub time_limit: Option<f64>,
    /// 1 or more.
    pub max_plans: usize,
    pub tuning: Tuning,
}

impl Default for SearchSettings {
    fn default() -> Self {
        Self {
            algorithm: Algorithm::Auto,
            seed: 1,
            population: None,
            generations: None,
            time_limit: None,
            max_plans: 10_000,
            tuning: Tuning::default(),
        }
    }
}

/// The keys of `[search]` that only some methods read.
#[derive(Clone, Debug, Default)]
pub struct Tuning {
    /// `ga`, `nsga2`, `nsga2-plain` and `auto`: the chance of crossover, 0 to 1.
    pub crossover: Option<f64>,
    /// `ga`, `nsga2`, `nsga2-plain` and `auto`: the chance of mutation, 0 to 1.
    pub mutation: Option<f64>,
    /// `annealing`: the first temperature, above 0.
    pub temperature: Option<f64>,
    /// `annealing`: the last temperature, above 0.
    pub final_temperature: Option<f64>,
    /// `annealing`: what the temperature is multiplied by at each step, strictly between 0 and 1.
    pub cooling: Option<f64>,
    /// `annealing`: independent chains, 1 or more.
    pub chains: Option<usize>,
    /// `aco`: ants in each round, 1 or more.
    pub ants: Option<usize>,
    /// `aco`: the power of pheromone in an ant's choice, 0 or more.
    pub pheromone_power: Option<f64>,
    /// `aco`: the power of population in an ant's choice, 0 or more.
    pub population_power: Option<f64>,
    /// `aco`: the share of pheromone lost in each round, strictly between 0 and 1.
    pub evaporation: Option<f64>,
    /// `aco`: how many times coarser the first grid is; 1 searches on a single scale.
    pub coarsening: Option<usize>,
}
