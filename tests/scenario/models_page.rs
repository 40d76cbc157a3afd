//! Every snippet in docs/models.md is solved and compared with brute force, and every example and variation loads.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use crate::util::Folder;
use toml::{Table, Value};

const MODELS_PAGE: &str = include_str!("../../docs/models.md");
const EXAMPLES_PAGE: &str = include_str!("../../docs/examples.md");

type Place = (f64, f64);

/// An invented town: where each home is, and its people.
const HOMES: [(Place, u8); 8] = [
    ((40.0, 90.0), 2),
    ((210.0, 620.0), 1),
    ((380.0, 260.0), 3),
    ((520.0, 880.0), 1),
    ((660.0, 470.0), 3),
    ((830.0, 120.0), 1),
    ((940.0, 730.0), 2),
    ((90.0, 960.0), 1),
];
const SITES: [Place; 7] =
    [(120.0, 210.0), (300.0, 790.0), (470.0, 400.0), (720.0, 190.0), (860.0, 610.0), (610.0, 700.0), (330.0, 60.0)];
const PLACES: [u8; 7] = [4, 5, 4, 6, 4, 7, 4];
const RENT: [f64; 7] = [310.0, 420.0, 260.0, 520.0, 350.0, 610.0, 190.0];
const FLOOR: [f64; 7] = [1.0, 3.0, 2.0, 1.5, 2.5, 4.0, 2.0];
const RIVALS: [usize; 2] = [5, 6];
const TODAY: [usize; 3] = [3, 5, 6];

fn distance(a: Place, b: Place) -> f64 {
    (a.0 - b.0).hypot(a.1 - b.1)
}

fn trip(home: Place, plan: &[usize]) -> f64 {
    plan.iter().map(|&site| distance(home, SITES[site])).fold(f64::INFINITY, f64::min)
}

fn sum_over_people(value: impl Fn(Place) -> f64) -> f64 {
    HOMES.iter().map(|&(home, people)| f64::from(people) * value(home)).sum()
}

fn travel(plan: &[usize]) -> f64 {
    sum_over_people(|home| trip(home, plan))
}

fn longest_trip(plan: &[usize]) -> f64 {
    HOMES.iter().map(|&(home, _)| trip(home, plan)).fold(0.0, f64::max)
}

fn covered(plan: &[usize]) -> f64 {
    sum_over_people(|home| f64::from(trip(home, plan) <= 300.0))
}

/// How many of a plan's sites are within `radius`.
fn in_reach(home: Place, plan: &[usize], radius: f64) -> i32 {
    plan.iter().map(|&site| i32::from(distance(home, SITES[site]) <= radius)).sum()
}

fn kolm_pollak(plan: &[usize]) -> f64 {
    let kappa = 2.0 * travel(plan) / sum_over_people(|home| trip(home, plan).powi(2));
    (sum_over_people(|home| (kappa * trip(home, plan)).exp()) / sum_over_people(|_| 1.0)).ln() / kappa
}

fn rent(plan: &[usize]) -> f64 {
    plan.iter().map(|&site| RENT[site]).sum()
}

fn spread(plan: &[usize]) -> f64 {
    let gaps = (1..plan.len()).map(|index| trip(SITES[plan[index]], &plan[..index]));
    gaps.fold(f64::INFINITY, f64::min)
}

fn nearest_share(plan: &[usize], others: &[usize]) -> f64 {
    sum_over_people(|home| f64::from(trip(home, plan) < trip(home, others)))
}

fn huff_share(plan: &[usize]) -> f64 {
    let pull = |home, sites: &[usize]| sites.iter().map(|&s| FLOOR[s] / distance(home, SITES[s]).powi(2)).sum::<f64>();
    sum_over_people(|home| pull(home, plan) / (pull(home, plan) + pull(home, &RIVALS)))
}

fn share_after_reply(plan: &[usize]) -> f64 {
    let replies = every_plan().filter(|reply| reply.len() == 2 && apart(reply, plan));
    replies.map(|reply| nearest_share(plan, &reply)).fold(f64::INFINITY, f64::min)
}

fn apart(plan: &[usize], others: &[usize]) -> bool {
    plan.iter().all(|site| !others.contains(site))
}

fn every_plan() -> impl Iterator<Item = Vec<usize>> {
    (1..1 << SITES.len()).map(|bits| (0..SITES.len()).filter(|site| bits >> site & 1 == 1).collect())
}

#[derive(Clone, Copy, Default)]
struct Rules {
    split: bool,
    max_travel: Option<f64>,
    unserved_cost: Option<f64>,
}

