//! A search under way: it runs batches of tasks, keeps what they find, and tells whoever is watching.

use rand::SeedableRng;

use super::certificate::Evidence;
use super::context::Context;
use super::findings::Findings;
use super::front::{Archive, by_objectives, thin};
use super::history::History;
use super::outcome::Found;
use super::scalarization::Scalarization;
use super::worker::{Finds, Worker};
use super::{Activity, Certificate, Contribution, Outcome, Progress, Request, Rng, Stage, Trace, Weighted};
use crate::clock::Ending;
use crate::evaluate::{Scored, Values};
use crate::model::Plan;
use crate::model::work::MILLISECOND;
use crate::parallel;
use crate::sort::Sort;

/// Tasks in a batch. It is fixed, because the number of threads must change nothing.
pub const TASKS: usize = 16;

/// The best plan found for one weighted sum.
pub struct Baseline {
    pub weights: Vec<f64>,
    /// What each objective was divided by.
    pub scale: Values,
    pub best: Scored,
    pub gap: Option<f64>,
}

pub struct Search<'a> {
    pub context: &'a Context<'a>,
    pub request: &'a Request<'a>,
    pub baselines: Vec<Baseline>,
    pub evidence: Evidence,
    /// Whether every plan that is scored is offered to the front, as opposed to a method's answers only.
    pub keeps_every_plan: bool,
    findings: Findings,
    history: History,
    work: WorkCount,
    /// How many random streams have been handed out.
    streams: u64,
    reporter: Reporter<'a>,
}

struct WorkCount {
    /// By all tasks so far.
    done: u64,
    /// The least work of going through every plan there is.
    enumeration: f64,
}

struct Reporter<'a> {
    stage: Stage,
    /// The share of the search that is done, as far as the method can tell.
    fraction: f64,
    /// `None` while it is being called.
    watch: Option<&'a mut dyn FnMut(&Progress)>,
}

impl<'a> Search<'a> {
    pub fn new(
        context: &'a Context<'a>,
        request: &'a Request<'a>,
        enumeration_cost: f64,
        watch: &'a mut dyn FnMut(&Progress),
    ) -> Self {
        Self {
            context,
            request,
            baselines: Vec::new(),
            evidence: Evidence::new(context.objectives()),
            keeps_every_plan: true,
            findings: Findings::new(context.scorer, request.traces),
            history: History::default(),
            work: WorkCount { done: 0, enumeration: enumeration_cost },
            streams: 0,
            reporter: Reporter { stage: Stage::Starting, fraction: 0.0, watch: Some(watch) },
        }
    }

    pub fn is_over(&self) -> bool {
        self.context.clock.is_over()
    }

    pub fn set_stage(&mut self, stage: Stage) {
        self.reporter.stage = stage;
    }

    /// From now on, work and finds count for this activity. Gives the one before.
    pub fn set_activity(&mut self, activity: Activity) -> Activity {
        std::mem::replace(&mut self.findings.activity, activity)
    }

    pub fn set_fraction_done(&mut self, fraction: f64) {
        self.reporter.fraction = fraction;
    }

    /// The work of all tasks so far.
    pub fn work(&self) -> u64 {
        self.work.done
    }

    /// Counts work that is done between batches.
    pub fn spend(&mut self, work: u64) {
        self.work.done += work;
        self.findings.ledger.of(self.findings.activity).work += work;
    }

    pub fn enumeration_cost(&self) -> f64 {
        self.work.enumeration
    }

    /// `budget`, or less on a problem too small to need it.
    pub fn capped(&self, budget: u64) -> u64 {
        budget.min((self.work.enumeration as u64).max(MILLISECOND / 2))
    }

    /// A random stream that nothing else in this search gets.
    pub fn rng(&mut self) -> Rng {
        let mut rng = Rng::seed_from_u64(self.request.settings.seed);
        self.streams += 1;
        rng.set_stream(self.streams);
        rng
    }

