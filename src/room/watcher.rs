//! Reading the room. Nothing in it is trusted: a file that cannot be used is named, and what it last held stands.

use std::collections::BTreeMap;
use std::fs::{self, File, Metadata, TryLockError};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use serde::de::DeserializeOwned;

use super::records::{self, FORMAT, HOST_FILE, LARGEST_GUEST_FILE, LARGEST_HOST_FILE, LARGEST_PLANS_FILE, PLANS_FILE};
use super::{GuestRecord, HostRecord};
use crate::decide::are_weights;
use crate::model::tolerance;
use crate::run::Run;

const MOST_GUESTS: usize = 64;
/// Of the guests' files, good or bad, and of all the folder's entries.
const MOST_FILES: usize = 4 * MOST_GUESTS;
const MOST_ENTRIES: usize = 10_000;
/// A file this young could change again without a change in its time.
const YOUNG: Duration = Duration::from_millis(50);

#[derive(Clone, Debug, PartialEq)]
pub struct Attendee<T> {
    pub record: T,
    /// Their process is running, and their file is whole.
    pub is_present: bool,
}

#[derive(Clone, Default)]
pub struct RoomState {
    pub host: Option<Attendee<HostRecord>>,
    /// Whether the plans' file is the one that the host's agenda is about.
    pub has_plans: bool,
    /// Those plans, for a watcher that reads them.
    pub run: Option<Arc<Run>>,
    /// In the order of their files' names.
    pub guests: Vec<Attendee<GuestRecord>>,
    /// Each file that cannot be used, and why.
    pub faults: Vec<String>,
}

pub struct Watcher {
    folder: PathBuf,
    reads_plans: bool,
    host: Watched<HostRecord>,
    plans: Watched<Option<Arc<Run>>>,
    guests: BTreeMap<String, Watched<GuestRecord>>,
    has_looked: bool,
}

/// One file, which is read again only when it has changed.
struct Watched<T> {
    stamp: Option<Stamp>,
    checksum: String,
    last_good: Option<T>,
    fault: Option<&'static str>,
    is_locked: bool,
}

type Stamp = (u64, u64, Option<SystemTime>);

impl Watcher {
    pub fn new(folder: &Path, reads_plans: bool) -> Self {
        let (host, plans, guests) = (Watched::new(), Watched::new(), BTreeMap::new());
        Self { folder: folder.to_owned(), reads_plans, host, plans, guests, has_looked: false }
    }

    /// The room, if anything in it has changed since the last look.
    pub fn look(&mut self) -> Option<RoomState> {
        let mut has_changed = !std::mem::replace(&mut self.has_looked, true);
        has_changed |= self.host.refresh(&self.folder.join(HOST_FILE), LARGEST_HOST_FILE, decode);
        let path = self.folder.join(PLANS_FILE);
        let plans = |bytes: &[u8]| {
            self.reads_plans.then(|| Run::parse(bytes, &path).map(Arc::new)).transpose().map_err(|_| DAMAGED)
        };
        has_changed |= self.plans.refresh(&path, LARGEST_PLANS_FILE, plans);

        let entries = fs::read_dir(&self.folder).into_iter().flatten().flatten().take(MOST_ENTRIES);
        let files = entries.filter_map(|entry| entry.file_name().into_string().ok());
        let files: Vec<String> = files.filter(|file| records::is_guest_file(file)).collect();
        let before = self.guests.len();
        self.guests.retain(|file, _| files.contains(file));
        has_changed |= self.guests.len() < before;
        for file in files {
            if self.guests.len() < MOST_FILES || self.guests.contains_key(&file) {
                let watched = self.guests.entry(file.clone()).or_insert_with(Watched::new);
                has_changed |= watched.refresh(&self.folder.join(&file), LARGEST_GUEST_FILE, |it| guest(it, &file));
            }
        }
        has_changed.then(|| self.state())
    }

    fn state(&self) -> RoomState {
        let agenda = self.host.last_good.as_ref().and_then(|host| host.agenda.as_ref());
        let has_plans = self.plans.fault.is_none()
            && agenda.is_some()
            && self.host.last_good.iter().all(|host| host.checksum == self.plans.checksum);
        let fits = |run: &Arc<Run>| {
            let count = run.objectives.len();
            agenda.is_some_and(|it| it.decisions.misfit(count).is_none() && it.selected.values.len() == count)
        };
        let guests = self.guests.iter().map(|(file, watched)| (file.as_str(), watched.fault));
        let faults = [(HOST_FILE, self.host.fault), (PLANS_FILE, self.plans.fault)].into_iter().chain(guests);
        RoomState {
            host: self.host.attendee(),
            has_plans,
            run: self.plans.last_good.clone().flatten().filter(|run| has_plans && fits(run)),
            guests: self.guests.values().filter_map(Watched::attendee).take(MOST_GUESTS).collect(),
            faults: faults.filter_map(|(file, fault)| Some(format!("{file} is passed over, as {}", fault?))).collect(),
        }
    }
}

