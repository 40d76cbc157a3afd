//! How distance on the ground is measured in a study's coordinates.

use super::{Bounds, Crs, Measure, Point, Spot, Transform};
use crate::error::Result;
use crate::parallel;

/// A projection whose scale is further than this from true, anywhere in the study, is measured on the globe.
const MOST_DISTORTION: f64 = 0.01;
/// WGS 84's equatorial radius and squared eccentricity.
const ELLIPSOID: (f64, f64) = (6_378_137.0, 0.006_694_379_990_14);

/// Turns a study's points into [`Spot`]s, and says how to measure between them.
#[derive(Clone, Debug)]
pub struct Ground {
    crs: Option<Crs>,
    figure: Figure,
}

/// The figure of the Earth that distances are measured on.
#[derive(Clone, Debug)]
pub(super) enum Figure {
    /// Metres per unit.
    Plane(f64),
    /// The conversion to degrees.
    Globe(Transform),
}

impl Ground {
    /// Straight distance in metres for a study at `points`. Without a system, coordinates are a plane as they are.
    pub fn new(crs: Option<&Crs>, points: impl IntoIterator<Item = Point>) -> Self {
        let figure = crs.map_or(Figure::Plane(1.0), |crs| {
            let metres = crs.metres_per_unit().unwrap_or(1.0);
            match Transform::to_own_degrees(crs) {
                Ok(to_degrees) if crs.is_geographic() || distorts(&to_degrees, metres, points) => {
                    Figure::Globe(to_degrees)
                }
                _ => Figure::Plane(metres),
            }
        });
        Self { crs: crs.cloned(), figure }
    }

    pub fn crs(&self) -> Option<&Crs> {
        self.crs.as_ref()
    }

    pub fn measure(&self) -> Measure {
        match self.figure {
            Figure::Plane(_) => Measure::Plane,
            Figure::Globe(_) => Measure::Globe,
        }
    }

    /// Fails for a point that is not on Earth, such as a latitude of 120.
    pub fn spot(&self, at: Point) -> Result<Spot> {
        match &self.figure {
            Figure::Plane(metres) => Ok(Spot::on_plane(at * *metres)),
            Figure::Globe(to_degrees) => to_degrees.point(at).map(Spot::on_globe),
        }
    }

    /// [`Self::spot`] for many points, in parallel. The error is the first point's that fails.
    pub fn spots(&self, points: &[Point]) -> Result<Vec<Spot>> {
        let chunks = Vec::from_iter(points.chunks(10_000));
        let spots = parallel::map(&chunks, |chunk| chunk.iter().map(|&at| self.spot(at)).collect::<Result<Vec<_>>>());
        Ok(spots.into_iter().collect::<Result<Vec<_>>>()?.concat())
    }

    pub(super) fn is_degrees(&self) -> bool {
        self.crs().is_some_and(Crs::is_degrees)
    }

    pub(super) fn figure(&self) -> &Figure {
        &self.figure
    }
}

/// Tries the middle, edges and corners of the study area.
fn distorts(to_degrees: &Transform, metres_per_unit: f64, points: impl IntoIterator<Item = Point>) -> bool {
    let Some(bounds) = Bounds::of(points) else { return false };
    let stops = [bounds.min, bounds.centre(), bounds.max];
    let mut probes = stops.iter().flat_map(|across| stops.map(|up| Point::new(across.x, up.y)));
    probes.any(|at| distortion(to_degrees, metres_per_unit, at).is_some_and(|error| error > MOST_DISTORTION))
}

/// The scale's error in its worst direction: how far the axes of Tissot's ellipse are from 1.
fn distortion(to_degrees: &Transform, metres_per_unit: f64, at: Point) -> Option<f64> {
    const STEP: f64 = 10.0;
    let in_space = |east: f64, north: f64| {
        let stepped = at + nalgebra::Vector2::new(east, north) / metres_per_unit;
        let angles = to_degrees.point(stepped).ok()?.map(f64::to_radians);
        let ((sin_lon, cos_lon), (sin_lat, cos_lat)) = (angles.x.sin_cos(), angles.y.sin_cos());
        let radius = ELLIPSOID.0 / (1.0 - ELLIPSOID.1 * sin_lat * sin_lat).sqrt();
        Some(nalgebra::Vector3::new(cos_lat * cos_lon, cos_lat * sin_lon, (1.0 - ELLIPSOID.1) * sin_lat) * radius)
    };
    let origin = in_space(0.0, 0.0)?;
    let (east, north) = ((in_space(STEP, 0.0)? - origin) / STEP, (in_space(0.0, STEP)? - origin) / STEP);
    let mean = (east.norm_squared() + north.norm_squared()) / 2.0;
    let spread = ((east.norm_squared() - north.norm_squared()) / 2.0).hypot(east.dot(&north));
    Some([mean + spread, mean - spread].map(|square| (1.0 / square.sqrt() - 1.0).abs()).into_iter().fold(0.0, f64::max))
}
