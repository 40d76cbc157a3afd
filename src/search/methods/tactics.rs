//! The heuristics for one weighted sum. Each is one task, and starts from the best plan so far.

use rand::RngExt;

use crate::evaluate::{Integrality, Scored};
use crate::model::Plan;
use crate::model::objective::Surrogate;
use crate::search::bounds::Relaxation;
use crate::search::local::{
    CoveringSearch, FastInterchange, Neighbourhood, alternate, descend, descend_and_kick, eject, partition_crossover,
};
use crate::search::state::Search;
use crate::search::surrogate::{Separable, rounded_down};
use crate::search::worker::Worker;

pub enum Tactic<'r> {
    /// Raise the bound, and try the plans that the relaxation suggests.
    Relax(&'r mut Option<Relaxation>),
    /// Anneal among these candidates.
    Anneal(Vec<usize>),
    /// Start ejection chains from these candidates.
    Eject(Vec<usize>),
    /// Build a plan greedily, and improve it. In covering, little else comes near that in a short time.
    Greedy,
    /// Iterated local search on true values, from the relaxation's plan if there is one.
    Kick(Option<Vec<usize>>),
    /// Reach everybody, with a shorter longest trip or with fewer sites.
    Cover,
    /// Set the sites further apart.
    Spread,
}

pub struct Tactics<'t> {
    pub separable: &'t Separable<'t>,
    pub best: &'t Scored,
    pub round: u32,
}

impl<'t> Tactics<'t> {
    /// The objectives that have weight, and their surrogates.
    fn weighted(&self) -> impl Iterator<Item = (usize, &'t Surrogate)> {
        self.separable
            .context
            .scorer
            .surrogates()
            .iter()
            .enumerate()
            .filter(|(at, _)| self.separable.scalarization.0[*at] > 0.0)
    }

    /// The objective, if it is the only one with weight.
    fn only(&self) -> Option<(usize, &'t Surrogate)> {
        self.weighted().next().filter(|_| self.weighted().count() == 1)
    }

    /// About `count` tactics that suit the sum. A relaxation that is well under way points to the likely sites.
    pub fn choose<'r>(&self, search: &mut Search, count: usize, informed: Option<&Relaxation>) -> Vec<Tactic<'r>> {
        let (separable, feasible_set, mut tactics) = (self.separable, self.separable.feasible_set, Vec::new());
        let is = |kind: fn(&Surrogate) -> bool| self.only().is_some_and(|(_, surrogate)| kind(surrogate));
        let counts_sites =
            separable.has_trips() && is(|it| it.per_trip.is_none()) && feasible_set.fewest < feasible_set.most;
        if is(|it| it.bottleneck) || counts_sites || (!self.best.feasible() && separable.lists.can_strand) {
            tactics.extend((0..count.div_ceil(2)).map(|_| Tactic::Cover));
        }
        tactics.extend((0..count.div_ceil(2)).filter(|_| is(|it| it.spreads)).map(|_| Tactic::Spread));
        // Where a model round each plan prices the moves, the fixed surrogate is only good for a start.
        let guides_well =
            separable.context.scorer.is_nearest() && self.weighted().all(|(_, it)| it.local_model.is_none());
        while tactics.len() < count {
            let mut rng = search.rng();
            tactics.push(if separable.is_faithful() || (tactics.len() % 2 == 0 && (guides_well || self.round == 0)) {
                let (all, core) = (separable.fixed.len(), (self.best.plan.len() * rng.random_range(3..8)).max(60));
                let focus =
                    informed.filter(|_| rng.random_ratio(3, 4)).map_or_else(|| (0..all).collect(), |it| it.core(core));
                let ejects = feasible_set.has_blocking_rules() && self.round > 0 && rng.random_ratio(3, 4);
                if ejects { Tactic::Eject(focus) } else { Tactic::Anneal(focus) }
            } else {
                Tactic::Kick(informed.filter(|_| rng.random_ratio(1, 3)).map(|it| it.seed(separable, 0.7, &mut rng)))
            });
        }
        if self.round == 0 && separable.has_trips() && separable.is_sparse() {
            tactics.insert(0, Tactic::Greedy);
        }
        tactics
    }

    pub fn perform(&self, worker: &mut Worker, tactic: Tactic) -> Scored {
        let (separable, feasible_set) = (self.separable, self.separable.feasible_set);
        match tactic {
            Tactic::Relax(relaxation) => {
                let start = || Relaxation::new(separable, &separable.candidates(&self.best.plan));
                self.relax(worker, relaxation.get_or_insert_with(start), 3)
            }
            Tactic::Anneal(focus) => {
                let restart = self.round > 0 && !separable.lists.has_every_site() && worker.rng.random();
                let start = if restart { feasible_set.any_plan(&mut worker.rng) } else { self.best.plan.clone() };
                let mut open = separable.candidates(&start);
                if restart || self.round == 0 {
                    open = self.descended(worker, &open);
                }
                // Starting again from a good plan keeps the lists short.
                let mut interchange = FastInterchange::new(separable, &open);
                let warmth = 0.6 * 0.15_f64.powf(worker.rng.random());
                interchange.anneal(worker, focus, warmth);
                self.realise(worker, &interchange.open())
            }
            Tactic::Eject(mut focus) => {
                let open = self.descended(worker, &separable.candidates(&self.best.plan));
                if !feasible_set.contains(&separable.plan(&open)) {
                    return self.realise(worker, &open);
                }
                focus.extend(&open);
                let open = eject(&mut FastInterchange::new(separable, &open), worker, &focus);
                let open = self.descended(worker, &open);
                self.realise(worker, &open)
            }
            Tactic::Greedy => {
                let mut interchange = FastInterchange::new(separable, &separable.candidates(&feasible_set.required));
                interchange.add_greedily(worker);
                let open = self.descended(worker, &interchange.open());
                self.realise(worker, &open)
            }
            Tactic::Kick(seed) => {
                let seeded = seed.map(|open| self.repaired(worker, &open));
                // The fairest plan may share no site with the best one so far.
                let restarts = separable.context.trusts_local_models() && worker.rng.random();
                let seeded = seeded.or_else(|| restarts.then(|| feasible_set.any_plan(&mut worker.rng)));
                let start = seeded.map_or_else(|| self.best.clone(), |plan| worker.score(&plan));
                descend_and_kick(
                    worker,
                    &mut Neighbourhood::new(separable.context),
                    start,
                    &separable.scalarization,
                    usize::MAX - 1,
                )
            }
            Tactic::Cover => self.cover(worker),
            Tactic::Spread => self.spread(worker),
        }
    }

