//! The stand-ins on which moves are priced and bounds computed. They only propose plans: values come from the scorer.

mod clusters;
mod neighbour_lists;
mod sample;
mod separable;

pub use neighbour_lists::{NONE, NeighbourLists, rounded_down};
pub use separable::Separable;
