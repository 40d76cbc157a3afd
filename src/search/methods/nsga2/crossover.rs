//! The two crossovers of NSGA-II.

use rand::RngExt;

use crate::model::{Plan, work};
use crate::search::Rng;
use crate::search::context::Context;
use crate::sort::Sort;

pub type Crossover = fn(&Context, &Plan, &Plan, &mut Rng) -> Vec<usize>;

/// The textbook's: the start of the mother's list of sites, and the end of the father's.
pub fn single_point(_: &Context, mother: &Plan, father: &Plan, rng: &mut Rng) -> Vec<usize> {
    let cut = rng.random_range(1..=mother.len());
    mother[..cut].iter().chain(father.iter().skip(cut)).copied().collect()
}

/// The sites that both open, the father's others round some place, and the mother's others elsewhere. Sites that work
/// well together are neighbours, so each part keeps what made it good.
pub fn geographic(context: &Context, mother: &Plan, father: &Plan, rng: &mut Rng) -> Vec<usize> {
    let problem = context.scorer.problem();
    let only_in = |plan: &Plan, other: &Plan| Vec::from_iter(plan.iter().copied().filter(|&site| !other.opens(site)));
    let (mut hers, mut his) = (only_in(mother, father), only_in(father, mother));
    if his.is_empty() {
        return mother.to_vec();
    }
    // Without coordinates, the place is some point's.
    let (centre, point) = (his[rng.random_range(0..his.len())], rng.random_range(0..problem.demand.len()));
    let distance = |site: usize| match problem.sites.positions {
        Some(_) => problem.sites.apart(centre, site),
        None => problem.travel.cost(point, site),
    };
    work::spend((hers.len() + his.len()) * 60);
    [&mut hers, &mut his].into_iter().for_each(|sites| sites.sort_on(|&site| distance(site).to_bits()));
    his.truncate(rng.random_range(1..=his.len().div_ceil(2)));
    let (radius, feasible_set) = (distance(his[his.len() - 1]), &context.feasible_set);
    let inside = hers.partition_point(|&site| distance(site) <= radius);
    let fits = (feasible_set.fewest..=feasible_set.most).contains(&(mother.len() + his.len() - inside));
    hers.truncate(if fits && rng.random() { inside } else { his.len() });
    mother.iter().copied().filter(|site| !hers.contains(site)).chain(his).collect()
}
