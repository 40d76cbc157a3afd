//! Prices every swap of one plan by an objective's [`LocalModel`] round that plan. The model changes with the plan, so
//! nothing carries over from the plan before.

use super::gain_loss::{GainLossTable, TwoNearest};
use crate::model::objective::LocalModel;
use crate::model::{Trips, work};
use crate::search::surrogate::{NONE, NeighbourLists};

/// With more sums than this over all swaps and groups, the groups are priced to first order, as one.
const MOST_SUMS: usize = 4_000_000;

/// One objective's rows under one plan.
pub struct Rows<'a> {
    pub lists: &'a NeighbourLists,
    pub weights: &'a [f64],
    pub nearest: &'a [TwoNearest],
    /// Each candidate's slot, or `NONE`.
    pub slot_of: &'a [u32],
}

/// [`GainLossTable`]'s sums for each of several parts of the rows, with the parts innermost.
struct Sums {
    total: Vec<f64>,
    gain: Vec<f64>,
    loss: Vec<f64>,
    overlap: Vec<f64>,
}

impl Rows<'_> {
    /// Fills `table` with the changes that the model expects.
    pub fn price(&self, table: &mut GainLossTable, modeller: &dyn Fn(Trips) -> LocalModel) {
        let (points, slots) = (&self.lists.demand.points, table.loss.len());
        let travel: Vec<f64> = self.nearest.iter().map(|two| two.costs[0].into()).collect();
        work::spend(travel.len() * 20 + slots * self.slot_of.len());
        match modeller(Trips { point: points, travel: &travel, weight: self.weights, ..Trips::default() }) {
            LocalModel::Influence(influence) => self
                .sums(slots, 1, influence.level_below(), |_| 0, |_, trip| influence.at(trip))
                .fill(table, |sums| sums[0]),
            LocalModel::Groups { group_of, groups, most, combine }
                if slots * self.slot_of.len() * groups <= MOST_SUMS =>
            {
                self.sums(slots, groups, 0.0, |row| group_of[points[row]], |_, trip| trip.min(most))
                    .fill(table, combine);
            }
            LocalModel::Groups { group_of, groups, most, combine } => {
                let mut totals = vec![0.0; groups];
                (0..travel.len())
                    .for_each(|row| totals[group_of[points[row]]] += self.weights[row] * travel[row].min(most));
                let rates = slopes(totals, &combine);
                self.sums(slots, 1, 0.0, |_| 0, |row, trip| rates[group_of[points[row]]] * trip.min(most))
                    .fill(table, |sums| sums[0]);
            }
            LocalModel::Cover { radius, cost } => self.cover(slots, radius, &cost).fill(table, |sums| sums[0]),
        }
    }

    fn weighted(&self) -> impl Iterator<Item = (usize, f64)> {
        self.weights.iter().copied().enumerate().filter(|(_, weight)| *weight > 0.0)
    }

    /// For Σ weight · cost(row, trip), where the cost need not rise with the trip. No move changes it for a row whose
    /// two nearest sites are both under `level_below`, so the total leaves those out.
    fn sums(
        &self,
        slots: usize,
        parts: usize,
        level_below: f64,
        part_of: impl Fn(usize) -> usize,
        cost: impl Fn(usize, f64) -> f64,
    ) -> Sums {
        let (candidates, mut visits) = (self.slot_of.len(), 0);
        let mut sums = Sums::new(slots, candidates, parts);
        for (row, weight) in self.weighted().filter(|&(row, _)| f64::from(self.nearest[row].costs[1]) >= level_below) {
            let (two, part) = (self.nearest[row], part_of(row));
            let [first, second] = two.costs.map(|trip| weight * cost(row, trip.into()));
            sums.total[part] += first;
            let slot = (two.slots[0] != NONE).then_some(two.slots[0] as usize);
            slot.into_iter().for_each(|slot| sums.loss[slot * parts + part] += second - first);
            let overlap =
                slot.map_or(&mut [][..], |slot| &mut sums.overlap[slot * candidates * parts..][..candidates * parts]);
            let (mut nearer, gain) = (0, &mut sums.gain[..]);
            self.lists.walk(row, 0, |entry| {
                let at = entry.candidate as usize * parts + part;
                if entry.cost < two.costs[0] {
                    gain[at] += first - weight * cost(row, entry.cost.into());
                    overlap.get_mut(at).into_iter().for_each(|overlap| *overlap += second - first);
                    nearer += 1;
                }
                entry.cost < two.costs[0]
            });
            visits += nearer;
            self.lists.walk(row, nearer, |entry| {
                let overlap =
                    overlap.get_mut(entry.candidate as usize * parts + part).filter(|_| entry.cost < two.costs[1]);
                visits += 1;
                overlap.map(|overlap| *overlap += second - weight * cost(row, entry.cost.into())).is_some()
            });
        }
        work::spend(visits * 4);
        sums
    }

    /// For Σ weight · cost[open sites within the radius]. A swap of two sites that both reach a row changes nothing there.
    fn cover(&self, slots: usize, radius: f64, cost: &[f64]) -> Sums {
        let candidates = self.slot_of.len();
        let (mut sums, mut in_reach, mut open) = (Sums::new(slots, candidates, 1), Vec::new(), Vec::new());
        for (row, weight) in self.weighted() {
            in_reach.clear();
            self.lists.walk(row, 0, |entry| {
                in_reach.extend((f64::from(entry.cost) <= radius).then_some(entry.candidate as usize));
                f64::from(entry.cost) <= radius
            });
            open.clear();
            open.extend(in_reach.iter().map(|&candidate| self.slot_of[candidate]).filter(|&slot| slot != NONE));
            let [fewer, now, more] = [open.len().saturating_sub(1), open.len(), open.len() + 1]
                .map(|count| weight * cost[count.min(cost.len() - 1)]);
            work::spend(20 + in_reach.len() * (3 + open.len()));
            in_reach.iter().for_each(|&candidate| sums.gain[candidate] += now - more);
            for slot in open.iter().map(|&slot| slot as usize) {
                sums.loss[slot] += fewer - now;
                in_reach
                    .iter()
                    .for_each(|&candidate| sums.overlap[slot * candidates + candidate] += fewer + more - 2.0 * now);
            }
        }
        sums
    }
}

