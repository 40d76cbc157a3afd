//! Our NSGA-II. Breeding shares the work with three kinds of local search, and all of them feed one archive.

use rand::RngExt;
use rand::seq::IndexedRandom;
use rustc_hash::FxHashSet;

use super::population::Population;
use super::returns::Returns;
use crate::evaluate::Scored;
use crate::model::work::{self, MILLISECOND};
use crate::search::baselines;
use crate::search::blend::Blend;
use crate::search::champion::Champion;
use crate::search::local::{Grain, Neighbourhood, explore};
use crate::search::state::{Search, TASKS};
use crate::search::worker::fingerprint;

/// The most work in a search that has no limit of time or generations, and what each demand point adds to it.
const BUDGET: (u64, u64) = (5_000 * MILLISECOND, 50_000);

/// The least work without a new plan before a search ends: with several objectives, and with one.
const PATIENCE: (u64, u64) = (400 * MILLISECOND, 2_000 * MILLISECOND);

/// How much more patient a search with a time limit is.
const TIMED_PATIENCE: u64 = 12;

/// The work of one task of local search. It grows with the work so far, from the first figure to the second.
const SLICE: (u64, u64) = (MILLISECOND / 4, 24 * MILLISECOND);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Activity {
    /// A generation of NSGA-II.
    Breed,
    /// Swap local search along random weight directions.
    Descend,
    /// Pareto local search over the archive.
    Explore,
    /// A round for one objective's very best.
    Crown,
}

use Activity::*;

const ACTIVITIES: [Activity; 4] = [Descend, Breed, Explore, Crown];

/// The work after which champions move to the best sketch, and so begin to give bounds.
const BOUNDS_AFTER: u64 = 2_500 * MILLISECOND;

struct Memetic<'s, 'a> {
    search: &'s mut Search<'a>,
    population: Population,
    /// The last generation's children, and plans from local search that wait to join the population.
    children: Vec<Scored>,
    immigrants: Vec<Scored>,
    champions: Vec<Champion<'a>>,
    /// Whether the champions still use the draft sketch, which gives no bounds.
    drafted: bool,
    /// The share of recent descents that bettered the front in their direction.
    luck: f64,
}

/// The `nsga2` method. `brief` says that every plan will be checked afterwards.
pub fn solve(search: &mut Search, brief: bool) {
    let settings = search.request.settings;
    let first: Vec<Scored> = search.known.front.iter().chain(&search.nearest_miss).cloned().collect();
    let champions = baselines::search(search);
    let immigrants = search.baselines.iter().map(|baseline| baseline.best.clone()).collect();
    let mut memetic = Memetic {
        population: Population::new(settings),
        children: Vec::new(),
        immigrants,
        champions,
        drafted: search.setting.is_drafting(),
        luck: 1.0,
        search,
    };
    memetic.population.admit(first, memetic.search.setting.objectives());
    memetic.search.mark(memetic.population.members());

    let single = memetic.search.setting.objectives() == 1;
    let patience =
        if single { PATIENCE.1 } else { PATIENCE.0 } * if settings.time_limit.is_some() { TIMED_PATIENCE } else { 1 };
    let patience = patience.min((memetic.search.whole * if brief { 0.2 } else { 60.0 }) as u64);
    let points = memetic.search.setting.scorer.problem().demand.len() as u64;
    let budget = if settings.time_limit.is_some() { u64::MAX } else { BUDGET.0 + BUDGET.1 * points };
    let (mut spent, mut last_find) = ([0.0_f64; ACTIVITIES.len()], memetic.search.work);
    let mut returns = Returns::default();
    while !memetic.search.is_over() {
        memetic.sharpen();
        let search = &mut *memetic.search;
        let stalled = search.unexplored.is_empty()
            && search.generation >= 3
            && search.work - last_find >= patience.max(last_find / 2);
        search.fraction = match settings.generations {
            Some(generations) => search.generation as f64 / generations as f64,
            None => search.work as f64 / budget as f64,
        };
        let is_done =
            stalled || search.work >= budget || (settings.time_limit.is_none() && returns.have_dwindled(search));
        if search.is_at_ideal() || settings.generations.map_or(is_done, |most| search.generation >= most) {
            break;
        }
        let (work, arrivals) = (search.work, search.arrivals);
        let ready = (0..ACTIVITIES.len()).filter(|&at| memetic.share(ACTIVITIES[at]) > 0.0);
        let next = ready.min_by(|&a, &b| spent[a].total_cmp(&spent[b])).unwrap_or(0);
        let share = memetic.share(ACTIVITIES[next]);
        memetic.perform(ACTIVITIES[next]);
        memetic.search.work += MILLISECOND / 20;
        spent[next] += (memetic.search.work - work) as f64 / share;
        last_find = if memetic.search.arrivals > arrivals { memetic.search.work } else { last_find };
    }
}

impl Memetic<'_, '_> {
    /// The share of the work that an activity should get just now.
    fn share(&self, activity: Activity) -> f64 {
        let search = &self.search;
        let (single, has_front) = (search.setting.objectives() == 1, search.known.front.len() > 0);
        let is_open = |champion: &Champion| !search.has_met_bound(champion.objective);
        // While most directions still lead somewhere new, filling in between them can wait.
        let descents = 0.08 + 0.7 * self.luck;
        match activity {
            Breed => 0.04,
            Descend if has_front && !single => descents,
            Explore if !search.unexplored.is_empty() => {
                if single {
                    0.01
                } else {
                    0.88 - descents
                }
            }
            Crown if self.champions.iter().any(is_open) => {
                if single {
                    0.95
                } else {
                    0.08
                }
            }
            _ => 0.0,
        }
    }

