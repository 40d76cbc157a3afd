//! Plans made on the map.

use std::fs;

use crossterm::event::{Event, MouseButton, MouseEventKind};

use super::{Desk, key, studies};
use crate::present::SiteChanges;

fn sites(desk: &Desk) -> Vec<String> {
    desk.session().chosen().key.clone()
}

#[test]
fn an_edit_has_the_values_and_the_broken_rules_that_evaluate_gives() {
    let mut desk = Desk::meeting();
    let origin = sites(&desk);
    desk.press("2→\n").shows("Breaks a rule: it opens 4 sites").shows("Against plan").shows("new");
    let opened = sites(&desk);
    assert_eq!(desk.session().chosen().raw_values, desk.truth(&opened, &[]).values);
    desk.press("\t\t\n");
    let (moved, session) = (sites(&desk), desk.session());
    assert_eq!((SiteChanges::between(&origin, &moved).len(), session.own_plans().len()), (2, 1));
    assert_eq!(
        (&session.chosen().raw_values, &session.origin().unwrap().key),
        (&desk.truth(&moved, &[]).values, &origin)
    );

    let steps = ["u", "u", "U", "U", "X", "u"].map(|key| sites(desk.press(key)));
    assert_eq!(steps.each_ref(), [&opened, &origin, &opened, &moved, &origin, &moved]);
}

#[test]
fn a_plan_with_another_number_of_sites_shows_its_own_mean_distance() {
    let mut desk = Desk::meeting();
    let session = desk.press("2→\n").session();
    let (table, own) = (session.table(), session.chosen());
    let at = table.criteria.iter().position(|it| it.display.label.starts_with("mean distance")).unwrap();
    assert_eq!((own.key.len(), table.criteria[at].display.divisor), (4, 3.0));
    assert!((table.in_unit(at, own.values[at]) - own.raw_values[at] / 4.0).abs() < 1e-9);
    assert_eq!(session.decisions().own_plans[0].plan.values, own.raw_values);
}

#[test]
fn the_nearest_better_plan_is_the_one_that_brute_force_finds() {
    let mut found = 0;
    for site in 1..=12 {
        let mut desk = Desk::meeting();
        desk.press(&format!("2v/{site}\n\n"));
        let (own, session) = (desk.session().chosen().clone(), desk.session());
        let (run, signs) = (session.run().unwrap().clone(), session.run().unwrap().signs());
        let beats = |values: &[f64]| {
            values != own.values && (0..3).all(|at| signs[at] * values[at] <= signs[at] * own.values[at])
        };
        let better = run.plans.iter().filter(|plan| beats(&plan.values));
        let fewest = better.map(|plan| SiteChanges::between(&own.key, &plan.sites).len()).min();
        desk.press("⎋B");
        let now = desk.session().chosen().clone();
        match fewest {
            Some(fewest) => assert!(beats(&now.values) && SiteChanges::between(&own.key, &now.key).len() == fewest),
            None => assert_eq!(desk.shows("No plan that was found beats").session().chosen().key, own.key),
        }
        found += usize::from(fewest.is_some());
    }
    assert!((1..12).contains(&found));
}

#[test]
fn an_own_plan_is_pinned_compared_exported_reported_and_saved() {
    let mut desk = Desk::meeting();
    let own = sites(desk.press("2→\n"));
    desk.press("p3")
        .shows("Own plan 1")
        .shows("It breaks a rule")
        .press("e\n")
        .shows("Wrote town-own-plan-1.csv for own plan 1");
    assert_eq!(fs::read_to_string(desk.path("town-own-plan-1.csv")).unwrap().lines().count(), 5);
    desk.press("r\n");
    let report = pdf_extract::extract_text(desk.path("town-report.pdf")).unwrap().replace('\n', " ");
    assert!(report.contains("drawn by hand"), "{report}");
    // A pinned plan stays as it is, so the next edit starts another.
    assert_eq!(desk.press("2\t\n").session().own_plans().len(), 2);
    let mut again = desk.reopened();
    assert_eq!(sites(again.shows("own1").press("g")), own);
    assert_eq!(again.session().own_plans().len(), 2);
}

#[test]
fn keys_wait_for_the_plan_that_they_are_meant_for() {
    let mut desk = Desk::meeting();
    desk.press("2→");
    "\np".chars().for_each(|letter| _ = desk.app.input(Event::Key(key(letter))));
    desk.shows("scoring").take_study();
    assert_eq!(desk.session().pins()[0].key.len(), 4);
}

#[test]
fn a_site_is_dragged_and_opened_by_mouse() {
    let mut desk = Desk::meeting();
    let origin = sites(desk.click("2 Map"));
    let (from, to) = (desk.place_of("●1"), desk.place_of("○"));
    desk.mouse(MouseEventKind::Down(MouseButton::Left), from).mouse(MouseEventKind::Drag(MouseButton::Left), to);
    desk.shows("Moving site").mouse(MouseEventKind::Up(MouseButton::Left), to);
    let changes = SiteChanges::between(&origin, &sites(&desk));
    assert_eq!((changes.opened.len(), changes.closed.len()), (1, 1));
    assert_eq!(sites(desk.click("○").click("open this site")).len(), 4);
}

#[test]
fn any_cell_of_a_raster_can_be_reached() {
    let cells =
        (0..30).map(|row| (0..30).map(|column| format!("{} ", 1 + row * column % 7)).collect::<String>() + "\n");
    let grid = format!("ncols 30\nnrows 30\nxllcorner 0\nyllcorner 0\ncellsize 100\n{}", cells.collect::<String>());
    let mut desk = studies::study("[demand]\nfile = 'p.asc'\n[sites]\ngenerate = 'cells'", 1, &[("p.asc", &grid)]);
    desk.press("2/r3c4\n++++").screen();
    desk.press("→→↓\n");
    assert!(sites(&desk).contains(&"r4c6".to_owned()), "{:?}", sites(&desk));
    assert_eq!(desk.session().chosen().raw_values, desk.truth(&sites(&desk), &[]).values);
    desk.press("0").mouse(MouseEventKind::Down(MouseButton::Left), (2, 2)).shows("Site r0c0");
}

#[test]
fn a_plan_that_strands_people_has_no_value_and_survives_a_save() {
    let head = "[demand]\nfile = 'd.csv'\n[sites]\nfile = 's.csv'\n[travel]\nmetric = 'matrix'\nfile = 'm.csv'";
    let files =
        [("d.csv", "id\na\nb\n"), ("s.csv", "id,rent\nx,1\ny,2\nz,4\n"), ("m.csv", "id,x,y,z\na,1,,\nb,,4,3\n")];
    let mut desk = studies::study(head, 2, &files);
    desk.press("2\n").shows("some cut off").shows("Breaks 2 rules").press("p13r\n").shows("Wrote");
    let mut again = desk.reopened();
    assert!(again.session().pins()[0].values[0].is_nan() && again.app.keep().unwrap().is_none());
}
