//! Every plan one move from a given one, with the objective values that the surrogates predict for it.

use super::gain_loss::{GainLossTable, Summand};
use super::gaps::Gap;
use super::swap_prices::SwapPrices;
use crate::error::SELF_CHECKS;
use crate::evaluate::{Scored, Values};
use crate::model::objective::{Dependency, DistanceCost, Fidelity};
use crate::model::{MAX_OBJECTIVES, Move, Plan, tolerance, work};
use crate::search::context::Context;

/// Above this many swaps, pricing them all takes too much memory, and only steps to nearby sites are offered.
const MOST_SWAPS: usize = 8_000_000;

/// For each objective, a 1 in its place.
const UNITS: [Values; MAX_OBJECTIVES] = {
    let (mut units, mut at) = ([[0.0; _]; _], 0);
    while at < MAX_OBJECTIVES {
        units[at][at] = 1.0;
        at += 1;
    }
    units
};

/// A move, and what it is expected to give.
pub struct PricedMove<'a> {
    pub step: Move,
    pub values: Values,
    /// For each objective, 0 where its value here is a lower bound, and minus infinity where it is only a guess.
    pub exactness_mask: &'a Values,
    /// Points left without a site, where that breaks the rules.
    pub unserved: f64,
    /// A closer and dearer price for the same move follows, if the visitor asks for it by returning true.
    pub provisional: bool,
}

impl PricedMove<'_> {
    #[inline(always)]
    fn combine(
        &mut self,
        base: &Values,
        closing: &HalfMove,
        opening: &HalfMove,
        tables: &[GainLossTable],
        Priced { objectives, spread }: &Priced,
        factors: &Values,
    ) {
        let overlap = |table: &GainLossTable| {
            table.overlap.get(closing.at).and_then(|row| row.get(opening.at)).copied().unwrap_or(0.0)
        };
        self.step = Move { close: closing.site, open: opening.site };
        self.values = std::array::from_fn(|at| base[at] + closing.values[at] + opening.values[at]);
        for ((table, &objective), factor) in tables.iter().zip(objectives).zip(factors) {
            // Whole arrays are written and read, as a single changed entry would stall the next vector load.
            let change = factor * overlap(table);
            self.values = std::array::from_fn(|at| self.values[at] - change * UNITS[objective][at]);
        }
        if let Some(objective) = *spread {
            let gap = opening.gap.with(&closing.gap, closing.site);
            self.values = std::array::from_fn(|at| self.values[at] - gap * UNITS[objective][at]);
        }
        if let Some(table) = tables.get(objectives.len()) {
            self.unserved = table.total + closing.unserved + opening.unserved - overlap(table);
        }
    }

    #[inline]
    pub fn lower_bound(&self) -> Values {
        std::array::from_fn(|at| self.values[at] + self.exactness_mask[at])
    }
}

/// One thread's prices. They are quickest when each plan is close to the one before.
pub struct Neighbourhood<'a> {
    context: &'a Context<'a>,
    swaps: SwapPrices<'a>,
    priced: Priced,
}

/// The objectives whose change is more than a sum over the sites.
struct Priced {
    /// The objective of each gain and loss table. One more table may follow, which counts the unserved.
    objectives: Vec<usize>,
    /// The one that is the smallest gap between sites.
    spread: Option<usize>,
}

/// What closing a site, or opening one, adds to a move's price by itself.
#[derive(Clone, Copy)]
struct HalfMove {
    site: Option<usize>,
    /// The slot or the candidate.
    at: usize,
    /// For an opening, the open site that is too close to it, and so the only one that it can replace.
    replaces: Option<usize>,
    /// The change in the part that depends on sites alone.
    of_site: Values,
    values: Values,
    unserved: f64,
    gap: Gap,
}

impl HalfMove {
    #[inline(always)]
    fn goes_with(&self, closing: &HalfMove) -> bool {
        if self.replaces.is_some() {
            self.replaces == closing.site
        } else {
            self.site.is_some() || closing.site.is_some()
        }
    }
}

