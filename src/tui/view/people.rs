//! The People screen: everybody's weights and pick at once, the compromise, and what each gives up for it.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Margin, Rect};
use ratatui::style::Modifier;

use super::{extent, is_roomy, marks, plan_map, window, wins};
use crate::present::percentages;
use crate::text::fixed;
use crate::tui::action::Action;
use crate::tui::draw::theme::{self, BAD, FAINT, GOOD, KEY, MUTED, NOTICE, PLAIN, SELECTED, STRONG};
use crate::tui::draw::words::{self, bar, key, left, muted, plain, right, span, strong, widest};
use crate::tui::draw::{Canvas, Corner, columns, rows};
use crate::tui::state::Session;

pub fn draw(canvas: &mut Canvas, body: Rect, session: &Session) {
    let (count, roomy) = (session.people().len() as u16, is_roomy(body));
    let listed = count.clamp(1, (body.height - 14) / 2);
    let agreed = u16::from(count > 1);
    let [top, middle, bottom] = rows(body, [Length(listed + 3 + agreed), Length((listed + 2) * agreed), Fill(1)]);
    wishes(canvas, top, session, listed.into());
    if let Some(row) = session.compromise() {
        sacrifices(canvas, middle, session, row);
    }
    let regret_width = (5 * count.min(20) + 9).clamp(24, body.width * 3 / 8) * agreed;
    if roomy && session.sites().frame().is_some() {
        let [tables, triangle, map] = columns(bottom, [Length(regret_width.max(38)), Fill(1), Fill(1)]);
        let [regret, sites] = rows(tables, [Length(((count + 6) * agreed).min(tables.height / 2)), Fill(1)]);
        regrets(canvas, regret, session);
        wins::site_shares(canvas, sites, session);
        wins::weight_map(canvas, triangle, session);
        plan_map::inset(canvas, map, session, session.chosen());
    } else {
        let has_sites = !session.sites_of(0).is_empty();
        let [regret, sites, triangle] =
            columns(bottom, [Length(regret_width), Length(u16::from(has_sites) * body.width * 3 / 10), Fill(1)]);
        regrets(canvas, regret, session);
        wins::site_shares(canvas, sites, session);
        wins::weight_map(canvas, triangle, session);
    }
}

fn names_width(session: &Session, most: usize) -> usize {
    widest((0..session.people().len()).map(|at| name(session, at))).clamp(10, most)
}

/// With how they take part in a meeting.
fn name(session: &Session, at: usize) -> String {
    let standing = match session.presence(at) {
        _ if session.me() == Some(at) => " (you)",
        Some(true) => " (here)",
        Some(false) => " (away)",
        None => "",
    };
    words::clip(&session.people()[at].name, 19 - standing.len()) + standing
}

fn wishes(canvas: &mut Canvas, area: Rect, session: &Session, listed: usize) {
    let (table, people, padded) = (session.table(), session.people(), canvas.panel(area, "Who wants what"));
    if people.is_empty() {
        return canvas.placeholder(
            padded,
            vec![plain("Nobody yet. Press "), key("a"), plain(" to add each person who has a say.")],
        );
    }
    let inside = area.inner(Margin::new(1, 1));
    let (width, count) = (usize::from(padded.width), table.objectives());
    let names = names_width(session, width / 4);
    let space = width.saturating_sub(names + 4 + 9 * count).clamp(12, 52);
    let pick = |row: usize| words::clip(&session.title_within(&session.at_row(row), space), space);
    let picks =
        widest(session.consensus().picks.iter().chain([&session.consensus().compromise]).map(|&row| pick(row))) + 2;
    let column = (width.saturating_sub(names + 2 + picks) / count).min(28);
    let start = 3 + names;
    for (at, criterion) in table.criteria.iter().enumerate() {
        let strip = Rect { x: inside.x + (start + at * column) as u16, width: column as u16, ..inside };
        let name = format!(" {}", words::clip(&criterion.name, column.saturating_sub(1)));
        let cells = canvas.line(strip, 0, span(name, if at == session.views.objective { KEY } else { MUTED }));
        canvas.on_click(cells, Action::ObjectiveAt(at));
    }
    let pick_strip = Rect { x: inside.x + (start + count * column) as u16, width: picks as u16, ..inside };
    canvas.line(pick_strip, 0, muted("  Picks"));
    let shown = window(session.views.person, people.len(), listed);
    for (row, at) in shown.clone().enumerate() {
        let (person, here) = (&people[at], at == session.views.person);
        let mut line = vec![key(if here { "▸" } else { " " }), marks::show(marks::person(at)), plain(" ")];
        line.push(span(left(&name(session, at), names), if here { SELECTED } else { PLAIN }));
        for (objective, percent) in percentages(&person.weights).into_iter().enumerate() {
            let style = if here && objective == session.views.objective { SELECTED } else { PLAIN };
            line.extend([plain(" "), span(right(&format!("{percent}%"), 4.min(column.saturating_sub(1))), style)]);
            if column > 5 {
                line.push(plain(" "));
                line.extend(bar(person.weights[objective], column - 6, theme::series(at)));
            }
        }
        canvas.line(inside, row + 1, line);
        canvas.line(pick_strip, row + 1, strong(format!("  {}", pick(session.consensus().picks[at]))));
        canvas.row(inside, row + 1, None, Action::MoveTo(at));
    }
    if let Some(compromise) = session.compromise() {
        let (here, row) = (session.views.person == people.len(), shown.len() + 1);
        let name = span(left("Together", names), if here { SELECTED } else { STRONG });
        let values: Vec<String> = table.show_all(table.values(compromise));
        let fits = widest(&values) < column;
        let values = values.iter().map(|value| muted(left(&format!(" {}", if fits { value } else { "" }), column)));
        let line = [key(if here { "▸" } else { " " }), marks::show(marks::COMPROMISE), plain(" "), name]
            .into_iter()
            .chain(values);
        canvas.line(inside, row, line.collect::<Vec<_>>());
        canvas.line(pick_strip, row, span(format!("  {}", pick(compromise)), NOTICE));
        canvas.row(inside, row, None, Action::MoveTo(people.len()));
    }
    if let Some((plan, many)) = session.most_accepted() {
        let words = format!(" {many} of {} could accept {}", people.len(), session.title(&plan));
        let cells = canvas.placed_caption(padded, Corner::BottomLeft, vec![marks::show(marks::ACCEPTED), plain(words)]);
        let action = plan.row.map(Action::Select).or(session.own_place(&plan).map(Action::SelectOwn));
        canvas.targets.clicks.extend(cells.zip(action));
    }
    extent(&shown, people.len())
        .into_iter()
        .for_each(|extent| _ = canvas.caption(padded, Corner::TopRight, muted(extent)));
}

