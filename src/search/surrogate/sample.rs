//! The demand as the surrogates see it: a row for each point and each way of travelling whose trips matter.

use std::sync::Arc;

use crate::evaluate::Scorer;
use crate::model::objective::Surrogate;
use crate::model::{Cluster, Demand, Instance, TripSource};

/// The rows of one travel are together. A row's point stands for itself, or for a cluster.
#[derive(Default)]
pub struct Sample {
    pub points: Vec<usize>,
    /// For each objective, each row's weight in it: 0 in the rows of another travel. Empty if it has no trips.
    pub weights: Vec<Arc<[f64]>>,
    /// Its load in the main allocation: 0 in the rows of another travel.
    pub loads: Vec<f64>,
    /// Whether anybody is there.
    pub is_peopled: Vec<bool>,
    /// Whether a plan that leaves the row without a site is infeasible.
    pub must_be_served: Vec<bool>,
    /// Each row's place in `travels`.
    travel: Vec<u8>,
    travels: Vec<(TripSource, Instance)>,
    /// Each of the problem's points' cluster, if rows are clusters.
    cluster_of: Vec<u32>,
}

impl Sample {
    /// A row for each point, in the order that `order` gives for each travel.
    pub fn of_points(scorer: &Scorer, order: impl Fn(&Instance) -> Vec<usize>) -> Self {
        Self::new(scorer, order, |points, numbers| points.iter().map(|&point| numbers[point]).collect())
    }

    pub fn of_clusters(scorer: &Scorer, clusters: &[Cluster]) -> Self {
        let representatives = |_: &Instance| clusters.iter().map(|cluster| cluster.representative).collect();
        let totals = |_: &[usize], numbers: &[f64]| clusters.iter().map(|cluster| cluster.total(numbers)).collect();
        Self { cluster_of: Cluster::of_each_point(clusters), ..Self::new(scorer, representatives, totals) }
    }

    /// The row of the cluster that has `point`, among the rows of the travel at this place.
    pub fn row_of(&self, travel: usize, point: usize) -> usize {
        travel * self.len() / self.travels.len() + self.cluster_of[point] as usize
    }

    /// `points_of` gives the points that get a row. Given those and a number for every point of the problem, `total`
    /// gives the sum that each row stands for.
    fn new(
        scorer: &Scorer,
        points_of: impl Fn(&Instance) -> Vec<usize>,
        total: impl Fn(&[usize], &[f64]) -> Vec<f64>,
    ) -> Self {
        let (problem, surrogates, mut sample) = (scorer.problem(), scorer.surrogates(), Self::default());
        let demand_of = |surrogate: &Surrogate| problem.measured_by(&surrogate.measurand).demand;
        let mut weights = vec![Vec::new(); surrogates.len()];
        for source in problem.travels() {
            let goes_by_it = |surrogate: &&Surrogate| {
                surrogate.per_trip.is_some() && surrogate.measurand.trips.other_travel() == source.other_travel()
            };
            let (instance, to_serve) = (problem.instance_of(source), problem.demands_to_serve(source));
            let all: Vec<_> = surrogates.iter().filter(goes_by_it).map(demand_of).chain(to_serve.clone()).collect();
            if all.is_empty() {
                continue;
            }
            let points = points_of(&instance);
            let has_anybody = |demands: &[Arc<Demand>]| {
                let is_peopled = |point| f64::from(demands.iter().any(|demand| !demand.is_empty_at(point)));
                total(&points, &Vec::from_iter((0..problem.demand.len()).map(is_peopled)))
                    .into_iter()
                    .map(|sum| sum > 0.0)
            };
            sample.is_peopled.extend(has_anybody(&all));
            sample.must_be_served.extend(has_anybody(&to_serve));
            for (surrogate, weights) in surrogates.iter().zip(&mut weights).filter(|(it, _)| it.per_trip.is_some()) {
                weights.extend(
                    goes_by_it(&surrogate).then(|| total(&points, &demand_of(surrogate).weight)).into_iter().flatten(),
                );
                weights.resize(sample.is_peopled.len(), 0.0);
            }
            sample.loads.extend(
                (source == TripSource::Main).then(|| total(&points, &problem.demand.load)).into_iter().flatten(),
            );
            sample.loads.resize(sample.is_peopled.len(), 0.0);
            sample.travel.resize(sample.is_peopled.len(), sample.travels.len() as u8);
            sample.travels.push((source, instance));
            sample.points.extend(points);
        }
        sample.weights = weights.into_iter().map(Arc::from).collect();
        sample
    }

    pub fn len(&self) -> usize {
        self.points.len()
    }

    pub fn source(&self, row: usize) -> TripSource {
        self.travels[usize::from(self.travel[row])].0
    }

    /// The instance of a row's travel.
    #[inline(always)]
    pub fn instance(&self, row: usize) -> &Instance {
        &self.travels[usize::from(self.travel[row])].1
    }

    /// The generalized cost of sending a row to `site`.
    #[inline(always)]
    pub fn cost(&self, row: usize, site: usize) -> f64 {
        let (instance, point) = (self.instance(row), self.points[row]);
        instance.generalized_cost(point, site, instance.travel.cost(point, site))
    }

    /// The rows in runs of at most `size`, each of one travel.
    pub fn blocks(&self, size: usize) -> Vec<std::ops::Range<usize>> {
        let lengths = self.travel.chunk_by(|a, b| a == b).flat_map(|rows| rows.chunks(size)).map(<[u8]>::len);
        lengths.scan(0, |start, length| Some(std::mem::replace(start, *start + length)..*start)).collect()
    }
}
