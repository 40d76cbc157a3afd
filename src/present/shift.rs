//! Sums over people whose trips change the same way.

use crate::model::widen;
use crate::sort::Sort;

#[derive(Clone, Copy, Default)]
pub struct Shift {
    pub weight: f64,
    /// The part of that with no trip on one side of the change: cut off by it, or reached.
    pub without_trip: f64,
    /// The greatest change in a trip.
    pub largest: f64,
    total: f64,
}

impl Shift {
    /// Counts `weight` in if the `longer` trip really is longer, and says whether it did. A missing trip is infinite.
    pub(super) fn count(&mut self, weight: f64, shorter: f64, longer: f64) -> bool {
        let (counts, change) = (weight > 0.0 && longer > widen(shorter), longer - shorter);
        if !counts {
            return false;
        }
        self.weight += weight;
        if change.is_finite() {
            (self.total, self.largest) = (self.total + weight * change, self.largest.max(change));
        } else {
            self.without_trip += weight;
        }
        true
    }

    /// Those who have a trip on both sides.
    pub fn with_trip(&self) -> f64 {
        if self.total > 0.0 { self.weight - self.without_trip } else { 0.0 }
    }

    /// The mean change in their trips.
    pub fn mean(&self) -> Option<f64> {
        (self.with_trip() > 0.0).then(|| self.total / self.with_trip())
    }

    /// The `shifts` that hold anybody, by their change in all.
    pub fn greatest_first(shifts: impl IntoIterator<Item = (usize, Self)>) -> Vec<(usize, Self)> {
        let mut shifts = Vec::from_iter(shifts.into_iter().filter(|(_, shift)| shift.weight > 0.0));
        shifts.sort_with(|a, b| b.1.without_trip.total_cmp(&a.1.without_trip).then(b.1.total.total_cmp(&a.1.total)));
        shifts
    }
}
