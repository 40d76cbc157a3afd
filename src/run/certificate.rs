//! A run's certificate. The saved format spreads it over several keys, which only this file reads and writes.

use super::Run;
use crate::model::AllocationMethod;
use crate::model::objective::Kind;
use crate::search::{Certificate, Claim, Proof, Standing};

impl Run {
    pub fn certificate(&self) -> Certificate {
        let standing = match (self.proven, self.search.enumerated) {
            (true, true) => Standing::Proven(Proof::Enumeration),
            (true, false) => Standing::Proven(Proof::Bounds),
            (false, true) => Standing::Enumerated,
            (false, false) => Standing::BestFound,
        };
        let has_heuristic_reply = self.objectives.iter().map(|objective| objective.optimistic).collect();
        Certificate { standing, bounds: self.signed(&self.bounds), has_heuristic_reply }
    }

    pub(super) fn set_certificate(&mut self, certificate: &Certificate) {
        (self.proven, self.search.enumerated) = (certificate.is_proven(), certificate.is_enumerated());
        self.bounds = self.signed(&certificate.bounds);
        let replies = self.objectives.iter_mut().zip(&certificate.has_heuristic_reply);
        replies.for_each(|(objective, &is_heuristic)| objective.optimistic = is_heuristic);
    }

    /// Between real units and those in which less is better, either way.
    fn signed(&self, bounds: &[Option<f64>]) -> Vec<Option<f64>> {
        bounds.iter().zip(self.signs()).map(|(bound, sign)| bound.map(|bound| sign * bound + 0.0)).collect()
    }

    /// The front's best value of each objective, signed so that less is better.
    pub(super) fn best_values(&self) -> Vec<f64> {
        let best = |(at, sign): (usize, f64)| {
            self.plans.iter().map(|plan| sign * plan.values[at]).fold(f64::INFINITY, f64::min)
        };
        self.signs().into_iter().enumerate().map(best).collect()
    }

    /// What is known about the front's best value of an objective.
    pub fn claim(&self, objective: usize) -> Claim {
        self.certificate().claim(objective, self.best_values()[objective])
    }

    /// What is known about the result as a whole.
    pub fn overall_claim(&self) -> Claim {
        match self.objectives.len() {
            _ if self.certificate().is_proven() => Claim::Optimal,
            1 => self.claim(0),
            _ => Claim::BestFound,
        }
    }

    /// Whether sending people some other way than by least total travel might better an objective's best value.
    pub fn rests_on_allocation(&self, objective: usize) -> bool {
        self.search.allocation != AllocationMethod::Nearest
            && Kind::named(&self.objectives[objective].kind).is_some_and(|kind| kind.other_allocations_may_improve)
    }
}
