//! A weighted sum of the objectives, Σ weight · value, by which a single-objective method can order plans.

use rand::RngExt;

use super::Rng;
use crate::evaluate::{Scored, Values};
use crate::model::tolerance;

/// No objective of a random direction is left without a say in ties.
const LEAST_WEIGHT: f64 = 1e-6;

/// What each objective's own units are multiplied by.
#[derive(Clone, Copy, Debug)]
pub struct Scalarization(pub Values);

impl Scalarization {
    pub fn only(objective: usize) -> Self {
        Self(std::array::from_fn(|at| f64::from(at == objective)))
    }

    /// `weights` on objectives that are first divided by `scale`.
    pub fn scaled(weights: &[f64], scale: &Values) -> Self {
        Self(std::array::from_fn(|at| weights.get(at).map_or(0.0, |weight| weight / scale[at])))
    }

    /// A random direction. Lopsided ones are common, as a front's flanks need them.
    pub fn random(objectives: usize, scale: &Values, rng: &mut Rng) -> Self {
        let power = rng.random_range(0.9..2.0);
        let weights: Vec<f64> =
            (0..objectives).map(|_| (-(1.0 - rng.random::<f64>()).ln()).powf(power) + LEAST_WEIGHT).collect();
        Self::scaled(&weights, scale)
    }

    /// The sum, for finite values.
    #[inline(always)]
    pub fn of(&self, values: &Values) -> f64 {
        // Adding the upper half to the lower, again and again, is what vector instructions do best.
        let (mut terms, mut count): (Values, _) = (std::array::from_fn(|at| self.0[at] * values[at]), values.len());
        while count > 1 {
            let half = count.div_ceil(2);
            (half..count).for_each(|at| terms[at - half] += terms[at]);
            count = half;
        }
        terms[0]
    }

    /// The sum, for bounds that may be infinite where the weight is 0.
    pub fn of_bound(&self, bound: &Values) -> f64 {
        self.0.iter().zip(bound).filter(|(weight, _)| **weight > 0.0).map(|(weight, value)| weight * value).sum()
    }

    /// What a sum must be below to beat `values` by more than rounding error.
    pub fn target(&self, values: &Values) -> f64 {
        self.of(values) - tolerance::IMPROVEMENT * self.of(&values.map(f64::abs))
    }

    /// Whether `a` breaks the rules less than `b`, or both obey them and `a` has the lesser sum.
    pub fn prefers(&self, a: &Scored, b: &Scored) -> bool {
        a.violation < b.violation || (a.feasible() && self.of(&a.values) < self.target(&b.values))
    }

    /// The better of the two, and `held` when they are as good.
    pub fn better(&self, held: Scored, other: Scored) -> Scored {
        if self.prefers(&other, &held) { other } else { held }
    }
}
