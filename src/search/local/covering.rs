//! Set covering with a fixed number of sites, by weighting local search: each swap covers an uncovered row and leaves
//! the least weight uncovered, and a row that stays uncovered weighs more at every step.

use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::model::{Move, Plan, TripSource, work};
use crate::search::surrogate::Separable;
use crate::search::worker::Worker;

/// Candidates weighed for one uncovered point.
const OPTIONS: usize = 32;

pub struct CoveringSearch<'a> {
    separable: &'a Separable<'a>,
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

impl<'a> CoveringSearch<'a> {
    /// Every row that must be served must reach some site. With a `limit`, the rows of that travel must reach one in
    /// less than that; so must an empty one that is sure to have a trip, as it then counts in the longest.
    pub fn new(separable: &'a Separable<'a>, limit: Option<(TripSource, f32)>) -> Self {
        let lists = separable.lists;
        let (mut points, mut candidates) = (vec![Vec::new(); lists.sites.len()], vec![Vec::new(); lists.len()]);
        let limit_of = |row: usize| {
            limit.filter(|(source, _)| source.other_travel() == lists.demand.source(row).other_travel()).map(|it| it.1)
        };
        let counts = |&row: &usize| {
            lists.demand.must_be_served[row]
                || (limit_of(row).is_some() && (lists.demand.is_peopled[row] || lists.reaches_all(row)))
        };
        let waiting: Vec<u32> = (0..lists.len()).filter(counts).map(|point| point as u32).collect();
        for point in waiting.iter().map(|&point| point as usize) {
            let (reached, radius) = (&mut candidates[point], limit_of(point).unwrap_or(f32::INFINITY));
            lists.walk(point, 0, |entry| {
                if entry.cost < radius {
                    points[entry.candidate as usize].push(point as u32);
                    reached.push(entry.candidate);
                }
                entry.cost < radius
            });
            work::spend(40 + reached.len() * 6);
        }
        Self {
            separable,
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
        let (lists, feasible_set) = (self.separable.lists, &self.separable.context.feasible_set);
        if self.waiting.iter().any(|&point| self.candidates[point as usize].is_empty()) {
            return None;
        }
        start.iter().for_each(|&candidate| self.toggle(candidate));
        let mut regained = vec![0; self.points.len()];
        for step in 3.. {
            self.waiting.retain(|&point| self.covered[point as usize].0 == 0);
            let sites: Vec<usize> = self.open.iter().map(|&candidate| lists.sites[candidate]).collect();
            let Some(&point) = self.waiting.choose(&mut worker.rng) else { return Some(Plan::new(sites)) };
            if worker.is_spent() {
                break;
            }
            let (totals, tenure) = (feasible_set.totals(&sites), worker.rng.random_range(1..=2).min(sites.len() - 1));
            let mut best: Option<((i64, usize), usize, usize)> = None;
            for &option in self.candidates[point as usize].sample(&mut worker.rng, OPTIONS) {
                let (option, mut gain) = (option as usize, 0);
                if self.changed[option] + 1 >= step {
                    continue;
                }
                for &point in &self.points[option] {
                    match self.covered[point as usize] {
                        (0, _) => gain += self.weight[point as usize],
                        (1, which) => regained[which as usize] += self.weight[point as usize],
                        _ => {}
                    }
                }
                for &open in &self.open {
                    let key = (
                        self.sole[open] - std::mem::take(&mut regained[open]) - gain,
                        self.changed[open] + self.changed[option],
                    );
                    let allowed =
                        || feasible_set.allows(&sites, &totals, Move::swap(lists.sites[open], lists.sites[option]));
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
