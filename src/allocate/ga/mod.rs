//! The nested allocation GA: whole points under capacities, one gene a point.
//!
//! The seeded form starts from the rounded flow, and only the points that the flow's prices leave undecided get a gene.

mod exact;
mod genes;
mod improve;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::cost::Cost;
use super::flow::Flow;
use super::transport::{Piece, Subproblem};
use crate::model::{AllocationSettings, tolerance, work};
use crate::sort::Sort;
use genes::{Genes, Individual};

/// Population, most generations, and generations without progress after which to stop.
const SEEDED: (usize, usize, usize) = (8, 40, 4);
const UNSEEDED: (usize, usize, usize) = (50, 300, 60);

/// Evolution stops within this share of the flow's total.
const CLOSE_ENOUGH: f64 = 1e-4;

pub struct Evolved {
    pub pieces: Vec<Piece>,
    /// Load above capacity; 0 when feasible.
    pub overload: f64,
    /// How far the total may be above the least possible, as a share of it.
    pub gap: f64,
    /// The allocation is the best there is; or, if overloaded, none fits.
    pub exact: bool,
    pub generations: u64,
    pub evaluations: u64,
}

/// Allocates whole points, given the feasible `flow` that may split them.
pub fn solve<C: Cost>(subproblem: &Subproblem<C>, flow: &Flow<C>, settings: &AllocationSettings, seed: u64) -> Evolved {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut homes = rounded(subproblem, flow);
    let mut spent = (0, 0);
    work::spend(homes.len() * (subproblem.cost.len() * 4 + 60));
    if settings.seeded && flow.pieces.iter().all(|piece| piece.amount == subproblem.load[piece.point as usize]) {
        return Evolved {
            pieces: flow.pieces.clone(),
            overload: 0.0,
            gap: 0.0,
            exact: true,
            generations: 0,
            evaluations: 0,
        };
    }
    let mut gap = f64::INFINITY;
    if settings.seeded {
        let genes = Genes::within_gap(subproblem, flow, &homes, gap);
        let mut first = genes.encode(&homes);
        improve::settle(&genes, &mut first, 1.0);
        genes.decode(&first, &mut homes);
        gap = if first.overload > 0.0 { gap } else { first.cost - flow.total };
    }
    let genes =
        if settings.seeded { Genes::within_gap(subproblem, flow, &homes, gap) } else { Genes::all(subproblem, flow) };
    let start = settings.seeded.then(|| genes.encode(&homes));
    let mut best = evolve(&genes, start, settings, &mut rng, &mut spent);
    let exact = genes.is_within(&best, tolerance::LIMIT) || (settings.seeded && exact::finish(&genes, &mut best));
    genes.decode(&best, &mut homes);
    let piece = |(point, site): (u32, &Option<u32>)| {
        Some(Piece { point, site: (*site)?, amount: subproblem.load[point as usize] })
    };
    Evolved {
        pieces: (0..).zip(&homes).filter_map(piece).collect(),
        overload: best.overload,
        gap: if exact { 0.0 } else { (1.0 - flow.total / best.cost).max(0.0) },
        exact,
        generations: spent.0,
        evaluations: spent.1,
    }
}

/// Each point's site with the largest share of it.
fn rounded<C: Cost>(subproblem: &Subproblem<C>, flow: &Flow<C>) -> Vec<Option<u32>> {
    let mut largest = vec![(None, -1.0); subproblem.load.len()];
    for piece in &flow.pieces {
        if piece.amount > largest[piece.point as usize].1 {
            largest[piece.point as usize] = (Some(piece.site), piece.amount);
        }
    }
    largest.into_iter().map(|(site, _)| site).collect()
}

/// Runs the GA. With a `start`, children are also repaired and improved. Adds to the generations and evaluations `spent`.
fn evolve(
    genes: &Genes,
    start: Option<Individual>,
    settings: &AllocationSettings,
    rng: &mut ChaCha8Rng,
    spent: &mut (u64, u64),
) -> Individual {
    let (size, generations, patience) = if start.is_some() { SEEDED } else { UNSEEDED };
    let size = settings.population.unwrap_or(size);
    let (generations, patience) = settings.generations.map_or((generations, patience), |asked| (asked, asked));
    if let Some(start) = start.as_ref().filter(|start| genes.is_within(start, CLOSE_ENOUGH) || genes.len() == 0) {
        return start.clone();
    }
    let seeded = start.is_some();
    let mut grow = |mut choices: Vec<u32>, mutations: usize, rng: &mut ChaCha8Rng| {
        mutate(genes, &mut choices, mutations, rng);
        let mut child = genes.individual(choices);
        if seeded {
            improve::settle(genes, &mut child, 0.3 * 100_f64.powf(rng.random::<f64>().powi(2)));
        }
        spent.1 += 1;
        work::spend(100 + genes.len() * 6);
        child
    };
    let mut population: Vec<Individual> = start.iter().cloned().collect();
    while population.len() < size {
        population.push(match &start {
            Some(start) => grow(start.choices.clone(), 2 + genes.len() / 8, rng),
            None => grow((0..genes.len()).map(|gene| rng.random_range(genes.span(gene))).collect(), 0, rng),
        });
    }
    survive(&mut population, size);
    let (mut idle, mut generation) = (0, 0);
    while generation < generations && idle < patience && !genes.is_within(&population[0], CLOSE_ENOUGH) {
        let (parents, record) = (population.len(), population[0].fitness());
        // Local search undoes small mutations, so they grow while nothing is gained.
        let most = 3 + genes.len() / 30 + idle.min(8);
        for _ in 0..size {
            // The population is sorted, so the lower of two places wins a binary tournament.
            let [a, b] = [(); 2].map(|()| rng.random_range(0..parents).min(rng.random_range(0..parents)));
            let choices = cross(&population[a].choices, &population[b].choices, rng);
            let mutations = if seeded { rng.random_range(1..=most) } else { rng.random_range(0..=2) };
            population.push(grow(choices, mutations, rng));
        }
        survive(&mut population, size);
        idle = if population[0].fitness() < record { 0 } else { idle + 1 };
        generation += 1;
    }
    spent.0 += generation as u64;
    population.swap_remove(0)
}

/// Elitism: the best of parents and children together, without twins.
fn survive(population: &mut Vec<Individual>, size: usize) {
    population.sort_with(|a, b| a.overload.total_cmp(&b.overload).then(a.cost.total_cmp(&b.cost)));
    population.dedup_by(|a, b| a.choices == b.choices);
    population.truncate(size);
}

/// Single-point or two-point crossover, with even odds.
fn cross(a: &[u32], b: &[u32], rng: &mut ChaCha8Rng) -> Vec<u32> {
    let first = rng.random_range(0..=a.len());
    let second = if rng.random() { a.len() } else { rng.random_range(0..=a.len()) };
    let (mut child, stretch) = (a.to_vec(), first.min(second)..first.max(second));
    child[stretch.clone()].copy_from_slice(&b[stretch]);
    child
}

/// Sends `count` random points to a random one of their sites.
fn mutate(genes: &Genes, choices: &mut [u32], count: usize, rng: &mut ChaCha8Rng) {
    for _ in 0..count.min(choices.len()) {
        let gene = rng.random_range(0..choices.len());
        choices[gene] = rng.random_range(genes.span(gene));
    }
}

#[cfg(test)]
mod tests;
