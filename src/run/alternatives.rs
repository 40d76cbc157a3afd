//! Any table of alternatives, a row each, read from a file.

use std::path::Path;

use crate::decide::{Criterion, Table};
use crate::error::{Error, Result};
use crate::input::{self, Axes, Files, Options, Role};
use crate::model::{DisplayFormat, Sense};
use crate::text::listing;

/// Which columns of a file are what. The default finds them.
#[derive(Clone, Debug, Default)]
pub struct AlternativesLayout {
    pub id: Option<String>,
    /// The objectives; without any, every column of numbers.
    pub columns: Vec<String>,
    pub maximize: Vec<String>,
    /// The values are scaled already.
    pub unscaled: bool,
    pub options: Options,
}

pub struct Alternatives {
    pub table: Table,
    /// Each row's entries in a column called `sites`; empty without one.
    pub sites: Vec<Vec<String>>,
    pub warnings: Vec<String>,
}

/// What a first column of numbers is called when it names the rows.
const ID_NAMES: [&str; 6] = ["plan", "solution", "option", "alternative", "no", "#"];

impl Alternatives {
    /// Whether `path` is named like a table rather than a scenario or a run.
    pub fn is_one(path: &str) -> bool {
        let ending = Path::new(path).extension().unwrap_or_default().to_string_lossy().to_lowercase();
        ["csv", "tsv", "tab", "txt", "xlsx", "xlsm", "xlsb", "xls", "ods"].contains(&ending.as_str())
    }

    pub fn read(path: &str, layout: &AlternativesLayout) -> Result<Self> {
        Self::from_file(path, layout).map_err(|error| error.in_file(path))
    }

    fn from_file(path: &str, layout: &AlternativesLayout) -> Result<Self> {
        let mut dataset = input::read(&Files::on_disk(""), path, &layout.options)?;
        let mut warnings = std::mem::take(&mut dataset.warnings);
        let file = dataset.into_features()?.table;
        if file.is_empty() {
            return Err(Error::input("the table has no rows").fix("give each alternative a row below the header"));
        }
        let named = |names: &[String]| names.iter().map(|name| file.column(name.trim())).collect::<Result<Vec<_>>>();
        let (mut columns, maximized) = (named(&layout.columns)?, named(&layout.maximize)?);
        let id = match &layout.id {
            Some(name) => Some(file.column(name)?),
            None => id_column(&file).filter(|id| !columns.contains(id)),
        };
        let sites = file.column("sites").ok().filter(|&at| Some(at) != id && !file.is_numeric(at));
        if columns.is_empty() {
            let others = (0..file.names().len()).filter(|&at| Some(at) != id && Some(at) != sites);
            let left_out: Vec<usize>;
            (columns, left_out) = others.partition(|&at| holds_figures(&file, at) || maximized.contains(&at));
            if let Some(Axes { x, y, .. }) = file.axes() {
                let is_goal = |at: &usize| ![x, y].contains(at) || maximized.contains(&x) || maximized.contains(&y);
                let goals: Vec<usize> = columns.iter().copied().filter(is_goal).collect();
                if (1..columns.len()).contains(&goals.len()) {
                    let (x, y) = (&file.names()[x], &file.names()[y]);
                    warnings.push(format!(
                        "{path}: not ranked by \"{x}\" and \"{y}\", which are coordinates; --columns overrides that"
                    ));
                    columns = goals;
                }
            }
            if !left_out.is_empty() && !columns.is_empty() {
                let names = listing(left_out.iter().map(|&at| format!("\"{}\"", file.names()[at])), 8);
                warnings.push(format!("{path}: not ranked by {names}, for want of numbers"));
            }
        }
        check_columns(&file, &columns, &maximized)?;
        let criterion = |&at: &usize| {
            let (name, sense) = (&file.names()[at], if maximized.contains(&at) { Sense::Max } else { Sense::Min });
            Criterion::new(name, sense, DisplayFormat::plain(name))
        };
        let numbers = columns.iter().map(|&at| file.numbers(at)).collect::<Result<Vec<_>>>()?;
        let values = (0..file.len()).flat_map(|row| numbers.iter().map(move |column| column[row])).collect();
        let ids = file.ids(id).map_err(|error| error.fix("give every row its own id, or choose a column with --id"))?;
        let table = Table::new(columns.iter().map(criterion).collect(), ids, values);
        let sites = (0..file.len()).map(|row| sites.map_or(Vec::new(), |at| site_ids(file.text(row, at)))).collect();
        Ok(Self { table: if layout.unscaled { table.unscaled() } else { table }, sites, warnings })
    }
}

fn id_column(file: &input::Table) -> Option<usize> {
    let names_rows = ID_NAMES.contains(&file.names().first()?.to_lowercase().as_str()) || file.names()[0].is_empty();
    let first = (names_rows || !holds_figures(file, 0)).then_some(0);
    let unique = |&at: &usize| file.ids(Some(at)).is_ok();
    file.usual(Role::Id).or_else(|| file.usual(Role::Label).filter(unique)).or_else(|| first.filter(unique))
}

/// A column that is mostly numbers counts, so that a slip in one cell is reported rather than the column dropped.
fn holds_figures(file: &input::Table, column: usize) -> bool {
    let is_figure = |text: &&str| text.parse::<f64>().is_ok() || text.replacen(',', ".", 1).parse::<f64>().is_ok();
    file.is_numeric(column) || file.texts(column).filter(is_figure).count() * 2 > file.len()
}

fn check_columns(file: &input::Table, columns: &[usize], maximized: &[usize]) -> Result<()> {
    let name = |at: usize| &file.names()[at];
    if columns.is_empty() {
        return Err(Error::input("no column holds numbers to rank by").fix("name the columns with --columns a,b"));
    }
    if let Some(twice) = (1..columns.len()).find(|&at| columns[..at].contains(&columns[at])) {
        return Err(Error::input(format!("--columns names \"{}\" twice", name(columns[twice]))).fix("remove one"));
    }
    match maximized.iter().find(|at| !columns.contains(at)) {
        Some(&stray) => Err(Error::input(format!("--maximize names \"{}\", which is not ranked", name(stray)))
            .fix("add it to --columns")),
        None => Ok(()),
    }
}

fn site_ids(cell: &str) -> Vec<String> {
    let separator = [';', '|', ','].into_iter().find(|&mark| cell.contains(mark)).unwrap_or(' ');
    cell.split(separator).map(str::trim).filter(|id| !id.is_empty()).map(str::to_owned).collect()
}
