//! Finding a file's coordinates, and the system that they are in.

use geo::{CoordsIter, Geometry};

use super::columns::named;
use crate::error::{Error, Result};
use crate::input::{Axes, Role, Table};
use crate::scenario::document::Setting;
use crate::scenario::limits::MAGNITUDE;
use crate::space::{Bounds, Crs, Point, Raster};
use crate::text::listing;

/// About how many positions stand for a file when it is compared with another.
const SAMPLE: usize = 500;

pub struct Placed {
    pub places: Places,
    pub claim: Claim,
}

pub enum Places {
    /// One a row, from a pair of columns.
    Points(Vec<Point>),
    /// One a row; `None` for a null shape.
    Shapes(Vec<Option<Geometry>>),
    Raster(Raster),
}

/// What is known of a file's coordinate system.
#[derive(Clone, Debug, PartialEq)]
pub enum Claim {
    Stated(Crs),
    /// Degrees, because the columns are named as longitude and latitude.
    Named,
    /// Degrees, because GeoJSON is unless it says otherwise.
    Assumed,
    /// `crs = "plane"`: no system, and known to be so.
    Plane,
    None,
}

impl Claim {
    pub fn crs(&self) -> Option<Crs> {
        match self {
            Self::Stated(crs) => Some(crs.clone()),
            Self::Named | Self::Assumed => Some(Crs::wgs84()),
            Self::Plane | Self::None => None,
        }
    }
}

/// What a table's own `crs` key and the top-level one say.
pub fn stated(setting: &Setting, default_crs: &Setting) -> Result<[Claim; 2]> {
    let claim = |key: &Setting| match key.text()? {
        None => Ok(Claim::None),
        Some(text) if text.eq_ignore_ascii_case("plane") => Ok(Claim::Plane),
        Some(code) if key.is_number() => format!("EPSG:{code}").parse().map(Claim::Stated).map_err(|e| key.locate(e)),
        Some(text) => text.parse().map(Claim::Stated).map_err(|error| key.locate(error)),
    };
    Ok([claim(&setting.at("crs"))?, claim(default_crs)?])
}

/// The columns of coordinates and the part of `table` that has them: those named, or without shapes, the usual ones.
pub fn axes<'t>(
    setting: &Setting,
    table: &'t Table,
    shapes: Option<&[Option<Geometry>]>,
) -> Result<Option<(&'t Table, Axes)>> {
    let [x, y] = ["x", "y"].map(|key| setting.at(key));
    match (named(&x, table)?, named(&y, table)?) {
        (Some((part, across)), Some((other, up))) => {
            if !std::ptr::eq(part, other) {
                return Err(y.error("`x` and `y` are in different files").fix("take both from one"));
            }
            let fit = |a: Role, b: Role| a.fits(&part.names()[across]) && b.fits(&part.names()[up]);
            if fit(Role::Latitude, Role::Longitude) {
                return Err(x.error("latitude and longitude are swapped").fix("x is longitude, and y is latitude"));
            }
            if across == up {
                return Err(y.error("`x` and `y` name the same column").fix("give each its own"));
            }
            Ok(Some((part, Axes { x: across, y: up, degrees: fit(Role::Longitude, Role::Latitude) })))
        }
        (Some(_), None) => Err(y.missing("y = \"...\" beside `x`")),
        (None, Some(_)) => Err(x.missing("x = \"...\" beside `y`")),
        (None, None) if shapes.is_some_and(|shapes| shapes.iter().any(Option::is_some)) => Ok(None),
        (None, None) => Ok(table.parts().find_map(|part| Some((part, part.axes()?)))),
    }
}

/// The places in the columns of coordinates, or else the shapes. The inner error is a bad cell.
pub fn find(
    setting: &Setting,
    table: &Table,
    shapes: Option<Vec<Option<Geometry>>>,
    own: Claim,
    stated: &[Claim; 2],
) -> Result<Option<Result<Placed>>> {
    let Some((part, axes)) = axes(setting, table, shapes.as_deref())? else {
        let shapes = shapes.filter(|shapes| shapes.iter().any(Option::is_some));
        return Ok(shapes.map(|shapes| Ok(Placed { places: Places::Shapes(shapes), claim: own })));
    };
    let placed = || {
        table.require_matches(part, 0..table.len())?;
        let points: Vec<Point> =
            part.numbers(axes.x)?.into_iter().zip(part.numbers(axes.y)?).map(|(x, y)| Point::new(x, y)).collect();
        let [across, up] = [axes.x, axes.y].map(|column| part.names()[column].as_str());
        // A name such as centroid_lon is weaker evidence than lon, so the values and the scenario must agree with it.
        let may_be_degrees = !stated.contains(&Claim::Plane) && points.iter().all(|&at| could_be_degrees(at));
        if may_be_degrees && Role::Latitude.is_in(across) && Role::Longitude.is_in(up) {
            return Err(setting
                .at("x")
                .error("latitude and longitude are swapped")
                .fix("x is longitude, and y is latitude"));
        }
        let degrees = axes.degrees || (may_be_degrees && Role::Longitude.is_in(across) && Role::Latitude.is_in(up));
        let claim = match own {
            Claim::Stated(crs) if crs.is_geographic() || !degrees => Claim::Stated(crs),
            _ if degrees => Claim::Named,
            _ => Claim::None,
        };
        Ok(Placed { places: Places::Points(points), claim })
    };
    Ok(Some(placed()))
}

