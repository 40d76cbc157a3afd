//! The `meet` and `join` commands.

use std::path::PathBuf;

use super::open::{Screens, has_terminal};
use crate::error::{Error, Result};
use crate::run::Alternatives;
use crate::tui::{Request, Start};

const ROOMS: &str =
    "The room is a folder, in which each person writes only their own file. Whoever may write there may take
part. For people with accounts of their own, in the group `planning`:
  mkdir -m 1770 /srv/room && chgrp planning /srv/room";

/// Host a meeting, which others join from their own terminals on this machine
#[derive(clap::Args)]
#[command(after_help = format!("Examples:
  sitefront meet study.toml --room /srv/room
  sitefront join /srv/room --name Finance      in another terminal

{ROOMS}"))]
pub struct MeetArgs {
    /// A scenario, a saved run or a built-in example
    target: String,
    /// The folder that everybody shares; it is made if need be
    #[arg(long, value_name = "FOLDER")]
    room: PathBuf,
    /// Change a key of the scenario, such as constraints.open=5
    #[arg(long = "set", value_name = "KEY=VALUE")]
    overrides: Vec<String>,
    #[command(flatten)]
    screens: Screens,
}

/// Join a meeting, to set your own weights and mark the plans that you could accept
#[derive(clap::Args)]
#[command(after_help = format!("Example:
  sitefront join /srv/room --name \"Health board\"

{ROOMS}"))]
pub struct JoinArgs {
    /// The folder that the host named
    #[arg(value_name = "FOLDER")]
    room: PathBuf,
    /// Your name or role. Give the same one to come back, or a stakeholder's to take their place
    #[arg(long)]
    name: String,
    #[command(flatten)]
    screens: Screens,
}

fn need_terminal() -> Result<()> {
    let fix = "run it in one; over SSH, add -t to a command given on the same line";
    if has_terminal() { Ok(()) } else { Err(Error::input("a meeting needs a terminal").fix(fix)) }
}

pub fn meet(MeetArgs { target, room, overrides, screens }: MeetArgs) -> Result<()> {
    need_terminal()?;
    if Alternatives::is_one(&target) {
        return Err(Error::input("a meeting is about a study, and this is a table")
            .in_file(&target)
            .fix("name a scenario or a saved run; `sitefront init` writes a scenario from data files"));
    }
    screens.show(Start::Host(Request { target, overrides, layout: None }, room))
}

pub fn join(JoinArgs { room, name, screens }: JoinArgs) -> Result<()> {
    need_terminal()?;
    screens.show(Start::Join(room, name))
}
