//! Very quick swaps: descent, and annealing that warms a good plan a little and cools it again.
//!
//! Each candidate lists only the points that it could take from their nearest or second-nearest site, so pricing it
//! against every open site costs about what one site's catchment does, however large the problem.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rand::RngExt;
use rand::seq::SliceRandom;

use super::Linear;
use crate::model::{Move, Plan, work};
use crate::search::choices::Tally;
use crate::search::sketch::rounded_down;
use crate::search::worker::Worker;

/// The slot of having no site.
const NOWHERE: u32 = 0;

/// With more slots than this, only those that a candidate touches are looked at.
const FEW_SLOTS: usize = 32;

#[derive(Clone, Copy)]
struct Place {
    values: [f32; 2],
    slots: [u32; 2],
}

#[derive(Clone, Copy)]
struct Slot {
    candidate: usize,
    /// What closing it costs; infinite if it is required or empty.
    closing: f64,
    /// How much of that the candidate in hand would make good.
    overlap: f64,
}

const EMPTY: Slot = Slot { candidate: usize::MAX, closing: f64::INFINITY, overlap: 0.0 };

pub struct Quench<'a> {
    linear: &'a Linear<'a>,
    places: Vec<Place>,
    stranded: Vec<f32>,
    /// For each candidate, points and what they would cost there.
    reach: Vec<Vec<(u32, f32)>>,
    /// How many of each point's entries are in `reach`.
    listed: Vec<u32>,
    /// An effort under which all of each point's entries are listed.
    frontier: Vec<f32>,
    slots: Vec<Slot>,
    slot_of: Vec<u32>,
    /// The open sites, by the problem's indices.
    sites: Vec<usize>,
    tally: Tally,
    cheapest: Option<usize>,
    touched: Vec<u32>,
    /// Changes smaller than this are rounding error.
    noise: f64,
}

impl<'a> Quench<'a> {
    pub fn new(linear: &'a Linear<'a>, open: &[usize]) -> Self {
        let (points, candidates) = (linear.sketch.len(), linear.fixed.len());
        let mut quench = Self {
            linear,
            places: vec![Place { values: [0.0; 2], slots: [NOWHERE; 2] }; points],
            stranded: (0..points).map(|point| linear.stranded(point) as f32).collect(),
            reach: vec![Vec::new(); candidates],
            listed: vec![0; points],
            frontier: vec![0.0; points],
            slots: vec![EMPTY],
            slot_of: vec![NOWHERE; candidates],
            sites: Vec::new(),
            tally: Tally::default(),
            cheapest: None,
            touched: Vec::new(),
            noise: 0.0,
        };
        open.iter().for_each(|&candidate| _ = quench.seat(candidate));
        (0..points).for_each(|point| quench.relocate(point));
        let trips: f64 = quench.places.iter().map(|place| f64::from(place.values[0])).sum();
        quench.noise =
            1e-12 * (trips + linear.penalty + linear.fixed.iter().map(|cost| cost.abs()).fold(0.0, f64::max));
        quench
    }

    pub fn open(&self) -> Vec<usize> {
        self.slots.iter().map(|slot| slot.candidate).filter(|&candidate| candidate != EMPTY.candidate).collect()
    }

    fn seat(&mut self, candidate: usize) -> u32 {
        let (choices, site) = (&self.linear.setting.choices, self.linear.sketch.sites[candidate]);
        let at =
            (1..self.slots.len()).rfind(|&at| self.slots[at].candidate == EMPTY.candidate).unwrap_or(self.slots.len());
        self.slots.resize(self.slots.len().max(at + 1), EMPTY);
        let closing = if choices.is_required(site) { f64::INFINITY } else { -self.linear.fixed[candidate] };
        (self.slots[at], self.slot_of[candidate]) = (Slot { candidate, closing, overlap: 0.0 }, at as u32);
        self.sites.push(site);
        self.tally = choices.after(self.tally, Move { close: None, open: Some(site) });
        at as u32
    }

    #[inline]
    fn settle(&mut self, point: usize, place: Place) {
        let margin = |place: Place| f64::from(place.values[1]) - f64::from(place.values[0]);
        let old = std::mem::replace(&mut self.places[point], place);
        self.slots[old.slots[0] as usize].closing -= margin(old);
        self.slots[place.slots[0] as usize].closing += margin(place);
    }

    /// A point's two nearest sites by looking at every open one, if it is listed with both.
    #[inline]
    fn among_open(&self, point: usize) -> Option<Place> {
        let mut nearest = [(f64::INFINITY, NOWHERE); 2];
        for (slot, open) in (0..).zip(&self.slots).filter(|(_, slot)| slot.candidate != EMPTY.candidate) {
            let next = (self.linear.sketch.effort(point, open.candidate), slot);
            nearest = if next.0 < nearest[0].0 {
                [next, nearest[0]]
            } else if next.0 < nearest[1].0 {
                [nearest[0], next]
            } else {
                nearest
            };
        }
        work::spend(40 + self.slots.len() * 7);
        let values = nearest.map(|(effort, _)| self.linear.value(point, f64::from(rounded_down(effort))) as f32);
        (nearest[1].0 < f64::from(self.frontier[point]) && values[1] < self.stranded[point])
            .then(|| Place { values, slots: nearest.map(|(_, slot)| slot) })
    }

