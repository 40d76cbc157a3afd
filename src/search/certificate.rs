//! What is known about a result, and on what that rests. Every claim of "proven" or "within" is decided here.

use crate::error::SELF_CHECKS;
use crate::evaluate::Scorer;
use crate::model::tolerance;

/// What shows that no plan beats the front.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Proof {
    /// The front is one plan, which meets a lower bound in every objective.
    Bounds,
    /// Every plan was scored exactly, or pruned by a lower bound.
    Enumeration,
}

/// How much is known about the front as a whole, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    BestFound,
    /// Every plan was scored or pruned, but some scores rest on a heuristic allocation or reply, or the front was
    /// thinned.
    Enumerated,
    /// It is complete and exact.
    Proven(Proof),
}

/// What is known about the front's best value of one objective.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Claim {
    /// No plan is better.
    Optimal,
    /// No plan is better by more than this share of the bound.
    Within(f64),
    /// Nothing useful is proved.
    BestFound,
    /// The value assumes a rival's reply that may not be their best.
    Optimistic,
}

/// Values and bounds here are signed so that less is better.
#[derive(Clone, Debug, PartialEq)]
pub struct Certificate {
    pub standing: Standing,
    /// For each objective, a value that no plan is below.
    pub bounds: Vec<Option<f64>>,
    /// For each objective, whether a value on the front rests on a heuristic reply by a rival.
    pub has_heuristic_reply: Vec<bool>,
}

/// A gap above this share of the bound tells people nothing.
const WIDEST_USEFUL_GAP: f64 = 0.5;

impl Certificate {
    pub fn is_proven(&self) -> bool {
        matches!(self.standing, Standing::Proven(_))
    }

    pub fn is_enumerated(&self) -> bool {
        matches!(self.standing, Standing::Enumerated | Standing::Proven(Proof::Enumeration))
    }

    /// The claim for an objective whose best value on the front is `best`.
    pub fn claim(&self, objective: usize, best: f64) -> Claim {
        match self.gap(objective, best) {
            _ if self.has_heuristic_reply[objective] => Claim::Optimistic,
            gap if self.is_proven() || gap == Some(0.0) => Claim::Optimal,
            Some(gap) if (0.0..WIDEST_USEFUL_GAP).contains(&gap) => Claim::Within(gap),
            _ => Claim::BestFound,
        }
    }

    /// How far `best` is above the bound, as a share of the bound.
    fn gap(&self, objective: usize, best: f64) -> Option<f64> {
        self.bounds[objective].map(|bound| if best == bound { 0.0 } else { (best - bound) / bound.abs() })
    }

    /// The certificate of the joint front of two searches of one problem, whose best values are `best`. Each one's
    /// proofs hold for the other's plans, and if one does not, neither is trusted.
    pub fn combined(&self, other: &Self, best: &[f64]) -> Self {
        let tighter =
            |(ours, theirs): (&Option<f64>, &Option<f64>)| ours.iter().chain(theirs).copied().reduce(f64::max);
        let replies = self.has_heuristic_reply.iter().zip(&other.has_heuristic_reply);
        let joint = Self {
            standing: self.standing.max(other.standing),
            bounds: self.bounds.iter().zip(&other.bounds).map(tighter).collect(),
            has_heuristic_reply: replies.map(|(ours, theirs)| ours | theirs).collect(),
        };
        let is_beaten = |at: usize| joint.gap(at, best[at]).is_some_and(|gap| gap < -tolerance::EQUAL);
        if (0..best.len()).any(is_beaten) { joint.without_proofs() } else { joint }
    }

    /// For a front from which plans were dropped.
    pub fn thinned(self) -> Self {
        Self { standing: if self.is_enumerated() { Standing::Enumerated } else { Standing::BestFound }, ..self }
    }

    pub fn without_proofs(self) -> Self {
        Self { standing: Standing::BestFound, bounds: vec![None; self.bounds.len()], ..self }
    }
}

