//! Snapshots of every screen, and what each kind of terminal is sent.

use super::Desk;
use crate::run::{Comparison, MethodResult, Trial};
use crate::search::Algorithm;
use crate::tui::action::Screen;
use crate::tui::draw::{Colours, Look};
use crate::tui::keys::Scope;
use crate::tui::state::MethodComparison;

const SCREENS: [(&str, &str); 13] = [
    ("own_plan", "2v→\n"),
    ("own_plan_broken", "2→\n1"),
    ("what_if", "6→"),
    ("sweep", "6S"),
    ("choose", "n"),
    ("choose_limited", "L600\n↓↓v"),
    ("map", "c2→"),
    ("compare", "np↓↓↓pcp3"),
    ("people", "4↑"),
    ("search", "5"),
    ("help", "?"),
    ("questions", "Q←←\n→"),
    ("export", "e"),
];

#[test]
fn every_screen_at_both_sizes() {
    for (name, keys) in SCREENS {
        let mut desk = Desk::meeting();
        desk.press(keys);
        snapshots(name, &mut desk);
    }
    snapshots("methods", &mut with_comparison());
    snapshots("picker", Desk::open(Desk::meeting().folder, None).click("town.run.json"));
}

/// Two methods with made-up records, as real ones hold clock times.
fn with_comparison() -> Desk {
    let mut desk = Desk::meeting();
    let session = desk.press("5").app.session_mut().unwrap();
    let run = session.run().unwrap();
    let method = |algorithm, reach: f64| {
        let trial = |seed: u64| {
            let mut history = run.search.history.clone();
            history.iter_mut().for_each(|step| step.hypervolume = step.hypervolume.map(|volume| volume * reach));
            let sites = run.plans[seed as usize].sites.clone();
            Trial { seed, score: 0.3 / reach, sites, plans: 9, hypervolume: Some(reach), seconds: 0.5, history }
        };
        let score = Some(0.3 / reach);
        MethodResult {
            algorithm,
            best: score,
            mean: score,
            standard_deviation: Some(0.0),
            gap: Some(0.3 / reach - 0.3),
            hypervolume: Some(reach),
            seconds: 0.5,
            failures: 0,
            runs: (0..3).map(trial).collect(),
        }
    };
    let methods = vec![method(Algorithm::Nsga2, 1.0), method(Algorithm::Greedy, 0.8)];
    let comparison = Comparison {
        name: run.name.clone(),
        objectives: run.objectives.clone(),
        weights: Some(session.weights()),
        methods,
    };
    session.computed.methods = Some(MethodComparison::new(comparison, &session.loaded().unwrap().study));
    desk.press("v");
    desk
}

pub fn snapshots(name: &str, desk: &mut Desk) {
    for size in [(80, 24), (140, 40)] {
        desk.size = size;
        insta::assert_snapshot!(format!("{name}_{}x{}", size.0, size.1), desk.screen());
    }
}

#[test]
fn plain_terminals_get_only_what_they_know() {
    for (name, keys) in SCREENS {
        let mut desk = Desk::meeting();
        desk.press(keys).size = (140, 40);
        let mut codes = |colours| {
            desk.look = Look { colours, ascii: true };
            let (bytes, unknown) = (desk.bytes(), desk.screen().matches('?').count());
            assert!(bytes.is_ascii() && unknown <= 3, "{name}: {}", desk.screen());
            let pens = bytes.split("\x1b[").filter_map(|code| {
                code.split_once(|c: char| c.is_ascii_alphabetic())
                    .filter(|(head, _)| code[head.len()..].starts_with('m'))
            });
            pens.flat_map(|(numbers, _)| numbers.split(';').map(|number| number.parse().unwrap())).collect::<Vec<u8>>()
        };
        assert!(codes(Colours::None).iter().all(|&code| code < 10), "{name}");
        assert!(codes(Colours::Basic).iter().all(|&code| code < 38 || code == 39), "{name}");
    }
}

#[test]
fn a_small_window_gets_a_polite_message() {
    let mut desk = Desk::meeting();
    desk.size = (79, 24);
    desk.shows("at least 80 × 24");
}

#[test]
fn the_manual_lists_every_key_and_none_is_bound_twice() {
    let manual = include_str!("../../../docs/keys.md");
    let places = Screen::ALL.map(|screen| vec![Scope::On(screen), Scope::Session, Scope::Anywhere]);
    for scopes in places.into_iter().chain([Scope::Picker, Scope::Draft].map(|scope| vec![scope, Scope::Anywhere])) {
        let mut taken = Vec::new();
        for binding in scopes.iter().flat_map(|scope| scope.bindings()) {
            let keys: Vec<String> =
                binding.keys.iter().map(|(keys, _)| format!("`{}`", keys.replace(' ', "` `"))).collect();
            let row = format!("| {} | {} |", keys.join(", "), binding.help);
            assert!(manual.contains(&row), "docs/keys.md lacks {row}");
            for key in binding.keys.iter().flat_map(|(keys, _)| keys.split(' ')) {
                assert!(!taken.contains(&key), "{key} is bound twice in {scopes:?}");
                taken.push(key);
            }
        }
    }
}
