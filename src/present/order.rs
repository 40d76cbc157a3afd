//! The order in which to reach a plan from today, and what each step gains.

use super::{Notation, PlanTable};
use crate::evaluate::{Detail, Scorer, Violation};
use crate::model::{Move, Plan, Problem};
use crate::search;
use crate::text::{count, listing};

pub struct Order {
    pub today: Option<Stage>,
    pub steps: Vec<Step>,
}

/// The values of the sites that are open at some time.
pub struct Stage {
    pub values: Vec<f64>,
    /// See [`crate::decide::Table::comparable`].
    pub comparable: Vec<f64>,
    ignores_loads: bool,
}

pub struct Step {
    pub deed: Move,
    pub then: Stage,
    /// The rules that the sites then break, of those that bind a step.
    pub broken: Vec<String>,
}

impl Order {
    /// Each step is the best next one under `weights`, on the scales of `table`.
    pub fn new(problem: &Problem, goal: &Plan, table: &PlanTable, weights: &[f64]) -> Self {
        let (scorer, start) = (Scorer::new(problem), problem.today());
        let stage = |detail: &Detail| Stage {
            comparable: table.comparable(&detail.values, detail.plan.len()),
            values: detail.values.clone(),
            ignores_loads: detail.ignores_loads,
        };
        let (today, mut plan) = (start.as_ref().map(|today| stage(&scorer.detail(today))), start.unwrap_or_default());
        let score = score_of(table, weights, today.as_ref().map(|today| &today.values[..]));
        let moves = search::order(&scorer, &plan, goal, &score);
        let take = |deed: Move| {
            plan = plan.after(deed);
            let detail = scorer.detail(&plan);
            Step { deed, broken: binding_violations(problem, &detail), then: stage(&detail) }
        };
        Self { steps: moves.into_iter().map(take).collect(), today }
    }

    /// For each objective, with enough digits to tell the steps apart.
    pub fn notations(&self, problem: &Problem) -> Vec<Notation> {
        let all = || self.today.iter().chain(self.steps.iter().map(|step| &step.then)).map(|it| &it.comparable);
        let notation = |at: usize| Notation::of_objective(&problem.objectives[at].display, all().map(move |it| it[at]));
        (0..problem.objectives.len()).map(notation).collect()
    }

    /// Sentences on what broken rules do to the order and its values.
    pub fn caveats(&self) -> impl Iterator<Item = String> {
        let is_broken = self.steps.iter().any(|step| !step.broken.is_empty());
        let priority = is_broken
            .then(|| "While a rule is broken, the step that comes nearest to meeting it goes first.".to_owned());
        priority.into_iter().chain(self.ignored_loads())
    }

    fn ignored_loads(&self) -> Option<String> {
        let steps = Vec::from_iter(
            (1..).zip(&self.steps).filter(|(_, step)| step.then.ignores_loads).map(|(nth, _)| count(nth)),
        );
        let today = self.today.as_ref().filter(|today| today.ignores_loads).map(|_| "for today".to_owned());
        let noun = if steps.len() == 1 { "step" } else { "steps" };
        let steps = (!steps.is_empty()).then(|| format!("after {noun} {}", listing(&steps, 12)));
        let when = Some(listing(today.into_iter().chain(steps), 2)).filter(|when| !when.is_empty())?;
        Some(format!("The values {when} ignore the limits on load, so they may look better than they are."))
    }

    /// What a step changes an objective by, if by anything that can be told.
    pub fn gain(&self, step: usize, objective: usize) -> Option<f64> {
        let before = step.checked_sub(1).map_or(self.today.as_ref(), |before| Some(&self.steps[before].then))?;
        Some(self.steps[step].then.comparable[objective] - before.comparable[objective])
            .filter(|change| change.is_normal())
    }
}

/// Scores as the ranking does. An objective that is the same in every plan is scaled by its change from today instead.
fn score_of<'a>(
    table: &PlanTable,
    weights: &'a [f64],
    today: Option<&[f64]>,
) -> impl Fn(&[f64]) -> f64 + Sync + use<'a> {
    let scale = |at: usize| {
        let (best, worst) = table.span(at).unwrap_or(table.ends(at));
        let spans = [table.span(at).map(|_| worst - best), today.map(|today| today[at] - best), Some(best)];
        let span = spans.into_iter().flatten().find(|span| span.is_normal()).map_or(1.0, f64::abs);
        (best, table.criteria[at].sense.sign() * span)
    };
    let (scales, method): (Vec<(f64, f64)>, _) = ((0..table.objectives()).map(scale).collect(), table.method);
    move |values| {
        let scaled = values.iter().zip(&scales).map(|(value, (best, span))| (value - best) / span);
        method.score(&Vec::from_iter(scaled), weights)
    }
}

/// The rules that today's sites or a step on the way break. Counts of sites and limits on values bind only a plan.
pub fn binding_violations(problem: &Problem, detail: &Detail) -> Vec<String> {
    let binds = |violation: &&Violation| match violation {
        Violation::Sites(breach) => !breach.is_of_counts(),
        Violation::Limit { .. } => false,
        _ => true,
    };
    detail.violations.iter().filter(binds).map(|violation| violation.describe(problem)).collect()
}
