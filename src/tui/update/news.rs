//! Opening studies, and taking in what other threads have done.

use std::path::Path;
use std::sync::Arc;

use super::searching::lags_behind_locks;
use crate::error::Error;
use crate::run::Run;
use crate::scenario::Origin;
use crate::tui::action::Screen;
use crate::tui::state::{
    App, Demand, Dialog, Ground, Keeper, Plans, Progress, Room, Served, Slice, Stage, Survey, Waiting,
};
use crate::tui::tasks::{self, Body, News, Request, Task, Ticket};

/// Plans whose trips are kept, so that going back to one is instant.
const SERVED_KEPT: usize = 6;

impl App {
    pub fn open(&mut self, request: Request, is_target: bool) {
        let name = request.target.clone();
        let ticket = Task::start(&mut self.tasks, move |_| tasks::open(&request));
        let progress = Progress { stage: "reading the files".to_owned(), fraction: 0.0 };
        self.stage = Stage::Waiting(Box::new(Waiting {
            name,
            progress,
            ticket,
            ground: None,
            typed_ahead: Vec::new(),
            is_target,
        }));
    }

    pub fn news(&mut self, news: News) {
        if let Some(at) = self.writing.iter().position(|ticket| ticket.is_for(&news)) {
            self.writing.remove(at);
            return self.written(news.body);
        }
        match &mut self.stage {
            Stage::Waiting(waiting) if waiting.ticket.is_for(&news) => self.while_waiting(news.body),
            Stage::Room(room) => {
                if let Some(dialog) = in_room(room, news) {
                    self.interrupt(dialog);
                }
            }
            _ => {}
        }
    }

    /// Opens a note, unless that would take away what somebody is typing.
    fn interrupt(&mut self, note: Dialog) {
        match (&self.dialog, note) {
            (Some(_), Dialog::Note { title, text, .. }) => self.reply(Err(format!("{title}: {}", text.join(" ")))),
            (_, note) => (self.dialog, self.message) = (Some(note), None),
        }
    }

    fn written(&mut self, body: Body) {
        match body {
            Body::Written(what, warnings) => {
                self.farewell.push(format!("{}.", crate::text::printable(&what)));
                self.say([what].into_iter().chain(warnings).collect::<Vec<_>>().join(". Note: "));
            }
            Body::Failed(error) if self.quitting => self.failure = Some(error),
            Body::Failed(error) => self.interrupt(Dialog::note("Nothing was written", &error.to_string())),
            _ => {}
        }
    }

    fn while_waiting(&mut self, body: Body) {
        let Stage::Waiting(waiting) = &mut self.stage else { return };
        match body {
            Body::ToSearch(..) | Body::Failed(_) if self.quitting => self.stage = Stage::Picker(Default::default()),
            Body::ToSearch(ground, job, earlier) => {
                (waiting.name, waiting.ground) = (ground.study.name.clone(), Some(ground.clone()));
                waiting.progress.stage = "looking for the first plans".to_owned();
                waiting.ticket =
                    Task::start(&mut self.tasks, move |line| tasks::search(&ground, &job, earlier.as_deref(), line));
            }
            Body::Searching(progress, None) => waiting.progress = progress,
            Body::Searching(progress, Some(run)) => self.enter(self.new_room(*run), Some(progress)),
            Body::Searched(run) => self.enter(self.new_room(*run), None),
            Body::Opened(room) => self.enter(*room, None),
            Body::Failed(error) if waiting.is_target => (self.failure, self.quitting) = (Some(error), true),
            Body::Failed(error) => {
                let title = format!("Cannot open {}", waiting.name);
                self.show_picker();
                self.dialog = Some(Dialog::note(&title, &error.to_string()));
            }
            _ => {}
        }
    }

    fn new_room(&self, run: Run) -> Room {
        let stem = match &run.scenario.origin {
            Origin::Example(name) => name.clone(),
            Origin::Path(path) => {
                let named = if path.ends_with("scenario.toml") { path.parent() } else { Some(path.as_path()) };
                named.and_then(Path::file_stem).map_or("study".into(), |stem| stem.to_string_lossy().into_owned())
            }
        };
        Room::of_run(run, Keeper::new(self.folder.join(format!("{}.run.json", stem.trim_start_matches('.'))), None))
    }

    fn enter(&mut self, mut room: Room, searching: Option<Progress>) {
        let Stage::Waiting(waiting) = std::mem::replace(&mut self.stage, Stage::Picker(Default::default())) else {
            return;
        };
        let Waiting { ticket, ground, typed_ahead, .. } = *waiting;
        room.work.search = searching.map(|progress| (ticket, progress));
        match (ground, room.plans.clone()) {
            (Some(ground), _) => settle(&mut room, ground),
            (None, Plans::Run(run)) => {
                room.work.loading =
                    Some(Task::start(&mut self.tasks, move |_| Ok(Body::Loaded(Arc::new(Ground::new(run.study()?))))));
            }
            (None, Plans::Sheet(_)) => {}
        }
        self.stage = Stage::Room(Box::new(room));
        typed_ahead.into_iter().for_each(|key| self.key(key));
    }

