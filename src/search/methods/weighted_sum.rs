//! The weighted-sum method, and the baselines that it gives every run: each objective's best plan, and the least
//! Σ weight · value / range for a spread of weights.

use super::single_objective::SingleObjective;
use crate::evaluate::{Scored, Values};
use crate::model::tolerance;
use crate::model::work::MILLISECOND;
use crate::search::bounds::Relaxation;
use crate::search::certificate::checked_bound;
use crate::search::front::Span;
use crate::search::local::{FastInterchange, Neighbourhood, alternate, descend_and_kick};
use crate::search::scalarization::Scalarization;
use crate::search::state::{Baseline, Search};
use crate::search::surrogate::Separable;
use crate::search::worker::Worker;
use crate::search::{Activity, Stage};

/// The most evenly spread weight vectors, beside each objective alone and the stakeholders'.
const SPREAD: usize = 12;

/// The work of one weighted search, and of one bound on it.
const BUDGET: u64 = 40 * MILLISECOND;

/// The weights that care for one objective only.
pub fn only(objective: usize, objectives: usize) -> Vec<f64> {
    Scalarization::only(objective).0[..objectives].to_vec()
}

/// The stakeholders' weights, equal weights, and at most `spread` more on an even lattice. None cares for one objective
/// only.
pub fn mixed_weights(search: &Search, spread: usize) -> Vec<Vec<f64>> {
    let objectives = search.context.objectives();
    let lattice = |parts: usize| {
        shares(parts, objectives)
            .into_iter()
            .map(move |row| row.iter().map(|&share| share as f64 / parts as f64).collect())
    };
    let finest = (2..=spread + 1)
        .map(|parts| lattice(parts).filter(|weights: &Vec<f64>| is_mixed(weights)).collect::<Vec<_>>())
        .take_while(|rows| rows.len() <= spread)
        .last();
    let mut all: Vec<Vec<f64>> = Vec::new();
    for weights in search
        .request
        .weights
        .iter()
        .cloned()
        .chain([vec![1.0 / objectives as f64; objectives]])
        .chain(finest.into_iter().flatten())
    {
        if is_mixed(&weights) && !all.contains(&weights) {
            all.push(weights);
        }
    }
    all
}

/// Every way to share `parts` among `takers`.
fn shares(parts: usize, takers: usize) -> Vec<Vec<usize>> {
    if takers == 1 {
        return vec![vec![parts]];
    }
    let with = |last: usize| shares(parts - last, takers - 1).into_iter().map(move |row| [row, vec![last]].concat());
    (0..=parts).flat_map(with).collect()
}

/// Searches each objective alone and then the mixed weights, and gives the anchor searches for more rounds later.
pub fn start_baselines<'a>(search: &mut Search<'a>) -> Vec<SingleObjective<'a>> {
    search.set_stage(Stage::WeightedSums);
    let mut anchors =
        if search.is_over() { Vec::new() } else { SingleObjective::anchors(search.context, search.context.lists()) };
    for anchor in &mut anchors {
        anchor.round(search);
    }
    if search.front().len() > 0 {
        adopt_picks(search);
        polish(search, 1);
        adopt_picks(search);
    }
    anchors
}

/// Searches one weighted sum from `start`, by way of fast interchange where the lists leave sites out.
pub fn improve(
    worker: &mut Worker,
    neighbourhood: &mut Neighbourhood,
    mut start: Scored,
    scalarization: &Scalarization,
    kicks: usize,
) -> Scored {
    let context = worker.context;
    if !context.lists().has_every_site() && !worker.context.clock.is_over() {
        let separable = Separable::new(context, context.lists(), scalarization);
        let mut interchange = FastInterchange::new(&separable, &separable.candidates(&start.plan));
        interchange.descend(worker);
        let repaired =
            context.feasible_set.repaired(separable.plan(&interchange.open()).iter().copied(), &mut worker.rng);
        let placed = worker.score(&alternate(&separable, worker, repaired));
        start = scalarization.better(start, placed);
    }
    descend_and_kick(worker, neighbourhood, start, scalarization, kicks)
}

/// Ends a search for the whole front by giving each baseline the best plan that is known for its weights.
///
/// Weighted sums have had far less work than the front, so what they missed by themselves says nothing about
/// weighting. What they miss after this is only what those weights could not have found.
pub fn finish_baselines(search: &mut Search) {
    if search.front().len() == 0 {
        return;
    }
    search.set_activity(Activity::Start);
    adopt_picks(search);
    if !search.is_exact() && search.context.objectives() > 1 {
        polish(search, 1);
        adopt_picks(search);
    }
    bound(search);
}

/// What people's weights are shares of: each objective's stated scale, or else its range in `span`.
pub fn scale_of_weights(search: &Search, span: &Span) -> Values {
    let mut scale = span.scale();
    for (size, objective) in scale.iter_mut().zip(&search.context.scorer.problem().objectives) {
        *size = objective.scale.map_or(*size, |(best, worst)| (worst - best).abs());
    }
    scale
}

