//! The problem as local search sees it: for each point, its allowed sites in order of effort.
//!
//! A problem too large for that is sketched with clusters of points and a sample of the sites. A sketch only ever
//! proposes plans; their values always come from the whole problem.

mod clusters;

use std::sync::OnceLock;

use rayon::prelude::*;

use super::choices::Choices;
use crate::clock::Clock;
use crate::evaluate::Scorer;
use crate::model::Problem;
use clusters::Clusters;

/// The most point-site pairs, and the most sites, in a sketch that leaves nothing out.
const EXACT_UP_TO: (usize, usize) = (40_000_000, 20_000);

/// Points whose lists are made together, so that a table of costs is read along its columns.
const BLOCK: usize = 64;
pub const NONE: u32 = u32::MAX;

/// A candidate and the effort of going there, rounded down so that forecasts err on the hopeful side.
#[derive(Clone, Copy, Default)]
pub struct Entry {
    pub effort: f32,
    pub candidate: u32,
}

/// Demand points that stand for themselves or for a cluster.
#[derive(Default)]
pub struct Sample {
    pub points: Vec<usize>,
    pub weight: Vec<f64>,
    /// Whether each needs a site, as an empty point does not.
    pub is_needed: Vec<bool>,
}

pub struct Sketch {
    problem: Problem,
    pub demand: Sample,
    /// A finer sample for placing sites exactly; empty when every site is a candidate.
    pub fine: Sample,
    /// The site that each candidate is, ascending.
    pub sites: Vec<usize>,
    /// For each usable site, the candidate that it is or that stands in for it.
    proxy: Vec<u32>,
    /// Every point stands for itself, and every usable site is a candidate.
    pub exact: bool,
    /// Some point may not use some candidate.
    pub has_gaps: bool,
    rows: Vec<Row>,
}

/// A point's first few entries, and the others once somebody asks for them.
struct Row {
    head: Box<[Entry]>,
    allowed: usize,
    rest: OnceLock<Box<[Entry]>>,
}

pub fn rounded_down(effort: f64) -> f32 {
    let near = effort as f32;
    f32::from_bits(near.to_bits() - u32::from(f64::from(near) > effort))
}

impl Sketch {
    /// With `points`, the demand is clustered into that many even if the problem is not too large.
    /// If time runs out, the sketch is left without points, so that whatever uses it ends at once.
    pub fn new(scorer: &Scorer, choices: &Choices, points: Option<usize>, clock: &Clock) -> Self {
        let (problem, usable) = (scorer.problem(), &choices.usable);
        let mut sketch = Self {
            problem: problem.clone(),
            demand: Sample::default(),
            fine: Sample::default(),
            sites: usable.clone(),
            proxy: vec![NONE; problem.sites.len()],
            exact: true,
            has_gaps: false,
            rows: Vec::new(),
        };
        let too_large = problem.demand.len() * usable.len() > EXACT_UP_TO.0 || usable.len() > EXACT_UP_TO.1;
        let mut stand_in = usable.clone();
        if let Some(spots) = problem.travel.spots().filter(|_| too_large || points.is_some()) {
            let mut clusters = Clusters::new(problem, spots, choices);
            let count = choices.typical_count();
            let (points, sites) =
                (points.unwrap_or((count * 120).clamp(3_000, 40_000)), (count * 60).clamp(1_500, 12_000));
            if usable.len() > (sites * 4).min(EXACT_UP_TO.1) {
                clusters.split_into(
                    sites / (1 + scorer.outlines().iter().filter(|outline| outline.per_site.is_some()).count()),
                );
                (sketch.sites, stand_in) = clusters.candidates(scorer, choices);
            }
            sketch.demand = clusters.split_into(points).sample();
            if sketch.sites.len() < usable.len() {
                sketch.fine = clusters.split_into(points * 6).sample();
            }
            sketch.exact = false;
        } else if scorer.must_serve_everyone() || scorer.outlines().iter().any(|outline| outline.per_trip.is_some()) {
            let points = problem.travel.order();
            sketch.demand = Sample {
                is_needed: points.iter().map(|&point| !problem.demand.is_empty_at(point)).collect(),
                weight: points.iter().map(|&point| problem.demand.weight[point]).collect(),
                points,
            };
        }
        for (&site, stand_in) in usable.iter().zip(stand_in) {
            sketch.proxy[site] = sketch.sites.partition_point(|&candidate| candidate < stand_in) as u32;
        }
        let depth = 24 + 5 * sketch.sites.len() / choices.typical_count();
        let block = |keys: &mut Vec<Vec<u64>>, points: &[usize]| {
            (!clock.is_over()).then(|| {
                sketch.keys(points, keys);
                keys.iter_mut().map(|keys| Row::new(keys, depth)).collect::<Vec<Row>>()
            })
        };
        let blocks: Option<Vec<Vec<Row>>> = sketch.demand.points.par_chunks(BLOCK).map_init(Vec::new, block).collect();
        match blocks {
            Some(blocks) => sketch.rows = blocks.into_iter().flatten().collect(),
            None => (sketch.demand, sketch.fine, sketch.exact) = Default::default(),
        }
        sketch.has_gaps = sketch.rows.iter().any(|row| row.allowed < sketch.sites.len());
        sketch
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.demand.points.len()
    }

