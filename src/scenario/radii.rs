//! The lengths of trip that shares are given within: `[report] service_radii`, or else the objectives' own.

use super::document::{Setting, Span};
use crate::error::Result;
use crate::model::{OUTSIZE, Problem, Status};
use crate::parallel;

/// The most rings that a map or a table can show.
const MOST: usize = 12;
/// How many points, and how many sites, the guess at a usual trip looks at.
const SAMPLE: usize = 256;
/// Fewer sites are looked at where that would take more routes than this.
const MOST_ROUTES: usize = 20_000_000;
/// The size of plan that is assumed where the rules leave it open.
const USUAL_PLAN: usize = 5;

/// The objectives' radii in the unit of `[travel]`, in their order.
pub fn standards(root: &Setting) -> Vec<f64> {
    let tables = root.at("objective").items().into_iter().filter(|table| !table.at("by").is_set());
    tables.filter_map(|table| table.at("radius").number(Span::AboveZero).ok()?).collect()
}

/// The radii that the scenario gives, or else its `standards`, ascending.
pub fn given(setting: &Setting, standards: &[f64]) -> Result<Vec<f64>> {
    let items = setting.items();
    setting.limit(items.len() as f64, MOST, "rings", "keep the few that matter")?;
    let mut radii =
        items.iter().filter_map(|item| item.number(Span::AboveZero).transpose()).collect::<Result<Vec<_>>>()?;
    if radii.is_empty() {
        radii.extend(standards);
    }
    radii.sort_unstable_by(f64::total_cmp);
    radii.dedup();
    Ok(radii)
}

/// A round figure near the usual trip, and its double.
pub fn chosen(problem: &Problem) -> Vec<f64> {
    let trip = usual_trip(problem).unwrap_or(1.0);
    let power = 10_f64.powf(trip.log10().floor());
    let off = |radius: &f64| (radius / trip).ln().abs();
    let round = [1.0, 2.0, 5.0, 10.0].map(|step| step * power).into_iter().min_by(|a, b| off(a).total_cmp(&off(b)));
    round.map_or(Vec::new(), |radius| vec![radius, 2.0 * radius])
}

/// The mean trip under a greedy plan for a sample of the people and the sites.
fn usual_trip(problem: &Problem) -> Option<f64> {
    let (weights, travel) = (&problem.demand.weight, &problem.travel);
    let step = (problem.demand.total_weight() / SAMPLE as f64).max(f64::MIN_POSITIVE);
    let (mut points, mut so_far) = (Vec::new(), 0.0);
    for (point, weight) in weights.iter().enumerate() {
        so_far += weight;
        points.resize(((so_far / step) as usize).clamp(points.len(), SAMPLE), point);
    }
    let ours: Vec<usize> = problem.sites.with_status(|status| status != Status::Rival).collect();
    let sample = if travel.is_routed() { (MOST_ROUTES / weights.len()).clamp(SAMPLE / 8, SAMPLE) } else { SAMPLE };
    let sites: Vec<usize> = ours.iter().copied().step_by(ours.len().div_ceil(sample).max(1)).collect();
    let counts = problem.rules.counts(&problem.sites);
    let wanted = USUAL_PLAN.max(*counts.start()).min(*counts.end()).min(ours.len()).max(1);
    let tried = wanted.min(SAMPLE / 16);
    let columns = parallel::map(&sites, |&site| travel.sample(&points, site));
    // People with no trip, or with a router's stand-in for none, count as far away while sites are chosen.
    let far = travel.longest().min(OUTSIZE * travel.typical());
    let mut trips = vec![far; points.len()];
    for _ in 0..tried {
        let total = |column: &Vec<f64>| column.iter().zip(&trips).map(|(new, old)| new.min(*old)).sum::<f64>();
        let (_, best) = columns.iter().map(|column| (total(column), column)).min_by(|a, b| a.0.total_cmp(&b.0))?;
        trips.iter_mut().zip(best).for_each(|(old, new)| *old = new.min(*old));
    }
    if trips.iter().any(|&trip| trip < far) {
        trips.retain(|&trip| trip < far);
    }
    let mean = trips.iter().sum::<f64>() / trips.len() as f64;
    // On a plane, trips shorten with the square root of the number of sites.
    Some(mean * (tried as f64 / wanted as f64).sqrt()).filter(|trip| trip.is_normal())
}
