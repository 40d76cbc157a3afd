//! Well-known binary geometry, in its ISO and PostGIS forms. Heights and measures are dropped; arcs become lines.
//!
//! The `wkb` crate reads no arcs, curve polygons or TINs, which GeoPackages of parcels often hold.

use std::f64::consts::TAU;

use geo::{Coord, Geometry, GeometryCollection, LineString, MultiLineString, MultiPoint, MultiPolygon};

use crate::input::binary::Cursor;
use crate::input::limits;

/// The angle between the vertices that stand for an arc.
const ARC_STEP: f64 = TAU / 180.0;

/// `None` if the bytes are not a geometry.
pub fn read(bytes: &[u8]) -> Option<Geometry> {
    geometry(&mut Cursor::at(bytes, 0), 0)
}

fn geometry(bytes: &mut Cursor, depth: usize) -> Option<Geometry> {
    bytes.big_endian = bytes.u8().filter(|order| *order < 2 && depth <= limits::NESTING)? == 0;
    let code = bytes.u32()?;
    if code & 0x2000_0000 != 0 {
        bytes.u32()?;
    }
    let iso = code & 0x0fff_ffff;
    let extra_axes = [0, 1, 1, 2].get(iso as usize / 1000)? + (code >> 30).count_ones() as usize;
    let position = |bytes: &mut Cursor| {
        let at = Coord { x: bytes.f64()?, y: bytes.f64()? };
        bytes.take(8 * extra_axes).map(|_| at)
    };
    let line = |bytes: &mut Cursor| (0..bytes.count(16)?).map(|_| position(bytes)).collect::<Option<LineString>>();
    let members = |bytes: &mut Cursor| (0..bytes.count(5)?).map(|_| geometry(bytes, depth + 1)).collect();
    Some(match iso % 1000 {
        1 => Geometry::Point(position(bytes)?.into()),
        2 => line(bytes)?.into(),
        3 | 17 => super::polygon((0..bytes.count(4)?).map(|_| line(bytes)).collect::<Option<_>>()?).into(),
        4 => {
            let points: Vec<geo::Point> = all_of_a_kind(members(bytes))?;
            MultiPoint(points.into_iter().filter(|point| !point.x().is_nan()).collect()).into()
        }
        5 | 11 => MultiLineString(all_of_a_kind(members(bytes))?).into(),
        6 | 12 | 15 | 16 => MultiPolygon(all_of_a_kind(members(bytes))?).into(),
        7 => Geometry::GeometryCollection(GeometryCollection(members(bytes)?)),
        8 => along_arcs(&line(bytes)?.0).into(),
        9 => all_of_a_kind::<LineString>(members(bytes))?.into_iter().flatten().collect::<LineString>().into(),
        10 => super::polygon(all_of_a_kind(members(bytes))?).into(),
        _ => return None,
    })
}

fn all_of_a_kind<T: TryFrom<Geometry>>(members: Option<Vec<Geometry>>) -> Option<Vec<T>> {
    members?.into_iter().map(|member| member.try_into().ok()).collect()
}

/// Each arc runs from one point through a second to a third, where the next starts.
fn along_arcs(points: &[Coord]) -> LineString {
    let mut line: Vec<Coord> = points.first().copied().into_iter().collect();
    for arc in points.windows(3).step_by(2) {
        let (middle, end) = (arc[1] - arc[0], arc[2] - arc[0]);
        let turn = 2.0 * (middle.x * end.y - middle.y * end.x);
        let [to_middle, to_end] = [middle, end].map(|at| at.x * at.x + at.y * at.y);
        let is_circle = to_end == 0.0;
        const STRAIGHT: f64 = 1e-9;
        if is_circle || turn.abs() > STRAIGHT * to_end {
            let skewed = Coord { x: end.y * to_middle - middle.y * to_end, y: middle.x * to_end - end.x * to_middle };
            let centre = if is_circle { middle / 2.0 } else { skewed / turn };
            let [from, to] = [-centre, end - centre].map(|at| at.y.atan2(at.x));
            let sweep = if is_circle { TAU } else { ((to - from) * turn.signum()).rem_euclid(TAU) * turn.signum() };
            let steps = (sweep.abs() / ARC_STEP).ceil();
            line.extend((1..steps as usize).map(|step| {
                let (y, x) = (from + sweep * step as f64 / steps).sin_cos();
                arc[0] + centre + Coord { x, y } * centre.x.hypot(centre.y)
            }));
        }
        line.push(arc[2]);
    }
    LineString(line)
}
