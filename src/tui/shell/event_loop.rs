//! The main loop: take every event that is waiting, then draw at most one frame.

use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};
use std::{io, thread};

use super::events::{self, Event};
use super::paint::Painter;
use super::terminal::{MOUSE_OFF, MOUSE_ON, Terminal};
use crate::error::{Error, Result};
use crate::tui::draw::Look;
use crate::tui::state::{App, Phase};
use crate::tui::{tasks, view};

/// The least time between frames, without a search and during one.
const QUIET_GAP: Duration = Duration::from_millis(25);
const SEARCH_GAP: Duration = Duration::from_millis(100);
/// Bytes a second that progress may take for each cell of the screen: 15 kB/s at 80 × 24.
const PROGRESS_RATE: f64 = 15_000.0 / (80.0 * 24.0);
/// How long a frame waits for the selected plan's trips, so that its map is drawn once and not twice.
const TRIPS_WAIT: Duration = Duration::from_millis(40);
/// How long the end waits for a stopped search's last plans, and for files being written.
const SEARCH_WAIT: Duration = Duration::from_secs(2);
const WRITE_WAIT: Duration = Duration::from_secs(120);

struct EventLoop<'a> {
    app: &'a mut App,
    look: Look,
    size: &'a dyn Fn() -> (u16, u16),
    terminal: Terminal,
    painter: Painter,
    events: (Sender<Event>, Receiver<Event>),
    /// The terminal has not yet taken all that was sent.
    busy: bool,
    mouse_on: bool,
    /// When the oldest key that is not yet answered came.
    asked: Option<Instant>,
    has_messages: bool,
    next_answer: Instant,
    next_update: Instant,
}

/// Runs `app` on the terminal until it ends. However it ends, its work is saved and the terminal restored.
pub fn run(app: &mut App, look: Look) -> Result<()> {
    let (sender, receiver) = mpsc::channel();
    let failed = |cause: io::Error| Error::other(format!("cannot use the terminal: {cause}"));
    events::listen_for_signals(sender.clone()).map_err(failed)?;
    crossterm::terminal::enable_raw_mode().map_err(failed)?;
    events::listen_for_input(sender.clone());
    app.meeting.iter().for_each(|meeting| events::watch_room(meeting.watcher(), sender.clone()));
    // A panic is reported once the screen is back, where it can be read.
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    // Some links never say how large they are.
    let size = || crossterm::terminal::size().ok().filter(|&size| size != (0, 0)).unwrap_or((80, 24));
    let responsive = drive(app, look, &size, io::stdout(), (sender, receiver));
    panic::set_hook(hook);
    let _ = crossterm::terminal::disable_raw_mode();
    if !responsive {
        // Everything is saved, and another word to this terminal would never return.
        std::process::exit(1);
    }
    app.failure.take().map_or(Ok(()), Err)
}

/// Gives whether the terminal is still taking output.
fn drive(
    app: &mut App,
    look: Look,
    size: &dyn Fn() -> (u16, u16),
    out: impl io::Write + Send + 'static,
    events: (Sender<Event>, Receiver<Event>),
) -> bool {
    let (now, terminal, painter) = (Instant::now(), Terminal::new(out, events.0.clone()), Painter::default());
    let (busy, mouse_on, asked, has_messages) = (true, false, Some(now), false);
    let mut event_loop = EventLoop {
        app,
        look,
        size,
        terminal,
        painter,
        events,
        busy,
        mouse_on,
        asked,
        has_messages,
        next_answer: now,
        next_update: now,
    };
    for phase in [EventLoop::converse, EventLoop::wind_down, EventLoop::save] {
        if let Err(panic) = panic::catch_unwind(AssertUnwindSafe(|| phase(&mut event_loop))) {
            event_loop.app.failure = Some(tasks::fault(&*panic));
        }
    }
    event_loop.terminal.leave()
}

