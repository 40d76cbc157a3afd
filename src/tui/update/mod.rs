//! Keys and clicks become actions, and actions and tasks' messages change the state.

mod choose;
mod dialogs;
mod files;
mod map;
mod messages;
mod people;
mod reply;
mod searching;
mod session;

use std::cell::Cell;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::action::Action;
use super::keys;
use super::state::{App, Dialog, Message, Phase, Picker, Purpose};
use super::tasks::Request;

use reply::{Outcome, Reply, cycle, one_line, step};

impl App {
    /// Takes a key, a click or a paste. Gives whether the screen may have changed.
    pub fn input(&mut self, event: Event) -> bool {
        match event {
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
            (Phase::Waiting(_), _) if key.code == KeyCode::Esc => self.show_picker(),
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

    fn point(&mut self, mouse: MouseEvent) -> bool {
        let at = Position::new(mouse.column, mouse.row);
        let wheel = matches!(mouse.kind, MouseEventKind::ScrollDown | MouseEventKind::ScrollUp);
        let down = mouse.kind == MouseEventKind::ScrollDown;
        if self.dialog.is_some() {
            let reading = matches!(self.dialog, Some(Dialog::Help(_) | Dialog::Note { .. }));
            let key = match mouse.kind {
                _ if wheel => Some(if down { KeyCode::Down } else { KeyCode::Up }),
                MouseEventKind::Down(_) => Some(KeyCode::Esc),
                _ => None,
            };
            return key.filter(|_| reading).map(|key| self.dialog_key(key.into())).is_some();
        }
        let action = match mouse.kind {
            _ if wheel => Some(self.targets.wheel(at, down)),
            MouseEventKind::Down(MouseButton::Left) => {
                self.drag = Some(mouse);
                self.targets.click(at)
            }
            MouseEventKind::Drag(MouseButton::Left) => self.dragged(mouse),
            _ => None,
        };
        let Some(action) = action else { return false };
        self.message = None;
        self.act(action);
        true
    }

    fn dragged(&mut self, to: MouseEvent) -> Option<Action> {
        let from = self.drag.replace(to)?;
        match self.targets.map.filter(|(area, _)| area.contains(Position::new(from.column, from.row))) {
            Some((_, step)) => {
                let (across, down) =
                    (f64::from(to.column) - f64::from(from.column), f64::from(to.row) - f64::from(from.row));
                Some(Action::Pan(-across * step, 2.0 * down * step))
            }
            None => self
                .targets
                .click(Position::new(to.column, to.row))
                .filter(|action| matches!(action, Action::SetWeight(..))),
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
            (_, Phase::Picker(_)) => Ok(self.in_picker(action)),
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

    fn in_picker(&mut self, action: Action) -> Reply {
        let Phase::Picker(picker) = &mut self.phase else { return Reply::Done };
        match action {
            Action::Move(by) => picker.at = step(picker.at, by, picker.entries.len()),
            Action::MoveTo(at) if at != picker.at => picker.at = step(at, 0, picker.entries.len()),
            Action::MoveTo(_) | Action::Enter => {
                let target = picker.entries[picker.at].target.clone();
                self.open(Request { target, ..Request::default() }, false);
            }
            Action::TypePath => return Reply::Open(Dialog::prompt(Purpose::Open, "")),
            _ => {}
        }
        Reply::Done
    }

    pub fn show_picker(&mut self) {
        self.phase = Phase::Picker(Picker::list(&self.folder));
    }

    fn leave_for_picker(&mut self) -> Outcome {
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
