//! The figures and tables. Each is one file and one line in [`SECTIONS`].

mod area;
mod bars;
mod best;
mod best_maps;
mod change;
mod convergence;
mod forecasts;
mod front;
mod groups;
mod inputs;
mod loads;
mod losers;
mod marks;
mod objectives;
mod order;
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
pub const FOR_THE_COVER: [Figure; 4] = [change::FIGURE, plan::FIGURE, parallel::FIGURE, loads::FIGURE];

/// A figure that is listed twice is shown in the first section that a report has.
const SECTIONS: &[Section] = &[
    Section {
        title: "What changes",
        words: words::changes,
        figures: &[sites::FIGURE, losers::FIGURE, today::FIGURE, order::FIGURE],
        needs_today: true,
    },
    Section {
        title: "The question",
        words: words::question,
        figures: &[objectives::FIGURE, area::FIGURE],
        needs_today: false,
    },
    Section {
        title: "The trade-offs",
        words: words::options,
        figures: &[front::FIGURE, parallel::FIGURE, projection::FIGURE],
        needs_today: false,
    },
    Section {
        title: "The leading plans",
        words: words::shortlist,
        figures: &[best::FIGURE, ranking::FIGURE, pins::FIGURE, best_maps::FIGURE],
        needs_today: false,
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
            order::FIGURE,
        ],
        needs_today: false,
    },
    Section {
        title: "Common ground",
        words: words::people,
        figures: &[picks::FIGURE, regret::FIGURE, shares::FIGURE],
        needs_today: false,
    },
    Section {
        title: "Method and sources",
        words: words::method,
        figures: &[convergence::FIGURE, search::FIGURE, inputs::FIGURE],
        needs_today: false,
    },
    Section { title: "Annex", words: words::annex, figures: &[sites::UNCHANGED], needs_today: true },
];

/// Every figure, in the report's order.
pub fn all() -> impl Iterator<Item = &'static Figure> {
    let mut seen = rustc_hash::FxHashSet::default();
    let figures =
        [&plan::FIGURE, &change::FIGURE].into_iter().chain(SECTIONS.iter().flat_map(|section| section.figures));
    figures.filter(move |figure| seen.insert(figure.name))
}

/// The sections that have something to show, with their figures.
pub fn drawn_sections(facts: &Facts, space: Space) -> Vec<(&'static Section, Vec<Captioned>)> {
    let mut seen = rustc_hash::FxHashSet::default();
    let sections = SECTIONS.iter().filter(|section| facts.has_today() || !section.needs_today);
    let sections: Vec<(&Section, Vec<&Figure>)> =
        sections.map(|it| (it, it.figures.iter().filter(|figure| seen.insert(figure.name)).collect())).collect();
    let draw = |&figure: &&'static Figure| Some((figure, (figure.draw)(facts, space)?));
    let drawn = crate::parallel::map(&sections, |(it, figures)| {
        (*it, Vec::from_iter(crate::parallel::map(figures, draw).into_iter().flatten()))
    });
    let (mut pictures, mut tables) = (0, 0);
    let mut captioned = |(figure, drawn): (&'static Figure, Drawn)| {
        let (kind, number) = match drawn.body {
            Body::Picture(_) => ("Figure", &mut pictures),
            Body::Table(_) => ("Table", &mut tables),
        };
        *number += 1;
        Captioned { caption: format!("{kind} {number}. {}", figure.title), figure, drawn }
    };
    let shown = drawn.into_iter().filter(|(_, figures)| !figures.is_empty());
    shown.map(|(section, figures)| (section, figures.into_iter().map(&mut captioned).collect())).collect()
}

/// A figure in its place in the report.
pub struct Captioned {
    /// `Table 3. The plan's sites`.
    pub caption: String,
    pub figure: &'static Figure,
    pub drawn: Drawn,
}

/// A part of the report. It is left out if none of its figures has anything to show.
pub struct Section {
    pub title: &'static str,
    pub(super) words: fn(&Facts) -> Vec<String>,
    figures: &'static [Figure],
    /// It is only for a study of sites that exist.
    needs_today: bool,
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
