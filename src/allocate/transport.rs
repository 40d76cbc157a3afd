//! A problem's allocation costs as the transportation problem that the flow and the nested GA share:
//! minimise Σ weight · cost over the load that each point sends to each site, within the sites' limits on load.
//!
//! Points and sites are taken in the order of their ids, and each cost is an integer whose last bits are a hash of
//! the two ids. So the best flow is unique, whatever the order of the input rows and whatever was solved before.

use super::column_cache::{Column, ColumnCache};
use super::cost::{Cost, HASH_BITS};
use crate::model::{Instance, OUTSIZE, tolerance, widen};

/// A point with load and no weight gets this share of a usual weight, so that it too takes the nearest place going.
const TOKEN_WEIGHT: f64 = 1e-12;
/// An ordinary cost must come to this many integer steps, or rounding could pick the wrong allocation.
const ENOUGH_STEPS: f64 = 1e8;

pub struct Transport<C> {
    /// The problem's index of each point.
    pub points: Vec<usize>,
    pub load: Vec<f64>,
    pub total_load: f64,
    /// The whole load of a point, if the flow counts places rather than load.
    place: Option<f64>,
    /// Integer steps in one unit of weighted cost.
    steps: f64,
    /// Steps for each unit of a point's cost and load.
    rate: Vec<f64>,
    /// Steps in an ordinary trip for a usual unit of load.
    ordinary: f64,
    /// Which points have load and no weight; empty if none has.
    is_weightless: Vec<bool>,
    typical_trip: f64,
    point_hash: Vec<u64>,
    unserved: Option<Column<C>>,
    cache: ColumnCache<C>,
}

/// One plan's allocation problem. Going unserved, where allowed, is one more site at the end.
pub struct Subproblem<'a, C: Cost> {
    /// The problem's index of each real site.
    pub sites: Vec<usize>,
    pub load: &'a [f64],
    /// The least and the most load of each site.
    pub least: Vec<f64>,
    pub capacity: Vec<f64>,
    /// For each site, the cost of one unit of each point's load.
    pub cost: Vec<Column<C>>,
    /// A cost above this is a huge charge or a stand-in for no route, beside which real trips look like nothing.
    pub outsize: f64,
}

/// An amount of a point's load at a site, by their places in the [`Subproblem`].
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub point: u32,
    pub site: u32,
    pub amount: f64,
}

/// A hash that stays the same in every version, as plans' values depend on it.
pub fn hash(id: &str) -> u64 {
    scramble(
        id.bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)),
    )
}

/// Spreads every bit over all the others.
pub fn scramble(bits: u64) -> u64 {
    let bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb)
}

impl<C: Cost> Transport<C> {
    pub fn new(instance: &Instance) -> Self {
        let demand = &instance.demand;
        let mut points: Vec<usize> = (0..demand.len()).collect();
        points.sort_unstable_by_key(|&point| &demand.ids[point]);
        let place = demand.common_load().filter(|_| !instance.allocation.split);
        let load: Vec<f64> = points.iter().map(|&point| demand.load[point] / place.unwrap_or(1.0)).collect();

        let per_load = |(&point, &load): (&usize, &f64)| if load > 0.0 { demand.weight[point] / load } else { 0.0 };
        let mut rate: Vec<f64> = points.iter().zip(&load).map(per_load).collect();
        let mut positive: Vec<f64> = rate.iter().copied().filter(|&rate| rate > 0.0).collect();
        positive.sort_unstable_by(f64::total_cmp);
        let (usual, steepest) =
            positive.last().map_or((1.0, 1.0), |&steepest| (positive[positive.len() / 2], steepest));
        let mut is_weightless: Vec<bool> =
            rate.iter().zip(&load).map(|(&rate, &load)| rate == 0.0 && load > 0.0).collect();

        // A price is at most the sum of one cost for each site, and must stay well under BARRED.
        let most_sites = instance.sites.len().min(*instance.rules.open.end()).max(64);
        let most_steps = C::HIGHEST_PRICE.real() / f64::from(1 << HASH_BITS) / (most_sites + 2) as f64;
        let greatest = instance.greatest_cost().max(tolerance::TINY);
        let steps = most_steps / (steepest * greatest);
        for (rate, &is_weightless) in rate.iter_mut().zip(&is_weightless) {
            // A point without load competes for nothing, so any rate sends it to its nearest site.
            *rate = steps
                * if is_weightless {
                    usual * TOKEN_WEIGHT
                } else if *rate > 0.0 {
                    *rate
                } else {
                    steepest
                };
        }
        if !is_weightless.contains(&true) {
            is_weightless.clear();
        }
        let typical_trip = Some(instance.travel.typical()).filter(|&trip| trip > 0.0).unwrap_or(greatest).min(greatest);

        let mut transport = Self {
            point_hash: points.iter().map(|&point| hash(&demand.ids[point])).collect(),
            unserved: None,
            cache: ColumnCache::new(instance.sites.len(), demand.len()),
            total_load: load.iter().sum(),
            ordinary: steps * usual * typical_trip,
            typical_trip,
            is_weightless,
            points,
            load,
            place,
            steps,
            rate,
        };
        // One step more than the charge, so that a trip which costs exactly the charge is made.
        let charges =
            |charge| (0..demand.len()).map(|at| C::of_steps(transport.steps_of(at, charge), 1 << HASH_BITS)).collect();
        transport.unserved = instance.allocation.unserved_cost.map(charges);
        transport
    }

