//! `method = "nearest"` under limits on load: people choose the nearest site, and the loads fall as they may.

use super::capacitated::{Allocation, Allocator, Request, Shortfall};
use super::{Share, site_for};
use crate::model::{Instance, tolerance, widen, work};

pub struct FreeChoice;

/// Each point, whole, at its nearest allowed site.
pub fn nearest_share(instance: &Instance, plan: &[usize], point: usize) -> Share {
    let site = site_for(instance, plan, point);
    Share { point, site, share: 1.0, travel: site.map(|site| instance.travel.cost(point, site)) }
}

/// The sites of `plan` whose load is out of range when everybody goes to their nearest, each with that load.
pub fn loads_out_of_range(instance: &Instance, plan: &[usize], shares: &[Share]) -> Vec<(usize, f64)> {
    let (mut loads, sites) = (vec![0.0; plan.len()], &instance.sites);
    for share in shares {
        if let Some(at) = share.site.and_then(|site| plan.binary_search(&site).ok()) {
            loads[at] += instance.demand.load[share.point];
        }
    }
    let is_out =
        |&(site, load): &(usize, f64)| load > widen(sites.capacity[site]) || widen(load) < sites.min_load[site];
    plan.iter().copied().zip(loads).filter(is_out).collect()
}

impl Allocator for FreeChoice {
    fn allocate(&self, instance: &Instance, request: &Request) -> Option<Allocation> {
        if (request.prune)(0.0) {
            return None;
        }
        let (plan, demand, sites) = (request.plan, &instance.demand, &instance.sites);
        work::spend(demand.len() * (10 + 4 * plan.len()));
        let shares: Vec<Share> = (0..demand.len()).map(|point| nearest_share(instance, plan, point)).collect();
        let misfit = |(site, load): (usize, f64)| (load - sites.capacity[site]).max(sites.min_load[site] - load);
        let misfit = loads_out_of_range(instance, plan, &shares).into_iter().map(misfit).reduce(|a, b| a + b);
        let shortfall = misfit.map(|misfit| Shortfall::InPlace(misfit / demand.total_load().max(tolerance::TINY)));
        Some(Allocation { shares, shortfall, ..Allocation::default() })
    }
}
