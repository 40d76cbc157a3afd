//! Travel along a road network.

use geo::Geometry;

use super::{Ends, Moved, RoadSummary, roads};
use crate::error::{Error, Result};
use crate::scenario::data::{Data, Frame};
use crate::scenario::document::{Setting, Span};
use crate::scenario::{Layer, LayerRole};
use crate::sort::Sort;
use crate::space::{Direction, Islands, Network, Part, Road, Routes, Stop, parts};
use crate::text::{listing, number, plural};

/// A point further than this many metres from any road is worth a warning.
const LONG_SNAP: f64 = 1000.0;

/// The demand points or the sites, where they join the roads.
struct Side<'a> {
    noun: &'static str,
    ids: &'a [String],
    stops: Vec<Stop>,
}

/// The routes between the study's points and sites, the roads to draw, and what to say of them.
pub fn routes(data: Data, direction: Direction, frame: &Frame, ends: &Ends) -> Result<(Routes, Layer, RoadSummary)> {
    let (setting, file, table, is_osm) = (data.setting.clone(), data.file, data.table.clone(), data.is_osm);
    let key = setting.at("file");
    let max_snap = setting.at("max_snap").number(Span::FromZero)?;
    let transform = frame.admit(&data)?;
    let mut lines = lines_of(Frame::shapes(data, transform.as_ref()));
    let Some(table) = table.filter(|_| !lines.is_empty()) else {
        return Err(key
            .error(format!("{file} has no lines to make roads from"))
            .fix("use a file, or a layer, of lines"));
    };
    let mut rows: Vec<usize> = lines.iter().map(|(row, _)| *row).collect();
    rows.dedup();
    let (roads, is_timed) = (roads::read(&setting, &table, rows, is_osm)?, roads::is_timed(&setting)?);
    if !roads.uses.values().any(|usage| usage.has_access) {
        return Err(key
            .error(format!("{file} has no open road on which such a trip can start"))
            .fix("check `mode`, `where` and `oneway`, or use an extract of a wider area"));
    }
    lines.retain(|(row, _)| roads.uses.contains_key(row));

    let in_file = |error: Error| key.locate(error.in_file(file));
    let used = lines.iter().map(|(row, geometry)| {
        let usage = roads.uses[row];
        Road { geometry, speed: is_timed.then_some(usage.speed), oneway: usage.oneway, has_access: usage.has_access }
    });
    let network = Network::new(&frame.ground, used).map_err(in_file)?;
    let usual = if roads.mode.is_some() { Islands::Drop } else { Islands::Keep };
    let islands = setting.at("islands").choice(&[("keep", Islands::Keep), ("drop", Islands::Drop)])?.unwrap_or(usual);
    let stops = |places, end| network.stops(places, end, islands, max_snap).map_err(in_file);
    let [point_end, site_end] = direction.ends();
    let sides = [
        Side { noun: "demand point", ids: &ends.points.demand.ids, stops: stops(&ends.points.at, point_end)? },
        Side { noun: "site", ids: &ends.candidates.sites.ids, stops: stops(&ends.candidates.at, site_end)? },
    ];
    warn_of_snaps(&setting, &network, &sides);

    let summary = RoadSummary {
        mode: roads.mode,
        used: roads.uses.len(),
        left_out: roads.left_out,
        cut_off: if islands == Islands::Drop { network.lines_cut_off() } else { 0 },
        demand_moved: sides[0].moved(),
        sites_moved: sides[1].moved(),
    };
    let routes = Routes::new(&network, &sides[0].stops, &sides[1].stops, direction);
    Ok((routes, Layer::new("roads", LayerRole::Roads, lines, Some(&table)), summary))
}

/// Every line of the shapes, with its row.
fn lines_of(shapes: Vec<Option<Geometry>>) -> Vec<(usize, Geometry)> {
    let mut lines = Vec::new();
    for (row, shape) in shapes.into_iter().enumerate() {
        match shape {
            Some(line @ Geometry::LineString(_)) => lines.push((row, line)),
            other => lines.extend(other.iter().flat_map(parts).filter_map(|part| match part {
                Part::Line(line) => Some((row, line.clone().into())),
                _ => None,
            })),
        }
    }
    lines
}

impl Side<'_> {
    fn moved(&self) -> Option<Moved> {
        let snapped = self.stops.iter().zip(self.ids).filter_map(|(stop, id)| Some((stop.snap?.distance, id)));
        let mut moves: Vec<(f64, &String)> = snapped.collect();
        moves.sort_rising(|it| it.0);
        let &(longest, furthest) = moves.last()?;
        Some(Moved { median: moves[moves.len() / 2].0, longest, furthest: furthest.clone() })
    }

    /// `3 sites (a, b and c)`, if any fits.
    fn those(&self, fits: impl Fn(&Stop) -> bool) -> Option<String> {
        let ids: Vec<&String> =
            self.ids.iter().zip(&self.stops).filter(|(_, stop)| fits(stop)).map(|(id, _)| id).collect();
        (!ids.is_empty()).then(|| format!("{} ({})", plural(ids.len(), self.noun), listing(ids, 3)))
    }
}

fn warn_of_snaps(setting: &Setting, network: &Network, sides: &[Side; 2]) {
    let mut joined = vec![0_usize; network.islands()];
    sides.iter().flat_map(|side| &side.stops).filter_map(|stop| stop.snap).for_each(|snap| joined[snap.island] += 1);
    let main = (0..joined.len()).rev().max_by_key(|&island| joined[island]);
    let (file, max_snap) = (setting.at("file"), setting.at("max_snap"));
    for side in sides {
        if let Some(those) = side.those(|stop| stop.snap.is_none()) {
            max_snap.warn(format!("no road is within `max_snap` of {those}, so no trip starts or ends there"));
        }
        let far = side.those(|stop| !max_snap.is_set() && stop.snap.is_some_and(|snap| snap.distance > LONG_SNAP));
        if let Some((those, moved)) = far.and_then(|those| Some((those, side.moved()?))) {
            let (long, longest) = (number(LONG_SNAP), number(moved.longest));
            file.warn(format!(
                "the nearest road is over {long} m from {those}, up to {longest} m; \
                 that leg counts as road, and `max_snap` limits it"
            ));
        }
        if let Some(those) = side.those(|stop| stop.snap.is_some_and(|snap| Some(snap.island) != main)) {
            file.warn(format!(
                "the roads form {}, and the main one does not reach {those}; \
                 lines join only at a shared vertex, and islands = \"drop\" joins everything to the longest",
                plural(joined.len(), "island")
            ));
        }
    }
}