    /// Moves from the draft sketch to the best one: the champions after a while, and the rest once it has no more to give.
    fn sharpen(&mut self) {
        let (setting, exhausted) = (self.search.setting, self.search.unexplored.is_empty());
        if self.drafted && (exhausted || self.search.work > BOUNDS_AFTER) {
            (self.champions, self.drafted) = (Champion::all(setting, setting.best_sketch()), false);
        }
        if setting.is_drafting() && exhausted {
            setting.stop_drafting();
            self.search.unexplored = self.search.known.front.ids().collect();
        }
    }

    fn perform(&mut self, activity: Activity) {
        self.search.stage = if self.search.known.front.len() > 0 { "evolving" } else { "looking for a feasible plan" };
        let slice = (self.search.work / 200).clamp(SLICE.0, SLICE.1);
        match activity {
            Breed => self.breed(slice),
            Descend => self.descend(slice),
            Explore => self.explore(slice),
            Crown => {
                let open = self.champions.iter_mut().filter(|champion| !self.search.has_met_bound(champion.objective));
                if let Some(champion) = open.min_by_key(|champion| champion.rounds) {
                    champion.round(self.search, if self.search.setting.objectives() == 1 { 4 } else { 2 });
                    self.immigrants.extend(self.search.best(&Blend::only(champion.objective)).cloned());
                }
            }
        }
    }

    fn breed(&mut self, slice: u64) {
        let (search, population) = (&mut *self.search, &self.population);
        let quotas = (0..TASKS).map(|task| (population.size + task) / TASKS).filter(|&quota| quota > 0).collect();
        // Where plans are dear to score, a generation has fewer children, so that local search is not kept waiting.
        let broods = search.batch(quotas, slice + MILLISECOND, |worker, quota| {
            let (choices, known, mut brood) = (&worker.setting.choices, worker.known, Vec::new());
            for _ in 0..quota * 2 {
                if brood.len() == quota || worker.is_spent() {
                    break;
                }
                let (plan, parent) = population.child(choices, &mut worker.rng);
                let plan = choices.mended(plan.iter().copied(), &mut worker.rng);
                work::spend(1_000);
                if !known.has_judged(fingerprint(&plan)) {
                    brood.extend(worker.score_unless(&plan, Some(parent), Grain::True, &|_| false));
                }
            }
            brood
        });
        self.children = broods.concat();
        let mut present: FxHashSet<u64> = population.members().iter().map(|member| fingerprint(&member.plan)).collect();
        let newcomers = self.immigrants.drain(..).chain(self.children.iter().cloned());
        self.population
            .admit(newcomers.filter(|scored| present.insert(fingerprint(&scored.plan))), search.setting.objectives());
        search.generation += 1;
        search.work += self.population.size as u64 * 3_000;
        search.mark(self.population.members());
    }

    fn descend(&mut self, slice: u64) {
        let (children, objectives) = (&self.children, self.search.setting.objectives());
        let scale = self.search.known.front.span().scale();
        let ends = self.search.batch(vec![(); TASKS / 2], slice * 2, |worker, ()| {
            let (mut around, mut ends) = (Neighbourhood::new(worker.setting), Vec::new());
            while !worker.is_spent() {
                let blend = Blend::random(objectives, &scale, &mut worker.rng);
                let Some((best, _)) = worker.known.front.least(|values| blend.of(values)) else { break };
                let feasible = children.iter().filter(|child| child.feasible());
                let child = worker
                    .rng
                    .random_bool(0.12)
                    .then(|| feasible.min_by(|a, b| blend.of(&a.values).total_cmp(&blend.of(&b.values))));
                let start = child.flatten().unwrap_or(best).clone();
                // A descent that has begun may run over, as half of one is of little use.
                let end =
                    worker.with_budget(slice * 4, |worker| baselines::improve(worker, &mut around, start, &blend, 0));
                ends.push((blend.prefers(&end, best), end));
            }
            ends
        });
        let (lucky, ends): (Vec<bool>, Vec<Scored>) = ends.into_iter().flatten().unzip();
        self.luck = lucky.into_iter().fold(self.luck, |luck, lucky| luck + (f64::from(lucky) - luck) / 40.0);
        let mut rng = self.search.rng();
        self.immigrants.extend(ends.sample(&mut rng, self.population.size / 2).cloned());
    }

    fn explore(&mut self, slice: u64) {
        let (mut rng, search) = (self.search.rng(), &mut *self.search);
        let mut tasks = vec![Vec::new(); TASKS];
        let (mut dealt, most) = (0, TASKS * (1 + slice as usize / 50_000));
        while dealt < most && !search.unexplored.is_empty() {
            let id = search.unexplored.swap_remove(rng.random_range(0..search.unexplored.len()));
            if search.known.front.get(id).is_some() {
                tasks[dealt % TASKS].push(id);
                dealt += 1;
            }
        }
        tasks.retain(|ids| !ids.is_empty());
        let unfinished = search.batch(tasks, slice, |worker, mut ids| {
            let (mut around, front) = (Neighbourhood::new(worker.setting), &worker.known.front);
            ids.retain(|&id| {
                worker.is_spent() || front.get(id).is_some_and(|from| !explore(worker, &mut around, from))
            });
            ids
        });
        search.unexplored.extend(unfinished.concat());
    }
}
