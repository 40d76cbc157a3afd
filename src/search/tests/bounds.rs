//! Every raw bound, before anything clamps it, under every rule.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::{brute_force, town, with_search};
use crate::evaluate::Scorer;
use crate::model::Problem;
use crate::model::work::MILLISECOND;
use crate::search::Rng;
use crate::search::bounds::Relaxation;
use crate::search::exact::{Tree, seek_any_plan};
use crate::search::scalarization::Scalarization;
use crate::search::state::Search;
use crate::search::surrogate::{NeighbourLists, Separable};

const TODAY: &str = "status = { existing = { today = 1 } }";
/// Keys of `[sites]`, keys of `[constraints]`, and tables of their own.
const RULES: [[&str; 3]; 15] = [
    ["", "budget = 13", ""],
    ["", "min_spacing = 330", ""],
    ["", "max_travel = 520", ""],
    ["", "require = ['4']\nforbid = ['5']", ""],
    [TODAY, "max_closed = 1", ""],
    [TODAY, "add = [1, 2]\nclose = 2", ""],
    ["", "", "[[quota]]\neach = 'district'\nmin = 1"],
    ["", "", "[[quota]]\nwhere = { district = 0 }\nmax = 1"],
    ["capacity = 'room'", "", "[allocation]\nsplit = true"],
    ["capacity = 'room'", "", "[allocation]\nunserved_cost = 300"],
    ["capacity = 'room'", "", "[allocation]\nmethod = 'nearest'"],
    ["min_load = 'least'", "", "[allocation]\nsplit = true"],
    ["min_load = 'least'\ncapacity = 'room'", "", "[allocation]"],
    ["", "", "[[objective]]\nname = 'rent'\nkind = 'site_sum'\ncolumn = 'cost'\nat_least = 9\nat_most = 15"],
    [
        "",
        "",
        "[[sites.size]]\nname = 'S'\ncapacity = 18\ncost = 1\n[[sites.size]]\nname = 'L'\ncapacity = 40\ncost = 3",
    ],
];
const GOALS: [&str; 5] = [
    "kind = 'travel'",
    "kind = 'coverage'\nradius = 280",
    "kind = 'total_cost'\nrate = 0.002",
    "kind = 'site_count'",
    "kind = 'travel'\nweight = 'later'\nname = 'later'",
];

/// A town with the seed's own rule and perhaps others, and weights for its objectives.
fn ruled(seed: u64) -> (Problem, Scalarization) {
    let rng = &mut Rng::seed_from_u64(seed);
    let mut rules = vec![RULES[seed as usize % RULES.len()]];
    for other in RULES.sample(rng, seed as usize % 4) {
        let first_line = |text: &'static str| text.lines().next().filter(|line| !line.is_empty());
        if rules.iter().all(|rule| {
            (0..3).all(|at| first_line(rule[at]).is_none() || first_line(rule[at]) != first_line(other[at]))
        }) {
            rules.push(*other);
        }
    }
    let has_sizes = rules.iter().any(|rule| rule[2].contains("size"));
    rules.retain(|rule| !has_sizes || (rule[0].is_empty() && !rule[1].contains("require")));
    let [sites, constraints, tables] =
        [0, 1, 2].map(|at| rules.iter().map(|rule| format!("{}\n", rule[at])).collect::<String>());
    let (open, goals) = (["3", "[2, 5]", "4"].choose(rng).unwrap(), rng.random_range(1..=3));
    let goals: String = GOALS.sample(rng, goals).map(|goal| format!("[[objective]]\n{goal}\n")).collect();
    let rest = format!("[constraints]\nopen = {open}\n{constraints}{tables}{goals}");
    let problem = town(seed, [12, if has_sizes { 5 } else { 10 }], &sites, &rest);
    let weights: Vec<f64> = problem.objectives.iter().map(|_| *[1.0, 1.0, 0.37, 25.0].choose(rng).unwrap()).collect();
    (problem, Scalarization::scaled(&weights, &[1.0; _]))
}

/// Raises a relaxation a little at a time towards a `target`, and checks its bound against the `least` sum each time.
fn relaxed(search: &mut Search, separable: &Separable, target: f64, least: f64, seed: u64) -> Relaxation {
    let start = separable.feasible_set.any_plan(&mut search.rng());
    let mut relaxation = Relaxation::new(separable, &separable.candidates(&start));
    for _ in 0..40 {
        search.batch(vec![&mut relaxation], MILLISECOND / 50, |worker, it| it.raise(separable, worker, target));
        let bound = relaxation.bound(separable).unwrap_or(f64::NEG_INFINITY);
        assert!(bound <= least + 1e-9 * least.abs(), "seed {seed}: the bound {bound} is above {least}");
    }
    relaxation
}

