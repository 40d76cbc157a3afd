//! Fairness, other ways of travelling, forecasts, sizes and the rules on loads and counts, against brute force.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use sitefront::{Algorithm, ErrorKind, Scenario};

use super::case::Place;
use super::{close, load, same_front, solve, values};

const HOMES: usize = 6;
const PLACES: usize = 6;
/// The first places are open today.
const EXISTING: usize = 2;
const BUS_CAP: f64 = 700.0;
/// Name, capacity, least load and added cost.
const SIZES: [(&str, f64, f64, f64); 2] = [("small", 22.0, 0.0, 0.0), ("large", 60.0, 20.0, 900.0)];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Travel,
    TotalCost,
    Backup,
    Expected,
    Equitable,
    Percentile,
    WorstGroup,
    GroupGap,
    WorseOff,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Counting {
    Everyone,
    Elderly,
    WorstForecast,
    MeanForecast,
}

#[derive(Debug)]
struct Goal {
    kind: Kind,
    counting: Counting,
    by_bus: bool,
    /// The worst value that a plan may have.
    limit: Option<f64>,
}

impl Goal {
    fn sign(&self) -> f64 {
        if matches!(self.kind, Kind::Backup | Kind::Expected) { -1.0 } else { 1.0 }
    }

    fn text(&self, at: usize) -> String {
        let kind = match self.kind {
            Kind::Travel => "'travel'",
            Kind::TotalCost => "'total_cost'",
            Kind::Backup => "'coverage'\nradius = 600\ntimes = 2",
            Kind::Expected => "'coverage'\nradius = 450\nbusy = 0.4",
            Kind::Equitable => "'equitable_travel'\naversion = 1.5",
            Kind::Percentile => "'percentile_travel'\nshare = 0.75",
            Kind::WorstGroup => "'worst_group'",
            Kind::GroupGap => "'group_gap'",
            Kind::WorseOff => "'worse_off'\nmargin = 40",
        };
        let counting = match self.counting {
            Counting::Everyone => "",
            Counting::Elderly => "weight = 'elderly'\n",
            Counting::WorstForecast => "across = 'worst'\n",
            Counting::MeanForecast => "across = 'mean'\n",
        };
        let side = if self.sign() > 0.0 { "at_most" } else { "at_least" };
        let limit = self.limit.map(|limit| format!("{side} = {limit}\n")).unwrap_or_default();
        let by = if self.by_bus { "by = 'bus'\n" } else { "" };
        format!("[[objective]]\nname = 'goal {at}'\nkind = {kind}\n{counting}{by}{limit}")
    }
}

#[derive(Debug)]
struct Site {
    id: String,
    place: usize,
    loads: [f64; 2],
    cost: f64,
}

#[derive(Debug)]
struct Town {
    homes: Vec<Place>,
    /// Today's weights, then any forecasts.
    weights: Vec<Vec<f64>>,
    elderly: Vec<f64>,
    places: Vec<Place>,
    capacity: Option<f64>,
    min_load: Option<f64>,
    has_sizes: bool,
    goes_to_nearest: bool,
    /// One site at least in each half of the places, by parity.
    has_quota: bool,
    add: Option<usize>,
    close: Option<usize>,
    goals: Vec<Goal>,
}

