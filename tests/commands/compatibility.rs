//! Files of every released format keep opening, whole. The fixtures are never regenerated: a new format gets new ones.

use serde_json::Value;

use crate::util::Folder;

/// A folder holding the fixtures of format 1.
fn format_1() -> Folder {
    Folder::copy_of("tests/data/format-1")
}

/// Whether `now` has everything that `then` had, with numbers equal to ten digits.
fn keeps(now: &Value, then: &Value) -> bool {
    match (now, then) {
        (Value::Object(now), Value::Object(then)) => {
            then.iter().all(|(key, then)| now.get(key).is_some_and(|now| keeps(now, then)))
        }
        (Value::Array(now), Value::Array(then)) => {
            now.len() == then.len() && now.iter().zip(then).all(|(now, then)| keeps(now, then))
        }
        (Value::Number(now), Value::Number(then)) => {
            now.as_f64().zip(then.as_f64()).is_some_and(|(now, then)| (now - then).abs() <= 1e-10 * then.abs())
        }
        _ => now == then,
    }
}

#[test]
fn a_format_1_scenario_gives_the_front_that_it_gave() {
    let town = format_1();
    let (mut then, now) = (town.read_json("run.json"), town.json("solve scenario.toml"));
    // Some of these plans charge for unserved people, which is no trip.
    then["objectives"][0]["reading"]["label"] = "mean of trips and charges".into();
    assert!(keeps(&now["plans"], &then["plans"]) && keeps(&now["objectives"], &then["objectives"]), "{}", now["plans"]);
}

#[test]
fn a_format_1_run_opens_whole() {
    let town = format_1();
    town.text("merge run.json --out again.json");
    let [mut then, now]: [Value; 2] =
        ["run.json", "again.json"].map(|name| serde_json::from_str(&town.read(name)).unwrap());
    then["scenario"]["path"] = now["scenario"]["path"].clone();
    assert!(keeps(&now, &then), "{now}");
    assert_eq!(town.json("consensus run.json")["picks"].as_array().unwrap().len(), 2);
    let done = town.call("report run.json --out report.pdf");
    assert_eq!((done.code, done.err.contains("warning")), (0, false), "{}", done.err);
}
