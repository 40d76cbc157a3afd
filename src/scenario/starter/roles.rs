//! Which of the user's files is the demand, which the sites, and which are layers.

use std::path::Path;

use super::{Request, guess};
use crate::error::{Error, Result};
use crate::input::{self, Content, Dataset, Files, Options, Table};
use crate::scenario::travel::{Mode, Tagged};
use crate::space::{Part, parts};

const DEMAND_WORDS: &[&str] = &["demand", "home", "pop", "people", "customer", "pupil", "household", "tract", "zone"];
const SITE_WORDS: &[&str] = &["site", "plot", "candidate", "facilit", "parcel"];

/// One layer of one file.
pub struct Member {
    /// As the scenario must write it.
    pub path: String,
    /// The layer's name, if the file has several.
    pub layer: Option<String>,
    pub dataset: Dataset,
}

pub struct Cast {
    pub demand: Member,
    pub sites: Option<Member>,
    pub layers: Vec<Member>,
    pub roads: Option<Member>,
    /// `None` unless the roads are OpenStreetMap's.
    pub mode: Option<Mode>,
}

impl Member {
    /// `None` for a raster.
    pub fn table(&self) -> Option<&Table> {
        match &self.dataset.content {
            Content::Features(features) => Some(&features.table),
            Content::Raster(_) => None,
        }
    }

    /// How many points it would make.
    pub fn len(&self) -> usize {
        match &self.dataset.content {
            Content::Features(features) => features.table.len(),
            Content::Raster(raster) => raster.cells().count(),
        }
    }

    pub fn has_shapes(&self) -> bool {
        matches!(&self.dataset.content, Content::Features(features) if features.geometries.is_some())
    }

    pub fn is_lines(&self) -> bool {
        let Content::Features(features) = &self.dataset.content else { return false };
        let first = features.geometries.iter().flatten().flatten().next();
        first.is_some_and(|shape| matches!(parts(shape)[..], [Part::Line(_), ..]))
    }

    fn has_places(&self) -> bool {
        self.has_shapes() || self.table().is_none_or(|table| guess::axes(table).is_some())
    }

    fn is_named(&self, words: &[&str]) -> bool {
        words.iter().any(|word| self.dataset.name.to_lowercase().contains(word))
    }
}

/// `folder` is where the scenario will be.
pub fn cast(request: &Request, folder: &Path) -> Result<Cast> {
    let read_all = |paths: &[String]| paths.iter().map(|path| members(path, folder)).collect::<Result<Vec<_>>>();
    let (mut lines, mut others): (Vec<_>, Vec<_>) =
        read_all(request.files)?.into_iter().flatten().partition(Member::is_lines);
    // The order given decides, unless the files plainly say otherwise.
    others.sort_by_key(|it| match (it.is_named(DEMAND_WORDS), it.is_named(SITE_WORDS)) {
        (true, false) => 0,
        _ => 1,
    });
    if others.len() > 1 && others[0].is_named(SITE_WORDS) && !others[1].is_named(SITE_WORDS) {
        others.swap(0, 1);
    }
    if others.is_empty() {
        return Err(Error::input("none of the files can be the demand, as they hold only lines")
            .fix("start with a file of homes, zones or a population raster"));
    }
    let demand = others.remove(0);
    let listed = |it: &Member| it.table().is_some();
    let sites = others.iter().position(|it| listed(it) && it.is_named(SITE_WORDS)).or(others.iter().position(listed));
    let sites = sites.map(|at| others.remove(at));
    others.append(&mut lines);
    others.extend(read_all(request.layers)?.into_iter().flatten());
    let roads = request.roads.map(|path| {
        let found = members(path, folder)?.into_iter().filter(Member::is_lines).max_by_key(Member::len);
        found.ok_or_else(|| {
            Error::input("there are no lines to make roads from").in_file(path).fix("use a file of lines")
        })
    });
    let roads = roads.transpose()?;
    let is_tagged = roads.as_ref().and_then(Member::table).and_then(Tagged::of).is_some();
    if request.mode.is_some() && !is_tagged {
        return Err(Error::input("--mode reads OpenStreetMap's tags, and these roads have none")
            .in_file(request.roads.unwrap_or_default())
            .fix("leave out --mode, and set `speed` in the scenario"));
    }
    Ok(Cast { demand, sites, layers: others, roads, mode: request.mode.or(is_tagged.then_some(Mode::Drive)) })
}

/// A file's layers, without sheets of notes and the like.
fn members(path: &str, folder: &Path) -> Result<Vec<Member>> {
    let datasets = input::read_all(&Files::on_disk(""), path, &Options::default())?;
    let (several, path) = (datasets.len() > 1, seen_from(folder, path));
    let member =
        |dataset: Dataset| Member { path: path.clone(), layer: several.then(|| dataset.name.clone()), dataset };
    let mut members: Vec<Member> = datasets.into_iter().map(member).collect();
    if members.iter().any(Member::has_places) {
        members.retain(Member::has_places);
    }
    Ok(members)
}

/// A relative path stays relative where it can, so that the study's folder can move.
fn seen_from(folder: &Path, path: &str) -> String {
    let full = std::path::absolute(path).unwrap_or(path.into());
    full.strip_prefix(folder).unwrap_or(&full).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}
