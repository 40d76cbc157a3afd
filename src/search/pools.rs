//! Where there are too many routes to keep, or too little time to find them, the search goes through pools of sites.
//! The first is a random sample. Each later one has the sites of the best plans so far, others near those, and a new
//! sample, so plans are refined down to single cells while memory stays level.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::activity::Ledger;
use super::feasible_set::FeasibleSet;
use super::front::{joint_front, thinned};
use super::nearby::Nearby;
use super::outcome::Found;
use super::{Algorithm, Failure, Outcome, Progress, Request, Rng, SearchSettings, Stage, methods};
use crate::clock::Clock;
use crate::evaluate::Scorer;
use crate::model::{MOST_PAIRS, Plan, Problem};
use crate::sort::Sort;

/// A list of up to this many sites is routed in full if it fits in memory at all. A longer one is if it takes no more
/// than so many routes, and has no more than so many pairs of a point and a site.
const SHORT_LIST: usize = 5_000;
const ROUTES_IN_FULL: usize = 12_000_000;
const PAIRS_IN_FULL: usize = 30_000_000_000;
/// A pool has about this many routes for each point, within these limits, and at most so many sites.
const ROUTES_A_POINT: usize = 50;
const POOL_ROUTES: [usize; 2] = [4_000_000, 24_000_000];
const POOL_SITES: usize = 8_000;
/// The pools that share a time limit, and the most in a search without one.
const TIMED_POOLS: f64 = 7.0;
const MOST_POOLS: usize = 12;
/// The search ends after this many pools in a row have changed nothing: without a time limit, and with one.
const IDLE_POOLS: [usize; 2] = [2, 5];
/// The share of a pool's time that routing may take.
const ROUTING_SHARE: f64 = 0.4;
/// The plans that are carried from one pool to the next.
const CARRIED: usize = 100;
const SITES_BETWEEN_CHECKS: usize = 32;

/// Searches a problem with no [`super::Obstacle`] on rayon's threads, telling `watch` after every batch of work.
pub fn solve(scorer: &Scorer, request: &Request, watch: &mut dyn FnMut(&Progress)) -> Result<Outcome, Failure> {
    let mut routing =
        |fraction| watch(&Progress { stage: Stage::Routing, fraction, evaluations: 0, plans: 0, outcome: None });
    match route_every_site(scorer.problem(), request.clock, &mut routing) {
        true => methods::solve(scorer, request, watch),
        false => Pools::new(scorer.problem(), request).solve(watch),
    }
}

/// See [`methods::prove`]. Nothing is found or proved where there are too many routes.
pub fn prove(
    scorer: &Scorer,
    request: &Request,
    factors: &[f64],
    budget: u64,
    go_on: &mut dyn FnMut(&Found) -> bool,
) -> Option<(Found, Option<f64>)> {
    route_every_site(scorer.problem(), request.clock, &mut |_| {})
        .then(|| methods::prove(scorer, request, factors, budget, go_on))?
}

/// Says whether it could.
fn route_every_site(problem: &Problem, clock: &Clock, watch: &mut dyn FnMut(f64)) -> bool {
    let (points, sites) = (problem.demand.len(), problem.sites.len());
    let most_pairs = match sites {
        ..=SHORT_LIST => MOST_PAIRS,
        _ if points * sites > PAIRS_IN_FULL => 0,
        _ => ROUTES_IN_FULL,
    };
    problem.costs().all(|travel| travel.route_all(most_pairs, clock, watch))
}

struct Pools<'a> {
    /// With the routes of the latest pool.
    problem: Problem,
    request: &'a Request<'a>,
    feasible_set: FeasibleSet,
    nearby: Option<Nearby>,
    rng: Rng,
    /// The usable sites in random order, and how many of them samples have taken.
    shuffled: Vec<usize>,
    sampled: usize,
    is_tried: Vec<bool>,
    /// The size of the latest pool.
    size: usize,
    known: Vec<Plan>,
    best: Option<Outcome>,
}

impl<'a> Pools<'a> {
    fn new(problem: &Problem, request: &'a Request) -> Self {
        let (feasible_set, mut rng) = (FeasibleSet::new(problem), Rng::seed_from_u64(request.settings.seed));
        let mut shuffled = feasible_set.usable.clone();
        shuffled.shuffle(&mut rng);
        Self {
            problem: problem.clone(),
            request,
            nearby: None,
            is_tried: vec![false; problem.sites.len()],
            known: request.known.clone(),
            size: POOL_SITES,
            sampled: 0,
            best: None,
            feasible_set,
            rng,
            shuffled,
        }
    }

