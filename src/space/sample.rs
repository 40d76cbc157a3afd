//! Points that stand for shapes: the centroid, or random ones inside.

use geo::{Centroid, Geometry, MultiPolygon, Polygon};
use rand::{Rng, RngExt};

use super::shapes::{Part, parts, unwrapped};
use super::{Crs, Point};
use crate::sort::Sort;

/// The centre of a geometry's area, or else of its length or its points; `None` if it is empty.
pub fn centroid(geometry: &Geometry, crs: Option<&Crs>) -> Option<Point> {
    if let Geometry::Point(point) = geometry {
        return Some(Point::new(point.x(), point.y()));
    }
    let centre = MultiPolygon(polygons(geometry, crs)).centroid().or_else(|| geometry.centroid())?;
    Some(wrapped(Point::new(centre.x(), centre.y()), crs.is_some_and(Crs::is_degrees)))
}

/// Draws points evenly from a geometry's polygons, however thin they are.
pub struct Sampler {
    slabs: Vec<Slab>,
    /// The area up to and including each slab.
    running_area: Vec<f64>,
    in_degrees: bool,
}

/// A trapezium with a level bottom and top: `y`, `left` and `right` are each at the bottom and at the top.
struct Slab {
    y: [f64; 2],
    left: [f64; 2],
    right: [f64; 2],
}

impl Sampler {
    /// `None` if the geometry has no area.
    pub fn new(geometry: &Geometry, crs: Option<&Crs>) -> Option<Self> {
        let in_degrees = crs.is_some_and(Crs::is_degrees);
        let slabs: Vec<Slab> = polygons(geometry, crs).iter().flat_map(slabs).collect();
        let mut total = 0.0;
        let running_area = slabs.iter().map(|slab| {
            // A degree of longitude shrinks towards the poles.
            let shrink = if in_degrees { f64::midpoint(slab.y[0], slab.y[1]).to_radians().cos().abs() } else { 1.0 };
            total += (slab.y[1] - slab.y[0]) * (slab.width(0) + slab.width(1)) * shrink;
            total
        });
        let running_area = running_area.collect();
        (total > 0.0 && total.is_finite()).then_some(Self { slabs, running_area, in_degrees })
    }

    pub fn point(&self, random: &mut impl Rng) -> Point {
        let [area, pick, a, b, across]: [f64; 5] = std::array::from_fn(|_| random.random());
        let area = area * self.running_area[self.slabs.len() - 1];
        let slab = &self.slabs[self.running_area.partition_point(|&so_far| so_far <= area).min(self.slabs.len() - 1)];
        // A trapezium is two triangles, one widest at the bottom and one at the top.
        let up = if pick * (slab.width(0) + slab.width(1)) < slab.width(0) { a.min(b) } else { a.max(b) };
        let at = |[from, to]: [f64; 2], share: f64| from + (to - from) * share;
        wrapped(Point::new(at([at(slab.left, up), at(slab.right, up)], across), at(slab.y, up)), self.in_degrees)
    }
}

impl Slab {
    fn width(&self, end: usize) -> f64 {
        (self.right[end] - self.left[end]).abs()
    }
}

/// Cuts a polygon at the height of every vertex. Between two cuts, its edges pair off from left to right.
fn slabs(polygon: &Polygon) -> Vec<Slab> {
    let lines = [polygon.exterior()].into_iter().chain(polygon.interiors()).flat_map(|ring| ring.lines());
    let upward = lines.map(|line| if line.dy() < 0.0 { (line.end, line.start) } else { (line.start, line.end) });
    let mut waiting: Vec<_> = upward.filter(|(low, high)| low.y < high.y).collect();
    waiting.sort_falling(|it| it.0.y);
    let mut cuts: Vec<f64> = waiting.iter().flat_map(|(low, high)| [low.y, high.y]).collect();
    cuts.sort_unstable_by(f64::total_cmp);
    cuts.dedup();
    let (mut slabs, mut crossing) = (Vec::new(), Vec::new());
    for y in cuts.windows(2).map(|pair| [pair[0], pair[1]]) {
        crossing.extend(std::iter::from_fn(|| waiting.pop_if(|(low, _)| low.y <= y[0])));
        crossing.retain(|(_, high)| high.y > y[0]);
        let sides =
            crossing.iter().map(|(low, high)| y.map(|y| low.x + (high.x - low.x) * (y - low.y) / (high.y - low.y)));
        let mut sides: Vec<[f64; 2]> = sides.collect();
        sides.sort_rising(|[low, high]| low + high);
        slabs.extend(sides.as_chunks().0.iter().map(|&[left, right]| Slab { y, left, right }));
    }
    slabs
}

/// The geometry's polygons. In degrees, those on either side of the antimeridian are brought together.
fn polygons(geometry: &Geometry, crs: Option<&Crs>) -> Vec<Polygon> {
    let all = parts(geometry).into_iter().filter_map(|part| if let Part::Polygon(it) = part { Some(it) } else { None });
    if !crs.is_some_and(Crs::is_degrees) {
        return all.cloned().collect();
    }
    let mut home = None;
    let gathered = all.map(unwrapped).filter_map(|polygon| {
        let x = polygon.exterior().0.first()?.x;
        let turns = ((*home.get_or_insert(x) - x) / 360.0).round();
        Some(geo::Translate::translate(&polygon, turns * 360.0, 0.0))
    });
    gathered.collect()
}

fn wrapped(at: Point, in_degrees: bool) -> Point {
    if in_degrees && at.x.abs() > 180.0 { Point::new(at.x - 360f64.copysign(at.x), at.y) } else { at }
}
