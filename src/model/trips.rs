//! The journeys that an allocation asks of people, in the form that objectives read.

/// One entry for each point, or for each share of a point that is split, in any order.
#[derive(Clone, Copy, Debug, Default)]
pub struct Trips<'a> {
    /// Infinite where there is no trip.
    pub travel: &'a [f64],
    pub weight: &'a [f64],
    /// Whether each goes to a site of the type that it prefers; empty without preferences.
    pub is_pleased: &'a [bool],
    /// Whether a point that is not empty has no trip.
    pub has_unserved: bool,
}
