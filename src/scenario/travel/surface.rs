//! Travel across open country: a raster of minutes for each metre, or of land classes with a speed each.

use std::collections::BTreeSet;

use super::Ends;
use crate::error::{Error, Result};
use crate::model::Cell;
use crate::parallel;
use crate::scenario::cells::cell_id;
use crate::scenario::data::{Data, Frame, Placed, Places};
use crate::scenario::document::{Setting, Span};
use crate::scenario::limits;
use crate::space::{Direction, Ground, Point, Raster, Surface, SurfaceRoutes, Transform, is_marker};
use crate::text::{count, listing, number, plural};

/// Minutes for each metre at 1 km/h.
const PACE_AT_ONE: f64 = 0.06;
/// A raster with more different values than this holds no classes.
const MOST_CLASSES: usize = 1_000;

/// A raster, and the conversion from its system to the study's.
struct Sheet {
    raster: Raster,
    ground: Ground,
    to_study: Option<Transform>,
}

impl Sheet {
    fn new(data: Data, frame: &Frame) -> Result<Self> {
        let key = data.setting.at("file");
        if data.table.is_some() {
            return Err(key.error(format!("{} is not a raster", data.file)).fix("use a GeoTIFF or an ASCII grid"));
        }
        let to_study = frame.admit(&data)?;
        let Placed { places, claim } = data.placed?;
        let ground = Ground::new(claim.crs().as_ref().or(frame.crs()), places.sample());
        let Places::Raster(raster) = places else { unreachable!("what has no table is a raster") };
        let fix = "clip the raster to the study area, or make its cells larger";
        key.limit(raster.values().len() as f64, limits::CELLS, "cells", fix)?;
        Ok(Self { raster, ground, to_study })
    }

    /// Places of the study, in the raster's coordinates.
    fn own(&self, places: &[Point]) -> Vec<Option<Point>> {
        let from_study = self.to_study.as_ref().map(Transform::reversed);
        parallel::map(places, |&at| converted(from_study.as_ref(), at))
    }
}

fn converted(transform: Option<&Transform>, at: Point) -> Option<Point> {
    transform.map_or(Some(at), |transform| transform.point(at).ok())
}

pub fn routes(
    data: Data,
    elevation: Option<Data>,
    direction: Direction,
    frame: &Frame,
    ends: &Ends,
) -> Result<SurfaceRoutes> {
    let (setting, file) = (data.setting.clone(), data.file);
    let (key, mut sheet) = (setting.at("file"), Sheet::new(data, frame)?);
    if setting.at("speed").is_set() {
        paces_from_speeds(&setting.at("speed"), sheet.raster.values_mut(), file)?;
    } else {
        check_paces(&key, &sheet.raster, file)?;
    }
    if elevation.is_none() && setting.at("direction").is_set() {
        setting.at("direction").warn("`direction` has no effect: without `elevation`, a trip takes as long either way");
    }
    let heights = elevation.map(|data| heights(data, &sheet, frame)).transpose()?;
    let (points, sites) = (sheet.own(&ends.points.at), sheet.own(&ends.candidates.at));
    let is_stuck = |at: &Option<Point>| at.and_then(|at| sheet.raster.value_at(at)).is_none();
    if points.iter().all(is_stuck) {
        return Err(key
            .error(format!("no demand point stands on ground that {file} lets anybody cross"))
            .fix("check that the raster covers the study area, and its `crs`, `speed` and `missing`"));
    }
    let (demand, listed) = (&ends.points.demand, ends.candidates.rows.rows.len());
    let stuck: Vec<usize> = (0..points.len()).filter(|&at| is_stuck(&points[at]) && !demand.is_empty_at(at)).collect();
    if !stuck.is_empty() {
        let (people, places) = (number(stuck.iter().map(|&at| demand.weight[at]).sum()), plural(stuck.len(), "point"));
        let ids = listing(stuck.iter().map(|&at| &demand.ids[at]), 3);
        key.warn(format!(
            "{people} {} at {places} ({ids}) are on a barrier or off the surface, and cannot travel",
            demand.unit
        ));
    }
    let ids: Vec<&String> =
        (0..listed).filter(|&site| is_stuck(&sites[site])).map(|site| &ends.candidates.sites.ids[site]).collect();
    if !ids.is_empty() {
        key.warn(format!(
            "nobody can travel to {} on a barrier or off the surface: {}",
            plural(ids.len(), "site"),
            listing(ids, 5)
        ));
    }
    let surface = Surface { paces: &sheet.raster, ground: &sheet.ground, heights: heights.as_deref() };
    SurfaceRoutes::new(&surface, &points, &sites, direction).map_err(|error| key.locate(error.in_file(file)))
}

