//! Demand that came as polygons, drawn as polygons.

use super::data::DemandPolygon;
use super::{Canvas, clip};
use crate::present::amount;
use crate::report::draw::Colour;
use crate::sort::Sort;
use crate::space::Point;

/// A polygon and what is left of its rings on the paper.
pub type Outline<'a> = (&'a DemandPolygon, Vec<Vec<Point>>);

impl DemandPolygon {
    /// In the base map's unit, squared.
    pub fn area(&self) -> f64 {
        let twice =
            |ring: &Vec<Point>| ring.windows(2).map(|step| (step[0] - ring[0]).perp(&(step[1] - ring[0]))).sum::<f64>();
        self.rings.iter().map(twice).sum::<f64>().abs() / 2.0
    }
}

impl<'a> Canvas<'a> {
    /// `None` if the demand is not polygons, or they are too intricate for this size of map.
    pub(super) fn outlines(&self) -> Option<Vec<Outline<'a>>> {
        let cut = |polygon: &'a DemandPolygon| {
            let rings = polygon.rings.iter().map(|ring| clip::ring(self.drawing.frame(), self.on_paper(ring)));
            (polygon, Vec::from_iter(rings.filter(|ring| ring.len() > 2)))
        };
        let outlines: Vec<Outline> = self.map_data.polygons.iter().map(cut).collect();
        let vertices: usize = outlines.iter().flat_map(|(_, rings)| rings).map(Vec::len).sum();
        (vertices > 0 && vertices as f64 <= 2.0 * self.vertices_allowed()).then_some(outlines)
    }

    /// The same, if each is one demand point, and so has one trip.
    pub(super) fn outlines_of_points(&self) -> Option<Vec<Outline<'a>>> {
        self.map_data.polygons.iter().all(|polygon| polygon.points.len() == 1).then(|| self.outlines())?
    }

    pub(super) fn fill_outlines(&mut self, outlines: Vec<Outline>, colour: impl Fn(&DemandPolygon) -> Option<Colour>) {
        let mut filled: Vec<_> =
            outlines.into_iter().filter_map(|(polygon, rings)| Some((colour(polygon)?, rings))).collect();
        // Runs of one colour compress well.
        filled.sort_on(|(Colour(red, green, blue), _)| [*red, *green, *blue]);
        filled
            .into_iter()
            .filter(|(_, rings)| !rings.is_empty())
            .for_each(|(ink, rings)| self.drawing.area(rings, ink));
    }

    /// The square that densities are given for: its area, and its name.
    pub(super) fn unit_of_area(&self) -> (f64, String) {
        let frame = &self.map_data.base.frame;
        if frame.is_on_earth {
            (1e6, "per km²".to_owned())
        } else {
            (1e4, format!("in a square of {}", amount(100.0, &frame.unit)))
        }
    }
}
