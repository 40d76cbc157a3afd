//! Partition crossover: where two plans differ falls into districts that do not affect each other, so each district can
//! be taken from whichever plan serves it more cheaply. A small dynamic programme keeps the count of sites allowed.

use crate::search::surrogate::{NONE, Separable};

/// The most by which the districts taken so far may differ from the first plan in their number of sites.
const IMBALANCE: usize = 12;

#[derive(Clone, Default)]
struct District {
    change: f64,
    added: isize,
}

fn root(parents: &mut [usize], mut at: usize) -> usize {
    while parents[at] != at {
        parents[at] = parents[parents[at]];
        at = parents[at];
    }
    at
}

/// `ours`, with `theirs` in the districts where that is cheaper. Other rules than the count may be broken.
///
/// Two differing sites are in one district when some point goes to one of them in each plan. Districts do not affect
/// each other, so the result costs no more than either plan.
pub fn partition_crossover(separable: &Separable, ours: &[usize], theirs: &[usize]) -> Vec<usize> {
    let candidates = separable.fixed.len();
    let mut side = vec![0_isize; candidates];
    ours.iter().for_each(|&candidate| side[candidate] -= 1);
    theirs.iter().for_each(|&candidate| side[candidate] += 1);
    let differing = |candidate: u32| Some(candidate as usize).filter(|&at| candidate != NONE && side[at] != 0);
    let trips: Vec<_> = separable.assign(ours).into_iter().zip(separable.assign(theirs)).collect();
    let mut parents: Vec<usize> = (0..candidates).collect();
    for (a, b) in trips.iter().filter_map(|(a, b)| differing(a.0).zip(differing(b.0))) {
        let (a, b) = (root(&mut parents, a), root(&mut parents, b));
        parents[a] = b;
    }
    let mut districts = vec![District::default(); candidates];
    for (a, b) in &trips {
        if let Some(candidate) = differing(a.0).or(differing(b.0)) {
            districts[root(&mut parents, candidate)].change += b.1 - a.1;
        }
    }
    for candidate in (0..candidates).filter(|&candidate| side[candidate] != 0) {
        let district = &mut districts[root(&mut parents, candidate)];
        district.change += side[candidate] as f64 * separable.fixed[candidate];
        district.added += side[candidate];
    }
    // For each number of added sites, the cheapest set of districts that gives it.
    let mut taken: Vec<bool> = districts.iter().map(|district| district.added == 0 && district.change < 0.0).collect();
    let mut best: Vec<Option<(f64, Vec<usize>)>> = vec![None; 2 * IMBALANCE + 1];
    best[IMBALANCE] = Some((0.0, Vec::new()));
    for (at, district) in districts.iter().enumerate().filter(|(_, district)| district.added != 0) {
        for (from, (change, chosen)) in
            best.clone().into_iter().enumerate().filter_map(|(from, state)| Some((from, state?)))
        {
            if let Some(state) = from.checked_add_signed(district.added).and_then(|to| best.get_mut(to))
                && state.as_ref().is_none_or(|(least, _)| change + district.change < *least)
            {
                *state = Some((change + district.change, chosen.into_iter().chain([at]).collect()));
            }
        }
    }
    let feasible_set = &separable.context.feasible_set;
    let counts = feasible_set.fewest + IMBALANCE..=feasible_set.most + IMBALANCE;
    let allowed = best
        .into_iter()
        .enumerate()
        .filter(|(added, _)| counts.contains(&(ours.len() + added)))
        .filter_map(|(_, state)| state);
    allowed
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .into_iter()
        .flat_map(|(_, chosen)| chosen)
        .for_each(|at| taken[at] = true);
    let mut is_taken = |candidate: usize| side[candidate] != 0 && taken[root(&mut parents, candidate)];
    let mut fused: Vec<usize> = ours.iter().copied().filter(|&candidate| !is_taken(candidate)).collect();
    fused.extend(theirs.iter().copied().filter(|&candidate| is_taken(candidate)));
    fused
}
