//! Fast interchange on a separable problem (Whitaker 1983), as descent and as annealing that warms a good plan a little
//! and cools it again. From each row's cost at its nearest and second-nearest open site:
//!
//! Δ(open j, close r) = fixed(j) − what j saves + what closing r costs − how much of that j makes good.
//!
//! Each candidate lists only the rows that it could take from one of those two, so pricing it against every open site
//! costs about what one site's catchment does, however large the problem.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use crate::model::{Move, tolerance, work};
use crate::search::Rng;
use crate::search::feasible_set::Totals;
use crate::search::surrogate::{Separable, rounded_down};
use crate::search::worker::Worker;

/// The slot of having no site.
const NOWHERE: u32 = 0;

/// With more slots than this, only those that a candidate touches are looked at.
const FEW_SLOTS: usize = 32;

#[derive(Clone, Copy)]
struct TwoNearest {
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

pub struct FastInterchange<'a> {
    pub(super) separable: &'a Separable<'a>,
    nearest: Vec<TwoNearest>,
    stranded: Vec<f32>,
    /// For each candidate, points and what they would cost there.
    reach: Vec<Vec<(u32, f32)>>,
    /// How many of each point's entries are in `reach`.
    listed: Vec<u32>,
    /// A cost under which all of each point's entries are listed.
    frontier: Vec<f32>,
    slots: Vec<Slot>,
    slot_of: Vec<u32>,
    /// The open sites, by the problem's indices.
    pub(super) sites: Vec<usize>,
    pub(super) totals: Totals,
    cheapest: Option<usize>,
    touched: Vec<u32>,
    /// Changes smaller than this are rounding error.
    pub(super) noise: f64,
}

impl<'a> FastInterchange<'a> {
    pub fn new(separable: &'a Separable<'a>, open: &[usize]) -> Self {
        let (points, candidates) = (separable.lists.len(), separable.fixed.len());
        let mut interchange = Self {
            separable,
            nearest: vec![TwoNearest { values: [0.0; 2], slots: [NOWHERE; 2] }; points],
            stranded: (0..points).map(|point| separable.stranded(point) as f32).collect(),
            reach: vec![Vec::new(); candidates],
            listed: vec![0; points],
            frontier: vec![0.0; points],
            slots: vec![EMPTY],
            slot_of: vec![NOWHERE; candidates],
            sites: Vec::new(),
            totals: separable.feasible_set.totals(&[]),
            cheapest: None,
            touched: Vec::new(),
            noise: 0.0,
        };
        open.iter().for_each(|&candidate| _ = interchange.seat(candidate));
        (0..points).for_each(|point| interchange.relocate(point));
        let trips: f64 = interchange.nearest.iter().map(|two| f64::from(two.values[0])).sum();
        interchange.noise = tolerance::IMPROVEMENT
            * (trips + separable.penalty + separable.fixed.iter().map(|cost| cost.abs()).fold(0.0, f64::max));
        interchange
    }

    pub fn open(&self) -> Vec<usize> {
        self.slots.iter().map(|slot| slot.candidate).filter(|&candidate| candidate != EMPTY.candidate).collect()
    }

    fn seat(&mut self, candidate: usize) -> u32 {
        let (feasible_set, site) = (self.separable.feasible_set, self.separable.lists.sites[candidate]);
        let at =
            (1..self.slots.len()).rfind(|&at| self.slots[at].candidate == EMPTY.candidate).unwrap_or(self.slots.len());
        self.slots.resize(self.slots.len().max(at + 1), EMPTY);
        let closing = if feasible_set.is_required(site) { f64::INFINITY } else { -self.separable.fixed[candidate] };
        (self.slots[at], self.slot_of[candidate]) = (Slot { candidate, closing, overlap: 0.0 }, at as u32);
        self.sites.push(site);
        feasible_set.apply(&mut self.totals, Move { close: None, open: Some(site) });
        at as u32
    }

    #[inline]
    fn assign(&mut self, point: usize, two: TwoNearest) {
        let margin = |two: TwoNearest| f64::from(two.values[1]) - f64::from(two.values[0]);
        let old = std::mem::replace(&mut self.nearest[point], two);
        self.slots[old.slots[0] as usize].closing -= margin(old);
        self.slots[two.slots[0] as usize].closing += margin(two);
    }

