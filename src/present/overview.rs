//! A study's totals, by which people can tell that their files were read as they meant.

use crate::model::{Problem, Status};
use crate::scenario::{LeftOut, STATUSES, Study};
use crate::text::{count, listing, number, plural};

pub fn demand(study: &Study) -> String {
    let demand = &study.problem.demand;
    let groups = study.groups.iter().map(|it| format!(", in {} by {}", plural(it.names.len(), "group"), it.column));
    let weight = format!("{} {}", number(demand.total_weight()), demand.unit);
    let points = plural(demand.len(), "point");
    (if weight == points { points } else { format!("{weight} at {points}") }) + &groups.collect::<String>()
}

pub fn sites(problem: &Problem) -> String {
    let kinds = listing(statuses(problem).map(|(name, sites)| format!("{} {name}", count(sites))), STATUSES.len());
    match total_capacity(problem) {
        Some(room) => {
            format!("{kinds}, with room for {} against a load of {}", number(room), number(problem.demand.total_load()))
        }
        None => kinds,
    }
}

/// `120 people in 3 rows, by ...`, for each setting that dropped any.
pub fn left_out(study: &Study) -> Vec<String> {
    let (unit, noun) = (&study.problem.demand.unit, if study.problem.grid.is_some() { "cell" } else { "row" });
    let of_demand = study.demand_rows.left_out.iter().map(|LeftOut { why, rows, weight }| match weight {
        Some(weight) => format!("{} {unit} in {}, {why}", number(*weight), plural(*rows, noun)),
        None => format!("{} with an unknown number of {unit}, {why}", plural(*rows, noun)),
    });
    of_demand
        .chain(study.site_rows.left_out.iter().map(|it| format!("{}, {}", plural(it.rows, "site"), it.why)))
        .collect()
}

/// How many sites have each status that any has.
pub fn statuses(problem: &Problem) -> impl Iterator<Item = (&'static str, usize)> {
    let places =
        |wanted| problem.sites.places_among(&Vec::from_iter(problem.sites.with_status(|status| status == wanted)));
    let counted = STATUSES.map(|(name, wanted)| (name, places(wanted)));
    counted.into_iter().filter(|(_, sites)| *sites > 0)
}

/// The room at all the sites that may open, if it is limited.
pub fn total_capacity(problem: &Problem) -> Option<f64> {
    let sites = &problem.sites;
    let usable: Vec<usize> = sites.with_status(|status| !matches!(status, Status::Rival | Status::Forbidden)).collect();
    let largest = |sizes: &[usize]| sizes.iter().map(|&site| sites.capacity[site]).fold(0.0, f64::max);
    Some(usable.chunk_by(|&a, &b| sites.share_a_place(a, b)).map(largest).sum())
        .filter(|room: &f64| room.is_finite() && problem.has_capacities())
}
