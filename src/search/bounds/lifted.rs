//! A bound on the real problem from the multipliers of an aggregated one. Any multipliers give a valid Lagrangian
//! bound,
//! so each point takes its share of its cluster's, and one pass over the sites values them all. No pair is stored.

use super::Programme;
use super::knapsack::Column;
use super::volume::Dual;
use crate::model::{tolerance, widen, work};
use crate::parallel;
use crate::search::surrogate::{Sample, Separable};

/// `None` if time runs out.
pub fn lifted_bound(separable: &Separable, programme: &Programme, multipliers: &[f64]) -> Option<f64> {
    let (lists, context) = (separable.lists, separable.context);
    let points = context.scorer.problem().demand.len();
    let sample = Sample::of_points(context.scorer, |_| (0..points).collect());
    let costs = separable.costs_of(&sample);
    if lists.len() == 0 && sample.len() > 0 {
        return None;
    }

    // Each cluster's multiplier and its cost when stranded, and the longest trip that any gains by.
    let (mut rates, mut reach) = (vec![None; lists.len()], separable.widest_radius());
    for (row, &multiplier) in programme.sources().zip(multipliers) {
        let stranded = separable.value(row, f64::INFINITY);
        rates[row] = Some((multiplier.max(0.0), stranded));
        lists.walk(row, 0, |entry| {
            reach = reach.max(entry.cost.into());
            separable.value(row, entry.cost.into()) < multiplier
        });
    }
    // A limit on trips that is not far beyond that is worth looking as far as.
    let confinement =
        |row: usize| sample.instance(row).rules.max_travel.map(widen).filter(|&limit| limit <= 2.0 * reach);
    let lifted = |row: usize| {
        let (point, cluster) = (sample.points[row], lists.demand.row_of(row / points, sample.points[row]));
        let share = match rates[cluster] {
            Some((multiplier, stranded)) if stranded > 0.0 => multiplier * costs.at(row, f64::INFINITY) / stranded,
            Some((multiplier, _)) if lists.demand.points[cluster] == point => multiplier,
            _ => 0.0,
        };
        // Nothing beyond the reach is looked at, so nothing there may be a gain.
        let is_confined = sample.must_be_served[row] && confinement(row).is_some();
        if is_confined { share } else { share.min(costs.at(row, reach)) }
    };
    let offers: Vec<f64> = (0..sample.len()).map(lifted).collect();
    let of_constraints = &multipliers[programme.paces.len()..];

    let worth = |(column, items): &mut (Column, Vec<_>), candidate: usize| {
        let site = lists.sites[candidate];
        if context.clock.is_over() {
            return None;
        }
        (column.least, column.capacity) = (0.0, programme.columns[candidate].capacity);
        column.rows.clear();
        column.costs.clear();
        for first in (0..sample.len()).step_by(points) {
            let instance = sample.instance(first);
            instance.travel.within(site, confinement(first).map_or(reach, |limit| limit.max(reach)), |point, trip| {
                let trip = instance.generalized_cost(point, site, trip);
                let cost = costs.at(first + point, trip);
                if cost < offers[first + point] && trip.is_finite() {
                    column.rows.push((first + point) as u32);
                    column.costs.push(cost);
                }
            });
        }
        let price = if column.limits_load() { column.clearing_price(&offers, &sample.loads, items) } else { 0.0 };
        let terms = programme.constraints.of_candidate[candidate].iter();
        let fixed = terms.fold(programme.fixed[candidate], |sum, &(at, coefficient)| {
            sum + of_constraints[at as usize] * coefficient
        });
        Some(fixed - column.gain(&offers, &sample.loads, price))
    };
    let worth = work::uncounted(|| parallel::from_fn_with(lists.sites.len(), worth));
    let worth: Vec<f64> = worth.into_iter().collect::<Option<_>>()?;

    // The points' multipliers take the place of the clusters', and of what the programme knew of those.
    let mut dual = Dual { multipliers: vec![0.0; programme.paces.len()], worth, ..Dual::default() };
    dual.multipliers.extend(of_constraints);
    let of_points =
        offers.iter().sum::<f64>() * (1.0 - tolerance::RUNNING_SUM) - (programme.constant - separable.constant);
    dual.choose(programme, &programme.fixings).then(|| dual.total(programme) + of_points)
}
