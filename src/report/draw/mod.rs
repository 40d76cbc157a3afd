//! Drawings as lists of shapes, which become SVG or PDF. Lengths are in points, and y runs down.

mod chart;
mod direction;
mod fallback;
mod font;
pub mod inline_svg;
mod labels;
mod legend;
pub mod palette;
pub mod pdf;
mod shaping;
pub mod svg;
mod table;
mod text;

pub use chart::{Axis, Plot};
use direction::directed;
pub use direction::{as_prose, is_right_to_left, isolated};
pub use fallback::with_font;
pub use font::{Face, Font};
pub use labels::Labels;
pub use legend::{Key, Marker, legend};
pub use palette::Colour;
pub use table::{Cell, Table};
pub use text::{Anchor, Style, paragraph};

use nalgebra::Vector2;

use crate::space::Point;

/// A length on paper that is only rounding error.
pub const HAIR: f64 = 1e-6;

pub fn xy(x: f64, y: f64) -> Point {
    Point::new(x, y)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Size {
    pub width: f64,
    pub height: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Rect {
    pub fn new(left: f64, top: f64, width: f64, height: f64) -> Self {
        Self { left, top, right: left + width, bottom: top + height }
    }

    pub fn around(centre: Point, reach: f64) -> Self {
        Self::new(centre.x, centre.y, 0.0, 0.0).grown(reach)
    }

    pub fn width(&self) -> f64 {
        self.right - self.left
    }

    pub fn height(&self) -> f64 {
        self.bottom - self.top
    }

    pub fn centre(&self) -> Point {
        xy((self.left + self.right) / 2.0, (self.top + self.bottom) / 2.0)
    }

    pub fn grown(&self, by: f64) -> Self {
        Self { left: self.left - by, top: self.top - by, right: self.right + by, bottom: self.bottom + by }
    }

    /// The part of it that lies in `other`.
    pub fn within(&self, other: Self) -> Self {
        let (left, top) = (self.left.max(other.left), self.top.max(other.top));
        Self { left, top, right: self.right.min(other.right), bottom: self.bottom.min(other.bottom) }
    }

    pub fn holds(&self, at: Point) -> bool {
        (self.left..=self.right).contains(&at.x) && (self.top..=self.bottom).contains(&at.y)
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.left < other.right && other.left < self.right && self.top < other.bottom && other.top < self.bottom
    }

    pub fn corners(&self) -> [Point; 4] {
        [xy(self.left, self.top), xy(self.right, self.top), xy(self.right, self.bottom), xy(self.left, self.bottom)]
    }
}

/// Everything is opaque, so that it prints as it shows.
#[derive(Clone, Debug)]
enum Shape {
    /// Holes run against the way of the first ring.
    Area(Vec<Vec<Point>>),
    Lines(Vec<Vec<Point>>, f64),
    Dots(Vec<Point>, f64),
    Boxes(Vec<Rect>),
    /// One line, from a point on its baseline.
    Text(Point, String, Style),
}

#[derive(Clone, Debug)]
pub struct Drawing {
    pub size: Size,
    /// From the back to the front, each with how far it has been moved.
    shapes: Vec<(Shape, Colour, Vector2<f64>)>,
}

impl Drawing {
    pub fn new(width: f64, height: f64) -> Self {
        Self { size: Size { width, height }, shapes: Vec::new() }
    }

    pub fn frame(&self) -> Rect {
        Rect::new(0.0, 0.0, self.size.width, self.size.height)
    }

    /// Lays `other` on top, with its top left corner at `at`.
    pub fn place(&mut self, other: Drawing, at: Point) {
        self.shapes.extend(other.shapes.into_iter().map(|(shape, colour, moved)| (shape, colour, moved + at.coords)));
    }

    /// Grows downwards by `gap` and by `other`, unless that is empty.
    pub fn append(&mut self, gap: f64, other: Drawing) {
        if other.size.height > 0.0 {
            let top = self.size.height + gap;
            self.size = Size { width: self.size.width.max(other.size.width), height: top + other.size.height };
            self.place(other, xy(0.0, top));
        }
    }

    fn add(&mut self, shape: Shape, colour: Colour) {
        self.shapes.push((shape, colour, Vector2::zeros()));
    }

    pub fn area(&mut self, rings: Vec<Vec<Point>>, colour: Colour) {
        self.add(Shape::Area(rings), colour);
    }

    pub fn lines(&mut self, lines: Vec<Vec<Point>>, colour: Colour, width: f64) {
        self.add(Shape::Lines(lines, width), colour);
    }

    pub fn line(&mut self, points: impl IntoIterator<Item = Point>, colour: Colour, width: f64) {
        self.lines(vec![points.into_iter().collect()], colour, width);
    }

    pub fn outline(&mut self, ring: &[Point], colour: Colour, width: f64) {
        self.line(ring.iter().chain(ring.first()).copied(), colour, width);
    }

    /// A line of dashes and gaps, each `dash` long. With 0 it is solid.
    pub fn dashed(&mut self, points: &[Point], colour: Colour, width: f64, dash: f64) {
        if dash == 0.0 {
            return self.line(points.iter().copied(), colour, width);
        }
        let (mut pieces, mut left) = (vec![points.first().copied().into_iter().collect::<Vec<_>>()], dash);
        for step in points.windows(2) {
            let (mut from, to) = (step[0], step[1]);
            while (to - from).norm() > left {
                from += (to - from).normalize() * left;
                pieces.last_mut().into_iter().for_each(|piece| piece.push(from));
                pieces.push(vec![from]);
                left = dash;
            }
            left -= (to - from).norm();
            pieces.last_mut().into_iter().for_each(|piece| piece.push(to));
        }
        self.lines(pieces.into_iter().step_by(2).collect(), colour, width);
    }

    /// Of dots that would all but cover one another, only the first is drawn.
    pub fn dots(&mut self, centres: impl IntoIterator<Item = Point>, radius: f64, colour: Colour) {
        self.add(Shape::Dots(apart(centres, radius), radius), colour);
    }

    pub fn boxes(&mut self, boxes: Vec<Rect>, colour: Colour) {
        self.add(Shape::Boxes(boxes), colour);
    }

    pub fn fill(&mut self, rect: Rect, colour: Colour) {
        self.boxes(vec![rect], colour);
    }
}

/// The first of `points` in each square of side `spacing`.
pub fn apart(points: impl IntoIterator<Item = Point>, spacing: f64) -> Vec<Point> {
    let mut seen = rustc_hash::FxHashSet::default();
    points.into_iter().filter(|at| seen.insert([at.x, at.y].map(|along| (along / spacing).floor() as i64))).collect()
}

/// At most `most` of `items`, evenly spread, with the first and the last.
pub fn thinned<T>(items: &[T], most: usize) -> impl Iterator<Item = &T> + Clone {
    let kept = items.len().min(most);
    (0..kept).map(move |at| &items[at * (items.len() - 1) / (kept - 1).max(1)])
}

/// A circle, as a ring of `sides` points.
pub fn circle(centre: Point, radius: f64, sides: usize) -> Vec<Point> {
    let angles = (0..sides).map(|side| side as f64 * std::f64::consts::TAU / sides as f64);
    angles.map(|angle| xy(centre.x + radius * angle.sin(), centre.y - radius * angle.cos())).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thinning_keeps_both_ends() {
        let items: Vec<usize> = (0..10).collect();
        assert_eq!(thinned(&items, 4).copied().collect::<Vec<_>>(), [0, 3, 6, 9]);
        assert_eq!(thinned(&items[..1], 4).count(), 1);
        assert_eq!(thinned(&items[..0], 4).count(), 0);
    }
}