impl Town {
    fn random(seed: u64) -> Self {
        use Kind::*;
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let mut spots = |count| (0..count).map(|_| [(); 2].map(|()| rng.random_range(1000.0..2000.0))).collect();
        let (homes, places) = (spots(HOMES), spots(PLACES));
        let columns = if rng.random_bool(0.4) { 3 } else { 1 };
        let mut column = |range: std::ops::Range<u32>| {
            (0..HOMES).map(|_| f64::from(rng.random_range(range.clone()))).collect::<Vec<f64>>()
        };
        let (weights, mut elderly) = ((0..columns).map(|_| column(3..14)).collect(), column(0..4));
        elderly[0] += 1.0;
        let kinds = [Travel, TotalCost, Backup, Expected, Equitable, Percentile, WorstGroup, GroupGap, WorseOff];
        let countings = [Counting::Everyone, Counting::Elderly, Counting::WorstForecast, Counting::MeanForecast];
        let count = rng.random_range(1..=3);
        let goal = |_| Goal {
            kind: *kinds.choose(rng).unwrap(),
            counting: *countings[..=columns].choose(rng).unwrap(),
            by_bus: rng.random_bool(0.3),
            limit: None,
        };
        let mut town = Self {
            homes,
            weights,
            elderly,
            places,
            goals: (0..count).map(goal).collect(),
            capacity: rng.random_bool(0.3).then_some(30.0),
            min_load: rng.random_bool(0.3).then_some(12.0),
            has_sizes: rng.random_bool(0.3),
            goes_to_nearest: rng.random_bool(0.25),
            has_quota: rng.random_bool(0.3),
            add: rng.random_bool(0.2).then_some(2),
            close: rng.random_bool(0.2).then_some(1),
        };
        let mut costs: Vec<f64> = town.feasible().iter().map(|values| town.goals[0].sign() * values[0]).collect();
        costs.sort_by(f64::total_cmp);
        // A little beyond a middling plan's value, so that rounding decides nothing.
        let middle = costs.get(costs.len() / 2).map(|cost| (town.goals[0].sign() * (cost + 1e-3)).max(0.0));
        town.goals[0].limit = middle.filter(|_| rng.random_bool(0.3));
        town
    }

    fn scenario(&self, search: &str) -> Scenario {
        let when = |wanted: bool, text: &str| if wanted { text.to_owned() } else { String::new() };
        let line = |key: &str, value: Option<f64>| value.map(|value| format!("{key} = {value}\n")).unwrap_or_default();
        let size = |(name, most, least, cost)| {
            format!("[[sites.size]]\nname = '{name}'\ncapacity = {most}\nmin_load = {least}\ncost = {cost}\n")
        };
        let text = [
            "[demand]\nfile = 'homes.csv'\nweight = 'now'\ngroup = 'ward'\n".to_owned(),
            when(self.weights.len() > 1, "forecasts = ['low', 'high']\n"),
            "[sites]\nfile = 'sites.csv'\nstatus = 'status'\ncost = 500\n".to_owned(),
            line("capacity", self.capacity) + &line("min_load", self.min_load),
            when(self.has_sizes, &SIZES.map(size).concat()),
            format!("[travel_by.bus]\nmetric = 'manhattan'\nunserved_cost = {BUS_CAP}\n"),
            when(self.goes_to_nearest, "[allocation]\nmethod = 'nearest'\n"),
            when(self.has_quota, "[[quota]]\neach = 'half'\nmin = 1\n"),
            format!("[search]\n{search}\n[constraints]\nopen = [2, 3]\n"),
            line("add", self.add.map(|it| it as f64)) + &line("close", self.close.map(|it| it as f64)),
            self.goals.iter().enumerate().map(|(at, goal)| goal.text(at)).collect(),
        ];
        let home = |(at, [x, y]): (usize, &Place)| {
            let [now, low, high] = [0, 1, 2].map(|column| self.weights[column % self.weights.len()][at]);
            format!("{x},{y},{now},{low},{high},{},w{}\n", self.elderly[at], at % 3)
        };
        let place = |(at, [x, y]): (usize, &Place)| {
            format!("s{at},{x},{y},{},h{}\n", if at < EXISTING { "existing" } else { "" }, at % 2)
        };
        let homes =
            format!("x,y,now,low,high,elderly,ward\n{}", String::from_iter(self.homes.iter().enumerate().map(home)));
        let sites = format!("id,x,y,status,half\n{}", String::from_iter(self.places.iter().enumerate().map(place)));
        load(&text.concat(), &[("homes.csv", &homes), ("sites.csv", &sites)])
    }

    fn sites(&self) -> Vec<Site> {
        let of_place = |place: usize| {
            if self.has_sizes && place >= EXISTING {
                let sized = |(name, most, least, cost)| Site {
                    id: format!("s{place}/{name}"),
                    place,
                    loads: [least, most],
                    cost: 500.0 + cost,
                };
                return SIZES.map(sized).into();
            }
            let loads = [self.min_load.unwrap_or(0.0), self.capacity.unwrap_or(f64::INFINITY)];
            vec![Site { id: format!("s{place}"), place, loads, cost: 500.0 }]
        };
        (0..PLACES).flat_map(of_place).collect()
    }

    fn trip(&self, home: usize, place: usize, by_bus: bool) -> f64 {
        let [east, north] = [0, 1].map(|axis| (self.homes[home][axis] - self.places[place][axis]).abs());
        if by_bus { east + north } else { east.hypot(north) }
    }

