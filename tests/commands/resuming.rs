//! Searching on from a saved run, and merging runs, lose nothing and claim nothing.

use serde_json::{Value, json};

use super::town;
use crate::util::{Folder, numbers};

/// A run in which people have made every kind of decision.
fn decided() -> Folder {
    let town = town(80, 14, 3);
    town.ok("solve study.toml --out run.json");
    town.edit_json("run.json", |run| {
        let pin = json!({"sites": run["plans"][0]["sites"], "values": run["plans"][0]["values"]});
        run["decisions"] = json!({
            "stakeholders": [{"name": "Added", "weights": [0.25, 0.75]}], "weights": [0.75, 0.25], "method": "chebyshev",
            "limits": [{"objective": 1, "at_least": null, "at_most": 330.0}], "pins": [pin], "locked": [], "banned": [],
        });
    });
    town
}

#[test]
fn a_changed_search_keeps_every_decision_and_plan() {
    let town = decided();
    let before = town.read_json("run.json");
    town.ok("solve run.json --set search.algorithm=greedy --set search.seed=9 --out run.json");
    let after = town.read_json("run.json");
    assert_eq!((&after["decisions"], &after["plans"]), (&before["decisions"], &before["plans"]));
    assert_eq!((&after["search"]["algorithm"], &after["search"]["seed"]), (&json!("greedy"), &json!(9)));
}

#[test]
fn a_changed_scenario_keeps_the_decisions_that_still_apply() {
    let town = decided();
    let before = town.read_json("run.json");
    let doubled = town.json("solve run.json --set demand.scale=2 --algorithm greedy");
    let travel = |plan: &Value| numbers(&plan["values"])[0];
    assert_eq!(travel(&doubled["decisions"]["pins"][0]), 2.0 * travel(&before["decisions"]["pins"][0]));
    assert_eq!(doubled["plans"].as_array().unwrap().len(), before["plans"].as_array().unwrap().len());

    let wider = town.json("solve run.json --set objective.3.kind=worst_travel");
    assert_eq!(wider["decisions"]["stakeholders"], json!([{"name": "Added", "weights": [0.25, 0.75, 0.0]}]));
    assert_eq!(wider["decisions"]["limits"], before["decisions"]["limits"]);

    let narrower = town.call("solve run.json --set objective.Rent= --json");
    narrower.warns(&["no place for the limit on Rent"]);
    assert_eq!(narrower.json()["decisions"]["weights"], json!([1.0]));

    let joined = town.json("solve run.json --set stakeholder.1.name=Board --set stakeholder.1.weights=[1,1]");
    let names: Vec<&Value> =
        joined["decisions"]["stakeholders"].as_array().unwrap().iter().map(|it| &it["name"]).collect();
    assert_eq!(names, ["Board", "Added"]);
}

#[test]
fn a_changed_input_is_noticed_with_set_too() {
    let town = decided();
    town.write("other.csv", town.read("homes.csv"));
    town.write("homes.csv", town.read("homes.csv") + "new,1500,1500,9\n");
    for command in ["solve", "check", "evaluate --sites 000"] {
        town.fails(&format!("{command} run.json --set constraints.open=2"), 2, "has changed since the run was made");
    }
    town.ok("solve run.json --set demand.file=other.csv");
}

#[test]
fn a_resumed_run_keeps_to_max_plans() {
    let town = town(200, 30, 5);
    town.ok("solve study.toml --set search.max_plans=6 --set search.generations=2 --algorithm nsga2 --out run.json");
    for seed in 2..5 {
        town.ok(&format!("solve run.json --seed {seed} --algorithm nsga2-plain --out run.json"));
        assert_eq!(town.read_json("run.json")["plans"].as_array().unwrap().len(), 6);
    }
}

#[test]
fn no_proof_passes_between_versions() {
    let town = town(80, 14, 3);
    town.ok("solve study.toml --out old.json");
    town.ok("solve study.toml --algorithm greedy --out new.json");
    town.ok("merge new.json old.json --out same.json");
    assert_eq!(town.read_json("same.json")["proven"], true);

    town.edit_json("old.json", |run| run["version"] = json!("0.0.1"));
    town.call("merge new.json old.json --out both.json").warns(&["no proof or bound is kept"]);
    let both = town.read_json("both.json");
    assert_eq!((&both["proven"], &both["bounds"]), (&json!(false), &json!([null, null])));
}

#[test]
fn a_bound_that_a_plan_beats_proves_nothing() {
    let town = town(80, 14, 3);
    town.ok("solve study.toml --set objective.Rent= --algorithm greedy --out run.json");
    town.edit_json("run.json", |run| run["bounds"][0] = json!(run["plans"][0]["values"][0].as_f64().unwrap() * 1.1));
    assert!(!town.text("run.json").contains("proven"));
    town.ok("merge run.json run.json --out both.json");
    assert_eq!(town.read_json("both.json")["bounds"], json!([null]));
}

#[test]
fn the_library_picks_what_rank_does() {
    let town = decided();
    let front = sitefront::Front::open(town.path("run.json")).unwrap();
    for (weights, words) in [([1.0, 0.0], "1,0"), ([3.0, 2.0], "3,2"), ([1.0, 1.0], "1,1")] {
        assert_eq!(
            front.pick(&weights).unwrap().id,
            town.json(&format!("rank run.json --weights {words}"))["ranking"][0]["id"]
        );
    }
}
