//! The places where a facility is or could be.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::space::{Measure, Spot};
use crate::text::suggestion;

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

/// Every vector but `type_names` has one entry a site.
#[derive(Clone, Debug)]
pub struct Sites {
    pub ids: Vec<String>,
    /// Infinite where unlimited.
    pub capacity: Vec<f64>,
    pub min_load: Vec<f64>,
    pub cost: Vec<f64>,
    pub attractiveness: Vec<f64>,
    pub status: Vec<Status>,
    /// Indices into `type_names`.
    pub types: Vec<Option<usize>>,
    pub type_names: Vec<String>,
    /// For straight distances between sites; `None` without coordinates.
    pub positions: Option<(Measure, Vec<Spot>)>,
    /// Where candidates come in sizes: each site's place, ascending. A plan opens one site of a place at most.
    pub place_of: Option<Vec<usize>>,
}

impl Sites {
    pub fn len(&self) -> usize {
        self.ids.len()
    }

    /// The straight distance between two sites; 0 without coordinates.
    #[inline]
    pub fn apart(&self, a: usize, b: usize) -> f64 {
        self.positions.as_ref().map_or(0.0, |(measure, spots)| measure.between(spots[a], spots[b]))
    }

    /// Whether two sites are sizes of one place, or the same site.
    #[inline]
    pub fn share_a_place(&self, a: usize, b: usize) -> bool {
        self.place_of.as_ref().map_or(a == b, |places| places[a] == places[b])
    }

    /// How many places some sites, ascending, stand at.
    pub fn places_among(&self, sites: &[usize]) -> usize {
        sites.chunk_by(|&a, &b| self.share_a_place(a, b)).count()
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
