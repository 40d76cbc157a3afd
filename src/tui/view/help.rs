//! The help page: what the screen is for, its keys, and its symbols.

use ratatui::text::Line;

use super::marks;
use crate::tui::action::{Action, Screen};
use crate::tui::draw::words::{key, left, muted, plain, right, strong, widest, wrap};
use crate::tui::keys::{Binding, Scope};
use crate::tui::state::App;

fn purpose(screen: Option<Screen>) -> &'static str {
    match screen {
        None => "Pick a study. sitefront finds the plans worth arguing over, and helps you agree on one.",
        Some(Screen::Choose) => {
            "No plan is best at everything: to gain on one goal you must give way on another. Your weights say what matters most, and put the plans in order."
        }
        Some(Screen::Map) => {
            "Where the selected plan puts things, and who goes where. Open, close or move sites to make a plan of your own. Or lock or ban one, and the search starts again."
        }
        Some(Screen::Compare) => "A few plans side by side in real units, and whose trips get longer or shorter.",
        Some(Screen::People) => {
            "Regret is how much worse a plan is for somebody than their own pick. The compromise is the plan whose unhappiest person has the least."
        }
        Some(Screen::Search) => {
            "How the plans were found. No plan can beat a bound, so the gap to it is the most that more searching could win."
        }
        Some(Screen::WhatIf) => {
            "Change one of the study's numbers, and the search goes on under it. A sweep tries a range of values, and shows what each step buys."
        }
    }
}

pub fn page(app: &App, width: usize) -> Vec<Line<'static>> {
    let screen = app.session().map(|session| session.views.screen);
    let mut lines = wrap(&plain(purpose(screen)).into(), width);
    let scopes = app.scopes();
    let (own, shared): (Vec<Scope>, Vec<Scope>) =
        scopes.iter().partition(|scope| matches!(scope, Scope::On(_) | Scope::Picker | Scope::Draft));
    let half = width / 2;
    let column = |title: &str, scopes: &[Scope]| -> Vec<Line<'static>> {
        let mut bindings: Vec<&Binding> = scopes.iter().flat_map(|scope| scope.bindings()).collect();
        let is_guest = app.session().is_some_and(|session| session.me().is_some());
        bindings.retain(|it| if is_guest { !it.keys[0].1.is_for_host() } else { it.keys[0].1 != Action::FollowHost });
        let keys = widest(bindings.iter().map(|binding| binding.label()));
        let entry = |binding: &&Binding| {
            Line::from(vec![
                key(right(&binding.label(), keys)),
                plain(left(&format!("  {}", binding.help), half.saturating_sub(keys))),
            ])
        };
        [Line::from(strong(left(title, half)))].into_iter().chain(bindings.iter().map(entry)).collect()
    };
    let (mut here, everywhere) = (column("On this screen", &own), column("Everywhere", &shared));
    if screen.is_some() {
        let symbols = [
            (marks::SELECTED, "the selected plan"),
            (marks::COMPROMISE, "the compromise"),
            (marks::person(0), "a person's pick"),
            (marks::PIN, "a pinned plan"),
            (marks::OWN, "a plan of your own"),
            (marks::ACCEPTED, "somebody could accept it"),
            (marks::TODAY, "today's sites"),
        ];
        here.push(plain(left("", half)).into());
        here.extend(
            symbols
                .map(|(mark, words)| Line::from(vec![marks::show(mark), muted(left(&format!("  {words}"), half - 1))])),
        );
    }
    here.resize(here.len().max(everywhere.len()), plain(left("", half)).into());
    here.iter_mut().zip(everywhere).for_each(|(line, beside)| line.extend(beside));
    lines.push(Line::default());
    lines.extend(here);
    lines
}
