//! `ga`: on candidate sites, fusion crossover and a final substitution pass (Jaramillo, Bhadury and Batta 2002); on
//! cells, chromosomes of column and row numbers (Li and Yeh 2005).

use rand::RngExt;
use rustc_hash::FxHashSet;

use super::heuristic::{Heuristic, sort};
use crate::evaluate::{Integrality, Scored};
use crate::model::{Cell, Grid, Plan};
use crate::search::Rng;
use crate::search::context::Context;
use crate::search::feasible_set::FeasibleSet;
use crate::search::local::{Neighbourhood, descend, random_move};
use crate::search::scalarization::Scalarization;
use crate::search::state::Search;

const GENERATIONS: usize = 400;
const CROSSOVER: f64 = 0.98;
/// The search stops when the best plan gains less than this share
const LEAST_GAIN: f64 = 1e-5;
/// in this many generations.
const PATIENCE: usize = 40;

struct Defaults {
    /// The population is the number of sites, within these limits.
    population: std::ops::RangeInclusive<usize>,
    /// The chance that a bit flips on cells, and that a child mutates on candidates.
    mutation: f64,
}

const ON_CELLS: Defaults = Defaults { population: 200..=200, mutation: 0.01 };
const ON_CANDIDATES: Defaults = Defaults { population: 20..=1_000, mutation: 0.2 };

struct Genetic {
    scalarization: Scalarization,
    size: usize,
    crossover: f64,
    mutation: f64,
    generations: usize,
    /// Best first, without twins.
    members: Vec<Scored>,
    /// The best plan in each generation.
    records: Vec<Scored>,
}

fn cells<'a>(search: &Search<'a>) -> Option<&'a Grid> {
    search.context.scorer.problem().grid.as_deref().filter(|grid| grid.sites_are_cells)
}

pub fn start(search: &mut Search, scalarization: Scalarization) -> Box<dyn Heuristic> {
    let settings = search.request.settings;
    let Defaults { population, mutation } = if cells(search).is_some() { ON_CELLS } else { ON_CANDIDATES };
    let size = search.context.feasible_set.usable.len().clamp(*population.start(), *population.end());
    Box::new(Genetic {
        scalarization,
        size: settings.population.unwrap_or(size),
        crossover: settings.tuning.crossover.unwrap_or(CROSSOVER),
        mutation: settings.tuning.mutation.unwrap_or(mutation),
        generations: settings.generations.unwrap_or(GENERATIONS),
        members: Vec::new(),
        records: Vec::new(),
    })
}

impl Genetic {
    /// Where the parents differ, each site follows a parent with a chance in proportion to that parent's fitness.
    fn fusion(&self, mother: &Scored, father: &Scored, rng: &mut Rng) -> Plan {
        let sum = |scored: &Scored| self.scalarization.of(&scored.values);
        let (best, worst) =
            (sum(&self.members[0]), self.members.iter().rfind(|member| member.feasible()).map_or(0.0, sum));
        let fitness = |parent: &Scored| {
            if parent.feasible() && worst > best { 1.0 + (worst - sum(parent)) / (worst - best) } else { 1.0 }
        };
        let odds = (fitness(mother) / (fitness(mother) + fitness(father))).clamp(0.0, 1.0);
        let mut sites: Vec<usize> =
            mother.plan.iter().copied().filter(|&site| father.plan.opens(site) || rng.random_bool(odds)).collect();
        sites.extend(father.plan.iter().filter(|&&site| !mother.plan.opens(site) && !rng.random_bool(odds)));
        Plan::new(sites)
    }

