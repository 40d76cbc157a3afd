//! What the screens hold of a task that runs on another thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// A claim on a task's messages. Dropping it tells the task to stop.
pub struct TaskHandle(TaskId);

/// A task's stop flag, by whose address it is also known.
pub type TaskId = Arc<AtomicBool>;

#[derive(Clone, Debug, Default)]
pub struct Progress {
    pub stage: String,
    pub fraction: f64,
}

impl TaskHandle {
    pub fn new(task: TaskId) -> Self {
        Self(task)
    }

    pub fn is_for(&self, task: &TaskId) -> bool {
        Arc::ptr_eq(&self.0, task)
    }

    /// Asks the task to end with what it has.
    pub fn stop(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl Drop for TaskHandle {
    fn drop(&mut self) {
        self.stop();
    }
}
