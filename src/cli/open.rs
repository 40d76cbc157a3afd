//! `sitefront [TARGET]`: the terminal UI, or without a terminal, the shortlist.

use std::io::{IsTerminal, stdin, stdout};

use super::flags::AlternativesFlags;
use super::plans::{TOP, ranking_text, shortlist_text};
use super::{output, searching};
use crate::decide::equal_weights;
use crate::error::{Error, Result};
use crate::present::PlanTable;
use crate::run::Alternatives;
use crate::scenario::EXAMPLES;
use crate::tui::{self, Request, Start};

#[derive(clap::Args)]
pub struct Args {
    /// A scenario, a saved run, a built-in example or a table of alternatives; without one, a list to pick from
    target: Option<String>,
    /// Change a key of the scenario, such as constraints.open=5 or search.time_limit=10
    #[arg(long = "set", value_name = "KEY=VALUE", requires = "target")]
    overrides: Vec<String>,
    #[command(flatten)]
    screens: Screens,
    #[command(flatten)]
    alternatives: AlternativesFlags,
}

#[derive(clap::Args)]
pub struct Screens {
    /// Draw with ASCII characters only
    #[arg(long)]
    ascii: bool,
    /// Leave the mouse to the terminal, so that text can be selected
    #[arg(long)]
    no_mouse: bool,
}

impl Screens {
    pub fn show(&self, start: Start) -> Result<()> {
        let (farewell, ending) = tui::run(start, &tui::Options { ascii: self.ascii, mouse: !self.no_mouse });
        farewell.iter().for_each(|line| output::note(line));
        ending
    }
}

pub fn has_terminal() -> bool {
    stdin().is_terminal() && stdout().is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

pub fn run(args: Args) -> Result<()> {
    let (named, target) = (args.target.is_some(), args.target.unwrap_or_else(|| EXAMPLES[0].name.to_owned()));
    let request = Request { layout: args.alternatives.layout_for(&target)?, target, overrides: args.overrides };
    if request.layout.is_some() && !request.overrides.is_empty() {
        return Err(Error::input("a table of alternatives has no keys to set").fix("remove --set"));
    }
    if !has_terminal() {
        return print(&request);
    }
    args.screens.show(if named { Start::Open(request) } else { Start::Picker })
}

fn print(request: &Request) -> Result<()> {
    let Some(layout) = &request.layout else {
        let (run, study) = searching::run_of(&request.target, &request.overrides)?;
        return output::print(&shortlist_text(&run, study.as_ref()));
    };
    let Alternatives { table, sites, warnings } = Alternatives::read(&request.target, layout)?;
    output::warn(warnings);
    let table = PlanTable::new(table);
    output::print(&ranking_text(&table, (&sites, None), &equal_weights(table.objectives()), &[], TOP))
}
