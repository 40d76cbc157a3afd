//! What the room's files hold, and what they are called.

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::decide::{Decisions, Pin, Stakeholder};
use crate::error::{Error, Result};
use crate::text::printable;

pub const FORMAT: u32 = 1;
pub const HOST_FILE: &str = "host.room.json";
/// The host's run, which is large, and changes far less often than the rest.
pub const PLANS_FILE: &str = "plans.room.json";
const GUEST_FILE: (&str, &str) = ("guest-", ".room.json");

/// The most bytes in each kind of file.
pub const LARGEST_GUEST_FILE: u64 = 1 << 18;
pub const LARGEST_HOST_FILE: u64 = 32 << 20;
pub const LARGEST_PLANS_FILE: u64 = 128 << 20;

const LONGEST_NAME: usize = 40;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct HostRecord {
    pub format: u32,
    pub process: u32,
    /// Of the plans' file that the agenda is about.
    pub checksum: String,
    /// `None` until there are plans.
    pub agenda: Option<Agenda>,
}

/// What the host shows everybody.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Agenda {
    pub decisions: Decisions,
    pub selected: Pin,
    pub is_searching: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct GuestRecord {
    pub format: u32,
    /// In microseconds since 1970. Of two terminals with one name, the later has the seat.
    pub joined: u64,
    /// The names of the objectives that the weights are for.
    pub objectives: Vec<String>,
    #[serde(flatten)]
    pub person: Stakeholder,
}

/// A guest's name without spaces round it, if it will do as one.
pub fn checked_name(name: &str) -> Result<&str> {
    let name = name.trim();
    if name.is_empty() || name.chars().count() > LONGEST_NAME || printable(name) != name {
        return Err(Error::input(format!("a name needs 1 to {LONGEST_NAME} characters, and no control codes"))
            .fix("give a name or a role, as in --name Finance"));
    }
    Ok(name)
}

/// The same in any letter case, and safe whatever the name holds.
pub fn guest_file(name: &str) -> String {
    let name = name.to_lowercase();
    let letters: String = name.chars().filter(char::is_ascii_alphanumeric).take(20).collect();
    format!("{}{letters}-{}{}", GUEST_FILE.0, checksum(name.as_bytes()), GUEST_FILE.1)
}

pub fn is_guest_file(file: &str) -> bool {
    file.starts_with(GUEST_FILE.0) && file.ends_with(GUEST_FILE.1)
}

pub fn checksum(bytes: &[u8]) -> String {
    Sha256::digest(bytes)[..6].iter().map(|byte| format!("{byte:02x}")).collect()
}
