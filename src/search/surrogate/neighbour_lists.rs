//! For each row of demand, the sites that it may use in order of generalized cost.
//!
//! A list starts short and grows when a search walks past its end. Where straight distances would still take too much
//! memory, the demand is aggregated into as many clusters as fit, and of very many sites only a sample are candidates.

use std::ops::Range;
use std::sync::OnceLock;

use super::place_clusters::{PlaceClusters, clusters};
use super::sample::Sample;
use crate::clock::Clock;
use crate::evaluate::Scorer;
use crate::parallel;
use crate::search::feasible_set::FeasibleSet;

/// Of straight distances, new lists hold about this many entries at most,
const MOST_ENTRIES: usize = 4_000_000;
/// but may always have this many rows.
const FEW_ROWS: usize = 6_000;
/// Above this many point-site pairs, or this many sites, the sites may be sampled.
const MOST_PAIRS: usize = 40_000_000;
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

/// A stretch of a row's entries, and the next once somebody asks for it.
struct List {
    entries: Box<[Entry]>,
    /// How many entries come after these.
    remaining: usize,
    next: OnceLock<Box<List>>,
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
        let (count, mut stand_in) = (feasible_set.typical_count(), usable.clone());
        let depth = |candidates: usize| 24 + 4 * candidates / count;
        let (enough_points, enough_sites) = ((count * 120).clamp(3_000, 40_000), (count * 60).clamp(1_500, 12_000));
        let samples_sites = usable.len() > (enough_sites * 4).min(MOST_SITES)
            && (points.is_some() || problem.demand.len() * usable.len() > MOST_PAIRS || usable.len() > MOST_SITES);
        let fitting = (MOST_ENTRIES / depth(usable.len()).min(usable.len().max(1))).max(FEW_ROWS).max(enough_points);
        let fitting = problem.travel.spots().and(Some(fitting)).filter(|&rows| rows < problem.demand.len());
        if let Some(spots) = problem.travel.spots().filter(|_| samples_sites) {
            let (mut places, points) =
                (PlaceClusters::new(scorer, spots, feasible_set), points.unwrap_or(enough_points));
            places
                .split_into(enough_sites / (1 + scorer.surrogates().iter().filter(|it| it.per_site.is_some()).count()));
            (all.sites, stand_in) = places.candidates(feasible_set);
            all.demand = Sample::of_clusters(scorer, &places.split_into(points).clusters());
            if all.sites.len() < usable.len() {
                all.fine = Sample::of_clusters(scorer, &places.split_into(points * 6).clusters());
            }
            all.is_complete = false;
        } else if let Some(rows) = points.or(fitting) {
            (all.demand, all.is_complete) = (Sample::of_clusters(scorer, &clusters(scorer, feasible_set, rows)), false);
        } else {
            all.demand = Sample::of_points(scorer, |instance| instance.travel.order());
        }
        for (&site, stand_in) in usable.iter().zip(stand_in) {
            all.proxy[site] = all.sites.partition_point(|&candidate| candidate < stand_in) as u32;
        }
        let depth = depth(all.sites.len());
        let rows = all.demand.blocks(BLOCK);
        let block = |keys: &mut Vec<Vec<u64>>, at: usize| {
            (!clock.is_over()).then(|| {
                all.keys(rows[at].clone(), keys);
                keys.iter_mut().map(|keys| List::new(keys, depth)).collect::<Vec<List>>()
            })
        };
        let blocks: Option<Vec<Vec<List>>> = parallel::from_fn_with(rows.len(), block).into_iter().collect();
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
        self.lists[row].entries.len() + self.lists[row].remaining == self.sites.len()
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

    /// The stretch that follows a row's first `known` entries. It is half as long as they are.
    #[cold]
    fn after(&self, row: usize, known: usize) -> Box<List> {
        let mut keys = Vec::new();
        self.keys(row..row + 1, &mut keys);
        keys[0].select_nth_unstable(known);
        Box::new(List::new(&mut keys[0][known..], known / 2 + 1))
    }

    /// A row's entry for the nearest of the `open` candidates. It never makes the list grow.
    pub fn nearest(&self, row: usize, open: &[usize], is_open: &[bool]) -> Option<Entry> {
        let list = &self.lists[row];
        list.entries.iter().copied().find(|entry| is_open[entry.candidate as usize]).or_else(|| {
            let costs = open
                .iter()
                .filter(|_| list.remaining > 0)
                .map(|&candidate| (self.generalized_cost(row, candidate), candidate as u32));
            let entries = costs
                .filter(|(cost, _)| cost.is_finite())
                .map(|(cost, candidate)| Entry { cost: rounded_down(cost), candidate });
            entries.min_by_key(|entry| (entry.cost.to_bits(), entry.candidate))
        })
    }

    /// Gives `visit` the row's entries from the place `from` on, for as long as it returns true.
    #[inline(always)]
    pub fn walk(&self, row: usize, from: usize, mut visit: impl FnMut(Entry) -> bool) {
        let (mut list, mut known) = (&self.lists[row], 0);
        loop {
            for &entry in list.entries.get(from.saturating_sub(known)..).unwrap_or_default() {
                if !visit(entry) {
                    return;
                }
            }
            if list.remaining == 0 {
                return;
            }
            known += list.entries.len();
            list = list.next.get_or_init(|| self.after(row, known));
        }
    }
}

impl List {
    fn new(keys: &mut [u64], depth: usize) -> Self {
        let allowed = keys.len();
        let first = if depth * 3 / 2 < allowed { keys.select_nth_unstable(depth).0 } else { keys };
        Self { remaining: allowed - first.len(), entries: sorted(first), next: OnceLock::new() }
    }
}

fn sorted(keys: &mut [u64]) -> Box<[Entry]> {
    keys.sort_unstable();
    keys.iter().map(|&key| Entry { cost: f32::from_bits((key >> 32) as u32), candidate: key as u32 }).collect()
}
