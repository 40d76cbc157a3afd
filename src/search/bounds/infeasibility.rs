//! What can be proved after a search that found no feasible plan.

use super::Relaxation;
use crate::model::Plan;
use crate::model::work::MILLISECOND;
use crate::search::Failure;
use crate::search::scalarization::Scalarization;
use crate::search::state::Search;
use crate::search::surrogate::Separable;
use crate::search::worker::Worker;

const BUDGET: u64 = 500 * MILLISECOND;

pub fn none_found(search: &mut Search) -> Failure {
    let nearest_miss = search.findings().nearest_miss().map(|miss| miss.plan.clone()).unwrap_or_default();
    let is_proven = search.request.has_every_site
        && (search.is_exact()
            || (!nearest_miss.is_empty() && !search.is_over() && cannot_cover(search, &nearest_miss)));
    Failure::NoFeasiblePlan { nearest_miss, is_proven, ending: search.context.clock.ending() }
}

/// Whether every plan leaves somebody out of reach. With no weight on any objective, a plan's separable cost is the
/// number of rows that it strands, so a Lagrangian bound above 0 shows it.
fn cannot_cover(search: &mut Search, miss: &Plan) -> bool {
    let stranded = Separable::new(search.context, search.context.finest_lists(), &Scalarization(Default::default()));
    let proves = |worker: &mut Worker, ()| {
        let open = stranded.candidates(miss);
        let mut relaxation = Relaxation::new(&stranded, &open);
        relaxation.raise(&stranded, worker, stranded.cost(&open).min(3.0));
        relaxation.bound(&stranded) > 0.5
    };
    stranded.is_lower_bound && stranded.has_trips() && search.batch(vec![()], BUDGET, proves)[0]
}
