//! Stable sorts that share one copy of the algorithm.
//!
//! The standard ones are compiled afresh for every closure, which slows the build. Keep them for inner loops.

use std::cmp::Ordering;

pub trait Sort<T> {
    fn sort_with(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    /// Each key is worked out once.
    fn sort_on<K: Ord>(&mut self, key: impl FnMut(&T) -> K);

    /// In the order of [`f64::total_cmp`]. Each figure is worked out once.
    fn sort_rising(&mut self, figure: impl FnMut(&T) -> f64);

    fn sort_falling(&mut self, mut figure: impl FnMut(&T) -> f64) {
        self.sort_rising(|item| -figure(item));
    }
}

impl<T> Sort<T> for [T] {
    fn sort_with(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        let order = order_by(self.len(), &mut |a, b| compare(&self[a], &self[b]));
        permute(self, order);
    }

    fn sort_on<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        let keys: Vec<K> = self.iter().map(key).collect();
        permute(self, order_by(keys.len(), &mut |a, b| keys[a].cmp(&keys[b])));
    }

    fn sort_rising(&mut self, mut figure: impl FnMut(&T) -> f64) {
        let mut figures = Vec::with_capacity(self.len());
        for (at, item) in self.iter().enumerate() {
            figures.push((figure(item), at));
        }
        permute(self, order_of_figures(figures));
    }
}

#[inline(never)]
fn order_by(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order = Vec::from_iter(0..count);
    order.sort_by(|&a, &b| compare(a, b));
    order
}

#[inline(never)]
fn order_of_figures(mut figures: Vec<(f64, usize)>) -> Vec<usize> {
    figures.sort_by(|a, b| a.0.total_cmp(&b.0));
    figures.into_iter().map(|(_, at)| at).collect()
}

/// Brings the item at `order[place]` to each place, a cycle at a time.
fn permute<T>(items: &mut [T], mut order: Vec<usize>) {
    for start in 0..order.len() {
        let mut place = start;
        loop {
            let from = std::mem::replace(&mut order[place], place);
            if from == start {
                break;
            }
            items.swap(place, from);
            place = from;
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// Its first place, and its key.
    type Item = (usize, usize);

    proptest! {
        #![proptest_config(crate::testing::seeded(256))]

        #[test]
        fn each_agrees_with_the_standard_stable_sort(picks in prop::collection::vec(0..7_usize, 0..60)) {
            let figures = [f64::NEG_INFINITY, -1.5, -0.0, 0.0, 2.0, f64::INFINITY, f64::NAN];
            let items = Vec::from_iter(picks.into_iter().enumerate());
            let after = |sort: &dyn Fn(&mut [Item])| {
                let mut items = items.clone();
                sort(&mut items);
                items
            };
            let rising = after(&|items| items.sort_by_key(|it| it.1));
            prop_assert_eq!(&after(&|items| items.sort_with(|a, b| a.1.cmp(&b.1))), &rising);
            prop_assert_eq!(&after(&|items| items.sort_on(|it| it.1)), &rising);
            prop_assert_eq!(&after(&|items| items.sort_rising(|it| figures[it.1])), &rising);
            let falling = after(&|items| items.sort_by_key(|it| std::cmp::Reverse(it.1)));
            prop_assert_eq!(after(&|items| items.sort_falling(|it| figures[it.1])), falling);
        }
    }
}
