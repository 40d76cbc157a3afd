//! The exact transportation problem, by successive shortest paths on a graph of the sites alone.
//!
//! Every point sits at its cheapest site at the current prices. Moving one from site `a` to site `b` is an arc whose
//! length is the least that any point at `a` would lose by it. Any prices make a valid start, so a neighbouring
//! plan's prices leave little to do.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::cost::Cost;
use super::transport::{Piece, Subproblem};
use crate::model::{tolerance, work};

const NONE: u32 = u32::MAX;

/// Paths between two looks at whether the plan is still worth finishing.
const PATHS_BETWEEN_CHECKS: usize = 12;

/// One point in this many makes the sample that first prices come from.
const SAMPLING: usize = 5;

pub struct Flow<C> {
    /// Every point that has an allowed site is in at least one piece.
    pub pieces: Vec<Piece>,
    /// What one more unit of each site's capacity would save. Below 0, what one unit less of its least load would.
    pub prices: Vec<C>,
    /// The total cost.
    pub total: f64,
    /// The load that found no room, or that sites still lack; 0 when the flow is feasible.
    pub shortfall: f64,
}

/// The cheapest point to move along one arc, and the runners-up once they are needed.
struct Transfer<C> {
    best: (C, u32),
    queue: Option<BinaryHeap<Reverse<(C, u32)>>>,
}

struct Solver<'a, C: Cost> {
    subproblem: &'a Subproblem<'a, C>,
    /// Piece `i` belongs to point `i`; a split point's further pieces are chained through `next`.
    pieces: Vec<Piece>,
    next: Vec<u32>,
    /// The points that are, or once were, at each site.
    members: Vec<Vec<u32>>,
    /// The arcs out of each site, worked out when a path first reaches it.
    arcs: Vec<Vec<Transfer<C>>>,
    /// The load that each site passes on to the sink, which is the node after the sites.
    taken: Vec<f64>,
    excess: Vec<f64>,
    price: Vec<C>,
    /// The dual value, a lower bound on the total that each path raises.
    bound: f64,
    /// The sum of the sizes of the terms in `bound`, which says how much rounding error it may hold.
    bound_terms: f64,
    slack: f64,
    distance: Vec<C>,
    came_from: Vec<u32>,
    settled: Vec<bool>,
    /// The settled nodes.
    reached: Vec<usize>,
}

/// Solves `subproblem` from the given prices, `None` being a site that is new. Gives up, with `None`, as soon as
/// `can_prune` says so of a lower bound on the total.
pub fn solve<C: Cost>(
    subproblem: &Subproblem<C>,
    prices: &[Option<C>],
    can_prune: &dyn Fn(f64) -> bool,
) -> Option<Flow<C>> {
    let mut solver = Solver::new(subproblem, prices);
    let (mut paths, mut shortfall) = (0, 0.0);
    for source in 0..solver.excess.len() {
        while solver.excess[source] > solver.slack {
            if paths % PATHS_BETWEEN_CHECKS == 0
                && shortfall == 0.0
                && can_prune(solver.bound - solver.bound_terms * tolerance::SUM)
            {
                return None;
            }
            paths += 1;
            let Some(target) = solver.shortest_path(source) else {
                shortfall += solver.excess[source];
                break;
            };
            solver.push(source, target);
        }
    }
    let Solver { mut pieces, price, .. } = solver;
    pieces.retain(|piece| piece.site != NONE);
    let cost = |piece: &Piece| piece.amount * subproblem.cost[piece.site as usize][piece.point as usize].real();
    let (&sink, prices) = price.split_last()?;
    let net = |(&price, &least): (&C, &f64)| if least > 0.0 { price - sink } else { (price - sink).max(C::ZERO) };
    let prices = prices.iter().zip(&subproblem.least).map(net).collect();
    Some(Flow { total: pieces.iter().map(cost).sum(), pieces, prices, shortfall })
}

/// Prices to start from with no neighbour to borrow from: those of an even sample of the points, if there are many.
pub fn first_prices<C: Cost>(subproblem: &Subproblem<C>) -> Vec<Option<C>> {
    let sites = subproblem.cost.len();
    if subproblem.load.len() < sites * 400 {
        return vec![Some(C::ZERO); sites];
    }
    let load: Vec<f64> = subproblem.load.iter().copied().step_by(SAMPLING).collect();
    let share =
        load.iter().sum::<f64>().max(f64::MIN_POSITIVE) / subproblem.load.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    let sample = Subproblem {
        sites: Vec::new(),
        outsize: subproblem.outsize,
        load: &load,
        least: subproblem.least.iter().map(|least| least * share).collect(),
        capacity: subproblem.capacity.iter().map(|capacity| capacity * share).collect(),
        cost: subproblem.cost.iter().map(|costs| costs.iter().copied().step_by(SAMPLING).collect()).collect(),
    };
    solve(&sample, &first_prices(&sample), &|_| false)
        .map_or(vec![Some(C::ZERO); sites], |flow| flow.prices.into_iter().map(Some).collect())
}

