//! Outliers, near-twins, ties, and the names of plans that change a network.

use std::fs;

use super::screens::snapshots;
use super::{Desk, studies};

/// Fifteen pairs of near-twins along a curve, and one row far from them all.
fn twins() -> Desk {
    let folder = tempfile::tempdir().unwrap();
    let row = |at: u32| {
        let price = f64::from(at / 2) + f64::from(at % 2) / 20.0;
        format!("p{at},{price},{}\n", (15.0 - price).powi(2))
    };
    fs::write(
        folder.path().join("offers.csv"),
        format!("id,price,days\n{}far,900,0\n", (0..30).map(row).collect::<String>()),
    )
    .unwrap();
    Desk::open(folder, Some("offers.csv"))
}

#[test]
fn the_chart_opens_on_the_bulk_and_zooms() {
    let mut desk = twins();
    snapshots("twins", &mut desk);
    desk.size = (80, 24);
    let right_end = |desk: &mut Desk| {
        let screen = desk.screen();
        let axis = screen.lines().find(|line| line.contains("price, less is better")).unwrap().to_owned();
        axis.split(['│', ' ']).filter_map(|word| word.parse::<f64>().ok()).nth(1).unwrap()
    };
    assert_eq!(right_end(desk.shows("1 more")), 14.0);
    assert_eq!(right_end(desk.click("see 1 more")), 900.0);
    assert!(desk.press("w1 0\n..").shows("more").session().views.chart_zoom == 1 && right_end(&mut desk) == 7.0);
    // The selected plan is never off the chart.
    assert_eq!(right_end(desk.press(",/far\n")), 900.0);
}

#[test]
fn near_twins_fold_under_one_row_and_unfold() {
    let mut desk = twins();
    assert_eq!(desk.press("w1 0\n").session().listed()[..3], [0, 2, 4]);
    assert_eq!(desk.click("shows ≈1 near-twin").session().listed()[..3], [0, 1, 2]);
    assert_eq!(desk.press("↓ ").session().listed().len(), 16);
    assert_eq!(desk.press("/p5\n").session().listed()[..5], [0, 2, 4, 5, 6]);
    assert_eq!(desk.press(">").session().listed().len(), 31);
}

#[test]
fn a_tie_is_called_one_and_each_weight_shows_its_range() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("offers.csv"), "id,price,days\nA,100,9\nB,300,5\n").unwrap();
    let mut desk = Desk::open(folder, Some("offers.csv"));
    desk.shows("Plan A ties with plan B").shows("=1").shows("100–300").shows("5–9").press("→").shows("Plan A is best");
}

#[test]
fn where_sites_are_open_today_a_plan_is_named_by_its_changes() {
    let sites = "id,x,y,rent,status\nS1,1000,1000,1,existing\nS2,9000,9000,5,existing\nN1,3000,1000,9,candidate\nN2,2500,1000,6,candidate\n";
    let files = [("d.csv", "id,x,y\na,1000,1000\nb,3000,1000\n"), ("s.csv", sites)];
    let mut desk = studies::study("[demand]\nfile = 'd.csv'\n[sites]\nfile = 's.csv'\nstatus = 'status'", 2, &files);
    desk.press("4aOne\naTwo\n1w1 0\n");
    for screen in ["1", "2", "3", "1e\n"] {
        desk.press(screen).shows("+N1 −S2");
    }
    desk.press("4").shows("(+N2 −S2)").shows("Always kept: 1");
    snapshots("changes", desk.press("1"));
}

#[test]
fn the_map_shows_more_as_it_is_zoomed() {
    let mut desk = Desk::meeting();
    assert!(!desk.press("2").screen().contains("rings"));
    desk.press("++").shows("rings").press("gg0g");
    assert!(!desk.screen().contains("⠂ rings"));
    desk.press("g").shows("⠂ rings");
}
