//! What one site is worth at given multipliers: the most Σ gain · share over its rows, with Σ load · share between its
//! least load and its capacity. That is a fractional knapsack, and by duality, for any price π on load, it is at most
//!
//! Σ max(0, gain − π · load) + π · (the capacity if π > 0, else the least load).

use crate::model::work;

/// A site's rows, and what each costs there.
#[derive(Clone, Default)]
pub struct Column {
    pub rows: Vec<u32>,
    pub costs: Vec<f64>,
    pub least: f64,
    /// Infinite where there is no limit.
    pub capacity: f64,
}

/// A row's gain for each unit of its load, and that load.
pub type Item = (f64, f64);

impl Column {
    pub fn limits_load(&self) -> bool {
        self.least > 0.0 || self.capacity.is_finite()
    }

    fn limit_at(&self, price: f64) -> f64 {
        if price > 0.0 { self.capacity } else { self.least }
    }

    /// No less than the most that the site can gain, and just that at its clearing price.
    #[inline]
    pub fn gain(&self, multipliers: &[f64], loads: &[f64], price: f64) -> f64 {
        if price == 0.0 {
            return self.sum_of_gains(|row| multipliers[row]);
        }
        self.sum_of_gains(|row| multipliers[row] - price * loads[row]) + price * self.limit_at(price)
    }

    #[inline(always)]
    fn sum_of_gains(&self, offer: impl Fn(usize) -> f64) -> f64 {
        const LANES: usize = 4;
        let gain = |row: u32, cost: f64| Some(offer(row as usize) - cost).filter(|&gain| gain > 0.0).unwrap_or(0.0);
        let ((rows, last_rows), (costs, last_costs)) =
            (self.rows.as_chunks::<LANES>(), self.costs.as_chunks::<LANES>());
        let mut totals = [0.0; LANES];
        for (rows, costs) in rows.iter().zip(costs) {
            (0..LANES).for_each(|lane| totals[lane] += gain(rows[lane], costs[lane]));
        }
        last_rows.iter().zip(last_costs).fold(totals.iter().sum(), |sum: f64, (&row, &cost)| sum + gain(row, cost))
    }

    /// The price at which the load that gains by coming is within the limits. `items` is only room to work in.
    pub fn clearing_price(&self, multipliers: &[f64], loads: &[f64], items: &mut Vec<Item>) -> f64 {
        let all = self
            .rows
            .iter()
            .zip(&self.costs)
            .map(|(&row, cost)| (multipliers[row as usize] - cost, loads[row as usize]));
        let all = all.filter(|&(_, load)| load > 0.0);
        items.clear();
        items.extend(all.clone().filter(|&(gain, _)| gain > 0.0).map(|(gain, load)| (gain / load, load)));
        work::spend(20 + self.rows.len() * 2 + items.len() * 10);
        let load_of = |items: &[Item]| items.iter().map(|(_, load)| load).sum::<f64>();
        let mut room = match load_of(items) {
            keen if keen > self.capacity => self.capacity,
            keen if keen >= self.least => return 0.0,
            keen => {
                items.clear();
                items.extend(all.filter(|&(gain, _)| gain <= 0.0).map(|(gain, load)| (gain / load, load)));
                work::spend(items.len() * 10);
                self.least - keen
            }
        };
        let mut items = &mut items[..];
        while items.len() > 1 {
            let middle = items.len() / 2;
            items.select_nth_unstable_by(middle, |a, b| b.0.total_cmp(&a.0));
            let (keen, rest) = items.split_at_mut(middle);
            let wanted = load_of(keen);
            (items, room) = if wanted > room { (keen, room) } else { (rest, room - wanted) };
        }
        items.first().map_or(0.0, |&(price, _)| price)
    }

    /// Takes from `unserved` the share of each row that the site serves at its clearing `price`.
    pub fn serve(&self, multipliers: &[f64], loads: &[f64], price: f64, unserved: &mut [f64]) {
        work::spend(self.rows.len() * if price == 0.0 { 1 } else { 4 });
        let rows = self.rows.iter().map(|&row| row as usize).zip(&self.costs);
        if price == 0.0 {
            return rows.for_each(|(row, &cost)| unserved[row] -= f64::from(multipliers[row] > cost));
        }
        let rate = |row: usize, cost: f64| (multipliers[row] - cost) / loads[row];
        let (mut room, mut tied) = (self.limit_at(price), 0.0);
        for (row, &cost) in rows.clone() {
            let rate = rate(row, cost);
            unserved[row] -= f64::from(rate > price);
            room -= if rate > price { loads[row] } else { 0.0 };
            tied += if rate == price { loads[row] } else { 0.0 };
        }
        // The rows that are indifferent share what is left.
        rows.filter(|&(row, &cost)| rate(row, cost) == price)
            .for_each(|(row, _)| unserved[row] -= (room / tied).clamp(0.0, 1.0));
    }
}
