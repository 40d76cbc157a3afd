//! Any objectives with any rules.

use sitefront::{Algorithm, ErrorKind, Front, Scenario};

use super::case::{Case, Goal};
use super::{close, same_front, solve, values};

/// Every plan obeys the rules and has its stated values, none beats another, and no bound is beaten.
pub fn assert_sound(case: &Case, scenario: &Scenario, front: &Front, exact: &[Vec<f64>]) {
    for plan in front.plans() {
        let sites: Vec<usize> = plan.sites.iter().map(|id| id[1..].parse().unwrap()).collect();
        let truth = case.values(&sites);
        assert!(
            truth.as_ref().is_some_and(|truth| close(truth, plan.values)),
            "{plan:?} is really {truth:?} in {case:?}"
        );
        let again = scenario.evaluate(plan.sites).unwrap();
        assert!(again.violations.is_empty() && close(&again.values, plan.values), "{plan:?} evaluates to {again:?}");
        assert_eq!(
            front.plans().filter(|other| case.no_worse(other.values, plan.values)).count(),
            1,
            "{plan:?} is beaten"
        );
    }
    for best in exact {
        let bounds: Vec<f64> = front.bounds().iter().zip(best).map(|(bound, &value)| bound.unwrap_or(value)).collect();
        assert!(case.no_worse(&bounds, best), "{bounds:?} excludes {best:?} in {case:?}");
    }
    assert!(!front.is_proven() || same_front(&values(front), exact), "wrongly proven in {case:?}");
}

#[test]
fn complete_methods_equal_brute_force() {
    let mut feasible = 0;
    for seed in 0..240 {
        let case = Case::mixed(seed);
        let (scenario, exact) = (case.load("", None), case.exact_front());
        let algorithm = [Algorithm::Auto, Algorithm::Nsga2, Algorithm::Exhaustive][seed as usize % 3];
        match solve(&scenario, algorithm) {
            Err(error) => {
                assert!(exact.is_empty() && error.kind() == ErrorKind::Infeasible, "seed {seed}: {error}");
                assert!(
                    algorithm == Algorithm::Nsga2 || error.message().starts_with("proved impossible"),
                    "seed {seed}: {error}"
                );
            }
            Ok(front) => {
                assert_sound(&case, &scenario, &front, &exact);
                assert!(
                    same_front(&values(&front), &exact),
                    "seed {seed}: {} plans of {}",
                    front.plans().len(),
                    exact.len()
                );
                assert!(algorithm == Algorithm::Nsga2 || front.is_proven(), "seed {seed} is not proven");
                feasible += 1;
            }
        }
    }
    assert!((140..235).contains(&feasible), "{feasible} feasible cases test too little of one side");
}

#[test]
fn every_other_method_gives_sound_plans() {
    use Algorithm::*;
    let mut solved = 0;
    for seed in 1000..1072 {
        let (case, algorithm) =
            (Case::mixed(seed), [Nsga2Plain, WeightedSum, Ga, Annealing, Aco, Greedy][seed as usize % 6]);
        let (scenario, exact) = (case.load("[search]\ngenerations = 12\ncooling = 0.3\n", None), case.exact_front());
        match solve(&scenario, algorithm) {
            Err(error) => {
                assert!(exact.is_empty() || error.message().starts_with("none found"), "seed {seed}: {error}")
            }
            Ok(front) => {
                assert_sound(&case, &scenario, &front, &exact);
                solved += 1;
            }
        }
    }
    assert!(solved >= 40, "{solved}");
}

#[test]
fn the_order_of_the_rows_changes_no_exact_front() {
    for seed in 2000..2060 {
        let mut case = Case::mixed(seed);
        // On a coarse lattice, ties are everywhere.
        let places =
            case.homes.iter_mut().map(|home| &mut home.at).chain(case.sites.iter_mut().map(|site| &mut site.at));
        places.flatten().for_each(|at| *at = (*at / 200.0).round() * 200.0);
        let [plain, shuffled] = [None, Some(seed)].map(|shuffle| {
            solve(&case.load("", shuffle), Algorithm::Auto).map(|front| values(&front)).unwrap_or_default()
        });
        assert!(same_front(&plain, &shuffled), "seed {seed}: {plain:?} became {shuffled:?}");
    }
}

#[test]
fn nsga2_finds_what_enumeration_finds() {
    let case =
        Case { min_spacing: Some(100.0), ..Case::plain(1, 300, 28, 4, &[Goal::Travel, Goal::Near, Goal::MostAppeal]) };
    let scenario = case.load("", None);
    let [searched, exact] =
        [Algorithm::Nsga2, Algorithm::Exhaustive].map(|algorithm| solve(&scenario, algorithm).unwrap());
    assert!(exact.is_proven() && !searched.is_proven() && exact.plans().len() > 60, "{}", exact.plans().len());
    assert_eq!(values(&searched), values(&exact));
}

#[test]
fn a_plan_scores_the_same_in_a_search_and_alone() {
    for equal_loads in [true, false] {
        let mut case =
            Case { capacities: true, ..Case::plain(2, 120, 12, 4, &[Goal::Travel, Goal::Gini, Goal::Coverage]) };
        case.homes.iter_mut().for_each(|home| {
            (home.at, home.load) =
                (home.at.map(|at| (at / 100.0).round() * 100.0), if equal_loads { 5.0 } else { home.load })
        });
        case.sites.iter_mut().for_each(|site| site.capacity = 170.0);
        let front = solve(&case.load("[search]\ngenerations = 2\n", None), Algorithm::Nsga2).unwrap();
        let shuffled = case.load("", Some(9));
        for plan in front.plans() {
            assert_eq!(shuffled.evaluate(plan.sites).unwrap().values, plan.values);
        }
    }
}
