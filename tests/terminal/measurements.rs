//! Figures for docs/performance.md, which says how to run these. `SITEFRONT` names the binary to measure.

use std::time::Instant;

use super::pty::Terminal;
use crate::util::Folder;

const EXAMPLES: [&str; 6] = ["clinics", "schools", "depots", "shops", "ambulances", "hospitals"];

fn settled(terminal: &mut Terminal) -> &mut Terminal {
    terminal
        .wait_for("1 Choose")
        .wait_until("rest", |screen| !screen.contains("searching") && !screen.contains("Looking"))
}

fn summary(mut milliseconds: Vec<u128>) -> String {
    milliseconds.sort_unstable();
    format!("median {} ms, longest {} ms", milliseconds[milliseconds.len() / 2], milliseconds[milliseconds.len() - 1])
}

#[test]
#[ignore = "a measurement"]
fn traffic_during_a_search() {
    for (example, screen) in EXAMPLES[..2].iter().flat_map(|name| ["1", "2", "4", "5"].map(|key| (name, key))) {
        let mut terminal = Terminal::start(Folder::empty(), &[example]);
        let seconds: Vec<usize> =
            (0..5).map(|second| terminal.press(if second == 0 { screen } else { "" }).bytes_in_a_second()).collect();
        println!("{example}, screen {screen}: bytes in each second {seconds:?}");
        assert!(seconds.iter().all(|&bytes| bytes < 20_000));
    }
}

#[test]
#[ignore = "a measurement"]
fn from_an_edit_to_its_values() {
    for example in EXAMPLES {
        let mut terminal = Terminal::start(Folder::empty(), &[example]);
        settled(&mut terminal).press("2").wait_for("Try a plan");
        let mut times = Vec::new();
        for way in "\t\t\t\t\tljhkljhkljh".chars() {
            if !terminal.press(&way.to_string()).wait_for("Try a plan").screen().contents().contains("A rival's") {
                terminal.bytes_in_a_second();
                let start = Instant::now();
                times.push(terminal.press("\r").time_until("Against", start));
                terminal.press("u").wait_for("Undid");
            }
        }
        println!("{example}: {}", summary(times));
    }
}

#[test]
#[ignore = "a measurement"]
fn from_one_guest_to_the_others() {
    let mut host = Terminal::start(Folder::empty(), &["meet", "hospitals", "--room", "room"]);
    settled(&mut host).press("4");
    let room = host.folder.path("room");
    let join = |name| Terminal::start(Folder::empty(), &["join", room.to_str().unwrap(), "--name", name]);
    let (mut ann, mut bo) = (join("Ann"), join("Bo"));
    settled(&mut ann);
    settled(&mut bo).press("4");
    let times = (50..69).map(|weight| {
        let (start, shown) = (Instant::now(), format!("{weight}%"));
        ann.press(&format!("w{weight},{},0\r", 100 - weight));
        host.time_until(&shown, start).max(bo.time_until(&shown, start))
    });
    println!("{}", summary(times.collect()));
}