    /// Starts whatever slow work the screen is waiting for. One task of a kind runs at a time, for the latest wish.
    pub fn ask_for_work(&mut self) {
        let Stage::Room(room) = &mut self.stage else { return };
        if room.work.gave_up || self.quitting {
            return;
        }
        if let (Some(ground), None) = (room.ground.clone(), &room.work.serving) {
            let mut wanted = vec![room.chosen.clone()];
            if room.views.screen == Screen::Compare {
                let compared = room.compared();
                wanted.extend(
                    [compared.reference].into_iter().chain(compared.subject()).map(|at| compared.plans[at].clone()),
                );
            }
            if let Some(plan) = wanted.into_iter().find(|plan| room.served(plan).is_none()) {
                room.work.serving =
                    Some(Task::start(&mut self.tasks, move |_| Served::new(&ground, plan.key).map(Body::Served)));
            }
        }
        if room.views.screen == Screen::People && room.work.surveying.is_none() {
            let (table, plans, slice) = (room.table.clone(), room.plans.clone(), Slice::of(room));
            if room.survey.as_ref().is_none_or(|survey| !Arc::ptr_eq(&survey.table, &table) || survey.slice != slice) {
                room.work.surveying =
                    Some(Task::start(&mut self.tasks, move |_| Ok(Body::Surveyed(Survey::new(table, &plans, slice)))));
            }
        }
    }

    /// Tells any search to end with the plans that it has. Gives whether one is still to report.
    pub fn stop_searching(&self) -> bool {
        let ticket = match &self.stage {
            Stage::Waiting(waiting) => Some(&waiting.ticket).filter(|_| waiting.ground.is_some()),
            Stage::Room(room) => room.work.search.as_ref().map(|(ticket, _)| ticket),
            Stage::Picker(_) => None,
        };
        ticket.inspect(|ticket| ticket.stop()).is_some()
    }
}

fn settle(room: &mut Room, ground: Arc<Ground>) {
    room.warnings.extend(ground.study.warnings.iter().cloned());
    if ground.atlas.as_ref().is_some_and(|atlas| atlas.cell.is_some()) {
        room.views.map.demand = Demand::Heat;
    }
    room.ground = Some(ground);
    room.place_sites();
}

/// Gives a note if something has gone wrong.
fn in_room(room: &mut Room, news: News) -> Option<Dialog> {
    let work = &mut room.work;
    let claim = |slot: &mut Option<Ticket>| slot.take_if(|ticket| ticket.is_for(&news)).is_some();
    let (loading, aside) = (claim(&mut work.loading), claim(&mut work.serving) || claim(&mut work.surveying));
    let searching = work.search.as_ref().is_some_and(|(ticket, _)| ticket.is_for(&news));
    let comparing = work.comparing.as_ref().is_some_and(|(ticket, _)| ticket.is_for(&news));
    match news.body {
        Body::Searching(progress, _) if comparing => {
            work.comparing.iter_mut().for_each(|task| task.1 = progress.clone())
        }
        Body::Compared(contest) if comparing => (work.comparing, room.contest) = (None, Some(contest)),
        Body::Failed(error) if comparing => {
            (work.comparing, room.views.contest) = (None, false);
            return Some(Dialog::note("No comparison", &error.to_string()));
        }
        Body::Searching(progress, run) if searching => {
            work.search.iter_mut().for_each(|search| search.1 = progress.clone());
            run.into_iter().for_each(|run| room.show_run(run.into()));
        }
        Body::Searched(run) if searching => {
            work.search = None;
            room.show_run(run.into());
        }
        Body::Failed(error) if searching => return Some(search_failed(room, &error)),
        Body::Loaded(ground) if loading => settle(room, ground),
        Body::Failed(error) if loading => {
            let effect = "The plans can still be weighed and compared, but trips cannot be shown, and there can be no new search.";
            room.without_inputs =
                Some(format!("The run's input files are missing or have changed. {effect}\n\n{error}"));
        }
        Body::Served(served) if aside => {
            room.served.push_front(served);
            room.served.truncate(SERVED_KEPT);
        }
        Body::Surveyed(survey) if aside => room.survey = Some(survey),
        Body::Failed(error) if aside => {
            work.gave_up = true;
            return Some(Dialog::note("The plan cannot be shown in full", &error.to_string()));
        }
        _ => {}
    }
    None
}

fn search_failed(room: &mut Room, error: &Error) -> Dialog {
    room.work.search = None;
    let Some(before) = room.run().filter(|_| lags_behind_locks(room)).map(|run| run.decisions.clone()) else {
        return Dialog::note("The search ended without new plans", &error.to_string());
    };
    (room.decisions.locked, room.decisions.banned) = (before.locked, before.banned);
    room.forget_refused_locks();
    Dialog::note("No plan fits that", &format!("{error}\n\nThe locks and bans are back as they were."))
}
