//! The search for one objective's very best plan, and for a bound on it. It goes in rounds, each with every method
//! that suits the objective's shape.

use rand::RngExt;

use super::blend::Blend;
use super::linear::{Cover, Linear, Quench, Relaxation, fuse, recentre};
use super::local::{Grain, Neighbourhood, descend, descend_and_kick};
use super::setting::Setting;
use super::sketch::{Sketch, rounded_down};
use super::state::Search;
use super::worker::Worker;
use crate::evaluate::Scored;
use crate::model::work::MILLISECOND;

/// The work of one task in the first round. It doubles in each round, up to the second figure.
const EFFORT: (u64, u64) = (3 * MILLISECOND, 1_200 * MILLISECOND);

pub struct Champion<'a> {
    pub objective: usize,
    blend: Blend,
    linear: Linear<'a>,
    relaxation: Option<Relaxation>,
    pub rounds: u32,
    /// Whether the relaxation has anything more to give.
    bounding: bool,
}

enum Task<'r> {
    /// Raise the bound, and try the plans that the relaxation suggests.
    Relax(&'r mut Relaxation),
    Anneal(Vec<usize>),
    /// Build a plan greedily, and improve it. In covering, little else comes near that in a short time.
    Greedy,
    /// Iterated local search on true values, from the relaxation's plan if there is one.
    Kick(Option<Vec<usize>>),
    /// Reach everybody, with a shorter longest trip or with fewer sites.
    Cover,
    /// Set the sites further apart.
    Spread,
}

impl<'a> Champion<'a> {
    /// One for each objective.
    pub fn all(setting: &'a Setting<'a>, sketch: &'a Sketch) -> Vec<Self> {
        (0..setting.objectives()).map(|objective| Self::new(setting, sketch, objective)).collect()
    }

    fn new(setting: &'a Setting<'a>, sketch: &'a Sketch, objective: usize) -> Self {
        let blend = Blend::only(objective);
        let linear = Linear::new(setting, sketch, &blend);
        Self { objective, blend, bounding: linear.is_floor, linear, relaxation: None, rounds: 0 }
    }

    /// Whether the stand-in is the objective, and so needs no search on true values.
    fn is_faithful(&self) -> bool {
        let scorer = self.linear.setting.scorer;
        scorer.outlines()[self.objective].exact && (scorer.is_nearest() || !self.linear.has_trips())
    }

    /// Runs one round of about `width` tasks, from the best plan that the search knows.
    pub fn round(&mut self, search: &mut Search, width: usize) {
        let is_needed = |_: &Scored| !search.is_over() && !search.has_met_bound(self.objective);
        let Some(best) = search.best(&self.blend).cloned().filter(is_needed) else { return };
        let (setting, outline) = (self.linear.setting, &self.linear.setting.scorer.outlines()[self.objective]);
        let effort = search.modest((EFFORT.0 << self.rounds.min(20)).min(EFFORT.1));
        let mut relaxation = self.relaxation.take();
        if self.bounding && self.rounds > 0 {
            relaxation.get_or_insert_with(|| Relaxation::new(&self.linear, &self.linear.candidates(&best.plan)));
        }
        let mut tasks = Vec::new();
        let counts_sites =
            self.linear.has_trips() && outline.per_trip.is_none() && setting.choices.fewest < setting.choices.most;
        if outline.bottleneck || counts_sites || (!best.feasible() && self.linear.sketch.has_gaps) {
            tasks.extend((0..width.div_ceil(2)).map(|_| Task::Cover));
        }
        tasks.extend(outline.spreads.then_some(Task::Spread));
        let informed = relaxation.as_ref().filter(|_| self.rounds > 1);
        while tasks.len() + usize::from(self.bounding && self.rounds > 0) < width.max(2) {
            let mut rng = search.rng();
            let anneals =
                self.is_faithful() || (tasks.len() % 2 == 0 && (setting.scorer.is_nearest() || self.rounds == 0));
            tasks.push(if anneals {
                let (all, core) = (self.linear.fixed.len(), (best.plan.len() * rng.random_range(3..8)).max(60));
                Task::Anneal(
                    informed
                        .filter(|_| rng.random_ratio(3, 4))
                        .map_or_else(|| (0..all).collect(), |relaxation| relaxation.core(core)),
                )
            } else {
                Task::Kick(
                    informed
                        .filter(|_| rng.random_ratio(1, 3))
                        .map(|relaxation| relaxation.seed(&self.linear, 0.7, &mut rng)),
                )
            });
        }
        if self.rounds == 0 && self.linear.has_trips() && self.linear.is_sparse() {
            tasks.insert(0, Task::Greedy);
        }
        tasks.splice(0..0, relaxation.as_mut().filter(|_| self.bounding).map(Task::Relax));
        let results = search.batch(tasks, effort, |worker, task| self.perform(worker, task, &best));
        if let Some(relaxation) = relaxation.as_mut().filter(|_| self.bounding) {
            let bound = relaxation.bound(&self.linear);
            search.bounds[self.objective] = Some(search.bounds[self.objective].map_or(bound, |known| known.max(bound)));
            self.bounding = !relaxation.has_converged();
        }
        (self.relaxation, self.rounds) = (relaxation, self.rounds + 1);
        if self.is_faithful() && self.linear.has_trips() && !search.has_met_bound(self.objective) {
            search.batch(vec![results], effort, |worker, results| self.join(worker, results, &best));
        }
    }

