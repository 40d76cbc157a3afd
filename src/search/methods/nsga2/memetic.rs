//! A memetic NSGA-II. Breeding shares the work with several kinds of local search and with the search for each
//! objective's anchor point, and all of them feed one archive.

use rand::seq::IndexedRandom;
use rustc_hash::FxHashSet;

use super::directions;
use super::population::Population;
use super::shares::Shares;
use super::stagnation::{FEWEST_GENERATIONS, StagnationRule};
use crate::evaluate::{Integrality, Scored};
use crate::model::work::{self, MILLISECOND};
use crate::search::Activity::{self, *};
use crate::search::Stage;
use crate::search::exact::seek_any_plan;
use crate::search::findings::fingerprint;
use crate::search::local::{Neighbourhood, explore};
use crate::search::methods::single_objective::SingleObjective;
use crate::search::methods::weighted_sum;

use crate::search::state::{Search, TASKS};

/// Amounts of work.
struct Budgets {
    /// The most in a search that has no limit of time or generations,
    total: u64,
    /// and what each demand point adds to that.
    for_each_point: u64,
    /// The least without a new plan before a search for a front ends,
    patience: u64,
    /// and before one with a single objective does.
    single_patience: u64,
    /// One task of local search gets more as the search goes on, from the least to the most.
    least_slice: u64,
    most_slice: u64,
    /// After this much, the anchor searches move to the finest lists.
    on_coarse_lists: u64,
    /// The least for an objective's bound, when its anchor search ends.
    for_a_bound: u64,
}

const BUDGETS: Budgets = Budgets {
    total: 5_000 * MILLISECOND,
    for_each_point: 50_000,
    patience: 400 * MILLISECOND,
    single_patience: 2_000 * MILLISECOND,
    least_slice: MILLISECOND / 4,
    most_slice: 24 * MILLISECOND,
    on_coarse_lists: 2_500 * MILLISECOND,
    for_a_bound: 200 * MILLISECOND,
};

/// How many times less work the search of one pool of the sites gets.
const POOL_SHARE: u64 = 5;
/// At the end, each objective's bound gets this many times less work than the search had.
const BOUNDING_SHARE: u64 = 20;
/// How many times more patient a search with a time limit is.
const TIMED_PATIENCE: u64 = 12;
/// Descents are stuck when less than this share of them succeeds, and each is then followed by so many kicks.
const STUCK_RATE: f64 = 0.3;
const KICKS: usize = 3;

/// The share of the work that an activity gets however little it finds.
struct LeastShares {
    breeding: f64,
    /// Descent, Pareto local search and relaxation, each.
    local: f64,
    extremes: f64,
    rugged_extremes: f64,
    token: f64,
}

const LEAST_SHARES: LeastShares =
    LeastShares { breeding: 0.25, local: 0.1, extremes: 0.08, rugged_extremes: 0.3, token: 0.01 };

/// Improving the best children takes this many times a task of local search.
const EDUCATION: u64 = 2;
/// A relaxation needs about this much work for each row and each candidate to say anything.
const RELAXATION_WORK: u64 = 6_000;

struct Memetic<'s, 'a> {
    search: &'s mut Search<'a>,
    population: Population,
    /// Plans from local search that wait to join the population.
    immigrants: Vec<Scored>,
    anchors: Vec<SingleObjective<'a>>,
    /// Whether the anchor searches still use the coarse lists.
    has_coarse_anchors: bool,
    /// The share of recent descents that bettered the front in their direction.
    success_rate: f64,
}

