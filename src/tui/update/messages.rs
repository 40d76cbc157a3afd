//! Asking for slow work, and taking in what other threads have done.
use std::sync::Arc;
use std::time::Duration;

use super::{editing, searching, what_if};
use crate::error::Error;
use crate::run::{Ending, PickProof};
use crate::tui::action::Screen;
use crate::tui::state::{App, Dialog, Inputs, LoadedStudy, Phase, PlanAllocation, Plans, Session, Slice, WeightSpace};
use crate::tui::task_handle::TaskHandle;
use crate::tui::tasks::{self, Task, TaskEvent, TaskMessage};

/// Allocations are kept so that going back to a plan is instant: up to this many,
const MOST_ALLOCATIONS: usize = 6;
/// while they hold no more points than this between them,
const MOST_ALLOCATED_POINTS: usize = 2_000_000;
/// and always enough for the selection, its origin and the two plans that are compared.
const FEWEST_ALLOCATIONS: usize = 4;

/// The weights have come to rest after this long.
const REST: Duration = Duration::from_millis(600);
const MOST_PROOFS: usize = 32;

impl App {
    pub fn receive(&mut self, message: TaskMessage) {
        if let Some(at) = self.writing.iter().position(|handle| handle.is_for(&message.from)) {
            self.writing.remove(at);
            return self.written(message.event);
        }
        let is_sender = |handle: &mut TaskHandle| handle.is_for(&message.from);
        if self.meeting.as_mut().and_then(|meeting| meeting.writing.take_if(is_sender)).is_some() {
            return self.shared(message.event);
        }
        match &mut self.phase {
            Phase::Draft(draft) if draft.reading.iter().any(|it| it.is_for(&message.from)) => {
                self.while_drafting(message.event)
            }
            Phase::Waiting(waiting) if waiting.handle.is_for(&message.from) => self.while_waiting(message.event),
            Phase::Session(session) => {
                if let Some(dialog) = in_session(session, message) {
                    self.interrupt(dialog);
                }
                std::mem::take(&mut self.held).into_iter().for_each(|event| _ = self.input(event));
            }
            _ => {}
        }
    }

    /// Opens a note, unless that would take away what somebody is typing.
    pub(super) fn interrupt(&mut self, note: Dialog) {
        match (&self.dialog, note) {
            (Some(_), Dialog::Note { title, text, .. }) => self.reply(Err(format!("{title}: {}", text.join(" ")))),
            (_, note) => (self.dialog, self.message) = (Some(note), None),
        }
    }

    fn written(&mut self, event: TaskEvent) {
        match event {
            TaskEvent::Written(what, warnings) => {
                self.farewell.push(format!("{}.", crate::text::printable(&what)));
                self.say([what].into_iter().chain(warnings).collect::<Vec<_>>().join(". Note: "));
            }
            TaskEvent::Failed(error) if self.quitting => self.failure = Some(error),
            TaskEvent::Failed(error) => self.interrupt(Dialog::note("Nothing was written", &error.to_string())),
            _ => {}
        }
    }

    /// Starts whatever slow work the screen is waiting for. One task of a kind runs at a time, for the latest wish.
    pub fn ask_for_work(&mut self) {
        self.share();
        let Phase::Session(session) = &mut self.phase else { return };
        if session.pending.gave_up || self.quitting {
            return;
        }
        if let (Inputs::Wanted, Plans::Run(run)) = (session.inputs(), session.plans().clone()) {
            let load = move || Ok(TaskEvent::Loaded(Arc::new(LoadedStudy::new(run.study()?))));
            session.set_inputs(Inputs::Loading(Task::start(&mut self.tasks, move |_| load())));
        }
        // An undo can bring back locks whose search never had a plan. Without the inputs, that search has to wait.
        if session.lags_behind_locks() && session.pending.search.is_none() && session.me().is_none() {
            let _ = searching::start(session, &mut self.tasks);
        }
        if let (Some(loaded), None) = (session.loaded().cloned(), &session.pending.allocating) {
            let mut wanted = Vec::from_iter([session.chosen().clone()].into_iter().chain(session.origin()));
            if session.views.screen == Screen::Compare {
                let compared = session.compared();
                wanted.extend(
                    [compared.reference].into_iter().chain(compared.subject()).map(|at| compared.plans[at].clone()),
                );
            }
            if let Some(plan) = wanted.into_iter().find(|plan| session.allocation(plan).is_none()) {
                session.pending.allocating = Some(Task::start(&mut self.tasks, move |_| {
                    PlanAllocation::new(&loaded, plan.key).map(Box::new).map(TaskEvent::Allocated)
                }));
            }
        }
        ask_for_proof(session, &mut self.tasks);
        if session.views.screen == Screen::People && session.pending.analysing.is_none() {
            let (table, plans, slice) =
                (session.table().clone(), session.plans().clone(), Slice::new(session.weights(), session.views.axes));
            if session
                .computed
                .weight_space
                .as_ref()
                .is_none_or(|weight_space| !Arc::ptr_eq(&weight_space.table, &table) || weight_space.slice != slice)
            {
                session.pending.analysing = Some(Task::start(&mut self.tasks, move |_| {
                    Ok(TaskEvent::Analysed(WeightSpace::new(table, &plans, slice)))
                }));
            }
        }
    }

