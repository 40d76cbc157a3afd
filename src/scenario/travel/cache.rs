//! Routes kept on disk between runs. A cache only saves time, so whatever goes wrong with it is passed over.

use std::fs::{self, File};
use std::io::{self, BufReader, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use flate2::{CrcReader, CrcWriter};

use crate::clock::Clock;
use crate::folders;
use crate::model::{CostColumn, Rounding, Router};
use crate::sort::Sort;
use crate::space::{Routes, SurfaceRoutes};

const MAGIC: &str = "sitefront routes 1";
const EXTENSION: &str = "routes";
/// Beyond this many bytes, the oldest files go.
const ROOM: u64 = 2_000_000_000;
/// In place of a count of points, marks a column that has them all.
const DENSE: u32 = u32::MAX;

/// What works out a study's routes.
pub enum Finder {
    Roads(Routes),
    Surface(SurfaceRoutes),
}

/// A study's routes, with the user's cache behind them.
pub struct CachedRoutes {
    finder: Finder,
    folder: Option<PathBuf>,
}

impl CachedRoutes {
    pub fn new(finder: Finder) -> Self {
        Self { finder, folder: folders::cache() }
    }

    fn file(&self, cutoff: f64, rounding: Rounding) -> Option<CacheFile<'_>> {
        let folder = self.folder.as_deref()?;
        let (checksum, points, sites) = match &self.finder {
            Finder::Roads(routes) => (routes.checksum(), routes.points(), routes.sites()),
            Finder::Surface(routes) => (routes.checksum(), routes.points(), routes.sites()),
        };
        Some(CacheFile::new(folder, &format!("{checksum}-{:x}-{}", cutoff.to_bits(), rounding as u8), points, sites))
    }
}

impl Router for CachedRoutes {
    fn reached(&self, sites: &[usize], cutoff: f64) -> Vec<(u32, f64)> {
        match &self.finder {
            Finder::Roads(routes) => routes.reached(sites, cutoff),
            Finder::Surface(routes) => routes.reached(sites, cutoff),
        }
    }

    fn longest(&self) -> f64 {
        match &self.finder {
            Finder::Roads(routes) => routes.longest(),
            Finder::Surface(routes) => routes.longest(),
        }
    }

    fn recall(&self, cutoff: f64, rounding: Rounding, clock: &Clock) -> Option<Vec<CostColumn>> {
        self.file(cutoff, rounding)?.read(clock).ok()
    }

    fn remember(&self, cutoff: f64, rounding: Rounding, columns: &[&CostColumn], clock: &Clock) {
        if let Some(file) = self.file(cutoff, rounding).filter(|file| file.write(columns, clock).is_ok()) {
            tidy(file.folder, ROOM);
        }
    }
}

/// The file for one set of routes. Reading or writing it gives up once half of a time limit has gone.
struct CacheFile<'a> {
    folder: &'a Path,
    path: PathBuf,
    heading: String,
    points: usize,
    sites: usize,
}

fn require(holds: bool) -> io::Result<()> {
    if holds { Ok(()) } else { Err(io::ErrorKind::InvalidData.into()) }
}

impl<'a> CacheFile<'a> {
    fn new(folder: &'a Path, key: &str, points: usize, sites: usize) -> Self {
        let heading = format!("{MAGIC} {} {key} {points} {sites}\n", env!("CARGO_PKG_VERSION"));
        Self { folder, path: folder.join(format!("{key}.{EXTENSION}")), heading, points, sites }
    }

    fn write(&self, columns: &[&CostColumn], clock: &Clock) -> io::Result<()> {
        let Self { folder, path, heading, .. } = self;
        fs::create_dir_all(folder)?;
        let mut staged = tempfile::Builder::new().suffix(&format!(".{EXTENSION}")).tempfile_in(folder)?;
        let mut out = CrcWriter::new(BufWriter::new(staged.as_file_mut()));
        out.write_all(heading.as_bytes())?;
        for column in columns {
            require(!clock.is_past(0.5))?;
            let (count, points, costs) = match column {
                CostColumn::Dense(costs) => (DENSE, &[][..], costs),
                CostColumn::Sparse(points, costs) => (points.len() as u32, &points[..], costs),
            };
            out.write_all(&count.to_le_bytes())?;
            out.write_all(points.iter().map(|point| point.to_le_bytes()).collect::<Vec<_>>().as_flattened())?;
            out.write_all(costs.iter().map(|cost| cost.to_le_bytes()).collect::<Vec<_>>().as_flattened())?;
        }
        out.write_all(&out.crc().sum().to_le_bytes())?;
        out.flush()?;
        drop(out);
        // No sync: a file that a crash cuts short fails its checksum.
        staged.persist(path).map(drop).map_err(|failure| failure.error)
    }

