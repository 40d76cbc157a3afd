//! What ants choose from: the places, the people round each, and the pheromone on it.

use rand::RngExt;
use rustc_hash::FxHashMap;

use crate::model::{Cell, Plan, tolerance};
use crate::search::Rng;
use crate::search::context::Context;
use crate::search::feasible_set::FeasibleSet;
use crate::space::{Measure, Spot};

/// On a grid, pheromone spreads this many cells each way, over a 5 × 5 window;
const SPREAD_CELLS: i32 = 2;
/// elsewhere, to this many nearest neighbours.
const SPREAD_NEIGHBOURS: usize = 8;

/// The chance that an ant accepts a place beside one that it has already chosen.
const BESIDE: f64 = 0.03;

/// The least pheromone on a place, beside the mean, so that none is given up for good.
const FLOOR: f64 = 0.15;

pub struct PheromoneField {
    /// The site at each place.
    sites: Vec<usize>,
    place_of: FxHashMap<usize, usize>,
    /// Population, to its power.
    appeal: Vec<f64>,
    pheromone: Vec<f64>,
    /// The places that pheromone spreads to from each, and how many cells away they are.
    around: Around,
    /// Where each ant takes one site from each stretch of places, the ends of the stretches.
    windows: Vec<usize>,
}

enum Around {
    /// Each place's cell, which may be a coarse one, and the reverse.
    Cells(Vec<Cell>, FxHashMap<Cell, usize>),
    Neighbours(Vec<Vec<usize>>),
}

impl PheromoneField {
    /// Every usable site; or with a `side` above 1, one for each coarse cell of that side.
    pub fn whole(context: &Context, side: usize, population_power: f64) -> Self {
        let (problem, usable) = (context.scorer.problem(), &context.feasible_set.usable);
        let (sites, people, side) = match problem.grid.as_ref().filter(|grid| grid.sites_are_cells) {
            Some(grid) => {
                let side = side as i32;
                let off_centre = |site: usize| {
                    [grid.site_cells[site].row, grid.site_cells[site].column]
                        .map(|at| (at.rem_euclid(side) - side / 2).abs())
                        .iter()
                        .sum::<i32>()
                };
                let (mut blocks, mut sites, mut people) = (FxHashMap::default(), Vec::new(), Vec::new());
                for &site in usable {
                    let place = *blocks.entry(coarse(grid.site_cells[site], side)).or_insert(sites.len());
                    sites.resize(sites.len().max(place + 1), site);
                    people.resize(sites.len(), 0.0);
                    sites[place] = if off_centre(site) < off_centre(sites[place]) { site } else { sites[place] };
                    people[place] +=
                        grid.demand_at(grid.site_cells[site]).map_or(0.0, |point| problem.demand.weight[point]);
                }
                (sites, people, side)
            }
            None => {
                let sites: Vec<usize> = usable.iter().copied().step_by(side * side).collect();
                (sites.clone(), catchments(context, &sites), 1)
            }
        };
        // An empty place may still be the best one, so it keeps some appeal.
        let token = (people.iter().sum::<f64>() / people.len() as f64).max(tolerance::TINY) * 0.1;
        let appeal = people.iter().map(|people| (1.0 + people / token).powf(population_power).min(1e100)).collect();
        Self::new(context, sites, appeal, side, Vec::new())
    }

    /// The sites round each of a coarse plan's, as far as the middle of the next coarse cell.
    pub fn windows(context: &Context, plan: &Plan, side: usize) -> Self {
        let (mut sites, mut ends) = (Vec::new(), Vec::new());
        for &site in plan.iter().filter(|&&site| !context.feasible_set.is_required(site)) {
            sites.push(site);
            match context.scorer.problem().grid.as_ref().filter(|grid| grid.sites_are_cells) {
                Some(grid) => {
                    let cells = grid.window(grid.site_cells[site], side as i32).filter_map(|cell| grid.site_at(cell));
                    sites.extend(cells.filter(|&other| other != site && context.feasible_set.is_usable(other)));
                }
                None => sites.extend(context.nearby().map_or_else(
                    || context.feasible_set.usable.clone(),
                    |nearby| nearby.nearest(site, 4 * side * side),
                )),
            }
            ends.push(sites.len());
        }
        let appeal = vec![1.0; sites.len()];
        Self::new(context, sites, appeal, 1, ends)
    }

    fn new(context: &Context, sites: Vec<usize>, appeal: Vec<f64>, side: i32, windows: Vec<usize>) -> Self {
        let problem = context.scorer.problem();
        let around = match (problem.grid.as_ref().filter(|grid| grid.sites_are_cells), &problem.sites.positions) {
            (Some(grid), _) => {
                let cells: Vec<Cell> = sites.iter().map(|&site| coarse(grid.site_cells[site], side)).collect();
                Around::Cells(cells.clone(), cells.into_iter().zip(0..).collect())
            }
            (None, ground) => Around::Neighbours(neighbours(ground.as_ref(), &sites)),
        };
        Self {
            place_of: sites.iter().copied().zip(0..).collect(),
            pheromone: vec![1.0; sites.len()],
            sites,
            appeal,
            around,
            windows,
        }
    }

