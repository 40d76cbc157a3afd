//! Saving, exporting and reporting. Each proposes a free path, and asks before it replaces a file.

use std::path::{Path, PathBuf};

use super::{Outcome, Reply, one_line, what_if};
use crate::decide::Table;
use crate::error::{Error, Result};
use crate::run::spare_inputs;
use crate::text::{listing, printable, shell_word};
use crate::tui::state::{App, Chosen, Dialog, Inputs, Prompt, Purpose, Session, Writing, free_path};
use crate::tui::tasks::{Task, TaskEvent};
use crate::{export, report, save};

/// A typed path, which starts from the app's folder or from `~`.
pub fn path(app: &App, text: &str) -> PathBuf {
    let at_home = text.strip_prefix("~/").zip(std::env::home_dir()).map(|(rest, home)| home.join(rest));
    at_home.unwrap_or_else(|| app.folder.join(text))
}

fn shown(path: &Path, folder: &Path) -> String {
    path.strip_prefix(folder).unwrap_or(path).display().to_string()
}

pub fn propose(session: &Session, writing: Writing, folder: &Path) -> Outcome {
    let writing = match (writing, session.run()) {
        (Writing::Report, None) => return Err("A report needs a study. Press e to export this ranking".to_owned()),
        (_, None) => Writing::Ranking,
        _ => writing,
    };
    let file = session.autosave.wanted.file_name().unwrap_or_default().to_string_lossy();
    let stem = file.split('.').next().unwrap_or_default();
    let name = match writing {
        Writing::Export => {
            format!("{stem}-{}.csv", session.short_title(session.chosen()).replace(|c: char| !c.is_alphanumeric(), "-"))
        }
        Writing::Report => format!("{stem}-report.pdf"),
        Writing::Ranking => format!("{stem}-ranking.csv"),
    };
    let proposal = shown(&free_path(&folder.join(name)), folder);
    Ok(Reply::Open(Dialog::prompt(Purpose::Write(writing, session.chosen().clone()), proposal)))
}

pub fn propose_save(session: &mut Session, folder: &Path) -> Outcome {
    if session.run().is_none() {
        // They are found again by their name, so there is none to choose.
        let saved = session.save().map_err(|error| one_line(&error))?;
        return Ok(Reply::Say(
            saved.map_or("Nothing has changed".to_owned(), |path| format!("Saved {}", shown(&path, folder))),
        ));
    }
    let autosave = &session.autosave;
    let path = autosave.own.clone().or(autosave.opened.clone()).unwrap_or_else(|| free_path(&autosave.wanted));
    Ok(Reply::Open(Dialog::prompt(Purpose::Save, shown(&path, folder))))
}

/// Gives the path being typed the next ending that suits it.
pub fn next_ending(prompt: &mut Prompt) {
    let Purpose::Write(writing, _) = &prompt.purpose else { return };
    let (path, endings) = (Path::new(&prompt.text), writing.endings());
    let at = endings.iter().position(|ending| path.extension().unwrap_or_default() == *ending);
    prompt.text = path.with_extension(endings[at.map_or(0, |at| (at + 1) % endings.len())]).display().to_string();
    prompt.caret = prompt.text.len();
}

/// The files that writing to `text` would replace.
pub fn in_the_way(app: &App, purpose: &Purpose, text: &str) -> Vec<PathBuf> {
    let path = path(app, text);
    let is_own = app.session().is_some_and(|session| session.autosave.own.as_ref() == Some(&path));
    let files = match purpose {
        _ if text.is_empty() => Vec::new(),
        Purpose::Write(Writing::Export, _) => export::overwrites(&path),
        Purpose::Write(Writing::Report, _) => report::overwrites(&path),
        Purpose::Write(Writing::Ranking, _) | Purpose::Save if path.is_file() && !is_own => vec![path],
        _ => Vec::new(),
    };
    files.iter().map(|file| shown(file, &app.folder).into()).collect()
}

pub fn save(app: &mut App, text: &str) -> Outcome {
    let path = path(app, text);
    let Some(session) = app.session_mut() else { return Ok(Reply::Done) };
    let spared = session.run().map_or(Ok(()), |run| spare_inputs(&run.scenario, &path));
    spared.and_then(|()| session.save_as(&path)).map_err(|error| one_line(&error))?;
    Ok(Reply::Say(format!("Saved {text}. Later changes go there too")))
}

