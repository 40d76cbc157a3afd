//! The only things outside a search that can end it: a time limit, and a flag that a signal or a key sets.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

/// Why a search is over, if it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Ending {
    /// The run was saved while its search went on.
    Running,
    Finished,
    TimeLimit,
    Stopped,
}

pub struct Clock<'a> {
    stop: &'a AtomicBool,
    started: Instant,
    limit: Option<Duration>,
    /// Some work was told that the search is over, and so was cut short.
    has_cut_work: AtomicBool,
}

impl<'a> Clock<'a> {
    pub fn new(stop: &'a AtomicBool, started: Instant, limit_in_seconds: Option<f64>) -> Self {
        let limit = limit_in_seconds.map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
        Self { stop, started, limit, has_cut_work: AtomicBool::new(false) }
    }

    /// A clock from now until `share` of this one's time limit has gone.
    pub fn until(&self, share: f64) -> Self {
        let left = self.limit.map(|limit| limit.as_secs_f64() * share - self.started.elapsed().as_secs_f64());
        Self::new(self.stop, Instant::now(), left.map(|seconds| seconds.max(f64::MIN_POSITIVE)))
    }

    /// Whoever gets true from this must end their work.
    pub fn is_over(&self) -> bool {
        let over = self.is_past(1.0);
        if over {
            self.note_cut();
        }
        over
    }

    /// Whether the flag is set, or more than this share of the time limit has gone.
    pub fn is_past(&self, share: f64) -> bool {
        self.stop.load(Relaxed) || self.fraction().is_some_and(|gone| gone >= share)
    }

    /// Records that work was left undone for want of time.
    pub fn note_cut(&self) {
        self.has_cut_work.store(true, Relaxed);
    }

    /// The share of the time limit that has gone, if there is one.
    pub fn fraction(&self) -> Option<f64> {
        self.limit.map(|limit| self.started.elapsed().div_duration_f64(limit.max(Duration::from_nanos(1))))
    }

    /// Why the search ended, supposing that it has.
    pub fn ending(&self) -> Ending {
        match (self.has_cut_work.load(Relaxed), self.stop.load(Relaxed)) {
            (false, _) => Ending::Finished,
            (true, true) => Ending::Stopped,
            (true, false) => Ending::TimeLimit,
        }
    }
}
