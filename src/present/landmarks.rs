//! Telling where a site with no name is, by the nearest thing that has one.

use geo::Contains;

use rstar::RTree;
use rstar::primitives::{GeomWithData, Line};

use super::base_map::flat;
use super::{MapFrame, amount};
use crate::model::Unit;
use crate::scenario::{Map, Study};
use crate::space::{Part, Point, parts};

/// Within this many metres a site is "near" a street or a place. Further off, the distance and the way are given.
const NEAR: f64 = 300.0;
const COMPASS: [&str; 8] = ["east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east"];

type Stretch<'a> = GeomWithData<Line<[f64; 2]>, &'a str>;

pub struct Landmarks<'a> {
    map: &'a Map,
    unit: Unit,
    /// The named streets and points of the layers; failing those, the sites that have names.
    stretches: RTree<Stretch<'a>>,
    areas: Vec<(&'a geo::Polygon, &'a str)>,
}

impl<'a> Landmarks<'a> {
    pub fn new(study: &'a Study, frame: &MapFrame) -> Option<Self> {
        let map = study.map.as_ref()?;
        let named = map.layers.iter().flat_map(|layer| layer.shapes.iter().zip(&layer.names));
        let named: Vec<(Part, &str)> = named
            .filter(|(_, name)| !name.is_empty())
            .flat_map(|(shape, name)| parts(shape).into_iter().map(move |part| (part, name.as_str())))
            .collect();
        let stretch = |from: Point, to: Point, name| Stretch::new(Line::new(from.into(), to.into()), name);
        let spot = |at: Point, name| map.plane.to_map(at).map(|at| stretch(at, at, name));
        let stretches = |&(part, name): &(Part, &'a str)| match part {
            Part::Point(at) => Vec::from_iter(spot(Point::new(at.x, at.y), name)),
            Part::Line(line) => flat(line, &map.plane).windows(2).map(|step| stretch(step[0], step[1], name)).collect(),
            Part::Polygon(_) => Vec::new(),
        };
        let mut stretches: Vec<Stretch> = named.iter().flat_map(stretches).collect();
        if stretches.is_empty() {
            stretches.extend(
                (0..study.problem.sites.len()).filter_map(|site| spot(map.sites[site], study.site_label(site)?)),
            );
        }
        let area = |&(part, name): &(Part<'a>, &'a str)| match part {
            Part::Polygon(polygon) => Some((polygon, name)),
            _ => None,
        };
        let areas = named.iter().filter_map(area).collect();
        Some(Self { map, unit: frame.unit.clone(), stretches: RTree::bulk_load(stretches), areas })
    }

    /// `near`, `in` or `3 km north of`, and the name that follows, for a place in the study's coordinates.
    pub fn locate(&self, place: Point) -> Option<(String, &'a str)> {
        let at = self.map.plane.to_map(place)?;
        let nearest = self.stretches.nearest_neighbor(at.into()).map(|stretch| {
            let line = stretch.geom();
            let spot = if line.from == line.to { line.from } else { line.nearest_point(&at.into()) };
            (at - Point::from(spot), stretch.data)
        });
        if let Some((_, name)) = nearest.filter(|(offset, _)| offset.norm() <= NEAR && self.unit.is(&Unit::metres())) {
            return Some(("near".to_owned(), name));
        }
        let around = self.areas.iter().filter(|(area, _)| area.contains(&geo::Point::new(place.x, place.y)));
        let size = |area: &geo::Polygon| geo::Area::unsigned_area(area);
        if let Some((_, name)) = around.min_by(|a, b| size(a.0).total_cmp(&size(b.0))) {
            return Some(("in".to_owned(), name));
        }
        let (offset, name) = nearest?;
        // Two digits are all that a bearing of eight points deserves.
        let step = 10_f64.powf(offset.norm().log10().floor() - 1.0);
        let way = COMPASS[(offset.y.atan2(offset.x) / std::f64::consts::FRAC_PI_4).round().rem_euclid(8.0) as usize];
        let distance = (offset.norm() / step).round() * step;
        Some((
            if distance > 0.0 { format!("{} {way} of", amount(distance, &self.unit)) } else { "at".to_owned() },
            name,
        ))
    }
}
