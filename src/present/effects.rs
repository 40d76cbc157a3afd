//! Where a plan lengthens or shortens today's trips.

use std::collections::BTreeMap;

use super::Shift;
use crate::evaluate::Detail;
use crate::model::widen;
use crate::scenario::Study;

pub struct Effects {
    /// The worse off by the site that they use today. Those who lose most in all come first.
    pub worse_by_site: Vec<(usize, Shift)>,
    /// The weight that goes from each site of today's to each other site, and is worse off for it.
    pub diverted: BTreeMap<[usize; 2], f64>,
    /// For each point, how much longer its trip is; for a split point, that of the part that fares worst, if any loses.
    pub change: Vec<f64>,
}

impl Effects {
    pub fn new(study: &Study, plan: &Detail, today: &Detail) -> Self {
        let weights = &study.problem.demand.weight;
        let (mut by_site, mut diverted) = (BTreeMap::<_, Shift>::new(), BTreeMap::new());
        let mut change = vec![0.0_f64; weights.len()];
        plan.each_trip_against(today, |point, share, then, now| {
            let weight = share * weights[point];
            if weight > 0.0 && widen(now) < then && change[point] <= 0.0 {
                change[point] = now - then;
            }
            if now > then && by_site.entry(today.main_site(point)).or_default().count(weight, then, now) {
                change[point] = change[point].max(now - then);
                if let Some((from, to)) =
                    today.main_site(point).zip(plan.main_site(point)).filter(|(from, to)| from != to)
                {
                    *diverted.entry([from, to]).or_default() += weight;
                }
            }
        });
        let by_site = by_site.into_iter().filter_map(|(site, shift)| Some((site?, shift)));
        Self { worse_by_site: Shift::greatest_first(by_site), diverted, change }
    }
}
