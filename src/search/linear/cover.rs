//! Looks for a fixed number of sites with every point in reach. A point that stays uncovered weighs more at every
//! step, until some swap is worth making for it.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::Linear;
use crate::model::{Move, Plan, work};
use crate::search::worker::Worker;

/// Candidates weighed for one uncovered point.
const OPTIONS: usize = 32;

pub struct Cover<'a> {
    linear: &'a Linear<'a>,
    /// The points in reach of each candidate, and the reverse.
    points: Vec<Vec<u32>>,
    candidates: Vec<Vec<u32>>,
    /// For each point, how many open candidates reach it, and their exclusive or: the only one, when there is one.
    covered: Vec<(u32, u32)>,
    weight: Vec<i64>,
    /// For each open candidate, the weight that only it reaches.
    sole: Vec<i64>,
    /// The step at which each candidate last opened or closed.
    changed: Vec<usize>,
    open: Vec<usize>,
    /// Every uncovered point, and some that no longer are.
    waiting: Vec<u32>,
}

impl<'a> Cover<'a> {
    /// A point is in reach of the allowed sites whose effort is under `radius`. An empty point must be in reach only
    /// where its trip counts: in the longest trip, and where it is sure to have one.
    pub fn new(linear: &'a Linear<'a>, radius: f32) -> Self {
        let sketch = linear.sketch;
        let (mut points, mut candidates) = (vec![Vec::new(); sketch.sites.len()], vec![Vec::new(); sketch.len()]);
        let counts =
            |&point: &usize| sketch.demand.is_needed[point] || (radius.is_finite() && sketch.reaches_all(point));
        let waiting: Vec<u32> = (0..sketch.len()).filter(counts).map(|point| point as u32).collect();
        for point in waiting.iter().map(|&point| point as usize) {
            let reached = &mut candidates[point];
            sketch.walk(point, 0, |entry| {
                if entry.effort < radius {
                    points[entry.candidate as usize].push(point as u32);
                    reached.push(entry.candidate);
                }
                entry.effort < radius
            });
            work::spend(40 + reached.len() * 6);
        }
        Self {
            linear,
            covered: vec![(0, 0); candidates.len()],
            weight: vec![1; candidates.len()],
            sole: vec![0; points.len()],
            changed: vec![0; points.len()],
            open: Vec::new(),
            waiting,
            points,
            candidates,
        }
    }

    fn toggle(&mut self, candidate: usize) {
        let opening =
            self.open.iter().position(|&open| open == candidate).map(|at| self.open.swap_remove(at)).is_none();
        self.open.extend(opening.then_some(candidate));
        for &point in &self.points[candidate] {
            let ((count, which), weight) = (&mut self.covered[point as usize], self.weight[point as usize]);
            if *count == 1 {
                self.sole[*which as usize] -= weight;
            }
            (*count, *which) = (if opening { *count + 1 } else { *count - 1 }, *which ^ candidate as u32);
            match count {
                0 => self.waiting.push(point),
                1 => self.sole[*which as usize] += weight,
                _ => {}
            }
        }
        work::spend(self.points[candidate].len() * 4);
    }

    /// A plan with as many sites as `start` that reaches everybody, if one is found within the worker's budget.
    pub fn search(mut self, worker: &mut Worker, start: &[usize]) -> Option<Plan> {
        let (sketch, choices) = (self.linear.sketch, &self.linear.setting.choices);
        if self.waiting.iter().any(|&point| self.candidates[point as usize].is_empty()) {
            return None;
        }
        start.iter().for_each(|&candidate| self.toggle(candidate));
        let mut relief = vec![0; self.points.len()];
        for step in 3.. {
            self.waiting.retain(|&point| self.covered[point as usize].0 == 0);
            let sites: Vec<usize> = self.open.iter().map(|&candidate| sketch.sites[candidate]).collect();
            let Some(&point) = self.waiting.choose(&mut worker.rng) else { return Some(Plan::new(sites)) };
            if worker.is_spent() {
                break;
            }
            let (tally, tenure) = (choices.tally(&sites), worker.rng.random_range(1..=2).min(sites.len() - 1));
            let mut best: Option<((i64, usize), usize, usize)> = None;
            for &option in self.candidates[point as usize].sample(&mut worker.rng, OPTIONS) {
                let (option, mut gain) = (option as usize, 0);
                if self.changed[option] + 1 >= step {
                    continue;
                }
                for &point in &self.points[option] {
                    match self.covered[point as usize] {
                        (0, _) => gain += self.weight[point as usize],
                        (1, which) => relief[which as usize] += self.weight[point as usize],
                        _ => {}
                    }
                }
                for &open in &self.open {
                    let key = (
                        self.sole[open] - std::mem::take(&mut relief[open]) - gain,
                        self.changed[open] + self.changed[option],
                    );
                    let allowed = || choices.allow(&sites, tally, Move::swap(sketch.sites[open], sketch.sites[option]));
                    if self.changed[open] + tenure < step && best.is_none_or(|best| key < best.0) && allowed() {
                        best = Some((key, open, option));
                    }
                }
                work::spend(30 + self.points[option].len() * 2 + self.open.len() * 2);
            }
            for candidate in best.into_iter().flat_map(|(_, close, open)| [open, close]) {
                self.toggle(candidate);
                self.changed[candidate] = step;
            }
            self.waiting
                .iter()
                .filter(|&&point| self.covered[point as usize].0 == 0)
                .for_each(|&point| self.weight[point as usize] += 1);
            work::spend(300 + self.waiting.len() * 3 + self.open.len() * 4);
        }
        None
    }
}
