//! The commands that search, through the real binary.

mod compatibility;
mod deciding;
#[cfg(unix)]
mod faults;
mod inspect;
mod planning;
mod proving;
mod resuming;
mod scales;
mod solving;
mod truth;

use serde_json::Value;

use crate::util::Folder;

/// One key of each of a list's objects.
fn column(rows: &Value, key: &str) -> Value {
    rows.as_array().unwrap().iter().map(|row| row[key].clone()).collect()
}

/// A folder holding `study.toml`, an invented town with two objectives.
fn town(homes: usize, sites: usize, open: usize) -> Folder {
    let town = Folder::empty();
    // Multiples of irrational numbers scatter evenly.
    let scattered = |at: usize, step: f64| (at as f64 * step).fract() * 3000.0 + 1000.0;
    let home =
        |at| format!("h{at},{:.1},{:.1},{}\n", scattered(at, 0.754_877_7), scattered(at, 0.569_840_3), 1 + at % 17);
    let site = |at| {
        let status = if at < open { "existing" } else { "candidate" };
        format!(
            "{at:03},{:.1},{:.1},{},{status}\n",
            scattered(at, 0.414_213_5),
            scattered(at, 0.732_050_8),
            100 + at * 37 % 90
        )
    };
    town.write("homes.csv", format!("id,x,y,people\n{}", (0..homes).map(home).collect::<String>()));
    town.write("sites.csv", format!("id,x,y,rent,status\n{}", (0..sites).map(site).collect::<String>()));
    let tables = "[demand]\nfile = 'homes.csv'\nweight = 'people'\n[sites]\nfile = 'sites.csv'\nstatus = 'status'\n";
    let goals = "[[objective]]\nname = 'Travel'\nkind = 'travel'\n[[objective]]\nname = 'Rent'\nkind = 'site_sum'\ncolumn = 'rent'\n";
    town.write("study.toml", format!("{tables}[constraints]\nopen = {open}\n{goals}"));
    town
}
