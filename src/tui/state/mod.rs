//! What the screens show. Nothing here draws or reads keys.

mod allocation;
mod app;
mod autosave;
mod deliberation;
mod dialog;
mod focus;
mod loaded_study;
mod methods;
mod picker;
mod session;
mod site_index;
mod views;
mod weight_space;

pub use allocation::PlanAllocation;
pub use app::{App, Message, Phase, Waiting};
pub use autosave::{Autosave, free_path};
pub use deliberation::{Chosen, Deed, Plans};
pub use dialog::{Dialog, Prompt, Purpose, Questions, Writing};
pub use focus::Compared;
pub use loaded_study::LoadedStudy;
pub use methods::MethodComparison;
pub use picker::Picker;
pub use session::{Inputs, Session};
pub use site_index::SiteEntry;
pub use views::DemandStyle;
pub use weight_space::{Slice, WeightSpace};
