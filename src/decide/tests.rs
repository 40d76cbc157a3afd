//! The rules of deciding, against worked examples and brute force.

use proptest::prelude::*;

use super::shortlist::Reason;
use super::*;
use crate::model::{DisplayFormat, Sense, Unit};

pub fn table(rows: &[impl AsRef<[f64]>]) -> Table {
    let criterion = |name: &str| Criterion::new(name, Sense::Min, DisplayFormat::plain(name));
    let criteria = ["a", "b", "c", "d"][..rows[0].as_ref().len()].iter().map(|name| criterion(name)).collect();
    let ids = (1..=rows.len()).map(|id| id.to_string()).collect();
    Table::new(criteria, ids, rows.iter().flat_map(|row| row.as_ref().to_vec()).collect())
}

/// Mean trips of 340, 400 and 720 m among 1,000 people, against a reach that is maximised.
pub fn clinics() -> Table {
    let display = DisplayFormat { divisor: 1000.0, ..DisplayFormat::new("mean trip", Unit::metres()) };
    let travel = Criterion::new("Travel", Sense::Min, display);
    let reach = Criterion::new("Reach", Sense::Max, DisplayFormat::new("number reached", Unit::new("people")));
    Table::new(
        vec![travel, reach],
        ["1", "2", "3"].map(String::from).to_vec(),
        vec![340e3, 100.0, 400e3, 700.0, 720e3, 900.0],
    )
}

pub fn people(weights: &[&[f64]]) -> Vec<Stakeholder> {
    weights.iter().map(|weights| Stakeholder::new("Board", weights.to_vec())).collect()
}

#[test]
fn scaling_runs_from_best_to_worst_and_a_constant_is_zero() {
    assert_eq!([0, 1, 2].map(|row| clinics().scaled(row)[1]), [1.0, 0.25, 0.0]);
    let flat = table(&[[0.1 + 0.2, -1e308], [0.3, 1e308]]);
    assert_eq!([flat.scaled(0), flat.scaled(1)], [[0.0, 0.0], [0.0, 1.0]]);
}

#[test]
fn only_chebyshev_reaches_a_dent() {
    let mut dented = table(&[[0.0, 10.0], [6.0, 6.0], [10.0, 0.0]]);
    assert_eq!([0, 1, 2].map(|row| dented.out_of_reach(row)), [false, true, false]);
    assert_eq!(dented.pick(&[0.5, 0.5]), 0);
    dented.judge_by(Scoring::Chebyshev, &[]);
    assert_eq!(dented.pick(&[0.5, 0.5]), 1);
}

#[test]
fn a_tie_never_goes_to_a_beaten_plan() {
    let mut tied = table(&[[1.0, 5.0], [1.0, 2.0], [3.0, 0.0]]);
    for method in [Scoring::Sum, Scoring::Chebyshev] {
        tied.judge_by(method, &[]);
        assert_eq!(tied.ranking(&[1.0, 0.0]), [1, 0, 2]);
    }
    assert_eq!([0, 1].map(|row| tied.beaten_by(row)), [Some(1), None]);
}

#[test]
fn the_compromise_has_the_least_largest_regret() {
    let table = table(&[[0.0, 10.0], [1.0, 7.0], [5.0, 5.0], [10.0, 0.0]]);
    let people = people(&[&[1.0, 0.0], &[0.0, 1.0]]);
    let consensus = table.consensus(&people);
    assert_eq!((&consensus.picks[..], consensus.compromise, consensus.regret(&table, 1, 1)), (&[0, 3][..], 2, 0.7));
    let shortlist: Vec<_> = table.shortlist(&people).into_iter().map(|entry| (entry.row, entry.reasons[0])).collect();
    assert_eq!(shortlist, [(2, Reason::Compromise), (1, Reason::Knee), (0, Reason::Best(0)), (3, Reason::Best(1))]);
}

#[test]
fn site_shares_match_the_geometry_and_add_up() {
    // The middle plan wins while the first weight is between 1/4 and 3/4.
    let table = table(&[[0.0, 4.0], [1.0, 1.0], [4.0, 0.0]]);
    let sites = [["w", "x"], ["w", "y"], ["w", "z"]].map(|sites| sites.map(String::from));
    let shares = table.site_shares(|row| &sites[row]);
    assert_eq!((&*shares[0].id, shares[0].share, &*shares[1].id), ("w", 1.0, "y"));
    assert!((shares[1].share - 0.5).abs() < 0.025 && (shares[3].share - 0.25).abs() < 0.025, "{shares:?}");
    assert!((shares.iter().map(|site| site.share).sum::<f64>() - 2.0).abs() < 1e-12);
}

#[test]
fn pairwise_answers_give_the_principal_eigenvector() {
    let consistent = Pairwise::new(3, &[2.0, 4.0, 2.0]);
    assert!((consistent.weights[0] - 4.0 / 7.0).abs() < 1e-12 && consistent.consistency_ratio < 1e-12);
    // For three objectives the eigenvector is the rows' geometric means, and the eigenvalue 1 + d + 1/d.
    let (rough, d) = (Pairwise::new(3, &[3.0, 5.0, 3.0]), (9.0_f64 / 5.0).cbrt());
    assert!((rough.weights[0] / rough.weights[1] - 15_f64.cbrt()).abs() < 1e-9);
    assert!((rough.consistency_ratio - (d + 1.0 / d - 2.0) / 2.0 / 0.58).abs() < 1e-9);
    assert!(rough.is_consistent() && !Pairwise::new(3, &[9.0, 1.0 / 9.0, 9.0]).is_consistent());
}