const DAMAGED: &str = "it is damaged";

fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, &'static str> {
    #[derive(serde::Deserialize)]
    struct Head {
        format: u32,
    }
    match serde_json::from_slice(bytes) {
        Ok(Head { format: FORMAT }) => serde_json::from_slice(bytes).map_err(|_| DAMAGED),
        Ok(_) => Err("it is from another version of sitefront"),
        Err(_) => Err(DAMAGED),
    }
}

fn guest(bytes: &[u8], file: &str) -> Result<GuestRecord, &'static str> {
    let mut record: GuestRecord = decode(bytes)?;
    let (name, weights) = (&record.person.name, &record.person.weights);
    // Otherwise anybody could speak for anybody, from a file of their own.
    if records::checked_name(name).ok() != Some(name) || records::guest_file(name) != file {
        return Err("the name in it is not its own");
    }
    let total: f64 = weights.iter().sum();
    if !are_weights(weights, record.objectives.len()) {
        return Err("its weights do not add up");
    } else if (total - 1.0).abs() > tolerance::EQUAL {
        // Larger weights would make for larger regrets, and so for a larger say.
        record.person.weights.iter_mut().for_each(|weight| *weight /= total);
    }
    Ok(record)
}

impl<T: Clone> Watched<T> {
    fn new() -> Self {
        Self { stamp: None, checksum: String::new(), last_good: None, fault: None, is_locked: false }
    }

    fn attendee(&self) -> Option<Attendee<T>> {
        Some(Attendee { record: self.last_good.clone()?, is_present: self.is_locked && self.fault.is_none() })
    }

    /// Gives whether anything about the file has changed.
    fn refresh(&mut self, path: &Path, most: u64, parse: impl Fn(&[u8]) -> Result<T, &'static str>) -> bool {
        let before = (self.checksum.clone(), self.fault, self.is_locked);
        if let Err(fault) = self.read(path, most, parse) {
            (self.stamp, self.checksum, self.fault, self.is_locked) = (None, String::new(), fault, false);
        }
        before != (self.checksum.clone(), self.fault, self.is_locked)
    }

    /// A file that is not there is no fault.
    fn read(
        &mut self,
        path: &Path,
        most: u64,
        parse: impl Fn(&[u8]) -> Result<T, &'static str>,
    ) -> Result<(), Option<&'static str>> {
        let unreadable = |cause: io::Error| (cause.kind() != io::ErrorKind::NotFound).then_some("it cannot be read");
        let file = open(path).map_err(unreadable)?;
        let about = file.metadata().map_err(unreadable)?;
        if !about.is_file() || about.len() > most {
            return Err(Some(if about.is_file() { "it is too large" } else { "it is not a plain file" }));
        }
        let is_locked = matches!(file.try_lock_shared(), Err(TryLockError::WouldBlock));
        // A writer lets go of a file just after putting another in its place.
        if is_locked || path.symlink_metadata().is_ok_and(|now| stamp(&now) == stamp(&about)) {
            self.is_locked = is_locked;
        }
        if self.stamp == Some(stamp(&about)) {
            return Ok(());
        }
        let is_young = about.modified().ok().and_then(|time| time.elapsed().ok()).is_some_and(|age| age < YOUNG);
        let mut bytes = Vec::new();
        file.take(most).read_to_end(&mut bytes).map_err(unreadable)?;
        self.stamp = Some(stamp(&about)).filter(|_| !is_young);
        let checksum = records::checksum(&bytes);
        if checksum != self.checksum {
            self.checksum = checksum;
            self.fault = parse(&bytes).map(|record| self.last_good = Some(record)).err();
        }
        Ok(())
    }
}

fn stamp(about: &Metadata) -> Stamp {
    #[cfg(unix)]
    let inode = std::os::unix::fs::MetadataExt::ino(about);
    #[cfg(not(unix))]
    let inode = 0;
    (inode, about.len(), about.modified().ok())
}

/// Follows no link, and does not wait on a pipe.
fn open(path: &Path) -> io::Result<File> {
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::custom_flags(&mut options, libc::O_NOFOLLOW | libc::O_NONBLOCK);
    options.read(true).open(path)
}
