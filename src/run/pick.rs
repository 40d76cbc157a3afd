//! The proof of a pick: searching on for one way of choosing, and what that shows of the plans that were not found.

use std::sync::atomic::AtomicBool;
use std::time::Instant;

use super::{Run, RunPlan, SiteNote};
use crate::clock::Clock;
use crate::decide::{Decisions, Limit, Minimax, Preference, Table};
use crate::error::{Error, Result};
use crate::evaluate::Scorer;
use crate::model::work::MILLISECOND;
use crate::model::{Plan, Problem, Sense, tolerance};
use crate::scenario::Study;
use crate::search::{self, Found, Request, joint_front};

/// The most work without a time limit: about five seconds on two cores.
const BUDGET: u64 = 10_000 * MILLISECOND;
/// The same for a proof that nobody asked for, which is tried only with at most so many point-site pairs.
const QUICK_BUDGET: u64 = 500 * MILLISECOND;
const QUICK_PAIRS: usize = 1_000_000;
/// A better plan may change the scale, or the weights that bound a compromise, and the search then starts again.
const MOST_STARTS: usize = 8;

/// What a proof is about: a score, among the plans within some limits.
#[derive(Clone, Debug, PartialEq)]
pub struct Question {
    score: Minimax,
    limits: Vec<Limit>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct PickProof {
    pub question: Question,
    /// No plan scores less.
    floor: Option<f64>,
}

impl Question {
    /// `table` is judged by `decisions`.
    pub fn new(table: &Table, decisions: &Decisions, preference: &Preference) -> Self {
        let score = match preference {
            Preference::Weights(weights) => table.minimax(weights),
            Preference::Compromise => {
                table.minimax_regret(&decisions.stakeholders, &table.consensus(&decisions.stakeholders))
            }
        };
        // Limits that no plan meets are set aside.
        Self { score, limits: if table.count_within_limits() > 0 { decisions.limits.clone() } else { Vec::new() } }
    }

    fn best_row(&self, table: &Table) -> usize {
        let score = |row: &&usize| self.score.of(table.values(**row));
        table.contenders().iter().min_by(|a, b| score(a).total_cmp(&score(b))).copied().unwrap_or(0)
    }

    /// The answer, if the run's front is complete. A limit that shuts out good values may let in plans that are not on
    /// it.
    pub fn answered_by(&self, run: &Run, table: &Table) -> Option<PickProof> {
        let shuts_out_good = |limit: &Limit| {
            if run.objectives[limit.objective].sense == Sense::Min { limit.at_least } else { limit.at_most }.is_some()
        };
        (run.certificate().is_proven() && !self.limits.iter().any(shuts_out_good)).then(|| PickProof {
            question: self.clone(),
            floor: Some(self.score.of(table.values(self.best_row(table)))),
        })
    }

    /// The search's problem, with the run's locks and bans, and with the limits as rules.
    fn problem(&self, study: &Study, decisions: &Decisions) -> Result<Problem> {
        let sites = &study.problem.sites;
        let mut problem =
            study.search_problem.restricted(&sites.find(&decisions.locked)?, &sites.find(&decisions.banned)?);
        for limit in &self.limits {
            let objective = &mut problem.objectives[limit.objective];
            objective.at_least = objective.at_least.into_iter().chain(limit.at_least).reduce(f64::max);
            objective.at_most = objective.at_most.into_iter().chain(limit.at_most).reduce(f64::min);
        }
        Ok(problem)
    }
}

impl PickProof {
    pub fn unknown(question: Question) -> Self {
        Self { question, floor: None }
    }

