//! The rules on sites as linear constraints, Σ coefficient · open ≤ limit, over the candidates of a separable problem.
//! The count of sites is not among them, as the Lagrangian subproblem keeps that itself.

use rustc_hash::FxHashSet;

use crate::model::objective::Fidelity;
use crate::model::{tolerance, widen, work};
use crate::search::findings::fingerprint;
use crate::search::surrogate::Separable;

/// No clique is added once the constraints have this many terms.
const MOST_TERMS: usize = 1_000_000;

/// What is decided about a candidate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixing {
    Free,
    Open,
    Closed,
}

/// Scaled so that a usual coefficient is about 1.
pub struct Constraint {
    pub terms: Vec<(u32, f64)>,
    pub limit: f64,
}

pub struct Constraints {
    pub all: Vec<Constraint>,
    /// For each candidate, the constraints that it is in and its coefficient there.
    pub of_candidate: Vec<Vec<(u32, f64)>>,
    /// The fingerprints of the cliques.
    cliques: FxHashSet<u64>,
    terms: usize,
}

impl Constraints {
    /// All but the cliques, which are too many to list, and are added as they are found to bind.
    pub fn new(separable: &Separable) -> Self {
        let (sites, scorer) = (&separable.lists.sites, separable.context.scorer);
        let mut constraints = Self {
            all: Vec::new(),
            of_candidate: vec![Vec::new(); sites.len()],
            cliques: FxHashSet::default(),
            terms: 0,
        };
        separable.feasible_set.each_linear_rule(|coefficients, limit| {
            let terms = coefficients.map(|(site, coefficient)| (separable.lists.proxy(site) as u32, coefficient));
            constraints.add(terms.collect(), limit);
        });
        for (objective, surrogate) in scorer.problem().objectives.iter().zip(scorer.surrogates()) {
            let is_sum_of_sites = surrogate.per_trip.is_none() && surrogate.fidelity == Fidelity::Exact;
            let Some(values) = surrogate.per_site.as_ref().filter(|_| is_sum_of_sites) else { continue };
            let limits = objective
                .at_most
                .map(|most| (1.0, most))
                .into_iter()
                .chain(objective.at_least.map(|least| (-1.0, least)));
            for (side, limit) in limits {
                let sign = side * objective.sense.sign();
                let terms = (0..).zip(sites).map(|(candidate, &site)| (candidate, sign * values[site]));
                constraints.add(terms.collect(), widen(widen(side * limit)) - sign * surrogate.constant);
            }
        }
        constraints
    }

    fn add(&mut self, mut terms: Vec<(u32, f64)>, limit: f64) {
        terms.retain(|&(_, coefficient)| coefficient != 0.0);
        let mut sizes: Vec<f64> = terms.iter().map(|(_, coefficient)| coefficient.abs()).collect();
        if sizes.is_empty() || terms.iter().map(|(_, coefficient)| coefficient.max(0.0)).sum::<f64>() <= limit {
            return;
        }
        let usual = *sizes.select_nth_unstable_by(terms.len() / 2, f64::total_cmp).1;
        for (candidate, coefficient) in &mut terms {
            *coefficient /= usual;
            self.of_candidate[*candidate as usize].push((self.all.len() as u32, *coefficient));
        }
        self.terms += terms.len();
        self.all.push(Constraint { terms, limit: limit / usual });
    }

    /// Allows one of these candidates at most, and says whether that is new.
    pub fn add_clique(&mut self, candidates: &[usize]) -> bool {
        let is_new = self.terms < MOST_TERMS && self.cliques.insert(fingerprint(candidates));
        if is_new {
            self.add(candidates.iter().map(|&candidate| (candidate as u32, 1.0)).collect(), 1.0);
        }
        is_new
    }

    /// Fixes each free candidate that a constraint leaves no choice. False if one cannot be met at all.
    pub fn propagate(&self, fixings: &mut [Fixing]) -> bool {
        work::spend(self.terms * 3);
        for Constraint { terms, limit } in &self.all {
            let least = |&(candidate, coefficient): &(u32, f64)| match fixings[candidate as usize] {
                Fixing::Open => coefficient,
                Fixing::Free => coefficient.min(0.0),
                Fixing::Closed => 0.0,
            };
            let (sum, size) =
                terms.iter().map(least).fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()));
            let room = limit - sum + size * tolerance::SUM;
            if room < 0.0 {
                return false;
            }
            for &(candidate, coefficient) in terms.iter().filter(|(_, coefficient)| coefficient.abs() > room) {
                if let fixing @ Fixing::Free = &mut fixings[candidate as usize] {
                    *fixing = if coefficient > 0.0 { Fixing::Closed } else { Fixing::Open };
                }
            }
        }
        true
    }
}
