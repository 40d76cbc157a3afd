//! Forecasts the objective values of every plan that is one step from a given one.

use super::swaps::{Channel, Swaps};
use crate::evaluate::{Scored, Values};
use crate::model::objective::{Basis, Curve};
use crate::model::{MAX_OBJECTIVES, Move, Plan, tolerance, work};
use crate::search::setting::Setting;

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

/// What a step is expected to give.
pub struct Forecast<'a> {
    pub step: Move,
    pub values: Values,
    /// Added to `values`, gives values that the step will not beat: 0, or minus infinity where there is no telling.
    pub doubt: &'a Values,
    /// Points left without a site, where that breaks the rules.
    pub unserved: f64,
    /// A closer and dearer forecast of the same step follows, if the visitor asks for it by returning true.
    pub provisional: bool,
}

impl Forecast<'_> {
    #[inline(always)]
    fn combine(
        &mut self,
        base: &Values,
        closing: &Half,
        opening: &Half,
        channels: &[Channel],
        objectives: &[usize],
        factors: &Values,
    ) {
        let overlap = |channel: &Channel| {
            channel.overlap.get(closing.at).and_then(|row| row.get(opening.at)).copied().unwrap_or(0.0)
        };
        self.step = Move { close: closing.site, open: opening.site };
        self.values = std::array::from_fn(|at| base[at] + closing.values[at] + opening.values[at]);
        for ((channel, &objective), factor) in channels.iter().zip(objectives).zip(factors) {
            // Whole arrays are written and read, as a single changed entry would stall the next vector load.
            let change = factor * overlap(channel);
            self.values = std::array::from_fn(|at| self.values[at] - change * UNITS[objective][at]);
        }
        if let Some(channel) = channels.get(objectives.len()) {
            self.unserved = channel.total + closing.unserved + opening.unserved - overlap(channel);
        }
    }

    #[inline]
    pub fn floor(&self) -> Values {
        std::array::from_fn(|at| self.values[at] + self.doubt[at])
    }
}

/// One thread's forecasts. They are quickest when each plan is close to the one before.
pub struct Neighbourhood<'a> {
    setting: &'a Setting<'a>,
    swaps: Swaps<'a>,
    /// The objective of each channel. One more channel may follow, which counts the unserved.
    objectives: Vec<usize>,
}

/// What closing a site, or opening one, adds to a forecast by itself.
#[derive(Clone, Copy)]
struct Half {
    site: Option<usize>,
    /// The slot or the candidate.
    at: usize,
    /// For an opening, the open site that is too close to it, and so the only one that it can replace.
    replaces: Option<usize>,
    /// The change in the part that depends on sites alone.
    of_site: Values,
    values: Values,
    unserved: f64,
}

impl Half {
    #[inline(always)]
    fn goes_with(&self, closing: &Half) -> bool {
        if self.replaces.is_some() {
            self.replaces == closing.site
        } else {
            self.site.is_some() || closing.site.is_some()
        }
    }
}

impl<'a> Neighbourhood<'a> {
    pub fn new(setting: &'a Setting<'a>) -> Self {
        let (sketch, outlines) = (setting.sketch(), setting.scorer.outlines());
        let objectives: Vec<usize> = (0..outlines.len()).filter(|&at| outlines[at].per_trip.is_some()).collect();
        let counts_unserved = (sketch.has_gaps && setting.scorer.must_serve_everyone()).then_some(None);
        let curves = objectives.iter().map(|&at| outlines[at].per_trip.clone()).chain(counts_unserved);
        Self { setting, swaps: Swaps::new(sketch, curves), objectives }
    }

    fn of_site(&self, site: usize) -> Values {
        let outlines = self.setting.scorer.outlines();
        std::array::from_fn(|at| {
            outlines.get(at).and_then(|outline| outline.per_site.as_ref()).map_or(0.0, |values| values[site])
        })
    }

