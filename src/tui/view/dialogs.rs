//! The boxes that lie over a screen.

use std::cell::Cell;

use crossterm::event::KeyCode;
use ratatui::layout::{Position, Rect};
use ratatui::text::{Line, Span};

use super::help;
use crate::model::Sense;
use crate::present::percentages;
use crate::scenario::parameters::Domain;
use crate::text::capitalised;
use crate::text::listing;
use crate::tui::draw::theme::{ACCENT, BAD, FAINT, GOOD, KEY, NOTICE, PLAIN, SELECTED};
use crate::tui::draw::words::{bar, clip, key, left, muted, plain, right, span, strong, text_width, widest, wrap};
use crate::tui::draw::{Canvas, Corner};
use crate::tui::state::{App, Dialog, Prompt, Purpose, Questions, Session, Writing};

const WIDTH: u16 = 72;
const INSIDE: usize = WIDTH as usize - 4;

pub fn draw(canvas: &mut Canvas, body: Rect, app: &App, dialog: &Dialog) {
    match dialog {
        Dialog::Help(top) => page(canvas, body, "Help", 80, help::page(app, 76), top),
        Dialog::Note { title, text, top } => {
            let lines = text.iter().flat_map(|paragraph| wrap(&plain(paragraph).into(), INSIDE)).collect();
            page(canvas, body, title, WIDTH, lines, top);
        }
        Dialog::Prompt(typed) => prompt(canvas, body, app.session(), typed),
        Dialog::Replace(_, files) => {
            let names = listing(files.iter().map(|file| file.display().to_string()), 3);
            let lines = wrap(
                &vec![strong(names), plain(if files.len() > 1 { " are there already." } else { " is there already." })]
                    .into(),
                INSIDE,
            );
            boxed(canvas, body, "Replace?", WIDTH, lines, &[("y", "replace"), ("n", "choose another name")]);
        }
        Dialog::Questions(questions) => {
            app.session().into_iter().for_each(|session| ask(canvas, body, session, questions))
        }
    }
}

/// Draws `lines` in a box in the middle, over a faded screen, and gives its inside.
fn boxed(canvas: &mut Canvas, body: Rect, title: &str, width: u16, lines: Vec<Line>, hints: &[(&str, &str)]) -> Rect {
    let height = (lines.len().min(1_000) as u16 + 2).min(body.height);
    let area = Rect::new(body.x + (body.width - width) / 2, body.y + (body.height - height) / 2, width, height);
    for at in canvas.buffer.area.positions() {
        let symbol = canvas.buffer[at].symbol().to_owned();
        canvas.buffer[at].reset();
        canvas.buffer[at].set_symbol(&symbol).set_style(FAINT);
    }
    canvas.clear(area);
    let inside = canvas.framed(area, title, ACCENT);
    lines.into_iter().enumerate().for_each(|(row, line)| _ = canvas.line(inside, row, line));
    let hint = |(at, (keys, what)): (usize, &(&str, &str))| {
        [key(format!("{}{keys}", if at > 0 { "  " } else { "" })), muted(format!(" {what}"))]
    };
    let line: Vec<Span> = hints.iter().enumerate().flat_map(hint).collect();
    let mut cells = canvas.placed_caption(inside, Corner::BottomRight, line).unwrap_or_default();
    for (keys, what) in hints {
        let named = [
            ("Enter", KeyCode::Enter),
            ("Esc", KeyCode::Esc),
            ("Tab", KeyCode::Tab),
            ("y", KeyCode::Char('y')),
            ("n", KeyCode::Char('n')),
        ];
        cells.width = (text_width(keys) + 1 + text_width(what)) as u16;
        canvas.targets.keys.extend(named.into_iter().find(|(name, _)| name == keys).map(|(_, key)| (cells, key)));
        cells.x += cells.width + 2;
    }
    inside
}

