//! What keys do to the decisions, the selection and the files.

use std::fs;
use std::sync::Arc;

use crossterm::event::Event;

use super::{Desk, key, town};
use crate::run::Run;
use crate::tui::Request;

#[test]
fn weights_move_by_key_by_typing_and_by_question_and_undo() {
    let mut desk = Desk::meeting();
    assert_eq!(desk.press("→→→→").session().weights(), [0.5, 0.25, 0.25]);
    desk.press("w1 2\n").shows("2 weights for 3 objectives").press(" 5\n");
    assert_eq!(desk.session().weights(), [0.125, 0.25, 0.625]);
    assert_eq!(desk.session().chosen().row, Some(desk.session().table().pick(&[0.125, 0.25, 0.625])));
    assert!((desk.press("Q←\n←\n\n\n").session().weights()[0] - 0.6).abs() < 1e-9);
    assert_eq!(desk.press("uu").session().weights(), [0.5, 0.25, 0.25]);
    assert_eq!(desk.press("u").session().decisions().weights, None);
    assert_eq!(desk.press("U").session().weights(), [0.5, 0.25, 0.25]);
}

#[test]
fn a_limit_keeps_plans_from_being_picked() {
    let mut desk = Desk::meeting();
    desk.press("nL500\n");
    let session = desk.session();
    assert!(
        session
            .consensus()
            .picks
            .iter()
            .all(|&row| session.table().in_unit(0, session.table().values(row)[0]) <= 500.0)
    );
    desk.press("L1\n⎋").shows("No plan is within the limits");
    assert!(desk.press("L\n").session().decisions().limits.is_empty());
}

#[test]
fn people_are_added_renamed_weighed_and_removed() {
    let mut desk = Desk::meeting();
    desk.press("4adoctor\n").shows("is here already").press("⎋aNurse\nw0 0 1\nRMidwife\n");
    let session = desk.session();
    assert_eq!((&*session.people()[3].name, session.consensus().picks[3]), ("Midwife", session.table().best_for(2)));
    assert_eq!(session.decisions().weights, None);
    assert_eq!(
        desk.press("↑d").session().people().iter().map(|person| &person.name).collect::<Vec<_>>(),
        ["Doctor", "Councillor", "Midwife"]
    );
}

#[test]
fn the_selection_and_pins_stay_with_their_sites_when_ids_shift() {
    let mut desk = Desk::meeting();
    let held = desk.press("/5\np").session().chosen().key.clone();
    let mut run = desk.session().run().unwrap().clone();
    run.plans.remove(0);
    desk.app.session_mut().unwrap().show_run(Arc::new(run.clone()));
    assert_eq!(
        (&desk.session().chosen().key, desk.session().chosen().row, desk.session().pins()[0].row),
        (&held, Some(3), Some(3))
    );
    run.plans.remove(3);
    desk.app.session_mut().unwrap().show_run(Arc::new(run));
    assert_eq!((&desk.session().chosen().key, desk.session().chosen().row), (&held, None));
    desk.press("3").shows("Pin 1");
}

#[test]
fn locks_and_bans_search_again_and_undo_brings_the_plans_back() {
    let mut desk = Desk::meeting();
    let before = desk.session().run().unwrap().plans.clone();
    let banned = desk.press("2b").session().decisions().banned[0].clone();
    let locked = desk.press("\t ").session().decisions().locked[0].clone();
    assert!(
        desk.session()
            .run()
            .unwrap()
            .plans
            .iter()
            .all(|plan| plan.sites.contains(&locked) && !plan.sites.contains(&banned))
    );
    assert_eq!(desk.press("uu").session().run().unwrap().plans, before);
}

#[test]
fn a_lock_too_many_is_explained_and_taken_back() {
    let mut desk = Desk::meeting();
    desk.press("2");
    for site in 0..4 {
        desk.app.act(crate::tui::action::Action::CursorTo(site));
        desk.press(" ");
    }
    assert_eq!(desk.shows("No plan fits that").session().decisions().locked, ["1", "2", "3"]);
    assert_eq!(desk.press("⎋u").session().decisions().locked, ["1", "2"]);
}

#[test]
fn the_mouse_reaches_tabs_rows_and_headings() {
    let mut desk = Desk::meeting();
    desk.click("4 People").click("Finance");
    assert_eq!(desk.session().chosen().row, Some(desk.session().consensus().picks[2]));
    desk.click("1 Choose").click("Travel    ");
    assert_eq!(desk.session().listed()[0], desk.session().table().best_for(0));
    desk.press("M").click("2 Map").shows("Weights");
}

#[test]
fn no_file_is_replaced_unasked() {
    let mut desk = Desk::meeting();
    let opened = fs::read(desk.path("town.run.json")).unwrap();
    fs::write(desk.path("taken.csv"), "mine").unwrap();
    desk.press("etaken.csv\n").shows("is there already").press("\nn⎋");
    assert_eq!(fs::read_to_string(desk.path("taken.csv")).unwrap(), "mine");
    desk.press("etaken.csv\ny").shows("Wrote taken.csv");
    assert_ne!(fs::read_to_string(desk.path("taken.csv")).unwrap(), "mine");
    assert_eq!(desk.app.keep().unwrap(), None);

    assert_eq!(desk.press("p").app.keep().unwrap().unwrap(), "Saved town-2.run.json");
    assert_eq!(fs::read(desk.path("town.run.json")).unwrap(), opened);
    desk.press("shomes.csv\ny").shows("homes.csv").press("⎋stown.run.json\nynp").app.keep().unwrap();
    assert_eq!(Run::load(&desk.path("town.run.json")).unwrap().decisions, *desk.session().decisions());
}

#[test]
fn a_new_run_is_saved_once_and_listed() {
    let mut desk = Desk::open(town(), Some("town.toml"));
    desk.press("o").shows("Saved town.run.json").click("town.toml").press("\no").shows("Saved runs");
    assert!(!desk.path("town-2.run.json").exists());
}

#[test]
fn keys_pressed_before_the_first_plans_are_not_lost() {
    let mut desk = Desk::open(town(), None);
    desk.app
        .open(Request { target: desk.path("town.toml").to_string_lossy().into_owned(), ..Request::default() }, true);
    "w2 1 1\n".chars().for_each(|letter| _ = desk.app.input(Event::Key(key(letter))));
    desk.shows("Reading the files").take_study();
    assert_eq!(desk.session().weights(), [0.5, 0.25, 0.25]);
}
