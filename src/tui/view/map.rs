//! The Map screen: the plan on the ground, each site's load, and the site under the cursor.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Margin, Rect};

use ratatui::text::Line;

use super::marks::{self, Mark};
use super::plan_map::{self, Viewport};
use super::{is_roomy, loads, map_side};
use crate::present::amount;
use crate::scenario::LayerRole;
use crate::text::capitalised;
use crate::text::listing;
use crate::tui::action::{Action, MapTarget};
use crate::tui::draw::theme::{self, MUTED, STRONG};
use crate::tui::draw::words::{muted, plain};
use crate::tui::draw::{Canvas, Corner, Dots, columns, rows};
use crate::tui::state::{DemandStyle, LoadedStudy, PlanAllocation, Session, Visibility};

/// Lines of who goes where, for each thousand cells of map. More would be a blot.
const LINES: usize = 12;
/// From these zooms on, the site under the cursor has its rings, and its lines.
const RINGS_FROM: i32 = 2;
const LINES_FROM: i32 = 4;

pub fn draw(canvas: &mut Canvas, body: Rect, session: &Session) {
    if session.run().is_none() {
        let inside = canvas.panel(body, "Map");
        return canvas.placeholder(inside, muted("A table of alternatives has no map."));
    }
    let [main, story] = rows(body, [Fill(1), Length(2)]);
    map_side::story(canvas, story.inner(Margin::new(1, 0)), session);
    let [picture, side] = columns(main, [Fill(1), Length(if is_roomy(body) { 44 } else { 28 })]);
    let legend = match session.sites().frame() {
        Some(_) => pack(map(canvas, picture, session), usize::from(side.width) - 4),
        None => {
            let list = loads::every_site(canvas, picture, session);
            canvas.caption(list, Corner::TopRight, muted("this study has no coordinates"));
            Vec::new()
        }
    };
    let origin = session.origin();
    let values = origin.as_ref().map_or(0, |origin| origin.values.len() as u16 + 2);
    let has_key = !legend.is_empty() && (origin.is_none() || is_roomy(body));
    let key = if has_key { legend.len().min(if is_roomy(body) { 8 } else { 5 }) as u16 + 2 } else { 0 };
    let [against, list, card, keys] = rows(side, [Length(values), Fill(1), Length(6), Length(key)]);
    origin.inspect(|origin| map_side::against_origin(canvas, against, session, origin));
    let [sites, trips] = rows(list, [Length(session.chosen().key.len().min(999) as u16 + 2), Fill(1)]);
    let allocation = session
        .allocation(session.chosen())
        .filter(|allocation| usize::from(trips.height) >= allocation.bands.len() + 2 && !allocation.bands.is_empty());
    loads::draw(canvas, if allocation.is_some() { sites } else { list }, session, session.site_under_cursor());
    allocation.into_iter().for_each(|allocation| loads::trips(canvas, trips, allocation));
    map_side::site_card(canvas, card, session);
    if has_key {
        let inside = canvas.panel(keys, "Key");
        legend.into_iter().enumerate().for_each(|(row, line)| _ = canvas.line(inside, row, line));
    }
}

/// The places in the plan's key of the sites that get rings or lines.
fn decorated(session: &Session, visibility: Visibility, from_zoom: i32) -> Vec<usize> {
    let (key, cursor) = (&session.chosen().key, session.site_under_cursor());
    let is_decorated = |&slot: &usize| match visibility {
        Visibility::ByZoom => session.views.map.zoom >= from_zoom && session.sites().position(&key[slot]) == cursor,
        Visibility::All => true,
        Visibility::Hidden => false,
    };
    (0..key.len()).filter(is_decorated).collect()
}

