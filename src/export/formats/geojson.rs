//! GeoJSON as RFC 7946 has it, unless another coordinate system is asked for or none is known.

use serde::Serialize;

use super::json::{Row, list};
use super::{Contents, Encoded, Format};
use crate::error::Result;
use crate::export::layer::Geometry;
use crate::space::{Crs, Point};

pub const FORMAT: Format =
    Format { extension: "geojson", companions: &[], holds_many_layers: false, wants_degrees: true, encode };

#[derive(Serialize)]
#[serde(tag = "type")]
struct Feature<'a> {
    properties: Row<'a>,
    geometry: Option<Shape>,
}

#[derive(Debug, PartialEq, Serialize)]
#[serde(tag = "type", content = "coordinates")]
enum Shape {
    Point(Point),
    MultiPoint(Vec<Point>),
    LineString([Point; 2]),
    MultiLineString([[Point; 2]; 2]),
}

fn encode(contents: &Contents, warnings: &mut Vec<String>) -> Result<Encoded> {
    let layer = &contents.layers[0];
    let is_standard = contents.crs == Some(Crs::wgs84());
    let mut out = format!("{{\"type\":\"FeatureCollection\",\"name\":\"{}\",", layer.name).into_bytes();
    if let Some(crs) = contents.crs.as_ref().filter(|_| !is_standard && layer.geometry.is_some()) {
        let name = crs.epsg().map(|code| format!("urn:ogc:def:crs:EPSG::{code}"));
        let name = name.or_else(|| crs.wkt()).unwrap_or_else(|| crs.to_string());
        out.extend(format!("\"crs\":{},", serde_json::json!({"type": "name", "properties": {"name": name}})).bytes());
        warnings.push(format!("the GeoJSON is in {}: a GIS reads that, but web maps expect EPSG:4326", crs.label()));
    }
    out.extend(b"\"features\":");
    let names = &layer.plain_names();
    let feature = |row| Feature {
        properties: Row { layer, names, row },
        geometry: layer.geometry.as_ref().map(|geometry| shape(geometry, row, is_standard)),
    };
    list(&mut out, (0..layer.len()).map(feature))?;
    out.extend(b"}\n");
    Ok(out.into())
}

fn shape(geometry: &Geometry, row: usize, in_degrees: bool) -> Shape {
    let wrap = |at: Point| if in_degrees && at.x > 180.0 { Point::new(at.x - 360.0, at.y) } else { at };
    match geometry {
        Geometry::Points(points) => Shape::Point(wrap(points[row])),
        Geometry::Groups(groups) => Shape::MultiPoint(groups[row].iter().copied().map(wrap).collect()),
        Geometry::Lines(lines) => match lines[row].map(wrap) {
            [from, to] if in_degrees && (from.x - to.x).abs() > 180.0 => cut_at_antimeridian(from, to),
            line => Shape::LineString(line),
        },
    }
}

fn cut_at_antimeridian(from: Point, to: Point) -> Shape {
    let edge = 180_f64.copysign(from.x);
    let (before, after) = ((edge - from.x).abs(), (edge + to.x).abs());
    let latitude = from.y + (to.y - from.y) * before / (before + after).max(f64::MIN_POSITIVE);
    Shape::MultiLineString([[from, Point::new(edge, latitude)], [Point::new(-edge, latitude), to]])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_over_the_antimeridian_is_cut_there() {
        let lines = Geometry::Lines(vec![[Point::new(179.0, -16.0), Point::new(183.0, -20.0)]]);
        let halves = [[[179.0, -16.0], [180.0, -17.0]], [[-180.0, -17.0], [-177.0, -20.0]]];
        assert_eq!(shape(&lines, 0, true), Shape::MultiLineString(halves.map(|half| half.map(Point::from))));
    }
}
