//! The Search screen: progress, convergence, the baselines, and how good the plans are known to be.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::{extent, front, window};
use crate::present::percent;
use crate::present::verdict;
use crate::run::{Ending, Run, Step};
use crate::search::Algorithm;
use crate::text::capitalised;
use crate::text::{count, fixed, plural};
use crate::tui::action::Action;
use crate::tui::draw::theme::{ACCENT, GOOD, MUTED, NOTICE, PLAIN, SELECTED};
use crate::tui::draw::words::{bar, key, left, muted, plain, right, span, strong, widest};
use crate::tui::draw::{Axis, Canvas, Corner, Dots, Plot, columns, rows};
use crate::tui::state::Session;

pub fn draw(canvas: &mut Canvas, body: Rect, session: &Session) {
    let Some(run) = session.run() else {
        let inside = canvas.panel(body, "Search");
        return canvas.placeholder(inside, muted("These alternatives come from a table, so there was no search."));
    };
    let objectives = session.table().objectives() as u16;
    let [top, middle, bottom] = rows(body, [Length(6), Fill(1), Length(objectives.min(body.height - 18) + 3)]);
    status(canvas, top, session, run);
    if objectives > 1 {
        let [curve, baselines] = columns(middle, [Fill(1), Fill(1)]);
        convergence(canvas, curve, session, &run.search.history);
        front::draw(canvas, baselines, session, front::Subject::Baselines);
    } else {
        convergence(canvas, middle, session, &run.search.history);
    }
    bounds(canvas, bottom, session, run);
}

fn describe(algorithm: Algorithm) -> &'static str {
    match algorithm {
        Algorithm::Auto => "evolves plans, then tries every one if that is quick",
        Algorithm::Nsga2 => "evolves plans and polishes them by swapping sites",
        Algorithm::Nsga2Plain => "the textbook evolution, without polishing",
        Algorithm::Exhaustive => "tries every plan: a proof, but only for small studies",
        Algorithm::WeightedSum => "swaps sites for a spread of weights",
        Algorithm::Ga => "a genetic algorithm, one set of weights at a time",
        Algorithm::Annealing => "moves sites at random, ever more fussily",
        Algorithm::Aco => "ants lay trails to good sites",
        Algorithm::Greedy => "the best single site, then the next",
    }
}

fn status(canvas: &mut Canvas, area: Rect, session: &Session, run: &Run) {
    let (inside, search) = (canvas.panel(area, "Search"), &run.search);
    let completeness = verdict::completeness(run);
    let state = match (&session.pending.search, search.ending) {
        (Some((_, progress)), _) => {
            let words = plain(format!(" {} {}", percent(progress.fraction), progress.stage));
            bar(progress.fraction, usize::from(inside.width) / 3, ACCENT).into_iter().chain([words]).collect()
        }
        _ if completeness.is_some() => {
            let (lead, full) = ("Finished. ", format!("Proven optimal: {}.", completeness.unwrap_or_default()));
            let fits = lead.len() + full.len() <= inside.width.into();
            vec![span(lead, GOOD), plain(if fits { full } else { format!("{}.", capitalised(&verdict::of_run(run))) })]
        }
        (_, Ending::Finished) => vec![
            span("Finished. ", GOOD),
            plain(format!("{}. ", capitalised(&verdict::of_run(run)))),
            key("Space"),
            muted(" searches on."),
        ],
        (_, Ending::TimeLimit) if search.sites_left_out > 0 => {
            let left_out = plain(format!("{} not tried. ", plural(search.sites_left_out, "site")));
            vec![span("Out of time. ", NOTICE), left_out, key("Space"), muted(" searches on.")]
        }
        (_, Ending::TimeLimit) => vec![span("Out of time. ", NOTICE), key("Space"), muted(" searches on.")],
        (_, Ending::Stopped | Ending::Running) => {
            vec![span("Stopped early. ", NOTICE), key("Space"), muted(" searches on.")]
        }
    };
    canvas.line(inside, 0, state);
    let work = format!(
        "{} kept of {} scored, in {}",
        plural(run.plans.len(), "plan"),
        count(search.evaluations as usize),
        plural(search.generations, "generation")
    );
    canvas.line(inside, 1, muted(format!("{work}, by {} with seed {}", search.algorithm, search.seed)));
    let mut rest = inside;
    for (at, (algorithm, name)) in Algorithm::NAMED.into_iter().enumerate() {
        let chosen = algorithm == session.views.algorithm;
        let cells = canvas.line(
            rest,
            2,
            vec![span(name, if chosen { SELECTED } else { PLAIN }), plain(if inside.width > 90 { "  " } else { " " })],
        );
        canvas.on_click(cells, Action::MoveTo(at));
        rest = Rect { x: rest.x + cells.width, width: rest.width - cells.width, ..rest };
    }
    let algorithm = session.views.algorithm;
    canvas.line(inside, 3, vec![strong(format!("▸ {algorithm} ")), muted(describe(algorithm))]);
    canvas.caption(inside, Corner::BottomRight, vec![key("Enter"), muted(" searches on with this method")]);
}

