//! `[travel]`: what a trip costs.

mod cache;
mod ends;
mod matrix;
mod network;
mod osm;
mod roads;
mod summary;
mod surface;

use std::sync::Arc;

pub use ends::Ends;
pub use matrix::{Side, stand_in_for_no_route};
pub use osm::{Exclusion, Mode, Tagged};
pub use summary::{Moved, RoadSummary};

use super::data::{Claim, Data, Frame};
use super::document::Setting;
use super::{Layer, keys};
use crate::error::Result;
use crate::input::Files;
use crate::model::{CostColumn, Rounding, Travel, Unit};
use crate::space::{Direction, Measure, Point, Spot};
use crate::text::{listing, plural};
use cache::{CachedRoutes, Finder};
use matrix::Layout;

/// The entry of a table of speeds for the classes that it does not list.
const OTHER_CLASSES: &str = "default";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Metric {
    Straight,
    /// The demand file's plane as it is.
    Flat(Measure),
    Matrix,
    Network,
    Surface,
}

/// A table such as `[travel]`, with the files that it names.
pub struct TravelTable<'a> {
    pub setting: Setting<'a>,
    pub metric: Metric,
    data: Option<Data<'a>>,
    elevation: Option<Data<'a>>,
    /// For a matrix, once the ids of the study have settled it.
    layout: Option<Layout>,
}

impl Metric {
    /// The metric that `table` asks for, after refusing the keys of the others.
    pub fn of(table: &Setting) -> Result<Self> {
        let metrics = [
            ("straight", Self::Straight),
            ("euclidean", Self::Flat(Measure::Plane)),
            ("manhattan", Self::Flat(Measure::Manhattan)),
            ("matrix", Self::Matrix),
            ("network", Self::Network),
            ("surface", Self::Surface),
        ];
        let metric = table.at("metric").choice(&metrics)?.unwrap_or(Self::Straight);
        if metric != Self::Network {
            table.refuse(
                keys::NETWORK,
                "needs a road network",
                "set metric = \"network\" and its `file`, or remove it",
            )?;
        }
        if !matches!(metric, Self::Network | Self::Surface) {
            let fix = "set metric = \"network\" or \"surface\" and its `file`, or remove it";
            table.refuse(keys::ROUTED, "needs a road network or a surface", fix)?;
        }
        if metric != Self::Surface {
            table.refuse(keys::SURFACE, "needs a surface", "set metric = \"surface\" and its `file`, or remove it")?;
        }
        if metric != Self::Matrix {
            table.refuse(keys::MATRIX, "describes a matrix", "set metric = \"matrix\", or remove it")?;
        }
        match metric {
            Self::Straight | Self::Flat(_) => {
                let fix = "set `metric` to \"matrix\", \"network\" or \"surface\", or remove it";
                table.refuse(keys::FILE, "is not read when travel is a distance between coordinates", fix)?;
            }
            _ if !table.at("file").is_set() => {
                return Err(table.at("file").missing(&format!("file = \"...\" under [{}]", table.name())));
            }
            Self::Matrix => table.refuse(&["crs"], "describes coordinates, and a matrix has none", "remove it")?,
            Self::Network | Self::Surface => {}
        }
        Ok(metric)
    }
}

impl<'a> TravelTable<'a> {
    pub fn read(files: &Files, setting: Setting<'a>, default_crs: &Setting) -> Result<Self> {
        let metric = Metric::of(&setting)?;
        let data = Data::read(files, &setting, metric == Metric::Matrix, default_crs)?;
        let crs = Some(setting.at("crs")).filter(Setting::is_set);
        let elevation = Data::named_by(files, &setting.at("elevation"), crs.as_ref().unwrap_or(default_crs))?;
        Ok(Self { setting, metric, data, elevation, layout: None })
    }

    pub fn files(&self) -> impl Iterator<Item = &Data<'a>> {
        self.data.iter().chain(&self.elevation)
    }

    /// Finds which way round a matrix is, from the files that list the demand and the sites.
    pub fn settle_layout(&mut self, listed: [Vec<&Data>; 2]) -> Result<()> {
        let matrix = self.data.as_ref().filter(|_| self.metric == Metric::Matrix);
        self.layout = matrix.map(|data| Layout::of(data, listed)).transpose()?;
        Ok(())
    }

    /// The file of a matrix, and the ids along one of its sides.
    pub fn ids(&self, side: Side) -> Option<(&'a str, Vec<&str>)> {
        let data = self.data.as_ref()?;
        Some((data.file, self.layout.as_ref()?.ids(data.table.as_deref()?, side)))
    }

    /// The travel costs, and the roads if they come from a network.
    pub fn build(self, frame: Option<&Frame>, ends: &Ends) -> Result<(Travel, Option<(Layer, RoadSummary)>)> {
        let Self { setting: table, metric, data, elevation, layout } = self;
        let roundings = [("down", Rounding::Down), ("nearest", Rounding::Nearest)];
        let rounding = table.at("round").choice(&roundings)?.unwrap_or_default();
        let directions = [("to_site", Direction::ToSite), ("from_site", Direction::FromSite)];
        let direction = table.at("direction").choice(&directions)?.unwrap_or(Direction::ToSite);
        let unit = unit(&table, metric, frame)?;
        frame.inspect(|frame| warn_of_degrees(ends.root, &table, metric, frame));
        let (points, sites) = (ends.points.demand.len(), ends.candidates.sites.len());
        let routed =
            |finder| Travel::routed(points, sites, Arc::new(CachedRoutes::new(finder)), rounding, unit.clone());
        let (travel, roads) = match (data, layout, frame) {
            (Some(data), Some(layout), _) => {
                let columns = matrix::costs(&data, layout, &unit, ends)?;
                warn_of_idle_sites(&table.at("file"), &columns, &ends.candidates.sites.ids);
                (Travel::matrix(points, columns, rounding, unit), None)
            }
            (Some(data), None, Some(frame)) if metric == Metric::Surface => {
                (routed(Finder::Surface(surface::routes(data, elevation, direction, frame, ends)?)), None)
            }
            (Some(data), None, Some(frame)) => {
                let (routes, layer, summary) = network::routes(data, direction, frame, ends)?;
                (routed(Finder::Roads(routes)), Some((layer, summary)))
            }
            _ => {
                let (measure, demand, sites) = spots(metric, frame, ends)?;
                return Ok((Travel::geometric(measure, demand, sites, rounding, unit), None));
            }
        };
        warn_of_stranded_points(&table.at("file"), &travel, ends);
        Ok((travel, roads))
    }
}

