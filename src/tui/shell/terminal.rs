//! Taking over the terminal, and always giving it back.

use std::io::{self, Write};
use std::sync::mpsc::{self, Sender};
use std::thread;
use std::time::Duration;

use super::events::{Event, HANG_UP};

/// The other screen, no cursor, no wrapping, and pasted text marked as such.
const ENTER: &str = "\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?2004h";
const LEAVE: &str = "\x1b[0m\x1b[?2004l\x1b[?7h\x1b[?25h\x1b[?1049l";
/// Clicks, drags and the wheel, but not every movement, which would flood a slow link.
pub const MOUSE_ON: &str = "\x1b[?1000h\x1b[?1002h\x1b[?1006h";
pub const MOUSE_OFF: &str = "\x1b[?1006l\x1b[?1002l\x1b[?1000l";

/// Bytes are written by a thread of their own, so that a stalled link holds up neither keys nor saving.
pub struct Terminal {
    /// Each text, with whom else to tell once it is written.
    queue: Sender<(String, Option<Sender<()>>)>,
}

impl Terminal {
    pub fn new(mut out: impl Write + Send + 'static, events: Sender<Event>) -> Self {
        let (queue, texts) = mpsc::channel::<(String, Option<Sender<()>>)>();
        thread::spawn(move || {
            for (text, waiting) in texts {
                let written: io::Result<()> = out.write_all(text.as_bytes()).and_then(|()| out.flush());
                let _ = events.send(written.map_or(Event::End(HANG_UP), |()| Event::Flushed));
                waiting.inspect(|waiting| _ = waiting.send(()));
            }
        });
        let terminal = Self { queue };
        terminal.enter();
        terminal
    }

    /// Takes the screen, with the mouse off.
    pub fn enter(&self) {
        self.write(ENTER.to_owned());
    }

    /// Each call is answered by [`Event::Flushed`].
    pub fn write(&self, text: String) {
        _ = self.queue.send((text, None));
    }

    /// Gives the screen back, and says whether the terminal took that in good time.
    pub fn leave(&self) -> bool {
        let (waiting, written) = mpsc::channel();
        _ = self.queue.send((format!("{MOUSE_OFF}{LEAVE}"), Some(waiting)));
        written.recv_timeout(Duration::from_secs(5)).is_ok()
    }
}
