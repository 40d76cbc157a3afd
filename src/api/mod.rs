//! The library: load a scenario, solve it, and pick from its front. Everything else is private.

mod data;
mod evaluation;
mod front;
mod scenario;

pub use data::{Data, Table};
pub use evaluation::{Assignment, Evaluation, SiteLoad};
pub use front::{Certificate, Front, Plan};
pub use scenario::{Options, Progress, Scenario};
