//! A first scenario, guessed from a user's files.

mod guess;
mod matrix;
mod member;
mod roles;
mod text;
mod write;

use std::path::Path;

use super::{Mode, Origin, Source, rebuild};
use crate::error::Result;
pub use text::Starter;
use write::Findings;

/// The usual standard of access in rural planning, in minutes.
const AN_HOUR: f64 = 60.0;

/// The files that a user brings, as they typed them.
#[derive(Default)]
pub struct Request<'a> {
    /// The demand, then the sites, then layers. One file may hold several of them.
    pub files: &'a [String],
    pub layers: &'a [String],
    pub roads: Option<&'a str>,
    pub matrix: Option<&'a str>,
    pub surface: Option<&'a str>,
    /// How people travel on the roads.
    pub mode: Option<Mode>,
    /// How many sites to open.
    pub open: Option<usize>,
    /// In place of the number that is guessed, be it of sites to open, to add or to close.
    pub count: Option<usize>,
    /// In place of the column that is guessed.
    pub weight: Option<&'a str>,
    /// What would be taken for the demand is the sites, and the other way round.
    pub is_swapped: bool,
}

/// A scenario that is to be saved as `out`.
pub fn starter(request: &Request, out: &Path) -> Result<Starter> {
    let out = std::path::absolute(out).unwrap_or(out.to_owned());
    let cast = roles::cast(request, out.parent().unwrap_or(&out))?;
    let draft = write::scenario(&cast, request, Findings::default());
    // Sensible objectives are known only once the trips are.
    let source =
        Source { origin: Origin::Path(out), text: draft.text.clone(), overrides: Vec::new(), inputs: Vec::new() };
    let Ok(study) = rebuild(&source) else { return Ok(draft) };
    let (demand, travel) = (&study.problem.demand, &study.problem.travel);
    let has_no_trip = |(point, trip): (usize, f64)| trip.is_infinite() && !demand.is_empty_at(point);
    let trips = || travel.nearest_of_many(&Vec::from_iter(0..study.problem.sites.len())).into_iter().enumerate();
    // Across a surface, someone on an island reaches only a site of their own.
    let strands = study.crosses_country || (travel.spots().is_none() && trips().any(has_no_trip));
    let usual_trip =
        if study.crosses_country { Some(AN_HOUR) } else { super::radii::chosen(&study.problem).first().copied() };
    Ok(write::scenario(&cast, request, Findings { usual_trip, strands }))
}
