//! The table of plans.

use std::ops::Range;

use ratatui::layout::{Margin, Rect};
use ratatui::style::Modifier;
use ratatui::text::Span;

use super::{extent, marks, window};
use crate::present::SiteChanges;
use crate::present::verdict;
use crate::run::Ending;
use crate::text::{count, fixed, plural};
use crate::tui::action::{Action, Column};
use crate::tui::draw::theme::{ACCENT, FAINT, KEY, MUTED, SELECTED};
use crate::tui::draw::words::{bar, clip, key, left, muted, plain, right, span, strong, text_width, widest};
use crate::tui::draw::{Canvas, Corner};
use crate::tui::state::Session;

const MARKS: usize = 3;
const TOTAL: usize = 5;

/// The widths of the columns.
struct Layout {
    rank: usize,
    id: usize,
    /// The objectives that fit.
    objectives: Range<usize>,
    /// For every objective, with the gap before it and its bar.
    widths: Vec<usize>,
    bar: usize,
    notes: usize,
}

fn cell(session: &Session, objective: usize, value: f64) -> String {
    match session.views.choose.scaled {
        true => fixed(session.table().scale(objective, value), 2),
        false if session.table().unit(objective).as_str().len() <= 3 => session.table().show(objective, value),
        false => session.table().figure(objective, value),
    }
}

impl Layout {
    fn new(session: &Session, width: usize) -> Self {
        let table = session.table();
        let rank = count(table.ids.len()).len();
        let id = table.ids.iter().map(|id| id.len()).max().unwrap_or(0).clamp(4, (width / 4).max(4));
        let free = width.saturating_sub(1 + rank + 1 + id + MARKS + TOTAL);
        let figures = |at: usize| widest(<[f64; 2]>::from(table.ends(at)).map(|value| cell(session, at, value)));
        let least: Vec<usize> = (0..table.objectives()).map(|at| (figures(at) + 1).max(5).min(free)).collect();
        let fits = |shown: &Range<usize>| least[shown.clone()].iter().sum::<usize>() <= free;
        let windows = (1..=least.len()).rev().map(|size| window(session.views.objective, least.len(), size));
        let objectives = windows.into_iter().find(fits).unwrap_or(0..0);
        let mut spare = free - least[objectives.clone()].iter().sum::<usize>();
        // A bar comes with the gap before it, and a long one with a wider gap before its figure.
        let (bar, gap) = [(7, 1, 13), (4, 0, 5), (3, 0, 3)]
            .into_iter()
            .find(|size| spare >= size.2 * objectives.len())
            .map_or((0, 0), |size| (size.0, size.1));
        let mut widths: Vec<usize> = least.iter().map(|least| least + bar + gap).collect();
        spare -= (bar + gap) * objectives.len();
        // What is left goes to the headings a column at a time, and then to notes.
        let wanted = |at: usize| text_width(&table.criteria[at].name).min(20) + 1;
        while let Some(at) =
            objectives.clone().filter(|&at| widths[at] < wanted(at) && spare > 0).min_by_key(|&at| widths[at])
        {
            (widths[at], spare) = (widths[at] + 1, spare - 1);
        }
        Self { rank, id, objectives, widths, bar, notes: if spare >= 10 { spare } else { 0 } }
    }
}

pub fn draw(canvas: &mut Canvas, area: Rect, session: &Session) {
    let listed = session.listed();
    let padded = canvas.panel(area, &title(session, listed.len()));
    let inside = Rect { width: padded.width + 1, ..area.inner(Margin::new(1, 1)) };
    let (view, layout) = (&session.views.choose, Layout::new(session, inside.width.into()));
    heading(canvas, inside, session, &layout);

    let height = usize::from(inside.height).saturating_sub(1);
    let at = listed.iter().position(|&row| Some(row) == session.chosen().row);
    let top = at.map_or(view.top.get(), |at| view.top.get().clamp((at + 1).saturating_sub(height).min(at), at));
    view.top.set(top.min(listed.len().saturating_sub(height)));
    for (line, &row) in listed.iter().skip(view.top.get()).take(height).enumerate() {
        let is_chosen = session.chosen().row == Some(row);
        canvas.line(inside, line + 1, entry(session, row, &layout));
        let style = if is_chosen {
            Some(SELECTED.remove_modifier(Modifier::DIM))
        } else {
            (!session.table().is_within_limits(row)).then_some(FAINT)
        };
        canvas.row(Rect { width: inside.width + 1, ..inside }, line + 1, style, Action::Select(row));
    }

    if let Some(extent) = extent(&layout.objectives, session.table().objectives()) {
        canvas.caption(padded, Corner::BottomRight, vec![key("Tab"), muted(format!(" goals {extent}"))]);
    }
    let reading = match layout.bar {
        _ if view.scaled => "0 is best, 1 worst; t is their sum",
        0 => "t adds up shortfalls: 0 is ideal",
        _ => "longer bar is better; t: 0 is ideal",
    };
    canvas.caption(padded, Corner::BottomLeft, muted(reading));
    canvas.caption(padded, Corner::BottomRight, vec![key("v"), muted(if view.scaled { " real" } else { " scaled" })]);
    if let Some(run) = session.run().filter(|_| session.pending.search.is_none()) {
        let cut_short =
            matches!(run.search.ending, Ending::Stopped | Ending::Running) && !run.certificate().is_proven();
        canvas.caption(
            padded,
            Corner::TopRight,
            muted(if cut_short { "stopped early".to_owned() } else { verdict::of_run(run) }),
        );
    }
}

