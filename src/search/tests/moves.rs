//! Moves, their prices, and the stand-ins that they are made on.

use super::{brute_force, town, with_search};
use crate::evaluate::Scorer;
use crate::model::work::MILLISECOND;
use crate::model::{CostColumn, Rounding, Travel, Unit};
use crate::search::feasible_set::FeasibleSet;
use crate::search::local::{FastInterchange, Neighbourhood, eject};
use crate::search::scalarization::Scalarization;
use crate::search::surrogate::{Separable, clusters};

const TRAVEL: &str = "[[objective]]\nkind = 'travel'\n";

#[test]
fn ejection_chains_reach_the_best_plan_from_where_single_moves_stop() {
    for rules in ["open = 5\nmin_spacing = 390", "budget = 15"] {
        let mut stuck = 0;
        for seed in 0..30 {
            let scorer = Scorer::new(&town(seed, [40, 14], "", &format!("[constraints]\n{rules}\n{TRAVEL}")));
            let mut plans = brute_force(&scorer);
            plans.sort_by(|a, b| a.values[0].total_cmp(&b.values[0]));
            let (Some(best), Some(worst)) = (plans.first(), plans.last()) else { continue };
            with_search(&scorer, |search| {
                let separable = Separable::new(search.context, search.context.finest_lists(), &Scalarization::only(0));
                let ends = search.batch(vec![()], 10 * MILLISECOND, |worker, ()| {
                    let mut interchange = FastInterchange::new(&separable, &separable.candidates(&worst.plan));
                    interchange.descend(worker);
                    let ends = [interchange.open(), eject(&mut interchange, worker, &Vec::from_iter(0..14))];
                    ends.map(|open| worker.score(&separable.plan(&open)))
                });
                let [descended, ejected] = &ends[0];
                stuck += usize::from(descended.values[0] > best.values[0]);
                assert!(ejected.feasible() && ejected.values[0] == best.values[0], "{rules}, seed {seed}");
            });
        }
        assert!(stuck >= 2, "{rules}: {stuck}");
    }
}

#[test]
fn every_move_s_price_in_dispersion_is_its_value() {
    let scorer = Scorer::new(&town(
        1,
        [10, 9],
        "",
        &format!("[constraints]\nopen = [1, 4]\n{TRAVEL}[[objective]]\nkind = 'dispersion'"),
    ));
    with_search(&scorer, |search| {
        let (mut neighbourhood, mut moves) = (Neighbourhood::new(search.context), 0);
        for from in brute_force(&scorer) {
            neighbourhood.each(&from, |priced| {
                let scored = scorer.score_unless(&from.plan.after(priced.step), None, &|_| false).unwrap();
                assert_eq!(priced.lower_bound()[1], scored.values[1], "{:?} from {:?}", priced.step, from.plan);
                moves += 1;
                false
            });
        }
        assert!(moves > 4_000);
    });
}

#[test]
fn a_list_grows_to_every_site_in_order() {
    let scorer = Scorer::new(&town(2, [5, 400], "", &format!("[constraints]\nopen = 100\n{TRAVEL}")));
    with_search(&scorer, |search| {
        let lists = search.context.finest_lists();
        let mut truth: Vec<usize> = (0..400).collect();
        truth.sort_by_key(|&candidate| (lists.generalized_cost(0, candidate) * 1e6) as u64);
        for from in [170, 0, 399] {
            let mut seen = Vec::new();
            lists.walk(0, from, |entry| {
                seen.push(entry.candidate as usize);
                true
            });
            assert_eq!(seen, truth[from..]);
        }
    });
}

#[test]
fn plans_keep_nearly_their_values_on_clusters_of_places_or_of_a_matrix() {
    let goals = format!("{TRAVEL}[[objective]]\nkind = 'coverage'\nradius = 250\nweight = 'later'");
    let places = town(
        3,
        [3_000, 30],
        "capacity = 'room'",
        &format!("[allocation]\nsplit = true\n[constraints]\nopen = 4\n{goals}"),
    );
    let columns = (0..30).map(|site| CostColumn::Dense(places.travel.column(site))).collect();
    let travel = std::sync::Arc::new(Travel::matrix(3_000, columns, Rounding::None, Unit::metres()));
    for problem in [places.with_travel(|_, _| travel.clone()), places] {
        let (scorer, feasible_set) = (Scorer::new(&problem), FeasibleSet::new(&problem));
        let clusters = clusters(&scorer, &feasible_set, 400);
        let mut members: Vec<usize> = clusters.iter().flat_map(|cluster| cluster.members.clone()).collect();
        members.sort_unstable();
        assert_eq!((clusters.len(), members), (400, Vec::from_iter(0..3_000)));
        let small = Scorer::new(&problem.aggregated(&clusters));
        for plan in with_search(&scorer, |search| search.starting_plans(6)) {
            let [whole, near] = [&scorer, &small].map(|scorer| scorer.score_unless(&plan, None, &|_| false).unwrap());
            let errors = [0, 1].map(|at| (near.values[at] / whole.values[at] - 1.0).abs());
            assert!(whole.feasible() && near.feasible() && errors[0] < 0.01 && errors[1] < 0.06, "{errors:?}");
        }
    }
}
