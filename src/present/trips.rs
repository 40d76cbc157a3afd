//! Who goes where under one plan, and how long their trips are.

use std::ops::Deref;

use super::{Notation, amount, percent, round_down};
use crate::evaluate::Detail;
use crate::model::{Problem, widen};
use crate::scenario::Study;
use crate::text::number;

/// A plan in full, and how its trips are written wherever they are shown.
pub struct AllocationSummary {
    detail: Detail,
    pub trips: Notation,
}

impl Deref for AllocationSummary {
    type Target = Detail;

    fn deref(&self) -> &Detail {
        &self.detail
    }
}

impl AllocationSummary {
    pub fn new(problem: &Problem, detail: Detail) -> Self {
        Self { trips: Notation::of_trips(&problem.travel.unit, detail.mean_trip().unwrap_or(1.0)), detail }
    }

    /// `mean trip 352 m`, `81% within 400 m`, and so on, the most telling first.
    pub fn facts(&self, study: &Study) -> Vec<String> {
        let (problem, mean) = (&study.problem, self.mean_trip());
        let within = |&radius: &f64| {
            format!("{} within {}", percent(self.share_within(problem, radius)), amount(radius, &problem.travel.unit))
        };
        let facts = [
            mean.map(|mean| format!("mean trip {}", self.trips.show(mean))),
            (self.unserved_weight > 0.0)
                .then(|| format!("{} {} unserved", number(self.unserved_weight), problem.demand.unit)),
            study.service_radii().last().map(within),
            mean.map(|_| format!("longest {}", self.trips.show(self.longest_trip()))),
        ];
        facts.into_iter().flatten().collect()
    }
}

/// The trips of some plans in bands of one round width. A trip on an edge counts in the band below.
pub struct Histogram {
    pub width: f64,
    /// For each plan, the share of all weight in each band.
    pub shares: Vec<Vec<f64>>,
}

impl Histogram {
    /// With at most `most` bands, and fewer for few points.
    pub fn new(problem: &Problem, plans: &[&Detail], most: usize) -> Self {
        let longest = plans.iter().map(|detail| detail.longest_trip()).fold(0.0, f64::max);
        let wanted = (2.0 * (problem.demand.len() as f64).cbrt()).max(10.0).min(most as f64);
        let widths = [1.0, 2.0, 2.5].map(|times| round_down(longest / wanted * times));
        let width = widths
            .into_iter()
            .find(|width| widen(width * wanted) >= longest)
            .filter(|&width| width > 0.0)
            .unwrap_or(1.0);
        let band = |trip: f64| ((trip / widen(width)).ceil() as usize).max(1) - 1;
        let (last, total) = (band(longest), problem.demand.total_weight().max(f64::MIN_POSITIVE));
        let shares = |detail: &&Detail| {
            let mut shares = vec![0.0; last + 1];
            for (share, trip) in detail.allocation.iter().filter_map(|share| Some((share, share.travel?))) {
                shares[band(trip).min(last)] += share.share * problem.demand.weight[share.point] / total;
            }
            shares
        };
        Self { width, shares: plans.iter().map(shares).collect() }
    }
}
