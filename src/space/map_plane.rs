//! A flat view of a study, in metres with north up, for maps and scale bars.

use nalgebra::Vector3;

use super::ground::Figure;
use super::{EARTH_RADIUS, Ground, Point, Spot, Transform};

/// A true projection is only scaled. Anything else is drawn azimuthal equidistant about the study's middle, which
/// has no seam at the antimeridian or the poles.
#[derive(Clone, Debug)]
pub struct MapPlane(View);

#[derive(Clone, Debug)]
enum View {
    Scaled(f64),
    Azimuthal { to_degrees: Transform, from_degrees: Transform, up: Vector3<f64>, east: Vector3<f64> },
}

impl MapPlane {
    pub fn new(ground: &Ground, points: impl IntoIterator<Item = Point>) -> Self {
        Self(match ground.figure() {
            Figure::Plane(metres) if ground.crs().is_some_and(|crs| crs.is_south_up()) => View::Scaled(-metres),
            Figure::Plane(metres) => View::Scaled(*metres),
            Figure::Globe(to_degrees) => {
                let spots = points.into_iter().filter_map(|at| ground.spot(at).ok());
                let sum: Vector3<f64> = spots.map(|spot| Vector3::from(spot.0)).sum();
                let up = sum.try_normalize(1.0).unwrap_or(Vector3::x());
                let east = Vector3::z().cross(&up).try_normalize(super::ROUNDING).unwrap_or(Vector3::y());
                View::Azimuthal { to_degrees: to_degrees.clone(), from_degrees: to_degrees.reversed(), up, east }
            }
        })
    }

    /// From the study's coordinates to metres east and north; `None` for a point that is not on Earth.
    pub fn to_map(&self, at: Point) -> Option<Point> {
        match &self.0 {
            View::Scaled(metres) => Some(at * *metres),
            View::Azimuthal { to_degrees, up, east, .. } => {
                let place = Vector3::from(Spot::on_globe(to_degrees.point(at).ok()?).0);
                let aside = Point::new(place.dot(east), place.dot(&up.cross(east)));
                let reach = aside.coords.norm();
                Some(if reach > 0.0 { aside * (EARTH_RADIUS * reach.atan2(place.dot(up)) / reach) } else { aside })
            }
        }
    }

    /// The way back. Longitudes are from -180 to 180.
    pub fn to_study(&self, on_map: Point) -> Option<Point> {
        match &self.0 {
            View::Scaled(metres) => Some(on_map / *metres),
            View::Azimuthal { from_degrees, up, east, .. } => {
                let heading = (east * on_map.x + up.cross(east) * on_map.y).try_normalize(0.0).unwrap_or_default();
                let (sin, cos) = (on_map.coords.norm() / EARTH_RADIUS).sin_cos();
                let place = up * cos + heading * sin;
                let angles = Point::new(place.y.atan2(place.x), place.z.atan2(place.xy().norm()));
                from_degrees.point(angles.map(f64::to_degrees)).ok()
            }
        }
    }
}
