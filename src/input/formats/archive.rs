//! Zip archives. Each data file in one is a layer.

use super::packing::{Archive, refuse_nested};
use super::workbook;
use crate::error::{Error, Result};
use crate::input::files::{self, Folder};
use crate::input::source::Source;
use crate::input::{Dataset, Options};

pub fn read(source: &Source) -> Result<Vec<Dataset>> {
    let archive = Archive::open(&source.bytes, "zip file")?;
    if archive.is_workbook() {
        return workbook::read(source);
    }
    let members = data_files(&archive);
    if members.is_empty() {
        return Err(Error::input("the zip holds no data file that sitefront reads").fix("unpack it and look inside"));
    }
    let is_unique = |path: &str| members.iter().filter(|other| files::stem(other) == files::stem(path)).count() == 1;
    let names: Vec<&str> = members.iter().map(|path| if is_unique(path) { files::stem(path) } else { path }).collect();
    // With one member, `layer` may name a layer within it.
    let names_inner = members.len() == 1 && source.choose(&names).is_err();
    let options = Options { layer: source.options.layer.clone().filter(|_| names_inner), ..source.options.clone() };
    let mut datasets = Vec::new();
    for at in if names_inner { vec![0] } else { source.choose(&names)? } {
        let (path, label) = (members[at], format!("{}/{}", source.label, members[at]));
        let bytes = archive.load(path)?;
        let member = Source { label: &label, path, bytes, folder: &archive, options: &options, want: source.want };
        let mut found =
            refuse_nested(&member.bytes).and_then(|()| super::read(&member)).map_err(|error| error.in_file(&label))?;
        if let ([only], true) = (&mut found[..], members.len() > 1) {
            names[at].clone_into(&mut only.name);
        }
        datasets.append(&mut found);
    }
    Ok(datasets)
}

/// Members in a format that we read, without sidecars, hidden files and, beside real data, notes.
fn data_files<'a>(archive: &'a Archive) -> Vec<&'a str> {
    let is_hidden = |path: &str| path.starts_with("__MACOSX") || files::file_name(path).starts_with('.');
    let is_sidecar = |path: &str| {
        files::extension(path) == "dbf" && files::sidecar_among(archive.names.clone(), path, "shp").is_some()
    };
    let is_data = |path: &&str| super::by_extension(path).is_some() && !is_hidden(path) && !is_sidecar(path);
    let all: Vec<&str> = archive.names.iter().map(String::as_str).filter(is_data).collect();
    let may_be_a_note = |path: &&str| ["txt", "json", "zip", "gz"].contains(&&*files::extension(path));
    if all.iter().all(may_be_a_note) { all } else { all.into_iter().filter(|path| !may_be_a_note(path)).collect() }
}
