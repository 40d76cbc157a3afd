//! Huge charges, matrix entries and capacities, beside which real trips must still count; and bounds against brute
//! force.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use sitefront::{Algorithm, Front, Scenario};

use super::case::{Case, Goal};
use super::mixes::assert_sound;
use super::{load, same_front, solve, values};

#[test]
fn a_charge_that_nobody_pays_changes_nothing() {
    for (seed, equal_loads) in [(1, true), (2, false), (3, true), (4, false)] {
        let mut case = Case { capacities: true, ..Case::plain(seed, 60, 9, 3, &[Goal::Travel, Goal::Coverage]) };
        case.homes.iter_mut().filter(|_| equal_loads).for_each(|home| home.load = 5.0);
        case.sites.iter_mut().for_each(|site| site.capacity = 125.0);
        let front = |unserved_cost| {
            values(&solve(&Case { unserved_cost, ..case.clone() }.load("", None), Algorithm::Auto).unwrap())
        };
        let plain = front(None);
        for charge in [1e9, 1e12, 1e15] {
            let best = front(Some(charge))[0][0];
            // The nested GA may stop anywhere within 0.01% of the flow.
            let tolerance = if equal_loads { 1e-12 } else { 2e-3 };
            assert!(
                (best / plain[0][0] - 1.0).abs() < tolerance,
                "seed {seed} at {charge}: {best} for {}",
                plain[0][0]
            );
        }
    }
}

#[test]
fn huge_charges_give_brute_forces_front() {
    let mut checked = 0;
    for seed in 3000..3090 {
        let case = Case { unserved_cost: Some(1e15), max_travel: None, ..Case::mixed(seed) };
        let (scenario, exact) = (case.load("", None), case.exact_front());
        // Where somebody pays the charge, brute force in floating point is itself blind to real trips.
        if let Some(front) = solve(&scenario, Algorithm::Auto).ok().filter(|_| case.has_room_for_all()) {
            assert_sound(&case, &scenario, &front, &exact);
            assert!(same_front(&values(&front), &exact), "seed {seed}");
            checked += 1;
        }
    }
    assert!(checked >= 25, "{checked}");
}

/// Whole-number costs, a row a point.
fn matrix_study(costs: &[Vec<f64>], site_keys: &str, open: usize) -> Scenario {
    let sites = costs[0].len();
    let ids = |prefix: char, count: usize| (0..count).map(|at| format!("{prefix}{at}")).collect::<Vec<_>>();
    let rows = costs
        .iter()
        .enumerate()
        .map(|(at, row)| row.iter().fold(format!("p{at}"), |line, cost| format!("{line},{cost}")));
    let matrix = format!("id,{}\n{}\n", ids('s', sites).join(","), rows.collect::<Vec<_>>().join("\n"));
    let [points, sites] = [ids('p', costs.len()), ids('s', sites)].map(|ids| format!("id\n{}\n", ids.join("\n")));
    let text = format!(
        "[demand]\nfile = 'p.csv'\n[sites]\nfile = 's.csv'\n{site_keys}\n[travel]\nmetric = 'matrix'\nfile = 'm.csv'\n\
         [constraints]\nopen = {open}\n[[objective]]\nkind = 'travel'\n"
    );
    load(&text, &[("p.csv", &points), ("s.csv", &sites), ("m.csv", &matrix)])
}

fn random_costs(seed: u64, points: usize, sites: usize) -> Vec<Vec<f64>> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    (0..points).map(|_| (0..sites).map(|_| f64::from(rng.random_range(1..100))).collect()).collect()
}

fn best(front: &Front) -> f64 {
    front.plans().next().unwrap().values[0]
}

#[test]
fn a_huge_entry_that_every_plan_pays_hides_no_real_trip() {
    for (seed, keys) in [(1, ""), (2, "capacity = 15"), (3, "capacity = 1e15")] {
        let mut costs = random_costs(seed, 40, 10);
        costs[0].fill(0.0);
        let plain = best(&solve(&matrix_study(&costs, keys, 3), Algorithm::Exhaustive).unwrap());
        for huge in [2_147_483_647.0, 1e15] {
            costs[0].fill(huge);
            for algorithm in [Algorithm::Auto, Algorithm::Nsga2] {
                let front = solve(&matrix_study(&costs, keys, 3), algorithm).unwrap();
                assert_eq!(best(&front) - huge, plain, "{keys} with {huge} by {algorithm}");
            }
        }
    }
}

#[test]
fn huge_entries_that_no_plan_needs_change_nothing() {
    for (seed, keys) in [(4, ""), (5, "capacity = 15")] {
        let with_far = |far: f64| {
            let mut costs = random_costs(seed, 40, 10);
            costs.iter_mut().flatten().filter(|cost| **cost > 85.0).for_each(|cost| *cost = far);
            solve(&matrix_study(&costs, keys, 3), Algorithm::Auto).unwrap()
        };
        let (plain, huge) = (with_far(5_000.0), with_far(1e15));
        assert!(best(&plain) < 5_000.0 && huge.is_proven());
        assert_eq!(best(&huge), best(&plain), "{keys}");
    }
}

/// NSGA-II never enumerates, so its bounds are those of branch and bound. One that a plan beats also fails an
/// assertion.
#[test]
fn lagrangian_bounds_never_exclude_the_optimum() {
    let (mut bounded, mut met) = (0, 0);
    for seed in 4000..4120 {
        let goal =
            [Goal::Travel, Goal::Coverage, Goal::TotalCost, Goal::Count, Goal::Capture { huff: false, reply: 0 }]
                [seed as usize % 5];
        let case = Case { goals: vec![goal], ..Case::mixed(seed) };
        let (scenario, exact) = (case.load("", None), case.exact_front());
        let Ok(front) = solve(&scenario, Algorithm::Nsga2) else { continue };
        assert_sound(&case, &scenario, &front, &exact);
        bounded += usize::from(front.bounds()[0].is_some());
        met += usize::from(front.is_proven());
    }
    assert!(bounded >= 40 && met >= 40, "{bounded} bounds, of which {met} were met");
}
