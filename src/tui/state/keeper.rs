//! Where a room's work is saved. It goes to a new file, unless somebody has named one to keep it in.

use std::fs;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::{Plans, Room};
use crate::decide::{Decisions, Table};
use crate::error::{Error, Result};
use crate::run::Run;
use crate::save;

pub struct Keeper {
    /// The file to write if it is free, and to number from if it is not.
    pub wanted: PathBuf,
    /// The run or table that was opened.
    pub opened: Option<PathBuf>,
    /// A file that this room wrote, and so may write again.
    pub own: Option<PathBuf>,
    /// What is on disk already.
    kept: Option<(Plans, Decisions)>,
}

/// The decisions about a table of alternatives, which are saved beside it.
#[derive(Serialize, Deserialize)]
struct SheetDecisions {
    format: u32,
    objectives: Vec<String>,
    decisions: Decisions,
}

/// Files of one name that are looked through for an earlier copy.
const MOST_COPIES: usize = 50;

impl Keeper {
    pub fn new(wanted: PathBuf, opened: Option<PathBuf>) -> Self {
        Self { wanted, opened, own: None, kept: None }
    }

    /// The newest decisions saved about a table with these columns.
    pub fn sheet_decisions(&self, table: &Table) -> Option<(PathBuf, Decisions)> {
        let read = |path: PathBuf| {
            let saved: SheetDecisions = serde_json::from_slice(&fs::read(&path).ok()?).ok()?;
            let fits =
                saved.format == 1 && saved.objectives == names(table) && saved.decisions.suit(table.objectives());
            fits.then_some((path, saved.decisions))
        };
        numbered(&self.wanted).take_while(|path| path.is_file()).filter_map(read).last()
    }
}

impl Room {
    /// Notes that everything so far is on disk.
    pub fn mark_kept(&mut self) {
        self.keeper.kept = Some((self.plans.clone(), self.decisions.clone()));
    }

    fn is_kept(&self) -> bool {
        self.keeper.kept.as_ref().is_some_and(|(plans, decisions)| {
            let same_plans = match (plans, &self.plans) {
                (Plans::Run(then), Plans::Run(now)) => std::sync::Arc::ptr_eq(then, now),
                _ => true,
            };
            same_plans && *decisions == self.decisions
        })
    }

    /// Saves to `path`, replacing what is there, and keeps that file up to date from now on.
    pub fn save_as(&mut self, path: &Path) -> Result<()> {
        match self.current_run() {
            Some(run) => run.save(path)?,
            None => {
                let saved =
                    SheetDecisions { format: 1, objectives: names(&self.table), decisions: self.decisions.clone() };
                save::write(
                    path,
                    &serde_json::to_vec_pretty(&saved).map_err(|cause| Error::other(cause.to_string()))?,
                )?;
            }
        }
        self.keeper.own = Some(path.to_owned());
        self.mark_kept();
        Ok(())
    }

    /// Saves whatever is not on disk yet, and gives the file that holds this room's work, if there is any.
    pub fn keep(&mut self) -> Result<Option<PathBuf>> {
        let own = self.keeper.own.clone();
        if self.is_kept() || own.is_some_and(|own| self.save_as(&own).is_ok()) {
            return Ok(self.keeper.own.clone());
        }
        let wanted = self.keeper.wanted.clone();
        // Opening one example again and again should not fill the folder with copies of one run.
        if let Some(run) = self.current_run() {
            let mut copies = numbered(&wanted).take(MOST_COPIES).take_while(|path| path.is_file());
            if let Some(copy) = copies.find(|path| Run::load(path).is_ok_and(|earlier| earlier == run)) {
                return Ok(Some(copy));
            }
        }
        let mut outcome = self.save_anew(&wanted);
        for folder in crate::folders::state().into_iter().chain([std::env::temp_dir()]) {
            if outcome.is_err() && fs::create_dir_all(&folder).is_ok() {
                outcome = self.save_anew(&folder.join(wanted.file_name().unwrap_or_default())).or(outcome);
            }
        }
        outcome.map(|()| self.keeper.own.clone())
    }

    fn save_anew(&mut self, wanted: &Path) -> Result<()> {
        for path in numbered(wanted) {
            // Creating the file claims its name, even against another sitefront that ends at the same moment.
            match fs::File::create_new(&path) {
                Ok(_) => return self.save_as(&path).inspect_err(|_| _ = fs::remove_file(&path)),
                Err(cause) if cause.kind() == std::io::ErrorKind::AlreadyExists => {}
                Err(cause) => return Err(save::failure(&path, &cause)),
            }
        }
        Err(Error::other("every name is taken").in_file(wanted.display()))
    }
}

fn names(table: &Table) -> Vec<String> {
    table.criteria.iter().map(|criterion| criterion.name.clone()).collect()
}

/// `a.run.json`, `a-2.run.json`, `a-3.run.json` and so on.
fn numbered(path: &Path) -> impl Iterator<Item = PathBuf> {
    let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let dot = [".run.", ".decisions.", "."].iter().find_map(|start| name.rfind(start)).unwrap_or(name.len());
    let copies = (2..100_000).map(move |copy| path.with_file_name(format!("{}-{copy}{}", &name[..dot], &name[dot..])));
    [path.to_owned()].into_iter().chain(copies)
}

/// `wanted`, or the first numbered name like it that is free.
pub fn free_path(wanted: &Path) -> PathBuf {
    numbered(wanted).find(|path| path.symlink_metadata().is_err()).unwrap_or_else(|| wanted.to_owned())
}
