//! `ga`: on candidate sites, fusion crossover and a final substitution pass (Jaramillo, Bhadury and Batta); on cells,
//! chromosomes of column and row numbers (Li and Yeh).

use rand::RngExt;
use rustc_hash::FxHashSet;

use super::{Rival, sort};
use crate::evaluate::Scored;
use crate::model::{Cell, Grid, Move, Plan};
use crate::search::Rng;
use crate::search::blend::Blend;
use crate::search::choices::Choices;
use crate::search::local::{Grain, Neighbourhood, descend};
use crate::search::state::Search;

const GENERATIONS: usize = 400;
const CROSSOVER: f64 = 0.98;

/// On cells: the population, and each bit's chance of mutation.
const ON_CELLS: (usize, f64) = (200, 0.01);

/// On candidates: the population is the number of sites within these limits, and a child mutates with this chance.
const ON_CANDIDATES: ((usize, usize), f64) = ((20, 1_000), 0.2);

/// The search stops when the best plan gains less than this share in this many generations.
const STALL: (f64, usize) = (1e-5, 40);

struct Genetic {
    blend: Blend,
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
    search.setting.scorer.problem().grid.as_deref().filter(|grid| grid.sites_are_cells)
}

pub fn genetic(search: &mut Search, blend: Blend) -> Box<dyn Rival> {
    let (settings, ((fewest, most), mutation)) = (search.request.settings, ON_CANDIDATES);
    let (size, mutation) = if cells(search).is_some() {
        ON_CELLS
    } else {
        (search.setting.choices.usable.len().clamp(fewest, most), mutation)
    };
    Box::new(Genetic {
        blend,
        size: settings.population.unwrap_or(size),
        crossover: settings.tuning.crossover.unwrap_or(CROSSOVER),
        mutation: settings.tuning.mutation.unwrap_or(mutation),
        generations: settings.generations.unwrap_or(GENERATIONS),
        members: Vec::new(),
        records: Vec::new(),
    })
}

/// Moves one open site; or, where the count is free, sometimes adds or drops one.
fn mutant(plan: &Plan, choices: &Choices, rng: &mut Rng) -> Plan {
    let (close, open) = (Some(plan[rng.random_range(0..plan.len())]), Some(choices.any_site(rng)));
    plan.after(match rng.random_range(0..4) {
        0 if plan.len() < choices.most => Move { close: None, open },
        1 if plan.len() > choices.fewest => Move { close, open: None },
        _ => Move { close, open },
    })
}

impl Genetic {
    /// Where the parents differ, each site follows a parent with a chance in proportion to that parent's fitness.
    fn fusion(&self, mother: &Scored, father: &Scored, rng: &mut Rng) -> Plan {
        let sum = |scored: &Scored| self.blend.of(&scored.values);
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
    fn on_cells(&self, grid: &Grid, mother: &Plan, father: &Plan, choices: &Choices, rng: &mut Rng) -> Plan {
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
            let cell = grid.site_at(Cell { column: pair[0], row: pair[1] }).filter(|&site| choices.is_usable(site));
            cell.unwrap_or_else(|| if 2 * at < cut { mother[at] } else { father[at] })
        };
        Plan::new(genes.chunks(2).enumerate().map(site))
    }

    fn child(&self, grid: Option<&Grid>, choices: &Choices, rng: &mut Rng) -> Plan {
        let mut parent =
            || &self.members[rng.random_range(0..self.members.len()).min(rng.random_range(0..self.members.len()))];
        let (mother, other) = (parent(), parent());
        let father = if rng.random_bool(self.crossover) { other } else { mother };
        let mut child = match grid {
            Some(grid) => self.on_cells(grid, &mother.plan, &father.plan, choices, rng),
            None => self.fusion(mother, father, rng),
        };
        if child == mother.plan
            || child == father.plan
            || (grid.is_none() && !child.is_empty() && rng.random_bool(self.mutation))
        {
            child = mutant(&child, choices, rng);
        }
        choices.mended(child.iter().copied(), rng)
    }

    fn has_stalled(&self) -> bool {
        let Some(earlier) = self.records.len().checked_sub(STALL.1 + 1).map(|at| &self.records[at]) else {
            return false;
        };
        let (now, size) = (&self.members[0], self.blend.of(&earlier.values.map(f64::abs)));
        earlier.feasible() && self.blend.of(&earlier.values) - self.blend.of(&now.values) <= STALL.0 * size
    }
}

impl Rival for Genetic {
    fn step(&mut self, search: &mut Search) -> f64 {
        let (grid, choices, mut rng) = (cells(search), &search.setting.choices, search.rng());
        let mut present: FxHashSet<Plan> = self.members.iter().map(|member| member.plan.clone()).collect();
        let plans = (0..self.size).map(|_| {
            if self.members.is_empty() { choices.any_plan(&mut rng) } else { self.child(grid, choices, &mut rng) }
        });
        let plans: Vec<Plan> = plans.filter(|plan| present.insert(plan.clone())).collect();
        // Children replace the least fit.
        self.members.extend(search.score_all(&plans));
        sort(&mut self.members, &self.blend);
        self.members.truncate(self.size);
        self.records.push(self.members[0].clone());
        if self.records.len() <= self.generations && !self.has_stalled() {
            return self.records.len() as f64 / (self.generations + 2) as f64;
        }
        if grid.is_none() && !search.is_over() {
            search.setting.stop_drafting();
            let mut substituted = search.batch(vec![self.members[0].clone()], u64::MAX, |worker, best| {
                descend(worker, &mut Neighbourhood::new(worker.setting), best, &self.blend, Grain::True)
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
