//! Actions that mean the same on every screen of an open study, and the way to those that do not.

use std::path::Path;

use super::{Outcome, Reply, choose, cycle, editing, files, map, people, searching, step, what_if};
use crate::decide::Scoring;
use crate::text::capitalised;
use crate::text::listing;
use crate::tui::action::{Action, Screen};
use crate::tui::state::{Deed, Dialog, Inputs, Purpose, Questions, Session, Writing};
use crate::tui::tasks::Task;

const CLOSEST_ZOOM: i32 = 6;

pub fn act(session: &mut Session, action: Action, folder: &Path, tasks: &mut Vec<Task>) -> Outcome {
    let objectives = session.table().objectives();
    match action {
        _ if action.is_for_host() && session.me().is_some() => {
            return Err(
                "Only the host can do that. You can move your weights, browse, and mark plans with A".to_owned()
            );
        }
        Action::Show(screen) => show(session, screen),
        Action::About => return Ok(Reply::Open(Dialog::note(&session.name, &about(session)))),
        Action::Undo | Action::Redo => return undo_or_redo(session, action == Action::Undo),
        Action::Save => return files::propose_save(session, folder),
        Action::Export => return files::propose(session, Writing::Export, folder),
        Action::Report => return files::propose(session, Writing::Report, folder),
        Action::TypeWeights | Action::Questions | Action::Nudge(_) if objectives == 1 => {
            return Err("With one goal there is nothing to weigh".to_owned());
        }
        Action::TypeWeights => return Ok(Reply::Open(Dialog::prompt(Purpose::Weights(people::edited(session)?), ""))),
        Action::Questions => {
            return Ok(Reply::Open(Dialog::Questions(Questions::new(objectives, people::edited(session)?))));
        }
        Action::Find => {
            let purpose = if session.views.screen == Screen::Map { Purpose::FindSite } else { Purpose::Find };
            return Ok(Reply::Open(Dialog::prompt(purpose, "")));
        }
        Action::Better => return editing::go_to_better(session),
        Action::Accept => return people::accept(session),
        Action::FollowHost if session.me().is_none() => return Err("Only a meeting's guests have a host".to_owned()),
        Action::FollowHost if session.follows_host() => session.select_first(),
        Action::FollowHost => session.select_as_host(),
        Action::SelectOwn(at) => session.own_plans().get(at).cloned().into_iter().for_each(|own| session.select(own)),
        Action::ZoomChart(by) => session.views.chart_zoom = (session.views.chart_zoom + by).clamp(-1, CLOSEST_ZOOM),
        Action::Pin => return pin(session),
        Action::NextPerson => return people::next(session),
        Action::Compromise => {
            session.compromise().ok_or("A compromise takes two people. Add them on screen 4")?;
            session.select_person(session.people().len());
        }
        Action::Method => return Ok(switch_method(session)),
        Action::Plan(by) => choose::step_plan(session, by),
        Action::Select(row) => session.select_row(step(row, 0, session.table().ids.len())),
        Action::Objective(by) => session.views.objective = cycle(session.views.objective, by, objectives),
        Action::ObjectiveAt(at) => session.views.objective = step(at, 0, objectives),
        Action::Nudge(_) | Action::SetWeight(..) => return people::move_weight(session, action),
        Action::Axis(axis) => return next_axis(session, axis),
        _ => {
            return match session.views.screen {
                Screen::Choose => choose::act(session, action),
                Screen::Map => map::act(session, action, tasks),
                Screen::Compare => Ok(compare(session, action)),
                Screen::People => people::act(session, action),
                Screen::Search => searching::act(session, action, tasks),
                Screen::WhatIf => what_if::act(session, action, tasks),
            };
        }
    }
    Ok(Reply::Done)
}

pub fn show(session: &mut Session, screen: Screen) {
    if screen == Screen::Compare {
        let (brought, origin, view) = (session.chosen().clone(), session.origin(), &mut session.views.compare);
        view.reference = origin.as_ref().map(|origin| origin.key.clone()).or(view.reference.take());
        (view.brought, view.origin) = (Some(brought), origin);
    }
    if screen == Screen::People && session.views.screen != screen {
        session.light_a_person();
    }
    (session.views.screen, session.views.map.lifted) = (screen, None);
}

fn compare(session: &mut Session, action: Action) -> Reply {
    let mut compared = session.compared();
    let count = compared.plans.len();
    match action {
        Action::Move(by) => session.select(compared.plans.swap_remove(step(compared.selected, by, count))),
        Action::MoveTo(at) => session.select(compared.plans.swap_remove(step(at, 0, count))),
        Action::Enter => session.views.compare.reference = Some(session.chosen().key.clone()),
        Action::Scroll(by) => session.views.compare.top_group.update(|top| top.saturating_add_signed(by)),
        _ => {}
    }
    Reply::Done
}

