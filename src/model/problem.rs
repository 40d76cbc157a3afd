//! Everything that decides a plan's worth, validated once and then frozen.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::objective::Basis;
use super::{AllocationMethod, AllocationSettings, Grid, OUTSIZE, Objective, Plan, Rules, Travel, widen};
use crate::error::{Error, Result};
use crate::space::{Measure, Spot};
use crate::text::suggestion;

/// The points to be served. Every vector has one entry a point.
#[derive(Debug)]
pub struct Demand {
    pub ids: Vec<String>,
    /// Finite and not negative, like `load`.
    pub weight: Vec<f64>,
    pub load: Vec<f64>,
    /// The type that each point prefers, as an index into [`Sites::type_names`]; `None` without preferences.
    pub prefers: Option<Vec<Option<usize>>>,
    /// What weight counts, in the plural: "people".
    pub unit: String,
}

impl Demand {
    pub fn len(&self) -> usize {
        self.ids.len()
    }

    pub fn total_weight(&self) -> f64 {
        self.weight.iter().sum()
    }

    /// Whether nobody is there: the point has no weight and no load, and so needs no site.
    #[inline]
    pub fn is_empty_at(&self, point: usize) -> bool {
        self.weight[point] == 0.0 && self.load[point] == 0.0
    }

    #[inline(always)]
    pub fn preference(&self, point: usize) -> Option<usize> {
        self.prefers.as_ref().and_then(|prefers| prefers[point])
    }

    /// The load that all points with any load share, if they do.
    pub fn common_load(&self) -> Option<f64> {
        let mut loads = self.load.iter().copied().filter(|&load| load > 0.0);
        let first = loads.next().unwrap_or(1.0);
        loads.all(|load| load == first).then_some(first)
    }
}

/// A site's standing today.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    #[default]
    Candidate,
    /// Open today, and may close.
    Existing,
    /// Open today, and stays.
    Required,
    Forbidden,
    Rival,
}

impl Status {
    pub fn open_today(self) -> bool {
        matches!(self, Self::Existing | Self::Required)
    }
}

/// The places where a facility is or could be. Every vector but `type_names` has one entry a site.
#[derive(Clone, Debug)]
pub struct Sites {
    pub ids: Vec<String>,
    /// Infinite where unlimited.
    pub capacity: Vec<f64>,
    pub cost: Vec<f64>,
    pub attractiveness: Vec<f64>,
    pub status: Vec<Status>,
    /// Indices into `type_names`.
    pub types: Vec<Option<usize>>,
    pub type_names: Vec<String>,
    /// For straight distances between sites; `None` without coordinates.
    pub ground: Option<(Measure, Vec<Spot>)>,
}

impl Sites {
    pub fn len(&self) -> usize {
        self.ids.len()
    }

    /// The straight distance between two sites; 0 without coordinates.
    #[inline]
    pub fn apart(&self, a: usize, b: usize) -> f64 {
        self.ground.as_ref().map_or(0.0, |(measure, spots)| measure.between(spots[a], spots[b]))
    }

    pub fn with_status(&self, wanted: impl Fn(Status) -> bool) -> impl Iterator<Item = usize> {
        (0..self.len()).filter(move |&site| wanted(self.status[site]))
    }

    /// The indices of the sites with these ids.
    pub fn find(&self, ids: &[impl AsRef<str>]) -> Result<Vec<usize>> {
        let mut found: FxHashMap<&str, Option<usize>> = ids.iter().map(|id| (id.as_ref(), None)).collect();
        for (site, id) in self.ids.iter().enumerate() {
            if let Some(slot) = found.get_mut(id.as_str()) {
                *slot = Some(site);
            }
        }
        let unknown = |id: &str| {
            let known = self.ids.iter().take(10_000).map(String::as_str);
            Error::input(format!("no site has the id \"{id}\"")).fix(suggestion(id, known))
        };
        ids.iter().map(|id| found[id.as_ref()].ok_or_else(|| unknown(id.as_ref()))).collect()
    }

    pub fn ids_of(&self, plan: &[usize]) -> Vec<String> {
        plan.iter().map(|&site| self.ids[site].clone()).collect()
    }
}

/// A siting problem. Cheap to clone.
#[derive(Clone)]
pub struct Problem {
    pub demand: Arc<Demand>,
    pub sites: Arc<Sites>,
    pub travel: Arc<Travel>,
    /// Present when demand is a raster.
    pub grid: Option<Arc<Grid>>,
    pub rules: Rules,
    pub allocation: AllocationSettings,
    pub objectives: Vec<Objective>,
}

