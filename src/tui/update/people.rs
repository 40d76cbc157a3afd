//! Weights, and the people who hold them.

use super::{Outcome, Reply, step};
use crate::decide::Stakeholder;
use crate::decide::with_weight;
use crate::present::percentages;
use crate::tui::action::{Action, Screen};
use crate::tui::state::{Deed, Dialog, Purpose, Session};

/// The person whose weights the keys change. Off the People screen they change the weights in force.
pub fn edited(session: &Session) -> Option<usize> {
    Some(session.views.person).filter(|&at| session.views.screen == Screen::People && at < session.people().len())
}

fn selected(session: &Session) -> Result<usize, String> {
    let advice =
        if session.people().is_empty() { "Press a to add a person first" } else { "Move up to a person first" };
    edited(session).ok_or_else(|| advice.to_owned())
}

pub fn act(session: &mut Session, action: Action) -> Outcome {
    let rows = session.people().len() + usize::from(session.compromise().is_some());
    match action {
        Action::Move(by) => session.select_person(step(session.views.person, by, rows)),
        Action::MoveTo(at) => session.select_person(step(at, 0, rows)),
        Action::AddPerson => return Ok(Reply::Open(Dialog::prompt(Purpose::AddPerson, ""))),
        Action::Rename => {
            let at = selected(session)?;
            return Ok(Reply::Open(Dialog::prompt(Purpose::Rename(at), &session.people()[at].name)));
        }
        Action::Remove => {
            let at = selected(session)?;
            let name = session.people()[at].name.clone();
            session.decide(Deed::Single(format!("removing {name}")), |decisions| _ = decisions.stakeholders.remove(at));
            session.select_person(step(at, 0, session.people().len()));
            return Ok(Reply::Say(format!("Removed {name}. Press u to undo")));
        }
        Action::Enter => {
            match edited(session) {
                Some(at) => adopt(session, at),
                None => session.select_person(session.people().len()),
            }
            session.views.screen = Screen::Choose;
        }
        _ => {}
    }
    Ok(Reply::Done)
}

fn adopt(session: &mut Session, at: usize) {
    session.views.person = at;
    set_weights(
        session,
        Deed::Repeated("taking a person's weights".to_owned()),
        None,
        session.people()[at].weights.clone(),
    );
}

pub fn next(session: &mut Session) -> Outcome {
    if session.people().is_empty() {
        return Err("Nobody has weights yet. Add people on screen 4".to_owned());
    }
    adopt(session, session.whose_weights().map_or(0, |at| (at + 1) % session.people().len()));
    Ok(Reply::Done)
}

/// Sets a person's weights, or those in force, and selects the plan that they pick.
pub fn set_weights(session: &mut Session, deed: Deed, person: Option<usize>, weights: Vec<f64>) {
    match person {
        Some(at) => {
            session.decide(deed, |decisions| decisions.stakeholders[at].weights = weights);
            session.select_person(at);
        }
        None => {
            session.decide(deed, |decisions| decisions.weights = Some(weights));
            session.select_first();
        }
    }
}

pub fn move_weight(session: &mut Session, action: Action) -> Outcome {
    let person = if session.views.screen == Screen::People { Some(selected(session)?) } else { None };
    let weights = person.map_or_else(|| session.weights(), |at| session.people()[at].weights.clone());
    let (objective, share) = match action {
        Action::SetWeight(objective, share) => (step(objective, 0, weights.len()), share),
        Action::Nudge(by) => {
            // To the next multiple of the step, so that 33% goes to 35% and not 38%.
            let (now, size) = (f64::from(percentages(&weights)[session.views.objective]), f64::from(by.abs()));
            let steps = if by > 0 { (now / size).floor() + 1.0 } else { (now / size).ceil() - 1.0 };
            (session.views.objective, steps * size / 100.0)
        }
        _ => return Ok(Reply::Done),
    };
    let whose = person.map_or(String::new(), |at| format!(" for {}", session.people()[at].name));
    let deed = Deed::Repeated(format!("moving the weight of {}{whose}", session.table().criteria[objective].name));
    session.views.objective = objective;
    set_weights(session, deed, person, with_weight(&weights, objective, share.clamp(0.0, 1.0)));
    Ok(Reply::Done)
}

/// Renames a person, or adds one who starts with the weights in force.
pub fn name(session: &mut Session, person: Option<usize>, name: &str) -> Outcome {
    let taken =
        |(at, other): (usize, &Stakeholder)| Some(at) != person && other.name.to_lowercase() == name.to_lowercase();
    if name.is_empty() {
        return Err("Type a name or a role, such as Finance".to_owned());
    } else if session.people().iter().enumerate().any(taken) {
        return Err(format!("{name} is here already"));
    }
    if let Some(at) = person {
        session.decide(Deed::Single(format!("renaming {name}")), |decisions| {
            decisions.stakeholders[at].name = name.to_owned()
        });
        return Ok(Reply::Done);
    }
    let added = Stakeholder { name: name.to_owned(), weights: session.weights() };
    session.decide(Deed::Single(format!("adding {name}")), |decisions| decisions.stakeholders.push(added));
    session.select_person(session.people().len() - 1);
    Ok(Reply::Say(format!(
        "Added {name}. Set their weights with Tab and ←→, type them with w, or ask questions with Q"
    )))
}
