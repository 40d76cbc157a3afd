//! Scaling, ranking, stakeholders and robustness: pure functions on a table of values. Knows nothing of geography.

mod consensus;
mod decisions;
mod format;
mod limits;
mod pairwise;
mod rank;
mod reach;
mod sentences;
mod shares;
mod sheet;
mod shortlist;
mod stability;
mod table;
#[cfg(test)]
mod tests;
mod weights;

pub use consensus::Consensus;
pub use decisions::{Decisions, Limit, Method, Pin};
pub use format::NO_VALUE;
pub use pairwise::Pairwise;
pub use reach::Dents;
pub use shares::SiteShare;
pub use sheet::{Sheet, SheetLayout};
pub use shortlist::Shortlisted;
pub use table::{Criterion, Table};
pub use weights::{equal_weights, percentages, with_weight};
