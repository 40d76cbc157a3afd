//! Maps: a study laid flat once, and framed views of it.

mod backdrop;
mod clip;
mod data;
mod demand;
mod mosaic;

pub use data::MapData;

use super::draw::palette::{GREY, INK, MUTED, PICK, RULE, WHITE};
use super::draw::{Anchor, Colour, Drawing, Key, Labels, Marker, Rect, Size, Style, apart, legend, xy};
use crate::model::Status;
use crate::space::Point;

/// Beyond this many, candidates are not marked one by one.
const MOST_CANDIDATES: usize = 1500;

/// One map, drawn from the back to the front.
pub struct Canvas<'a> {
    pub drawing: Drawing,
    pub keys: Vec<(Key, String)>,
    map_data: &'a MapData<'a>,
    /// Points on paper for each metre.
    scale: f64,
    labels: Labels,
    /// Markers that want a label: where, how large, and the texts to try.
    wanted: Vec<(Point, f64, Vec<String>, Style)>,
}

impl<'a> Canvas<'a> {
    pub fn new(map_data: &'a MapData, size: Size) -> Self {
        let (drawing, span) = (Drawing::new(size.width, size.height), map_data.span());
        let margin = (size.width.min(size.height) * 0.06).max(7.0);
        let scale = ((size.width - 2.0 * margin) / span.x).min((size.height - 2.0 * margin) / span.y);
        let labels = Labels::new(drawing.frame().grown(-2.0));
        Self { drawing, keys: Vec::new(), map_data, scale, labels, wanted: Vec::new() }
    }

    /// A map that `draw` fills, above its legend, in `size` for the two together.
    pub fn with_legend(map_data: &'a MapData, size: Size, draw: impl Fn(&mut Canvas)) -> Drawing {
        let attempt = |legend_height: f64| {
            let mut canvas =
                Canvas::new(map_data, Size { height: (size.height - legend_height - 4.0).max(60.0), ..size });
            draw(&mut canvas);
            let legend = legend(&canvas.keys, size.width);
            (canvas, legend)
        };
        // The legend is known only once the map is drawn, and usually has two rows.
        let (mut canvas, mut legend) = attempt(26.0);
        if legend.size.height > 26.0 {
            (canvas, legend) = attempt(legend.size.height);
        }
        let mut map = canvas.finish();
        map.append(4.0, legend);
        map
    }

    fn is_small(&self) -> bool {
        self.drawing.size.width < 260.0
    }

    /// From the base map's metres to the paper.
    fn at(&self, place: Point) -> Point {
        let offset = (place - self.map_data.base.frame.bounds.centre()) * self.scale;
        self.drawing.frame().centre() + nalgebra::Vector2::new(offset.x, -offset.y)
    }

    /// From the study's coordinates to the paper, if that is on it.
    pub fn locate(&self, place: Point) -> Option<Point> {
        Some(self.at(self.map_data.base.frame.plane.to_map(place)?))
            .filter(|&at| self.drawing.frame().grown(-3.0).holds(at))
    }

    pub fn key(&mut self, key: Key, label: impl Into<String>) {
        self.keys.push((key, label.into()));
    }

    /// Marks the sites that are not among `except`, by their standing today.
    pub fn other_sites(&mut self, except: &[String], labelled: bool) {
        let kinds = [
            (&[Status::Candidate][..], Marker::Ring, if labelled { INK } else { MUTED }, "Candidate site"),
            (&[Status::Forbidden], Marker::Cross, GREY, "Ruled out"),
            (&[Status::Existing, Status::Required], Marker::Square, if labelled { INK } else { GREY }, "Open today"),
            (&[Status::Rival], Marker::Triangle, MUTED, "Rival"),
        ];
        for (statuses, marker, colour, name) in kinds {
            let sites = self
                .map_data
                .sites
                .iter()
                .filter(|site| statuses.contains(&site.status) && !except.iter().any(|id| id == site.id));
            let sites: Vec<(Point, &str)> = sites.map(|site| (self.at(site.at), site.id)).collect();
            let radius = if sites.len() > 150 {
                1.6
            } else if labelled {
                3.0
            } else {
                2.4
            };
            if sites.is_empty() || (sites.len() > MOST_CANDIDATES && !labelled) {
                continue;
            }
            let spacing = if sites.len() > MOST_CANDIDATES { 7.0 } else { 0.5 };
            for at in apart(sites.iter().map(|site| site.0), spacing) {
                self.drawing.marker(marker, at, radius, colour);
            }
            for &(at, id) in sites.iter().filter(|_| labelled && sites.len() <= 150) {
                self.label(at, radius, vec![id.to_owned()], Style::SMALL.sized(6.5));
            }
            self.key(Key::Marker(marker, radius, colour), name);
        }
    }