    fn solve(mut self, watch: &mut dyn FnMut(&Progress)) -> Result<Outcome, Failure> {
        let (clock, settings) = (self.request.clock, self.request.settings);
        // The other methods are there to be compared as published, so they get one pool.
        let refines = matches!(settings.algorithm, Algorithm::Auto | Algorithm::Nsga2) && !self.request.traces;
        let (mut idle, mut failure) = (0, None);
        for round in 0.. {
            // The last pool takes what is left, as a scrap of time would be wasted.
            let end = clock
                .fraction()
                .map(|now| now + 1.0 / TIMED_POOLS)
                .filter(|end| refines && end + 0.5 / TIMED_POOLS < 1.0);
            let before: Vec<Vec<f64>> = self.best.iter().flat_map(|it| &it.front).map(|it| it.values.clone()).collect();
            match self.search_pool(round, &clock.until(end.unwrap_or(1.0)), watch) {
                Ok(outcome) => self.keep(outcome),
                Err(Failure::NoFeasiblePlan { nearest_miss, .. }) if self.best.is_none() => {
                    self.known = vec![nearest_miss.clone()];
                    failure = Some(nearest_miss);
                }
                Err(Failure::NoFeasiblePlan { .. }) => {}
                Err(other) => return Err(other),
            }
            let is_same = self.best.iter().flat_map(|it| &it.front).map(|it| &it.values).eq(&before);
            idle = if is_same { idle + 1 } else { 0 };
            let is_timed = settings.time_limit.is_some();
            if is_timed && end.is_none() {
                clock.note_cut();
            }
            let is_last = if is_timed { end.is_none() } else { round + 1 >= MOST_POOLS };
            if clock.is_over() || is_last || !refines || idle >= IDLE_POOLS[usize::from(is_timed)] {
                break;
            }
        }
        let (ending, sites_left_out) = (clock.ending(), self.left_out());
        let failure = Failure::NoFeasiblePlan { nearest_miss: failure.unwrap_or_default(), is_proven: false, ending };
        self.best.map(|best| Outcome { ending, sites_left_out, ..best }).ok_or(failure)
    }

    fn left_out(&self) -> usize {
        self.feasible_set.usable.iter().filter(|&&site| !self.is_tried[site]).count()
    }

    fn search_pool(
        &mut self,
        round: usize,
        clock: &Clock,
        watch: &mut dyn FnMut(&Progress),
    ) -> Result<Outcome, Failure> {
        let is_in_pool = self.route_pool(clock, watch);
        let barred: Vec<usize> = self.feasible_set.usable.iter().copied().filter(|&site| !is_in_pool[site]).collect();
        let settings = SearchSettings {
            seed: self.request.settings.seed.wrapping_add(round as u64),
            ..self.request.settings.clone()
        };
        let (weights, known, traces) = (self.request.weights.clone(), self.known.clone(), self.request.traces);
        let request = Request { settings: &settings, weights, known, clock, has_every_site: false, traces };
        let (spent, plans) = self.best.as_ref().map_or((0, 0), |best| (best.spent.evaluations, best.front.len()));
        methods::solve(&Scorer::new(&self.problem.restricted(&[], &barred)), &request, &mut |progress: &Progress| {
            let so_far = || self.joined(progress.outcome.map(|outcome| outcome()).expect("a search has an outcome"));
            watch(&Progress {
                fraction: self
                    .request
                    .clock
                    .fraction()
                    .unwrap_or((round as f64 + progress.fraction) / MOST_POOLS as f64)
                    .min(1.0),
                evaluations: spent + progress.evaluations,
                plans: plans.max(progress.plans),
                outcome: Some(&so_far),
                stage: progress.stage,
            })
        })
    }

    /// Chooses the next pool, routes it, and says which sites are in it.
    fn route_pool(&mut self, clock: &Clock, watch: &mut dyn FnMut(&Progress)) -> Vec<bool> {
        let mut is_in_pool = vec![false; self.is_tried.len()];
        // Whatever the time, there must be enough sites for a plan.
        let any = self.feasible_set.any_plan(&mut self.rng);
        let plans = self.known.iter().chain([&any]).flat_map(|plan| plan.iter().copied());
        let held = Plan::new(
            plans.chain(self.feasible_set.existing.iter().copied()).filter(|&site| self.feasible_set.is_usable(site)),
        );
        self.problem = self.problem.with_travel(|_, travel| travel.keeping(&held));
        let route =
            |problem: &Problem, sites: &[usize]| problem.costs().map(|travel| travel.prefetch(sites)).sum::<usize>();
        let most = (self.problem.demand.len() * ROUTES_A_POINT).clamp(POOL_ROUTES[0], POOL_ROUTES[1]);
        let (mut routes, mut size) = (route(&self.problem, &held).min(most / 2), 0);
        held.iter().for_each(|&site| is_in_pool[site] = true);
        let mut neighbours = self.neighbours().into_iter();
        while routes < most
            && size < POOL_SITES.min(self.shuffled.len())
            && (size == 0 || !clock.is_past(ROUTING_SHARE))
        {
            let mut chunk: Vec<usize> = neighbours.by_ref().take(SITES_BETWEEN_CHECKS * 2 / 3).collect();
            while chunk.len() < SITES_BETWEEN_CHECKS {
                chunk.push(self.shuffled[self.sampled % self.shuffled.len()]);
                self.sampled += 1;
            }
            chunk.retain(|&site| !std::mem::replace(&mut is_in_pool[site], true));
            (routes, size) = (routes + route(&self.problem, &chunk), size + chunk.len().max(1));
            if self.best.is_none() {
                let fraction = (routes as f64 / most as f64).min(1.0);
                watch(&Progress { stage: Stage::Routing, fraction, evaluations: 0, plans: 0, outcome: None });
            }
        }
        self.size = size;
        self.is_tried.iter_mut().zip(&is_in_pool).for_each(|(is_tried, is_in)| *is_tried |= is_in);
        is_in_pool
    }

