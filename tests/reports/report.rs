//! Reports say what the run says, and stay sensible for odd studies.

use std::collections::BTreeMap;
use std::fs;

use serde_json::json;

use super::svg;
use super::town::{AWKWARD, CHEAPEST, FORMULA, PEOPLE, RENT, TRAVEL, Town, assert_holds, homes};

/// The PDF's text on one line, having checked that no page is empty.
pub fn pdf_text(town: &Town, flags: &str) -> String {
    town.ok(format!("report run.json --out report.pdf {flags}").trim_end());
    let pages = pdf_extract::extract_text_from_mem_by_pages(&town.bytes("report.pdf")).unwrap();
    assert!(pages.iter().all(|page| page.split_whitespace().count() > 20), "an empty page");
    let text = pages.join(" ").split_whitespace().collect::<Vec<_>>().join(" ");
    svg::assert_rounded(&text);
    text
}

pub fn figures(town: &Town, flags: &str) -> BTreeMap<String, Vec<String>> {
    town.ok(format!("report run.json --out new/figures {flags}").trim_end());
    svg::figures(&town.path("new/figures"))
}

fn has(figures: &BTreeMap<String, Vec<String>>, names: &str) -> bool {
    names.split(' ').all(|name| figures.contains_key(name))
}

#[test]
fn the_pdf_and_the_figures_give_the_runs_numbers() {
    let town = Town::usual();
    let (text, figures) = (pdf_text(&town, "--weights 3,1"), figures(&town, "--weights 3,1"));
    assert!(has(
        &figures,
        "plan area front parallel best ranking best-maps spider sites loads trips today regret shares"
    ));
    let ranking = town.json("rank run.json --weights 3,1")["ranking"].as_array().unwrap().clone();
    for (at, plan) in ranking.iter().enumerate() {
        let number = |value: &serde_json::Value, decimals: usize| format!("{:.decimals$}", value.as_f64().unwrap());
        let scaled = [0, 1].map(|objective| number(&plan["normalized"][objective], 2));
        let mean = plan["values"][0].as_f64().unwrap() / homes().map(|home| home.2).sum::<f64>();
        let mean = if mean < 999.5 { format!("{mean:.0}") } else { format!("1,{:03.0}", mean - 1e3) };
        let scaled = format!("{mean} m {} {} {}", scaled[0], number(&plan["values"][1], 0), scaled[1]);
        let (id, t, score) = (plan["id"].as_str().unwrap(), number(&plan["t"], 3), number(&plan["score"], 3));
        let row = format!("{} {id} {scaled} {t} {score}", at + 1);
        assert_holds(&text, &[&row]);
        assert_holds(&figures["ranking"].join(" "), &[&row]);
    }
    let mean = ranking[0]["values"][0].as_f64().unwrap() / homes().map(|home| home.2).sum::<f64>();
    let (mean, first) =
        (format!("{mean:.0} m"), format!("plan {}, which ranks first", ranking[0]["id"].as_str().unwrap()));
    assert_holds(
        &text,
        &[&format!("The mean trip is {mean}"), &first, "Travel 75%", "proven optimal", "Invented data."],
    );
    assert!(figures["sites"].contains(&mean) && figures["today"].contains(&mean));
    let run = town.read_json("run.json");
    assert_holds(&text, &[run["scenario"]["inputs"][0]["sha256"].as_str().unwrap()]);
    let regret = town.json("consensus run.json")["picks"][0]["regret"].as_f64().unwrap();
    assert!(figures["regret"].contains(&format!("{regret:.3}")));
}

#[test]
fn awkward_names_stay_text() {
    let town = Town::usual();
    assert_holds(&pdf_text(&town, CHEAPEST), &[&format!("007 {AWKWARD}"), FORMULA]);
    assert!(figures(&town, CHEAPEST)["sites"].contains(&AWKWARD.to_owned()));
    town.edit_run(|run| run["name"] = json!("診療所 \u{1b}[2J تهران 12"));
    town.ok("report run.json --out report.pdf");
    assert_holds(&figures(&town, "")["plan"].concat(), &["診療所 \u{fffd}[2J تهران 12"]);
}

#[test]
fn limits_and_the_method_are_told() {
    let text = pdf_text(&Town::usual(), "--weights 1,0 --limit Rent<=22 --method chebyshev");
    assert_holds(&text, &["total rent at most 22", "met by 1 of", "Chebyshev", "Beyond a limit", AWKWARD]);
}

#[test]
fn one_plan_has_no_trade_offs() {
    let town = Town::with(TRAVEL);
    let (text, figures) = (pdf_text(&town, ""), figures(&town, ""));
    assert_holds(&text, &["No other plan is better", "proven optimal"]);
    assert!(has(&figures, "plan spider sites trips") && !has(&figures, "front") && !text.contains("The trade-offs"));
    town.fails("report run.json --figure front --out front.svg", 2, "needs plans that differ");
}

