//! The header, the footer and the passing message.

use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};

use crate::present::percent;
use crate::sort::Sort;
use crate::text::plural;
use crate::tui::action::{Action, Screen};
use crate::tui::draw::Canvas;
use crate::tui::draw::theme::{ACCENT, BAD, GOOD, NOTICE, SELECTED, STRONG};
use crate::tui::draw::words::{clip, key, muted, plain, span, strong, text_width, wrap};
use crate::tui::keys::{Binding, Scope};
use crate::tui::state::{App, Inputs, Pending, Phase, Session};

pub fn header(canvas: &mut Canvas, area: Rect, app: &App) {
    let area = area.inner(Margin::new(1, 0));
    let Phase::Session(session) = &app.phase else {
        canvas.line(area, 0, vec![key("sitefront"), muted("  decide where things go when goals conflict")]);
        return;
    };
    let tab = |(screen, number): (Screen, usize)| match screen == session.views.screen {
        true => Line::from(span(format!(" {number} {} ", screen.name()), SELECTED)),
        false => Line::from(vec![key(format!(" {number}")), plain(format!(" {} ", screen.name()))]),
    };
    let mut rest = Rect { x: area.x - 1, width: area.width + 1, ..area };
    for (screen, tab) in Screen::ALL.into_iter().zip(Screen::ALL.into_iter().zip(1..).map(tab)) {
        let cells = canvas.line(rest, 0, tab);
        canvas.on_click(cells, Action::Show(screen));
        rest = Rect { x: cells.right(), width: rest.width - cells.width, ..rest };
    }
    let status = status(session);
    let spare = usize::from(rest.width).saturating_sub(1 + status.as_ref().map_or(0, |status| status.width() + 2));
    let name = (spare >= 12).then(|| strong(clip(&session.name, spare)));
    let gap = name.as_ref().and(status.as_ref()).map(|_| plain("  "));
    let cells = canvas.line_right(rest, 0, status.into_iter().chain(gap).chain(name).collect::<Vec<_>>());
    canvas.on_click(cells, Action::About);
}

fn status(session: &Session) -> Option<Span<'static>> {
    let Pending { search, comparing, editing, asking, sweeping, .. } = &session.pending;
    let work = (editing.as_ref().map(|_| "scoring (Esc stops)".to_owned()))
        .or(asking.as_ref().map(|_| "searching".to_owned()))
        .or(search.as_ref().map(|(_, progress)| format!("searching {}", percent(progress.fraction))))
        .or(comparing.as_ref().map(|(_, progress)| format!("comparing {}", percent(progress.fraction))))
        .or(sweeping.as_ref().map(|it| format!("sweeping {} of {}", it.so_far.points.len() + 1, it.values.len())))
        .or(session.is_searching().then(|| "searching".to_owned()));
    let notes = session.notes().count();
    let notice = match (&session.attendance, session.inputs()) {
        (Some(attendance), _) if !attendance.has_host => "the host is away".to_owned(),
        _ if session.follows_host() => "following the host".to_owned(),
        (_, Inputs::Unusable(_)) => "inputs unusable (i)".to_owned(),
        (Some(attendance), _) if attendance.faults.is_empty() => {
            let present = 1 + attendance.guests.iter().filter(|(_, is_present)| *is_present).count();
            return Some(span(work.unwrap_or(format!("{present} in the room (i)")), ACCENT));
        }
        _ if session.earlier().is_some() => "numbers changed".to_owned(),
        _ if notes > 0 => format!("{} (i)", plural(notes, "note")),
        _ => return work.map(|work| span(work, ACCENT)),
    };
    Some(work.map_or(span(notice, NOTICE), |work| span(work, ACCENT)))
}

/// As many hints as fit, in the key table's order. Help and quit always do.
pub fn footer(canvas: &mut Canvas, area: Rect, app: &App) {
    let hinted = |scope: Scope| scope.bindings().iter().filter(|binding| !binding.hint.is_empty());
    let width = |binding: &Binding| text_width(&binding.label()) + text_width(binding.hint) + 3;
    let mut space = usize::from(area.width).saturating_sub(hinted(Scope::Anywhere).map(width).sum());
    let weighs = matches!(app.session().map(|session| session.views.screen), Some(Screen::Choose | Screen::People));
    let is_guest = app.session().is_some_and(|session| session.me().is_some());
    let is_lifting = app.session().is_some_and(|session| session.views.map.lifted.is_some());
    let has_data = matches!(&app.phase, Phase::Picker(picker) if picker.entries.iter().any(|entry| entry.is_data()));
    let matters = |binding: &&Binding| match binding.keys[0].1 {
        Action::TypeWeights | Action::NextPerson => weighs,
        Action::Tick => has_data,
        Action::OpenOrClose => !is_lifting,
        Action::Accept | Action::FollowHost => is_guest,
        action => !(is_guest && action.is_for_host()),
    };
    let others = app.scopes().into_iter().filter(|scope| *scope != Scope::Anywhere).flat_map(hinted).filter(matters);
    let mut others: Vec<&Binding> = others.collect();
    // After the first two, a guest needs their own keys most.
    let rest = others.get_mut(2..).unwrap_or_default();
    rest.sort_on(|binding| !matches!(binding.keys[0].1, Action::Accept | Action::FollowHost));
    let shown = others
        .into_iter()
        .take_while(|binding| space.checked_sub(width(binding)).inspect(|left| space = *left).is_some());
    let mut rest = area;
    for binding in shown.chain(hinted(Scope::Anywhere)) {
        let cells =
            canvas.line(rest, 0, vec![key(format!(" {}", binding.label())), muted(format!(" {} ", binding.hint))]);
        canvas.on_click(cells, binding.keys[0].1);
        rest = Rect { x: cells.right(), width: rest.width - cells.width, ..rest };
    }
}

/// A word over the foot of the screen.
pub fn message(canvas: &mut Canvas, body: Rect, app: &App) {
    let Some(message) = &app.message else { return };
    let text = Line::from(span(&message.text, STRONG));
    let lines = wrap(&text, usize::from(body.width) - 4);
    let (width, height) = (lines.iter().map(Line::width).max().unwrap_or(0) as u16 + 4, lines.len().min(4) as u16 + 2);
    let area = Rect::new(body.x, body.bottom() - height, width.min(body.width), height);
    let tone = if message.is_problem { BAD } else { GOOD };
    let has_story = |session: &Session| matches!(session.views.screen, Screen::Choose | Screen::Map | Screen::WhatIf);
    if lines.len() <= 2 && app.session().is_some_and(has_story) {
        // There it takes the place of the two lines of prose, and hides no panel.
        let story = Rect { y: body.bottom() - 2, height: 2, ..body };
        canvas.clear(story);
        canvas.line(story, 0, span(if message.is_problem { " !" } else { " ›" }, tone.patch(STRONG)));
        canvas.paragraph(
            Rect { x: story.x + 3, width: story.width - 4, ..story },
            0,
            span(&message.text, tone.patch(STRONG)),
        );
        return;
    }
    canvas.clear(area);
    let inside = canvas.framed(area, "", tone);
    canvas.paragraph(inside, 0, text);
}
