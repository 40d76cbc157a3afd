//! The whole state of the terminal UI.

use std::path::PathBuf;
use std::sync::Arc;

use crossterm::event::{Event, KeyEvent};
use ratatui::layout::Position;

use super::{Dialog, Draft, LoadedStudy, Meeting, Picker, Session};
use crate::error::Error;
use crate::tui::action::Targets;
use crate::tui::keys::Scope;
use crate::tui::task_handle::{Progress, TaskHandle};
use crate::tui::tasks::Task;

pub struct App {
    pub phase: Phase,
    pub dialog: Option<Dialog>,
    /// A line that stays until the next key.
    pub message: Option<Message>,
    pub mouse: bool,
    pub targets: Targets,
    pub drag: Option<Drag>,
    /// Keys and clicks that wait for an edited plan to be scored, as they are meant for that plan.
    pub held: Vec<Event>,
    pub meeting: Option<Meeting>,
    /// Work that the shell should start on other threads.
    pub tasks: Vec<Task>,
    /// Files being written, which must be whole before the program ends.
    pub writing: Vec<TaskHandle>,
    /// The next frame repaints every cell.
    pub repaint: bool,
    pub quitting: bool,
    /// What ends the program with an error.
    pub failure: Option<Error>,
    /// Lines to print once the terminal is restored.
    pub farewell: Vec<String>,
    /// Where studies are listed and new files go; empty for the current folder.
    pub folder: PathBuf,
}

/// The mouse while its button is down.
#[derive(Clone, Copy)]
pub struct Drag {
    pub last: Position,
    /// It went down on an open site, which it then moves in place of the map.
    pub holds_site: bool,
}

pub enum Phase {
    Picker(Picker),
    Draft(Box<Draft>),
    Waiting(Box<Waiting>),
    Session(Box<Session>),
}

/// A study that has no plan to show yet.
pub struct Waiting {
    pub name: String,
    pub progress: Progress,
    pub handle: TaskHandle,
    pub loaded: Option<Arc<LoadedStudy>>,
    /// Keys pressed so far, which act once the plans are there.
    pub typed_ahead: Vec<KeyEvent>,
    /// It was named on the command line, so a failure ends the program.
    pub is_target: bool,
}

impl Waiting {
    pub fn new(name: String, stage: &str, handle: TaskHandle, is_target: bool) -> Self {
        let progress = Progress { stage: stage.to_owned(), fraction: 0.0 };
        Self { name, progress, handle, loaded: None, typed_ahead: Vec::new(), is_target }
    }
}

pub struct Message {
    pub text: String,
    pub is_problem: bool,
}

impl App {
    pub fn new(folder: PathBuf, mouse: bool) -> Self {
        Self {
            phase: Phase::Picker(Picker::default()),
            dialog: None,
            message: None,
            mouse,
            targets: Targets::default(),
            drag: None,
            held: Vec::new(),
            meeting: None,
            tasks: Vec::new(),
            writing: Vec::new(),
            repaint: false,
            quitting: false,
            failure: None,
            farewell: Vec::new(),
            folder,
        }
    }

    /// The parts of the key table that apply, the most particular first.
    pub fn scopes(&self) -> Vec<Scope> {
        match &self.phase {
            Phase::Picker(_) => vec![Scope::Picker, Scope::Anywhere],
            Phase::Draft(_) => vec![Scope::Draft, Scope::Anywhere],
            Phase::Waiting(_) => vec![Scope::Anywhere],
            Phase::Session(session) => vec![Scope::On(session.views.screen), Scope::Session, Scope::Anywhere],
        }
    }

    pub fn session(&self) -> Option<&Session> {
        if let Phase::Session(session) = &self.phase { Some(session) } else { None }
    }

    pub fn session_mut(&mut self) -> Option<&mut Session> {
        if let Phase::Session(session) = &mut self.phase { Some(session) } else { None }
    }

    pub fn say(&mut self, text: impl Into<String>) {
        self.message = Some(Message { text: text.into(), is_problem: false });
    }
}
