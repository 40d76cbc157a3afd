//! The stand-ins on which moves are priced and bounds computed. They only propose plans: values come from the scorer.

mod cost_clusters;
mod neighbour_lists;
mod place_clusters;
mod sample;
mod separable;

pub use neighbour_lists::{NONE, NeighbourLists, rounded_down};
pub use place_clusters::clusters;
pub use sample::Sample;
pub use separable::Separable;
