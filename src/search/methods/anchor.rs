//! The search for an anchor point of the front: one objective's very best plan, and a lower bound on it. It goes in
//! rounds, each with every method that suits the objective's shape.

use rand::RngExt;

use crate::evaluate::{Integrality, Scored};
use crate::model::objective::Fidelity;
use crate::model::work::MILLISECOND;
use crate::search::bounds::Relaxation;
use crate::search::context::Context;
use crate::search::local::{
    CoveringSearch, FastInterchange, Neighbourhood, alternate, descend, descend_and_kick, partition_crossover,
};
use crate::search::scalarization::Scalarization;
use crate::search::state::Search;
use crate::search::surrogate::{NeighbourLists, Separable, rounded_down};
use crate::search::worker::Worker;

/// The work of one task in the first round. It doubles in each round,
const FIRST_BUDGET: u64 = 3 * MILLISECOND;
/// up to this.
const LARGEST_BUDGET: u64 = 1_200 * MILLISECOND;

pub struct AnchorSearch<'a> {
    pub objective: usize,
    scalarization: Scalarization,
    separable: Separable<'a>,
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

impl<'a> AnchorSearch<'a> {
    /// One for each objective.
    pub fn all(context: &'a Context<'a>, lists: &'a NeighbourLists) -> Vec<Self> {
        (0..context.objectives()).map(|objective| Self::new(context, lists, objective)).collect()
    }

    fn new(context: &'a Context<'a>, lists: &'a NeighbourLists, objective: usize) -> Self {
        let scalarization = Scalarization::only(objective);
        let separable = Separable::new(context, lists, &scalarization);
        Self { objective, scalarization, bounding: separable.is_lower_bound, separable, relaxation: None, rounds: 0 }
    }

    /// Whether the surrogate is the objective, and so needs no search on true values.
    fn is_faithful(&self) -> bool {
        let scorer = self.separable.context.scorer;
        scorer.surrogates()[self.objective].fidelity == Fidelity::Exact
            && !scorer.problem().limits_values()
            && (scorer.is_nearest() || !self.separable.has_trips())
    }

    /// Runs one round of about `width` tasks, from the best plan that the search knows.
    pub fn round(&mut self, search: &mut Search, width: usize) {
        let is_needed = |_: &Scored| !search.is_over() && !search.has_met_bound(self.objective);
        let Some(best) = search.best(&self.scalarization).cloned().filter(is_needed) else { return };
        let (context, surrogate) =
            (self.separable.context, &self.separable.context.scorer.surrogates()[self.objective]);
        let budget = search.capped((FIRST_BUDGET << self.rounds.min(20)).min(LARGEST_BUDGET));
        let mut relaxation = self.relaxation.take();
        if self.bounding && self.rounds > 0 {
            relaxation.get_or_insert_with(|| Relaxation::new(&self.separable, &self.separable.candidates(&best.plan)));
        }
        let mut tasks = Vec::new();
        let counts_sites = self.separable.has_trips()
            && surrogate.per_trip.is_none()
            && context.feasible_set.fewest < context.feasible_set.most;
        if surrogate.bottleneck || counts_sites || (!best.feasible() && self.separable.lists.can_strand) {
            tasks.extend((0..width.div_ceil(2)).map(|_| Task::Cover));
        }
        tasks.extend(surrogate.spreads.then_some(Task::Spread));
        let informed = relaxation.as_ref().filter(|_| self.rounds > 1);
        while tasks.len() + usize::from(self.bounding && self.rounds > 0) < width.max(2) {
            let mut rng = search.rng();
            // Where a model round each plan prices the moves, the fixed surrogate is only good for a start.
            let guides_well = context.scorer.is_nearest() && surrogate.local_model.is_none();
            let anneals = self.is_faithful() || (tasks.len() % 2 == 0 && (guides_well || self.rounds == 0));
            tasks.push(if anneals {
                let (all, core) = (self.separable.fixed.len(), (best.plan.len() * rng.random_range(3..8)).max(60));
                Task::Anneal(
                    informed
                        .filter(|_| rng.random_ratio(3, 4))
                        .map_or_else(|| (0..all).collect(), |relaxation| relaxation.core(core)),
                )
            } else {
                Task::Kick(
                    informed
                        .filter(|_| rng.random_ratio(1, 3))
                        .map(|relaxation| relaxation.seed(&self.separable, 0.7, &mut rng)),
                )
            });
        }
        if self.rounds == 0 && self.separable.has_trips() && self.separable.is_sparse() {
            tasks.insert(0, Task::Greedy);
        }
        tasks.splice(0..0, relaxation.as_mut().filter(|_| self.bounding).map(Task::Relax));
        let results = search.batch(tasks, budget, |worker, task| self.perform(worker, task, &best));
        if let Some(relaxation) = relaxation.as_mut().filter(|_| self.bounding) {
            search.evidence.add_bound(self.objective, relaxation.bound(&self.separable));
            self.bounding = !relaxation.has_converged();
        }
        (self.relaxation, self.rounds) = (relaxation, self.rounds + 1);
        if self.is_faithful() && self.separable.has_trips() && !search.has_met_bound(self.objective) {
            search.batch(vec![results], budget, |worker, results| self.join(worker, results, &best));
        }
    }

