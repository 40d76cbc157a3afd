//! The user's own folders. Unit tests get none, so that they neither read nor write a real one.

use std::env;
use std::path::PathBuf;

/// Where routes are kept: `SITEFRONT_CACHE`, where an empty value turns the cache off, or else the user's cache folder.
pub fn cache() -> Option<PathBuf> {
    let folder = match env::var_os("SITEFRONT_CACHE") {
        Some(named) => Some(PathBuf::from(named)).filter(|folder| !folder.as_os_str().is_empty()),
        None => ours("XDG_CACHE_HOME", dirs::cache_dir()),
    };
    folder.filter(|_| !cfg!(test))
}

/// Where runs go when their own folder cannot be written to.
pub fn state() -> Option<PathBuf> {
    ours("XDG_STATE_HOME", dirs::state_dir().or_else(|| Some(dirs::home_dir()?.join(".local/state"))))
        .filter(|_| !cfg!(test))
}

/// `dirs` reads the XDG variables only on Linux, and people set them on other systems too.
fn ours(variable: &str, usual: Option<PathBuf>) -> Option<PathBuf> {
    let named = env::var_os(variable).map(PathBuf::from).filter(|folder| folder.is_absolute());
    Some(named.or(usual)?.join("sitefront"))
}
