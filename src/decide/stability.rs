//! How far a weight can move before the pick changes.

use super::{Scoring, Table, with_weight};

/// A plan's score as one weight w moves. With odds r = w / (1 - w) it is in proportion to r·own + rest, or under
/// Chebyshev to the larger of r·own and peak.
struct Parts {
    own: f64,
    rest: f64,
    peak: f64,
}

impl Parts {
    /// The score, and the sum that breaks its ties.
    fn at(&self, odds: f64, method: Scoring) -> (f64, f64) {
        let sum = odds * self.own + self.rest;
        (if method == Scoring::Sum { sum } else { (odds * self.own).max(self.peak) }, sum)
    }
}

impl Table {
    /// The least and greatest weight of `objective` at which the pick of `weights` stays first,
    /// the other weights keeping their proportions.
    pub fn stability(&self, weights: &[f64], objective: usize) -> (f64, f64) {
        if self.objectives() == 1 {
            return (0.0, 1.0);
        }
        let others = with_weight(weights, objective, 0.0);
        let parts = |row: usize| {
            let scaled = self.scaled(row);
            let terms = (0..scaled.len()).filter(|&at| at != objective).map(|at| scaled[at] * others[at]);
            let (rest, peak) = terms.fold((0.0, f64::NEG_INFINITY), |(sum, peak), term| (sum + term, term.max(peak)));
            Parts { own: scaled[objective], rest, peak }
        };
        let (pick, now) = (parts(self.pick(weights)), weights[objective] / (1.0 - weights[objective]));
        let (mut low, mut high) = (0.0_f64, f64::INFINITY);
        for rival in self.contenders().iter().map(|&row| parts(row)) {
            // Which of the two comes first can change only where two of their straight pieces meet.
            let mut edges = vec![0.0, (rival.rest - pick.rest) / (pick.own - rival.own)];
            if self.method == Scoring::Chebyshev {
                edges.extend([pick.peak, rival.peak].into_iter().flat_map(|peak| [peak / pick.own, peak / rival.own]));
            }
            edges.retain(|&edge| edge >= 0.0 && edge.is_finite());
            edges.sort_unstable_by(f64::total_cmp);
            for (&from, &to) in edges.iter().zip(edges[1..].iter().chain([&f64::INFINITY])) {
                let between = if to.is_finite() { from.midpoint(to) } else { 2.0 * from + 1.0 };
                let is_stretch = to > from * (1.0 + crate::model::tolerance::EQUAL);
                if is_stretch && rival.at(between, self.method) < pick.at(between, self.method) {
                    if between < now { low = low.max(to) } else { high = high.min(from) }
                }
            }
        }
        let weight = |odds: f64| if odds.is_finite() { odds / (1.0 + odds) } else { 1.0 };
        (weight(low).min(weights[objective]), weight(high).max(weights[objective]))
    }
}