    /// Whether every usable site is a candidate.
    pub fn has_every_site(&self) -> bool {
        self.fine.points.is_empty()
    }

    /// Whether a point may use every candidate.
    pub fn reaches_all(&self, point: usize) -> bool {
        self.rows[point].allowed == self.sites.len()
    }

    pub fn proxy(&self, site: usize) -> usize {
        self.proxy[site] as usize
    }

    #[inline(always)]
    pub fn effort(&self, point: usize, candidate: usize) -> f64 {
        let (point, site) = (self.demand.points[point], self.sites[candidate]);
        self.problem.effort(point, site, self.problem.travel.cost(point, site))
    }

    /// Sets `keys` to the entries of each of the problem's `points`, as integers that sort the same way.
    fn keys(&self, points: &[usize], keys: &mut Vec<Vec<u64>>) {
        keys.resize(points.len(), Vec::new());
        keys.iter_mut().for_each(Vec::clear);
        self.problem.travel.pairs(points, &self.sites, |at, candidate, trip| {
            let effort = self.problem.effort(points[at], self.sites[candidate], trip);
            if effort.is_finite() {
                keys[at].push(u64::from(rounded_down(effort.abs()).to_bits()) << 32 | candidate as u64);
            }
        });
    }

    #[cold]
    fn rest(&self, point: usize) -> Box<[Entry]> {
        let (mut keys, known) = (Vec::new(), self.rows[point].head.len());
        self.keys(&self.demand.points[point..=point], &mut keys);
        keys[0].select_nth_unstable(known);
        sorted(&mut keys[0][known..])
    }

    /// Gives `visit` the point's entries from the place `from` on, for as long as it returns true.
    #[inline(always)]
    pub fn walk(&self, point: usize, from: usize, mut visit: impl FnMut(Entry) -> bool) {
        let row = &self.rows[point];
        let (mut entries, mut is_last) = (row.head.get(from..).unwrap_or_default(), row.head.len() == row.allowed);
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
                (&row.rest.get_or_init(|| self.rest(point))[from.saturating_sub(row.head.len())..], true);
        }
    }
}

impl Row {
    fn new(keys: &mut [u64], depth: usize) -> Self {
        let allowed = keys.len();
        let head = if depth * 2 < allowed { keys.select_nth_unstable(depth).0 } else { keys };
        Self { head: sorted(head), allowed, rest: OnceLock::new() }
    }
}

fn sorted(keys: &mut [u64]) -> Box<[Entry]> {
    keys.sort_unstable();
    keys.iter().map(|&key| Entry { effort: f32::from_bits((key >> 32) as u32), candidate: key as u32 }).collect()
}
