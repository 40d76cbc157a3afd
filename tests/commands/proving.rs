//! The proof of a pick, and searches where rules or capacities bind.

use serde_json::{Value, json};

use super::{column, town};
use crate::util::{Folder, assert_close, assert_holds, numbers};

/// With a poor run, `few.json`, and the whole front, `all.json`.
fn solved_twice() -> Folder {
    let folder = town(150, 24, 4);
    folder.ok("solve study.toml --algorithm greedy --out few.json");
    folder.ok("solve study.toml --algorithm exhaustive --out all.json");
    folder
}

/// The least score of the whole front's plans that `admits` lets in, on the scale of the plans of `run`.
fn least_score(folder: &Folder, run: &Value, score: impl Fn([f64; 2]) -> f64, admits: impl Fn(&[f64]) -> bool) -> f64 {
    let values =
        |run: &Value| Vec::from_iter(run["plans"].as_array().unwrap().iter().map(|plan| numbers(&plan["values"])));
    let ends =
        [0, 1].map(|at| [f64::min, f64::max].map(|end| values(run).iter().map(|plan| plan[at]).reduce(end).unwrap()));
    let scaled = |plan: Vec<f64>| [0, 1].map(|at| (plan[at] - ends[at][0]) / (ends[at][1] - ends[at][0]));
    values(&folder.read_json("all.json"))
        .into_iter()
        .filter(|plan| admits(plan))
        .map(scaled)
        .map(score)
        .fold(f64::MAX, f64::min)
}

#[test]
fn a_pick_is_polished_until_no_plan_scores_better() {
    let folder = solved_twice();
    let (before, ranked) =
        (folder.read_json("few.json"), folder.json("rank few.json --weights 7,3 --prove --out more.json"));
    let (after, first) = (folder.read_json("more.json"), &ranked["ranking"][0]);
    let least = least_score(&folder, &after, |[travel, rent]| 0.7 * travel + 0.3 * rent, |_| true);
    assert_close(&[first["score"].as_f64().unwrap()], &[least], 1e-9);
    assert_eq!(ranked["gap"], json!(0.0));
    let plans = |run: &Value| run["plans"].as_array().unwrap().clone();
    assert!(plans(&before).iter().all(|plan| plan["id"] != first["id"]), "the pick is new");
    for plan in plans(&after) {
        assert!(
            plans(&before).iter().all(|old| (old["id"] == plan["id"]) == (*old == plan)),
            "ids stay with their plans"
        );
    }
    assert_eq!(folder.json("rank more.json --weights 7,3")["ranking"][0], *first);
    assert_eq!(after["decisions"], before["decisions"]);
    let said = folder.call("rank few.json --weights 7,3 --prove");
    assert_holds(&(said.out + &said.err), &["no plan scores better.", "is new. Add --out"]);
}

#[test]
fn a_gap_is_true_under_chebyshev_and_under_a_limit() {
    let folder = solved_twice();
    let ranked = folder.json("rank few.json --weights 1,1 --method chebyshev --prove --out more.json");
    let floor = |ranked: &Value| ranked["ranking"][0]["score"].as_f64().unwrap() - ranked["gap"].as_f64().unwrap();
    let least = least_score(&folder, &folder.read_json("more.json"), |[travel, rent]| travel.max(rent) / 2.0, |_| true);
    assert!((least - 0.1..least + 1e-9).contains(&floor(&ranked)), "{ranked} against {least}");

    let ranked = folder.json("rank few.json --weights 9,1 --limit Rent<=450 --prove --out more.json");
    let least = least_score(
        &folder,
        &folder.read_json("more.json"),
        |[travel, rent]| 0.9 * travel + 0.1 * rent,
        |plan| plan[1] <= 450.0,
    );
    assert_close(&[floor(&ranked), ranked["gap"].as_f64().unwrap()], &[least, 0.0], 1e-9);
}

#[test]
fn nothing_is_claimed_where_there_is_no_bound_and_too_many_plans() {
    let folder = town(40, 60, 9);
    folder.write("study.toml", folder.read("study.toml") + "[[objective]]\nkind = 'gini'\n");
    folder.ok("solve study.toml --algorithm greedy --out run.json");
    assert_eq!(folder.json("rank run.json --prove --time-limit 0.3").get("gap"), Some(&Value::Null));
    assert_eq!(folder.json("rank run.json").get("gap"), None);
    folder.with("offers.csv", "id,a,b\nx,1,2\ny,2,1\n").fails("rank offers.csv --prove", 2, "remove --prove");
}

#[test]
fn a_report_says_what_is_proved_of_its_plan() {
    let folder = solved_twice();
    let cover = |flags: &str| {
        folder.ok(&format!("report {flags} --weights 7,3 --out r.pdf"));
        pdf_extract::extract_text_from_mem(&folder.bytes("r.pdf"))
            .unwrap()
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_holds(&cover("few.json"), &["It is proved that no plan scores better by more than 0."]);
    assert_holds(&cover("few.json --prove"), &["It is proved that no plan scores better. "]);
    assert_holds(&cover("all.json"), &["It is proved that no plan scores better. "]);
}

#[test]
fn spacing_that_leaves_no_room_is_proved_impossible() {
    town(30, 70, 0).fails(
        "solve study.toml --set constraints.open=16 --set constraints.min_spacing=1050",
        3,
        "proved impossible",
    );
}

#[test]
fn a_search_on_clusters_gives_real_values_on_any_number_of_threads() {
    let folder = town(1_700, 60, 5);
    let flags = "--set sites.capacity=3300 --set search.generations=2";
    let [run, again] = [1, 3].map(|threads| folder.json(&format!("solve study.toml {flags} --threads {threads}")));
    assert_eq!(run, again);
    let (plans, kept) = (run["plans"].as_array().unwrap(), numbers(&column(&run["search"]["activities"], "kept")));
    assert!(plans.len() > 5 && kept.iter().sum::<f64>() == plans.len() as f64, "{kept:?}");
    for plan in [&plans[0], &plans[plans.len() - 1]] {
        let sites: Vec<&str> = plan["sites"].as_array().unwrap().iter().map(|id| id.as_str().unwrap()).collect();
        assert_eq!(
            folder.json(&format!("evaluate study.toml {flags} --sites {}", sites.join(",")))["values"],
            plan["values"]
        );
    }
    let (bound, best) = (run["bounds"][0].as_f64().unwrap(), plans[0]["values"][0].as_f64().unwrap());
    assert!((0.9 * best..=best).contains(&bound), "{bound} against {best}");
}
