//! Taking in what the others have put in the room, and putting there what this terminal has decided.

use std::sync::{Arc, Mutex, PoisonError};

use crate::decide::{Decisions, Stakeholder, equal_weights};
use crate::error::{Error, Result};
use crate::room::{Agenda, RoomState, Seat};
use crate::run::Run;
use crate::text::shell_word;
use crate::tui::state::{App, Attendance, Dialog, Meeting, Phase, Plans, Session, Shared, Waiting};
use crate::tui::task_handle::TaskHandle;
use crate::tui::tasks::{Task, TaskEvent};

impl App {
    pub fn wait_for_host(&mut self) {
        let name =
            self.meeting.iter().flat_map(|meeting| &meeting.guest).map(|name| format!("Welcome, {name}")).collect();
        let waiting = Waiting::new(name, "waiting for the host's plans", TaskHandle::new(Arc::default()), true);
        self.phase = Phase::Waiting(Box::new(waiting));
    }

    pub fn see_room(&mut self, room: RoomState) {
        let Some(meeting) = &mut self.meeting else { return };
        meeting.room = room;
        let is_seated = match &meeting.guest {
            None => meeting.room.has_plans && meeting.room.host.as_ref().is_some_and(|host| host.is_present),
            Some(name) => {
                let mut present =
                    meeting.room.guests.iter().filter(|guest| guest.is_present).map(|guest| &guest.record);
                let joined = present.find(|guest| guest.person.is_called(name)).map(|guest| guest.joined);
                if joined > Some(meeting.joined) {
                    let error = Error::other(format!("{name} has joined from another terminal"));
                    (self.failure, self.quitting) =
                        (Some(error.fix("if that is somebody else, join under another name")), true);
                    return self.meeting = None;
                }
                joined == Some(meeting.joined)
            }
        };
        // Whatever has become of this terminal's own files, writing them again mends it.
        meeting.shared.take_if(|_| !is_seated);
        self.take_seat();
        self.attend();
    }

    /// Opens the host's study for a guest who has none yet, or has another.
    fn take_seat(&mut self) {
        let Some(Meeting { guest: Some(name), room, .. }) = &self.meeting else { return };
        let (Some(run), Some(agenda)) = (room.run.clone(), agenda(room)) else { return };
        let objectives: Vec<&String> = run.objectives.iter().map(|objective| &objective.name).collect();
        if self
            .session()
            .is_some_and(|session| session.name == run.name && names(session).iter().eq(objectives.clone()))
        {
            return;
        }
        let known =
            room.guests.iter().map(|guest| &guest.record).filter(|it| it.objectives.iter().eq(objectives.clone()));
        let mut known = known.map(|guest| &guest.person).chain(&agenda.decisions.stakeholders);
        let new = Stakeholder::new(name, equal_weights(objectives.len()));
        let me = known.find(|person| person.is_called(name)).map_or(new, Stakeholder::clone);
        let mut session = self.new_session(run);
        session.overlay(|decisions| {
            (decisions.weights, decisions.stakeholders) = (Some(me.weights.clone()), vec![me.clone()])
        });
        self.enter(session, None);
    }

    /// Brings the open study into line with the room.
    pub(super) fn attend(&mut self) {
        let (Some(meeting), Phase::Session(session)) = (&mut self.meeting, &mut self.phase) else { return };
        let (room, objectives, is_host) = (&meeting.room, names(session), meeting.guest.is_none());
        let guests: Vec<_> = room.guests.iter().filter(|guest| guest.record.objectives == objectives).collect();
        // Somebody who has gone, and whom the host has removed, is not brought back by the file that they left.
        let seat_guests = |decisions: &mut Decisions| {
            for guest in &guests {
                seat(
                    decisions,
                    &guest.record.person,
                    guest.is_present || (is_host && !meeting.seated.contains(&guest.record)),
                );
            }
        };
        let is_same_study = |run: &&Arc<Run>| run.objectives.iter().map(|it| &it.name).eq(&objectives);
        let shown = room.run.as_ref().filter(is_same_study).zip(agenda(room));
        let earlier = session.attendance.take().unwrap_or_default();
        let has_host = is_host || room.host.as_ref().is_some_and(|host| host.is_present);
        session.attendance = Some(Attendance {
            me: meeting.guest.clone(),
            guests: guests.iter().map(|guest| (guest.record.person.name.clone(), guest.is_present)).collect(),
            has_host,
            host_is_searching: has_host && shown.map_or(earlier.host_is_searching, |(_, agenda)| agenda.is_searching),
            host_selection: shown.map(|(_, agenda)| agenda.selected.clone()).or(earlier.host_selection),
            invitation: format!("sitefront join {} --name", shell_word(&meeting.folder.to_string_lossy())),
            faults: room.faults.clone(),
        });
        match &meeting.guest {
            None => session.overlay(seat_guests),
            Some(name) => {
                let mut shared =
                    shown.map_or_else(|| session.decisions().clone(), |(_, agenda)| agenda.decisions.clone());
                seat_guests(&mut shared);
                if let Some((run, _)) =
                    shown.filter(|(run, _)| !matches!(session.plans(), Plans::Run(own) if Arc::ptr_eq(own, run)))
                {
                    session.show_run(run.clone());
                }
                session.overlay(|decisions| {
                    let own = std::mem::replace(decisions, shared.clone());
                    decisions.weights = own.weights;
                    own.stakeholders.iter().filter(|it| it.is_called(name)).for_each(|me| seat(decisions, me, true));
                });
            }
        }
        meeting.seated = guests.iter().map(|guest| guest.record.clone()).collect();
    }

