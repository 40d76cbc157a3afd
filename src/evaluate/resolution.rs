//! When two values of an objective count as equal.
//!
//! Values that agree to about eleven digits usually differ only in the order of their sums. But a huge charge, cost or
//! weight that no plan avoids leaves the real differences in the last digits, so those values are compared exactly.

use super::Values;
use crate::model::objective::{DistanceCost, Surrogate};
use crate::model::{OUTSIZE, Problem, tolerance};

/// For each objective, the size of its values when nothing outsize is in them; infinite if that is not known.
#[derive(Clone, Copy, Debug)]
pub struct Resolution(Values);

impl Default for Resolution {
    fn default() -> Self {
        Self([f64::INFINITY; _])
    }
}

/// About what the sizes above 0 would add up to without the largest few, for each one of them, and how many there are.
fn usual_size(values: impl Iterator<Item = f64>) -> (f64, f64) {
    let mut sizes: Vec<f64> = values.map(f64::abs).filter(|&size| size > 0.0).collect();
    let Some(ninth_decile) = sizes.len().checked_sub(1).map(|last| last * 9 / 10) else { return (0.0, 0.0) };
    (*sizes.select_nth_unstable_by(ninth_decile, f64::total_cmp).1, sizes.len() as f64)
}

impl Resolution {
    pub fn new(problem: &Problem, surrogates: &[Surrogate]) -> Self {
        let ordinary = |surrogate: &Surrogate| {
            let instance = problem.measured_by(&surrogate.measurand);
            let (weight, points) = usual_size(instance.demand.weight.iter().copied());
            let per_weight = match surrogate.per_trip {
                Some(DistanceCost::Linear { rate, .. }) => rate * instance.travel.typical(),
                Some(_) => 1.0,
                None => 0.0,
            };
            let (per_site, sites) = usual_size(surrogate.per_site.iter().flat_map(|values| values.iter().copied()));
            let size = per_weight * weight * points + per_site * sites.min(*problem.rules.open.end() as f64);
            Some(size).filter(|&size| size > 0.0 && surrogate.elasticity.is_none())
        };
        Self(std::array::from_fn(|at| surrogates.get(at).and_then(ordinary).unwrap_or(f64::INFINITY)))
    }

    /// Values rounded so that those which count as equal nearly always are.
    #[inline]
    pub fn key(&self, values: &Values) -> Values {
        const DROPPED: u64 = (1 << 16) - 1;
        let rounded = |value: f64| f64::from_bits((value.to_bits() + DROPPED / 2) & !DROPPED);
        std::array::from_fn(|at| if values[at].abs() > self.0[at] * OUTSIZE { values[at] } else { rounded(values[at]) })
    }

    /// How near to a bound of this size an objective's value must come to have met it.
    pub fn slack(&self, objective: usize, bound: f64) -> f64 {
        tolerance::EQUAL * bound.abs().min(10.0 * self.0[objective])
    }
}
