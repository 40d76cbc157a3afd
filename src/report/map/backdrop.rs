//! The scenario's layers, drawn under everything else.

use super::{Canvas, clip};
use crate::present::MapLayer;
use crate::report::draw::palette::{AMBER, GREEN, GREY, MUTED, PURPLE, SKY};
use crate::report::draw::{Colour, Key, Marker, apart, isolated};
use crate::scenario::LayerRole;
use crate::space::Point;
use crate::text::capitalised;

/// Square points of paper for each vertex that a layer may spend.
const PAPER_A_VERTEX: f64 = 9.0;
const TOLERANCE: f64 = 0.25;

struct Look {
    fill: Option<Colour>,
    ink: Colour,
    width: f64,
}

fn look(layer: &MapLayer) -> Look {
    let name = layer.name.to_lowercase();
    let is = |kinds: &[&str]| {
        name.split(|c: char| !c.is_alphabetic()).any(|word| kinds.contains(&word.trim_end_matches('s')))
    };
    let (fill, ink, width) = match layer.role {
        LayerRole::Far => (Some(AMBER.tint(0.3)), AMBER, 0.9),
        LayerRole::Near => (Some(PURPLE.tint(0.25)), MUTED.tint(0.8), 1.1),
        LayerRole::Demand => (None, GREY.tint(0.7), 0.25),
        LayerRole::Within => (None, GREY, 0.5),
        _ if is(&["sea", "ocean", "water", "lake", "river"]) => {
            (Some(SKY.towards(GREY, 0.3).tint(0.2)), SKY.tint(0.6), 0.6)
        }
        LayerRole::Exclude => (Some(GREY.tint(0.35)), GREY, 0.6),
        _ if is(&["park", "forest", "wood", "green"]) => (Some(GREEN.tint(0.13)), GREEN.tint(0.4), 0.6),
        _ if is(&["main", "major", "coast", "border", "rail", "railway"]) => (Some(GREY.tint(0.13)), GREY, 0.7),
        _ => (Some(GREY.tint(0.13)), GREY.tint(0.5), 0.4),
    };
    Look { fill, ink, width }
}

/// `Industry (to avoid)`.
fn title(layer: &MapLayer) -> String {
    let role = match layer.role {
        LayerRole::Far => " (to avoid)",
        LayerRole::Near => " (to be near)",
        LayerRole::Exclude => " (left out)",
        _ => "",
    };
    isolated(&capitalised(&layer.name)) + role
}

impl Canvas<'_> {
    /// Takes shapes until their vertices would be too many for this size of map.
    fn affordable<T>(&self, shapes: impl Iterator<Item = T>, vertices: impl Fn(&T) -> usize) -> Vec<T> {
        let mut left = self.vertices_allowed();
        let within = |shape: &T| {
            let had_some = left > 0.0;
            left -= vertices(shape) as f64;
            had_some
        };
        shapes.take_while(within).collect()
    }

    /// Empty if it is all off one side of the paper.
    pub(super) fn on_paper(&self, line: &[Point]) -> Vec<Point> {
        let line: Vec<Point> = line.iter().map(|&at| self.at(at)).collect();
        if clip::misses(self.drawing.frame(), &line) { Vec::new() } else { clip::simplified(line, TOLERANCE) }
    }

    pub(super) fn vertices_allowed(&self) -> f64 {
        self.drawing.size.width * self.drawing.size.height / PAPER_A_VERTEX
    }

    /// The layers' polygons.
    pub fn areas(&mut self) {
        let frame = self.drawing.frame();
        for layer in &self.map_data.base.layers {
            let Some(fill) = look(layer).fill else { continue };
            let cut = |rings: &Vec<Vec<Point>>| -> Vec<Vec<Point>> {
                rings.iter().map(|ring| clip::ring(frame, self.on_paper(ring))).filter(|ring| ring.len() > 2).collect()
            };
            let areas = layer.areas.iter().map(cut).filter(|rings| !rings.is_empty());
            let areas = self.affordable(areas, |rings| rings.iter().map(Vec::len).sum());
            if !areas.is_empty() {
                self.key(Key::Patches(vec![fill]), title(layer));
            }
            areas.into_iter().for_each(|rings| self.drawing.area(rings, fill));
        }
    }

    /// The layers' lines, outlines and points.
    pub fn ways(&mut self) {
        let (frame, fineness) = (self.drawing.frame(), if self.is_small() { 0.6 } else { 1.0 });
        let has_context =
            self.map_data.base.layers.iter().any(|layer| layer.role == LayerRole::Context && !layer.lines.is_empty());
        // Streets that are given to be drawn stand in for the network, which would repeat them.
        for layer in self.map_data.base.layers.iter().filter(|layer| !(has_context && layer.role == LayerRole::Roads)) {
            let Look { fill, ink, width } = look(layer);
            let outlines = layer.areas.iter().flatten().filter(|_| fill.is_none());
            let lines = outlines.chain(&layer.lines).flat_map(|line| clip::line(frame, &self.on_paper(line)));
            let lines = self.affordable(lines, Vec::len);
            if !lines.is_empty() && layer.role != LayerRole::Demand {
                self.key(Key::Line(width.max(0.7), 0.0, ink), title(layer));
            }
            self.drawing.lines(lines, ink, width * fineness);
            let points = layer.points.iter().map(|&at| self.at(at)).filter(|&at| frame.grown(-3.0).holds(at));
            let points = apart(points, 4.0);
            let (marker, radius) =
                if points.len() > 200 { (Marker::Dot, 0.9) } else { (Marker::Diamond, 2.2 * fineness) };
            if !points.is_empty() {
                self.key(Key::Marker(marker, radius, ink), title(layer));
            }
            points.into_iter().for_each(|at| self.drawing.marker(marker, at, radius, ink));
        }
    }
}
