//! The Map screen's own actions.

use nalgebra::Vector2;

use super::{Outcome, Reply, cycle, searching};
use crate::model::Status;
use crate::tui::action::{Action, Feature};
use crate::tui::state::{Deed, DemandStyle, Session};
use crate::tui::tasks::Task;

const CLOSEST_ZOOM: i32 = 14;

pub fn act(session: &mut Session, action: Action, tasks: &mut Vec<Task>) -> Outcome {
    match action {
        Action::Cursor(east, north) => towards(session, Vector2::new(east.into(), north.into())),
        Action::CursorTo(site) => put_cursor(session, site, false),
        Action::Move(by) => {
            let open: Vec<usize> = session.chosen().key.iter().filter_map(|id| session.sites().position(id)).collect();
            let at = open.iter().position(|&site| Some(site) == session.site_under_cursor());
            if let Some(&site) = open.get(at.map_or(0, |at| cycle(at, by, open.len()))) {
                put_cursor(session, site, true);
            }
        }
        Action::Zoom(by) => {
            let cursor = session.site_under_cursor().and_then(|site| session.sites().all[site].at);
            let view = &mut session.views.map;
            view.zoom = (view.zoom + by).clamp(0, CLOSEST_ZOOM);
            view.centre = view.centre.or(cursor).filter(|_| view.zoom > 0);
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
    if follow && view.zoom > 0 {
        view.centre = at;
    }
}

/// Moves the cursor to the nearest site that way; without coordinates, along the list of sites.
fn towards(session: &mut Session, heading: Vector2<f64>) {
    let (sites, Some(here)) = (session.sites_on_map(), session.site_under_cursor()) else { return };
    let next = match session.sites().all[here].at {
        Some(from) => {
            let distance = |&site: &usize| {
                let way = session.sites().all[site].at? - from;
                let (along, aside) = (way.dot(&heading), way.perp(&heading).abs());
                // Sites on one spot are visited in their order.
                let ahead = along > 0.0 || (way.norm() == 0.0 && (site as f64 - here as f64) * heading.sum() > 0.0);
                ahead.then_some((along + 2.0 * aside, site.abs_diff(here), site))
            };
            sites.iter().filter_map(distance).min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1))).map(|best| best.2)
        }
        None if heading.x > 0.0 || heading.y < 0.0 => sites.into_iter().find(|&site| site > here),
        None => sites.into_iter().rfind(|&site| site < here),
    };
    next.into_iter().for_each(|site| put_cursor(session, site, true));
}

fn toggle(session: &mut Session, feature: Feature) -> Reply {
    let is_raster = session.loaded().is_some_and(|loaded| loaded.is_raster());
    let view = &mut session.views.map;
    let (hidden, what) = match feature {
        Feature::Layers => (&mut view.hide_layers, "Layers"),
        Feature::Lines => (&mut view.hide_lines, "Lines of who goes where"),
        Feature::Rings => (&mut view.hide_rings, "Service rings"),
        Feature::Demand => {
            view.demand = match view.demand {
                DemandStyle::Dots => DemandStyle::Heat,
                DemandStyle::Heat => DemandStyle::Trips,
                DemandStyle::Trips => DemandStyle::Hidden,
                DemandStyle::Hidden if is_raster => DemandStyle::Heat,
                DemandStyle::Hidden => DemandStyle::Dots,
            };
            return Reply::Done;
        }
    };
    *hidden = !*hidden;
    Reply::Say(format!("{what}: {}", if *hidden { "hidden" } else { "shown" }))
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
    });
    session.views.map.cursor = Some(id.clone());
    searching::start(session, tasks)?;
    Ok(Reply::Say(format!("Site {id} {words}. Press u to undo")))
}
