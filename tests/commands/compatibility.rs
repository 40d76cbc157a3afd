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

/// Release 0.1's terminal UI saved this after two pins, a lock, a limit, weights and a change of method. Only the
/// scenario's path has been changed since.
#[test]
fn a_format_1_meeting_keeps_its_pins_limits_and_locks() {
    let town = format_1();
    town.text("merge meeting.run.json --out again.json");
    let (mut then, now) = (town.read_json("meeting.run.json"), town.read_json("again.json"));
    then["scenario"]["path"] = now["scenario"]["path"].clone();
    assert!(keeps(&now, &then), "{now}");
    let decisions = &then["decisions"];
    assert_eq!(["pins", "limits", "locked"].map(|key| decisions[key].as_array().unwrap().len()), [2, 1, 1]);

    let resumed = town.json("solve meeting.run.json");
    assert!(keeps(&resumed["decisions"], decisions) && keeps(&resumed["plans"], &then["plans"]), "{resumed}");
    town.text("export meeting.run.json --plan pin2 --out plan.json");
    assert_eq!(town.read_json("plan.json")["plan"]["sites"], decisions["pins"][1]["sites"]);
    town.call("report meeting.run.json --out report.pdf").exits(0, &["Wrote"]);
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
