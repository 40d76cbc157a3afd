//! The library as a program embeds it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use proptest::prelude::*;
use sitefront::{Algorithm, Claim, Data, ErrorKind, Front, Options, Scenario, Sense, Table};

use crate::util::{Folder, assert_holds};

const TRAVEL: &str = "demand = { weight = 'people' }\nconstraints = { open = 2 }\nobjective = [{ kind = 'travel' }]\n";

fn with_matrix(toml: &str, people: &[f64], sites: Table, trips: &[f64]) -> sitefront::Result<Scenario> {
    let demand = Table::new((0..people.len()).map(|at| format!("p{at}"))).numbers("people", people.iter().copied());
    Scenario::from_memory(toml, Data::new().demand(demand).sites(sites).matrix(trips.iter().copied()))
}

fn town(settings: &[&str]) -> Scenario {
    Scenario::load("tests/fixtures/town/town.toml", settings).unwrap()
}

fn sites_of(front: &Front) -> Vec<Vec<String>> {
    front.plans().map(|plan| plan.sites.to_vec()).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn data_from_memory_keep_every_digit_and_give_the_brute_force_optimum(
        people in prop::collection::vec(prop_oneof![1e-7..1e-3, 1.0..1e4, Just(1.234)], 5),
        trips in prop::collection::vec(prop_oneof![0.0..90.0, Just(12.345), Just(0.0)], 20),
    ) {
        let ids = ["007", "a;b, \"c\"", "تهران", "1.5"];
        let scenario = with_matrix(TRAVEL, &people, Table::new(ids), &trips).unwrap();
        prop_assert_eq!(scenario.site_ids(), ids);
        let mut least = f64::INFINITY;
        for (a, b) in (0..4).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let nearest = Vec::from_iter(trips.chunks(4).map(|row| row[a].min(row[b])));
            let evaluation = scenario.evaluate(&[ids[a], ids[b]]).unwrap();
            prop_assert_eq!(&Vec::from_iter(evaluation.assignments.iter().map(|it| it.trip.unwrap())), &nearest);
            least = least.min(nearest.iter().zip(&people).map(|(trip, people)| trip * people).sum());
        }
        let front = scenario.solve(&Options::default()).unwrap();
        prop_assert!((front.plans().next().unwrap().values[0] - least).abs() <= 1e-9 * least);
        prop_assert_eq!(front.certificate().claims, [Claim::Optimal]);
    }
}

#[test]
fn assignments_and_loads_follow_the_capacities() {
    let toml = format!("{TRAVEL}sites = {{ capacity = 'room' }}\nallocation = {{ split = true }}\n");
    let sites = Table::new(["A", "B"]).numbers("room", [30.0, 100.0]);
    let scenario = with_matrix(&toml, &[40.0, 10.0], sites, &[1.0, 5.0, f64::NAN, 2.0]).unwrap();
    let evaluation = scenario.evaluate(&["B", "A"]).unwrap();
    let mut parts = Vec::from_iter(evaluation.assignments.iter().map(|it| (it.point, it.site, it.share, it.trip)));
    parts.sort_by_key(|part| (part.0, part.1));
    assert_eq!(parts, [(0, Some(0), 0.75, Some(1.0)), (0, Some(1), 0.25, Some(5.0)), (1, Some(1), 1.0, Some(2.0))]);
    let loads = Vec::from_iter(evaluation.loads.iter().map(|it| (it.site, it.load, it.capacity)));
    assert_eq!((loads, evaluation.values), (vec![(0, 30.0, Some(30.0)), (1, 20.0, Some(100.0))], vec![100.0]));
    assert_eq!(scenario.evaluate(&["A"]).unwrap().assignments.last().unwrap().site, None);
}