/// The least travel under capacities: homes are placed one by one, keeping the cheapest way to each set of loads.
fn travel_within_capacity(plan: &[usize], rules: Rules) -> Option<f64> {
    // Capacities are whole numbers, so the best split never divides a person.
    let parties = HOMES.iter().flat_map(|&(home, people)| match rules.split {
        true => vec![(home, 1); people.into()],
        false => vec![(home, people)],
    });
    let mut cheapest = BTreeMap::from([([0; SITES.len()], 0.0)]);
    for (home, people) in parties {
        let mut next = BTreeMap::new();
        for (loads, so_far) in cheapest {
            let mut offer = |loads, each: f64| {
                let best = next.entry(loads).or_insert(f64::INFINITY);
                *best = best.min(so_far + f64::from(people) * each);
            };
            for &site in plan {
                let (mut loads, trip) = (loads, distance(home, SITES[site]));
                loads[site] += people;
                if loads[site] <= PLACES[site] && rules.max_travel.is_none_or(|limit| trip <= limit) {
                    offer(loads, trip);
                }
            }
            if let Some(cost) = rules.unserved_cost {
                offer(loads, cost);
            }
        }
        cheapest = next;
    }
    cheapest.into_values().reduce(f64::min)
}

/// A plan's values under the model with this heading, negated where more is better; none if it breaks a rule.
fn costs(model: &str, plan: &[usize]) -> Option<Vec<f64>> {
    let open = plan.len();
    let free = apart(plan, &RIVALS);
    let within = |rules| travel_within_capacity(plan, rules);
    let split = Rules { split: true, ..Rules::default() };
    let cost = match model {
        "p-median" => (open == 3).then(|| travel(plan)),
        "Capacitated p-median" => (open == 3).then(|| within(Rules::default()))?,
        "p-center" => (open == 3).then(|| longest_trip(plan)),
        "Maximal covering" => (open == 2).then(|| -covered(plan)),
        "Set covering" => (longest_trip(plan) <= 500.0).then_some(open as f64),
        "Fixed charge" => Some(rent(plan) + 0.5 * travel(plan)),
        "Capacitated fixed charge" => within(split).map(|travel| rent(plan) + 0.5 * travel),
        "p-dispersion" => (open == 3).then(|| -spread(plan)),
        "Kolm-Pollak" => (open == 3).then(|| kolm_pollak(plan)),
        "MEXCLP" => (open == 3).then(|| -sum_over_people(|home| 1.0 - 0.3_f64.powi(in_reach(home, plan, 400.0)))),
        "LSCP-B" => {
            let twice = HOMES.iter().filter(|(home, _)| in_reach(*home, plan, 500.0) >= 2).count();
            return (longest_trip(plan) <= 500.0).then(|| vec![open as f64, -(twice as f64)]);
        }
        "Target market share" => {
            let wins_half = free && huff_share(plan) >= 0.5 * sum_over_people(|_| 1.0);
            return wins_half.then(|| vec![-huff_share(plan), open as f64]);
        }
        "Medianoid" => (open == 2 && free).then(|| -nearest_share(plan, &RIVALS)),
        "Huff" => (open == 2 && free).then(|| -huff_share(plan)),
        "Centroid" => (open == 2).then(|| -share_after_reply(plan)),
        "Relocation" => (open == 3 && TODAY.iter().filter(|s| !plan.contains(s)).count() <= 1).then(|| travel(plan)),
        "Most served within capacity" => {
            (open == 2).then(|| within(Rules { split: false, max_travel: Some(500.0), unserved_cost: Some(1e5) }))?
        }
        "Attendance" => (open == 2).then(|| {
            let attendance = sum_over_people(|home| (1.0 - trip(home, plan) / 400.0).max(0.0));
            (sum_over_people(|_| 1.0) - attendance) * 400.0
        }),
        "Capacitated set covering" => within(Rules { max_travel: Some(500.0), ..split }).map(|_| open as f64),
        "Coverage for each number of sites" => return Some(vec![-covered(plan), open as f64]),
        "Share for each number of sites" => return free.then(|| vec![-huff_share(plan), open as f64]),
        _ => panic!("the snippet under \"{model}\" has no brute force"),
    };
    cost.map(|cost| vec![cost])
}

fn sorted(mut front: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
    front.sort_by(|a, b| a[0].total_cmp(&b[0]));
    front
}

fn true_front(model: &str) -> Vec<Vec<f64>> {
    let all: Vec<_> = every_plan().filter_map(|plan| costs(model, &plan)).collect();
    let beats = |a: &Vec<f64>, b: &Vec<f64>| a != b && a.iter().zip(b).all(|(a, b)| a <= b);
    let mut front = sorted(all.iter().filter(|plan| !all.iter().any(|other| beats(other, plan))).cloned().collect());
    front.dedup();
    front
}

