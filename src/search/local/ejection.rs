//! Ejection chains (Glover 1996), for rules that block every single move. A candidate is forced open, and the sites
//! that it is too close to, or that the budget can no longer pay for, are ejected. Their places are filled by the best
//! sites that fit, or by one that ejects another in its turn. After a descent round the changes, the whole is kept or
//! undone.

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::FastInterchange;
use crate::model::{Move, work};
use crate::search::Rng;
use crate::search::worker::Worker;

/// The most ejections in a chain after the first.
const LINKS: usize = 4;
/// The descent after a chain ends when this many sites have changed.
const MOST_TOGGLES: usize = 40;
/// With no more candidates than this, all are looked at to fill a place. With more, the near ones and some at random.
const FEW_CANDIDATES: usize = 200;
const RANDOM_CANDIDATES: usize = 32;
/// How much worse than the best the plan may become, as a share of what a chain usually costs.
const WARMTH: f64 = 0.15;

struct Chain<'c, 'a> {
    interchange: &'c mut FastInterchange<'a>,
    /// Each candidate that opened or closed, in order, and the change in cost from them all.
    toggled: Vec<usize>,
    change: f64,
    /// The candidates that may fill a place.
    options: Vec<usize>,
}

/// Tries chains that start from the `focus` candidates until the worker's budget is spent, and gives the best plan
/// seen.
/// The first plan must obey the rules.
pub fn eject(interchange: &mut FastInterchange, worker: &mut Worker, focus: &[usize]) -> Vec<usize> {
    let (mut best, mut above_best, mut usual_rise) = (interchange.open(), 0.0, 0.0);
    let (noise, penalty) = (interchange.noise, interchange.separable.penalty);
    let warmth = WARMTH * worker.rng.random::<f64>();
    let mut chain = Chain { interchange, toggled: Vec::new(), change: 0.0, options: Vec::new() };
    while !worker.is_spent()
        && let Some(&first) = focus.choose(&mut worker.rng)
    {
        chain.toggled.clear();
        chain.change = 0.0;
        let is_sound = chain.run(first, &mut worker.rng);
        if is_sound && chain.change > noise && (penalty == 0.0 || chain.change < penalty / 2.0) {
            usual_rise += (chain.change - usual_rise) / 16.0;
        }
        if is_sound && chain.change <= -warmth * usual_rise * (1.0 - worker.rng.random::<f64>()).ln() {
            above_best += chain.change;
            if above_best < -noise {
                (best, above_best) = (chain.interchange.open(), 0.0);
            }
        } else {
            chain.toggled.iter().rev().for_each(|&candidate| chain.interchange.toggle(candidate));
        }
    }
    best
}

impl Chain<'_, '_> {
    /// Says whether the plan obeys the rules at the end.
    fn run(&mut self, first: usize, rng: &mut Rng) -> bool {
        // Under a budget, a site is judged by its worth for its cost, more or less.
        let thrift = rng.random_range(0.3..1.0);
        let has_started = match self.interchange.is_open(first) {
            true => self.interchange.toggling(first).is_finite().then(|| self.toggle(first)).is_some(),
            false => self.force(first, thrift),
        };
        if !has_started {
            return false;
        }
        let feasible_set = self.interchange.separable.feasible_set;
        for link in 0..=LINKS {
            self.gather_options(rng);
            while self.fill(thrift) {}
            if self.interchange.sites.len() >= feasible_set.fewest || link == LINKS || !self.make_way(thrift, rng) {
                break;
            }
        }
        let is_sound = feasible_set.holds(&self.interchange.totals);
        if is_sound {
            self.descend(first);
        }
        is_sound
    }

    fn toggle(&mut self, candidate: usize) {
        self.change += self.interchange.toggling(candidate);
        self.interchange.toggle(candidate);
        self.toggled.push(candidate);
    }

    fn site(&self, candidate: usize) -> usize {
        self.interchange.separable.lists.sites[candidate]
    }

    /// The open candidates that `candidate` is too close to, unless one of them may not close or opened in this chain.
    fn blockers(&self, candidate: usize) -> Option<Vec<usize>> {
        let (interchange, separable) = (&*self.interchange, self.interchange.separable);
        work::spend(20 + interchange.sites.len() * 2);
        let blockers = separable
            .feasible_set
            .clashes(&interchange.sites, self.site(candidate), None)
            .map(|site| separable.lists.proxy(site));
        blockers.map(|blocker| self.may_close(blocker).then_some(blocker)).collect()
    }

    fn may_close(&self, candidate: usize) -> bool {
        !self.toggled.contains(&candidate) && self.interchange.toggling(candidate).is_finite()
    }

    /// A change in cost, for each unit of the budget that the candidate takes, to the power `thrift`.
    fn rate(&self, candidate: usize, thrift: f64) -> f64 {
        let problem = self.interchange.separable.context.scorer.problem();
        let cost =
            Some(problem.sites.cost[self.site(candidate)]).filter(|&cost| cost > 0.0 && problem.rules.budget.is_some());
        self.interchange.toggling(candidate) / cost.map_or(1.0, |cost| cost.powf(thrift))
    }

