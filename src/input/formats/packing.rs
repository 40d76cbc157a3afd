//! Unpacking zip and gzip, within limits that stop a small file from filling the memory.

use std::io::{Cursor, Read};
use std::sync::Arc;

use zip::ZipArchive;

use crate::error::{Error, Result};
use crate::input::files::{self, Bytes, Folder};
use crate::input::limits;
use crate::input::source::damaged;
use crate::text::count;

/// A zip whose members' stated sizes are within the limits.
pub struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    pub names: Vec<String>,
}

pub fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

pub fn is_gzip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\x1f\x8b\x08")
}

/// Refuses an archive that came out of another, as one can hold itself.
pub fn refuse_nested(unpacked: &[u8]) -> Result<()> {
    if is_gzip(unpacked) || is_zip(unpacked) && !Archive::open(unpacked, "zip file")?.is_workbook() {
        return Err(Error::input("this is an archive within an archive").fix("unpack it first"));
    }
    Ok(())
}

/// The most that `packed` may unpack to.
pub fn unpack_limit(packed: &[u8]) -> u64 {
    (packed.len() as u64 * limits::SWELLING).clamp(limits::SMALL_UNPACKED_BYTES, limits::FILE_BYTES)
}

pub fn unpack(stream: impl Read, limit: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    stream.take(limit + 1).read_to_end(&mut bytes).map_err(|cause| damaged("archive", cause))?;
    if bytes.len() as u64 > limit { Err(swells(limit)) } else { Ok(bytes) }
}

fn swells(limit: u64) -> Error {
    Error::input(format!("the file unpacks to more than its limit of {} bytes", count(limit as usize)))
        .fix("if it is sound, unpack it yourself or save the data as CSV")
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8], format: &str) -> Result<Self> {
        let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(|cause| damaged(format, cause))?;
        limits::check(zip.len() as u64, limits::ARCHIVE_MEMBERS, "files in an archive", "unpack it first")?;
        let (mut names, mut total) = (Vec::new(), 0u64);
        for index in 0..zip.len() {
            let member = zip.by_index_raw(index).map_err(|cause| damaged(format, cause))?;
            if member.encrypted() {
                return Err(Error::input("the file has a password").fix("save a copy without one"));
            }
            total = total.saturating_add(member.size());
            names.push(String::from_utf8_lossy(member.name_raw()).replace('\\', "/"));
        }
        if total > unpack_limit(bytes) { Err(swells(unpack_limit(bytes))) } else { Ok(Self { zip, names }) }
    }

    pub fn is_workbook(&self) -> bool {
        self.names.iter().any(|name| name.starts_with("xl/workbook.") || name == "content.xml")
    }
}

impl Folder for Archive<'_> {
    fn beside(&self, path: &str, extension: &str) -> Option<String> {
        files::sidecar_among(self.names.clone(), path, extension)
    }

    /// A member's bytes, which must be no more than it states.
    fn load(&self, name: &str) -> Result<Bytes> {
        let mut zip = self.zip.clone();
        let index = self.names.iter().position(|other| other == name).unwrap_or(usize::MAX);
        let member = zip.by_index(index).map_err(|cause| match cause {
            zip::result::ZipError::UnsupportedArchive(_) | zip::result::ZipError::CompressionMethodNotSupported(_) => {
                Error::input("the zip is compressed in a way that sitefront does not read").fix("unpack it first")
            }
            cause => damaged("archive", cause),
        })?;
        let stated = member.size();
        Ok(Arc::new(unpack(member, stated)?.into()))
    }
}