fn page(canvas: &mut Canvas, body: Rect, title: &str, width: u16, mut lines: Vec<Line>, top: &Cell<usize>) {
    let hidden = lines.len().saturating_sub(usize::from(body.height) - 2);
    top.set(top.get().min(hidden));
    let hints = [("↑↓", "more"), ("Esc", "close")];
    boxed(canvas, body, title, width, lines.split_off(top.get()), &hints[usize::from(hidden == 0)..]);
}

/// A prompt's title and advice.
fn wording(session: Option<&Session>, purpose: &Purpose) -> (String, String) {
    let Some(session) = session else {
        return ("Open".to_owned(), "The path of a scenario, a saved run or a table.".to_owned());
    };
    let table = session.table();
    let (title, advice) = match purpose {
        Purpose::Weights(person) => {
            let names = listing(table.criteria.iter().map(|criterion| &criterion.name), usize::MAX);
            let example = ["5", "3", "2"].into_iter().chain(std::iter::repeat("1")).take(table.objectives());
            let example = Vec::from_iter(example).join(" ");
            let title = person
                .or(session.me())
                .map_or("Weights".to_owned(), |at| format!("Weights for {}", session.people()[at].name));
            return (title, format!("One number each for {names}, such as {example}. Only their proportions matter."));
        }
        Purpose::Limit(at) => {
            let (criterion, (best, worst)) = (&table.criteria[*at], table.ends(*at));
            let title = format!(
                "{} at {}",
                capitalised(&table.heading(*at)),
                if criterion.sense == Sense::Min { "most" } else { "least" }
            );
            let (best, worst) = (table.show(*at, best), table.show(*at, worst));
            return (title, format!("The plans run from {best} to {worst}. Leave it empty for no limit."));
        }
        Purpose::Write(Writing::Export, plan) => {
            return (
                format!("Export {}", session.title(plan)),
                "The ending sets the format: csv, geojson, gpkg, shp or json.".to_owned(),
            );
        }
        Purpose::Write(Writing::Report, plan) => {
            return (
                format!("Report on {}", session.title(plan)),
                "A PDF or an HTML page; or without an ending, a folder of SVG figures.".to_owned(),
            );
        }
        Purpose::Write(Writing::Ranking, _) => {
            ("Export the ranking", "A CSV of the rows within the limits, best first.")
        }
        Purpose::Number(parameter) => {
            let unit = Some(parameter.unit_shown())
                .filter(|unit| !unit.is_empty())
                .map(|unit| format!(" A number alone is in {unit}."));
            let advice = match &parameter.domain {
                Domain::Amount { optional: Some(_), .. } => " Leave it empty for no limit.".to_owned(),
                Domain::Forecast { names, .. } => format!(" Type all, or one of {}.", listing(names, 8)),
                _ => String::new(),
            };
            let now = parameter.show(parameter.value);
            return (capitalised(&parameter.name()), format!("Now: {now}.{}{advice}", unit.unwrap_or_default()));
        }
        Purpose::Range(parameter) => {
            let usual = parameter.usual_sweep();
            let [from, to] = [usual.first(), usual.last()].map(|end| parameter.show(end.copied()));
            return (
                format!("Sweep {}", parameter.name()),
                format!("The two ends of the range, such as {from} to {to}."),
            );
        }
        Purpose::FindSite => ("Go to site", "Its id, or part of its name."),
        Purpose::Find => ("Go to plan", "Its id, as the table shows it."),
        Purpose::AddPerson => ("Add a person", "A name or a role. They start with the weights now in force."),
        Purpose::Rename(_) => ("Rename", "A name or a role."),
        Purpose::Save | Purpose::Open => ("Save the run", "It holds the plans, the people, the pins and the limits."),
    };
    (title.to_owned(), advice.to_owned())
}

