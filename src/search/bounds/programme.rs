//! A separable problem as an integer programme, stored by candidate:
//!
//! minimise constant + Σ fixed cost · open + Σ cost · share, with each row served once, by open candidates only, within
//! their limits on load and the rules on sites.
//!
//! A row lists only its cheapest candidates, and more when its multiplier reaches the cost of the next. Until then it
//! may go unserved at that cost, which only relaxes the problem.

use rustc_hash::FxHashMap;

use super::constraints::{Constraints, Fixing};
use super::knapsack::Column;
use crate::model::{TripSource, tolerance, work};
use crate::search::surrogate::Separable;

/// The rows list about this many candidates in all at most, or a few sites' worth each if that is more.
const MOST_ENTRIES: usize = 3_000_000;
/// Least loads need every pair listed, so above this many pairs they bind only in total.
const MOST_PAIRS_FOR_LEAST_LOADS: usize = 1_000_000;
/// Where plans cost whole numbers, a bound this far above one is rounded up to the next.
const ABOVE_WHOLE: f64 = 1e-7;

struct Row {
    /// Its row in the neighbour lists.
    source: usize,
    /// What it costs with no site; infinite if it must have one.
    stranded: f64,
    /// How many of its candidates are listed; `None` once no more can be of use.
    listed: Option<usize>,
}

pub struct Programme {
    pub constant: f64,
    pub fixed: Vec<f64>,
    pub columns: Vec<Column>,
    pub constraints: Constraints,
    /// What holds in every plan.
    pub fixings: Vec<Fixing>,
    pub fewest: usize,
    pub most: usize,
    /// How many sites a good plan opens.
    pub typical_count: usize,
    rows: Vec<Row>,
    pub loads: Vec<f64>,
    /// The least and the most of each row's multiplier.
    pub floor: f64,
    pub ceilings: Vec<f64>,
    /// How far each row's multiplier moves beside the others'.
    pub paces: Vec<f64>,
    pub entries: usize,
    deepest: usize,
    limits_loads: bool,
    is_integral: bool,
}

impl Programme {
    /// With each row listed as far as its cost in a plan, which `costs` gives for every row of the neighbour lists.
    pub fn new(separable: &Separable, costs: &[f64], typical_count: usize) -> Self {
        let (lists, feasible_set, problem) =
            (separable.lists, separable.feasible_set, separable.context.scorer.problem());
        let has_loads = separable.obeys_capacities
            && separable.has_trips()
            && (0..lists.len()).any(|row| lists.demand.source(row) == TripSource::Main);
        let has_least_loads =
            has_loads && problem.has_min_loads() && lists.len() * lists.sites.len() <= MOST_PAIRS_FOR_LEAST_LOADS;
        let column = |&site: &usize| Column {
            least: if has_least_loads { problem.sites.min_load[site] * (1.0 - 2.0 * tolerance::LIMIT) } else { 0.0 },
            capacity: if has_loads {
                problem.sites.capacity[site] * (1.0 + 2.0 * tolerance::LIMIT)
            } else {
                f64::INFINITY
            },
            ..Column::default()
        };
        let fixing = |&site: &usize| if feasible_set.is_required(site) { Fixing::Open } else { Fixing::Free };
        let mut programme = Self {
            constant: separable.constant,
            fixed: separable.fixed.clone(),
            columns: lists.sites.iter().map(column).collect(),
            constraints: Constraints::new(separable),
            fixings: lists.sites.iter().map(fixing).collect(),
            fewest: separable.fewest,
            most: feasible_set.most,
            typical_count: typical_count.max(1),
            rows: Vec::new(),
            loads: Vec::new(),
            floor: if has_least_loads { f64::NEG_INFINITY } else { 0.0 },
            ceilings: Vec::new(),
            paces: Vec::new(),
            entries: 0,
            deepest: (MOST_ENTRIES / lists.len().max(1)).max(4 * lists.sites.len() / feasible_set.typical_count()),
            limits_loads: has_least_loads || (has_loads && problem.has_capacities()),
            is_integral: separable.is_integral(),
        };
        let (weights, mut covers) = (separable.relative_weights(), Vec::new());
        for source in (0..lists.len()).filter(|_| separable.has_trips()) {
            // A row that reaches every candidate is served by any plan, unless there may be no room for it.
            let may_lack =
                lists.demand.must_be_served[source] && (programme.limits_loads || !lists.reaches_all(source));
            let stranded = if may_lack { f64::INFINITY } else { separable.value(source, f64::INFINITY) };
            let (row, pace) = (
                Row { source, stranded, listed: Some(0) },
                weights.as_ref().map_or(1.0, |weights| 0.1 + weights[source]),
            );
            match programme.cover_of(separable, &row) {
                Some(candidates) => covers.push((candidates, row, pace)),
                None => {
                    programme.push(separable, row, pace);
                    let (depth, cost) = if has_least_loads { (usize::MAX, f64::INFINITY) } else { (2, costs[source]) };
                    programme.list(separable, programme.rows.len() - 1, depth, cost);
                }
            }
        }
        programme.add_covers(separable, covers);
        programme
    }

    fn push(&mut self, separable: &Separable, row: Row, pace: f64) {
        self.loads.push(separable.lists.demand.loads[row.source]);
        self.ceilings.push(row.stranded);
        self.paces.push(pace);
        self.rows.push(row);
    }

