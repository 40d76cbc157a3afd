//! A short branch and bound after the GA, which proves small allocations best and finds tight packings.

use super::genes::{Genes, Individual};
use crate::model::work;
use crate::sort::Sort;

/// Nodes to spend on bettering a feasible allocation, and on finding one at all.
const NODES: (usize, usize) = (3_000, 60_000);

/// The search recurses once for each gene.
const MOST_GENES: usize = 2_000;

/// Replaces `best` by anything better that is found, and says whether nothing else can be.
pub fn finish(genes: &Genes, best: &mut Individual) -> bool {
    if genes.len() > MOST_GENES {
        return false;
    }
    let feasible = best.overload == 0.0;
    let mut order: Vec<usize> = (0..genes.len()).collect();
    order.sort_falling(|&it| genes.load[it]);
    let mut search = Search {
        genes,
        order,
        choices: best.choices.clone(),
        room: genes.room.clone(),
        coming: vec![0.0; genes.room.len()],
        gap: if feasible { best.cost - genes.bound } else { f64::INFINITY },
        nodes_left: if feasible { NODES.0 } else { NODES.1 },
        best,
    };
    (0..genes.len()).for_each(|gene| search.expect(gene, 1.0));
    if genes.room.iter().all(|&room| room >= -genes.slack) {
        search.branch(0, 0.0);
    }
    search.nodes_left > 0 && search.gap <= genes.reach + 10.0 * genes.noise
}

struct Search<'a> {
    genes: &'a Genes,
    /// Heavy points first, as they decide most.
    order: Vec<usize>,
    choices: Vec<u32>,
    room: Vec<f64>,
    /// The load of undecided points that could still come to each site.
    coming: Vec<f64>,
    /// What the best allocation so far costs above the bound.
    gap: f64,
    nodes_left: usize,
    best: &'a mut Individual,
}

impl Search<'_> {
    fn expect(&mut self, gene: usize, sign: f64) {
        for choice in self.genes.span(gene) {
            self.coming[self.genes.choices[choice as usize].site] += sign * self.genes.load[gene];
        }
    }

    fn branch(&mut self, depth: usize, regret: f64) {
        let genes = self.genes;
        // Room that must stay empty wastes its price, and so does load beyond a least load that binds.
        let mut waste = 0.0;
        for (site, ((&room, &coming), &price)) in self.room.iter().zip(&self.coming).zip(&genes.prices).enumerate() {
            waste += match price {
                _ if room - coming > genes.most_room[site] + genes.slack => return,
                0.0 => 0.0,
                ..0.0 => -price * (genes.most_room[site] - room).max(0.0),
                _ => price * (room - coming).max(0.0),
            };
        }
        if self.nodes_left == 0 || regret + waste >= self.gap - genes.noise {
            return;
        }
        self.nodes_left -= 1;
        work::spend(20 + self.room.len() * 3);
        let Some(&gene) = self.order.get(depth) else {
            let found = genes.individual(self.choices.clone());
            if found.fitness() < self.best.fitness() {
                self.gap = found.cost - genes.bound;
                *self.best = found;
            }
            return;
        };
        self.expect(gene, -1.0);
        for choice in genes.span(gene) {
            let chosen = genes.choices[choice as usize];
            let room = self.room[chosen.site];
            if room - genes.load[gene] >= -genes.slack {
                (self.room[chosen.site], self.choices[gene]) = (room - genes.load[gene], choice);
                self.branch(depth + 1, regret + chosen.regret);
                self.room[chosen.site] = room;
            }
        }
        self.expect(gene, 1.0);
    }
}
