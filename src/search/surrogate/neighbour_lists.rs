//! For each row of demand, the sites that it may use in order of generalized cost.
//!
//! Where that would take too much memory, the demand is aggregated into clusters, and only a sample of the sites are
//! candidates.

use std::ops::Range;
use std::sync::OnceLock;

use rayon::prelude::*;

use super::clusters::Clusters;
use super::sample::Sample;
use crate::clock::Clock;
use crate::evaluate::Scorer;
use crate::search::feasible_set::FeasibleSet;

/// Lists that leave nothing out have at most this many point-site pairs,
const MOST_PAIRS: usize = 40_000_000;
/// and at most this many sites.
const MOST_SITES: usize = 20_000;

/// Rows whose lists are made together, so that a table of costs is read along its columns.
const BLOCK: usize = 64;
pub const NONE: u32 = u32::MAX;

/// A candidate and the generalized cost of going there, rounded down so that a move's price stays a lower bound.
#[derive(Clone, Copy, Default)]
pub struct Entry {
    pub cost: f32,
    pub candidate: u32,
}

pub struct NeighbourLists {
    pub demand: Sample,
    /// A finer sample for placing sites exactly; empty when every site is a candidate.
    pub fine: Sample,
    /// The site that each candidate is, ascending.
    pub sites: Vec<usize>,
    /// For each usable site, the candidate that it is or that stands in for it.
    proxy: Vec<u32>,
    /// Every point stands for itself, and every usable site is a candidate.
    pub is_complete: bool,
    /// Some row that must be served may not use some candidate.
    pub can_strand: bool,
    lists: Vec<List>,
}

/// A row's first few entries, and the others once somebody asks for them.
struct List {
    head: Box<[Entry]>,
    allowed: usize,
    rest: OnceLock<Box<[Entry]>>,
}

pub fn rounded_down(cost: f64) -> f32 {
    let near = cost as f32;
    f32::from_bits(near.to_bits() - u32::from(f64::from(near) > cost))
}

impl NeighbourLists {
    /// With `points`, the demand is aggregated into that many even if the problem is not too large.
    /// If time runs out, the lists are left without rows, so that whatever uses them ends at once.
    pub fn new(scorer: &Scorer, feasible_set: &FeasibleSet, points: Option<usize>, clock: &Clock) -> Self {
        let (problem, usable) = (scorer.problem(), &feasible_set.usable);
        let (demand, fine, lists) = Default::default();
        let (sites, proxy) = (usable.clone(), vec![NONE; problem.sites.len()]);
        let mut all = Self { demand, fine, sites, proxy, is_complete: true, can_strand: false, lists };
        let too_large = problem.demand.len() * usable.len() > MOST_PAIRS || usable.len() > MOST_SITES;
        let mut stand_in = usable.clone();
        if let Some(spots) = problem.travel.spots().filter(|_| too_large || points.is_some()) {
            let (mut clusters, count) = (Clusters::new(scorer, spots, feasible_set), feasible_set.typical_count());
            let (points, sites) =
                (points.unwrap_or((count * 120).clamp(3_000, 40_000)), (count * 60).clamp(1_500, 12_000));
            if usable.len() > (sites * 4).min(MOST_SITES) {
                clusters
                    .split_into(sites / (1 + scorer.surrogates().iter().filter(|it| it.per_site.is_some()).count()));
                (all.sites, stand_in) = clusters.candidates(feasible_set);
            }
            all.demand = clusters.split_into(points).sample();
            if all.sites.len() < usable.len() {
                all.fine = clusters.split_into(points * 6).sample();
            }
            all.is_complete = false;
        } else {
            let own = |points: &[usize], numbers: &[f64]| points.iter().map(|&point| numbers[point]).collect();
            all.demand = Sample::new(scorer, |instance| instance.travel.order(), own);
        }
        for (&site, stand_in) in usable.iter().zip(stand_in) {
            all.proxy[site] = all.sites.partition_point(|&candidate| candidate < stand_in) as u32;
        }
        let depth = 24 + 5 * all.sites.len() / feasible_set.typical_count();
        let block = |keys: &mut Vec<Vec<u64>>, rows: Range<usize>| {
            (!clock.is_over()).then(|| {
                all.keys(rows, keys);
                keys.iter_mut().map(|keys| List::new(keys, depth)).collect::<Vec<List>>()
            })
        };
        let blocks: Option<Vec<Vec<List>>> =
            all.demand.blocks(BLOCK).into_par_iter().map_init(Vec::new, block).collect();
        match blocks {
            Some(blocks) => all.lists = blocks.into_iter().flatten().collect(),
            None => (all.demand.points, all.fine.points, all.is_complete) = Default::default(),
        }
        all.can_strand = (0..all.len()).any(|row| all.demand.must_be_served[row] && !all.reaches_all(row));
        all
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.demand.len()
    }

    /// Whether every usable site is a candidate.
    pub fn has_every_site(&self) -> bool {
        self.fine.len() == 0
    }

    /// Whether a row may use every candidate.
    pub fn reaches_all(&self, row: usize) -> bool {
        self.lists[row].allowed == self.sites.len()
    }

    pub fn proxy(&self, site: usize) -> usize {
        self.proxy[site] as usize
    }

    #[inline(always)]
    pub fn generalized_cost(&self, row: usize, candidate: usize) -> f64 {
        self.demand.cost(row, self.sites[candidate])
    }

    /// Sets `keys` to the entries of each of `rows`, which share a travel, as integers that sort the same way.
    fn keys(&self, rows: Range<usize>, keys: &mut Vec<Vec<u64>>) {
        let (instance, points) = (self.demand.instance(rows.start), &self.demand.points[rows]);
        keys.resize(points.len(), Vec::new());
        keys.iter_mut().for_each(Vec::clear);
        instance.travel.pairs(points, &self.sites, |at, candidate, trip| {
            let cost = instance.generalized_cost(points[at], self.sites[candidate], trip);
            if cost.is_finite() {
                keys[at].push(u64::from(rounded_down(cost.abs()).to_bits()) << 32 | candidate as u64);
            }
        });
    }

    #[cold]
    fn rest(&self, row: usize) -> Box<[Entry]> {
        let (mut keys, known) = (Vec::new(), self.lists[row].head.len());
        self.keys(row..row + 1, &mut keys);
        keys[0].select_nth_unstable(known);
        sorted(&mut keys[0][known..])
    }

    /// Gives `visit` the row's entries from the place `from` on, for as long as it returns true.
    #[inline(always)]
    pub fn walk(&self, row: usize, from: usize, mut visit: impl FnMut(Entry) -> bool) {
        let list = &self.lists[row];
        let (mut entries, mut is_last) = (list.head.get(from..).unwrap_or_default(), list.head.len() == list.allowed);
        // One loop for both parts, so that `visit` is inlined.
        loop {
            for &entry in entries {
                if !visit(entry) {
                    return;
                }
            }
            if is_last {
                return;
            }
            (entries, is_last) =
                (&list.rest.get_or_init(|| self.rest(row))[from.saturating_sub(list.head.len())..], true);
        }
    }
}

impl List {
    fn new(keys: &mut [u64], depth: usize) -> Self {
        let allowed = keys.len();
        let head = if depth * 2 < allowed { keys.select_nth_unstable(depth).0 } else { keys };
        Self { head: sorted(head), allowed, rest: OnceLock::new() }
    }
}

fn sorted(keys: &mut [u64]) -> Box<[Entry]> {
    keys.sort_unstable();
    keys.iter().map(|&key| Entry { cost: f32::from_bits((key >> 32) as u32), candidate: key as u32 }).collect()
}
