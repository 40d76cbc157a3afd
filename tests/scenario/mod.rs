//! Scenario files, `check` and `init`, through the real binary.

mod coordinates;
mod errors;
mod formats;
mod init;
mod matrices;
mod models_page;
mod points;
mod roads;
mod surface;
mod tables;
mod travel;

use std::fs;

use crate::util::{Folder, Said, assert_close, assert_holds, numbers};

use serde_json::Value;

/// Three homes on a line, and two plots.
const HOMES: &str = "id,x,y,people,wants\na,1000,1000,10,A\nb,1300,1000,20,\nc,2000,1000,30,B\n";
const PLOTS: &str = "id,x,y,room,type,status\n1,1000,1400,40,A,existing\n2,2000,1100,40,B,\n";
const SCENARIO: &str = r#"[demand]
file = "homes.csv"
weight = "people"
[sites]
file = "plots.csv"
[constraints]
open = [1, 2]
[[objective]]
name = "Travel"
kind = "travel"
"#;

impl Folder {
    /// With a small study in `s.toml`.
    fn new() -> Self {
        Self::empty().with("homes.csv", HOMES).with("plots.csv", PLOTS).with("s.toml", SCENARIO)
    }

    /// Runs a command on `s.toml`, with the overrides in `sets`, which have `;` between them.
    fn on_study(&self, words: &[&str], sets: &str) -> Said {
        let sets = sets.split(';').map(str::trim).filter(|set| !set.is_empty()).flat_map(|set| ["--set", set]);
        self.run(&[words, &["s.toml", "--json"], &sets.collect::<Vec<_>>()].concat())
    }

    fn check(&self, sets: &str) -> Said {
        self.on_study(&["check"], sets)
    }

    fn evaluate(&self, sites: &str, sets: &str) -> Value {
        self.on_study(&["evaluate", "--sites", sites], sets).json()
    }

    /// Each demand point's id and trip under a plan; -1 where it has none.
    fn trips(&self, sites: &str, sets: &str) -> Vec<(String, f64)> {
        let trip = |it: &Value| (it["demand"].as_str().unwrap().to_owned(), it["travel"].as_f64().unwrap_or(-1.0));
        self.evaluate(sites, sets)["allocation"].as_array().unwrap().iter().map(trip).collect()
    }

    #[track_caller]
    fn assert_trips(&self, sites: &str, sets: &str, wanted: &[f64]) {
        let trips: Vec<f64> = self.trips(sites, sets).into_iter().map(|(_, trip)| trip).collect();
        assert_close(&trips, wanted, 1e-9);
    }
}