    /// Runs `job` on every task, in parallel, each with a `budget` of work. Gives the results in order.
    pub fn batch<T: Send, R: Send>(
        &mut self,
        tasks: Vec<T>,
        budget: u64,
        job: impl Fn(&mut Worker, T) -> R + Sync,
    ) -> Vec<R> {
        let tasks: Vec<(Rng, T)> = tasks.into_iter().map(|task| (self.rng(), task)).collect();
        let (context, findings, keeps_every_plan) = (self.context, &self.findings, self.keeps_every_plan);
        let run = |(rng, task)| {
            let mut worker = Worker::new(context, findings, rng, keeps_every_plan, budget);
            (job(&mut worker, task), worker.finish())
        };
        let (results, finds): (Vec<R>, Vec<Finds>) = parallel::map_owned(tasks, run).into_iter().unzip();
        for finds in finds {
            self.spend(finds.work);
            self.findings
                .add_judged(finds.judged.into_iter().filter(|(_, scored)| keeps_every_plan || scored.is_some()));
            finds.plans.into_iter().chain(finds.nearest_miss).for_each(|scored| self.findings.offer(scored));
        }
        self.findings.limit_memory(context.objectives(), self.request.settings.max_plans.max(10_000).saturating_mul(8));
        self.report();
        results
    }

    /// Scores `plans` in parallel. Time may run out before the last of them, but never before the first.
    pub fn score_all(&mut self, plans: &[Plan]) -> Vec<Scored> {
        let tasks: Vec<_> = plans.chunks(plans.len().div_ceil(TASKS).max(1)).enumerate().collect();
        let scored = self.batch(tasks, u64::MAX, |worker, (task, plans)| {
            let in_time = |at: usize, worker: &Worker| task + at == 0 || !worker.is_spent();
            let scored =
                plans.iter().enumerate().map_while(|(at, plan)| in_time(at, worker).then(|| worker.score(plan)));
            scored.collect::<Vec<_>>()
        });
        scored.concat()
    }

    /// The known plans, repaired, and then random ones up to `count` in all.
    pub fn starting_plans(&mut self, count: usize) -> Vec<Plan> {
        let (feasible_set, mut rng) = (&self.context.feasible_set, self.rng());
        let mut plans: Vec<Plan> =
            self.request.known.iter().map(|plan| feasible_set.repaired(plan.iter().copied(), &mut rng)).collect();
        plans.resize_with(count.max(plans.len()), || feasible_set.any_plan(&mut rng));
        plans
    }

    pub fn findings(&self) -> &Findings {
        &self.findings
    }

    pub fn findings_mut(&mut self) -> &mut Findings {
        &mut self.findings
    }

    pub fn front(&self) -> &Archive<Scored> {
        self.findings.front()
    }

    /// The feasible plan with the least sum, or else the nearest miss.
    pub fn best(&self, scalarization: &Scalarization) -> Option<&Scored> {
        self.front().least(|values| scalarization.of(values)).map(|found| found.0).or(self.findings.nearest_miss())
    }

    /// The front's best value of an objective; infinite while there is no plan.
    fn best_value(&self, objective: usize) -> f64 {
        self.front().least(|values| values[objective]).map_or(f64::INFINITY, |(scored, _)| scored.values[objective])
    }

    /// Whether every plan has been scored exactly, or pruned.
    pub fn is_exact(&self) -> bool {
        self.evidence.is_exact(self.context.scorer)
    }

    /// See [`Evidence::bound`].
    pub fn bound(&self, objective: usize) -> Option<f64> {
        self.evidence.bound(self.context.scorer, objective, self.best_value(objective))
    }

    /// Whether the front's best value of an objective is known to be the best possible.
    pub fn has_met_bound(&self, objective: usize) -> bool {
        self.bound(objective) == Some(self.best_value(objective))
    }

    /// Whether one plan is known to be the best possible in every objective.
    pub fn is_at_ideal(&self) -> bool {
        self.front().len() == 1 && (0..self.context.objectives()).all(|objective| self.has_met_bound(objective))
    }

    pub fn generation(&self) -> usize {
        self.history.generation
    }