    /// Tells any search to end with the plans that it has. Gives whether it, an edit or a write is still to report.
    pub fn stop_searching(&self) -> bool {
        let handle = match &self.phase {
            Phase::Waiting(waiting) => Some(&waiting.handle).filter(|_| waiting.loaded.is_some()),
            Phase::Session(session) => session.pending.search.as_ref().map(|(handle, _)| handle),
            Phase::Picker(_) | Phase::Draft(_) => None,
        };
        handle.inspect(|handle| handle.stop()).is_some()
            || self.session().is_some_and(|session| session.pending.editing.is_some())
            || self.meeting.as_ref().is_some_and(|meeting| meeting.writing.is_some())
    }
}

/// Once the weights rest, searches on for their pick. A change to them, or any other search, stops that.
fn ask_for_proof(session: &mut Session, tasks: &mut Vec<Task>) {
    let was_stopped = session.run().is_some_and(|run| run.search.ending == Ending::Stopped);
    let is_wanted =
        !session.pending.is_searching() && !was_stopped && session.proof().is_none() && session.me().is_none();
    let question = session.open_question().filter(|_| is_wanted);
    if question.as_ref() == session.pending.proving.as_ref().map(|(_, asked)| asked) {
        return;
    }
    session.pending.proving = None;
    if let (Some(question), Some(loaded), Plans::Run(run)) =
        (question, session.loaded().cloned(), session.plans().clone())
    {
        let (decisions, weights) = (session.decisions().clone(), session.weights());
        let handle = Task::start_after(tasks, REST, move |link| tasks::prove(&loaded, &run, decisions, weights, link));
        session.pending.proving = Some((handle, question));
    }
}

/// Gives a note if something has gone wrong.
fn in_session(session: &mut Session, message: TaskMessage) -> Option<Dialog> {
    if session.pending.asking.as_ref().is_some_and(|asking| asking.handle.is_for(&message.from)) {
        return what_if::while_asking(session, message.event);
    } else if session.pending.sweeping.as_ref().is_some_and(|sweeping| sweeping.handle.is_for(&message.from)) {
        return what_if::while_sweeping(session, message.event);
    }
    let edit = session.pending.editing.take_if(|edit| edit.handle.is_for(&message.from));
    let loading = matches!(session.inputs(), Inputs::Loading(handle) if handle.is_for(&message.from));
    let work = &mut session.pending;
    let claim = |slot: &mut Option<TaskHandle>| slot.take_if(|handle| handle.is_for(&message.from)).is_some();
    let aside = claim(&mut work.allocating) || claim(&mut work.analysing);
    let searching = work.search.as_ref().is_some_and(|(handle, _)| handle.is_for(&message.from));
    let comparing = work.comparing.as_ref().is_some_and(|(handle, _)| handle.is_for(&message.from));
    if let Some((_, question)) = work.proving.take_if(|(handle, _)| handle.is_for(&message.from)) {
        let (proof, run) = match message.event {
            TaskEvent::Proved(proof, run) => (proof, run),
            _ => (PickProof::unknown(question), None),
        };
        run.into_iter().for_each(|run| session.show_run(run.into()));
        session.computed.proofs.push_front(proof);
        session.computed.proofs.truncate(MOST_PROOFS);
        return None;
    }
    match message.event {
        TaskEvent::Searching(progress, _) if comparing => {
            work.comparing.iter_mut().for_each(|task| task.1 = progress.clone())
        }
        TaskEvent::Compared(methods) if comparing => (work.comparing, session.computed.methods) = (None, Some(methods)),
        TaskEvent::Failed(error) if comparing => {
            (work.comparing, session.views.shows_methods) = (None, false);
            return Some(Dialog::note("No comparison", &error.to_string()));
        }
        TaskEvent::Searching(progress, run) if searching => {
            work.search.iter_mut().for_each(|search| search.1 = progress.clone());
            run.into_iter().for_each(|run| session.show_run(run.into()));
        }
        TaskEvent::Searched(run) if searching => {
            work.search = None;
            session.show_run(run.into());
        }
        TaskEvent::Failed(error) if searching => return Some(search_failed(session, &error)),
        TaskEvent::Loaded(loaded) if loading => session.set_inputs(Inputs::Loaded(loaded)),
        TaskEvent::Failed(error) if loading => {
            let effect = "The plans can still be weighed and compared, but trips cannot be shown, and there can be no new search.";
            session.set_inputs(Inputs::Unusable(format!(
                "The run's input files are missing or have changed. {effect}\n\n{error}"
            )));
        }
        TaskEvent::Failed(error) if edit.is_some() => {
            return Some(Dialog::note("The plan is unchanged", &error.to_string()));
        }
        TaskEvent::Allocated(allocation) if aside || edit.is_some() => {
            edit.into_iter().for_each(|edit| editing::finish(session, edit, &allocation));
            let kept =
                (MOST_ALLOCATED_POINTS / allocation.site_of.len().max(1)).clamp(FEWEST_ALLOCATIONS, MOST_ALLOCATIONS);
            session.computed.allocations.push_front(*allocation);
            session.computed.allocations.truncate(kept);
        }
        TaskEvent::Analysed(weight_space) if aside => session.computed.weight_space = Some(weight_space),
        TaskEvent::Failed(error) if aside => {
            work.gave_up = true;
            return Some(Dialog::note("The plan cannot be shown in full", &error.to_string()));
        }
        _ => {}
    }
    None
}

fn search_failed(session: &mut Session, error: &Error) -> Dialog {
    session.pending.search = None;
    if !session.lags_behind_locks() {
        return Dialog::note("The search ended without new plans", &error.to_string());
    }
    session.revert_locks();
    Dialog::note("No plan fits that", &format!("{error}\n\nThe locks and bans are back as they were."))
}
