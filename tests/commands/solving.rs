use serde_json::{Value, json};

use super::{column, town};
use crate::util::{Folder, assert_holds};

fn numbers(value: &Value) -> Vec<f64> {
    value.as_array().unwrap().iter().map(|number| number.as_f64().unwrap()).collect()
}

#[test]
fn one_seed_gives_one_file_on_any_number_of_threads() {
    let town = town(150, 40, 5);
    for variant in ["nsga2", "nsga2 --set sites.capacity=300", "nsga2-plain", "ga", "aco"] {
        let solve = |threads: usize| {
            town.text(&format!(
                "solve study.toml --json --seed 4 --set search.generations=4 --threads {threads} --algorithm {variant}"
            ))
        };
        assert!(solve(1) == solve(3), "{variant}");
    }
}

#[test]
fn baselines_hold_each_objective_alone_and_each_stakeholder() {
    let town = town(100, 14, 3);
    town.write("study.toml", &(town.read("study.toml") + "[[stakeholder]]\nname = 'Treasury'\nweights = [13, 87]\n"));
    let run = town.json("solve study.toml");
    let baselines = &run["baselines"];
    assert_eq!(
        column(baselines, "weights").as_array().unwrap()[..3],
        [json!([1.0, 0.0]), json!([0.0, 1.0]), json!([0.13, 0.87])]
    );
    assert_eq!(json!([baselines[0]["values"][0], baselines[1]["values"][1]]), run["bounds"]);
    assert!(
        run["proven"] == true && numbers(&column(baselines, "gap")).iter().all(|gap| (0.0..0.05).contains(gap)),
        "{baselines}"
    );
}

#[test]
fn evaluate_gives_loads_trips_and_the_change_against_today() {
    let town = town(100, 14, 3);
    let said = town.json("evaluate study.toml --sites 000,001,007 --set sites.capacity=320");
    let (sites, today) = (&said["sites"], &said["today"]);
    assert_eq!(
        (&said["feasible"], &today["opened"], &today["closed"]),
        (&json!(true), &json!(["007"]), &json!(["002"]))
    );
    assert_eq!(
        (column(sites, "id"), column(sites, "capacity")),
        (json!(["000", "001", "007"]), json!([320.0, 320.0, 320.0]))
    );
    let loads = numbers(&column(sites, "load"));
    assert!(loads.iter().sum::<f64>() == 885.0 && loads.iter().all(|&load| load <= 320.0), "{loads:?}");
    let trips = numbers(&column(&said["allocation"], "travel"));
    let travel: f64 = trips.iter().enumerate().map(|(at, trip)| (1 + at % 17) as f64 * trip).sum();
    for total in [said["values"][0].as_f64().unwrap(), numbers(&column(sites, "total_travel")).iter().sum()] {
        assert!((total / travel - 1.0).abs() < 1e-12, "{total} against {travel}");
    }
    assert_eq!(today["change"][1], 179.0 - 174.0);
    let text = town.text("evaluate study.toml --sites 000,001,007");
    assert!(text.contains("obeys every rule") && text.contains("Opens: 007\nCloses: 002"), "{text}");
}

#[test]
fn evaluate_scores_a_plan_that_breaks_rules_but_not_one_that_is_mistyped() {
    let town = town(30, 6, 3);
    let (free, said) = (
        town.json("evaluate study.toml --sites 004"),
        town.json("evaluate study.toml --sites 004 --set constraints.max_travel=5"),
    );
    assert_eq!((&said["feasible"], &said["values"]), (&json!(false), &free["values"]));
    assert_eq!(said["violations"][0], "it opens 1 site, and `open` asks for 3");
    assert!(
        said["violations"][1].as_str().unwrap().starts_with("30 points can reach no open site within `max_travel` 5")
    );
    town.fails("evaluate study.toml --sites 001,4", 2, "no site has the id \"4\"");
    town.fails("evaluate study.toml --sites 001,001", 2, "listed twice");
}

#[test]
fn exit_codes_tell_bad_input_from_no_plan_and_from_a_failed_write() {
    let town = town(30, 90, 3);
    town.fails("solve study.toml --time-limit 0", 2, "above 0");
    town.fails("solve study.toml --out homes.csv", 2, "one of the study's own inputs");
    town.fails("solve study.toml --algorithm exhaustive --set constraints.open=30", 2, "too many for `exhaustive`");
    town.fails("solve study.toml --set constraints.max_travel=1", 3, "proved impossible");
    town.fails("solve study.toml --out missing/run.json", 1, "its folder does not exist");
    town.fails("solve study.toml --time-limit 0.000001", 0, "The time limit ended the search");
    town.fails("solve study.toml --algorithm greedy --set search.ants=3", 0, "`search.ants` has no effect on greedy");
}

#[test]
fn sites_that_open_in_vain_are_pointed_out() {
    let study =
        "[travel]\nmetric = 'matrix'\nfile = 'm.csv'\n[constraints]\nopen = [3, 4]\n[[objective]]\nkind = 'travel'\n";
    let town = Folder::empty().with("m.csv", "id,A,B,C,D\np,1,5,7,9\nq,6,2,7,9\n").with("study.toml", study);
    let plan = town.json("solve study.toml")["plans"][0]["sites"].clone();
    let note = format!("Nobody is sent to {} of the sites that plan 1 opens", plan.as_array().unwrap().len() - 2);
    assert!(town.text("solve study.toml").contains(&note));
    assert!(!town.text("solve study.toml --set constraints.open=[1,2]").contains("Nobody"));
}

