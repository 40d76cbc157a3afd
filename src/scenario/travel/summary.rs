//! What `check` says of a road network.

use std::collections::BTreeMap;

use serde::Serialize;

use super::osm::{Exclusion, Mode};

/// What became of a road file, and of the places that joined it. This is in the JSON of `check`.
#[derive(Serialize)]
pub struct RoadSummary {
    /// The mode whose rules were applied, if any were.
    pub mode: Option<Mode>,
    pub used: usize,
    pub left_out: BTreeMap<Exclusion, usize>,
    /// Of those used, the lines that no place may join because they are outside the main network.
    pub cut_off: usize,
    /// `None` if none joined.
    pub demand_moved: Option<Moved>,
    pub sites_moved: Option<Moved>,
}

/// How many metres places moved to join a road.
#[derive(Serialize)]
pub struct Moved {
    pub median: f64,
    pub longest: f64,
    /// The id of the place that moved furthest.
    pub furthest: String,
}
