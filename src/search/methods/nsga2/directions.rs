//! The activities that improve the front along random weights, each from its best plan in that direction.

use rand::RngExt;
use rand::seq::IteratorRandom;

use crate::evaluate::{Integrality, Scored, Values};
use crate::model::tolerance;
use crate::search::bounds::Relaxation;
use crate::search::local::{Neighbourhood, descend};
use crate::search::methods::tactics::{Tactic, Tactics};
use crate::search::methods::weighted_sum::improve;
use crate::search::scalarization::Scalarization;
use crate::search::surrogate::Separable;
use crate::search::worker::Worker;

/// A descent that has begun may take this many times its task's budget, as half of one is of little use.
const OVERRUN: u64 = 4;

/// Ejection chains start from this many of a relaxation's best candidates for each open site.
const CORE: usize = 5;

/// Random weights, and the front's best plan for them.
fn direction<'w>(worker: &mut Worker<'w>, scale: &Values) -> Option<(Scalarization, &'w Scored)> {
    let scalarization = Scalarization::random(worker.context.objectives(), scale, &mut worker.rng);
    Some((scalarization, worker.findings.front().least(|values| scalarization.of(values))?.0))
}

/// Descents, each with so many `kicks`, until the budget is spent. Gives each one's end, and whether it is a better
/// plan.
pub fn descents(worker: &mut Worker, scale: &Values, kicks: usize) -> Vec<(bool, Scored)> {
    let (mut neighbourhood, mut ends, budget) = (Neighbourhood::new(worker.context), Vec::new(), worker.left());
    while !worker.is_spent()
        && let Some((scalarization, best)) = direction(worker, scale)
    {
        let end = worker.with_budget(budget * OVERRUN, |worker| {
            improve(worker, &mut neighbourhood, best.clone(), &scalarization, kicks)
        });
        ends.push((scalarization.prefers(&end, best), end));
    }
    ends
}

/// A plan that was scored with its points split, scored with them whole if it may join the front. Split values serve
/// well enough to choose parents by.
pub fn made_whole(worker: &mut Worker, split: Scored) -> Scored {
    let front = worker.findings.front();
    let may_join = worker.context.scorer.is_nested() && split.feasible() && !front.covers(&split.values);
    may_join
        .then(|| worker.score_unless(&split.plan, Some(&split), Integrality::AsStated, &|bound| front.covers(bound)))
        .flatten()
        .unwrap_or(split)
}

/// Improves each of the best of `children` along the weights under which it is nearest to the front, of a few.
pub fn educate(worker: &mut Worker, scale: &Values, children: &[Scored]) -> Vec<Scored> {
    const DIRECTIONS: usize = 4;
    let (mut neighbourhood, mut ends, budget) = (None, Vec::<Scored>::new(), worker.left());
    let mut pupils: Vec<&Scored> = children.iter().filter(|child| child.feasible()).collect();
    while !pupils.is_empty() && !worker.is_spent() {
        let mut nearest: Option<(f64, usize, Scalarization)> = None;
        for (scalarization, best) in (0..DIRECTIONS).filter_map(|_| direction(worker, scale)) {
            let total = scalarization.of(scale);
            for (at, pupil) in pupils.iter().enumerate() {
                let behind = (scalarization.of(&pupil.values) - scalarization.of(&best.values)) / total;
                nearest = nearest.filter(|nearest| nearest.0 <= behind).or(Some((behind, at, scalarization)));
            }
        }
        let Some((_, at, scalarization)) = nearest else { break };
        let neighbourhood = neighbourhood.get_or_insert_with(|| Neighbourhood::new(worker.context));
        let pupil = pupils.swap_remove(at).clone();
        let end = worker.with_budget(budget * OVERRUN / 2, |worker| {
            descend(worker, neighbourhood, pupil, &scalarization, Integrality::Relaxed)
        });
        ends.push(made_whole(worker, end));
    }
    ends
}

/// Improves the plan that a Lagrangian relaxation suggests, which sees through rules and capacities that stop single
/// moves. The smallest gap between sites is no sum, so if it is an objective it becomes a rule: that of some plan on
/// the front, or just above it (the ε-constraint method).
pub fn relax(worker: &mut Worker, scale: &Values) -> Option<Scored> {
    let (context, front) = (worker.context, worker.findings.front());
    let (mut scalarization, mut best) = direction(worker, scale)?;
    let mut spaced = None;
    if let Some(objective) = context.scorer.surrogates().iter().position(|surrogate| surrogate.spreads) {
        let gap = -front.iter().choose(&mut worker.rng)?.values[objective];
        scalarization.0[objective] = 0.0;
        let is_as_wide = |values: &Values| -values[objective] >= gap * (1.0 - tolerance::EQUAL);
        best = front.least(|values| if is_as_wide(values) { scalarization.of(values) } else { f64::INFINITY })?.0;
        let margin = if worker.rng.random() { -2.0 } else { 0.0 } * tolerance::EQUAL;
        spaced = Some(context.feasible_set.spread_beyond(gap * (1.0 + margin)));
    }
    let mut separable = Separable::new(context, context.lists(), &scalarization);
    separable.feasible_set = spaced.as_ref().unwrap_or(separable.feasible_set);
    let (mut relaxation, budget) = (Relaxation::new(&separable, &separable.candidates(&best.plan)), worker.left());
    let ejects = separable.feasible_set.has_blocking_rules() && separable.is_faithful();
    let tactics = Tactics { separable: &separable, best, round: 1 };
    let found = worker
        .with_budget(if ejects { budget * 2 / 3 } else { budget }, |worker| tactics.relax(worker, &mut relaxation, 1));
    if !ejects {
        return Some(found);
    }
    let chains = Tactic::Eject(relaxation.core(found.plan.len() * CORE));
    Some(worker.with_budget(budget / 3, |worker| Tactics { best: &found, ..tactics }.perform(worker, chains)))
}