    /// Finds a point's two nearest sites afresh, listing it with every candidate on the way.
    fn relocate(&mut self, point: usize) {
        // With few sites among many candidates, asking the sites is quicker than walking the list.
        if let Some(place) =
            (self.listed[point] as usize > 5 * self.slots.len()).then(|| self.among_open(point)).flatten()
        {
            return self.settle(point, place);
        }
        let (linear, stranded) = (self.linear, self.stranded[point]);
        let (mut place, mut found, mut depth) = (Place { values: [stranded; 2], slots: [NOWHERE; 2] }, 0, 0);
        let (before, listed) = (self.listed[point], &mut self.listed[point]);
        linear.sketch.walk(point, 0, |entry| {
            let (slot, is_new) = (self.slot_of[entry.candidate as usize], depth == *listed);
            if slot != NOWHERE || is_new {
                let value = linear.value(point, f64::from(entry.effort)) as f32;
                if value >= stranded {
                    return false;
                }
                if is_new {
                    self.reach[entry.candidate as usize].push((point as u32, value));
                    (*listed, self.frontier[point]) = (*listed + 1, entry.effort);
                }
                if slot != NOWHERE {
                    (place.values[found], place.slots[found]) = (value, slot);
                    found += 1;
                }
            }
            depth += 1;
            found < 2
        });
        work::spend((50 + depth * 2 + (self.listed[point] - before) * 10) as usize);
        self.settle(point, place);
    }

    fn apply(&mut self, close: Option<usize>, open: Option<usize>) {
        if let Some(candidate) = open {
            let slot = self.seat(candidate);
            work::spend(self.reach[candidate].len() * 10 + self.slots.len());
            for at in 0..self.reach[candidate].len() {
                let (point, value) = self.reach[candidate][at];
                let Place { values, slots } = self.places[point as usize];
                if value < values[0] {
                    self.settle(point as usize, Place { values: [value, values[0]], slots: [slot, slots[0]] });
                } else if value < values[1] {
                    self.settle(point as usize, Place { values: [values[0], value], slots: [slots[0], slot] });
                }
            }
        }
        if let Some(slot) = close {
            let candidate = std::mem::replace(&mut self.slots[slot], EMPTY).candidate;
            let site = self.linear.sketch.sites[candidate];
            self.slot_of[candidate] = NOWHERE;
            self.sites.iter().position(|&open| open == site).map(|at| self.sites.swap_remove(at));
            self.tally = self.linear.setting.choices.after(self.tally, Move { close: Some(site), open: None });
            for at in 0..self.reach[candidate].len() {
                let point = self.reach[candidate][at].0 as usize;
                if self.places[point].slots.contains(&(slot as u32)) {
                    self.relocate(point);
                }
            }
        }
        self.cheapest = None;
    }

    fn allows(&self, close: Option<usize>, open: Option<usize>) -> bool {
        let sites = &self.linear.sketch.sites;
        let step = Move {
            close: close.map(|slot| sites[self.slots[slot].candidate]),
            open: open.map(|candidate| sites[candidate]),
        };
        self.linear.setting.choices.allow(&self.sites, self.tally, step)
    }

    /// The least change in cost from opening `candidate`, if it is under `limit`, and the slot to close for it.
    #[inline]
    fn price(&mut self, candidate: usize, limit: f64) -> Option<(f64, Option<usize>)> {
        let choices = &self.linear.setting.choices;
        let (tied, mut change) = (choices.are_tied(), self.linear.fixed[candidate]);
        let all = tied || self.slots.len() <= FEW_SLOTS;
        self.touched.clear();
        // Points in a row mostly share a site, so their overlaps add up in a register.
        let (mut current, mut overlap) = (NOWHERE, 0.0);
        for &(point, value) in &self.reach[candidate] {
            let Place { values, slots } = self.places[point as usize];
            if slots[0] != current {
                self.slots[current as usize].overlap += std::mem::take(&mut overlap);
                current = slots[0];
                self.touched.push(current);
            }
            let [first, second] = values;
            let clamped = if value < first {
                first
            } else if value < second {
                value
            } else {
                second
            };
            change += f64::from(if value < first { value } else { first }) - f64::from(first);
            overlap += f64::from(second) - f64::from(clamped);
        }
        self.slots[current as usize].overlap += overlap;
        work::spend(30 + self.reach[candidate].len() * 3 + if all { self.slots.len() } else { 0 });
        let mut best = (limit, None);
        if change < limit && self.sites.len() < choices.most && (!tied || self.allows(None, Some(candidate))) {
            best.0 = change;
        }
        let mut weigh = |quench: &Self, slot: usize| {
            let total = change + (quench.slots[slot].closing - quench.slots[slot].overlap);
            if total < best.0 && (!tied || quench.allows(Some(slot), Some(candidate))) {
                best = (total, Some(slot));
            }
        };
        if all {
            (1..self.slots.len()).for_each(|slot| weigh(self, slot));
        } else {
            let cheapest = *self.cheapest.get_or_insert_with(|| {
                (1..self.slots.len()).fold(0, |least, slot| {
                    if self.slots[slot].closing < self.slots[least].closing { slot } else { least }
                })
            });
            self.touched.iter().map(|&slot| slot as usize).chain([cheapest]).for_each(|slot| weigh(self, slot));
        }
        self.touched.iter().for_each(|&slot| self.slots[slot as usize].overlap = 0.0);
        (best.0 < limit).then_some(best)
    }