    /// Sites round those of the known plans, as far out as a sample's gaps are wide. Nearer ones tend to come first.
    fn neighbours(&mut self) -> Vec<usize> {
        let movable = self
            .known
            .iter()
            .flat_map(|plan| plan.iter().copied())
            .filter(|&site| !self.feasible_set.is_required(site));
        let centres = Plan::new(movable);
        if centres.is_empty() {
            return Vec::new();
        }
        self.nearby = self.nearby.take().or_else(|| Nearby::new(&self.problem, &self.feasible_set.usable));
        let reach = (4 * self.shuffled.len() / self.size.max(1)).max(2 * self.size / centres.len()).clamp(24, 2_000);
        let ranked = self
            .nearby
            .iter()
            .flat_map(|nearby| centres.iter().flat_map(|&site| nearby.nearest(site, reach).into_iter().zip(1..)));
        let mut lots: Vec<(f64, usize)> =
            ranked.map(|(site, rank): (usize, u32)| (f64::from(rank) * self.rng.random::<f64>(), site)).collect();
        lots.sort_rising(|it| it.0);
        lots.into_iter().map(|(_, site)| site).collect()
    }

    fn signs(&self) -> Vec<f64> {
        self.problem.objectives.iter().map(|objective| objective.sense.sign()).collect()
    }

    fn keep(&mut self, outcome: Outcome) {
        let best = self.joined(outcome);
        let carried = thinned(&self.signs(), best.front.iter().map(|it| &it.values[..]), CARRIED);
        self.known = carried.into_iter().map(|at| best.front[at].plan.clone()).collect();
        self.best = Some(best);
    }

    /// The outcome of a pool, as that of the whole search.
    fn joined(&self, mut outcome: Outcome) -> Outcome {
        outcome.sites_left_out = self.left_out();
        let Some(before) = &self.best else { return outcome };
        let (signs, all) = (self.signs(), Vec::from_iter(before.front.iter().chain(&outcome.front)));
        let front: Vec<&Found> =
            joint_front(&signs, all.iter().map(|it| &it.values[..])).into_iter().map(|at| all[at]).collect();
        let kept = thinned(&signs, front.iter().map(|it| &it.values[..]), self.request.settings.max_plans);
        (outcome.plans_found, outcome.front) = (front.len(), kept.into_iter().map(|at| front[at].clone()).collect());
        for step in &mut outcome.history {
            (step.generation, step.evaluations) =
                (step.generation + before.generations + 1, step.evaluations + before.spent.evaluations);
        }
        // Each pool scales its hypervolumes in its own way, so only a single objective's steps make one curve.
        if signs.len() == 1 {
            outcome.history.splice(0..0, before.history.iter().cloned());
        }
        if outcome.baselines.len() < before.baselines.len() {
            outcome.baselines.clone_from(&before.baselines);
        }
        let replies = outcome.certificate.has_heuristic_reply.iter_mut().zip(&before.certificate.has_heuristic_reply);
        replies.for_each(|(now, earlier)| *now |= earlier);
        let mut ledger = Ledger::default();
        [&before.contributions, &outcome.contributions].into_iter().for_each(|contributions| ledger.add(contributions));
        outcome.contributions = ledger.closed(outcome.front.iter().map(|found| found.origin));
        outcome.allocation_gap = outcome.allocation_gap.max(before.allocation_gap);
        outcome.generations += before.generations + 1;
        outcome.spent.evaluations += before.spent.evaluations;
        outcome.spent.inner_generations += before.spent.inner_generations;
        outcome.spent.inner_evaluations += before.spent.inner_evaluations;
        outcome
    }
}
