//! What a report's maps are drawn from: the base map, and the sites to mark on it.

use std::ops::Range;

use crate::model::Status;
use crate::parallel;
use crate::present::{BaseMap, MapFrame, flat_rings};
use crate::run::Run;
use crate::scenario::{Map, Study};
use crate::space::{Part, Point, parts};

/// More polygons of demand than this are too small to tell from dots.
const MOST_POLYGONS: usize = 6_000;

pub struct MapData<'a> {
    pub(super) base: BaseMap,
    /// `None` unless the demand has coordinates.
    pub(super) study: Option<(&'a Study, &'a Map)>,
    /// Empty unless every demand point stands for one.
    pub(super) polygons: Vec<DemandPolygon>,
    /// Without the candidates, where every cell of a raster is one.
    pub(super) sites: Vec<Site<'a>>,
}

pub(super) struct DemandPolygon {
    pub points: Range<usize>,
    /// Outer rings and holes, which run opposite ways.
    pub rings: Vec<Vec<Point>>,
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
            polygons: Vec::new(),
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
        let polygon = |area: &crate::scenario::Area| {
            let rings = parts(&area.shape).into_iter().flat_map(|part| match part {
                Part::Polygon(polygon) => flat_rings(polygon, &map.plane),
                _ => Vec::new(),
            });
            DemandPolygon { points: area.points.clone(), rings: rings.collect() }
        };
        let is_all_polygons = map.areas.iter().map(|area| area.points.len()).sum::<usize>() == map.demand.len();
        let areas = if is_all_polygons && map.areas.len() <= MOST_POLYGONS { &map.areas[..] } else { &[] };
        Some(Self {
            base: BaseMap::of_study(study)?,
            study: study.map_of_demand().map(|map| (study, map)),
            polygons: parallel::map(areas, polygon),
            sites: marked.filter_map(site).collect(),
        })
    }

    pub fn frame(&self) -> &MapFrame {
        &self.base.frame
    }

    pub fn has_few_sites(&self) -> bool {
        self.sites.len() <= 30
    }

    pub fn has_demand(&self) -> bool {
        self.study.is_some()
    }
}
