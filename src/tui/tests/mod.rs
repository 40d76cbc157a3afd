//! The screens, driven by replayed keys. Tasks run on the test's own thread, so nothing depends on timing.

mod deciding;
mod drafts;
mod monkey;
mod own_plans;
mod room;
mod scales;
mod screens;
mod studies;
mod what_if;

use std::path::{Path, PathBuf};
use std::sync::Mutex;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use tempfile::TempDir;

use super::draw::Look;
use super::shell::Painter;
use super::state::{App, Session};
use super::{Request, view};
use crate::decide::equal_weights;
use crate::evaluate::{Detail, Scorer};
use crate::model::Plan;
use crate::run::{self, Alternatives, AlternativesLayout, Baseline, Job, Run, Step};
use crate::scenario::{self, Source, Study};

pub struct Desk {
    pub app: App,
    pub size: (u16, u16),
    pub look: Look,
    pub folder: TempDir,
}

/// A copy of the invented town in a folder of its own.
pub fn town() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for file in Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/town").read_dir().unwrap().flatten() {
        std::fs::copy(file.path(), folder.path().join(file.file_name())).unwrap();
    }
    folder
}

/// The town's exact front, with a fixed record in place of whatever the search did on its way there.
pub fn solved(folder: &Path) -> Run {
    let study = scenario::load(&folder.join("town.toml").to_string_lossy(), &[]).unwrap();
    let mut run = run::search(&study, &Job::new(&study), &false.into(), &mut |_| {}).unwrap();
    let (table, count) = (run.table(), run.objectives.len());
    let weights = run.decisions.stakeholders.iter().map(|person| person.weights.clone()).chain([equal_weights(count)]);
    let baseline = |weights: Vec<f64>| {
        let plan = &run.plans[table.pick(&weights)];
        Baseline { sites: plan.sites.clone(), values: plan.values.clone(), gap: None, weights }
    };
    run.baselines = weights.map(baseline).collect();
    run.bounds = (0..count).map(|at| Some(table.ends(at).0)).collect();
    let step = |generation: usize| {
        let hypervolume = Some(0.7 - 0.3 / (1 + generation) as f64);
        Step { generation, evaluations: 20 * generation as u64, plans: 9, hypervolume, best: None, mean: None }
    };
    (run.search.history, run.search.generations, run.search.evaluations) = ((0..12).map(step).collect(), 11, 220);
    run
}

impl Desk {
    pub fn open(folder: TempDir, file: Option<&str>) -> Self {
        let app = App::new(folder.path().to_owned(), true);
        let mut desk = Self { app, size: (80, 24), look: Look::default(), folder };
        match file.map(|file| desk.path(file).to_string_lossy().into_owned()) {
            Some(target) => {
                let layout = Alternatives::is_one(&target).then(AlternativesLayout::default);
                desk.app.open(Request { target, layout, overrides: Vec::new() }, true);
            }
            None => desk.app.show_picker(),
        }
        desk.take_study();
        desk
    }

    /// The town's saved run.
    pub fn meeting() -> Self {
        let folder = town();
        solved(folder.path()).save(&folder.path().join("town.run.json")).unwrap();
        Self::open(folder, Some("town.run.json"))
    }

    pub fn path(&self, file: &str) -> PathBuf {
        self.folder.path().join(file)
    }

    pub fn session(&self) -> &Session {
        self.app.session().unwrap_or_else(|| panic!("no study is open: {:?}", self.app.failure))
    }

    /// Runs tasks until none is left.
    pub fn take_study(&mut self) {
        self.app.ask_for_work();
        while let Some(task) = self.app.tasks.pop() {
            let message = Mutex::new(Vec::new());
            task.run(&|item| message.lock().unwrap().push(item));
            message.into_inner().unwrap().into_iter().for_each(|item| self.app.receive(item));
            self.app.ask_for_work();
        }
    }

    pub fn send(&mut self, event: Event) {
        self.app.input(event);
        self.take_study();
    }

    /// Types `keys`, in which `\n` is Enter, `⎋` Esc and `⌫` Backspace.
    pub fn press(&mut self, keys: &str) -> &mut Self {
        keys.chars().for_each(|letter| self.send(Event::Key(key(letter))));
        self
    }

    /// Clicks where `text` is on the screen.
    pub fn click(&mut self, text: &str) -> &mut Self {
        let at = self.place_of(text);
        self.mouse(MouseEventKind::Down(MouseButton::Left), at).mouse(MouseEventKind::Up(MouseButton::Left), at)
    }

    /// The column and row at which `text` first starts.
    #[track_caller]
    pub fn place_of(&mut self, text: &str) -> (u16, u16) {
        let screen = self.screen();
        let find =
            |(row, line): (usize, &str)| Some((crate::text::width(&line[..line.find(text)?]) as u16, row as u16));
        screen.lines().enumerate().find_map(find).unwrap_or_else(|| panic!("no {text} in\n{screen}"))
    }

    pub fn mouse(&mut self, kind: MouseEventKind, (column, row): (u16, u16)) -> &mut Self {
        self.bytes();
        self.send(Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE }));
        self
    }

    /// What `evaluate` makes of these sites, under the scenario with `overrides`.
    pub fn truth(&self, sites: &[String], overrides: &[&str]) -> Detail {
        let problem = self.study(overrides).problem;
        Scorer::new(&problem).detail(&Plan::new(problem.sites.find(sites).unwrap()))
    }

    pub fn study(&self, overrides: &[&str]) -> Study {
        let overrides = overrides.iter().map(|&setting| setting.to_owned()).collect();
        scenario::rebuild(&Source { overrides, ..self.session().run().unwrap().scenario.clone() }).unwrap()
    }

    /// Saves the work, and opens it again.
    pub fn reopened(mut self) -> Self {
        let saved = self.app.keep().unwrap().unwrap();
        Self::open(self.folder, saved.strip_prefix("Saved "))
    }

    /// All the bytes of one frame.
    pub fn bytes(&mut self) -> String {
        let mut canvas = view::draw(&self.app, self.size.0, self.size.1, self.look);
        self.app.targets = std::mem::take(&mut canvas.targets);
        Painter::default().paint(canvas)
    }

    /// What a terminal makes of those bytes.
    pub fn screen(&mut self) -> String {
        let mut terminal = vt100::Parser::new(self.size.1.try_into().unwrap(), self.size.0.try_into().unwrap(), 0);
        terminal.process(self.bytes().as_bytes());
        let lines = terminal.screen().rows(0, self.size.0);
        lines.map(|line| line.trim_end().to_owned()).collect::<Vec<_>>().join("\n")
    }

    #[track_caller]
    pub fn shows(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(screen.contains(text), "no \"{text}\" in\n{screen}");
        self
    }
}

pub fn key(letter: char) -> KeyEvent {
    KeyEvent::from(match letter {
        '\n' => KeyCode::Enter,
        '\t' => KeyCode::Tab,
        '⎋' => KeyCode::Esc,
        '⌫' => KeyCode::Backspace,
        '←' => KeyCode::Left,
        '→' => KeyCode::Right,
        '↑' => KeyCode::Up,
        '↓' => KeyCode::Down,
        letter => KeyCode::Char(letter),
    })
}
