//! A new study on its way from data files to a scenario: what `init` would guess, and the corrections to it.

use std::cell::Cell;
use std::path::Path;

use super::LoadedStudy;
use crate::error::Result;
use crate::scenario::{self, Mode, Origin, Request, Source, Starter};
use crate::tui::task_handle::TaskHandle;

#[derive(Default)]
pub struct Draft {
    pub answers: Answers,
    /// The setting under the cursor.
    pub at: usize,
    /// The first line shown of what was read.
    pub top: Cell<usize>,
    pub reading: Option<TaskHandle>,
    /// The last one that could be made, and why the answers now give none.
    pub preview: Option<Preview>,
    pub failure: Option<String>,
    /// Enter was pressed while the files were being read.
    pub is_accepted: bool,
}

#[derive(Clone, Default)]
pub struct Answers {
    /// Each path, with a place in [`ROLES`].
    files: Vec<(String, usize)>,
    is_swapped: bool,
    weight: Option<String>,
    mode: Option<Mode>,
    count: Option<usize>,
}

pub struct Preview {
    pub starter: Starter,
    /// Or why the scenario needs a correction.
    pub study: Result<LoadedStudy, String>,
}

#[derive(Clone, Copy)]
enum Setting {
    Role(usize),
    Swap,
    Weight,
    Mode,
    Count,
}

const ROLES: [&str; 5] = ["as guessed", "a layer", "roads", "a matrix", "a surface"];

impl Draft {
    pub fn new(files: impl Iterator<Item = String>) -> Self {
        let answers = Answers { files: files.map(|file| (file, 0)).collect(), ..Answers::default() };
        Self { answers, ..Self::default() }
    }

    fn settings(&self) -> Vec<Setting> {
        let (files, starter) = (self.answers.files.len(), self.preview.as_ref().map(|preview| &preview.starter));
        let offered = [
            starter.map(|_| Setting::Count),
            starter.filter(|it| it.weights.len() > usize::from(it.weight.is_some())).map(|_| Setting::Weight),
            starter.and_then(|it| it.mode).map(|_| Setting::Mode),
            (files > 1).then_some(Setting::Swap),
        ];
        offered.into_iter().flatten().chain((0..files).filter(|_| files > 1).map(Setting::Role)).collect()
    }

    /// Each setting's name and value.
    pub fn rows(&self) -> Vec<(String, String)> {
        let (answers, starter) = (&self.answers, self.preview.as_ref().map(|preview| &preview.starter));
        let row = |setting: Setting| {
            let (name, value) = match setting {
                Setting::Role(at) => {
                    let (path, role) = &answers.files[at];
                    (Path::new(path).file_name()?.to_str()?, ROLES[*role].to_owned())
                }
                Setting::Swap => ("Demand and sites", if answers.is_swapped { "swapped" } else { ROLES[0] }.to_owned()),
                Setting::Weight => {
                    ("Weigh by", answers.weight.clone().or(starter?.weight.clone()).unwrap_or("rows".into()))
                }
                Setting::Mode => {
                    let mode = answers.mode.or(starter?.mode);
                    ("People", Mode::NAMED.iter().find(|(_, named)| Some(*named) == mode)?.0.to_owned())
                }
                Setting::Count => ("How many sites", answers.count.unwrap_or(starter?.count).to_string()),
            };
            Some((name.to_owned(), value))
        };
        self.settings().into_iter().map(|setting| row(setting).unwrap_or_default()).collect()
    }

    /// Steps the setting under the cursor.
    pub fn change(&mut self, by: isize) {
        let (Some(&setting), answers) = (self.settings().get(self.at), &mut self.answers) else { return };
        let next =
            |at: Option<usize>, count: usize| at.map_or(0, |at| (at as isize + by).rem_euclid(count as isize) as usize);
        match (setting, self.preview.as_ref().map(|preview| &preview.starter)) {
            (Setting::Role(at), _) => {
                (answers.files[at].1, answers.mode) = (next(Some(answers.files[at].1), ROLES.len()), None);
            }
            (Setting::Swap, _) => (answers.is_swapped, answers.weight) = (!answers.is_swapped, None),
            (Setting::Weight, Some(Starter { weight, weights, .. })) => {
                let at = weights.iter().position(|name| Some(name) == answers.weight.as_ref().or(weight.as_ref()));
                answers.weight = Some(weights[next(at, weights.len())].clone());
            }
            (Setting::Mode, Some(starter)) => {
                let at = Mode::NAMED.iter().position(|(_, mode)| Some(*mode) == answers.mode.or(starter.mode));
                answers.mode = Some(Mode::NAMED[next(at, Mode::NAMED.len())].1);
            }
            (Setting::Count, Some(starter)) => {
                answers.count = Some(answers.count.unwrap_or(starter.count).saturating_add_signed(by).max(1));
            }
            (_, None) => {}
        }
    }

    /// Shows a new preview. The cursor keeps its distance from the end of the list, where the files are.
    pub fn show(&mut self, preview: Preview) {
        let from_end = self.preview.as_ref().map(|_| self.settings().len().saturating_sub(self.at));
        (self.preview, self.failure) = (Some(preview), None);
        let is_among_files = from_end.filter(|&from_end| self.at > 0 && from_end <= self.answers.files.len() + 1);
        self.at = is_among_files.map_or(self.at, |from_end| self.settings().len().saturating_sub(from_end));
    }
}

impl Answers {
    /// Reads the files, for a scenario that is to be saved as `out`.
    pub fn preview(&self, out: &Path) -> Result<Preview> {
        let having = |role: usize| self.files.iter().filter(move |file| file.1 == role).map(|file| file.0.as_str());
        let travel: Vec<&str> = (2..ROLES.len()).flat_map(having).collect();
        if travel.len() > 1 {
            return Err(crate::Error::input(format!("both {} and {} would give the travel", travel[0], travel[1]))
                .fix("make one of them a layer, or leave it out"));
        }
        let [files, layers] = [0, 1].map(|role| Vec::from_iter(having(role).map(str::to_owned)));
        let [roads, matrix, surface] = [2, 3, 4].map(|role| having(role).next());
        let (&Self { is_swapped, mode, count, .. }, weight) = (self, self.weight.as_deref());
        let request = Request {
            files: &files,
            layers: &layers,
            roads,
            matrix,
            surface,
            mode,
            open: None,
            count,
            weight,
            is_swapped,
        };
        let starter = scenario::starter(&request, out)?;
        let origin = Origin::Path(std::path::absolute(out).unwrap_or(out.to_owned()));
        let study = scenario::rebuild(&Source {
            origin,
            text: starter.text.clone(),
            overrides: Vec::new(),
            inputs: Vec::new(),
        });
        Ok(Preview { starter, study: study.map(LoadedStudy::new).map_err(|error| error.to_string()) })
    }
}
