//! Finding the front. Knows nothing of files or screens.

mod baselines;
#[cfg(feature = "internals")]
pub mod bench;
mod blend;
mod champion;
mod choices;
mod diagnose;
mod exhaustive;
mod front;
mod linear;
mod local;
mod nearby;
mod nsga2;
mod outcome;
mod rivals;
mod setting;
mod sketch;
mod state;
mod worker;

pub use diagnose::impossible;
pub use front::{hypervolume_curves, joint_front, thinned};
pub use outcome::{Failure, Found, Outcome, Progress, Request, Step, Trace, Weighted};

use crate::error::ErrorKind;
use crate::evaluate::Scorer;
use crate::model::Algorithm;
use crate::model::work::MILLISECOND;
use setting::Setting;
use state::Search;

/// Its streams are the same on every platform and in every version.
type Rng = rand_chacha::ChaCha8Rng;

/// `auto` enumerates when that looks like no more work than this: about a second on two cores.
const QUICK_PROOF: u64 = 2_000 * MILLISECOND;

/// `auto` enumerates before anything else when that looks like no more work than this.
const AT_ONCE: u64 = MILLISECOND;

/// `exhaustive` refuses more work than this, about a day's, unless there is a time limit.
const ENDLESS: f64 = 2e14;

/// Searches a problem that is not [`impossible`] on rayon's current pool, telling `watch` after every batch of work.
pub fn solve(scorer: &Scorer, request: &Request, watch: &mut dyn FnMut(&Progress)) -> Result<Outcome, Failure> {
    let setting = Setting::new(scorer, request.clock);
    let mut watch = |progress: &Progress| watch(progress);
    let search = &mut Search::new(&setting, request, &mut watch);
    search.whole = exhaustive::cost(search);
    let (algorithm, whole) = (request.settings.algorithm, search.whole);
    let is_small = whole <= QUICK_PROOF as f64;
    if algorithm == Algorithm::Auto && whole <= AT_ONCE as f64 && request.settings.generations.is_none() {
        exhaustive::solve(begun(search), QUICK_PROOF);
    }
    match algorithm {
        Algorithm::Auto if search.enumerated => {
            baselines::search(search);
            search.mark([]);
        }
        Algorithm::Auto | Algorithm::Nsga2 => nsga2::solve(begun(search), is_small && algorithm == Algorithm::Auto),
        Algorithm::Nsga2Plain => nsga2::solve_plain(search),
        Algorithm::Exhaustive if whole > ENDLESS && request.settings.time_limit.is_none() => {
            return Err(too_many(search));
        }
        Algorithm::Exhaustive => {
            baselines::search(begun(search));
            search.mark([]);
            exhaustive::solve(search, u64::MAX);
        }
        Algorithm::WeightedSum => baselines::solve(begun(search)),
        Algorithm::Ga => rivals::solve(search, rivals::genetic),
        Algorithm::Annealing => rivals::solve(search, rivals::annealing),
        Algorithm::Aco => rivals::solve(search, rivals::colony),
        Algorithm::Greedy => rivals::solve(search, rivals::greedy),
    }
    if algorithm == Algorithm::Auto && is_small && !search.enumerated && !search.is_at_ideal() && !search.is_over() {
        exhaustive::solve(search, 3 * QUICK_PROOF);
    }
    if matches!(algorithm, Algorithm::Auto | Algorithm::Nsga2 | Algorithm::Exhaustive) {
        baselines::finish(search);
    } else if !request.known.is_empty() {
        // These methods answer with their own plans alone, and a search that goes on must lose none.
        search.collects = true;
        let known = search.starting_plans(0);
        search.score_all(&known).into_iter().for_each(|scored| search.offer(scored));
    }
    if search.known.front.len() == 0 {
        return Err(diagnose::none_found(search));
    }
    Ok(search.outcome(setting.clock.ending()))
}

/// Scores today's sites, the known plans and a few random ones, so that there is a front to show at once.
fn begun<'s, 'a>(search: &'s mut Search<'a>) -> &'s mut Search<'a> {
    let (choices, mut rng) = (&search.setting.choices, search.rng());
    let today = search.setting.scorer.problem().today().map(|plan| choices.mended(plan.iter().copied(), &mut rng));
    let plans: Vec<_> = today.into_iter().chain(search.starting_plans(8)).collect();
    search.score_all(&plans);
    search
}

fn too_many(search: &Search) -> Failure {
    let count = exhaustive::count(&search.setting.choices);
    let plans = if count.is_finite() { format!("about {count:.0e}") } else { "more than 1e18".to_owned() };
    Failure {
        kind: ErrorKind::Input,
        key: "search.algorithm",
        message: format!("there are {plans} plans, too many for `exhaustive` to score"),
        notes: Vec::new(),
        fix: "use the algorithm `auto`, or set a time limit".to_owned(),
    }
}
