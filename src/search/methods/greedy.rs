//! `greedy`: the best single site, then the best to add to it, and so on. No site is ever taken back (Li and Yeh 2005).

use super::heuristic::Heuristic;
use crate::evaluate::Scored;
use crate::model::{Move, Plan};
use crate::search::scalarization::Scalarization;
use crate::search::state::{Search, TASKS};

/// With more sites than this, each is picked from an even sample and then from ever closer round the best of that.
const SAMPLE: usize = 2_500;

struct Greedy {
    scalarization: Scalarization,
    plan: Plan,
    /// The best of the plans so far that have enough sites.
    best: Option<Scored>,
}

pub fn start(search: &mut Search, scalarization: Scalarization) -> Box<dyn Heuristic> {
    Box::new(Greedy {
        scalarization,
        plan: Plan::new(search.context.feasible_set.required.iter().copied()),
        best: None,
    })
}

impl Greedy {
    /// The best of `sites` to add, and what the plan is then worth, whether or not it has enough sites.
    fn best_of(&self, search: &mut Search, sites: &[usize]) -> Option<(usize, Scored)> {
        let (scorer, feasible_set) = (search.context.scorer, &search.context.feasible_set);
        let fits = |site: &usize| !self.plan.opens(*site) && feasible_set.has_room_for(&self.plan, *site);
        let sites: Vec<usize> = sites.iter().copied().filter(fits).collect();
        // Until the plan can serve everybody, one that comes nearer to that is better.
        let key = |(_, scored): &(usize, Scored)| (scored.violation, self.scalarization.of(&scored.values));
        let better = |best: (usize, Scored), next: (usize, Scored)| if key(&next) < key(&best) { next } else { best };
        let tasks = sites.chunks(sites.len().div_ceil(TASKS).max(1)).collect();
        let bests = search.batch(tasks, u64::MAX, |worker, sites: &[usize]| {
            let added = |&site: &usize| {
                Some((
                    site,
                    scorer.score_relaxed(&self.plan.after(Move { close: None, open: Some(site) }), None, &|_| false)?,
                ))
            };
            sites.iter().take_while(|_| !worker.is_spent()).filter_map(added).reduce(better)
        });
        bests.into_iter().flatten().reduce(better)
    }

    fn next_site(&self, search: &mut Search) -> Option<usize> {
        let (context, usable) = (search.context, &search.context.feasible_set.usable);
        let Some(nearby) = (usable.len() > SAMPLE).then(|| context.nearby()).flatten() else {
            return Some(self.best_of(search, usable)?.0);
        };
        let stride = usable.len().div_ceil(SAMPLE);
        let sample: Vec<usize> = usable.iter().step_by(stride).chain(&context.feasible_set.existing).copied().collect();
        let mut site = self.best_of(search, &sample)?.0;
        loop {
            let around: Vec<usize> = [site].into_iter().chain(nearby.rings(site, stride * 4)).collect();
            match self.best_of(search, &around) {
                Some((better, _)) if better != site => site = better,
                _ => return Some(site),
            }
        }
    }
}

impl Heuristic for Greedy {
    fn step(&mut self, search: &mut Search) -> f64 {
        let feasible_set = &search.context.feasible_set;
        let scores_required = self.best.is_none() && self.plan.len() >= feasible_set.fewest;
        let site = (!scores_required && self.plan.len() < feasible_set.most).then(|| self.next_site(search)).flatten();
        self.plan = self.plan.after(Move { close: None, open: site });
        let stuck = site.is_none() && !scores_required;
        if self.plan.len() < feasible_set.fewest && !stuck && !search.is_over() {
            return self.plan.len() as f64 / (feasible_set.most + 1) as f64;
        }
        // Cut short, or with no site left that fits, the plan is filled at random.
        let whole = if self.plan.len() < feasible_set.fewest {
            feasible_set.repaired(self.plan.iter().copied(), &mut search.rng())
        } else {
            self.plan.clone()
        };
        let scored = search.score_all(&[whole]).remove(0);
        let no_gain =
            self.best.as_ref().is_some_and(|best| best.feasible() && !self.scalarization.prefers(&scored, best));
        self.best = Some(self.best.take().map_or(scored.clone(), |best| self.scalarization.better(best, scored)));
        if no_gain || stuck || self.plan.len() >= feasible_set.most {
            1.0
        } else {
            self.plan.len() as f64 / (feasible_set.most + 1) as f64
        }
    }

    fn population(&self) -> &[Scored] {
        &[]
    }

    fn best(&self) -> Option<&Scored> {
        self.best.as_ref()
    }
}