/// The lowest price at which the load that `(gain, load)` pairs would bring fits in `capacity`.
pub fn clearing_price<C: Cost>(mut gains: &mut [(C, f64)], mut capacity: f64) -> C {
    let load = |gains: &[(C, f64)]| gains.iter().map(|(_, load)| load).sum::<f64>();
    if load(gains) <= capacity {
        return C::ZERO;
    }
    while gains.len() > 1 {
        let middle = gains.len() / 2;
        gains.select_nth_unstable_by_key(middle, |&(gain, _)| Reverse(gain));
        let (keen, rest) = gains.split_at_mut(middle);
        let wanted = load(keen);
        (gains, capacity) = if wanted > capacity { (keen, capacity) } else { (rest, capacity - wanted) };
    }
    // A point with nowhere else to go would pay any price.
    Some(gains[0].0).filter(|&gain| gain < C::NEARLY_BARRED).unwrap_or(C::ZERO)
}

impl<'a, C: Cost> Solver<'a, C> {
    fn new(subproblem: &'a Subproblem<'a, C>, prices: &[Option<C>]) -> Self {
        let (load, sites) = (subproblem.load, subproblem.cost.len());
        let (mut best, mut home) = (vec![C::BARRED; load.len()], vec![u64::from(NONE); load.len()]);
        work::spend(load.len() * (sites / 4 + 12));
        let mut price = vec![C::ZERO; sites + 1];
        let (known, new): (Vec<usize>, Vec<usize>) = (0..sites).partition(|&site| prices[site].is_some());
        for site in known.into_iter().chain(new) {
            let costs = &subproblem.cost[site];
            // A price on unlimited room would make the bound infinite.
            let known = if subproblem.capacity[site].is_finite() { prices[site] } else { Some(C::ZERO) };
            price[site] = known.map(|price| price.clamp(C::ZERO, C::HIGHEST_PRICE)).unwrap_or_else(|| {
                let gains = best.iter().zip(costs.iter()).zip(load).map(|((&best, &cost), &load)| (best - cost, load));
                clearing_price(
                    &mut gains.filter(|&(gain, _)| gain > C::ZERO).collect::<Vec<_>>(),
                    subproblem.capacity[site],
                )
            });
            C::attract(&mut best, &mut home, costs, price[site], site as u64);
        }
        let (mut members, mut excess) = (vec![Vec::new(); sites], vec![0.0; sites + 1]);
        let (mut pieces, mut bound) = (Vec::with_capacity(load.len() + 2 * sites), 0.0);
        for (point, &amount) in (0..).zip(load) {
            let mut site = home[point as usize] as u32;
            if site != NONE && amount > 0.0 {
                members[site as usize].push(point);
                excess[site as usize] += amount;
                bound += amount * best[point as usize].real();
            } else if site != NONE {
                site = (0..sites).min_by_key(|&site| subproblem.cost[site][point as usize]).unwrap_or(0) as u32;
            }
            pieces.push(Piece { point, site, amount });
        }
        let total: f64 = excess.iter().sum();
        let (mut taken, mut bound_terms) = (vec![0.0; sites], bound);
        for site in 0..sites {
            taken[site] = if price[site] > C::ZERO {
                subproblem.capacity[site]
            } else {
                excess[site].max(subproblem.least[site]).min(subproblem.capacity[site])
            };
            excess[site] -= taken[site];
            bound -= taken[site] * price[site].real();
            bound_terms += taken[site] * price[site].real();
        }
        excess[sites] = taken.iter().sum::<f64>() - total;
        Self {
            subproblem,
            next: vec![NONE; pieces.len()],
            pieces,
            members,
            arcs: (0..sites).map(|_| Vec::new()).collect(),
            taken,
            excess,
            price,
            bound,
            bound_terms,
            slack: total * tolerance::LOAD,
            distance: vec![C::ZERO; sites + 1],
            came_from: vec![NONE; sites + 1],
            settled: vec![false; sites + 1],
            reached: Vec::new(),
        }
    }

    fn piece(&self, point: u32, site: u32) -> Option<usize> {
        let mut at = point as usize;
        while self.pieces[at].site != site {
            at = Some(self.next[at]).filter(|&next| next != NONE)? as usize;
        }
        Some(at)
    }

    /// What `point` loses by moving, if it may.
    fn loss(&self, point: u32, from: usize, to: usize) -> Option<(C, u32)> {
        let there = self.subproblem.cost[to][point as usize];
        (there < C::BARRED).then(|| (there - self.subproblem.cost[from][point as usize], point))
    }

