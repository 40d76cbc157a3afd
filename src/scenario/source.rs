//! Where a study came from, kept in every saved run so that it can be built again.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::document::Document;
use super::{EXAMPLES, example, limits};
use crate::error::{Error, Result};
use crate::input::{self, Checksum, Files};
use crate::text::{closest, count, listing};

/// What a scenario is called in an example, or in a folder that is given as a target.
pub const USUAL_NAME: &str = "scenario.toml";

const RESAVE: &str = "save the scenario as plain text in UTF-8";

const DATA_EXTENSIONS: [&str; 13] =
    ["csv", "tsv", "xlsx", "xls", "ods", "geojson", "shp", "zip", "gpkg", "pbf", "asc", "tif", "tiff"];

/// A scenario's text and the data that it read.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Source {
    #[serde(flatten)]
    pub origin: Origin,
    pub text: String,
    /// The `--set` overrides, in order.
    pub overrides: Vec<String>,
    pub inputs: Vec<Checksum>,
}

/// What the scenario's file names are relative to.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Origin {
    Example(String),
    /// The scenario file, as an absolute path.
    Path(PathBuf),
    /// A program gave the data. They are not saved with a run.
    Memory(InMemory),
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct InMemory {
    #[serde(skip)]
    pub files: Option<input::Held>,
}

impl std::fmt::Debug for InMemory {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_list().entries(self.files.iter().flat_map(|files| files.keys())).finish()
    }
}

impl Source {
    /// Reads the scenario that `target` names: a file, else an example, else a folder's [`USUAL_NAME`].
    /// There may be a warning with it.
    pub(super) fn find(target: &str, overrides: &[String]) -> Result<(Self, Option<String>)> {
        let path = Path::new(target);
        let (origin, bytes) = match example(target).filter(|_| !path.is_file()) {
            Some(example) => (Origin::Example(target.to_owned()), Files::built_in(example.files).load(USUAL_NAME)?),
            None => {
                let path = Some(path.join(USUAL_NAME)).filter(|inside| inside.is_file()).unwrap_or(path.to_owned());
                refuse_other_files(&path).map_err(|error| error.in_file(target))?;
                let bytes = Files::on_disk("").load(&path.to_string_lossy()).map_err(|e| offer_examples(target, e))?;
                (Origin::Path(std::path::absolute(&path).unwrap_or(path)), bytes)
            }
        };
        let (text, guessed) = input::decode(&bytes, None).map_err(|error| error.in_file(target).fix(RESAVE))?;
        let source =
            Self { origin, text: text.replace("\r\n", "\n"), overrides: overrides.to_vec(), inputs: Vec::new() };
        let guessed =
            guessed.map(|_| format!("{target}: the text is not UTF-8, so its letters were guessed; {RESAVE}"));
        let warning = guessed.or_else(|| source.shadowed_folder());
        Ok((source, warning))
    }

    /// The names of its `[[stakeholder]]` tables, found without reading any data.
    pub fn stakeholder_names(&self) -> Vec<String> {
        let Ok(document) = self.document() else { return Vec::new() };
        let tables = document.root().at("stakeholder").items();
        tables.iter().filter_map(|table| Some(table.at("name").text().ok()??.trim().to_owned())).collect()
    }

    /// The file that `[report] font` names, and its bytes. It is no input: a run is whole without it.
    pub fn report_font(&self) -> Result<Option<(String, Vec<u8>)>> {
        let document = self.document()?;
        let Some(name) = document.root().find("report.font").text()? else { return Ok(None) };
        Ok(Some((name.to_owned(), self.files()?.load(name)?.to_vec())))
    }

    pub(super) fn document(&self) -> Result<Document<'_>> {
        Document::parse(self.label(), &self.text, &self.overrides)
    }

    /// The scenario as messages name it.
    fn label(&self) -> String {
        match &self.origin {
            Origin::Example(name) => format!("example {name}"),
            Origin::Memory(_) => "the scenario".to_owned(),
            Origin::Path(path) => {
                let here = std::env::current_dir().unwrap_or_default();
                path.strip_prefix(here).unwrap_or(path).display().to_string()
            }
        }
    }

    /// What a study without a `name` is called.
    pub(super) fn default_name(&self) -> String {
        match &self.origin {
            Origin::Example(name) => name.clone(),
            Origin::Memory(_) => "Study".to_owned(),
            Origin::Path(path) => {
                let folder = path.parent().and_then(Path::file_name).filter(|_| path.ends_with(USUAL_NAME));
                folder.or(path.file_stem()).unwrap_or_default().to_string_lossy().into_owned()
            }
        }
    }

    pub(super) fn files(&self) -> Result<Files> {
        match &self.origin {
            Origin::Path(path) => Ok(Files::on_disk(path.parent().unwrap_or(path))),
            Origin::Memory(InMemory { files }) => files.clone().map(Files::in_memory).ok_or_else(|| {
                Error::input("a program gave the study's data from memory, and a run does not hold them")
                    .fix("go on in that program, or save the data as files and solve a scenario that names them")
            }),
            Origin::Example(name) => example(name).map(|example| Files::built_in(example.files)).ok_or_else(|| {
                Error::input(format!("this version has no example \"{name}\""))
                    .fix("use the version of sitefront that made the run")
            }),
        }
    }

    /// A warning for someone who copied an example out, and may think that they are running their copy.
    fn shadowed_folder(&self) -> Option<String> {
        let Origin::Example(name) = &self.origin else { return None };
        let copy = Path::new(name).join(USUAL_NAME);
        copy.is_file().then(|| format!("this is the built-in example; for the copy here, write {}", copy.display()))
    }
}

fn refuse_other_files(path: &Path) -> Result<()> {
    let Some(about) = path.metadata().ok().filter(|about| about.is_file()) else { return Ok(()) };
    if path.extension().is_some_and(|ending| DATA_EXTENSIONS.iter().any(|data| ending.eq_ignore_ascii_case(data))) {
        return Err(Error::input("this is a data file, not a scenario")
            .fix(format!("write a scenario for it with `sitefront init {}`", path.display())));
    }
    if about.len() > limits::SCENARIO_BYTES as u64 {
        return Err(Error::input(format!("a scenario may have at most {} bytes", count(limits::SCENARIO_BYTES)))
            .fix("keep data in files of its own, and name them with `file`"));
    }
    Ok(())
}

fn offer_examples(target: &str, error: Error) -> Error {
    let names = || EXAMPLES.iter().map(|example| example.name);
    if target.contains(['.', '/', '\\']) || Path::new(target).exists() {
        return error;
    }
    let error = error.note(format!("the built-in examples are {}", listing(names(), usize::MAX)));
    match closest(target, names()) {
        Some(near) => error.fix(format!("did you mean \"{near}\"?")),
        None => error,
    }
}
