use super::*;
use crate::allocate::flow;

fn subproblem<'a>(load: &'a [f64], sites: usize, spare: f64, rng: &mut ChaCha8Rng) -> Subproblem<'a, i64> {
    let capacity = (load.iter().sum::<f64>() * spare / sites as f64).ceil();
    let mut column = |_| load.iter().map(|_| rng.random_range(0..1_000_000)).collect();
    Subproblem {
        sites: (0..sites).collect(),
        load,
        outsize: f64::MAX,
        least: vec![0.0; sites],
        capacity: vec![capacity; sites],
        cost: (0..sites).map(&mut column).collect(),
    }
}

fn total(subproblem: &Subproblem<i64>, evolved: &Evolved) -> Option<f64> {
    let cost = |piece: &Piece| piece.amount * subproblem.cost[piece.site as usize][piece.point as usize] as f64;
    (evolved.overload == 0.0).then(|| evolved.pieces.iter().map(cost).sum())
}

fn brute_force(subproblem: &Subproblem<i64>, point: usize, room: &mut [f64]) -> Option<f64> {
    let Some(&load) = subproblem.load.get(point) else {
        let is_filled = |site: usize| subproblem.capacity[site] - room[site] >= subproblem.least[site];
        return (0..room.len()).all(is_filled).then_some(0.0);
    };
    let place = |site: usize| {
        room[site] -= load;
        let rest = (room[site] >= 0.0).then(|| brute_force(subproblem, point + 1, room)).flatten();
        room[site] += load;
        Some(rest? + load * subproblem.cost[site][point] as f64)
    };
    (0..subproblem.cost.len()).filter_map(place).reduce(f64::min)
}

/// Runs `check` on seeded tight instances, with their flows and their least totals.
fn on_small_cases(mut check: impl FnMut(&Subproblem<i64>, &Flow<i64>, Option<f64>)) {
    for seed in 0..150 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let load: Vec<f64> = (0..9).map(|_| f64::from(rng.random_range(1..40))).collect();
        let subproblem = subproblem(&load, 3, if seed % 3 == 0 { 1.0 } else { 1.08 }, &mut rng);
        let flow = flow::solve(&subproblem, &[Some(0); 3], &|_| false).unwrap();
        check(&subproblem, &flow, brute_force(&subproblem, 0, &mut subproblem.capacity.clone()));
    }
}

#[test]
fn small_cases_are_solved_and_proved() {
    on_small_cases(|subproblem, flow, truth| {
        let evolved = solve(subproblem, flow, &AllocationSettings::default(), 1);
        assert_eq!(total(subproblem, &evolved), truth);
        assert!(evolved.exact);
    });
}

#[test]
fn least_loads_are_met_at_the_least_total() {
    for seed in 0..300 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let load: Vec<f64> = (0..8).map(|_| f64::from(rng.random_range(1..40))).collect();
        let mut subproblem = subproblem(&load, 3, [1.1, 1.5, 9.0][seed as usize % 3], &mut rng);
        subproblem.least = (0..3).map(|_| (load.iter().sum::<f64>() * rng.random_range(0.2..0.333)).floor()).collect();
        let flow = flow::solve(&subproblem, &[Some(0); 3], &|_| false).unwrap();
        let evolved = solve(&subproblem, &flow, &AllocationSettings::default(), 1);
        assert_eq!(
            total(&subproblem, &evolved),
            brute_force(&subproblem, 0, &mut subproblem.capacity.clone()),
            "{seed}"
        );
        assert!(evolved.exact, "{seed}");
    }
}

#[test]
fn evolution_alone_reaches_nearly_every_small_optimum() {
    let (mut reached, mut feasible) = (0, 0);
    on_small_cases(|subproblem, flow, truth| {
        // Packings with no room to spare are left to the branch and bound.
        if subproblem.capacity.iter().sum::<f64>() < subproblem.load.iter().sum::<f64>() + 3.0 {
            return;
        }
        let genes = Genes::all(subproblem, flow);
        let start = Some(genes.encode(&rounded(subproblem, flow)));
        let settings = AllocationSettings { generations: Some(30), ..AllocationSettings::default() };
        let best = evolve(&genes, start, &settings, &mut ChaCha8Rng::seed_from_u64(1), &mut (0, 0));
        feasible += usize::from(truth.is_some());
        reached += usize::from(best.overload == 0.0 && Some(best.cost) == truth);
    });
    assert!(reached * 100 >= feasible * 90, "{reached} of {feasible}");
}

#[test]
fn the_unseeded_form_improves_over_generations() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    let load: Vec<f64> = (0..60).map(|_| f64::from(rng.random_range(1..20))).collect();
    let subproblem = subproblem(&load, 4, 1.2, &mut rng);
    let flow = flow::solve(&subproblem, &[Some(0); 4], &|_| false).unwrap();
    let totals = [1, 10, 40, 400].map(|generations| {
        let settings =
            AllocationSettings { seeded: false, generations: Some(generations), ..AllocationSettings::default() };
        total(&subproblem, &solve(&subproblem, &flow, &settings, 5)).unwrap()
    });
    assert!(totals.is_sorted_by(|earlier, later| earlier > later), "{totals:?}");
    assert!(totals[0] > flow.total * 1.5 && totals[3] < flow.total * 1.05, "{totals:?} against {}", flow.total);
}
