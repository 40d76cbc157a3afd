//! Lagrangian lower bounds on a separable problem. With "each row is served once" relaxed by multipliers λ:
//!
//! L(λ) = constant + Σ λ + the least Σ over open sites of (fixed cost − Σ over rows of max(0, λ − cost there)).
//!
//! Under capacities the inner sum is a fractional knapsack. The multipliers rise by the volume algorithm, a subgradient
//! method with a memory (Barahona and Anbil 2000).

use rand::RngExt;

use crate::model::{TripSource, tolerance, work};
use crate::search::Rng;
use crate::search::surrogate::{NONE, Separable};
use crate::search::worker::Worker;

/// Steps without progress after which the step length is cut.
const PATIENCE: usize = 12;

/// A step length under which the bound has stopped moving.
const CONVERGED: f64 = 2e-4;
/// Aiming this share past the best plan lets the bound reach it, and not only approach it.
const OVERSHOOT: f64 = 1e-4;
/// A step has made progress if it closes this share of the gap.
const PROGRESS: f64 = 1e-6;
/// Where plans cost whole numbers, a bound this far above one is rounded up to the next.
const ABOVE_WHOLE: f64 = 1e-7;
/// The same with room to spare, for when to stop raising it.
const WELL_ABOVE_WHOLE: f64 = 1e-4;

pub struct Relaxation {
    /// The best multipliers so far, and their value.
    multipliers: Vec<f64>,
    value: f64,
    /// The mean, over recent steps, of how far each point is from being served once, and of each candidate's opening.
    direction: Vec<f64>,
    opened: Vec<f64>,
    /// What each candidate is worth at the best multipliers; less is better.
    worth: Vec<f64>,
    /// How far each point's multiplier moves beside the others'.
    pace: Vec<f64>,
    stranded: Vec<f64>,
    length: f64,
    steps: usize,
    idle: usize,
    /// For each candidate, the points that gain by it.
    takers: Vec<Vec<Taker>>,
}

/// A point, its gain, and the share of it that fits.
type Taker = (u32, f64, f64);

impl Relaxation {
    /// Starts from what each point costs in the plan that opens `open`.
    pub fn new(separable: &Separable, open: &[usize]) -> Self {
        let (points, candidates) = (separable.lists.len(), separable.fixed.len());
        let typical_site =
            open.iter().map(|&candidate| separable.fixed[candidate].abs()).sum::<f64>() / points.max(1) as f64;
        let start = |(candidate, value): (u32, f64)| if candidate == NONE { 0.0 } else { value + typical_site / 2.0 };
        let pace = separable.relative_weights().map(|weights| weights.iter().map(|weight| 0.1 + weight).collect());
        Self {
            multipliers: separable.assign(open).into_iter().map(start).collect(),
            value: f64::NEG_INFINITY,
            direction: vec![0.0; points],
            opened: vec![0.0; candidates],
            worth: vec![0.0; candidates],
            pace: pace.unwrap_or_else(|| vec![1.0; points]),
            stranded: (0..points).map(|point| separable.stranded(point)).collect(),
            length: 0.2,
            steps: 0,
            idle: 0,
            takers: vec![Vec::new(); candidates],
        }
    }

    pub fn has_converged(&self) -> bool {
        self.length < CONVERGED
    }

    /// Fills `takers`, and gives each candidate's worth. `exact` reads costs afresh instead of rounded down.
    fn value_sites(&mut self, separable: &Separable, multipliers: &[f64], exact: bool) -> Vec<f64> {
        let (lists, problem) = (separable.lists, separable.context.scorer.problem());
        self.takers.iter_mut().for_each(Vec::clear);
        for (point, &multiplier) in multipliers.iter().enumerate() {
            lists.walk(point, 0, |entry| {
                let gain = multiplier - separable.value(point, f64::from(entry.cost));
                if gain > 0.0 {
                    let exactly = || {
                        (multiplier - separable.value(point, lists.generalized_cost(point, entry.candidate as usize)))
                            .max(0.0)
                    };
                    self.takers[entry.candidate as usize].push((
                        point as u32,
                        if exact { exactly() } else { gain },
                        1.0,
                    ));
                }
                gain > 0.0
            });
        }
        work::spend(multipliers.len() * 30 + self.takers.iter().map(|takers| 15 + takers.len() * 4).sum::<usize>());
        let load = |row: u32| match lists.demand.source(row as usize) {
            TripSource::Main => problem.demand.load[lists.demand.points[row as usize]],
            _ => 0.0,
        };
        let worth = |((takers, &site), fixed): ((&mut Vec<Taker>, &usize), &f64)| {
            let mut room = if separable.obeys_capacities { problem.sites.capacity[site] } else { f64::INFINITY };
            if room.is_finite() && takers.iter().map(|taker| load(taker.0)).sum::<f64>() > room {
                work::spend(takers.len() * 25);
                takers.iter_mut().for_each(|taker| taker.2 = load(taker.0) / taker.1.max(f64::MIN_POSITIVE));
                takers.sort_unstable_by_key(|taker| taker.2.to_bits());
                for taker in takers.iter_mut() {
                    taker.2 = if load(taker.0) <= room { 1.0 } else { room / load(taker.0) };
                    room = (room - load(taker.0)).max(0.0);
                }
            }
            fixed - takers.iter().map(|(_, gain, share)| gain * share).sum::<f64>()
        };
        self.takers.iter_mut().zip(&lists.sites).zip(&separable.fixed).map(worth).collect()
    }

