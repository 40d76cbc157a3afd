//! The search for the very best plan under one weighted sum, and for a lower bound on it. With one objective alone,
//! that plan is an anchor point of the front. It goes in rounds: of every heuristic that suits the sum's shape, and
//! once the relaxation has converged, of branch and bound too.

use super::tactics::{Tactic, Tactics};
use crate::evaluate::Scored;
use crate::model::work::MILLISECOND;
use crate::search::Activity;
use crate::search::bounds::Relaxation;
use crate::search::context::Context;
use crate::search::exact::Tree;
use crate::search::scalarization::Scalarization;
use crate::search::state::{Search, TASKS};
use crate::search::surrogate::{NeighbourLists, Separable};

/// The work of the first round, in two tasks. It doubles in each round, up to this,
const FIRST_ROUND: u64 = 6 * MILLISECOND;
const LARGEST_ROUND: u64 = 4_800 * MILLISECOND;
/// and the tasks double in every other round, up to a full batch, unless they already take longer than they should.
const FIRST_TASKS: usize = 2;
/// With a local model, tasks restart from random plans, and need this much work to get anywhere.
const LONG_CHAIN: u64 = 100 * MILLISECOND;
/// The share of a round that the relaxation gets.
const RELAXATION_SHARE: f64 = 0.3;
/// Branch and bound gets this many times the heuristics' work where the programme is small, and less as it grows.
const TREE_RATIO: f64 = 3.0;
const SMALL_PROGRAMME: f64 = 40_000.0;
/// The least and the most work of one dive.
const DIVE: [u64; 2] = [MILLISECOND, 8 * MILLISECOND];

/// A bound from aggregated demand takes a pass over every point, so it is worked out only once in this many rounds.
const ROUNDS_A_PASS: u32 = 3;

pub struct SingleObjective<'a> {
    /// The objective, if the sum is of one alone.
    objective: Option<usize>,
    separable: Separable<'a>,
    relaxation: Option<Relaxation>,
    tree: Option<Tree>,
    /// No plan's sum is less.
    pub bound: Option<f64>,
    /// Whether the relaxation has anything more to give.
    is_relaxing: bool,
    rounds: u32,
    /// The tasks in a round of heuristics.
    width: usize,
    heuristic_work: u64,
    tree_work: u64,
}

impl<'a> SingleObjective<'a> {
    /// One for each objective.
    pub fn anchors(context: &'a Context<'a>, lists: &'a NeighbourLists) -> Vec<Self> {
        let anchor = |objective| Self {
            objective: Some(objective),
            ..Self::new(context, lists, &Scalarization::only(objective))
        };
        (0..context.objectives()).map(anchor).collect()
    }

    pub fn new(context: &'a Context<'a>, lists: &'a NeighbourLists, scalarization: &Scalarization) -> Self {
        let separable = Separable::new(context, lists, scalarization);
        let is_relaxing = separable.gives_bounds;
        let (objective, relaxation, tree, bound, rounds, heuristic_work, tree_work) = Default::default();
        Self {
            objective,
            separable,
            relaxation,
            tree,
            bound,
            is_relaxing,
            rounds,
            width: FIRST_TASKS,
            heuristic_work,
            tree_work,
        }
    }

    pub fn work(&self) -> u64 {
        self.heuristic_work + self.tree_work
    }