    fn perform(&self, worker: &mut Worker, task: Task, best: &Scored) -> Scored {
        let separable = &self.separable;
        match task {
            Task::Relax(relaxation) => self.relax(worker, relaxation, best.clone()),
            Task::Anneal(focus) => {
                let restart = self.rounds > 0 && !separable.lists.is_complete && worker.rng.random();
                let start =
                    if restart { separable.context.feasible_set.any_plan(&mut worker.rng) } else { best.plan.clone() };
                let mut open = separable.candidates(&start);
                if restart || self.rounds == 0 {
                    open = self.descended(worker, &open);
                }
                // Starting again from a good plan keeps the lists short.
                let mut interchange = FastInterchange::new(separable, &open);
                let warmth = 0.6 * 0.15_f64.powf(worker.rng.random());
                interchange.anneal(worker, focus, warmth);
                self.realise(worker, &interchange.open())
            }
            Task::Greedy => {
                let mut interchange =
                    FastInterchange::new(separable, &separable.candidates(&separable.context.feasible_set.required));
                interchange.add_greedily(worker);
                let open = self.descended(worker, &interchange.open());
                self.realise(worker, &open)
            }
            Task::Kick(seed) => {
                let seeded = seed.map(|open| {
                    separable.context.feasible_set.repaired(separable.plan(&open).iter().copied(), &mut worker.rng)
                });
                // The fairest plan may share no site with the best one so far.
                let restarts = separable.context.trusts_local_models() && worker.rng.random();
                let seeded =
                    seeded.or_else(|| restarts.then(|| separable.context.feasible_set.any_plan(&mut worker.rng)));
                let start = seeded.map_or_else(|| best.clone(), |plan| worker.score(&plan));
                descend_and_kick(
                    worker,
                    &mut Neighbourhood::new(separable.context),
                    start,
                    &self.scalarization,
                    usize::MAX - 1,
                )
            }
            Task::Cover => self.cover(worker, best.clone()),
            Task::Spread => self.spread(worker, best.clone()),
        }
    }

    fn descended(&self, worker: &mut Worker, open: &[usize]) -> Vec<usize> {
        let repaired =
            self.separable.context.feasible_set.repaired(self.separable.plan(open).iter().copied(), &mut worker.rng);
        let mut interchange = FastInterchange::new(&self.separable, &self.separable.candidates(&repaired));
        interchange.descend(worker);
        interchange.open()
    }

    /// The true score of a plan of candidates, once it is placed exactly.
    fn realise(&self, worker: &mut Worker, open: &[usize]) -> Scored {
        let repaired =
            self.separable.context.feasible_set.repaired(self.separable.plan(open).iter().copied(), &mut worker.rng);
        let plan = alternate(&self.separable, worker, repaired);
        worker.score(&plan)
    }

