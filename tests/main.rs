//! The tests that use sitefront from outside: through the real binary, a real pseudo-terminal, or the public library.

mod commands;
mod library;
mod reports;
mod scenario;
mod search;
mod terminal;
mod util;
