//! What the screens show. Nothing here draws or reads keys.

mod allocation;
mod app;
mod autosave;
mod deliberation;
mod dialog;
mod draft;
mod focus;
mod loaded_study;
mod meeting;
mod methods;
mod pending;
mod picker;
mod plan_names;
mod session;
mod site_index;
mod views;
mod weight_space;

pub use allocation::PlanAllocation;
pub use app::{App, Drag, Message, Phase, Waiting};
pub use autosave::{Autosave, free_path};
pub use deliberation::{Chosen, Deed, Plans};
pub use dialog::{Dialog, Prompt, Purpose, Questions, Writing};
pub use draft::{Draft, Preview};
pub use focus::Compared;
pub use loaded_study::LoadedStudy;
pub use meeting::{Attendance, Meeting, Shared};
pub use methods::MethodComparison;
pub use pending::{Asking, Edit, Pending, Sweeping};
pub use picker::{Entry, Picker};
pub use session::{Inputs, Session};
pub use site_index::SiteEntry;
pub use views::{DemandStyle, Visibility};
pub use weight_space::{Slice, WeightSpace};
