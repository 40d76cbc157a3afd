//! Boxes that lie over a screen and take its keys.

use std::cell::Cell;
use std::path::PathBuf;

use unicode_segmentation::UnicodeSegmentation;

use super::Chosen;
use crate::decide::Pairwise;
use crate::scenario::parameters::Parameter;

pub enum Dialog {
    /// With the first line shown.
    Help(Cell<usize>),
    /// Paragraphs to read.
    Note {
        title: String,
        text: Vec<String>,
        top: Cell<usize>,
    },
    Prompt(Prompt),
    /// May these files be replaced? If not, back to the prompt.
    Replace(Prompt, Vec<PathBuf>),
    Questions(Questions),
}

/// A line being typed.
pub struct Prompt {
    pub purpose: Purpose,
    pub text: String,
    /// In bytes.
    pub caret: usize,
    /// The text is a proposal, which typing replaces.
    pub proposed: bool,
    /// What was wrong with the last try.
    pub error: Option<String>,
}

#[derive(Clone)]
pub enum Purpose {
    /// A person's, or those in force.
    Weights(Option<usize>),
    Limit(usize),
    Find,
    FindSite,
    /// One of the study's numbers, or a range of it to sweep.
    Number(Parameter),
    Range(Parameter),
    AddPerson,
    Rename(usize),
    Open,
    Save,
    Write(Writing, Chosen),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Writing {
    Export,
    Report,
    /// A table of alternatives, ranked.
    Ranking,
}

impl Writing {
    /// The endings that Tab goes through.
    pub fn endings(self) -> &'static [&'static str] {
        match self {
            Self::Export => &["csv", "geojson", "gpkg", "shp", "json"],
            Self::Report => &["pdf", "html", ""],
            Self::Ranking => &["csv"],
        }
    }
}

impl Dialog {
    pub fn note(title: &str, text: &str) -> Self {
        Self::Note { title: title.to_owned(), text: text.lines().map(str::to_owned).collect(), top: Cell::new(0) }
    }

    pub fn prompt(purpose: Purpose, proposal: impl Into<String>) -> Self {
        let text: String = proposal.into();
        Self::Prompt(Prompt { purpose, caret: text.len(), proposed: !text.is_empty(), text, error: None })
    }
}

impl Prompt {
    const LONGEST: usize = 1_000;

    pub fn insert(&mut self, typed: &str) {
        if std::mem::take(&mut self.proposed) {
            (self.text, self.caret) = (String::new(), 0);
        }
        let typed = crate::text::printable(typed);
        let typed = &typed[..typed.floor_char_boundary(Self::LONGEST.saturating_sub(self.text.len()))];
        self.text.insert_str(self.caret, typed);
        self.caret += typed.len();
    }

    /// Applies an editing key, named as in the key table.
    pub fn edit(&mut self, key: &str) {
        let (before, after) = self.text.split_at(self.caret);
        let back = self.caret - before.graphemes(true).next_back().map_or(0, str::len);
        let on = self.caret + after.graphemes(true).next().map_or(0, str::len);
        let word = before.trim_end_matches([' ', '/']).rfind([' ', '/']).map_or(0, |at| at + 1);
        let cut = match key {
            "Backspace" => back..self.caret,
            "Delete" => self.caret..on,
            "Ctrl-u" => 0..self.caret,
            "Ctrl-w" => word..self.caret,
            "Ctrl-k" => self.caret..self.text.len(),
            "←" => back..back,
            "→" => on..on,
            "Home" | "Ctrl-a" => 0..0,
            "End" | "Ctrl-e" => self.text.len()..self.text.len(),
            _ => return,
        };
        (self.caret, self.proposed) = (cut.start, false);
        self.text.replace_range(cut, "");
    }
}

/// Pairwise questions, and the answers so far.
pub struct Questions {
    /// Whose weights they give; `None` for those in force.
    pub person: Option<usize>,
    pub pairs: Vec<(usize, usize)>,
    /// From -4, the first matters overwhelmingly more, to 4.
    pub answers: Vec<i32>,
    /// One past the last question is the result.
    pub at: usize,
}

impl Questions {
    pub const STRONGEST: i32 = 4;

    pub fn new(objectives: usize, person: Option<usize>) -> Self {
        let pairs = Pairwise::questions(objectives);
        Self { person, answers: vec![0; pairs.len()], pairs, at: 0 }
    }

    pub fn result(&self, objectives: usize) -> Pairwise {
        let ratio = |&answer: &i32| f64::from(1 + 2 * answer.abs()).powi(-answer.signum());
        Pairwise::new(objectives, &self.answers.iter().map(ratio).collect::<Vec<_>>())
    }
}
