//! Repair and local search for an allocation: shift one point, or shift one and eject another, as in a swap.

use super::genes::{Genes, Individual};
use crate::model::work;

/// Improves `individual` with overload allowed at a price that rises, from one set by `leniency`, until none is left.
pub fn settle(genes: &Genes, individual: &mut Individual, leniency: f64) {
    let mut state = State::new(genes, std::mem::take(&mut individual.choices));
    let highest = genes.prices.iter().map(|price| price.abs()).fold(0.0, f64::max);
    // At the last level, the least overload costs more than any choice, even a huge charge.
    let strict = genes.choices.iter().map(|choice| choice.cost).fold(genes.bound.max(1.0), f64::max) * 1e3
        / genes.load.iter().copied().fold(f64::MAX, f64::min);
    for level in [highest * leniency, highest * leniency * 3.0, strict] {
        // Overload costs more where room is scarcer, so it drains towards the sites that have some.
        state.penalty = genes
            .prices
            .iter()
            .map(|price| price.abs() + level * (0.3 + 0.5 * price.abs() / highest.max(1.0)))
            .collect();
        state.descend();
        if state.room.iter().enumerate().all(|(site, &room)| genes.misfit(site, room) == 0.0) {
            break;
        }
    }
    *individual = genes.individual(state.choices);
}

struct State<'a> {
    genes: &'a Genes,
    choices: Vec<u32>,
    room: Vec<f64>,
    /// The cost of a unit of overload at each site.
    penalty: Vec<f64>,
    members: Vec<Vec<usize>>,
}

/// A gene and its new choice.
type Shift = (usize, u32);

impl<'a> State<'a> {
    fn new(genes: &'a Genes, choices: Vec<u32>) -> Self {
        let mut members = vec![Vec::with_capacity(16); genes.room.len()];
        for (gene, &choice) in choices.iter().enumerate() {
            members[genes.choices[choice as usize].site].push(gene);
        }
        Self { genes, room: genes.room_after(&choices), penalty: Vec::new(), choices, members }
    }

    fn descend(&mut self) {
        let (mut gene, mut idle) = (0, 0);
        // The cap only guards against rounding errors that go round in a circle.
        for _ in 0..self.choices.len() * 200 {
            match self.best_move(gene) {
                Some((first, second)) => {
                    [Some(first), second].into_iter().flatten().for_each(|shift| self.apply(shift));
                    idle = 0;
                }
                None if idle == self.choices.len() => return,
                None => idle += 1,
            }
            gene = if gene + 1 == self.choices.len() { 0 } else { gene + 1 };
        }
    }

    /// The best improving move that starts with `gene`.
    #[inline]
    fn best_move(&self, gene: usize) -> Option<(Shift, Option<Shift>)> {
        let genes = self.genes;
        work::spend(12);
        let fine = |site: usize, room: f64| genes.misfit(site, room) * self.penalty[site];
        let (here, load) = (genes.choices[self.choices[gene] as usize], genes.load[gene]);
        let room_here = self.room[here.site] + load;
        let saved = fine(here.site, room_here) - fine(here.site, self.room[here.site]);
        let (mut best, mut least) = (None, -genes.noise);
        for choice in genes.span(gene) {
            let there = genes.choices[choice as usize];
            let leaving = there.cost - here.cost + saved;
            // Every improving pair of shifts has one that gains by leaving, or that goes to a site which is short of load or
            // has only just enough. The pair is found from that one.
            let is_needy = genes.prices[there.site] < 0.0 || self.room[there.site] > genes.most_room[there.site];
            if there.site == here.site || (leaving >= 0.0 && !is_needy) {
                continue;
            }
            let (before, room_there) = (fine(there.site, self.room[there.site]), self.room[there.site] - load);
            let alone = leaving + (fine(there.site, room_there) - before);
            if alone < least {
                (best, least) = (Some(((gene, choice), None)), alone);
            }
            if room_there >= -genes.slack && !is_needy {
                continue;
            }
            work::spend(self.members[there.site].len() * 10);
            for &other in &self.members[there.site] {
                let (held, its_load) = (self.choices[other], genes.load[other]);
                let ejecting =
                    leaving + (fine(there.site, room_there + its_load) - before) - genes.choices[held as usize].cost;
                for onward in genes.span(other).filter(|&onward| onward != held) {
                    let next = genes.choices[onward as usize];
                    let room = if next.site == here.site { room_here } else { self.room[next.site] };
                    let change = ejecting + next.cost + (fine(next.site, room - its_load) - fine(next.site, room));
                    if change < least {
                        (best, least) = (Some(((gene, choice), Some((other, onward)))), change);
                    }
                }
            }
        }
        best
    }

    fn apply(&mut self, (gene, choice): Shift) {
        let [from, to] = [self.choices[gene], choice].map(|choice| self.genes.choices[choice as usize].site);
        self.members[from].retain(|&member| member != gene);
        self.members[to].push(gene);
        self.room[from] += self.genes.load[gene];
        self.room[to] -= self.genes.load[gene];
        self.choices[gene] = choice;
    }
}
