//! Everything that can wake the main thread arrives on one channel, so it sleeps while nothing happens.

use std::io;
use std::sync::mpsc::Sender;
use std::thread;

use crate::room::{RoomState, Watcher};
use crate::tui::tasks::TaskMessage;

/// A room is looked at this often. Unlike the system's notices of changed files, that also sees a lock let go.
const ROOM_PAUSE: std::time::Duration = std::time::Duration::from_millis(100);

pub enum Event {
    Input(crossterm::event::Event),
    TaskMessage(TaskMessage),
    /// Something in a meeting's room has changed.
    Room(Box<RoomState>),
    /// The terminal has taken the last frame.
    Flushed,
    /// Something outside asks the program to stop for now, as `kill -TSTP` does.
    Suspend,
    /// It has been stopped and goes on, and a shell may have reset the terminal meanwhile.
    Resume,
    /// A signal came, or the terminal is gone. The text follows "ended by".
    End(&'static str),
}

pub const HANG_UP: &str = "a hang-up";

pub fn watch_room(mut watcher: Watcher, events: Sender<Event>) {
    thread::spawn(move || {
        while watcher.look().is_none_or(|room| events.send(Event::Room(Box::new(room))).is_ok()) {
            thread::sleep(ROOM_PAUSE);
        }
    });
}

pub fn listen_for_input(events: Sender<Event>) {
    thread::spawn(move || {
        while crossterm::event::read().is_ok_and(|event| events.send(Event::Input(event)).is_ok()) {}
        let _ = events.send(Event::End(HANG_UP));
    });
}

#[cfg(unix)]
pub fn listen_for_signals(events: Sender<Event>) -> io::Result<()> {
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};

    let mut signals = signal_hook::iterator::Signals::new([SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP])?;
    let on_signal = events.clone();
    thread::spawn(move || {
        for signal in signals.forever() {
            let _ = on_signal.send(match signal {
                SIGTSTP => Event::Suspend,
                SIGCONT => Event::Resume,
                SIGHUP => Event::End(HANG_UP),
                _ => Event::End("a signal"),
            });
        }
    });
    // A terminal can close without a signal, and the key reader would then wait on it for ever.
    thread::spawn(move || {
        let mut watch = libc::pollfd { fd: libc::STDIN_FILENO, events: 0, revents: 0 };
        // SAFETY: `watch` is one valid `pollfd`, and it outlives the call.
        while unsafe { libc::poll(&mut watch, 1, -1) } < 0
            && io::Error::last_os_error().kind() == io::ErrorKind::Interrupted
        {}
        if watch.revents & (libc::POLLHUP | libc::POLLERR) != 0 {
            let _ = events.send(Event::End(HANG_UP));
        }
    });
    Ok(())
}

/// Returns when the program is told to go on.
pub fn stop_for_now() {
    #[cfg(unix)]
    let _ = signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGTSTP);
}

#[cfg(not(unix))]
pub fn listen_for_signals(_: Sender<Event>) -> io::Result<()> {
    Ok(())
}
