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

use crate::error::Result;

pub struct Options {
    pub ascii: bool,
    pub mouse: bool,
}

/// Opens `request`, or the picker without one. Gives the lines to print afterwards, and how it ended.
pub fn run(request: Option<Request>, options: &Options) -> (Vec<String>, Result<()>) {
    let mut app = state::App::new(Default::default(), options.mouse);
    match request {
        Some(request) => app.open(request, true),
        None => app.show_picker(),
    }
    let ending = shell::run(&mut app, draw::Look::detect(options.ascii));
    (std::mem::take(&mut app.farewell), ending)
}
