//! Clicks, drags and the wheel, as actions.

use crossterm::event::{KeyCode, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use crate::tui::action::Action;
use crate::tui::state::{App, Dialog, Drag};

impl App {
    /// Gives whether the screen may have changed.
    pub(super) fn point(&mut self, mouse: MouseEvent) -> bool {
        let at = Position::new(mouse.column, mouse.row);
        let wheel = matches!(mouse.kind, MouseEventKind::ScrollDown | MouseEventKind::ScrollUp);
        let down = mouse.kind == MouseEventKind::ScrollDown;
        if self.dialog.is_some() {
            let reading = matches!(self.dialog, Some(Dialog::Help(_) | Dialog::Note { .. }));
            let key = match mouse.kind {
                _ if wheel && reading => Some(if down { KeyCode::Down } else { KeyCode::Up }),
                MouseEventKind::Down(_) if reading => Some(KeyCode::Esc),
                MouseEventKind::Down(MouseButton::Left) => self.targets.key_at(at),
                _ => None,
            };
            return key.map(|key| self.dialog_key(key.into())).is_some();
        }
        let action = match mouse.kind {
            _ if wheel => Some(self.targets.wheel(at, down)),
            MouseEventKind::Down(MouseButton::Left) => {
                self.drag = Some(Drag { last: at, holds_site: self.is_on_open_site(at) });
                self.targets.click(at)
            }
            MouseEventKind::Drag(MouseButton::Left) => self.dragged(at),
            MouseEventKind::Up(MouseButton::Left) => {
                self.drag.take().filter(|drag| drag.holds_site && self.has_lifted()).map(|_| Action::OpenOrClose)
            }
            _ => None,
        };
        let Some(action) = action else { return false };
        self.message = None;
        self.act(action);
        true
    }

    fn has_lifted(&self) -> bool {
        self.session().is_some_and(|session| session.views.map.lifted.is_some())
    }

    fn is_on_open_site(&self, at: Position) -> bool {
        let is_on_mark = self.targets.marks.iter().any(|(mark, _)| *mark == at);
        let (Some(session), Some(Action::CursorTo(site))) = (self.session(), self.targets.click(at)) else {
            return false;
        };
        let is_open = session.sites().all.get(site).is_some_and(|site| session.chosen().key.contains(&site.id));
        is_on_mark && is_open && session.me().is_none() && !self.has_lifted()
    }

    fn dragged(&mut self, to: Position) -> Option<Action> {
        let drag = self.drag.as_mut()?;
        let (from, holds_site) = (std::mem::replace(&mut drag.last, to), drag.holds_site);
        match self.targets.map.filter(|map| map.area.contains(from)) {
            _ if holds_site => {
                if !self.has_lifted() {
                    self.act(Action::Lift);
                }
                self.targets.click(to).filter(|action| matches!(action, Action::CursorTo(_) | Action::CursorNear(_)))
            }
            Some(map) => {
                let (across, down) = (f64::from(to.x) - f64::from(from.x), f64::from(to.y) - f64::from(from.y));
                Some(Action::Pan(-across * map.step, 2.0 * down * map.step))
            }
            None => self.targets.click(to).filter(|action| matches!(action, Action::SetWeight(..))),
        }
    }
}
