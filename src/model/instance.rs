//! One demand, the sites, one way of travelling between them, and the rules: all that an allocation needs.

use std::sync::Arc;

use super::{AllocationMethod, AllocationSettings, Demand, Grid, OUTSIZE, Plan, Rules, Sites, Status, Travel, widen};

/// Cheap to clone.
#[derive(Clone)]
pub struct Instance {
    pub demand: Arc<Demand>,
    pub sites: Arc<Sites>,
    pub travel: Arc<Travel>,
    /// Present when demand is a raster.
    pub grid: Option<Arc<Grid>>,
    pub rules: Rules,
    pub allocation: AllocationSettings,
}

impl Instance {
    /// The sites that are open today, if there are any.
    pub fn today(&self) -> Option<Plan> {
        Some(Plan::new(self.sites.with_status(Status::open_today))).filter(|plan| !plan.is_empty())
    }

    pub fn has_capacities(&self) -> bool {
        let ours = |site: usize| self.sites.status[site] != Status::Rival;
        (0..self.sites.len()).any(|site| ours(site) && self.sites.capacity[site].is_finite())
    }

    pub fn has_min_loads(&self) -> bool {
        (0..self.sites.len()).any(|site| self.sites.min_load[site] > 0.0 && self.sites.status[site] != Status::Rival)
    }

    /// Whether some site's load has a limit, above or below.
    pub fn limits_loads(&self) -> bool {
        self.has_capacities() || self.has_min_loads()
    }

    /// Lets every site take any load, so that everybody goes to their nearest.
    pub fn lift_load_limits(&mut self) {
        if self.limits_loads() {
            let [capacity, min_load] = [f64::INFINITY, 0.0].map(|limit| vec![limit; self.sites.len()]);
            self.sites = Arc::new(Sites { capacity, min_load, ..(*self.sites).clone() });
        }
        self.allocation.method = AllocationMethod::Nearest;
    }

    /// The allocation method in force; never `Auto`.
    pub fn allocation_method(&self) -> AllocationMethod {
        match self.allocation.method {
            AllocationMethod::Auto if !self.limits_loads() => AllocationMethod::Nearest,
            AllocationMethod::Auto if self.allocation.split || self.demand.common_load().is_some() => {
                AllocationMethod::Flow
            }
            AllocationMethod::Auto => AllocationMethod::Ga,
            chosen => chosen,
        }
    }

    /// Whether some points may use a site of a type that they do not prefer, at a price.
    pub fn has_soft_preferences(&self) -> bool {
        self.demand.prefers.is_some() && self.allocation.mismatch_cost.is_some()
    }

    /// What the allocation counts for sending `point` on a `trip` to `site`: the trip, plus `mismatch_cost` at a site
    /// of another type than it prefers. Infinite where it may not go, or where going unserved is cheaper.
    #[inline(always)]
    pub fn generalized_cost(&self, point: usize, site: usize, trip: f64) -> f64 {
        let mismatch = self.demand.preference(point).is_some_and(|wanted| Some(wanted) != self.sites.types[site]);
        self.generalized_cost_of(trip, mismatch)
    }

    /// [`Self::generalized_cost`] for a trip to a site that is, or is not, of the wrong type.
    #[inline(always)]
    pub fn generalized_cost_of(&self, trip: f64, mismatch: bool) -> f64 {
        let cost = if mismatch { trip + self.allocation.mismatch_cost.unwrap_or(f64::INFINITY) } else { trip };
        let too_far = self.rules.max_travel.is_some_and(|limit| trip > widen(limit));
        let too_dear = self.allocation.unserved_cost.is_some_and(|limit| cost > widen(limit));
        if too_far || too_dear { f64::INFINITY } else { cost }
    }

    /// The most that a surrogate counts for a trip. Counting less than a huge cost keeps it a lower bound, and keeps
    /// real trips from vanishing in its running sums.
    pub fn surrogate_cap(&self) -> f64 {
        let cap = Some((self.travel.typical() * OUTSIZE * OUTSIZE).ceil()).filter(|&cap| cap > 0.0);
        self.greatest_cost().min(cap.unwrap_or(f64::INFINITY))
    }

    /// What an objective counts as the trip of somebody who has none. Without a charge, such a plan has no value.
    pub fn charge(&self) -> f64 {
        self.allocation.unserved_cost.unwrap_or(0.0)
    }

    /// A finite generalized cost that no allowed trip exceeds: what an unserved point counts as.
    pub fn greatest_cost(&self) -> f64 {
        let longest = self.travel.longest().min(self.rules.max_travel.map_or(f64::INFINITY, widen));
        self.allocation.unserved_cost.unwrap_or(longest + self.allocation.mismatch_cost.unwrap_or(0.0))
    }
}
