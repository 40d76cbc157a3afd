//! Who goes where under one plan, with all that the screens say of it worked out ahead.

use super::LoadedStudy;
use crate::error::Result;
use crate::evaluate::SiteDetail;
use crate::model::Plan;
use crate::present::{AllocationSummary, Histogram, TripBands, UnderForecast, amount};

const MOST_BANDS: usize = 10;

pub struct PlanAllocation {
    /// The plan's sites.
    pub key: Vec<String>,
    /// In the same order, which is that of the sites' file.
    pub sites: Vec<SiteDetail>,
    pub summary: AllocationSummary,
    /// The place in `key` of the site that serves most of each point.
    pub site_of: Vec<Option<u32>>,
    /// See [`UnderForecast::table`].
    pub forecasts: Vec<Vec<String>>,
    /// Each point's band of trips, and each band's name.
    pub band_of: Vec<u8>,
    pub band_names: Vec<String>,
    /// The rules that it breaks, in words.
    pub broken: Vec<String>,
    /// See [`AllocationSummary::facts`].
    pub facts: Vec<String>,
    /// Round lengths of trip, and the share of all weight in the band up to each.
    pub bands: Vec<(String, f64)>,
}

impl PlanAllocation {
    pub fn new(LoadedStudy { study, scorer, .. }: &LoadedStudy, key: Vec<String>) -> Result<Self> {
        let (problem, open) = (&study.problem, Plan::new(study.problem.sites.find(&key)?));
        let summary = AllocationSummary::new(problem, scorer.detail(&open));
        let slots: rustc_hash::FxHashMap<usize, u32> = open.iter().copied().zip(0..).collect();
        let site_of = summary.allocation.chunk_by(|a, b| a.point == b.point).map(|shares| {
            let served = shares.iter().filter_map(|share| Some((share.site?, share.share)));
            served.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(site, _)| slots[&site])
        });
        let Histogram { width, shares } = Histogram::new(problem, &[&summary], MOST_BANDS);
        let band = |(&share, nth): (&f64, u32)| {
            (format!("to {}", amount(width * f64::from(nth), &problem.travel.unit)), share)
        };

        let trip_bands = TripBands::new(study, &summary);
        let band_of =
            summary.allocation.chunk_by(|a, b| a.point == b.point).map(|shares| trip_bands.of(shares[0].travel) as u8);
        Ok(Self {
            forecasts: UnderForecast::table(&UnderForecast::all(study, &summary.plan)),
            band_of: band_of.collect(),
            band_names: trip_bands.names,
            key: problem.sites.ids_of(&open),
            broken: summary.described_violations(problem),
            sites: summary.sites.clone(),
            site_of: site_of.collect(),
            facts: summary.facts(study),
            bands: shares[0].iter().zip(1..).map(band).filter(|_| summary.longest_trip() > 0.0).collect(),
            summary,
        })
    }
}