    /// Offers `visit` each step from `from` that keeps the required sites, the count and the spacing.
    pub fn each(&mut self, from: &Scored, mut visit: impl FnMut(&Forecast) -> bool) {
        let sketch = self.setting.sketch();
        let affordable = from.plan.len() * sketch.sites.len() <= MOST_SWAPS;
        if affordable {
            self.each_priced(from, &mut visit);
        }
        if !affordable || !sketch.has_every_site() {
            self.each_nudge(from, &mut visit);
        }
    }

    /// Steps to nearby sites, whose effect on trips is not forecast.
    fn each_nudge(&self, from: &Scored, visit: &mut impl FnMut(&Forecast) -> bool) {
        let (Some(nearby), outlines) = (self.setting.nearby(), self.setting.scorer.outlines()) else { return };
        let known = |at: usize| outlines.get(at).is_none_or(|outline| outline.exact && outline.per_trip.is_none());
        let doubt = std::array::from_fn(|at| if known(at) { 0.0 } else { f64::NEG_INFINITY });
        for &close in from.plan.iter().filter(|&&site| !self.setting.choices.is_required(site)) {
            let is_clear = |&site: &usize| {
                !from.plan.opens(site) && self.setting.choices.clashes(&from.plan, site, Some(close)).next().is_none()
            };
            for open in nearby.rings(close, 24).into_iter().filter(is_clear) {
                let (closed, opened) = (self.of_site(close), self.of_site(open));
                let values = std::array::from_fn(|at| from.values[at] - closed[at] + opened[at]);
                visit(&Forecast {
                    step: Move::swap(close, open),
                    values,
                    doubt: &doubt,
                    unserved: 0.0,
                    provisional: false,
                });
            }
        }
    }

    /// The forecast for no step at all, its doubt, and what each channel's changes are multiplied by.
    fn base(&self, from: &Scored) -> (Values, Values, Values) {
        let (scorer, sketch) = (self.setting.scorer, self.setting.sketch());
        let (mut base, mut doubt, mut factors) = (from.values, Values::default(), Values::default());
        for (at, outline) in scorer.outlines().iter().enumerate() {
            let channel = self.objectives.iter().position(|&objective| objective == at);
            let total = channel.map_or(0.0, |channel| self.swaps.channels[channel].total);
            if outline.exact && (sketch.exact || channel.is_none()) {
                let of_sites = outline.of_sites(&from.plan);
                // The margin covers rounding in sums that are kept up by adding and taking away.
                base[at] = of_sites + total
                    - if channel.is_some() { tolerance::RUNNING_SUM * (total.abs() + of_sites.abs()) } else { 0.0 };
                let uses_nearest = scorer.is_nearest() || scorer.problem().objectives[at].goal.basis() == Basis::Sites;
                debug_assert!(
                    !from.feasible() || base[at] <= from.values[at] + 1e-9 * (1.0 + total.abs() + of_sites.abs()),
                    "objective {at} is forecast at {}, above its value {}",
                    base[at],
                    from.values[at]
                );
                debug_assert!(
                    !from.feasible()
                        || !uses_nearest
                        || scorer.problem().surrogate_cap() < scorer.problem().greatest_effort()
                        || !matches!(outline.per_trip, None | Some(Curve::Linear { .. }))
                        || from.values[at] - base[at] <= 1e-6 * (1.0 + total.abs() + of_sites.abs()),
                    "objective {at} is forecast at {}, far below its value {}",
                    base[at],
                    from.values[at]
                );
            } else if !outline.exact {
                doubt[at] = f64::NEG_INFINITY;
            }
            if let Some(channel) = channel {
                factors[channel] =
                    outline.elasticity.map_or(1.0, |share| share * from.values[at].abs() / total.max(1e-300));
            }
        }
        (base, doubt, factors)
    }