    fn perform(&self, worker: &mut Worker, task: Task, best: &Scored) -> Scored {
        let linear = &self.linear;
        match task {
            Task::Relax(relaxation) => self.relax(worker, relaxation, best.clone()),
            Task::Anneal(focus) => {
                let restart = self.rounds > 0 && !linear.sketch.exact && worker.rng.random();
                let start = if restart { linear.setting.choices.any_plan(&mut worker.rng) } else { best.plan.clone() };
                let mut open = linear.candidates(&start);
                if restart || self.rounds == 0 {
                    open = self.quenched(worker, &open);
                }
                // Starting again from a good plan keeps the lists short.
                let mut quench = Quench::new(linear, &open);
                let warmth = 0.6 * 0.15_f64.powf(worker.rng.random());
                quench.anneal(worker, focus, warmth);
                self.realise(worker, &quench.open())
            }
            Task::Greedy => {
                let mut quench = Quench::new(linear, &linear.candidates(&linear.setting.choices.required));
                quench.add_greedily(worker);
                let open = self.quenched(worker, &quench.open());
                self.realise(worker, &open)
            }
            Task::Kick(seed) => {
                let seeded =
                    seed.map(|open| linear.setting.choices.mended(linear.plan(&open).iter().copied(), &mut worker.rng));
                let start = seeded.map_or_else(|| best.clone(), |plan| worker.score(&plan));
                descend_and_kick(worker, &mut Neighbourhood::new(linear.setting), start, &self.blend, usize::MAX - 1)
            }
            Task::Cover => self.cover(worker, best.clone()),
            Task::Spread => self.spread(worker, best.clone()),
        }
    }

    fn quenched(&self, worker: &mut Worker, open: &[usize]) -> Vec<usize> {
        let lawful = self.linear.setting.choices.mended(self.linear.plan(open).iter().copied(), &mut worker.rng);
        let mut quench = Quench::new(&self.linear, &self.linear.candidates(&lawful));
        quench.descend(worker);
        quench.open()
    }

    /// The true score of a plan of candidates, once it is placed exactly.
    fn realise(&self, worker: &mut Worker, open: &[usize]) -> Scored {
        let lawful = self.linear.setting.choices.mended(self.linear.plan(open).iter().copied(), &mut worker.rng);
        let plan = recentre(&self.linear, worker, lawful);
        worker.score(&plan)
    }

    fn relax(&self, worker: &mut Worker, relaxation: &mut Relaxation, mut best: Scored) -> Scored {
        let (linear, budget) = (&self.linear, worker.left());
        let mut found = None;
        for _ in 0..3 {
            let known = linear.cost(&linear.candidates(&best.plan));
            let upper = if best.feasible() && !self.is_faithful() { best.values[self.objective] } else { known };
            worker.with_budget(budget / 4, |worker| relaxation.raise(linear, worker, upper));
            let seed = relaxation.seed(linear, 0.3, &mut worker.rng);
            let scored = if self.is_faithful() {
                let open = self.quenched(worker, &seed);
                self.realise(worker, &open)
            } else {
                let (start, mut around) = (self.realise(worker, &seed), Neighbourhood::new(linear.setting));
                worker.with_budget(budget / 6, |worker| descend_and_kick(worker, &mut around, start, &self.blend, 0))
            };
            best = self.blend.better(best, scored.clone());
            found = Some(found.map_or(scored.clone(), |found| self.blend.better(found, scored)));
            if worker.is_spent() {
                break;
            }
        }
        found.unwrap_or(best)
    }

    /// Fuses a round's plans with the best one before it.
    fn join(&self, worker: &mut Worker, results: Vec<Scored>, before: &Scored) {
        let linear = &self.linear;
        let mut open = linear.candidates(&before.plan);
        for result in &results {
            open = fuse(linear, &open, &linear.candidates(&result.plan));
        }
        let fused = linear.plan(&open);
        if results.iter().chain([before]).all(|known| linear.plan(&linear.candidates(&known.plan)) != fused) {
            let open = self.quenched(worker, &open);
            self.realise(worker, &open);
        }
    }

    fn cover(&self, worker: &mut Worker, mut best: Scored) -> Scored {
        let (setting, linear) = (self.linear.setting, &self.linear);
        let (bottleneck, mut around) =
            (setting.scorer.outlines()[self.objective].bottleneck, Neighbourhood::new(setting));
        while !worker.is_spent() {
            let (radius, count) = match (best.feasible(), bottleneck) {
                (false, _) => (f32::INFINITY, setting.choices.most.min(best.plan.len() * 2)),
                (true, true) => {
                    (rounded_down(best.values[self.objective]), setting.choices.most.min(best.plan.len() * 2))
                }
                (true, false) => (f32::INFINITY, best.plan.len() - 1),
            };
            let sites = setting.choices.resized(best.plan.iter().copied(), count, &mut worker.rng);
            let start = linear.candidates(&setting.choices.mended(sites, &mut worker.rng));
            let Some(plan) = Cover::new(linear, radius).search(worker, &start) else { break };
            let mut found = worker.score(&plan);
            if !bottleneck {
                found = descend(worker, &mut around, found, &self.blend, Grain::True);
            }
            best = self.blend.better(best, found);
        }
        best
    }

    fn spread(&self, worker: &mut Worker, mut best: Scored) -> Scored {
        let choices = &self.linear.setting.choices;
        let mut sites = choices.resized(best.plan.iter().copied(), 2, &mut worker.rng);
        let mut wider = choices.spread_beyond(-best.values[self.objective]);
        while !worker.is_spent() {
            let plan = wider.mended_within(sites, 200, &mut worker.rng);
            if wider.admit(&plan) {
                let found = worker.score(&plan);
                best = self.blend.better(best, found);
                wider = choices.spread_beyond(-best.values[self.objective]);
            }
            sites = plan.to_vec();
            let at = worker.rng.random_range(0..sites.len());
            sites[at] = choices.any_site(&mut worker.rng);
        }
        best
    }
}