fn prompt(canvas: &mut Canvas, body: Rect, session: Option<&Session>, prompt: &Prompt) {
    let (title, advice) = wording(session, &prompt.purpose);
    // A long line scrolls to keep the caret in view.
    let before = &prompt.text[..prompt.caret];
    let start = before.char_indices().map(|(at, _)| at).find(|&at| text_width(&before[at..]) < INSIDE - 3).unwrap_or(0);
    let text = span(&prompt.text[start..], if prompt.proposed { SELECTED } else { PLAIN });
    let mut lines = vec![Line::from(vec![key("› "), text]), Line::default()];
    lines.extend(wrap(
        &prompt.error.as_ref().map_or(muted(advice), |error| span(capitalised(error), BAD)).into(),
        INSIDE,
    ));
    let has_formats = matches!(prompt.purpose, Purpose::Write(Writing::Export | Writing::Report, _));
    let hints = [("Tab", "format"), ("Enter", "accept"), ("Esc", "cancel")];
    let inside = boxed(canvas, body, &title, WIDTH, lines, &hints[usize::from(!has_formats)..]);
    canvas.caret = Some(Position::new(inside.x + 2 + text_width(&before[start..]) as u16, inside.y));
}

fn ask(canvas: &mut Canvas, body: Rect, session: &Session, questions: &Questions) {
    let (table, result) = (session.table(), questions.result(session.table().objectives()));
    let centred = |spans: Vec<Span<'static>>| {
        let indent = INSIDE.saturating_sub(spans.iter().map(Span::width).sum()) / 2;
        [plain(" ".repeat(indent))].into_iter().chain(spans).collect::<Line>()
    };
    let mut lines = vec![Line::default()];
    let title = match questions.pairs.get(questions.at) {
        Some(&(first, second)) => {
            let (answer, names) =
                (questions.answers[questions.at], [first, second].map(|at| clip(&table.criteria[at].name, 19)));
            let notch = |at: i32| {
                [
                    if at == answer { span("●", KEY) } else { span("┼", FAINT) },
                    span(if at < Questions::STRONGEST { "──" } else { "" }, FAINT),
                ]
            };
            let scale = (-Questions::STRONGEST..=Questions::STRONGEST).flat_map(notch);
            lines.push(centred(
                [strong(right(&names[0], 19) + " ")]
                    .into_iter()
                    .chain(scale)
                    .chain([strong(format!(" {}", left(&names[1], 19)))])
                    .collect(),
            ));
            let degree = ["", "a little", "clearly", "much", "overwhelmingly"][answer.unsigned_abs() as usize];
            let verdict = if answer == 0 {
                "They matter equally".to_owned()
            } else {
                format!("{} matters {degree} more", names[usize::from(answer > 0)])
            };
            lines.push(centred(vec![plain(verdict)]));
            format!("Which matters more? Question {} of {}", questions.at + 1, questions.pairs.len())
        }
        None => {
            let ratio = format!("(consistency ratio {:.2})", result.consistency_ratio);
            lines.extend(match result.is_consistent() {
                true => [centred(vec![span("The answers agree with each other", GOOD)]), centred(vec![muted(ratio)])],
                false => [
                    centred(vec![span("Some answers contradict others", NOTICE)]),
                    centred(vec![muted(format!("It is worth going back {ratio}"))]),
                ],
            });
            "The weights that the answers give".to_owned()
        }
    };
    lines.push(Line::default());
    let names = widest(table.criteria.iter().map(|criterion| &criterion.name)).min(24);
    for (at, percent) in percentages(&result.weights).into_iter().enumerate() {
        let name = plain(left(&table.criteria[at].name, names + 1));
        lines.push(centred(
            [name]
                .into_iter()
                .chain(bar(result.weights[at], 24, ACCENT))
                .chain([plain(right(&format!("{percent}%"), 5))])
                .collect(),
        ));
    }
    lines.push(Line::default());
    let asking = questions.at < questions.pairs.len();
    let hints =
        [("←→", "answer"), ("Enter", if asking { "next" } else { "use them" }), ("↑", "back"), ("Esc", "cancel")];
    boxed(canvas, body, &title, WIDTH, lines, &hints[usize::from(!asking)..]);
}
