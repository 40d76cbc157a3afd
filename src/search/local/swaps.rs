//! Prices every swap of one plan at once, from each point's nearest and second-nearest open site (Whitaker; Resende
//! and Werneck). After a swap only the points that it touches are counted again.

use crate::model::kernel::lesser;
use crate::model::objective::Curve;
use crate::model::work;
use crate::search::sketch::{NONE, Sketch, rounded_down};

/// One sum over the points. Opening candidate `j` and closing the site in `slot` changes it by
/// `loss[slot] - gain[j] - overlap[slot][j]`.
pub struct Channel {
    /// `None` counts the points that have no site.
    curve: Option<Curve>,
    pub total: f64,
    pub gain: Vec<f64>,
    pub loss: Vec<f64>,
    pub overlap: Vec<Vec<f64>>,
}

#[derive(Clone, Copy)]
struct Place {
    slots: [u32; 2],
    efforts: [f32; 2],
}

pub struct Swaps<'a> {
    sketch: &'a Sketch,
    pub channels: Vec<Channel>,
    /// The candidate in each slot, or `NONE`.
    open: Vec<u32>,
    slot_of: Vec<u32>,
    places: Vec<Place>,
    touched: Vec<usize>,
}

impl<'a> Swaps<'a> {
    pub fn new(sketch: &'a Sketch, curves: impl Iterator<Item = Option<Curve>>) -> Self {
        let candidates = sketch.sites.len();
        let channel =
            |curve| Channel { curve, total: 0.0, gain: vec![0.0; candidates], loss: Vec::new(), overlap: Vec::new() };
        Self {
            sketch,
            channels: curves.map(channel).collect(),
            open: Vec::new(),
            slot_of: vec![NONE; candidates],
            places: vec![Place { slots: [NONE; 2], efforts: [f32::INFINITY; 2] }; sketch.len()],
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
            touched.extend(0..self.places.len());
            for channel in &mut self.channels {
                channel.total = 0.0;
                [&mut channel.gain, &mut channel.loss]
                    .into_iter()
                    .chain(&mut channel.overlap)
                    .for_each(|sums| sums.fill(0.0));
            }
        } else if changes > 0 {
            work::spend(self.places.len() * (1 + 3 * opening.len()));
            let is_touched = |&point: &usize| {
                let Place { slots, efforts } = self.places[point];
                slots.iter().any(|&slot| slot != NONE && closing[slot as usize])
                    || opening
                        .iter()
                        .map(|&candidate| self.sketch.effort(point, candidate))
                        .any(|effort| effort.is_finite() && rounded_down(effort) <= efforts[1])
            };
            touched.extend((0..self.places.len()).filter(is_touched));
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
    }

    fn seat(&mut self, candidate: usize) {
        let slot = self.open.iter().position(|&open| open == NONE).unwrap_or_else(|| {
            for channel in &mut self.channels {
                channel.loss.push(0.0);
                channel.overlap.push(vec![0.0; self.slot_of.len()]);
            }
            self.open.push(NONE);
            self.open.len() - 1
        });
        (self.open[slot], self.slot_of[candidate]) = (candidate as u32, slot as u32);
    }

    #[inline]
    fn locate(&mut self, point: usize) {
        let (mut place, mut found) = (Place { slots: [NONE; 2], efforts: [f32::INFINITY; 2] }, 0);
        self.sketch.walk(point, 0, |entry| {
            let slot = self.slot_of[entry.candidate as usize];
            if slot != NONE {
                (place.slots[found], place.efforts[found]) = (slot, entry.effort);
                found += 1;
            }
            found < 2
        });
        self.places[point] = place;
    }

    /// Adds a point's part to every sum, or with a `sign` of -1 takes it out.
    #[inline]
    fn count(&mut self, point: usize, sign: f64) {
        let (sketch, place) = (self.sketch, self.places[point]);
        let (index, weight) = (sketch.demand.points[point], sign * sketch.demand.weight[point]);
        for channel in &mut self.channels {
            match channel.curve.take() {
                None if !sketch.demand.is_needed[point] => {}
                None => channel.count(sketch, point, place, |effort| sign * f64::from(effort.is_infinite())),
                Some(curve) => {
                    match curve {
                        Curve::Linear { rate, unserved } => {
                            channel.count(sketch, point, place, |effort| weight * rate * lesser(effort, unserved))
                        }
                        _ => channel.count(sketch, point, place, |effort| weight * curve.at(index, effort)),
                    }
                    channel.curve = Some(curve);
                }
            }
        }
    }
}

impl Channel {
    #[inline(always)]
    fn count(&mut self, sketch: &Sketch, point: usize, place: Place, value: impl Fn(f64) -> f64) {
        let [first, second] = place.efforts.map(|effort| value(f64::from(effort)));
        self.total += first;
        let (mut visits, gain) = (0, &mut self.gain[..]);
        let mut overlap = self.overlap.get_mut(place.slots[0] as usize).map(|overlap| &mut overlap[..]);
        sketch.walk(point, 0, |entry| {
            let here = value(f64::from(entry.effort));
            let nearer = entry.effort < place.efforts[0] && here != first;
            if nearer {
                gain[entry.candidate as usize] += first - here;
                overlap.iter_mut().for_each(|overlap| overlap[entry.candidate as usize] += second - first);
                visits += 1;
            }
            nearer
        });
        if let Some(overlap) = overlap {
            self.loss[place.slots[0] as usize] += second - first;
            sketch.walk(point, visits, |entry| {
                let here = value(f64::from(entry.effort));
                let between = entry.effort < place.efforts[1] && here != second;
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
