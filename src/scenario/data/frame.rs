//! The study's one coordinate system, into which every file is brought.

use std::borrow::Cow;

use geo::Geometry;

use super::sanity::{self, Anchor};
use super::{Claim, Data, Placed, Places};
use crate::error::{Error, Result};
use crate::parallel;
use crate::space::{Crs, Ground, MapPlane, Point, Transform, centroid};
use crate::text::plural;

pub struct Frame {
    pub ground: Ground,
    pub plane: MapPlane,
    /// What the file that sets the system says of it.
    pub claim: Claim,
    anchor_file: String,
    anchor_sample: Vec<Point>,
}

impl Frame {
    /// The system of `anchor`. If it has none, it shares that of the first of `others` that is projected.
    pub fn new(anchor: &Data, others: &[&Data]) -> Result<Self> {
        let placed = anchor.placed.as_ref().map_err(Error::clone)?;
        let sample = placed.places.sample();
        sanity::check_system(anchor, &placed.claim, &sample)?;
        let may_borrow = placed.claim == Claim::None && !sanity::look_like_degrees(&sample);
        let lent = others.iter().filter(|_| may_borrow).find_map(|other| {
            let crs = other.placed.as_ref().ok()?.claim.crs().filter(|crs| !crs.is_geographic())?;
            Some((crs, other.file))
        });
        if let Some((crs, file)) = &lent {
            anchor.setting.at("file").warn(shared_system(anchor.file, crs, file));
        }
        let crs = placed.claim.crs().or(lent.map(|(crs, _)| crs));
        if let Some(crs) = crs.as_ref().filter(|crs| !crs.is_geographic() && crs.metres_per_unit().is_none()) {
            let (file, label, table) = (anchor.file, crs.label(), anchor.setting.name());
            anchor.setting.at("file").warn(format!(
                "{file} is in {label}, which sitefront does not know, so its coordinates are taken as metres; \
                 if they are feet or degrees, give the system with `crs` in [{table}]"
            ));
        }
        let ground = Ground::new(crs.as_ref(), placed.places.positions().map(|(_, at)| at));
        let plane = MapPlane::new(&ground, sample.iter().copied());
        Ok(Self {
            ground,
            plane,
            claim: placed.claim.clone(),
            anchor_file: anchor.file.to_owned(),
            anchor_sample: sample,
        })
    }

    pub fn crs(&self) -> Option<&Crs> {
        self.ground.crs()
    }

    pub fn anchor(&self) -> Anchor<'_> {
        Anchor { file: &self.anchor_file, sample: &self.anchor_sample, ground: &self.ground }
    }

    /// How to convert a file into this system, if it needs converting, after checking that it lies near the study.
    pub fn admit(&self, data: &Data) -> Result<Option<Transform>> {
        let placed = data.placed.as_ref().map_err(Error::clone)?;
        let (key, sample) = (data.setting.at("file"), placed.places.sample());
        let transform = match (placed.claim.crs(), self.crs()) {
            (Some(from), Some(to)) if from != *to => Some(Transform::new(&from, to).map_err(|e| key.locate(e))?),
            _ => None,
        };
        sanity::check_system(data, &placed.claim, &sample)?;
        sanity::check_near(&self.anchor(), data, &placed.claim, &sample, transform.as_ref())?;
        if let Some(caution) = transform.as_ref().zip(sample.first()).and_then(|(to, &at)| to.caution(at)) {
            key.warn(format!("{caution}; to avoid that, save {} in the system of {}", data.file, self.anchor_file));
        }
        if let (Claim::None, Some(crs)) = (&placed.claim, self.crs())
            && self.claim != Claim::None
        {
            key.warn(shared_system(data.file, crs, &self.anchor_file));
        }
        Ok(transform)
    }

    /// One point a row, in this system: a shape's centroid, or `None` for a null shape.
    pub fn points(&self, data: &Data) -> Result<Vec<Option<Point>>> {
        let transform = self.admit(data)?;
        let placed = data.placed.as_ref().map_err(Error::clone)?;
        let mut points: Vec<Option<Point>> = match &placed.places {
            Places::Points(points) => points.iter().copied().map(Some).collect(),
            Places::Shapes(shapes) => {
                let crs = placed.claim.crs();
                parallel::map(shapes, |shape| centroid(shape.as_ref()?, crs.as_ref()))
            }
            Places::Raster(_) => Vec::new(),
        };
        let Some(table) = &data.table else { return Ok(points) };
        let zeros = sanity::warn_of_zeros(data, table, &points);
        if let Some(transform) = transform {
            let moved = parallel::map(&points, |at| at.map(|at| transform.point(at)).transpose());
            let placed =
                |(row, moved): (usize, Result<_>)| moved.map_err(|e| e.in_file(data.file).at(table.place(row)));
            points = moved.into_iter().enumerate().map(placed).collect::<Result<_>>()?;
        }
        if let Some(first) = points.iter().position(Option::is_none) {
            let missing = plural(points.iter().filter(|at| at.is_none()).count(), "feature");
            let warning = format!("{}: left out {missing} with no shape, first {}", data.file, table.place(first));
            data.setting.pass_on(warning);
        }
        let mut others = Cow::Borrowed(&points);
        zeros.into_iter().for_each(|row| others.to_mut()[row] = None);
        sanity::warn_of_strays(data, table, &others);
        Ok(points)
    }

    /// One shape a row, by the `transform` that [`Self::admit`] gave; `None` for one that is null or will not convert.
    pub fn shapes(data: Data, transform: Option<&Transform>) -> Vec<Option<Geometry>> {
        let mut shapes = match data.placed {
            Ok(Placed { places: Places::Shapes(shapes), .. }) => shapes,
            Ok(Placed { places: Places::Points(points), .. }) => {
                points.into_iter().map(|at| Some(geo::Point::new(at.x, at.y).into())).collect()
            }
            _ => Vec::new(),
        };
        let Some(transform) = transform else { return shapes };
        let before = shapes.iter().flatten().count();
        parallel::for_each(&mut shapes, |slot| *slot = slot.take().and_then(|shape| transform.geometry(&shape).ok()));
        let lost = before - shapes.iter().flatten().count();
        if lost > 0 {
            let (file, lost) = (data.file, plural(lost, "feature"));
            data.setting.pass_on(format!("{file}: left out {lost} too far away to convert to the study's system"));
        }
        shapes
    }
}

fn shared_system(file: &str, crs: &Crs, lender: &str) -> String {
    let label = crs.label();
    format!("{file} states no coordinate system, so it is taken to be in {label} like {lender}; set `crs` to confirm")
}
