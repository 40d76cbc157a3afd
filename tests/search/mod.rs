//! The searches against brute force, through the library.

mod case;
mod edges;
mod methods;
mod mixes;
mod outsize;
mod richer;
mod truth;

use sitefront::{Algorithm, Front, Options, Result, Scenario};

fn solve(scenario: &Scenario, algorithm: Algorithm) -> Result<Front> {
    let mut options = Options::default();
    options.algorithm = Some(algorithm);
    scenario.solve(&options)
}

fn close(a: &[f64], b: &[f64]) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| (a - b).abs() <= 1e-8 * a.abs().max(b.abs()) + 1e-9)
}

fn values(front: &Front) -> Vec<Vec<f64>> {
    front.plans().map(|plan| plan.values.to_vec()).collect()
}

/// Whether two fronts hold the same vectors, in any order.
fn same_front(a: &[Vec<f64>], b: &[Vec<f64>]) -> bool {
    a.len() == b.len() && a.iter().all(|a| b.iter().any(|b| close(a, b)))
}

/// The vectors that no other beats, once each.
fn front_of(all: impl IntoIterator<Item = Vec<f64>>, no_worse: impl Fn(&[f64], &[f64]) -> bool) -> Vec<Vec<f64>> {
    let mut front = Vec::<Vec<f64>>::new();
    for values in all {
        if !front.iter().any(|kept| no_worse(kept, &values)) {
            front.retain(|kept| !no_worse(&values, kept));
            front.push(values);
        }
    }
    front
}

/// Loads a scenario from its text and its files, as `(name, text)`.
fn load(text: &str, files: &[(&str, &str)]) -> Scenario {
    let folder = crate::util::Folder::empty().with("study.toml", text);
    files.iter().for_each(|(name, text)| folder.write(name, text));
    Scenario::load(folder.path("study.toml"), &[]).unwrap_or_else(|error| panic!("{error}\n{text}"))
}
