//! Small invented studies that mix every objective and every rule.

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use sitefront::Scenario;

pub type Place = [f64; 2];

#[derive(Clone, Debug)]
pub struct Home {
    pub at: Place,
    pub weight: f64,
    pub load: f64,
    pub prefers: &'static str,
}

#[derive(Clone, Debug)]
pub struct Site {
    pub at: Place,
    pub cost: f64,
    pub capacity: f64,
    pub appeal: f64,
    pub kind: &'static str,
    pub status: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    Travel,
    Worst,
    Coverage,
    Decay,
    TotalCost,
    Count,
    MostAppeal,
    Near,
    NearDecay,
    Far,
    Dispersion,
    Gini,
    Changes,
    Preference,
    Capture { huff: bool, reply: usize },
}

/// The one feature that `near` and `far` measure to.
pub const LANDMARK: Place = [1300.0, 1600.0];

#[derive(Clone, Debug, Default)]
pub struct Case {
    pub homes: Vec<Home>,
    pub sites: Vec<Site>,
    pub goals: Vec<Goal>,
    pub open: [usize; 2],
    pub capacities: bool,
    pub preferences: bool,
    pub mismatch_cost: Option<f64>,
    pub unserved_cost: Option<f64>,
    pub min_spacing: Option<f64>,
    pub max_travel: Option<f64>,
    pub budget: Option<f64>,
    pub max_closed: Option<usize>,
    pub require: Option<usize>,
    pub forbid: Option<usize>,
}

impl Case {
    /// Homes and candidate sites with no rule but the count.
    pub fn plain(seed: u64, homes: usize, sites: usize, open: usize, goals: &[Goal]) -> Self {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let place = |rng: &mut ChaCha8Rng| [(); 2].map(|()| rng.random_range(1000.0..2000.0));
        let whole = |rng: &mut ChaCha8Rng, range| f64::from(rng.random_range::<u32, std::ops::Range<u32>>(range));
        let home = |rng: &mut ChaCha8Rng| {
            let prefers = *["", "", "A", "B"].choose(rng).unwrap();
            Home { at: place(rng), weight: whole(rng, 1..30), load: whole(rng, 1..10), prefers }
        };
        let site = |rng: &mut ChaCha8Rng, at: usize| Site {
            at: place(rng),
            cost: whole(rng, 500..9000),
            capacity: whole(rng, 9..26),
            appeal: rng.random_range(1.0..3.0),
            kind: ["A", "B"][at % 2],
            status: "candidate",
        };
        Self {
            homes: (0..homes).map(|_| home(rng)).collect(),
            sites: (0..sites).map(|at| site(rng, at)).collect(),
            goals: goals.to_vec(),
            open: [open; 2],
            ..Self::default()
        }
    }

    pub fn mixed(seed: u64) -> Self {
        use Goal::*;
        let rng = &mut ChaCha8Rng::seed_from_u64(!seed);
        let capacities = rng.random_bool(0.4);
        let mut case = Self { capacities, ..Self::plain(seed, if capacities { 6 } else { 20 }, 10, 3, &[]) };
        case.open = *[[3, 3], [2, 3], [1, 3], if capacities { [2, 2] } else { [3, 5] }].choose(rng).unwrap();
        let mut statuses =
            ["rival", "existing", "existing", "forbidden", ["required", "candidate"].choose(rng).unwrap()].to_vec();
        statuses.resize(10, "candidate");
        statuses.shuffle(rng);
        case.sites.iter_mut().zip(statuses).for_each(|(site, status)| site.status = status);
        if rng.random_bool(0.3) {
            case.homes.iter_mut().for_each(|home| home.load = 5.0);
        }
        case.homes[0].weight *= f64::from(rng.random_bool(0.8));
        case.homes[1].prefers = "A";
        case.preferences = rng.random_bool(0.4);
        case.mismatch_cost = (case.preferences && rng.random()).then_some(200.0);
        case.unserved_cost = rng.random_bool(0.3).then_some(450.0);
        case.min_spacing = rng.random_bool(0.3).then_some(200.0);
        case.max_travel = rng.random_bool(0.3).then_some(650.0);
        case.budget = rng.random_bool(0.3).then_some(15_000.0);
        case.max_closed = rng.random_bool(0.3).then_some(1);
        let mut candidates = (0..10).filter(|&site| case.sites[site].status == "candidate");
        (case.require, case.forbid) =
            (candidates.next().filter(|_| rng.random_bool(0.2)), candidates.next().filter(|_| rng.random_bool(0.2)));
        let mut goals = vec![
            Travel, Worst, Coverage, Decay, TotalCost, Count, MostAppeal, Near, NearDecay, Far, Dispersion, Gini,
            Changes,
        ];
        goals.extend([(false, 0), (true, 0), (false, 2), (true, 1)].map(|(huff, reply)| Capture { huff, reply }));
        goals.extend(case.preferences.then_some(Preference));
        let count = *[1, 1, 2, 2, 3, 4, 8].choose(rng).unwrap();
        case.goals = goals.sample(rng, count).copied().collect();
        if rng.random_bool(0.3) {
            // Nobody lives here, and it is beyond every limit on travel.
            case.homes.push(Home { at: [2600.0, 2300.0], weight: 0.0, load: 0.0, prefers: "" });
        }
        case
    }

