//! Changing the question: the study's numbers, and sweeps of them.

use std::sync::Arc;
use std::time::Duration;

use super::{Outcome, Reply, one_line, searching, step};
use crate::decide::{EarlierFront, Sweep};
use crate::present::show_changes;
use crate::run::{Ending, Run, score_held_plans};
use crate::scenario::parameters::{Parameter, parameters};
use crate::tui::action::Action;
use crate::tui::state::{Asking, Deed, Dialog, Inputs, Purpose, Session, Sweeping};
use crate::tui::task_handle::TaskHandle;
use crate::tui::tasks::{self, Task, TaskEvent};

/// A second change this soon is part of the same one, as from a held key.
const PAUSE: Duration = Duration::from_millis(200);

pub fn act(session: &mut Session, action: Action, tasks: &mut Vec<Task>) -> Outcome {
    let (all, view) = (session.parameters(), &mut session.views.parameter);
    *view = match action {
        Action::Move(by) => step(*view, by, all.len()),
        Action::MoveTo(at) | Action::ChangeAt(at, _) | Action::SetNumber(at, _) => step(at, 0, all.len()),
        _ => step(*view, 0, all.len()),
    };
    let Some(parameter) = all.into_iter().nth(*view) else { return searching::loaded(session).map(|_| Reply::Done) };
    match action {
        Action::Change(by) | Action::ChangeAt(_, by) => {
            let value = parameter.step(parameter.value, by > 0).ok_or("It cannot go any lower")?;
            ask(session, &parameter, Some(value), tasks)
        }
        Action::SetNumber(_, value) => ask(session, &parameter, Some(value), tasks),
        Action::TypeNumber => Ok(Reply::Open(Dialog::prompt(Purpose::Number(parameter), ""))),
        Action::TypeSweep => Ok(Reply::Open(Dialog::prompt(Purpose::Range(parameter), ""))),
        Action::Sweep if session.pending.sweeping.is_some() => {
            keep_sweep(session);
            Ok(Reply::Done)
        }
        Action::Sweep => sweep(session, parameter.usual_sweep(), parameter, tasks),
        _ => Ok(Reply::Done),
    }
}

/// The run to go on from, with the decisions in force.
fn run_to_change(session: &Session) -> Result<Run, String> {
    searching::loaded_now(session)?;
    let run = session.current_run().filter(|_| !session.lags_behind_locks());
    run.ok_or_else(|| "The search has not yet taken in the locks and bans".to_owned())
}

/// Starts a search with `parameter` at `value`. The plans on show stay until it has some.
pub fn ask(session: &mut Session, parameter: &Parameter, value: Option<f64>, tasks: &mut Vec<Task>) -> Outcome {
    let (run, loaded) = (run_to_change(session)?, searching::loaded_now(session)?);
    let earlier = session.pending.asking.take();
    let overrides = parameter.set(earlier.as_ref().map_or(&run.scenario.overrides, |it| &it.overrides), value);
    if parameters(&loaded.study, &overrides) != loaded.parameters {
        let (asked, before) = (overrides.clone(), session.decisions().clone());
        let delay = if earlier.is_some() { PAUSE } else { Duration::ZERO };
        let handle = Task::start_after(tasks, delay, move |link| tasks::ask(&run, asked, link));
        keep_sweep(session);
        session.pending.asking = Some(Asking { handle, overrides, before, changed: None });
    }
    Ok(Reply::Done)
}

/// Takes a message from the search for a changed question. Gives a note if it has failed.
pub fn while_asking(session: &mut Session, event: TaskEvent) -> Option<Dialog> {
    match event {
        TaskEvent::Changed(loaded, decisions) => session.pending.asking.as_mut()?.changed = Some((loaded, decisions)),
        TaskEvent::Searching(progress, Some(run)) => {
            let asking = session.pending.asking.take()?;
            session.pending.search = adopt(session, asking, *run).map(|handle| (handle, progress));
        }
        TaskEvent::Searched(run) => {
            let asking = session.pending.asking.take()?;
            adopt(session, asking, *run);
        }
        TaskEvent::Failed(error) => {
            let (asked, loaded) = (session.parameters(), session.loaded()?.clone());
            session.pending.asking = None;
            let changes = show_changes(&loaded.parameters, &asked).unwrap_or_default();
            let text = format!("With {changes}:\n\n{}\n\nThe numbers are back as they were.", error.without_place());
            return Some(Dialog::note("No plan fits that", &text));
        }
        _ => {}
    }
    None
}

