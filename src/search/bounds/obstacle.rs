//! Reasons why no plan can obey the rules that show without a search.

use std::ops::RangeInclusive;

use crate::model::{Instance, Plan, Problem, Status, TripSource, widen};
use crate::search::feasible_set::FeasibleSet;
use crate::sort::Sort;

/// Beyond this many point-site pairs, reach is not checked before the search.
const MOST_PAIRS: usize = 10_000_000_000;

#[derive(Debug)]
pub enum Obstacle {
    /// This site must be open, and may not be.
    RequiredIsBarred(usize),
    /// Only this many sites may be opened, which is too few.
    TooFewSites(usize),
    /// This many existing sites are forbidden, which is more than may close.
    ForcedClosures(usize),
    /// So many sites must stay open, of which some are `required`, and a plan may have at `most` so many.
    TooManyKept { kept: usize, required: usize, most: usize },
    /// A rule asks for a count that the other rules and the sites rule out. They allow `possible`.
    Count { rule: Counted, possible: RangeInclusive<usize> },
    /// To meet this quota a plan needs so many sites, which is too many; or may have only so many, which is too few.
    QuotaAndCount { quota: usize, sites: usize, allowed: RangeInclusive<usize> },
    /// These two required sites are too close together.
    RequiredClash(usize, usize),
    /// Even this plan, the cheapest, costs this much.
    OverBudget(Plan, f64),
    /// The largest sites, so many of them, have too little capacity between them.
    TooLittleCapacity { source: TripSource, sites: usize, capacity: f64, load: f64 },
    /// Even the least demanding sites, so many of them, need more load than there is.
    TooLittleLoad { source: TripSource, sites: usize, needed: f64, load: f64 },
    /// These points may not be split, and each has more load than the `largest` capacity.
    TooHeavy { source: TripSource, points: Vec<usize>, largest: f64 },
    /// These points can use no site, the worst off first. Its `shortest` trip is too long, or infinite.
    OutOfReach { source: TripSource, points: Vec<usize>, shortest: f64 },
}

/// A rule that counts sites.
#[derive(Clone, Copy, Debug)]
pub enum Counted {
    Open,
    Add,
    Close,
    Quota { quota: usize, group: usize },
}

pub fn find_obstacle(problem: &Problem) -> Option<Obstacle> {
    let set = &FeasibleSet::new(problem);
    let must_fit = problem.allocation.unserved_cost.is_none();
    clashing_rules(problem, set)
        .or_else(|| over_budget(problem, set))
        .or_else(|| {
            problem
                .allocations()
                .filter(|_| problem.has_min_loads())
                .find_map(|source| out_of_load(problem, source, set))
        })
        .or_else(|| problem.travels().find_map(|source| out_of_reach(problem, source, set)))
        .or_else(|| problem.allocations().filter(|_| must_fit).find_map(|source| out_of_room(problem, source, set)))
}

fn clashing_rules(instance: &Instance, set: &FeasibleSet) -> Option<Obstacle> {
    let (sites, rules, required) = (&instance.sites, &instance.rules, &set.required);
    let today = sites.with_status(|status| status == Status::Existing).count();
    let staying = today.saturating_sub(rules.max_closed.unwrap_or(today));
    let kept = required.len() + staying.saturating_sub(required_existing(set));
    if let Some(&site) = required.iter().find(|&&site| rules.bars(sites, site)) {
        Some(Obstacle::RequiredIsBarred(site))
    } else if *rules.open.start() > sites.places_among(&set.usable) {
        Some(Obstacle::TooFewSites(sites.places_among(&set.usable)))
    } else if set.existing.len() < staying {
        Some(Obstacle::ForcedClosures(today - set.existing.len()))
    } else if kept > *rules.open.end() {
        Some(Obstacle::TooManyKept { kept, required: rules.required(sites).len(), most: *rules.open.end() })
    } else if let Some(obstacle) = clashing_counts(instance, set, today).or_else(|| clashing_quotas(instance, set)) {
        Some(obstacle)
    } else {
        let mut pairs = required.iter().enumerate().flat_map(|(at, &a)| required[..at].iter().map(move |&b| (b, a)));
        (rules.min_spacing.is_some() || sites.place_of.is_some())
            .then_some(())
            .and_then(|()| pairs.find(|&(a, b)| set.clash(a, b)))
            .map(|(a, b)| Obstacle::RequiredClash(a, b))
    }
}