    /// Marks places given in the study's coordinates, each with the first of its labels that there is room for.
    pub fn mark(&mut self, places: &[(Point, Vec<String>)], marker: Marker, colour: Colour, name: &str) {
        let full = if self.is_small() { 3.4 } else { 5.0 };
        let radius = full * (12.0 / places.len() as f64).powf(0.3).clamp(0.4, 1.0);
        let style = Style::SMALL.bold().sized(if self.is_small() || places.len() > 12 { 6.5 } else { 8.0 });
        for (place, texts) in places {
            let Some(at) = self.locate(*place) else { continue };
            if marker == Marker::Disc {
                self.drawing.dots([at], radius + 1.0, WHITE);
            }
            self.drawing.marker(marker, at, radius, colour);
            self.label(at, radius + 1.0, texts.clone(), style);
        }
        if !places.is_empty() {
            self.key(Key::Marker(marker, radius, colour), name);
        }
    }

    /// The sites of the recommended plan.
    pub fn mark_chosen(&mut self, places: &[(Point, Vec<String>)], name: &str) {
        self.mark(places, Marker::Disc, PICK, name);
    }

    fn label(&mut self, at: Point, radius: f64, texts: Vec<String>, style: Style) {
        self.labels.keep_clear(Rect::around(at, radius));
        self.wanted.push((at, radius, texts, style));
    }

    /// Adds the scale bar, the labels and the frame.
    pub fn finish(mut self) -> Drawing {
        self.scale_bar();
        let frame = self.drawing.frame();
        if self.map_data.base.frame.is_on_earth && !self.is_small() {
            let tip = xy(frame.right - 14.0, 18.0);
            self.drawing.fill(Rect::new(tip.x - 6.0, 6.0, 12.0, 26.0), WHITE);
            let arrow = [(0.0, 0.0), (4.0, 12.0), (0.0, 9.0), (-4.0, 12.0)].map(|(x, y)| xy(tip.x + x, tip.y + y));
            self.drawing.area(vec![arrow.to_vec()], INK);
            self.drawing.text(xy(tip.x, 12.0), "N", Style::SMALL.sized(7.0).anchored(Anchor::Middle));
            self.labels.keep_clear(Rect::around(tip, 14.0));
        }
        for (at, radius, texts, style) in &self.wanted {
            texts.iter().find(|text| self.labels.place(&mut self.drawing, *at, *radius, text, *style));
        }
        self.drawing.outline(&frame.grown(-0.3).corners(), RULE, 0.6);
        self.drawing
    }

    /// In a corner that no marked site is in.
    fn scale_bar(&mut self) {
        let frame = self.drawing.frame();
        let (length, text) = self.map_data.base.frame.scale_bar((frame.width() / 5.0).min(90.0) / self.scale);
        let (bar, style) = (length * self.scale, Style::SMALL.sized(6.5));
        let width = bar + style.width(&text) + 10.0;
        let (right, bottom) = (frame.right - 3.0 - width, frame.bottom - 14.0);
        let corners = [(3.0, bottom), (right, bottom), (3.0, 3.0)].map(|(x, y)| Rect::new(x, y, width, 11.0));
        let is_clear = |rect: &&Rect| !self.wanted.iter().any(|wanted| rect.grown(wanted.1).holds(wanted.0));
        let plate = *corners.iter().find(is_clear).unwrap_or(&corners[0]);
        let (left, y) = (plate.left + 3.0, plate.centre().y);
        self.drawing.fill(plate, WHITE);
        let bracket = [xy(left, y - 2.0), xy(left, y + 2.0), xy(left + bar, y + 2.0), xy(left + bar, y - 2.0)];
        self.drawing.line(bracket, INK, 0.8);
        self.drawing.text(xy(left + bar + 4.0, y), &text, style);
        self.labels.keep_clear(plate);
    }
}
