//! Who goes where under one plan, kept small enough to hold for several plans.

use super::Ground;
use crate::error::Result;
use crate::evaluate::{Detail, SiteDetail};
use crate::model::Plan;
use crate::text::number;

pub struct Served {
    /// The plan's sites.
    pub key: Vec<String>,
    /// In the same order.
    pub sites: Vec<SiteDetail>,
    /// Each point's mean trip; NaN if it is not served.
    pub trips: Vec<f32>,
    /// The place in `key` of the site that serves most of each point.
    pub site_of: Vec<Option<u32>>,
    /// `Mean trip 352 m`, `81% within 400 m`, and so on, the most telling first.
    pub facts: Vec<String>,
    /// Round lengths of trip, and the share of all weight in the band up to each.
    pub bands: Vec<(String, f64)>,
}

impl Served {
    pub fn new(ground: &Ground, key: Vec<String>) -> Result<Self> {
        let (study, problem) = (&ground.study, &ground.study.problem);
        let open = problem.sites.find(&key)?;
        let detail = ground.scorer.detail(&Plan::new(open.iter().copied()));
        let slots: rustc_hash::FxHashMap<usize, u32> = open.iter().copied().zip(0..).collect();
        let (mut trips, mut site_of) = (vec![f32::NAN; problem.demand.len()], vec![None; problem.demand.len()]);
        for shares in detail.allocation.chunk_by(|a, b| a.point == b.point) {
            let served = || shares.iter().filter_map(|share| Some((share.site?, share.share, share.travel?)));
            let total: f64 = served().map(|(_, share, travel)| share * travel).sum();
            trips[shares[0].point] = (total / served().map(|(_, share, _)| share).sum::<f64>()) as f32;
            site_of[shares[0].point] = served().max_by(|a, b| a.1.total_cmp(&b.1)).map(|(site, ..)| slots[&site]);
        }
        let mut facts = Vec::from_iter(detail.mean_trip().map(|mean| format!("mean trip {}", ground.trip(mean))));
        if detail.unserved_weight > 0.0 {
            facts.push(format!("{} {} unserved", number(detail.unserved_weight), problem.demand.unit));
        }
        let within = |&radius: &f64| {
            // Rounded down, so that 100% means everybody.
            format!("{}% within {}", (detail.share_within(problem, radius) * 100.0 + 1e-9).floor(), ground.trip(radius))
        };
        facts.extend(study.service_radii().last().map(within));
        facts.push(format!("longest {}", ground.trip(detail.longest_trip())));
        let of_site = |site: &usize| detail.sites[detail.plan.partition_point(|other| other < site)].clone();
        Ok(Self {
            bands: bands(ground, &detail),
            sites: open.iter().map(of_site).collect(),
            key,
            trips,
            site_of,
            facts,
        })
    }
}

fn bands(ground: &Ground, detail: &Detail) -> Vec<(String, f64)> {
    const MOST: f64 = 10.0;
    let (longest, problem) = (detail.longest_trip(), &ground.study.problem);
    let power = 10_f64.powf((longest / MOST).log10().floor());
    let step = [1.0, 2.0, 5.0, 10.0].into_iter().map(|step| step * power).find(|step| step * MOST >= longest);
    let Some(step) = step.filter(|&step| step > 0.0) else { return Vec::new() };
    let mut below = 0.0;
    let band = |end: f64| {
        let within = detail.share_within(problem, end);
        (format!("to {}", ground.trip(end)), within - std::mem::replace(&mut below, within))
    };
    (1..=(longest / step).ceil() as u32).map(|at| f64::from(at) * step).map(band).collect()
}

impl Ground {
    /// A trip with its unit: `352 m`, `40 km` or `4.5 min`.
    pub fn trip(&self, cost: f64) -> String {
        match self.study.problem.travel.unit.as_str() {
            "m" if cost.abs() >= 10_000.0 => format!("{} km", number(cost / 1000.0)),
            "m" if cost.abs() >= 1.0 => format!("{} m", number(cost.round())),
            unit => format!("{} {unit}", number(cost)).trim_end().to_owned(),
        }
    }
}
