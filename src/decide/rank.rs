//! Scores, and the order that they give: Σ weight · scaled value, or by Chebyshev the largest of those products.

use std::cmp::Ordering;

use super::{Scoring, Table};

impl Scoring {
    /// Lower is better.
    #[inline]
    pub fn score(self, scaled: &[f64], weights: &[f64]) -> f64 {
        let weighted = scaled.iter().zip(weights).map(|(value, weight)| value * weight);
        match self {
            Self::Sum => weighted.sum(),
            Self::Chebyshev => weighted.fold(f64::NEG_INFINITY, f64::max),
        }
    }
}

impl Table {
    /// Lower is better.
    #[inline]
    pub fn score(&self, row: usize, weights: &[f64]) -> f64 {
        self.method.score(self.scaled(row), weights)
    }

    /// Every row, best first; those beyond a limit come last.
    pub fn ranking(&self, weights: &[f64]) -> Vec<usize> {
        let mut scored: Vec<(bool, f64, usize)> =
            self.rows().map(|row| (!self.is_within_limits(row), self.score(row, weights), row)).collect();
        scored.sort_unstable_by(|a, b| {
            a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)).then_with(|| self.break_tie(a.2, b.2, weights))
        });
        scored.into_iter().map(|(_, _, row)| row).collect()
    }

    /// The first row of the ranking.
    pub fn pick(&self, weights: &[f64]) -> usize {
        let mut best = (f64::INFINITY, self.contenders()[0]);
        for &row in self.contenders() {
            let score = self.score(row, weights);
            if score < best.0 || (score == best.0 && self.break_tie(row, best.1, weights).is_lt()) {
                best = (score, row);
            }
        }
        best.1
    }

    /// By the weighted sum and then `t`, so that a plan never comes before one that beats it outright.
    fn break_tie(&self, a: usize, b: usize, weights: &[f64]) -> Ordering {
        let sum = |row| Scoring::Sum.score(self.scaled(row), weights);
        sum(a).total_cmp(&sum(b)).then_with(|| self.t(a).total_cmp(&self.t(b))).then(a.cmp(&b))
    }

    /// The contender with the least `key`; ties go to the least `t`.
    pub(super) fn least(&self, key: impl Fn(usize) -> f64) -> usize {
        let keyed = self.contenders().iter().map(|&row| (key(row), row));
        let least = keyed.min_by(|a, b| a.0.total_cmp(&b.0).then_with(|| self.t(a.1).total_cmp(&self.t(b.1))));
        least.expect("a table has a plan").1
    }

    /// The best plan for one objective alone.
    pub fn best_for(&self, objective: usize) -> usize {
        self.least(|row| self.scaled(row)[objective])
    }

    /// The plan that bulges furthest towards the ideal, which is the one with the least `t`.
    pub fn knee(&self) -> usize {
        self.least(|row| self.t(row))
    }

    /// The contenders that are as good as these `values` in every way and better in one. A missing value is the worst.
    pub fn beating<'a>(&'a self, values: &'a [f64]) -> impl Iterator<Item = usize> + 'a {
        let lacks_value = values.iter().any(|value| value.is_nan());
        self.contenders().iter().copied().filter(move |&row| {
            let changes = self.changes(values, self.values(row));
            (lacks_value || !changes.is_empty()) && changes.iter().all(|change| change.better)
        })
    }

    /// A plan that is as good as `row` in every way and better in one. A front has none; a table from elsewhere may.
    pub fn beaten_by(&self, row: usize) -> Option<usize> {
        let own = self.scaled(row);
        let beats =
            |&other: &usize| self.scaled(other) != own && self.scaled(other).iter().zip(own).all(|(a, b)| a <= b);
        self.rows().filter(beats).min_by(|&a, &b| self.t(a).total_cmp(&self.t(b)))
    }
}
