//! The Compare screen: a few plans side by side, measured from one of them.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Margin, Rect};
use ratatui::style::Modifier;

use super::{extent, forecasts, groups, is_roomy, marks, parallel, plan_map, window};
use crate::present::SiteChanges;
use crate::text::capitalised;
use crate::text::listing;
use crate::tui::action::Action;
use crate::tui::draw::theme::{self, BAD, GOOD, SELECTED};
use crate::tui::draw::words::{self, key, left, muted, plain, right, span, strong, widest};
use crate::tui::draw::{Canvas, Corner, columns, rows};
use crate::tui::state::{Compared, Session};

pub fn draw(canvas: &mut Canvas, body: Rect, session: &Session) {
    let (compared, objectives, roomy) = (session.compared(), session.table().objectives() as u16, is_roomy(body));
    let story = story(session, &compared);
    let told = words::wrap(&story.clone().into(), usize::from(body.width) - 2).len().clamp(2, 4) as u16;
    // Differences get a line of their own where there are few objectives or many rows.
    let tall = body.height >= 2 * objectives + 16;
    let headings = 1 + u16::from(session.today().is_some());
    let [top, middle, bottom] =
        rows(body, [Length(objectives * (1 + u16::from(tall)) + headings + 2), Length(told), Fill(1)]);
    side_by_side(canvas, top, session, &compared, tall);
    canvas.paragraph(middle.inner(Margin::new(1, 0)), 0, story);

    let bottom =
        forecasts::draw(canvas, bottom, session, &compared.plans[compared.subject().unwrap_or(compared.reference)]);
    if bottom.height < 4 {
        return;
    }
    let pair = compared.subject().map(|subject| (&compared.plans[compared.reference], &compared.plans[subject]));
    let has_maps = roomy && session.sites().frame().is_some() && pair.is_some() && bottom.height >= 20;
    let [charts, maps] = rows(bottom, [Fill(1), Fill(has_maps.into())]);
    let charts = if has_maps { charts } else { bottom };
    match pair.filter(|_| session.loaded().is_some()) {
        Some((from, to)) if objectives > 1 => {
            let [lines, winners] = columns(charts, [Fill(1), Fill(1)]);
            parallel::draw(canvas, lines, session, &compared);
            groups::draw(canvas, winners, session, from, to);
        }
        Some((from, to)) => groups::draw(canvas, charts, session, from, to),
        None => parallel::draw(canvas, charts, session, &compared),
    }
    if let Some((from, to)) = pair.filter(|_| has_maps) {
        let [before, after] = columns(maps, [Fill(1), Fill(1)]);
        plan_map::inset(canvas, before, session, from);
        plan_map::inset(canvas, after, session, to);
    }
}

fn story(session: &Session, compared: &Compared) -> Vec<ratatui::text::Span<'static>> {
    let Some(subject) = compared.subject() else {
        return vec![muted("There is nothing to compare yet. Pin plans with "), key("p"), muted(" on screen 1.")];
    };
    let (from, to) = (&compared.plans[compared.reference], &compared.plans[subject]);
    let change = session.table().trade_off(&from.values, &to.values);
    let mut story = vec![
        strong(capitalised(&session.short_title(to))),
        plain(format!(", against {}, {change}.", session.short_title(from))),
    ];
    let SiteChanges { opened, closed, .. } = SiteChanges::between(&from.key, &to.key);
    let (opens, drops) = (listing(opened, 5), listing(closed, 5));
    let shuts = if session.is_today(from) { "closes" } else { "leaves out" };
    story.extend(session.run().map(|_| match (opens.is_empty(), drops.is_empty()) {
        (false, false) => muted(format!(" It opens {opens}, and {shuts} {drops}.")),
        (false, true) => muted(format!(" It also opens {opens}.")),
        (true, _) => muted(format!(" It {shuts} {drops}.")),
    }));
    let breaks = session.allocation(to).and_then(|it| it.broken.first()).filter(|_| !session.is_today(to));
    story.extend(breaks.map(|why| span(format!(" It breaks a rule: {why}."), BAD)));
    story
}

