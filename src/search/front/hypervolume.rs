//! The volume that a front dominates, for any number m of objectives. It is estimated as the mean, over rays cast from
//! a reference corner, of (how far along the ray the front reaches)^m.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Archive, Span, minimised};
use crate::evaluate::Values;
use crate::parallel;
/// Every change to the front, from which it can be measured afterwards as it stood at each step of the history.
#[derive(Clone, Debug, Default)]
pub struct Trace {
    /// The values of a plan that joined the front, or `None` where the front was emptied.
    pub events: Vec<Option<Values>>,
    /// For each step of the history, how many events came before it.
    pub steps: Vec<usize>,
}

/// Measures fronts against one corner, a tenth of the range beyond the worst values of a span.
pub struct HypervolumeEstimator {
    objectives: usize,
    corner: Values,
    /// How far each ray goes in each objective. The rays end evenly on the faces of the span's box.
    rays: Vec<Values>,
    size: Values,
}

impl HypervolumeEstimator {
    pub fn new(span: &Span, objectives: usize, rays: usize) -> Self {
        let (size, mut rng) = (span.scale().map(|range| range * 1.1), ChaCha8Rng::seed_from_u64(0));
        let mut ray = |ray: usize| {
            std::array::from_fn(|at| size[at] * if at == ray % objectives { 1.0 } else { 1.0 - rng.random::<f64>() })
        };
        let corner = std::array::from_fn(|at| span.low[at] + size[at]);
        Self { objectives, corner, rays: (0..rays.next_multiple_of(objectives)).map(&mut ray).collect(), size }
    }

    /// The dominated volume, where the span's own box is 1.
    pub fn volume<T>(&self, front: &Archive<T>) -> f64 {
        self.rays.iter().map(|ray| self.reach(front, ray)).sum::<f64>() / self.rays.len() as f64
    }

    /// One ray's estimate of the volume.
    fn reach<T>(&self, front: &Archive<T>, ray: &Values) -> f64 {
        let short = |values: &Values| {
            (0..self.objectives).map(|at| (values[at] - self.corner[at]) / ray[at]).fold(f64::MIN, f64::max)
        };
        front.least(short).map_or(0.0, |(_, short)| (-short).max(0.0).powi(self.objectives as i32))
    }

    /// The volume of a search's front at each step of its history.
    fn curve(&self, trace: &Trace) -> Vec<f64> {
        let (mut reaches, mut from) = (vec![0.0_f64; self.rays.len()], 0);
        let volume_at = |&step: &usize| {
            let mut events = &trace.events[std::mem::replace(&mut from, step)..step];
            if let Some(emptied) = events.iter().rposition(Option::is_none) {
                reaches.fill(0.0);
                events = &events[emptied..];
            }
            let arrivals: Archive<()> = events.iter().flatten().map(|&values| (values, ())).collect();
            if arrivals.len() > 0 {
                reaches
                    .iter_mut()
                    .zip(&self.rays)
                    .for_each(|(reach, ray)| *reach = reach.max(self.reach(&arrivals, ray)));
            }
            reaches.iter().sum::<f64>() / self.rays.len() as f64
        };
        trace.steps.iter().map(volume_at).collect()
    }

    /// The volume that a single plan with these values would dominate.
    pub fn volume_of(&self, ideal: &Values) -> f64 {
        (0..self.objectives).map(|at| (self.corner[at] - ideal[at]) / self.size[at]).product()
    }
}

/// For each of several searches, the volume of its final front and of its front at each step, all as shares of the
/// joint front's. The fronts' values are real; `signs` make less better.
pub fn hypervolume_curves(signs: &[f64], fronts: &[Vec<&[f64]>], traces: &[&Trace]) -> Vec<(f64, Vec<f64>)> {
    let archive = |rows: &[&[f64]]| rows.iter().map(|row| (minimised(signs, row), ())).collect::<Archive<()>>();
    let joint = archive(&fronts.concat());
    let estimator = HypervolumeEstimator::new(&joint.span(), signs.len(), 6_000);
    let whole = estimator.volume(&joint);
    let measured = |at: usize| {
        (
            estimator.volume(&archive(&fronts[at])) / whole,
            estimator.curve(traces[at]).into_iter().map(|volume| volume / whole).collect(),
        )
    };
    parallel::from_fn(fronts.len().min(traces.len()), measured)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_curve_is_the_volume_of_the_front_at_each_step() {
        let rows = [[0.0, 10.0], [10.0, 0.0], [5.0, 5.0], [2.0, 2.0], [9.0, 9.0]];
        let mut events: Vec<Option<Values>> = rows.iter().map(|row| Some(minimised(&[1.0; 2], row))).collect();
        events.insert(4, None);
        let front: Vec<&[f64]> = vec![&rows[0], &rows[1], &rows[3]];
        let (last, curve) = &hypervolume_curves(&[1.0; 2], &[front], &[&Trace { events, steps: vec![2, 3, 4, 6] }])[0];
        // The corner is at (11, 11), where the final front dominates 85.
        let is_near = curve.iter().zip([21.0, 46.0, 85.0, 4.0]).all(|(share, area)| (share - area / 85.0).abs() < 0.01);
        assert!(is_near && *last == 1.0, "{curve:?}");
    }

    #[test]
    fn three_corners_have_their_known_volume() {
        let corners = [[0.0, 10.0, 5.0], [1.0, 0.0, 5.0], [0.5, 5.0, 0.0]].map(|row| minimised(&[1.0; 3], &row));
        let front: Archive<()> = corners.iter().map(|&values| (values, ())).collect();
        // Boxes of 1.1·0.1·0.1, 0.1·1.1·0.1 and 0.6·0.6·1.1, less their overlaps.
        let truth = (0.011 + 0.011 + 0.396 - 0.006 - 0.006) / 1.331;
        let volume = HypervolumeEstimator::new(&front.span(), 3, 60_000).volume(&front);
        assert!((volume - truth).abs() < 0.002, "{volume} against {truth}");
    }
}
