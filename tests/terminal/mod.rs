//! The real binary in a real pseudo-terminal. Tests wait for what is on the screen, never for a fixed time.
#![cfg(unix)]

mod measurements;
mod meeting;
mod pty;
mod screenshot;

use std::fs;
use std::path::Path;

use pty::{Terminal, town};
use serde_json::Value;

fn saved(path: &Path) -> Value {
    serde_json::from_slice(&fs::read(path).unwrap()).unwrap()
}

/// The town, with a search that would go on for days.
fn endless() -> Terminal {
    let settings = ["search.algorithm=nsga2-plain", "search.generations=1000000"];
    let mut terminal = Terminal::start(town(), &["town.toml", "--set", settings[0], "--set", settings[1]]);
    terminal.wait_for("searching");
    terminal
}

#[test]
fn from_the_picker_to_an_export() {
    let mut terminal = Terminal::start(crate::util::Folder::empty(), &[]);
    terminal.wait_for("Open a study").press("\r").wait_for("From industry");
    // Selecting a plan holds it, however the search goes on.
    terminal.press("w8,1,1\r").wait_for("80%").press("jkp").wait_for("Pinned").press("e").wait_for("The ending sets");
    terminal.press("\r").wait_for("Wrote clinics-");
    assert_eq!(terminal.press("q").end(), 0);

    let folder = terminal.folder.root();
    let decisions = &saved(&folder.join("clinics.run.json"))["decisions"];
    let files = folder.read_dir().unwrap().map(|file| file.unwrap().path());
    let export = files.into_iter().find(|path| path.extension().is_some_and(|ending| ending == "csv")).unwrap();
    let mut table = csv::Reader::from_path(export).unwrap();
    let ids: Vec<String> = table.records().map(|record| record.unwrap()[0].to_owned()).collect();
    assert_eq!(decisions["pins"][0]["sites"], serde_json::json!(ids));
    assert_eq!((ids.len(), &decisions["weights"]), (4, &serde_json::json!([0.8, 0.1, 0.1])));
}

#[test]
fn a_whole_meeting_ends_in_a_report_and_can_be_taken_up_again() {
    let mut terminal = Terminal::start(town(), &["town.toml"]);
    terminal.wait_for("proven optimal").press("n").wait_for("Weights: Doctor").press("p").wait_for("Pinned plan");
    terminal.press("L700\r").wait_for("Mean trip at most 700 m");
    terminal.press("4aNurse\rw1 1 2\r").wait_for("D Nurse").wait_for("suits everyone best");
    terminal.press("2b").wait_for("is banned").press("1").wait_for("1 site fixed");
    terminal.wait_until("the search's end", |screen| !screen.contains("searching"));
    terminal.press("cp3").wait_for("Who gains from").press("r\r").wait_for("Wrote town-report.pdf");
    assert_eq!(terminal.press("q").end(), 0);
    terminal.wait_for("sitefront town.run.json").assert_restored();

    assert!(fs::read(terminal.folder.path("town-report.pdf")).unwrap().starts_with(b"%PDF"));
    let decisions = &saved(&terminal.folder.path("town.run.json"))["decisions"];
    let counts = ["stakeholders", "pins", "limits", "banned"].map(|key| decisions[key].as_array().unwrap().len());
    assert_eq!(counts, [4, 2, 1, 1]);
    let mut again = Terminal::start(terminal.folder, &[]);
    again.wait_for("town.run.json").press("jjjjjjj\r").wait_for("Weights: Doctor").press("4").wait_for("D Nurse");
}

#[test]
fn a_hang_up_during_a_search_keeps_the_plans_and_the_edits() {
    let mut terminal = endless();
    terminal.press("4aNurse\r").wait_for("D Nurse").hang_up();
    assert_eq!(terminal.end(), 1);
    let run = saved(&terminal.folder.path("town.run.json"));
    assert_eq!(run["decisions"]["stakeholders"][3]["name"], "Nurse");
    assert!(!run["plans"].as_array().unwrap().is_empty() && run["search"]["ending"] != "finished");
}

#[test]
fn a_signal_saves_and_restores_the_terminal() {
    for signal in [libc::SIGHUP, libc::SIGINT, libc::SIGTERM] {
        let mut terminal = endless();
        terminal.press("p").wait_for("Pinned").signal(signal);
        assert_eq!(terminal.end(), 1);
        terminal.wait_for("Saved the plans").assert_restored();
        assert_eq!(saved(&terminal.folder.path("town.run.json"))["decisions"]["pins"].as_array().unwrap().len(), 1);
    }
}

#[test]
fn after_a_stop_from_outside_the_screen_and_the_keys_come_back() {
    for signal in [libc::SIGTSTP, libc::SIGSTOP] {
        let mut terminal = Terminal::start(town(), &["town.toml"]);
        terminal.wait_for("proven optimal").signal(signal);
        terminal.wait_for_stop();
        if signal == libc::SIGTSTP {
            terminal.wait_until("the shell's screen", |screen| screen.trim().is_empty()).assert_restored();
        }
        terminal.reset();
        terminal.signal(libc::SIGCONT);
        terminal.wait_for("1 Choose").press("p").wait_for("Pinned");
        assert_ne!(terminal.screen().mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        assert_eq!(terminal.press("q").end(), 0);
        terminal.wait_for("Saved").assert_restored();
    }
}

#[test]
fn nothing_is_written_while_idle() {
    let mut terminal = Terminal::start(town(), &["town.toml", "--ascii", "--no-mouse"]);
    terminal.wait_for("proven optimal").press("nn").wait_for("Weights: Councillor").wait_for("+- mean trip");
    terminal.press("?").wait_for("Everywhere");
    // The rest of that frame may still be on its way, but a timer would never let a whole second go by.
    assert!((0..5).any(|_| terminal.bytes_in_a_second() == 0));
    assert!(terminal.output.is_ascii() && terminal.screen().mouse_protocol_mode() == vt100::MouseProtocolMode::None);
}

#[test]
fn resizing_redraws() {
    let mut terminal = Terminal::start(town(), &["town.toml"]);
    terminal.wait_for("proven optimal").resize(60, 20).wait_for("it is 60 × 20").resize(140, 40).wait_for("Shortlist");
}

#[test]
fn a_bad_target_gives_its_error_and_exit_code_after_the_screen_is_back() {
    for (setting, code) in [("constraints.opne=2", 2), ("constraints.max_travel=1", 3)] {
        let mut terminal = Terminal::start(town(), &["town.toml", "--set", setting]);
        assert_eq!(terminal.end(), code);
        terminal.wait_for("error:").assert_restored();
    }
}
