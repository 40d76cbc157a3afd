//! Prices every swap of one plan at once, from each row's nearest and second-nearest open site (Whitaker 1983; Resende
//! and Werneck 2007). Opening candidate j and closing the site in slot r changes a sum over the rows by
//!
//! loss[r] − gain[j] − overlap[r][j].
//!
//! After a swap, only the rows that it touches are counted again.

use super::gain_loss::{GainLossTable, Summand, TwoNearest};
use super::local_prices::Rows;
use crate::model::kernel::lesser;
use crate::model::objective::DistanceCost;
use crate::model::work;
use crate::search::surrogate::{NONE, NeighbourLists, rounded_down};

pub struct SwapPrices<'a> {
    lists: &'a NeighbourLists,
    pub tables: Vec<GainLossTable>,
    /// The candidate in each slot, or `NONE`.
    open: Vec<u32>,
    slot_of: Vec<u32>,
    nearest: Vec<TwoNearest>,
    touched: Vec<usize>,
}

impl<'a> SwapPrices<'a> {
    pub fn new(lists: &'a NeighbourLists, summands: impl Iterator<Item = Summand>) -> Self {
        let candidates = lists.sites.len();
        let table = |summand| GainLossTable {
            summand,
            total: 0.0,
            gain: vec![0.0; candidates],
            loss: Vec::new(),
            overlap: Vec::new(),
        };
        Self {
            lists,
            tables: summands.map(table).collect(),
            open: Vec::new(),
            slot_of: vec![NONE; candidates],
            nearest: vec![TwoNearest { slots: [NONE; 2], costs: [f32::INFINITY; 2] }; lists.len()],
            touched: Vec::new(),
        }
    }

    /// The slot of an open candidate.
    pub fn slot(&self, candidate: usize) -> usize {
        self.slot_of[candidate] as usize
    }

    pub fn is_open(&self, candidate: usize) -> bool {
        self.slot_of[candidate] != NONE
    }

    /// Brings the prices up to date for the plan that opens `wanted`, which is ascending and may repeat.
    pub fn move_to(&mut self, wanted: &[usize]) {
        let mut opening: Vec<usize> = wanted.iter().copied().filter(|&candidate| !self.is_open(candidate)).collect();
        opening.dedup();
        let closing: Vec<bool> =
            self.open.iter().map(|&open| open != NONE && wanted.binary_search(&(open as usize)).is_err()).collect();
        let changes = opening.len() + closing.iter().filter(|&&closing| closing).count();
        let afresh = changes * 4 > wanted.len();
        let mut touched = std::mem::take(&mut self.touched);
        touched.clear();
        if afresh {
            touched.extend(0..self.nearest.len());
            for table in &mut self.tables {
                table.total = 0.0;
                [&mut table.gain, &mut table.loss]
                    .into_iter()
                    .chain(&mut table.overlap)
                    .for_each(|sums| sums.fill(0.0));
            }
        } else if changes > 0 {
            work::spend(self.nearest.len() * (1 + 3 * opening.len()));
            let is_touched = |&point: &usize| {
                let TwoNearest { slots, costs } = self.nearest[point];
                slots.iter().any(|&slot| slot != NONE && closing[slot as usize])
                    || opening
                        .iter()
                        .map(|&candidate| self.lists.generalized_cost(point, candidate))
                        .any(|cost| cost.is_finite() && rounded_down(cost) <= costs[1])
            };
            touched.extend((0..self.nearest.len()).filter(is_touched));
            touched.iter().for_each(|&point| self.count(point, -1.0));
        }
        for slot in (0..closing.len()).filter(|&slot| closing[slot]) {
            self.slot_of[std::mem::replace(&mut self.open[slot], NONE) as usize] = NONE;
        }
        opening.into_iter().for_each(|candidate| self.seat(candidate));
        for &point in &touched {
            self.locate(point);
            self.count(point, 1.0);
        }
        self.touched = touched;
        for table in &mut self.tables {
            if let Summand::Modelled(objective, modeller) = &table.summand {
                let (weights, modeller) = (&self.lists.demand.weights[*objective], modeller.clone());
                Rows { lists: self.lists, weights, nearest: &self.nearest, slot_of: &self.slot_of }
                    .price(table, &*modeller);
            }
        }
    }

    fn seat(&mut self, candidate: usize) {
        let slot = self.open.iter().position(|&open| open == NONE).unwrap_or_else(|| {
            for table in &mut self.tables {
                table.loss.push(0.0);
                table.overlap.push(vec![0.0; self.slot_of.len()]);
            }
            self.open.push(NONE);
            self.open.len() - 1
        });
        (self.open[slot], self.slot_of[candidate]) = (candidate as u32, slot as u32);
    }

    #[inline]
    fn locate(&mut self, point: usize) {
        let (mut two, mut found) = (TwoNearest { slots: [NONE; 2], costs: [f32::INFINITY; 2] }, 0);
        self.lists.walk(point, 0, |entry| {
            let slot = self.slot_of[entry.candidate as usize];
            if slot != NONE {
                (two.slots[found], two.costs[found]) = (slot, entry.cost);
                found += 1;
            }
            found < 2
        });
        self.nearest[point] = two;
    }

    /// Adds a point's part to every sum, or with a `sign` of -1 takes it out.
    #[inline]
    fn count(&mut self, point: usize, sign: f64) {
        let (lists, two) = (self.lists, self.nearest[point]);
        for table in &mut self.tables {
            let summand = std::mem::take(&mut table.summand);
            match &summand {
                Summand::Unserved if !lists.demand.must_be_served[point] => {}
                Summand::Modelled(..) => {}
                Summand::Unserved => table.count(lists, point, two, |cost| sign * f64::from(cost.is_infinite())),
                &Summand::Cost(objective, ref distance_cost) => {
                    let (index, weight) = (lists.demand.points[point], sign * lists.demand.weights[objective][point]);
                    match *distance_cost {
                        _ if weight == 0.0 => {}
                        DistanceCost::Linear { rate, unserved } => {
                            table.count(lists, point, two, |cost| weight * rate * lesser(cost, unserved))
                        }
                        _ => table.count(lists, point, two, |cost| weight * distance_cost.at(index, cost)),
                    }
                }
            }
            table.summand = summand;
        }
    }
}

impl GainLossTable {
    #[inline(always)]
    fn count(&mut self, lists: &NeighbourLists, point: usize, two: TwoNearest, value: impl Fn(f64) -> f64) {
        let [first, second] = two.costs.map(|cost| value(f64::from(cost)));
        self.total += first;
        let (mut visits, gain) = (0, &mut self.gain[..]);
        let mut overlap = self.overlap.get_mut(two.slots[0] as usize).map(|overlap| &mut overlap[..]);
        lists.walk(point, 0, |entry| {
            let here = value(f64::from(entry.cost));
            let nearer = entry.cost < two.costs[0] && here != first;
            if nearer {
                gain[entry.candidate as usize] += first - here;
                overlap.iter_mut().for_each(|overlap| overlap[entry.candidate as usize] += second - first);
                visits += 1;
            }
            nearer
        });
        if let Some(overlap) = overlap {
            self.loss[two.slots[0] as usize] += second - first;
            lists.walk(point, visits, |entry| {
                let here = value(f64::from(entry.cost));
                let between = entry.cost < two.costs[1] && here != second;
                if between {
                    overlap[entry.candidate as usize] += second - here;
                    visits += 1;
                }
                between
            });
        }
        work::spend(25 + visits * 3 / 2);
    }
}
