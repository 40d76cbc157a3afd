//! Reports in other scripts than Latin.

use std::fs;

use super::report::{figures, pdf_text};
use super::town::{TRAVEL, Town, assert_holds};

/// DejaVu Sans Mono has this letter of APL, and the built-in faces do not.
const RARE: &str = "\u{2360}";
/// Unicode assigns nothing to this, so no font has it.
const UNASSIGNED: &str = "\u{378}";

fn town(names: [&str; 2], more: &str) -> Town {
    let scenario = "[demand]\nfile = 'a.csv'\n[sites]\nfile = 'a.csv'\nlabel = 'name'\n[constraints]\nopen = 2\n";
    let sites = format!("id,name,x,y\n7,{},0,0\n9,{},900,300\n", names[0], names[1]);
    Town::of(&[scenario, TRAVEL, more].concat(), &[("a.csv", &sites)])
}

#[test]
fn each_id_is_drawn_beside_its_own_persian_name() {
    let town = town(["ونک", "رشت"], "");
    // A reader of the PDF meets the glyphs from left to right, and so each name backwards.
    assert_holds(&pdf_text(&town, "").replace(' ', ""), &["Open2sites:کنو(7)andتشر(9)."]);
    assert!(figures(&town, "")["plan"].contains(&"7 \u{2067}ونک\u{2069}".to_owned()));
}

#[test]
fn persian_ids_in_a_rule_keep_their_order() {
    let scenario = "[demand]\nfile = 'a.csv'\n[sites]\nfile = 'a.csv'\n[constraints]\nopen = 3\n\
                    require = ['ونک', 'رشت 2', 'قم']\n";
    let town = Town::of(&[scenario, TRAVEL].concat(), &[("a.csv", "id,x,y\nونک,0,0\nرشت 2,9,0\nقم,9,9\nB,0,9\n")]);
    assert_holds(&pdf_text(&town, "").replace(' ', ""), &["includesکنو,2تشرandمق."]);
}

#[test]
fn a_named_font_supplies_what_the_built_in_one_lacks() {
    let town = town([RARE, UNASSIGNED], "[report]\nfont = 'mine.ttf'\n");
    assert_holds(&town.ok("check study.toml"), &["reports cannot use this font"]);
    town.write("mine.ttf", "not a font");
    assert_holds(&town.ok("report run.json --out report.pdf"), &["mine.ttf is no TrueType or OpenType font"]);
    fs::write(town.path("mine.ttf"), dejavu::sans_mono::bold_oblique()).unwrap();
    assert_holds(&town.ok("report run.json --out report.pdf"), &[&format!("no font has {UNASSIGNED}, so")]);
    assert_holds(&pdf_text(&town, ""), &[&format!("{RARE} (7) and \u{fffd} (9)")]);
    assert_holds(&String::from_utf8_lossy(&town.bytes("report.pdf")), &["DejaVuSansMono-BoldOblique"]);
}

#[test]
#[cfg(target_os = "linux")]
fn an_installed_font_is_found() {
    let town = town([RARE, "Mill"], "");
    fs::create_dir(town.path(".fonts")).unwrap();
    fs::write(town.path(".fonts/mono.ttf"), dejavu::sans_mono::regular()).unwrap();
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_sitefront"));
    command.current_dir(town.path("")).env("HOME", town.path("")).args(["report", "run.json", "--out", "report.pdf"]);
    let output = command.output().unwrap();
    assert!(output.status.success() && !String::from_utf8_lossy(&output.stderr).contains("warning"), "{output:?}");
    assert_holds(&pdf_extract::extract_text_from_mem(&town.bytes("report.pdf")).unwrap(), &[RARE]);
}
