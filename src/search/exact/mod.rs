//! Methods that prove their answer.

mod branch_and_bound;
mod enumeration;
mod infeasibility;
mod pseudocosts;

pub use branch_and_bound::Tree;
pub use enumeration::{count_plans, enumerate, enumeration_cost};
pub use infeasibility::{none_found, seek_any_plan};