impl EventLoop<'_> {
    fn converse(&mut self) {
        while !self.app.quitting {
            self.start_tasks();
            let due = self.frame_due();
            if due.is_some_and(|due| due <= Instant::now()) {
                self.draw();
                continue;
            }
            let first = match due {
                Some(due) => self.events.1.recv_timeout(due.saturating_duration_since(Instant::now())),
                None => self.events.1.recv().map_err(RecvTimeoutError::from),
            };
            let batch: Vec<Event> = first.into_iter().chain(self.events.1.try_iter()).collect();
            batch.into_iter().for_each(|event| self.take(event));
        }
    }

    fn start_tasks(&mut self) {
        self.app.ask_for_work();
        for task in self.app.tasks.drain(..) {
            let events = self.events.0.clone();
            thread::spawn(move || {
                task.wait().then(|| task.run(&|message| _ = events.send(Event::TaskMessage(message))))
            });
        }
    }

    fn take(&mut self, event: Event) {
        match event {
            Event::Input(input) => {
                if !self.app.quitting && self.app.input(input) {
                    self.asked.get_or_insert_with(Instant::now);
                }
            }
            Event::TaskMessage(message) => {
                let is_edit = self.app.session().is_some_and(|session| session.pending.editing.is_some());
                if is_edit {
                    self.asked.get_or_insert_with(Instant::now);
                }
                self.app.receive(message);
                self.has_messages = true;
            }
            Event::Room(_) if self.app.quitting => {}
            Event::Room(room) => {
                // What a person has done is shown as soon as a key's effect, however a search is pacing the frames.
                if self.app.meeting.as_ref().is_some_and(|meeting| meeting.room.guests != room.guests) {
                    self.asked.get_or_insert_with(Instant::now);
                }
                self.app.see_room(*room);
                self.has_messages = true;
            }
            Event::Flushed => self.busy = false,
            Event::Suspend | Event::Resume | Event::End(_) if self.app.quitting => {}
            Event::Suspend => {
                self.terminal.leave();
                let _ = crossterm::terminal::disable_raw_mode();
                events::stop_for_now();
                // At once, as frames that are due would otherwise be drawn over the shell's screen.
                self.take(Event::Resume);
            }
            Event::Resume => {
                // Off first, or it would be taken to be on already.
                let _ = crossterm::terminal::disable_raw_mode().and_then(|()| crossterm::terminal::enable_raw_mode());
                self.terminal.enter();
                (self.painter, self.mouse_on, self.asked) = (Painter::default(), false, Some(Instant::now()));
            }
            Event::End(cause) => {
                (self.app.quitting, self.app.failure) = (true, Some(Error::other(format!("ended by {cause}"))))
            }
        }
    }

    fn frame_due(&self) -> Option<Instant> {
        let is_allocating =
            self.app.session().is_some_and(|it| it.pending.allocating.is_some() || it.pending.editing.is_some());
        let answer = self
            .asked
            .map(|asked| self.next_answer.max(asked + if is_allocating { TRIPS_WAIT } else { Duration::ZERO }));
        answer.or(self.has_messages.then_some(self.next_update)).filter(|_| !self.busy)
    }

    fn draw(&mut self) {
        let (width, height) = (self.size)();
        let mut canvas = view::draw(self.app, width, height, self.look);
        self.app.targets = std::mem::take(&mut canvas.targets);
        if std::mem::take(&mut self.app.repaint) {
            self.painter.forget();
        }
        let mut bytes = self.painter.paint(canvas);
        if std::mem::replace(&mut self.mouse_on, self.app.mouse) != self.app.mouse {
            bytes.push_str(if self.mouse_on { MOUSE_ON } else { MOUSE_OFF });
        }
        let cost = Duration::from_secs_f64(
            bytes.len() as f64 / (PROGRESS_RATE * (f64::from(width) * f64::from(height)).max(1920.0)),
        );
        let is_quiet = !matches!(self.app.phase, Phase::Waiting(_))
            && self.app.session().is_none_or(|it| !it.pending.is_searching() && !it.is_searching());
        let gaps = if is_quiet { (QUIET_GAP, QUIET_GAP) } else { (SEARCH_GAP, SEARCH_GAP.max(cost)) };
        (self.next_answer, self.next_update) = (Instant::now() + gaps.0, Instant::now() + gaps.1);
        (self.asked, self.has_messages, self.busy) = (None, false, !bytes.is_empty());
        if self.busy {
            self.terminal.write(bytes);
        }
    }

    /// Lets a search hand over its last plans, and files finish.
    fn wind_down(&mut self) {
        self.app.quitting = true;
        self.start_tasks();
        let started = Instant::now();
        loop {
            let wait = match (self.app.stop_searching(), self.app.writing.is_empty()) {
                (_, false) => WRITE_WAIT,
                (true, true) => SEARCH_WAIT,
                (false, true) => return,
            };
            let Ok(event) = self.events.1.recv_timeout(wait.saturating_sub(started.elapsed())) else { return };
            self.take(event);
        }
    }

    fn save(&mut self) {
        if let Err(error) = self.app.leave_room() {
            self.app.failure.get_or_insert(error);
        }
        if let Err(error) = self.app.keep() {
            self.app.failure = Some(error.note("the plans and decisions were not saved"));
        }
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;
    use crate::run::Run;
    use crate::tui::tests::Desk;

    #[test]
    fn a_panic_saves_the_work_and_gives_the_screen_back() {
        let mut desk = Desk::meeting();
        let (output, events, frames) = (desk.path("output"), mpsc::channel(), Cell::new(0));
        let keys = events.0.clone();
        let size = || {
            assert!(frames.replace(1) == 0, "the second frame fails");
            keys.send(Event::Input(crossterm::event::Event::Key(crate::tui::tests::key('p')))).unwrap();
            (80, 24)
        };
        assert!(drive(&mut desk.app, Look::default(), &size, std::fs::File::create(&output).unwrap(), events));
        assert!(desk.app.failure.take().unwrap().to_string().contains("the second frame fails"));
        assert_eq!(Run::load(&desk.path("town-2.run.json")).unwrap().decisions.pins.len(), 1);
        let mut terminal = vt100::Parser::new(24.try_into().unwrap(), 80.try_into().unwrap(), 0);
        terminal.process(&std::fs::read(output).unwrap());
        assert!(!terminal.screen().alternate_screen() && !terminal.screen().hide_cursor());
    }
}
