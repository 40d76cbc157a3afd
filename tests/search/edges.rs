//! Cases on the edge, with their right values.

use sitefront::{Algorithm, ErrorKind, Scenario};

use super::case::{Case, Goal};
use super::{load, same_front, solve, values};

const ALL: [Algorithm; 9] = {
    use Algorithm::*;
    [Auto, Nsga2, Nsga2Plain, Exhaustive, WeightedSum, Ga, Annealing, Aco, Greedy]
};

/// Homes of weights 1, 2 and 3 at 0, 300 and 1,000 along a line, and the given sites and settings.
fn line(sites: &str, settings: &str) -> Scenario {
    let text = format!("[demand]\nfile = 'homes.csv'\nweight = 'w'\n[sites]\nfile = 'sites.csv'\n{settings}");
    load(&text, &[("homes.csv", "id,x,y,w\na,0,500,1\nb,300,500,2\nc,1000,500,3\n"), ("sites.csv", sites)])
}

const TWO: &str = "id,x,y\nwest,0,500\neast,1000,500\n";
const TRAVEL: &str = "[[objective]]\nname = 'Travel'\nkind = 'travel'\n";

#[test]
fn opening_every_site_is_one_plan_in_all() {
    let scenario = line(TWO, &format!("[constraints]\nopen = 2\n[search]\npopulation = 500\n{TRAVEL}"));
    for algorithm in ALL {
        assert_eq!(values(&solve(&scenario, algorithm).unwrap()), [[600.0]], "{algorithm}");
    }
}

#[test]
fn a_search_ends_when_opening_everything_is_best() {
    let scenario = line(TWO, "[[objective]]\nname = 'Covered'\nkind = 'coverage'\nradius = 10\n");
    for algorithm in ALL {
        assert_eq!(values(&solve(&scenario, algorithm).unwrap()), [[4.0]], "{algorithm}");
    }
}

#[test]
fn a_single_site_that_is_required_is_the_plan() {
    let scenario = line("id,x,y\nonly,300,500\n", &format!("[constraints]\nrequire = ['only']\n{TRAVEL}"));
    for algorithm in ALL {
        assert_eq!(values(&solve(&scenario, algorithm).unwrap()), [[2400.0]], "{algorithm}");
    }
}

#[test]
fn a_population_may_outnumber_the_plans() {
    let case = Case::plain(3, 15, 5, 2, &[Goal::Travel, Goal::Far]);
    for algorithm in [Algorithm::Nsga2, Algorithm::Nsga2Plain] {
        let front = solve(&case.load("[search]\npopulation = 400\ngenerations = 5\n", None), algorithm).unwrap();
        assert!(same_front(&values(&front), &case.exact_front()), "{algorithm}");
    }
}

#[test]
fn identical_sites_give_one_plan_for_each_vector() {
    let scenario =
        line("id,x,y\np,0,500\nq,0,500\nr,1000,500\ns,1000,500\n", &format!("[constraints]\nopen = 2\n{TRAVEL}"));
    for algorithm in ALL {
        assert_eq!(values(&solve(&scenario, algorithm).unwrap()), [[600.0]], "{algorithm}");
    }
}

#[test]
fn a_weightless_point_counts_only_for_the_longest_trip() {
    let mut case = Case::plain(4, 2, 1, 1, &[Goal::Travel, Goal::Worst, Goal::Gini]);
    (case.sites[0].at, case.homes[0].at, case.homes[1].at) = ([1000.0; 2], [1000.0, 1010.0], [1000.0, 1900.0]);
    (case.homes[0].weight, case.homes[1].weight) = (2.0, 0.0);
    assert_eq!(values(&solve(&case.load("", None), Algorithm::Auto).unwrap()), [[20.0, 900.0, 0.0]]);
}

#[test]
fn limits_include_their_edge_and_spacing_does_not() {
    let covered = "[[objective]]\nname = 'Covered'\nkind = 'coverage'\nradius = 300\n";
    let scenario = line(TWO, &format!("[constraints]\nmax_travel = 300\n{covered}"));
    assert_eq!(values(&solve(&scenario, Algorithm::Auto).unwrap()), [[6.0]]);
    let spaced = |spacing: f64| {
        solve(&line(TWO, &format!("[constraints]\nopen = 2\nmin_spacing = {spacing}\n{TRAVEL}")), Algorithm::Auto)
    };
    assert!(spaced(999.999).is_ok());
    assert_eq!(spaced(1000.0).unwrap_err().kind(), ErrorKind::Infeasible);
}