    fn prune_members(&mut self, site: usize) {
        let mut members = std::mem::take(&mut self.members[site]);
        members.retain(|&point| self.piece(point, site as u32).is_some());
        self.members[site] = members;
    }

    fn open_arcs(&mut self, from: usize) {
        self.prune_members(from);
        work::spend(self.members[from].len() * self.taken.len());
        let (members, costs) = (&self.members[from], &self.subproblem.cost);
        let own: Vec<C> = members.iter().map(|&point| costs[from][point as usize]).collect();
        let cheapest = |there: &[C]| {
            let mut best = (C::NEARLY_BARRED, NONE);
            for (&point, &own) in members.iter().zip(&own) {
                let loss = there[point as usize] - own;
                best = if loss < best.0 { (loss, point) } else { best };
            }
            Transfer { best: if best.1 == NONE { (C::BARRED, NONE) } else { best }, queue: None }
        };
        self.arcs[from] = costs.iter().map(|there| cheapest(there)).collect();
    }

    /// Brings an arc up to date after its best point has left.
    fn refresh(&mut self, from: usize, to: usize) {
        let mut queue = self.arcs[from][to].queue.take().unwrap_or_else(|| {
            work::spend(self.members[from].len() * 8);
            self.members[from].iter().filter_map(|&point| self.loss(point, from, to)).map(Reverse).collect()
        });
        while queue.peek().is_some_and(|Reverse((_, point))| self.piece(*point, from as u32).is_none()) {
            queue.pop();
        }
        self.arcs[from][to] =
            Transfer { best: queue.peek().map_or((C::BARRED, NONE), |best| best.0), queue: Some(queue) };
    }

    /// Dijkstra's search to the nearest node that is short of load. Raises prices so that the path has length 0.
    fn shortest_path(&mut self, source: usize) -> Option<usize> {
        let sink = self.taken.len();
        self.distance.fill(C::BARRED);
        self.settled.fill(false);
        self.reached.clear();
        self.distance[source] = C::ZERO;
        // Many small shortages can balance one excess that is just above the slack.
        let short = -self.slack / (sink + 1) as f64;
        let target = loop {
            let (mut node, mut least) = (None, C::BARRED);
            for (other, (&distance, &settled)) in self.distance.iter().zip(&self.settled).enumerate() {
                if distance < least && !settled {
                    (node, least) = (Some(other), distance);
                }
            }
            let (node, from) = (node?, self.came_from[node?] as usize);
            work::spend(30 + sink * 3);
            // A stale arc only looks shorter than it is, so it needs mending only when it is about to be used.
            if node != source
                && node != sink
                && from != sink
                && self.piece(self.arcs[from][node].best.1, from as u32).is_none()
            {
                self.refresh(from, node);
                self.distance[node] = C::BARRED;
                (0..self.reached.len()).for_each(|at| self.relax(self.reached[at], node));
                continue;
            }
            if self.excess[node] < short {
                break node;
            }
            if node != sink && self.arcs[node].is_empty() {
                self.open_arcs(node);
            }
            self.settled[node] = true;
            self.reached.push(node);
            (0..sink + 1).for_each(|to| self.relax(node, to));
        };
        for &node in &self.reached {
            let rise = self.distance[target] - self.distance[node];
            self.price[node] += rise;
            self.bound += rise.real() * self.excess[node];
            self.bound_terms += rise.real() * self.excess[node].abs();
        }
        Some(target)
    }

    #[inline(always)]
    fn relax(&mut self, from: usize, to: usize) {
        let sink = self.taken.len();
        let length = match (from == sink, to == sink) {
            (false, false) => self.arcs[from][to].best.0,
            (true, false) if self.taken[to] > self.subproblem.least[to] => C::ZERO,
            (false, true) if self.taken[from] < self.subproblem.capacity[from] => C::ZERO,
            _ => C::BARRED,
        };
        let distance = self.distance[from] - self.price[from] + length + self.price[to];
        if distance < self.distance[to] && length < C::BARRED && !self.settled[to] {
            (self.distance[to], self.came_from[to]) = (distance, from as u32);
        }
    }

