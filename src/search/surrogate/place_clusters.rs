//! Aggregates demand by divisive clustering: the cluster with the greatest weight · Σ weight · (distance to its
//! centre)² is halved along its widest axis, again and again. Each cluster then gives a point and a few sites.

use std::collections::BinaryHeap;
use std::ops::Range;

use super::cost_clusters;
use crate::evaluate::Scorer;
use crate::model::{Cluster, tolerance};
use crate::search::feasible_set::FeasibleSet;
use crate::sort::Sort;
use crate::space::Spot;

/// Empty land gets this share of the mean weight, as it may still have to be served, or hold the best site.
const TOKEN_WEIGHT: f64 = 1e-3;

#[derive(Clone, Copy)]
struct Member {
    at: Spot,
    weight: f64,
    index: usize,
}

struct Region {
    points: Range<usize>,
    sites: Range<usize>,
    centre: Spot,
    axis: usize,
}

/// The demand in about `count` clusters: by place where trips are distances, and else by their costs.
pub fn clusters(scorer: &Scorer, feasible_set: &FeasibleSet, count: usize) -> Vec<Cluster> {
    match scorer.problem().travel.spots() {
        Some(spots) => PlaceClusters::new(scorer, spots, feasible_set).split_into(count).clusters(),
        None => cost_clusters::clusters(scorer.problem(), &feasible_set.usable, count),
    }
}

pub struct PlaceClusters<'a> {
    scorer: &'a Scorer,
    points: Vec<Member>,
    sites: Vec<Member>,
    clusters: Vec<Region>,
    /// The clusters that can be split, the one whose centre stands for it worst first.
    queue: BinaryHeap<(u64, usize)>,
}

/// Moves the members below `middle` to the front of `range`, and gives the two parts.
fn divide(members: &mut [Member], range: Range<usize>, axis: usize, middle: f64) -> [Range<usize>; 2] {
    let mut split = range.start;
    for at in range.clone() {
        let below = members[at].at.0[axis] < middle;
        members.swap(at, split);
        split += usize::from(below);
    }
    [range.start..split, split..range.end]
}

fn nearest(members: &[Member], to: Spot) -> Option<usize> {
    members.iter().min_by(|a, b| a.at.chord_squared(to).total_cmp(&b.at.chord_squared(to))).map(|member| member.index)
}

impl<'a> PlaceClusters<'a> {
    pub fn new(scorer: &'a Scorer, (demand, sites): (&[Spot], &[Spot]), feasible_set: &FeasibleSet) -> Self {
        let people = &scorer.problem().demand;
        let token = people.total_weight().max(tolerance::TINY) / demand.len() as f64 * TOKEN_WEIGHT;
        let point = |index: usize| Member { at: demand[index], weight: people.weight[index] + token, index };
        let mut clusters = Self {
            scorer,
            points: (0..demand.len()).map(point).collect(),
            sites: feasible_set.usable.iter().map(|&index| Member { at: sites[index], weight: 0.0, index }).collect(),
            clusters: Vec::new(),
            queue: BinaryHeap::new(),
        };
        clusters.place(0, 0..demand.len(), 0..feasible_set.usable.len());
        clusters
    }

    fn place(&mut self, slot: usize, points: Range<usize>, sites: Range<usize>) {
        let origin = self.points[points.start].at.0;
        let (mut weight, mut sums, mut squares) = (0.0, [0.0; 3], [0.0; 3]);
        for member in &self.points[points.clone()] {
            weight += member.weight;
            for axis in 0..3 {
                let offset = member.at.0[axis] - origin[axis];
                sums[axis] += member.weight * offset;
                squares[axis] += member.weight * offset * offset;
            }
        }
        let spread: [f64; 3] = std::array::from_fn(|axis| (squares[axis] - sums[axis] * sums[axis] / weight).max(0.0));
        let axis = (0..3).max_by(|&a, &b| spread[a].total_cmp(&spread[b])).unwrap_or(0);
        if spread[axis] > 0.0 {
            self.queue.push(((weight * spread.iter().sum::<f64>()).to_bits(), slot));
        }
        let cluster = Region {
            points,
            sites,
            centre: Spot(std::array::from_fn(|axis| origin[axis] + sums[axis] / weight)),
            axis,
        };
        if slot < self.clusters.len() { self.clusters[slot] = cluster } else { self.clusters.push(cluster) }
    }