/// `table` with the same stated scale on every objective.
fn on_scale(table: &Table, scale: Option<(f64, f64)>) -> Table {
    let criteria = table.criteria.iter().map(|criterion| Criterion { scale, ..criterion.clone() }).collect();
    Table::new(criteria, table.ids.clone(), table.rows().flat_map(|row| table.values(row).to_vec()).collect())
}

#[test]
fn a_stated_scale_goes_on_beyond_its_ends_and_an_outlier_does_not_move_it() {
    let rows = [[1.0, 7.0], [3.0, 4.0], [900.0, 3.0]];
    assert_eq!((table(&rows[..2]).pick(&[0.7, 0.3]), table(&rows).pick(&[0.7, 0.3])), (0, 1));
    let stated = on_scale(&table(&rows), Some((2.0, 6.0)));
    assert_eq!((stated.scaled(0), stated.pick(&[0.7, 0.3])), (&[-0.25, 1.25][..], 0));
    assert!((stated.minimax(&[0.7, 0.3]).of(&rows[0]) - 0.2).abs() < 1e-12);
}

#[test]
fn ties_twins_and_outliers_are_told_from_the_rest() {
    let tie = |rows: &[[f64; 2]], weights: [f64; 2]| {
        let table = table(rows);
        table.tie_for_first(&table.ranking(&weights), &weights).map(|tie| (tie.rows.len(), tie.is_exact))
    };
    let rows = [[0.0, 10.0], [5.0, 5.0], [10.0, 0.0]];
    let ties = [[0.5, 0.5], [0.5006, 0.4994], [0.6, 0.4]].map(|weights| tie(&rows, weights));
    assert_eq!(ties, [Some((2, true)), Some((1, false)), None]);

    // Pairs of twins along a line, and one plan far off it.
    let pairs = (0..15).flat_map(|at| [0.0, 0.1].map(|twin| [f64::from(at) + twin, 15.0 - f64::from(at) - twin]));
    let front = table(&pairs.chain([[500.0, 0.0]]).collect::<Vec<_>>());
    assert_eq!((front.bulk(0), front.bulk(1)), ((0.0, 14.1), (0.0, 15.0)));
    let leaders = front.leaders(&front.ranking(&[1.0, 0.0]));
    assert!(leaders.iter().enumerate().all(|(row, &leader)| leader == row - row % 2), "{leaders:?}");
    assert_eq!(Vec::from_iter(front.beating(&[3.05, 12.5])), [6]);
}

fn any_table(objectives: usize) -> impl Strategy<Value = Table> {
    let row = prop::collection::vec((0..12).prop_map(f64::from), objectives);
    let scale = prop::sample::select(vec![None, None, Some((6.0, 9.0))]);
    (prop::collection::vec(row, 1..14), scale).prop_map(|(rows, scale)| on_scale(&table(&rows), scale))
}

proptest! {
    #![proptest_config(crate::testing::seeded(128))]

    #[test]
    fn the_pick_holds_inside_its_stable_range_and_no_further(
        mut table in any_table(3),
        raw in prop::array::uniform3(0.05..1.0_f64),
        chebyshev: bool,
    ) {
        table.judge_by(if chebyshev { Scoring::Chebyshev } else { Scoring::Sum }, &[]);
        let weights = raw.map(|weight| weight / raw.iter().sum::<f64>());
        let (pick, (low, high)) = (table.pick(&weights), table.stability(&weights, 0));
        prop_assert_eq!(pick, table.ranking(&weights)[0]);
        let pick_at = |share: f64| table.pick(&with_weight(&weights, 0, share));
        prop_assert!((1..20).all(|step| pick_at(low + (high - low) * f64::from(step) / 20.0) == pick));
        prop_assert!((low < 1e-5 || pick_at(low - 1e-6) != pick) && (high > 1.0 - 1e-5 || pick_at(high + 1e-6) != pick));
    }

    #[test]
    fn reach_agrees_with_trying_many_weights(table in any_table(3)) {
        const STEPS: u32 = 40;
        let grid = (0..=STEPS).flat_map(|a| (0..=STEPS - a).map(move |b| [a, b, STEPS - a - b]));
        let mut lag = vec![f64::INFINITY; table.ids.len()];
        for weights in grid.map(|steps| steps.map(|step| f64::from(step) / f64::from(STEPS))) {
            let best = table.score(table.pick(&weights), &weights);
            table.rows().for_each(|row| lag[row] = lag[row].min(table.score(row, &weights) - best));
        }
        for row in table.rows() {
            let agrees = if table.out_of_reach(row) { lag[row] > 1e-10 } else { lag[row] < 2.0 / f64::from(STEPS) };
            prop_assert!(agrees, "row {row} lags by {}", lag[row]);
        }
    }
}
