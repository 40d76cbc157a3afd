//! Plans against objectives, scaled so that they can be weighed.

use super::{Limit, Scoring};
use crate::model::{DisplayFormat, Sense, tolerance};

/// One column of a [`Table`].
#[derive(Clone, Debug, PartialEq)]
pub struct Criterion {
    pub name: String,
    pub sense: Sense,
    pub display: DisplayFormat,
    /// Another label that people may call it by.
    pub alias: Option<&'static str>,
    /// The values that count as 0 and 1, in place of the best and the worst among the plans.
    pub scale: Option<(f64, f64)>,
}

impl Criterion {
    pub fn new(name: &str, sense: Sense, display: DisplayFormat) -> Self {
        Self { name: name.to_owned(), sense, display, alias: None, scale: None }
    }
}

/// A row a plan, of which there is at least one, and the method and limits by which they are judged.
#[derive(Clone, Debug)]
pub struct Table {
    pub criteria: Vec<Criterion>,
    pub ids: Vec<String>,
    pub method: Scoring,
    values: Vec<f64>,
    scaled: Vec<f64>,
    /// Each objective's best and worst value.
    ends: Vec<(f64, f64)>,
    normalized: bool,
    within: Vec<bool>,
    contenders: Vec<usize>,
}

impl Table {
    /// `values` holds the rows one after another, in real units.
    pub fn new(criteria: Vec<Criterion>, ids: Vec<String>, values: Vec<f64>) -> Self {
        assert_eq!(values.len(), ids.len() * criteria.len(), "one value for each plan and objective");
        let column = |objective: usize| values.iter().copied().skip(objective).step_by(criteria.len());
        let ends = criteria.iter().enumerate().map(|(objective, criterion)| {
            let low = column(objective).reduce(f64::min).unwrap_or(0.0);
            let high = column(objective).reduce(f64::max).unwrap_or(0.0);
            if criterion.sense == Sense::Min { (low, high) } else { (high, low) }
        });
        let ends: Vec<(f64, f64)> = ends.collect();
        let mut table = Self {
            within: vec![true; ids.len()],
            contenders: (0..ids.len()).collect(),
            method: Scoring::Sum,
            scaled: Vec::new(),
            normalized: true,
            criteria,
            ids,
            values,
            ends,
        };
        table.rescale();
        table
    }

    /// For values that are scaled already: they are weighed as they stand, a maximised one from its best.
    pub fn unscaled(mut self) -> Self {
        self.normalized = false;
        self.rescale();
        self
    }

    fn rescale(&mut self) {
        let objectives = (0..self.objectives()).cycle();
        self.scaled = self.values.iter().zip(objectives).map(|(&value, at)| self.scale(at, value)).collect();
    }

    /// Sets the method and the limits. Limits never change the scaling.
    pub fn judge_by(&mut self, method: Scoring, limits: &[Limit]) {
        self.method = method;
        self.within = self.rows().map(|row| limits.iter().all(|limit| limit.admits(self.values(row)))).collect();
        let any = self.within.contains(&true);
        self.contenders = self.rows().filter(|&row| self.within[row] || !any).collect();
    }

    pub fn rows(&self) -> std::ops::Range<usize> {
        0..self.ids.len()
    }

    pub fn objectives(&self) -> usize {
        self.criteria.len()
    }

    pub fn values(&self, row: usize) -> &[f64] {
        &self.values[row * self.objectives()..][..self.objectives()]
    }

    /// The values of a plan that need not have as many `sites` as the rows, fit to be shown and compared beside them.
    pub fn comparable(&self, values: &[f64], sites: usize) -> Vec<f64> {
        self.criteria.iter().zip(values).map(|(it, &value)| it.display.comparable(value, sites)).collect()
    }

    /// From 0 to 1 over each objective's [`Self::span`], or 0 where it has none.
    #[inline]
    pub fn scaled(&self, row: usize) -> &[f64] {
        &self.scaled[row * self.objectives()..][..self.objectives()]
    }

    /// Any value on an objective's scale, on which it may lie outside 0 to 1.
    pub fn scale(&self, objective: usize, value: f64) -> f64 {
        match (self.normalized, self.criteria[objective].sense, self.span(objective)) {
            (false, Sense::Min, _) => value,
            (false, Sense::Max, _) => self.ends[objective].0 - value,
            (true, _, None) => 0.0,
            // Halves cannot overflow, and adding 0 turns -0 into 0.
            (true, _, Some((best, worst))) => (value / 2.0 - best / 2.0) / (worst / 2.0 - best / 2.0) + 0.0,
        }
    }

    /// The best and the worst value that an objective's weight spans: those stated, or else the plans' own, if they
    /// differ.
    pub fn span(&self, objective: usize) -> Option<(f64, f64)> {
        self.criteria[objective].scale.or((!self.is_constant(objective)).then_some(self.ends[objective]))
    }

    pub fn has_stated_scale(&self) -> bool {
        self.criteria.iter().any(|criterion| criterion.scale.is_some())
    }

    /// An objective's best and worst value among all the plans.
    pub fn ends(&self, objective: usize) -> (f64, f64) {
        self.ends[objective]
    }

    /// Whether its spread is only rounding error, which scaling would blow up.
    pub fn is_constant(&self, objective: usize) -> bool {
        let (best, worst) = self.ends[objective];
        (worst - best).abs() <= tolerance::IMPROVEMENT * best.abs()
    }

    /// The sum of a plan's scaled values.
    pub fn t(&self, row: usize) -> f64 {
        self.scaled(row).iter().sum()
    }

    pub fn is_within_limits(&self, row: usize) -> bool {
        self.within[row]
    }

    pub fn count_within_limits(&self) -> usize {
        self.within.iter().filter(|&&within| within).count()
    }

    /// The rows that can be picked: those within the limits, or all of them if none is.
    pub fn contenders(&self) -> &[usize] {
        &self.contenders
    }
}
