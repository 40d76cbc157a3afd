//! The points to be served.

use std::sync::Arc;

/// Every vector has one entry a point.
#[derive(Clone, Debug)]
pub struct Demand {
    pub ids: Arc<Vec<String>>,
    /// Finite and not negative, like `load`.
    pub weight: Vec<f64>,
    pub load: Vec<f64>,
    /// The type that each point prefers, as an index into [`Sites::type_names`]; `None` without preferences.
    pub prefers: Option<Vec<Option<usize>>>,
    /// What weight counts, in the plural: "people".
    pub unit: String,
}

impl Demand {
    pub fn len(&self) -> usize {
        self.ids.len()
    }

    pub fn total_weight(&self) -> f64 {
        self.weight.iter().sum()
    }

    pub fn total_load(&self) -> f64 {
        self.load.iter().sum()
    }

    /// The same points with other weights, which are also their loads.
    pub fn weighing(&self, weight: Vec<f64>) -> Self {
        Self {
            ids: self.ids.clone(),
            load: weight.clone(),
            weight,
            prefers: self.prefers.clone(),
            unit: self.unit.clone(),
        }
    }

    /// Whether nobody is there: the point has no weight and no load, and so needs no site.
    #[inline]
    pub fn is_empty_at(&self, point: usize) -> bool {
        self.weight[point] == 0.0 && self.load[point] == 0.0
    }

    #[inline(always)]
    pub fn preference(&self, point: usize) -> Option<usize> {
        self.prefers.as_ref().and_then(|prefers| prefers[point])
    }

    /// The load that all points with any load share, if they do.
    pub fn common_load(&self) -> Option<f64> {
        let mut loads = self.load.iter().copied().filter(|&load| load > 0.0);
        let first = loads.next().unwrap_or(1.0);
        loads.all(|load| load == first).then_some(first)
    }
}