    fn relax(&self, worker: &mut Worker, relaxation: &mut Relaxation, mut best: Scored) -> Scored {
        let (separable, budget) = (&self.separable, worker.left());
        let mut found = None;
        for _ in 0..3 {
            let known = separable.cost(&separable.candidates(&best.plan));
            let upper = if best.feasible() && !self.is_faithful() { best.values[self.objective] } else { known };
            worker.with_budget(budget / 4, |worker| relaxation.raise(separable, worker, upper));
            let seed = relaxation.seed(separable, 0.3, &mut worker.rng);
            let scored = if self.is_faithful() {
                let open = self.descended(worker, &seed);
                self.realise(worker, &open)
            } else {
                let (start, mut neighbourhood) = (self.realise(worker, &seed), Neighbourhood::new(separable.context));
                worker.with_budget(budget / 6, |worker| {
                    descend_and_kick(worker, &mut neighbourhood, start, &self.scalarization, 0)
                })
            };
            best = self.scalarization.better(best, scored.clone());
            found = Some(found.map_or(scored.clone(), |found| self.scalarization.better(found, scored)));
            if worker.is_spent() {
                break;
            }
        }
        found.unwrap_or(best)
    }

    /// Crosses a round's plans with the best one before it.
    fn join(&self, worker: &mut Worker, results: Vec<Scored>, before: &Scored) {
        let separable = &self.separable;
        let mut open = separable.candidates(&before.plan);
        for result in &results {
            open = partition_crossover(separable, &open, &separable.candidates(&result.plan));
        }
        let fused = separable.plan(&open);
        if results.iter().chain([before]).all(|known| separable.plan(&separable.candidates(&known.plan)) != fused) {
            let open = self.descended(worker, &open);
            self.realise(worker, &open);
        }
    }

    fn cover(&self, worker: &mut Worker, mut best: Scored) -> Scored {
        let (context, separable) = (self.separable.context, &self.separable);
        let (surrogate, mut neighbourhood) =
            (&context.scorer.surrogates()[self.objective], Neighbourhood::new(context));
        let bottleneck = surrogate.bottleneck;
        while !worker.is_spent() {
            let more = context.feasible_set.most.min(best.plan.len() * 2);
            let (limit, count) = match (best.feasible(), bottleneck) {
                (false, _) => (None, more),
                (true, true) => (Some((surrogate.measurand.trips, rounded_down(best.values[self.objective]))), more),
                (true, false) => (None, best.plan.len() - 1),
            };
            let sites = context.feasible_set.resized(best.plan.iter().copied(), count, &mut worker.rng);
            let start = separable.candidates(&context.feasible_set.repaired(sites, &mut worker.rng));
            let Some(plan) = CoveringSearch::new(separable, limit).search(worker, &start) else { break };
            let mut found = worker.score(&plan);
            if !bottleneck {
                found = descend(worker, &mut neighbourhood, found, &self.scalarization, Integrality::AsStated);
            }
            best = self.scalarization.better(best, found);
        }
        best
    }

    fn spread(&self, worker: &mut Worker, mut best: Scored) -> Scored {
        let feasible_set = &self.separable.context.feasible_set;
        let mut sites = feasible_set.resized(best.plan.iter().copied(), 2, &mut worker.rng);
        let mut wider = feasible_set.spread_beyond(-best.values[self.objective]);
        while !worker.is_spent() {
            let plan = wider.repaired_within(sites, 200, &mut worker.rng);
            if wider.contains(&plan) {
                let found = worker.score(&plan);
                best = self.scalarization.better(best, found);
                wider = feasible_set.spread_beyond(-best.values[self.objective]);
            }
            sites = plan.to_vec();
            let at = worker.rng.random_range(0..sites.len());
            sites[at] = feasible_set.any_site(&mut worker.rng);
        }
        best
    }
}
