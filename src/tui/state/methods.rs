//! The search methods, tried side by side on the open study.

use crate::present::comparison::times_chosen;
use crate::run::{Comparison, MethodResult};
use crate::scenario::Study;
use crate::search::Algorithm::{self, *};
use crate::space::Point;

pub struct MethodComparison {
    pub comparison: Comparison,
    /// For each method, where its runs put sites, and how many runs chose each. Empty without coordinates.
    pub overlays: Vec<Vec<(Point, usize)>>,
}

impl MethodComparison {
    pub const METHODS: [Algorithm; 7] = [Nsga2, Nsga2Plain, WeightedSum, Ga, Annealing, Aco, Greedy];
    pub const SEEDS: usize = 3;
    /// The most that a run may take, so that a meeting waits under a minute for all of them.
    pub const SECONDS: f64 = 2.0;

    pub fn new(comparison: Comparison, study: &Study) -> Self {
        let placed = |(site, runs): (usize, usize)| {
            study.map.as_ref().and_then(|map| Some((map.plane.to_map(map.sites[site])?, runs)))
        };
        let overlay = |method: &MethodResult| times_chosen(method, study).into_iter().filter_map(placed).collect();
        Self { overlays: comparison.methods.iter().map(overlay).collect(), comparison }
    }
}