    /// Splits until there are `count` clusters, or none can be split.
    pub fn split_into(&mut self, count: usize) -> &Self {
        while self.clusters.len() < count
            && let Some((_, slot)) = self.queue.pop()
        {
            let Region { points, sites, centre, axis } = &self.clusters[slot];
            let [lower, upper] = divide(&mut self.points, points.clone(), *axis, centre.0[*axis]);
            if !lower.is_empty() && !upper.is_empty() {
                let [lower_sites, upper_sites] = divide(&mut self.sites, sites.clone(), *axis, centre.0[*axis]);
                self.place(slot, lower, lower_sites);
                self.place(self.clusters.len(), upper, upper_sites);
            }
        }
        self
    }

    /// One for each region and preference, for which the point nearest the centre stands.
    pub fn clusters(&self) -> Vec<Cluster> {
        let (demand, mut found) = (&self.scorer.problem().demand, Vec::new());
        let mut clusters: Vec<&Region> = self.clusters.iter().collect();
        clusters.sort_unstable_by_key(|cluster| cluster.points.start);
        for cluster in clusters {
            let mut members = self.points[cluster.points.clone()].to_vec();
            members.sort_on(|member| demand.preference(member.index));
            for alike in members.chunk_by(|a, b| demand.preference(a.index) == demand.preference(b.index)) {
                // Where anybody lives, the point that stands for them must be one of theirs, as it may have to be
                // reached.
                let peopled: Vec<Member> =
                    alike.iter().copied().filter(|member| !demand.is_empty_at(member.index)).collect();
                let representative = nearest(if peopled.is_empty() { alike } else { &peopled }, cluster.centre);
                let members = alike.iter().map(|member| member.index).collect();
                found.extend(representative.map(|representative| Cluster { representative, members }));
            }
        }
        found
    }

    /// The candidates, ascending: in each cluster the most central site of each type and the best for each objective
    /// that values sites, and every site that is open today or required. Also the one that stands in for each usable
    /// site.
    pub fn candidates(&self, feasible_set: &FeasibleSet) -> (Vec<usize>, Vec<usize>) {
        let (scorer, sites) = (self.scorer, &self.scorer.problem().sites);
        let standing = |site: &usize| sites.status[*site].open_today() || feasible_set.is_required(*site);
        let mut chosen: Vec<usize> = feasible_set.usable.iter().copied().filter(standing).collect();
        let mut stand_in = vec![0; sites.len()];
        for cluster in &self.clusters {
            let mut members = self.sites[cluster.sites.clone()].to_vec();
            members.sort_on(|member| sites.types[member.index]);
            for alike in members.chunk_by(|a, b| sites.types[a.index] == sites.types[b.index]) {
                let central = nearest(alike, cluster.centre).unwrap_or(0);
                alike.iter().for_each(|member| stand_in[member.index] = central);
                chosen.push(central);
            }
            for values in scorer.surrogates().iter().filter_map(|surrogate| surrogate.per_site.as_ref()) {
                let key = |member: &Member| (values[member.index], member.at.chord_squared(cluster.centre));
                chosen.extend(
                    members
                        .iter()
                        .reduce(|best, next| if key(next) < key(best) { next } else { best })
                        .map(|best| best.index),
                );
            }
        }
        // Where demand is in a few places only, there are few clusters and a plan needs more sites than they give.
        let wanted = feasible_set.fewest * 8 + 200;
        if chosen.len() < wanted {
            chosen.extend(self.sites.iter().step_by((self.sites.len() / wanted).max(1)).map(|member| member.index));
        }
        chosen.sort_unstable();
        chosen.dedup();
        chosen.iter().for_each(|&site| stand_in[site] = site);
        (chosen, feasible_set.usable.iter().map(|&site| stand_in[site]).collect())
    }
}
