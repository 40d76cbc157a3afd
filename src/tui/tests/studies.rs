//! Studies of unusual shapes.

use std::fs;

use super::{Desk, town};

const KINDS: [&str; 8] = [
    "kind = 'travel'",
    "kind = 'site_sum'\ncolumn = 'rent'",
    "kind = 'worst_travel'",
    "kind = 'coverage'\nradius = 400",
    "kind = 'gini'",
    "kind = 'dispersion'",
    "kind = 'changes'",
    "kind = 'site_count'",
];

pub fn study(head: &str, objectives: usize, files: &[(&str, &str)]) -> Desk {
    let folder = town();
    let objectives = KINDS[..objectives]
        .iter()
        .zip(1..)
        .map(|(kind, number): (_, usize)| format!("[[objective]]\nname = 'Goal number {number}'\n{kind}\n"));
    let text = format!(
        "{head}\n[constraints]\nopen = 2\n[search]\nalgorithm = 'exhaustive'\n{}",
        objectives.collect::<String>()
    );
    files
        .iter()
        .chain([&("odd.toml", &*text)])
        .for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    Desk::open(folder, Some("odd.toml"))
}

pub fn with_objectives(count: usize) -> Desk {
    study("[demand]\nfile = 'homes.csv'\n[sites]\nfile = 'plots.csv'\nstatus = 'status'", count, &[])
}

#[test]
fn the_pick_is_polished_and_proved_once_the_weights_rest() {
    let folder = town();
    let greedy = fs::read_to_string(folder.path().join("town.toml")).unwrap().replace("exhaustive", "greedy");
    fs::write(folder.path().join("town.toml"), greedy).unwrap();
    let mut desk = Desk::open(folder, Some("town.toml"));
    let whole = Desk::meeting();
    desk.press("w6,1,3\n").shows("No plan scores better.");
    let (table, weights) = (desk.session().table().clone(), desk.session().weights());
    let scores = whole.session().run().unwrap().plans.iter().map(|plan| table.minimax(&weights).of(&plan.values));
    assert!((scores.fold(f64::MAX, f64::min) - table.score(desk.session().first(), &weights)).abs() < 1e-9);

    desk.app.input(crossterm::event::Event::Key(super::key('→')));
    desk.app.ask_for_work();
    assert!(!desk.shows("Looking for a better one").screen().contains("No plan scores"));
    assert!(desk.app.tasks.iter().any(|task| !task.delay.is_zero()));
    desk.take_study();
    desk.shows("No plan scores better.");
}

pub fn without_coordinates() -> Desk {
    let head = "[demand]\nfile = 'd.csv'\n[sites]\nfile = 's.csv'\n[travel]\nmetric = 'matrix'\nfile = 'm.csv'";
    study(
        head,
        2,
        &[
            ("d.csv", "id\na\nb\nc\n"),
            ("s.csv", "id,rent\nx,1\ny,2\nz,4\n"),
            ("m.csv", "id,x,y,z\na,1,5,9\nb,6,4,3\nc,9,7,1\n"),
        ],
    )
}

pub fn without_inputs() -> Desk {
    let folder = Desk::meeting().folder;
    fs::remove_file(folder.path().join("homes.csv")).unwrap();
    Desk::open(folder, Some("town.run.json"))
}

pub fn of_a_table() -> Desk {
    let folder = town();
    let rows = "name,price,\u{1b}[2J遅延 days\n東京の供給者,10,9\n=1+1\u{7}\u{202e},20,4\nÆrø,40,1\nworse,45,9.5\n";
    fs::write(folder.path().join("offers.csv"), rows).unwrap();
    Desk::open(folder, Some("offers.csv"))
}

#[test]
fn one_to_eight_objectives_fit_the_smallest_screen() {
    for count in 1..=8 {
        let mut desk = with_objectives(count);
        desk.press("4aOne\naTwo\n→");
        for screen in ["1", "2", "3", "4", "5", "6"] {
            desk.press(screen).shows("q quit");
        }
        assert!(desk.app.dialog.is_none());
        let weights = desk.press("1").screen();
        assert!(
            weights.lines().filter(|line| line.contains("Goal ") && line.contains('%')).count() >= count,
            "{weights}"
        );
    }
    with_objectives(1).shows("proven optimal").press("→").shows("nothing to weigh");
}

#[test]
fn without_coordinates_sites_are_listed_and_can_be_banned() {
    let mut desk = without_coordinates();
    desk.shows("2 open sites").press("2").shows("no coordinates").press("↓↓b");
    assert_eq!(desk.session().run().unwrap().plans[0].sites, ["x", "y"]);
}

#[test]
fn a_run_without_its_inputs_says_so_and_still_works() {
    let mut desk = without_inputs();
    desk.shows("inputs unusable").press("i").shows("homes.csv").press("⎋2").shows("○ unused");
    desk.press("b")
        .shows("needs the input files")
        .press("4")
        .shows("suits everyone best")
        .press("e\n")
        .shows("Wrote town-plan-");

    let folder = Desk::meeting().folder;
    fs::write(folder.path().join("works.csv"), "x,y\n1,1\n").unwrap();
    Desk::open(folder, Some("town.run.json")).press("i").shows("works.csv").shows("changed since");
}

#[test]
fn a_table_is_weighed_exported_and_remembered() {
    let mut desk = of_a_table();
    desk.press("G").shows("outright").press("w0 1\npe\n").shows("Wrote offers-ranking.csv");
    let ranking = fs::read_to_string(desk.path("offers-ranking.csv")).unwrap();
    assert!(ranking.contains("\n1,Ærø,40,1,") && ranking.contains("\n2,'=1+1"), "{ranking}");
    desk.app.keep().unwrap();
    assert_eq!(Desk::open(desk.folder, Some("offers.csv")).session().pins()[0].key, ["Ærø"]);
}

#[test]
fn labels_cannot_act_on_the_terminal_or_bend_its_columns() {
    let mut desk = of_a_table();
    for keys in ["1", "3", "4aお医者さん\naB\u{1b}]0;x\n", "1w", "⎋i"] {
        let bytes = desk.press(keys).bytes();
        assert_eq!(bytes.matches("\x1b[2J").count(), 1);
        assert!(!bytes.replace("\x1b[", "").contains(|c: char| c.is_control() || c == '\u{202e}'));
        let screen = desk.screen();
        let framed = screen.lines().filter(|line| line.starts_with('│'));
        assert!(framed.clone().count() > 5 && framed.clone().all(|line| crate::text::width(line) == 80), "{screen}");
    }
}
