//! What a report's maps are drawn from: the base map, and the sites to mark on it.

use nalgebra::Vector2;

use crate::model::Status;
use crate::present::{BaseMap, MapFrame};
use crate::run::Run;
use crate::scenario::{Map, Study};
use crate::space::Point;

pub struct MapData<'a> {
    pub(super) base: BaseMap,
    pub(super) study: Option<(&'a Study, &'a Map)>,
    /// Without the candidates, where every cell of a raster is one.
    pub(super) sites: Vec<Site<'a>>,
}

pub(super) struct Site<'a> {
    pub id: &'a str,
    pub status: Status,
    pub at: Point,
}

impl<'a> MapData<'a> {
    /// `None` without coordinates. Without the study it holds the sites alone.
    pub fn new(run: &'a Run, study: Option<&'a Study>) -> Option<Self> {
        if let Some(study) = study {
            return Self::of_study(study);
        }
        let frame = MapFrame::of_run(run)?;
        let notes = run.sites.iter();
        let sites = notes
            .filter_map(|note| Some(Site { id: &note.id, status: note.status, at: frame.plane.to_map(note.at?)? }));
        Some(Self {
            sites: sites.collect(),
            study: None,
            base: BaseMap { frame, demand: Vec::new(), sites: Vec::new(), layers: Vec::new() },
        })
    }

    pub fn of_study(study: &'a Study) -> Option<Self> {
        let (map, all) = (study.map.as_ref()?, &study.problem.sites);
        let anywhere = study.problem.grid.as_ref().is_some_and(|grid| grid.sites_are_cells);
        let marked = all.with_status(|status| !anywhere || status != Status::Candidate);
        let site = |site: usize| {
            Some(Site { id: &all.ids[site], status: all.status[site], at: map.plane.to_map(map.sites[site])? })
        };
        Some(Self {
            base: BaseMap::of_study(study)?,
            study: Some((study, map)),
            sites: marked.filter_map(site).collect(),
        })
    }

    /// The width and height to be shown, neither of them 0.
    pub(super) fn span(&self) -> Vector2<f64> {
        let span = self.base.frame.bounds.max - self.base.frame.bounds.min;
        let least = if span.max() > 0.0 { span.max() * 0.1 } else { 100.0 };
        span.map(|side| side.max(least))
    }

    /// The height that suits a map of this width.
    pub fn height_for(&self, width: f64) -> f64 {
        width * (self.span().y / self.span().x).max(0.5)
    }
}
