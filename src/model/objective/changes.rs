//! `changes`: sites opened plus sites closed, against today.

use super::site_sum::site_sum;
use super::{DisplayFormat, Kind, Sense};

pub const KIND: Kind = Kind::new("changes", &[], |table, instance| {
    if instance.today().is_none() {
        table.warn("kind", "no site is `existing` or `required`, so `changes` only counts the open sites");
    }
    // Start from closing everything: keeping a site saves a change, and a new one adds a change.
    let today = instance.today().map_or(0, |plan| plan.len());
    let values = instance.sites.status.iter().map(|status| if status.open_today() { -1.0 } else { 1.0 }).collect();
    Ok(site_sum(Sense::Min, DisplayFormat::plain("number of changes"), today as f64, values))
});
