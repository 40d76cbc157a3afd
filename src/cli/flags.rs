//! Flags that several commands share: how plans are judged, and how a table of alternatives is read.

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::output;
use crate::decide::{Decisions, Limit, Scoring};
use crate::error::{Error, Result};
use crate::input::{Decimal, Delimiter, Encoding, Options};
use crate::present::PlanTable;
use crate::run::{Alternatives, AlternativesLayout};
use crate::text::{plural, printable};

#[derive(clap::Args)]
pub struct Judging {
    /// Score by the weighted sum, or by the largest weighted value, which favours balanced plans
    #[arg(long, value_parser = PossibleValuesParser::new(["sum", "chebyshev"])
        .map(|name| if name == "sum" { Scoring::Sum } else { Scoring::Chebyshev }))]
    method: Option<Scoring>,
    /// Leave out plans beyond a limit: "Travel<=400 m" for each head, "Travel<=1.7e6 total"; may be repeated
    #[arg(long = "limit", value_name = "LIMIT")]
    limits: Vec<String>,
}

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "For a table of alternatives")]
pub struct AlternativesFlags {
    /// The column that names the rows
    #[arg(long, value_name = "COLUMN")]
    id: Option<String>,
    /// The columns to rank by [default: every column of numbers]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    columns: Vec<String>,
    /// The columns where more is better
    #[arg(long, visible_alias = "maximise", value_name = "A,B", value_delimiter = ',')]
    maximize: Vec<String>,
    /// Weigh the values as they stand, without scaling them from 0 to 1
    #[arg(long, alias = "no-normalise")]
    no_normalize: bool,
    /// The sheet of a workbook
    #[arg(long, value_name = "NAME")]
    layer: Option<String>,
    /// The text encoding, such as windows-1252 [default: detected]
    #[arg(long)]
    encoding: Option<Encoding>,
    /// What separates the columns [default: detected]
    #[arg(long)]
    delimiter: Option<Delimiter>,
    /// The decimal mark [default: detected]
    #[arg(long)]
    decimal: Option<Decimal>,
}

impl AlternativesFlags {
    /// How to read `target`, if it is a table. If it is not, these flags are refused.
    pub fn layout_for(self, target: &str) -> Result<Option<AlternativesLayout>> {
        if !Alternatives::is_one(target) {
            let refusal = Error::input("the flags for a table of alternatives do not apply to a run or a scenario")
                .fix("remove --id, --columns, --maximize and the like; a weight of 0 leaves an objective out");
            return if self == Self::default() { Ok(None) } else { Err(refusal) };
        }
        let Self { id, columns, maximize, no_normalize, layer, encoding, delimiter, decimal } = self;
        let options = Options { layer, encoding, delimiter, decimal, ..Options::default() };
        Ok(Some(AlternativesLayout { id, columns, maximize, unscaled: no_normalize, options }))
    }
}

impl Judging {
    /// Adds the flags to `decisions`, and judges `table` by the result. Fails if no plan is left.
    pub fn apply(&self, table: &mut PlanTable, decisions: &mut Decisions) -> Result<()> {
        decisions.method = self.method.unwrap_or(decisions.method);
        for text in &self.limits {
            let parsed = table.parse_limit(text).map_err(|error| error.at("--limit"))?;
            parsed.note.iter().for_each(|note| output::note(&format!("note: {}", printable(note))));
            decisions.limits.push(parsed.limit);
        }
        table.judge_by(decisions.method, &decisions.limits);
        if table.count_within_limits() > 0 {
            return Ok(());
        }
        let explain = |error: Error, limit: &Limit| {
            let meeting = table.rows().filter(|&row| limit.admits(table.values(row))).count();
            let (best, worst) = table.ends(limit.objective);
            let [best, worst] = [best, worst].map(|value| table.show(limit.objective, value));
            error.note(format!(
                "{}: {} (they run from {best} to {worst})",
                table.show_limit(limit),
                plural(meeting, "plan")
            ))
        };
        Err(decisions
            .limits
            .iter()
            .fold(Error::infeasible("no plan is within the limits"), explain)
            .fix("ease a limit"))
    }
}
