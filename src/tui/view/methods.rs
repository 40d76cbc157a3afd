//! The comparison of methods: their figures, their curves, and an overlay of one method's runs.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Margin, Rect};

use super::plan_map::Viewport;
use crate::present::comparison;
use crate::run::{Comparison, MethodResult};
use crate::text::{fixed, number, plural};
use crate::tui::action::Action;
use crate::tui::draw::theme::{self, ACCENT, FAINT, SELECTED, STRONG};
use crate::tui::draw::words::{bar, key, left, muted, plain, right, span, widest};
use crate::tui::draw::{Axis, Canvas, Corner, Dots, Plot, columns, rows};
use crate::tui::state::{MethodComparison, Session};

pub fn draw(canvas: &mut Canvas, body: Rect, session: &Session) {
    let terms =
        format!("{} each, at most {} s a run", plural(MethodComparison::SEEDS, "seed"), MethodComparison::SECONDS);
    if let Some((_, progress)) = &session.pending.comparing {
        let inside = canvas.panel(body, "Methods side by side");
        let middle = usize::from(inside.height) / 2;
        canvas.line_centred(
            inside,
            middle - 2,
            plain(format!("{}, {terms}", plural(MethodComparison::METHODS.len(), "method"))),
        );
        canvas.line_centred(inside, middle, bar(progress.fraction, 40, ACCENT).to_vec());
        canvas.line_centred(inside, middle + 1, muted(&progress.stage));
        canvas.line_centred(inside, middle + 3, vec![key("Space"), muted(" stops, and shows the runs so far")]);
        return;
    }
    let Some(compared) = &session.computed.methods else { return };
    let methods = &compared.comparison.methods;
    let selected = methods.iter().position(|method| method.algorithm == session.views.algorithm).unwrap_or(0);
    let [top, bottom] = rows(body, [Length(methods.len() as u16 + 3), Fill(1)]);
    let inside = figures(canvas, top, &compared.comparison, selected);
    canvas.caption(inside, Corner::TopRight, muted(terms));
    let [chart, map] = columns(bottom, [Fill(1), Fill(1)]);
    curves(canvas, if session.sites().frame().is_some() { chart } else { bottom }, &compared.comparison, selected);
    overlay(canvas, map, session, compared, selected);
}

fn figures(canvas: &mut Canvas, area: Rect, methods: &Comparison, selected: usize) -> Rect {
    let (inside, lines) = (canvas.panel(area, "Methods side by side"), comparison::table(methods));
    let widths: Vec<usize> = (0..lines[0].len()).map(|column| widest(lines.iter().map(|line| &line[column]))).collect();
    let gap = ((usize::from(inside.width) - 2).saturating_sub(widths.iter().sum()) / (widths.len() - 1)).clamp(1, 3);
    let joined = |line: &[String]| {
        let figures = line.iter().zip(&widths).skip(1).map(|(cell, width)| right(cell, width + gap));
        left(&line[0], widths[0]) + &figures.collect::<String>()
    };
    canvas.line(inside, 0, muted(format!("  {}", joined(&lines[0]))));
    for (at, line) in lines[1..].iter().enumerate() {
        let mark = span(if at == selected { "▸ " } else { "━ " }, theme::series(at));
        canvas.line(inside, at + 1, vec![mark, plain(joined(line))]);
        canvas.row(inside, at + 1, (at == selected).then_some(SELECTED), Action::MoveTo(at));
    }
    canvas.caption(inside, Corner::BottomLeft, muted(comparison::score_meaning(methods)));
    canvas.caption(inside, Corner::BottomRight, vec![key("v"), muted(" back to the search")]);
    inside
}

/// Each method's first run, against work done on a scale of powers of ten.
fn curves(canvas: &mut Canvas, area: Rect, compared: &Comparison, selected: usize) {
    let (methods, single) = (&compared.methods, compared.weights.is_none());
    let inside = canvas.panel(area, if single { "Best so far" } else { "Hypervolume so far" });
    let curve =
        |method: &MethodResult| method.runs.first().map(|trial| comparison::curve(compared, trial)).unwrap_or_default();
    let curves: Vec<Vec<(f64, f64)>> = methods.iter().map(curve).collect();
    let (show_x, show_y) = (|x: f64| fixed(10_f64.powf(x), 0), |y| if single { number(y) } else { fixed(y, 2) });
    let points = || curves.iter().flatten();
    let (across, up) =
        (Axis::round(points().map(|point| point.0), &show_x), Axis::round(points().map(|point| point.1), &show_y));
    let plot =
        Plot::new(canvas, inside, &across, &up, &["plans scored (log scale)".to_owned(), "plans scored".to_owned()]);
    let mut dots = Dots::new(plot.area);
    for at in (0..curves.len()).filter(|&at| at != selected).chain([selected]) {
        dots.path(curves[at].iter().map(|&(x, y)| plot.dot(x, y)), theme::series(at));
    }
    dots.paint(canvas);
    curves[selected].last().into_iter().for_each(|&end| plot.mark(canvas, end, '◆', STRONG));
    canvas.caption(inside, Corner::BottomRight, muted(format!("◆ where {} ended", methods[selected].algorithm)));
}

fn overlay(canvas: &mut Canvas, area: Rect, session: &Session, compared: &MethodComparison, selected: usize) {
    let Some((frame, loaded)) = session.sites().frame().zip(session.loaded()) else { return };
    let method = &compared.comparison.methods[selected];
    let inside = canvas.panel(area, &format!("{} of {}, overlaid", plural(method.runs.len(), "run"), method.algorithm));
    let viewport = Viewport::new(area.inner(Margin::new(1, 1)), frame, None, 1.0);
    let mut dots = Dots::new(viewport.area);
    loaded.dots.iter().for_each(|&(_, at)| dots.set(viewport.dot(at), FAINT));
    dots.paint(canvas);
    let mut counts: std::collections::BTreeMap<_, usize> = Default::default();
    for (cell, runs) in compared.overlays[selected].iter().filter_map(|&(at, runs)| Some((viewport.cell(at)?, runs))) {
        *counts.entry((cell.x, cell.y)).or_default() += runs;
    }
    for (cell, runs) in counts {
        canvas.glyph(cell.into(), char::from_digit(runs as u32, 10).unwrap_or('+'), SELECTED);
    }
    canvas.caption(inside, Corner::BottomRight, muted("how often a site went there"));
}
