//! Objectives with their own weights, their own travel and several forecasts, against brute force.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use rand::{RngExt, SeedableRng};

use crate::clock::Clock;
use crate::error::{Error, Result};
use crate::evaluate::Scorer;
use crate::model::objective::{Across, Kind, ObjectiveTable};
use crate::model::{
    AllocationSettings, CostColumn, Demand, Forecast, Instance, Measurand, OtherTravel, Problem, Rounding, Rules,
    Sites, Status, Travel, TripSource, Unit,
};
use crate::search::{Algorithm, Request, Rng, SearchSettings, solve};

const POINTS: usize = 30;
const SITES: usize = 12;
const OPEN: usize = 3;
const RADIUS: f64 = 20.0;

struct OnlyRadius;

impl ObjectiveTable for OnlyRadius {
    fn number(&self, key: &str) -> Result<Option<f64>> {
        Ok((key == "radius").then_some(RADIUS))
    }
    fn whole(&self, _: &str) -> Result<Option<usize>> {
        Ok(None)
    }
    fn choice(&self, _: &str, _: &[&'static str]) -> Result<Option<&'static str>> {
        Ok(None)
    }
    fn site_column(&self, _: &str) -> Result<Option<(String, Vec<f64>)>> {
        Ok(None)
    }
    fn layer_distances(&self, _: &str) -> Result<Option<(String, Vec<f64>)>> {
        Ok(None)
    }
    fn groups(&self) -> Option<(String, Arc<[usize]>)> {
        None
    }
    fn locate(&self, _: &str, error: Error) -> Error {
        error
    }
    fn warn(&self, _: &str, _: &str) {}
}

/// The demand's weights, an objective's own and a forecast; and costs by site, for the main travel and another.
struct Case {
    weights: [Vec<f64>; 3],
    costs: [Vec<Vec<f64>>; 2],
}

impl Case {
    fn random(seed: u64) -> Self {
        let mut rng = Rng::seed_from_u64(seed);
        let mut column = || (0..POINTS).map(|_| f64::from(rng.random_range(1..100))).collect::<Vec<_>>();
        Self { weights: [(); 3].map(|()| column()), costs: [(); 2].map(|()| (0..SITES).map(|_| column()).collect()) }
    }

    fn problem(&self, across: Across) -> Problem {
        let ids = |count: usize| (0..count).map(|id| id.to_string()).collect::<Vec<_>>();
        let [demand, own, forecast] = self.weights.clone().map(|weight| {
            Arc::new(Demand {
                ids: ids(POINTS).into(),
                load: weight.clone(),
                weight,
                prefers: None,
                unit: "people".into(),
            })
        });
        let [travel, other] = self.costs.clone().map(|costs| {
            let columns = costs.into_iter().map(CostColumn::Dense).collect();
            Arc::new(Travel::matrix(POINTS, columns, Rounding::default(), Unit::minutes()))
        });
        let sites = Sites {
            ids: ids(SITES),
            capacity: vec![f64::INFINITY; SITES],
            min_load: vec![0.0; SITES],
            place_of: None,
            cost: vec![0.0; SITES],
            attractiveness: vec![1.0; SITES],
            status: vec![Status::Candidate; SITES],
            types: vec![None; SITES],
            type_names: Vec::new(),
            positions: None,
        };
        let (rules, allocation) = (Rules { open: OPEN..=OPEN, ..Rules::default() }, AllocationSettings::default());
        let mut problem = Problem::new(Instance { demand, sites: sites.into(), travel, grid: None, rules, allocation });
        problem.forecasts.push(Forecast { name: "later".into(), demand: forecast });
        problem.other_travel.push(OtherTravel { name: "bus".into(), travel: other, unserved_cost: None });
        let on = |trips| Measurand { weights: None, trips };
        let objectives = [
            ("travel", vec![Measurand { weights: Some(own), trips: TripSource::Main }]),
            ("coverage", vec![on(TripSource::OtherTravel(0))]),
            ("travel", vec![on(TripSource::Main), on(TripSource::Forecast(0))]),
        ];
        for (kind, measurands) in objectives {
            let measured = measurands.into_iter().map(|it| (it.clone(), problem.measured_by(&it))).collect();
            let objective = Kind::named(kind).unwrap().build(kind.into(), &OnlyRadius, measured, across).unwrap();
            problem.objectives.push(objective);
        }
        problem
    }

    /// Signed so that less is better.
    fn values(&self, plan: [usize; OPEN], across: Across) -> [f64; 3] {
        let sum = |weights: usize, travel: usize, of: fn(f64) -> f64| -> f64 {
            let trip =
                |point: usize| plan.map(|site| self.costs[travel][site][point]).into_iter().fold(f64::MAX, f64::min);
            (0..POINTS).map(|point| self.weights[weights][point] * of(trip(point))).sum()
        };
        let (now, later) = (sum(0, 0, |trip| trip), sum(2, 0, |trip| trip));
        let of_both = if across == Across::Worst { now.max(later) } else { (now + later) / 2.0 };
        [sum(1, 0, |trip| trip), -sum(0, 1, |trip| f64::from(trip <= RADIUS)), of_both]
    }

    fn front(&self, across: Across) -> Vec<[f64; 3]> {
        let plans = (0..SITES).flat_map(|a| (0..a).flat_map(move |b| (0..b).map(move |c| [a, b, c])));
        let all: Vec<_> = plans.map(|plan| self.values(plan, across)).collect();
        let beats = |a: &[f64; 3], b: &[f64; 3]| a != b && a.iter().zip(b).all(|(a, b)| a <= b);
        sorted(all.iter().copied().filter(|plan| !all.iter().any(|other| beats(other, plan))).collect())
    }
}

fn sorted(mut front: Vec<[f64; 3]>) -> Vec<[f64; 3]> {
    front.sort_by(|a, b| a.partial_cmp(b).unwrap());
    front.dedup();
    front
}

#[test]
fn searches_and_bounds_agree_with_brute_force_whatever_an_objective_measures() {
    for (seed, across) in (0..6).zip([Across::Mean, Across::Worst].into_iter().cycle()) {
        let (case, stop) = (Case::random(seed), AtomicBool::new(false));
        let (problem, truth) = (case.problem(across), case.front(across));
        let best = |front: &[[f64; 3]], at: usize| front.iter().map(|plan| plan[at]).fold(f64::MAX, f64::min);
        for algorithm in [Algorithm::Exhaustive, Algorithm::Nsga2, Algorithm::WeightedSum] {
            let (settings, clock) =
                (SearchSettings { algorithm, ..Default::default() }, Clock::new(&stop, Instant::now(), None));
            let request = Request {
                settings: &settings,
                weights: Vec::new(),
                known: Vec::new(),
                clock: &clock,
                has_every_site: true,
                traces: false,
            };
            let outcome = solve(&Scorer::new(&problem), &request, &mut |_| {}).unwrap();
            let front = sorted(outcome.front.iter().map(|it| [it.values[0], -it.values[1], it.values[2]]).collect());
            if algorithm != Algorithm::WeightedSum {
                assert_eq!(front, truth, "{algorithm}, seed {seed}");
            }
            for (at, bound) in outcome.certificate.bounds.iter().enumerate() {
                assert_eq!(best(&front, at), best(&truth, at), "{algorithm}, seed {seed}, objective {at}");
                assert!(
                    bound.is_none_or(|bound| bound <= best(&truth, at)),
                    "{algorithm}, seed {seed}, objective {at}"
                );
            }
        }
    }
}
