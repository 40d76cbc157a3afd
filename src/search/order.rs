//! The order in which to reach a plan from today's sites: at each step, the best next one.

use crate::evaluate::{Infeasibility, Scorer};
use crate::model::{Move, Plan};
use crate::parallel;

/// The steps from `today` to `goal`. `score` judges real values, and less is better.
///
/// A step opens or closes one site. Counts of sites and limits on values bind only the goal. Where every such step
/// would break another rule, as under a tight budget, a site opens as another closes.
pub fn order(scorer: &Scorer, today: &Plan, goal: &Plan, score: &(dyn Fn(&[f64]) -> f64 + Sync)) -> Vec<Move> {
    let problem = scorer.problem();
    problem.costs().for_each(|travel| _ = travel.prefetch(&Plan::new(today.iter().chain(goal.iter()).copied())));
    let (mut plan, mut steps) = (today.clone(), Vec::new());
    while plan != *goal {
        let openings: Vec<usize> = goal.iter().copied().filter(|&site| !plan.opens(site)).collect();
        let closings: Vec<usize> = plan.iter().copied().filter(|&site| !goal.opens(site)).collect();
        let judge = |step: Move| {
            let next = Some(plan.after(step)).filter(|next| !next.is_empty())?;
            let breaches = scorer.breaches(&next).into_iter().filter(|breach| !breach.is_of_counts());
            let scored = scorer.score_relaxed(&next, None, &|_| false)?;
            let violation =
                match breaches.map(|breach| breach.size(&problem.rules, &problem.sites)).reduce(|a, b| a + b) {
                    Some(size) => Infeasibility::Sites(size),
                    None if scored.is_served() => Infeasibility::None,
                    None => scored.violation,
                };
            Some(((violation, score(&scorer.real(&scored.values))), step))
        };
        let best = |steps: Vec<Move>| {
            let judged = parallel::map_owned(steps, judge).into_iter().flatten();
            judged.reduce(|best, next| if next.0 < best.0 { next } else { best })
        };
        let open = openings.iter().map(|&site| Move { close: None, open: Some(site) });
        let single = best(open.chain(closings.iter().map(|&site| Move { close: Some(site), open: None })).collect());
        let swap = || {
            let swaps = closings.iter().flat_map(|&close| openings.iter().map(move |&open| Move::swap(close, open)));
            best(swaps.collect())
                .filter(|((violation, _), _)| single.is_none_or(|((single, _), _)| *violation < single))
        };
        let is_sound = single.is_some_and(|((violation, _), _)| violation == Infeasibility::None);
        let Some((_, step)) = (if is_sound { single } else { swap().or(single) }) else { break };
        plan = plan.after(step);
        steps.push(step);
    }
    steps
}
