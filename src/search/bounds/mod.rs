//! What no plan can do: lower bounds on weighted sums, and proofs that no plan is feasible.

mod infeasibility;
mod lagrangian;
mod obstacle;

pub use infeasibility::none_found;
pub use lagrangian::Relaxation;
pub use obstacle::{Counted, Obstacle, find_obstacle};