/// How `combine` changes with each total, over a rise of about what one move brings.
fn slopes(mut totals: Vec<f64>, combine: &dyn Fn(&[f64]) -> f64) -> Vec<f64> {
    const RISE: f64 = 0.1;
    let count = totals.len();
    let slope = |at: usize| {
        let held = totals[at];
        let [above, below] = [1.0 + RISE, 1.0 - RISE].map(|factor| {
            totals[at] = held * factor;
            combine(&totals)
        });
        totals[at] = held;
        if held > 0.0 { (above - below) / (2.0 * RISE * held) } else { 0.0 }
    };
    (0..count).map(slope).collect()
}

impl Sums {
    fn new(slots: usize, candidates: usize, parts: usize) -> Self {
        let [total, gain, loss, overlap] =
            [1, candidates, slots, slots * candidates].map(|count| vec![0.0; count * parts]);
        Self { total, gain, loss, overlap }
    }

    /// Writes the changes in `combine` of the parts, in the form of one sum's.
    fn fill(self, table: &mut GainLossTable, combine: impl Fn(&[f64]) -> f64) {
        let (parts, now, mut after) = (self.total.len(), combine(&self.total), self.total.clone());
        let mut change = |of_part: &dyn Fn(usize) -> f64| {
            after
                .iter_mut()
                .zip(&self.total)
                .enumerate()
                .for_each(|(part, (after, total))| *after = total + of_part(part));
            combine(&after) - now
        };
        for (gain, own) in table.gain.iter_mut().zip(self.gain.chunks(parts)) {
            *gain = -change(&|part| -own[part]);
        }
        let slots = self.loss.chunks(parts).zip(self.overlap.chunks(self.gain.len()));
        for ((loss, overlaps), (own_loss, own_overlaps)) in table.loss.iter_mut().zip(&mut table.overlap).zip(slots) {
            *loss = change(&|part| own_loss[part]);
            let candidates = self.gain.chunks(parts).zip(own_overlaps.chunks(parts));
            for ((overlap, gain), (own_gain, own)) in overlaps.iter_mut().zip(&table.gain).zip(candidates) {
                *overlap = *loss - gain - change(&|part| own_loss[part] - own_gain[part] - own[part]);
            }
        }
        work::spend(self.overlap.len() * 4);
    }
}
