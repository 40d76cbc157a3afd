//! `decay_coverage`: the weight that sites attract, each less with distance (Li and Yeh 2005):
//! Σ w · (1 − Π (1 − e^(−decay · trip))), with the product over the open sites in reach.

use std::cell::RefCell;
use std::sync::Arc;

use super::{
    Built, Counts, Dependency, DisplayFormat, DistanceCost, Kind, ObjectiveFunction, ObjectiveTable, Sense, Surrogate,
    needed, refuse,
};
use crate::error::Result;
use crate::model::{Instance, Trips, Unit, widen, work};

pub const KIND: Kind =
    Kind { counts: Counts::Heads, ..Kind::new("decay_coverage", &["decay", "radius", "window"], build) };

fn build(table: &dyn ObjectiveTable, instance: &Instance) -> Result<Built> {
    let decay = needed(table, "decay", "0.002", table.number("decay")?)?;
    let radius = table.number("radius")?.map_or(f64::MAX, widen).min(f64::MAX);
    let window = table.whole("window")?;
    if window.is_some() && instance.grid.is_none() {
        return Err(refuse(table, "window", "`window` counts cells, and the demand is not a raster", "use `radius`"));
    }
    if let Some(even) = window.filter(|width| width.is_multiple_of(2)) {
        let why = "`window` is the width of a square centred on the site's cell, so it must be odd";
        return Err(refuse(table, "window", why, &format!("write window = {}", even + 1)));
    }
    let reach = window.map(|width| i32::try_from(width / 2).unwrap_or(i32::MAX));
    Ok((
        Sense::Max,
        DisplayFormat::new("number reached", Unit::new(&instance.demand.unit)),
        Arc::new(DecayCoverage { decay, radius, reach }),
    ))
}

struct DecayCoverage {
    decay: f64,
    radius: f64,
    /// Cells from the middle of the window to its edge.
    reach: Option<i32>,
}

thread_local! {
    /// The share of each point that earlier sites have reached, all 0 between calls, and the points to clear.
    static REACHED: RefCell<(Vec<f64>, Vec<usize>)> = RefCell::default();
}

impl DecayCoverage {
    /// The radius of a disc that takes in about as much as a site does.
    fn disc(&self, instance: &Instance) -> f64 {
        if self.reach.is_none() {
            return self.radius;
        }
        // A disc as large as the square window reaches four fifths of the way to its corners.
        let mut corner = 0.0_f64;
        let sample = (0..instance.sites.len()).step_by(instance.sites.len().div_ceil(16).max(1));
        sample.for_each(|site| self.visit(instance, site, |_, trip| corner = corner.max(trip)));
        self.radius.min(corner * 0.85)
    }
    fn visit(&self, instance: &Instance, site: usize, mut visit: impl FnMut(usize, f64)) {
        let Some((grid, reach)) = instance.grid.as_ref().zip(self.reach) else {
            return instance.travel.within(site, self.radius, visit);
        };
        let points = grid.window(grid.site_cells[site], reach).filter_map(|cell| grid.demand_at(cell));
        points.filter(|&point| instance.demand.weight[point] > 0.0).for_each(|point| {
            let trip = instance.travel.cost(point, site);
            if trip <= self.radius {
                visit(point, trip);
            }
        });
    }
}

impl ObjectiveFunction for DecayCoverage {
    fn dependency(&self) -> Dependency {
        Dependency::Sites
    }

    fn value(&self, instance: &Instance, plan: &[usize], _: Trips) -> f64 {
        let weight = &instance.demand.weight;
        REACHED.with_borrow_mut(|(reached, touched)| {
            reached.resize(reached.len().max(weight.len()), 0.0);
            let (mut total, mut visits) = (0.0, 0);
            for &site in plan {
                self.visit(instance, site, |point, trip| {
                    if weight[point] > 0.0 {
                        if reached[point] == 0.0 {
                            touched.push(point);
                        }
                        let share = (1.0 - reached[point]) * (-self.decay * trip).exp();
                        reached[point] += share;
                        visits += 1;
                        total += weight[point] * share;
                    }
                });
            }
            work::spend(visits * 25);
            touched.drain(..).for_each(|point| reached[point] = 0.0);
            total
        })
    }

    fn reach(&self) -> f64 {
        self.radius
    }

    fn aggregated(&self, whole: &Instance, _: &Instance, _: &[usize]) -> Option<Arc<dyn ObjectiveFunction>> {
        Some(Arc::new(Self { decay: self.decay, radius: self.disc(whole), reach: None }))
    }

    fn surrogate(&self, instance: &Instance) -> Surrogate {
        let (decay, radius) = (self.decay, self.disc(instance));
        let missed = move |_, trip: f64| if trip <= radius { 1.0 - (-decay * trip).exp() } else { 1.0 };
        Surrogate { per_trip: Some(DistanceCost::Other(Arc::new(missed))), ..Surrogate::default() }
    }
}
