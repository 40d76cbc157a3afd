//! The problem to solve: demand, sites, travel, rules and objectives. Knows nothing of files or search.

mod aggregate;
mod allocation;
mod demand;
mod grid;
mod instance;
pub mod kernel;
mod measurand;
pub mod objective;
mod plan;
mod problem;
mod rules;
mod sites;
pub mod tolerance;
mod travel;
mod trips;
mod unit;
pub mod work;

pub use aggregate::Cluster;
pub use allocation::{AllocationMethod, AllocationSettings};
pub use demand::Demand;
pub use grid::{Cell, Grid};
pub use instance::Instance;
pub use measurand::{Measurand, TripSource};
pub use objective::{DisplayFormat, Objective, Sense};
pub use plan::{Move, Plan};
pub use problem::Problem;
pub use problem::{Forecast, OtherTravel};
pub use rules::{Breach, Quota, Rules, between, excess};
pub use sites::{Sites, Status};
pub use tolerance::{OUTSIZE, widen};
pub use travel::{CostColumn, MOST_PAIRS, Rounding, Router, Travel};
pub use trips::Trips;
pub use unit::Unit;

/// The most objectives that a scenario may have.
pub const MAX_OBJECTIVES: usize = 8;
/// The most forecasts of demand, beside its own weights.
pub const MAX_FORECASTS: usize = 7;