fn spots(metric: Metric, frame: Option<&Frame>, ends: &Ends) -> Result<(Measure, Vec<Spot>, Vec<Spot>)> {
    let (demand, sites) = (&ends.points.at, &ends.candidates.at);
    let flat = |points: &[Point]| points.iter().copied().map(Spot::on_plane).collect();
    match (metric, frame, &ends.candidates.sites.positions) {
        (Metric::Straight, _, Some((measure, spots))) if demand == sites => {
            Ok((*measure, spots.clone(), spots.clone()))
        }
        (Metric::Straight, Some(frame), Some((measure, spots))) => {
            let demand = frame.ground.spots(demand).map_err(|error| ends.root.find("demand.file").locate(error))?;
            Ok((*measure, demand, spots.clone()))
        }
        (Metric::Flat(measure), ..) => Ok((measure, flat(demand), flat(sites))),
        _ => Ok((Measure::Plane, flat(demand), flat(sites))),
    }
}

/// `unit` is only a label, so it is refused where it would contradict the unit that costs are known to be in.
fn unit(table: &Setting, metric: Metric, frame: Option<&Frame>) -> Result<Unit> {
    let known = match (metric, frame.and_then(Frame::crs)) {
        (Metric::Network, _) if roads::is_timed(table)? => Some(Unit::minutes()),
        (Metric::Network, _) => Some(Unit::metres()),
        (Metric::Surface, _) => Some(Unit::minutes()),
        (Metric::Matrix, _) | (_, None) => None,
        (Metric::Flat(_), Some(crs)) if crs.is_degrees() => Some(Unit::new("degrees")),
        (Metric::Flat(_), Some(crs)) if crs.is_in_feet() => Some(Unit::feet()),
        (Metric::Flat(_), Some(crs)) if crs.metres_per_unit() != Some(1.0) => None,
        _ => Some(Unit::metres()),
    };
    match (table.at("unit").text()?.map(Unit::new), known) {
        (Some(label), Some(known)) if !label.is(&known) => Err(table
            .at("unit")
            .error(format!("`unit` is a label and converts nothing; these trips are in \"{known}\""))
            .fix("remove it")),
        (label, known) => {
            Ok(label.or(known).or(matches!(metric, Metric::Straight).then(Unit::metres)).unwrap_or_default())
        }
    }
}

fn warn_of_degrees(root: &Setting, table: &Setting, metric: Metric, frame: &Frame) {
    if matches!(metric, Metric::Flat(_)) && frame.crs().is_some_and(|crs| crs.is_geographic()) {
        table.at("metric").warn("this measures trips in degrees; metric = \"straight\" gives metres");
    }
    if frame.anchor().may_be_degrees() && frame.claim != Claim::Plane {
        root.find("demand.file").warn(
            "the coordinates look like degrees, and are measured as a plane; \
             set crs = \"EPSG:4326\" at the top if they are degrees, or crs = \"plane\" if not",
        );
    }
}

fn warn_of_stranded_points(key: &Setting, travel: &Travel, ends: &Ends) {
    let (demand, every_site) = (&ends.points.demand, Vec::from_iter(0..ends.candidates.sites.len()));
    let trips = travel.order().into_iter().zip(travel.nearest_of_many(&every_site));
    let stranded = trips.filter(|&(point, trip)| trip.is_infinite() && !demand.is_empty_at(point));
    let ids: Vec<&String> = stranded.map(|(point, _)| &demand.ids[point]).collect();
    if !ids.is_empty() {
        key.warn(format!("{} can reach no site: {}", plural(ids.len(), "demand point"), listing(ids, 5)));
    }
}

fn warn_of_idle_sites(key: &Setting, columns: &[CostColumn], ids: &[String]) {
    let idle = ids.iter().zip(columns).filter(|(_, column)| column.costs().iter().all(|cost| cost.is_infinite()));
    let ids: Vec<&String> = idle.map(|(id, _)| id).collect();
    if !ids.is_empty() {
        key.warn(format!("no demand point can reach {}: {}", plural(ids.len(), "site"), listing(ids, 5)));
    }
}
