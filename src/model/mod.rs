//! The problem to solve: demand, sites, travel, rules and objectives. Knows nothing of files or search.

mod grid;
pub mod kernel;
pub mod objective;
mod plan;
mod problem;
mod rules;
mod settings;
pub mod tolerance;
mod travel;
mod trips;
pub mod work;

pub use grid::{Cell, Grid};
pub use objective::{Objective, Reading, Sense};
pub use plan::{Move, Plan};
pub use problem::{Demand, Problem, Sites, Status};
pub use rules::{Breach, Rules};
pub use settings::{Algorithm, AllocationMethod, AllocationSettings, SearchSettings, Stakeholder, Tuning};
pub use tolerance::{OUTSIZE, widen};
pub use travel::{CostColumn, MOST_PAIRS, Rounding, Router, Travel};
pub use trips::Trips;

/// The most objectives that a scenario may have.
pub const MAX_OBJECTIVES: usize = 8;