    /// The closings and the openings that a step from `plan` may combine; the last of each may be none at all.
    fn halves(&self, plan: &Plan, factors: &Values) -> (Vec<Half>, Vec<Half>) {
        let (sketch, choices) = (self.setting.sketch(), &self.setting.choices);
        let half = |site: usize, at: usize, sign: f64| {
            let of_site = self.of_site(site).map(|value| sign * value);
            let mut half = Half { site: Some(site), at, replaces: None, of_site, values: of_site, unserved: 0.0 };
            for (index, channel) in self.swaps.channels.iter().enumerate() {
                let change = if sign > 0.0 { -channel.gain[at] } else { channel.loss[at] };
                match self.objectives.get(index) {
                    Some(&objective) => half.values[objective] += factors[index] * change,
                    None => half.unserved = change,
                }
            }
            half
        };
        let none =
            Half { site: None, at: usize::MAX, replaces: None, of_site: [0.0; _], values: [0.0; _], unserved: 0.0 };
        let free = plan.iter().filter(|&&site| !choices.is_required(site));
        let closings = free.map(|&site| half(site, self.swaps.slot(sketch.proxy(site)), -1.0));
        let closed = (0..sketch.sites.len()).filter(|&at| !self.swaps.is_open(at));
        let openings = closed.filter_map(|at| {
            let mut clashes = choices.clashes(plan, sketch.sites[at], None);
            let replaces = clashes.next();
            clashes.next().is_none().then(|| Half { replaces, ..half(sketch.sites[at], at, 1.0) })
        });
        (
            closings.chain((plan.len() < choices.most).then_some(none)).collect(),
            openings.chain((plan.len() > choices.fewest).then_some(none)).collect(),
        )
    }

    fn each_priced(&mut self, from: &Scored, visit: &mut impl FnMut(&Forecast) -> bool) {
        let (scorer, sketch, plan) = (self.setting.scorer, self.setting.sketch(), &from.plan);
        let mut open: Vec<usize> = plan.iter().map(|&site| sketch.proxy(site)).collect();
        open.sort_unstable();
        self.swaps.move_to(&open);
        let (base, doubt, factors) = self.base(from);
        let (closings, openings) = self.halves(plan, &factors);
        work::spend(openings.len() * (closings.len() * 12 + 30));
        let channels = &self.swaps.channels;
        let mut forecast = Forecast {
            step: Move { close: None, open: None },
            values: base,
            doubt: &doubt,
            unserved: 0.0,
            provisional: false,
        };
        let Some(relief) = scorer.move_bounds(from) else {
            for closing in &closings {
                for opening in openings.iter().filter(|opening| opening.goes_with(closing)) {
                    forecast.combine(&base, closing, opening, channels, &self.objectives, &factors);
                    visit(&forecast);
                }
            }
            return;
        };
        let (outlines, now) = (scorer.outlines(), relief.opening(None)(None));
        let linear = |at: usize| match outlines[at].per_trip {
            Some(Curve::Linear { rate, .. }) => Some((at, rate, outlines[at].of_sites(plan))),
            _ => None,
        };
        let linear: Vec<(usize, f64, f64)> = (0..outlines.len()).filter_map(linear).collect();
        for opening in &openings {
            let mut bounds = None;
            for closing in closings.iter().filter(|closing| opening.goes_with(closing)) {
                forecast.combine(&base, closing, opening, channels, &self.objectives, &factors);
                forecast.provisional = true;
                if !visit(&forecast) {
                    continue;
                }
                let closed = closing.site.and_then(|site| plan.binary_search(&site).ok());
                let effort = bounds.get_or_insert_with(|| relief.opening(opening.site))(closed);
                for &(at, rate, of_sites) in &linear {
                    let change = closing.of_site[at] + opening.of_site[at];
                    forecast.values[at] = match outlines[at].exact {
                        true => forecast.values[at].max(of_sites + change + rate * effort),
                        false => from.values[at] + change + rate * (effort - now),
                    };
                }
                forecast.provisional = false;
                if effort.is_finite() {
                    visit(&forecast);
                }
            }
        }
    }
}
