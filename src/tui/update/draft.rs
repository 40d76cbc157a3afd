//! The check of a new study, before its scenario is written.

use super::{Outcome, Reply, one_line, step};
use crate::save;
use crate::scenario::USUAL_NAME;
use crate::text::printable;
use crate::tui::action::Action;
use crate::tui::state::{App, Phase, free_path};
use crate::tui::tasks::{Request, Task, TaskEvent};

impl App {
    pub(super) fn in_draft(&mut self, action: Action) -> Outcome {
        let Phase::Draft(draft) = &mut self.phase else { return Ok(Reply::Done) };
        match action {
            Action::Move(by) => draft.at = step(draft.at, by, draft.rows().len()),
            Action::MoveTo(at) => draft.at = step(at, 0, draft.rows().len()),
            Action::ChangeAt(at, by) => {
                draft.at = at;
                return self.in_draft(Action::Change(by));
            }
            Action::Change(by) => {
                draft.change(by);
                self.read_draft();
            }
            Action::Scroll(by) => draft.top.update(|top| top.saturating_add_signed(by)),
            Action::Back => self.show_picker(),
            Action::Enter if draft.reading.is_some() => draft.is_accepted = true,
            Action::Enter => {
                let preview = draft.preview.as_ref().filter(|_| draft.failure.is_none());
                let (text, path) = (
                    &preview.ok_or("These files make no study yet")?.starter.text,
                    free_path(&self.folder.join(USUAL_NAME)),
                );
                save::write(&path, text.as_bytes()).map_err(|error| one_line(&error))?;
                let target = path.to_string_lossy().into_owned();
                self.farewell.push(format!("Wrote {}. Its goals and rules can be edited there.", printable(&target)));
                self.open(Request { target, ..Request::default() }, false);
            }
            _ => {}
        }
        Ok(Reply::Done)
    }

    pub(super) fn read_draft(&mut self) {
        let Phase::Draft(draft) = &mut self.phase else { return };
        let (answers, out) = (draft.answers.clone(), free_path(&self.folder.join(USUAL_NAME)));
        // Large files take seconds to read, so a held key must not start a reading for each step.
        let delay = std::time::Duration::from_millis(if draft.reading.is_some() { 250 } else { 0 });
        let read = move || Ok(TaskEvent::Previewed(Box::new(answers.preview(&out)?)));
        (draft.reading, draft.is_accepted) = (Some(Task::start_after(&mut self.tasks, delay, move |_| read())), false);
    }

    pub(super) fn while_drafting(&mut self, event: TaskEvent) {
        let Phase::Draft(draft) = &mut self.phase else { return };
        match event {
            TaskEvent::Previewed(preview) => draft.show(*preview),
            TaskEvent::Failed(error) => draft.failure = Some(error.to_string()),
            _ => return,
        }
        draft.reading = None;
        if std::mem::take(&mut draft.is_accepted) {
            self.act(Action::Enter);
        }
    }
}
