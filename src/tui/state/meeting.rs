//! This terminal's part in a meeting.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use crate::decide::{Pin, Stakeholder};
use crate::error::Result;
use crate::room::{Agenda, GuestRecord, RoomState, Seat, Watcher, checked_name};
use crate::run::Run;
use crate::tui::task_handle::TaskHandle;

pub struct Meeting {
    pub folder: PathBuf,
    /// This guest's name; `None` for the host.
    pub guest: Option<String>,
    pub seat: Arc<Mutex<Seat>>,
    /// See [`Seat::joined`].
    pub joined: u64,
    pub room: RoomState,
    /// The guests as they were when they were last given their places among the people.
    pub seated: Vec<GuestRecord>,
    /// What was last written to the room, or is being written.
    pub shared: Option<Shared>,
    pub writing: Option<TaskHandle>,
}

/// What one terminal puts in the room.
#[derive(Clone)]
pub enum Shared {
    Host(Arc<Run>, Box<Agenda>),
    /// With the objectives' names.
    Guest(Vec<String>, Stakeholder),
}

/// What the screens need to know of a meeting.
#[derive(Default)]
pub struct Attendance {
    /// This guest's name; `None` for the host.
    pub me: Option<String>,
    /// Each guest's name, and whether they are there now.
    pub guests: Vec<(String, bool)>,
    pub has_host: bool,
    pub host_is_searching: bool,
    pub host_selection: Option<Pin>,
    /// How to join, and any files that are passed over.
    pub invitation: String,
    pub faults: Vec<String>,
}

impl Meeting {
    pub fn host(folder: PathBuf) -> Result<Self> {
        Ok(Self::new(Seat::of_host(&folder)?, folder, None))
    }

    pub fn join(folder: PathBuf, name: &str) -> Result<Self> {
        let name = checked_name(name).map_err(|error| error.at("--name"))?;
        Ok(Self::new(Seat::of_guest(&folder)?, folder, Some(name.to_owned())))
    }

    fn new(seat: Seat, folder: PathBuf, guest: Option<String>) -> Self {
        let (room, seated, shared, writing) = Default::default();
        let folder = std::path::absolute(&folder).unwrap_or(folder);
        Self { folder, guest, joined: seat.joined(), seat: Arc::new(Mutex::new(seat)), room, seated, shared, writing }
    }

    pub fn watcher(&self) -> Watcher {
        Watcher::new(&self.folder, self.guest.is_some())
    }
}

impl PartialEq for Shared {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Host(run, agenda), Self::Host(other_run, other)) => Arc::ptr_eq(run, other_run) && agenda == other,
            (Self::Guest(names, person), Self::Guest(other_names, other)) => (names, person) == (other_names, other),
            _ => false,
        }
    }
}

impl Attendance {
    /// Whether this person is there now, if they have a terminal of their own.
    pub fn presence(&self, person: &Stakeholder) -> Option<bool> {
        self.guests.iter().find(|(name, _)| person.is_called(name)).map(|(_, is_present)| *is_present)
    }
}
