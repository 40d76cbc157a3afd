//! The integers that the flow counts costs in.
//!
//! 64 bits serve nearly every problem. Where costs span many orders of magnitude, as with a huge `unserved_cost`, they
//! would round real trips away, so the same code runs on 128.

use std::ops::{Add, AddAssign, Sub};

use crate::model::kernel::vectorised;

/// The last bits of a cost, which hold a hash of its point and site so that no two allocations tie.
pub const HASH_BITS: u32 = 14;

pub trait Cost:
    Copy
    + Default
    + Ord
    + Add<Output = Self>
    + AddAssign
    + Sub<Output = Self>
    + Into<i128>
    + TryFrom<i128>
    + Send
    + Sync
    + 'static
{
    const ZERO: Self;
    /// The cost of a pair that is not allowed. Sums of a few of these do not overflow.
    const BARRED: Self;
    /// A cost or a difference of costs above this involves a barred pair.
    const NEARLY_BARRED: Self;
    /// No price is above this.
    const HIGHEST_PRICE: Self;

    /// A number of `steps`, rounded, with `tie_break` below the last of them.
    fn of_steps(steps: f64, tie_break: u64) -> Self;

    fn real(self) -> f64;

    /// Moves to `site` the points that it serves more cheaply at `price`.
    fn attract(best: &mut [Self], home: &mut [u64], costs: &[Self], price: Self, site: u64);
}

macro_rules! cost_in {
    ($integer:ty, $attract:ident) => {
        impl Cost for $integer {
            const ZERO: Self = 0;
            const BARRED: Self = 1 << (<$integer>::BITS - 3);
            const NEARLY_BARRED: Self = Self::BARRED / 2;
            const HIGHEST_PRICE: Self = Self::BARRED / 4;

            #[inline(always)]
            fn of_steps(steps: f64, tie_break: u64) -> Self {
                (((steps + 0.5) as Self) << HASH_BITS) + tie_break as Self
            }

            #[inline(always)]
            fn real(self) -> f64 {
                self as f64
            }

            fn attract(best: &mut [Self], home: &mut [u64], costs: &[Self], price: Self, site: u64) {
                $attract(best, home, costs, price, site);
            }
        }
    };
}

cost_in!(i64, attract_vectorised);
cost_in!(i128, attract);

#[inline(always)]
fn attract<C: Cost>(best: &mut [C], home: &mut [u64], costs: &[C], price: C, site: u64) {
    for ((best, home), &cost) in best.iter_mut().zip(home).zip(costs) {
        let wins = cost + price < *best;
        *best = if wins { cost + price } else { *best };
        *home = if wins { site } else { *home };
    }
}

vectorised! {
    fn attract_vectorised(best: &mut [i64], home: &mut [u64], costs: &[i64], price: i64, site: u64) {
        attract(best, home, costs, price, site);
    }
}
