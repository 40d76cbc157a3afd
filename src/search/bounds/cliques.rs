//! Separation of clique inequalities (Padberg 1973). Of sites that are all too close to each other, or are sizes of one
//! place, a plan opens one at most. Pair by pair, a relaxation could open half of each.

use crate::model::work;
use crate::search::surrogate::Separable;
use crate::sort::Sort;

/// A candidate that is less open than this starts no clique.
const LEAST_SHARE: f64 = 0.02;
/// A clique is worth adding if more than this much of it is open.
const VIOLATED: f64 = 1.03;
/// The most open candidates that are looked at.
const MOST_SUPPORT: usize = 2_000;

/// Maximal cliques of candidates, each ascending, in which the shares that are `opened` add up to more than 1.
pub fn violated_cliques(separable: &Separable, opened: &[f64]) -> Vec<Vec<usize>> {
    let (feasible_set, lists) = (separable.feasible_set, separable.lists);
    if !feasible_set.has_clashes() {
        return Vec::new();
    }
    let share = |site: usize| opened[lists.proxy(site)];
    let mut support: Vec<usize> = lists.sites.iter().copied().filter(|&site| share(site) >= LEAST_SHARE).collect();
    support.sort_falling(|&it| share(it));
    support.truncate(MOST_SUPPORT);
    let grow = |clique: &mut Vec<usize>, options: &[usize]| {
        work::spend(options.len() * (10 + clique.len() * 4));
        for &site in options {
            if !clique.contains(&site) && clique.iter().all(|&member| feasible_set.clash(site, member)) {
                clique.push(site);
            }
        }
    };
    let mut cliques: Vec<Vec<usize>> = Vec::new();
    work::spend(support.len() * support.len() * 2);
    for &site in &support {
        let near: Vec<usize> = feasible_set.clashes(&support, site, None).collect();
        // Growing from each of a few pairs finds the cliques on every side of the site.
        for &partner in near.iter().take(4) {
            let mut clique = vec![site, partner];
            grow(&mut clique, &near);
            if clique.iter().map(|&site| share(site)).sum::<f64>() > VIOLATED {
                clique.sort_unstable();
                cliques.push(clique);
            }
        }
    }
    cliques.sort_unstable();
    cliques.dedup();
    let places = &separable.context.scorer.problem().sites;
    for clique in &mut cliques {
        work::spend(lists.sites.len() * 2);
        // The nearest to all of it come first, as they shut out the fewest others.
        let reach = |site: usize| clique.iter().map(|&member| places.apart(site, member)).fold(0.0, f64::max);
        let mut others: Vec<(f64, usize)> =
            feasible_set.clashes(&lists.sites, clique[0], None).map(|site| (reach(site), site)).collect();
        others.sort_rising(|it| it.0);
        grow(clique, &Vec::from_iter(others.into_iter().map(|(_, site)| site)));
        clique.iter_mut().for_each(|site| *site = lists.proxy(*site));
        clique.sort_unstable();
    }
    cliques
}
