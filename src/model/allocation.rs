//! The scenario's choices about who goes where, as plain data.

use serde::{Deserialize, Serialize};

/// How points are assigned to the open sites.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum AllocationMethod {
    #[default]
    Auto,
    /// Under limits on load, a plan is infeasible unless the loads happen to fit.
    Nearest,
    /// Only with `split`, equal loads or no capacities.
    Flow,
    /// Only without `split`.
    Ga,
}

/// The `[allocation]` table.
#[derive(Clone, Debug)]
pub struct AllocationSettings {
    pub method: AllocationMethod,
    pub split: bool,
    pub unserved_cost: Option<f64>,
    pub mismatch_cost: Option<f64>,
    /// The nested GA's population, 2 or more.
    pub population: Option<usize>,
    pub generations: Option<usize>,
    /// Without it the nested GA starts at random and has only crossover and mutation.
    pub seeded: bool,
}

impl Default for AllocationSettings {
    fn default() -> Self {
        Self {
            method: AllocationMethod::Auto,
            split: false,
            unserved_cost: None,
            mismatch_cost: None,
            population: None,
            generations: None,
            seeded: true,
        }
    }
}