    fn nearest(&self, home: usize, places: impl Iterator<Item = usize>, by_bus: bool) -> f64 {
        places.map(|place| self.trip(home, place, by_bus)).fold(if by_bus { BUS_CAP } else { f64::INFINITY }, f64::min)
    }

    /// Everyone's trip in the cheapest allocation that keeps each load in range.
    fn allocate(&self, plan: &[&Site], weights: &[f64]) -> Option<Vec<f64>> {
        let trips_of = |code: usize| {
            let chosen = |home: usize| code / plan.len().pow(home as u32) % plan.len();
            let load = |at: usize| (0..HOMES).filter(|&home| chosen(home) == at).map(|home| weights[home]).sum::<f64>();
            let trip = |home: usize| self.trip(home, plan[chosen(home)].place, false);
            let is_nearest = |home| trip(home) == self.nearest(home, plan.iter().map(|site| site.place), false);
            let fits = plan.iter().enumerate().all(|(at, site)| (site.loads[0]..=site.loads[1]).contains(&load(at)));
            (fits && (!self.goes_to_nearest || (0..HOMES).all(is_nearest))).then(|| (0..HOMES).map(trip).collect())
        };
        let total = |trips: &Vec<f64>| trips.iter().zip(weights).map(|(trip, weight)| trip * weight).sum::<f64>();
        (0..plan.len().pow(HOMES as u32)).filter_map(trips_of).min_by(|a, b| total(a).total_cmp(&total(b)))
    }

    fn measure(&self, goal: &Goal, plan: &[&Site], weights: &[f64], allocated: &[f64]) -> f64 {
        let places = || plan.iter().map(|site| site.place);
        let trip = |home: usize| if goal.by_bus { self.nearest(home, places(), true) } else { allocated[home] };
        let sum = |term: &dyn Fn(usize) -> f64| (0..HOMES).map(|home| weights[home] * term(home)).sum::<f64>();
        let in_reach = |home, radius| places().filter(|&place| self.trip(home, place, goal.by_bus) <= radius).count();
        let ward_mean =
            |ward| sum(&|home| f64::from(home % 3 == ward) * trip(home)) / sum(&|home| f64::from(home % 3 == ward));
        // A ward with nobody in it has a mean of NaN, which `min` and `max` pass over.
        let among_wards = |pick: fn(f64, f64) -> f64| (0..3).map(ward_mean).fold(f64::NAN, pick);
        let people = sum(&|_| 1.0);
        match goal.kind {
            Kind::Travel => sum(&trip),
            Kind::TotalCost => sum(&trip) + plan.iter().map(|site| site.cost).sum::<f64>(),
            Kind::Backup => sum(&|home| f64::from(in_reach(home, 600.0) >= 2)),
            Kind::Expected => sum(&|home| 1.0 - 0.4_f64.powi(in_reach(home, 450.0) as i32)),
            Kind::Equitable => {
                let kappa = 1.5 * sum(&trip) / sum(&|home| trip(home).powi(2));
                (sum(&|home| (kappa * trip(home)).exp()) / people).ln() / kappa
            }
            Kind::Percentile => {
                let is_enough = |longest: &f64| sum(&|home| f64::from(trip(home) <= *longest)) >= 0.75 * people;
                (0..HOMES).map(trip).filter(is_enough).fold(f64::INFINITY, f64::min)
            }
            Kind::WorstGroup => among_wards(f64::max),
            Kind::GroupGap => among_wards(f64::max) - among_wards(f64::min),
            Kind::WorseOff => sum(&|home| f64::from(trip(home) > self.nearest(home, 0..EXISTING, goal.by_bus) + 40.0)),
        }
    }

