//! Branch and bound on one weighted sum, with Lagrangian bounds (Beasley 1993). Each node fixes some candidates open or
//! closed, fixes more by their reduced costs, and branches on one that its relaxation leaves half open.
//!
//! Every plan is under an open node or in a part that was set aside with a bound, so the least of those bounds holds
//! whatever plans have been found.

use std::sync::Arc;

use rand::RngExt;

use super::pseudocosts::{Branch, Pseudocosts};
use crate::evaluate::Integrality;
use crate::model::work;
use crate::search::bounds::{Ascent, Fixing, Programme, Relaxation, rounded, violated_cliques};
use crate::search::findings::fingerprint;
use crate::search::local::FastInterchange;
use crate::search::state::{Search, TASKS};
use crate::search::surrogate::Separable;
use crate::search::worker::Worker;
use crate::sort::Sort;

/// The tree stops growing when its open nodes take about this many bytes.
const MOST_BYTES: usize = 128_000_000;
/// A node's ascent goes on in legs of this many steps, for as long as the last leg's gain, were it kept up for so many
/// more, would prune the node.
const STEPS_A_LEG: usize = 16;
const HOPEFUL_LEGS: f64 = 8.0;
const FEWEST_LEGS: usize = 2;
const MOST_LEGS: usize = 40;
/// The first step length at a node, and the steps without progress after which it is cut.
const FIRST_LENGTH: f64 = 0.2;
const PATIENCE: usize = 5;

/// How far a node's rounding strays, and the share of roundings that a descent improves.
const NOISE: f64 = 0.2;
const DESCENTS: f64 = 0.15;
/// Each task of a batch takes this many nodes, in case its dive ends early.
const NODES_A_TASK: usize = 8;

#[derive(Clone)]
struct Node {
    bound: f64,
    fixings: Box<[Fixing]>,
    /// Its parent's.
    multipliers: Arc<[f32]>,
    branch: Option<Branch>,
}

pub struct Tree {
    open: Vec<Node>,
    /// The least bound of all that was set aside.
    set_aside: f64,
    pseudocosts: Pseudocosts,
}

/// What one task leaves.
#[derive(Default)]
struct Dive {
    open: Vec<Node>,
    set_aside: Vec<f64>,
    /// How much each branch raised the bound.
    rises: Vec<(Branch, f64)>,
    held_down: Vec<usize>,
    cliques: Vec<Vec<usize>>,
    nodes: usize,
}

struct Diver<'d, 'w> {
    worker: &'d mut Worker<'w>,
    separable: &'d Separable<'d>,
    programme: &'d Programme,
    pseudocosts: &'d Pseudocosts,
    ascent: Ascent,
    /// The least sum of any plan so far.
    upper: f64,
    dive: Dive,
}

impl Tree {
    /// The lists of the relaxation's problem must be complete.
    pub fn new(relaxation: &Relaxation) -> Self {
        let (programme, best) = (&relaxation.programme, &relaxation.ascent.best);
        let root = Node {
            bound: programme.rounded(best.value),
            fixings: programme.fixings.as_slice().into(),
            multipliers: best.multipliers.iter().map(|&multiplier| multiplier as f32).collect(),
            branch: None,
        };
        Self { open: vec![root], set_aside: f64::INFINITY, pseudocosts: Pseudocosts::new(programme.fixings.len()) }
    }

    /// No plan's sum is less. It is infinite if there is no plan.
    pub fn bound(&self) -> f64 {
        self.open.iter().map(|node| node.bound).fold(self.set_aside, f64::min)
    }

    /// Whether every plan has been scored or ruled out.
    pub fn is_exhausted(&self) -> bool {
        self.open.is_empty()
    }

    pub fn can_grow(&self) -> bool {
        self.open
            .first()
            .is_some_and(|node| self.open.len() * (node.fixings.len() + node.multipliers.len() * 4) < MOST_BYTES)
    }