#[test]
fn a_constant_objective_is_named_and_gets_no_panel() {
    let town = Town::with(&[TRAVEL, RENT, "[[objective]]\nname = 'Count'\nkind = 'site_count'\n"].concat());
    assert_holds(&pdf_text(&town, ""), &["Count is the same in every plan"]);
    let figures = figures(&town, "");
    assert!(!figures["front"].concat().contains("Count") && figures["parallel"].concat().contains("Count"));
}

#[test]
fn eight_objectives_fit_and_are_projected() {
    let kinds = [
        "'worst_travel'",
        "'gini'",
        "'dispersion'",
        "'changes'",
        "'coverage'\nradius = 900",
        "'site_sum'\ncolumn = 'rating'",
    ];
    let more = kinds
        .iter()
        .zip(1..)
        .map(|(kind, n)| format!("[[objective]]\nname = 'A rather long name {n}'\nkind = {kind}\n"));
    let town = Town::with(&more.fold([TRAVEL, RENT].concat(), |all, more| all + &more));
    assert_holds(&pdf_text(&town, ""), &["12 of 28 pairs", "two principal components"]);
    assert!(figures(&town, "")["projection"].contains(&"Travel".to_owned()));
}

#[test]
fn no_coordinates_means_no_maps() {
    let town = Town::without_coordinates();
    assert_holds(&pdf_text(&town, "--weights 1,0"), &["Open site Q", "The mean trip is 2 min"]);
    let figures = figures(&town, "");
    assert!(has(&figures, "front loads trips") && !["plan", "area", "spider"].iter().any(|name| has(&figures, name)));
}

#[test]
fn without_the_inputs_the_report_says_what_is_left_out() {
    let town = Town::usual();
    assert!(has(&figures(&town, ""), "spider"));
    fs::remove_file(town.path("homes.csv")).unwrap();
    assert_holds(&pdf_text(&town, ""), &["from the saved run alone", "The best-scoring plans"]);
    let figures = figures(&town, "");
    assert!(has(&figures, "plan front sites today") && !has(&figures, "spider"), "a stale figure is removed");
}

#[test]
fn a_raster_is_a_heat_map() {
    let row = |row: usize| (0..9).map(|column| (row * column * 7 % 300).to_string()).collect::<Vec<_>>().join(" ");
    let cells = (0..8).map(row).collect::<Vec<_>>().join("\n");
    let grid = format!("ncols 9\nnrows 8\nxllcorner 500000\nyllcorner 6000000\ncellsize 100\n{cells}\n");
    let files = "crs = 'EPSG:32633'\n[demand]\nfile = 'a.asc'\n[sites]\ngenerate = 'cells'\n[constraints]\nopen = 1\n";
    let town = Town::of(&[files, TRAVEL].concat(), &[("a.asc", &grid)]);
    assert_holds(&figures(&town, "")["area"].concat(), &["a cell, darker from"]);
    assert!(town.read("new/figures/area.svg").matches("<rect").count() > 20);
}

#[test]
fn dense_data_is_thinned() {
    let home = |n: u64| format!("{},{}\n", n * 7919 % 9973, n * n % 9967);
    let homes = (0..30_000).map(home).fold("x,y\n".to_owned(), |all, row| all + &row);
    let files = "[demand]\nfile = 'homes.csv'\n[sites]\nfile = 'sites.csv'\n[constraints]\nopen = 1\n";
    let sites = "id,x,y,rent\na,5000,5000,9\nb,0,0,1\n";
    let town = Town::of(&[files, TRAVEL, RENT, PEOPLE].concat(), &[("homes.csv", &homes), ("sites.csv", sites)]);
    let plan =
        |n: u32| json!({"id": n.to_string(), "sites": ["a"], "values": [1e8 + f64::from(n) * 1e4, 1e4 / f64::from(n)]});
    town.edit_run(|run| run["plans"] = (1..=3_000).map(plan).collect());
    for (name, most) in [("spider", 12_000), ("front", 1_500), ("parallel", 600)] {
        town.ok(&format!("report run.json --figure {name} --out one.svg"));
        assert!(town.read("one.svg").lines().count() < most, "{name}");
    }
}

#[test]
fn any_figure_can_be_drawn_alone_at_a_chosen_size() {
    let town = Town::usual();
    for (name, size) in [("spider", "1280x720"), ("front", "300x900"), ("ranking", "900x200"), ("today", "640x480")] {
        town.ok(&format!("report run.json --figure {name} --size {size} --out one.svg"));
        assert!(svg::texts(&town.path("one.svg")).len() > 5);
        assert_holds(&town.read("one.svg"), &[&format!("width=\"{}\"", size.replace('x', "\" height=\""))]);
    }
    town.ok("report run.json --figure loads --out one.pdf");
    assert_eq!(pdf_extract::extract_text_from_mem_by_pages(&town.bytes("one.pdf")).unwrap().len(), 1);
    town.fails("report run.json --figure front --size 0x9 --out one.svg", 2, "1280x720");
    town.fails("report run.json --out one.svg", 2, "--figure");
    town.fails("report run.json --out report.png", 2, "cannot be written as .png");
}
