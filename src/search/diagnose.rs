//! Why there is no plan: what can be proved before a search, and what can be said after one.

use super::Failure;
use super::blend::Blend;
use super::choices::Choices;
use super::linear::{Linear, Relaxation};
use super::state::Search;
use crate::clock::Ending;
use crate::error::ErrorKind;
use crate::evaluate::Scorer;
use crate::model::work::MILLISECOND;
use crate::model::{Plan, Problem, Status, widen};
use crate::text::{listing, number, plural};

/// Beyond this many point-site pairs, reach is not checked before the search.
const MOST_PAIRS: usize = 10_000_000_000;

fn proved(key: &'static str, why: String, fix: String) -> Failure {
    Failure { kind: ErrorKind::Infeasible, key, message: format!("proved impossible: {why}"), notes: Vec::new(), fix }
}

/// `value` rounded up for people, so that it still works as a limit.
fn at_least(value: f64) -> String {
    let step = 10_f64.powf((value.max(1e-9).log10().floor() - 2.0).min(0.0));
    number((value / step * (1.0 - 1e-12)).ceil() * step)
}

/// A reason why no plan can obey the rules, if one shows without a search.
pub fn impossible(scorer: &Scorer) -> Option<Failure> {
    let (problem, choices) = (scorer.problem(), &Choices::new(scorer));
    let serves_all = |failure: fn(&Problem, &Choices) -> Option<Failure>| {
        scorer.must_serve_everyone().then(|| failure(problem, choices))?
    };
    clashing_rules(problem, choices)
        .or_else(|| over_budget(problem, choices))
        .or_else(|| serves_all(out_of_reach))
        .or_else(|| serves_all(out_of_room))
}

fn clashing_rules(problem: &Problem, choices: &Choices) -> Option<Failure> {
    let (sites, rules, required) = (&problem.sites, &problem.rules, &choices.required);
    if let Some(&site) = required.iter().find(|&&site| rules.bars(sites, site)) {
        let key = if rules.require.contains(&site) { "constraints.require" } else { "constraints.forbid" };
        let why = format!("site {} must be open, and may not be", sites.ids[site]);
        return Some(proved(key, why, "take it out of `require` or `forbid`, or change its status".to_owned()));
    }
    if *rules.open.start() > choices.usable.len() {
        let why = format!(
            "a plan must open {}, and only {} may be opened",
            plural(*rules.open.start(), "site"),
            choices.usable.len()
        );
        return Some(proved(
            "constraints.open",
            why,
            format!("lower `open` to {} or fewer, or add sites", choices.usable.len().max(1)),
        ));
    }
    if choices.existing.len() < choices.keep {
        let forbidden = sites.with_status(|status| status == Status::Existing).count() - choices.existing.len();
        let why = format!("forbidden sites force {}, which is more than `max_closed`", plural(forbidden, "closure"));
        return Some(proved(
            "constraints.max_closed",
            why,
            format!("raise `max_closed` to {forbidden}, or forbid fewer sites"),
        ));
    }
    let forced = required.len() + forced_existing(choices);
    if forced > choices.most {
        let cause = if forced > required.len() { "required sites and `max_closed`" } else { "required sites" };
        let why = format!("{cause} keep {} open, and `open` allows {}", plural(forced, "site"), choices.most);
        return Some(proved("constraints.open", why, format!("raise `open` to {forced}, or let more sites close")));
    }
    let mut pairs = required.iter().enumerate().flat_map(|(at, &a)| required[..at].iter().map(move |&b| (b, a)));
    let (a, b) = rules.min_spacing.and_then(|_| pairs.find(|&(a, b)| choices.clash(a, b)))?;
    let why =
        format!("required sites {} and {} are only {} m apart", sites.ids[a], sites.ids[b], number(sites.apart(a, b)));
    Some(proved(
        "constraints.min_spacing",
        why,
        "lower `min_spacing` below that, or require only one of them".to_owned(),
    ))
}

/// How many existing sites must stay, beside the required ones.
fn forced_existing(choices: &Choices) -> usize {
    choices.keep.saturating_sub(choices.existing.iter().filter(|&&site| choices.is_required(site)).count())
}

