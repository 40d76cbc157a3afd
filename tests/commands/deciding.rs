//! `rank`, `consensus`, and `sitefront` without a terminal.

use std::fs;

use serde_json::Value;

use crate::util::{Folder, Said};

fn ids(ranked: &Value) -> Vec<&str> {
    ranked["ranking"].as_array().unwrap().iter().map(|row| row["id"].as_str().unwrap()).collect()
}

/// Scaled values from Beheshtifar and Alimohammadi's study of clinics in Tehran.
const TEHRAN: &str = "solution,travel,streets,land_use
25,0.0903,0.2067,0.4173
27,0.065,0.1699,0.5386
29,0.2401,0.1762,0.2647
32,0.1777,0.2858,0.2102
42,0.198,0.1206,0.3447
";

#[test]
fn the_published_tehran_ranking_is_reproduced() {
    let folder = Folder::empty();
    fs::write(folder.path("t.csv"), TEHRAN).unwrap();
    assert_eq!(ids(&folder.run_json(&["rank", "t.csv", "--no-normalize"]))[..3], ["42", "32", "29"]);
    let weighted = folder.run_json(&["rank", "t.csv", "--no-normalize", "--weights", "5,3,2"]);
    assert_eq!(ids(&weighted)[0], "25");
    assert!((weighted["ranking"][0]["score"].as_f64().unwrap() - 0.19062).abs() < 1e-12);
    assert!(folder.run(&["t.csv"]).out.contains("land_use"));
}

#[test]
fn a_table_is_read_as_saved_or_refused_with_the_place() {
    let folder = Folder::empty();
    let rank = |text: &str, flags: &[&str]| {
        fs::write(folder.path("t.csv"), text).unwrap();
        folder.run(&[&["rank", "t.csv", "--json"], flags].concat())
    };
    let clean =
        rank("id,cost,reach\na,0.5,0\nb,6000.5,4\nc,10000,10\n", &["--maximize", "reach", "--method", "chebyshev"]);
    assert_eq!(ids(&serde_json::from_str(&clean.out).unwrap()), ["b", "a", "c"]);
    let untidy = "\u{feff}ID;cost;reach\r\na;0,5;0\r\nb;6000,5;4\r\n\r\nc;10000;10\r\n";
    assert_eq!(rank(untidy, &["--maximize", "Reach", "--method", "chebyshev"]).out, clean.out);
    let faults: [(&str, &[&str], &str); 6] = [
        ("id,cost\na,1\nb,2\nc,x\n", &[], "line 4"),
        ("id,cost,b\na,1,1\nb,,2\nc,3,3\n", &[], "line 3"),
        ("id,cost\na,1\na,2\n", &[], "repeated"),
        ("id,cost\na,1\n", &["--maximize", "cots"], "did you mean \"cost\""),
        ("id,cost,b\na,1,2\n", &["--columns", "cost", "--maximize", "b"], "add it to --columns"),
        ("id,cost\na,1\n", &["--weights", "1,2"], "2 weights for 1 objective"),
    ];
    for (text, flags, words) in faults {
        let Said { code, err: errors, .. } = rank(text, flags);
        assert!(code == 2 && errors.contains(words), "{text}: {errors}");
    }
}

#[test]
fn limits_drop_plans_on_either_scale_and_all_commands_agree() {
    let folder = Folder::copy_of("tests/fixtures/town");
    let run = folder.run_json(&["solve", "town.toml", "--out", "run.json"]);
    let total = 600.0 * run["objectives"][0]["reading"]["divisor"].as_f64().unwrap();
    let within =
        run["plans"].as_array().unwrap().iter().filter(|plan| plan["values"][0].as_f64().unwrap() <= total).count();
    let per_head = folder.run_json(&["rank", "run.json", "--limit", "Travel<=600"]);
    assert!(ids(&per_head).len() == within && within < run["plans"].as_array().unwrap().len());
    assert_eq!(folder.run_json(&["rank", "run.json", "--limit", &format!("Travel<={total}")]), per_head);
    let Said { code, err: errors, .. } = folder.run(&["rank", "run.json", "--limit", "Travel<=6"]);
    assert!(code == 3 && errors.contains("read as a mean trip of 6 m") && errors.contains("0 plans"), "{errors}");

    let agreed = folder.run_json(&["consensus", "run.json", "--stakeholder", "Nurse:1,1,2"]);
    assert_eq!(agreed["picks"][0]["plan"], ids(&folder.run_json(&["rank", "run.json", "--weights", "Doctor"]))[0]);
    assert_eq!(agreed["picks"][3]["plan"], ids(&folder.run_json(&["rank", "run.json", "--weights", "1,1,2"]))[0]);
    let shares: f64 = agreed["sites"].as_array().unwrap().iter().map(|site| site["share"].as_f64().unwrap()).sum();
    assert!((shares - 3.0).abs() < 1e-9);
    let Said { code, out: shortlist, .. } = folder.run(&["town.toml"]);
    assert!(code == 0 && shortlist.contains("Finance") && shortlist == folder.run(&["run.json"]).out, "{shortlist}");
}
