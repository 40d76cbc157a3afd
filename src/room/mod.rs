//! A meeting's room: a folder in which each person writes their own file and reads everybody's. Knows nothing of
//! terminals.

mod records;
mod seat;
#[cfg(test)]
mod tests;
mod watcher;

pub use records::{Agenda, GuestRecord, HostRecord, checked_name};
pub use seat::Seat;
pub use watcher::{RoomState, Watcher};
