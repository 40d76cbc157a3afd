//! The journeys that an allocation asks of people, in the form that objectives read.

/// One entry for each point, or for each share of a point that is split, in any order.
#[derive(Clone, Copy, Debug, Default)]
pub struct Trips<'a> {
    /// Infinite for the unserved; but 0 for an empty point with no trip, which counts in nothing.
    pub travel: &'a [f64],
    pub weight: &'a [f64],
    /// The weight that is served by a site of the type that it prefers.
    pub satisfied: f64,
}
