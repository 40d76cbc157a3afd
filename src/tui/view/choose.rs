//! The Choose screen: the front, the map, the table and the weights, round one selection.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Margin, Rect};

use super::{front, is_roomy, loads, marks, plan_map, plans, weights};
use crate::decide::Preference;
use crate::present::verdict;
use crate::text::capitalised;
use crate::text::{count, plural};
use crate::tui::action::{Action, Screen};
use crate::tui::draw::theme::{GOOD, NOTICE, PLAIN, SELECTED};
use crate::tui::draw::words::{self, bar, key, left, muted, plain, span, strong, widest};
use crate::tui::draw::{Canvas, Corner, columns, rows};
use crate::tui::state::Session;

pub fn draw(canvas: &mut Canvas, body: Rect, session: &Session) {
    let (roomy, objectives) = (is_roomy(body), session.table().objectives() as u16);
    let side = if roomy { body.width * 38 / 100 } else { body.width * 3 / 8 };
    let lower = (body.height * 9 / 20).max(weights::height(session, side, body.height / 2 - 1));
    let lower = lower.max(plans::least_height(session, body.width - side));
    let [top, bottom, story] = rows(body, [Fill(1), Length(lower), Length(2)]);
    let widths = [Fill(1), Length(side)];
    let ([chart, picture], [table, side]) = (columns(top, widths), columns(bottom, widths));
    if objectives > 1 {
        front::draw(canvas, chart, session, front::Subject::Choice)
    } else {
        result(canvas, chart, session)
    }
    match (session.sites().frame(), session.loaded()) {
        (Some(_), _) => plan_map::inset(canvas, picture, session, session.chosen()),
        (None, Some(_)) => loads::draw(canvas, picture, session, None),
        (None, None) => profile(canvas, picture, session),
    }
    plans::draw(canvas, table, session);
    let [sliders, list] = rows(side, [Length(weights::height(session, side.width, side.height)), Fill(1)]);
    if list.height >= 5 {
        shortlist(canvas, list, session);
    }
    weights::draw(canvas, if list.height >= 5 { sliders } else { side }, session);
    tell(canvas, story.inner(Margin::new(1, 0)), session);
}

/// The selection in plain words, and the way to the compromise.
fn tell(canvas: &mut Canvas, area: Rect, session: &Session) {
    let (table, first) = (session.table(), session.at_row(session.first()));
    let (title, lead) = (capitalised(&session.title(session.chosen())), [marks::show(marks::SELECTED), plain(" ")]);
    let words = if table.count_within_limits() == 0 {
        vec![
            span("No plan is within the limits,", NOTICE),
            plain(" so they are set aside. Press "),
            key("L"),
            plain(" to ease one."),
        ]
    } else if session.chosen().key != first.key {
        let change = table.trade_off(&first.values, &session.chosen().values);
        let breaks =
            session.broken_rules().is_some_and(|broken| !broken.is_empty()) && !session.is_today(session.chosen());
        let caution = span(if breaks { " breaks a rule (i). It" } else { "" }, NOTICE);
        vec![
            strong(title),
            caution,
            plain(format!(", against {} in first place, {change}.", session.short_title(&first))),
        ]
    } else {
        let whom = session.whose_weights().map_or("these weights", |at| &session.people()[at].name);
        let whom = if session.me().is_some() { "you" } else { whom };
        let so_far = if session.is_searching() { " so far" } else { "" };
        let mut words = vec![
            strong(title),
            plain(match table.show_tie(session.ranking(), &session.weights()) {
                _ if table.objectives() == 1 => format!(" is best{so_far}."),
                Some(tie) => format!(" {tie} for {whom}."),
                None => format!(" is best{so_far} for {whom}."),
            }),
        ];
        let proof = session.proof().zip(session.run()).and_then(|(proof, run)| {
            let gap = proof.gap(&first.values)?;
            let clause = verdict::of_pick(run, &Preference::Weights(Vec::new()), Some(gap));
            Some(span(format!(" {}.", capitalised(&clause)), if gap == 0.0 { GOOD } else { PLAIN }))
        });
        let has_proof = proof.is_some() || session.pending.proving.is_some();
        words.extend(proof.or(session.pending.proving.as_ref().map(|_| muted(" Looking for a better one…"))));
        // The table names its changes too, and the second line is for the compromise.
        if words.iter().map(|word| word.width()).sum::<usize>() + 2 > area.width.into() {
            words[0] = strong(capitalised(&session.short_title(&first)));
        }
        let today = session.today().filter(|today| today.key != first.key);
        let gain =
            today.map(|today| plain(format!(" Against today, it {}.", table.trade_off(&today.values, &first.values))));
        let spare = usize::from(area.width).saturating_sub(2 + words.iter().map(|word| word.width()).sum::<usize>());
        match gain.filter(|gain| gain.width() <= spare) {
            Some(gain) => words.push(gain),
            None if table.objectives() > 1 && !has_proof && spare >= 37 => {
                words.extend([muted(" Shift the weights with "), key("←→"), muted(" and watch.")])
            }
            None => {}
        }
        if has_proof {
            words
        } else {
            canvas.line(area, 0, [lead.to_vec(), words].concat());
            return invite(canvas, area, session);
        }
    };
    if canvas.paragraph(area, 0, [lead.to_vec(), words].concat()) < 2 {
        invite(canvas, area, session);
    }
}

