//! The usable sites round a site.

use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::model::{Problem, work};
use crate::space::Spot;

pub struct Nearby {
    tree: RTree<GeomWithData<[f64; 3], usize>>,
    spots: Vec<Spot>,
}

impl Nearby {
    /// `None` without coordinates.
    pub fn new(problem: &Problem, usable: &[usize]) -> Option<Self> {
        let (_, spots) = problem.sites.positions.as_ref()?;
        Some(Self::among(spots.clone(), usable.iter().copied()))
    }

    /// Only the `chosen` of `spots` are ever found.
    pub fn among(spots: Vec<Spot>, chosen: impl Iterator<Item = usize>) -> Self {
        Self { tree: RTree::bulk_load(chosen.map(|site| GeomWithData::new(spots[site].0, site)).collect()), spots }
    }

    /// The `count` nearest other sites, nearest first.
    pub fn nearest(&self, site: usize, count: usize) -> Vec<usize> {
        work::spend(1000 + count * 100);
        self.tree
            .nearest_neighbor_iter(self.spots[site].0)
            .map(|found| found.data)
            .filter(|&other| other != site)
            .take(count)
            .collect()
    }

    /// The eight nearest other sites, and an ever thinner sample of the `count` nearest.
    pub fn rings(&self, site: usize, count: usize) -> Vec<usize> {
        let nearest = self.nearest(site, count);
        std::iter::successors(Some(0), |rank| Some(rank + 1 + rank / 8 * 2))
            .map_while(|rank| nearest.get(rank).copied())
            .collect()
    }
}
