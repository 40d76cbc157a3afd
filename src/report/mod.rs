//! The report: one PDF, one web page, or its figures as SVG. Knows nothing of the terminal.

mod comparison;
mod cover;
mod document;
mod draw;
mod facts;
mod figures;
mod html;
mod map;
mod naming;
mod pages;
mod standalone;
mod summary;
mod tags;
mod words;

use std::fs;
use std::path::{Path, PathBuf};

pub use comparison::write as write_comparison;
pub use figures::all as figures;
pub use standalone::Pixels;

use crate::error::{Error, Result};
use crate::export::{Choice, Written, guard};
use crate::parallel;
use crate::run::PickProof;
use crate::save;
use crate::text::{listing, suggestion};
use draw::{Drawing, Font, pdf};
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
    Html,
    Svg,
    Folder,
}

/// Endings that name a kind of file, and so are not meant as a folder's.
const OTHER_FILES: [&str; 12] = ["png", "jpg", "jpeg", "eps", "doc", "docx", "odt", "md", "txt", "csv", "json", "toml"];

fn form(path: &Path) -> Result<Form> {
    match &*path.extension().unwrap_or_default().to_string_lossy().to_lowercase() {
        "pdf" => Ok(Form::Pdf),
        "html" | "htm" if !path.is_dir() => Ok(Form::Html),
        "svg" => Ok(Form::Svg),
        other if OTHER_FILES.contains(&other) && !path.is_dir() => {
            Err(Error::input(format!("a report cannot be written as .{other}"))
                .in_file(path.display())
                .fix("end the name in .pdf or .html, or name a folder for SVG figures"))
        }
        _ => Ok(Form::Folder),
    }
}

/// Fails now for a path or options that [`write`] would refuse whatever the plan.
pub fn check(options: &Options, path: &Path) -> Result<()> {
    let (why, fix) = match (form(path)?, &options.figure) {
        (Form::Svg, None) => {
            ("an SVG file holds one figure", "choose it with --figure NAME, or name a folder for them all")
        }
        (Form::Html, Some(_)) => ("a web page holds the whole report", "leave out --figure, or end the name in .svg"),
        _ => return Ok(()),
    };
    Err(Error::input(why).in_file(path.display()).fix(fix))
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

/// Writes the PDF, the web page, or the figures into a folder, whole or not at all.
pub fn write(choice: &Choice, options: &Options, path: &Path) -> Result<Written> {
    check(options, path)?;
    let mut warnings = Vec::from_iter(choice.stale_values());
    let font = named_font(choice).unwrap_or_else(|why| {
        warnings.push(format!("[report] font is not used: {why}"));
        None
    });
    draw::with_font(font, || write_files(choice, options, path, warnings))
}

fn named_font(choice: &Choice) -> Result<Option<&'static Font>, String> {
    let named = choice.run.scenario.report_font().map_err(|error| error.message().to_owned())?;
    let kept = |(name, bytes): (String, Vec<u8>)| {
        Font::kept(&bytes, 0).ok_or(format!("{name} is no TrueType or OpenType font that a PDF may hold"))
    };
    named.map(kept).transpose()
}

fn write_files(choice: &Choice, options: &Options, path: &Path, mut warnings: Vec<String>) -> Result<Written> {
    let (form, facts) = (form(path)?, Facts::new(choice, options.proof.as_ref()));
    if choice.served.is_none() {
        warnings.push(words::LEFT_OUT.to_owned());
    }
    let mut as_pdf = |pages: &[Drawing], bookmarks: &[pdf::Bookmark]| {
        let (bytes, lacking) = pdf::encode(&choice.run.name, pages, bookmarks)?;
        warnings.extend((!lacking.is_empty()).then(|| {
            let letters = listing(&lacking, 10);
            let fix = "install one, or name its file in [report] font";
            format!("no font has {letters}, so the PDF shows \u{fffd} instead; {fix}")
        }));
        Ok::<_, Error>(vec![(path.to_owned(), bytes)])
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
        (None, Form::Html) => vec![(path.to_owned(), html::page(&facts).into_bytes())],
        (None, _) => {
            let file = |figure: &Figure| {
                Some(facts.standalone(figure, None)?.svg().map(|bytes| (in_folder(path, figure.name), bytes)))
            };
            parallel::map_owned(figures().collect(), file).into_iter().flatten().collect::<Result<_>>()?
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
