//! `near` and `far`: the open sites' distances to a layer's features.

use super::site_sum::site_sum;
use super::{DisplayFormat, Kind, ObjectiveTable, Sense, needed};
use crate::error::Result;
use crate::model::{Instance, Unit};

pub const NEAR: Kind = Kind::new("near", &["layer", "decay"], |table, instance| {
    let (layer, distances) = distances(table)?;
    let Some(decay) = table.number("decay")? else {
        return Ok(site_sum(Sense::Min, display(instance, &format!("distance to {layer}")), 0.0, distances));
    };
    let nearness = distances.iter().map(|distance| (-decay * distance).exp()).collect();
    Ok(site_sum(Sense::Max, DisplayFormat::plain(format!("nearness to {layer}")), 0.0, nearness))
});

pub const FAR: Kind = Kind::new("far", &["layer"], |table, instance| {
    let (layer, distances) = distances(table)?;
    Ok(site_sum(Sense::Max, display(instance, &format!("distance from {layer}")), 0.0, distances))
});

fn distances(table: &dyn ObjectiveTable) -> Result<(String, Vec<f64>)> {
    needed(table, "layer", "\"streets\"", table.layer_distances("layer")?)
}

/// A mean is easier to picture than a sum, but ranks plans alike only when they all open as many sites.
fn display(instance: &Instance, distance: &str) -> DisplayFormat {
    match instance.rules.fixed_count(&instance.sites) {
        Some(count) => DisplayFormat {
            is_per_site: true,
            ..DisplayFormat::new(format!("mean {distance}"), Unit::metres()).per(count as f64)
        },
        None => DisplayFormat::new(format!("total {distance}"), Unit::metres()),
    }
}