    /// Whether its integers are fine enough to tell ordinary trips apart, for weightless points too.
    pub fn is_fine_enough(&self) -> bool {
        self.ordinary * if self.is_weightless.is_empty() { 1.0 } else { TOKEN_WEIGHT } >= ENOUGH_STEPS
    }

    /// The steps in a unit of a point's load at `cost`. A weightless point's rise ever more slowly, so that no charge
    /// is large enough to make it push real people aside.
    #[inline(always)]
    fn steps_of(&self, at: usize, cost: f64) -> f64 {
        let is_weightless = self.is_weightless.get(at).is_some_and(|&is_weightless| is_weightless);
        self.rate[at] * if is_weightless { cost / (1.0 + cost / self.typical_trip) } else { cost }
    }

    /// A total of integer costs as weighted cost, less a margin for rounding and token weights, so that a bound stays
    /// one.
    pub fn cost_at_least(&self, total: f64) -> f64 {
        let tokens = if self.is_weightless.is_empty() { 0.0 } else { self.ordinary * TOKEN_WEIGHT };
        let steps = (total - total.abs() * tolerance::SUM) / f64::from(1 << HASH_BITS);
        (steps - (2.5 + tokens) * self.total_load) / self.steps
    }

    /// The load that a site can take. A huge capacity becomes infinite, as it would swamp the loads in a sum.
    pub fn capacity(&self, instance: &Instance, site: usize) -> f64 {
        let capacity = instance.sites.capacity[site];
        let capacity = self.place.map_or(capacity, |place| widen(capacity / place).floor());
        if capacity > 2.0 * self.total_load { f64::INFINITY } else { capacity }
    }

    /// The load that a site must be given.
    fn least(&self, instance: &Instance, site: usize) -> f64 {
        let least = instance.sites.min_load[site];
        self.place.map_or(least, |place| (least / place * (1.0 - tolerance::LIMIT)).ceil())
    }

    pub fn column(&self, instance: &Instance, site: usize) -> Column<C> {
        let work_out = || {
            let (trips, site_hash) = (instance.travel.column(site), hash(&instance.sites.ids[site]).rotate_left(17));
            let cost = |(at, &point): (usize, &usize)| match instance.generalized_cost(point, site, trips[point]) {
                f64::INFINITY => C::BARRED,
                cost => {
                    C::of_steps(self.steps_of(at, cost), scramble(self.point_hash[at] ^ site_hash) >> (64 - HASH_BITS))
                }
            };
            self.points.iter().enumerate().map(cost).collect()
        };
        self.cache.get_or(site, work_out)
    }

    pub fn subproblem(&self, instance: &Instance, plan: &[usize]) -> Subproblem<'_, C> {
        let mut sites = plan.to_vec();
        sites.sort_unstable_by_key(|&site| &instance.sites.ids[site]);
        let nowhere = self.unserved.iter();
        Subproblem {
            least: sites.iter().map(|&site| self.least(instance, site)).chain(nowhere.clone().map(|_| 0.0)).collect(),
            capacity: sites
                .iter()
                .map(|&site| self.capacity(instance, site))
                .chain(nowhere.clone().map(|_| f64::INFINITY))
                .collect(),
            cost: sites.iter().map(|&site| self.column(instance, site)).chain(nowhere.cloned()).collect(),
            load: &self.load,
            outsize: self.ordinary * OUTSIZE * f64::from(1 << HASH_BITS),
            sites,
        }
    }
}