    /// Opens `candidate`, and closes what is then in the way. False if that cannot be done.
    fn force(&mut self, candidate: usize, thrift: f64) -> bool {
        let Some(blockers) = self.blockers(candidate) else { return false };
        self.toggle(candidate);
        blockers.into_iter().for_each(|blocker| self.toggle(blocker));
        let feasible_set = self.interchange.separable.feasible_set;
        while !feasible_set.can_be_finished(&self.interchange.totals) {
            let helps = |candidate: usize| {
                let mut totals = self.interchange.totals.clone();
                feasible_set.apply(&mut totals, Move { close: Some(self.site(candidate)), open: None });
                feasible_set.is_over_budget(&self.interchange.totals) || feasible_set.can_be_finished(&totals)
            };
            work::spend(self.interchange.sites.len() * 50);
            let open = self.interchange.open().into_iter().filter(|&open| self.may_close(open) && helps(open));
            let Some((_, least)) = open.map(|open| (self.rate(open, thrift), open)).min_by(|a, b| a.0.total_cmp(&b.0))
            else {
                return false;
            };
            self.toggle(least);
        }
        true
    }

    fn gather_options(&mut self, rng: &mut Rng) {
        let candidates = self.interchange.separable.fixed.len();
        self.options.clear();
        if candidates <= FEW_CANDIDATES {
            self.options.extend(0..candidates);
        } else {
            self.toggled.iter().for_each(|&candidate| self.interchange.neighbours(candidate, rng, &mut self.options));
            self.options.extend((0..RANDOM_CANDIDATES).map(|_| rng.random_range(0..candidates)));
            self.options.sort_unstable();
            self.options.dedup();
        }
        work::spend(self.options.len() * 5);
        self.options.shuffle(rng);
    }

    fn closed_options(&self) -> impl Iterator<Item = usize> {
        self.options
            .iter()
            .copied()
            .filter(|option| !self.interchange.is_open(*option) && !self.toggled.contains(option))
    }

    /// Opens the best option that fits, if the plan needs one or gains by it.
    fn fill(&mut self, thrift: f64) -> bool {
        let (interchange, feasible_set) = (&*self.interchange, self.interchange.separable.feasible_set);
        if interchange.sites.len() >= feasible_set.most {
            return false;
        }
        work::spend(self.options.len() * (20 + interchange.sites.len()));
        let fitting = self
            .closed_options()
            .filter(|&option| feasible_set.has_room_with(&interchange.sites, &interchange.totals, self.site(option)));
        let best = fitting.map(|option| (self.rate(option, thrift), option)).min_by(|a, b| a.0.total_cmp(&b.0));
        let best = best.filter(|&(rate, _)| rate < 0.0 || !feasible_set.holds(&interchange.totals));
        best.map(|(_, option)| self.toggle(option)).is_some()
    }

    /// Moves one more site out of the way, to a place that the earlier ejections have freed.
    fn make_way(&mut self, thrift: f64, rng: &mut Rng) -> bool {
        let (feasible_set, interchange) = (self.interchange.separable.feasible_set, &*self.interchange);
        let ejected: Vec<usize> =
            self.toggled.iter().filter(|&&it| !interchange.is_open(it)).map(|&it| self.site(it)).collect();
        let is_freed = |&option: &usize| feasible_set.clashes(&ejected, self.site(option), None).next().is_some();
        let links: Vec<usize> = self
            .closed_options()
            .filter(is_freed)
            .filter(|&option| self.blockers(option).is_some_and(|it| it.len() == 1))
            .collect();
        links.choose(rng).is_some_and(|&link| self.force(link, thrift))
    }

    /// Takes improving moves among the options, but none that reverses the `first`.
    fn descend(&mut self, first: usize) {
        let (limit, mut idle, mut at) = (-self.interchange.noise, 0, 0);
        while idle < self.options.len() && self.toggled.len() < MOST_TOGGLES {
            let candidate = self.options[at % self.options.len()];
            (idle, at) = (idle + 1, at + 1);
            let (feasible_set, interchange) = (self.interchange.separable.feasible_set, &mut *self.interchange);
            let closes = if interchange.is_open(candidate) {
                let step = Move { close: Some(interchange.separable.lists.sites[candidate]), open: None };
                (interchange.toggling(candidate) < limit && feasible_set.totals_hold(&interchange.totals, step))
                    .then_some(None)
            } else {
                interchange.best_move(candidate, limit).map(|(_, closes)| closes)
            };
            if let Some(closes) = closes.filter(|&closes| candidate != first && closes != Some(first)) {
                [Some(candidate), closes].into_iter().flatten().for_each(|candidate| self.toggle(candidate));
                idle = 0;
            }
        }
    }
}
