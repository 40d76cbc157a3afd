//! Converting coordinates from one system to another.

use super::datum::Angles;
use super::{Crs, Unit, projection};
use crate::error::{Error, Result};
use crate::space::{Bounds, Point};
use crate::text::number;
use geo::{Coord, Geometry, MapCoords};

/// A datum shift that is not known to be better than this many metres is worth a warning.
const ROUGH_SHIFT: f64 = 25.0;
/// What EPSG gives as the accuracy of a shift where it knows of none.
const UNKNOWN_ACCURACY: f64 = 999.0;

/// A conversion that can be reused and shared between threads. Between equal systems it changes nothing.
#[derive(Clone, Debug)]
pub struct Transform {
    from: Crs,
    to: Crs,
    is_identity: bool,
    shifts_datum: bool,
}

impl Transform {
    pub fn new(from: &Crs, to: &Crs) -> Result<Self> {
        let is_identity = from == to;
        match [from, to].into_iter().find(|crs| !is_identity && !crs.is_convertible()) {
            Some(crs) => Err(Error::input(format!("cannot convert the coordinate system \"{}\"", crs.label()))
                .fix("save the file in a common system, such as EPSG:4326")),
            None => {
                let shares_datum = from.0.datum.number.is_some() && from.0.datum.number == to.0.datum.number;
                Ok(Self {
                    from: from.clone(),
                    to: to.clone(),
                    is_identity,
                    shifts_datum: !is_identity && !shares_datum,
                })
            }
        }
    }

    /// To longitude and latitude in degrees on the system's own datum, which is all that measuring needs.
    pub(in crate::space) fn to_own_degrees(from: &Crs) -> Result<Self> {
        Ok(Self { shifts_datum: false, ..Self::new(from, &from.in_degrees())? })
    }

    /// The conversion the other way.
    pub fn reversed(&self) -> Self {
        Self { from: self.to.clone(), to: self.from.clone(), ..*self }
    }

    pub fn point(&self, at: Point) -> Result<Point> {
        if self.from.is_degrees() && !(Bounds { min: at, max: at }).could_be_degrees() {
            return Err(Error::input(format!("({}, {}) is not a longitude and a latitude", at.x, at.y))
                .fix("check that x and y are not swapped, or set `crs` to the system that they are in"));
        }
        if self.is_identity {
            return Ok(at);
        }
        self.project(at).ok_or_else(|| {
            let (from, to) = (self.from.label(), self.to.label());
            Error::input(format!("({}, {}) cannot be converted from {from} to {to}", at.x, at.y))
                .fix("check `crs`, and leave out features that are far from the study area")
        })
    }

    pub fn geometry(&self, geometry: &Geometry) -> Result<Geometry> {
        geometry.try_map_coords(|at| self.point(Point::new(at.x, at.y)).map(|at| Coord { x: at.x, y: at.y }))
    }

    /// A warning, if positions near `at` may land tens of metres off for want of a good datum shift.
    pub fn caution(&self, at: Point) -> Option<String> {
        let at = angles(&self.from, at).filter(|_| self.shifts_datum)?;
        [&self.from, &self.to].into_iter().find_map(|crs| {
            let off = match crs.0.datum.accuracy_at(at) {
                Some(..=ROUGH_SHIFT) => return None,
                Some(metres @ ..UNKNOWN_ACCURACY) => format!("about {} m", number(metres)),
                _ => "some hundreds of metres".to_owned(),
            };
            Some(format!("no good datum shift is known for {} here, so positions may be off by {off}", crs.label()))
        })
    }

    fn project(&self, at: Point) -> Option<Point> {
        let mut angles = angles(&self.from, at)?;
        if self.shifts_datum {
            angles = self.to.0.datum.of_wgs84(self.from.0.datum.to_wgs84(angles)?)?;
        }
        let (x, y) = projection::of_angles(self.to.0.projection.as_ref()?, angles)?;
        let at = match self.to.0.unit {
            Unit::Angle(degrees) => Point::new(x, y).map(f64::to_degrees) / degrees,
            _ => Point::new(x, y),
        };
        let on_earth = angles.1.to_degrees().abs() <= 90.0 + crate::space::ROUNDING;
        (at.x.is_finite() && at.y.is_finite() && on_earth).then_some(at)
    }
}

/// A position as angles on its system's own datum.
fn angles(crs: &Crs, at: Point) -> Option<Angles> {
    let at = match crs.0.unit {
        Unit::Angle(degrees) => Point::new(at.x * degrees, (at.y * degrees).clamp(-90.0, 90.0)).map(f64::to_radians),
        _ => at,
    };
    projection::to_angles(crs.0.projection.as_ref()?, (at.x, at.y))
}
