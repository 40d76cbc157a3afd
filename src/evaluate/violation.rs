//! The ways in which a plan can be infeasible.

use crate::allocate::{loads_out_of_range, nearest_share, site_for};
use crate::model::{AllocationMethod, Breach, Plan, Problem, TripSource, widen};
use crate::text::{listing, number, plural};

#[derive(Clone, Debug, PartialEq)]
pub enum Violation {
    /// The sites themselves break a rule.
    Sites(Breach),
    /// These points can reach no open site by the travel of the source.
    Stranded(TripSource, Vec<usize>),
    /// The sites' capacities add up to less than the load.
    Capacity { source: TripSource, capacity: f64, load: f64 },
    /// The sites' least loads add up to more than the load.
    MinLoad { source: TripSource, needed: f64, load: f64 },
    /// With everybody at their nearest site, these sites have these loads, which are out of range.
    Loads(TripSource, Vec<(usize, f64)>),
    /// The totals would do, but no allocation was found that fits.
    Overload,
    /// An objective's value is beyond its limit.
    Limit { objective: usize, value: f64, limit: f64 },
}

impl Violation {
    /// Why a plan that is known not to serve everybody does not.
    pub(super) fn of_allocation(problem: &Problem, plan: &Plan) -> Self {
        let stranded = |source: TripSource| {
            let (instance, demands) = (problem.instance_of(source), problem.demands_to_serve(source));
            let is_stranded = |&point: &usize| {
                demands.iter().any(|demand| !demand.is_empty_at(point)) && site_for(&instance, plan, point).is_none()
            };
            let points: Vec<usize> = (0..problem.demand.len()).filter(is_stranded).collect();
            (!points.is_empty()).then_some(Self::Stranded(source, points))
        };
        let capacity: f64 = plan.iter().map(|&site| problem.sites.capacity[site]).sum();
        let needed: f64 = plan.iter().map(|&site| problem.sites.min_load[site]).sum();
        let of_loads = |source: TripSource| {
            let instance = problem.instance_of(source);
            match instance.demand.total_load() {
                _ if instance.allocation_method() == AllocationMethod::Nearest => {
                    let shares =
                        Vec::from_iter((0..instance.demand.len()).map(|point| nearest_share(&instance, plan, point)));
                    Some(loads_out_of_range(&instance, plan, &shares))
                        .filter(|out| !out.is_empty())
                        .map(|out| Self::Loads(source, out))
                }
                load if needed > widen(load) => Some(Self::MinLoad { source, needed, load }),
                load => (load > widen(capacity) && problem.allocation.unserved_cost.is_none())
                    .then_some(Self::Capacity { source, capacity, load }),
            }
        };
        problem
            .travels()
            .find_map(stranded)
            .or_else(|| problem.allocations().find_map(of_loads))
            .unwrap_or(Self::Overload)
    }

    pub fn is_of_sites(&self) -> bool {
        matches!(self, Self::Sites(_))
    }

    /// A clause that can follow "it breaks a rule:".
    pub fn describe(&self, problem: &Problem) -> String {
        match self {
            Self::Sites(breach) => breach.describe(&problem.rules, &problem.sites),
            Self::Stranded(source, points) => {
                let limit = problem.rules.max_travel.filter(|_| *source == TripSource::Main);
                let limit = limit.map(|limit| format!(" within `max_travel` {}", problem.travel.show(limit)));
                let kind = if problem.demand.prefers.is_some() { "suitable open site" } else { "open site" };
                let ids = listing(points.iter().map(|&point| &problem.demand.ids[point]), 5);
                let (points, how) = (plural(points.len(), "point"), qualifier(problem, *source));
                format!("{points} can reach no {kind}{how}{}: {ids}", limit.unwrap_or_default())
            }
            &Self::Capacity { source, capacity, load } => {
                let [capacity, short, load] = [capacity, load - capacity, load].map(number);
                format!(
                    "its capacity is {capacity}, which is {short} short of the load of {load}{}",
                    qualifier(problem, source)
                )
            }
            &Self::MinLoad { source, needed, load } => {
                format!(
                    "the sites need a load of {}, and there is only {}{}",
                    number(needed),
                    number(load),
                    qualifier(problem, source)
                )
            }
            Self::Loads(source, out) => {
                let sites = &problem.sites;
                let told = out.iter().map(|&(site, load)| {
                    let (key, limit) = if load > sites.capacity[site] {
                        ("capacity", &sites.capacity)
                    } else {
                        ("min_load", &sites.min_load)
                    };
                    format!("site {} gets {} (`{key}` is {})", sites.ids[site], number(load), number(limit[site]))
                });
                format!("with everybody at their nearest site{}, {}", qualifier(problem, *source), listing(told, 4))
            }
            Self::Overload => {
                let load = if problem.forecasts.is_empty() {
                    format!("the load of {}", number(problem.demand.total_load()))
                } else {
                    "every forecast".to_owned()
                };
                let filled = if problem.has_min_loads() { ", and give each site its `min_load`" } else { "" };
                format!("no way was found to fit {load} into the sites that each point may use{filled}")
            }
            &Self::Limit { objective, value, limit } => {
                let (name, key) =
                    (&problem.objectives[objective].name, if value < limit { "at_least" } else { "at_most" });
                format!("{name} is {}, and its `{key}` is {}", number(value), number(limit))
            }
        }
    }
}

/// ` by bus`, ` under high_2040`, or nothing.
pub fn qualifier(problem: &Problem, source: TripSource) -> String {
    match source {
        TripSource::Main => String::new(),
        TripSource::Forecast(at) => format!(" under {}", problem.forecasts[at].name),
        TripSource::OtherTravel(at) => format!(" by {}", problem.other_travel[at].name),
    }
}
