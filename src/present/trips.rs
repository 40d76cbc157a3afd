//! Who goes where under one plan, and how long their trips are.

use std::ops::Deref;

use super::{Notation, PlanTable, amount, percent, round_down};
use crate::evaluate::Detail;
use crate::model::{Problem, tolerance, widen};
use crate::scenario::Study;
use crate::text::number;

/// A plan in full, and how its trips are written wherever they are shown.
pub struct AllocationSummary {
    detail: Detail,
    pub trips: Notation,
    /// For mean trips, and for longest ones: as an objective writes the same figure, if one does.
    pub means: Notation,
    pub longest: Notation,
}

impl Deref for AllocationSummary {
    type Target = Detail;

    fn deref(&self) -> &Detail {
        &self.detail
    }
}

impl AllocationSummary {
    pub fn new(problem: &Problem, detail: Detail) -> Self {
        let trips = Notation::of_trips(&problem.travel.unit, detail.mean_trip().unwrap_or(1.0));
        Self { means: trips.clone(), longest: trips.clone(), trips, detail }
    }

    /// Rounds the mean and the longest trip as `table` does, where they are also objectives.
    pub fn rounded_like(mut self, table: &PlanTable) -> Self {
        let like = |trip: f64| {
            (0..table.objectives()).find_map(|at| {
                let (display, value) = (&table.criteria[at].display, self.detail.values[at]);
                let is_same = (value / display.divisor - trip).abs() <= tolerance::IMPROVEMENT * trip;
                let notation = &table.notations[at];
                let divisor = notation.divisor / display.divisor;
                (is_same && notation.unit.is_physical()).then(|| Notation { divisor, ..notation.clone() })
            })
        };
        let (means, longest) = (self.mean_trip().and_then(like), like(self.longest_trip()));
        (self.means, self.longest) = (means.unwrap_or(self.means), longest.unwrap_or(self.longest));
        self
    }

    /// `mean trip 352 m`, `81% within 400 m`, and so on, the most telling first.
    pub fn facts(&self, study: &Study) -> Vec<String> {
        let (problem, mean) = (&study.problem, self.mean_trip());
        let within = |radius: f64| {
            format!("{} within {}", percent(self.share_within(problem, radius)), amount(radius, &problem.travel.unit))
        };
        let facts = [
            mean.map(|mean| format!("mean trip {}", self.means.show(mean))),
            (self.unserved_weight > 0.0)
                .then(|| format!("{} {} unserved", number(self.unserved_weight), problem.demand.unit)),
            study.standard().map(within),
            mean.map(|_| format!("longest {}", self.longest.show(self.longest_trip()))),
        ];
        facts.into_iter().flatten().collect()
    }
}

/// The bands in which a map shades trips: one up to each of four lengths, one beyond them, and one for no trip.
pub struct TripBands {
    edges: Vec<f64>,
    pub names: Vec<String>,
}

impl TripBands {
    pub const COUNT: usize = 6;

    /// The edges are the study's service radii, filled out by halving the first and doubling the last.
    pub fn new(study: &Study, detail: &Detail) -> Self {
        let mut edges: Vec<f64> = study.service_radii().iter().copied().take(Self::COUNT - 2).collect();
        while edges.len() < Self::COUNT - 2 {
            let (first, last) = (edges.first().copied().unwrap_or(2.0), edges.last().copied().unwrap_or(f64::MAX));
            if edges.len() < 3 || 2.0 * last >= detail.longest_trip() {
                edges.insert(0, first / 2.0)
            } else {
                edges.push(2.0 * last)
            }
        }
        let up_to = edges.iter().map(|&edge| format!("to {}", amount(edge, &study.problem.travel.unit)));
        Self { names: up_to.chain(["further".to_owned(), "no trip".to_owned()]).collect(), edges }
    }

    pub fn of(&self, trip: Option<f64>) -> usize {
        trip.map_or(Self::COUNT - 1, |trip| self.edges.partition_point(|&edge| widen(edge) < trip))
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