fn write_town(folder: &Path) {
    let homes = HOMES.map(|((x, y), people)| format!("{x},{y},{people}\n")).concat();
    fs::write(folder.join("demand.csv"), format!("x,y,people\n{homes}")).unwrap();
    let mut sites = String::from("x,y,places,rent,floor,market,today\n");
    for (site, (x, y)) in SITES.iter().enumerate() {
        let market = if RIVALS.contains(&site) { "rival" } else { "candidate" };
        let today = if TODAY.contains(&site) { "existing" } else { "candidate" };
        sites += &format!("{x},{y},{},{},{},{market},{today}\n", PLACES[site], RENT[site], FLOOR[site]);
    }
    fs::write(folder.join("sites.csv"), sites).unwrap();
}

/// Each TOML block of the page, with the heading above it.
fn snippets() -> Vec<(&'static str, Table)> {
    let pieces: Vec<_> = MODELS_PAGE.split("```").collect();
    let snippet = |pair: &[&'static str]| {
        let heading = pair[0].lines().rfind(|line| line.starts_with('#')).expect("each snippet has its own heading");
        (heading.trim_start_matches(['#', ' ']), pair[1].strip_prefix("toml").unwrap().parse().unwrap())
    };
    pieces.chunks_exact(2).map(snippet).collect()
}

fn completed(start: &Table, snippet: &Table) -> String {
    let mut scenario = snippet.clone();
    for (name, keys) in start {
        let table = scenario.entry(name).or_insert(Value::Table(Table::new()));
        table.as_table_mut().unwrap().extend(keys.as_table().unwrap().clone());
    }
    scenario.to_string()
}

/// Runs the program, which must succeed with no warning, and gives what it printed.
fn run_cleanly(folder: &Folder, arguments: &[&str]) -> String {
    let said = folder.run(arguments);
    assert!(said.code == 0 && !said.err.to_lowercase().contains("warning"), "{arguments:?}: {}", said.err);
    said.out
}

#[test]
fn every_snippet_gives_the_brute_force_answer() {
    let folder = Folder::empty();
    write_town(folder.root());
    let snippets = snippets();
    let ((_, start), models) = snippets.split_first().unwrap();
    assert_eq!(models.len(), 21);
    for (model, snippet) in models {
        let file = format!("{model}.toml");
        fs::write(folder.root().join(&file), completed(start, snippet)).unwrap();
        let run: serde_json::Value = serde_json::from_str(&run_cleanly(&folder, &["solve", &file, "--json"])).unwrap();
        let senses = run["objectives"].as_array().unwrap();
        let plan_costs = |plan: &serde_json::Value| {
            let sign = |index: usize| if senses[index]["sense"] == "max" { -1.0 } else { 1.0 };
            (0..senses.len()).map(|index| sign(index) * plan["values"][index].as_f64().unwrap()).collect()
        };
        let found = sorted(run["plans"].as_array().unwrap().iter().map(plan_costs).collect()).concat();
        let expected = true_front(model).concat();
        let close = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-6 * b.abs();
        let same = found.len() == expected.len() && found.iter().zip(&expected).all(close);
        assert!(same, "{model}: found {found:?}, but brute force gives {expected:?}");
    }
}

/// Otherwise a snippet could lose the key that it is there to show, and still pass.
#[test]
fn the_town_makes_each_constraint_bind() {
    for (constrained, plain) in [
        ("Capacitated p-median", "p-median"),
        ("Relocation", "p-median"),
        ("Capacitated fixed charge", "Fixed charge"),
        ("Capacitated set covering", "Set covering"),
    ] {
        assert!(true_front(constrained)[0] > true_front(plain)[0], "{constrained}");
    }
}

/// The words after each `sitefront solve` in a text. None of these commands has a space inside its quotes.
fn solve_commands(text: &str) -> impl Iterator<Item = Vec<String>> {
    text.split("sitefront solve ").skip(1).map(|rest| {
        let command = rest.split(['`', '\n']).next().unwrap();
        command.split_whitespace().map(|word| word.trim_matches('\'').to_string()).collect()
    })
}

#[test]
fn every_example_and_variation_loads_without_a_warning() {
    let mut commands: BTreeSet<_> = solve_commands(EXAMPLES_PAGE).collect();
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/scenarios")).unwrap().map(Result::unwrap) {
        if let Ok(scenario) = fs::read_to_string(entry.path().join("scenario.toml")) {
            let name = entry.file_name().into_string().unwrap();
            assert!(commands.iter().any(|words| words[0] == name), "the examples page leaves out {name}");
            commands.insert(vec![name]);
            commands.extend(solve_commands(&scenario));
        }
    }
    // An empty folder, so that only the files built into the program can be read.
    let folder = Folder::empty();
    for words in &commands {
        let arguments: Vec<_> = ["check"].into_iter().chain(words.iter().map(String::as_str)).collect();
        run_cleanly(&folder, &arguments);
    }
}