    /// How much lower than the score of these values any plan's could be. 0 is a proof, and `None` means that nothing
    /// is known.
    pub fn gap(&self, values: &[f64]) -> Option<f64> {
        let gap = self.question.score.of(values) - self.floor?;
        // Values below the floor are of a plan that the proof is not about.
        (gap > -tolerance::EQUAL).then_some(if gap < tolerance::EQUAL { 0.0 } else { gap })
    }
}

/// Searches on for the plan that `preference` picks under the run's decisions, and adds any better one to the run, with
/// the next id. The other plans keep theirs.
pub fn prove_pick(
    study: &Study,
    run: &mut Run,
    preference: &Preference,
    time_limit: Option<f64>,
    stop: &AtomicBool,
) -> Result<PickProof> {
    let clock = Clock::new(stop, Instant::now(), time_limit);
    let budget = if time_limit.is_some() { u64::MAX } else { BUDGET };
    let question = |run: &Run| Question::new(&run.table(), &run.decisions, preference);
    for start in 1..=MOST_STARTS {
        let (asked, mut seen) = (question(run), None);
        let mut is_same_question = |found: &Found| {
            seen.replace(found.plan.clone()).as_ref() == Some(&found.plan) || start == MOST_STARTS || {
                let mut changed = run.clone();
                !changed.add_plan(study, found) || question(&changed) == asked
            }
        };
        let (proof, best) = search_on(study, run, &asked, &clock, budget, &mut is_same_question)?;
        best.inspect(|best| _ = run.add_plan(study, best));
        if question(run) == asked {
            return Ok(proof);
        } else if clock.is_over() {
            break;
        }
    }
    Ok(PickProof::unknown(question(run)))
}

/// What can be shown in a moment, without changing the run.
pub fn quick_proof(study: Option<&Study>, run: &Run, question: Question) -> PickProof {
    let is_promising = |Study { problem, .. }: &&Study| {
        let mut weighed = (0..problem.objectives.len()).filter(|&at| question.score.weighs(at));
        problem.demand.len() * problem.sites.len() <= QUICK_PAIRS
            && weighed.all(|at| problem.surrogate_of(&problem.objectives[at]).is_lower_bound())
    };
    let stop = AtomicBool::new(false);
    let searched = |study| {
        search_on(study, run, &question, &Clock::new(&stop, Instant::now(), None), QUICK_BUDGET, &mut |_| true).ok()
    };
    let proof = question.answered_by(run, &run.table()).or_else(|| Some(searched(study.filter(is_promising)?)?.0));
    proof.unwrap_or(PickProof::unknown(question))
}

/// `go_on` is shown each round's best plan.
fn search_on(
    study: &Study,
    run: &Run,
    question: &Question,
    clock: &Clock,
    budget: u64,
    go_on: &mut dyn FnMut(&Found) -> bool,
) -> Result<(PickProof, Option<Found>)> {
    let table = run.table();
    let has_too_many_routes = run.search.sites_left_out > 0;
    if let Some(proof) =
        question.answered_by(run, &table).or(has_too_many_routes.then(|| PickProof::unknown(question.clone())))
    {
        return Ok((proof, None));
    }
    let (sum, pick) = (question.score.tightest_sum(&table), &run.plans[question.best_row(&table)]);
    let (scorer, plan) =
        (Scorer::new(&question.problem(study, &run.decisions)?), Plan::new(study.problem.sites.find(&pick.sites)?));
    let is_same = |(now, then): (f64, &f64)| (now - then).abs() <= tolerance::EQUAL * then.abs();
    if !run.is_of_this_version() && !scorer.detail(&plan).values.into_iter().zip(&pick.values).all(is_same) {
        return Err(Error::input(format!(
            "the run is from sitefront {}, which valued its plans differently",
            run.version
        ))
        .fix("score them afresh with `sitefront solve RUN --out RUN`"));
    }
    let request = Request {
        settings: &study.search,
        weights: Vec::new(),
        known: vec![plan],
        clock,
        has_every_site: true,
        traces: false,
    };
    let factors: Vec<f64> = sum.factors.iter().map(|factor| factor.abs()).collect();
    let (best, gap) = search::prove(&scorer, &request, &factors, budget, go_on).unzip();
    let floor = best.as_ref().zip(gap.flatten()).map(|(best, gap)| sum.of(&best.values) - gap);
    Ok((PickProof { question: question.clone(), floor }, best))
}

impl Run {
    /// Adds a plan unless another is as good, drops those that it beats, and says whether it did.
    fn add_plan(&mut self, study: &Study, found: &Found) -> bool {
        let sites = study.problem.sites.ids_of(&found.plan);
        let is_known = |plan: &RunPlan| {
            plan.values.iter().zip(&found.values).all(|(a, b)| (a - b).abs() <= tolerance::LIMIT * a.abs())
        };
        let kept =
            joint_front(&self.signs(), self.plans.iter().map(|plan| &plan.values[..]).chain([&found.values[..]]));
        if self.plans.iter().any(is_known) || !kept.contains(&self.plans.len()) {
            return false;
        }

        self.plans.push(RunPlan {
            id: self.last_id().saturating_add(1).to_string(),
            sites,
            values: found.values.clone(),
            unserved: found.charged,
        });
        self.plans = kept.into_iter().map(|at| self.plans[at].clone()).collect();
        self.search.plans_found = self.search.plans_found.max(self.plans.len());
        let unnoted =
            found.plan.iter().filter(|&&site| self.sites.iter().all(|note| note.id != study.problem.sites.ids[site]));
        let notes: Vec<SiteNote> = unnoted.map(|&site| SiteNote::of(study, site)).collect();
        self.sites.extend(notes);
        for (info, objective) in
            self.objectives.iter_mut().zip(&study.problem.objectives).filter(|_| found.charged > 0.0)
        {
            info.display = objective.display_with(true);
        }
        self.renew_baselines();
        true
    }
}