/// Draws the map, and gives its legend.
fn map(canvas: &mut Canvas, area: Rect, session: &Session) -> Vec<Line<'static>> {
    let (view, plan) = (&session.views.map, session.chosen());
    let padded = canvas.panel(area, &capitalised(&session.title_within(plan, usize::from(area.width) - 6)));
    let Some(frame) = session.sites().frame() else { return Vec::new() };
    let viewport = Viewport::new(area.inner(Margin::new(1, 1)), frame, view.centre, view.magnification());
    let sites = session.sites_on_map();
    let mut legend: Vec<(Vec<Mark>, String)> = site_legend(session, &sites);
    if let Some((loaded, base_map)) = session.loaded().and_then(|loaded| Some((&**loaded, loaded.base_map.as_ref()?))) {
        let (allocation, unit) = (session.allocation(plan), &loaded.study.problem.demand.unit);
        let layers = match view.layers {
            Visibility::ByZoom => viewport.layers(canvas, base_map, plan_map::CALM * view.magnification().powf(0.85)),
            Visibility::All => viewport.layers(canvas, base_map, 1.0),
            Visibility::Hidden => Vec::new(),
        };
        let is_shaded = matches!(view.demand, DemandStyle::Heat | DemandStyle::Trips);
        let rings = if is_shaded { Vec::new() } else { rings(canvas, &viewport, session, loaded) };
        viewport.demand(canvas, loaded, view.demand, allocation);
        if let Some(allocation) = allocation.filter(|_| !is_shaded) {
            lines(canvas, &viewport, session, loaded, allocation);
        }
        match view.demand {
            DemandStyle::Dots => {
                legend.push(((0..3).map(|slot| ('⠪', theme::series(slot))).collect(), format!("{unit}, by site")))
            }
            DemandStyle::Heat => legend.push((
                plan_map::shade_legend(plan_map::DENSITY, canvas.look.colours).collect(),
                format!("more {unit}"),
            )),
            DemandStyle::Trips => {
                let names = allocation.into_iter().flat_map(|allocation| allocation.band_names.iter().cloned());
                legend.extend(
                    plan_map::shade_legend(plan_map::TRIPS, canvas.look.colours).map(|mark| vec![mark]).zip(names),
                );
            }
            DemandStyle::Hidden => {}
        }
        legend.extend(
            (!rings.is_empty()).then(|| (vec![('⠐', MUTED), ('⠂', MUTED)], format!("rings: {}", rings.join(", ")))),
        );
        for roles in layers
            .chunk_by(|a, b| plan_map::layer_style(a.1) == plan_map::layer_style(b.1))
            .collect::<Vec<_>>()
            .into_iter()
            .rev()
        {
            let symbol = if roles[0].1 == LayerRole::Far { '⠶' } else { '⠤' };
            legend.push((
                vec![(symbol, plan_map::layer_style(roles[0].1))],
                listing(roles.iter().map(|layer| layer.0), 2),
            ));
        }
    }
    viewport.sites(canvas, session, plan, &sites, session.site_under_cursor());
    let targets =
        sites.iter().filter_map(|&site| Some((viewport.cell(session.sites().all[site].at?)?, Action::CursorTo(site))));
    canvas.targets.marks.extend(targets);
    canvas.targets.wheels.push((area, [Action::Zoom(1), Action::Zoom(-1)]));
    let (column, size) =
        (2.0 * viewport.scale, (frame.bounds.max - frame.bounds.min).amax().max(crate::model::tolerance::EQUAL));
    let window = (!session.has_few_sites()).then(|| viewport.window());
    canvas.targets.map = Some(MapTarget { area: viewport.area, step: column * view.magnification() / size, window });
    view.window.set(Some((viewport.window(), column)));
    canvas.caption(padded, Corner::TopRight, viewport.scale_bar(12));
    plan_map::facts(canvas, padded, session.allocation(plan));
    canvas.caption_buttons(padded, Corner::BottomRight, &[("[ ]", "other plans", Action::Plan(1))]);
    let entry = |(symbols, words): (Vec<Mark>, String)| {
        symbols.into_iter().map(marks::show).chain([muted(format!(" {words}"))]).collect()
    };
    legend.into_iter().map(entry).collect()
}

