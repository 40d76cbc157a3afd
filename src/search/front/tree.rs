//! An ND-tree (Jaszkiewicz and Lust): each node knows the best and worst corner of the points beneath it, so most
//! dominance questions skip most points. Ours splits in two, at the median of the widest objective.

use super::{Span, no_worse};
use crate::evaluate::Values;

const LEAF: usize = 12;

pub type Item = (Values, usize);

pub struct Node {
    pub span: Span,
    kind: Kind,
}

enum Kind {
    Leaf(Vec<Item>),
    Fork { axis: usize, threshold: f64, halves: Box<[Node; 2]> },
}

impl Node {
    pub fn build(items: &mut [Item], scale: &Values) -> Self {
        let span = Span::of(items.iter().map(|item| &item.0));
        if items.len() <= LEAF {
            return Self { span, kind: Kind::Leaf(items.to_vec()) };
        }
        let (axis, middle) = (span.widest(scale).0, items.len() / 2);
        let threshold = items.select_nth_unstable_by(middle, |a, b| a.0[axis].total_cmp(&b.0[axis])).1.0[axis];
        let (lower, upper) = items.split_at_mut(middle);
        let halves = Box::new([Self::build(lower, scale), Self::build(upper, scale)]);
        Self { span, kind: Kind::Fork { axis, threshold, halves } }
    }

    /// The values of an item that is no worse than `point`.
    pub fn cover(&self, point: &Values) -> Option<&Values> {
        if !no_worse(&self.span.low, point) {
            return None;
        }
        match &self.kind {
            Kind::Leaf(items) => items.iter().map(|item| &item.0).find(|values| no_worse(values, point)),
            Kind::Fork { axis, threshold, halves } => {
                let near = usize::from(point[*axis] >= *threshold);
                halves[near].cover(point).or_else(|| halves[1 - near].cover(point))
            }
        }
    }

    /// Takes out the items that `point` is no worse than.
    pub fn remove_beaten(&mut self, point: &Values, removed: &mut Vec<usize>) {
        if !no_worse(point, &self.span.high) {
            return;
        }
        let before = removed.len();
        match &mut self.kind {
            Kind::Leaf(items) => {
                removed.extend(items.extract_if(.., |item| no_worse(point, &item.0)).map(|item| item.1))
            }
            Kind::Fork { halves, .. } => halves.iter_mut().for_each(|half| half.remove_beaten(point, removed)),
        }
        if removed.len() > before {
            self.span = match &self.kind {
                Kind::Leaf(items) => Span::of(items.iter().map(|item| &item.0)),
                Kind::Fork { halves, .. } => halves[0].span.joined(&halves[1].span),
            };
        }
    }

    /// Adds an item, and gives the depth at which it went.
    pub fn insert(&mut self, item: Item, scale: &Values) -> usize {
        self.span = self.span.joined(&Span { low: item.0, high: item.0 });
        match &mut self.kind {
            Kind::Fork { axis, threshold, halves } => {
                1 + halves[usize::from(item.0[*axis] >= *threshold)].insert(item, scale)
            }
            Kind::Leaf(items) => {
                items.push(item);
                if items.len() > LEAF {
                    *self = Self::build(items, scale);
                }
                0
            }
        }
    }

    /// Lowers `best` to the item with the least `score`, which must not fall when an objective rises.
    pub fn least(&self, score: &impl Fn(&Values) -> f64, best: &mut (f64, Option<usize>)) {
        match &self.kind {
            Kind::Leaf(items) => {
                for (values, id) in items {
                    let score = score(values);
                    if score < best.0 {
                        *best = (score, Some(*id));
                    }
                }
            }
            Kind::Fork { halves, .. } => {
                let floors = halves.each_ref().map(|half| score(&half.span.low));
                let first = usize::from(floors[1] < floors[0]);
                for half in [first, 1 - first] {
                    if floors[half] < best.0 {
                        halves[half].least(score, best);
                    }
                }
            }
        }
    }
}
