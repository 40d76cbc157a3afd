//! The terminal UI: key → action → update → view, with slow work on other threads.

mod action;
#[cfg(feature = "internals")]
pub mod bench;
mod draw;
mod keys;
mod shell;
mod state;
mod task_handle;
mod tasks;
#[cfg(test)]
mod tests;
mod update;
mod view;

pub use tasks::Request;

use std::path::PathBuf;

use crate::error::Result;

pub struct Options {
    pub ascii: bool,
    pub mouse: bool,
}

/// What the screens open on.
pub enum Start {
    Picker,
    Open(Request),
    /// With the room's folder.
    Host(Request, PathBuf),
    /// With the room's folder and the guest's name.
    Join(PathBuf, String),
}

/// Gives the lines to print afterwards, and how it ended.
pub fn run(start: Start, options: &Options) -> (Vec<String>, Result<()>) {
    let mut app = state::App::new(Default::default(), options.mouse);
    let ending = app.start(start).and_then(|()| shell::run(&mut app, draw::Look::detect(options.ascii)));
    (std::mem::take(&mut app.farewell), ending)
}

impl state::App {
    fn start(&mut self, start: Start) -> Result<()> {
        match start {
            Start::Picker => self.show_picker(),
            Start::Open(request) => self.open(request, true),
            Start::Host(request, room) => {
                self.meeting = Some(state::Meeting::host(room)?);
                self.open(request, true);
            }
            Start::Join(room, name) => {
                self.meeting = Some(state::Meeting::join(room, &name)?);
                self.wait_for_host();
            }
        }
        Ok(())
    }
}
