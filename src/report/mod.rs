//! The report: one PDF, or its figures as SVG. Knows nothing of the terminal.

mod comparison;
mod cover;
mod document;
mod draw;
mod facts;
mod figures;
mod map;
mod pages;
mod standalone;
mod words;

use std::fs;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

pub use comparison::write as write_comparison;
pub use figures::all as figures;
pub use standalone::Pixels;

use crate::error::{Error, Result};
use crate::export::{Choice, Written, guard};
use crate::run::PickProof;
use crate::save;
use crate::text::{listing, suggestion};
use draw::{Drawing, missing_glyphs, pdf};
use facts::Facts;
use figures::Figure;
use standalone::Standalone;

#[derive(Clone, Default)]
pub struct Options {
    /// The name of the one figure to draw.
    pub figure: Option<String>,
    /// That figure's size.
    pub size: Option<Pixels>,
    /// It is used if it is about the plan's own weights. Otherwise a quick one is tried.
    pub proof: Option<PickProof>,
}

/// What a path asks for.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    Pdf,
    Svg,
    Folder,
}

/// Endings that name a kind of file, and so are not meant as a folder's.
const OTHER_FILES: [&str; 14] =
    ["png", "jpg", "jpeg", "eps", "html", "htm", "doc", "docx", "odt", "md", "txt", "csv", "json", "toml"];

fn form(path: &Path) -> Result<Form> {
    match &*path.extension().unwrap_or_default().to_string_lossy().to_lowercase() {
        "pdf" => Ok(Form::Pdf),
        "svg" => Ok(Form::Svg),
        other if OTHER_FILES.contains(&other) && !path.is_dir() => {
            Err(Error::input(format!("a report cannot be written as .{other}"))
                .in_file(path.display())
                .fix("end the name in .pdf, or name a folder for SVG figures"))
        }
        _ => Ok(Form::Folder),
    }
}

/// Fails now for a path or options that [`write`] would refuse whatever the plan.
pub fn check(options: &Options, path: &Path) -> Result<()> {
    if form(path)? == Form::Svg && options.figure.is_none() {
        return Err(Error::input("an SVG file holds one figure")
            .in_file(path.display())
            .fix("choose it with --figure NAME, or name a folder for them all"));
    }
    Ok(())
}

/// The existing files that writing the whole report to `path` would replace or remove.
pub fn overwrites(path: &Path) -> Vec<PathBuf> {
    let mut paths = match form(path) {
        Ok(Form::Folder) => figures().map(|figure| in_folder(path, figure.name)).collect(),
        _ => vec![path.to_owned()],
    };
    paths.retain(|path| path.is_file());
    paths
}

fn in_folder(folder: &Path, name: &str) -> PathBuf {
    folder.join(format!("{name}.svg"))
}

/// Writes the PDF, or the figures into a folder, whole or not at all.
pub fn write(choice: &Choice, options: &Options, path: &Path) -> Result<Written> {
    check(options, path)?;
    let (form, facts) = (form(path)?, Facts::new(choice, options.proof.as_ref()));
    let mut warnings = Vec::from_iter(choice.stale_values());
    if choice.served.is_none() {
        warnings.push(words::LEFT_OUT.to_owned());
    }
    let mut as_pdf = |pages: &[Drawing], bookmarks: &[pdf::Bookmark]| {
        warnings.extend(glyph_warning(pages));
        pdf::encode(&choice.run.name, pages, bookmarks).map(|bytes| vec![(path.to_owned(), bytes)])
    };
    let mut replaced = overwrites(path);
    let files = match (&options.figure, form) {
        (Some(name), Form::Pdf) => as_pdf(&[one(&facts, name, options.size)?.drawing], &[])?,
        (Some(name), _) => {
            let file = if form == Form::Svg { path.to_owned() } else { in_folder(path, name) };
            replaced.retain(|old| *old == file);
            vec![(file, one(&facts, name, options.size)?.svg()?)]
        }
        (None, Form::Pdf) => {
            let (pages, bookmarks) = document::compose(&facts);
            as_pdf(&pages, &bookmarks)?
        }
        (None, _) => {
            let file = |figure: &Figure| {
                Some(facts.standalone(figure, None)?.svg().map(|bytes| (in_folder(path, figure.name), bytes)))
            };
            let files: Vec<_> = figures().collect::<Vec<_>>().into_par_iter().filter_map(file).collect();
            files.into_iter().collect::<Result<_>>()?
        }
    };
    guard(choice.run, &replaced)?;
    if form == Form::Folder {
        create_folder(path)?;
    }
    // A figure of another plan or study must not pass for one of these, but only our own are ever removed.
    replaced.retain(|old| fs::read(old).is_ok_and(|bytes| draw::svg::is_ours(&bytes)));
    Written::save(files, &replaced, warnings)
}

fn create_folder(path: &Path) -> Result<()> {
    if path.exists() && !path.is_dir() {
        return Err(Error::input("it is a file, where a folder for the figures is needed")
            .in_file(path.display())
            .fix("name a folder, or a file that ends in .pdf"));
    }
    fs::create_dir_all(path).map_err(|cause| save::failure(path, &cause))
}

fn one(facts: &Facts, name: &str, size: Option<Pixels>) -> Result<Standalone> {
    let figure = figures().find(|figure| figure.name == name).ok_or_else(|| {
        let names: Vec<&str> = figures().map(|figure| figure.name).collect();
        Error::input(format!("there is no figure \"{name}\"")).fix(suggestion(name, names))
    })?;
    facts.standalone(figure, size).ok_or_else(|| {
        let drawable = figures().filter(|figure| facts.standalone(figure, None).is_some()).map(|figure| figure.name);
        Error::input(format!("the figure \"{name}\" needs {}", figure.needs))
            .fix(format!("this run gives {}", listing(drawable, usize::MAX)))
    })
}

fn glyph_warning(pages: &[Drawing]) -> Option<String> {
    let missing = missing_glyphs(pages);
    let list = listing(missing.iter().map(char::to_string), 10);
    (!missing.is_empty())
        .then(|| format!("the built-in font lacks {list}, so the PDF shows \u{fffd} instead; SVG figures keep them"))
}
