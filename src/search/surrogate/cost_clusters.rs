//! Aggregates demand whose trips come from a matrix or from routing, where places say little. Points start in the
//! catchments of a sample of the sites. Then the cluster whose trips to some site differ most is halved by those trips,
//! again and again.

use std::collections::{BTreeMap, BinaryHeap};

use crate::allocate::scramble;
use crate::model::{Cluster, Instance};

/// The members that a cluster's spread is judged by, and the sites that it is judged along.
const PROBES: usize = 24;
const AXES: usize = 10;

struct Splitter<'a> {
    instance: &'a Instance,
    sites: &'a [usize],
    /// Each point's nearest site, if it reaches any.
    nearest: Vec<Option<usize>>,
}

/// Each point's nearest of `sites`.
fn nearest_sites(instance: &Instance, sites: impl Iterator<Item = usize>) -> Vec<Option<usize>> {
    let mut nearest = vec![(f64::INFINITY, None); instance.demand.len()];
    for site in sites {
        instance.travel.within(site, f64::MAX, |point, trip| {
            if trip < nearest[point].0 {
                nearest[point] = (trip, Some(site));
            }
        });
    }
    nearest.into_iter().map(|(_, site)| site).collect()
}

/// About `count` clusters, none of which mixes preferences.
pub fn clusters(instance: &Instance, sites: &[usize], count: usize) -> Vec<Cluster> {
    let splitter = Splitter { instance, sites, nearest: nearest_sites(instance, sites.iter().copied()) };
    let sampled = nearest_sites(instance, sites.iter().copied().step_by((3 * sites.len()).div_ceil(count).max(1)));
    let mut catchments: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (point, site) in sampled.into_iter().enumerate() {
        catchments
            .entry((site.or(splitter.nearest[point]), instance.demand.preference(point)))
            .or_default()
            .push(point);
    }
    let mut all: Vec<Vec<usize>> = catchments.into_values().collect();
    let entry =
        |at: usize, members: &[usize]| splitter.widest(members).map(|(spread, site)| (spread.to_bits(), at, site));
    let mut queue: BinaryHeap<_> = all.iter().enumerate().filter_map(|(at, members)| entry(at, members)).collect();
    while all.len() < count
        && let Some((_, at, site)) = queue.pop()
    {
        let middle = splitter.mean(&all[at], site);
        let (near, far): (Vec<usize>, Vec<usize>) =
            all[at].iter().partition(|&&point| splitter.trip(point, site) < middle);
        if !near.is_empty() && !far.is_empty() {
            queue.extend([entry(at, &near), entry(all.len(), &far)].into_iter().flatten());
            all[at] = near;
            all.push(far);
        }
    }
    all.into_iter().map(|members| Cluster { representative: splitter.most_typical(&members), members }).collect()
}

fn probes(members: &[usize]) -> impl Iterator<Item = usize> + Clone {
    members.iter().copied().step_by(members.len().div_ceil(PROBES))
}

impl Splitter<'_> {
    fn trip(&self, point: usize, site: usize) -> f64 {
        self.instance.travel.cost(point, site).min(4.0 * self.instance.travel.typical())
    }

    fn mean(&self, members: &[usize], site: usize) -> f64 {
        probes(members).map(|point| self.trip(point, site)).sum::<f64>() / probes(members).count() as f64
    }

    /// Sites near the members, and others anywhere.
    fn axes(&self, members: &[usize]) -> impl Iterator<Item = usize> {
        let near = members.iter().step_by(members.len().div_ceil(AXES / 2)).filter_map(|&point| self.nearest[point]);
        let lot = move |nth: usize| scramble((members[0] * AXES + nth) as u64) as usize % self.sites.len();
        near.chain((0..AXES / 2).map(move |nth| self.sites[lot(nth)]))
    }

    /// Weight² · the variance of the trips to the site where that is greatest, and that site; `None` if all are alike.
    fn widest(&self, members: &[usize]) -> Option<(f64, usize)> {
        let variance = |site: usize| {
            let mean = self.mean(members, site);
            (
                probes(members).map(|point| (self.trip(point, site) - mean).powi(2)).sum::<f64>()
                    / probes(members).count() as f64,
                site,
            )
        };
        let (variance, site) = self.axes(members).map(variance).max_by(|a, b| a.0.total_cmp(&b.0))?;
        let weight: f64 = members.iter().map(|&point| self.instance.demand.weight[point]).sum();
        (variance > 0.0).then_some((weight * weight * variance, site))
    }

    /// Where anybody lives, it is one of theirs, as it may have to be reached.
    fn most_typical(&self, members: &[usize]) -> usize {
        let peopled: Vec<usize> =
            members.iter().copied().filter(|&point| !self.instance.demand.is_empty_at(point)).collect();
        let members = if peopled.is_empty() { members } else { &peopled };
        let means: Vec<(usize, f64)> = self.axes(members).map(|site| (site, self.mean(members, site))).collect();
        let error =
            |point: usize| means.iter().map(|&(site, mean)| (self.trip(point, site) - mean).powi(2)).sum::<f64>();
        probes(members)
            .map(|point| (error(point), point))
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(members[0], |best| best.1)
    }
}