/// The error for a file without coordinates.
pub fn none_in(setting: &Setting, file: &str, table: Option<&Table>) -> Error {
    let error = setting.at("file").error(format!("{file} has no coordinates"));
    if table.is_some_and(Table::is_empty) {
        return error.note("it has no rows").fix("check the file");
    }
    error
        .note(format!("its columns are {}", listing(table.into_iter().flat_map(Table::names), 12)))
        .fix(format!("name the two columns with x = \"...\" and y = \"...\" in [{}]", setting.name()))
}

impl Places {
    /// Every position with its row; for a raster, the centres of its corner cells.
    pub fn positions(&self) -> Box<dyn Iterator<Item = (usize, Point)> + '_> {
        match self {
            Self::Points(points) => Box::new(points.iter().copied().enumerate()),
            Self::Shapes(shapes) => Box::new(shapes.iter().enumerate().flat_map(|(row, shape)| {
                shape.iter().flat_map(CoordsIter::coords_iter).map(move |at| (row, Point::new(at.x, at.y)))
            })),
            Self::Raster(raster) => {
                let (bottom, right) = (raster.rows() - 1, raster.columns() - 1);
                let cells = [(0, 0), (0, right), (bottom, 0), (bottom, right), (bottom / 2, right / 2)];
                Box::new(cells.into_iter().map(|(row, column)| (0, raster.centre(row, column))))
            }
        }
    }

    /// Positions from all through the file.
    pub fn sample(&self) -> Vec<Point> {
        let stride = self.positions().count().div_ceil(SAMPLE).max(1);
        self.positions().step_by(stride).map(|(_, at)| at).collect()
    }
}

pub fn could_be_degrees(at: Point) -> bool {
    Bounds { min: at, max: at }.could_be_degrees()
}

impl Placed {
    /// Applies the table's `crs` and the top-level one, and checks the coordinates against the result.
    pub(super) fn settled(
        mut self,
        setting: &Setting,
        file: &str,
        table: Option<&Table>,
        [own, default]: [Claim; 2],
    ) -> Result<Self> {
        let first = |fails: &dyn Fn(Point) -> bool| self.places.positions().find(|(_, at)| fails(*at));
        let at_row = |row: usize, message: String| match table {
            Some(table) => table.error(row, None, message),
            None => Error::input(message).in_file(file),
        };
        if let Some((row, _)) = first(&|at| at.coords.amax() > MAGNITUDE) {
            let message = format!("a coordinate is beyond the limit of {MAGNITUDE:e}");
            return Err(at_row(row, message).fix("correct it; or, if it means \"unknown\", list it in `missing`"));
        }
        let not_degrees = first(&|at| !could_be_degrees(at));
        let claim = match (self.claim.clone(), own, default) {
            (Claim::Stated(theirs), own @ (Claim::Stated(_) | Claim::Plane), _) => {
                if own != Claim::Stated(theirs.clone()) {
                    setting.at("crs").warn(format!("`crs` overrides {}, which {file} states", theirs.label()));
                }
                own
            }
            (_, own @ (Claim::Stated(_) | Claim::Plane), _) => own,
            (Claim::None, _, default) | (Claim::Assumed, _, default @ Claim::Plane) => default,
            (Claim::Named, _, Claim::Stated(crs)) if crs.is_geographic() => Claim::Stated(crs),
            (Claim::Named, _, default @ (Claim::Stated(_) | Claim::Plane)) if first(&could_be_degrees).is_none() => {
                default
            }
            (claim, ..) => claim,
        };
        if let Some((row, at)) = not_degrees.filter(|_| claim.crs().is_some_and(|crs| crs.is_degrees())) {
            let fix = if could_be_degrees(at.yx()) {
                "latitude and longitude look swapped: x is longitude, and y is latitude".to_owned()
            } else {
                format!(
                    "give the system that the file is in with `crs` in [{}]; or, if the value means \"unknown\", list it in `missing`",
                    setting.name()
                )
            };
            return Err(at_row(row, format!("({}, {}) is not a longitude and a latitude", at.x, at.y)).fix(fix));
        }
        self.claim = claim;
        Ok(self)
    }
}
