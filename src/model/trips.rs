//! The journeys that an allocation asks of people, in the form that objectives read.

/// One entry for each point, or for each share of a point that is split, in any order.
#[derive(Clone, Copy, Debug, Default)]
pub struct Trips<'a> {
    /// The demand point that each is, or is a share of.
    pub point: &'a [usize],
    /// Infinite where there is no trip.
    pub travel: &'a [f64],
    pub weight: &'a [f64],
    /// Whether each goes to a site of the type that it prefers; empty without preferences.
    pub is_pleased: &'a [bool],
    /// Whether a point that is not empty has no trip.
    pub has_unserved: bool,
}

impl Trips<'_> {
    /// The point, the weight and the trip of each entry that has weight, with `unserved` for no trip.
    pub fn charged(&self, unserved: f64) -> impl Iterator<Item = (usize, f64, f64)> + Clone {
        let entries = self.point.iter().zip(self.weight).zip(self.travel).filter(|((_, weight), _)| **weight > 0.0);
        entries.map(move |((&point, &weight), &trip)| (point, weight, if trip.is_finite() { trip } else { unserved }))
    }
}
