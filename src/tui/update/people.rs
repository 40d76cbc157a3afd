//! Weights, and the people who hold them.

use super::{Outcome, Reply, step};
use crate::decide::Stakeholder;
use crate::decide::with_weight;
use crate::present::percentages;
use crate::tui::action::{Action, Screen};
use crate::tui::state::{Deed, Dialog, Purpose, Session};

/// The person whose row is lit on the People screen.
fn lit(session: &Session) -> Option<usize> {
    Some(session.views.person).filter(|&at| session.views.screen == Screen::People && at < session.people().len())
}

/// The person whose weights the keys change, or `None` for those in force, which at a guest's terminal are the guest's.
pub fn edited(session: &Session) -> Result<Option<usize>, String> {
    lit(session).filter(|_| session.me().is_none()).map(|at| unless_guest(session, at)).transpose()
}

/// A person whom this terminal may speak for.
fn unless_guest(session: &Session, at: usize) -> Result<usize, String> {
    match session.presence(at) {
        Some(_) => Err(format!("{} has a terminal of their own, and speaks from there", session.people()[at].name)),
        None => Ok(at),
    }
}

fn selected(session: &Session) -> Result<usize, String> {
    let advice =
        if session.people().is_empty() { "Press a to add a person first" } else { "Move up to a person first" };
    lit(session).ok_or_else(|| advice.to_owned())
}

pub fn act(session: &mut Session, action: Action) -> Outcome {
    let rows = session.people().len() + usize::from(session.compromise().is_some());
    match action {
        Action::Move(by) => session.select_person(step(session.views.person, by, rows)),
        Action::MoveTo(at) => session.select_person(step(at, 0, rows)),
        Action::AddPerson => return Ok(Reply::Open(Dialog::prompt(Purpose::AddPerson, ""))),
        Action::Rename => {
            let at = unless_guest(session, selected(session)?)?;
            return Ok(Reply::Open(Dialog::prompt(Purpose::Rename(at), &session.people()[at].name)));
        }
        Action::Remove => {
            let at = selected(session)?;
            let name = session.people()[at].name.clone();
            if session.presence(at) == Some(true) {
                return Err(format!("{name} is in the room, and can be removed only after leaving"));
            }
            session.decide(Deed::Single(format!("removing {name}")), |decisions| _ = decisions.stakeholders.remove(at));
            session.select_person(step(at, 0, session.people().len()));
            return Ok(Reply::Say(format!("Removed {name}. Press u to undo")));
        }
        Action::Enter => {
            match lit(session) {
                Some(at) => _ = adopt(session, at)?,
                None => session.select_person(session.people().len()),
            }
            session.views.screen = Screen::Choose;
        }
        _ => {}
    }
    Ok(Reply::Done)
}

/// Ranks by a person's weights. A guest keeps their own, and goes to that person's pick.
fn adopt(session: &mut Session, at: usize) -> Outcome {
    if session.me().is_some() {
        session.select_person(at);
        return Ok(Reply::Say(format!("{} picks {}", session.people()[at].name, session.title(session.chosen()))));
    }
    session.views.person = at;
    let weights = session.people()[at].weights.clone();
    set_weights(session, Deed::Repeated("taking a person's weights".to_owned()), None, weights)
}

pub fn next(session: &mut Session) -> Outcome {
    if session.people().is_empty() {
        return Err("Nobody has weights yet. Add people on screen 4".to_owned());
    }
    let last = if session.me().is_some() { Some(session.views.person) } else { session.whose_weights() };
    adopt(session, last.map_or(0, |at| (at + 1) % session.people().len()))
}

/// Sets a person's weights, or those in force, and selects the plan that they pick.
pub fn set_weights(session: &mut Session, deed: Deed, person: Option<usize>, weights: Vec<f64>) -> Outcome {
    let (me, other) = (session.me(), person.map(|at| unless_guest(session, at)).transpose()?);
    session.decide(deed, |decisions| {
        other.or(me).into_iter().for_each(|at| decisions.stakeholders[at].weights = weights.clone());
        if other.is_none() {
            decisions.weights = Some(weights);
        }
    });
    match other.or(me.filter(|_| session.views.screen == Screen::People)) {
        Some(at) => session.select_person(at),
        None => session.select_first(),
    }
    Ok(Reply::Done)
}

/// Marks the selected plan as one that a guest, or the person whose weights are in force, could accept; or takes that
/// back.
pub fn accept(session: &mut Session) -> Outcome {
    let whom = || session.whose_weights().ok_or("Press n until a person's weights are in force, then mark their plans");
    let at = session.me().map_or_else(|| unless_guest(session, lit(session).map_or_else(whom, Ok)?), Ok)?;
    let (sites, title, person) = (session.chosen().key.clone(), session.title(session.chosen()), &session.people()[at]);
    let (had, who) =
        (person.could_accept(&sites), if session.me().is_some() { "You" } else { &person.name }.to_owned());
    session.decide(Deed::Single(format!("the mark on {title}")), |decisions| {
        let accepts = &mut decisions.stakeholders[at].accepts;
        accepts.retain(|accepted| *accepted != sites);
        accepts.extend((!had).then_some(sites));
    });
    Ok(Reply::Say(if had { format!("Took the mark off {title}") } else { format!("{who} could accept {title}") }))
}

pub fn move_weight(session: &mut Session, action: Action) -> Outcome {
    let is_of_person = session.views.screen == Screen::People && session.me().is_none();
    let person = is_of_person.then(|| selected(session)).transpose()?;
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
    set_weights(session, deed, person, with_weight(&weights, objective, share.clamp(0.0, 1.0)))
}

/// Renames a person, or adds one who starts with the weights in force.
pub fn name(session: &mut Session, person: Option<usize>, name: &str) -> Outcome {
    let taken = |(at, other): (usize, &Stakeholder)| Some(at) != person && other.is_called(name);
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
    let added = Stakeholder::new(name, session.weights());
    session.decide(Deed::Single(format!("adding {name}")), |decisions| decisions.stakeholders.push(added));
    session.select_person(session.people().len() - 1);
    Ok(Reply::Say(format!(
        "Added {name}. Set their weights with Tab and ←→, type them with w, or ask questions with Q"
    )))
}
