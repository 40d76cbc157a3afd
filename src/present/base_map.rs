//! A study's geography laid flat, east and north, once for all of its maps.

use geo::orient::{Direction, Orient};
use geo::{Geometry, LineString, Polygon};

use super::round_down;
use super::units::readable;
use crate::model::Unit;
use crate::parallel;
use crate::run::Run;
use crate::scenario::{LayerRole, Study};
use crate::sort::Sort;
use crate::space::{Bounds, Crs, Ground, MapPlane, Part, Point, parts};
use crate::text::number;

/// What a map shows, and in what unit.
#[derive(Clone)]
pub struct MapFrame {
    pub plane: MapPlane,
    /// Round the demand and the sites.
    pub bounds: Bounds,
    /// Whether it has a north.
    pub is_on_earth: bool,
    /// Metres, unless it is a plain plane in some other unit.
    pub unit: Unit,
}

pub struct BaseMap {
    pub frame: MapFrame,
    pub demand: Vec<Point>,
    pub sites: Vec<Point>,
    /// From the back to the front.
    pub layers: Vec<MapLayer>,
}

pub struct MapLayer {
    pub name: String,
    pub role: LayerRole,
    pub points: Vec<Point>,
    /// The longest first.
    pub lines: Vec<Vec<Point>>,
    /// Each an outer ring and its holes, the largest first.
    pub areas: Vec<Vec<Vec<Point>>>,
}

fn unit_of(is_in_metres: bool) -> Unit {
    if is_in_metres { Unit::metres() } else { Unit::new("units") }
}

impl MapFrame {
    /// Round the sites that a run notes; `None` if it has no places for them.
    pub fn of_run(run: &Run) -> Option<Self> {
        let (crs, places) = (run.crs.as_deref().map(Crs::stated), || run.sites.iter().filter_map(|note| note.at));
        let plane = MapPlane::new(&Ground::new(crs.as_ref(), places()), places());
        let bounds = Bounds::of(places().filter_map(|at| plane.to_map(at)))?;
        Some(Self { plane, bounds, is_on_earth: crs.is_some(), unit: unit_of(crs.is_some()) })
    }

    /// The longest round length up to `most`, and its label: `500 m`, `2 km`.
    pub fn scale_bar(&self, most: f64) -> (f64, String) {
        let length = round_down(most);
        let (unit, divisor) = readable(&self.unit, length, 1.0);
        (length, unit.after(&number(length / divisor)))
    }
}

impl BaseMap {
    /// `None` without coordinates.
    pub fn of_study(study: &Study) -> Option<Self> {
        let map = study.map.as_ref()?;
        let flat =
            |places: &[Point]| -> Vec<Point> { parallel::map(places, |&at| map.plane.to_map(at).unwrap_or_default()) };
        let (demand, sites) = (flat(&map.demand), flat(&map.sites));
        let mut layers: Vec<MapLayer> =
            map.layers.iter().map(|layer| MapLayer::new(&layer.name, layer.role, &layer.shapes, &map.plane)).collect();
        layers.push(MapLayer::new(
            "demand areas",
            LayerRole::Demand,
            map.areas.iter().map(|area| &area.shape),
            &map.plane,
        ));
        layers.retain(|layer| layer.paths().next().is_some());
        layers.sort_on(|layer| std::cmp::Reverse(layer.role));
        let frame = MapFrame {
            plane: map.plane.clone(),
            bounds: Bounds::of(demand.iter().chain(&sites).copied())?,
            is_on_earth: map.crs.is_some(),
            unit: unit_of(map.crs.is_some() || study.problem.travel.unit.is(&Unit::metres())),
        };
        Some(Self { frame, demand, sites, layers })
    }
}

pub(super) fn flat(line: &LineString, plane: &MapPlane) -> Vec<Point> {
    line.coords().filter_map(|at| plane.to_map(Point::new(at.x, at.y))).collect()
}

/// The outer ring, and then the holes, which run the other way.
pub fn flat_rings(polygon: &Polygon, plane: &MapPlane) -> Vec<Vec<Point>> {
    let polygon = polygon.orient(Direction::Default);
    [polygon.exterior()].into_iter().chain(polygon.interiors()).map(|ring| flat(ring, plane)).collect()
}

impl MapLayer {
    fn new<'a>(name: &str, role: LayerRole, shapes: impl IntoIterator<Item = &'a Geometry>, plane: &MapPlane) -> Self {
        let (points, lines, areas) = Default::default();
        let mut layer = Self { name: name.replace('_', " "), role, points, lines, areas };
        for part in shapes.into_iter().flat_map(parts) {
            match part {
                Part::Point(at) => layer.points.extend(plane.to_map(Point::new(at.x, at.y))),
                Part::Line(line) => layer.lines.push(flat(line, plane)),
                Part::Polygon(polygon) => layer.areas.push(flat_rings(polygon, plane)),
            }
        }
        // The bits of a length order as the length does.
        let longest_first =
            |line: &[Point]| !line.windows(2).map(|step| (step[1] - step[0]).norm()).fold(0.0, |a, b| a + b).to_bits();
        layer.lines.sort_on(|line| longest_first(line));
        layer.areas.sort_on(|rings| longest_first(&rings[0]));
        layer
    }

    /// Its lines and its polygons' rings; a point is a path of one.
    pub fn paths(&self) -> impl Iterator<Item = &[Point]> {
        self.lines.iter().chain(self.areas.iter().flatten()).map(Vec::as_slice).chain(self.points.chunks(1))
    }
}
