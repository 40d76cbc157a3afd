//! The Map screen: the plan on the ground, each site's load, and the site under the cursor.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Margin, Rect};

use ratatui::text::Line;

use super::land::{self, Land};
use super::marks::{self, Mark};
use super::{is_roomy, loads};
use crate::model::Status;
use crate::scenario::LayerRole;
use crate::text::{count, listing, number, plural};
use crate::tui::action::Action;
use crate::tui::draw::theme::{self, MUTED, STRONG};
use crate::tui::draw::words::{key, muted, plain, sentence, strong};
use crate::tui::draw::{Canvas, Corner, Dots, columns, rows};
use crate::tui::state::{Atlas, Demand, Ground, Room, Served};

/// Lines of who goes where, for each thousand cells of map. More would be a blot.
const LINES: usize = 12;

pub fn draw(canvas: &mut Canvas, body: Rect, room: &Room) {
    if room.run().is_none() {
        let inside = canvas.panel(body, "Map");
        return canvas.placeholder(inside, muted("A table of alternatives has no map."));
    }
    let [picture, side] = columns(body, [Fill(1), Length(if is_roomy(body) { 44 } else { 28 })]);
    if room.places.bounds.is_none() {
        let [open, card] = rows(side, [Fill(1), Length(6)]);
        let list = loads::every_site(canvas, picture, room);
        canvas.caption(list, Corner::TopRight, muted("this study has no coordinates"));
        loads::draw(canvas, open, room, room.site_under_cursor());
        return site_card(canvas, card, room);
    }
    let legend = pack(ground(canvas, picture, room), usize::from(side.width) - 4);
    let [list, card, keys] = rows(side, [Fill(1), Length(6), Length(legend.len().min(6) as u16 + 2)]);
    let [sites, trips] = rows(list, [Length(room.chosen.key.len().min(999) as u16 + 2), Fill(1)]);
    let served = room
        .served(&room.chosen)
        .filter(|served| usize::from(trips.height) >= served.bands.len() + 2 && !served.bands.is_empty());
    loads::draw(canvas, if served.is_some() { sites } else { list }, room, room.site_under_cursor());
    served.into_iter().for_each(|served| loads::trips(canvas, trips, served));
    site_card(canvas, card, room);
    let inside = canvas.panel(keys, "Key");
    legend.into_iter().enumerate().for_each(|(row, line)| _ = canvas.line(inside, row, line));
}

/// Draws the map, and gives its legend.
fn ground(canvas: &mut Canvas, area: Rect, room: &Room) -> Vec<Line<'static>> {
    let (view, plan) = (&room.views.map, &room.chosen);
    let padded = canvas.panel(area, &sentence(&room.title(plan)));
    let Some(bounds) = room.places.bounds else { return Vec::new() };
    let land = Land::new(area.inner(Margin::new(1, 1)), bounds, view.centre, view.magnification());
    let sites = room.sites_on_map();
    let mut legend: Vec<(Vec<Mark>, String)> = site_legend(room, &sites);
    if let Some((ground, atlas)) = room.ground.as_ref().and_then(|ground| Some((&**ground, ground.atlas.as_ref()?))) {
        let (served, unit) = (room.served(plan), &ground.study.problem.demand.unit);
        let layers =
            if view.hide_layers { Vec::new() } else { land.layers(canvas, atlas, 0.3 * view.magnification().sqrt()) };
        let is_heat = view.demand == Demand::Heat;
        let rings = if view.hide_rings || is_heat { Vec::new() } else { rings(canvas, &land, room, ground) };
        land.demand(canvas, room, view.demand, served);
        if let Some(served) = served.filter(|_| !view.hide_lines && !is_heat) {
            lines(canvas, &land, room, atlas, served);
        }
        match view.demand {
            Demand::Dots => {
                legend.push(((0..3).map(|slot| ('⠪', theme::series(slot))).collect(), format!("{unit}, by site")))
            }
            Demand::Heat => legend.push((land::heat_legend(canvas.look.colours).collect(), format!("more {unit}"))),
            Demand::Hidden => {}
        }
        legend.extend(
            (!rings.is_empty()).then(|| (vec![('⠐', MUTED), ('⠂', MUTED)], format!("rings: {}", rings.join(", ")))),
        );
        for roles in layers
            .chunk_by(|a, b| land::layer_style(a.1) == land::layer_style(b.1))
            .collect::<Vec<_>>()
            .into_iter()
            .rev()
        {
            let symbol = if roles[0].1 == LayerRole::Far { '⠶' } else { '⠤' };
            legend.push((vec![(symbol, land::layer_style(roles[0].1))], listing(roles.iter().map(|layer| layer.0), 2)));
        }
    }
    land.sites(canvas, room, plan, &sites, room.site_under_cursor());
    let targets =
        sites.iter().filter_map(|&site| Some((land.cell(room.places.all[site].at?)?, Action::CursorTo(site))));
    canvas.targets.marks.extend(targets);
    canvas.targets.wheels.push((area, [Action::Zoom(1), Action::Zoom(-1)]));
    canvas.targets.map =
        Some((area, 2.0 * land.scale * view.magnification() / (bounds.max - bounds.min).amax().max(1e-9)));
    canvas.caption(padded, Corner::TopRight, land.scale_bar(12));
    land::facts(canvas, padded, room.served(plan));
    canvas.caption(padded, Corner::BottomRight, vec![key("[ ]"), muted(" other plans")]);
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