fn required_existing(set: &FeasibleSet) -> usize {
    set.existing.iter().filter(|&&site| set.is_required(site)).count()
}

/// The counts that are in both; empty if there are none.
fn overlap(a: &RangeInclusive<usize>, b: &RangeInclusive<usize>) -> RangeInclusive<usize> {
    *a.start().max(b.start())..=*a.end().min(b.end())
}

/// Checks `close`, `add` and `open` in turn, each against what is left possible. There are `today` existing sites.
fn clashing_counts(instance: &Instance, set: &FeasibleSet, today: usize) -> Option<Obstacle> {
    let (rules, fixed) = (&instance.rules, instance.sites.with_status(|status| status == Status::Required).count());
    let check = |rule, asked: Option<&RangeInclusive<usize>>, possible: RangeInclusive<usize>| {
        let both = asked.map_or(possible.clone(), |asked| overlap(asked, &possible));
        if both.is_empty() { Err(Obstacle::Count { rule, possible }) } else { Ok(both) }
    };
    let all = || {
        let most_closed = (today - required_existing(set)).min(rules.max_closed.unwrap_or(today));
        let closed = check(Counted::Close, rules.close.as_ref(), today - set.existing.len()..=most_closed)?;
        let candidates = instance.sites.places_among(&set.usable) - set.existing.len() - fixed;
        let added = check(Counted::Add, rules.add.as_ref(), set.required_candidates()..=candidates)?;
        let standing = fixed + today;
        check(
            Counted::Open,
            Some(&rules.open),
            standing - closed.end() + added.start()..=standing - closed.start() + added.end(),
        )
    };
    all().err()
}

fn clashing_quotas(instance: &Instance, set: &FeasibleSet) -> Option<Obstacle> {
    let allowed = overlap(&instance.rules.counts(&instance.sites), &(set.required.len()..=set.most));
    instance.rules.quotas.iter().enumerate().find_map(|(quota, rule)| {
        let (required, usable) = (rule.tally(&set.required), rule.tally(&set.usable));
        // The sites that are in no group.
        let (mut fewest, mut most) =
            (set.required.len() - required.iter().sum::<usize>(), set.usable.len() - usable.iter().sum::<usize>());
        for (group, possible) in required.into_iter().zip(usable).map(|(least, most)| least..=most).enumerate() {
            let both = overlap(&rule.open, &possible);
            if both.is_empty() {
                return Some(Obstacle::Count { rule: Counted::Quota { quota, group }, possible });
            }
            (fewest, most) = (fewest + both.start(), most + both.end());
        }
        let sites = if fewest > *allowed.end() { fewest } else { most };
        overlap(&allowed, &(fewest..=most)).is_empty().then(|| Obstacle::QuotaAndCount {
            quota,
            sites,
            allowed: allowed.clone(),
        })
    })
}

/// The plan of `count` sites that is least in `key`, keeping the required sites and enough existing ones.
fn least_plan(set: &FeasibleSet, count: usize, key: impl Fn(usize) -> f64) -> Plan {
    let mut free: Vec<usize> = set.usable.iter().copied().filter(|&site| !set.is_required(site)).collect();
    free.sort_rising(|&it| key(it));
    let kept = Plan::new(
        free.iter()
            .copied()
            .filter(|site| set.existing.binary_search(site).is_ok())
            .take(set.kept.start().saturating_sub(required_existing(set))),
    );
    let others =
        free.iter().filter(|&&site| !kept.opens(site)).take(count.saturating_sub(set.required.len() + kept.len()));
    Plan::new(set.required.iter().chain(kept.iter()).chain(others).copied())
}