    /// Single-point crossover of the two lists of columns and rows, then flips of their bits. A site that lands on an
    /// excluded cell stays where its parent had it.
    fn on_cells(&self, grid: &Grid, mother: &Plan, father: &Plan, feasible_set: &FeasibleSet, rng: &mut Rng) -> Plan {
        let numbers = |plan: &Plan| -> Vec<i32> {
            plan.iter().map(|&site| grid.site_cells[site]).flat_map(|cell| [cell.column, cell.row]).collect()
        };
        let (mut genes, cut) = (numbers(mother), rng.random_range(1..=2 * mother.len().min(father.len())));
        genes.truncate(cut);
        genes.extend(&numbers(father)[cut..]);
        for (gene, size) in genes.iter_mut().zip([grid.columns, grid.rows].into_iter().cycle()) {
            // In Gray code, every step to a neighbouring cell is one flip.
            (0..=size.ilog2()).filter(|_| rng.random_bool(self.mutation)).for_each(|bit| *gene ^= (2 << bit) - 1);
        }
        let site = |(at, pair): (usize, &[i32])| {
            let cell =
                grid.site_at(Cell { column: pair[0], row: pair[1] }).filter(|&site| feasible_set.is_usable(site));
            cell.unwrap_or_else(|| if 2 * at < cut { mother[at] } else { father[at] })
        };
        Plan::new(genes.chunks(2).enumerate().map(site))
    }

    fn child(&self, grid: Option<&Grid>, context: &Context, rng: &mut Rng) -> Plan {
        let feasible_set = &context.feasible_set;
        let mut parent =
            || &self.members[rng.random_range(0..self.members.len()).min(rng.random_range(0..self.members.len()))];
        let (mother, other) = (parent(), parent());
        let father = if rng.random_bool(self.crossover) { other } else { mother };
        let mut child = match grid {
            Some(grid) => self.on_cells(grid, &mother.plan, &father.plan, feasible_set, rng),
            None => self.fusion(mother, father, rng),
        };
        if child == mother.plan
            || child == father.plan
            || (grid.is_none() && !child.is_empty() && rng.random_bool(self.mutation))
        {
            child = random_move(context, &child, 0.0, rng).map_or(child.clone(), |step| child.after(step));
        }
        feasible_set.repaired(child.iter().copied(), rng)
    }

    fn has_stalled(&self) -> bool {
        let Some(earlier) = self.records.len().checked_sub(PATIENCE + 1).map(|at| &self.records[at]) else {
            return false;
        };
        let (now, size) = (&self.members[0], self.scalarization.of(&earlier.values.map(f64::abs)));
        earlier.feasible()
            && self.scalarization.of(&earlier.values) - self.scalarization.of(&now.values) <= LEAST_GAIN * size
    }
}

impl Heuristic for Genetic {
    fn step(&mut self, search: &mut Search) -> f64 {
        let (grid, feasible_set, mut rng) = (cells(search), &search.context.feasible_set, search.rng());
        let mut present: FxHashSet<Plan> = self.members.iter().map(|member| member.plan.clone()).collect();
        let plans = (0..self.size).map(|_| {
            if self.members.is_empty() {
                feasible_set.any_plan(&mut rng)
            } else {
                self.child(grid, search.context, &mut rng)
            }
        });
        let plans: Vec<Plan> = plans.filter(|plan| present.insert(plan.clone())).collect();
        // Children replace the least fit.
        self.members.extend(search.score_all(&plans));
        sort(&mut self.members, &self.scalarization);
        self.members.truncate(self.size);
        self.records.push(self.members[0].clone());
        if self.records.len() <= self.generations && !self.has_stalled() {
            return self.records.len() as f64 / (self.generations + 2) as f64;
        }
        if grid.is_none() && !search.is_over() {
            search.context.use_finest_lists();
            let mut substituted = search.batch(vec![self.members[0].clone()], u64::MAX, |worker, best| {
                descend(
                    worker,
                    &mut Neighbourhood::new(worker.context),
                    best,
                    &self.scalarization,
                    Integrality::AsStated,
                )
            });
            self.members[0] = substituted.remove(0);
        }
        1.0
    }

    fn population(&self) -> &[Scored] {
        &self.members
    }

    fn best(&self) -> Option<&Scored> {
        self.members.first()
    }
}
