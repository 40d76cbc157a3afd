//! The table of plans.

use std::ops::Range;

use ratatui::layout::{Margin, Rect};
use ratatui::style::Modifier;
use ratatui::text::Span;

use super::{extent, marks, window};
use crate::present::{verdict, who_could_accept};
use crate::run::Ending;
use crate::text::{count, fixed, plural};
use crate::tui::action::{Action, Column};
use crate::tui::draw::theme::{ACCENT, BAD, FAINT, KEY, MUTED, SELECTED};
use crate::tui::draw::words::{bar, clip, key, left, muted, plain, right, span, strong, text_width, widest};
use crate::tui::draw::{Canvas, Corner};
use crate::tui::state::{Chosen, Session};

const MARKS: usize = 3;
const TOTAL: usize = 5;
/// The room that is kept for what a plan changes, before bars or whole headings get any.
const CHANGES: usize = 17;

/// Of that, where it has a line of its own.
const INDENT: usize = 4;

/// The widths of the columns.
struct Layout {
    rank: usize,
    id: usize,
    /// For the count of near-twins, and for `t`; either may be 0.
    twins: usize,
    total: usize,
    /// The objectives that fit.
    objectives: Range<usize>,
    /// For every objective, with the gap before it and its bar.
    widths: Vec<usize>,
    bar: usize,
    notes: usize,
    /// For each plan: two where what it changes needs a line of its own.
    lines: usize,
}

fn cell(session: &Session, objective: usize, value: f64) -> String {
    match session.views.choose.scaled {
        _ if value.is_nan() => "none".to_owned(),
        true => fixed(session.table().scale(objective, value), 2),
        false => session.table().show_briefly(objective, value),
    }
}

impl Layout {
    fn new(session: &Session, width: usize) -> Self {
        let table = session.table();
        let (view, has_today) = (&session.views.choose, session.has_today());
        let rank = count(table.ids.len()).len().max(2);
        let id = table.ids.iter().map(|id| id.len()).max().unwrap_or(0).clamp(4, (width / 4).max(4));
        let most_twins = table.rows().map(|row| session.twins(row)).max().filter(|&most| most > 0 && session.folds());
        let twins = most_twins.map_or(0, |most| count(most).len() + 2);
        // On a narrow screen, what a plan changes says more than `t`.
        let total = if has_today && width < 70 && !view.scaled && view.sort != Column::Total { 0 } else { TOTAL };
        let free = width.saturating_sub(1 + rank + 1 + id + MARKS + twins + total);
        let figures = |at: usize| widest(<[f64; 2]>::from(table.ends(at)).map(|value| cell(session, at, value)));
        let least: Vec<usize> = (0..table.objectives()).map(|at| (figures(at) + 1).max(5).min(free)).collect();
        let fits = |shown: &Range<usize>| least[shown.clone()].iter().sum::<usize>() <= free;
        let windows = (1..=least.len()).rev().map(|size| window(session.views.objective, least.len(), size));
        let objectives = windows.into_iter().find(fits).unwrap_or(0..0);
        let mut spare = free - least[objectives.clone()].iter().sum::<usize>();
        let kept = if has_today { spare.min(CHANGES.max(spare / 2)) } else { 0 };
        let has_own_line = !view.shortlist_only && session.changes_need(kept.saturating_sub(2), width - INDENT);
        let kept = if has_own_line { 0 } else { kept };
        spare -= kept;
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
        let notes = if kept > 0 || (spare >= 10 && !has_own_line) { spare + kept } else { 0 };
        Self { rank, id, twins, total, objectives, widths, bar, notes, lines: 1 + usize::from(has_own_line) }
    }
}

/// The rows that a table this wide should have, to show four plans.
pub fn least_height(session: &Session, width: u16) -> u16 {
    3 + 4 * Layout::new(session, usize::from(width) - 3).lines as u16
}