fn over_budget(instance: &Instance, set: &FeasibleSet) -> Option<Obstacle> {
    let (costs, budget) = (&instance.sites.cost, instance.rules.budget?);
    let cheapest = least_plan(set, set.fewest, |site| costs[site]);
    let cost: f64 = cheapest.iter().map(|&site| costs[site]).sum();
    (cost > widen(budget) && costs.iter().all(|&cost| cost >= 0.0)).then_some(Obstacle::OverBudget(cheapest, cost))
}

fn out_of_load(problem: &Problem, source: TripSource, set: &FeasibleSet) -> Option<Obstacle> {
    let (least, load) = (&problem.sites.min_load, problem.instance_of(source).demand.total_load());
    let plan = least_plan(set, set.fewest, |site| least[site]);
    let needed: f64 = plan.iter().map(|&site| least[site]).sum();
    (needed > widen(load)).then_some(Obstacle::TooLittleLoad { source, sites: plan.len(), needed, load })
}

fn out_of_room(problem: &Problem, source: TripSource, set: &FeasibleSet) -> Option<Obstacle> {
    let (capacities, demand) = (&problem.sites.capacity, problem.instance_of(source).demand);
    let largest =
        Some(set.usable.iter().map(|&site| capacities[site]).fold(0.0, f64::max)).filter(|it| it.is_finite())?;
    let capacity: f64 = least_plan(set, set.most, |site| -capacities[site]).iter().map(|&site| capacities[site]).sum();
    let load = demand.total_load();
    if load > widen(capacity) {
        return Some(Obstacle::TooLittleCapacity { source, sites: set.most, capacity, load });
    }
    let points: Vec<usize> = (0..demand.len()).filter(|&point| demand.load[point] > widen(largest)).collect();
    (!points.is_empty() && !problem.allocation.split).then_some(Obstacle::TooHeavy { source, points, largest })
}

fn out_of_reach(problem: &Problem, source: TripSource, set: &FeasibleSet) -> Option<Obstacle> {
    let (instance, to_serve) = (problem.instance_of(source), problem.demands_to_serve(source));
    let (demand, travel) = (&instance.demand, &instance.travel);
    let is_strict = demand.prefers.is_some() && instance.allocation.mismatch_cost.is_none();
    let all_reach_all = travel.spots().is_some() && instance.rules.max_travel.is_none() && !is_strict;
    if to_serve.is_empty() || all_reach_all || (demand.len() * set.usable.len() > MOST_PAIRS && !travel.is_routed()) {
        return None;
    }
    let (order, wanted) = (travel.order(), |point: usize| demand.preference(point).filter(|_| is_strict));
    let mut kinds: Vec<Option<usize>> = order.iter().map(|&point| wanted(point)).collect();
    kinds.sort_unstable();
    kinds.dedup();
    let mut stranded = Vec::new();
    for kind in kinds {
        let suits = |site: &usize| kind.is_none() || instance.sites.types[*site] == kind;
        let trips = travel.nearest_of_many(&Vec::from_iter(set.usable.iter().copied().filter(suits)));
        stranded.extend(order.iter().copied().zip(trips).filter(|&(point, trip)| {
            wanted(point) == kind
                && instance.generalized_cost_of(trip, false).is_infinite()
                && to_serve.iter().any(|demand| !demand.is_empty_at(point))
        }));
    }
    stranded.sort_with(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
    let shortest = stranded.first()?.1;
    let alike = stranded.into_iter().filter(|(_, trip)| trip.is_finite() == shortest.is_finite());
    Some(Obstacle::OutOfReach { source, points: alike.map(|(point, _)| point).collect(), shortest })
}