fn convergence(canvas: &mut Canvas, area: Rect, session: &Session, history: &[Step]) {
    let single = session.table().objectives() == 1;
    let inside = canvas
        .panel(area, if single { "Best and mean, as the search went" } else { "Hypervolume, as the search went" });
    let by_generation = history.first().map(|step| step.generation) != history.last().map(|step| step.generation);
    let x = |step: &Step| if by_generation { step.generation as f64 } else { step.evaluations as f64 };
    let curve = |value: fn(&Step) -> Option<f64>| -> Vec<(f64, f64)> {
        history.iter().filter_map(|step| Some((x(step), value(step)?))).collect()
    };
    let curves = [(curve(|step| step.mean), MUTED), (curve(|step| step.hypervolume.or(step.best)), ACCENT)];
    if curves[1].0.len() < 2 {
        return canvas.placeholder(
            inside,
            muted(if session.pending.search.is_some() {
                "Waiting for the first generations…"
            } else {
                "This search took a single step."
            }),
        );
    }
    let points = || curves.iter().flat_map(|(curve, _)| curve);
    let show_y = |value| if single { session.table().figure(0, value) } else { fixed(value, 3) };
    let (across, up) = (
        Axis::round(points().map(|point| point.0), &|x| fixed(x, 0)),
        Axis::round(points().map(|point| point.1), &show_y),
    );
    let plot = Plot::new(
        canvas,
        inside,
        &across,
        &up,
        &[if by_generation { "generation" } else { "plans scored" }.to_owned()],
    );
    let mut dots = Dots::new(plot.area);
    curves.iter().for_each(|(curve, style)| dots.path(curve.iter().map(|&(x, y)| plot.dot(x, y)), *style));
    dots.paint(canvas);
    let legend = match single {
        true => vec![
            span("━", ACCENT),
            muted(" best  "),
            muted(if curves[0].0.is_empty() { "" } else { "─ mean  " }),
            muted(session.table().heading(0)),
        ],
        false => vec![muted("higher is better; flat is settled")],
    };
    canvas.caption(inside, Corner::BottomRight, legend);
}

fn bounds(canvas: &mut Canvas, area: Rect, session: &Session, run: &Run) {
    let (table, inside) = (session.table(), canvas.panel(area, "How good is the best plan for each goal?"));
    let cells = |at: usize| {
        [table.show(at, table.ends(at).0), run.bounds[at].map_or("unknown".to_owned(), |bound| table.show(at, bound))]
    };
    let figures = widest((0..table.objectives()).flat_map(cells)).max(10) + 2;
    let names = widest(table.criteria.iter().map(|criterion| &criterion.name)).min(usize::from(inside.width) / 4);
    canvas.line(inside, 0, muted(left("", names) + &right("Best found", figures) + &right("Bound", figures)));
    let shown = window(session.views.objective, table.objectives(), usize::from(inside.height) - 1);
    if let Some(extent) = extent(&shown, table.objectives()) {
        canvas.caption(inside, Corner::TopRight, vec![key("Tab"), muted(format!(" goals {extent}"))]);
    }
    for (row, at) in shown.enumerate() {
        let ([best, bound], verdict) = (cells(at), verdict::of_objective(run, at));
        let style = if run.claim(at) == crate::search::Claim::Optimal { GOOD } else { PLAIN };
        let line = [
            plain(left(&table.criteria[at].name, names)),
            strong(right(&best, figures)),
            plain(right(&bound, figures)),
        ];
        canvas.line(inside, row + 1, line.into_iter().chain([span(format!("  {verdict}"), style)]).collect::<Line>());
    }
    if table.objectives() > 1 && !run.baselines.is_empty() {
        let found =
            run.plans.iter().filter(|plan| run.baselines.iter().any(|baseline| baseline.values == plan.values)).count();
        canvas.caption(
            inside,
            Corner::BottomRight,
            muted(format!(
                "{} sets of weights pick {found} of the {}",
                run.baselines.len(),
                plural(run.plans.len(), "plan")
            )),
        );
    }
}
