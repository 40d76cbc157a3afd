//! The room's files, whole and otherwise.

use std::fs;

use super::records::{LARGEST_GUEST_FILE, guest_file};
use super::*;
use crate::decide::Stakeholder;

fn seated(folder: &std::path::Path, name: &str, weights: [f64; 2]) -> Seat {
    let mut seat = Seat::of_guest(folder).unwrap();
    seat.write_guest(vec!["a".into(), "b".into()], Stakeholder::new(name, weights.to_vec())).unwrap();
    seat
}

fn guests(room: &RoomState) -> Vec<(&str, f64, bool)> {
    room.guests.iter().map(|it| (&*it.record.person.name, it.record.person.weights[0], it.is_present)).collect()
}

#[test]
fn a_guest_is_present_while_their_seat_lasts_and_their_weights_stay() {
    let folder = tempfile::tempdir().unwrap();
    let (mut watcher, seat) = (Watcher::new(folder.path(), true), seated(folder.path(), "../Ann", [0.25, 0.75]));
    assert_eq!(guests(&watcher.look().unwrap()), [("../Ann", 0.25, true)]);
    assert!(watcher.look().is_none());
    drop(seat);
    assert_eq!(guests(&watcher.look().unwrap()), [("../Ann", 0.25, false)]);
    let _back = seated(folder.path(), "../ANN", [0.5, 0.5]);
    assert_eq!(guests(&watcher.look().unwrap()), [("../ANN", 0.5, true)]);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_room_has_one_host_at_a_time() {
    let folder = tempfile::tempdir().unwrap();
    let (room, refusal) = (folder.path().join("new/room"), |it: crate::Result<Seat>| it.err().unwrap().to_string());
    assert!(refusal(Seat::of_guest(&room)).contains("no such room"));
    let host = Seat::of_host(&room).unwrap();
    assert!(refusal(Seat::of_host(&room)).contains("has a host"));
    drop(host);
    assert!(Seat::of_host(&room).is_ok());
}

#[test]
fn a_bad_file_is_named_and_what_it_last_held_stands() {
    let folder = tempfile::tempdir().unwrap();
    let (_ann, _bo) = (seated(folder.path(), "Ann", [0.25, 0.75]), seated(folder.path(), "Bo", [1.0, 0.0]));
    let (mut watcher, path) = (Watcher::new(folder.path(), true), folder.path().join(guest_file("Bo")));
    let good = fs::read_to_string(&path).unwrap();
    watcher.look();
    let cases = [
        (good[..good.len() / 2].to_owned(), "damaged"),
        ("[".repeat(100_000), "damaged"),
        (good.clone() + &" ".repeat(LARGEST_GUEST_FILE as usize), "too large"),
        (good.replace("[1.0,0.0]", "[1e308,1e308]"), "do not add up"),
        (good.replace("[1.0,0.0]", "[2.0,-1.0]"), "do not add up"),
        (good.replace("[1.0,0.0]", "[1.0]"), "do not add up"),
        (good.replace("Bo", "Ann"), "not its own"),
        (good.replace("\"format\":1", "\"format\":2"), "another version"),
    ];
    for (text, why) in cases {
        fs::write(&path, text).unwrap();
        let room = watcher.look().unwrap();
        assert_eq!(guests(&room), [("Ann", 0.25, true), ("Bo", 1.0, false)]);
        assert!(room.faults.len() == 1 && room.faults[0].contains(why), "{why}: {:?}", room.faults);
    }
}

#[cfg(unix)]
#[test]
fn links_and_pipes_are_neither_read_nor_written_through() {
    let folder = tempfile::tempdir().unwrap();
    let [precious, link, pipe] =
        ["precious".into(), guest_file("Ann"), guest_file("Bo")].map(|it| folder.path().join(it));
    fs::write(&precious, "mine").unwrap();
    std::os::unix::fs::symlink(&precious, link).unwrap();
    assert!(std::process::Command::new("mkfifo").arg(pipe).status().unwrap().success());
    let mut watcher = Watcher::new(folder.path(), true);
    assert_eq!(watcher.look().unwrap().faults.len(), 2);
    let _seats = ["Ann", "Bo"].map(|name| seated(folder.path(), name, [0.5, 0.5]));
    assert_eq!((watcher.look().unwrap().guests.len(), &*fs::read_to_string(precious).unwrap()), (2, "mine"));
}
