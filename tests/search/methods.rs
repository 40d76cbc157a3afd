//! The published methods, on candidate sites and on cells.

use sitefront::{Algorithm, Front, Scenario};

use super::case::{Case, Goal};
use super::{close, load, solve, values};

const SEARCHES: [Algorithm; 4] = [Algorithm::Nsga2, Algorithm::Ga, Algorithm::Annealing, Algorithm::Aco];

/// The sea covers a band down the middle, and a town stands on its shore.
fn is_sea(size: usize, column: usize) -> bool {
    (size * 4 / 10..size * 5 / 10).contains(&column)
}

/// Three invented towns on a square grid of 100 m cells.
fn island(size: usize, open: usize, more: &str) -> Scenario {
    let people = |row: usize, column: usize| {
        let towns = [(0.25, 0.2, 90.0), (0.7, 0.45, 120.0), (0.4, 0.85, 60.0)];
        let town = |&(down, across, peak): &(f64, f64, f64)| {
            peak * (-8.0 * (row as f64 / size as f64 - down).hypot(column as f64 / size as f64 - across)).exp()
        };
        if is_sea(size, column) {
            -1.0
        } else {
            (towns.iter().map(town).sum::<f64>() + ((row * 7 + column * 3) % 5) as f64).round()
        }
    };
    let row = |row: usize| (0..size).map(|column| format!("{} ", people(row, column))).collect::<String>() + "\n";
    let grid = format!(
        "ncols {size}\nnrows {size}\nxllcorner 5000\nyllcorner 5000\ncellsize 100\nNODATA_value -1\n{}",
        (0..size).map(row).collect::<String>()
    );
    let text = format!(
        "[demand]\nfile = 'people.asc'\n[sites]\ngenerate = 'cells'\n[constraints]\nopen = {open}\n[[objective]]\nname = 'Travel'\nkind = 'travel'\n{more}"
    );
    load(&text, &[("people.asc", &grid)])
}

fn travel(front: Front) -> f64 {
    values(&front)[0][0]
}

#[test]
fn each_method_reaches_the_enumerated_optimum() {
    let free_count = Case { open: [1, 4], ..Case::plain(12, 30, 10, 1, &[Goal::TotalCost]) };
    let scenarios =
        [Case::plain(11, 40, 14, 3, &[Goal::Travel]).load("", None), free_count.load("", None), island(10, 2, "")];
    for (at, scenario) in scenarios.iter().enumerate() {
        let best = travel(solve(scenario, Algorithm::Exhaustive).unwrap());
        for algorithm in SEARCHES {
            assert_eq!(travel(solve(scenario, algorithm).unwrap()), best, "{algorithm} on scenario {at}");
        }
    }
}

#[test]
fn greedy_keeps_the_middle_site_that_the_optimum_drops() {
    let text = "[demand]\nfile = 'a.csv'\nweight = 'w'\n[sites]\nfile = 'a.csv'\n[constraints]\nopen = 2\n[[objective]]\nname = 'T'\nkind = 'travel'\n";
    let scenario = load(text, &[("a.csv", "id,x,y,w\nwest,0,900,10\nmiddle,500,900,3\neast,1000,900,11\n")]);
    let greedy = solve(&scenario, Algorithm::Greedy).unwrap();
    assert_eq!(greedy.plans().next().unwrap().sites, ["middle", "east"]);
    assert_eq!((travel(greedy), travel(solve(&scenario, Algorithm::Auto).unwrap())), (5000.0, 1500.0));
}

#[test]
fn the_default_covers_no_fewer_than_greedy_after_one_generation() {
    let home = |at: usize| format!("{},{},{}\n", at % 30 * 100 + 500, at / 30 * 100 + 500, at * at * 7919 % 23);
    let homes = format!("x,y,w\n{}", (0..900).map(home).collect::<String>());
    let text = "[demand]\nfile = 'a.csv'\nweight = 'w'\n[sites]\ngenerate = 'demand'\n[constraints]\nopen = 12\n\
                [search]\ngenerations = 1\n[[objective]]\nkind = 'coverage'\nradius = 320\n";
    let scenario = load(text, &[("a.csv", &homes)]);
    let [default, greedy] = [Algorithm::Auto, Algorithm::Greedy].map(|it| values(&solve(&scenario, it).unwrap())[0][0]);
    assert!(default >= greedy, "{default} against {greedy}");
}

#[test]
fn each_method_meets_several_objectives_through_weights() {
    let case = Case::plain(13, 40, 12, 3, &[Goal::Travel, Goal::Far]);
    let exact = case.exact_front();
    for algorithm in [Algorithm::WeightedSum, Algorithm::Ga, Algorithm::Annealing, Algorithm::Aco] {
        let found = values(&solve(&case.load("", None), algorithm).unwrap());
        assert!(
            found.len() >= 3 && found.iter().all(|plan| exact.iter().any(|best| close(plan, best))),
            "{algorithm}: {found:?}"
        );
    }
}

#[test]
fn multi_scale_ants_come_within_a_fifth_of_a_percent_of_single_scale() {
    let [multi, single] = [5, 1].map(|side| {
        travel(solve(&island(50, 4, &format!("[search]\ncoarsening = {side}\n")), Algorithm::Aco).unwrap())
    });
    assert!(multi <= single * 1.002, "{multi} against {single}");
}

#[test]
fn no_site_falls_in_the_sea() {
    let scenario = island(
        20,
        3,
        "[[objective]]\nname = 'Reach'\nkind = 'decay_coverage'\ndecay = 0.002\nwindow = 5\n[search]\ngenerations = 8\ncooling = 0.5\n",
    );
    for algorithm in SEARCHES.into_iter().chain([Algorithm::Greedy, Algorithm::Nsga2Plain]) {
        for plan in solve(&scenario, algorithm).unwrap().plans() {
            let column = |id: &String| id.split_once('c').unwrap().1.parse().unwrap();
            assert!(
                plan.sites.len() == 3 && !plan.sites.iter().any(|id| is_sea(20, column(id))),
                "{algorithm}: {plan:?}"
            );
        }
    }
}

#[test]
fn a_window_is_a_square_of_cells() {
    let text = "[demand]\nfile = 'a.asc'\n[sites]\ngenerate = 'cells'\n[[objective]]\nname = 'R'\nkind = 'decay_coverage'\ndecay = 0.01\nwindow = 3\n";
    let grid = "ncols 4\nnrows 2\nxllcorner 5000\nyllcorner 5000\ncellsize 100\n1 2 4 8\n16 32 64 128\n";
    let reached = load(text, &[("a.asc", grid)]).evaluate(&["r0c1"]).unwrap().values;
    assert!(
        close(&reached, &[2.0 + 37.0 * (-1.0_f64).exp() + 80.0 * (-std::f64::consts::SQRT_2).exp()]),
        "{reached:?}"
    );
}

/// 7,290 cells are too many to search directly, so this goes from coarse to fine.
#[test]
fn a_coarse_search_ends_on_the_very_best_cell() {
    let scenario = island(90, 1, "[search]\ngenerations = 3\n");
    let [searched, exact] =
        [Algorithm::Nsga2, Algorithm::Exhaustive].map(|algorithm| travel(solve(&scenario, algorithm).unwrap()));
    assert_eq!(searched, exact);
}
