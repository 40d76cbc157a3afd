//! The `report` command.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser};

use super::export::{Choosing, write_chosen};
use super::searching;
use crate::error::Result;
use crate::report::{self, Options, Pixels};

/// Write the report as a PDF or a web page, or its figures as SVG
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sitefront report run.json --out report.pdf
  sitefront report run.json --out report.html
  sitefront report run.json --weights 5,3,2 --out figures
  sitefront report run.json --plan 25 --figure spider --size 1280x720 --out map.svg")]
pub struct Args {
    /// A .pdf or .html file, or a folder for the SVG figures, which is created; with --figure, also a .svg file
    #[arg(long, value_name = "PATH")]
    out: PathBuf,
    /// Draw only this figure
    #[arg(long, value_name = "NAME", value_parser = PossibleValuesParser::new(
        report::figures().map(|figure| PossibleValue::new(figure.name).help(figure.title))))]
    figure: Option<String>,
    /// The figure's size in pixels, such as 1280x720
    #[arg(long, value_name = "WxH", requires = "figure")]
    size: Option<Pixels>,
    /// First search on for the weights or the compromise, so that the report can say more surely how good its plan is
    #[arg(long, conflicts_with = "plan")]
    prove: bool,
    /// Seconds to spend on that at most
    #[arg(long, value_name = "S", value_parser = searching::seconds, requires = "prove")]
    time_limit: Option<f64>,
    #[command(flatten)]
    choosing: Choosing,
}

pub fn run(args: Args) -> Result<()> {
    let mut options = Options { figure: args.figure, size: args.size, proof: None };
    report::check(&options, &args.out)?;
    let (mut run, mut study, mut sites) = args.choosing.chosen()?;
    if args.prove {
        let (loaded, preference) = (study.map_or_else(|| run.study(), Ok)?, run.preference());
        options.proof = Some(searching::prove(&loaded, &mut run, &preference, args.time_limit)?);
        (study, sites) = (Some(loaded), run.pick().sites.clone());
    }
    write_chosen(&run, study, &sites, |choice| report::write(choice, &options, &args.out))
}
