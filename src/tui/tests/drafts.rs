//! From data files to an open study.

use std::fs;

use super::screens::snapshots;
use super::{Desk, town};

#[test]
fn chosen_files_are_checked_corrected_written_and_opened() {
    let mut desk = Desk::open(town(), None);
    fs::write(desk.path("scenario.toml"), "mine").unwrap();
    desk.click("homes.csv").click("plots.csv").shows("[2] plots.csv").click("check 2 files");
    desk.shows("at 80 points").shows("Sites: 9 candidate and 3 existing");
    snapshots("draft", &mut desk);
    desk.click("Demand and sites").press("→").shows("Sites: 80 candidate").press("←").click("How many").press("←←");
    assert!(!desk.shows("opens 2 sites").path("scenario-2.toml").exists());
    desk.press("\n").shows("1 Choose");
    assert!(desk.session().run().unwrap().plans.iter().all(|plan| plan.sites.len() == 2));
    assert_eq!(fs::read_to_string(desk.path("scenario-2.toml")).unwrap(), desk.session().run().unwrap().scenario.text);
    assert_eq!(fs::read_to_string(desk.path("scenario.toml")).unwrap(), "mine");
}

#[test]
fn the_weight_can_be_another_column() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("areas.csv"), "id,x,y,people,jobs\na,1000,1000,10,1\nb,2000,1500,20,6\n").unwrap();
    Desk::open(folder, None)
        .press("G\n")
        .shows("30 people at 2 points")
        .click("Weigh by")
        .press("→")
        .shows("7 jobs at 2 points");
}

#[test]
fn a_file_that_makes_no_study_says_why_and_writes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("empty.csv"), "").unwrap();
    let mut desk = Desk::open(folder, None);
    desk.press("G\n").shows("empty").press("\n").shows("make no study").press("⎋").shows("Open a study");
    assert_eq!(desk.folder.path().read_dir().unwrap().count(), 1);
}
