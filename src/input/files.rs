//! Where files come from, and a record of which were read.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::{fs, thread};

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::limits;
use crate::error::{Error, Result};
use crate::sort::Sort;
use crate::text::closest;

/// Files built into the binary, by name.
pub type Bundle = &'static [(&'static str, &'static [u8])];

/// Files that a program holds in memory, by name.
pub type Held = Arc<BTreeMap<String, Bytes>>;

/// A file's contents, shared with the thread that hashes them.
pub type Bytes = Arc<Cow<'static, [u8]>>;

/// Files this large are hashed on another thread while they are parsed.
const HASH_ASIDE_BYTES: usize = 1 << 20;

/// What a saved run keeps of an input file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Checksum {
    pub name: String,
    pub sha256: String,
    pub bytes: u64,
}

/// Somewhere that holds a file's sidecars: a folder or an archive.
pub trait Folder {
    /// The path of the file beside `path` with another extension, in any mix of cases.
    fn beside(&self, path: &str, extension: &str) -> Option<String>;

    fn load(&self, path: &str) -> Result<Bytes>;

    /// A file's bytes, without counting it among a study's inputs.
    fn peek(&self, path: &str) -> Result<Bytes> {
        self.load(path)
    }
}

/// A folder on disk or a set in memory, against which paths are resolved.
#[derive(Debug)]
pub struct Files {
    home: Home,
    read: Mutex<BTreeMap<String, Arc<OnceLock<Checksum>>>>,
}

#[derive(Debug)]
enum Home {
    Disk(PathBuf),
    Memory(Held),
}

impl Files {
    /// Relative paths start at `folder`; `""` is the working folder.
    pub fn on_disk(folder: impl Into<PathBuf>) -> Self {
        Self { home: Home::Disk(folder.into()), read: Mutex::default() }
    }

    pub fn built_in(bundle: Bundle) -> Self {
        let file = |(name, bytes): &(&str, &'static [u8])| (name.to_string(), Arc::new(Cow::Borrowed(*bytes)));
        Self::in_memory(Arc::new(bundle.iter().map(file).collect()))
    }

    pub fn in_memory(files: Held) -> Self {
        Self { home: Home::Memory(files), read: Mutex::default() }
    }

    /// A file's bytes. Its checksum is recorded.
    pub fn load(&self, path: &str) -> Result<Bytes> {
        self.contents(path).inspect(|bytes| self.record(path, bytes))
    }

    /// Fails as loading a missing file would, without reading one that is there.
    pub fn expect(&self, path: &str) -> Result<()> {
        match &self.home {
            Home::Disk(folder) if resolve(folder, path).is_file() => Ok(()),
            _ => self.contents(path).map(drop),
        }
    }

    fn contents(&self, path: &str) -> Result<Bytes> {
        let bytes = match &self.home {
            Home::Memory(files) => files.get(path.trim_start_matches("./")).cloned().ok_or_else(|| self.missing(path)),
            Home::Disk(folder) => self.load_from_disk(&resolve(folder, path), path).map(Cow::Owned).map(Arc::new),
        };
        bytes.map_err(|error| error.in_file(path))
    }

    /// Everything read so far, in order of name.
    pub fn checksums(&self) -> Vec<Checksum> {
        self.read.lock().unwrap_or_else(PoisonError::into_inner).values().map(|sum| sum.wait().clone()).collect()
    }

    fn load_from_disk(&self, full: &Path, path: &str) -> Result<Vec<u8>> {
        let failure = |cause: io::Error| match cause.kind() {
            io::ErrorKind::NotFound => self.missing(path),
            _ => Error::input(format!("cannot read the file: {cause}")),
        };
        let too_large = |size| limits::check(size, limits::FILE_BYTES, "bytes", "cut the file down to the study area");
        let file = fs::File::open(full).map_err(failure)?;
        let about = file.metadata().map_err(failure)?;
        if about.is_dir() {
            return Err(Error::input("this is a folder, not a file").fix("name a file inside it"));
        }
        #[cfg(unix)]
        if std::os::unix::fs::FileTypeExt::is_char_device(&about.file_type()) {
            return Err(Error::input("this is a device, not a file"));
        }
        too_large(about.len())?;
        let mut bytes = Vec::with_capacity(about.len() as usize);
        file.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes).map_err(failure)?;
        too_large(bytes.len() as u64)?;
        Ok(bytes)
    }

