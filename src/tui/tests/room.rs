//! Meetings: several desks round one room.

use std::fs;
use std::path::{Path, PathBuf};

use super::screens::snapshots;
use super::{Desk, town};
use crate::room::Watcher;
use crate::tui::{Request, Start};

struct Attendee {
    desk: Desk,
    watcher: Watcher,
}

impl Attendee {
    fn new(start: impl FnOnce(&Desk) -> Start, folder: tempfile::TempDir) -> Self {
        let mut desk = Desk::open(folder, None);
        desk.app.start(start(&desk)).unwrap();
        let mut attendee = Self { watcher: desk.app.meeting.as_ref().unwrap().watcher(), desk };
        attendee.look();
        attendee
    }

    fn host() -> (Self, PathBuf) {
        let start = |desk: &Desk| {
            let target = desk.path("town.run.json").to_string_lossy().into_owned();
            Start::Host(Request { target, ..Request::default() }, desk.path("room"))
        };
        let host = Self::new(start, Desk::meeting().folder);
        let room = host.desk.path("room");
        (host, room)
    }

    fn guest(room: &Path, name: &str) -> Self {
        Self::new(|_| Start::Join(room.to_owned(), name.to_owned()), town())
    }

    /// Takes in the room, until that leads to no more writing.
    fn look(&mut self) -> &mut Desk {
        self.desk.take_study();
        while let Some(room) = self.watcher.look() {
            self.desk.app.see_room(room);
            self.desk.take_study();
        }
        &mut self.desk
    }

    fn people(&mut self) -> Vec<(String, Vec<f64>)> {
        self.look().session().people().iter().map(|person| (person.name.clone(), person.weights.clone())).collect()
    }
}

#[test]
fn everybody_sees_every_pick_and_the_same_compromise() {
    let (mut host, room) = Attendee::host();
    host.look().shows("1 in the room");
    let (mut ann, mut doctor) = (Attendee::guest(&room, "Ann"), Attendee::guest(&room, "doctor"));
    assert_eq!(doctor.desk.session().weights(), host.people()[0].1);
    // Wherever a guest's cursor is, the weights that they change are their own.
    ann.look().press("4↑w0 0 1\nA");
    doctor.look().press("w0 1 0\n");
    let people = host.people();
    assert_eq!((people.len(), &people[0].1[..], &people[3].1[..]), (4, &[0.0, 1.0, 0.0][..], &[0.0, 0.0, 1.0][..]));
    let (best, consensus) = (host.desk.session().table().best_for(2), host.desk.session().consensus().clone());
    assert!(
        consensus.picks[3] == best && host.desk.session().people()[3].could_accept(host.desk.session().sites_of(best))
    );
    for guest in [&mut ann, &mut doctor] {
        assert_eq!((guest.people(), guest.desk.session().consensus()), (people.clone(), &consensus));
    }
    snapshots("guest", doctor.look());
    snapshots("room", host.look().press("4"));
}

#[test]
fn a_guest_follows_the_host_through_own_plans_and_other_questions() {
    let (mut host, room) = Attendee::host();
    let mut ann = Attendee::guest(&room, "Ann");
    ann.look().click("follow host").shows("following the host");
    for keys in ["↓↓", "2→\n", "6→", "u"] {
        let selected = host.look().press(keys).session().chosen().to_pin();
        assert_eq!(ann.look().session().chosen().to_pin(), selected, "{keys}");
        assert!(ann.desk.session().allocation(ann.desk.session().chosen()).is_some());
    }
    ann.look().press("→");
    host.look().press("1G");
    let session = ann.look().session();
    assert_eq!(session.chosen().row, Some(session.first()));
    ann.desk.press("p").shows("Only the host").press("2\n").shows("Only the host");
}

#[test]
fn nobody_undoes_or_edits_for_anybody_else() {
    let (mut host, room) = Attendee::host();
    host.look().press("p");
    let mut ann = Attendee::guest(&room, "Ann");
    ann.look().press("w1 1 2\nw1 0 0\n");
    host.look().press("u4↑→").shows("has a terminal of their own").press("d").shows("is in the room").press("1L900\n");
    assert_eq!(host.people()[3].1, [1.0, 0.0, 0.0]);
    assert_eq!(ann.look().press("u").session().decisions().limits.len(), 1);
    assert_eq!(host.people()[3].1, [0.25, 0.25, 0.5]);
}

#[test]
fn a_guest_who_drops_keeps_their_weights_and_comes_back() {
    let (mut host, room) = Attendee::host();
    Attendee::guest(&room, "Ann").look().press("w1 1 2\nA");
    host.look().press("4").shows("Ann (away)").shows("1 of 4 could accept");
    let mut back = Attendee::guest(&room, "ANN");
    assert_eq!(
        (back.desk.session().weights(), back.desk.session().people()[3].accepts.len()),
        (vec![0.25, 0.25, 0.5], 1)
    );
    host.look().shows("Ann (here)");
    // A terminal that hangs on after its link has gone gives way.
    let again = Attendee::guest(&room, "Ann");
    assert!(back.look().app.failure.take().unwrap().message().contains("another terminal"));
    drop((back, again));
    let mut bo = Attendee::guest(&room, "Bo");
    host.look().click("Ann").press("d");
    assert_eq!((host.people().len(), bo.people().len()), (4, 4));
    host.look().press("u");
    let saved = host.desk.reopened();
    assert_eq!(saved.session().people()[3].accepts.len(), 1);
    bo.look().shows("the host is away").press("w1 0 0\n").shows("best for you");
}

#[test]
fn damage_in_the_room_is_mended_by_its_owners_and_a_name_stays_text() {
    let (mut host, room) = Attendee::host();
    let mut guest = Attendee::guest(&room, "=1+1 東 <b>");
    guest.look().press("w1 1 2\n");
    let people = host.people();
    room.read_dir().unwrap().for_each(|file| fs::write(file.unwrap().path(), "{\"format\":1").unwrap());
    fs::write(room.join("guest-\u{1b}[2J.room.json"), vec![b' '; 1 << 20]).unwrap();
    assert_eq!((host.people(), guest.people()), (people.clone(), people.clone()));
    assert_eq!(Attendee::guest(&room, "Bo").people()[..4], people);
    let bytes = host.look().press("4").shows("=1+1 東 <b>").press("i").shows("too large").bytes();
    assert_eq!(bytes.matches("\x1b[2J").count(), 1);
    assert!(guest.desk.app.start(Start::Join(room, "a\u{1b}]0;".to_owned())).is_err());
}