/// The plan of `count` sites that is least in `key`, keeping the required sites and enough existing ones.
fn extreme(choices: &Choices, count: usize, key: impl Fn(usize) -> f64) -> Plan {
    let mut free: Vec<usize> = choices.usable.iter().copied().filter(|&site| !choices.is_required(site)).collect();
    free.sort_by(|&a, &b| key(a).total_cmp(&key(b)));
    let kept = Plan::new(
        free.iter().copied().filter(|site| choices.existing.binary_search(site).is_ok()).take(forced_existing(choices)),
    );
    let others =
        free.iter().filter(|&&site| !kept.opens(site)).take(count.saturating_sub(choices.required.len() + kept.len()));
    Plan::new(choices.required.iter().chain(kept.iter()).chain(others).copied())
}

fn over_budget(problem: &Problem, choices: &Choices) -> Option<Failure> {
    let (costs, budget) = (&problem.sites.cost, problem.rules.budget?);
    let cheapest = extreme(choices, choices.fewest, |site| costs[site]);
    let cost: f64 = cheapest.iter().map(|&site| costs[site]).sum();
    (cost > widen(budget) && costs.iter().all(|&cost| cost >= 0.0)).then(|| {
        let ids = listing(problem.sites.ids_of(&cheapest), 8);
        let why = format!("the cheapest plan ({ids}) costs {}, and `budget` is {}", number(cost), number(budget));
        proved("constraints.budget", why, format!("raise `budget` to {}, or open fewer sites", at_least(cost)))
    })
}

fn out_of_room(problem: &Problem, choices: &Choices) -> Option<Failure> {
    let (capacity, demand) = (&problem.sites.capacity, &problem.demand);
    let largest = choices.usable.iter().map(|&site| capacity[site]).fold(0.0, f64::max);
    if largest == f64::INFINITY {
        return None;
    }
    let room: f64 = extreme(choices, choices.most, |site| -capacity[site]).iter().map(|&site| capacity[site]).sum();
    let load: f64 = demand.load.iter().sum();
    if load > widen(room) {
        let (sites, short) = (plural(choices.most, "site"), number(load - room));
        let why = format!(
            "{sites} have a capacity of {} at most, which is {short} short of the load of {}",
            number(room),
            number(load)
        );
        let fix = "raise `capacity`, open more sites, or set `unserved_cost` in [allocation]";
        return Some(proved("sites.capacity", why, fix.to_owned()));
    }
    let heavy: Vec<usize> = (0..demand.len()).filter(|&point| demand.load[point] > widen(largest)).collect();
    (!heavy.is_empty() && !problem.allocation.split).then(|| {
        let ids = listing(heavy.iter().map(|&point| &demand.ids[point]), 8);
        let why = format!("no site has the capacity for all of {ids}; the largest takes {}", number(largest));
        let heaviest = heavy.iter().map(|&point| demand.load[point]).fold(0.0, f64::max);
        proved(
            "sites.capacity",
            why,
            format!("raise `capacity` to {}, or set `split = true` in [allocation]", at_least(heaviest)),
        )
    })
}

