//! The Map screen's own actions.

use nalgebra::Vector2;

use super::{Outcome, Reply, cycle, editing, searching};
use crate::model::Status;
use crate::run::SiteNote;
use crate::space::Point;
use crate::tui::action::{Action, Feature};
use crate::tui::state::{Deed, DemandStyle, Session, Visibility};
use crate::tui::tasks::Task;

const CLOSEST_ZOOM: i32 = 14;

pub fn act(session: &mut Session, action: Action, tasks: &mut Vec<Task>) -> Outcome {
    match action {
        Action::Cursor(east, north) => towards(session, Vector2::new(east.into(), north.into())),
        Action::CursorTo(site) => put_cursor(session, site, false),
        Action::CursorNear(place) => {
            let nearest = every_place(session)
                .iter()
                .enumerate()
                .min_by(|a, b| (a.1 - place).norm().total_cmp(&(b.1 - place).norm()));
            nearest.map(|(site, _)| site).into_iter().for_each(|site| put_cursor_anywhere(session, site, false));
        }
        Action::OpenOrClose => return editing::open_or_close(session, tasks),
        Action::Lift => return editing::lift(session, tasks),
        Action::Back => session.views.map.cursor = session.views.map.lifted.take().or(session.views.map.cursor.take()),
        Action::Discard => return editing::discard(session),
        Action::Move(by) => {
            let open: Vec<usize> = session
                .open_sites()
                .into_iter()
                .filter_map(|slot| session.sites().position(&session.chosen().key[slot]))
                .collect();
            let at = open.iter().position(|&site| Some(site) == session.site_under_cursor());
            if let Some(&site) = open.get(at.map_or(0, |at| cycle(at, by, open.len()))) {
                put_cursor(session, site, true);
            }
        }
        Action::Zoom(by) => {
            let cursor = session.site_under_cursor().and_then(|site| session.sites().all[site].at);
            let view = &mut session.views.map;
            view.zoom = (view.zoom + by).clamp(0, CLOSEST_ZOOM);
            view.centre =
                cursor.filter(|&at| view.centre.is_none() || view.shows(at)).or(view.centre).filter(|_| view.zoom > 0);
        }
        Action::Pan(east, north) => {
            let (Some(bounds), view) = (session.sites().frame().map(|frame| frame.bounds), &mut session.views.map)
            else {
                return Ok(Reply::Done);
            };
            let shift = Vector2::new(east, north) * (bounds.max - bounds.min).amax() / view.magnification();
            view.centre = Some((view.centre.unwrap_or(bounds.centre()) + shift).sup(&bounds.min).inf(&bounds.max));
        }
        Action::Toggle(feature) => return Ok(toggle(session, feature)),
        Action::Lock | Action::Ban => return restrict(session, action == Action::Lock, tasks),
        Action::FreeSites => {
            if session.decisions().locked.is_empty() && session.decisions().banned.is_empty() {
                return Err("No site is locked or banned".to_owned());
            }
            searching::loaded(session)?;
            session.decide(Deed::ReplacingPlans("lifting the locks and bans".to_owned()), |decisions| {
                (decisions.locked, decisions.banned) = (Vec::new(), Vec::new());
                decisions.forget_what_ifs();
            });
            searching::start(session, tasks)?;
            return Ok(Reply::Say("Every site is free again".to_owned()));
        }
        _ => {}
    }
    Ok(Reply::Done)
}

fn put_cursor(session: &mut Session, site: usize, follow: bool) {
    let Some((id, at)) = session.sites().all.get(site).map(|entry| (entry.id.clone(), entry.at)) else { return };
    let view = &mut session.views.map;
    view.cursor = Some(id);
    if follow && view.zoom > 0 && at.is_some_and(|at| !view.shows(at)) {
        view.centre = at;
    }
}

/// Where each of the study's sites is on the map; nothing without the input files.
fn every_place(session: &Session) -> &[Point] {
    session.loaded().and_then(|loaded| loaded.base_map.as_ref()).map_or(&[], |map| &map.sites)
}

/// `site` is a place among the study's sites, which the map need not be showing.
fn put_cursor_anywhere(session: &mut Session, site: usize, follow: bool) {
    let Some(note) = session.loaded().map(|loaded| SiteNote::of(&loaded.study, site)) else { return };
    session.put_cursor(note);
    session.site_under_cursor().into_iter().for_each(|site| put_cursor(session, site, follow));
}

/// Goes to the site with this id, or else to the first whose id or label holds the text.
pub fn find(session: &mut Session, text: &str) -> Outcome {
    let (study, wanted) = (&searching::loaded_now(session)?.study, text.to_lowercase());
    let ids = &study.problem.sites.ids;
    let holds = |&site: &usize| {
        [Some(&*ids[site]), study.site_label(site)].iter().flatten().any(|it| it.to_lowercase().contains(&wanted))
    };
    let site = ids.iter().position(|id| id.to_lowercase() == wanted).or_else(|| (0..ids.len()).find(holds));
    put_cursor_anywhere(session, site.ok_or_else(|| format!("No site is called \"{text}\""))?, true);
    Ok(Reply::Done)
}