    pub fn next_generation(&mut self) {
        self.history.generation += 1;
    }

    /// Counts the work, the generations and the scores of a search that this one carries on.
    pub fn add_earlier(&mut self, outcome: &Outcome) {
        for &Contribution { activity, work, .. } in &outcome.contributions {
            self.findings.ledger.of(activity).work += work;
            self.work.done += work;
        }
        self.history.generation = self.history.generation.max(outcome.generations);
        self.context.scorer.count_evaluations(outcome.spent.evaluations);
    }

    /// See [`History::record`].
    pub fn record_step<'p>(&mut self, population: impl IntoIterator<Item = &'p Scored>) {
        self.history.record(self.context.scorer, &self.findings, population);
    }

    pub fn restart_history(&mut self) {
        self.history.restart();
    }

    pub fn hypervolume(&self) -> Option<f64> {
        self.history.hypervolume(&self.findings)
    }

    pub fn report(&mut self) {
        let Some(watch) = self.reporter.watch.take() else { return };
        watch(&Progress {
            stage: self.reporter.stage,
            fraction: self.reporter.fraction.max(self.context.clock.fraction().unwrap_or(0.0)).min(1.0),
            evaluations: self.context.scorer.spent().evaluations,
            plans: self.front().len(),
            outcome: Some(&|| self.outcome(Ending::Running)),
        });
        self.reporter.watch = Some(watch);
    }

    /// For the part of the front that is `given` to the user.
    fn certificate(&self, given: &[&Scored]) -> Certificate {
        let best: Vec<f64> = (0..self.context.objectives()).map(|objective| self.best_value(objective)).collect();
        let certificate = Certificate {
            standing: self.evidence.standing(self.context.scorer, self.front().len(), &best),
            bounds: (0..best.len()).map(|objective| self.bound(objective)).collect(),
            has_heuristic_reply: (0..best.len()).map(|at| given.iter().any(|it| it.has_heuristic_reply[at])).collect(),
        };
        match self.findings.is_thinned() || given.len() < self.front().len() {
            _ if !self.request.has_every_site => certificate.without_proofs(),
            true => certificate.thinned(),
            false => certificate,
        }
    }

    pub fn outcome(&self, ending: Ending) -> Outcome {
        let (scorer, all) = (self.context.scorer, Vec::from_iter(self.front().iter()));
        let values: Vec<&Values> = all.iter().map(|scored| &scored.values).collect();
        let mut kept = thin(&values, self.context.objectives(), self.request.settings.max_plans);
        kept.sort_with(|&a, &b| by_objectives(values[a], values[b]));
        let (front, origins) =
            (Vec::from_iter(kept.iter().map(|&at| all[at])), Vec::from_iter(self.findings.origins()));
        let found = |scored: &Scored, origin: Activity| Found {
            plan: scored.plan.clone(),
            values: scorer.real(&scored.values),
            charged: scored.charged,
            origin,
        };
        let weighted = |baseline: &Baseline| Weighted {
            weights: baseline.weights.clone(),
            found: found(&baseline.best, Activity::Start),
            gap: baseline.gap.filter(|_| self.request.has_every_site),
        };
        let (history, steps) = self.history.curve(scorer, &self.findings).into_iter().unzip();
        let events = if ending == Ending::Running { Vec::new() } else { self.findings.events().to_vec() };
        Outcome {
            sites_left_out: 0,
            certificate: self.certificate(&front),
            allocation_gap: front.iter().map(|scored| scored.allocation_gap).fold(0.0, f64::max),
            plans_found: all.len(),
            front: kept.iter().map(|&at| found(all[at], origins[at])).collect(),
            contributions: self.findings.ledger.clone().closed(kept.iter().map(|&at| origins[at])),
            baselines: self.baselines.iter().filter(|baseline| baseline.best.feasible()).map(weighted).collect(),
            ending,
            generations: self.generation(),
            spent: scorer.spent(),
            history,
            trace: Trace { events, steps },
        }
    }
}