fn invite(canvas: &mut Canvas, area: Rect, session: &Session) {
    let (people, screen) = (session.people().len(), Action::Show(Screen::People));
    let all = if people == 2 { "both".to_owned() } else { format!("all {people}") };
    let compromise = session.compromise().map(|row| session.at_row(row)).map(|plan| {
        let title = session.title_within(&plan, usize::from(area.width) - 27);
        vec![
            marks::show(marks::COMPROMISE),
            strong(format!(" {}", capitalised(&title))),
            plain(format!(" suits {all} people best.")),
        ]
    });
    match (compromise, &session.attendance) {
        (_, Some(attendance)) if attendance.guests.is_empty() && attendance.me.is_none() => {
            let cells =
                canvas.line(area, 1, vec![muted("  To join: "), plain(format!("{} NAME", attendance.invitation))]);
            canvas.on_click(cells, Action::About);
        }
        _ if session.table().objectives() == 1 => {}
        (Some(compromise), _) => canvas.buttons(area, 1, compromise, &[("4", "what each gives up", screen)]),
        (None, _) if session.me().is_some() => {}
        (None, _) => {
            canvas.buttons(area, 1, vec![muted("  Deciding with others?")], &[("4", "add their weights", screen)])
        }
    }
}

fn shortlist(canvas: &mut Canvas, area: Rect, session: &Session) {
    let inside = canvas.panel(area, "Shortlist");
    let ids = widest(session.shortlist().iter().map(|entry| &session.table().ids[entry.row])).min(16);
    for (at, entry) in session.shortlist().iter().enumerate() {
        let is_chosen = session.chosen().row == Some(entry.row);
        let id =
            format!("{}{}  ", if is_chosen { "▸" } else { " " }, words::right(&session.table().ids[entry.row], ids));
        let changes = session.changes(session.sites_of(entry.row), 16).map(|changes| muted(format!("{changes}  ")));
        let why = plain(session.table().why(entry, session.people()));
        canvas.line(inside, at, [strong(id)].into_iter().chain(changes).chain([why]).collect::<Vec<_>>());
        canvas.row(inside, at, is_chosen.then_some(SELECTED), Action::Select(entry.row));
    }
    let more = session.shortlist().len().saturating_sub(inside.height.into());
    let offer = if more > 0 { format!("lists these and {more} more") } else { "lists only these".to_owned() };
    canvas.caption_buttons(inside, Corner::BottomRight, &[("f", &offer, Action::Shortlist)]);
}

/// With one objective there is no trade-off to chart.
fn result(canvas: &mut Canvas, area: Rect, session: &Session) {
    let (table, value) = (session.table(), session.chosen().values[0]);
    let inside = canvas.panel(area, &table.criteria[0].name);
    let top = usize::from(inside.height).saturating_sub(5) / 2;
    canvas.line_centred(inside, top, muted(capitalised(&table.criteria[0].display.label)));
    canvas.line_centred(inside, top + 1, key(table.show(0, value)));
    let verdict = match (session.run(), session.chosen().row) {
        (Some(run), Some(row)) if row == session.first() => verdict::of_run(run),
        (_, Some(row)) => {
            format!("place {} of {}", count(session.rank(row) + 1), plural(table.ids.len(), "plan"))
        }
        (_, None) => session.short_title(session.chosen()),
    };
    canvas.line_centred(inside, top + 2, plain(verdict));
    if let Some(today) = session.today() {
        canvas.line_centred(inside, top + 4, muted(format!("today {}", table.show(0, today.values[0]))));
    }
}

/// Without a map or trips, the selected plan's strengths.
fn profile(canvas: &mut Canvas, area: Rect, session: &Session) {
    let (table, plan) = (session.table(), session.chosen());
    let inside = canvas.panel(area, &capitalised(&session.title(plan)));
    let shown: Vec<String> = table.show_all(&plan.values);
    let width = usize::from(inside.width);
    let (names, values) =
        (widest(table.criteria.iter().map(|criterion| &criterion.name)).min(width / 3), widest(&shown).min(width / 2));
    let listed = super::window(session.views.objective, shown.len(), inside.height.into());
    for (row, at) in listed.clone().enumerate() {
        let mut line = vec![
            plain(left(&table.criteria[at].name, names)),
            strong(words::right(&shown[at], values + 1)),
            plain(" "),
        ];
        line.extend(bar(1.0 - table.scale(at, plan.values[at]), width.saturating_sub(names + values + 2), GOOD));
        canvas.line(inside, row, line);
    }
    if let Some(sites) = plan.row.map(|row| session.sites_of(row)).filter(|sites| !sites.is_empty()) {
        canvas.paragraph(inside, listed.len() + 1, vec![muted("Sites "), plain(sites.join(", "))]);
    }
    canvas.caption(inside, Corner::BottomRight, muted("longer is better"));
}