    fn record(&self, path: &str, bytes: &Bytes) {
        let slot = Arc::new(OnceLock::new());
        self.read.lock().unwrap_or_else(PoisonError::into_inner).insert(path.to_owned(), Arc::clone(&slot));
        let (name, shared) = (path.to_owned(), Arc::clone(bytes));
        let hash = move || {
            let sha256 = Sha256::digest(&**shared).iter().map(|byte| format!("{byte:02x}")).collect();
            slot.get_or_init(|| Checksum { name, sha256, bytes: shared.len() as u64 });
        };
        if bytes.len() < HASH_ASIDE_BYTES || thread::Builder::new().spawn(hash.clone()).is_err() {
            hash();
        }
    }

    /// The paths of the files in the same folder as `path`, written as it is.
    fn neighbours(&self, path: &str) -> Vec<String> {
        let prefix = &path[..path.len() - file_name(path).len()];
        let mut paths: Vec<String> = match &self.home {
            Home::Memory(files) => files.keys().cloned().collect(),
            Home::Disk(folder) => {
                let entries = fs::read_dir(resolve(folder, prefix).join(".")).into_iter().flatten().flatten();
                entries.map(|entry| format!("{prefix}{}", entry.file_name().to_string_lossy())).collect()
            }
        };
        paths.sort_with(Ord::cmp);
        paths
    }

    fn missing(&self, path: &str) -> Error {
        let mut error = Error::input("there is no such file");
        if let Home::Disk(folder) = &self.home
            && !folder.as_os_str().is_empty()
            && Path::new(path).is_relative()
        {
            error = error.note(format!("paths start from the folder {}", folder.display()));
        }
        let neighbours = self.neighbours(path);
        let names = neighbours.iter().map(|other| file_name(other));
        // A shared extension alone would make any two short names look alike.
        let alike = names.filter(|name| closest(stem(path), [stem(name)]).is_some());
        match closest(file_name(path), alike) {
            Some(near) => error.fix(format!("did you mean \"{}{near}\"?", &path[..path.len() - file_name(path).len()])),
            None => error.fix("check the name and the folder"),
        }
    }
}

impl Folder for Files {
    fn beside(&self, path: &str, extension: &str) -> Option<String> {
        sidecar_among(self.neighbours(path), path, extension)
    }

    fn load(&self, path: &str) -> Result<Bytes> {
        Files::load(self, path)
    }

    fn peek(&self, path: &str) -> Result<Bytes> {
        self.contents(path)
    }
}

/// Paths written on Windows work elsewhere too.
fn resolve(folder: &Path, path: &str) -> PathBuf {
    Some(folder.join(path)).filter(|full| full.exists()).unwrap_or_else(|| folder.join(path.replace('\\', "/")))
}

pub(super) fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// The file's name without its last extension.
pub(super) fn stem(path: &str) -> &str {
    file_name(path).rsplit_once('.').map_or(file_name(path), |(stem, _)| stem)
}

/// The last extension, in lower case.
pub(super) fn extension(path: &str) -> String {
    file_name(path).rsplit_once('.').map_or(String::new(), |(_, extension)| extension.to_lowercase())
}

pub(super) fn sidecar_among(paths: Vec<String>, path: &str, extension: &str) -> Option<String> {
    let base = &path[..path.len() - file_name(path).len() + stem(path).len()];
    let wanted = format!("{base}.{extension}").to_lowercase();
    paths.into_iter().filter(|other| other.to_lowercase() == wanted).min_by_key(|other| !other.starts_with(base))
}
