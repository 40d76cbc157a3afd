//! `coverage` by the number n of open sites within the radius of each point. With `times = k` it is Σ w with n ≥ k
//! (backup cover; Hogan and ReVelle 1986). With `busy = q` it is Σ w · (1 − qⁿ) (expected cover; Daskin 1983).

use std::cell::RefCell;
use std::sync::Arc;

use super::{Dependency, DistanceCost, LocalModel, ObjectiveFunction, Surrogate};
use crate::model::{Instance, Trips, work};

pub struct MultipleCoverage {
    radius: f64,
    /// The share of a point that is covered with each number of sites in reach. The last holds for any more.
    covered: Vec<f64>,
}

thread_local! {
    /// The sites in reach of each point, all 0 between calls, and the points to clear.
    static IN_REACH: RefCell<(Vec<u32>, Vec<usize>)> = RefCell::default();
}

impl MultipleCoverage {
    pub fn times(radius: f64, times: usize, sites: usize) -> Self {
        Self { radius, covered: (0..=times.min(sites)).map(|count| f64::from(count >= times)).collect() }
    }

    pub fn busy(radius: f64, busy: f64, sites: usize) -> Self {
        let all_busy =
            std::iter::successors(Some(1.0), |chance| (*chance > f64::EPSILON / 4.0).then_some(chance * busy));
        Self { radius, covered: all_busy.take(sites + 1).map(|chance| 1.0 - chance).collect() }
    }
}

impl ObjectiveFunction for MultipleCoverage {
    fn dependency(&self) -> Dependency {
        Dependency::Sites
    }

    fn value(&self, instance: &Instance, plan: &[usize], _: Trips) -> f64 {
        let (weight, most) = (&instance.demand.weight, self.covered.len() - 1);
        IN_REACH.with_borrow_mut(|(counts, touched)| {
            counts.resize(counts.len().max(weight.len()), 0);
            let mut visits = 0;
            for &site in plan {
                instance.travel.within(site, self.radius, |point, _| {
                    touched.extend((counts[point] == 0).then_some(point));
                    counts[point] += 1;
                    visits += 1;
                });
            }
            work::spend(visits * 8 + plan.len() * weight.len() / 8);
            let covered =
                |point: usize| weight[point] * self.covered[(std::mem::take(&mut counts[point]) as usize).min(most)];
            touched.drain(..).map(covered).fold(0.0, |sum, covered| sum + covered)
        })
    }

    fn reach(&self) -> f64 {
        self.radius
    }

    fn surrogate(&self, _: &Instance) -> Surrogate {
        let (radius, cost): (_, Arc<[f64]>) = (self.radius, self.covered.iter().map(|covered| -covered).collect());
        Surrogate {
            per_trip: Some(DistanceCost::Beyond(radius)),
            local_model: Some(Arc::new(move |_| LocalModel::Cover { radius, cost: cost.clone() })),
            ..Surrogate::default()
        }
    }
}
