//! Plans that are alike: ties in score, near-twins in value, and the bulk of the plans without their outliers.

use super::Table;
use crate::model::tolerance;

/// Scores this close are all but tied: they print alike to three decimals, or nearly.
const NEAR_TIE: f64 = 1e-3;
/// Near-twins differ by at most this share of the bulk's range, in every objective.
const TWIN_REACH: f64 = 0.03;
/// With fewer plans, all can be seen, and none is an outlier or folded away.
const MANY: usize = 20;
/// Plans below this many that differ are not folded, which keeps a change of weights quick.
const MOST_LEADERS: usize = 500;

/// The plans that score as the first does.
#[derive(Debug, PartialEq)]
pub struct Tie {
    pub rows: Vec<usize>,
    /// Otherwise they are only very near.
    pub is_exact: bool,
}

impl Table {
    pub fn score_alike(&self, a: usize, b: usize, weights: &[f64]) -> bool {
        self.is_within_limits(a) == self.is_within_limits(b)
            && (self.score(a, weights) - self.score(b, weights)).abs() <= tolerance::EQUAL
    }

    /// Among the runners-up in the `ranking` of `weights`.
    pub fn tie_for_first(&self, ranking: &[usize], weights: &[f64]) -> Option<Tie> {
        let (&first, others) = ranking[..self.contenders().len()].split_first()?;
        let is_exact = self.score_alike(first, *others.first()?, weights);
        let most = self.score(first, weights) + if is_exact { tolerance::EQUAL } else { NEAR_TIE };
        let rows: Vec<usize> = others.iter().copied().take_while(|&row| self.score(row, weights) <= most).collect();
        (!rows.is_empty()).then_some(Tie { rows, is_exact })
    }

    /// An objective's least and greatest value, leaving out those that lie further from the middle eight tenths of the
    /// plans than those span.
    pub fn bulk(&self, objective: usize) -> (f64, f64) {
        let mut values: Vec<f64> = self.rows().map(|row| self.values(row)[objective]).collect();
        let (last, tenth) = (values.len() - 1, if values.len() < MANY { 0 } else { values.len() / 10 });
        let [low, high] = [tenth, last - tenth].map(|at| *values.select_nth_unstable_by(at, f64::total_cmp).1);
        let reach = if high > low { high - low } else { f64::INFINITY };
        let near = values.into_iter().filter(|&value| value >= low - reach && value <= high + reach);
        near.fold((low, high), |(low, high), value| (low.min(value), high.max(value)))
    }

    /// For each row, the first plan in `ranking` that it is a near-twin of and that has no such plan before it. That may
    /// be the row itself. This is Hartigan's leader clustering.
    pub fn leaders(&self, ranking: &[usize]) -> Vec<usize> {
        let mut leaders: Vec<Option<usize>> = vec![None; ranking.len()];
        if ranking.len() >= MANY {
            let reach: Vec<f64> =
                (0..self.objectives()).map(|at| self.bulk(at)).map(|(low, high)| TWIN_REACH * (high - low)).collect();
            let mut sorted: Vec<(f64, usize)> = self.rows().map(|row| (self.values(row)[0], row)).collect();
            sorted.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            let mut rest = ranking.iter().copied();
            for _ in 0..MOST_LEADERS {
                let Some(leader) = rest.find(|&row| leaders[row].is_none()) else { break };
                let (own, is_within) = (self.values(leader), self.is_within_limits(leader));
                let near = sorted[sorted.partition_point(|it| it.0 < own[0] - reach[0])..].iter();
                for &(_, row) in near.take_while(|it| it.0 <= own[0] + reach[0]) {
                    let is_near = |at: usize| (self.values(row)[at] - own[at]).abs() <= reach[at];
                    if leaders[row].is_none() && self.is_within_limits(row) == is_within && (1..own.len()).all(is_near)
                    {
                        leaders[row] = Some(leader);
                    }
                }
            }
        }
        leaders.into_iter().enumerate().map(|(row, leader)| leader.unwrap_or(row)).collect()
    }
}
