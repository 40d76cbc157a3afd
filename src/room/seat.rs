//! One person's place in the room: the file that only they write. They hold a lock on it, which ends with their
//! process, and so shows the others that they are there without any heartbeat.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Serialize;

use super::records::{self, FORMAT, HOST_FILE, LARGEST_GUEST_FILE, LARGEST_HOST_FILE, LARGEST_PLANS_FILE, PLANS_FILE};
use super::{Agenda, GuestRecord, HostRecord, Watcher};
use crate::decide::Stakeholder;
use crate::error::{Error, Result};
use crate::run::Run;
use crate::save;
use crate::text::count;

pub struct Seat {
    folder: PathBuf,
    /// When it was taken, as in [`GuestRecord::joined`].
    joined: u64,
    held: Option<File>,
    /// The plans that a host wrote last, and their checksum.
    plans: Option<(Arc<Run>, String)>,
}

impl Seat {
    fn new(folder: &Path) -> Self {
        let joined = std::time::UNIX_EPOCH.elapsed().map_or(0, |since| since.as_micros() as u64);
        Self { folder: folder.to_owned(), joined, held: None, plans: None }
    }

    /// Makes the folder if need be. Fails if it has a host.
    pub fn of_host(folder: &Path) -> Result<Self> {
        let unusable = |why: &str| Error::input(why).in_file(folder.display()).fix("name a folder for --room");
        fs::create_dir_all(folder).map_err(|cause| match folder.exists() {
            true => unusable("it is a file, where a folder is needed"),
            false => save::failure(folder, &cause),
        })?;
        if let Some(host) = Watcher::new(folder, false).look().and_then(|room| room.host).filter(|it| it.is_present) {
            return Err(Error::input(format!("this room has a host, in process {}", host.record.process))
                .in_file(folder.display())
                .fix("take part with `sitefront join`, end that process, or choose another folder"));
        }
        let mut seat = Self::new(folder);
        seat.write_host(None)?;
        Ok(seat)
    }

    /// Fails now if the guest could not write there later.
    pub fn of_guest(folder: &Path) -> Result<Self> {
        if !folder.is_dir() {
            let fix = "give the folder that the host named in `sitefront meet TARGET --room FOLDER`";
            return Err(Error::input("there is no such room").in_file(folder.display()).fix(fix));
        }
        let seat = Self::new(folder);
        fs::read_dir(folder).and_then(|_| seat.stage(&[])).map_err(|cause| seat.failure("", &cause))?;
        Ok(seat)
    }

    /// Whether nothing has been written from it yet.
    pub fn is_empty(&self) -> bool {
        self.held.is_none()
    }

    pub fn joined(&self) -> u64 {
        self.joined
    }

    /// Writes the plans too, if they are new or their file `is_lost`.
    pub fn write_agenda(&mut self, run: Arc<Run>, is_lost: bool, agenda: Agenda) -> Result<()> {
        if is_lost || !self.plans.as_ref().is_some_and(|(written, _)| Arc::ptr_eq(written, &run)) {
            let bytes = self.encode(&run, LARGEST_PLANS_FILE)?;
            self.replace(PLANS_FILE, &bytes)?;
            self.plans = Some((run, records::checksum(&bytes)));
        }
        self.write_host(Some(agenda))
    }

    fn write_host(&mut self, agenda: Option<Agenda>) -> Result<()> {
        let checksum = self.plans.as_ref().map(|(_, checksum)| checksum.clone()).unwrap_or_default();
        let record = HostRecord { format: FORMAT, process: std::process::id(), checksum, agenda };
        let bytes = self.encode(&record, LARGEST_HOST_FILE)?;
        self.held = Some(self.replace(HOST_FILE, &bytes)?);
        Ok(())
    }

    pub fn write_guest(&mut self, objectives: Vec<String>, person: Stakeholder) -> Result<()> {
        let file = records::guest_file(&person.name);
        let record = GuestRecord { format: FORMAT, joined: self.joined, objectives, person };
        self.held = Some(self.replace(&file, &self.encode(&record, LARGEST_GUEST_FILE)?)?);
        Ok(())
    }

    fn encode(&self, record: &impl Serialize, most: u64) -> Result<Vec<u8>> {
        let bytes = serde_json::to_vec(record).map_err(|cause| Error::other(cause.to_string()))?;
        if bytes.len() as u64 > most {
            return Err(Error::other(format!(
                "there is more to share than the limit of {} kB",
                count(most as usize >> 10)
            ))
            .in_file(self.folder.display())
            .fix("keep fewer plans"));
        }
        Ok(bytes)
    }

    /// Unlike [`save::write`], this never follows a link, as others can write in the folder.
    fn replace(&self, file: &str, bytes: &[u8]) -> Result<File> {
        let staged = self.stage(bytes).map_err(|cause| self.failure(file, &cause))?;
        staged.persist(self.folder.join(file)).map_err(|cause| self.failure(file, &cause.error))
    }

    fn stage(&self, bytes: &[u8]) -> io::Result<tempfile::NamedTempFile> {
        let mut staged = tempfile::Builder::new().prefix(".sitefront-").tempfile_in(&self.folder)?;
        // Where the file system has no locks, everybody is shown as away, and all else works.
        let _ = staged.as_file().try_lock();
        staged.write_all(bytes)?;
        // The folder's permissions decide who may read it, whatever this person's umask is.
        #[cfg(unix)]
        staged.as_file().set_permissions(std::os::unix::fs::PermissionsExt::from_mode(0o644))?;
        Ok(staged)
    }

    fn failure(&self, file: &str, cause: &io::Error) -> Error {
        let path = self.folder.join(file);
        match cause.kind() {
            io::ErrorKind::PermissionDenied if path.is_file() => {
                Error::other("this place in the room is another user's")
                    .in_file(path.display())
                    .fix("choose another name, or another folder")
            }
            io::ErrorKind::PermissionDenied => Error::other("you may not write in this room")
                .in_file(self.folder.display())
                .fix("ask its owner to open it to your group, with `chgrp GROUP FOLDER` and `chmod 1770 FOLDER`"),
            _ => save::failure(&path, cause),
        }
    }
}
