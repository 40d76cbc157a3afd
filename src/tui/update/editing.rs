//! People's own plans, made by opening, closing and moving sites on the map.

use super::{Outcome, Reply, searching};
use crate::decide::{OwnPlan, Pin};
use crate::model::Status;
use crate::text::capitalised;
use crate::tui::state::{Deed, Edit, PlanAllocation, Session};
use crate::tui::tasks::{Task, TaskEvent};

/// The site under the cursor, and whether the selected plan opens it.
fn under_cursor(session: &Session) -> Result<(String, bool), String> {
    let site = &session.sites().all[session.site_under_cursor().ok_or("No site is under the cursor")?];
    match site.status {
        Status::Rival => Err(format!("Site {} is a rival's", site.id)),
        _ => Ok((site.id.clone(), session.chosen().key.contains(&site.id))),
    }
}

pub fn lift(session: &mut Session, tasks: &mut Vec<Task>) -> Outcome {
    if session.views.map.lifted.is_some() {
        return open_or_close(session, tasks);
    }
    searching::loaded(session)?;
    let (id, true) = under_cursor(session)? else {
        return Err("Only an open site can be moved. Tab goes to one, and Enter opens this one".to_owned());
    };
    // The plan must not change under the site, as a search or other people's weights move the ranking.
    session.select(session.chosen().clone());
    (session.views.map.cursor, session.views.map.lifted) = (Some(id.clone()), Some(id));
    Ok(Reply::Done)
}

/// Opens or closes the site under the cursor, or puts a lifted one down there.
pub fn open_or_close(session: &mut Session, tasks: &mut Vec<Task>) -> Outcome {
    let (loaded, (id, is_open), before) =
        (searching::loaded(session)?, under_cursor(session)?, session.chosen().clone());
    let lifted = session.views.map.lifted.take().filter(|lifted| before.key.contains(lifted));
    let (deed, closing, opening) = match lifted {
        Some(lifted) if lifted == id => return Ok(Reply::Done),
        Some(lifted) if is_open => {
            session.views.map.lifted = Some(lifted);
            return Err(format!("Site {id} is open already. Move on to an unused one, or press Esc"));
        }
        Some(lifted) => (format!("moving site {lifted} to {id}"), Some(lifted), Some(id.clone())),
        None if is_open && before.key.len() == 1 => {
            return Err("A plan needs a site. Press v to move this one".to_owned());
        }
        None if is_open => (format!("closing site {id}"), Some(id.clone()), None),
        None => (format!("opening site {id}"), None, Some(id.clone())),
    };
    let key = before.key.iter().filter(|&site| Some(site) != closing.as_ref()).cloned().chain(opening).collect();
    let handle = Task::start(tasks, move |_| PlanAllocation::new(&loaded, key).map(Box::new).map(TaskEvent::Allocated));
    (session.views.map.cursor, session.pending.editing) = (Some(id), Some(Edit { handle, deed, before }));
    Ok(Reply::Done)
}

/// Makes a scored edit count. A further edit changes the same own plan, unless that is pinned or accepted.
pub fn finish(session: &mut Session, Edit { deed, before, .. }: Edit, scored: &PlanAllocation) {
    let values = scored.summary.values.iter().map(|&value| if value.is_finite() { value } else { f64::NAN }).collect();
    let (plan, at) = (Pin { sites: scored.key.clone(), values }, session.own_place(&before));
    let is_kept = session.pins().iter().any(|pin| pin.key == before.key)
        || session.people().iter().any(|person| person.could_accept(&before.key));
    let at = at.filter(|_| !is_kept);
    let from = at.map_or_else(|| before.to_pin(), |at| session.decisions().own_plans[at].from.clone());
    let is_new = from.sites != plan.sites && session.own_plans().iter().all(|own| own.key != plan.sites);
    let own = is_new.then(|| OwnPlan { plan: plan.clone(), feasible: scored.broken.is_empty(), from });
    session.decide(Deed::Single(deed), |decisions| {
        let all = &mut decisions.own_plans;
        all.splice(at.map_or(all.len()..all.len(), |at| at..at + 1), own);
    });
    session.select(session.find(&plan.sites, &plan.values));
}

pub fn discard(session: &mut Session) -> Outcome {
    let (Some(at), Some(origin)) = (session.own_place(session.chosen()), session.origin()) else {
        return Err("Only a plan of your own can be discarded".to_owned());
    };
    let title = format!("own plan {}", at + 1);
    session.decide(Deed::Single(format!("discarding {title}")), |decisions| _ = decisions.own_plans.remove(at));
    session.select(origin);
    Ok(Reply::Say(format!("Discarded {title}. Press u to undo")))
}

pub fn go_to_better(session: &mut Session) -> Outcome {
    let (plan, title) = (session.chosen().clone(), session.short_title(session.chosen()));
    let row = session.nearest_better().ok_or_else(|| format!("No plan that was found beats {title} in everything"))?;
    session.select_row(row);
    let change = session.table().trade_off(&plan.values, &session.chosen().values);
    Ok(Reply::Say(format!("{}, against {title}, {change}", capitalised(&session.title(session.chosen())))))
}
