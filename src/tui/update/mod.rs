//! Keys and clicks become actions, and actions and tasks' messages change the state.

mod choose;
mod dialogs;
mod draft;
mod editing;
mod files;
mod map;
mod meeting;
mod messages;
mod mouse;
mod opening;
mod people;
mod reply;
mod searching;
mod session;
mod what_if;

use std::cell::Cell;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

use super::action::Action;
use super::keys;
use super::state::{App, Dialog, Draft, Message, Phase, Picker, Purpose};
use super::tasks::Request;

use reply::{Outcome, Reply, cycle, one_line, step};

impl App {
    /// Takes a key, a click or a paste. Gives whether the screen may have changed.
    pub fn input(&mut self, event: Event) -> bool {
        let is_editing = self.session().is_some_and(|session| session.pending.editing.is_some());
        match event {
            Event::Key(key) if is_editing && key.code == KeyCode::Esc => {
                self.held.clear();
                self.session_mut().into_iter().for_each(|session| session.pending.editing = None);
            }
            Event::Key(key) if is_editing && keys::name(key) != "Ctrl-c" => self.held.push(event),
            Event::Mouse(_) | Event::Paste(_) if is_editing => self.held.push(event),
            Event::Key(key) if key.kind != KeyEventKind::Release => self.key(key),
            Event::Mouse(mouse) if self.mouse => return self.point(mouse),
            Event::Paste(text) => {
                if let Some(Dialog::Prompt(prompt)) = &mut self.dialog {
                    prompt.insert(text.trim());
                }
            }
            Event::Resize(..) => self.repaint = true,
            _ => return false,
        }
        true
    }

    fn key(&mut self, key: KeyEvent) {
        if key.modifiers.difference(KeyModifiers::SHIFT) == KeyModifiers::ALT && matches!(key.code, KeyCode::Char(_)) {
            // Over a slow link, Esc and the key after it arrive as one.
            self.key(KeyCode::Esc.into());
            return self.key(key.code.into());
        }
        self.message = None;
        if self.dialog.is_some() {
            return self.dialog_key(key);
        }
        let action = keys::action(&self.scopes(), key);
        match (&mut self.phase, action) {
            (Phase::Waiting(_), _) if key.code == KeyCode::Esc && self.meeting.is_none() => self.show_picker(),
            // Behind a key that opens a prompt, letters are text.
            (Phase::Waiting(waiting), action)
                if action.is_none() || (is_typing(&waiting.typed_ahead) && key.modifiers != KeyModifiers::CONTROL) =>
            {
                waiting.typed_ahead.push(key);
            }
            (_, Some(action)) => self.act(action),
            _ => {}
        }
    }

    pub fn act(&mut self, action: Action) {
        let outcome = match (action, &mut self.phase) {
            (Action::Quit, _) => {
                self.quitting = true;
                Ok(Reply::Done)
            }
            (Action::Help, _) => Ok(Reply::Open(Dialog::Help(Cell::new(0)))),
            (Action::Redraw, _) => {
                self.repaint = true;
                Ok(Reply::Done)
            }
            (Action::Mouse, _) => {
                self.mouse = !self.mouse;
                Ok(Reply::Say(
                    if self.mouse { "The mouse is on" } else { "The mouse is off, so text can be selected" }.to_owned(),
                ))
            }
            (Action::Studies, _) => self.leave_for_picker(),
            (_, Phase::Picker(_)) => self.in_picker(action),
            (_, Phase::Draft(_)) => self.in_draft(action),
            (_, Phase::Waiting(_)) => Ok(Reply::Done),
            (_, Phase::Session(session)) => session::act(session, action, &self.folder, &mut self.tasks),
        };
        self.reply(outcome);
    }

    fn reply(&mut self, outcome: Outcome) {
        match outcome {
            Ok(Reply::Done) => {}
            Ok(Reply::Say(text)) => self.say(text),
            Ok(Reply::Open(dialog)) => self.dialog = Some(dialog),
            Err(text) => self.message = Some(Message { text, is_problem: true }),
        }
    }

    fn in_picker(&mut self, action: Action) -> Outcome {
        let Phase::Picker(picker) = &mut self.phase else { return Ok(Reply::Done) };
        match action {
            Action::Move(by) => picker.at = step(picker.at, by, picker.entries.len()),
            Action::MoveTo(at) if picker.entries.get(at).is_some_and(|entry| entry.is_data()) => {
                picker.at = at;
                return self.in_picker(Action::Tick);
            }
            Action::MoveTo(at) if at != picker.at => picker.at = step(at, 0, picker.entries.len()),
            Action::Tick if !picker.entries[picker.at].is_data() => {
                return Err("Move to a data file first. Those in this folder are listed below the studies".to_owned());
            }
            Action::Tick if picker.ticked.contains(&picker.at) => picker.ticked.retain(|&at| at != picker.at),
            Action::Tick => picker.ticked.push(picker.at),
            Action::Enter if picker.entries[picker.at].is_data() => {
                let chosen = if picker.ticked.is_empty() { &[picker.at][..] } else { &picker.ticked };
                let draft = Draft::new(chosen.iter().map(|&at| picker.entries[at].target.clone()));
                self.phase = Phase::Draft(Box::new(draft));
                self.read_draft();
            }
            Action::MoveTo(_) | Action::Enter => {
                let target = picker.entries[picker.at].target.clone();
                self.open(Request { target, ..Request::default() }, false);
            }
            Action::TypePath => return Ok(Reply::Open(Dialog::prompt(Purpose::Open, ""))),
            _ => {}
        }
        Ok(Reply::Done)
    }

    pub fn show_picker(&mut self) {
        self.phase = Phase::Picker(Picker::list(&self.folder));
    }

    fn leave_for_picker(&mut self) -> Outcome {
        if self.meeting.is_some() {
            return Err("A meeting is about one study. Press q to leave it".to_owned());
        }
        let saved = self.keep().map_err(|error| one_line(&error))?;
        self.show_picker();
        Ok(saved.map_or(Reply::Done, Reply::Say))
    }
}

/// Whether keys typed ahead have opened a prompt and not yet ended it.
fn is_typing(keys: &[KeyEvent]) -> bool {
    keys.iter()
        .rev()
        .take_while(|key| key.code != KeyCode::Enter)
        .any(|key| matches!(key.code, KeyCode::Char('w' | 'e' | 'r')))
}