/// Makes the changed question the one on show, as one step to undo. Gives the handle of its search.
fn adopt(session: &mut Session, asking: Asking, run: Run) -> Option<TaskHandle> {
    let (Asking { handle, before, changed, .. }, old) = (asking, session.loaded()?.clone());
    let ((loaded, mut scored), shown) = (changed?, session.run()?);
    if !before.held_plans().eq(session.decisions().held_plans()) {
        *scored = session.decisions().clone();
        score_held_plans(&mut scored, &loaded.study);
    }
    // A front that is passed on the way, as from 4 sites through 5 to 6, is not the one to compare with.
    let is_finished = !matches!(shown.search.ending, Ending::Running | Ending::Stopped);
    let earlier =
        session.decisions().earlier.clone().filter(|_| !is_finished).unwrap_or_else(|| {
            Arc::new(EarlierFront::new(session.table(), shown.scenario.overrides.clone(), is_finished))
        });
    let earlier = Some(earlier).filter(|it| parameters(&loaded.study, &it.overrides) != loaded.parameters);
    let growth: Vec<f64> = run
        .objectives
        .iter()
        .zip(&shown.objectives)
        .map(|(now, then)| now.display.divisor / then.display.divisor)
        .collect();
    let is_swept = |sweep: &Arc<Sweep>| {
        let mut others = loaded.parameters.iter().filter(|parameter| parameter.key != sweep.key);
        others.all(|now| old.parameters.iter().any(|then| (&then.key, then.value) == (&now.key, now.value)))
    };
    let deed = show_changes(&old.parameters, &loaded.parameters).unwrap_or("the change".to_owned());
    session.pending.drop_searches();
    session.decide(Deed::ReplacingPlans(deed), |decisions| {
        (decisions.pins, decisions.own_plans, decisions.earlier) = (scored.pins, scored.own_plans, earlier);
        decisions.sweep = decisions.sweep.take().filter(is_swept);
        decisions.limits.iter_mut().for_each(|limit| *limit = limit.rescaled(growth[limit.objective]));
    });
    session.show_run(Arc::new(run));
    session.set_inputs(Inputs::Loaded(loaded));
    Some(handle)
}

pub fn sweep(session: &mut Session, values: Vec<f64>, parameter: Parameter, tasks: &mut Vec<Task>) -> Outcome {
    searching::loaded(session)?;
    let (run, swept) = (run_to_change(session)?, values.clone());
    let so_far = Sweep { key: parameter.key.clone(), points: Vec::new() };
    let handle = Task::start(tasks, move |link| tasks::sweep(&run, &parameter, &swept, link));
    session.pending.sweeping = Some(Sweeping { handle, so_far, values });
    Ok(Reply::Done)
}

pub fn while_sweeping(session: &mut Session, event: TaskEvent) -> Option<Dialog> {
    if let TaskEvent::SweptTo(point) = event {
        let points = &mut session.pending.sweeping.as_mut()?.so_far.points;
        points.insert(points.partition_point(|other| other.at < point.at), point);
        return None;
    }
    keep_sweep(session);
    let TaskEvent::Failed(error) = event else { return None };
    Some(Dialog::note("The sweep ended early", &one_line(&error.without_place())))
}

/// Ends any sweep, and keeps what it has found.
pub fn keep_sweep(session: &mut Session) {
    if let Some(Sweeping { so_far, .. }) = session.pending.sweeping.take().filter(|it| !it.so_far.points.is_empty()) {
        session.decide(Deed::Single("the sweep".to_owned()), |decisions| decisions.sweep = Some(Arc::new(so_far)));
    }
}