    /// A point's two nearest sites by looking at every open one, if it is listed with both.
    #[inline]
    fn among_open(&self, point: usize) -> Option<TwoNearest> {
        let mut nearest = [(f64::INFINITY, NOWHERE); 2];
        for (slot, open) in (0..).zip(&self.slots).filter(|(_, slot)| slot.candidate != EMPTY.candidate) {
            let next = (self.separable.lists.generalized_cost(point, open.candidate), slot);
            nearest = if next.0 < nearest[0].0 {
                [next, nearest[0]]
            } else if next.0 < nearest[1].0 {
                [nearest[0], next]
            } else {
                nearest
            };
        }
        work::spend(40 + self.slots.len() * 7);
        let values = nearest.map(|(cost, _)| self.separable.value(point, f64::from(rounded_down(cost))) as f32);
        (nearest[1].0 < f64::from(self.frontier[point]) && values[1] < self.stranded[point])
            .then(|| TwoNearest { values, slots: nearest.map(|(_, slot)| slot) })
    }

    /// Finds a point's two nearest sites afresh, listing it with every candidate on the way.
    fn relocate(&mut self, point: usize) {
        // With few sites among many candidates, asking the sites is quicker than walking the list.
        if let Some(two) =
            (self.listed[point] as usize > 5 * self.slots.len()).then(|| self.among_open(point)).flatten()
        {
            return self.assign(point, two);
        }
        let (separable, stranded) = (self.separable, self.stranded[point]);
        let (mut two, mut found, mut depth) = (TwoNearest { values: [stranded; 2], slots: [NOWHERE; 2] }, 0, 0);
        let (before, listed) = (self.listed[point], &mut self.listed[point]);
        separable.lists.walk(point, 0, |entry| {
            let (slot, is_new) = (self.slot_of[entry.candidate as usize], depth == *listed);
            if slot != NOWHERE || is_new {
                let value = separable.value(point, f64::from(entry.cost)) as f32;
                if value >= stranded {
                    return false;
                }
                if is_new {
                    self.reach[entry.candidate as usize].push((point as u32, value));
                    (*listed, self.frontier[point]) = (*listed + 1, entry.cost);
                }
                if slot != NOWHERE {
                    (two.values[found], two.slots[found]) = (value, slot);
                    found += 1;
                }
            }
            depth += 1;
            found < 2
        });
        work::spend((50 + depth * 2 + (self.listed[point] - before) * 10) as usize);
        self.assign(point, two);
    }

    fn apply(&mut self, close: Option<usize>, open: Option<usize>) {
        if let Some(candidate) = open {
            let slot = self.seat(candidate);
            work::spend(self.reach[candidate].len() * 10 + self.slots.len());
            for at in 0..self.reach[candidate].len() {
                let (point, value) = self.reach[candidate][at];
                let TwoNearest { values, slots } = self.nearest[point as usize];
                if value < values[0] {
                    self.assign(point as usize, TwoNearest { values: [value, values[0]], slots: [slot, slots[0]] });
                } else if value < values[1] {
                    self.assign(point as usize, TwoNearest { values: [values[0], value], slots: [slots[0], slot] });
                }
            }
        }
        if let Some(slot) = close {
            let candidate = std::mem::replace(&mut self.slots[slot], EMPTY).candidate;
            let site = self.separable.lists.sites[candidate];
            self.slot_of[candidate] = NOWHERE;
            self.sites.iter().position(|&open| open == site).map(|at| self.sites.swap_remove(at));
            self.separable.feasible_set.apply(&mut self.totals, Move { close: Some(site), open: None });
            for at in 0..self.reach[candidate].len() {
                let point = self.reach[candidate][at].0 as usize;
                if self.nearest[point].slots.contains(&(slot as u32)) {
                    self.relocate(point);
                }
            }
        }
        self.cheapest = None;
    }

    pub(super) fn is_open(&self, candidate: usize) -> bool {
        self.slot_of[candidate] != NOWHERE
    }

    /// The change in cost from closing an open candidate or opening a closed one; infinite if it is required.
    pub(super) fn toggling(&self, candidate: usize) -> f64 {
        if self.is_open(candidate) {
            return self.slots[self.slot_of[candidate] as usize].closing;
        }
        work::spend(30 + self.reach[candidate].len() * 2);
        let gain = |&(row, value): &(u32, f32)| f64::from((self.nearest[row as usize].values[0] - value).max(0.0));
        self.separable.fixed[candidate] - self.reach[candidate].iter().map(gain).sum::<f64>()
    }

    /// Closes an open candidate or opens a closed one, whatever the rules.
    pub(super) fn toggle(&mut self, candidate: usize) {
        match self.slot_of[candidate] {
            NOWHERE => self.apply(None, Some(candidate)),
            slot => self.apply(Some(slot as usize), None),
        }
    }

    /// The best allowed move that opens `candidate`, if it changes the cost by less than `limit`: that change, and the
    /// candidate that closes.
    pub(super) fn best_move(&mut self, candidate: usize, limit: f64) -> Option<(f64, Option<usize>)> {
        self.price(candidate, limit).map(|(change, slot)| (change, slot.map(|slot| self.slots[slot].candidate)))
    }