#[test]
fn a_search_that_is_out_of_time_at_once_still_gives_a_plan() {
    let town = town(100, 40, 4);
    for algorithm in ["auto", "nsga2-plain", "exhaustive", "weighted-sum", "ga", "annealing", "aco", "greedy"] {
        let run = town.json(&format!("solve study.toml --time-limit 0.000001 --algorithm {algorithm}"));
        assert_eq!((&run["search"]["ending"], &run["proven"]), (&json!("time_limit"), &json!(false)), "{algorithm}");
        assert_eq!(run["plans"][0]["sites"].as_array().unwrap().len(), 4, "{algorithm}");
    }
}

#[test]
fn merged_runs_hold_the_best_of_each_and_must_share_a_scenario() {
    let town = town(100, 40, 4);
    let short = "solve study.toml --algorithm nsga2-plain --set search.generations=1 --set search.population=12";
    let parts = [1, 2].map(|seed| town.json(&format!("{short} --seed {seed} --out {seed}.json")));
    town.text("merge 1.json 2.json --out both.json");
    let rows =
        |run: &Value| column(&run["plans"], "values").as_array().unwrap().iter().map(numbers).collect::<Vec<_>>();
    let mut all = parts.iter().flat_map(rows).collect::<Vec<_>>();
    all.sort_by(|a, b| a.partial_cmp(b).unwrap());
    all.dedup_by(|later, kept| later[1] >= kept[1]);
    assert_eq!(rows(&serde_json::from_str(&town.read("both.json")).unwrap()), all);
    assert!(parts.iter().all(|part| rows(part) != all), "one run holds the whole joint front, which tests nothing");

    town.text(&format!("{short} --set constraints.open=3 --out other.json"));
    town.fails(
        "merge 1.json other.json --out both.json",
        2,
        "other.json: it differs from the first run in its --set values",
    );
}

#[test]
fn searching_on_from_a_run_loses_none_of_its_plans() {
    let town = town(60, 16, 3);
    let whole = town.json("solve study.toml --out run.json");
    assert_eq!(town.json("solve run.json --algorithm greedy --time-limit 0.000001")["plans"], whole["plans"]);
}

#[test]
fn a_run_follows_its_folder_and_notices_changed_inputs() {
    let (town, moved) = (town(40, 8, 2), town(1, 1, 1));
    let run = town.json("solve study.toml --out run.json");
    ["study.toml", "homes.csv", "sites.csv", "run.json"].iter().for_each(|name| moved.write(name, town.read(name)));
    drop(town);
    assert_eq!(moved.json("solve run.json")["plans"], run["plans"]);
    moved.write("homes.csv", &(moved.read("homes.csv") + "new,1500,1500,3\n"));
    moved.fails("evaluate run.json --sites 001,002", 2, "homes.csv: it has changed since the run was made");
    assert_eq!(moved.json("rank run.json --weights 1,0")["ranking"][0]["id"], "1");
}

#[test]
fn compare_sums_up_each_method_s_own_runs() {
    let town = town(80, 16, 3);
    let said = town.json("compare study.toml --algorithms exhaustive,greedy --runs 2 --seed 5 --out figures");
    let [exact, greedy] = [0, 1].map(|at| &said["methods"][at]);
    assert_eq!(
        (&exact["gap"], &exact["hypervolume"], &exact["standard_deviation"]),
        (&json!(0.0), &json!(1.0), &json!(0.0))
    );
    assert_eq!(column(&greedy["runs"], "seed"), json!([5, 6]));
    assert!(
        greedy["hypervolume"].as_f64() < Some(1.0) && greedy["best"].as_f64() >= exact["best"].as_f64(),
        "{greedy}"
    );
    assert!(
        town.read("figures/convergence.svg").contains("greedy") && town.read("figures/overlay.svg").contains("greedy")
    );

    town.write("study.toml", town.read("study.toml").rsplit_once("[[objective]]").unwrap().0);
    let best = &town.json("solve study.toml")["plans"][0]["values"][0];
    assert_eq!(&town.json("compare study.toml --algorithms nsga2 --runs 1")["methods"][0]["best"], best);
}

#[test]
fn every_command_s_help_has_an_example() {
    let town = town(1, 1, 1);
    let help = town.text("--help");
    let commands = help.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    let names: Vec<&str> =
        commands.filter(|line| !line.starts_with("   ")).filter_map(|line| line.split_whitespace().next()).collect();
    assert_eq!(names.len(), 18, "{names:?}");
    for name in names.into_iter().filter(|&name| name != "help") {
        assert!(town.text(&format!("{name} --help")).contains(&format!("sitefront {name} ")), "{name}");
        assert!(town.text("completions bash").contains(name));
    }
}

#[test]
fn the_man_page_has_every_flag_and_the_wheel_s_copy_is_current() {
    let folder = Folder::empty();
    let page = folder.text("man");
    for command in ["solve", "report", "join"] {
        let section = page.split(&format!("SITEFRONT {}", command.to_uppercase())).nth(1).unwrap();
        let (section, help) = (section.split("\n.SH").next().unwrap(), folder.text(&format!("{command} --help")));
        let flags = help.lines().map(str::trim_start).filter(|line| line.starts_with("--"));
        flags.for_each(|line| assert_holds(&section.replace("\\-", "-"), &[line.split(' ').next().unwrap()]));
    }
    let copy = "packaging/data/share/man/man1/sitefront.1";
    assert!(std::fs::read_to_string(copy).unwrap() == page, "run `cargo run -- man > {copy}`");
}
