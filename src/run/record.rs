//! What a run holds. This is the JSON of `solve` and the saved file, so keys are only ever added.

use serde::{Deserialize, Serialize};

use crate::clock::Ending;
use crate::decide::{Decisions, nulls_as_nan, same_values};
use crate::model::objective::Kind;
use crate::model::{AllocationMethod, DisplayFormat, Sense, Status};
use crate::scenario::{Source, Study};
use crate::search::Algorithm;
use crate::search::{Contribution, Step};
use crate::space::Point;

/// The format that this version writes.
pub const FORMAT: u32 = 1;
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The outcome of a search, and what people have decided about it. It holds no clock time, so one seed gives one file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Run {
    pub format: u32,
    /// The version of sitefront that searched.
    pub version: String,
    pub name: String,
    pub description: String,
    pub credits: Vec<String>,
    pub objectives: Vec<ObjectiveInfo>,
    /// Feasible and non-dominated, best first in the first objective. Empty only while a search is young.
    pub plans: Vec<RunPlan>,
    /// See [`Self::certificate`].
    pub(super) proven: bool,
    /// For each objective, a value that no plan can beat.
    pub bounds: Vec<Option<f64>>,
    pub baselines: Vec<Baseline>,
    pub today: Option<Today>,
    /// Every site; or, where there are thousands, those that some plan opens.
    pub sites: Vec<SiteNote>,
    /// The coordinate system of the sites' `at`, if known.
    pub crs: Option<String>,
    pub decisions: Decisions,
    pub search: SearchRecord,
    pub scenario: Source,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ObjectiveInfo {
    pub name: String,
    pub sense: Sense,
    pub kind: String,
    #[serde(rename = "reading")]
    pub display: DisplayFormat,
    /// The best and the worst value, if the scenario states them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub scale: Option<(f64, f64)>,
    /// See [`Run::certificate`].
    pub(super) optimistic: bool,
}

impl ObjectiveInfo {
    /// Its `display`, with what a run of release 0.1 left unsaid: that a mean distance to a layer is per site.
    pub fn display_format(&self) -> DisplayFormat {
        let is_of_layer = Kind::named(&self.kind).is_some_and(|kind| kind.keys.contains(&"layer"));
        let is_per_site = self.display.is_per_site || (is_of_layer && self.display.label.starts_with("mean "));
        DisplayFormat { is_per_site, ..self.display.clone() }
    }
    /// Its usual label, if its label says that values include charges for the unserved.
    pub fn label_without_charges(&self) -> Option<&'static str> {
        let (charged, usual) = Kind::named(&self.kind)?.charged_label?;
        self.display.label.contains(charged).then_some(usual)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RunPlan {
    /// Its place in the run, from "1"; or the next number, for one that the proof of a pick added. While a search runs,
    /// only `sites` identify a plan.
    pub id: String,
    /// In the order of the sites' file.
    pub sites: Vec<String>,
    /// In real units: a maximised objective is not negated.
    pub values: Vec<f64>,
    /// The weight that goes unserved, where `values` include a charge for that.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub unserved: f64,
}

/// What a search on one weighted sum found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Baseline {
    pub weights: Vec<f64>,
    pub sites: Vec<String>,
    pub values: Vec<f64>,
    /// No plan's weighted sum is better by more than this share of the objectives' ranges.
    pub gap: Option<f64>,
}

/// The sites that are open today, scored like a plan.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Today {
    pub sites: Vec<String>,
    /// NaN, which is `null` in JSON, for an objective that needs everybody's trip when some have none.
    #[serde(deserialize_with = "nulls_as_nan")]
    pub values: Vec<f64>,
    pub feasible: bool,
    /// The weight that has no site.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub unserved: f64,
    /// See [`crate::evaluate::Detail::ignores_loads`].
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub ignores_loads: bool,
}

impl PartialEq for Today {
    fn eq(&self, other: &Self) -> bool {
        (&self.sites, self.feasible, self.unserved) == (&other.sites, other.feasible, other.unserved)
            && same_values(&self.values, &other.values)
    }
}

fn is_zero(value: &f64) -> bool {
    *value == 0.0
}

/// Enough of a site to name it and draw it without the input files.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SiteNote {
    pub id: String,
    pub label: Option<String>,
    pub status: Status,
    pub at: Option<Point>,
}

impl SiteNote {
    pub fn of(study: &Study, site: usize) -> Self {
        Self {
            id: study.problem.sites.ids[site].clone(),
            label: study.site_label(site).map(str::to_owned),
            status: study.problem.sites.status[site],
            at: study.map.as_ref().map(|map| map.sites[site]),
        }
    }
}

/// How the search went.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SearchRecord {
    pub algorithm: Algorithm,
    pub seed: u64,
    /// The seeds of the other runs that were merged into this one.
    pub merged_seeds: Vec<u64>,
    pub ending: Ending,
    pub generations: usize,
    pub evaluations: u64,
    /// Plans on the front before it was thinned to `max_plans`.
    pub plans_found: usize,
    /// See [`Run::certificate`].
    pub(super) enumerated: bool,
    /// Sites that the search did not try, as there was no time or memory to work out the trips to them.
    #[serde(default)]
    pub sites_left_out: usize,
    pub allocation: AllocationMethod,
    pub inner_generations: u64,
    pub inner_evaluations: u64,
    /// The most by which any plan's travel may exceed that of its best allocation, as a share; 0 when all are exact.
    pub allocation_gap: f64,
    pub history: Vec<Step>,
    /// What each part of the search spent and found.
    #[serde(default)]
    pub activities: Vec<Contribution>,
}

impl Run {
    pub fn is_of_this_version(&self) -> bool {
        self.version == VERSION
    }

    /// Each objective's sign: what its values are multiplied by so that less is better.
    pub fn signs(&self) -> Vec<f64> {
        self.objectives.iter().map(|objective| objective.sense.sign()).collect()
    }

    pub fn today_sites(&self) -> Option<&[String]> {
        self.today.as_ref().map(|today| &today.sites[..])
    }

    /// Whether some plan's values include a charge for people who go unserved.
    pub fn has_charges(&self) -> bool {
        self.plans.iter().any(|plan| plan.unserved > 0.0)
    }
    pub(super) fn last_id(&self) -> usize {
        self.plans.iter().filter_map(|plan| plan.id.parse().ok()).max().unwrap_or(0)
    }

    /// The plan with this id.
    pub fn plan(&self, id: &str) -> crate::error::Result<&RunPlan> {
        self.plans.iter().find(|plan| plan.id == id).ok_or_else(|| {
            crate::error::Error::input(format!("the run has no plan \"{id}\""))
                .fix(format!("its plans are numbered 1 to {}; `sitefront rank` lists them", self.last_id()))
        })
    }
}