    /// Runs one batch, in which each task dives from one of the nodes with the least bounds.
    pub fn grow(&mut self, search: &mut Search, separable: &Separable, programme: &mut Programme, budget: u64) {
        let upper = separable.upper(search.best(&separable.scalarization));
        let pruned = self.open.extract_if(.., |node| node.bound >= separable.cutoff(upper));
        self.set_aside = pruned.map(|node| node.bound).fold(self.set_aside, f64::min);
        self.open.sort_falling(|it| it.bound);

        let mut tasks = vec![Vec::new(); TASKS.min(self.open.len())];
        let taken = self.open.drain(self.open.len().saturating_sub(TASKS * NODES_A_TASK)..);
        taken.enumerate().for_each(|(nth, node)| tasks[nth % TASKS].push(node));
        // Until there is a node for every task, one step down is enough.
        let budget = if tasks.len() < TASKS / 2 { 1 } else { budget };
        let (pseudocosts, shared) = (&self.pseudocosts, &*programme);
        let dives = search.batch(tasks, budget, |worker, open| {
            let dive = Dive { open, ..Dive::default() };
            Diver { worker, separable, programme: shared, pseudocosts, ascent: Ascent::default(), upper, dive }.dive()
        });
        let mut held_down = Vec::new();
        for dive in dives {
            self.open.extend(dive.open);
            self.set_aside = dive.set_aside.into_iter().fold(self.set_aside, f64::min);

            dive.rises.into_iter().for_each(|(branch, rise)| self.pseudocosts.record(branch, rise));
            dive.cliques.iter().for_each(|clique| _ = programme.constraints.add_clique(clique));
            held_down.extend(dive.held_down);
        }
        held_down.sort_unstable();
        held_down.dedup();
        programme.list_more(separable, &held_down);
    }
}

impl Diver<'_, '_> {
    fn dive(mut self) -> Dive {
        while (self.dive.nodes == 0 || !self.worker.is_spent())
            && let Some(node) = self.dive.open.pop()
        {
            self.dive.nodes += 1;
            self.expand(node);
        }
        self.dive
    }

    /// Sets aside a part of the plans if its `bound` shows that none of them can win, and says whether it did.
    fn prunes(&mut self, bound: f64) -> bool {
        let prunes = bound >= self.separable.cutoff(self.upper);
        self.dive.set_aside.extend(prunes.then_some(bound));
        prunes
    }

    fn expand(&mut self, mut node: Node) {
        let programme = self.programme;
        if self.prunes(node.bound) || !self.propagate(&mut node.fixings, node.branch.and_then(Branch::opened)) {
            return;
        }
        let multipliers = node.multipliers.iter().map(|&multiplier| f64::from(multiplier));
        self.ascent.restart(programme, &node.fixings, multipliers, FIRST_LENGTH, PATIENCE);
        for leg in 1..=MOST_LEGS {
            let (before, cutoff) = (self.ascent.best.value, self.separable.cutoff(self.upper));
            for _ in 0..STEPS_A_LEG {
                if programme.rounded(self.ascent.best.value) < cutoff {
                    self.ascent.step(programme, &node.fixings, self.upper);
                }
            }
            let value = self.ascent.best.value;
            let is_hopeless = leg >= FEWEST_LEGS && value + (value - before) * HOPEFUL_LEGS < cutoff;
            if is_hopeless || programme.rounded(value) >= cutoff || self.worker.context.clock.is_over() {
                break;
            }
        }
        if programme.limits_loads() && self.ascent.best.value < self.upper {
            self.ascent.reassess(programme, &node.fixings);
        }
        let bound = programme.rounded(self.ascent.best.value).max(node.bound);
        self.dive.rises.extend(
            node.branch.map(|branch| (branch, (self.ascent.best.value.min(self.upper) - branch.value).max(0.0))),
        );
        node.bound = bound;
        if self.prunes(bound) {
            return;
        }
        self.dive.held_down.extend(programme.held_down(&self.ascent.best.multipliers));
        if self.dive.nodes == 1 {
            self.dive.cliques = violated_cliques(self.separable, &self.ascent.opened);
        }
        self.try_plans();
        if self.prunes(bound) || !self.fix_by_reduced_costs(&mut node.fixings) {
            return;
        }
        node.multipliers = self.ascent.best.multipliers.iter().map(|&multiplier| multiplier as f32).collect();
        self.branch(node);
    }