/// Makes each baseline the front's best plan for its weights, on the front's present scale.
pub fn adopt_picks(search: &mut Search) {
    let scale = scale_of_weights(search, &search.front().span());
    let pick = |weights: Vec<f64>| {
        let best = search.best(&Scalarization::scaled(&weights, &scale))?.clone();
        Some(Baseline { weights, scale, best, gap: None })
    };
    search.baselines = mixed_weights(search, SPREAD).into_iter().filter_map(pick).collect();
    adopt_anchors(search);
}

/// Searches each mixed weighted sum on from its baseline.
fn polish(search: &mut Search, kicks: usize) {
    if search.is_over() {
        return;
    }
    let mixed = search.baselines.iter().filter(|baseline| is_mixed(&baseline.weights));
    let tasks = mixed
        .map(|baseline| (Scalarization::scaled(&baseline.weights, &baseline.scale), baseline.best.clone()))
        .collect();
    search.batch(tasks, search.capped(BUDGET), |worker, (scalarization, start)| {
        improve(worker, &mut Neighbourhood::new(worker.context), start, &scalarization, kicks)
    });
}

fn is_mixed(weights: &[f64]) -> bool {
    weights.iter().filter(|&&weight| weight > 0.0).count() > 1
}

/// Makes the best plan so far in each objective the baseline for that objective alone.
fn adopt_anchors(search: &mut Search) {
    let (objectives, span) = (search.context.objectives(), search.front().span());
    let scale = scale_of_weights(search, &span);
    // Of the plans that tie for best, the best all-rounder.
    let best = |objective: usize| {
        let (weights, is_constrained) =
            (only(objective, objectives), search.front().least(|values| values[objective])?.1);
        let all_round = Scalarization::scaled(&vec![1.0; objectives], &scale);
        let best = search
            .front()
            .least(|values| if values[objective] > is_constrained { f64::INFINITY } else { all_round.of(values) })?
            .0
            .clone();
        let gap = search.bound(objective).map(|bound| ((best.values[objective] - bound) / scale[objective]).max(0.0));
        Some(Baseline { weights, scale, best, gap: gap.filter(|_| objectives > 1) })
    };
    let crowned: Vec<Baseline> = (0..objectives).filter_map(best).collect();
    search.baselines.retain(|baseline| is_mixed(&baseline.weights));
    search.baselines.splice(0..0, crowned);
}

/// Gives a gap to each mixed baseline whose weighted sum has a bound: from an exact front, or a Lagrangian one.
fn bound(search: &mut Search) {
    let unbounded = search.baselines.iter().map(|baseline| {
        (baseline.gap, Scalarization::scaled(&baseline.weights, &baseline.scale), baseline.best.clone())
    });
    let tasks: Vec<_> = unbounded.collect();
    if search.is_over() || search.context.objectives() == 1 {
        return;
    }
    if search.is_exact() {
        for (at, (_, scalarization, best)) in tasks.into_iter().enumerate() {
            let least = search.front().least(|values| scalarization.of(values)).map(|(least, _)| least.values);
            search.baselines[at].gap =
                least.map(|least| (scalarization.of(&best.values) - scalarization.of(&least)).max(0.0));
        }
        return;
    }
    search.set_stage(Stage::Bounding);
    let lists = search.context.finest_lists();
    let gaps = search.batch(tasks, search.capped(BUDGET), |worker, (gap, scalarization, best)| {
        let separable = Separable::new(worker.context, lists, &scalarization);
        if gap.is_some() || !separable.gives_bounds || !lists.is_complete || !best.feasible() || worker.is_spent() {
            return gap;
        }
        let (mut relaxation, sum) =
            (Relaxation::new(&separable, &separable.candidates(&best.plan)), scalarization.of(&best.values));
        relaxation.raise(&separable, worker, sum);
        let bound = checked_bound(
            relaxation.bound(&separable)?,
            sum,
            tolerance::EQUAL * scalarization.of(&best.values.map(f64::abs)),
        )?;
        Some(sum - bound)
    });
    search.baselines.iter_mut().zip(gaps).for_each(|(baseline, gap)| baseline.gap = gap);
}

/// The `weighted-sum` method: the baselines, and nothing that was seen on the way to them.
pub fn solve(search: &mut Search) {
    search.context.use_finest_lists();
    let mut anchors = start_baselines(search);
    search.record_step([]);
    while search.generation() < 7 && !search.is_over() {
        for anchor in anchors.iter_mut() {
            anchor.round(search);
        }
        if search.front().len() > 0 {
            polish(search, usize::MAX - 1);
            adopt_picks(search);
        }
        search.next_generation();
    }
    bound(search);
    let answers: Vec<Scored> = search.baselines.iter().map(|baseline| baseline.best.clone()).collect();
    search.findings_mut().replace_front(&answers);
    search.restart_history();
    search.record_step([]);
}
