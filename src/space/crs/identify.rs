//! Recognising a registered system that comes without its code, as in every `.prj` file.

use proj4rs::Proj;

use super::datum::letters;
use super::projection::{self, to_angles};
use super::registry::{self, Entry};
use super::wkt::Summary;

/// The system on `datum` that puts coordinates in the same places as `own`.
pub fn by_projection(own: &Proj, degrees_per_unit: Option<f64>, name: &str, datum: usize) -> Option<Entry> {
    const SAME_RADIANS: f64 = 2e-9;
    let [x, y] = [own.false_easting(), own.false_northing()].map(|metres| metres / own.to_meter());
    let probes = if own.is_latlong() { [(0.1, 0.2); 2] } else { [(x + 9e4, y + 2e5), (x - 3e5, y + 4e4)] };
    let places = |projection: &Proj| probes.map(|at| to_angles(projection, at));
    let own_places = places(own);
    let agrees = |entry: &Entry| {
        let is_same = |a: Option<(f64, f64)>, b: Option<(f64, f64)>| {
            a.zip(b).is_some_and(|(a, b)| (a.0 - b.0).hypot(a.1 - b.1) < SAME_RADIANS)
        };
        entry.degrees_per_unit == degrees_per_unit
            && projection::parse(entry.proj)
                .is_some_and(|other| own_places.into_iter().zip(places(&other)).all(|(a, b)| is_same(a, b)))
    };
    let usual = ["EPSG:4326", "EPSG:3857"].into_iter().filter_map(registry::entry).filter(|entry| entry.datum == datum);
    usual.into_iter().find(agrees).or_else(|| likeliest(registry::on_datum(datum).filter(agrees), name))
}

/// The system on `datum` that ESRI writes with the same method and parameters, some of which only ESRI uses.
pub fn by_esri_text(own: &Summary, datum: usize) -> Option<Entry> {
    let candidates: Vec<Entry> = registry::on_datum(datum).collect();
    let twins = registry::texts().filter_map(|texts| {
        let entry = candidates.iter().find(|entry| entry.code == texts.code)?;
        own.projects_like(&Summary::of(texts.esri?)).then_some(*entry)
    });
    likeliest(twins, &own.name)
}

/// Some systems have twins that differ only in name or in the order of their axes. EPSG's come before ESRI's.
fn likeliest(twins: impl Iterator<Item = Entry>, name: &str) -> Option<Entry> {
    let unlikeness =
        |entry: &Entry| if name.is_empty() { 0 } else { strsim::levenshtein(&letters(name), &letters(entry.name)) };
    twins.min_by_key(|entry| (entry.code.starts_with("ESRI"), unlikeness(entry)))
}
