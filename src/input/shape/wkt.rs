//! Well-known text geometry, as a table's cell holds it. Heights and measures are dropped.
//!
//! The `wkt` crate refuses a height without a `Z`, which is how PostGIS writes one, and has no limit on nesting.

use geo::{Coord, Geometry, GeometryCollection, LineString, MultiLineString, MultiPoint, MultiPolygon, Polygon};

use crate::input::limits;

/// `None` if the text is not a geometry.
pub fn read(text: &str) -> Option<Geometry> {
    // PostGIS puts SRID=4326; in front.
    let mut text = Text(text.split_once(';').map_or(text, |(_, rest)| rest));
    text.geometry(0).filter(|_| text.0.trim().is_empty())
}

/// The code of the system that the text states. PostGIS writes 0 for none.
pub fn srid(text: &str) -> Option<u32> {
    let (key, code) = text.split_once(';')?.0.split_once('=')?;
    code.trim().parse().ok().filter(|&code| key.trim().eq_ignore_ascii_case("SRID") && code > 0)
}

/// What is left to parse.
struct Text<'a>(&'a str);

impl Text<'_> {
    fn geometry(&mut self, depth: usize) -> Option<Geometry> {
        let kind = self.run(|c| c.is_ascii_alphabetic()).to_ascii_uppercase();
        let _ = self.eat("ZM") || self.eat("Z") || self.eat("M");
        Some(match kind.trim_end_matches(['Z', 'M']) {
            "POINT" => match self.line()?.0[..] {
                [] => MultiPoint(Vec::new()).into(),
                [at] => Geometry::Point(at.into()),
                _ => return None,
            },
            "MULTIPOINT" => {
                let points = self.list(|text| text.line().map(|line| line.0).or_else(|| Some(vec![text.position()?])));
                points?.into_iter().flatten().collect::<MultiPoint>().into()
            }
            "LINESTRING" => self.line()?.into(),
            "MULTILINESTRING" => MultiLineString(self.list(Self::line)?).into(),
            "POLYGON" => self.polygon()?.into(),
            "MULTIPOLYGON" => MultiPolygon(self.list(Self::polygon)?).into(),
            "GEOMETRYCOLLECTION" if depth < limits::NESTING => {
                Geometry::GeometryCollection(GeometryCollection(self.list(|text| text.geometry(depth + 1))?))
            }
            _ => return None,
        })
    }

    fn polygon(&mut self) -> Option<Polygon> {
        self.list(Self::line).map(super::polygon)
    }

    fn line(&mut self) -> Option<LineString> {
        self.list(Self::position).map(LineString)
    }

    fn position(&mut self) -> Option<Coord> {
        let mut numbers = self.run(|c| !"(),".contains(c)).split_whitespace().map(str::parse::<f64>);
        let at = Coord { x: numbers.next()?.ok()?, y: numbers.next()?.ok()? };
        (numbers.clone().count() <= 2 && numbers.all(|number| number.is_ok())).then_some(at)
    }

    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        if self.eat("EMPTY") {
            return Some(Vec::new());
        }
        let mut items = Vec::new();
        while self.eat(if items.is_empty() { "(" } else { "," }) {
            items.push(item(self)?);
        }
        (!items.is_empty() && self.eat(")")).then_some(items)
    }

    fn eat(&mut self, word: &str) -> bool {
        let found =
            self.0.trim_start().split_at_checked(word.len()).filter(|(start, _)| start.eq_ignore_ascii_case(word));
        found.map(|(_, rest)| self.0 = rest).is_some()
    }

    fn run(&mut self, belongs: fn(char) -> bool) -> &str {
        let text = self.0.trim_start();
        let (run, rest) = text.split_at(text.find(|c| !belongs(c)).unwrap_or(text.len()));
        self.0 = rest;
        run
    }
}
