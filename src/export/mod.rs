//! A plan, or many, as files that a GIS or a spreadsheet opens. Knows nothing of the terminal.

mod choice;
mod formats;
mod layer;
mod layers;
mod output;

use std::path::{Path, PathBuf};

use serde_json::json;

pub use choice::{Choice, Named};
pub use formats::harmless;
pub use layers::Part;
pub use output::{Written, guard};

use crate::error::{Error, Result};
use crate::space::{Crs, Transform};
use formats::{Contents, Format};
use layers::Builder;

#[derive(Clone, Default)]
pub struct Options {
    /// When empty: the sites, or everything in a format that holds many layers.
    pub parts: Vec<Part>,
    /// The system to convert to. Without it, the inputs' own; for GeoJSON, longitude and latitude.
    pub crs: Option<Crs>,
}

/// Fails now for a path or options that [`write`] would refuse whatever the plan.
pub fn check(options: &Options, path: &Path) -> Result<()> {
    let format = formats::of(path)?;
    if options.parts.len() > 1 && !format.holds_many_layers {
        return Err(Error::input(format!("a .{} file holds one layer", format.extension))
            .in_file(path.display())
            .fix("export each layer to a file of its own, or all of them to .gpkg or .json"));
    }
    Ok(())
}

/// The existing files that writing to `path` would replace or remove.
pub fn overwrites(path: &Path) -> Vec<PathBuf> {
    let companions = formats::of(path).map_or(&[][..], |format| format.companions);
    let all = [path.to_owned()].into_iter().chain(companions.iter().map(|extension| beside(path, extension)));
    all.filter(|path| path.is_file()).collect()
}

/// Writes the format that `path`'s extension names, whole or not at all.
pub fn write(choice: &Choice, options: &Options, path: &Path) -> Result<Written> {
    check(options, path)?;
    let (format, replaced) = (formats::of(path)?, overwrites(path));
    guard(choice.run, &replaced)?;
    let mut warnings = Vec::from_iter(choice.stale_values());
    let encoded = contents(choice, options, format, &mut warnings)
        .and_then(|contents| (format.encode)(&contents, &mut warnings))
        .map_err(|error| error.in_file(path.display()))?;
    let mut files = vec![(path.to_owned(), encoded.main)];
    files.extend(encoded.companions.into_iter().map(|(extension, bytes)| (beside(path, extension), bytes)));
    Written::save(files, &replaced, warnings)
}

/// A companion's name follows the main file's letter case.
fn beside(path: &Path, extension: &str) -> PathBuf {
    let own = path.extension().unwrap_or_default().to_string_lossy();
    match extension.split_once('-') {
        Some((_, ending)) => path.with_extension(format!("{own}-{ending}")),
        None if own == own.to_uppercase() => path.with_extension(extension.to_uppercase()),
        None => path.with_extension(extension),
    }
}

fn contents<'a>(
    choice: &'a Choice,
    options: &Options,
    format: &Format,
    warnings: &mut Vec<String>,
) -> Result<Contents<'a>> {
    let (own, is_placed) = (choice.crs(), choice.places(choice.plan.sites).is_some());
    let degrees = own.as_ref().filter(|own| format.wants_degrees && own.is_convertible()).map(|_| Crs::wgs84());
    let crs = options.crs.clone().or(degrees).or(own.clone());
    let transform = match (&own, &crs) {
        (Some(own), Some(crs)) => Some(Transform::new(own, crs)?),
        (None, Some(_)) => {
            return Err(Error::input("the study's coordinate system is not known, so it cannot be converted")
                .fix("set `crs` in the scenario and solve it again, or leave out --crs"));
        }
        (_, None) => None,
    };
    let first_site = choice.places(choice.plan.sites).and_then(|places| places.first().copied());
    warnings.extend(transform.as_ref().zip(first_site).and_then(|(transform, at)| transform.caution(at)));
    if format.wants_degrees && own.is_none() {
        warnings.push(match is_placed {
            true => "the study states no coordinate system, so positions are written as they are, and not as the \
                     longitude and latitude that GeoJSON readers expect"
                .to_owned(),
            false => "the study has no coordinates, so the features have no geometry".to_owned(),
        });
    }
    let builder = Builder { choice, transform, in_degrees: crs.as_ref().is_some_and(Crs::is_degrees) };
    let mut layers = Vec::new();
    for part in Part::ALL {
        let is_asked = options.parts.contains(&part) || (options.parts.is_empty() && part == Part::Sites);
        match builder.lacks(part) {
            Some(error) if is_asked => return Err(error),
            None if is_asked || (options.parts.is_empty() && format.holds_many_layers) => {
                layers.push(builder.build(part)?);
            }
            _ => {}
        }
    }
    if choice.served.is_none() && layers[0].name == "sites" {
        let also = if layers.len() > 1 { ", the allocation, its lines" } else { "" };
        warnings.push(format!("without the input files, the sites' loads{also} and your own columns are left out"));
    }
    Ok(Contents { layers, crs, summary: summary(choice) })
}

fn summary(choice: &Choice) -> Vec<(&'static str, serde_json::Value)> {
    let Choice { run, plan, .. } = choice;
    let objectives = run.objectives.iter().map(|objective| json!({"name": objective.name, "sense": objective.sense}));
    vec![
        ("name", json!(run.name)),
        ("credits", json!(run.credits)),
        ("objectives", objectives.collect()),
        ("weights", json!(choice.weights)),
        ("plan", json!({"id": plan.id, "sites": plan.sites, "values": plan.values})),
    ]
}
