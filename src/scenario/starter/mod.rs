//! A first scenario, guessed from a user's files.

mod guess;
mod roles;
mod write;

use std::path::Path;

use super::{Mode, Origin, Source, rebuild};
use crate::error::Result;

/// The files that a user brings, as they typed them.
pub struct Request<'a> {
    /// The demand, then the sites, then layers. One file may hold several of them.
    pub files: &'a [String],
    pub layers: &'a [String],
    pub roads: Option<&'a str>,
    /// How people travel on the roads.
    pub mode: Option<Mode>,
    /// How many sites to open.
    pub open: Option<usize>,
}

/// The text of a scenario that is to be saved as `out`.
pub fn starter(request: &Request, out: &Path) -> Result<String> {
    let out = std::path::absolute(out).unwrap_or(out.to_owned());
    let cast = roles::cast(request, out.parent().unwrap_or(&out))?;
    let text = write::scenario(&cast, request.open, None);
    // A sensible radius for coverage is known only once the trips are.
    let draft = Source { origin: Origin::Path(out), text, overrides: Vec::new(), inputs: Vec::new() };
    Ok(match rebuild(&draft) {
        Ok(study) => write::scenario(&cast, request.open, study.service_radii().first().copied()),
        Err(_) => draft.text,
    })
}