/// Sets whole entries on as few lines as they fit.
fn pack(entries: Vec<Line<'static>>, width: usize) -> Vec<Line<'static>> {
    let mut lines: Vec<Line> = Vec::new();
    for entry in entries {
        match lines.last_mut().filter(|line| line.width() + 2 + entry.width() <= width) {
            Some(line) => line.extend([plain("  ")].into_iter().chain(entry)),
            None => lines.push(entry),
        }
    }
    lines
}

fn site_legend(session: &Session, sites: &[usize]) -> Vec<(Vec<Mark>, String)> {
    let shown: Vec<char> = sites
        .iter()
        .map(|&site| plan_map::site_mark(session, session.chosen(), &session.sites().all[site]).0)
        .collect();
    let open = [(('●', STRONG), "open"), (('✚', STRONG), "new"), (('■', STRONG), "locked")];
    let shut = [
        (plan_map::CLOSED, "closes"),
        (plan_map::UNUSED, "unused"),
        (plan_map::RIVAL, "rival"),
        (plan_map::BANNED, "banned"),
    ];
    let entries = open.into_iter().chain(shut).filter(|(mark, _)| shown.contains(&mark.0));
    entries.map(|(mark, words)| (vec![mark], words.to_owned())).collect()
}

/// Draws the service rings that are large enough to see, and gives their radii.
fn rings(canvas: &mut Canvas, viewport: &Viewport, session: &Session, loaded: &LoadedStudy) -> Vec<String> {
    // A circle says nothing about travel along roads or by a matrix.
    let radii = loaded.study.service_radii().iter().filter(|_| loaded.study.problem.travel.spots().is_some());
    let slots = decorated(session, session.views.map.rings, RINGS_FROM);
    let radii: Vec<f64> =
        radii.copied().filter(|&radius| radius / viewport.scale >= 3.0 && !slots.is_empty()).collect();
    let mut dots = Dots::new(viewport.area);
    for (x, y) in
        slots.iter().filter_map(|&slot| session.sites().get(&session.chosen().key[slot])?.at).map(|at| viewport.dot(at))
    {
        for reach in radii.iter().map(|radius| radius / viewport.scale) {
            let steps = (reach * 1.6).min(4_000.0) as usize;
            for (sin, cos) in (0..steps).map(|step| (step as f64 / steps as f64 * std::f64::consts::TAU).sin_cos()) {
                dots.set((x + reach * cos, y + reach * sin), MUTED);
            }
        }
    }
    dots.paint(canvas);
    radii.into_iter().map(|radius| amount(radius, &loaded.study.problem.travel.unit)).collect()
}

/// Lines from a spread of the demand points to their sites.
fn lines(
    canvas: &mut Canvas,
    viewport: &Viewport,
    session: &Session,
    loaded: &LoadedStudy,
    allocation: &PlanAllocation,
) {
    let most = (viewport.area.area() as usize * LINES / 1000) as f64 * session.views.map.magnification().powi(2);
    let mut ends = vec![None; allocation.key.len()];
    for slot in decorated(session, session.views.map.lines, LINES_FROM) {
        ends[slot] = session.sites().get(&allocation.key[slot]).and_then(|place| place.at);
    }
    let mut dots = Dots::new(viewport.area);
    for &(point, at) in
        loaded.dots.iter().step_by((loaded.dots.len() as f64 / most.clamp(1.0, 3_000.0)).ceil().max(1.0) as usize)
    {
        if let Some((slot, end)) =
            allocation.site_of[point].and_then(|slot| Some((slot as usize, ends[slot as usize]?)))
        {
            dots.line(viewport.dot(at), viewport.dot(end), theme::series(slot));
        }
    }
    dots.paint_among(canvas);
}