/// Moves the cursor to the nearest site that way; without coordinates, along the list of sites.
fn towards(session: &mut Session, heading: Vector2<f64>) {
    let (sites, Some(here)) = (session.sites_on_map(), session.site_under_cursor()) else { return };
    let entry = &session.sites().all[here];
    if let (Some(from), Some(loaded), false) = (entry.at, session.loaded(), session.has_few_sites()) {
        // Among very many sites, a step is to the next cell of the screen, so zooming in reaches any of them.
        let column = session.views.map.window.get().map_or(0.0, |(_, column)| column);
        let here = loaded.study.problem.sites.ids.iter().position(|id| *id == entry.id).unwrap_or(0);
        let ahead =
            |least: f64| nearest_ahead(every_place(session).iter().copied().enumerate(), (here, from), heading, least);
        let next = ahead(0.9 * column * (1.0 + heading.y.abs())).or_else(|| ahead(0.0));
        return next.into_iter().for_each(|site| put_cursor_anywhere(session, site, true));
    }
    let next = match entry.at {
        Some(from) => {
            let places = sites.iter().filter_map(|&site| Some((site, session.sites().all[site].at?)));
            nearest_ahead(places, (here, from), heading, 0.0)
        }
        None if heading.x > 0.0 || heading.y < 0.0 => sites.into_iter().find(|&site| site > here),
        None => sites.into_iter().rfind(|&site| site < here),
    };
    next.into_iter().for_each(|site| put_cursor(session, site, true));
}

/// The nearest of `places` that is more than `least` ahead. Sites on one spot are visited in their order.
fn nearest_ahead(
    places: impl Iterator<Item = (usize, Point)>,
    (here, from): (usize, Point),
    heading: Vector2<f64>,
    least: f64,
) -> Option<usize> {
    let distance = |(site, at): (usize, Point)| {
        let (along, aside) = ((at - from).dot(&heading), (at - from).perp(&heading).abs());
        // A grid that is a little askew must not lead along its columns when the key is for its rows.
        let ahead =
            along > least.max(aside / 50.0) || (at == from && (site as f64 - here as f64) * heading.sum() > 0.0);
        ahead.then_some((along + 2.0 * aside, site.abs_diff(here), site))
    };
    places.filter_map(distance).min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1))).map(|best| best.2)
}

fn toggle(session: &mut Session, feature: Feature) -> Reply {
    let is_raster = session.loaded().is_some_and(|loaded| loaded.is_raster());
    let is_unplaced = session.loaded().is_some_and(|loaded| loaded.dots.is_empty());
    let view = &mut session.views.map;
    let (visibility, what) = match feature {
        Feature::Layers => (&mut view.layers, "Layers"),
        Feature::Lines => (&mut view.lines, "Lines of who goes where"),
        Feature::Rings => (&mut view.rings, "Service rings"),
        Feature::Demand => {
            view.demand = match view.demand {
                _ if is_unplaced => DemandStyle::Hidden,
                DemandStyle::Dots => DemandStyle::Heat,
                DemandStyle::Heat => DemandStyle::Trips,
                DemandStyle::Trips => DemandStyle::Hidden,
                DemandStyle::Hidden if is_raster => DemandStyle::Heat,
                DemandStyle::Hidden => DemandStyle::Dots,
            };
            return Reply::Done;
        }
    };
    let words;
    (*visibility, words) = match visibility {
        Visibility::ByZoom => (Visibility::All, "all shown"),
        Visibility::All => (Visibility::Hidden, "hidden"),
        Visibility::Hidden => (Visibility::ByZoom, "more are shown as you zoom in"),
    };
    Reply::Say(format!("{what}: {words}"))
}

/// Locks or bans the site under the cursor, or lifts that, and searches again.
fn restrict(session: &mut Session, lock: bool, tasks: &mut Vec<Task>) -> Outcome {
    searching::loaded(session)?;
    let place = &session.sites().all[session.site_under_cursor().ok_or("No site is under the cursor")?];
    let id = place.id.clone();
    match place.status {
        Status::Rival => return Err(format!("Site {id} is a rival's")),
        Status::Required => return Err(format!("The scenario keeps site {id} open")),
        Status::Forbidden => return Err(format!("The scenario forbids site {id}")),
        Status::Candidate | Status::Existing => {}
    }
    let lifting = if lock { &session.decisions().locked } else { &session.decisions().banned }.contains(&id);
    let (deed, words) = match (lifting, lock) {
        (true, _) => ("freeing", "is free again"),
        (false, true) => ("locking", "is locked: every plan opens it"),
        (false, false) => ("banning", "is banned: no plan opens it"),
    };
    session.decide(Deed::ReplacingPlans(format!("{deed} site {id}")), |decisions| {
        [&mut decisions.locked, &mut decisions.banned].into_iter().for_each(|ids| ids.retain(|other| *other != id));
        if lock { &mut decisions.locked } else { &mut decisions.banned }.extend((!lifting).then(|| id.clone()));
        decisions.forget_what_ifs();
    });
    session.views.map.cursor = Some(id.clone());
    searching::start(session, tasks)?;
    Ok(Reply::Say(format!("Site {id} {words}. Press u to undo")))
}
