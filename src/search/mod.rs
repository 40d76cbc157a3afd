//! Finding the front. Knows nothing of files or of how results are worded.
//!
//! `methods/` has a file or folder for each `--algorithm`. They are built from `local/` (moves, and how they are
//! priced), `bounds/` and `exact/`, which work on the stand-ins of `surrogate/` and keep their plans in `front/`.

mod activity;
#[cfg(feature = "internals")]
pub mod bench;
mod bounds;
mod certificate;
mod context;
mod exact;
mod feasible_set;
mod findings;
mod front;
mod history;
mod local;
mod methods;
mod nearby;
mod order;
mod outcome;
mod pools;
mod quotas;
mod scalarization;
mod settings;
mod state;
mod surrogate;
#[cfg(test)]
mod tests;
mod worker;

pub use activity::{Activity, Contribution};

pub use bounds::{Counted, Obstacle, find_obstacle};
pub use certificate::{Certificate, Claim, Proof, Standing};
pub use front::{Trace, hypervolume_curves, joint_front, thinned};
pub use history::Step;
pub use order::order;
pub use outcome::{Failure, Found, Outcome, Progress, Request, Stage, Weighted};
pub use pools::{prove, solve};
pub use settings::{Algorithm, SearchSettings, Tuning};

/// Its streams are the same on every platform and in every version.
type Rng = rand_chacha::ChaCha8Rng;