    fn read(&self, clock: &Clock) -> io::Result<Vec<CostColumn>> {
        let Self { ref path, ref heading, points, sites, .. } = *self;
        let mut input = CrcReader::new(BufReader::new(File::open(path)?));
        require(take(&mut input, heading.len(), u8::from_le_bytes)? == heading.as_bytes())?;
        let mut columns = Vec::with_capacity(sites);
        for _ in 0..sites {
            require(!clock.is_past(0.5))?;
            let count = take(&mut input, 1, u32::from_le_bytes)?[0];
            columns.push(if count == DENSE {
                CostColumn::Dense(take(&mut input, points, f64::from_le_bytes)?)
            } else {
                require(count as usize <= points)?;
                let reached = take(&mut input, count as usize, u32::from_le_bytes)?;
                require(reached.iter().all(|&point| (point as usize) < points))?;
                CostColumn::Sparse(reached, take(&mut input, count as usize, f64::from_le_bytes)?)
            });
        }
        let sum = input.crc().sum();
        require(take(&mut input, 1, u32::from_le_bytes)? == [sum])?;
        Ok(columns)
    }
}

fn take<T, const N: usize>(input: &mut impl Read, count: usize, decode: impl Fn([u8; N]) -> T) -> io::Result<Vec<T>> {
    let mut raw = vec![[0; N]; count];
    input.read_exact(raw.as_flattened_mut())?;
    Ok(raw.into_iter().map(decode).collect())
}

/// Removes our oldest files until the rest fit in `room` bytes. The newest always stays.
fn tidy(folder: &Path, room: u64) {
    let is_ours = |path: &PathBuf| {
        let mut start = [0; MAGIC.len()];
        path.extension().is_some_and(|ending| ending == EXTENSION)
            && path.is_file()
            && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
            && start == MAGIC.as_bytes()
    };
    let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).filter(is_ours);
    let dated = |path: PathBuf| path.metadata().ok().map(|about| (about.modified().ok(), about.len(), path));
    let mut files: Vec<_> = paths.filter_map(dated).collect();
    files.sort_with(Ord::cmp);
    let mut used = files.pop().map_or(0, |(_, bytes, _)| bytes);
    for (_, bytes, path) in files.into_iter().rev() {
        used += bytes;
        if used > room {
            let _ = fs::remove_file(path);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn columns() -> Vec<CostColumn> {
        vec![CostColumn::Dense(vec![1.5, f64::INFINITY, 0.0]), CostColumn::Sparse(vec![2], vec![7.25])]
    }

    /// Whether the routes under `key` had to be worked out, and so were then written.
    fn routed(folder: &Path, key: &str) -> bool {
        let (file, stop) = (CacheFile::new(folder, key, 3, 2), false.into());
        let clock = Clock::new(&stop, std::time::Instant::now(), None);
        match file.read(&clock) {
            Ok(got) => assert_eq!(format!("{got:?}"), format!("{:?}", columns())),
            Err(_) => {
                _ = file.write(&columns().iter().collect::<Vec<_>>(), &clock);
                return true;
            }
        }
        false
    }

    #[test]
    fn routes_are_kept_under_their_key() {
        let folder = tempfile::tempdir().unwrap();
        let cache = folder.path().join("new");
        assert_eq!([routed(&cache, "a"), routed(&cache, "a"), routed(&cache, "b")], [true, false, true]);
    }

    #[test]
    fn a_damaged_or_stale_file_is_replaced() {
        let folder = tempfile::tempdir().unwrap();
        let (cache, path) = (folder.path().to_owned(), folder.path().join("a.routes"));
        routed(&cache, "a");
        let whole = fs::read(&path).unwrap();
        for at in 0..whole.len() {
            let mut flipped = whole.clone();
            flipped[at] ^= 0x40;
            for damaged in [&flipped[..], &whole[..at]] {
                fs::write(&path, damaged).unwrap();
                assert!(routed(&cache, "a"), "byte {at}");
            }
        }
        assert!(!routed(&cache, "a"));
        fs::rename(&path, folder.path().join("b.routes")).unwrap();
        assert!(routed(&cache, "b"));
    }

    #[test]
    fn a_folder_that_cannot_be_made_is_harmless() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let cache = file.path().join("below a file");
        assert!(routed(&cache, "a") && routed(&cache, "a"));
    }

    #[test]
    fn tidying_removes_only_our_own_older_files() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("bus.routes"), "somebody's own list of bus routes").unwrap();
        let cache = folder.path().to_owned();
        assert!(routed(&cache, "a") && routed(&cache, "b"));
        tidy(folder.path(), 0);
        assert!(folder.path().join("bus.routes").exists() && !routed(&cache, "b") && routed(&cache, "a"));
    }
}
