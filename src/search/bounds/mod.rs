//! What no plan can do: lower bounds on weighted sums, and the reasons why no plan is feasible that show at once.

mod cliques;
mod constraints;
mod knapsack;
mod lagrangian;
mod lifted;
mod obstacle;
mod programme;
mod volume;

pub use cliques::violated_cliques;
pub use constraints::Fixing;
pub use lagrangian::{Relaxation, rounded};
pub use obstacle::{Counted, Obstacle, find_obstacle};
pub use programme::Programme;
pub use volume::Ascent;
