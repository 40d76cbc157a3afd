//! Which candidate to branch on: the one whose two branches are expected to raise the bound most, going by what they
//! did elsewhere in the tree (Bénichou et al. 1971; the product rule of Achterberg 2007).

use crate::model::tolerance;

/// A branch that moves a candidate less than this is taken to move it this much.
const LEAST_MOVE: f64 = 0.05;

/// The decision that made a node.
#[derive(Clone, Copy)]
pub struct Branch {
    pub candidate: usize,
    pub opens: bool,
    /// How open the candidate was in the parent's relaxation, and that relaxation's value.
    pub share: f64,
    pub value: f64,
}

impl Branch {
    pub fn opened(self) -> Option<usize> {
        self.opens.then_some(self.candidate)
    }
}

/// For closing and for opening: the rises in the bound for each unit of movement, as a sum and a count.
type Rises = [(f64, f64); 2];

pub struct Pseudocosts {
    of_candidate: Vec<Rises>,
    of_all: Rises,
}

impl Pseudocosts {
    pub fn new(candidates: usize) -> Self {
        Self { of_candidate: vec![Rises::default(); candidates], of_all: Rises::default() }
    }

    pub fn record(&mut self, Branch { candidate, opens, share, .. }: Branch, rise: f64) {
        let moved = if opens { 1.0 - share } else { share }.max(LEAST_MOVE);
        for rises in [&mut self.of_candidate[candidate], &mut self.of_all] {
            let (sum, count) = &mut rises[usize::from(opens)];
            (*sum, *count) = (*sum + rise / moved, *count + 1.0);
        }
    }

    /// The best of `free`, given how far each candidate is `opened`.
    pub fn choose(&self, free: impl Iterator<Item = usize>, opened: &[f64]) -> Option<usize> {
        let usual = self.of_all.map(|(sum, count)| (sum / count.max(1.0)).max(tolerance::TINY));
        // The mean of all counts as one more rise, so that an untried candidate has a chance.

        let rate = |candidate: usize, side: usize| {
            let (sum, count) = self.of_candidate[candidate][side];
            (sum / usual[side] + 1.0) / (count + 1.0)
        };

        let score = |at: usize| opened[at] * rate(at, 0) * (1.0 - opened[at]) * rate(at, 1);
        free.map(|candidate| (score(candidate), candidate))
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, candidate)| candidate)
    }
}