    /// Sends as much as will go along the path that was just found.
    fn push(&mut self, source: usize, target: usize) {
        let sink = self.taken.len();
        let (mut amount, mut to) = (self.excess[source].min(-self.excess[target]), target);
        while to != source {
            let from = self.came_from[to] as usize;
            amount = amount.min(match (from == sink, to == sink) {
                (true, _) => self.taken[to] - self.subproblem.least[to],
                (_, true) => self.subproblem.capacity[from] - self.taken[from],
                _ => self.piece(self.arcs[from][to].best.1, from as u32).map_or(0.0, |at| self.pieces[at].amount),
            });
            to = from;
        }
        self.excess[source] -= amount;
        self.excess[target] += amount;
        // Backwards, so that no arrival changes an arc that is still to be used.
        to = target;
        while to != source {
            let from = self.came_from[to] as usize;
            match (from == sink, to == sink) {
                (true, _) if amount >= self.taken[to] - self.subproblem.least[to] => {
                    self.taken[to] = self.subproblem.least[to]
                }
                (true, _) => self.taken[to] -= amount,
                (_, true) if amount >= self.subproblem.capacity[from] - self.taken[from] => {
                    self.taken[from] = self.subproblem.capacity[from];
                }
                (_, true) => self.taken[from] += amount,
                _ => self.shift(self.arcs[from][to].best.1, from, to, amount),
            }
            to = from;
        }
    }

    fn shift(&mut self, point: u32, from: usize, to: usize, mut amount: f64) {
        let Some(old) = self.piece(point, from as u32) else { return };
        if self.pieces[old].amount - amount <= self.subproblem.load[point as usize] * tolerance::SUM {
            (amount, self.pieces[old].site) = (self.pieces[old].amount, NONE);
        }
        self.pieces[old].amount -= amount;
        if let Some(joined) = self.piece(point, to as u32) {
            self.pieces[joined].amount += amount;
            return;
        }
        let piece = Piece { point, site: to as u32, amount };
        if let Some(spare) = self.piece(point, NONE) {
            self.pieces[spare] = piece;
        } else {
            self.next.push(self.next[point as usize]);
            self.next[point as usize] = self.pieces.len() as u32;
            self.pieces.push(piece);
        }
        self.members[to].push(point);
        for onward in (0..self.arcs[to].len()).filter(|&onward| onward != to) {
            if let Some(loss) = self.loss(point, to, onward) {
                let arc = &mut self.arcs[to][onward];
                arc.best = arc.best.min(loss);
                arc.queue.iter_mut().for_each(|queue| queue.push(Reverse(loss)));
            }
        }
    }
}

#[cfg(test)]
mod tests {

    use proptest::prelude::*;

    use super::*;

    const BARRED: i64 = i64::BARRED;

    /// The least total over every way to place each unit of load.
    fn brute_force(units: &[usize], costs: &[Vec<i64>], room: &mut [f64], most_room: &[f64]) -> Option<i64> {
        let Some((&point, rest)) = units.split_first() else {
            return room.iter().zip(most_room).all(|(room, most)| room <= most).then_some(0);
        };
        let place = |site: usize| {
            room[site] -= 1.0;
            let fits = room[site] >= 0.0 && costs[site][point] < BARRED;
            let total = fits.then(|| brute_force(rest, costs, room, most_room)).flatten();
            room[site] += 1.0;
            Some(total? + costs[site][point])
        };
        (0..costs.len()).filter_map(place).min()
    }

    proptest! {
            #![proptest_config(crate::testing::seeded(600))]
            #[test]
            fn any_start_reaches_the_least_total(
                load in prop::collection::vec(0..3_usize, 5),
                costs in prop::collection::vec(prop::collection::vec(prop_oneof![6 => 0..50_i64, 1 => Just(BARRED)], 5), 3),
                capacity in prop::collection::vec(0..6_u8, 3),
                least in prop::collection::vec(prop_oneof![Just(0_u8), 0..4_u8], 3),
    prices in prop::collection::vec(prop::option::of(0..40_i64), 3),
            ) {
                prop_assume!((0..5).all(|point| costs.iter().any(|column| column[point] < BARRED)));
                let units: Vec<usize> = (0..5).flat_map(|point| vec![point; load[point]]).collect();
                let load: Vec<f64> = load.iter().map(|&load| load as f64).collect();
                let least: Vec<f64> = least.iter().zip(&capacity).map(|(least, most)| f64::from(*least.min(most))).collect();
                    let capacity: Vec<f64> = capacity.into_iter().map(f64::from).collect();
                    let most_room: Vec<f64> = capacity.iter().zip(&least).map(|(most, least)| most - least).collect();
                    let truth = brute_force(&units, &costs, &mut capacity.clone(), &most_room);
                let subproblem = Subproblem { outsize: f64::MAX, sites: vec![0, 1, 2], load: &load, least, capacity, cost: costs.into_iter().map(Into::into).collect() };
                let flow = solve(&subproblem, &prices, &|bound| truth.is_some_and(|truth| bound > truth as f64));
                prop_assert!(flow.is_some(), "a bound passed the optimum");
                prop_assert_eq!(flow.filter(|flow| flow.shortfall == 0.0).map(|flow| flow.total as i64), truth);
            }
        }
}
