//! Starting and stopping searches.

use std::sync::Arc;

use super::{Outcome, Reply, cycle};
use crate::run::Job;
use crate::search::Algorithm;
use crate::tui::action::{Action, Screen};
use crate::tui::state::{Inputs, LoadedStudy, MethodComparison, Plans, Session};
use crate::tui::task_handle::Progress;
use crate::tui::tasks::{self, Task};

pub fn act(session: &mut Session, action: Action, tasks: &mut Vec<Task>) -> Outcome {
    let methods = Algorithm::NAMED.map(|(algorithm, _)| algorithm);
    let tried: Vec<Algorithm> = session
        .computed
        .methods
        .iter()
        .flat_map(|compared| &compared.comparison.methods)
        .map(|method| method.algorithm)
        .collect();
    let methods = if session.views.shows_methods && !tried.is_empty() { tried } else { methods.to_vec() };
    let at = methods.iter().position(|&method| method == session.views.algorithm).unwrap_or(0);
    match (action, session.pending.comparing.as_ref().or(session.pending.search.as_ref())) {
        (Action::Move(by), _) => session.views.algorithm = methods[cycle(at, by, methods.len())],
        (Action::MoveTo(at), _) => session.views.algorithm = methods[cycle(at, 0, methods.len())],
        (Action::StopOrGo, Some((handle, _))) => handle.stop(),
        (Action::StopOrGo | Action::SearchOn, _) => {
            start(session, tasks)?;
            session.views.shows_methods = false;
        }
        (Action::ShowComparison, _)
            if session.views.shows_methods
                || session.computed.methods.is_some()
                || session.pending.comparing.is_some() =>
        {
            session.views.shows_methods = !session.views.shows_methods;
        }
        (Action::ShowComparison, _) => return Err("Press C to compare the methods first".to_owned()),
        (Action::CompareMethods, _) => compare(session, tasks)?,
        _ => {}
    }
    Ok(Reply::Done)
}

fn compare(session: &mut Session, tasks: &mut Vec<Task>) -> Result<(), String> {
    let loaded = loaded(session)?;
    // It would take half of the cores from each timed run.
    session.pending.search.iter().for_each(|(handle, _)| handle.stop());
    let mut job = Job { decisions: session.decisions().clone(), ..Job::new(&loaded.study) };
    job.settings.time_limit = Some(MethodComparison::SECONDS);
    let handle = Task::start(tasks, move |link| tasks::compare(&loaded, &job, link));
    (session.pending.comparing, session.views.shows_methods) = (Some((handle, Progress::default())), true);
    Ok(())
}

/// The inputs, or why there can be no search.
pub fn loaded(session: &Session) -> Result<Arc<LoadedStudy>, String> {
    match session.pending.asking {
        Some(_) => Err("The changed question has no plans yet. Wait for them, or press u".to_owned()),
        None => loaded_now(session),
    }
}

/// The same, though the question may be about to change.
pub fn loaded_now(session: &Session) -> Result<Arc<LoadedStudy>, String> {
    let why = match session.inputs() {
        Inputs::Loaded(loaded) => return Ok(loaded.clone()),
        Inputs::None => "A table of alternatives has nothing to search",
        Inputs::Unusable(_) => "That needs the input files, which are missing or have changed. Press i to see which",
        Inputs::Wanted | Inputs::Loading(_) => "The input files are still being read",
    };
    Err(why.to_owned())
}

/// Searches on from the plans that are known, in place of any search that is running.
pub fn start(session: &mut Session, tasks: &mut Vec<Task>) -> Result<(), String> {
    let (loaded, Plans::Run(run)) = (loaded(session)?, session.plans().clone()) else { return Ok(()) };
    let (decisions, afresh) = (session.decisions().clone(), session.lags_behind_locks());
    // A method that was only looked at must not take over a search that a lock starts.
    let algorithm = if session.views.screen == Screen::Search { session.views.algorithm } else { run.search.algorithm };
    let handle = Task::start(tasks, move |link| {
        let mut job = Job::resuming(&loaded.study, &run);
        job.known.extend(decisions.held_plans().map(|plan| plan.sites.clone()));
        (job.decisions, job.settings.algorithm) = (decisions, algorithm);
        // With the same seed, a search would retrace its steps.
        job.settings.seed = job.settings.seed.wrapping_add((!afresh).into());
        tasks::search(&loaded, &job, (!afresh).then_some(&*run), link)
    });
    if afresh {
        session.pending.sweeping = None;
        session.select_first();
    }
    session.pending.search = Some((handle, Progress { stage: "starting".to_owned(), fraction: 0.0 }));
    Ok(())
}
