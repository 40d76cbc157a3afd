//! Catching coordinates that are not what they seem: swapped, in another unit, or somewhere else.

use nalgebra::Vector3;

use super::places::{self, could_be_degrees};
use super::{Claim, Data};
use crate::error::Result;
use crate::input::Table;
use crate::space::{Bounds, Crs, Ground, Point, Transform};
use crate::text::{number, plural};

/// Files are apart when the gap between them is over this many times their size, and over [`NEAR_METRES`].
const APART: f64 = 10.0;
const NEAR_METRES: f64 = 50_000.0;
/// A gap that is refused, and not only warned of, even when both systems are known.
const ABSURD_METRES: f64 = 1_000_000.0;
/// A point is a stray when it lies this many times further out than nine in ten of its fellows.
const STRAY: f64 = 30.0;
/// A coordinate this far from a whole number of tenths has more than one decimal.
const OFF_A_TENTH: f64 = 1e-6;

/// Whether positions look like a study in degrees: fine fractions, in a small box away from the origin.
pub fn look_like_degrees(sample: &[Point]) -> bool {
    let is_fine = |at: &&Point| at.iter().all(|value| (value * 10.0 - (value * 10.0).round()).abs() > OFF_A_TENTH);
    Bounds::of(sample.iter().copied()).is_some_and(|bounds| {
        let size = (bounds.max - bounds.min).amax();
        bounds.could_be_degrees()
            && size < 20.0
            && bounds.centre().coords.amax() > (2.0 * size).max(2.0)
            && sample.iter().filter(is_fine).count() * 2 > sample.len()
    })
}

/// Refuses degrees that are said to be in a projection.
pub fn check_system(data: &Data, claim: &Claim, sample: &[Point]) -> Result<()> {
    match claim {
        Claim::Stated(crs) if !crs.is_geographic() && look_like_degrees(sample) => Err(data
            .setting
            .at("crs")
            .error(format!("the coordinates in {} look like degrees, and {} is not in degrees", data.file, crs.label()))
            .fix(format!("set crs = \"EPSG:4326\" in [{}]", data.setting.name()))),
        _ => Ok(()),
    }
}

/// The file that sets the study's system, which the others must lie near.
pub struct Anchor<'a> {
    pub file: &'a str,
    pub sample: &'a [Point],
    pub ground: &'a Ground,
}

impl Anchor<'_> {
    /// Whether the study has no system, though its coordinates look like degrees.
    pub fn may_be_degrees(&self) -> bool {
        self.ground.crs().is_none() && look_like_degrees(self.sample)
    }

    /// The gap between the study and some positions, and the size of the larger of the two, in metres.
    fn gap_to(&self, positions: impl Iterator<Item = Point>) -> (f64, f64) {
        let extent = |positions: &mut dyn Iterator<Item = Point>| {
            let spots = positions.filter_map(|at| self.ground.spot(at).ok()).map(|spot| Vector3::from(spot.0));
            spots.map(|at| (at, at)).reduce(|a, b| (a.0.inf(&b.0), a.1.sup(&b.1)))
        };
        match (extent(&mut self.sample.iter().copied()), extent(&mut { positions })) {
            (Some(ours), Some(theirs)) => {
                let gap = (theirs.0 - ours.1).sup(&(ours.0 - theirs.1)).sup(&Vector3::zeros());
                (gap.norm(), (ours.1 - ours.0).norm().max((theirs.1 - theirs.0).norm()))
            }
            (None, _) => (0.0, 0.0),
            (_, None) => (f64::INFINITY, 0.0),
        }
    }
}

/// A likely system for metres near a position in `crs`: its own, or for degrees their UTM zone.
fn local_code(crs: &Crs, at: Point) -> String {
    let zone = ((at.x + 180.0).rem_euclid(360.0) / 6.0) as u32 + 1;
    if crs.is_degrees() {
        format!("EPSG:{}", if at.y < 0.0 { 32700 } else { 32600 } + zone)
    } else {
        crs.label().to_owned()
    }
}

