//! A host and two guests, each in a pseudo-terminal of their own.

use std::fs;

use super::pty::{Terminal, town};
use crate::util::Folder;

/// The line that names the compromise.
fn compromise(terminal: &Terminal) -> String {
    let screen = terminal.screen().contents();
    screen.lines().find_map(|line| Some(line.split_once(" suits everyone best")?.0.to_owned())).unwrap()
}

#[test]
fn three_terminals_come_to_one_compromise_through_drops_and_damage() {
    let mut host = Terminal::start(town(), &["meet", "town.toml", "--room", "the room"]);
    host.wait_for("proven optimal").press("4");
    let room = host.folder.path("the room");
    let join = |name: &str| Terminal::start(Folder::empty(), &["join", room.to_str().unwrap(), "--name", name]);
    let (mut ann, mut bo) = (join("Ann"), join("Bø; $(ls)"));
    ann.wait_for("best for you").press("w97,2,1\r4").wait_for("Ann (you)");
    bo.wait_for("best for you").press("w3,4,93\rA").wait_for("You could accept").press("4");
    for terminal in [&mut host, &mut ann, &mut bo] {
        terminal.wait_for("97%").wait_for("93%").wait_for("1 of 5 could accept");
    }
    assert!(compromise(&host) == compromise(&ann) && compromise(&ann) == compromise(&bo));
    assert!((0..5).any(|_| host.bytes_in_a_second() + ann.bytes_in_a_second() == 0));

    ann.press("1W").wait_for("following the host");
    host.press("1/2\r").wait_for("◆ Plan 2");
    ann.wait_for("◆ Plan 2");

    fs::write(room.join("guest-x.room.json"), vec![b'['; 5 << 20]).unwrap();
    ann.hang_up();
    assert_eq!(ann.end(), 1);
    host.press("4").wait_for("Ann (away)").wait_for("97%").wait_for("1 note");
    let mut back = join("ann");
    back.wait_for("97%").press("w89,6,5\r");
    host.wait_for("Ann (here)").wait_for("89%");

    assert_eq!(host.press("q").end(), 0);
    assert_eq!(bo.wait_for("the host is away").press("q").end(), 0);
    bo.wait_for("Your weights stay in the room").assert_restored();
    assert_eq!(bo.folder.root().read_dir().unwrap().count(), 0);
    let people = &host.folder.read_json("town.run.json")["decisions"]["stakeholders"];
    let named = |name: &str| people.as_array().unwrap().iter().find(|person| person["name"] == name).unwrap();
    assert_eq!(
        (&named("Ann")["weights"][0], named("Bø; $(ls)")["accepts"].as_array().unwrap().len()),
        (&0.89.into(), 1)
    );
}

#[test]
fn a_meeting_that_cannot_start_says_why() {
    let cases: [(&[&str], &str); 3] = [
        (&["join", "nowhere", "--name", "Ann"], "no such room"),
        (&["join", ".", "--name", " "], "a name needs"),
        (&["meet", "town.toml", "--room", "town.toml"], "it is a file"),
    ];
    for (words, why) in cases {
        let mut terminal = Terminal::start(town(), words);
        assert_eq!(terminal.end(), 2);
        terminal.wait_for(why);
    }
    town().call("meet town.toml --room here").refuses(&["needs a terminal"]);
}
