//! The `export` command, and the flags by which it, `report` and `order` choose a plan.

use std::path::PathBuf;

use super::flags::Judging;
use super::{output, searching};
use crate::error::{ErrorKind, Result};
use crate::export::{self, Choice, Options, Part, Written};
use crate::present::PlanTable;
use crate::run::Run;
use crate::scenario::Study;
use crate::space::Crs;
use crate::text::{listing, plural, printable};

/// Write a plan, its allocation or the whole front for a GIS or a spreadsheet
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sitefront export run.json --weights 5,3,2 --out plan.csv
  sitefront export run.json --plan 25 --out plan.gpkg --crs EPSG:3067
  sitefront export run.json --layer lines --out trips.geojson
  sitefront export run.json --layer front --out front.csv")]
pub struct Args {
    /// The file to write: .csv, .geojson, .json, .shp or .gpkg
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// What to write [default: sites; everything in .gpkg and .json]
    #[arg(long, value_name = "LAYER", value_delimiter = ',')]
    layer: Vec<Part>,
    /// Convert to this coordinate system [default: the inputs'; EPSG:4326 in GeoJSON]
    #[arg(long, value_name = "EPSG:CODE")]
    crs: Option<String>,
    #[command(flatten)]
    choosing: Choosing,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Choosing the plan")]
pub struct Choosing {
    /// A saved run; a scenario or an example is solved first
    #[arg(value_name = "RUN", help_heading = None)]
    target: String,
    /// The plan with this id; pin1, pin2, ... for a pinned one; or own1, own2, ... for one made on the map
    #[arg(long, value_name = "ID", conflicts_with = "weights")]
    plan: Option<String>,
    /// The best plan for these weights: 5,3,2 or Travel=5,Cost=3 or a stakeholder's name
    /// [default: those saved with the run, else the stakeholders' compromise, else equal]
    #[arg(long, value_name = "W", allow_hyphen_values = true)]
    weights: Option<String>,
    #[command(flatten)]
    judging: Judging,
}

pub fn run(args: Args) -> Result<()> {
    let crs = args.crs.map(|text| text.parse::<Crs>()).transpose().map_err(|error| error.at("--crs"))?;
    let options = Options { parts: args.layer, crs };
    export::check(&options, &args.out)?;
    let (run, study, sites) = args.choosing.chosen()?;
    write_chosen(&run, study, &sites, |choice| export::write(choice, &options, &args.out))
}

/// Calls `write` with the plan that opens `sites`, and says what it wrote.
pub fn write_chosen(
    run: &Run,
    study: Option<Study>,
    sites: &[String],
    write: impl FnOnce(&Choice) -> Result<Written>,
) -> Result<()> {
    let study = study.or_else(|| {
        let lost = |error: &crate::Error| output::warn(error.to_string().lines().take(1));
        run.study().inspect_err(lost).ok()
    });
    let choice = Choice::new(run, study.as_ref(), sites)?;
    let Written { files, warnings } = write(&choice)?;
    output::warn(warnings);
    let files = match files[0].parent().filter(|_| files.len() > 5) {
        Some(folder) => format!("{} in {}", plural(files.len(), "file"), folder.display()),
        None => listing(files.iter().map(|file| file.display().to_string()), 5),
    };
    let name = choice.changes().map_or_else(|| format!("open: {}", listing(sites, 8)), |changes| changes.name(90));
    output::note(&printable(&format!("Wrote {files} for plan {} ({name}).", choice.plan.id)));
    Ok(())
}

impl Choosing {
    /// The run with the flags as its decisions, its study if it was solved just now, and the chosen plan's sites.
    pub fn chosen(&self) -> Result<(Run, Option<Study>, Vec<String>)> {
        let (mut run, study) = searching::run_of(&self.target, &[])?;
        let sites = self.choose(&mut run)?;
        Ok((run, study, sites))
    }

    /// The chosen plan's sites. The flags become the run's decisions.
    fn choose(&self, run: &mut Run) -> Result<Vec<String>> {
        let mut table = PlanTable::new(run.table());
        match self.judging.apply(&mut table, &mut run.decisions) {
            // A plan that is asked for by name need not be within the limits.
            Err(error) if error.kind() == ErrorKind::Infeasible && self.plan.is_some() => {}
            other => other?,
        }
        let decisions = &mut run.decisions;
        if let Some(text) = &self.weights {
            let weights = table.parse_weights(text, &decisions.stakeholders).map_err(|error| error.at("--weights"))?;
            decisions.weights = Some(weights);
        }
        if let Some(id) = &self.plan {
            let nth = |word: &str| id.strip_prefix(word)?.parse::<usize>().ok()?.checked_sub(1);
            let own = nth("own").and_then(|at| Some(&decisions.own_plans.get(at)?.plan));
            return match own.or(nth("pin").and_then(|at| decisions.pins.get(at))) {
                Some(held) => Ok(held.sites.clone()),
                None => run.plan(id).map(|plan| plan.sites.clone()),
            };
        }
        Ok(run.pick().sites.clone())
    }
}
