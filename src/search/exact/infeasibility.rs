//! The last resort of a search that has found no feasible plan.

use super::Tree;
use crate::model::work::MILLISECOND;
use crate::search::bounds::Relaxation;
use crate::search::state::Search;
use crate::search::surrogate::Separable;
use crate::search::worker::Worker;
use crate::search::{Activity, Failure};

const BUDGET: u64 = 1_000 * MILLISECOND;
const TASK_BUDGET: u64 = 2 * MILLISECOND;

/// Branch and bound with no weight on any objective, which may find a plan or prove that there is none.
pub fn seek_any_plan(search: &mut Search) {
    let is_open =
        search.front().len() == 0 && !search.is_exact() && !search.evidence.is_impossible && !search.is_over();
    let Some(miss) = search.findings().nearest_miss().map(|miss| miss.plan.clone()).filter(|_| is_open) else { return };
    let separable = Separable::of_feasibility(search.context, search.context.finest_lists());
    if !separable.lists.is_complete {
        return;
    }
    let (end, activity) = (search.work() + BUDGET, search.set_activity(Activity::BranchAndBound));
    let keeps_every_plan = std::mem::replace(&mut search.keeps_every_plan, true);
    let relax = |worker: &mut Worker, ()| {
        let mut relaxation = Relaxation::new(&separable, &separable.candidates(&miss));
        relaxation.raise(&separable, worker, separable.upper(None));
        relaxation
    };
    let mut relaxation = search.batch(vec![()], BUDGET / 2, relax).remove(0);
    let mut tree = Tree::new(&relaxation);
    while tree.can_grow() && search.front().len() == 0 && search.work() < end && !search.is_over() {
        tree.grow(search, &separable, &mut relaxation.programme, TASK_BUDGET);
    }
    search.evidence.is_impossible = search.front().len() == 0 && tree.bound() >= separable.upper(None);
    // A method that answers only with its own plans has still found none.
    if !keeps_every_plan {
        search.findings_mut().replace_front([]);
    }
    search.keeps_every_plan = keeps_every_plan;
    search.set_activity(activity);
}

pub fn none_found(search: &Search) -> Failure {
    let nearest_miss = search.findings().nearest_miss().map(|miss| miss.plan.clone()).unwrap_or_default();
    let is_proven = search.request.has_every_site && (search.evidence.is_impossible || search.is_exact());
    Failure::NoFeasiblePlan { nearest_miss, is_proven, ending: search.context.clock.ending() }
}
