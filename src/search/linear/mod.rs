//! Methods for one weighted sum in the classic shape: a cost for each point at its nearest site, and one for each site.
//!
//! They work on a sketch's candidates, far quicker than true scores allow, and only propose plans.

mod cover;
mod fuse;
mod lagrange;
mod quench;
mod recentre;

pub use cover::Cover;
pub use fuse::fuse;
pub use lagrange::Relaxation;
pub use quench::Quench;
pub use recentre::recentre;

use super::blend::Blend;
use super::setting::Setting;
use super::sketch::{NONE, Sketch};
use crate::model::kernel::lesser;
use crate::model::objective::{Basis, Curve};
use crate::model::{Plan, work};

pub struct Linear<'a> {
    pub setting: &'a Setting<'a>,
    pub sketch: &'a Sketch,
    blend: Blend,
    /// The cost of a unit of weight and effort, and the effort that going unserved counts as.
    rate: f64,
    unserved: f64,
    curves: Vec<(f64, Curve)>,
    /// What leaving a point unserved costs on top, where that breaks the rules.
    penalty: f64,
    /// The cost of each candidate.
    pub fixed: Vec<f64>,
    constant: f64,
    /// No plan's weighted sum is below its cost here.
    pub is_floor: bool,
    /// Every cost depends on the allocation, so capacities bear on all of them.
    pub is_allocated: bool,
}

impl<'a> Linear<'a> {
    pub fn new(setting: &'a Setting<'a>, sketch: &'a Sketch, blend: &Blend) -> Self {
        let scorer = setting.scorer;
        let mut linear = Self {
            setting,
            sketch,
            blend: *blend,
            rate: 0.0,
            unserved: scorer.problem().surrogate_cap(),
            curves: Vec::new(),
            penalty: 0.0,
            fixed: Vec::new(),
            constant: 0.0,
            is_floor: sketch.exact,
            is_allocated: true,
        };
        let alone = blend.0.iter().filter(|&&weight| weight > 0.0).count() == 1;
        for ((outline, objective), &weight) in scorer.outlines().iter().zip(&scorer.problem().objectives).zip(&blend.0)
        {
            if weight == 0.0 {
                continue;
            }
            linear.constant += weight * outline.constant;
            linear.is_floor &= outline.exact;
            linear.is_allocated &= outline.per_trip.is_none() || objective.goal.basis() != Basis::Sites;
            match &outline.per_trip {
                Some(Curve::Linear { rate, .. }) => linear.rate += weight * rate,
                // A stand-in with units of its own cannot be weighed against the others.
                Some(curve) if alone || outline.elasticity.is_none() => linear.curves.push((weight, curve.clone())),
                _ => {}
            }
        }
        linear.fixed = sketch.sites.iter().map(|&site| linear.of_site(site)).collect();
        if sketch.has_gaps && scorer.must_serve_everyone() {
            let trips: f64 = (0..sketch.len()).map(|point| linear.value(point, f64::INFINITY)).sum();
            linear.penalty = (trips + 2.0 * linear.fixed.iter().map(|cost| cost.abs()).sum::<f64>()).max(1.0);
        }
        linear
    }

    fn of_site(&self, site: usize) -> f64 {
        let terms = self.setting.scorer.outlines().iter().zip(&self.blend.0);
        terms
            .filter_map(|(outline, weight)| Some(weight * outline.per_site.as_ref()?[site]))
            .fold(0.0, |sum, term| sum + term)
    }

    /// Whether anything depends on anybody's trip.
    pub fn has_trips(&self) -> bool {
        self.rate > 0.0 || self.penalty > 0.0 || !self.curves.is_empty()
    }

    /// Whether it is cheap to list every point with every candidate that is of any use to it.
    pub fn is_sparse(&self) -> bool {
        const FEW_PAIRS: usize = 1_000_000;
        let only_covers = self.rate == 0.0 && self.curves.iter().all(|(_, curve)| matches!(curve, Curve::Beyond(_)));
        (only_covers && self.penalty == 0.0) || self.sketch.len() * self.fixed.len() <= FEW_PAIRS
    }

    /// What a unit of weight costs at one of the problem's points.
    #[inline(always)]
    fn unit_value(&self, point: usize, effort: f64) -> f64 {
        self.curves.iter().fold(self.rate * lesser(effort, self.unserved), |sum, (weight, curve)| {
            sum + weight * curve.at(point, effort)
        })
    }

    /// What one of the sketch's points costs.
    #[inline(always)]
    fn value(&self, point: usize, effort: f64) -> f64 {
        self.sketch.demand.weight[point] * self.unit_value(self.sketch.demand.points[point], effort)
    }

    /// What one of the sketch's points costs with no site.
    fn stranded(&self, point: usize) -> f64 {
        self.value(point, f64::INFINITY) + if self.sketch.demand.is_needed[point] { self.penalty } else { 0.0 }
    }

    /// Each point's nearest of the `open` candidates, or `NONE`, and what it costs there.
    fn assign(&self, open: &[usize]) -> Vec<(u32, f64)> {
        let mut is_open = vec![false; self.fixed.len()];
        open.iter().for_each(|&candidate| is_open[candidate] = true);
        work::spend(self.sketch.len() * (20 + self.fixed.len() / open.len().max(1)));
        let nearest = |point: usize| {
            let mut found = None;
            self.sketch.walk(point, 0, |entry| {
                found = is_open[entry.candidate as usize].then_some(entry);
                found.is_none()
            });
            found.map_or_else(
                || (NONE, self.stranded(point)),
                |entry| (entry.candidate, self.value(point, f64::from(entry.effort))),
            )
        };
        (0..self.sketch.len()).map(nearest).collect()
    }

    /// The cost of the plan that opens these candidates.
    pub fn cost(&self, open: &[usize]) -> f64 {
        let trips: f64 = self.assign(open).iter().map(|(_, value)| value).sum();
        self.constant + trips + open.iter().map(|&candidate| self.fixed[candidate]).sum::<f64>()
    }

    /// The candidates that stand for a plan's sites, one each.
    pub fn candidates(&self, plan: &[usize]) -> Vec<usize> {
        let mut open = Plan::new(plan.iter().map(|&site| self.sketch.proxy(site))).to_vec();
        let spare: Vec<usize> =
            (0..self.fixed.len()).filter(|at| open.binary_search(at).is_err()).take(plan.len() - open.len()).collect();
        open.extend(spare);
        open
    }

    pub fn plan(&self, open: &[usize]) -> Plan {
        Plan::new(open.iter().map(|&candidate| self.sketch.sites[candidate]))
    }

    /// Whether every plan costs a whole number, so that a bound may be rounded up.
    fn is_whole(&self) -> bool {
        let (problem, whole) = (self.setting.scorer.problem(), |value: &f64| value.fract() == 0.0);
        let trips = self.rate == 0.0
            || (problem.travel.is_whole() && whole(&self.rate) && problem.allocation.unserved_cost.iter().all(whole));
        let steps = self.curves.iter().all(|(weight, curve)| whole(weight) && matches!(curve, Curve::Beyond(_)));
        let weights = (self.rate == 0.0 && self.curves.is_empty())
            || (!problem.allocation.split && problem.demand.weight.iter().all(whole));
        trips && steps && weights && whole(&self.constant) && self.fixed.iter().all(whole)
    }
}
