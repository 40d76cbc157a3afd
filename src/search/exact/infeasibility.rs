//! The last resort of a search that found no feasible plan.

use super::Tree;
use crate::model::work::MILLISECOND;
use crate::search::Failure;
use crate::search::bounds::Relaxation;
use crate::search::scalarization::Scalarization;
use crate::search::state::Search;
use crate::search::surrogate::Separable;

const BUDGET: u64 = 1_000 * MILLISECOND;
const TASK_BUDGET: u64 = 2 * MILLISECOND;

/// Branch and bound with no weight on any objective, which may find a plan. Says whether it proved that there is none.
pub fn seek_any_plan(search: &mut Search) -> bool {
    let Some(miss) = search.findings().nearest_miss().map(|miss| miss.plan.clone()).filter(|_| !search.is_over())
    else {
        return false;
    };
    let separable = Separable::new(search.context, search.context.finest_lists(), &Scalarization(Default::default()));
    if !separable.lists.is_complete {
        return false;
    }
    let end = search.work() + BUDGET;
    let relax = |worker: &mut crate::search::worker::Worker, ()| {
        let mut relaxation = Relaxation::new(&separable, &separable.candidates(&miss));
        relaxation.raise(&separable, worker, separable.upper(None));
        relaxation
    };
    let mut relaxation = search.batch(vec![()], BUDGET / 2, relax).remove(0);
    let mut tree = Tree::new(&relaxation);
    while tree.can_grow() && search.front().len() == 0 && search.work() < end && !search.is_over() {
        tree.grow(search, &separable, &mut relaxation.programme, TASK_BUDGET);
    }
    // Every feasible plan costs 0.
    tree.bound() > 0.5
}

pub fn none_found(search: &Search, is_proven: bool) -> Failure {
    let nearest_miss = search.findings().nearest_miss().map(|miss| miss.plan.clone()).unwrap_or_default();
    let is_proven = search.request.has_every_site && (is_proven || search.is_exact());
    Failure::NoFeasiblePlan { nearest_miss, is_proven, ending: search.context.clock.ending() }
}
