//! The check of a new study: its settings, what was read, and a map to judge by eye.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Margin, Rect};
use ratatui::text::Line;

use super::plan_map::{self, Viewport};
use super::{extent, marks, setting, window};
use crate::model::Status;
use crate::present::overview;

use crate::tui::action::Action;
use crate::tui::draw::theme::{ACCENT, BAD, NOTICE, PLAIN, STRONG};
use crate::tui::draw::words::{key, muted, plain, span, strong, wrap};
use crate::tui::draw::{Canvas, Corner, columns, rows};
use crate::tui::state::{DemandStyle, Draft, LoadedStudy};

/// More candidates than this would hide the people.
const MOST_SITES: usize = 400;

pub fn draw(canvas: &mut Canvas, body: Rect, draft: &Draft) {
    let (settings, [words, picture]) = (draft.rows(), columns(body, [Length((body.width * 9 / 16).min(72)), Fill(1)]));
    let [list, map] =
        rows(picture, [Length(if settings.is_empty() { 0 } else { settings.len().min(8) as u16 + 2 }), Fill(1)]);
    let inside = canvas.panel(list, "Correct a guess");
    for (row, at) in window(draft.at, settings.len(), inside.height.into()).enumerate() {
        setting(canvas, inside, row, (at, at == draft.at), &settings[at].0, strong(&settings[at].1));
    }
    findings(canvas, words, draft);
    match draft.preview.as_ref().filter(|_| draft.failure.is_none()).and_then(|preview| preview.study.as_ref().ok()) {
        Some(loaded) => self::map(canvas, map, loaded),
        None => _ = canvas.panel(map, "Map"),
    }
}

fn findings(canvas: &mut Canvas, area: Rect, draft: &Draft) {
    let inside = canvas.panel(area, "Is this what your files mean?");
    if draft.reading.is_some() {
        canvas.caption(inside, Corner::BottomLeft, span("reading the files…", ACCENT));
    }
    let mut paragraphs: Vec<Line> = Vec::new();
    let study = draft.preview.as_ref().map(|preview| &preview.study);
    let failure = draft.failure.as_ref().or(study.and_then(|study| study.as_ref().err()));
    paragraphs.extend(failure.iter().flat_map(|it| it.lines().chain([""])).map(|line| span(line, BAD).into()));
    if let Some(preview) = draft.preview.as_ref().filter(|_| draft.failure.is_none()) {
        let study = preview.study.as_ref().ok().map(|loaded| &loaded.study);
        if let Some(study) = study {
            paragraphs.push(strong(overview::demand(study)).into());
            paragraphs.push(strong(format!("Sites: {}", overview::sites(&study.problem))).into());
            paragraphs
                .extend(overview::left_out(study).into_iter().map(|it| span(format!("Left out: {it}"), NOTICE).into()));
            paragraphs.push(Line::default());
        }
        let guess = |(title, guess): &(&str, String)| vec![muted(format!("{title} ")), plain(guess)].into();
        paragraphs.extend(preview.starter.guesses.iter().map(guess));
        let questions =
            preview.starter.open_questions.iter().map(|question| format!("The files do not say {question}"));
        let warnings = study.into_iter().flat_map(|study| &study.warnings).map(|warning| warning.to_owned());
        for doubt in questions.chain(warnings) {
            paragraphs.extend([Line::default(), vec![span("! ", NOTICE), plain(doubt)].into()]);
        }
    }
    let lines: Vec<Line> = paragraphs.iter().flat_map(|paragraph| wrap(paragraph, inside.width.into())).collect();
    let top = draft.top.get().min(lines.len().saturating_sub(inside.height.into()));
    draft.top.set(top);
    let shown = top..lines.len().min(top + usize::from(inside.height));
    lines[shown.clone()].iter().enumerate().for_each(|(row, line)| _ = canvas.line(inside, row, line.clone()));
    if let Some(extent) = extent(&shown, lines.len()) {
        canvas.caption(inside, Corner::BottomRight, vec![key("PgDn"), muted(format!(" {extent}"))]);
    }
    canvas.targets.wheels.push((area, [Action::Scroll(-1), Action::Scroll(1)]));
}

fn map(canvas: &mut Canvas, area: Rect, loaded: &LoadedStudy) {
    let (padded, problem) = (canvas.panel(area, "Map"), &loaded.study.problem);
    let Some(base_map) = &loaded.base_map else { return canvas.placeholder(padded, muted("These files give no map.")) };
    let viewport = Viewport::new(area.inner(Margin::new(1, 1)), &base_map.frame, None, 1.0);
    viewport.layers(canvas, base_map, plan_map::CALM);
    viewport.demand(canvas, loaded, DemandStyle::Heat, None);
    let candidates = problem.sites.with_status(|status| status == Status::Candidate).count();
    let (open, unused) = (('●', STRONG), (plan_map::UNUSED.0, PLAIN));
    let mut legend = Vec::new();
    for (mark, words, is_open) in [(unused, "site", false), (open, "open today", true)] {
        let sites = problem.sites.with_status(|status| status.open_today() == is_open);
        let cells: Vec<_> = sites
            .filter(|_| is_open || candidates <= MOST_SITES)
            .filter_map(|site| viewport.cell(base_map.sites[site]))
            .collect();
        legend.extend(cells.first().map(|_| (mark, words)));
        cells.into_iter().for_each(|at| canvas.glyph(at, mark.0, mark.1));
    }
    canvas.caption(padded, Corner::TopRight, viewport.scale_bar(8));
    let unit = &problem.demand.unit;
    legend.extend(
        plan_map::shade_legend(plan_map::DENSITY, canvas.look.colours)
            .nth(3)
            .filter(|_| !loaded.dots.is_empty())
            .map(|mark| (mark, unit.as_str())),
    );
    (1..=legend.len())
        .rev()
        .any(|count| canvas.caption(padded, Corner::BottomLeft, marks::legend(legend[..count].iter().copied())));
}
