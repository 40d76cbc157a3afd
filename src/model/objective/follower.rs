//! The follower's reply: the few new rival sites that leave us the least custom. It is found greedily with swaps, and
//! then exactly by branch and bound.

use crate::model::{tolerance, work};

/// Point-site pairs that one exact reply may weigh before it settles for the best reply found.
const EXACT_BUDGET: usize = 20_000_000;

/// Our hold on a point: we keep `stake / (crowd + the follower's pull)` of it.
#[derive(Clone, Copy)]
pub struct Held {
    pub stake: f64,
    pub crowd: f64,
}

/// The pull that one new site would have on each point that it reaches.
type Threat = Vec<(u32, f64)>;

pub struct ReplyProblem {
    held: Vec<Held>,
    threats: Vec<Threat>,
    sites: usize,
}

/// The best reply so far in an exact search.
struct Best {
    kept: f64,
    work_done: usize,
}

impl ReplyProblem {
    pub fn new(held: Vec<Held>, mut threats: Vec<Threat>, sites: usize) -> Self {
        threats.retain(|threat| !threat.is_empty());
        Self { held, sites: sites.min(threats.len()), threats }
    }

    fn after(&self, held: &[Held], reply: impl IntoIterator<Item = usize>) -> Vec<Held> {
        let mut held = held.to_vec();
        for &(point, pull) in reply.into_iter().flat_map(|site| &self.threats[site]) {
            held[point as usize].crowd += pull;
        }
        held
    }

    fn kept(held: &[Held]) -> f64 {
        held.iter().fold(0.0, |kept, held| kept + held.stake / held.crowd)
    }

    fn harm(&self, held: &[Held], site: usize) -> f64 {
        let harm = |&(point, pull): &(u32, f64)| {
            let Held { stake, crowd } = held[point as usize];
            stake / crowd - stake / (crowd + pull)
        };
        work::spend(self.threats[site].len() * 2);
        self.threats[site].iter().map(harm).sum()
    }

    /// The most harmful site to add to `reply`, and what we then keep.
    fn worst_addition(&self, reply: &[usize]) -> Option<(usize, f64)> {
        let held = self.after(&self.held, reply.iter().copied());
        let harms =
            (0..self.threats.len()).filter(|site| !reply.contains(site)).map(|site| (site, self.harm(&held, site)));
        let (site, _) = harms.max_by(|a, b| a.1.total_cmp(&b.1))?;
        Some((site, Self::kept(&self.after(&held, [site]))))
    }

    /// What we keep against a greedy reply improved by swaps. The best reply leaves us no more.
    pub fn after_quick_reply(&self) -> f64 {
        let (mut reply, mut kept) = (Vec::new(), Self::kept(&self.held));
        while reply.len() < self.sites
            && let Some((site, left)) = self.worst_addition(&reply)
        {
            reply.push(site);
            kept = left;
        }
        // The newest site is the best for the others; choose the oldest afresh until all of them are.
        let mut settled = 1;
        while settled < reply.len() {
            let oldest = reply.remove(0);
            let better = self.worst_addition(&reply).filter(|&(_, left)| left < kept * (1.0 - tolerance::IMPROVEMENT));
            settled = if better.is_some() { 1 } else { settled + 1 };
            let (site, left) = better.unwrap_or((oldest, kept));
            reply.push(site);
            kept = left;
        }
        kept
    }

    /// What we keep against the best reply, and whether the search for it ran to its end.
    pub fn after_best_reply(&self) -> (f64, bool) {
        let mut best = Best { kept: self.after_quick_reply(), work_done: 0 };
        if self.sites > 1 {
            self.branch(&self.held, (0..self.threats.len()).collect(), self.sites, &mut best);
        }
        (best.kept, best.work_done <= EXACT_BUDGET)
    }

    /// Sites do less harm together than apart, so the sum of their separate harms bounds a branch.
    fn branch(&self, held: &[Held], options: Vec<usize>, left: usize, best: &mut Best) {
        let kept = Self::kept(held);
        best.kept = best.kept.min(kept);
        if left == 0 {
            return;
        }
        best.work_done += held.len() + options.iter().map(|&site| self.threats[site].len()).sum::<usize>();
        let mut harms: Vec<(f64, usize)> = options.into_iter().map(|site| (self.harm(held, site), site)).collect();
        harms.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        for (at, &(harm, site)) in harms.iter().enumerate() {
            let most: f64 = harms[at..].iter().take(left).map(|(harm, _)| harm).sum();
            if harm <= 0.0 || kept - most >= best.kept || best.work_done > EXACT_BUDGET {
                return;
            }
            let rest = harms[at + 1..].iter().map(|&(_, site)| site).collect();
            self.branch(&self.after(held, [site]), rest, left - 1, best);
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(256))]

        #[test]
        fn the_best_reply_equals_brute_force(
            stakes in prop::collection::vec(1.0..30.0, 12),
            pulls in prop::collection::vec(prop::collection::vec(prop::option::weighted(0.3, 0.1..3.0), 12), 8),
            all_or_nothing: bool,
            sites in 1..5_u32,
        ) {
            let held = stakes.iter().map(|&stake| Held { stake, crowd: 1.0 }).collect();
            let scale = if all_or_nothing { f64::INFINITY } else { 1.0 };
            let threat = |pulls: &Vec<Option<f64>>| (0..).zip(pulls).filter_map(|(at, pull)| Some((at, (*pull)? * scale))).collect();
            let reply_problem = ReplyProblem::new(held, pulls.iter().map(threat).collect(), sites as usize);
            let options = reply_problem.threats.len();
            let kept = |set: u32| ReplyProblem::kept(&reply_problem.after(&reply_problem.held, (0..options).filter(|site| set >> site & 1 == 1)));
            let least = (0..1_u32 << options).filter(|set| set.count_ones() <= sites).map(kept).fold(f64::MAX, f64::min);
            let (best, exact) = reply_problem.after_best_reply();
            prop_assert!(exact && (best - least).abs() < 1e-9, "{best} against {least}");
            prop_assert!(reply_problem.after_quick_reply() >= least - 1e-9);
        }
    }
}
