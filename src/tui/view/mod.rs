//! The state as a screenful of cells. Nothing here changes what people have decided.

mod choose;
mod chrome;
mod compare;
mod dialogs;
mod draft;
mod forecasts;
mod front;
mod groups;
mod help;
mod loads;
mod map;
mod map_side;
mod marks;
mod methods;
mod parallel;
mod people;
mod picker;
mod plan_map;
mod plans;
mod search;
mod sweep;
mod weights;
mod what_if;
mod wins;

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::Rect;

use ratatui::text::Span;

use super::action::{Action, Screen};
use super::draw::theme::{FAINT, KEY, PLAIN, SELECTED};
use super::draw::words::{left, plain, right, span};
use super::draw::{Canvas, Look, rows};
use super::state::{App, Phase};

const SMALLEST: (u16, u16) = (80, 24);

pub fn draw(app: &App, width: u16, height: u16, look: Look) -> Canvas {
    let mut canvas = Canvas::new(width, height, look);
    let area = canvas.buffer.area;
    if width < SMALLEST.0 || height < SMALLEST.1 {
        let (needed_width, needed_height) = SMALLEST;
        let plea = format!(
            "Please make the window at least {needed_width} × {needed_height}; it is {width} × {height}. Press q to save and quit."
        );
        canvas.placeholder(area, plain(plea));
    } else {
        screen(&mut canvas, area, app);
    }
    look.apply(&mut canvas.buffer);
    canvas
}

fn screen(canvas: &mut Canvas, area: Rect, app: &App) {
    let [header, body, footer] = rows(area, [Length(1), Fill(1), Length(1)]);
    chrome::header(canvas, header, app);
    match &app.phase {
        Phase::Picker(picker) => picker::draw(canvas, body, picker),
        Phase::Draft(it) => draft::draw(canvas, body, it),
        Phase::Waiting(waiting) => picker::waiting(canvas, body, waiting, app.meeting.as_ref()),
        Phase::Session(session) => match session.views.screen {
            Screen::Choose => choose::draw(canvas, body, session),
            Screen::Map => map::draw(canvas, body, session),
            Screen::Compare => compare::draw(canvas, body, session),
            Screen::People => people::draw(canvas, body, session),
            Screen::Search if session.views.shows_methods => methods::draw(canvas, body, session),
            Screen::Search => search::draw(canvas, body, session),
            Screen::WhatIf => what_if::draw(canvas, body, session),
        },
    }
    chrome::footer(canvas, footer, app);
    chrome::message(canvas, body, app);
    if let Some(dialog) = &app.dialog {
        dialogs::draw(canvas, body, app, dialog);
    }
}

/// Whether there is room for more than the essentials.
fn is_roomy(body: Rect) -> bool {
    body.width >= 110 && body.height >= 30
}

/// A row of a list of settings: its name, and its value between two arrows that change it.
fn setting(
    canvas: &mut Canvas,
    area: Rect,
    row: usize,
    (at, is_here): (usize, bool),
    name: &str,
    value: Span<'static>,
) {
    let space = value.width().min(usize::from(area.width) / 2);
    let names = usize::from(area.width).saturating_sub(space + 5);
    let arrow = |symbol: &str| span(symbol, if is_here { KEY } else { FAINT });
    let name = span(left(name, names), if is_here { SELECTED } else { PLAIN });
    let line = vec![name, arrow(" ◂ "), span(right(&value.content, space), value.style), arrow(" ▸")];
    let cells = canvas.line(area, row, line);
    canvas.row(area, row, None, Action::MoveTo(at));
    canvas.on_click(Rect { x: cells.x + names as u16, width: 3, ..cells }, Action::ChangeAt(at, -1));
    canvas.on_click(Rect { x: cells.right().saturating_sub(2), width: 3, ..cells }, Action::ChangeAt(at, 1));
}

/// The stretch of a list of `count` that fits in `space` and holds `at`.
fn window(at: usize, count: usize, space: usize) -> std::ops::Range<usize> {
    let start = at.saturating_sub(space / 2).min(count.saturating_sub(space));
    start..count.min(start + space)
}

/// `3–5 of 9`, if a list is not all on show.
fn extent(shown: &std::ops::Range<usize>, count: usize) -> Option<String> {
    (shown.len() < count).then(|| format!("{}–{} of {count}", shown.start + 1, shown.end))
}
