//! An even sample of a front that keeps each objective's best.

use std::collections::BinaryHeap;

use super::{Span, by_objectives, minimised};
use crate::evaluate::Values;

/// The places, ascending, of at most `most` of `values`, whose first `objectives` are in use.
pub fn thin(values: &[&Values], objectives: usize, most: usize) -> Vec<usize> {
    let mut order: Vec<usize> = (0..values.len()).collect();
    if values.len() <= most {
        return order;
    }
    let best_in = |axis: usize| {
        (0..values.len()).min_by(|&a, &b| {
            values[a][axis].total_cmp(&values[b][axis]).then_with(|| by_objectives(values[a], values[b]))
        })
    };
    let mut kept: Vec<usize> = (0..objectives.min(most)).filter_map(best_in).collect();
    kept.sort_unstable();
    kept.dedup();
    order.retain(|place| !kept.contains(place));
    // Halve the widest cell until there is one for each place left, and keep the best all-rounder in each.
    let scale = Span::of(values.iter().copied()).scale();
    let cell = |order: &[usize], start: usize, end: usize| {
        let span = Span::of(order[start..end].iter().map(|&place| values[place]));
        let (axis, width) = span.widest(&scale);
        (width.to_bits(), start, end, axis, span.low[axis].midpoint(span.high[axis]).to_bits())
    };
    let wanted = most - kept.len();
    let mut cells = BinaryHeap::from_iter((wanted > 0).then(|| cell(&order, 0, order.len())));
    while cells.len() < wanted
        && let Some((_, start, end, axis, middle)) = cells.pop()
    {
        let mut split = start;
        for at in start..end {
            if values[order[at]][axis] < f64::from_bits(middle) {
                order.swap(at, split);
                split += 1;
            }
        }
        let split = split.max(start + 1);
        cells.extend([cell(&order, start, split), cell(&order, split, end)]);
    }
    let total = |place: usize| values[place].iter().zip(&scale).map(|(value, scale)| value / scale).sum::<f64>();
    let best = |(_, start, end, ..): (u64, usize, usize, usize, u64)| {
        order[start..end].iter().copied().min_by(|&a, &b| total(a).total_cmp(&total(b)))
    };
    kept.extend(cells.into_iter().filter_map(best));
    kept.sort_unstable();
    kept
}

/// The same for real `values`, which `signs` make less-is-better.
pub fn thinned<'a>(signs: &[f64], values: impl Iterator<Item = &'a [f64]>, most: usize) -> Vec<usize> {
    let rows: Vec<Values> = values.map(|values| minimised(signs, values)).collect();
    thin(&rows.iter().collect::<Vec<_>>(), signs.len(), most)
}

/// The places of `values` in the order that tells most soonest: each of the first `objectives`' best, and then always
/// the one that those before it stand in for worst.
pub fn most_telling_first(values: Vec<Values>, objectives: usize) -> impl Iterator<Item = usize> {
    let (scale, mut leads) = (Span::of(&values).scale(), vec![f64::MAX; values.len()]);
    (0..values.len()).filter_map(move |nth| {
        let key = |at: usize| if nth < objectives { -values[at][nth] } else { leads[at] };
        let next = (0..values.len()).filter(|&at| leads[at] >= 0.0).max_by(|&a, &b| key(a).total_cmp(&key(b)))?;
        for (lead, other) in leads.iter_mut().zip(&values) {
            *lead = lead.min((0..objectives).map(|at| (values[next][at] - other[at]) / scale[at]).fold(0.0, f64::max));
        }
        leads[next] = -1.0;
        Some(next)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ends_tell_most_and_then_the_middle() {
        let line = (0..=8).map(|at| minimised(&[1.0, -1.0], &[f64::from(at); 2])).collect();
        assert_eq!(Vec::from_iter(most_telling_first(line, 2)), [0, 8, 4, 6, 2, 7, 5, 3, 1]);
    }

    #[test]
    fn a_crowded_end_is_thinned_most_and_both_ends_stay() {
        let line: Vec<Values> =
            (0..=1000).map(|at| (f64::from(at) / 1000.0).powi(4)).map(|x| minimised(&[1.0, -1.0], &[x, x])).collect();
        let kept = thin(&line.iter().collect::<Vec<_>>(), 2, 18);
        assert_eq!((kept.len(), kept[0], kept[17]), (18, 0, 1000));
        assert!(kept.windows(2).all(|pair| line[pair[1]][0] - line[pair[0]][0] < 0.13), "{kept:?}");
        assert_eq!(thin(&line.iter().collect::<Vec<_>>(), 2, 1), [0]);
    }
}