fn title(session: &Session, listed: usize) -> String {
    let (all, within) = (plural(session.table().ids.len(), "plan"), session.table().count_within_limits());
    let locks = session.run().map_or(0, |run| run.decisions.locked.len() + run.decisions.banned.len());
    let title = match session.views.choose.shortlist_only {
        true => format!("Shortlist: {listed} of {all}"),
        false if within < session.table().ids.len() => format!("{} of {all} within limits", count(within)),
        false => all,
    };
    if locks > 0 { format!("{title}, {} fixed", plural(locks, "site")) } else { title }
}

fn heading(canvas: &mut Canvas, inside: Rect, session: &Session, layout: &Layout) {
    let mut columns = vec![
        (Some(Column::Rank), "#", 1 + layout.rank),
        (Some(Column::Plan), "Plan", 1 + layout.id),
        (None, "", MARKS),
    ];
    columns.extend(
        layout
            .objectives
            .clone()
            .map(|at| (Some(Column::Objective(at)), &*session.table().criteria[at].name, layout.widths[at])),
    );
    columns.push((Some(Column::Total), "t", TOTAL));
    let (view, mut rest) = (&session.views.choose, inside);
    for (column, name, width) in columns {
        let is_sorted = column == Some(view.sort);
        let arrow = if !is_sorted {
            " "
        } else if view.reversed {
            "▴"
        } else {
            "▾"
        };
        let text = right(&format!("{arrow}{}", clip(name, width.saturating_sub(1))), width);
        let cells = canvas.line(rest, 0, span(text, if is_sorted { KEY } else { MUTED }));
        column.into_iter().for_each(|column| canvas.on_click(cells, Action::SortBy(column)));
        rest = Rect { x: rest.x + cells.width, width: rest.width - cells.width, ..rest };
    }
    if layout.notes > 0 && (view.shortlist_only || !session.sites_of(0).is_empty()) {
        canvas.line(
            rest,
            0,
            muted(if view.shortlist_only {
                "  Why"
            } else if today_if_large(session).is_some() {
                "  Opens (+) and closes (-)"
            } else {
                "  Sites"
            }),
        );
    }
}

/// Where today's sites are too many to list, a plan is told by how it differs from them.
fn today_if_large(session: &Session) -> Option<&[String]> {
    session.run()?.today.as_ref().map(|today| &today.sites[..]).filter(|sites| sites.len() > 8)
}

fn sites_in_brief(session: &Session, row: usize, most: usize) -> String {
    let sites = session.sites_of(row);
    let Some(today) = today_if_large(session) else { return sites[..sites.len().min(most)].join(" ") };
    let SiteChanges { opened, closed } = SiteChanges::between(today, sites);
    opened
        .iter()
        .map(|id| format!("+{id}"))
        .chain(closed.iter().map(|id| format!("-{id}")))
        .take(most)
        .collect::<Vec<_>>()
        .join(" ")
}

fn entry(session: &Session, row: usize, layout: &Layout) -> Vec<Span<'static>> {
    let table = session.table();
    let rank = if table.is_within_limits(row) { count(session.rank(row) + 1) } else { "-".to_owned() };
    let pointer = if session.chosen().row == Some(row) { "▸" } else { " " };
    let mut line = vec![
        plain(pointer),
        muted(right(&rank, layout.rank)),
        strong(format!(" {} ", right(&table.ids[row], layout.id))),
    ];
    let mut marks = marks::of_row(session, row);
    marks.resize(MARKS - 1, (' ', MUTED));
    line.extend(marks.into_iter().map(marks::show));
    for at in layout.objectives.clone() {
        let (figure, merit) = (cell(session, at, table.values(row)[at]), 1.0 - table.scaled(row)[at]);
        line.push(plain(right(&figure, layout.widths[at].saturating_sub(layout.bar))));
        if layout.bar > 0 {
            line.extend([plain(" ")].into_iter().chain(bar(merit, layout.bar - 1, ACCENT)));
        }
    }
    line.push(plain(right(&fixed(table.t(row), 2), TOTAL)));
    let reason =
        session.shortlist().iter().find(|entry| entry.row == row).filter(|_| session.views.choose.shortlist_only);
    let note = match reason {
        Some(entry) => session.table().why(entry, session.people()),
        None if session.views.choose.shortlist_only => {
            if row == session.first() { "best for these weights" } else { "pinned" }.to_owned()
        }
        None => sites_in_brief(session, row, layout.notes),
    };
    line.push(muted(left(&format!("  {note}"), layout.notes)));
    line
}
