//! A run's certificate and progress, in words that never claim more than it does.

use super::percent_at_most;
use crate::run::{Preference, Run, Update};
use crate::search::{Activity, Claim, Stage};
use crate::text::{count, fixed, plural};

/// What a proof under capacities takes for granted.
const PROVISO: &str = "if people are sent by least total travel";

fn words(claim: Claim, rests_on_allocation: bool) -> String {
    let proved = match claim {
        Claim::Optimal => "proven optimal".to_owned(),
        Claim::Within(gap) => within(gap),
        Claim::BestFound => return "best found".to_owned(),
        Claim::Optimistic => return "best found, and optimistic".to_owned(),
    };
    if rests_on_allocation { format!("{proved} {PROVISO}") } else { proved }
}

/// `within 0.4% of the best possible`.
pub fn within(gap: f64) -> String {
    format!("within {} of the best possible", percent_at_most(gap))
}

/// "proven optimal", "within 0.4% of the best possible" or "best found", of the front's best value of an objective.
pub fn of_objective(run: &Run, objective: usize) -> String {
    words(run.claim(objective), run.rests_on_allocation(objective))
}

fn rests_on_allocation(run: &Run) -> bool {
    (0..run.objectives.len()).any(|objective| run.rests_on_allocation(objective))
}

/// The same, of the whole run.
pub fn of_run(run: &Run) -> String {
    words(run.overall_claim(), rests_on_allocation(run))
}

/// The same, fit to follow "the result is".
pub fn as_predicate(run: &Run) -> String {
    match run.overall_claim() {
        Claim::Optimal | Claim::Within(_) => of_run(run),
        Claim::BestFound | Claim::Optimistic => format!("the {}, without proof that none is better", of_run(run)),
    }
}

/// What is known of plans that are not on the front, as a clause; `None` if nothing is.
pub fn completeness(run: &Run) -> Option<String> {
    let proviso = if rests_on_allocation(run) { format!(", {PROVISO}") } else { String::new() };
    run.certificate().is_proven().then(|| format!("no other plan beats any of these{proviso}"))
}

/// What is known of a pick, as a clause, given how much lower than its score any plan's could be.
pub fn of_pick(run: &Run, preference: &Preference, gap: Option<f64>) -> String {
    let (better, might) = match preference {
        Preference::Weights(_) => ("scores better", "score better"),
        Preference::Compromise => ("is a fairer compromise", "be a fairer compromise"),
    };
    let proviso = if rests_on_allocation(run) { format!(", {PROVISO}") } else { String::new() };
    match gap {
        Some(0.0) => format!("no plan {better}{proviso}"),
        // With one plan there is no range to scale by, so the gap is a share of its values.
        Some(gap) if run.plans.len() == 1 => format!("it is {}{proviso}", within(gap / (1.0 - gap.min(0.99)))),
        Some(gap) => format!("no plan {better} by more than {}{proviso}", fixed((gap * 1e3).ceil() / 1e3, 3)),
        None => format!("a plan that was not found may {might}"),
    }
}

pub fn of_stage(stage: Stage) -> &'static str {
    match stage {
        Stage::Routing => "working out the routes",
        Stage::Starting => "starting",
        Stage::WeightedSums => "trying weighted sums",
        Stage::SeekingFeasibility => "looking for a feasible plan",
        Stage::Evolving => "evolving",
        Stage::Searching => "searching",
        Stage::Enumerating => "checking every plan",
        Stage::Bounding => "bounding",
        Stage::Allocating => "allocating every point",
    }
}

pub fn of_activity(activity: Activity) -> &'static str {
    match activity {
        Activity::Start => "first plans",
        Activity::Breeding => "breeding",
        Activity::Descent => "descent",
        Activity::ParetoSearch => "Pareto local search",

        Activity::Relaxation => "relaxation",
        Activity::Extremes => "the search for extremes",
        Activity::BranchAndBound => "branch and bound",
        Activity::Enumeration => "enumeration",
    }
}

/// `evolving: 269 plans, 12,345 scored`.
pub fn of_progress(update: &Update) -> String {
    match update.stage {
        Stage::Routing => of_stage(update.stage).to_owned(),
        stage => format!(
            "{}: {}, {} scored",
            of_stage(stage),
            plural(update.plans, "plan"),
            count(update.evaluations as usize)
        ),
    }
}
