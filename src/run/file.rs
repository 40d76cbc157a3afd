//! A run on disk, and finding its inputs again.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::record::FORMAT;
use super::{ObjectiveInfo, Run};
use crate::decide::are_weights;
use crate::error::{Error, Result};
use crate::input::{self, Files};
use crate::model::MAX_OBJECTIVES;
use crate::save;
use crate::scenario::{self, Origin, Source, Study};

/// The file adds the way from itself to the scenario, so that a folder holding both can move.
#[derive(Serialize)]
struct Saved<'a> {
    #[serde(flatten)]
    run: &'a Run,
    #[serde(skip_serializing_if = "Option::is_none")]
    scenario_from_here: Option<PathBuf>,
}

/// The keys that are read before the rest, whatever the format.
#[derive(Deserialize)]
struct Head {
    format: Option<u32>,
    scenario_from_here: Option<PathBuf>,
}

impl Run {
    /// Writes the run to `path`, whole or not at all.
    pub fn save(&self, path: &Path) -> Result<()> {
        let scenario_from_here = match &self.scenario.origin {
            Origin::Path(scenario) => pathdiff::diff_paths(scenario, folder_of(path)).filter(|way| way.is_relative()),
            Origin::Example(_) | Origin::Memory(_) => None,
        };
        let mut bytes = serde_json::to_vec(&Saved { run: self, scenario_from_here })
            .map_err(|cause| Error::other(format!("cannot write the run: {cause}")).in_file(path.display()))?;
        bytes.push(b'\n');
        save::write(path, &bytes)
    }

    /// Reads a saved run. It needs none of the scenario's files.
    pub fn load(path: &Path) -> Result<Self> {
        let bytes = Files::on_disk("").load(&path.to_string_lossy());
        bytes.and_then(|bytes| Self::parse(&bytes, path)).map_err(|error| error.in_file(path.display()))
    }

    /// A run from the bytes of the file at `path`.
    pub fn parse(bytes: &[u8], path: &Path) -> Result<Self> {
        let (text, _) = input::decode(bytes, None)?;
        let damaged = |cause: String| {
            Error::input(format!("not a whole saved run: {cause}"))
                .fix("make one with `sitefront solve SCENARIO --out RUN`")
        };
        let head: Head = serde_json::from_str(&text).map_err(|cause| damaged(cause.to_string()))?;
        let mut run: Run = match head.format {
            Some(FORMAT) => serde_json::from_str(&text).map_err(|cause| damaged(cause.to_string()))?,
            Some(newer) if newer > FORMAT => {
                let why = format!("the run has format {newer}, and this sitefront reads formats up to {FORMAT}");
                return Err(Error::input(why).fix("install a newer sitefront"));
            }
            _ => return Err(damaged("it states no known `format`".to_owned())),
        };
        run.check().map_err(|cause| damaged(cause.to_owned()))?;
        if let (Origin::Path(scenario), Some(way)) = (&mut run.scenario.origin, head.scenario_from_here)
            && let Ok(moved) = folder_of(path).join(way).canonicalize()
        {
            *scenario = moved;
        }
        Ok(run)
    }

    /// Everything that the rest of the program takes for granted.
    fn check(&self) -> Result<(), &'static str> {
        let holds = |fact: bool, fault: &'static str| if fact { Ok(()) } else { Err(fault) };
        let (count, decisions) = (self.objectives.len(), &self.decisions);
        holds((1..=MAX_OBJECTIVES).contains(&count), "it has no objectives, or too many")?;
        holds(self.objectives.iter().all(|objective| objective.display.divisor > 0.0), "a `divisor` is not above 0")?;
        let runs_to_worse =
            |it: &ObjectiveInfo| it.scale.is_none_or(|(best, worst)| it.sense.sign() * (worst - best) > 0.0);
        holds(self.objectives.iter().all(runs_to_worse), "a `scale` does not run from best to worst")?;
        holds(!self.plans.is_empty(), "it has no plans")?;
        let mut ids = rustc_hash::FxHashSet::default();
        holds(self.plans.iter().all(|plan| ids.insert(&plan.id)), "two plans share an id")?;
        let mut values = (self.plans.iter().map(|plan| &plan.values))
            .chain(self.baselines.iter().map(|baseline| &baseline.values))
            .chain(self.today.iter().map(|today| &today.values));
        holds(values.all(|values| values.len() == count), "some `values` do not match the objectives")?;
        holds(self.bounds.len() == count, "`bounds` do not match the objectives")?;
        let has_weights = self.baselines.iter().all(|baseline| are_weights(&baseline.weights, count));
        holds(has_weights, "some `weights` do not match the objectives")?;
        decisions.misfit(count).map_or(Ok(()), Err)
    }

    /// The study that was searched. Fails, saying which, if an input is missing or has changed.
    pub fn study(&self) -> Result<Study> {
        self.study_with(&[])
    }

    /// The same, changed by `overrides`, which may name other files.
    pub fn study_with(&self, overrides: &[String]) -> Result<Study> {
        self.study_under([&self.scenario.overrides, overrides].concat())
    }

    /// The same, with `overrides` in place of its own.
    pub fn study_under(&self, overrides: Vec<String>) -> Result<Study> {
        let is_as_searched = overrides == self.scenario.overrides;
        let study = scenario::rebuild(&Source { overrides, ..self.scenario.clone() })?;
        let is_read = |name: &str| is_as_searched || study.source.inputs.iter().any(|input| input.name == name);
        match self.scenario.inputs.iter().find(|input| is_read(&input.name) && !study.source.inputs.contains(input)) {
            None => Ok(study),
            Some(changed) => Err(Error::input("it has changed since the run was made")
                .in_file(&changed.name)
                .fix("restore the file, or solve the scenario again")),
        }
    }
}

fn folder_of(file: &Path) -> PathBuf {
    let folder = file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    folder.canonicalize().unwrap_or_else(|_| folder.to_owned())
}

/// Refuses a `path` to write to that is the scenario or one of its data files.
pub fn spare_inputs(source: &Source, path: &Path) -> Result<()> {
    let (Origin::Path(scenario), Ok(target)) = (&source.origin, path.canonicalize()) else { return Ok(()) };
    let data = source.inputs.iter().map(|input| folder_of(scenario).join(&input.name));
    if data.chain([scenario.clone()]).any(|file| file.canonicalize().is_ok_and(|file| file == target)) {
        return Err(Error::input("it is one of the study's own inputs")
            .in_file(path.display())
            .fix("write to another file"));
    }
    Ok(())
}
