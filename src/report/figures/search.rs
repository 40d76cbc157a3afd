//! The record of the search.

use super::{Drawn, Figure, Space};
use crate::model::AllocationMethod;
use crate::present::verdict;
use crate::report::draw::{Cell, Table};
use crate::report::facts::Facts;
use crate::run::Ending;
use crate::text::capitalised;
use crate::text::{count, listing, plural};

pub const FIGURE: Figure = Figure { name: "search", title: "The search", needs: "a plan", draw };

fn draw(facts: &Facts, _: Space) -> Option<Drawn> {
    let (run, search) = (facts.run, &facts.run.search);
    let ending = match search.ending {
        Ending::Finished if run.certificate().is_enumerated() => "every possible plan was scored or ruled out",
        Ending::Finished => "the search ran to its end",
        Ending::TimeLimit => "the time limit cut the search short",
        Ending::Stopped => "the search was stopped by hand",
        Ending::Running => "the search was still running",
    };
    let allocation = match search.allocation {
        AllocationMethod::Flow => "Least total travel within the capacities, solved exactly".to_owned(),
        AllocationMethod::Ga if search.allocation_gap == 0.0 => "By a genetic algorithm, each point whole".to_owned(),
        AllocationMethod::Ga => {
            format!(
                "By a genetic algorithm, each point whole; each plan's travel is {}",
                verdict::within(search.allocation_gap)
            )
        }
        _ => "Each point goes to the nearest open site that it may use".to_owned(),
    };
    let seeds = listing([&search.seed].into_iter().chain(&search.merged_seeds).map(u64::to_string), 20);
    let scored = format!(
        "{} scored in {}",
        plural(search.evaluations as usize, "plan"),
        plural(search.generations, "generation")
    );
    let finders = search.activities.iter().filter(|it| it.kept > 0 && search.merged_seeds.is_empty());
    let finders: Vec<String> =
        finders.map(|it| format!("{} ({})", verdict::of_activity(it.activity), count(it.kept))).collect();
    let rows = [
        ("Result", format!("{}; {ending}", capitalised(&verdict::of_run(run)))),
        ("Plans kept", format!("{} of {}", count(run.plans.len()), count(search.plans_found.max(run.plans.len())))),
        ("Method", search.algorithm.to_string()),
        ("Effort", scored),
        ("Plans found by", if finders.len() > 1 { listing(finders, usize::MAX) } else { String::new() }),
        ("Allocation", allocation),
        ("Seed", seeds),
        ("Changed settings", run.scenario.overrides.join(", ")),
        ("Coordinates", facts.crs().map_or(String::new(), |crs| format!("{} ({})", crs.name(), crs.label()))),
        ("Software", format!("sitefront {}", run.version)),
    ];
    let mut table = Table::default();
    for (name, value) in rows.into_iter().filter(|(_, value)| !value.is_empty()) {
        table.row([Cell::words(name), Cell::words(value)]);
    }
    Drawn::table(table, "")
}