/// Checks that a file lies near the study once it is in the study's system.
pub fn check_near(
    study: &Anchor,
    data: &Data,
    claim: &Claim,
    sample: &[Point],
    transform: Option<&Transform>,
) -> Result<()> {
    let (key, file, anchor) = (data.setting.at("file"), data.file, study.file);
    let here = data.setting.name();
    if sample.is_empty() || sample == study.sample {
        return Ok(());
    }
    let measure = |turn: fn(&Point) -> Point| {
        study.gap_to(sample.iter().map(turn).filter_map(|at| transform.map_or(Some(at), |to| to.point(at).ok())))
    };
    let (gap, size) = measure(|at| *at);
    // A small drawing in GeoJSON fits the range of degrees by chance.
    let is_drawing = *claim == Claim::Assumed && gap <= size && !look_like_degrees(sample) && !study.may_be_degrees();
    match (claim.crs(), study.ground.crs()) {
        (Some(_), None) if is_drawing => {
            key.warn(format!("{file} is taken to share the plane of {anchor}; set crs = \"plane\" to confirm"));
        }
        (Some(crs), None) => {
            let fits_degrees = study.sample.iter().all(|&at| could_be_degrees(at));
            let code = if fits_degrees { "EPSG:4326".to_owned() } else { local_code(&crs, sample[0]) };
            return Err(key
                .error(format!("{file} is in {}, and {anchor} does not state its coordinate system", crs.label()))
                .fix(format!("give the system of {anchor} at the top of the scenario, as in crs = \"{code}\"")));
        }
        (None, Some(crs)) if crs.is_degrees() && !sample.iter().all(|&at| could_be_degrees(at)) => {
            let code = local_code(crs, study.sample.first().copied().unwrap_or_default());
            return Err(key
                .error(format!("{anchor} is in degrees, and {file} is in a system that it does not state"))
                .fix(format!("give that system in [{here}], as in crs = \"{code}\"")));
        }
        _ => {}
    }
    if gap <= size.max(NEAR_METRES) {
        return Ok(());
    }
    let away = if gap.is_finite() { format!("{} km from", number(gap / 1000.0)) } else { "nowhere near".to_owned() };
    let message = format!("{file} lies {away} {anchor}");
    let (swapped_gap, swapped_size) = measure(|at| at.yx());
    if swapped_gap <= swapped_size.min(gap / APART) {
        return Err(key
            .error(format!("{message}: x and y look swapped in one of them"))
            .fix("x is longitude or easting, and y is latitude or northing; name the columns with `x` and `y`"));
    }
    let in_degrees = [(sample, claim.crs().is_none(), file), (study.sample, study.ground.crs().is_none(), anchor)];
    if let Some((.., odd)) = in_degrees.iter().find(|(sample, unstated, _)| *unstated && look_like_degrees(sample)) {
        return Err(key
            .error(format!("{message}: the coordinates in {odd} look like degrees"))
            .fix("give each file its system with `crs`; degrees are \"EPSG:4326\""));
    }
    if gap > APART * size && gap > ABSURD_METRES {
        return Err(key
            .error(message)
            .fix("check that it is the right file, and give each file its system with `crs`"));
    }
    if gap > APART * size {
        key.warn(format!("{message}; check that each is in the system that `crs` or the file says"));
    }
    Ok(())
}

/// Warns of rows at (0, 0), which geocoders write for "unknown", unless the other rows surround it. `points` are in the
/// file's own system. Gives those rows.
pub fn warn_of_zeros(data: &Data, table: &Table, points: &[Option<Point>]) -> Vec<usize> {
    let zeros: Vec<usize> = (0..points.len()).filter(|&row| points[row] == Some(Point::origin())).collect();
    let Some(&first) = zeros.first() else { return zeros };
    let is_on_earth = data.placed.as_ref().is_ok_and(|placed| placed.claim.crs().is_some());
    let is_odd = match Bounds::of(points.iter().flatten().copied().filter(|&at| at != Point::origin())) {
        Some(Bounds { min, max }) => {
            let (gap, size) = (min.coords.sup(&-max.coords).max(), (max - min).amax());
            if is_on_earth {
                gap > size.min(1.0) || (zeros.len() > 1 && size > 1.0)
            } else {
                size > 0.0 && gap > APART * size
            }
        }
        None => is_on_earth && zeros.len() > 1,
    };
    if !is_odd {
        return Vec::new();
    }
    let fix = match places::axes(&data.setting, table, None) {
        Ok(Some((part, axes))) => format!("where = {{ {:?} = {{ not = [0] }} }}", part.names()[axes.y]),
        _ => "`within`".to_owned(),
    };
    let (file, rows, first) = (data.file, plural(zeros.len(), "row"), table.place(first));
    data.setting.pass_on(format!(
        "{file} has {rows} at (0, 0), first {first}, which usually means \"unknown\"; {fix} leaves such rows out"
    ));
    zeros
}

/// Warns of single rows that lie far from the rest, as a swapped pair does.
pub fn warn_of_strays(data: &Data, table: &Table, points: &[Option<Point>]) {
    let sample: Vec<Point> = points.iter().step_by(points.len().div_ceil(1000).max(1)).flatten().copied().collect();
    if sample.len() < 10 {
        return;
    }
    let quantile = |share: f64, of: &dyn Fn(&Point) -> f64| {
        let mut values: Vec<f64> = sample.iter().map(of).collect();
        *values.select_nth_unstable_by((share * (sample.len() - 1) as f64) as usize, f64::total_cmp).1
    };
    let middle = Point::new(quantile(0.5, &|at| at.x), quantile(0.5, &|at| at.y));
    let reach = STRAY * quantile(0.9, &|at| (at - middle).amax());
    // Longitudes either side of the antimeridian are neighbours.
    let is_near = |at: Point| {
        [0.0, 360.0, -360.0].iter().any(|turn| (at - middle + nalgebra::Vector2::x() * *turn).amax() <= reach)
    };
    let mut strays = points.iter().enumerate().filter_map(|(row, at)| Some((row, at.filter(|&at| !is_near(at))?)));
    let Some((row, at)) = strays.next().filter(|_| reach > 0.0) else { return };
    let hint = if is_near(at.yx()) { "; its x and y look swapped" } else { "" };
    let more = match strays.count() {
        0 => String::new(),
        more => format!(" (so do {})", plural(more, "more row")),
    };
    let (file, place) = (data.file, table.place(row));
    data.setting.pass_on(format!("{file}, {place}: ({}, {}) lies far from the rest{more}{hint}", at.x, at.y));
}
