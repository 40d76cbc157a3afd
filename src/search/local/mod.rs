//! Local search: moves that swap, add or drop one site, and the methods that are made of them.
//!
//! `swap_prices.rs` prices every move of a plan in every objective, for the methods that then score moves in full
//! (`descent.rs`, `pareto.rs`). `interchange.rs` prices moves in one weighted sum, for those that trust the surrogate.

mod alternation;
mod covering;
mod descent;
mod ejection;
mod gain_loss;
mod gaps;
mod interchange;
mod local_prices;
mod neighbourhood;
mod pareto;
mod partition_crossover;
mod random_move;
mod swap_prices;

pub use alternation::alternate;
pub use covering::CoveringSearch;
pub use descent::{descend, descend_and_kick};
pub use ejection::eject;
pub use interchange::FastInterchange;
pub use neighbourhood::Neighbourhood;
pub use pareto::explore;
pub use partition_crossover::partition_crossover;
pub use random_move::random_move;