fn sacrifices(canvas: &mut Canvas, area: Rect, session: &Session, compromise: usize) {
    let (table, people) = (session.table(), session.people());
    let title = format!("Plan {} suits everyone best. Against their own pick, each gives up", table.ids[compromise]);
    let inside = canvas.framed(area, &title, NOTICE.remove_modifier(Modifier::BOLD));
    let names = names_width(session, usize::from(inside.width) / 4);
    for (row, at) in window(session.views.person, people.len(), inside.height.into()).enumerate() {
        let (person, pick) = (&people[at], session.consensus().picks[at]);
        let accepts = if person.could_accept(session.sites_of(compromise)) { marks::ACCEPTED } else { (' ', PLAIN) };
        let mut line = vec![marks::show(marks::person(at)), plain(format!(" {}", left(&person.name, names)))];
        line.extend([marks::show(accepts), plain(" ")]);
        let losses = table.losses(&person.weights, pick, compromise);
        let mut spare = usize::from(inside.width).saturating_sub(names + 4);
        for (nth, loss) in losses.iter().enumerate() {
            let (criterion, amount) =
                (&table.criteria[loss.objective], table.show_difference(loss.objective, loss.difference));
            let size = |label: &str| words::text_width(label) + words::text_width(&amount) + 3;
            // A long label gives way to the objective's name, and a loss with no room to a count.
            let Some(label) = [&criterion.display.label, &criterion.name]
                .into_iter()
                .find(|label| size(label) <= spare || nth == 0 && *label == &criterion.name)
            else {
                line.push(muted(format!(" and {} more", losses.len() - nth)));
                break;
            };
            spare = spare.saturating_sub(size(label));
            line.extend([
                plain(format!("{}{label} ", if nth > 0 { ", " } else { "" })),
                span(amount, BAD.add_modifier(Modifier::BOLD)),
            ]);
        }
        line.extend(losses.is_empty().then(|| span("nothing", GOOD)));
        canvas.line(inside, row, line);
    }
}

/// A row a plan, and a column a person.
fn regrets(canvas: &mut Canvas, area: Rect, session: &Session) {
    let Some(compromise) = session.compromise() else { return };
    let (table, inside) = (session.table(), canvas.panel(area, "Regret"));
    let mut plans = vec![compromise];
    for row in session
        .chosen()
        .row
        .into_iter()
        .filter(|row| !session.consensus().picks.contains(row))
        .chain(session.consensus().picks.iter().copied())
    {
        if !plans.contains(&row) {
            plans.push(row);
        }
    }
    let ids = widest(plans.iter().map(|&row| &table.ids[row])).clamp(4, 8);
    let people =
        window(session.views.person, session.people().len(), usize::from(inside.width).saturating_sub(ids + 1) / 5);
    let mut heading = vec![muted(right("Plan", ids + 1))];
    heading.extend(people.clone().flat_map(|at| [plain("    "), marks::show(marks::person(at))]));
    canvas.line(inside, 0, heading);
    for (line, &row) in plans.iter().enumerate() {
        let mark = marks::of_plan(session, &session.at_row(row)).first().copied().unwrap_or(marks::SELECTED);
        let mut cells = vec![marks::show(mark), strong(right(&table.ids[row], ids))];
        let largest = session.consensus().largest_regret(table, row);
        cells.extend(people.clone().map(|at| {
            let regret = session.consensus().regret(table, at, row);
            let style = if regret == 0.0 {
                FAINT
            } else if regret == largest {
                BAD.add_modifier(Modifier::BOLD)
            } else {
                PLAIN
            };
            span(right(&fixed(regret, 2), 5), style)
        }));
        canvas.line(inside, line + 1, cells);
        canvas.row(inside, line + 1, None, Action::Select(row));
    }
    if usize::from(inside.height) >= plans.len() + 3 {
        canvas.paragraph(inside, plans.len() + 1, muted("How far from each one's pick, 0 to 1"));
    }
}