pub fn write(app: &mut App, writing: Writing, plan: &Chosen, text: &str) -> Outcome {
    let (path, folder) = (path(app, text), app.folder.clone());
    let Some(session) = app.session() else { return Ok(Reply::Done) };
    let Some(mut run) = session.current_run() else {
        if session.autosave.opened.as_ref().is_some_and(|table| table.canonicalize().ok() == path.canonicalize().ok()) {
            return Err("That is the table itself; choose another name".to_owned());
        }
        ranking_csv(session.table(), &session.weights())
            .and_then(|csv| save::write(&path, &csv))
            .map_err(|error| one_line(&error))?;
        return Ok(Reply::Say(format!("Wrote {text}")));
    };
    run.decisions.weights = Some(session.weights());
    let (loaded, loading, sites) =
        (session.loaded().cloned(), matches!(session.inputs(), Inputs::Wanted | Inputs::Loading(_)), plan.key.clone());
    let title = session.title(plan);
    let options = report::Options { proof: session.proof().cloned(), ..report::Options::default() };
    let handle = Task::start(&mut app.tasks, move |_| {
        let fresh = loading.then(|| run.study().ok()).flatten();
        let choice = export::Choice::new(&run, loaded.as_ref().map(|loaded| &loaded.study).or(fresh.as_ref()), &sites)?;
        let written = match writing {
            Writing::Report => report::write(&choice, &options, &path)?,
            _ => export::write(&choice, &export::Options::default(), &path)?,
        };
        let files = listing(written.files.iter().map(|file| shown(file, &folder)), 2);
        Ok(TaskEvent::Written(format!("Wrote {files} for {title}"), written.warnings))
    });
    app.writing.push(handle);
    Ok(Reply::Say(format!("Writing {text}…")))
}

/// The rows within the limits, best first.
fn ranking_csv(table: &Table, weights: &[f64]) -> Result<Vec<u8>> {
    let harmless = |text: &str| export::harmless(text).into_owned();
    let names = table.criteria.iter().map(|criterion| criterion.name.as_str());
    let mut rows =
        vec![["rank", "id"].into_iter().chain(names).chain(["t", "score"]).map(harmless).collect::<Vec<_>>()];
    rows.extend(table.ranking(weights).into_iter().take(table.contenders().len()).zip(1..).map(
        |(row, rank): (_, usize)| {
            let numbers = table.values(row).iter().copied().chain([table.t(row), table.score(row, weights)]);
            [rank.to_string(), harmless(&table.ids[row])]
                .into_iter()
                .chain(numbers.map(|number| number.to_string()))
                .collect()
        },
    ));
    let mut csv = csv::Writer::from_writer(Vec::new());
    let failed = |cause: &dyn std::fmt::Display| Error::other(format!("cannot write the ranking: {cause}"));
    rows.iter().try_for_each(|row| csv.write_record(row)).map_err(|cause| failed(&cause))?;
    csv.into_inner().map_err(|cause| failed(&cause))
}

impl App {
    /// Saves the open study's unsaved work, and says where it is.
    pub fn keep(&mut self) -> Result<Option<String>> {
        // A guest's work is in the room, and the rest is the host's to save.
        let has_own_work = |session: &&mut Session| session.me().is_none() || session.autosave.own.is_some();
        let Some(session) = self.session_mut().filter(has_own_work) else { return Ok(None) };
        what_if::keep_sweep(session);
        let (table, Some(path)) = (session.run().is_none().then(|| session.name.clone()), session.save()?) else {
            return Ok(None);
        };
        let path = printable(&shown(&path, &self.folder)).into_owned();
        let quoted = shell_word(&path);
        self.farewell.push(match table {
            Some(table) => {
                format!("Saved your decisions in {path}. They come back when {} is opened.", printable(&table))
            }
            None => format!("Saved the plans and your decisions in {path}. To go on: sitefront {quoted}"),
        });
        Ok(Some(format!("Saved {path}")))
    }
}