#[test]
fn no_bound_passes_the_best_plan_and_the_tree_meets_it() {
    let (mut proved, mut impossible) = (0, 0);
    for seed in 0..240 {
        let (problem, scalarization) = ruled(seed);
        if crate::search::find_obstacle(&problem).is_some() {
            continue;
        }
        let scorer = Scorer::new(&problem);
        let least =
            brute_force(&scorer).iter().map(|plan| scalarization.of(&plan.values)).fold(f64::INFINITY, f64::min);
        with_search(&scorer, |search| {
            let context = search.context;
            let separable = Separable::new(context, context.finest_lists(), &scalarization);
            // A target well above the best plan gives the bound every chance to pass it.
            let target = separable.upper(None).min(least + least.abs() * 0.2 + 1.0);
            let clusters = NeighbourLists::new(&scorer, &context.feasible_set, Some(5), context.clock);
            relaxed(search, &Separable::new(context, &clusters, &scalarization), target, least, seed);
            let mut relaxation = relaxed(search, &separable, target, least, seed);
            let mut tree = Tree::new(&relaxation);
            while !tree.is_exhausted() {
                tree.grow(search, &separable, &mut relaxation.programme, 1);
                assert!(tree.bound() <= least + 1e-9 * least.abs(), "seed {seed}: {} is above {least}", tree.bound());
            }
            let found = search.front().least(|values| scalarization.of(values)).map_or(f64::INFINITY, |found| found.1);
            assert!(
                found == least || found - least <= 1e-9 * least.abs(),
                "seed {seed}: found {found}, and not {least}"
            );
            if least.is_finite() && scorer.heuristic_bound().is_none() {
                assert!(
                    least - tree.bound() <= 1e-9 * least.abs().max(1.0),
                    "seed {seed}: {} is below {least}",
                    tree.bound()
                );
                proved += 1;
            }
        });
        let is_impossible = with_search(&scorer, |search| {
            let first = search.starting_plans(1);
            search.score_all(&first);
            seek_any_plan(search);
            assert_eq!(search.front().len() > 0, least.is_finite(), "seed {seed}");
            search.evidence.is_impossible
        });
        assert!(is_impossible == least.is_infinite() || scorer.heuristic_bound().is_some(), "seed {seed}");
        impossible += usize::from(is_impossible);
    }
    assert!(proved > 150 && impossible > 5, "{proved} proved, {impossible} impossible");
}

#[test]
fn each_rule_tightens_the_bound_before_any_branching() {
    // Keys of `[sites]`, the count, and the rule.
    let rules = [
        ["", "[1, 6]", "budget = 8"],
        ["", "5", "min_spacing = 390"],
        [TODAY, "3", "max_closed = 1"],
        ["", "6", "[[quota]]\nwhere = { district = 0 }\nmin = 5"],
        ["min_load = 'least'", "[1, 8]", "[allocation]\nsplit = true"],
    ];
    let figures = rules.map(|[sites, open, rule]| {
        let [ruled, plain] = [(sites, rule), ("", "")].map(|(sites, rule)| {
            Scorer::new(&town(
                7,
                [60, 15],
                sites,
                &format!("[constraints]\nopen = {open}\n{rule}\n[[objective]]\nkind = 'travel'"),
            ))
        });
        let [least, without] =
            [&ruled, &plain].map(|scorer| brute_force(scorer).iter().map(|it| it.values[0]).fold(f64::MAX, f64::min));
        with_search(&ruled, |search| {
            let separable = Separable::new(search.context, search.context.finest_lists(), &Scalarization::only(0));
            let mut relaxation = relaxed(search, &separable, least, least, 0);
            search.batch(vec![&mut relaxation], u64::MAX, |worker, it| it.raise(&separable, worker, least));
            [without, relaxation.bound(&separable).unwrap(), least]
        })
    });
    // A bound that ignored the rule could not pass the best plan without it.
    assert!(
        figures.iter().all(|[without, bound, least]| without < least && bound - without > 0.5 * (least - without)),
        "{figures:?}"
    );
}
