//! People with no trip, charges, and what a proof takes for granted: in JSON, in words, in exports and in the report.

use serde_json::{Value, json};

use crate::util::{Folder, assert_holds, numbers};

const TABLES: &str = "[demand]\nfile = 'd.csv'\nweight = 'people'\n[sites]\nfile = 's.csv'\n";
const MATRIX: &str = "[travel]\nmetric = 'matrix'\nfile = 'm.csv'\nunit = 'min'\n";
const ONE: &str = "[constraints]\nopen = 1\n";
const TRAVEL: &str = "[[objective]]\nname = 'Travel'\nkind = 'travel'\n";

/// Today's one site cannot be reached from half the town.
fn half_stranded() -> Folder {
    Folder::empty()
        .with("s.toml", format!("{TABLES}status = 'status'\n{MATRIX}{ONE}{TRAVEL}"))
        .with("d.csv", "id,people\na,100\nb,100\n")
        .with("s.csv", "id,status\nOld,existing\nNew,\n")
        .with("m.csv", "id,Old,New\na,10,12\nb,,20\n")
}

fn report_text(folder: &Folder) -> String {
    folder.ok("report run.json --out r.pdf");
    pdf_extract::extract_text_from_mem(&folder.bytes("r.pdf")).unwrap().split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn a_today_that_strands_people_has_no_value() {
    let folder = half_stranded();
    for kind in ["travel", "worst_travel", "gini", "total_cost"] {
        let today = &folder.json(&format!("evaluate s.toml --sites New --set objective.1.kind={kind}"))["today"];
        assert_eq!((&today["values"], &today["change"]), (&json!([null]), &json!([null])), "{kind}");
        assert_eq!((&today["better_off"], &today["worse_off"]), (&json!(100.0), &json!(100.0)));
    }
    let old = folder.json("evaluate s.toml --sites Old");
    assert_eq!(old["trips"], json!({"served": 100.0, "unserved": 100.0, "mean": 10.0, "longest": 10.0}));
    assert_holds(
        &folder.text("evaluate s.toml --sites Old"),
        &["some cut off", "travel 10.0 min on average", "100 are unserved"],
    );

    assert_holds(&folder.text("solve s.toml --out run.json"), &["some cut off", "100 have no trip"]);
    assert_eq!(folder.json("solve run.json")["today"]["values"], json!([null]));
    let report = report_text(&folder);
    assert_holds(&report, &["reaches people who had no trip at all", "Today, 100 people go unserved"]);
    assert!(!report.contains("gains nothing") && !report.contains("NaN") && !report.contains("n/a"), "{report}");
}

#[test]
fn a_charge_is_not_called_a_trip() {
    let folder = Folder::empty()
        .with("s.toml", format!("{TABLES}capacity = 10\n[allocation]\nunserved_cost = 1000\n{ONE}{TRAVEL}"))
        .with("d.csv", "id,x,y,people\na,1001,1000,6\nb,1002,1000,6\n")
        .with("s.csv", "id,x,y\nA,1000,1000\n");
    let said = folder.text("solve s.toml --out run.json");
    assert!(
        said.contains("mean of trips and charges") && said.contains("Unserved") && !said.contains("mean trip"),
        "{said}"
    );
    assert_eq!(folder.read_json("run.json")["plans"][0]["unserved"], 6.0);
    assert_eq!(folder.json("evaluate s.toml --sites A")["trips"]["mean"], 1.0);
    assert_holds(
        &report_text(&folder),
        &["Among those who are served, the mean trip is 1.00 m", "6 people go unserved"],
    );
    assert_eq!(folder.run(&["rank", "run.json", "--limit", "mean trip<=600"]).code, 0);
    assert_holds(&folder.text("solve s.toml --set sites.capacity=12"), &["is the mean trip"]);
    folder.call("check s.toml --set allocation.unserved_cost=1e15").warns(&["lost in the last digits"]);
}

#[test]
fn an_empty_point_rules_no_plan_out() {
    let folder = Folder::empty()
        .with("s.toml", format!("{TABLES}{MATRIX}{ONE}{TRAVEL}"))
        .with("d.csv", "id,people\na,100\nb,50\nz,0\n")
        .with("s.csv", "id\nA\nB\n")
        .with("m.csv", "id,A,B\na,5,30\nb,6,30\nz,,90\n");
    for rule in ["search.seed=1", "sites.capacity=150", "constraints.max_travel=6", "allocation.unserved_cost=500"] {
        let plan = &folder.json(&format!("solve s.toml --set {rule}"))["plans"][0];
        assert_eq!((&plan["sites"], numbers(&plan["values"])), (&json!(["A"]), vec![800.0]), "{rule}");
        let longest = |site: &str| {
            folder.json(&format!("evaluate s.toml --sites {site} --set objective.1.kind=worst_travel --set {rule}"))
        };
        assert_eq!(numbers(&longest("A")["values"]), [6.0], "{rule}");
        assert_eq!(
            (numbers(&longest("B")["values"]), &longest("B")["trips"]["longest"]),
            (vec![90.0], &json!(30.0)),
            "{rule}"
        );
    }

    let row = format!("60 60 60{}", " 0".repeat(300));
    folder.write("p.asc", format!("ncols 303\nnrows 1\nxllcorner 5000\nyllcorner 5000\ncellsize 1000\n{row}\n"));
    let cells = "[demand]\nfile = 'p.asc'\n[sites]\ngenerate = 'cells'\n[constraints]\nmax_travel = 1000\n";
    folder.write("s.toml", format!("{cells}[[objective]]\nkind = 'site_count'\n"));
    assert_eq!(folder.json("solve s.toml")["plans"][0]["sites"], json!(["r0c1"]));
}

#[test]
fn a_proof_under_capacities_names_its_allocation() {
    let town = super::town(20, 6, 2);
    let covering = "--set objective.1.kind=coverage --set objective.1.radius=900 --set demand.load=1";
    let said = town.text(&format!("solve study.toml {covering} --set sites.capacity=11 --out run.json"));
    assert_eq!(said.matches("proven optimal if people are sent by least total travel").count(), 2, "{said}");
    assert_holds(&report_text(&town), &["if people are sent by least total travel"]);
    for plain in [covering, "--set demand.load=1 --set sites.capacity=11"] {
        let said = town.text(&format!("solve study.toml {plain}"));
        assert!(said.contains("proven optimal") && !said.contains("least total travel"), "{said}");
    }
}

#[test]
fn each_baseline_is_what_its_weights_pick() {
    let town = super::town(600, 80, 6);
    town.ok("solve study.toml --set search.generations=2 --out run.json");
    for baseline in town.read_json("run.json")["baselines"].as_array().unwrap() {
        let weights: Vec<String> = numbers(&baseline["weights"]).iter().map(f64::to_string).collect();
        let pick = &town.json(&format!("rank run.json --top 1 --weights {}", weights.join(",")))["ranking"][0];
        assert_eq!(pick["values"], baseline["values"]);
    }
}

#[test]
fn a_comparison_s_curves_end_where_the_runs_do() {
    let comparison = super::town(200, 30, 4)
        .json("compare study.toml --algorithms nsga2,nsga2-plain,greedy --runs 1 --set search.generations=5");
    for method in comparison["methods"].as_array().unwrap() {
        let run: &Value = &method["runs"][0];
        let last = run["history"].as_array().unwrap().last().unwrap()["hypervolume"].as_f64().unwrap();
        assert!((last - run["hypervolume"].as_f64().unwrap()).abs() < 1e-9, "{run}");
    }
}
