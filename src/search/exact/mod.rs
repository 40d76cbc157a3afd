//! Methods that prove their answer.

mod enumeration;

pub use enumeration::{count_plans, enumerate, enumeration_cost};
