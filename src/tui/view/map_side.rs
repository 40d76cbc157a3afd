//! What stands beside the map: the site under the cursor, and how somebody's own plan does.

use ratatui::layout::Rect;

use super::marks;
use crate::model::Status;
use crate::text::{capitalised, count, number, plural};
use crate::tui::action::{Action, Screen};
use crate::tui::draw::theme::{BAD, GOOD, NOTICE, STRONG};
use crate::tui::draw::words::{clip, left, muted, plain, right, span, strong, widest};
use crate::tui::draw::{Button, Canvas, Corner};
use crate::tui::state::{Chosen, Session};

pub fn site_card(canvas: &mut Canvas, area: Rect, session: &Session) {
    let Some(place) = session.site_under_cursor().map(|site| &session.sites().all[site]) else { return };
    let inside = canvas.panel(area, &format!("Site {}", place.name()));
    let (locked, banned) =
        (session.decisions().locked.contains(&place.id), session.decisions().banned.contains(&place.id));
    let slot = session.chosen().key.iter().position(|id| *id == place.id);
    let standing = match (slot.is_some(), place.status) {
        (true, _) if locked => "Locked open",
        (false, _) if banned => "Banned",
        (_, Status::Rival) => "A rival's",
        (false, Status::Forbidden) => "Forbidden",
        (true, Status::Required) => "Always open",
        (true, Status::Existing) => "Stays open",
        (false, Status::Existing | Status::Required) => "Closes",
        (true, Status::Candidate | Status::Forbidden) => "Opens",
        (false, Status::Candidate) => "Not used",
    };
    let opening = session.table().rows().filter(|&row| session.sites_of(row).contains(&place.id)).count();
    canvas.line(inside, 0, strong(standing));
    canvas.line(inside, 1, muted(format!("In {} of {}", count(opening), plural(session.table().ids.len(), "plan"))));
    if let Some(((loaded, allocation), slot)) = session.loaded().zip(session.allocation(session.chosen())).zip(slot) {
        let (detail, trips) = (&allocation.sites[slot], &allocation.summary.trips);
        canvas.line(inside, 2, plain(format!("Serves {} {}", number(detail.weight), loaded.study.problem.demand.unit)));
        if let Some(mean) = detail.mean_trip() {
            let (mean, longest) = (trips.show(mean), trips.show(detail.longest_trip));
            let full = format!("Mean trip {mean}, longest {longest}");
            canvas.line(
                inside,
                3,
                plain(if full.len() <= inside.width.into() { full } else { format!("Mean trip {mean}") }),
            );
        }
    }
    if session.me().is_none() {
        canvas.caption_buttons(
            inside,
            Corner::BottomRight,
            &[("Space", "lock", Action::Lock), ("b", "ban", Action::Ban)],
        );
    }
}

/// Each objective's value, and its change from the plan that the selected one was made from.
pub fn against_origin(canvas: &mut Canvas, area: Rect, session: &Session, origin: &Chosen) {
    let (table, values) = (session.table(), &session.chosen().values);
    let inside = canvas.panel(area, &format!("Against {}", session.short_title(origin).trim_start_matches("an ")));
    let changes = table.changes(&origin.values, values);
    let cells = |at: usize| {
        let change = changes.iter().find(|change| change.objective == at && !table.is_slight(at, change.difference));
        let change = change.map(|it| {
            let sign = if it.difference < 0.0 { '-' } else { '+' };
            (format!("{sign}{}", table.figure(at, it.difference.abs())), if it.better { GOOD } else { BAD })
        });
        (table.show_briefly(at, values[at]), change.unwrap_or_default())
    };
    let cells: Vec<_> = (0..values.len()).map(cells).collect();
    let (figures, changes) = (widest(cells.iter().map(|it| &it.0)) + 1, widest(cells.iter().map(|it| &it.1.0)) + 1);
    let names = usize::from(inside.width).saturating_sub(figures + changes);
    for (at, (value, (change, tone))) in cells.iter().enumerate() {
        let name = plain(left(&table.criteria[at].name, names));
        canvas.line(inside, at, vec![name, strong(right(value, figures)), span(right(change, changes), *tone)]);
    }
    if session.me().is_none() {
        canvas.caption_buttons(
            inside,
            Corner::BottomRight,
            &[("p", "pin", Action::Pin), ("X", "discard", Action::Discard)],
        );
    }
}

/// Two lines: how the plan stands, and what can be done next.
pub fn story(canvas: &mut Canvas, area: Rect, session: &Session) {
    let site = session.site_under_cursor().map(|site| &session.sites().all[site]);
    let is_open = site.is_some_and(|site| session.chosen().key.contains(&site.id));
    if let Some(lifted) = &session.views.map.lifted {
        let lead = span(format!("Moving site {}.", clip(lifted, 20)), NOTICE);
        canvas.line(area, 0, vec![lead, plain(" Arrows or a click choose its new place.")]);
        return canvas.buttons(
            area,
            1,
            Vec::new(),
            &[("Enter", "put it here", Action::OpenOrClose), ("Esc", "leave it", Action::Back)],
        );
    }
    let mut buttons: Vec<Button> = Vec::new();
    let title = capitalised(&session.short_title(session.chosen()));
    let better =
        session.origin().and_then(|_| session.nearest_better()).map(|row| session.short_title(&session.at_row(row)));
    let better = better.map(|title| format!("{title} beats it in everything"));
    buttons.extend(better.as_deref().map(|words| ("B", words, Action::Better)));
    let words = match session.origin().and(session.broken_rules()).as_deref() {
        _ if session.me().is_some() && session.origin().is_none() => {
            vec![marks::show(marks::SELECTED), strong(format!(" {}", capitalised(&session.title(session.chosen()))))]
        }
        None => vec![muted("Try a plan of your own: open, close or move a site, and see how it does.")],
        Some([]) => {
            let standing = if better.is_none() { ", and no plan found beats it in everything" } else { "" };
            vec![strong(title), span(" obeys every rule", GOOD), plain(format!("{standing}."))]
        }
        Some(broken) => {
            buttons.push(("6", "change the rules", Action::Show(Screen::WhatIf)));
            let rules = if broken.len() > 1 { format!("{} rules (i)", broken.len()) } else { "a rule".to_owned() };
            vec![span(format!("Breaks {rules}: "), BAD.patch(STRONG)), plain(format!("{}.", broken[0]))]
        }
    };
    if session.me().is_none() {
        buttons.push(("Enter", if is_open { "close this site" } else { "open this site" }, Action::OpenOrClose));
        buttons.extend(is_open.then_some(("v", "move it", Action::Lift)));
    }
    let row = canvas.paragraph(area, 0, words);
    canvas.buttons(area, row, Vec::new(), &buttons);
}