/// The `nsga2` method. `will_enumerate` says that every plan will be checked afterwards.
pub fn solve(search: &mut Search, will_enumerate: bool) {
    let settings = search.request.settings;
    let first: Vec<Scored> = search.front().iter().chain(search.findings().nearest_miss()).cloned().collect();
    let anchors = weighted_sum::start_baselines(search);
    let immigrants = search.baselines.iter().map(|baseline| baseline.best.clone()).collect();
    let mut memetic = Memetic {
        population: Population::new(settings),
        immigrants,
        anchors,
        has_coarse_anchors: search.context.uses_coarse_lists(),
        success_rate: 1.0,
        search,
    };
    memetic.population.admit(first, memetic.search.context.objectives());
    memetic.search.record_step(memetic.population.members());

    let single = memetic.search.context.objectives() == 1;
    let patience = if single { BUDGETS.single_patience } else { BUDGETS.patience }
        * if settings.time_limit.is_some() { TIMED_PATIENCE } else { 1 };
    let patience = patience.min((memetic.search.enumeration_cost() * if will_enumerate { 0.2 } else { 60.0 }) as u64);
    let points = memetic.search.context.scorer.problem().demand.len() as u64;
    let whole = (BUDGETS.total + BUDGETS.for_each_point * points)
        / if memetic.search.request.has_every_site { 1 } else { POOL_SHARE };
    let budget = if settings.time_limit.is_some() { u64::MAX } else { whole };
    let (mut shares, mut last_find) = (memetic.shares(), memetic.search.work());
    let mut stagnation = StagnationRule::default();
    let mut has_sought_any = false;
    while !memetic.search.is_over() && !memetic.search.evidence.is_impossible {
        if memetic.search.front().len() == 0
            && memetic.search.work() > BUDGETS.patience
            && !std::mem::replace(&mut has_sought_any, true)
        {
            seek_any_plan(memetic.search);
            continue;
        }
        memetic.refine_lists();
        let search = &mut *memetic.search;
        let stalled = search.findings().is_explored()
            && search.generation() >= FEWEST_GENERATIONS
            && search.work() - last_find >= patience.max(last_find / 2);
        search.set_fraction_done(match settings.generations {
            Some(generations) => search.generation() as f64 / generations as f64,
            None => search.work() as f64 / budget as f64,
        });
        let is_done =
            stalled || search.work() >= budget || (settings.time_limit.is_none() && stagnation.has_stagnated(search));
        let is_settled =
            search.is_at_ideal() || (single && memetic.anchors.iter().any(|anchor| anchor.is_settled(search)));
        if is_settled || settings.generations.map_or(is_done, |most| search.generation() >= most) {
            break;
        }
        let (work, arrivals, progress) = (search.work(), search.findings().arrivals(), search.findings().progress());
        let (activity, share) = shares.next(|activity| memetic.is_ready(activity)).unwrap_or((Breeding, 1.0));
        memetic.perform(activity);
        memetic.search.spend(MILLISECOND / 20);
        shares.record(activity, share, memetic.search.work() - work, memetic.search.findings().progress() - progress);
        last_find = if memetic.search.findings().arrivals() > arrivals { memetic.search.work() } else { last_find };
    }
    if !will_enumerate {
        memetic.close_gaps();
    }
}

impl Memetic<'_, '_> {
    /// The activities that suit the problem, each with its least share of the work.
    fn shares(&self) -> Shares {
        let (context, surrogates) = (self.search.context, self.search.context.scorer.surrogates());
        // With breeding off, its turns only count the generations.
        let breeding = if self.population.can_breed() { LEAST_SHARES.breeding } else { LEAST_SHARES.token };
        if context.objectives() == 1 {
            return Shares::new([
                (Breeding, 4.0 * LEAST_SHARES.token),
                (ParetoSearch, LEAST_SHARES.token),
                (Extremes, 1.0 - 5.0 * LEAST_SHARES.token),
            ]);
        }
        // An objective with a local model has many far-apart optima, and no relaxation to point to the best.
        // Of a front of two objectives, its end is a large part.
        let is_rugged = context.trusts_local_models() && context.objectives() == 2;
        let extremes = if is_rugged { LEAST_SHARES.rugged_extremes } else { LEAST_SHARES.extremes };
        let is_blocked = !context.scorer.is_nearest()
            || context.feasible_set.has_blocking_rules()
            || surrogates.iter().any(|it| it.spreads);
        let relaxes =
            is_blocked && surrogates.iter().all(|it| it.elasticity.is_none()) && context.lists().has_every_site();
        let all = [
            (Descent, LEAST_SHARES.local),
            (Breeding, breeding),
            (ParetoSearch, LEAST_SHARES.local),
            (Extremes, extremes),
        ];
        Shares::new(all.into_iter().chain(relaxes.then_some((Relaxation, LEAST_SHARES.local))))
    }

    fn close_gaps(&mut self) {
        self.search.set_stage(Stage::Bounding);
        self.search.set_activity(Extremes);
        let (budget, can_prove) =
            ((self.search.work() / BOUNDING_SHARE).max(BUDGETS.for_a_bound), self.search.request.has_every_site);
        self.anchors.iter_mut().filter(|_| can_prove).for_each(|anchor| anchor.close_gap(self.search, budget));
    }

    fn relaxation_budget(&self) -> u64 {
        let lists = self.search.context.lists();
        self.search.capped(RELAXATION_WORK * (lists.len() + lists.sites.len()) as u64)
    }

    fn is_ready(&self, activity: Activity) -> bool {
        match activity {
            Breeding => true,
            ParetoSearch => !self.search.findings().is_explored(),
            Extremes => self.anchors.iter().any(|anchor| !anchor.is_settled(self.search)),
            // One turn is dear, so it waits until it would not hold up the rest.
            Relaxation if self.search.work() < self.relaxation_budget() * TASKS as u64 => false,
            _ => self.search.front().len() > 0,
        }
    }

    /// Moves from the coarse lists to the finest: the anchor searches after a while, and the rest once they give no
    /// more.
    fn refine_lists(&mut self) {
        let (context, exhausted) = (self.search.context, self.search.findings().is_explored());
        if self.has_coarse_anchors && (exhausted || self.search.work() > BUDGETS.on_coarse_lists) {
            self.close_gaps();
            (self.anchors, self.has_coarse_anchors) =
                (SingleObjective::anchors(context, context.finest_lists()), false);
        }
        if context.uses_coarse_lists() && exhausted {
            context.use_finest_lists();
            let every_plan = self.search.front().ids().collect();
            self.search.findings_mut().explore_again(every_plan);
        }
    }

