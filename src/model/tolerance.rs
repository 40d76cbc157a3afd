//! How much floating-point error is forgiven, and where. Each is a share of the size of what is compared.

/// The most that rounding can change a sum of many terms, beside the sum of their sizes. Bounds give this much way.
pub const SUM: f64 = 1e-13;
/// Load that is this small beside the total is rounding error, and no overload.
pub const LOAD: f64 = 1e-12;
/// A change in a weighted sum that is this small is rounding error, and no improvement.
pub const IMPROVEMENT: f64 = 1e-12;
/// A value this far beyond a user's limit is still within it.
pub const LIMIT: f64 = 1e-11;
/// The error that builds up in a sum which is kept up by adding and taking away.
pub const RUNNING_SUM: f64 = 1e-10;
/// Values this close are equal: a plan that comes this near to a bound has met it.
pub const EQUAL: f64 = 1e-9;
/// Not a share: what stands in for 0 as a divisor, with room left to multiply.
pub const TINY: f64 = 1e-100;

/// A cost this many times an ordinary trip is a huge charge or a stand-in for no route. Tolerances must not be taken as
/// shares of a total that such costs swell, or they would hide every real trip.
pub const OUTSIZE: f64 = 1e3;

/// A limit with room for rounding error, so that a distance exactly on it counts as within it.
#[inline]
pub fn widen(limit: f64) -> f64 {
    limit + limit.abs() * LIMIT
}