    fn repaired(&self, worker: &mut Worker, open: &[usize]) -> Plan {
        self.separable.feasible_set.repaired(self.separable.plan(open).iter().copied(), &mut worker.rng)
    }

    fn descended(&self, worker: &mut Worker, open: &[usize]) -> Vec<usize> {
        let mut interchange =
            FastInterchange::new(self.separable, &self.separable.candidates(&self.repaired(worker, open)));
        interchange.descend(worker);
        interchange.open()
    }

    /// The true score of a plan of candidates, once it is placed exactly.
    fn realise(&self, worker: &mut Worker, open: &[usize]) -> Scored {
        let repaired = self.repaired(worker, open);
        let plan = alternate(self.separable, worker, repaired);
        worker.score(&plan)
    }

    /// Raises the relaxation in so many `legs`, and after each improves a plan that it suggests.
    pub fn relax(&self, worker: &mut Worker, relaxation: &mut Relaxation, legs: u64) -> Scored {
        let (separable, scalarization, budget) = (self.separable, &self.separable.scalarization, worker.left());
        let (mut best, mut found) = (self.best.clone(), None);
        for _ in 0..legs {
            let target = separable.target(&best);
            worker.with_budget(budget / legs * 3 / 4, |worker| relaxation.raise(separable, worker, target));
            let seed = relaxation.seed(separable, 0.3, &mut worker.rng);
            let scored = if separable.is_faithful() {
                let open = self.descended(worker, &seed);
                self.realise(worker, &open)
            } else {
                let (start, mut neighbourhood) = (self.realise(worker, &seed), Neighbourhood::new(separable.context));
                worker.with_budget(budget / legs / 2, |worker| {
                    descend_and_kick(worker, &mut neighbourhood, start, scalarization, 0)
                })
            };
            best = scalarization.better(best, scored.clone());
            found = Some(found.map_or(scored.clone(), |found| scalarization.better(found, scored)));
            if worker.is_spent() {
                break;
            }
        }
        found.unwrap_or(best)
    }

    /// Crosses a round's plans with the best one before it.
    pub fn join(&self, worker: &mut Worker, results: Vec<Scored>) {
        let separable = self.separable;
        let mut open = separable.candidates(&self.best.plan);
        for result in &results {
            let crossed = partition_crossover(separable, &open, &separable.candidates(&result.plan));
            if separable.feasible_set.contains(&separable.plan(&crossed)) {
                open = crossed;
            }
        }
        let fused = separable.plan(&open);
        if results.iter().chain([self.best]).all(|known| separable.plan(&separable.candidates(&known.plan)) != fused) {
            let open = self.descended(worker, &open);
            self.realise(worker, &open);
        }
    }

    fn cover(&self, worker: &mut Worker) -> Scored {
        let (separable, feasible_set, mut best) = (self.separable, self.separable.feasible_set, self.best.clone());
        let bottleneck = self.only().filter(|(_, surrogate)| surrogate.bottleneck);
        let mut neighbourhood = Neighbourhood::new(separable.context);
        while !worker.is_spent() {
            let more = feasible_set.most.min(best.plan.len() * 2);
            let (limit, count) = match (best.feasible(), bottleneck) {
                (false, _) => (None, more),
                (true, Some((at, surrogate))) => {
                    (Some((surrogate.measurand.trips, rounded_down(best.values[at]))), more)
                }
                (true, None) => (None, best.plan.len() - 1),
            };
            let sites = feasible_set.resized(best.plan.iter().copied(), count, &mut worker.rng);
            let start = separable.candidates(&feasible_set.repaired(sites, &mut worker.rng));
            let Some(plan) = CoveringSearch::new(separable, limit).search(worker, &start) else { break };
            let mut found = worker.score(&plan);
            if bottleneck.is_none() {
                found = descend(worker, &mut neighbourhood, found, &separable.scalarization, Integrality::AsStated);
            }
            best = separable.scalarization.better(best, found);
        }
        best
    }

    fn spread(&self, worker: &mut Worker) -> Scored {
        let (feasible_set, mut best) = (self.separable.feasible_set, self.best.clone());
        let Some((objective, _)) = self.only() else { return best };
        let mut sites = feasible_set.resized(best.plan.iter().copied(), 2, &mut worker.rng);
        let mut wider = feasible_set.spread_beyond(-best.values[objective]);
        while !worker.is_spent() {
            let plan = wider.repaired_within(sites, 200, &mut worker.rng);
            if wider.contains(&plan) {
                let found = worker.score(&plan);
                best = self.separable.scalarization.better(best, found);
                wider = feasible_set.spread_beyond(-best.values[objective]);
            }
            sites = plan.to_vec();
            let at = worker.rng.random_range(0..sites.len());
            sites[at] = feasible_set.any_site(&mut worker.rng);
        }
        best
    }
}
