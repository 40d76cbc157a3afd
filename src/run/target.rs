//! What a command's TARGET names: a scenario, a built-in example or a saved run.

use std::io::Read;
use std::path::{Path, PathBuf};

use super::Run;
use crate::error::Result;
use crate::scenario::{self, Study};

pub enum Target {
    Study(Box<Study>),
    Run(Box<Run>, PathBuf),
}

/// Opens `target`. `overrides` change a scenario. A saved run comes as it is, for [`super::Resumed`] to change.
pub fn open(target: &str, overrides: &[String]) -> Result<Target> {
    let path = Path::new(target);
    Ok(match looks_like_a_run(path) {
        true => Target::Run(Box::new(Run::load(path)?), path.to_owned()),
        false => Target::Study(Box::new(scenario::load(target, overrides)?)),
    })
}

/// The study that `target` names, changed by `overrides`. A saved run needs its inputs to be unchanged.
pub fn open_study(target: &str, overrides: &[String]) -> Result<Study> {
    match open(target, overrides)? {
        Target::Study(study) => Ok(*study),
        Target::Run(run, _) => run.study_with(overrides),
    }
}

/// A run may have any name, and no TOML file starts with a brace.
fn looks_like_a_run(path: &Path) -> bool {
    let mut start = Vec::new();
    let read =
        path.is_file() && std::fs::File::open(path).and_then(|file| file.take(64).read_to_end(&mut start)).is_ok();
    let named_json = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json"));
    named_json || (read && start.iter().find(|byte| byte.is_ascii_graphic()) == Some(&b'{'))
}
