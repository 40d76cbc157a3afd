//! Values as people read them, with enough digits to tell plans apart.

use super::Table;
use crate::model::Reading;
use crate::text::{fixed, number};

/// How one objective's values are written.
#[derive(Clone, Debug)]
pub(super) struct Notation {
    pub divisor: f64,
    pub unit: String,
    pub decimals: usize,
}

/// What stands for the value of an objective that needs everybody's trip, when some people have none.
pub const NO_VALUE: &str = "some cut off";
/// Distances are shown in kilometres once the shortest has this many metres.
const KILOMETRES_FROM: f64 = 10_000.0;
const MOST_DECIMALS: f64 = 9.0;

impl Notation {
    pub fn new(reading: &Reading, (best, worst): (f64, f64), mut values: impl Iterator<Item = f64>) -> Self {
        let far = reading.unit == "m" && best.min(worst) / reading.divisor >= KILOMETRES_FROM;
        let (divisor, unit) = if far { (reading.divisor * 1000.0, "km") } else { (reading.divisor, &*reading.unit) };
        // At least a hundred steps from best to worst, or twenty in a unit that people have a feel for.
        // A value that never changes gets three digits.
        let spread = (worst - best).abs();
        let coarser = if unit.is_empty() { 1.0 } else { 5.0 };
        let span = if spread > 1e-9 * best.abs() { spread * coarser } else { best.abs() } / divisor;
        let whole = values.all(|value| (value / divisor).fract() == 0.0);
        let decimals = if whole { 0.0 } else { (2.0 - span.log10().floor()).clamp(0.0, MOST_DECIMALS) };
        Self { divisor, unit: unit.to_owned(), decimals: decimals as usize }
    }

    pub fn with_unit(&self, figure: &str) -> String {
        if self.unit.is_empty() { figure.to_owned() } else { format!("{figure} {}", self.unit) }
    }
}

impl Table {
    /// A value as a number in [`Self::unit`], for an axis.
    pub fn in_unit(&self, objective: usize, value: f64) -> f64 {
        value / self.notations[objective].divisor
    }

    /// The unit in which an objective is shown; may be empty.
    pub fn unit(&self, objective: usize) -> &str {
        &self.notations[objective].unit
    }

    /// `352`: a value without its unit. All of an objective's figures have the same decimals.
    pub fn figure(&self, objective: usize, value: f64) -> String {
        if value.is_nan() {
            return NO_VALUE.to_owned();
        }
        fixed(self.in_unit(objective, value), self.notations[objective].decimals)
    }

    /// `352 m`.
    pub fn show(&self, objective: usize, value: f64) -> String {
        let figure = self.figure(objective, value);
        if value.is_nan() { figure } else { self.notations[objective].with_unit(&figure) }
    }

    /// Whether a difference rounds to 0 in an objective's usual digits.
    pub(super) fn is_slight(&self, objective: usize, difference: f64) -> bool {
        !self.figure(objective, difference).contains(|c| ('1'..='9').contains(&c))
    }

    /// `9 m`: the size of a difference. One too small for the usual digits gets more.
    pub fn show_amount(&self, objective: usize, difference: f64) -> String {
        let size = difference.abs();
        let figure = if self.is_slight(objective, size) {
            number(self.in_unit(objective, size))
        } else {
            self.figure(objective, size)
        };
        self.notations[objective].with_unit(&figure)
    }

    /// `+9 m` or `-140 m`.
    pub fn show_difference(&self, objective: usize, difference: f64) -> String {
        format!("{}{}", if difference < 0.0 { '-' } else { '+' }, self.show_amount(objective, difference))
    }

    /// `mean trip (m)`, for an axis or a column.
    pub fn heading(&self, objective: usize) -> String {
        let label = &self.criteria[objective].reading.label;
        match self.unit(objective) {
            "" => label.clone(),
            unit => format!("{label} ({unit})"),
        }
    }
}
