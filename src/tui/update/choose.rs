//! The Choose screen's own actions.

use super::{Outcome, Reply, cycle, one_line, people, step};
use crate::decide::{Limit, equal_weights};
use crate::text::capitalised;
use crate::text::{count, plural};
use crate::tui::action::{Action, Column, Screen};
use crate::tui::state::{Deed, Dialog, Purpose, Session};

pub fn act(session: &mut Session, action: Action) -> Reply {
    let view = &mut session.views.choose;
    match action {
        Action::Move(by) => step_plan(session, by),
        Action::Enter => session.views.screen = Screen::Map,
        Action::EqualWeights => {
            people::set_weights(
                session,
                Deed::Single("equal weights".to_owned()),
                None,
                equal_weights(session.table().objectives()),
            );
        }
        Action::Limit => return Reply::Open(Dialog::prompt(Purpose::Limit(session.views.objective), "")),
        Action::Scaled => view.scaled = !view.scaled,
        Action::Shortlist => {
            view.shortlist_only = !view.shortlist_only;
            if session.chosen().row.is_none_or(|row| !session.listed().contains(&row)) {
                session.select_first();
            }
        }
        Action::Sort(by) => {
            let (sort, objectives) = (view.sort, (0..session.table().objectives()).map(Column::Objective));
            let all: Vec<Column> =
                [Column::Rank, Column::Plan].into_iter().chain(objectives).chain([Column::Total]).collect();
            let at = all.iter().position(|column| *column == sort).unwrap_or(0);
            return act(session, Action::SortBy(all[cycle(at, by, all.len())]));
        }
        Action::SortBy(column) => {
            (view.reversed, view.sort) = (view.sort == column && !view.reversed, column);
            session.select_row(session.listed()[0]);
            if let Column::Objective(at) = column {
                session.views.objective = at;
            }
        }
        _ => {}
    }
    Reply::Done
}

pub fn step_plan(session: &mut Session, by: isize) {
    let listed = session.listed();
    let at = listed.iter().position(|&row| Some(row) == session.chosen().row);
    session.select_row(listed[at.map_or(0, |at| step(at, by, listed.len()))]);
}

pub fn find(session: &mut Session, id: &str) -> Outcome {
    let row = session.table().ids.iter().position(|own| own == id);
    let row = row.or_else(|| session.table().ids.iter().position(|own| own.to_lowercase() == id.to_lowercase()));
    session.select_row(row.ok_or_else(|| format!("There is no plan \"{id}\""))?);
    if session.chosen().row.is_some_and(|row| !session.listed().contains(&row)) {
        session.views.choose.shortlist_only = false;
    }
    Ok(Reply::Done)
}

/// Sets one end of an objective's limit; with no text, lifts the limit.
pub fn limit(session: &mut Session, objective: usize, text: &str) -> Outcome {
    let parsed = (!text.is_empty()).then(|| session.table().parse_bound(objective, text, true));
    let new = parsed.transpose().map_err(|error| one_line(&error))?.map(|parsed| parsed.limit);
    let name = session.table().criteria[objective].name.clone();
    let other_end = |old: &Limit| new.as_ref().is_some_and(|new| new.at_most.is_some() != old.at_most.is_some());
    session.decide(Deed::Single(format!("the limit on {name}")), |decisions| {
        decisions.limits.retain(|old| old.objective != objective || other_end(old));
        decisions.limits.extend(new.clone());
    });
    session.select_first();
    let (within, all) = (count(session.table().count_within_limits()), plural(session.table().ids.len(), "plan"));
    Ok(Reply::Say(match new {
        Some(new) => format!("{}: {within} of {all} within the limits", capitalised(&session.table().show_limit(&new))),
        None => format!("No limit on {name}"),
    }))
}