    /// Some candidates that could serve the same rows as `candidate`.
    pub(super) fn neighbours(&self, candidate: usize, rng: &mut Rng, found: &mut Vec<usize>) {
        const ROWS: usize = 4;
        const DEEPEST: u32 = 48;
        for &(row, _) in self.reach[candidate].sample(rng, ROWS) {
            let mut left = self.listed[row as usize].clamp(1, DEEPEST);
            work::spend(50 + left as usize * 8);
            self.separable.lists.walk(row as usize, 0, |entry| {
                found.push(entry.candidate as usize);
                left -= 1;
                left > 0
            });
        }
    }

    fn allows(&self, close: Option<usize>, open: Option<usize>) -> bool {
        let sites = &self.separable.lists.sites;
        let step = Move {
            close: close.map(|slot| sites[self.slots[slot].candidate]),
            open: open.map(|candidate| sites[candidate]),
        };
        self.separable.feasible_set.allows(&self.sites, &self.totals, step)
    }

    /// The least change in cost from opening `candidate`, if it is under `limit`, and the slot to close for it.
    #[inline]
    fn price(&mut self, candidate: usize, limit: f64) -> Option<(f64, Option<usize>)> {
        let feasible_set = self.separable.feasible_set;
        let (is_constrained, mut change) = (feasible_set.has_side_constraints(), self.separable.fixed[candidate]);
        let all = is_constrained || self.slots.len() <= FEW_SLOTS;
        // One move cannot make way for a candidate that is too close to two sites.
        if feasible_set.has_clashes() {
            work::spend(10 + self.sites.len() * 2);
            if feasible_set.clashes(&self.sites, self.separable.lists.sites[candidate], None).nth(1).is_some() {
                return None;
            }
        }
        self.touched.clear();
        // Points in a row mostly share a site, so their overlaps add up in a register.
        let (mut current, mut overlap) = (NOWHERE, 0.0);
        for &(point, value) in &self.reach[candidate] {
            let TwoNearest { values, slots } = self.nearest[point as usize];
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
        if change < limit
            && self.sites.len() < feasible_set.most
            && (!is_constrained || self.allows(None, Some(candidate)))
        {
            best.0 = change;
        }
        let mut weigh = |interchange: &Self, slot: usize| {
            let total = change + (interchange.slots[slot].closing - interchange.slots[slot].overlap);
            if total < best.0 && (!is_constrained || interchange.allows(Some(slot), Some(candidate))) {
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

    /// Offers each candidate its best step, taking it if the change is under what `limit` gives. Counts the steps
    /// taken.
    fn sweep(&mut self, candidates: &[usize], mut limit: impl FnMut() -> f64) -> usize {
        let mut steps = 0;
        for &candidate in candidates {
            let (slot, limit) = (self.slot_of[candidate] as usize, limit());
            if slot == NOWHERE as usize {
                let Some((_, close)) = self.price(candidate, limit) else { continue };
                self.apply(close, Some(candidate));
            } else if self.sites.len() > self.separable.feasible_set.fewest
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
        let feasible_set = self.separable.feasible_set;

        // The bits of a float, made to sort as it does.
        let entry = |change: f64, candidate: usize| {
            let bits = change.to_bits() as i64;
            Reverse((bits ^ ((bits >> 63) & i64::MAX), candidate))
        };
        let closed = (0..self.slot_of.len()).filter(|&candidate| self.slot_of[candidate] == NOWHERE);
        let mut queue: BinaryHeap<_> = closed.map(|candidate| entry(self.toggling(candidate), candidate)).collect();
        while let Some(Reverse((_, candidate))) = queue.pop() {
            let now = self.toggling(candidate);
            if self.sites.len() >= feasible_set.most || worker.context.clock.is_over() {
                break;
            } else if queue.peek().is_some_and(|next| *next > entry(now, candidate)) {
                queue.push(entry(now, candidate));
            } else if now >= 0.0 && self.sites.len() >= feasible_set.fewest {
                break;
            } else if feasible_set.has_room_with(&self.sites, &self.totals, self.separable.lists.sites[candidate]) {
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
            if idle >= candidates.len() || worker.context.clock.is_over() {
                break;
            }
        }
    }

    /// Anneals among the `focus` candidates until the worker's budget is spent, and then descends. The first
    /// temperature is `warmth` times a typical uphill move.
    pub fn anneal(&mut self, worker: &mut Worker, mut focus: Vec<usize>, warmth: f64) {
        focus.extend(self.open());
        focus.sort_unstable();
        focus.dedup();
        focus.shuffle(&mut worker.rng);
        let closed: Vec<usize> =
            focus.iter().copied().filter(|&candidate| self.slot_of[candidate] == NOWHERE).take(400).collect();
        let breach = if self.separable.penalty > 0.0 { self.separable.penalty / 2.0 } else { f64::MAX };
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
