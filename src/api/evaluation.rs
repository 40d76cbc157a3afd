//! One plan in full.

use crate::allocate::Share;
use crate::evaluate::{Detail, SiteDetail};
use crate::model::Problem;

/// What any set of sites is worth, and who goes where.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Evaluation {
    /// One for each objective, in real units. It is NaN for an objective that needs everybody's trip, if some people can
    /// reach none of the sites and no `unserved_cost` prices them.
    pub values: Vec<f64>,
    /// The rules that it breaks, in plain words; empty when it is feasible.
    pub violations: Vec<String>,
    /// In the order of the points, each at least once. A point that capacities split has one for each part.
    pub assignments: Vec<Assignment>,
    /// One for each open site, in the order of the scenario's sites.
    pub loads: Vec<SiteLoad>,
}

/// Where a demand point, or a part of one, goes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Assignment {
    /// Its place in [`Scenario::point_ids`](crate::Scenario::point_ids).
    pub point: usize,
    /// Its place in [`Scenario::site_ids`](crate::Scenario::site_ids); `None` if this part goes unserved.
    pub site: Option<usize>,
    /// How much of the point this is: above 0, and at most 1.
    pub share: f64,
    /// The length of the trip, in the scenario's unit; `None` if this part goes unserved.
    pub trip: Option<f64>,
}

/// What one open site bears.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SiteLoad {
    /// Its place in [`Scenario::site_ids`](crate::Scenario::site_ids).
    pub site: usize,
    /// The weight of the demand that it serves.
    pub weight: f64,
    /// What counts against its capacity: the same, unless the demand has a `load` of its own.
    pub load: f64,
    /// `None` when unlimited.
    pub capacity: Option<f64>,
}

impl Evaluation {
    pub(super) fn new(problem: &Problem, detail: Detail) -> Self {
        let assignment = |&Share { point, site, share, travel }| Assignment { point, site, share, trip: travel };
        let load = |&SiteDetail { site, weight, load, capacity, .. }| SiteLoad { site, weight, load, capacity };
        Self {
            violations: detail.described_violations(problem),
            assignments: detail.allocation.iter().map(assignment).collect(),
            loads: detail.sites.iter().map(load).collect(),
            values: detail.values,
        }
    }
}
