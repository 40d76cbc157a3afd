//! The command line: a file a command.

mod check;
mod compare;
mod consensus;
mod evaluate;
mod export;
mod flags;
mod init;
mod inspect;
mod manual;
mod meet;
mod merge;
mod open;
mod order;
mod output;
mod plans;
mod rank;
mod report;
mod searching;
mod solve;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::error::{ErrorKind, Result};

const EXAMPLES: &str = "Examples:
  sitefront                               pick a study in the terminal UI
  sitefront clinics                       open a built-in example
  sitefront solve study.toml --out run.json
  sitefront report run.json --out report.pdf

Exit codes: 0 done, 2 bad usage or input, 3 no feasible plan, 1 anything else.";

/// Decide where to put clinics, schools, depots or shops when goals conflict.
#[derive(Parser)]
#[command(name = "sitefront", version, args_conflicts_with_subcommands = true, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    open: open::Args,
}

#[derive(Subcommand)]
enum Command {
    Solve(solve::Args),
    Evaluate(evaluate::Args),
    Rank(rank::Args),
    Consensus(consensus::Args),
    Meet(meet::MeetArgs),
    Join(meet::JoinArgs),
    Order(order::Args),
    Export(export::Args),
    Report(report::Args),
    Compare(compare::Args),
    Merge(merge::Args),
    Check(check::Args),
    Inspect(inspect::Args),
    Init(init::Args),
    /// Print the JSON Schema of a scenario, with which editors complete and check one
    #[command(
        after_help = "Example:\n  sitefront schema > sitefront.schema.json\n\nThen start a scenario with the line\n  #:schema ./sitefront.schema.json"
    )]
    Schema,
    /// Print a shell's completion script
    #[command(
        after_help = "Example:\n  sitefront completions bash > ~/.local/share/bash-completion/completions/sitefront"
    )]
    Completions {
        shell: clap_complete::Shell,
    },
    /// Print the man page
    #[command(after_help = "Example:\n  sitefront man > ~/.local/share/man/man1/sitefront.1")]
    Man,
}

/// Runs the command line and gives its exit code.
pub fn main() -> ExitCode {
    let Err(error) = dispatch(Cli::parse()) else { return ExitCode::SUCCESS };
    output::note(&format!("error: {error}"));
    ExitCode::from(match error.kind() {
        ErrorKind::Input => 2,
        ErrorKind::Infeasible => 3,
        ErrorKind::Other => 1,
    })
}

fn dispatch(cli: Cli) -> Result<()> {
    let Some(command) = cli.command else { return open::run(cli.open) };
    match command {
        Command::Solve(args) => solve::run(args),
        Command::Evaluate(args) => evaluate::run(args),
        Command::Rank(args) => rank::run(args),
        Command::Consensus(args) => consensus::run(args),
        Command::Meet(args) => meet::meet(args),
        Command::Join(args) => meet::join(args),
        Command::Order(args) => order::run(args),
        Command::Export(args) => export::run(args),
        Command::Report(args) => report::run(args),
        Command::Compare(args) => compare::run(args),
        Command::Merge(args) => merge::run(args),
        Command::Check(args) => check::run(args),
        Command::Inspect(args) => inspect::run(args),
        Command::Init(args) => init::run(args),
        Command::Schema => output::print(&format!("{:#}", crate::scenario::schema())),
        Command::Man => output::print(manual::page(Cli::command()).trim_end()),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "sitefront", &mut script);
            output::print(&String::from_utf8_lossy(&script))
        }
    }
}