    pub fn best<'s>(&self, search: &'s Search) -> Option<&'s Scored> {
        search.best(&self.separable.scalarization)
    }

    /// A bound this high has met the best plan so far.
    pub fn cutoff(&self, search: &Search) -> f64 {
        self.separable.cutoff(self.separable.upper(self.best(search)))
    }

    /// Whether it is known that no plan scores better than the best so far.
    pub fn is_settled(&self, search: &Search) -> bool {
        self.bound.is_some_and(|bound| bound >= self.cutoff(search))
            || self.tree.as_ref().is_some_and(Tree::is_exhausted)
            || self.objective.is_some_and(|objective| search.has_met_bound(objective))
    }

    /// Whether more rounds may raise the bound.
    pub fn can_prove(&self) -> bool {
        self.is_relaxing || self.tree.as_ref().is_some_and(Tree::can_grow)
    }

    /// Runs one round, from the best plan that the search knows.
    pub fn round(&mut self, search: &mut Search) {
        let is_needed = |_: &Scored| !search.is_over() && !self.is_settled(search);
        let Some(best) = self.best(search).cloned().filter(is_needed) else { return };
        let before = search.work();
        let size = self.relaxation.as_ref().map_or(0, |relaxation| relaxation.programme.entries) as f64;
        let is_due =
            (self.tree_work as f64) < self.heuristic_work as f64 * TREE_RATIO / (size / SMALL_PROGRAMME).max(1.0);
        if !(is_due && self.grow_tree(search)) {
            self.heuristic_round(search, &best);
            self.heuristic_work += search.work() - before;
        }
    }

    /// Runs one batch of branch and bound, and says whether it could.
    fn grow_tree(&mut self, search: &mut Search) -> bool {
        let Some((tree, relaxation)) = self.tree.as_mut().filter(|tree| tree.can_grow()).zip(self.relaxation.as_mut())
        else {
            return false;
        };
        let (before, activity) = (search.work(), search.set_activity(Activity::BranchAndBound));
        tree.grow(search, &self.separable, &mut relaxation.programme, (self.tree_work / 64).clamp(DIVE[0], DIVE[1]));
        search.set_activity(activity);
        let bound = tree.bound();
        self.add_bound(search, Some(bound));
        self.tree_work += search.work() - before;
        true
    }

    /// Works only on the bound, with about so much work at most.
    pub fn close_gap(&mut self, search: &mut Search, budget: u64) {
        let end = search.work() + search.capped(budget);
        if !self.is_settled(search) {
            self.relax(search, budget);
        }
        while search.work() < end && !search.is_over() && !self.is_settled(search) && self.grow_tree(search) {}
    }

    /// The same without branching.
    pub fn relax(&mut self, search: &mut Search, budget: u64) {
        let Some(best) = self.best(search).cloned().filter(|_| self.is_relaxing && !search.is_over()) else { return };
        let (separable, relaxation) = (&self.separable, &mut self.relaxation);
        search.batch(vec![relaxation], search.capped(budget), |worker, relaxation| {
            let relaxation =
                relaxation.get_or_insert_with(|| Relaxation::new(separable, &separable.candidates(&best.plan)));
            relaxation.raise(separable, worker, separable.target(&best));
        });
        self.take_bound(search, true);
    }

    fn add_bound(&mut self, search: &mut Search, bound: Option<f64>) {
        self.bound = self.bound.into_iter().chain(bound).reduce(f64::max);
        self.objective
            .into_iter()
            .zip(bound)
            .for_each(|(objective, bound)| search.evidence.add_bound(objective, bound));
    }

    fn take_bound(&mut self, search: &mut Search, is_last: bool) {
        let Some(relaxation) = &self.relaxation else { return };
        let (is_complete, has_converged) = (self.separable.lists.is_complete, relaxation.has_converged());

        let bound = (is_complete || has_converged || is_last || (self.rounds + 1).is_multiple_of(ROUNDS_A_PASS))
            .then(|| relaxation.bound(&self.separable));
        self.tree = (has_converged && is_complete).then(|| Tree::new(relaxation));
        self.is_relaxing = !has_converged;
        self.add_bound(search, bound.flatten());
    }

    fn heuristic_round(&mut self, search: &mut Search, best: &Scored) {
        let doublings = self.rounds + u32::from(search.context.objectives() == 1);
        let (width, before) = (self.width, search.work());
        let whole = (FIRST_ROUND << doublings.min(20)).min(LARGEST_ROUND);
        let relaxes = self.is_relaxing && self.rounds > 0;
        let informed = self.relaxation.as_ref().filter(|_| self.rounds > 1);
        let tactics = Tactics { separable: &self.separable, best, round: self.rounds };
        let chosen = tactics.choose(search, width - usize::from(relaxes), informed);
        let (budget, relaxation_budget) =
            (search.capped(whole / width as u64), search.capped((whole as f64 * RELAXATION_SHARE) as u64));
        let tasks = relaxes.then_some(Tactic::Relax(&mut self.relaxation)).into_iter().chain(chosen).collect();
        let results = search.batch(tasks, budget, |worker, tactic| match tactic {
            Tactic::Relax(_) => {
                worker.with_budget(relaxation_budget.max(budget), |worker| tactics.perform(worker, tactic))
            }
            _ => tactics.perform(worker, tactic),
        });
        if relaxes {
            self.take_bound(search, false);
        }
        let has_room =
            search.work() - before < 2 * whole && (!search.context.trusts_local_models() || budget >= LONG_CHAIN);
        if self.rounds.is_multiple_of(2) && has_room {
            self.width = (2 * width).min(TASKS);
        }
        self.rounds += 1;
        if self.separable.is_faithful() && self.separable.has_trips() && !self.is_settled(search) {
            let tactics = Tactics { separable: &self.separable, best, round: self.rounds };
            search.batch(vec![results], budget, |worker, results| tactics.join(worker, results));
        }
    }
}
