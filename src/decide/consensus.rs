//! Minimax regret. A person's regret for a plan is its score less that of their own pick, and the compromise is the plan
//! whose largest regret is least.

use super::{Stakeholder, Table};

#[derive(Clone, Debug, PartialEq)]
pub struct Consensus {
    /// Each person's best row.
    pub picks: Vec<usize>,
    /// The row with the least largest regret; with nobody to ask, the knee.
    pub compromise: usize,
    weights: Vec<Vec<f64>>,
    best_scores: Vec<f64>,
}

impl Table {
    pub fn consensus(&self, people: &[Stakeholder]) -> Consensus {
        let weights: Vec<Vec<f64>> = people.iter().map(|person| person.weights.clone()).collect();
        let picks: Vec<usize> = weights.iter().map(|weights| self.pick(weights)).collect();
        let best_scores = picks.iter().zip(&weights).map(|(&row, weights)| self.score(row, weights)).collect();
        let mut consensus = Consensus { compromise: picks.first().copied().unwrap_or(0), picks, weights, best_scores };
        // Where all agree, their plan stands even if another ties with it.
        if people.is_empty() || consensus.picks.iter().any(|&pick| pick != consensus.compromise) {
            consensus.compromise = self.least(|row| consensus.largest_regret(self, row));
        }
        consensus
    }
}

impl Consensus {
    /// A plan's score for one person, less that of their pick. Only a plan beyond a limit can be below 0.
    pub fn regret(&self, table: &Table, person: usize, row: usize) -> f64 {
        table.score(row, &self.weights[person]) - self.best_scores[person]
    }

    pub fn largest_regret(&self, table: &Table, row: usize) -> f64 {
        (0..self.picks.len()).map(|person| self.regret(table, person, row)).fold(0.0, f64::max)
    }
}
