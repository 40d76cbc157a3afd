//! What weighting alone finds: each objective's best plan, and the best for a spread of weighted sums.

use super::blend::Blend;
use super::champion::Champion;
use super::linear::{Linear, Quench, Relaxation, recentre};
use super::local::{Neighbourhood, descend_and_kick};
use super::state::{Baseline, Search, checked_bound};
use super::worker::Worker;
use crate::evaluate::{Scored, Values};
use crate::model::tolerance;
use crate::model::work::MILLISECOND;

/// The most evenly spread weight vectors, beside each objective alone and the stakeholders'.
const SPREAD: usize = 12;

/// The work of one weighted search, and of one bound on it.
const EFFORT: u64 = 40 * MILLISECOND;

/// The weights that care for one objective only.
pub fn only(objective: usize, objectives: usize) -> Vec<f64> {
    Blend::only(objective).0[..objectives].to_vec()
}

/// The stakeholders' weights, equal weights, and at most `spread` more on an even lattice. None cares for one objective only.
pub fn mixed_weights(search: &Search, spread: usize) -> Vec<Vec<f64>> {
    let objectives = search.setting.objectives();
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

/// Searches each objective alone and then the mixed weights, and gives the champions for more rounds later.
pub fn search<'a>(search: &mut Search<'a>) -> Vec<Champion<'a>> {
    search.stage = "trying weighted sums";
    let mut champions =
        if search.is_over() { Vec::new() } else { Champion::all(search.setting, search.setting.sketch()) };
    for champion in &mut champions {
        champion.round(search, 2);
    }
    if search.known.front.len() > 0 {
        adopt_picks(search);
        polish(search, 1);
        adopt_picks(search);
    }
    champions
}

/// Searches one weighted sum from `start`, by way of the sketch's quick swaps where it leaves sites out.
pub fn improve(
    worker: &mut Worker,
    around: &mut Neighbourhood,
    mut start: Scored,
    blend: &Blend,
    kicks: usize,
) -> Scored {
    let setting = worker.setting;
    if !setting.sketch().has_every_site() && !worker.setting.clock.is_over() {
        let linear = Linear::new(setting, setting.sketch(), blend);
        let mut quench = Quench::new(&linear, &linear.candidates(&start.plan));
        quench.descend(worker);
        let lawful = setting.choices.mended(linear.plan(&quench.open()).iter().copied(), &mut worker.rng);
        let placed = worker.score(&recentre(&linear, worker, lawful));
        start = blend.better(start, placed);
    }
    descend_and_kick(worker, around, start, blend, kicks)
}

/// Ends a search for the whole front by giving each baseline the best plan that is known for its weights.
///
/// Weighted sums have had far less work than the front, so what they missed by themselves says nothing about
/// weighting. What they miss after this is only what those weights could not have found.
pub fn finish(search: &mut Search) {
    if search.known.front.len() == 0 {
        return;
    }
    adopt_picks(search);
    if !search.is_exact() && search.setting.objectives() > 1 {
        polish(search, 1);
        adopt_picks(search);
    }
    bound(search);
}

/// Makes each baseline the front's best plan for its weights, on the front's present scale.
fn adopt_picks(search: &mut Search) {
    let scale = search.known.front.span().scale();
    let pick = |weights: Vec<f64>| {
        let best = search.best(&Blend::scaled(&weights, &scale))?.clone();
        Some(Baseline { weights, scale, best, gap: None })
    };
    search.baselines = mixed_weights(search, SPREAD).into_iter().filter_map(pick).collect();
    crown(search);
}

/// Searches each mixed weighted sum on from its baseline.
fn polish(search: &mut Search, kicks: usize) {
    if search.is_over() {
        return;
    }
    let mixed = search.baselines.iter().filter(|baseline| is_mixed(&baseline.weights));
    let tasks =
        mixed.map(|baseline| (Blend::scaled(&baseline.weights, &baseline.scale), baseline.best.clone())).collect();
    search.batch(tasks, search.modest(EFFORT), |worker, (blend, start)| {
        improve(worker, &mut Neighbourhood::new(worker.setting), start, &blend, kicks)
    });
}

fn is_mixed(weights: &[f64]) -> bool {
    weights.iter().filter(|&&weight| weight > 0.0).count() > 1
}

/// Makes the best plan so far in each objective the baseline for that objective alone.
fn crown(search: &mut Search) {
    let (objectives, span) = (search.setting.objectives(), search.known.front.span());
    let scale: Values = span.scale();
    // Of the plans that tie for best, the best all-rounder.
    let best = |objective: usize| {
        let (weights, tied) = (only(objective, objectives), search.known.front.least(|values| values[objective])?.1);
        let all_round = Blend::scaled(&vec![1.0; objectives], &scale);
        let best = search
            .known
            .front
            .least(|values| if values[objective] > tied { f64::INFINITY } else { all_round.of(values) })?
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
    let unbounded = search
        .baselines
        .iter()
        .map(|baseline| (baseline.gap, Blend::scaled(&baseline.weights, &baseline.scale), baseline.best.clone()));
    let tasks: Vec<_> = unbounded.collect();
    if search.is_over() || search.setting.objectives() == 1 {
        return;
    }
    if search.is_exact() {
        for (baseline, (_, blend, best)) in search.baselines.iter_mut().zip(tasks) {
            let least = search.known.front.least(|values| blend.of(values));
            baseline.gap = least.map(|(least, _)| (blend.of(&best.values) - blend.of(&least.values)).max(0.0));
        }
        return;
    }
    search.stage = "bounding";
    let sketch = search.setting.best_sketch();
    let gaps = search.batch(tasks, search.modest(EFFORT), |worker, (gap, blend, best)| {
        let linear = Linear::new(worker.setting, sketch, &blend);
        if gap.is_some() || !linear.is_floor || !best.feasible() || worker.is_spent() {
            return gap;
        }
        let (mut relaxation, sum) = (Relaxation::new(&linear, &linear.candidates(&best.plan)), blend.of(&best.values));
        relaxation.raise(&linear, worker, sum);
        let bound =
            checked_bound(relaxation.bound(&linear), sum, tolerance::EQUAL * blend.of(&best.values.map(f64::abs)))?;
        Some(sum - bound)
    });
    search.baselines.iter_mut().zip(gaps).for_each(|(baseline, gap)| baseline.gap = gap);
}

/// The `weighted-sum` method: the baselines, and nothing that was seen on the way to them.
pub fn solve(search: &mut Search) {
    search.setting.stop_drafting();
    let mut champions = self::search(search);
    search.mark([]);
    while search.generation < 7 && !search.is_over() {
        for champion in champions.iter_mut() {
            champion.round(search, 2);
        }
        if search.known.front.len() > 0 {
            polish(search, usize::MAX - 1);
            adopt_picks(search);
        }
        search.generation += 1;
    }
    bound(search);
    let answers: Vec<Scored> = search.baselines.iter().map(|baseline| baseline.best.clone()).collect();
    search.replace_front(&answers);
    search.restart_curve();
    search.mark([]);
}