fn site_legend(room: &Room, sites: &[usize]) -> Vec<(Vec<Mark>, String)> {
    let shown: Vec<char> =
        sites.iter().map(|&site| land::site_mark(room, &room.chosen, &room.places.all[site]).0).collect();
    let open = [(('●', STRONG), "open"), (('✚', STRONG), "new"), (('■', STRONG), "locked")];
    let shut = [(land::CLOSED, "closes"), (land::UNUSED, "unused"), (land::RIVAL, "rival"), (land::BANNED, "banned")];
    let entries = open.into_iter().chain(shut).filter(|(mark, _)| shown.contains(&mark.0));
    entries.map(|(mark, words)| (vec![mark], words.to_owned())).collect()
}

/// Draws the service rings that are large enough to see, and gives their radii.
fn rings(canvas: &mut Canvas, land: &Land, room: &Room, ground: &Ground) -> Vec<String> {
    // A circle says nothing about travel along roads or by a matrix.
    let radii = ground.study.service_radii().iter().filter(|_| ground.study.problem.travel.spots().is_some());
    let ink = |radius: f64| radius / land.scale * room.chosen.key.len() as f64 / Dots::size(land.area).1;
    let radii: Vec<f64> = radii
        .copied()
        .filter(|&radius| radius / land.scale >= 5.0 && ink(radius) < 1.0 + f64::from(room.views.map.zoom).powi(2))
        .collect();
    let mut dots = Dots::new(land.area);
    for (x, y) in room.chosen.key.iter().filter_map(|id| room.places.get(id)?.at).map(|at| land.dot(at)) {
        for reach in radii.iter().map(|radius| radius / land.scale) {
            let steps = (reach * 1.6).min(4_000.0) as usize;
            for (sin, cos) in (0..steps).map(|step| (step as f64 / steps as f64 * std::f64::consts::TAU).sin_cos()) {
                dots.set((x + reach * cos, y + reach * sin), MUTED);
            }
        }
    }
    dots.paint(canvas);
    radii.into_iter().map(|radius| ground.trip(radius)).collect()
}

/// Lines from a spread of the demand points to their sites.
fn lines(canvas: &mut Canvas, land: &Land, room: &Room, atlas: &Atlas, served: &Served) {
    let most = (land.area.area() as usize * LINES / 1000) as f64 * room.views.map.magnification().powi(2);
    let ends: Vec<_> = served.key.iter().map(|id| room.places.get(id).and_then(|place| place.at)).collect();
    let mut dots = Dots::new(land.area);
    for &(point, at) in
        atlas.demand.iter().step_by((atlas.demand.len() as f64 / most.clamp(1.0, 3_000.0)).ceil().max(1.0) as usize)
    {
        if let Some((slot, end)) = served.site_of[point].and_then(|slot| Some((slot as usize, ends[slot as usize]?))) {
            dots.line(land.dot(at), land.dot(end), theme::series(slot));
        }
    }
    dots.paint_among(canvas);
}

fn site_card(canvas: &mut Canvas, area: Rect, room: &Room) {
    let Some(place) = room.site_under_cursor().map(|site| &room.places.all[site]) else { return };
    let inside = canvas.panel(area, &format!("Site {}", place.name()));
    let (locked, banned) = (room.decisions.locked.contains(&place.id), room.decisions.banned.contains(&place.id));
    let slot = room.chosen.key.iter().position(|id| *id == place.id);
    let standing = match (slot.is_some(), place.status) {
        _ if locked => "Locked open",
        _ if banned => "Banned",
        (_, Status::Rival) => "A rival's",
        (_, Status::Forbidden) => "Forbidden",
        (_, Status::Required) => "Always open",
        (true, Status::Existing) => "Stays open",
        (false, Status::Existing) => "Closes",
        (true, Status::Candidate) => "Opens",
        (false, Status::Candidate) => "Not used",
    };
    let opening = room.table.rows().filter(|&row| room.sites(row).contains(&place.id)).count();
    canvas.line(inside, 0, strong(standing));
    canvas.line(inside, 1, muted(format!("In {} of {}", count(opening), plural(room.table.ids.len(), "plan"))));
    let detail = slot.and_then(|slot| Some(&room.served(&room.chosen)?.sites[slot]));
    if let Some((ground, detail)) = room.ground.as_ref().zip(detail) {
        canvas.line(inside, 2, plain(format!("Serves {} {}", number(detail.weight), ground.study.problem.demand.unit)));
        if let Some(mean) = detail.mean_trip() {
            let (mean, longest) = (ground.trip(mean), ground.trip(detail.longest_trip));
            let full = format!("Mean trip {mean}, longest {longest}");
            canvas.line(
                inside,
                3,
                plain(if full.len() <= inside.width.into() { full } else { format!("Mean trip {mean}") }),
            );
        }
    }
}