pub fn draw(canvas: &mut Canvas, area: Rect, session: &Session) {
    let (own, listed) = (session.own_rows(), session.listed());
    let padded = canvas.panel(area, &title(session, listed.len()));
    let inside = Rect { width: padded.width + 1, ..area.inner(Margin::new(1, 1)) };
    let (view, layout) = (&session.views.choose, Layout::new(session, inside.width.into()));
    heading(canvas, inside, session, &layout);

    let height = usize::from(inside.height).saturating_sub(1) / layout.lines;
    let at = session.place_in_table(&own, &listed);
    let top = at.map_or(view.top.get(), |at| view.top.get().clamp((at + 1).saturating_sub(height).min(at), at));
    let top = top.min((own.len() + listed.len()).saturating_sub(height));
    view.top.set(top);
    let own = own.iter().map(|&at| (Some(at), 0));
    for (line, (own, row)) in own.chain(listed.iter().map(|&row| (None, row))).skip(top).take(height).enumerate() {
        let plan = own.map_or_else(|| session.at_row(row), |at| session.own_plans()[at].clone());
        let first = 1 + line * layout.lines;
        canvas.line(inside, first, entry(session, &plan, &layout));
        if let Some(changes) =
            session.changes(&plan.key, usize::from(inside.width) - INDENT).filter(|_| layout.lines > 1)
        {
            canvas.line(inside, first + 1, muted(" ".repeat(INDENT) + &changes));
        }
        let style = if at == Some(top + line) {
            Some(SELECTED.remove_modifier(Modifier::DIM))
        } else {
            plan.row.filter(|&row| !session.table().is_within_limits(row)).map(|_| FAINT)
        };
        let action = match own {
            Some(own) => Action::SelectOwn(own),
            None if at == Some(top + line) && session.twins(row) > 0 => Action::Unfold,
            None => Action::Select(row),
        };
        (first..first + layout.lines)
            .for_each(|line| canvas.row(Rect { width: inside.width + 1, ..inside }, line, style, action));
    }

    if let Some(extent) = extent(&layout.objectives, session.table().objectives()) {
        canvas.caption(padded, Corner::BottomRight, vec![key("Tab"), muted(format!(" goals {extent}"))]);
    }
    let accepted = who_could_accept(session.people(), &session.chosen().key).map(|who| {
        vec![marks::show(marks::ACCEPTED), plain(clip(&format!(" {who} ◆"), usize::from(padded.width) - 3))]
    });
    let leader =
        session.chosen().row.map(|row| session.leader(row)).filter(|&row| session.twins(row) > 0 && session.folds());
    let reading = match layout.bar {
        _ if view.scaled && session.table().has_stated_scale() => "0 and 1 as the study sets them",
        _ if view.scaled => "0 is best, 1 worst; t is their sum",
        _ if layout.total == 0 => "+ opens, − closes",
        0 => "t adds up shortfalls: 0 is ideal",
        _ => "longer bar is better; t: 0 is ideal",
    };
    match (accepted, leader) {
        (Some(accepted), _) => canvas.caption(padded, Corner::BottomLeft, accepted),
        (None, Some(leader)) => {
            let verb = if session.unfolded() == Some(leader) { "folds" } else { "shows" };
            let words = format!("{verb} ≈{}", plural(session.twins(leader), "near-twin"));
            canvas.caption_buttons(padded, Corner::BottomLeft, &[("Space", &words, Action::Unfold)])
        }
        (None, None) => canvas.caption(padded, Corner::BottomLeft, muted(reading)),
    };
    canvas.caption_buttons(
        padded,
        Corner::BottomRight,
        &[("v", if view.scaled { "real" } else { "scaled" }, Action::Scaled)],
    );
    if let Some(run) = session.run().filter(|_| !session.is_searching()) {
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
        (None, "", MARKS + layout.twins),
    ];
    columns.extend(
        layout
            .objectives
            .clone()
            .map(|at| (Some(Column::Objective(at)), &*session.table().criteria[at].name, layout.widths[at])),
    );
    columns.push((Some(Column::Total), "t", layout.total));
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
            } else if session.today().is_some() {
                if layout.notes > 24 { "  Opens (+), closes (−)" } else { "  Sites" }
            } else {
                "  Sites"
            }),
        );
    }
}

fn entry(session: &Session, plan: &Chosen, layout: &Layout) -> Vec<Span<'static>> {
    let (table, own) = (session.table(), session.own_place(plan).unwrap_or(0));
    let rank = match plan.row {
        Some(row) if table.is_within_limits(row) => {
            table.show_place(session.ranking(), session.rank(row), &session.weights())
        }
        Some(_) => "-".to_owned(),
        None => String::new(),
    };
    // A shared place takes the pointer's column too.
    let pointer = if session.chosen().key == plan.key && rank.len() <= layout.rank { "▸" } else { "" };
    let id = plan.row.map_or_else(|| format!("own{}", own + 1), |row| table.ids[row].clone());
    let mut line = vec![
        plain(pointer),
        muted(right(&rank, layout.rank + usize::from(pointer.is_empty()))),
        strong(format!(" {} ", right(&id, layout.id))),
    ];
    let twins = match plan.row {
        Some(row) if session.leader(row) != row => "└".to_owned(),
        Some(row) if session.twins(row) > 0 => format!("≈{}", count(session.twins(row))),
        _ => String::new(),
    };
    line.push(muted(left(&twins, layout.twins)));
    let mut marks = marks::of_plan(session, plan);
    if plan.row.is_none() && !session.decisions().own_plans[own].feasible {
        marks.insert(0, ('!', BAD.add_modifier(Modifier::BOLD)));
    }
    marks.resize(MARKS - 1, (' ', MUTED));
    line.extend(marks.into_iter().map(marks::show));
    for at in layout.objectives.clone() {
        let (figure, merit) = (cell(session, at, plan.values[at]), (1.0 - table.scale(at, plan.values[at])).max(0.0));
        line.push(plain(right(&figure, layout.widths[at].saturating_sub(layout.bar))));
        if layout.bar > 0 {
            line.extend([plain(" ")].into_iter().chain(bar(merit, layout.bar - 1, ACCENT)));
        }
    }
    let total: f64 = plan.values.iter().enumerate().map(|(at, &value)| table.scale(at, value)).sum();
    line.push(plain(right(&fixed(total, 2), layout.total)));
    let reason = session.shortlist().iter().find(|entry| Some(entry.row) == plan.row);
    let sites = plan.row.map_or(&plan.key[..], |row| session.sites_of(row));
    let note = match (plan.row.filter(|_| session.views.choose.shortlist_only), reason) {
        (Some(_), Some(entry)) => table.why(entry, session.people()),
        (Some(row), None) => if row == session.first() { "best for these weights" } else { "pinned" }.to_owned(),
        (None, _) => session
            .changes(sites, layout.notes.saturating_sub(2))
            .unwrap_or_else(|| sites[..sites.len().min(layout.notes)].join(" ")),
    };
    line.push(muted(left(&format!("  {note}"), layout.notes)));
    line
}