fn side_by_side(canvas: &mut Canvas, area: Rect, session: &Session, compared: &Compared, tall: bool) {
    let (table, reference) = (session.table(), &compared.plans[compared.reference]);
    let inside = canvas.panel(area, &format!("Side by side, measured from {}", session.short_title(reference)));
    let first = 1 + usize::from(session.today().is_some());
    let lines = 1 + usize::from(tall);
    // Each plan's value and difference for each objective.
    let figures = |values: &[f64]| -> Vec<(String, String, bool)> {
        let changes = table.changes(&reference.values, values);
        let figure = |at: usize| {
            let change = changes.iter().find(|change| change.objective == at);
            let difference = change.map_or(String::new(), |change| {
                let amount = if tall {
                    table.show_amount(at, change.difference)
                } else {
                    table.show_difference(at, change.difference)
                };
                let unit = Some(table.unit(at).as_str()).filter(|unit| !tall || unit.len() > 3);
                let amount = unit.and_then(|unit| amount.strip_suffix(unit)).unwrap_or(&amount).trim_end();
                let verdict = if change.better { "better" } else { "worse" };
                if tall { format!("{amount} {verdict}") } else { amount.to_owned() }
            });
            (table.show_briefly(at, values[at]), difference, change.is_some_and(|change| change.better))
        };
        (0..values.len()).map(figure).collect()
    };
    let cells: Vec<_> = compared.plans.iter().map(|plan| figures(&plan.values)).collect();
    let (values, differences) =
        (widest(cells.iter().flatten().map(|cell| &cell.0)), widest(cells.iter().flatten().map(|cell| &cell.1)));
    let titles = widest(compared.plans.iter().map(|plan| session.short_title(plan))).min(20) + 3;
    let titles = titles.max(widest(compared.plans.iter().filter_map(|plan| session.changes(&plan.key, 26))));
    let column = if tall { values.max(differences) } else { values + 1 + differences }.max(titles) + 2;
    let width = usize::from(inside.width);
    let least = widest(table.criteria.iter().map(|criterion| &criterion.name)).min(width / 4);
    let wanted = widest((0..table.objectives()).map(|at| table.heading(at))).max(least) * usize::from(tall);
    let names = width.saturating_sub(column * cells.len()).min(wanted).max(least);
    let shown = window(compared.selected, cells.len(), ((width - names) / column).max(1));
    let column = ((width - names) / shown.len()).min(column + 6);
    for (at, criterion) in table.criteria.iter().enumerate() {
        canvas.line(inside, first + at * lines, plain(left(&criterion.name, names)));
        if tall && names >= wanted && criterion.display.label != criterion.name {
            canvas.line(inside, first + 1 + at * lines, muted(table.heading(at)));
        }
    }
    for (place, at) in shown.clone().enumerate() {
        let (plan, strip) = (
            &compared.plans[at],
            Rect { x: inside.x + (names + place * column) as u16, width: column as u16, ..inside },
        );
        let selected = at == compared.selected;
        let mut heading: Vec<_> = marks::of_plan(session, plan).into_iter().take(2).map(marks::show).collect();
        let title = words::clip(&capitalised(&session.short_title(plan)), column.saturating_sub(4));
        let style = if selected { SELECTED } else { theme::series(at).add_modifier(Modifier::BOLD) };
        heading.push(span(format!("{}{title}", if selected { "▸" } else { " " }), style));
        canvas.line_right(strip, 0, heading);
        let changes = session.changes(&plan.key, column - 2).filter(|_| !session.is_today(plan));
        changes.into_iter().for_each(|changes| _ = canvas.line_right(strip, 1, muted(changes)));
        for (objective, (value, difference, better)) in cells[at].iter().enumerate() {
            let style = if *better { GOOD } else { BAD };
            if tall {
                canvas.line_right(strip, first + objective * 2, plain(value));
                canvas.line_right(strip, first + 1 + objective * 2, span(difference, style));
            } else {
                let difference =
                    if at == compared.reference { String::new() } else { right(difference, differences + 1) };
                canvas.line_right(strip, first + objective, vec![plain(value), span(difference, style)]);
            }
        }
        canvas.on_click(strip, Action::MoveTo(at));
    }
    extent(&shown, cells.len())
        .into_iter()
        .for_each(|extent| _ = canvas.caption(inside, Corner::TopRight, muted(format!("plans {extent}"))));
    if session.pins().len() < 2 && session.me().is_none() {
        canvas.caption(
            inside,
            Corner::BottomRight,
            vec![muted("pin two plans with "), key("p"), muted(" to see only yours")],
        );
    }
}