#[test]
fn a_radius_holds_a_point_whose_decimals_put_it_exactly_on_it() {
    let text = "[demand]\nfile = 'a.csv'\n[sites]\nfile = 'b.csv'\n[[objective]]\nname = 'C'\nkind = 'coverage'\nradius = 0.5\n";
    let scenario = load(text, &[("a.csv", "x,y\n1000.4,2000.5\n"), ("b.csv", "x,y\n1000.1,2000.1\n")]);
    assert_eq!(scenario.evaluate(&["1"]).unwrap().values, [1.0]);
}

#[test]
fn split_demand_fills_the_nearer_site_first() {
    let scenario = |split: bool| {
        line(TWO, &format!("capacity = 3.5\n[allocation]\nsplit = {split}\n[constraints]\nopen = 2\n{TRAVEL}"))
    };
    assert_eq!(scenario(true).evaluate(&["west", "east"]).unwrap().values, [600.0]);
    let uneven = line(
        "id,x,y,room\nwest,0,500,2\neast,1000,500,9\n",
        &format!("capacity = 'room'\n[allocation]\nsplit = true\n{TRAVEL}"),
    );
    assert_eq!(uneven.evaluate(&["west", "east"]).unwrap().values, [1000.0]);
    assert_eq!(
        scenario(false).evaluate(&["west"]).unwrap().violations[1..],
        ["its capacity is 3.5, which is 2.5 short of the load of 6"]
    );
}

#[test]
fn impossible_rules_are_explained() {
    let explanations = [
        ("[constraints]\nopen = 3", "a plan must open 3 sites, and only 2 may be opened", "lower `open` to 2"),
        ("[constraints]\nmax_travel = 250", "no site is within 250 m of 1 point: b", "raise `max_travel` to 300"),
        ("capacity = 2.5", "which is 1 short of the load of 6", "raise `capacity`"),
        ("cost = 70\n[constraints]\nopen = 2\nbudget = 100", "costs 140, and `budget` is 100", "raise `budget` to 140"),
        (
            "[constraints]\nrequire = ['west']\nforbid = ['west']",
            "site west must be open, and may not be",
            "take it out",
        ),
        (
            "[constraints]\nopen = 1\nrequire = ['west', 'east']",
            "keep 2 sites open, and `open` allows 1",
            "raise `open` to 2",
        ),
        ("[constraints]\nopen = 1\nmax_travel = 400", "the nearest miss opens west", "raise `max_travel` to 1,000"),
    ];
    for (settings, why, fix) in explanations {
        let error = solve(&line(TWO, &format!("{settings}\n{TRAVEL}")), Algorithm::Auto).unwrap_err();
        let said = error.to_string();
        assert!(error.kind() == ErrorKind::Infeasible && said.contains("study.toml, line"), "{said}");
        assert!(said.contains("proved impossible") && said.contains(why) && said.contains(fix), "{said}");
    }
}

#[test]
fn a_search_that_proves_nothing_says_only_that_it_found_none() {
    let case = Case::plain(5, 30, 80, 20, &[Goal::Gini]);
    let said = solve(&case.load("at_most = 0.0001\n[search]\ngenerations = 2\n", None), Algorithm::Auto)
        .unwrap_err()
        .to_string();
    assert!(said.contains("none found") && said.contains("its `at_most` is"), "{said}");
}

#[test]
fn a_bound_proves_that_too_few_sites_cannot_reach_everybody() {
    let case = Case { max_travel: Some(130.0), ..Case::plain(6, 120, 300, 8, &[Goal::Travel]) };
    let said = solve(&case.load("[search]\ngenerations = 2\n", None), Algorithm::Auto).unwrap_err().to_string();
    assert!(said.contains("proved impossible: no plan obeys all the rules together"), "{said}");
}

#[test]
fn a_thinned_front_keeps_its_extremes_and_is_not_called_complete() {
    let case = Case::plain(7, 60, 16, 3, &[Goal::Travel, Goal::Near, Goal::MostAppeal]);
    let [whole, thinned] =
        ["", "[search]\nmax_plans = 6\n"].map(|more| solve(&case.load(more, None), Algorithm::Auto).unwrap());
    assert!(whole.is_proven() && !thinned.is_proven() && thinned.plans().len() == 6);
    for (at, best) in whole.bounds().iter().enumerate() {
        assert!(thinned.plans().any(|plan| super::close(&[plan.values[at]], &[best.unwrap()])), "objective {at}");
    }
}