    /// Closes what clashes with the candidates that were just `opened`, and fixes what the constraints then decide.
    /// False if no plan is left.
    fn propagate(&self, fixings: &mut [Fixing], opened: impl IntoIterator<Item = usize>) -> bool {
        let (lists, feasible_set) = (self.separable.lists, self.separable.feasible_set);
        for candidate in opened.into_iter().filter(|_| feasible_set.has_clashes()) {
            work::spend(fixings.len() * 2);
            for site in feasible_set.clashes(&lists.sites, lists.sites[candidate], None) {
                if std::mem::replace(&mut fixings[lists.proxy(site)], Fixing::Closed) == Fixing::Open {
                    return false;
                }
            }
        }
        self.programme.constraints.propagate(fixings)
    }

    /// Fixes each candidate as the relaxation has it, where the opposite could not win. False if no plan is left.
    fn fix_by_reduced_costs(&mut self, fixings: &mut [Fixing]) -> bool {
        let (cutoff, mut least, mut opened) = (self.separable.cutoff(self.upper), f64::INFINITY, Vec::new());
        for (candidate, is_open, otherwise) in self.ascent.best.alternatives(self.programme, fixings) {
            if self.programme.rounded(otherwise) >= cutoff {
                least = least.min(self.programme.rounded(otherwise));
                fixings[candidate] = if is_open { Fixing::Open } else { Fixing::Closed };
                opened.extend(is_open.then_some(candidate));
            }
        }
        self.dive.set_aside.push(least);
        self.propagate(fixings, opened)
    }

    fn branch(&mut self, node: Node) {
        let free = (0..node.fixings.len()).filter(|&candidate| node.fixings[candidate] == Fixing::Free);
        let Some(candidate) = self.pseudocosts.choose(free, &self.ascent.opened) else { return self.score_leaf(node) };
        let (share, value) = (self.ascent.opened[candidate], self.ascent.best.value);
        for opens in [false, true] {
            let mut child = Node { branch: Some(Branch { candidate, opens, share, value }), ..node.clone() };
            child.fixings[candidate] = if opens { Fixing::Open } else { Fixing::Closed };
            self.dive.open.push(child);
        }
    }

    fn score_leaf(&mut self, node: Node) {
        let open = Vec::from_iter((0..node.fixings.len()).filter(|&candidate| node.fixings[candidate] == Fixing::Open));
        let (plan, scalarization, upper) = (self.separable.plan(&open), self.separable.scalarization, self.upper);
        if !self.separable.feasible_set.contains(&plan) {
            return;
        }
        let scored = self
            .worker
            .score_unless(&plan, None, Integrality::AsStated, &|bound| scalarization.of_bound(bound) >= upper);
        self.upper = self.upper.min(self.separable.upper(scored.as_ref()));
        match scored {
            None if self.worker.context.clock.is_over() => self.dive.open.push(node),
            None => self.dive.set_aside.push(upper),
            // A better allocation of the same sites may exist.
            Some(scored) if scored.has_heuristic_allocation => self.dive.set_aside.push(node.bound),
            Some(scored) => self.dive.set_aside.extend(scored.feasible().then(|| scalarization.of(&scored.values))),
        }
    }

    /// Scores a rounding of the node's relaxation, now and then after a descent.
    fn try_plans(&mut self) {
        let separable = self.separable;
        let open = rounded(separable, &self.ascent, NOISE, &mut self.worker.rng);
        let mut plan = separable.plan(&open);
        if separable.is_faithful() && separable.has_trips() && self.worker.rng.random_bool(DESCENTS) {
            plan = separable.feasible_set.repaired(plan.iter().copied(), &mut self.worker.rng);
            let mut interchange = FastInterchange::new(separable, &separable.candidates(&plan));
            interchange.descend(self.worker);
            plan = separable.plan(&interchange.open());
        }
        if separable.feasible_set.contains(&plan) && !self.worker.findings.has_judged(fingerprint(&plan)) {
            let upper = self.upper;
            let scored = self.worker.score_unless(&plan, None, Integrality::AsStated, &|bound| {
                separable.scalarization.of_bound(bound) >= upper
            });
            self.upper = upper.min(separable.upper(scored.as_ref()));
        }
    }
}