    fn perform(&mut self, activity: Activity) {
        self.search.set_stage(if self.search.front().len() > 0 { Stage::Evolving } else { Stage::SeekingFeasibility });
        let slice = (self.search.work() / 200).clamp(BUDGETS.least_slice, BUDGETS.most_slice);
        self.search.set_activity(activity);
        match activity {
            Descent => self.descend(slice),
            ParetoSearch => self.explore(slice),
            Relaxation => {
                let (budget, scale) = (self.relaxation_budget(), self.search.front().span().scale());
                let ends =
                    self.search.batch(vec![(); TASKS / 2], budget, |worker, ()| directions::relax(worker, &scale));
                self.immigrants.extend(ends.into_iter().flatten());
            }
            Extremes => {
                let open = self.anchors.iter_mut().filter(|anchor| !anchor.is_settled(self.search));
                if let Some(anchor) = open.min_by_key(|anchor| anchor.work()) {
                    anchor.round(self.search);
                    self.immigrants.extend(anchor.best(self.search).cloned());
                }
            }
            _ => self.breed(slice),
        }
    }

    fn breed(&mut self, slice: u64) {
        let (search, population) = (&mut *self.search, &self.population);
        let quotas = (0..TASKS)
            .map(|task| (population.size + task) / TASKS)
            .filter(|&quota| quota > 0 && population.can_breed())
            .collect();
        let scale = search.front().span().scale();
        // With one objective, the search for its best is local search enough.
        let education = if search.context.objectives() > 1 { slice * EDUCATION } else { 0 };
        // Where plans are dear to score, a generation has fewer children, so that local search is not kept waiting.
        let broods = search.batch(quotas, slice + MILLISECOND, |worker, quota| {
            let (feasible_set, findings, mut brood) = (&worker.context.feasible_set, worker.findings, Vec::new());
            for _ in 0..quota * 2 {
                if brood.len() == quota || worker.is_spent() {
                    break;
                }
                let (plan, parent) = population.child(worker.context, &scale, &mut worker.rng);
                let plan = feasible_set.repaired(plan.iter().copied(), &mut worker.rng);
                work::spend(1_000);
                if !findings.has_judged(fingerprint(&plan)) {
                    let child = worker.score_unless(&plan, Some(parent), Integrality::Relaxed, &|_| false);
                    brood.extend(child.map(|child| directions::made_whole(worker, child)));
                }
            }
            let educated = worker.with_budget(education, |worker| directions::educate(worker, &scale, &brood));
            [brood, educated].concat()
        });
        let mut present: FxHashSet<u64> = population.members().iter().map(|member| fingerprint(&member.plan)).collect();
        let newcomers = self.immigrants.drain(..).chain(broods.into_iter().flatten());
        self.population
            .admit(newcomers.filter(|scored| present.insert(fingerprint(&scored.plan))), search.context.objectives());
        search.next_generation();
        search.spend(self.population.size as u64 * 3_000);
        search.record_step(self.population.members());
    }

    fn descend(&mut self, slice: u64) {
        let scale = self.search.front().span().scale();
        // Once the front's plans are local optima, only a jump leads anywhere new. A short search leaves that to
        // breeding.
        let is_stuck = match self.search.context.trusts_local_models() {
            true => self.success_rate < STUCK_RATE,
            false => self.search.findings().is_explored() && self.search.request.settings.time_limit.is_some(),
        };
        let kicks = if is_stuck { KICKS } else { 0 };
        let ends = self.search.batch(vec![(); TASKS], slice, |worker, ()| directions::descents(worker, &scale, kicks));
        let (succeeded, ends): (Vec<bool>, Vec<Scored>) = ends.into_iter().flatten().unzip();
        self.success_rate = succeeded.into_iter().fold(self.success_rate, |success_rate, succeeded| {
            success_rate + (f64::from(succeeded) - success_rate) / 40.0
        });
        let mut rng = self.search.rng();
        self.immigrants.extend(ends.sample(&mut rng, self.population.size / 2).cloned());
    }

    fn explore(&mut self, slice: u64) {
        let (mut rng, search) = (self.search.rng(), &mut *self.search);
        let mut tasks = vec![Vec::new(); TASKS];
        let ids = search.findings_mut().take_unexplored(TASKS * (1 + slice as usize / 50_000), &mut rng);
        ids.into_iter().enumerate().for_each(|(nth, id)| tasks[nth % TASKS].push(id));
        tasks.retain(|ids| !ids.is_empty());
        let unfinished = search.batch(tasks, slice, |worker, mut ids| {
            let (mut neighbourhood, front) = (Neighbourhood::new(worker.context), worker.findings.front());
            ids.retain(|&id| {
                worker.is_spent() || front.get(id).is_some_and(|from| !explore(worker, &mut neighbourhood, from))
            });
            ids
        });
        search.findings_mut().explore_again(unfinished.concat());
    }
}