    /// For a row that costs nothing at some candidates and is stranded without them: those, ascending, unless every
    /// plan serves it for nothing.
    fn cover_of(&self, separable: &Separable, row: &Row) -> Option<Option<Vec<u32>>> {
        let (mut candidates, mut is_cover, mut is_served) = (Vec::new(), !self.limits_loads, row.stranded == 0.0);
        separable.lists.walk(row.source, 0, |entry| {
            let cost = separable.value(row.source, entry.cost.into());
            if cost > 0.0 || candidates.len() == self.deepest {
                is_cover &= cost >= row.stranded;
                return false;
            }
            is_served |= self.fixings[entry.candidate as usize] == Fixing::Open;
            candidates.push(entry.candidate);
            is_cover && !is_served
        });
        work::spend(40 + candidates.len() * 20);
        candidates.sort_unstable();
        is_cover.then(|| (!is_served).then_some(candidates))
    }

    /// Rows with the same cover become one, and a row that is served whenever another that must be is gets dropped.
    fn add_covers(&mut self, separable: &Separable, covers: Vec<(Option<Vec<u32>>, Row, f64)>) {
        let mut merged: FxHashMap<Vec<u32>, (Row, f64)> = FxHashMap::default();
        for (candidates, row, pace) in
            covers.into_iter().filter_map(|(candidates, row, pace)| Some((candidates?, row, pace)))
        {
            let (source, stranded) = (row.source, row.stranded);
            let (sum, paces) = merged.entry(candidates).or_insert((Row { source, stranded: 0.0, listed: None }, 0.0));
            (sum.stranded, *paces) = (sum.stranded + stranded, if stranded.is_finite() { *paces + pace } else { pace });
        }
        let mut covers: Vec<_> = merged.into_iter().collect();
        covers.sort_unstable_by_key(|(candidates, (row, _))| (candidates.len(), row.source));
        // The covers that must be met, by their first candidate.
        let (mut needed, mut is_in) = (vec![Vec::<&[u32]>::new(); self.columns.len()], vec![false; self.columns.len()]);
        for (candidates, (row, pace)) in &covers {
            candidates.iter().for_each(|&candidate| is_in[candidate as usize] = true);
            let mut smaller =
                candidates.iter().flat_map(|&candidate| &needed[candidate as usize]).inspect(|_| work::spend(8));
            let is_implied = smaller.any(|cover| cover.iter().all(|&candidate| is_in[candidate as usize]));
            candidates.iter().for_each(|&candidate| is_in[candidate as usize] = false);
            let is_out_of_reach = candidates.is_empty() && row.stranded.is_finite();
            self.constant += if is_out_of_reach { row.stranded } else { 0.0 };
            if is_implied || is_out_of_reach {
                continue;
            }
            if let Some(&first) = candidates.first().filter(|_| row.stranded.is_infinite()) {
                needed[first as usize].push(candidates);
            }
            candidates.iter().for_each(|&candidate| self.enter(self.rows.len(), candidate as usize, 0.0));
            self.push(separable, Row { ..*row }, *pace);
        }
    }

    fn enter(&mut self, row: usize, candidate: usize, cost: f64) {
        let column = &mut self.columns[candidate];
        column.rows.push(row as u32);
        column.costs.push(cost);
        self.entries += 1;
    }

    /// Lists the row's candidates that cost `up_to` or less, and so many `more`.
    fn list(&mut self, separable: &Separable, at: usize, mut more: usize, up_to: f64) {
        let Row { source, mut stranded, listed: Some(mut listed) } = self.rows[at] else { return };
        let (lists, before, mut next) = (separable.lists, listed, None);
        lists.walk(source, listed, |entry| {
            let (candidate, at_least) = (entry.candidate as usize, separable.value(source, entry.cost.into()));
            if at_least >= stranded && self.floor == 0.0 {
                return false;
            }
            if self.floor == 0.0 && (listed >= self.deepest || (at_least > up_to && more == 0)) {
                next = Some(at_least);
                return false;
            }
            more -= usize::from(at_least > up_to);
            listed += 1;
            let cost = separable.value(source, lists.generalized_cost(source, candidate));
            if self.fixings[candidate] == Fixing::Open && !self.limits_loads {
                stranded = stranded.min(cost);
            } else {
                self.enter(at, candidate, cost);
            }
            true
        });
        work::spend(40 + (listed - before) * 25);
        self.ceilings[at] = next.unwrap_or(stranded);
        self.rows[at] =
            Row { source, stranded, listed: next.and(Some(listed)).filter(|&listed| listed < self.deepest) };
    }

    /// The rows whose multipliers are held down only for want of listed candidates.
    pub fn held_down(&self, multipliers: &[f64]) -> Vec<usize> {
        (0..self.rows.len())
            .filter(|&at| multipliers[at] >= self.ceilings[at] && self.rows[at].listed.is_some())
            .collect()
    }

    pub fn list_more(&mut self, separable: &Separable, rows: &[usize]) {
        for &at in rows {
            self.list(separable, at, 2 + self.rows[at].listed.unwrap_or(0) / 3, self.ceilings[at]);
        }
    }

    /// Each row's row in the neighbour lists.
    pub fn sources(&self) -> impl Iterator<Item = usize> {
        self.rows.iter().map(|row| row.source)
    }

    pub fn limits_loads(&self) -> bool {
        self.limits_loads
    }

    /// A bound on some plans' cost, raised to the next cost that a plan can have.
    pub fn rounded(&self, bound: f64) -> f64 {
        if self.is_integral { (bound - ABOVE_WHOLE).ceil() } else { bound }
    }
}
