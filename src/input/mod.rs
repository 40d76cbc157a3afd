//! One reader a format, all giving the same table, features or raster. Knows nothing of scenarios.

mod binary;
mod dataset;
mod decode;
mod encoding;
mod files;
mod filter;
mod formats;
mod guard;
mod limits;
mod options;
mod shape;
mod source;
mod table;
#[cfg(test)]
mod tests;

pub use dataset::{Content, Dataset, Features};
pub use decode::decode;
pub use encoding::Encoding;
pub use files::{Checksum, Files, Held};
pub use filter::{Condition, Missing, Test};
pub use formats::looks_like_data;
pub use options::{Decimal, Delimiter, Options};
pub use table::{Axes, Role, Table, words};

use crate::error::{Error, Result};
use source::{Source, Want};

/// Reads one layer of the file at `path`, whatever its format.
pub fn read(files: &Files, path: &str, options: &Options) -> Result<Dataset> {
    read_wanted(files, path, options, Want::One)?.pop().ok_or_else(|| no_data(path))
}

/// Reads every layer, or only the one that `options` names.
pub fn read_all(files: &Files, path: &str, options: &Options) -> Result<Vec<Dataset>> {
    Some(read_wanted(files, path, options, Want::All)?).filter(|all| !all.is_empty()).ok_or_else(|| no_data(path))
}

fn read_wanted(files: &Files, path: &str, options: &Options, want: Want) -> Result<Vec<Dataset>> {
    let read = || {
        let mut datasets = formats::read(&Source::open(files, path, options, want)?)?;
        for dataset in &mut datasets {
            dataset.warnings.iter_mut().for_each(|warning| *warning = format!("{path}: {warning}"));
        }
        Ok(datasets)
    };
    read().map_err(|error: Error| error.in_file(path))
}

fn no_data(path: &str) -> Error {
    Error::input("the file holds no data").in_file(path)
}
