//! The convergence curve: how good the front was at each generation.

use serde::{Deserialize, Serialize};

use super::findings::Findings;
use super::front::HypervolumeEstimator;
use crate::evaluate::{Scored, Scorer};

/// The curve keeps at most this many steps, dropping every other one when it is full.
const MOST_STEPS: usize = 160;
const RAYS: usize = 192;

/// One point of the convergence curve.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Step {
    pub generation: usize,
    pub evaluations: u64,
    pub plans: usize,
    /// With several objectives: the share of the scaled objective space that the front dominates.
    pub hypervolume: Option<f64>,
    /// With one objective: the best value so far, in real units.
    pub best: Option<f64>,
    /// With one objective: the mean value in the population.
    pub mean: Option<f64>,
}

#[derive(Default)]
pub struct History {
    pub generation: usize,
    /// Fixed by the first front that is recorded, so that all steps share a scale. `None` with one objective.
    estimator: Option<HypervolumeEstimator>,
    /// Each step, with the number of the findings' events before it.
    steps: Vec<(Step, usize)>,
    /// How many times every other step has been dropped.
    halvings: u32,
}

impl History {
    /// Adds the present generation. `population` gives the mean for a single objective.
    pub fn record<'p>(
        &mut self,
        scorer: &Scorer,
        findings: &Findings,
        population: impl IntoIterator<Item = &'p Scored>,
    ) {
        if findings.front().len() == 0 || !self.generation.is_multiple_of(1 << self.halvings) {
            return;
        }
        let objectives = scorer.surrogates().len();
        if objectives > 1 {
            self.estimator.get_or_insert_with(|| HypervolumeEstimator::new(&findings.front().span(), objectives, RAYS));
        }
        let feasible = population.into_iter().filter(|scored| scored.feasible());
        let (count, sum) = feasible.fold((0.0, 0.0), |(count, sum), scored| (count + 1.0, sum + scored.values[0]));
        let mean = (objectives == 1 && count > 0.0).then(|| scorer.real(&[sum / count; _])[0]);
        self.steps.push(self.step(scorer, findings, mean));
        if self.steps.len() > MOST_STEPS {
            self.halvings += 1;
            self.steps.retain(|(step, _)| step.generation.is_multiple_of(1 << self.halvings));
        }
    }

    /// Forgets the steps, for when the front no longer follows from them.
    pub fn restart(&mut self) {
        *self = Self { generation: self.generation, ..Self::default() };
    }

    /// The front's hypervolume, once a generation with several objectives has been recorded.
    pub fn hypervolume(&self, findings: &Findings) -> Option<f64> {
        self.estimator.as_ref().map(|estimator| estimator.volume(findings.front()))
    }

    fn step(&self, scorer: &Scorer, findings: &Findings, mean: Option<f64>) -> (Step, usize) {
        let step = Step {
            generation: self.generation,
            evaluations: scorer.spent().evaluations,
            plans: findings.front().len(),
            hypervolume: self.hypervolume(findings),
            best: self.estimator.is_none().then(|| scorer.real(&findings.front().span().low)[0]),
            mean,
        };
        (step, findings.events().len())
    }

    /// The steps up to now. Volumes are shares of what one plan that was best in everything would have.
    pub fn curve(&self, scorer: &Scorer, findings: &Findings) -> Vec<(Step, usize)> {
        let mut curve = self.steps.clone();
        let is_behind =
            |last: &Step| last.generation < self.generation || last.evaluations < scorer.spent().evaluations;
        if let Some((last, _)) = curve.last().filter(|(last, _)| is_behind(last)) {
            let now = self.step(scorer, findings, last.mean);
            curve.retain(|(step, _)| step.generation < self.generation);
            curve.push(now);
        }
        let ideal = self.estimator.as_ref().map_or(1.0, |estimator| estimator.volume_of(&findings.front().span().low));
        let volumes = curve.iter_mut().filter_map(|(step, _)| step.hypervolume.as_mut());
        volumes.for_each(|volume| *volume = if ideal > 0.0 { (*volume / ideal).min(1.0) } else { 0.0 });
        curve
    }
}
