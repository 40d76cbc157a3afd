//! Decide where to put clinics, schools, depots or shops when goals conflict.
//!
//! The library does what the `solve`, `evaluate`, `rank` and `merge` commands do. A scenario is the same TOML, with its
//! data in files or [in memory](Scenario::from_memory). `examples/embed.rs` shows progress, cancelling and resuming.
//!
//! ```
//! use sitefront::{Options, Scenario};
//!
//! let scenario = Scenario::load("shops", &["constraints.open=2"])?;
//! let front = scenario.solve(&Options::default())?;
//! assert!(front.is_proven());
//!
//! // The last objective is the rent, so these weights choose the cheapest plan.
//! let plan = front.pick(&[0.0, 0.0, 1.0])?;
//! assert_eq!(plan.sites.len(), 2);
//! assert!(front.plans().all(|other| other.values[2] >= plan.values[2]));
//! assert_eq!(scenario.evaluate(plan.sites)?.values, plan.values);
//! # Ok::<(), sitefront::Error>(())
//! ```

#![warn(missing_docs)]

mod allocate;
mod api;
#[doc(hidden)]
pub mod cli;
mod clock;
mod decide;
mod error;
mod evaluate;
mod export;
mod folders;
#[cfg(feature = "internals")]
mod fuzz;
mod input;
mod model;
mod parallel;
mod present;
mod report;
mod room;
mod run;
mod save;
mod scenario;
mod search;
mod sort;
mod space;
#[cfg(test)]
mod testing;
mod text;
mod tui;

pub use api::{Assignment, Certificate, Data, Evaluation, Front, Options, Plan, Progress, Scenario, SiteLoad, Table};
pub use error::{Error, ErrorKind, Result};
pub use model::Sense;
pub use search::{Algorithm, Claim};

/// For the benchmarks and the fuzzer only: anything here may change in any version.
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals {
    pub use crate::fuzz::open_as;
    pub use crate::search::bench as search;
    pub use crate::tui::bench as tui;
}
