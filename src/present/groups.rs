//! How a plan serves everybody and each of the scenario's groups, and who gains or loses against another plan.

use super::{Notation, Shift};
use crate::evaluate::Detail;
use crate::model::widen;
use crate::scenario::Study;
use crate::sort::Sort;

/// Sums of weight over a group's points.
#[derive(Clone, Copy, Default)]
pub struct GroupTally {
    pub weight: f64,
    /// Within the radius, under the plan.
    pub near: f64,
    /// With a shorter trip than before, and a longer one. Any trip is shorter than none.
    pub better: Shift,
    pub worse: Shift,
    pub now: Served,
    pub before: Served,
}

/// Those who have a trip.
#[derive(Clone, Copy, Default)]
pub struct Served {
    pub weight: f64,
    travel: f64,
}

impl Served {
    pub fn mean_trip(&self) -> Option<f64> {
        (self.weight > 0.0).then(|| self.travel / self.weight)
    }

    fn add(&mut self, weight: f64, trip: f64) {
        if trip.is_finite() {
            (self.weight, self.travel) = (self.weight + weight, self.travel + weight * trip);
        }
    }
}

/// A group that a plan serves far worse than it does everybody else.
pub struct LeftBehind {
    pub group: usize,
    pub tally: GroupTally,
    pub rest: Served,
    /// How many times as far as the rest they travel. It is infinite if most of them have no trip, and few others.
    pub times: f64,
}

impl LeftBehind {
    /// Twice as far is far behind.
    const TIMES: f64 = 2.0;

    /// Of the `tallies` that [`GroupTally::all`] gave, the furthest behind first.
    pub fn all(tallies: &[GroupTally]) -> Vec<Self> {
        let Some((all, groups)) = tallies.split_first() else { return Vec::new() };
        let compare = |(group, tally): (usize, &GroupTally)| {
            let rest = Served { weight: all.now.weight - tally.now.weight, travel: all.now.travel - tally.now.travel };
            let others = Some(all.weight - tally.weight).filter(|_| widen(tally.weight) < all.weight)?;
            let times = match tally.now.weight < tally.weight / 2.0 && rest.weight >= others * 0.75 {
                true => f64::INFINITY,
                false => tally.now.mean_trip()? / rest.mean_trip().filter(|&mean| mean > 0.0)?,
            };
            (times >= Self::TIMES).then_some(Self { group, tally: *tally, rest, times })
        };
        let mut found: Vec<Self> = groups.iter().enumerate().filter_map(compare).collect();
        found.sort_falling(|it| it.times);
        found
    }
}

impl GroupTally {
    /// Everybody's, and then each group's. Without a plan `before`, nobody is better or worse off.
    pub fn all(study: &Study, plan: &Detail, before: Option<&Detail>, radius: f64) -> Vec<Self> {
        let (groups, weights) = (study.groups.as_ref(), &study.problem.demand.weight);
        let mut tallies = vec![Self::default(); 1 + groups.map_or(0, |groups| groups.names.len())];
        plan.each_trip_against(before.unwrap_or(plan), |point, share, then, now| {
            for at in [0].into_iter().chain(groups.map(|groups| 1 + groups.of_point[point])) {
                let (tally, weight) = (&mut tallies[at], share * weights[point]);
                tally.weight += weight;
                tally.near += if now <= widen(radius) { weight } else { 0.0 };
                tally.better.count(weight, now, then);
                tally.worse.count(weight, then, now);
                tally.now.add(weight, now);
                tally.before.add(weight, then);
            }
        });
        tallies
    }

    /// Everybody's, against the plan `before`.
    pub fn everybody(study: &Study, plan: &Detail, before: &Detail) -> Self {
        Self::all(study, plan, Some(before), 0.0)[0]
    }

    /// The change in the mean trip. It is infinite where fewer people have a trip than before, and minus infinity where
    /// more do, as means over different people do not subtract.
    pub fn change(&self) -> f64 {
        match self.now.mean_trip().zip(self.before.mean_trip()) {
            _ if widen(self.now.weight) < self.before.weight => f64::INFINITY,
            _ if widen(self.before.weight) < self.now.weight => f64::NEG_INFINITY,
            means => means.map_or(0.0, |(now, before)| now - before),
        }
    }

    /// `+12 m`, `same`, `reached` or `cut off`.
    pub fn show_change(&self, trips: &Notation) -> String {
        match self.change() {
            f64::INFINITY => "cut off".to_owned(),
            f64::NEG_INFINITY => "reached".to_owned(),
            change if trips.is_slight(change) => "same".to_owned(),
            change => trips.show_difference(change),
        }
    }
}
