//! A study's rules in words.

use super::amount;
use crate::model::{Problem, Unit, between};
use crate::text::{count, listing, number, plural};

/// Clauses that follow "every plan".
pub fn rules(problem: &Problem) -> Vec<String> {
    let (rules, sites) = (&problem.rules, &problem.sites);
    let listed = |verb: &str, those: &[usize]| {
        (!those.is_empty()).then(|| format!("{verb} {}", listing(sites.ids_of(those), 8)))
    };
    let counts = rules.counts(sites);
    let counts = if *counts.end() >= sites.len() && counts.start() < counts.end() {
        *counts.start()..=usize::MAX
    } else {
        counts
    };
    let of_counts = [
        Some(format!("has {}", between(if counts.is_empty() { &rules.open } else { &counts }, "site"))),
        rules.add.as_ref().map(|add| format!("opens {}", between(add, "new site"))),
        rules.close.as_ref().map(|close| match close.end() {
            0 => "closes no existing site".to_owned(),
            _ => format!("closes {}", between(close, "existing site")),
        }),
    ];
    let quotas = rules.quotas.iter().map(|quota| {
        let each = quota.each.as_ref().map(|column| format!(" in each {column}"));
        Some(format!("has {}{}{}", between(&quota.open, "site"), quota.those, each.unwrap_or_default()))
    });
    let others = [
        rules
            .min_spacing
            .map(|gap| format!("puts each new site more than {} from the others", amount(gap, &Unit::metres()))),
        rules.max_travel.map(|trip| format!("asks no trip above {}", amount(trip, &problem.travel.unit))),
        rules.budget.map(|budget| format!("costs at most {}", number(budget))),
        rules.max_closed.map(|most| format!("closes at most {} of today's", count(most))),
        listed("includes", &rules.require),
        listed("leaves out", &rules.forbid),
        sites.place_of.is_some().then(|| "opens each new site in one of its sizes".to_owned()),
        problem.has_capacities().then(|| "keeps every site within its capacity".to_owned()),
        problem.has_min_loads().then(|| "gives every site its least load".to_owned()),
        (!problem.forecasts.is_empty()).then(|| {
            let names = listing(problem.forecasts.iter().map(|it| &it.name), 8);
            format!("also works under {} ({names})", plural(problem.forecasts.len(), "forecast"))
        }),
    ];
    let limits = problem.objectives.iter().flat_map(|objective| {
        let shown = |limit: f64| amount(limit / objective.display.divisor, &objective.display.unit);
        [("at least", objective.at_least), ("at most", objective.at_most)]
            .map(|(words, limit)| Some(format!("has {} of {words} {}", objective.name, shown(limit?))))
    });
    of_counts.into_iter().chain(quotas).chain(others).chain(limits).flatten().collect()
}
