//! Who is worse off under a plan than today, who is better off, and by how much.

use std::collections::BTreeMap;

use crate::evaluate::Detail;
use crate::model::widen;
use crate::scenario::Study;

/// People whose trips change the same way.
#[derive(Clone, Copy, Default)]
pub struct Shift {
    pub weight: f64,
    /// The part of that with no trip on one side of the change: cut off by it, or reached.
    pub without_trip: f64,
    /// The greatest change in a trip.
    pub largest: f64,
    total: f64,
}

impl Shift {
    fn add(&mut self, weight: f64, change: f64) {
        self.weight += weight;
        if change.is_finite() {
            (self.total, self.largest) = (self.total + weight * change, self.largest.max(change));
        } else {
            self.without_trip += weight;
        }
    }

    /// Those who have a trip on both sides.
    pub fn with_trip(&self) -> f64 {
        if self.total > 0.0 { self.weight - self.without_trip } else { 0.0 }
    }

    /// The mean change in their trips.
    pub fn mean(&self) -> Option<f64> {
        (self.with_trip() > 0.0).then(|| self.total / self.with_trip())
    }
}

#[derive(Default)]
pub struct Effects {
    pub worse: Shift,
    pub better: Shift,
    /// The worse off by the site that they use today, and by their group. Those who lose most in all come first.
    pub worse_by_site: Vec<(usize, Shift)>,
    pub worse_by_group: Vec<(usize, Shift)>,
    /// The weight that goes from each site of today's to each other site, and is worse off for it.
    pub diverted: BTreeMap<[usize; 2], f64>,
    /// For each point, how much longer its trip is; for a split point, that of the part that fares worst, if any loses.
    pub change: Vec<f64>,
}

impl Effects {
    pub fn new(study: &Study, plan: &Detail, today: &Detail) -> Self {
        let weights = &study.problem.demand.weight;
        let mut all = Self { change: vec![0.0; weights.len()], ..Self::default() };
        let (mut by_site, mut by_group) = (BTreeMap::<_, Shift>::new(), BTreeMap::<_, Shift>::new());
        plan.each_trip_against(today, |point, share, then, now| {
            let weight = share * weights[point];
            if weight > 0.0 && widen(now) < then {
                all.better.add(weight, then - now);
                all.change[point] = if all.change[point] > 0.0 { all.change[point] } else { now - then };
            } else if weight > 0.0 && now > widen(then) {
                all.worse.add(weight, now - then);
                all.change[point] = all.change[point].max(now - then);
                if let Some(groups) = &study.groups {
                    by_group.entry(groups.of_point[point]).or_default().add(weight, now - then);
                }
                let Some(from) = today.main_site(point) else { return };
                by_site.entry(from).or_default().add(weight, now - then);
                if let Some(to) = plan.main_site(point).filter(|&to| to != from) {
                    *all.diverted.entry([from, to]).or_default() += weight;
                }
            }
        });
        let most_first = |shifts: BTreeMap<usize, Shift>| {
            let mut shifts = Vec::from_iter(shifts);
            shifts.sort_by(|a, b| b.1.without_trip.total_cmp(&a.1.without_trip).then(b.1.total.total_cmp(&a.1.total)));
            shifts
        };
        Self { worse_by_site: most_first(by_site), worse_by_group: most_first(by_group), ..all }
    }
}
