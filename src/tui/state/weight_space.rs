//! What wins over all possible weights: the sites' shares, and a picture of the weights by winning plan.

use std::sync::Arc;

use super::Plans;
use crate::decide::SiteShare;
use crate::present::PlanTable;

pub struct WeightSpace {
    /// The table that was analysed; a search may have replaced it since.
    pub table: Arc<PlanTable>,
    pub slice: Slice,
    pub shares: Vec<SiteShare>,
    /// The winning row at each step of the first and second corner's weight.
    winners: Vec<Vec<usize>>,
}

/// Up to three objectives that share out their weight, while any others keep theirs.
#[derive(Clone, Debug, PartialEq)]
pub struct Slice {
    pub corners: Vec<usize>,
    /// The weights of the others, and 0 for the corners.
    rest: Vec<f64>,
}

impl Slice {
    /// With more than three objectives, the corners are the chart's three `axes`.
    pub fn new(mut rest: Vec<f64>, axes: [usize; 3]) -> Self {
        let corners = if rest.len() <= 3 { (0..rest.len()).collect() } else { axes.to_vec() };
        corners.iter().for_each(|&corner| rest[corner] = 0.0);
        Self { corners, rest }
    }

    fn steps(&self) -> usize {
        if self.corners.len() < 3 { 200 } else { 48 }
    }

    fn weights(&self, shares: [f64; 3]) -> Vec<f64> {
        let (mut weights, free) = (self.rest.clone(), (1.0 - self.rest.iter().sum::<f64>()).max(0.0));
        self.corners.iter().zip(shares).for_each(|(&corner, share)| weights[corner] = share * free);
        weights
    }
}

impl WeightSpace {
    pub fn new(table: Arc<PlanTable>, plans: &Plans, slice: Slice) -> Self {
        let steps = slice.steps();
        let winner = |first: usize, second: usize| {
            table.pick(&slice.weights([first, second, steps - first - second].map(|step| step as f64 / steps as f64)))
        };
        let winners = (0..=steps).map(|first| match slice.corners.len() {
            3 => (0..=steps - first).map(|second| winner(first, second)).collect(),
            _ => vec![winner(first, steps - first)],
        });
        Self { winners: winners.collect(), shares: table.site_shares(|row| plans.sites(row)), table, slice }
    }

    /// The row that wins where the first two corners have these shares of the weight.
    pub fn winner(&self, first: f64, second: f64) -> usize {
        let step = |share: f64, most: usize| ((share * self.slice.steps() as f64).round() as usize).min(most);
        let line = &self.winners[step(first, self.winners.len() - 1)];
        line[step(second, line.len() - 1)]
    }
}
