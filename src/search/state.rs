//! A search under way: it runs batches of tasks, keeps what they find, and tells whoever is watching.

use rand::SeedableRng;
use rayon::prelude::*;

use super::front::{Archive, Gauge, by_objectives, thin};
use super::setting::Setting;
use super::worker::{Finds, Known, Worker};
use super::{Found, Outcome, Progress, Request, Rng, Step, Trace, Weighted};
use crate::clock::Ending;
use crate::evaluate::{Scored, Values};
use crate::model::Plan;
use crate::model::work::MILLISECOND;

/// Tasks in a batch. It is fixed, because the number of threads must change nothing.
pub const TASKS: usize = 16;

/// The memory of judged plans is emptied beyond this many.
const MOST_JUDGED: usize = 600_000;

/// The convergence curve keeps at most this many steps, dropping every other one when it is full.
const MOST_STEPS: usize = 160;

/// The best plan found for one weighted sum.
pub struct Baseline {
    pub weights: Vec<f64>,
    /// What each objective was divided by.
    pub scale: Values,
    pub best: Scored,
    pub gap: Option<f64>,
}

/// `bound`, brought down to the `best` value found if it is above that by no more than `slack`.
///
/// A bound that a plan beats is a fault of ours. Tests fail on it; a release must not lose the user's search, so it
/// claims nothing.
pub fn checked_bound(bound: f64, best: f64, slack: f64) -> Option<f64> {
    debug_assert!(bound <= best + slack, "the bound {bound} is beaten by a plan at {best}");
    (bound <= best + slack).then_some(bound.min(best))
}

pub struct Search<'a> {
    pub setting: &'a Setting<'a>,
    pub request: &'a Request<'a>,
    pub known: Known,
    /// Ids on the front whose neighbours have not all been seen.
    pub unexplored: Vec<usize>,
    pub nearest_miss: Option<Scored>,
    pub baselines: Vec<Baseline>,
    /// For each objective, a value that no plan is below.
    pub bounds: Vec<Option<f64>>,
    /// Whether every plan that is scored is offered to the front, as opposed to a method's answers only.
    pub collects: bool,
    pub enumerated: bool,
    pub generation: usize,
    pub stage: &'static str,
    /// The share of the search that is done, as far as the method can tell.
    pub fraction: f64,
    /// The work of all tasks so far.
    pub work: u64,
    /// The least work of going through every plan there is.
    pub whole: f64,
    /// How many plans have ever joined the front.
    pub arrivals: usize,
    /// Whether plans were dropped to save memory.
    lossy: bool,
    streams: u64,
    gauge: Option<Gauge>,
    /// Each step with the number of `events` before it.
    history: Vec<(Step, usize)>,
    /// See [`Trace`]. Empty unless the request asks for one.
    events: Vec<Option<Values>>,
    history_stride: usize,
    watch: Option<&'a mut dyn FnMut(&Progress)>,
}

impl<'a> Search<'a> {
    pub fn new(setting: &'a Setting<'a>, request: &'a Request<'a>, watch: &'a mut dyn FnMut(&Progress)) -> Self {
        Self {
            setting,
            request,
            known: Known { front: Archive::new(setting.scorer.resolution()), judged: Default::default() },
            events: Vec::new(),
            unexplored: Vec::new(),
            nearest_miss: None,
            baselines: Vec::new(),
            bounds: vec![None; setting.objectives()],
            collects: true,
            enumerated: false,
            generation: 0,
            stage: "starting",
            fraction: 0.0,
            work: 0,
            whole: f64::INFINITY,
            arrivals: 0,
            lossy: false,
            streams: 0,
            gauge: None,
            history: Vec::new(),
            history_stride: 1,
            watch: Some(watch),
        }
    }

    pub fn is_over(&self) -> bool {
        self.setting.clock.is_over()
    }

    /// `effort`, or less on a problem too small to need it.
    pub fn modest(&self, effort: u64) -> u64 {
        effort.min((self.whole as u64).max(MILLISECOND / 2))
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
        let (setting, known, collects) = (self.setting, &self.known, self.collects);
        let run = |(rng, task)| {
            let mut worker = Worker::new(setting, known, rng, collects, budget);
            (job(&mut worker, task), worker.finish())
        };
        let (results, finds): (Vec<R>, Vec<Finds>) = tasks.into_par_iter().with_max_len(1).map(run).unzip();
        if self.known.judged.len() > MOST_JUDGED {
            self.known.judged.clear();
        }
        for finds in finds {
            self.work += finds.work;
            self.known.judged.extend(finds.judged.into_iter().filter(|(_, scored)| collects || scored.is_some()));
            finds.plans.into_iter().chain(finds.nearest_miss).for_each(|scored| self.offer(scored));
        }
        self.limit_memory();
        self.report();
        results
    }