    fn each_around(&self, place: usize, mut visit: impl FnMut(usize, f64)) {
        match &self.around {
            Around::Neighbours(lists) => {
                lists[place].iter().enumerate().for_each(|(rank, &other)| visit(other, 1.0 + (rank / 4) as f64))
            }
            Around::Cells(cells, places) => {
                let offsets = (-SPREAD_CELLS..=SPREAD_CELLS)
                    .flat_map(|down| (-SPREAD_CELLS..=SPREAD_CELLS).map(move |across| (down, across)));
                for (down, across) in offsets.filter(|&offset| offset != (0, 0)) {
                    if let Some(&other) =
                        places.get(&Cell { row: cells[place].row + down, column: cells[place].column + across })
                    {
                        visit(other, f64::from(down).hypot(f64::from(across)));
                    }
                }
            }
        }
    }

    /// The running total of each place's chance of being drawn.
    pub fn odds(&self, pheromone_power: f64) -> Vec<f64> {
        let mut total = 0.0;
        let most = self.pheromone.iter().copied().fold(FLOOR, f64::max);
        let at_floor = (FLOOR / most).powf(pheromone_power).max(tolerance::TINY.powi(2));
        let running = |(&pheromone, appeal): (&f64, &f64)| {
            total += appeal
                * if pheromone > FLOOR { (pheromone / most).powf(pheromone_power).max(at_floor) } else { at_floor };
            total
        };
        self.pheromone.iter().zip(&self.appeal).map(running).collect()
    }

    /// One ant's sites. Its tabu list holds the places that it has chosen; excluded ones are not on the field.
    pub fn draw(&self, odds: &[f64], feasible_set: &FeasibleSet, count: usize, rng: &mut Rng) -> Vec<usize> {
        let pick = |from: usize, to: usize, rng: &mut Rng| {
            let low = if from == 0 { 0.0 } else { odds[from - 1] };
            let mark = low + rng.random::<f64>() * (odds[to - 1] - low);
            (from + odds[from..to].partition_point(|&total| total <= mark)).min(to - 1)
        };
        let mut sites = feasible_set.required.clone();
        if !self.windows.is_empty() || self.sites.is_empty() {
            let starts = [0].into_iter().chain(self.windows.iter().copied());
            sites.extend(starts.zip(&self.windows).map(|(from, &to)| self.sites[pick(from, to, rng)]));
            return sites;
        }
        let mut beside = Vec::new();
        for _ in 0..count * 200 {
            let place = pick(0, odds.len(), rng);
            if sites.len() >= count {
                break;
            }
            if !sites.contains(&self.sites[place]) && (!beside.contains(&place) || rng.random_bool(BESIDE)) {
                sites.push(self.sites[place]);
                self.each_around(place, |other, _| beside.push(other));
            }
        }
        sites
    }

    /// Evaporates, and then lays as much again in all, shared by the plans in proportion to their amounts. A place `d`
    /// cells from a site gets `spread / (d + 1)` of what the site does.
    pub fn lay(&mut self, deposits: &[(&Plan, f64)], evaporation: f64, spread: f64) {
        let mut drops = Vec::new();
        for (plan, amount) in deposits {
            for &place in plan.iter().filter_map(|site| self.place_of.get(site)) {
                drops.push((place, *amount));
                self.each_around(place, |other, distance| drops.push((other, amount * spread / (distance + 1.0))));
            }
        }
        let scale = evaporation * self.sites.len() as f64 / drops.iter().map(|(_, amount)| amount).sum::<f64>();
        self.pheromone.iter_mut().for_each(|pheromone| *pheromone *= 1.0 - evaporation);
        drops.into_iter().for_each(|(place, amount)| self.pheromone[place] += amount * scale);
    }
}

fn coarse(cell: Cell, side: i32) -> Cell {
    Cell { row: cell.row.div_euclid(side), column: cell.column.div_euclid(side) }
}

/// The weight that is nearer to each of `sites` than to the others, from an even sample of the points.
fn catchments(context: &Context, sites: &[usize]) -> Vec<f64> {
    let problem = context.scorer.problem();
    let mut people = vec![0.0; sites.len()];
    for point in (0..problem.demand.len()).step_by((problem.demand.len() * sites.len()).div_ceil(20_000_000).max(1)) {
        let trips = sites.iter().map(|&site| problem.travel.cost(point, site)).enumerate();
        if let Some((place, _)) = trips.min_by(|a, b| a.1.total_cmp(&b.1)) {
            people[place] += problem.demand.weight[point];
        }
    }
    people
}

/// Each place's nearest others; none without coordinates.
fn neighbours(ground: Option<&(Measure, Vec<Spot>)>, sites: &[usize]) -> Vec<Vec<usize>> {
    let Some((_, spots)) = ground else { return vec![Vec::new(); sites.len()] };
    let nearby = crate::search::nearby::Nearby::among(sites.iter().map(|&site| spots[site]).collect(), 0..sites.len());
    (0..sites.len()).map(|place| nearby.nearest(place, SPREAD_NEIGHBOURS.min(sites.len() / 10))).collect()
}
