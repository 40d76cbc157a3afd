//! A smaller problem with the same sites, whose points are clusters of another's. Plans are quick to allocate in it,
//! and have nearly their real values.

use std::sync::Arc;

use super::{AllocationMethod, CostColumn, Demand, Instance, Problem, Rounding, Status, Travel, tolerance, widen};
use crate::parallel;

/// With straight distances and more pairs of a cluster and a site than this, representatives' trips stand for the
/// means.
const MOST_MEANS: usize = 8_000_000;

/// A point of no weight counts for this share of its cluster's, so that it too has to be within reach.
const TOKEN_SHARE: f64 = 1e-6;

/// Points that count as one. A problem's clusters hold each of its points once.
pub struct Cluster {
    pub representative: usize,
    pub members: Vec<usize>,
}

impl Cluster {
    /// Of a number for each of the problem's points.
    pub fn total(&self, numbers: &[f64]) -> f64 {
        self.members.iter().map(|&point| numbers[point]).sum()
    }

    /// For each point, its place among `clusters`.
    pub fn of_each_point(clusters: &[Self]) -> Vec<u32> {
        let mut places = vec![0; clusters.iter().map(|cluster| cluster.members.len()).sum()];
        for (place, cluster) in (0..).zip(clusters) {
            cluster.members.iter().for_each(|&point| places[point] = place);
        }
        places
    }
}

impl Problem {
    /// Any cluster may be split among sites, as its points could be.
    pub fn aggregated(&self, clusters: &[Cluster]) -> Self {
        let points: Vec<usize> = clusters.iter().map(|cluster| cluster.representative).collect();
        let ids = Arc::new(Vec::from_iter(points.iter().map(|&point| self.demand.ids[point].clone())));
        let summed = |demand: &mut Arc<Demand>| {
            let [weight, load] =
                [&demand.weight, &demand.load].map(|all| clusters.iter().map(|cluster| cluster.total(all)).collect());
            let prefers = demand.prefers.as_ref().map(|prefers| points.iter().map(|&point| prefers[point]).collect());
            *demand = Arc::new(Demand { ids: ids.clone(), weight, load, prefers, unit: demand.unit.clone() });
        };
        let mut problem =
            self.with_travel(|source, _| Arc::new(travel_of(&self.instance_of(source), clusters, &points)));
        summed(&mut problem.demand);
        problem.forecasts.iter_mut().for_each(|forecast| summed(&mut forecast.demand));
        (problem.grid, problem.allocation.split, problem.allocation.method) = (None, true, AllocationMethod::Flow);
        let mut objectives = self.objectives.clone();
        for term in objectives.iter_mut().flat_map(|objective| &mut objective.terms) {
            let before = self.measured_by(&term.measurand);
            term.measurand.weights.iter_mut().for_each(summed);
            if let Some(function) = term.function.aggregated(&before, &problem.measured_by(&term.measurand), &points) {
                term.function = function;
            }
        }
        Self { objectives, ..problem }
    }
}

/// Each cluster's mean trips. It may use a site only if all of its people may, or are charged for going unserved.
fn travel_of(instance: &Instance, clusters: &[Cluster], representatives: &[usize]) -> Travel {
    let (travel, demand, sites) = (&instance.travel, &instance.demand, &instance.sites);
    if let Some(travel) =
        (clusters.len() * sites.len() > MOST_MEANS).then(|| travel.of_points(representatives)).flatten()
    {
        return travel;
    }
    // An empty point counts only where the whole cluster is empty.
    let (cluster_of, mut shares) = (Cluster::of_each_point(clusters), vec![0.0; demand.len()]);
    for cluster in clusters {
        let token = cluster.total(&demand.weight).max(1.0) * TOKEN_SHARE;
        let counts = |&point: &usize| !demand.is_empty_at(point) || demand.is_empty_at(cluster.representative);
        let members = cluster.members.iter().copied().filter(counts);
        let total: f64 = members.clone().map(|point| demand.weight[point] + token).sum();
        members.for_each(|point| shares[point] = (demand.weight[point] + token) / total);
    }
    let charge = instance.allocation.unserved_cost.unwrap_or(f64::INFINITY);
    let limit = instance.rules.max_travel.map_or(f64::MAX, widen).min(charge);
    let column = |site: usize| {
        let mut reached = vec![(0.0, 0.0); clusters.len()];
        let is_needed =
            !instance.rules.bars(sites, site) || sites.status[site] == Status::Rival || sites.status[site].open_today();
        if is_needed {
            travel.within(site, limit, |point, trip| {
                let (share, mean) = &mut reached[cluster_of[point] as usize];
                (*share, *mean) = (*share + shares[point], *mean + shares[point] * trip);
            });
        }
        let mean = |(share, mean): (f64, f64)| {
            if share > 1.0 - tolerance::EQUAL { mean } else { mean + (1.0 - share) * charge }
        };
        let pairs =
            (0..).zip(reached).filter(|(_, (share, _))| *share > 0.0).map(|(cluster, sums)| (cluster, mean(sums)));
        CostColumn::from_pairs(clusters.len(), pairs.filter(|(_, mean)| mean.is_finite()).collect())
    };
    Travel::matrix(clusters.len(), parallel::from_fn(sites.len(), column), Rounding::None, travel.unit.clone())
}