impl<'a> Neighbourhood<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        let (lists, surrogates) = (context.lists(), context.scorer.surrogates());
        let objectives: Vec<usize> = (0..surrogates.len()).filter(|&at| surrogates[at].per_trip.is_some()).collect();
        let summand = |&at: &usize| match surrogates[at].local_model.clone() {
            Some(modeller) => Some(Summand::Modelled(at, modeller)),
            None => surrogates[at].per_trip.clone().map(|cost| Summand::Cost(at, cost)),
        };
        let summands = objectives.iter().filter_map(summand).chain(lists.can_strand.then_some(Summand::Unserved));
        let (swaps, spread) = (SwapPrices::new(lists, summands), surrogates.iter().position(|it| it.spreads));
        Self { context, swaps, priced: Priced { objectives, spread } }
    }

    fn of_site(&self, site: usize) -> Values {
        let surrogates = self.context.scorer.surrogates();
        std::array::from_fn(|at| {
            surrogates.get(at).and_then(|surrogate| surrogate.per_site.as_ref()).map_or(0.0, |values| values[site])
        })
    }

    /// Offers `visit` each step from `from` that keeps the required sites, the count and the spacing.
    pub fn each(&mut self, from: &Scored, mut visit: impl FnMut(&PricedMove) -> bool) {
        let lists = self.context.lists();
        let affordable = from.plan.len() * lists.sites.len() <= MOST_SWAPS;
        if affordable {
            self.each_priced(from, &mut visit);
        }
        if !affordable || !lists.has_every_site() {
            self.each_nudge(from, &mut visit);
        }
    }

    /// Steps to nearby sites, whose effect on trips is not priced.
    fn each_nudge(&self, from: &Scored, visit: &mut impl FnMut(&PricedMove) -> bool) {
        let (Some(nearby), surrogates) = (self.context.nearby(), self.context.scorer.surrogates()) else { return };
        let known = |at: usize| {
            surrogates
                .get(at)
                .is_none_or(|surrogate| surrogate.fidelity == Fidelity::Exact && surrogate.per_trip.is_none())
        };
        let exactness_mask = std::array::from_fn(|at| if known(at) { 0.0 } else { f64::NEG_INFINITY });
        for &close in from.plan.iter().filter(|&&site| !self.context.feasible_set.is_required(site)) {
            let is_clear = |&site: &usize| {
                !from.plan.opens(site)
                    && self.context.feasible_set.clashes(&from.plan, site, Some(close)).next().is_none()
            };
            for open in nearby.rings(close, 24).into_iter().filter(is_clear) {
                let (closed, opened) = (self.of_site(close), self.of_site(open));
                let values = std::array::from_fn(|at| from.values[at] - closed[at] + opened[at]);
                visit(&PricedMove {
                    step: Move::swap(close, open),
                    values,
                    exactness_mask: &exactness_mask,
                    unserved: 0.0,
                    provisional: false,
                });
            }
        }
    }

    /// The predicted values for no move at all, their exactness mask, and what each table's changes are multiplied by.
    fn base(&self, from: &Scored) -> (Values, Values, Values) {
        let (scorer, lists) = (self.context.scorer, self.context.lists());
        let (mut base, mut exactness_mask, mut factors) = (from.values, Values::default(), Values::default());
        for (at, surrogate) in scorer.surrogates().iter().enumerate() {
            let table = self.priced.objectives.iter().position(|&objective| objective == at);
            let total = table.map_or(0.0, |table| self.swaps.tables[table].total);
            if surrogate.is_lower_bound() && (lists.is_complete || table.is_none()) {
                let of_sites = surrogate.of_sites(&from.plan);
                // The margin covers rounding in sums that are kept up by adding and taking away.
                base[at] = of_sites + total
                    - if table.is_some() { tolerance::RUNNING_SUM * (total.abs() + of_sites.abs()) } else { 0.0 };
                assert!(
                    !SELF_CHECKS || self.agrees(from, at, base[at], 1.0 + total.abs() + of_sites.abs()),
                    "objective {at}: {base:?}, {from:?}"
                );
            } else if self.priced.spread == Some(at) {
                base[at] = 0.0;
            } else if !surrogate.is_lower_bound() {
                exactness_mask[at] = f64::NEG_INFINITY;
            }
            if let Some(table) = table {
                factors[table] = surrogate
                    .elasticity
                    .filter(|_| surrogate.local_model.is_none())
                    .map_or(1.0, |share| share * from.values[at].abs() / total.max(tolerance::TINY));
            }
        }
        (base, exactness_mask, factors)
    }

    /// Whether a surrogate's `bound` on an objective is as near to the plan's full score as it claims to be.
    fn agrees(&self, from: &Scored, objective: usize, bound: f64, size: f64) -> bool {
        /// The lists hold costs in single precision.
        const LIST_PRECISION: f64 = 1e-6;
        let (scorer, surrogate) = (self.context.scorer, &self.context.scorer.surrogates()[objective]);
        let instance = scorer.problem().instance_of(surrogate.measurand.trips);
        let is_equal = surrogate.fidelity == Fidelity::Exact
            && (scorer.is_nearest() || scorer.problem().objectives[objective].dependency() == Dependency::Sites)
            && instance.surrogate_cap() == instance.greatest_cost()
            && matches!(surrogate.per_trip, None | Some(DistanceCost::Linear { .. }));
        let above = from.values[objective] - bound;
        !from.feasible() || (above >= -tolerance::EQUAL * size && (!is_equal || above <= LIST_PRECISION * size))
    }

    /// The closings and the openings that a step from `plan` may combine; the last of each may be none at all.
    fn halves(&self, plan: &Plan, factors: &Values) -> (Vec<HalfMove>, Vec<HalfMove>) {
        let (lists, feasible_set) = (self.context.lists(), &self.context.feasible_set);
        let (sites, spaced) = (&self.context.scorer.problem().sites, self.priced.spread.map_or(&[][..], |_| &plan[..]));
        let gaps: Vec<Gap> = spaced.iter().map(|&site| Gap::of_opening(sites, spaced, site)).collect();
        let half = |site: usize, at: usize, sign: f64| {
            let gap = if sign > 0.0 {
                Gap::of_opening(sites, spaced, site)
            } else {
                Gap::of_closing(spaced, &gaps, Some(site))
            };
            let of_site = self.of_site(site).map(|value| sign * value);
            let mut half =
                HalfMove { site: Some(site), at, replaces: None, of_site, values: of_site, unserved: 0.0, gap };
            for (index, table) in self.swaps.tables.iter().enumerate() {
                let change = if sign > 0.0 { -table.gain[at] } else { table.loss[at] };
                match self.priced.objectives.get(index) {
                    Some(&objective) => half.values[objective] += factors[index] * change,
                    None => half.unserved = change,
                }
            }
            half
        };
        let none = HalfMove {
            site: None,
            at: usize::MAX,
            replaces: None,
            of_site: [0.0; _],
            values: [0.0; _],
            unserved: 0.0,
            gap: Gap::NONE,
        };
        let free = plan.iter().filter(|&&site| !feasible_set.is_required(site));
        let closings = free.map(|&site| half(site, self.swaps.slot(lists.proxy(site)), -1.0));
        let closed = (0..lists.sites.len()).filter(|&at| !self.swaps.is_open(at));
        let openings = closed.filter_map(|at| {
            let mut clashes = feasible_set.clashes(plan, lists.sites[at], None);
            let replaces = clashes.next();
            clashes.next().is_none().then(|| HalfMove { replaces, ..half(lists.sites[at], at, 1.0) })
        });
        (
            closings
                .chain(
                    (plan.len() < feasible_set.most)
                        .then_some(HalfMove { gap: Gap::of_closing(spaced, &gaps, None), ..none }),
                )
                .collect(),
            openings.chain((plan.len() > feasible_set.fewest).then_some(none)).collect(),
        )
    }

    fn each_priced(&mut self, from: &Scored, visit: &mut impl FnMut(&PricedMove) -> bool) {
        let (scorer, lists, plan) = (self.context.scorer, self.context.lists(), &from.plan);
        let mut open: Vec<usize> = plan.iter().map(|&site| lists.proxy(site)).collect();
        open.sort_unstable();
        self.swaps.move_to(&open);
        let (base, exactness_mask, factors) = self.base(from);
        let (closings, openings) = self.halves(plan, &factors);
        work::spend(openings.len() * (closings.len() * 12 + 30));
        let tables = &self.swaps.tables;
        let mut priced = PricedMove {
            step: Move { close: None, open: None },
            values: base,
            exactness_mask: &exactness_mask,
            unserved: 0.0,
            provisional: false,
        };
        let Some(move_bounds) = scorer.move_bounds(from) else {
            for closing in &closings {
                for opening in openings.iter().filter(|opening| opening.goes_with(closing)) {
                    priced.combine(&base, closing, opening, tables, &self.priced, &factors);
                    visit(&priced);
                }
            }
            return;
        };
        let (surrogates, now) = (scorer.surrogates(), move_bounds.opening(None)(None));
        let linear = |at: usize| match surrogates[at].per_trip {
            Some(DistanceCost::Linear { rate, .. }) if surrogates[at].measurand.is_main() => {
                Some((at, rate, surrogates[at].of_sites(plan)))
            }
            _ => None,
        };
        let linear: Vec<(usize, f64, f64)> = (0..surrogates.len()).filter_map(linear).collect();
        for opening in &openings {
            let mut bounds = None;
            for closing in closings.iter().filter(|closing| opening.goes_with(closing)) {
                priced.combine(&base, closing, opening, tables, &self.priced, &factors);
                priced.provisional = true;
                if !visit(&priced) {
                    continue;
                }
                let closed = closing.site.and_then(|site| plan.binary_search(&site).ok());
                let cost = bounds.get_or_insert_with(|| move_bounds.opening(opening.site))(closed);
                for &(at, rate, of_sites) in &linear {
                    let change = closing.of_site[at] + opening.of_site[at];
                    priced.values[at] = match surrogates[at].is_lower_bound() {
                        true => priced.values[at].max(of_sites + change + rate * cost),
                        false => from.values[at] + change + rate * (cost - now),
                    };
                }
                priced.provisional = false;
                if cost.is_finite() {
                    visit(&priced);
                }
            }
        }
    }
}
