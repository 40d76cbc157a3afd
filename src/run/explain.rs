//! The errors for a study that has no plan: which rule is to blame, and what would be enough.

use std::ops::RangeInclusive;

use crate::clock::Ending;
use crate::error::Error;
use crate::evaluate::{Scorer, Violation, qualifier};
use crate::model::{Plan, Problem, Rules, TripSource, between, tolerance, widen};
use crate::scenario::Study;
use crate::search::{Counted, Failure, Obstacle};
use crate::text::{listing, number, plural};

/// `value` rounded up for people, so that it still works as a limit.
fn at_least(value: f64) -> String {
    let step = 10_f64.powf((value.max(tolerance::EQUAL).log10().floor() - 2.0).min(0.0));
    number((value / step * (1.0 - tolerance::IMPROVEMENT)).ceil() * step)
}

fn rounded_down(value: f64) -> String {
    let step = 10_f64.powf((value.abs().max(tolerance::EQUAL).log10().floor() - 2.0).min(0.0));
    number((widen(value) / step).floor() * step)
}

/// `problem` is the study's, with any locked and banned sites.
pub fn obstacle(study: &Study, problem: &Problem, obstacle: Obstacle) -> Error {
    let (sites, rules) = (&problem.sites, &problem.rules);
    let ids = |points: &[usize]| listing(points.iter().map(|&point| &problem.demand.ids[point]), 8);
    let (key, why, fix) = match obstacle {
        Obstacle::RequiredIsBarred(site) => (
            if rules.require.contains(&site) { "constraints.require" } else { "constraints.forbid" },
            format!("site {} must be open, and may not be", sites.ids[site]),
            "take it out of `require` or `forbid`, or change its status".to_owned(),
        ),
        Obstacle::TooFewSites(usable) => (
            "constraints.open",
            format!("a plan must open {}, and only {usable} may be opened", plural(*rules.open.start(), "site")),
            format!("lower `open` to {} or fewer, or add sites", usable.max(1)),
        ),
        Obstacle::ForcedClosures(closures) => (
            "constraints.max_closed",
            format!("forbidden sites force {}, which is more than `max_closed`", plural(closures, "closure")),
            format!("raise `max_closed` to {closures}, or forbid fewer sites"),
        ),
        Obstacle::TooManyKept { kept, required, most } => {
            let cause = if kept > required { "required sites and `max_closed`" } else { "required sites" };
            let why = format!("{cause} keep {} open, and `open` allows {most}", plural(kept, "site"));
            ("constraints.open", why, format!("raise `open` to {kept}, or let more sites close"))
        }
        Obstacle::Count { rule, possible } => return impossible_count(study, problem, rule, &possible),
        Obstacle::QuotaAndCount { quota, sites, allowed } => {
            let (is_over, key) = (
                sites > *allowed.end(),
                if rules.add.is_some() && rules.open == Rules::default().open { "add" } else { "open" },
            );
            let (verb, limit, change) =
                if is_over { ("needs", *allowed.end(), "raise") } else { ("allows only", *allowed.start(), "lower") };
            let why = format!(
                "this quota {verb} {} in a plan, and the other rules ask for {}",
                plural(sites, "site"),
                between(&allowed, "site")
            );
            let fix = format!("{change} `{key}` by {}, or ease the quota", sites.abs_diff(limit));
            return proved(study, &format!("quota.{}", quota + 1), &why, fix);
        }
        Obstacle::RequiredClash(a, b) if sites.share_a_place(a, b) => (
            "constraints.require",
            format!("{} and {} are both required, and are two sizes of one site", sites.ids[a], sites.ids[b]),
            "require only one of them".to_owned(),
        ),
        Obstacle::TooLittleLoad { source, sites, needed, load } => (
            "sites.min_load",
            format!(
                "{} need a load of {} at least, and there is only {}{}",
                plural(sites, "site"),
                number(needed),
                number(load),
                qualifier(problem, source)
            ),
            format!("lower `min_load` to {} on average, or open fewer sites", rounded_down(load / sites as f64)),
        ),
        Obstacle::RequiredClash(a, b) => (
            "constraints.min_spacing",
            format!(
                "required sites {} and {} are only {} m apart",
                sites.ids[a],
                sites.ids[b],
                number(sites.apart(a, b))
            ),
            "lower `min_spacing` below that, or require only one of them".to_owned(),
        ),
        Obstacle::OverBudget(plan, cost) => {
            let (plan, budget) = (listing(sites.ids_of(&plan), 8), number(rules.budget.unwrap_or_default()));
            let why = format!("the cheapest plan ({plan}) costs {}, and `budget` is {budget}", number(cost));
            ("constraints.budget", why, format!("raise `budget` to {}, or open fewer sites", at_least(cost)))
        }
        Obstacle::TooLittleCapacity { source, sites, capacity, load } => {
            let ([capacity, short, load], sites) =
                ([capacity, load - capacity, load].map(number), plural(sites, "site"));
            let under = qualifier(problem, source);
            (
                "sites.capacity",
                format!(
                    "{sites} have a capacity of {capacity} at most, which is {short} short of the load of {load}{under}"
                ),
                "raise `capacity`, open more sites, or set `unserved_cost` in [allocation]".to_owned(),
            )
        }
        Obstacle::TooHeavy { source, points, largest } => {
            let (demand, under) = (problem.instance_of(source).demand, qualifier(problem, source));
            let heaviest = points.iter().map(|&point| demand.load[point]).fold(0.0, f64::max);
            (
                "sites.capacity",
                format!(
                    "no site has the capacity for all of {}{under}; the largest takes {}",
                    ids(&points),
                    number(largest)
                ),
                format!("raise `capacity` to {}, or set `split = true` in [allocation]", at_least(heaviest)),
            )
        }
        Obstacle::OutOfReach { source, points, shortest } => {
            let is_strict = problem.demand.prefers.is_some() && problem.allocation.mismatch_cost.is_none();
            let (site, those) =
                (if is_strict { "site of the preferred type" } else { "site" }, plural(points.len(), "point"));
            match rules.max_travel.filter(|_| shortest.is_finite()) {
                Some(limit) => (
                    "constraints.max_travel",
                    format!("no {site} is within {} of {those}: {}", problem.travel.show(limit), ids(&points)),
                    format!(
                        "raise `max_travel` to {}, which reaches them all, or set `unserved_cost` in [allocation]",
                        at_least(shortest)
                    ),
                ),
                None => (
                    if is_strict && problem.demand.preference(points[0]).is_some() {
                        "demand.prefers"
                    } else {
                        "travel"
                    },
                    format!("{those} can reach no {site} at all{}: {}", qualifier(problem, source), ids(&points)),
                    format!(
                        "add a site or a route for them, or set `unserved_cost` in {}",
                        charging_table(problem, source)
                    ),
                ),
            }
        }
    };
    proved(study, key, &why, fix)
}

