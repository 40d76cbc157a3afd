//! Search methods side by side: their convergence, and where their repeated runs put the sites.

use std::path::Path;

use super::draw::palette::{PICK, SERIES};
use super::draw::{Axis, Key, Marker};
use super::figures::{Curve, Drawn, Space, curves, panels};
use super::map::MapData;
use super::standalone::Standalone;
use super::{create_folder, in_folder};
use crate::error::Result;
use crate::export::Written;
use crate::present::comparison as shown;
use crate::run::{Comparison, MethodResult, spare_inputs};
use crate::scenario::Study;
use crate::text::plural;

/// Runs of one method that get a curve.
const MOST_RUNS: usize = 20;

/// Writes `convergence.svg`, and `overlay.svg` if the study has coordinates, into `folder`, which it creates.
pub fn write(comparison: &Comparison, study: &Study, folder: &Path) -> Result<Written> {
    let (map_data, credit) = (MapData::of_study(study), study.credits.join(" "));
    let overlay = |space| overlay(comparison, study, map_data.as_ref()?, space);
    let standalones = [
        ("convergence", Standalone::new("How each method converged", "", None, |space| convergence(comparison, space))),
        ("overlay", Standalone::new("Where repeated runs put the sites", &credit, None, overlay)),
    ];
    let mut files = Vec::new();
    for (name, standalone) in standalones {
        let Some(standalone) = standalone else { continue };
        spare_inputs(&study.source, &in_folder(folder, name))?;
        files.push((in_folder(folder, name), standalone.svg()?));
    }
    create_folder(folder)?;
    let unmapped = map_data.is_none().then(|| "the study has no coordinates, so there is no overlay map".to_owned());
    Written::save(files, &[], unmapped.into_iter().collect())
}

fn convergence(comparison: &Comparison, space: Space) -> Option<Drawn> {
    let mut all = Vec::new();
    for (at, method) in comparison.methods.iter().enumerate() {
        for (nth, trial) in method.runs.iter().take(MOST_RUNS).enumerate() {
            all.push(Curve {
                name: if nth == 0 { method.algorithm.to_string() } else { String::new() },
                points: shown::curve(comparison, trial),
                colour: *SERIES.get(at % (SERIES.len() + 1)).unwrap_or(&PICK),
                dash: [0.0, 4.0, 1.5][at % 3],
            });
        }
    }
    let title = shown::curve_title(comparison);
    let x = Axis::powers_of_ten("Plans scored", all.iter().flat_map(|curve| &curve.points).map(|point| point.0));
    let note = format!("{}. Each line is a run, and its dot is where it ended.", comparison.name);
    Drawn::picture(curves(&all, x, &title, space.or(300.0)), note)
}

fn overlay(comparison: &Comparison, study: &Study, map_data: &MapData, space: Space) -> Option<Drawn> {
    let map = study.map.as_ref()?;
    let methods: Vec<&MethodResult> = comparison.methods.iter().filter(|method| !method.runs.is_empty()).collect();
    let maps = panels(map_data, &map_data.whole(), space, methods.len(), 330.0, |at, canvas| {
        let (runs, times) = (&methods[at].runs, shown::times_chosen(methods[at], study));
        canvas.base_map(0.45);
        let radius = |times: f64| 1.2 + 3.0 * (times / runs.len() as f64).sqrt();
        for (&site, &times) in &times {
            if let Some(at) = canvas.locate(map.sites[site]) {
                canvas.drawing.marker(Marker::Disc, at, radius(times as f64), PICK);
            }
        }
        canvas.key(Key::Marker(Marker::Disc, 4.0, PICK), "A chosen site, larger the more runs chose it");
        let sites = plural(times.len(), "site");
        [methods[at].algorithm.to_string(), format!("{sites} in {}", plural(runs.len(), "run"))]
    })?;
    Drawn::map(maps, format!("{}. A steady method chooses the same few sites every time.", comparison.name))
}
