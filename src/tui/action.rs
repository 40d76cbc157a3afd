//! Everything that a key or a click can ask for.

use crossterm::event::KeyCode;
use ratatui::layout::{Position, Rect};

use crate::space::{Bounds, Point};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Screen {
    #[default]
    Choose,
    Map,
    Compare,
    People,
    Search,
    WhatIf,
}

impl Screen {
    pub const ALL: [Self; 6] = [Self::Choose, Self::Map, Self::Compare, Self::People, Self::Search, Self::WhatIf];

    pub fn name(self) -> &'static str {
        ["Choose", "Map", "Compare", "People", "Search", "What if"][self as usize]
    }
}

/// What the table of plans is sorted by.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Column {
    #[default]
    Rank,
    Plan,
    Objective(usize),
    Total,
}

/// Something on the map that can be hidden.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    Demand,
    Layers,
    Lines,
    Rings,
}

/// Numbers are steps, forwards if positive, unless they are said to be something else.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    Quit,
    Help,
    About,
    Redraw,
    Mouse,
    Studies,
    Show(Screen),

    /// Through the screen's own list: studies, plans, sites, compared plans, people, methods, numbers or settings.
    Move(isize),
    /// To a place in that list.
    MoveTo(usize),
    /// The screen's main deed for the item under the cursor.
    Enter,
    /// Leaves what was begun.
    Back,
    TypePath,
    /// A data file, for a new study.
    Tick,
    /// The number or setting under the cursor.
    Change(isize),
    /// The one at a place in the list.
    ChangeAt(usize, isize),

    Undo,
    Redo,
    Save,
    Export,
    Report,
    TypeWeights,
    Questions,
    Pin,
    NextPerson,
    Compromise,
    Method,
    Find,
    /// Through the table of plans, from any screen.
    Plan(isize),
    /// A row of the table of values.
    Select(usize),
    SelectOwn(usize),
    /// To the nearest plan that beats the selected one in everything.
    Better,
    Accept,
    FollowHost,

    /// In percentage points.
    Nudge(i32),
    /// An objective and its share.
    SetWeight(usize, f64),
    Objective(isize),
    ObjectiveAt(usize),
    EqualWeights,
    Limit,
    Scaled,
    Shortlist,
    Sort(isize),
    SortBy(Column),
    /// The next objective for the chart's x (0), y (1) or colour (2).
    Axis(usize),
    ZoomChart(i32),
    Unfold,

    /// To the nearest site east and north.
    Cursor(i8, i8),
    /// A place in the list of all sites.
    CursorTo(usize),
    /// A place on the map.
    CursorNear(Point),
    OpenOrClose,
    /// Picks up the site under the cursor, to put it down elsewhere.
    Lift,
    Discard,
    /// East and north, in shares of the view.
    Pan(f64, f64),
    Zoom(i32),
    Lock,
    Ban,
    FreeSites,
    Toggle(Feature),

    Scroll(isize),

    AddPerson,
    Rename,
    Remove,

    StopOrGo,
    SearchOn,
    CompareMethods,
    ShowComparison,

    TypeNumber,
    SetNumber(usize, f64),
    Sweep,
    TypeSweep,
}

impl Action {
    /// Whether it changes what everybody in a meeting sees, and so is not for guests.
    pub fn is_for_host(self) -> bool {
        use Action::*;
        matches!(
            self,
            Pin | Method
                | Limit
                | OpenOrClose
                | Lift
                | Discard
                | Lock
                | Ban
                | FreeSites
                | AddPerson
                | Rename
                | Remove
                | StopOrGo
                | SearchOn
                | CompareMethods
                | Change(_)
                | ChangeAt(..)
                | TypeNumber
                | SetNumber(..)
                | Sweep
                | TypeSweep
        )
    }
}

/// A map that the mouse can drag, and point into.
#[derive(Clone, Copy)]
pub struct MapTarget {
    pub area: Rect,
    /// The share of the view that one column is.
    pub step: f64,
    /// What the area shows, where any place in it may have a site.
    pub window: Option<Bounds>,
}

/// What the mouse can do on the frame that was drawn last.
#[derive(Default)]
pub struct Targets {
    /// Later ones lie on top.
    pub clicks: Vec<(Rect, Action)>,
    /// Marks that are too small to hit, so the nearest within reach counts.
    pub marks: Vec<(Position, Action)>,
    /// What the wheel does up and down, where that is not moving through the list.
    pub wheels: Vec<(Rect, [Action; 2])>,
    pub map: Option<MapTarget>,
    /// The keys that an open box names on its border.
    pub keys: Vec<(Rect, KeyCode)>,
}

impl Targets {
    pub fn click(&self, at: Position) -> Option<Action> {
        let under = self.clicks.iter().rev().find(|(cells, _)| cells.contains(at)).map(|(_, action)| *action);
        let distance = |mark: Position| u32::from(mark.x.abs_diff(at.x)) + 2 * u32::from(mark.y.abs_diff(at.y));
        let place = self.map.filter(|map| map.area.contains(at)).and_then(|MapTarget { area, window, .. }| {
            let share = |at: u16, start: u16, size: u16| (f64::from(at - start) + 0.5) / f64::from(size);
            let (Bounds { min, max }, down) = (window?, share(at.y, area.y, area.height));
            let x = min.x + share(at.x, area.x, area.width) * (max.x - min.x);
            Some(Action::CursorNear(Point::new(x, max.y - down * (max.y - min.y))))
        });
        let near = self.marks.iter().rev().filter(|(mark, _)| distance(*mark) <= if place.is_some() { 0 } else { 3 });
        under.or_else(|| near.min_by_key(|(mark, _)| distance(*mark)).map(|(_, action)| *action)).or(place)
    }

    pub fn key_at(&self, at: Position) -> Option<KeyCode> {
        self.keys.iter().find(|(cells, _)| cells.contains(at)).map(|(_, key)| *key)
    }

    pub fn wheel(&self, at: Position, down: bool) -> Action {
        let over = self.wheels.iter().rev().find(|(area, _)| area.contains(at));
        over.map_or([Action::Move(-1), Action::Move(1)], |(_, actions)| *actions)[usize::from(down)]
    }
}
