//! Every non-dominated item seen, one for each distinct vector of values.

use super::Span;
use super::tree::{Item, Node};
use crate::evaluate::{Resolution, Values};
use crate::sort::Sort;

/// A tree deeper than this is rebuilt.
const DEEPEST: usize = 48;

pub struct Archive<T> {
    resolution: Resolution,
    root: Node,
    /// By id, which is the order of arrival; `None` once beaten.
    entries: Vec<Option<Box<(Values, T)>>>,
    len: usize,
    /// Arrivals since the tree was last balanced.
    fresh: usize,
}

impl<T> Default for Archive<T> {
    fn default() -> Self {
        Self::new(Resolution::default())
    }
}

impl<T> FromIterator<(Values, T)> for Archive<T> {
    fn from_iter<I: IntoIterator<Item = (Values, T)>>(items: I) -> Self {
        let mut archive = Self::default();
        for (values, item) in items {
            archive.insert(&values, item);
        }
        archive
    }
}

impl<T> Archive<T> {
    pub fn new(resolution: Resolution) -> Self {
        Self { resolution, root: Node::build(&mut [], &Values::default()), entries: Vec::new(), len: 0, fresh: 0 }
    }

    pub fn clear(&mut self) {
        *self = Self::new(self.resolution);
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn span(&self) -> Span {
        self.root.span
    }

    pub fn get(&self, id: usize) -> Option<&T> {
        self.entries[id].as_ref().map(|entry| &entry.1)
    }

    pub fn ids(&self) -> impl Iterator<Item = usize> {
        (0..self.entries.len()).filter(|&id| self.entries[id].is_some())
    }

    /// In the order of arrival.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.entries.iter().flatten().map(|entry| &entry.1)
    }

    /// The values of an item that is no worse than `values`, if there is one.
    pub fn cover(&self, values: &Values) -> Option<&Values> {
        self.root.cover(&self.resolution.key(values))
    }

    pub fn covers(&self, values: &Values) -> bool {
        self.cover(values).is_some()
    }

    /// Adds `item` and gives its id, unless another is no worse.
    pub fn insert(&mut self, values: &Values, item: T) -> Option<usize> {
        let (key, id, mut beaten) = (self.resolution.key(values), self.entries.len(), Vec::new());
        if self.root.cover(&key).is_some() {
            return None;
        }
        self.root.remove_beaten(&key, &mut beaten);
        beaten.iter().for_each(|&id| self.entries[id] = None);
        self.entries.push(Some(Box::new((key, item))));
        (self.len, self.fresh) = (self.len + 1 - beaten.len(), self.fresh + 1);
        let scale = self.span().scale();
        if self.root.insert((key, id), &scale) > DEEPEST || self.fresh > 256 + self.len / 2 {
            self.rebuild();
        }
        Some(id)
    }

    /// Keeps only the items at these places in [`Self::iter`], ascending.
    pub fn keep(&mut self, places: &[usize]) {
        for (place, entry) in self.entries.iter_mut().filter(|entry| entry.is_some()).enumerate() {
            entry.take_if(|_| places.binary_search(&place).is_err());
        }
        self.rebuild();
    }

    fn rebuild(&mut self) {
        let live = self.entries.iter().enumerate().filter_map(|(id, entry)| Some((entry.as_ref()?.0, id)));
        let mut items: Vec<Item> = live.collect();
        self.root = Node::build(&mut items, &self.span().scale());
        (self.len, self.fresh) = (items.len(), 0);
    }

    /// The item with the least `score`, which must not fall when an objective rises, and that score.
    pub fn least(&self, score: impl Fn(&Values) -> f64) -> Option<(&T, f64)> {
        let mut best = (f64::INFINITY, None);
        self.root.least(&score, &mut best);
        Some((self.get(best.1?)?, best.0))
    }
}

/// Orders values by the first objective, then the second, and so on.
pub fn by_objectives(a: &Values, b: &Values) -> std::cmp::Ordering {
    Resolution::default().key(a).partial_cmp(&Resolution::default().key(b)).unwrap_or(std::cmp::Ordering::Equal)
}

/// Real `values` with each objective multiplied by its sign, so that less is better.
pub fn minimised(signs: &[f64], values: &[f64]) -> Values {
    std::array::from_fn(|at| signs.get(at).map_or(0.0, |sign| sign * values[at]))
}

/// The places of the non-dominated rows among real `values`, best first in the first objective.
pub fn joint_front<'a>(signs: &[f64], values: impl Iterator<Item = &'a [f64]>) -> Vec<usize> {
    let rows: Vec<Values> = values.map(|values| minimised(signs, values)).collect();
    // Of rows that count as equal, the one that is least to the last digit comes first, and so stays.
    let mut order: Vec<usize> = (0..rows.len()).collect();
    order.sort_with(|&a, &b| rows[a].partial_cmp(&rows[b]).unwrap_or(std::cmp::Ordering::Equal));
    let mut kept: Vec<usize> =
        order.into_iter().map(|at| (rows[at], at)).collect::<Archive<usize>>().iter().copied().collect();
    kept.sort_with(|&a, &b| by_objectives(&rows[a], &rows[b]));
    kept
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::search::front::no_worse;

    proptest! {
        #![proptest_config(crate::testing::seeded(40))]
        #[test]
        fn the_tree_keeps_what_a_plain_list_keeps(rows in prop::collection::vec((0..60_u8, 0..60_u8, 0..6_u8), 1..900)) {
            let on_a_slope = |&(a, b, c): &(u8, u8, u8)| minimised(&[1.0, 1.0, -1.0], &[a, b, a + b + c].map(f64::from));
            let rows: Vec<Values> = rows.iter().map(on_a_slope).collect();
            let beats = |a: usize, b: usize| no_worse(&rows[a], &rows[b]) && (rows[a] != rows[b] || a < b);
            let plain: Vec<usize> = (0..rows.len()).filter(|&b| !(0..rows.len()).any(|a| beats(a, b))).collect();
            let archive: Archive<usize> = rows.iter().copied().zip(0..).collect();
            prop_assert_eq!(archive.iter().copied().collect::<Vec<_>>(), plain);
            let score = |values: &Values| 2.0 * values[0] + values[1] + 1.5 * values[2];
            prop_assert_eq!(archive.least(score).map(|found| found.1), rows.iter().map(score).reduce(f64::min));
        }
    }

    #[test]
    fn rounding_error_makes_no_second_plan() {
        let rows = [[0.1 + 0.2, 1.0], [0.3, 1.0 + f64::EPSILON]];
        assert_eq!(joint_front(&[1.0, 1.0], rows.iter().map(|row| &row[..])), [1]);
    }
}