fn proved(study: &Study, key: &str, why: &str, fix: String) -> Error {
    study.locate(key, Error::infeasible(format!("proved impossible: {why}")).fix(fix))
}

fn impossible_count(study: &Study, problem: &Problem, rule: Counted, possible: &RangeInclusive<usize>) -> Error {
    let rules = &problem.rules;
    let (name, asked, noun, cause) = match rule {
        Counted::Open => ("open", Some(&rules.open), "site", "today's sites, `add` and `close` give"),
        Counted::Add => ("add", rules.add.as_ref(), "new site", "the candidates that may or must open allow"),
        Counted::Close => ("close", rules.close.as_ref(), "closure", "the existing sites and the other rules allow"),
        Counted::Quota { quota, group } => {
            let rule = &rules.quotas[quota];
            let (asked, those) = (between(&rule.open, "site"), rule.group_in_words(group));
            let (found, fix) = match rule.open.start() > possible.end() {
                true => (
                    format!("only {} may open", possible.end()),
                    format!("lower `min` to {}, or add sites", possible.end()),
                ),
                false => (format!("{} must be open", possible.start()), format!("raise `max` to {}", possible.start())),
            };
            return proved(
                study,
                &format!("quota.{}", quota + 1),
                &format!("a quota asks for {asked}{those}, and {found}"),
                fix,
            );
        }
    };
    let (key, asked) = (format!("constraints.{name}"), asked.unwrap_or(possible));
    if *possible.end() == 0 && matches!(rule, Counted::Open) {
        return proved(
            study,
            "constraints.add",
            "`add` and `close` leave no site open",
            "raise `add`, or lower `close`".to_owned(),
        );
    }
    let why = format!("`{name}` asks for {}, and {cause} {}", between(asked, noun), between(possible, noun));
    let (change, nearest) =
        if asked.start() > possible.end() { ("lower", possible.end()) } else { ("raise", possible.start()) };
    proved(study, &key, &why, format!("{change} `{name}` to {nearest}"))
}

