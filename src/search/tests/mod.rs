//! The search's parts against brute force.

mod bounds;
mod measurands;
mod moves;

use std::sync::atomic::AtomicBool;
use std::time::Instant;

use rand::{RngExt, SeedableRng};

use super::context::Context;
use super::state::Search;
use super::{Progress, Request, Rng, SearchSettings};
use crate::clock::Clock;
use crate::evaluate::{Scored, Scorer};
use crate::model::{Plan, Problem};

/// An invented town on a square of 1 km. `sites` and `rest` are scenario text for `[sites]` and for what follows it.
fn town(seed: u64, [points, count]: [usize; 2], sites: &str, rest: &str) -> Problem {
    let (mut rng, folder) = (Rng::seed_from_u64(seed), tempfile::tempdir().unwrap());
    let mut whole = |least: u32, most: u32| rng.random_range(least..=most);
    let homes = (0..points)
        .map(|_| format!("{},{},{},{}\n", whole(1_000, 2_000), whole(1_000, 2_000), whole(0, 9), whole(1, 9)));
    let homes = format!("x,y,people,later\n{}", homes.collect::<String>());
    let site = |at: usize| {
        let [x, y, cost, room] = [whole(1_000, 2_000), whole(1_000, 2_000), whole(1, 9), whole(1, 3) * points as u32];
        format!("{x},{y},{cost},{room},{},{},{}\n", room / 3, u8::from(at < 3), at % 3)
    };
    let plots = format!("x,y,cost,room,least,today,district\n{}", (0..count).map(site).collect::<String>());
    let text = format!(
        "[demand]\nfile = 'homes.csv'\nweight = 'people'\n[sites]\nfile = 'sites.csv'\ncost = 'cost'\n{sites}\n{rest}"
    );
    for (name, text) in [("homes.csv", &homes), ("sites.csv", &plots), ("town.toml", &text)] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let study = crate::scenario::load(&folder.path().join("town.toml").to_string_lossy(), &[]);
    study.unwrap_or_else(|error| panic!("{error}\n{text}")).problem
}

/// Every feasible plan.
fn brute_force(scorer: &Scorer) -> Vec<Scored> {
    let sites = scorer.problem().sites.len();
    let plans = (1..1_u32 << sites).map(|bits| Plan::new((0..sites).filter(|site| bits >> site & 1 == 1)));
    plans.filter_map(|plan| scorer.score_unless(&plan, None, &|_| false)).filter(Scored::feasible).collect()
}

/// Gives `test` a search that has found nothing yet.
fn with_search<T>(scorer: &Scorer, test: impl FnOnce(&mut Search) -> T) -> T {
    let (stop, settings) = (AtomicBool::new(false), SearchSettings::default());
    let clock = Clock::new(&stop, Instant::now(), None);
    let request = Request {
        settings: &settings,
        weights: Vec::new(),
        known: Vec::new(),
        clock: &clock,
        has_every_site: true,
        traces: false,
    };
    test(&mut Search::new(&Context::new(scorer, &clock), &request, f64::MAX, &mut |_: &Progress| {}))
}
