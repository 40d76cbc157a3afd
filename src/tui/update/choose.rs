//! The Choose screen's own actions.

use super::{Outcome, Reply, cycle, one_line, people, step};
use crate::decide::{Limit, equal_weights};
use crate::text::capitalised;
use crate::text::{count, plural};
use crate::tui::action::{Action, Column, Screen};
use crate::tui::state::{Deed, Dialog, Purpose, Session};

pub fn act(session: &mut Session, action: Action) -> Outcome {
    let view = &mut session.views.choose;
    match action {
        Action::Move(by) => step_plan(session, by),
        Action::Enter => session.views.screen = Screen::Map,
        Action::EqualWeights => {
            let weights = equal_weights(session.table().objectives());
            return people::set_weights(session, Deed::Single("equal weights".to_owned()), None, weights);
        }
        Action::Unfold => {
            let leader = session.chosen().row.map(|row| session.leader(row)).filter(|&row| session.twins(row) > 0);
            let leader = leader.filter(|_| session.folds()).ok_or("No near-twins are folded under this plan")?;
            let key = (session.unfolded() != Some(leader)).then(|| session.at_row(leader).key);
            if key.is_none() && session.chosen().row != Some(leader) {
                session.select_row(leader);
            }
            session.views.choose.unfolded = key;
        }
        Action::Limit => return Ok(Reply::Open(Dialog::prompt(Purpose::Limit(session.views.objective), ""))),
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
    Ok(Reply::Done)
}

/// Through the table, in which people's own plans come first.
pub fn step_plan(session: &mut Session, by: isize) {
    let (own, listed) = (session.own_rows(), session.listed());
    let at = session.place_in_table(&own, &listed).map_or(own.len(), |at| step(at, by, own.len() + listed.len()));
    match own.get(at) {
        Some(&own) => session.select(session.own_plans()[own].clone()),
        None => session.select_row(listed[at - own.len()]),
    }
}

pub fn find(session: &mut Session, id: &str) -> Outcome {
    let own = id
        .strip_prefix("own")
        .and_then(|nth| session.own_plans().get(nth.trim().parse::<usize>().ok()?.checked_sub(1)?));
    if let Some(own) = own.cloned() {
        session.select(own);
        return Ok(Reply::Done);
    }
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
