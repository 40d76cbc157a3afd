//! The real terminal: its events, its threads and its bytes.

mod event_loop;
mod events;
mod paint;
mod terminal;

pub use event_loop::run;
#[cfg(any(test, feature = "internals"))]
pub use paint::Painter;