fn out_of_reach(problem: &Problem, choices: &Choices) -> Option<Failure> {
    let (demand, travel) = (&problem.demand, &problem.travel);
    let is_strict = demand.prefers.is_some() && problem.allocation.mismatch_cost.is_none();
    let all_reach_all = travel.spots().is_some() && problem.rules.max_travel.is_none() && !is_strict;
    if all_reach_all || demand.len() * choices.usable.len() > MOST_PAIRS {
        return None;
    }
    let (order, wanted) = (travel.order(), |point: usize| demand.preference(point).filter(|_| is_strict));
    let mut kinds: Vec<Option<usize>> = order.iter().map(|&point| wanted(point)).collect();
    kinds.sort_unstable();
    kinds.dedup();
    let mut stranded = Vec::new();
    for kind in kinds {
        let sites: Vec<usize> = choices
            .usable
            .iter()
            .copied()
            .filter(|&site| kind.is_none() || problem.sites.types[site] == kind)
            .collect();
        let points =
            order.iter().copied().zip(travel.nearest_of_many(&sites)).filter(|&(point, _)| !demand.is_empty_at(point));
        stranded.extend(
            points.filter(|&(point, trip)| wanted(point) == kind && problem.effort_of(trip, false).is_infinite()),
        );
    }
    stranded.sort_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
    let (worst, farthest) = *stranded.first()?;
    stranded.retain(|&(_, trip)| trip.is_finite() == farthest.is_finite());
    let (points, ids) =
        (plural(stranded.len(), "point"), listing(stranded.iter().map(|&(point, _)| &demand.ids[point]), 8));
    let site = if is_strict { "site of the preferred type" } else { "site" };
    Some(match problem.rules.max_travel.filter(|_| farthest.is_finite()) {
        Some(limit) => proved(
            "constraints.max_travel",
            format!("no {site} is within {} of {points}: {ids}", travel.show(limit)),
            format!(
                "raise `max_travel` to {}, which reaches them all, or set `unserved_cost` in [allocation]",
                at_least(farthest)
            ),
        ),
        None => proved(
            if wanted(worst).is_some() { "demand.prefers" } else { "travel" },
            format!("{points} can reach no {site} at all: {ids}"),
            "add a site or a route for them, or set `unserved_cost` in [allocation]".to_owned(),
        ),
    })
}

/// Whether the Lagrangian bound shows that every plan leaves somebody out of reach.
fn cannot_cover(search: &mut Search, miss: &Plan) -> bool {
    let linear = Linear::new(search.setting, search.setting.best_sketch(), &Blend(Default::default()));
    let proves = |worker: &mut super::worker::Worker, ()| {
        let open = linear.candidates(miss);
        let mut relaxation = Relaxation::new(&linear, &open);
        relaxation.raise(&linear, worker, linear.cost(&open).min(3.0));
        relaxation.bound(&linear) > 0.5
    };
    linear.is_floor && linear.has_trips() && search.batch(vec![()], 500 * MILLISECOND, proves)[0]
}

/// Why a search ended without a feasible plan, with its nearest miss.
pub fn none_found(search: &mut Search) -> Failure {
    // The search's own travel may not know how long the trips that break the rules are.
    let whole = Problem { travel: search.request.travel.clone(), ..search.setting.scorer.problem().clone() };
    let (scorer, ending) = (&Scorer::new(&whole), search.setting.clock.ending());
    let (problem, miss) = (scorer.problem(), search.nearest_miss.clone().map(|miss| miss.plan).unwrap_or_default());
    let certain = search.request.has_every_site
        && (search.is_exact() || (!miss.is_empty() && !search.is_over() && cannot_cover(search, &miss)));
    let (breaches, detail) = (scorer.breaches(&miss), scorer.detail(&miss));
    let too_far = problem.rules.max_travel.is_some_and(|limit| detail.longest_trip() > widen(limit));
    let (key, ease) = match breaches.first() {
        Some(breach) => (breach.key(), format!("ease `{}`", breach.key().trim_start_matches("constraints."))),
        None if too_far => (
            "constraints.max_travel",
            format!("raise `max_travel` to {} or open more sites", at_least(detail.longest_trip())),
        ),
        None if problem.has_capacities() => {
            ("sites.capacity", "raise `capacity`, open more sites or set `unserved_cost`".to_owned())
        }
        None => ("constraints.open", "open more sites or set `unserved_cost`".to_owned()),
    };
    let mut notes = vec![format!("the nearest miss opens {}:", listing(problem.sites.ids_of(&miss), 20))];
    notes.extend(detail.violations.iter().take(5).map(|violation| format!("- {violation}")));
    if certain {
        return Failure { notes, ..proved(key, "no plan obeys all the rules together".to_owned(), ease) };
    }
    let when = if ending == Ending::Finished { "" } else { " before the search was cut short" };
    let message = format!("none found: no feasible plan turned up{when}, though one may exist");
    Failure {
        kind: ErrorKind::Infeasible,
        key,
        message,
        notes,
        fix: format!("{ease}, or search for longer with --time-limit"),
    }
}
