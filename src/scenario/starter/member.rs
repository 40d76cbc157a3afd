//! One layer of one of the user's files.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::guess;
use crate::error::Result;
use crate::input::{self, Content, Dataset, Files, Missing, Options, Table};
use crate::scenario::data::NO_ROUTE;
use crate::space::{Part, parts};

pub struct Member {
    /// As the scenario must write it.
    pub path: String,
    /// The layer's name, if the file has several.
    pub layer: Option<String>,
    pub dataset: Dataset,
    /// The column of ids, where another file's ids show which it is.
    pub id: Option<usize>,
    /// The tables to join to it.
    pub joined: Vec<Member>,
}

impl Member {
    /// A file's layers, without sheets of notes and the like. The scenario will be in `folder`.
    pub fn all_in(path: &str, folder: &Path) -> Result<Vec<Self>> {
        let mut missing = Missing::default();
        NO_ROUTE.iter().for_each(|word| missing.add(word));
        let datasets =
            input::read_all(&Files::on_disk(""), path, &Options { missing: Some(missing), ..Options::default() })?;
        let (several, path) = (datasets.len() > 1, seen_from(folder, path));
        let member = |dataset: Dataset| Self {
            path: path.clone(),
            layer: several.then(|| dataset.name.clone()),
            dataset,
            id: None,
            joined: Vec::new(),
        };
        let mut members: Vec<Self> = datasets.into_iter().map(member).collect();
        if members.iter().any(Self::has_places) {
            members.retain(|it| it.has_places() || it.table().is_some_and(|table| !guess::amounts(table).is_empty()));
        }
        Ok(members)
    }

    /// `None` for a raster.
    pub fn table(&self) -> Option<&Table> {
        match &self.dataset.content {
            Content::Features(features) => Some(&features.table),
            Content::Raster(_) => None,
        }
    }

    /// The first column that `find` finds, in its own table or in one that is joined to it.
    pub fn column(&self, find: impl Fn(&Table) -> Option<usize>) -> Option<(&Table, usize)> {
        [self].into_iter().chain(&self.joined).filter_map(Self::table).find_map(|table| Some((table, find(table)?)))
    }

    /// The column that holds the largest share of `ids`, if that is most of them, and the share.
    pub fn holding(&self, ids: &FxHashSet<&str>) -> Option<(usize, f64)> {
        let table = self.table()?;
        let share = |column: usize| {
            table.texts(column).filter(|text| ids.contains(text)).count() as f64 / ids.len().min(table.len()) as f64
        };
        let unique = guess::nameable(table).filter(|&column| table.ids(Some(column)).is_ok());
        unique
            .map(|column| (column, share(column)))
            .filter(|(_, share)| *share > 0.5)
            .reduce(|best, next| if next.1 > best.1 { next } else { best })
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

    pub fn has_places(&self) -> bool {
        self.has_shapes() || self.table().is_none_or(|table| guess::axes(table).is_some())
    }

    pub fn is_named(&self, words: &[&str]) -> bool {
        words.iter().any(|word| self.dataset.name.to_lowercase().contains(word))
    }

    /// The file, and the layer if it has several.
    pub fn title(&self) -> String {
        let file = self.path.rsplit('/').next().unwrap_or_default();
        self.layer.as_ref().map_or(file.to_owned(), |layer| format!("{file} ({layer})"))
    }
}

/// A relative path stays relative where it can, so that the study's folder can move.
fn seen_from(folder: &Path, path: &str) -> String {
    let full = std::path::absolute(path).unwrap_or(path.into());
    full.strip_prefix(folder).unwrap_or(&full).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}
