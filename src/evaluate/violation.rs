//! The ways in which a plan can be infeasible.

use crate::allocate::site_for;
use crate::model::{Breach, Plan, Problem, TripSource, widen};
use crate::text::{listing, number, plural};

#[derive(Clone, Debug, PartialEq)]
pub enum Violation {
    /// The sites themselves break a rule.
    Sites(Breach),
    /// These points can reach no open site by the travel of the source.
    Stranded(TripSource, Vec<usize>),
    /// The sites' capacities add up to less than the load.
    Capacity { source: TripSource, capacity: f64, load: f64 },
    /// They add up to enough, but no allocation was found that fits.
    Overload,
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
        let short = |source: TripSource| {
            let load: f64 = problem.instance_of(source).demand.load.iter().sum();
            (load > widen(capacity)).then_some(Self::Capacity { source, capacity, load })
        };
        problem.travels().find_map(stranded).or_else(|| problem.allocations().find_map(short)).unwrap_or(Self::Overload)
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
            Self::Overload => {
                let load = number(problem.demand.load.iter().sum());
                format!("no way was found to fit the load of {load} into the sites that each point may use")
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
