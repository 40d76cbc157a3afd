//! Each screen's own cursors and switches. None of this is saved or undone.

use std::cell::Cell;

use super::Chosen;
use crate::search::Algorithm;
use crate::space::{Bounds, Point};
use crate::tui::action::{Column, Screen};

#[derive(Default)]
pub struct Views {
    pub screen: Screen,
    /// The objective whose weight the arrows move.
    pub objective: usize,
    /// The objectives on the chart's x, y and colour.
    pub axes: [usize; 3],
    /// 0 shows the bulk of the plans, -1 all of them, and more closes in on the selected one.
    pub chart_zoom: i32,
    /// The row on the What if screen.
    pub parameter: usize,
    /// The row on the People screen; the one after the last person is the compromise.
    pub person: usize,
    /// The method for the next search.
    pub algorithm: Algorithm,
    /// The Search screen shows the comparison of methods.
    pub shows_methods: bool,
    pub choose: ChooseView,
    pub map: MapView,
    pub compare: CompareView,
}

#[derive(Default)]
pub struct ChooseView {
    pub sort: Column,
    pub reversed: bool,
    pub scaled: bool,
    pub shortlist_only: bool,
    /// A plan whose near-twins are listed.
    pub unfolded: Option<Vec<String>>,
    /// The first row shown. Only drawing knows how many fit, so it keeps this.
    pub top: Cell<usize>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum DemandStyle {
    #[default]
    Dots,
    Heat,
    /// Shaded by the length of the trip.
    Trips,
    Hidden,
}

/// How much of something the map shows.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Visibility {
    /// Little at first, and more as the map is zoomed.
    #[default]
    ByZoom,
    All,
    Hidden,
}

#[derive(Default)]
pub struct MapView {
    /// The id of the site under the cursor; at first, the plan's first.
    pub cursor: Option<String>,
    /// The id of the open site that is being moved.
    pub lifted: Option<String>,
    /// What was drawn last: its part of the study, and the width of a column there.
    pub window: Cell<Option<(Bounds, f64)>>,
    pub zoom: i32,
    /// At first, the middle of the study.
    pub centre: Option<Point>,
    pub demand: DemandStyle,
    pub layers: Visibility,
    pub lines: Visibility,
    pub rings: Visibility,
}

#[derive(Default)]
pub struct CompareView {
    /// The plan that was selected on coming here, which keeps its column while others are selected.
    pub brought: Option<Chosen>,
    /// The plan that it was made from, if it is somebody's own.
    pub origin: Option<Chosen>,
    /// The key of the plan that the others are measured from; at first, the first column.
    pub reference: Option<Vec<String>>,
    pub top_group: Cell<usize>,
}

impl Views {
    pub fn new(objectives: usize) -> Self {
        Self { axes: [0, 1, 2].map(|axis| axis.min(objectives - 1)), ..Self::default() }
    }
}

impl MapView {
    /// Whether a place is on show, and not at the very edge.
    pub fn shows(&self, at: Point) -> bool {
        self.window.get().is_none_or(|(window, _)| {
            let (off, size) = ((at - window.centre()).abs(), window.max - window.min);
            off.x <= 0.45 * size.x && off.y <= 0.45 * size.y
        })
    }

    pub fn magnification(&self) -> f64 {
        1.5_f64.powi(self.zoom)
    }
}
