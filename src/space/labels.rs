//! The labels of Dijkstra's search.

/// The least cost found so far for each node or point. Emptying it takes only as long as filling it did.
#[derive(Default)]
pub struct Labels {
    pub costs: Vec<f64>,
    labelled: Vec<u32>,
}

impl Labels {
    /// Says whether `cost` was an improvement.
    #[inline]
    pub fn lower(&mut self, at: u32, cost: f64) -> bool {
        let known = self.costs[at as usize];
        if cost < known {
            self.labelled.extend(known.is_infinite().then_some(at));
            self.costs[at as usize] = cost;
        }
        cost < known
    }

    pub fn make_room(&mut self, size: usize) {
        self.costs.resize(self.costs.len().max(size), f64::INFINITY);
    }

    pub fn drain(&mut self) -> impl Iterator<Item = (u32, f64)> {
        self.labelled.drain(..).map(|at| (at, std::mem::replace(&mut self.costs[at as usize], f64::INFINITY)))
    }
}