    /// Offers each candidate its best step, taking it if the change is under what `limit` gives. Counts the steps taken.
    fn sweep(&mut self, candidates: &[usize], mut limit: impl FnMut() -> f64) -> usize {
        let mut steps = 0;
        for &candidate in candidates {
            let (slot, limit) = (self.slot_of[candidate] as usize, limit());
            if slot == NOWHERE as usize {
                let Some((_, close)) = self.price(candidate, limit) else { continue };
                self.apply(close, Some(candidate));
            } else if self.sites.len() > self.linear.setting.choices.fewest
                && self.slots[slot].closing < limit
                && self.allows(Some(slot), None)
            {
                self.apply(Some(slot), None);
            } else {
                continue;
            }
            steps += 1;
        }
        steps
    }

    /// Opens the best candidate, then the next, while the plan needs or gains from more. A candidate only loses worth
    /// as others open, so one whose old price is not the best need not be priced again (Minoux's lazy greedy).
    pub fn add_greedily(&mut self, worker: &Worker) {
        let choices = &self.linear.setting.choices;
        let change = |quench: &Self, candidate: usize| {
            work::spend(30 + quench.reach[candidate].len() * 2);
            let gain =
                |&(point, value): &(u32, f32)| f64::from((quench.places[point as usize].values[0] - value).max(0.0));
            quench.linear.fixed[candidate] - quench.reach[candidate].iter().map(gain).sum::<f64>()
        };
        // The bits of a float, made to sort as it does.
        let entry = |change: f64, candidate: usize| {
            let bits = change.to_bits() as i64;
            Reverse((bits ^ ((bits >> 63) & i64::MAX), candidate))
        };
        let closed = (0..self.slot_of.len()).filter(|&candidate| self.slot_of[candidate] == NOWHERE);
        let mut queue: BinaryHeap<_> = closed.map(|candidate| entry(change(self, candidate), candidate)).collect();
        while let Some(Reverse((_, candidate))) = queue.pop() {
            let now = change(self, candidate);
            if self.sites.len() >= choices.most || worker.setting.clock.is_over() {
                break;
            } else if queue.peek().is_some_and(|next| *next > entry(now, candidate)) {
                queue.push(entry(now, candidate));
            } else if now >= 0.0 && self.sites.len() >= choices.fewest {
                break;
            } else if choices.leave_room(&Plan::new(self.sites.iter().copied()), self.linear.sketch.sites[candidate]) {
                self.apply(None, Some(candidate));
            }
        }
    }

    /// Takes improving steps until there is none, or time is up.
    pub fn descend(&mut self, worker: &mut Worker) {
        let mut candidates: Vec<usize> = (0..self.slot_of.len()).collect();
        candidates.shuffle(&mut worker.rng);
        let (limit, mut idle) = (-self.noise, 0);
        for chunk in candidates.chunks(64).cycle().take(candidates.len().div_ceil(64) * 60) {
            idle = if self.sweep(chunk, || limit) > 0 { 0 } else { idle + chunk.len() };
            if idle >= candidates.len() || worker.setting.clock.is_over() {
                break;
            }
        }
    }

    /// Anneals among the `focus` candidates until the worker's budget is spent, and then descends. The first
    /// temperature is `warmth` times a typical uphill step.
    pub fn anneal(&mut self, worker: &mut Worker, mut focus: Vec<usize>, warmth: f64) {
        focus.extend(self.open());
        focus.sort_unstable();
        focus.dedup();
        focus.shuffle(&mut worker.rng);
        let closed: Vec<usize> =
            focus.iter().copied().filter(|&candidate| self.slot_of[candidate] == NOWHERE).take(400).collect();
        let breach = if self.linear.penalty > 0.0 { self.linear.penalty / 2.0 } else { f64::MAX };
        let mut rises: Vec<f64> =
            closed.into_iter().filter_map(|candidate| Some(self.price(candidate, breach)?.0.abs())).collect();
        rises.retain(|&rise| rise > self.noise);
        rises.sort_unstable_by(f64::total_cmp);
        let (typical, budget) = (rises.get(rises.len() / 2).copied().unwrap_or(0.0), worker.left() as f64);
        let thresholds: Vec<f64> = (0..1024).map(|at| -((f64::from(at) + 0.5) / 1024.0).ln()).collect();
        for chunk in focus.chunks(256).cycle() {
            if worker.is_spent() {
                break;
            }
            let temperature = typical * warmth * (0.12 + 0.88 * worker.left() as f64 / budget);
            self.sweep(chunk, || temperature * thresholds[worker.rng.random::<u32>() as usize % 1024]);
        }
        self.descend(worker);
    }
}
