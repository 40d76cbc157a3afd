//! Building geometries from the lists of positions that files hold.

pub mod wkb;
pub mod wkt;

use geo::{Area, BoundingRect, Contains, Coord, CoordsIter, Geometry, LineString, MultiLineString, MultiPolygon};
use geo::{Polygon, coordinate_position::CoordPos, coordinate_position::coord_pos_relative_to_ring};

use crate::error::{Error, Result};
use crate::sort::Sort;

/// A polygon from its outline and then its holes. Open rings are closed.
pub fn polygon(rings: Vec<LineString>) -> Polygon {
    let mut rings = rings.into_iter();
    let outline = rings.next().unwrap_or_else(|| LineString(Vec::new()));
    Polygon::new(outline, rings.filter(|ring| !ring.0.is_empty()).collect())
}

/// Polygons from rings in any order and direction: a ring within an outline is its hole, and one within a hole is an
/// island. Files' own marks for this are too often wrong.
pub fn nested(rings: Vec<LineString>) -> Geometry {
    let boxed = |ring: LineString| Some((ring.bounding_rect()?, Polygon::new(ring, Vec::new())));
    let mut rings: Vec<_> = rings.into_iter().filter_map(boxed).collect();
    // Areas are never negative, so their bits sort as they do.
    rings.sort_on(|(_, ring)| std::cmp::Reverse(ring.unsigned_area().to_bits()));
    let mut hole_of: Vec<Option<usize>> = Vec::with_capacity(rings.len());
    for (at, (bounds, ring)) in rings.iter().enumerate() {
        let encloses = |&other: &usize| {
            let (other_bounds, other) = &rings[other];
            let sides = ring.exterior().coords().map(|&at| coord_pos_relative_to_ring(at, other.exterior()));
            let mut clear = sides.filter(|side| *side != CoordPos::OnBoundary).take(3).peekable();
            other_bounds.contains(bounds) && clear.peek().is_some() && clear.all(|side| side == CoordPos::Inside)
        };
        hole_of.push((0..at).rev().find(encloses).filter(|&smallest| hole_of[smallest].is_none()));
    }
    let mut polygons: Vec<Option<Polygon>> = rings.into_iter().map(|(_, ring)| Some(ring)).collect();
    for (hole, outline) in hole_of.into_iter().enumerate() {
        if let Some(outline) = outline
            && let (Some(hole), Some(outline)) = (polygons[hole].take(), &mut polygons[outline])
        {
            outline.interiors_push(hole.into_inner().0);
        }
    }
    match <[Polygon; 1]>::try_from(polygons.into_iter().flatten().collect::<Vec<_>>()) {
        Ok([only]) => only.into(),
        Err(several) => MultiPolygon(several).into(),
    }
}

/// One line, or several as one feature.
pub fn lines(lines: Vec<LineString>) -> Geometry {
    match <[LineString; 1]>::try_from(lines) {
        Ok([only]) => only.into(),
        Err(several) => MultiLineString(several).into(),
    }
}

/// `None` for an empty shape, and an error for one with a coordinate that no place has.
pub fn checked(geometry: Geometry) -> Result<Option<Geometry>> {
    let is_sound = |at: Coord| at.x.abs() < 1e100 && at.y.abs() < 1e100;
    match &geometry {
        // The usual ways to write an empty point in binary.
        Geometry::Point(point) if [point.x(), point.y()].iter().all(|&axis| axis.is_nan() || axis < -1e38) => Ok(None),
        Geometry::Point(point) if is_sound(point.0) => Ok(Some(geometry)),
        _ if geometry.exterior_coords_iter().next().is_none() => Ok(None),
        _ if geometry.coords_iter().all(is_sound) => Ok(Some(geometry)),
        _ => Err(Error::input("a coordinate is not a finite number").fix("repair or remove the feature")),
    }
}
