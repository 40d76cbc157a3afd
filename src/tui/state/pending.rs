//! What other threads are doing for an open study.

use std::sync::Arc;

use super::{Chosen, LoadedStudy};
use crate::decide::{Decisions, Sweep};
use crate::run::Question;
use crate::tui::task_handle::{Progress, TaskHandle};

#[derive(Default)]
pub struct Pending {
    pub search: Option<(TaskHandle, Progress)>,
    pub comparing: Option<(TaskHandle, Progress)>,
    pub allocating: Option<TaskHandle>,
    pub analysing: Option<TaskHandle>,
    pub proving: Option<(TaskHandle, Question)>,
    pub editing: Option<Edit>,
    pub asking: Option<Asking>,
    pub sweeping: Option<Sweeping>,
    /// An allocation or an analysis failed, so neither is tried again.
    pub gave_up: bool,
}

/// A change to a plan's sites, which counts once the plan is scored.
pub struct Edit {
    pub handle: TaskHandle,
    pub deed: String,
    pub before: Chosen,
}

/// A change to the study's numbers, which counts once the search has a plan.
pub struct Asking {
    pub handle: TaskHandle,
    pub overrides: Vec<String>,
    /// The decisions when it was asked.
    pub before: Decisions,
    /// The changed study, and those decisions as scored under it.
    pub changed: Option<(Arc<LoadedStudy>, Box<Decisions>)>,
}

pub struct Sweeping {
    pub handle: TaskHandle,
    pub so_far: Sweep,
    pub values: Vec<f64>,
}

impl Pending {
    pub fn is_searching(&self) -> bool {
        self.search.is_some() || self.comparing.is_some() || self.asking.is_some() || self.sweeping.is_some()
    }

    /// Drops all that rests on the question, the locks and the bans as they were.
    pub fn drop_searches(&mut self) {
        (self.search, self.comparing, self.proving, self.asking, self.sweeping) = Default::default();
    }
}
