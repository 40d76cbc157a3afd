//! The figures and tables. Each is one file and one line in [`SECTIONS`].

mod area;
mod bars;
mod best;
mod best_maps;
mod convergence;
mod forecasts;
mod front;
mod groups;
mod inputs;
mod loads;
mod marks;
mod objectives;
mod parallel;
mod picks;
mod pins;
mod plan;
mod projection;
mod ranking;
mod regret;
mod search;
mod shares;
mod sites;
mod spider;
mod today;
mod trips;

pub use best_maps::panels;
pub use convergence::{Curve, curves};

use super::draw::{Drawing, Key, Size, Table, legend};
use super::facts::Facts;
use super::words;

/// The first page shows the first of these that there is.
pub const FOR_THE_COVER: [Figure; 3] = [plan::FIGURE, parallel::FIGURE, loads::FIGURE];

pub const SECTIONS: &[Section] = &[
    Section { title: "The question", words: words::question, figures: &[objectives::FIGURE, area::FIGURE] },
    Section {
        title: "The trade-offs",
        words: words::options,
        figures: &[front::FIGURE, parallel::FIGURE, projection::FIGURE],
    },
    Section {
        title: "The leading plans",
        words: words::shortlist,
        figures: &[best::FIGURE, ranking::FIGURE, pins::FIGURE, best_maps::FIGURE],
    },
    Section {
        title: "The recommended plan",
        words: words::plan,
        figures: &[
            spider::FIGURE,
            sites::FIGURE,
            loads::FIGURE,
            trips::FIGURE,
            groups::FIGURE,
            forecasts::FIGURE,
            today::FIGURE,
        ],
    },
    Section { title: "Common ground", words: words::people, figures: &[picks::FIGURE, regret::FIGURE, shares::FIGURE] },
    Section {
        title: "Method and sources",
        words: words::method,
        figures: &[convergence::FIGURE, search::FIGURE, inputs::FIGURE],
    },
];

/// Every figure, in the report's order.
pub fn all() -> impl Iterator<Item = &'static Figure> {
    [&plan::FIGURE].into_iter().chain(SECTIONS.iter().flat_map(|section| section.figures))
}

/// A part of the PDF. It is left out if none of its figures has anything to show.
pub struct Section {
    pub title: &'static str,
    pub(super) words: fn(&Facts) -> Vec<String>,
    pub figures: &'static [Figure],
}

pub struct Figure {
    /// For `--figure`, and its file's name.
    pub name: &'static str,
    pub title: &'static str,
    /// What a run must have for it to be drawn.
    pub needs: &'static str,
    pub(super) draw: fn(&Facts, Space) -> Option<Drawn>,
}

/// The space for a figure. Without a height, it takes what suits it.
#[derive(Clone, Copy)]
pub struct Space {
    pub width: f64,
    pub height: Option<f64>,
}

impl Space {
    pub fn wide(width: f64) -> Self {
        Self { width, height: None }
    }

    pub fn or(self, height: f64) -> Size {
        Size { width: self.width, height: self.height.unwrap_or(height).max(120.0) }
    }
}

pub struct Drawn {
    pub body: Body,
    /// How to read it.
    pub note: String,
    /// A map carries the data's credits when it stands alone.
    pub is_map: bool,
}

pub enum Body {
    Picture(Drawing),
    Table(Table),
}

impl Drawn {
    pub fn picture(picture: Drawing, note: impl Into<String>) -> Option<Self> {
        Some(Self { body: Body::Picture(picture), note: note.into(), is_map: false })
    }

    pub fn map(map: Drawing, note: impl Into<String>) -> Option<Self> {
        Some(Self { body: Body::Picture(map), note: note.into(), is_map: true })
    }

    pub fn table(table: Table, note: impl Into<String>) -> Option<Self> {
        Some(Self { body: Body::Table(table), note: note.into(), is_map: false })
    }
}

/// What `draw` makes, above a legend, in `size` for the two together.
pub fn above_legend(size: Size, keys: &[(Key, String)], draw: impl FnOnce(&mut Drawing)) -> Drawing {
    let legend = legend(keys, size.width);
    let mut drawing = Drawing::new(size.width, (size.height - legend.size.height - 4.0).max(90.0));
    draw(&mut drawing);
    drawing.append(4.0, legend);
    drawing
}
