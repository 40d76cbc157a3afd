//! Maps: a study laid flat once, and framed views of it.

mod backdrop;
mod change;
mod clip;
mod data;
mod demand;
mod mosaic;
mod polygons;
mod view;

pub use data::MapData;
pub use view::View;

use super::draw::palette::{GREY, INK, MUTED, PICK, RULE, WHITE};
use super::draw::{Anchor, Colour, Drawing, Key, Labels, Marker, Rect, Size, Style, apart, xy};
use crate::model::Status;
use crate::space::Point;

/// Beyond this many, candidates are not marked one by one.
const MOST_CANDIDATES: usize = 1500;
/// Beyond this many, they would hide the demand on a map that is about something else.
const MOST_IN_THE_BACKGROUND: usize = 400;

/// Gives the label for a site's id, if it has one.
type Tagger<'a> = &'a dyn Fn(&str) -> Option<String>;

/// One map, drawn from the back to the front.
pub struct Canvas<'a> {
    pub drawing: Drawing,
    pub keys: Vec<(Key, String)>,
    map_data: &'a MapData<'a>,
    /// The place in the middle of the paper.
    centre: Point,
    /// Points on paper for each metre.
    scale: f64,
    /// The part that an inset shows, and labels.
    enlarged: Option<Rect>,
    labels: Labels,
    /// Markers that want a label: where, how large, and the texts to try.
    wanted: Vec<(Point, f64, Vec<String>, Style)>,
}

impl<'a> Canvas<'a> {
    pub fn new(map_data: &'a MapData, view: &View, size: Size) -> Self {
        let (drawing, span) = (Drawing::new(size.width, size.height), view::span(&view.bounds));
        let margin = (size.width.min(size.height) * 0.06).max(7.0);
        let scale = ((size.width - 2.0 * margin) / span.x).min((size.height - 2.0 * margin) / span.y);
        let labels = Labels::new(drawing.frame().grown(-2.0));
        let (keys, wanted, centre) = (Vec::new(), Vec::new(), view.bounds.centre());
        Self { drawing, keys, map_data, centre, scale, enlarged: None, labels, wanted }
    }

    fn is_small(&self) -> bool {
        self.drawing.size.width < 200.0
    }

    /// From the base map's metres to the paper.
    fn at(&self, place: Point) -> Point {
        let offset = (place - self.centre) * self.scale;
        self.drawing.frame().centre() + nalgebra::Vector2::new(offset.x, -offset.y)
    }

    /// From the study's coordinates to the paper, if that is on it.
    pub fn locate(&self, place: Point) -> Option<Point> {
        self.shown(self.map_data.base.frame.plane.to_map(place)?)
    }

    /// From the base map's metres to the paper, if that is on it.
    fn shown(&self, place: Point) -> Option<Point> {
        Some(self.at(place)).filter(|&at| self.drawing.frame().grown(-3.0).holds(at))
    }

    pub fn key(&mut self, key: Key, label: impl Into<String>) {
        self.keys.push((key, label.into()));
    }

    /// Marks the sites that are not among `except`, by their standing today. With a `tag` for their labels, they are
    /// the map's subject.
    pub fn other_sites(&mut self, except: &[String], tag: Option<Tagger>) {
        let (labelled, except) = (tag.is_some(), rustc_hash::FxHashSet::from_iter(except.iter().map(String::as_str)));
        let kinds = [
            (&[Status::Candidate][..], Marker::Ring, if labelled { INK } else { MUTED }, "Candidate site"),
            (&[Status::Forbidden], Marker::Cross, GREY, "Ruled out"),
            (&[Status::Existing, Status::Required], Marker::Square, if labelled { INK } else { GREY }, "Open today"),
            (&[Status::Rival], Marker::Triangle, MUTED, "Rival"),
        ];
        for (statuses, marker, colour, name) in kinds {
            let sites =
                self.map_data.sites.iter().filter(|site| statuses.contains(&site.status) && !except.contains(site.id));
            let sites: Vec<(Point, &str)> = sites.filter_map(|site| Some((self.shown(site.at)?, site.id))).collect();
            let radius = if sites.len() > 150 {
                1.6
            } else if labelled {
                3.0
            } else {
                2.4
            };
            if sites.is_empty() || (sites.len() > MOST_IN_THE_BACKGROUND && !labelled) {
                continue;
            }
            let spacing = if sites.len() > MOST_CANDIDATES { 7.0 } else { 0.5 };
            for at in apart(sites.iter().map(|site| site.0), spacing) {
                self.drawing.marker(marker, at, radius, colour);
            }
            for &(at, id) in sites.iter().filter(|_| labelled && sites.len() <= 150) {
                self.label(at, radius, tag.and_then(|tag| tag(id)).into_iter().collect(), Style::SMALL.sized(6.5));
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
            let radius = if self.enlarged.is_some_and(|it| it.holds(at)) { radius.min(2.2) } else { radius };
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
        if self.enlarged.is_none_or(|enlarged| !enlarged.grown(-1.5).holds(at)) {
            self.wanted.push((at, radius, texts, style));
        }
    }

    /// Adds the scale bar, the labels and the frame.
    pub fn finish(mut self) -> Drawing {
        self.scale_bar();
        let frame = self.drawing.frame();
        if let Some(enlarged) = self.enlarged {
            self.drawing.outline(&enlarged.corners(), INK, 0.7);
        }
        let tip = xy(frame.right - 14.0, 18.0);
        let has_room = !self.is_small() && self.labels.is_free(&Rect::new(tip.x - 6.0, 6.0, 12.0, 26.0));
        if self.map_data.base.frame.is_on_earth && has_room {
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

    /// A space of this size in a corner that nothing is marked in.
    fn free_corner(&self, Size { width, height }: Size) -> Option<Rect> {
        let frame = self.drawing.frame().grown(-3.0);
        let (right, bottom) = (frame.right - width, frame.bottom - height);
        let corners = [(frame.left, bottom), (right, bottom), (frame.left, frame.top), (right, frame.top)];
        corners.map(|(x, y)| Rect::new(x, y, width, height)).into_iter().find(|rect| self.labels.is_free(rect))
    }
    fn scale_bar(&mut self) {
        let frame = self.drawing.frame();
        let (length, text) = self.map_data.base.frame.scale_bar((frame.width() / 5.0).min(90.0) / self.scale);
        let (bar, style) = (length * self.scale, Style::SMALL.sized(6.5));
        let width = bar + style.width(&text) + 10.0;
        let usual = Rect::new(3.0, frame.bottom - 14.0, width, 11.0);
        let plate = self.free_corner(Size { width, height: 11.0 }).unwrap_or(usual);
        let (left, y) = (plate.left + 3.0, plate.centre().y);
        self.drawing.fill(plate, WHITE);
        let bracket = [xy(left, y - 2.0), xy(left, y + 2.0), xy(left + bar, y + 2.0), xy(left + bar, y - 2.0)];
        self.drawing.line(bracket, INK, 0.8);
        self.drawing.text(xy(left + bar + 4.0, y), &text, style);
        self.labels.keep_clear(plate);
    }
}
