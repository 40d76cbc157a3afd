//! A model of an objective round one plan, for pricing the moves from it. Where the objective is not a fixed sum over
//! the points, this is far closer than any fixed surrogate.

use std::sync::Arc;

use crate::model::kernel::lesser;

/// Steps in a tabulated function.
pub const BINS: usize = 512;

type Combine = Box<dyn Fn(&[f64]) -> f64>;

/// Less is better.
pub enum LocalModel {
    /// The value is about a constant plus Σ weight · influence(trip).
    Influence(Tabulated),
    /// The value is `combine` of each group's Σ weight · trip, where no trip counts for more than `most`.
    Groups { group_of: Arc<[usize]>, groups: usize, most: f64, combine: Combine },
    /// The value is Σ weight · cost[n], with n open sites within `radius`. The last cost holds for any more.
    Cover { radius: f64, cost: Arc<[f64]> },
}

/// A function of the trip that is linear between even steps, and level outside them.
pub struct Tabulated {
    from: f64,
    steps_a_unit: f64,
    values: Vec<f64>,
}

impl Tabulated {
    /// `of` is asked about each step's number and trip, in order.
    pub fn new(from: f64, to: f64, mut of: impl FnMut(usize, f64) -> f64) -> Self {
        let step = (to - from).max(f64::MIN_POSITIVE * BINS as f64) / BINS as f64;
        let values = (0..=BINS)
            .map(|at| of(at, from + at as f64 * step))
            .map(|value| if value.is_finite() { value } else { 0.0 });
        Self { from, steps_a_unit: 1.0 / step, values: values.collect() }
    }

    /// The trip up to which it does not change.
    pub fn level_below(&self) -> f64 {
        self.from
    }

    #[inline(always)]
    pub fn at(&self, trip: f64) -> f64 {
        let place = lesser(-lesser((self.from - trip) * self.steps_a_unit, 0.0), BINS as f64);
        // Processors convert to and from a small signed integer soonest.
        let below = (place as i32).min(BINS as i32 - 1);
        let [low, high] = [0, 1].map(|step| self.values[below as usize + step]);
        low + (high - low) * (place - f64::from(below))
    }
}

/// The trip up to which an influence is tabulated: one move seldom makes a trip much longer than the `longest`.
pub fn tabulated_up_to(longest: f64, greatest_cost: f64) -> f64 {
    (3.0 * longest).min(greatest_cost).max(longest)
}
