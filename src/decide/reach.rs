//! Whether any weighted sum picks a plan. One in a dent of the front is out of every sum's reach.

use nalgebra::DMatrix;

use super::{Scoring, Table, equal_weights};
use crate::model::tolerance;
use crate::parallel;

/// Beyond this many plans, counting those in dents would hold up a report.
const MOST_COUNTED: usize = 5_000;

/// What weighting would have missed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Dents {
    /// The plans that no weighted sum picks.
    pub unreachable: usize,
    pub plans: usize,
}

impl Table {
    /// Among the plans that can be picked; `None` if they are too many to count.
    pub fn dents(&self) -> Option<Dents> {
        let rows = Some(self.contenders()).filter(|rows| rows.len() <= MOST_COUNTED)?;
        let unreachable = parallel::map(rows, |&row| usize::from(self.out_of_reach(row))).iter().sum();
        Some(Dents { unreachable, plans: rows.len() })
    }
    /// Whether, at every weighting, some other plan has a better weighted sum than `row`.
    pub fn out_of_reach(&self, row: usize) -> bool {
        // Find the weights that suit the plan best against the rivals met so far, then the plan that wins there.
        let mut rivals: Vec<usize> = Vec::new();
        let mut weights = equal_weights(self.objectives());
        loop {
            let sum = |row| Scoring::Sum.score(self.scaled(row), &weights);
            let winner = self.least(sum);
            if sum(row) <= sum(winner) + tolerance::EQUAL {
                return false;
            }
            if rivals.contains(&winner) {
                return true;
            }
            rivals.push(winner);
            let lag = |rival: usize, at: usize| self.scaled(row)[at] - self.scaled(rivals[rival])[at];
            weights = least_worst_mix(&DMatrix::from_fn(rivals.len(), self.objectives(), lag));
        }
    }
}

/// The weights on the columns that make the largest row total least: a matrix game, solved by the simplex method.
/// It is ours because `microlp` would add a sparse matrix library to the first build, for tableaux of a few rows.
fn least_worst_mix(game: &DMatrix<f64>) -> Vec<f64> {
    let (rows, columns) = game.shape();
    let (size, last) = (game.amax().max(f64::MIN_POSITIVE), columns + rows);
    // Maximise the sum of u where (game, made positive) · u ≤ 1. The last row is the objective.
    let mut tableau = DMatrix::from_fn(rows + 1, last + 1, |row, column| match (row < rows, column < columns) {
        (true, true) => game[(row, column)] / size + 2.0,
        (true, false) => f64::from(column == last || column == columns + row),
        (false, true) => -1.0,
        (false, false) => 0.0,
    });
    let mut basis: Vec<usize> = (columns..last).collect();
    // Bland's rule cannot cycle; the count guards against rounding.
    for _ in 0..50 * last {
        let Some(entering) = (0..last).find(|&column| tableau[(rows, column)] < -tolerance::SUM) else { break };
        let ratio = |row: usize| tableau[(row, last)] / tableau[(row, entering)];
        let candidates = (0..rows).filter(|&row| tableau[(row, entering)] > tolerance::LIMIT);
        let Some(leaving) = candidates.min_by(|&a, &b| ratio(a).total_cmp(&ratio(b)).then(basis[a].cmp(&basis[b])))
        else {
            break;
        };
        let pivot = tableau.row(leaving) / tableau[(leaving, entering)];
        tableau -= tableau.column(entering).clone_owned() * &pivot;
        tableau.set_row(leaving, &pivot);
        basis[leaving] = entering;
    }
    let amount = |column| basis.iter().position(|&basic| basic == column).map_or(0.0, |row| tableau[(row, last)]);
    (0..columns).map(|column| amount(column).max(0.0) / tableau[(rows, last)]).collect()
}
