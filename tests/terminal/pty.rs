//! Runs sitefront in a pseudo-terminal, and reads its screen.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::{AsRawFd, BorrowedFd};
use std::time::{Duration, Instant};

use crate::util::{BINARY, Folder};
use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(180);

pub struct Terminal {
    pub folder: Folder,
    pub output: Vec<u8>,
    parser: vt100::Parser,
    /// Our end, until we hang up.
    link: Option<(Box<dyn MasterPty + Send>, File)>,
    program: Program,
}

struct Program(Box<dyn Child + Send + Sync>);

/// A copy of the invented town in a folder of its own.
pub fn town() -> Folder {
    Folder::copy_of("tests/fixtures/town")
}

impl Terminal {
    pub fn start(folder: Folder, words: &[&str]) -> Self {
        let pair = native_pty_system().openpty(PtySize { rows: 24, cols: 80, ..PtySize::default() }).unwrap();
        // It starts in another folder, where a relative path would lead nowhere.
        let binary = std::path::absolute(std::env::var("SITEFRONT").unwrap_or(BINARY.to_owned())).unwrap();
        let mut command = CommandBuilder::new(binary);
        command.args(words);
        command.cwd(folder.root());
        command.env_remove("NO_COLOR");
        command.env("TERM", "xterm-256color");
        folder.environment().into_iter().for_each(|(name, path)| command.env(name, path));
        let program = Program(pair.slave.spawn_command(command).unwrap());
        // SAFETY: the master is open while it is borrowed.
        let file =
            unsafe { BorrowedFd::borrow_raw(pair.master.as_raw_fd().unwrap()) }.try_clone_to_owned().unwrap().into();
        Self {
            folder,
            output: Vec::new(),
            parser: vt100::Parser::new(24.try_into().unwrap(), 80.try_into().unwrap(), 0),
            link: Some((pair.master, file)),
            program,
        }
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.parser.screen()
    }

    pub fn press(&mut self, keys: &str) -> &mut Self {
        self.link.as_mut().unwrap().1.write_all(keys.as_bytes()).unwrap();
        self
    }

    pub fn resize(&mut self, cols: u16, rows: u16) -> &mut Self {
        self.parser.screen_mut().set_size(rows.try_into().unwrap(), cols.try_into().unwrap());
        self.link.as_ref().unwrap().0.resize(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        self
    }

    /// Takes what the program has written, waiting a moment for it. Gives whether there was any.
    fn read(&mut self) -> bool {
        let descriptor = self.link.as_ref().map_or(-1, |(_, file)| file.as_raw_fd());
        let mut watch = libc::pollfd { fd: descriptor, events: libc::POLLIN, revents: 0 };
        // SAFETY: `watch` is one valid `pollfd`.
        let ready = unsafe { libc::poll(&mut watch, 1, 20) } > 0;
        let mut bytes = [0; 1 << 16];
        let count = self.link.as_mut().filter(|_| ready).map_or(0, |(_, file)| file.read(&mut bytes).unwrap_or(0));
        self.parser.process(&bytes[..count]);
        self.output.extend(&bytes[..count]);
        count > 0
    }

    #[track_caller]
    pub fn wait_until(&mut self, what: &str, holds: impl Fn(&str) -> bool) -> &mut Self {
        let start = Instant::now();
        while self.read() || !holds(&self.screen().contents()) {
            assert!(start.elapsed() < PATIENCE, "waited in vain for {what}:\n{}", self.screen().contents());
        }
        self
    }

    #[track_caller]
    pub fn wait_for(&mut self, text: &str) -> &mut Self {
        self.wait_until(text, |screen| screen.contains(text))
    }

    /// The milliseconds from `start` until `text` is first on the screen.
    pub fn time_until(&mut self, text: &str, start: Instant) -> u128 {
        while !self.screen().contents().contains(text) {
            self.read();
            assert!(start.elapsed() < PATIENCE, "waited in vain for {text}:\n{}", self.screen().contents());
        }
        start.elapsed().as_millis()
    }

    pub fn bytes_in_a_second(&mut self) -> usize {
        let (start, before) = (Instant::now(), self.output.len());
        while start.elapsed() < Duration::from_secs(1) {
            self.read();
        }
        self.output.len() - before
    }

    /// Closes our end, as a dropped connection does.
    pub fn hang_up(&mut self) {
        self.link = None;
    }

    pub fn signal(&mut self, signal: i32) {
        // SAFETY: the id is that of our own child, which has not been waited for.
        assert_eq!(unsafe { libc::kill(self.program.0.process_id().unwrap() as i32, signal) }, 0);
    }

    /// Waits until the program has stopped, as a shell does.
    pub fn wait_for_stop(&mut self) {
        let (id, mut status, start) = (self.program.0.process_id().unwrap() as i32, 0, Instant::now());
        // SAFETY: the id is that of our own child, and `status` outlives the call.
        while unsafe { libc::waitpid(id, &mut status, libc::WUNTRACED | libc::WNOHANG) } == 0 {
            self.read();
            assert!(start.elapsed() < PATIENCE, "it did not stop");
        }
        assert!(libc::WIFSTOPPED(status));
    }

    /// Clears the screen and goes back to taking whole lines, as a shell does when it has the terminal again.
    pub fn reset(&mut self) {
        let link = std::os::fd::AsRawFd::as_raw_fd(&self.link.as_ref().unwrap().1);
        // SAFETY: the terminal is open, and any bytes are a valid `termios`.
        unsafe {
            let mut modes: libc::termios = std::mem::zeroed();
            assert_eq!(libc::tcgetattr(link, &mut modes), 0);
            modes.c_lflag |= libc::ICANON | libc::ECHO;
            assert_eq!(libc::tcsetattr(link, libc::TCSANOW, &modes), 0);
        }
        self.parser.process(b"\x1bc");
    }

    /// Waits for the program to end, and gives its exit code.
    pub fn end(&mut self) -> u32 {
        let start = Instant::now();
        loop {
            self.read();
            if let Some(status) = self.program.0.try_wait().unwrap() {
                assert_eq!(status.signal(), None);
                return status.exit_code();
            }
            assert!(start.elapsed() < PATIENCE, "it did not end:\n{}", self.screen().contents());
        }
    }

    pub fn assert_restored(&self) {
        let screen = self.screen();
        assert!(!screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste());
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        let modes = self.link.as_ref().unwrap().0.get_termios().unwrap().local_flags.bits();
        assert_eq!(modes & (libc::ICANON | libc::ECHO), libc::ICANON | libc::ECHO);
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        if matches!(self.0.try_wait(), Ok(None)) {
            let _ = self.0.kill();
            let _ = self.0.wait();
        }
    }
}
