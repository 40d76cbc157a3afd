//! From the name of a study to its first plans.

use std::path::Path;
use std::sync::Arc;

use crossterm::event::Event;

use crate::run::Run;
use crate::scenario::Origin;
use crate::tui::state::{App, Autosave, Dialog, Inputs, Phase, Session, Waiting};
use crate::tui::task_handle::Progress;
use crate::tui::tasks::{self, Request, Task, TaskEvent};

impl App {
    pub fn open(&mut self, request: Request, is_target: bool) {
        let name = request.target.clone();
        let handle = Task::start(&mut self.tasks, move |_| tasks::open(&request));
        self.phase = Phase::Waiting(Box::new(Waiting::new(name, "reading the files", handle, is_target)));
    }

    pub(super) fn while_waiting(&mut self, event: TaskEvent) {
        let Phase::Waiting(waiting) = &mut self.phase else { return };
        match event {
            TaskEvent::ToSearch(..) | TaskEvent::Failed(_) if self.quitting => {
                self.phase = Phase::Picker(Default::default())
            }
            TaskEvent::ToSearch(loaded, job, earlier) => {
                (waiting.name, waiting.loaded) = (loaded.study.name.clone(), Some(loaded.clone()));
                waiting.progress.stage = "looking for the first plans".to_owned();
                waiting.handle =
                    Task::start(&mut self.tasks, move |link| tasks::search(&loaded, &job, earlier.as_deref(), link));
            }
            TaskEvent::Searching(progress, None) => waiting.progress = progress,
            TaskEvent::Searching(progress, Some(run)) => self.enter(self.new_session(run.into()), Some(progress)),
            TaskEvent::Searched(run) => self.enter(self.new_session(run.into()), None),
            TaskEvent::Opened(session) => self.enter(*session, None),
            TaskEvent::Failed(error) if waiting.is_target => (self.failure, self.quitting) = (Some(error), true),
            TaskEvent::Failed(error) => {
                let title = format!("Cannot open {}", waiting.name);
                self.show_picker();
                self.dialog = Some(Dialog::note(&title, &error.to_string()));
            }
            _ => {}
        }
    }

    pub(super) fn new_session(&self, run: Arc<Run>) -> Session {
        // The run may be another person's, so only a plain name is taken from it.
        let named = match &run.scenario.origin {
            Origin::Example(name) => Some(Path::new(name)),
            Origin::Path(path) if path.ends_with("scenario.toml") => path.parent(),
            Origin::Path(path) => Some(path.as_path()),
            Origin::Memory(_) => None,
        };
        let stem = named.and_then(Path::file_stem).map_or("study".into(), |stem| stem.to_string_lossy());
        let autosave = Autosave::new(self.folder.join(format!("{}.run.json", stem.trim_start_matches('.'))), None);
        Session::of_run(run, autosave)
    }

    pub(super) fn enter(&mut self, mut session: Session, searching: Option<Progress>) {
        let mut typed = Vec::new();
        match std::mem::replace(&mut self.phase, Phase::Picker(Default::default())) {
            Phase::Waiting(waiting) => {
                let Waiting { handle, loaded, typed_ahead, .. } = *waiting;
                (session.pending.search, typed) = (searching.map(|progress| (handle, progress)), typed_ahead);
                loaded.into_iter().for_each(|loaded| session.set_inputs(Inputs::Loaded(loaded)));
            }
            // A meeting has turned to another study, and a box that was open is about the old one.
            _ => self.dialog = None,
        }
        self.phase = Phase::Session(Box::new(session));
        self.attend();
        typed.into_iter().for_each(|key| _ = self.input(Event::Key(key)));
    }
}
