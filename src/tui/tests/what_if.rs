//! Changing the question.

use super::{Desk, studies};
use crate::run::{self, Job, Run};

fn solved_afresh(desk: &Desk, overrides: &[&str]) -> crate::Result<Run> {
    let study = desk.study(overrides);
    run::search(&study, &Job::new(&study), &false.into(), &mut |_| {})
}

#[track_caller]
fn assert_front_of(desk: &Desk, overrides: &[&str]) {
    assert_eq!(desk.session().run().unwrap().plans, solved_afresh(desk, overrides).unwrap().plans);
}

#[test]
fn one_more_site_gives_that_front_beside_the_old_one_and_undoes() {
    let mut desk = Desk::meeting();
    let (plans, pinned) = (desk.session().run().unwrap().plans.len(), desk.press("p").session().pins()[0].clone());
    desk.press("6→").shows("With 4 sites (was 3), the best plan").shows("· before");
    assert_front_of(&desk, &["constraints.open=4"]);
    assert_eq!(
        (desk.session().earlier().unwrap().ids.len(), &desk.session().pins()[0].values[..2]),
        (plans, &pinned.values[..2])
    );
    // The pin's mean distance is over its own three sites, as it was.
    assert_eq!(
        desk.session().table().show(2, desk.session().pins()[0].values[2]),
        format!("{:.0} m", pinned.values[2] / 3.0)
    );

    desk.press("u").shows("Undid 4 sites");
    assert_front_of(&desk, &[]);
    assert!(desk.session().earlier().is_none());
    // The study in use goes back too: a fourth site breaks its rule again.
    desk.press("2→\n").shows("`open` asks for 3").press("u6").click("▸");
    let mut again = desk.reopened();
    assert_front_of(again.press("6").shows("With 4 sites (was 3)"), &["constraints.open=4"]);
}

#[test]
fn growth_scores_pins_again_and_keeps_a_limit_on_the_mean() {
    let mut desk = Desk::meeting();
    let (before, limit) =
        (desk.press("pL600\n").session().pins()[0].clone(), desk.session().decisions().limits[0].clone());
    let first = desk.session().first();
    let mean = desk.session().table().show(0, desk.session().table().values(first)[0]);
    desk.press("6").click("Growth").press("\n+10%\n").shows("With demand +10% (was +0%)");
    assert_front_of(&desk, &["demand.scale=1.1"]);
    let session = desk.session();
    assert_eq!(session.pins()[0].values, desk.truth(&before.key, &["demand.scale=1.1"]).values);
    assert!((session.decisions().limits[0].at_most.unwrap() / limit.at_most.unwrap() - 1.1).abs() < 1e-12);
    assert_eq!(session.table().show(0, session.earlier().unwrap().values(first)[0]), mean);
}

#[test]
fn a_question_with_no_answer_changes_nothing() {
    let mut desk = Desk::meeting();
    desk.press("6\n2.5\n")
        .shows("a whole number")
        .press("⎋\n99\n")
        .shows("With 99 sites (was 3)")
        .shows("proved impossible");
    assert_front_of(desk.press("⎋u").shows("Nothing to undo"), &[]);
}

#[test]
fn a_sweep_equals_a_search_at_each_value_and_is_saved() {
    let mut desk = Desk::meeting();
    desk.press("6R1 to 5\n").shows("Travel by sites to open");
    let sweep = desk.session().decisions().sweep.clone().unwrap();
    assert_eq!(Vec::from_iter(sweep.points.iter().map(|point| point.at)), [1.0, 2.0, 3.0, 4.0, 5.0]);
    for point in &sweep.points {
        let table = solved_afresh(&desk, &[&format!("constraints.open={}", point.at)]).ok().map(|run| run.table());
        let best = table.map(|it| (0..3).map(|at| it.ends(at).0 / it.criteria[at].display.divisor).collect());
        assert_eq!(point.best, best);
    }
    // It holds at another value of its own number, and not under another number.
    assert!(desk.press("→").session().decisions().sweep.is_some());
    assert!(desk.click("Growth").press("→").session().decisions().sweep.is_none());
    desk.press("u");
    assert_eq!(desk.reopened().session().decisions().sweep, Some(sweep));
}

#[test]
fn a_radius_capacities_a_budget_and_a_forecast_can_be_changed() {
    let head = "[demand]\nfile = 'd.csv'\nweight = 'now'\nforecasts = ['later']\n\
                [sites]\nfile = 's.csv'\ncapacity = 'room'\ncost = 'rent'\n[allocation]\nsplit = true";
    let demand = "id,x,y,now,later\na,1000,1000,10,5\nb,1450,1000,10,30\nc,3000,1000,20,5\n";
    let sites = "id,x,y,room,rent\nx,1000,1000,20,1\ny,1400,1000,30,2\nz,3000,1000,20,4\n";
    let mut desk = studies::study(head, 4, &[("d.csv", demand), ("s.csv", sites)]);
    assert_front_of(desk.press("6").click("Radius").press("\n0.5 km\n"), &["objective.4.radius=500"]);
    assert_front_of(desk.press("u").click("Capacity").press("\n50\n"), &["sites.capacity_scale=1.5"]);
    assert_eq!(desk.study(&["sites.capacity_scale=1.1"]).problem.sites.capacity, [22.0, 33.0, 22.0]);
    assert_front_of(desk.press("u").click("Budget").press("\n3\n"), &["constraints.budget=3"]);
    desk.press("\n\n").click("Forecast").press("←").shows("With the forecast later (was all)");
    assert_front_of(&desk, &["demand.forecasts=", "demand.weight=later"]);
    assert_front_of(desk.press("→").shows("With every forecast (was later)"), &[]);
}
