//! How far a weight can move before the pick changes.

use super::{Scoring, Table, with_weight};

impl Table {
    /// The least and greatest weight of `objective` at which the pick of `weights` stays first,
    /// the other weights keeping their proportions.
    pub fn stability(&self, weights: &[f64], objective: usize) -> (f64, f64) {
        if self.objectives() == 1 {
            return (0.0, 1.0);
        }
        // With odds r = w / (1 - w), a plan scores r·own + rest, or under Chebyshev the larger of r·own and peak.
        let others = with_weight(weights, objective, 0.0);
        let parts = |row: usize| {
            let scaled = self.scaled(row);
            (scaled[objective], Scoring::Sum.score(scaled, &others), self.method.score(scaled, &others))
        };
        let (own, rest, peak) = parts(self.pick(weights));
        let (mut low, mut high) = (0.0_f64, f64::INFINITY);
        for &row in self.contenders() {
            let (rival_own, rival_rest, rival_peak) = parts(row);
            let sums_meet = (rival_rest - rest) / (own - rival_own);
            match self.method {
                Scoring::Sum if rival_own < own => high = high.min(sums_meet),
                Scoring::Sum if rival_own > own => low = low.max(sums_meet),
                Scoring::Sum => {}
                Scoring::Chebyshev if rival_own < own && rival_peak == peak => {
                    high = high.min(sums_meet.min(peak / own))
                }
                Scoring::Chebyshev if rival_own < own => high = high.min(rival_peak / own),
                Scoring::Chebyshev if rival_peak < peak => low = low.max(peak / rival_own),
                Scoring::Chebyshev if rival_peak == peak && rival_own > own => {
                    low = low.max(sums_meet.min(peak / rival_own));
                }
                Scoring::Chebyshev if rival_own == own && rival_rest < rest => high = high.min(rival_peak / own),
                Scoring::Chebyshev => {}
            }
        }
        let weight = |odds: f64| if odds.is_finite() { odds.max(0.0) / (1.0 + odds.max(0.0)) } else { 1.0 };
        (weight(low).min(weights[objective]), weight(high).max(weights[objective]))
    }
}
