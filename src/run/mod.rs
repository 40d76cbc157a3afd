//! The saved run: making one, its versions, and opening it again. Knows nothing of drawing.

mod alternatives;
mod certificate;
mod compare;
mod explain;
mod file;
mod job;
mod merge;
mod pick;
mod record;
mod resume;
mod sweep;
mod table;
mod target;

pub use alternatives::{Alternatives, AlternativesLayout};
pub use compare::{Comparison, MethodResult, Trial, compare};
pub use file::spare_inputs;
pub use job::{ALL_SITES_UP_TO, Job, Update, feasibility, search, today};
pub use merge::{keep_earlier, merge};
pub use pick::{PickProof, Question, prove_pick, quick_proof};
pub use record::{Baseline, ObjectiveInfo, Run, RunPlan, SearchRecord, SiteNote, Today};
pub use resume::{Resumed, score_held_plans};
pub use sweep::sweep;
pub use target::{Target, open, open_study};

pub use crate::clock::Ending;
pub use crate::decide::Preference;
pub use crate::search::Step;