/// The table whose `unserved_cost` applies to these trips.
fn charging_table(problem: &Problem, source: TripSource) -> String {
    source
        .other_travel()
        .map_or("[allocation]".to_owned(), |at| format!("[travel_by.{}]", problem.other_travel[at].name))
}

pub fn failure(study: &Study, problem: &Problem, failure: Failure) -> Error {
    match failure {
        Failure::NoFeasiblePlan { nearest_miss, is_proven, ending } => {
            no_feasible_plan(study, problem, &nearest_miss, is_proven, ending)
        }
        Failure::TooManyPlans(count) => {
            let plans = if count.is_finite() { format!("about {count:.0e}") } else { "more than 1e18".to_owned() };
            let error = Error::input(format!("there are {plans} plans, too many for `exhaustive` to score"));
            study.locate("search.algorithm", error.fix("use the algorithm `auto`, or set a time limit"))
        }
    }
}

fn no_feasible_plan(study: &Study, problem: &Problem, miss: &Plan, is_proven: bool, ending: Ending) -> Error {
    let detail = Scorer::new(problem).detail(miss);
    let too_far = problem.rules.max_travel.is_some_and(|limit| detail.longest_trip() > widen(limit));
    let broken_key;
    let (key, ease) = match detail.violations.first() {
        Some(Violation::Sites(breach)) => {
            broken_key = breach.key();
            (broken_key.as_str(), format!("ease `{}`", broken_key.trim_start_matches("constraints.")))
        }
        Some(&Violation::Limit { objective, value, limit }) => {
            let (key, change, enough) = if value < limit {
                ("at_least", "lower", rounded_down(value))
            } else {
                ("at_most", "raise", at_least(value))
            };
            broken_key = format!("objective.{}.{key}", objective + 1);
            (broken_key.as_str(), format!("{change} `{key}` to {enough}"))
        }
        Some(&Violation::Stranded(source @ TripSource::OtherTravel(at), _)) => {
            broken_key = format!("travel_by.{}", problem.other_travel[at].name);
            (
                broken_key.as_str(),
                format!("open more sites, or set `unserved_cost` in {}", charging_table(problem, source)),
            )
        }
        Some(Violation::Loads(..)) => (
            "allocation.method",
            "ease `capacity` or `min_load`, or remove `method`, so that people may be sent further".to_owned(),
        ),
        Some(Violation::MinLoad { .. } | Violation::Overload) if problem.has_min_loads() && !too_far => {
            ("sites.min_load", "lower `min_load`, or open fewer sites".to_owned())
        }
        _ if too_far => (
            "constraints.max_travel",
            format!("raise `max_travel` to {} or open more sites", at_least(detail.longest_trip())),
        ),
        _ if problem.has_capacities() => {
            ("sites.capacity", "raise `capacity`, open more sites or set `unserved_cost`".to_owned())
        }
        _ => ("constraints.open", "open more sites or set `unserved_cost`".to_owned()),
    };
    let when = if ending == Ending::Finished { "" } else { " before the search was cut short" };
    let error = match is_proven {
        true => Error::infeasible("proved impossible: no plan obeys all the rules together").fix(ease),
        false => Error::infeasible(format!("none found: no feasible plan turned up{when}, though one may exist"))
            .fix(format!("{ease}, or search for longer with --time-limit")),
    };
    let error = error.note(format!("the nearest miss opens {}:", listing(problem.sites.ids_of(miss), 20)));
    let broken = detail.described_violations(problem).into_iter().take(5);
    study.locate(key, broken.fold(error, |error, violation| error.note(format!("- {violation}"))))
}