    /// Scores `plans` in parallel. Time may run out before the last of them, but never before the first.
    pub fn score_all(&mut self, plans: &[Plan]) -> Vec<Scored> {
        let tasks: Vec<_> = plans.chunks(plans.len().div_ceil(TASKS).max(1)).enumerate().collect();
        let scored = self.batch(tasks, u64::MAX, |worker, (task, plans)| {
            let in_time = |at: usize, worker: &Worker| task + at == 0 || !worker.is_spent();
            plans
                .iter()
                .enumerate()
                .map_while(|(at, plan)| in_time(at, worker).then(|| worker.score(plan)))
                .collect::<Vec<_>>()
        });
        scored.concat()
    }

    /// Puts a plan on the front, if it belongs there.
    pub fn offer(&mut self, scored: Scored) {
        if !scored.feasible() {
            self.nearest_miss =
                Some(self.nearest_miss.take().filter(|miss| miss.violation <= scored.violation).unwrap_or(scored));
        } else if let (values, Some(id)) = (scored.values, self.known.front.insert(&scored.values.clone(), scored)) {
            self.events.extend(self.request.traces.then_some(Some(values)));
            self.unexplored.push(id);
            self.arrivals += 1;
        }
    }

    /// Makes the front just the best of `plans`, for methods that keep no archive.
    pub fn replace_front<'p>(&mut self, plans: impl IntoIterator<Item = &'p Scored>) {
        (self.known.front, self.unexplored) = (Archive::new(self.setting.scorer.resolution()), Vec::new());
        self.events.extend(self.request.traces.then_some(None));
        plans.into_iter().for_each(|scored| self.offer(scored.clone()));
    }

    fn limit_memory(&mut self) {
        let most = self.request.settings.max_plans.max(10_000).saturating_mul(8);
        if self.known.front.len() > most {
            let values: Vec<&Values> = self.known.front.iter().map(|scored| &scored.values).collect();
            let kept = thin(&values, self.setting.objectives(), most / 2);
            self.known.front.keep(&kept);
            self.lossy = true;
        }
    }

    /// The feasible plan with the least sum, or else the nearest miss.
    pub fn best(&self, blend: &super::blend::Blend) -> Option<&Scored> {
        self.known.front.least(|values| blend.of(values)).map(|found| found.0).or(self.nearest_miss.as_ref())
    }

    /// Whether every plan has been scored exactly, or ruled out.
    pub fn is_exact(&self) -> bool {
        self.enumerated && self.setting.scorer.guessed().is_none()
    }

    /// The front's best value of an objective; infinite while there is no plan.
    fn best_value(&self, objective: usize) -> f64 {
        let best = self.known.front.least(|values| values[objective]);
        best.map_or(f64::INFINITY, |(scored, _)| scored.values[objective])
    }

    /// A value of an objective that no plan is below. It is the front's best value where that is known to be optimal.
    pub fn bound(&self, objective: usize) -> Option<f64> {
        let (scorer, best) = (self.setting.scorer, self.best_value(objective));
        let seen = self.enumerated.then(|| scorer.guessed().map_or(best, |floor| floor[objective].min(best)));
        let slack = |bound: f64| scorer.resolution().slack(objective, bound);
        let relaxed = self.bounds[objective].and_then(|bound| checked_bound(bound, best, slack(bound)));
        let bound = seen.into_iter().chain(relaxed).filter(|bound| bound.is_finite()).reduce(f64::max)?;
        Some(if best <= bound + slack(bound) { best } else { bound })
    }

    /// Whether the front's best value of an objective is known to be the best possible.
    pub fn has_met_bound(&self, objective: usize) -> bool {
        self.bound(objective) == Some(self.best_value(objective))
    }

    /// Whether one plan is known to be the best possible in every objective.
    pub fn is_at_ideal(&self) -> bool {
        self.known.front.len() == 1 && (0..self.setting.objectives()).all(|objective| self.has_met_bound(objective))
    }

    /// The known plans, mended, and then random ones up to `count` in all.
    pub fn starting_plans(&mut self, count: usize) -> Vec<Plan> {
        let (choices, mut rng) = (&self.setting.choices, self.rng());
        let mut plans: Vec<Plan> =
            self.request.known.iter().map(|plan| choices.mended(plan.iter().copied(), &mut rng)).collect();
        plans.resize_with(count.max(plans.len()), || choices.any_plan(&mut rng));
        plans
    }

    /// Adds the present generation to the convergence curve. `population` gives the mean for a single objective.
    pub fn mark<'p>(&mut self, population: impl IntoIterator<Item = &'p Scored>) {
        if self.known.front.len() == 0 || !self.generation.is_multiple_of(self.history_stride) {
            return;
        }
        let (objectives, span) = (self.setting.objectives(), self.known.front.span());
        if objectives > 1 {
            self.gauge.get_or_insert_with(|| Gauge::new(&span, objectives, 192));
        }
        let feasible = population.into_iter().filter(|scored| scored.feasible());
        let (count, sum) = feasible.fold((0.0, 0.0), |(count, sum), scored| (count + 1.0, sum + scored.values[0]));
        let mean = (objectives == 1 && count > 0.0).then(|| self.setting.scorer.real(&[sum / count; _])[0]);
        self.history.push((self.step(mean), self.events.len()));
        if self.history.len() > MOST_STEPS {
            self.history_stride *= 2;
            self.history.retain(|(step, _)| step.generation.is_multiple_of(self.history_stride));
        }
    }

    /// The front's hypervolume, once a generation with several objectives has been marked.
    pub fn volume(&self) -> Option<f64> {
        self.gauge.as_ref().map(|gauge| gauge.volume(&self.known.front))
    }

    /// Forgets the convergence curve, for when the front no longer follows from it.
    pub fn restart_curve(&mut self) {
        (self.gauge, self.history, self.history_stride) = (None, Vec::new(), 1);
    }

    fn step(&self, mean: Option<f64>) -> Step {
        let (scorer, front) = (self.setting.scorer, &self.known.front);
        Step {
            generation: self.generation,
            evaluations: scorer.spent().evaluations,
            plans: front.len(),
            hypervolume: self.volume(),
            best: self.gauge.is_none().then(|| scorer.real(&front.span().low)[0]),
            mean,
        }
    }

    pub fn report(&mut self) {
        let Some(watch) = self.watch.take() else { return };
        watch(&Progress {
            stage: self.stage,
            fraction: self.fraction.max(self.setting.clock.fraction().unwrap_or(0.0)).min(1.0),
            evaluations: self.setting.scorer.spent().evaluations,
            plans: self.known.front.len(),
            outcome: &|| self.outcome(Ending::Running),
        });
        self.watch = Some(watch);
    }

    pub fn outcome(&self, ending: Ending) -> Outcome {
        let (scorer, objectives) = (self.setting.scorer, self.setting.objectives());
        let all: Vec<&Scored> = self.known.front.iter().collect();
        let values: Vec<&Values> = all.iter().map(|scored| &scored.values).collect();
        let mut front: Vec<&Scored> =
            thin(&values, objectives, self.request.settings.max_plans).into_iter().map(|at| all[at]).collect();
        front.sort_by(|a, b| by_objectives(&a.values, &b.values));
        let found = |scored: &Scored| Found {
            plan: scored.plan.clone(),
            values: scorer.real(&scored.values),
            charged: scored.charged,
        };
        let is_whole = self.request.has_every_site;
        let (history, steps) = self.curve().into_iter().unzip();
        let signs = scorer.problem().objectives.iter().map(|objective| objective.sense.sign());
        let weighted = |baseline: &Baseline| Weighted {
            weights: baseline.weights.clone(),
            found: found(&baseline.best),
            gap: baseline.gap.filter(|_| is_whole),
        };
        Outcome {
            proven: is_whole && (self.is_exact() || self.is_at_ideal()) && !self.lossy && front.len() == all.len(),
            enumerated: is_whole && self.enumerated,
            bounds: signs
                .enumerate()
                .map(|(at, sign)| self.bound(at).filter(|_| is_whole).map(|bound| sign * bound + 0.0))
                .collect(),
            optimistic: (0..objectives).map(|at| front.iter().any(|scored| scored.optimistic[at])).collect(),
            allocation_gap: front.iter().map(|scored| scored.allocation_gap).fold(0.0, f64::max),
            plans_found: all.len(),
            front: front.into_iter().map(found).collect(),
            baselines: self.baselines.iter().filter(|baseline| baseline.best.feasible()).map(weighted).collect(),
            ending,
            generations: self.generation,
            spent: scorer.spent(),
            history,
            trace: Trace { events: if ending == Ending::Running { Vec::new() } else { self.events.clone() }, steps },
        }
    }

    /// The convergence curve up to now, with volumes as shares of what one plan that was best in everything would have.
    fn curve(&self) -> Vec<(Step, usize)> {
        let mut curve = self.history.clone();
        if let Some((last, _)) = curve.last().filter(|(last, _)| {
            last.generation < self.generation || last.evaluations < self.setting.scorer.spent().evaluations
        }) {
            let now = self.step(last.mean);
            curve.retain(|(step, _)| step.generation < now.generation);
            curve.push((now, self.events.len()));
        }
        let ideal = self.gauge.as_ref().map_or(1.0, |gauge| gauge.volume_of(&self.known.front.span().low));
        let volumes = curve.iter_mut().filter_map(|(step, _)| step.hypervolume.as_mut());
        volumes.for_each(|volume| *volume = if ideal > 0.0 { (*volume / ideal).min(1.0) } else { 0.0 });
        curve
    }
}
