//! Scaling, ranking, stakeholders and robustness: mathematics on a table of values. Knows nothing of geography, files
//! or prose.

mod changes;
mod consensus;
mod decisions;
mod likeness;
mod minimax;
mod pairwise;
mod rank;
mod reach;
mod shares;
mod shortlist;
mod stability;
mod table;
#[cfg(test)]
pub mod tests;
mod weights;
mod what_if;

pub use changes::Change;
pub use consensus::Consensus;
pub use decisions::{Decisions, Limit, OwnPlan, Pin, Preference, Scoring, Stakeholder, nulls_as_nan, same_values};
pub use minimax::Minimax;
pub use pairwise::Pairwise;
pub use reach::Dents;
pub use shares::SiteShare;
pub use shortlist::{Reason, Shortlisted};
pub use table::{Criterion, Table};
pub use weights::{are_weights, equal_weights, with_weight};
pub use what_if::{EarlierFront, Sweep, SweepPoint};