/// Replaces each cell's class by its pace.
fn paces_from_speeds(setting: &Setting, cells: &mut [f64], file: &str) -> Result<()> {
    let pace = |speed: &Setting| {
        Ok(speed.number(Span::FromZero)?.map(|it| if it > 0.0 { PACE_AT_ONE / it } else { f64::NAN }))
    };
    let (mut by_class, mut other) = (Vec::new(), None);
    if !setting.is_table() {
        other = pace(setting)
            .map_err(|error: Error| error.fix("write km/h for each class, as in speed = { 1 = 6, 2 = 4 }"))?;
    }
    for (class, speed) in if setting.is_table() { setting.entries()? } else { Vec::new() } {
        match class.parse::<f64>() {
            Ok(class) => by_class.extend(pace(&speed)?.map(|pace| (class, pace))),
            Err(_) if class == super::OTHER_CLASSES => other = pace(&speed)?,
            Err(_) => {
                let error = speed.key_error(format!("a raster's classes are numbers, and \"{class}\" is not one"));
                return Err(error.fix("write km/h for each class, as in speed = { 1 = 6, 2 = 4 }"));
            }
        }
    }
    let (mut unlisted, mut is_used) = (BTreeSet::new(), vec![false; by_class.len()]);
    for cell in cells.iter_mut().filter(|cell| !cell.is_nan()) {
        match (by_class.iter().position(|(class, _)| is_marker(*cell, *class)), other) {
            (Some(at), _) => (*cell, is_used[at]) = (by_class[at].1, true),
            (None, Some(pace)) => *cell = pace,
            (None, None) if unlisted.len() < MOST_CLASSES => _ = unlisted.insert(cell.to_bits()),
            (None, None) => {
                let error = setting.error(format!("{file} has too many different values to be land classes"));
                return Err(error.fix("if they are minutes for each metre, remove `speed`"));
            }
        }
    }
    if !unlisted.is_empty() {
        let classes = listing(unlisted.into_iter().map(|bits| f64::from_bits(bits).to_string()), 12);
        return Err(setting
            .error(format!("there is no speed for the classes {classes} of {file}"))
            .fix(format!("add them, with 0 for a barrier; or add {} = 4 for all others", super::OTHER_CLASSES)));
    }
    // With a fallback, a mistyped class would otherwise pass unseen.
    let absent: Vec<String> =
        by_class.iter().zip(is_used).filter(|(_, used)| !used).map(|(it, _)| it.0.to_string()).collect();
    if other.is_some() && !absent.is_empty() {
        setting.warn(format!("`speed` lists classes that no cell has: {}", listing(absent, 12)));
    }
    Ok(())
}

fn check_paces(key: &Setting, raster: &Raster, file: &str) -> Result<()> {
    if let Some((row, column, pace)) = raster.cells().find(|&(.., pace)| !Span::FromZero.holds(pace)) {
        return Err(Error::input(format!(
            "minutes for each metre must be {}, not {pace:?}",
            Span::FromZero.wanted(pace)
        ))
        .in_file(file)
        .at(format!("cell {}", cell_id(&Cell { row: row as i32, column: column as i32 })))
        .fix(format!("if it marks a barrier, set missing = [{pace:?}]")));
    }
    let those = |fits: fn(f64) -> bool| raster.cells().filter(|&(.., pace)| fits(pace)).count();
    if those(|pace| pace >= 1.0) * 2 > those(|_| true) {
        key.warn(format!(
            "most of {file} takes a minute or more for each metre; if its values are land classes, \
             give their km/h, as in speed = {{ 1 = 6, 2 = 4 }}"
        ));
    }
    if let free @ 1.. = those(|pace| pace == 0.0) {
        key.warn(format!(
            "{} of {file} take no time to cross; if 0 marks a barrier, set missing = [0]",
            plural(free, "cell")
        ));
    }
    Ok(())
}

/// The height under the centre of each of the surface's cells.
fn heights(data: Data, surface: &Sheet, frame: &Frame) -> Result<Vec<f64>> {
    let (key, file) = (data.setting.clone(), data.file);
    let sheet = Sheet::new(data, frame)?;
    let (paces, from_study) = (&surface.raster, sheet.to_study.as_ref().map(Transform::reversed));
    let is_same_system = sheet.ground.crs() == surface.ground.crs();
    let height = |cell: usize| {
        let at = paces.centre(cell / paces.columns(), cell % paces.columns());
        let at = if is_same_system {
            at
        } else {
            converted(from_study.as_ref(), converted(surface.to_study.as_ref(), at)?)?
        };
        sheet.raster.interpolated(at)
    };
    let heights: Vec<f64> = parallel::from_fn(paces.values().len(), |cell| height(cell).unwrap_or(f64::NAN));
    let (lacking, all) = (
        heights.iter().zip(paces.values()).filter(|(it, pace)| it.is_nan() && !pace.is_nan()).count(),
        paces.cells().count(),
    );
    if lacking == all {
        return Err(key
            .error(format!("{file} has no height anywhere on the surface"))
            .fix("check that it covers the study area"));
    }
    if lacking > 0 {
        key.warn(format!(
            "{file} has no height for {} of the surface's {}, which count as level",
            count(lacking),
            plural(all, "cell")
        ));
    }
    Ok(heights)
}