    /// What this terminal has to put in the room, unless it is there already.
    fn news(&mut self) -> Option<impl FnOnce() -> Result<()> + Send + use<>> {
        let (Some(meeting), Phase::Session(session)) = (&mut self.meeting, &self.phase) else { return None };
        let shared = match (&meeting.guest, session.plans()) {
            (Some(name), _) => Shared::Guest(
                names(session),
                Stakeholder { name: name.clone(), ..session.people()[session.me()?].clone() },
            ),
            (None, Plans::Run(run)) => {
                let (decisions, selected) = (session.decisions().clone(), session.chosen().to_pin());
                let is_searching = session.pending.search.is_some() && !self.quitting;
                Shared::Host(run.clone(), Box::new(Agenda { decisions, selected, is_searching }))
            }
            (None, Plans::Alternatives(_)) => return None,
        };
        let (seat, is_lost) = (meeting.seat.clone(), meeting.shared.is_none());
        (meeting.shared.replace(shared.clone()).as_ref() != Some(&shared))
            .then_some(move || write(&seat, shared, is_lost))
    }

    /// One write runs at a time, with the latest news.
    pub(super) fn share(&mut self) {
        if self.meeting.as_ref().is_some_and(|meeting| meeting.writing.is_none())
            && let Some(write) = self.news()
        {
            let handle = Task::start(&mut self.tasks, move |_| write().map(|()| TaskEvent::Done));
            if let Some(meeting) = &mut self.meeting {
                meeting.writing = Some(handle);
            }
        }
    }

    pub(super) fn shared(&mut self, event: TaskEvent) {
        let TaskEvent::Failed(error) = event else { return };
        // A guest who has no seat would seem to have a say.
        match self
            .meeting
            .as_ref()
            .is_some_and(|meeting| meeting.guest.is_some() && meeting.seat.lock().is_ok_and(|seat| seat.is_empty()))
        {
            true => (self.failure, self.quitting, self.meeting) = (Some(error), true, None),
            false => self.interrupt(Dialog::note("The others cannot see that", &error.to_string())),
        }
    }

    /// Puts the last word in the room.
    pub fn leave_room(&mut self) -> Result<()> {
        let written = self.news().map_or(Ok(()), |write| write());
        let guest = self.session().and_then(|session| session.attendance.as_ref()).filter(|_| self.meeting.is_some());
        if let Some((Attendance { invitation, .. }, name)) = guest.and_then(|it| Some((it, it.me.as_ref()?))) {
            self.farewell
                .push(format!("Your weights stay in the room. To come back: {invitation} {}", shell_word(name)));
        }
        written
    }
}

fn write(seat: &Mutex<Seat>, shared: Shared, is_lost: bool) -> Result<()> {
    let mut seat = seat.lock().unwrap_or_else(PoisonError::into_inner);
    match shared {
        Shared::Host(run, agenda) => seat.write_agenda(run, is_lost, *agenda),
        Shared::Guest(objectives, person) => seat.write_guest(objectives, person),
    }
}

fn agenda(room: &RoomState) -> Option<&Agenda> {
    room.host.as_ref()?.record.agenda.as_ref()
}

fn names(session: &Session) -> Vec<String> {
    session.table().criteria.iter().map(|criterion| criterion.name.clone()).collect()
}

/// Gives `person` the place of whoever has their name, or if it `may_add`, a new one.
fn seat(decisions: &mut Decisions, person: &Stakeholder, may_add: bool) {
    match decisions.stakeholders.iter_mut().find(|other| other.is_called(&person.name)) {
        Some(known) => (known.weights, known.accepts) = (person.weights.clone(), person.accepts.clone()),
        None => decisions.stakeholders.extend(may_add.then(|| person.clone())),
    }
}