/// What a search has shown so far about the plans that it has not found.
pub struct Evidence {
    /// Every plan was scored or pruned.
    pub is_enumerated: bool,
    /// Branch and bound has shown that no plan is feasible.
    pub is_impossible: bool,
    /// For each objective, the best Lagrangian bound.
    relaxed: Vec<Option<f64>>,
}

impl Evidence {
    pub fn new(objectives: usize) -> Self {
        Self { is_enumerated: false, is_impossible: false, relaxed: vec![None; objectives] }
    }

    pub fn add_bound(&mut self, objective: usize, bound: f64) {
        self.relaxed[objective] = Some(self.relaxed[objective].map_or(bound, |known| known.max(bound)));
    }

    /// Whether every plan was scored exactly, or pruned.
    pub fn is_exact(&self, scorer: &Scorer) -> bool {
        self.is_enumerated && scorer.heuristic_bound().is_none()
    }

    /// A value of an objective that no plan is below. It is the front's `best` where that is known to be optimal.
    pub fn bound(&self, scorer: &Scorer, objective: usize, best: f64) -> Option<f64> {
        let enumerated =
            self.is_enumerated.then(|| scorer.heuristic_bound().map_or(best, |low| low[objective].min(best)));
        let slack = |bound: f64| scorer.resolution().slack(objective, bound);
        let relaxed = self.relaxed[objective].and_then(|bound| checked_bound(bound, best, slack(bound)));
        let bound = enumerated.into_iter().chain(relaxed).filter(|bound| bound.is_finite()).reduce(f64::max)?;
        Some(if best <= bound + slack(bound) { best } else { bound })
    }

    /// What it shows about a front of so many `plans` with these `best` values.
    pub fn standing(&self, scorer: &Scorer, plans: usize, best: &[f64]) -> Standing {
        let meets_bound = |objective: usize| self.bound(scorer, objective, best[objective]) == Some(best[objective]);
        if self.is_exact(scorer) {
            Standing::Proven(Proof::Enumeration)
        } else if plans == 1 && (0..best.len()).all(meets_bound) {
            Standing::Proven(Proof::Bounds)
        } else if self.is_enumerated {
            Standing::Enumerated
        } else {
            Standing::BestFound
        }
    }
}

/// `bound`, brought down to the `best` value found if it is above that by no more than `slack`.
///
/// A bound that a plan beats is a fault of ours. Tests fail on it; a release must not lose the user's search, so it
/// claims nothing.
pub fn checked_bound(bound: f64, best: f64, slack: f64) -> Option<f64> {
    assert!(!SELF_CHECKS || bound <= best + slack, "the bound {bound} is beaten by a plan at {best}");
    (bound <= best + slack).then_some(bound.min(best))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn certificate(standing: Standing, bound: Option<f64>) -> Certificate {
        Certificate { standing, bounds: vec![bound], has_heuristic_reply: vec![false] }
    }

    #[test]
    fn a_claim_follows_the_gap() {
        let claims =
            [100.0, 102.0, 160.0, 90.0].map(|best| certificate(Standing::BestFound, Some(100.0)).claim(0, best));
        assert_eq!(claims, [Claim::Optimal, Claim::Within(0.02), Claim::BestFound, Claim::BestFound]);
    }

    #[test]
    fn joined_searches_keep_the_stronger_proof_unless_a_plan_beats_it() {
        let (proven, loose) = (Standing::Proven(Proof::Enumeration), certificate(Standing::BestFound, Some(80.0)));
        let tight = certificate(proven, Some(100.0));
        assert_eq!(loose.combined(&tight, &[100.0]), tight);
        assert_eq!(loose.combined(&tight, &[99.0]), certificate(Standing::BestFound, None));
        assert_eq!(tight.thinned(), certificate(Standing::Enumerated, Some(100.0)));
    }
}