    /// The cheapest candidates that the count allows, required ones first.
    fn cheapest(separable: &Separable, worth: &[f64]) -> Vec<usize> {
        let feasible_set = &separable.context.feasible_set;
        let mut key = worth.to_vec();
        feasible_set.required.iter().for_each(|&site| key[separable.lists.proxy(site)] = f64::NEG_INFINITY);
        let count = key.iter().filter(|&&worth| worth < 0.0).count().clamp(feasible_set.fewest, feasible_set.most);
        let mut order: Vec<usize> = (0..key.len()).collect();
        if count < order.len() {
            order.select_nth_unstable_by(count, |&a, &b| key[a].total_cmp(&key[b]));
        }
        order.truncate(count);
        order
    }

    fn dual(separable: &Separable, multipliers: &[f64], worth: &[f64], open: &[usize]) -> f64 {
        separable.constant
            + multipliers.iter().sum::<f64>()
            + open.iter().map(|&candidate| worth[candidate]).sum::<f64>()
    }

    /// Raises the bound until it converges, meets `upper` (the cost of a known plan), or the budget is spent.
    pub fn raise(&mut self, separable: &Separable, worker: &Worker, upper: f64) {
        let enough = if separable.is_integral() {
            upper - 1.0 + WELL_ABOVE_WHOLE
        } else {
            upper - tolerance::IMPROVEMENT * upper.abs()
        };
        while self.steps == 0 || !(self.has_converged() || self.value >= enough || worker.is_spent()) {
            self.step(separable, upper);
        }
    }

    fn step(&mut self, separable: &Separable, upper: f64) {
        let paced =
            |a: &[f64], b: &[f64]| a.iter().zip(b).zip(&self.pace).map(|((a, b), pace)| a * b * pace).sum::<f64>();
        let norm = paced(&self.direction, &self.direction);
        let stride = if norm > 0.0 {
            self.length * (upper - self.value + OVERSHOOT * (upper - separable.constant).abs()) / norm
        } else {
            0.0
        };
        let moved = |point: usize| {
            (self.multipliers[point] + stride * self.pace[point] * self.direction[point])
                .min(self.stranded[point])
                .max(0.0)
        };
        let trial: Vec<f64> = (0..self.pace.len()).map(moved).collect();
        let worth = self.value_sites(separable, &trial, false);
        let open = Self::cheapest(separable, &worth);
        let value = Self::dual(separable, &trial, &worth, &open);
        let mut slope = vec![1.0_f64; trial.len()];
        open.iter()
            .flat_map(|&candidate| &self.takers[candidate])
            .for_each(|&(point, _, share)| slope[point as usize] -= share);
        (0..trial.len())
            .filter(|&point| trial[point] >= self.stranded[point])
            .for_each(|point| slope[point] = slope[point].min(0.0));

        // The new slope gets the share, within limits, that makes the mean direction shortest.
        let paced =
            |a: &[f64], b: &[f64]| a.iter().zip(b).zip(&self.pace).map(|((a, b), pace)| a * b * pace).sum::<f64>();
        let (along, size) = (paced(&slope, &self.direction), paced(&slope, &slope));
        let most = 0.15 / (1.0 + self.steps as f64 / 400.0);
        let share = if norm > 0.0 {
            ((norm - along) / (norm - 2.0 * along + size).max(tolerance::TINY)).clamp(most / 8.0, most)
        } else {
            1.0
        };
        self.direction.iter_mut().zip(&slope).for_each(|(mean, slope)| *mean += share * (slope - *mean));
        self.opened.iter_mut().for_each(|mean| *mean *= 1.0 - share);
        open.iter().for_each(|&candidate| self.opened[candidate] += share);
        self.steps += 1;
        let progressed = value > self.value + PROGRESS * (upper - value).abs();
        self.idle = if progressed { 0 } else { self.idle + 1 };
        if progressed && along > 0.0 {
            self.length = (self.length * 1.15).min(2.0);
        } else if self.idle >= PATIENCE {
            (self.length, self.idle) = (self.length * 0.62, 0);
        }
        if value > self.value {
            (self.multipliers, self.value, self.worth) = (trial, value, worth);
        }
    }

    /// No plan costs less than this.
    pub fn bound(&mut self, separable: &Separable) -> f64 {
        let multipliers = self.multipliers.clone();
        let worth = self.value_sites(separable, &multipliers, true);
        let bound = Self::dual(separable, &multipliers, &worth, &Self::cheapest(separable, &worth));
        let rounding = tolerance::IMPROVEMENT * (multipliers.iter().sum::<f64>() + bound.abs());
        if separable.is_integral() { (bound - rounding - ABOVE_WHOLE).ceil() } else { bound - rounding }
    }

    /// A plan near the relaxation's fractional one; more `noise` strays further.
    pub fn seed(&self, separable: &Separable, noise: f64, rng: &mut Rng) -> Vec<usize> {
        let count = (self.opened.iter().sum::<f64>() + rng.random::<f64>()) as usize;
        let keys: Vec<f64> = self.opened.iter().map(|share| share * (1.0 - noise * rng.random::<f64>())).collect();
        let mut order: Vec<usize> = (0..keys.len()).collect();
        order.sort_unstable_by(|&a, &b| keys[b].total_cmp(&keys[a]).then(self.worth[a].total_cmp(&self.worth[b])));
        order.truncate(count.clamp(separable.context.feasible_set.fewest, separable.context.feasible_set.most));
        order
    }

    /// The `count` candidates that are worth most at the best multipliers.
    pub fn core(&self, count: usize) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.worth.len()).collect();
        order.sort_unstable_by(|&a, &b| self.worth[a].total_cmp(&self.worth[b]));
        order.truncate(count);
        order
    }
}