    fn text(&self, more: &str) -> String {
        let line = |key: &str, value: Option<f64>| value.map(|value| format!("{key} = {value}\n")).unwrap_or_default();
        let list =
            |key: &str, site: Option<usize>| site.map(|site| format!("{key} = [\"s{site}\"]\n")).unwrap_or_default();
        let when = |wanted: bool, text: &'static str| if wanted { text } else { "" };
        let goal = |(at, goal): (usize, &Goal)| {
            let settings = match goal {
                Goal::Travel => "'travel'",
                Goal::Worst => "'worst_travel'",
                Goal::Coverage => "'coverage'\nradius = 300",
                Goal::Decay => "'decay_coverage'\ndecay = 0.003\nradius = 500",
                Goal::TotalCost => "'total_cost'\nrate = 0.25",
                Goal::Count => "'site_count'",
                Goal::MostAppeal => "'site_sum'\ncolumn = 'appeal'\nsense = 'max'",
                Goal::Near => "'near'\nlayer = 'landmark'",
                Goal::NearDecay => "'near'\nlayer = 'landmark'\ndecay = 0.002",
                Goal::Far => "'far'\nlayer = 'landmark'",
                Goal::Dispersion => "'dispersion'",
                Goal::Gini => "'gini'",
                Goal::Changes => "'changes'",
                Goal::Preference => "'preference'",
                Goal::Capture { huff, reply } => {
                    &format!("'capture'\nreply = {reply}\n{}", when(*huff, "rule = 'huff'\npower = 1.5"))
                }
            };
            format!("[[objective]]\nname = 'goal {at}'\nkind = {settings}\n")
        };
        [
            "[demand]\nfile = 'homes.csv'\nweight = 'weight'\n",
            when(self.capacities, "load = 'load'\n"),
            when(self.preferences, "prefers = 'prefers'\n"),
            "[sites]\nfile = 'sites.csv'\ncost = 'cost'\nattractiveness = 'appeal'\ntype = 'kind'\nstatus = 'status'\n",
            when(self.capacities, "capacity = 'capacity'\n"),
            "[layers.landmark]\nfile = 'landmark.csv'\n[allocation]\n",
            &(line("mismatch_cost", self.mismatch_cost) + &line("unserved_cost", self.unserved_cost)),
            &format!("[constraints]\nopen = {:?}\n", self.open),
            &(line("min_spacing", self.min_spacing)
                + &line("max_travel", self.max_travel)
                + &line("budget", self.budget)),
            &line("max_closed", self.max_closed.map(|most| most as f64)),
            &(list("require", self.require) + &list("forbid", self.forbid)),
            &self.goals.iter().enumerate().map(goal).collect::<String>(),
            more,
        ]
        .concat()
    }

    /// The study, with `more` scenario text, and with its rows in another order if a `shuffle` seed is given.
    pub fn load(&self, more: &str, shuffle: Option<u64>) -> Scenario {
        let table = |header: &str, mut rows: Vec<String>| {
            shuffle.into_iter().for_each(|seed| rows.shuffle(&mut ChaCha8Rng::seed_from_u64(seed)));
            format!("{header}\n{}\n", rows.join("\n"))
        };
        let home = |(id, Home { at: [x, y], weight, load, prefers }): (usize, &Home)| {
            format!("h{id},{x},{y},{weight},{load},{prefers}")
        };
        let site = |(id, Site { at: [x, y], cost, capacity, appeal, kind, status }): (usize, &Site)| {
            format!("s{id},{x},{y},{cost},{capacity},{appeal},{kind},{status}")
        };
        let homes = table("id,x,y,weight,load,prefers", self.homes.iter().enumerate().map(home).collect());
        let sites = table("id,x,y,cost,capacity,appeal,kind,status", self.sites.iter().enumerate().map(site).collect());
        let landmark = format!("x,y\n{},{}\n", LANDMARK[0], LANDMARK[1]);
        super::load(&self.text(more), &[("homes.csv", &homes), ("sites.csv", &sites), ("landmark.csv", &landmark)])
    }
}
