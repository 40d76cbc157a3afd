//! What a reader is handed: a file's bytes, its sidecars and the user's settings.

use super::files::{self, Bytes, Files, Folder};
use super::{Dataset, Options, decode};
use crate::error::{Error, Result};
use crate::space::Crs;
use crate::text::{listing, suggestion};

/// Which layers to read when the user names none.
#[derive(Clone, Copy, PartialEq)]
pub enum Want {
    One,
    All,
}

pub struct Source<'a> {
    /// The file as messages name it.
    pub label: &'a str,
    /// Its path in `folder`.
    pub path: &'a str,
    pub bytes: Bytes,
    pub folder: &'a dyn Folder,
    pub options: &'a Options,
    pub want: Want,
}

impl<'a> Source<'a> {
    pub fn open(files: &'a Files, path: &'a str, options: &'a Options, want: Want) -> Result<Self> {
        Ok(Self { label: path, path, bytes: files.load(path)?, folder: files, options, want })
    }

    pub fn stem(&self) -> &str {
        files::stem(self.path)
    }

    pub fn sidecar(&self, extension: &str) -> Result<Option<Bytes>> {
        self.folder.beside(self.path, extension).map(|path| self.folder.load(&path)).transpose()
    }

    /// Gives `dataset` the coordinate system of the `.prj` file beside this one, if there is one.
    pub fn apply_prj(&self, dataset: &mut Dataset) -> Result<()> {
        // With a shapefile of the same name about, the .prj file is the shapefile's.
        let is_taken = files::extension(self.path) != "shp" && self.folder.beside(self.path, "shp").is_some();
        let Some(bytes) = (if is_taken { None } else { self.sidecar("prj")? }) else { return Ok(()) };
        let (text, _) = decode(&bytes, None)?;
        if !text.trim().is_empty() {
            dataset.crs = Some(Crs::stated(&text));
        }
        Ok(())
    }

    /// Which of the file's layers to read.
    pub fn choose(&self, names: &[impl AsRef<str>]) -> Result<Vec<usize>> {
        let names = || names.iter().map(AsRef::as_ref);
        let Some(wanted) = &self.options.layer else {
            if self.want == Want::One && names().count() > 1 {
                let error = Error::input(format!("the file has several layers: {}", listing(names(), 16)));
                return Err(error.fix(format!("choose one, as in layer = \"{}\"", names().next().unwrap_or_default())));
            }
            return Ok((0..names().count()).collect());
        };
        let alike = |name: &str| name.trim().to_lowercase() == wanted.trim().to_lowercase();
        let found = names().position(|name| name == wanted).or_else(|| names().position(alike));
        let missing = || Error::input(format!("there is no layer \"{wanted}\"")).fix(suggestion(wanted, names()));
        Ok(vec![found.ok_or_else(missing)?])
    }

    /// The result of a format that holds one layer.
    pub fn only(&self, dataset: Dataset) -> Result<Vec<Dataset>> {
        self.choose(&[&dataset.name])?;
        Ok(vec![dataset])
    }
}

/// The error for bytes that are not what `format` says they should be.
pub fn damaged(format: &str, cause: impl std::fmt::Display) -> Error {
    let cause: String = cause.to_string().chars().take(200).collect();
    Error::input(format!("this {format} is damaged or cut short: {cause}")).fix("copy, download or export it again")
}