    /// A plan's values, or `None` if it is infeasible.
    fn values(&self, plan: &[&Site]) -> Option<Vec<f64>> {
        let count = |test: &dyn Fn(usize) -> bool| plan.iter().filter(|site| test(site.place)).count();
        let kept = count(&|place| place < EXISTING);
        let obeys = (2..=3).contains(&plan.len())
            && plan.iter().all(|site| count(&|place| place == site.place) == 1)
            && self.add.is_none_or(|add| plan.len() - kept == add)
            && self.close.is_none_or(|close| EXISTING - kept == close)
            && (!self.has_quota || (0..2).all(|half| count(&|place| place % 2 == half) >= 1));
        let allocate = |weights: &Vec<f64>| self.allocate(plan, weights);
        let trips: Vec<Vec<f64>> = obeys.then(|| self.weights.iter().map(allocate).collect::<Option<_>>())??;
        let value = |goal: &Goal| {
            let each = self.weights.iter().zip(&trips).map(|(weights, trips)| self.measure(goal, plan, weights, trips));
            let value = match goal.counting {
                Counting::Everyone => self.measure(goal, plan, &self.weights[0], &trips[0]),
                Counting::Elderly => self.measure(goal, plan, &self.elderly, &trips[0]),
                Counting::WorstForecast => goal.sign() * each.map(|value| goal.sign() * value).fold(f64::MIN, f64::max),
                Counting::MeanForecast => each.sum::<f64>() / trips.len() as f64,
            };
            goal.limit.is_none_or(|limit| goal.sign() * (value - limit) <= 0.0).then_some(value)
        };
        self.goals.iter().map(value).collect()
    }

    /// Every set of two or three sites, as ids, with its values.
    fn plans(&self) -> Vec<(Vec<String>, Option<Vec<f64>>)> {
        let sites = self.sites();
        let of_bits = |bits: u32| {
            let plan: Vec<&Site> = (0..sites.len()).filter(|at| bits >> at & 1 == 1).map(|at| &sites[at]).collect();
            (plan.iter().map(|site| site.id.clone()).collect(), self.values(&plan))
        };
        (0..1_u32 << sites.len()).filter(|bits| (2..=3).contains(&bits.count_ones())).map(of_bits).collect()
    }

    fn feasible(&self) -> Vec<Vec<f64>> {
        self.plans().into_iter().filter_map(|(_, values)| values).collect()
    }

    fn exact_front(&self) -> Vec<Vec<f64>> {
        let no_worse = |a: &[f64], b: &[f64]| {
            self.goals
                .iter()
                .zip(a.iter().zip(b))
                .all(|(goal, (&a, &b))| goal.sign() * (a - b) <= 0.0 || close(&[a], &[b]))
        };
        super::front_of(self.feasible(), no_worse)
    }
}

#[test]
fn every_plan_is_judged_and_valued_as_by_brute_force() {
    for seed in 0..60 {
        let town = Town::random(seed);
        let scenario = town.scenario("");
        for (ids, truth) in town.plans() {
            let found = scenario.evaluate(&ids).unwrap();
            assert_eq!(
                found.violations.is_empty(),
                truth.is_some(),
                "seed {seed}: {ids:?} gives {found:?} in {town:?}"
            );
            let is_right = truth.as_ref().is_none_or(|truth| close(truth, &found.values));
            assert!(is_right, "seed {seed}: {ids:?} gives {found:?}, but is really {truth:?} in {town:?}");
        }
    }
}

#[test]
fn complete_methods_find_the_whole_front_and_others_only_true_plans() {
    use Algorithm::*;
    let mut solved = 0;
    for seed in 100..262 {
        let (town, turn) = (Town::random(seed), seed as usize % 9);
        let algorithm = [Auto, Nsga2, Exhaustive, Nsga2, Nsga2Plain, WeightedSum, Ga, Annealing, Greedy][turn];
        let (exact, is_complete) = (town.exact_front(), turn < 4);
        // A short search shows as well as a long one that its plans are true.
        match solve(&town.scenario(if is_complete { "" } else { "generations = 12\ncooling = 0.3" }), algorithm) {
            Err(error) => {
                assert!(
                    error.kind() == ErrorKind::Infeasible && (exact.is_empty() || !is_complete),
                    "seed {seed}: {error}"
                );
            }
            Ok(front) => {
                let (feasible, found) = (town.feasible(), values(&front));
                assert!(
                    found.iter().all(|plan| feasible.iter().any(|truth| close(plan, truth))),
                    "seed {seed}: {town:?}"
                );
                let must_be_whole = is_complete || front.is_proven();
                assert!(
                    !must_be_whole || same_front(&found, &exact),
                    "seed {seed}: {found:?}, not {exact:?}, in {town:?}"
                );
                solved += 1;
            }
        }
    }
    assert!(solved > 110, "only {solved} cases have a plan");
}
