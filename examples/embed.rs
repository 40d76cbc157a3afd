//! Sitefront inside another program. Run it with `cargo run --example embed`. The villages and halls are invented.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use sitefront::{Data, Options, Scenario, Table};

const SCENARIO: &str = r#"
demand = { weight = "people" }
sites = { capacity = "seats" }
travel = { unit = "min" }
constraints = { open = 2 }
objective = [{ name = "Travel", kind = "travel" }, { name = "Rent", kind = "site_sum", column = "rent" }]
"#;

fn main() -> sitefront::Result<()> {
    let villages =
        Table::new(["Ash", "Birch", "Cedar", "Dale", "Elm"]).numbers("people", [120.0, 80.0, 200.0, 60.0, 90.0]);
    let halls = Table::new(["North", "Market", "Quay", "Mill"])
        .numbers("seats", [300.0, 400.0, 300.0, 250.0])
        .numbers("rent", [10.0, 30.0, 15.0, 8.0]);
    let minutes = [
        [5.0, 14.0, 30.0, 22.0],
        [9.0, 10.0, 25.0, 16.0],
        [20.0, 4.0, 12.0, 15.0],
        [f64::NAN, 18.0, 6.0, 20.0],
        [28.0, 15.0, 11.0, 7.0],
    ];
    let scenario = Scenario::from_memory(SCENARIO, Data::new().demand(villages).sites(halls).matrix(minutes.concat()))?;

    // Stop as soon as there is something to show. Any thread may set the flag.
    let (cancel, mut options) = (Arc::new(AtomicBool::new(false)), Options::default());
    options.cancel = Some(Arc::clone(&cancel));
    let first =
        scenario.solve_with_progress(&options, |progress| cancel.store(progress.plans > 0, Ordering::Relaxed))?;
    println!("So far: {} plans, {}", first.plans().len(), first.certificate().verdict);

    (options.cancel, options.resume) = (None, Some(first));
    let front = scenario.solve(&options)?;
    println!("In the end: {} plans, {}", front.plans().len(), front.certificate().verdict);

    let plan = front.pick(&[0.7, 0.3])?;
    let (evaluation, villages, halls) = (scenario.evaluate(plan.sites)?, scenario.point_ids(), scenario.site_ids());
    for load in &evaluation.loads {
        println!("{} serves {} people:", halls[load.site], load.weight);
        for part in evaluation.assignments.iter().filter(|part| part.site == Some(load.site)) {
            println!("  {:.0}% of {}", part.share * 100.0, villages[part.point]);
        }
    }
    Ok(())
}
