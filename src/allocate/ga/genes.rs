//! The points whose site the GA may choose, and what each choice costs.

use std::ops::Range;

use crate::allocate::cost::Cost;
use crate::allocate::flow::Flow;
use crate::allocate::transport::{Piece, Subproblem};
use crate::model::tolerance;

/// Sites that a gene may choose among, in the seeded form.
const MOST_CHOICES: usize = 6;

/// Genes for each site, in the seeded form: those of the points that are most nearly indifferent.
const GENES_A_SITE: usize = 24;

#[derive(Clone, Copy)]
pub struct Choice {
    pub site: usize,
    pub cost: f64,
    /// How much more it costs than the point's cheapest site, at the flow's prices.
    pub regret: f64,
}

pub struct Genes {
    points: Vec<usize>,
    pub load: Vec<f64>,
    /// Every gene's choices, end to end, each gene's by rising regret.
    pub choices: Vec<Choice>,
    starts: Vec<u32>,
    /// Each site's capacity, less the points without a gene.
    pub room: Vec<f64>,
    /// The most room that each site may have left, if it is to get its least load.
    pub most_room: Vec<f64>,
    pub prices: Vec<f64>,
    /// The cost of the points without a gene.
    fixed: f64,
    /// The flow's total, which no allocation of whole points beats.
    pub bound: f64,
    /// The part of the bound that is real trips, without outsize costs. Closeness to the bound is a share of this.
    ordinary: f64,
    /// A difference in cost that is only rounding error.
    pub noise: f64,
    /// Every allocation that costs less than the bound plus this is within these genes' reach.
    pub reach: f64,
    /// Overload that is only rounding error.
    pub slack: f64,
}

#[derive(Clone)]
pub struct Individual {
    /// For each gene, an index into [`Genes::choices`].
    pub choices: Vec<u32>,
    pub cost: f64,
    /// Load above the capacities, and lacking from the least loads.
    pub overload: f64,
}

impl Individual {
    /// Lower is better, and feasible comes first.
    pub fn fitness(&self) -> (f64, f64) {
        (self.overload, self.cost)
    }
}

/// A point's allowed sites, by rising regret.
fn ranked<C: Cost>(subproblem: &Subproblem<C>, flow: &Flow<C>, point: usize) -> Vec<Choice> {
    let load = subproblem.load[point];
    let priced = |site: usize| subproblem.cost[site][point] + flow.prices[site];
    let mut sites: Vec<usize> =
        (0..subproblem.cost.len()).filter(|&site| subproblem.cost[site][point] < C::BARRED).collect();
    sites.sort_unstable_by_key(|&site| priced(site));
    let choice = |&site: &usize| Choice {
        site,
        cost: load * subproblem.cost[site][point].real(),
        regret: load * (priced(site) - priced(sites[0])).real(),
    };
    sites.iter().map(choice).collect()
}

impl Genes {
    fn empty<C: Cost>(subproblem: &Subproblem<C>, flow: &Flow<C>) -> Self {
        let unit_cost = |piece: &Piece| subproblem.cost[piece.site as usize][piece.point as usize].real();
        let real_trips = flow.pieces.iter().filter(|piece| unit_cost(piece) <= subproblem.outsize);
        let ordinary: f64 = real_trips.map(|piece| piece.amount * unit_cost(piece)).sum();
        // A least load is a limit on the room left, so a site that has one needs a finite capacity.
        let total: f64 = subproblem.load.iter().sum();
        let limits = subproblem.least.iter().zip(&subproblem.capacity);
        let (room, most_room) = limits
            .map(|(&least, &most)| {
                if least > 0.0 { (most.min(2.0 * total), most.min(2.0 * total) - least) } else { (most, f64::INFINITY) }
            })
            .unzip();
        Self {
            ordinary,
            noise: ordinary * tolerance::SUM + (flow.total - ordinary).abs() * f64::EPSILON,
            points: Vec::new(),
            load: Vec::new(),
            choices: Vec::new(),
            starts: vec![0],
            room,
            most_room,
            prices: flow.prices.iter().map(|&price| price.real()).collect(),
            fixed: 0.0,
            bound: flow.total,
            reach: f64::INFINITY,
            slack: total * tolerance::LOAD,
        }
    }

    fn add<C: Cost>(&mut self, subproblem: &Subproblem<C>, point: usize, choices: impl IntoIterator<Item = Choice>) {
        self.points.push(point);
        self.load.push(subproblem.load[point]);
        self.choices.extend(choices);
        self.starts.push(self.choices.len() as u32);
    }