fn pin(session: &mut Session) -> Outcome {
    let (plan, title) = (session.chosen().clone(), session.title(session.chosen()));
    let pinned = session.pins().iter().position(|pin| pin.key == plan.key);
    if pinned.is_none() && plan.row.is_none() && session.is_today(&plan) {
        return Err("Today is always on the Compare screen, so it needs no pin".to_owned());
    }
    let deed = Deed::Single(format!("{} {title}", if pinned.is_some() { "unpinning" } else { "pinning" }));
    session.decide(deed, |decisions| match pinned {
        Some(at) => _ = decisions.pins.remove(at),
        None => decisions.pins.push(plan.to_pin()),
    });
    let hint = if session.views.screen == Screen::Compare { "" } else { ". Screen 3 sets pinned plans side by side" };
    Ok(Reply::Say(if pinned.is_some() { format!("Unpinned {title}") } else { format!("Pinned {title}{hint}") }))
}

fn switch_method(session: &mut Session) -> Reply {
    let (method, words) = match session.decisions().method {
        Scoring::Sum => (Scoring::Chebyshev, "Chebyshev: a plan is judged by its weakest point, which favours balance"),
        Scoring::Chebyshev => (Scoring::Sum, "Weighted sum: a plan's strong points can make up for its weak ones"),
    };
    session.decide(Deed::Single("the change of method".to_owned()), |decisions| decisions.method = method);
    session.select_first();
    Reply::Say(words.to_owned())
}

fn undo_or_redo(session: &mut Session, back: bool) -> Outcome {
    if back && session.pending.asking.take().is_some() {
        return Ok(Reply::Say("The numbers stay as they were".to_owned()));
    }
    session.views.map.lifted = None;
    let deed = session.undo_or_redo(back).ok_or(if back { "Nothing to undo" } else { "Nothing to redo" })?;
    Ok(Reply::Say(format!("{} {deed}", if back { "Undid" } else { "Redid" })))
}

/// Moves one of the chart's axes to the next objective, trading places with an axis that has it.
fn next_axis(session: &mut Session, axis: usize) -> Outcome {
    let (count, axes) = (session.table().objectives(), &mut session.views.axes);
    if count <= axis.max(1) {
        return Err("There is no other goal to show".to_owned());
    }
    let kept: &[usize] = if count > 2 { &axes[..axis.min(count - 2)] } else { &[] };
    let next = (1..=count).map(|by| (axes[axis] + by) % count).find(|next| !kept.contains(next)).unwrap_or(0);
    if let Some(other) = axes.iter().position(|&shown| shown == next) {
        axes[other] = axes[axis];
    }
    axes[axis] = next;
    Ok(Reply::Done)
}

fn about(session: &Session) -> String {
    let mut lines: Vec<String> =
        if let Inputs::Unusable(why) = session.inputs() { vec![format!("{why}\n")] } else { Vec::new() };
    let invitation =
        session.attendance.iter().map(|it| format!("Others on this machine join with: {} NAME\n", it.invitation));
    lines.extend(invitation);
    if let Some(broken) = session.broken_rules().filter(|broken| !broken.is_empty()) {
        lines.push(format!("{} breaks the rules:", capitalised(&session.title(session.chosen()))));
        lines.extend(broken.iter().map(|why| format!("- {why}")).chain([String::new()]));
    }
    lines.extend(session.run().filter(|run| !run.description.is_empty()).map(|run| format!("{}\n", run.description)));
    lines.extend(session.table().criteria.iter().enumerate().map(|(at, criterion)| {
        let [best, worst] = <[f64; 2]>::from(session.table().ends(at)).map(|value| session.table().show(at, value));
        format!("{}: the {}, from {best} at best to {worst} at worst.", criterion.name, criterion.display.label)
    }));
    for (ids, what) in [(&session.decisions().locked, "Locked open"), (&session.decisions().banned, "Banned")] {
        lines.extend((!ids.is_empty()).then(|| format!("{what}: {}.", listing(ids, 40))));
    }
    lines.extend(session.notes().map(|warning| format!("\n{}", capitalised(warning))));
    lines
        .extend(session.run().filter(|run| !run.credits.is_empty()).map(|run| format!("\n{}", run.credits.join("\n"))));
    lines.join("\n")
}
