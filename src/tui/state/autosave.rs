//! Where a session's work is saved. It goes to a new file, unless somebody has named one to keep it in.

use std::fs;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::deliberation::{Deliberation, Plans};
use crate::decide::{Decisions, Table};
use crate::error::{Error, Result};
use crate::run::Run;
use crate::save;

pub struct Autosave {
    /// The file to write if it is free, and to number from if it is not.
    pub wanted: PathBuf,
    /// The run or table that was opened.
    pub opened: Option<PathBuf>,
    /// A file that this session wrote, and so may write again.
    pub own: Option<PathBuf>,
    /// What is on disk already.
    saved: Option<(Plans, Decisions)>,
}

/// The decisions about a table of alternatives, which are saved beside it.
#[derive(Serialize, Deserialize)]
struct SavedDecisions {
    format: u32,
    objectives: Vec<String>,
    decisions: Decisions,
}

/// Files of one name that are looked through for an earlier copy.
const MOST_COPIES: usize = 50;

impl Autosave {
    pub fn new(wanted: PathBuf, opened: Option<PathBuf>) -> Self {
        Self { wanted, opened, own: None, saved: None }
    }

    /// The newest decisions saved about a table with these columns.
    pub fn saved_decisions(&self, table: &Table) -> Option<(PathBuf, Decisions)> {
        let read = |path: PathBuf| {
            let saved: SavedDecisions = serde_json::from_slice(&fs::read(&path).ok()?).ok()?;
            let fits = saved.format == 1
                && saved.objectives == names(table)
                && saved.decisions.misfit(table.objectives()).is_none();
            fits.then_some((path, saved.decisions))
        };
        numbered(&self.wanted).take_while(|path| path.is_file()).filter_map(read).last()
    }

    /// Notes that everything so far is on disk.
    pub fn mark_saved(&mut self, work: &Deliberation) {
        self.saved = Some((work.plans().clone(), work.decisions().clone()));
    }

    fn is_saved(&self, work: &Deliberation) -> bool {
        self.saved.as_ref().is_some_and(|(plans, decisions)| {
            let same_plans = match (plans, work.plans()) {
                (Plans::Run(then), Plans::Run(now)) => std::sync::Arc::ptr_eq(then, now),
                _ => true,
            };
            same_plans && decisions == work.decisions()
        })
    }

    /// Saves to `path`, replacing what is there, and keeps that file up to date from now on.
    pub fn save_as(&mut self, work: &Deliberation, path: &Path) -> Result<()> {
        match work.current_run() {
            Some(run) => run.save(path)?,
            None => {
                let saved =
                    SavedDecisions { format: 1, objectives: names(work.table()), decisions: work.decisions().clone() };
                save::write(
                    path,
                    &serde_json::to_vec_pretty(&saved).map_err(|cause| Error::other(cause.to_string()))?,
                )?;
            }
        }
        self.own = Some(path.to_owned());
        self.mark_saved(work);
        Ok(())
    }

    /// Saves whatever is not on disk yet, and gives the file that holds the work, if there is any.
    pub fn save(&mut self, work: &Deliberation) -> Result<Option<PathBuf>> {
        if self.is_saved(work) || self.own.clone().is_some_and(|own| self.save_as(work, &own).is_ok()) {
            return Ok(self.own.clone());
        }
        let wanted = self.wanted.clone();
        // Opening one example again and again should not fill the folder with copies of one run.
        if let Some(run) = work.current_run() {
            let mut copies = numbered(&wanted).take(MOST_COPIES).take_while(|path| path.is_file());
            if let Some(copy) = copies.find(|path| Run::load(path).is_ok_and(|earlier| earlier == run)) {
                return Ok(Some(copy));
            }
        }
        let mut outcome = self.save_anew(work, &wanted);
        for folder in crate::folders::state().into_iter().chain([std::env::temp_dir()]) {
            if outcome.is_err() && fs::create_dir_all(&folder).is_ok() {
                outcome = self.save_anew(work, &folder.join(wanted.file_name().unwrap_or_default())).or(outcome);
            }
        }
        outcome.map(|()| self.own.clone())
    }

    fn save_anew(&mut self, work: &Deliberation, wanted: &Path) -> Result<()> {
        for path in numbered(wanted) {
            // Creating the file claims its name, even against another sitefront that ends at the same moment.
            match fs::File::create_new(&path) {
                Ok(_) => return self.save_as(work, &path).inspect_err(|_| _ = fs::remove_file(&path)),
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