    /// A gene for every point with a load, with all of its allowed sites.
    pub fn all<C: Cost>(subproblem: &Subproblem<C>, flow: &Flow<C>) -> Self {
        let mut genes = Self::empty(subproblem, flow);
        for point in (0..subproblem.load.len()).filter(|&point| subproblem.load[point] > 0.0) {
            let choices = ranked(subproblem, flow, point);
            if !choices.is_empty() {
                genes.add(subproblem, point, choices);
            }
        }
        genes
    }

    /// Genes for the choices whose regret is under `gap`, and for those in `homes`.
    ///
    /// An allocation costs the bound plus its regrets at least, so no other choice is in one that beats `bound + gap`.
    pub fn within_gap<C: Cost>(subproblem: &Subproblem<C>, flow: &Flow<C>, homes: &[Option<u32>], gap: f64) -> Self {
        let mut genes = Self::empty(subproblem, flow);
        let placed = homes.iter().enumerate().filter_map(|(point, home)| Some((point, (*home)? as usize)));
        let margin = |point: usize, home: usize| {
            let priced = |site: usize| subproblem.cost[site][point] + flow.prices[site];
            let other = (0..subproblem.cost.len()).filter(|&site| site != home).map(priced).min().unwrap_or(C::BARRED);
            let load = subproblem.load[point];
            if other < C::BARRED && load > 0.0 { load * (other - priced(home)).real() } else { f64::INFINITY }
        };
        let mut points: Vec<(f64, usize, usize)> =
            placed.map(|(point, home)| (margin(point, home), home, point)).collect();
        let mut margins: Vec<f64> = points.iter().map(|point| point.0).collect();
        let most = (GENES_A_SITE * subproblem.cost.len()).max(160);
        let cut =
            if most < margins.len() { *margins.select_nth_unstable_by(most, f64::total_cmp).1 } else { f64::INFINITY };
        genes.reach = gap.min(cut);
        let limit = genes.reach.max(0.0);
        points.retain(|&(margin, home, point)| {
            let free = margin <= limit && margin.is_finite();
            if !free {
                genes.room[home] -= subproblem.load[point];
                genes.fixed += subproblem.load[point] * subproblem.cost[home][point].real();
            }
            free
        });
        // Neighbours on the chromosome share a site, so crossover hands on whole districts.
        points.sort_by_key(|&(_, home, _)| home);
        for (_, home, point) in points {
            let mut choices = ranked(subproblem, flow, point);
            let mut rank = 0;
            choices.retain(|choice| {
                rank += 1;
                let kept =
                    choice.site == home || (rank <= MOST_CHOICES && choice.regret <= gap.min(cut.max(0.0) * 2.0));
                genes.reach = if kept { genes.reach } else { genes.reach.min(choice.regret) };
                kept
            });
            genes.add(subproblem, point, choices);
        }
        genes
    }

    pub fn len(&self) -> usize {
        self.points.len()
    }

    /// A gene's stretch of [`Self::choices`].
    #[inline]
    pub fn span(&self, gene: usize) -> Range<u32> {
        self.starts[gene]..self.starts[gene + 1]
    }

    /// Each site's room once `choices` are placed; negative where overloaded.
    pub fn room_after(&self, choices: &[u32]) -> Vec<f64> {
        let mut room = self.room.clone();
        for (&choice, load) in choices.iter().zip(&self.load) {
            room[self.choices[choice as usize].site] -= load;
        }
        room
    }

    /// How far a site with this much room left is above its capacity, or below its least load.
    #[inline(always)]
    pub fn misfit(&self, site: usize, room: f64) -> f64 {
        match self.most_room[site] {
            _ if room < -self.slack => -room,
            most if room > most + self.slack => room - most,
            _ => 0.0,
        }
    }

    pub fn individual(&self, choices: Vec<u32>) -> Individual {
        let overload =
            self.room_after(&choices).iter().enumerate().fold(0.0, |sum, (site, &room)| sum + self.misfit(site, room));
        let cost = choices.iter().fold(self.fixed, |sum, &choice| sum + self.choices[choice as usize].cost);
        Individual { choices, cost, overload }
    }

    /// Whether `individual` is feasible, and at most this `share` above the bound.
    pub fn is_within(&self, individual: &Individual, share: f64) -> bool {
        individual.overload == 0.0 && individual.cost - self.bound <= self.ordinary * share + self.noise
    }

    pub fn encode(&self, homes: &[Option<u32>]) -> Individual {
        let choice = |gene: usize| {
            let at_home = |&choice: &u32| Some(self.choices[choice as usize].site as u32) == homes[self.points[gene]];
            self.span(gene).find(at_home).unwrap_or(self.starts[gene])
        };
        self.individual((0..self.len()).map(choice).collect())
    }

    pub fn decode(&self, individual: &Individual, homes: &mut [Option<u32>]) {
        for (&point, &choice) in self.points.iter().zip(&individual.choices) {
            homes[point] = Some(self.choices[choice as usize].site as u32);
        }
    }
}
