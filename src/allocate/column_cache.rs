//! The allocation costs of the sites that were used most recently.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::sort::Sort;

const MOST_BYTES: usize = 64_000_000;
/// However many points there are, this many columns are kept.
const FEWEST_COLUMNS: usize = 48;

/// One site's cost for each point.
pub type Column<C> = Arc<[C]>;

pub struct ColumnCache<C> {
    /// For each site, its column if that is kept, and when it was last used.
    slots: Vec<(Mutex<Option<Column<C>>>, AtomicU64)>,
    kept: Mutex<Vec<usize>>,
    most: usize,
    /// How many columns have been worked out, which serves as the time.
    misses: AtomicU64,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<C> ColumnCache<C> {
    pub fn new(sites: usize, points: usize) -> Self {
        Self {
            slots: (0..sites).map(|_| Default::default()).collect(),
            kept: Mutex::default(),
            most: (MOST_BYTES / (points.max(1) * size_of::<C>())).max(FEWEST_COLUMNS),
            misses: AtomicU64::new(0),
        }
    }

    pub fn get_or(&self, site: usize, work_out: impl FnOnce() -> Column<C>) -> Column<C> {
        let (slot, used) = &self.slots[site];
        used.store(self.misses.load(Relaxed), Relaxed);
        if let Some(column) = lock(slot).clone() {
            return column;
        }
        let (column, mut kept) = (work_out(), lock(&self.kept));
        self.misses.fetch_add(1, Relaxed);
        if lock(slot).replace(column.clone()).is_none() {
            kept.push(site);
        }
        if kept.len() > self.most {
            kept.sort_on(|&site| std::cmp::Reverse(self.slots[site].1.load(Relaxed)));
            kept.drain(self.most * 7 / 8..).for_each(|site| *lock(&self.slots[site].0) = None);
        }
        column
    }
}
