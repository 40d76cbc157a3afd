//! What a plan is worth: its values, the rules that it breaks, and who goes where. Knows nothing of the outer search.

mod detail;
mod resolution;
mod scored;
mod scorer;
mod terms;
mod violation;

pub use detail::{Detail, SiteDetail};
pub use resolution::Resolution;
pub use scored::{Infeasibility, Scored, Values};
pub use scorer::{Integrality, Prune, Scorer, Spent};
pub use violation::{Violation, qualifier};
