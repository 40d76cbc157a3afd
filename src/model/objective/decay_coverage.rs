//! `decay_coverage`: the weight that sites attract, each less with distance (Li and Yeh).

use std::cell::RefCell;
use std::sync::Arc;

use super::{Basis, Built, Curve, Goal, Kind, Outline, Reading, Sense, Settings, needed, refuse};
use crate::error::Result;
use crate::model::{Problem, Trips, widen, work};

pub const KIND: Kind = Kind { name: "decay_coverage", keys: &["decay", "radius", "window"], build };

fn build(settings: &dyn Settings, problem: &Problem) -> Result<Built> {
    let decay = needed(settings, "decay", "0.002", settings.number("decay")?)?;
    let radius = settings.number("radius")?.map_or(f64::MAX, widen).min(f64::MAX);
    let window = settings.whole("window")?;
    if window.is_some() && problem.grid.is_none() {
        return Err(refuse(
            settings,
            "window",
            "`window` counts cells, and the demand is not a raster",
            "use `radius`",
        ));
    }
    if let Some(even) = window.filter(|width| width.is_multiple_of(2)) {
        let why = "`window` is the width of a square centred on the site's cell, so it must be odd";
        return Err(refuse(settings, "window", why, &format!("write window = {}", even + 1)));
    }
    let reach = window.map(|width| i32::try_from(width / 2).unwrap_or(i32::MAX));
    Ok((
        Sense::Max,
        Reading::new("number reached", &problem.demand.unit),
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
    fn visit(&self, problem: &Problem, site: usize, mut visit: impl FnMut(usize, f64)) {
        let Some((grid, reach)) = problem.grid.as_ref().zip(self.reach) else {
            return problem.travel.within(site, self.radius, visit);
        };
        let points = grid.window(grid.site_cells[site], reach).filter_map(|cell| grid.demand_at(cell));
        points.filter(|&point| problem.demand.weight[point] > 0.0).for_each(|point| {
            let trip = problem.travel.cost(point, site);
            if trip <= self.radius {
                visit(point, trip);
            }
        });
    }
}

impl Goal for DecayCoverage {
    fn basis(&self) -> Basis {
        Basis::Sites
    }

    fn value(&self, problem: &Problem, plan: &[usize], _: Trips) -> f64 {
        let weight = &problem.demand.weight;
        REACHED.with_borrow_mut(|(reached, touched)| {
            reached.resize(reached.len().max(weight.len()), 0.0);
            let (mut total, mut visits) = (0.0, 0);
            for &site in plan {
                self.visit(problem, site, |point, trip| {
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

    fn outline(&self, problem: &Problem) -> Outline {
        let mut radius = self.radius;
        if self.reach.is_some() {
            // A disc as large as the square window reaches four fifths of the way to its corners.
            let mut corner = 0.0_f64;
            let sample = (0..problem.sites.len()).step_by(problem.sites.len().div_ceil(16).max(1));
            sample.for_each(|site| self.visit(problem, site, |_, trip| corner = corner.max(trip)));
            radius = radius.min(corner * 0.85);
        }
        let decay = self.decay;
        let missed = move |_, trip: f64| if trip <= radius { 1.0 - (-decay * trip).exp() } else { 1.0 };
        Outline { per_trip: Some(Curve::Other(Arc::new(missed))), ..Outline::default() }
    }
}
