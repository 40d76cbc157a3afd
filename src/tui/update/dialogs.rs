//! Keys while a box is open.

use std::path::Path;

use crossterm::event::{KeyCode, KeyEvent};

use super::{Outcome, Reply, choose, files, map, one_line, people, what_if};
use crate::run::{Alternatives, AlternativesLayout};
use crate::tui::action::Action;
use crate::tui::keys;
use crate::tui::state::{App, Deed, Dialog, Phase, Prompt, Purpose, Questions};
use crate::tui::tasks::Request;

impl App {
    pub(super) fn dialog_key(&mut self, key: KeyEvent) {
        let (name, Some(dialog)) = (keys::name(key), self.dialog.take()) else { return };
        match (dialog, name.as_str()) {
            (_, "Ctrl-c") => self.act(Action::Quit),
            (Dialog::Replace(prompt, _), "y" | "Y") => self.submit(prompt, true),
            (Dialog::Replace(prompt, _), "n" | "N" | "Esc") => self.dialog = Some(Dialog::Prompt(prompt)),
            (_, "Esc") => {}
            (Dialog::Prompt(prompt), "Enter") => self.submit(prompt, false),
            (Dialog::Prompt(mut prompt), name) => {
                match key.code {
                    KeyCode::Char(letter) if name == "Space" || name.chars().count() == 1 => {
                        prompt.insert(&letter.to_string())
                    }
                    KeyCode::Tab => files::next_ending(&mut prompt),
                    _ => prompt.edit(name),
                }
                self.dialog = Some(Dialog::Prompt(Prompt { error: None, ..prompt }));
            }
            (_, "q") => self.act(Action::Quit),
            (Dialog::Questions(questions), name) => self.answer(questions, name),
            (dialog @ Dialog::Replace(..), _) => self.dialog = Some(dialog),
            (dialog, "↑" | "k" | "↓" | "j" | "PgUp" | "PgDn" | "Space") => {
                if let Dialog::Help(top) | Dialog::Note { top, .. } = &dialog {
                    let lines = if name.len() > 3 { 10 } else { 1 };
                    let up = matches!(name.as_str(), "↑" | "k" | "PgUp");
                    top.update(|top| top.saturating_add_signed(if up { -lines } else { lines }));
                }
                self.dialog = Some(dialog);
            }
            (_, "?" | "F1" | "i" | "Enter") => {}
            // Any other key closes the page and does its own work, so that help can be tried as it is read.
            _ => self.key(key),
        }
    }

    fn answer(&mut self, mut questions: Questions, key: &str) {
        let Some(session) = self.session_mut() else { return };
        match (key, questions.answers.get_mut(questions.at)) {
            ("←" | "h", Some(answer)) => *answer = (*answer - 1).max(-Questions::STRONGEST),
            ("→" | "l", Some(answer)) => *answer = (*answer + 1).min(Questions::STRONGEST),
            ("Enter" | "↓" | "j" | "Tab", Some(_)) => questions.at += 1,
            ("↑" | "k" | "Backspace" | "Shift-Tab", _) => questions.at = questions.at.saturating_sub(1),
            ("Enter", None) => {
                let (deed, result) = (
                    Deed::Single("the weights from questions".to_owned()),
                    questions.result(session.table().objectives()),
                );
                let outcome = people::set_weights(session, deed, questions.person, result.weights);
                return self.reply(outcome);
            }
            _ => {}
        }
        self.dialog = Some(Dialog::Questions(questions));
    }

    /// Acts on what was typed. If it will not do, the prompt stays and says why.
    fn submit(&mut self, prompt: Prompt, may_replace: bool) {
        let text = prompt.text.trim().to_owned();
        let in_the_way = files::in_the_way(self, &prompt.purpose, &text);
        if !may_replace && !in_the_way.is_empty() {
            self.dialog = Some(Dialog::Replace(prompt, in_the_way));
            return;
        }
        match self.take_text(&prompt.purpose, &text) {
            Err(why) => self.dialog = Some(Dialog::Prompt(Prompt { error: Some(why), proposed: false, ..prompt })),
            done => self.reply(done),
        }
    }

    fn take_text(&mut self, purpose: &Purpose, text: &str) -> Outcome {
        let session = if let Phase::Session(session) = &mut self.phase { Some(&mut **session) } else { None };
        match (purpose, session) {
            (Purpose::Weights(_) | Purpose::Find | Purpose::FindSite | Purpose::Range(_) | Purpose::Open, _)
                if text.is_empty() =>
            {
                Ok(Reply::Done)
            }
            (Purpose::Open, _) => {
                let target = files::path(self, text).to_string_lossy().into_owned();
                if !Path::new(&target).exists() {
                    return Err("There is no such file".to_owned());
                }
                let layout = Alternatives::is_one(&target).then(AlternativesLayout::default);
                self.open(Request { target, layout, overrides: Vec::new() }, false);
                Ok(Reply::Done)
            }
            (Purpose::Save | Purpose::Write(..), _) if text.is_empty() => Err("Type the name of a file".to_owned()),
            (Purpose::Save, _) => files::save(self, text),
            (Purpose::Write(writing, plan), _) => files::write(self, *writing, plan, text),
            (Purpose::Weights(person), Some(session)) => {
                let weights =
                    session.table().parse_weights(text, session.people()).map_err(|error| one_line(&error))?;
                people::set_weights(session, Deed::Single("the typed weights".to_owned()), *person, weights)
            }
            (Purpose::Number(parameter), Some(session)) => {
                let value = parameter.parse(text).map_err(|error| one_line(&error))?;
                what_if::ask(session, parameter, value, &mut self.tasks)
            }
            (Purpose::Range(parameter), Some(session)) => {
                let values = parameter.parse_sweep(text).map_err(|error| one_line(&error))?;
                what_if::sweep(session, values, parameter.clone(), &mut self.tasks)
            }
            (Purpose::FindSite, Some(session)) => map::find(session, text),
            (Purpose::Limit(objective), Some(session)) => choose::limit(session, *objective, text),
            (Purpose::Find, Some(session)) => choose::find(session, text),
            (Purpose::AddPerson, Some(session)) => people::name(session, None, text),
            (Purpose::Rename(at), Some(session)) => people::name(session, Some(*at), text),
            (_, None) => Ok(Reply::Done),
        }
    }
}