impl Problem {
    /// The sites that are open today, if there are any.
    pub fn today(&self) -> Option<Plan> {
        Some(Plan::new(self.sites.with_status(Status::open_today))).filter(|plan| !plan.is_empty())
    }

    /// The same problem with more sites that must, and must not, be open.
    pub fn restricted(&self, require: &[usize], forbid: &[usize]) -> Self {
        let mut problem = self.clone();
        problem.rules.require.extend(require);
        problem.rules.forbid.extend(forbid);
        problem.rules.forbid.sort_unstable();
        problem
    }

    pub fn has_capacities(&self) -> bool {
        let ours = |site: usize| self.sites.status[site] != Status::Rival;
        (0..self.sites.len()).any(|site| ours(site) && self.sites.capacity[site].is_finite())
    }

    /// The allocation method in force; never `Auto`.
    pub fn allocation_method(&self) -> AllocationMethod {
        match self.allocation.method {
            AllocationMethod::Auto if !self.has_capacities() => AllocationMethod::Nearest,
            AllocationMethod::Auto if self.allocation.split || self.demand.common_load().is_some() => {
                AllocationMethod::Flow
            }
            AllocationMethod::Auto => AllocationMethod::Ga,
            chosen => chosen,
        }
    }

    /// Whether a plan that leaves somebody without a site is infeasible.
    pub fn must_serve_everyone(&self) -> bool {
        let needs_all = |objective: &Objective| matches!(objective.goal.basis(), Basis::EveryTrip);
        self.allocation.unserved_cost.is_none()
            && (self.has_capacities() || self.rules.max_travel.is_some() || self.objectives.iter().any(needs_all))
    }

    /// Whether some points may use a site of a type that they do not prefer, at a price.
    pub fn has_soft_preferences(&self) -> bool {
        self.demand.prefers.is_some() && self.allocation.mismatch_cost.is_some()
    }

    /// What the allocation counts for sending `point` on a `trip` to `site`. Infinite where it may not,
    /// or where going unserved is cheaper.
    #[inline(always)]
    pub fn effort(&self, point: usize, site: usize, trip: f64) -> f64 {
        let mismatch = self.demand.preference(point).is_some_and(|wanted| Some(wanted) != self.sites.types[site]);
        self.effort_of(trip, mismatch)
    }

    /// [`Self::effort`] for a trip to a site that is, or is not, of the wrong type.
    #[inline(always)]
    pub fn effort_of(&self, trip: f64, mismatch: bool) -> f64 {
        let effort = if mismatch { trip + self.allocation.mismatch_cost.unwrap_or(f64::INFINITY) } else { trip };
        let too_far = self.rules.max_travel.is_some_and(|limit| trip > widen(limit));
        let too_dear = self.allocation.unserved_cost.is_some_and(|limit| effort > widen(limit));
        if too_far || too_dear { f64::INFINITY } else { effort }
    }

    /// The longest trip that can change any plan's values; infinite if any may.
    pub fn reach(&self) -> f64 {
        let allowed =
            [self.rules.max_travel, self.allocation.unserved_cost].into_iter().flatten().fold(f64::INFINITY, f64::min);
        // Under capacities or soft preferences, a far site may draw a point away from a near one.
        let needs_every_trip = self.must_serve_everyone() || self.has_capacities() || self.has_soft_preferences();
        let of_objective = |objective: &Objective| match objective.goal.basis() {
            Basis::Sites => objective.goal.reach(),
            _ => objective.goal.reach().min(allowed),
        };
        widen(self.objectives.iter().map(of_objective).fold(if needs_every_trip { allowed } else { 0.0 }, f64::max))
    }

    /// The most that a surrogate counts for a trip. Counting less than a huge cost keeps it a lower bound, and keeps
    /// real trips from vanishing in its running sums.
    pub fn surrogate_cap(&self) -> f64 {
        let cap = Some((self.travel.typical() * OUTSIZE * OUTSIZE).ceil()).filter(|&cap| cap > 0.0);
        self.greatest_effort().min(cap.unwrap_or(f64::INFINITY))
    }

    /// A finite effort that no allowed trip exceeds: what an unserved point counts as.
    pub fn greatest_effort(&self) -> f64 {
        let longest = self.travel.longest().min(self.rules.max_travel.map_or(f64::INFINITY, widen));
        self.allocation.unserved_cost.unwrap_or(longest + self.allocation.mismatch_cost.unwrap_or(0.0))
    }
}
