//! Map projections as PROJ strings. They carry no datum: `datum.rs` does the shifting.

use std::sync::LazyLock;

use proj4rs::Proj;
use proj4rs::adaptors::transform_xy;

use super::datum::{Angles, Datum};

/// Variants of a method that `proj4rs` would read past, and so misplace.
const UNSUPPORTED: [&str; 2] = ["+hyperbolic", "+R_A"];

/// With no datum of its own, this shifts nothing.
static ANGLES: LazyLock<Proj> =
    LazyLock::new(|| Proj::from_proj_string("+proj=longlat +ellps=WGS84").expect("PROJ strings name WGS 84"));

/// The value of `+key=` in a PROJ string.
pub fn word<'a>(proj: &'a str, key: &str) -> Option<&'a str> {
    proj.split_whitespace().find_map(|word| word.trim_start_matches('+').strip_prefix(key)?.strip_prefix('='))
}

/// `None` for a projection that we cannot undo.
pub fn parse(proj: &str) -> Option<Proj> {
    let shifts = |word: &&str| ["datum", "towgs84", "nadgrids"].iter().any(|key| self::word(word, key).is_some());
    let mut words: Vec<String> = proj.split_whitespace().filter(|word| !shifts(word)).map(str::to_owned).collect();
    if let Some(datum) = word(proj, "datum") {
        words.push(format!("+ellps={}", Datum::of_proj_word(datum)?.0));
    }
    let projection = Proj::from_proj_string(&words.join(" ")).ok()?;
    let has_unit = projection.to_meter().is_normal() && projection.to_meter() > 0.0;
    let is_supported = !words.iter().any(|word| UNSUPPORTED.contains(&word.as_str()));
    (has_unit && is_supported && projection.has_inverse() && !projection.is_geocent()).then_some(projection)
}

/// Longitude from Greenwich and latitude, on the projection's own datum.
pub fn to_angles(projection: &Proj, (x, y): (f64, f64)) -> Option<Angles> {
    transform_xy(projection, &ANGLES, x, y).ok()
}

pub fn of_angles(projection: &Proj, (lon, lat): Angles) -> Option<(f64, f64)> {
    transform_xy(&ANGLES, projection, lon, lat).ok()
}
