//! The `init` command.

use std::fs;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::output;
use crate::error::{Error, Result};
use crate::save;
use crate::scenario::{self, EXAMPLES, Example, Mode, Request, USUAL_NAME};
use crate::text::{listing, printable, suggestion};

/// Write a starter scenario from your data files, or copy out an example
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sitefront init homes.xlsx plots.xlsx           demand, then candidate sites
  sitefront init pop.tif --layer roads.geojson   anywhere on a raster, near a road
  sitefront init homes.csv plots.csv --roads region.osm.pbf --mode walk --open 6
  sitefront init pop.tif region.osm.pbf          anywhere on a raster, by car
  sitefront init areas.csv times.csv             with a matrix of travel costs
  sitefront init pop.tif clinics.csv --surface landcover.tif
  sitefront init clinics                         copy an example into a folder")]
pub struct Args {
    /// The demand, then the sites if you have a list of them; or the name of a built-in example
    #[arg(value_name = "FILE|EXAMPLE")]
    files: Vec<String>,
    /// A file of features to draw, be near to or keep away from. May be repeated
    #[arg(long = "layer", value_name = "FILE")]
    layers: Vec<String>,
    /// A file of roads to measure trips along [default: straight lines]
    #[arg(long, value_name = "FILE")]
    roads: Option<String>,
    /// A matrix of travel costs, if it is not recognised among the files
    #[arg(long, value_name = "FILE", conflicts_with = "roads")]
    matrix: Option<String>,
    /// A raster to travel across: land classes, or minutes for each metre
    #[arg(long, value_name = "FILE", conflicts_with_all = ["roads", "matrix"])]
    surface: Option<String>,
    /// How people travel on OpenStreetMap's roads [default: drive]
    #[arg(long, value_parser = PossibleValuesParser::new(Mode::NAMED.map(|(name, _)| name))
        .try_map(|word| Mode::NAMED.into_iter().find(|(name, _)| *name == word).map(|(_, mode)| mode).ok_or("unknown mode")))]
    mode: Option<Mode>,
    /// How many sites to open [default: a few]
    #[arg(long, value_name = "N")]
    open: Option<std::num::NonZeroUsize>,
    /// Where to write [default: scenario.toml, or a folder named for the example]
    #[arg(long, value_name = "PATH")]
    out: Option<PathBuf>,
    /// Replace files that are already there
    #[arg(long)]
    force: bool,
}

impl Args {
    fn travel_files(&self) -> impl Iterator<Item = &String> {
        [&self.roads, &self.matrix, &self.surface].into_iter().flatten()
    }
}

pub fn run(args: Args) -> Result<()> {
    let names = listing(EXAMPLES.iter().map(|example| example.name), usize::MAX);
    let Some(first) = args.files.first().or(args.matrix.as_ref()) else {
        return Err(Error::input("there is nothing to start from")
            .note(format!("the built-in examples are {names}"))
            .fix("name your files, as in `sitefront init homes.csv plots.csv`, or an example"));
    };
    match scenario::example(first).filter(|_| !Path::new(first).is_file()) {
        Some(example) => copy(example, &args),
        None if first.contains('.') || Path::new(first).exists() => start(&args),
        None => Err(Error::input(format!("there is no file or example \"{first}\""))
            .fix(suggestion(first, EXAMPLES.iter().map(|example| example.name)))),
    }
}

fn copy(example: &Example, args: &Args) -> Result<()> {
    if args.files.len() > 1
        || !args.layers.is_empty()
        || args.travel_files().next().is_some()
        || args.mode.is_some()
        || args.open.is_some()
    {
        return Err(Error::input("an example is copied as it is, with no other files or settings")
            .fix("choose its folder with --out, and edit the copy"));
    }
    let folder = args.out.clone().unwrap_or(example.name.into());
    let files: Vec<_> = example.files.iter().map(|(name, bytes)| (folder.join(name), bytes)).collect();
    files.iter().try_for_each(|(path, _)| spare(path, args.force))?;
    fs::create_dir_all(&folder).map_err(|cause| save::failure(&folder, &cause))?;
    save::write_all(&files)?;
    next_steps(&folder.join(USUAL_NAME))
}

fn start(args: &Args) -> Result<()> {
    let out = args.out.clone().map_or(USUAL_NAME.into(), |out| if out.is_dir() { out.join(USUAL_NAME) } else { out });
    let mut inputs = args.files.iter().chain(&args.layers).chain(args.travel_files());
    if out.canonicalize().is_ok_and(|out| inputs.any(|path| fs::canonicalize(path).is_ok_and(|path| path == out))) {
        return Err(Error::input("this is one of the data files").in_file(out.display()).fix("choose another --out"));
    }
    spare(&out, args.force)?;
    let [roads, matrix, surface] = [&args.roads, &args.matrix, &args.surface].map(Option::as_deref);
    let (files, layers, open) = (&args.files, &args.layers, args.open.map(usize::from));
    let request = Request { files, layers, roads, matrix, surface, mode: args.mode, open, ..Request::default() };
    let starter = scenario::starter(&request, &out)?;
    save::write(&out, starter.text.as_bytes())?;
    if !out.is_file() {
        return Ok(());
    }
    let guesses: Vec<_> = starter.guesses.into_iter().map(|(title, guess)| vec![format!("  {title}"), guess]).collect();
    output::print(&format!("Guessed:\n\n{}\n", output::table(&guesses)))?;
    output::warn(starter.open_questions.iter().map(|question| format!("the files do not say {question}")));
    let study = scenario::load(&out.to_string_lossy(), &[]).inspect_err(|_| {
        output::note(&printable(&format!("Wrote {}, but it needs a correction before it will run.", out.display())));
    })?;
    output::warn(&study.warnings);
    next_steps(&out)
}

fn spare(path: &Path, force: bool) -> Result<()> {
    if force || !path.is_file() {
        return Ok(());
    }
    Err(Error::input("the file is already there")
        .in_file(path.display())
        .fix("choose another place with --out, or replace it with --force"))
}

fn next_steps(scenario: &Path) -> Result<()> {
    let name = printable(&scenario.to_string_lossy()).into_owned();
    let path = if name.contains(' ') { format!("\"{name}\"") } else { name.clone() };
    let steps = [
        (format!("  sitefront check {path}"), "see what is read"),
        (format!("  sitefront {path}"), "explore the plans"),
        (format!("  sitefront solve {path} --out run.json"), "search without the screens"),
    ];
    let steps = output::table(&steps.map(|(command, purpose)| vec![command, purpose.to_owned()]));
    output::print(&format!("Wrote {name}. Read it through and edit it, then:\n\n{steps}"))
}