#[test]
fn bad_data_from_memory_are_refused_with_their_place() {
    let refusal = |result: sitefront::Result<Scenario>| {
        let error = result.err().unwrap();
        assert_eq!(error.kind(), ErrorKind::Input);
        error.to_string()
    };
    let sites = || Table::new(["A", "B"]);
    assert_holds(&refusal(with_matrix(TRAVEL, &[1.0], sites(), &[1.0])), &["1 trip for 1 point and 2 sites"]);
    assert_holds(
        &refusal(with_matrix(TRAVEL, &[1.0], sites().numbers("rent", [1.0]), &[1.0; 2])),
        &["\"rent\"", "2 ids"],
    );
    assert_holds(&refusal(with_matrix(TRAVEL, &[1.0, -2.0], sites(), &[1.0; 4])), &["demand.csv", "line 3"]);
    assert_holds(
        &refusal(Scenario::from_memory(&TRAVEL.replace("weight = 'people'", "file = 'Cargo.toml'"), Data::new())),
        &["no such file"],
    );
}

#[test]
fn a_run_from_memory_opens_in_the_program_without_its_data() {
    let points = || Table::new(["a", "b", "c"]).numbers("x", [0.0, 900.0, 2000.0]).numbers("y", [500.0; 3]);
    let data = Data::new().demand(points().numbers("people", [1.0, 2.0, 3.0])).sites(points());
    let (front, folder) =
        (Scenario::from_memory(TRAVEL, data).unwrap().solve(&Options::default()).unwrap(), Folder::empty());
    front.save(folder.path("run.json")).unwrap();
    assert_eq!(sites_of(&Front::open(folder.path("run.json")).unwrap()), [["b", "c"]]);
    assert_holds(&folder.ok("report run.json --out report.pdf"), &["from memory", "Wrote"]);
    folder.fails("solve run.json", 2, "from memory");
}

#[test]
fn a_search_is_watched_cancelled_resumed_and_merged() {
    let whole = town(&[]).solve(&Options::default()).unwrap();
    let endless = town(&["search.algorithm=nsga2-plain", "search.generations=100000000"]);
    let (cancel, mut options, mut seen) = (Arc::new(AtomicBool::new(false)), Options::default(), None);
    options.cancel = Some(Arc::clone(&cancel));
    let watch = |progress: &sitefront::Progress| {
        seen = seen.take().or_else(|| progress.front());
        cancel.store(seen.is_some(), Ordering::Relaxed);
    };
    let mut cut = endless.solve_with_progress(&options, watch).unwrap();
    assert!(seen.unwrap().certificate().is_cut_short && cut.certificate().is_cut_short && !cut.is_proven());
    assert_ne!(sites_of(&cut), sites_of(&whole));

    (options.cancel, options.resume, options.algorithm) = (None, Some(cut.clone()), Some(Algorithm::Auto));
    assert_eq!(sites_of(&town(&[]).solve(&options).unwrap()), sites_of(&whole));
    let other = town(&["constraints.open=2"]).solve(&options).unwrap();
    assert_eq!(sites_of(&other), sites_of(&town(&["constraints.open=2"]).solve(&Options::default()).unwrap()));

    let before = sites_of(&cut);
    assert!(cut.merge(&other).is_err() && sites_of(&cut) == before);
    cut.merge(&whole).unwrap();
    assert_eq!((sites_of(&cut), cut.certificate().verdict), (sites_of(&whole), "proven optimal".to_owned()));
}

/// Everything that release 0.1 offered, used as a program written against it would.
#[test]
fn the_released_surface_still_works() {
    fn shared<T: Send + Sync>(it: T) -> T {
        it
    }
    let scenario: Scenario = shared(Scenario::load("tests/data/format-1/scenario.toml", &["search.seed=7"]).unwrap());
    let mut options = shared(Options::default());
    (options.algorithm, options.seed, options.time_limit) = (None, Some(7), Some(std::time::Duration::from_secs(600)));
    let (front, saved) =
        (shared(scenario.solve(&options).unwrap()), Front::open("tests/data/format-1/run.json").unwrap());
    assert_eq!((sites_of(&front), front.is_proven()), (sites_of(&saved), saved.is_proven()));
    assert_eq!(front.objectives().nth(1), Some(("Covered", Sense::Max)));
    let plan: sitefront::Plan = front.pick(&[1.0, 0.0, 0.0, 0.0]).unwrap();
    let sitefront::Evaluation { values, violations, .. } = scenario.evaluate(plan.sites).unwrap();
    assert_eq!((plan.id, &values[..], violations.len()), ("1", plan.values, 0));
    assert_eq!((front.bounds().len(), scenario.warnings().len()), (4, 0));
}
