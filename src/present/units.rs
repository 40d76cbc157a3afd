//! Figures with their units.

use crate::model::{DisplayFormat, Unit, tolerance};
use crate::text::{fixed, number};

/// What stands for the value of an objective that needs everybody's trip, when some people have none.
const NO_VALUE: &str = "some cut off";

/// Distances are shown in kilometres from this many of them.
const KILOMETRES_FROM: f64 = 10.0;
const MOST_DECIMALS: f64 = 9.0;

/// The unit in which to show values of this `size`, and what they are divided by for that.
pub(super) fn readable(unit: &Unit, size: f64, kilometres_from: f64) -> (Unit, f64) {
    match Unit::kilometres().factor_to(unit).filter(|_| unit.is(&Unit::metres())) {
        Some(metres) if size.abs() >= kilometres_from * metres => (Unit::kilometres(), metres),
        _ => (unit.clone(), 1.0),
    }
}

/// A limit or a radius, without the zeros that a measurement would have: `400 m`, `40 km`.
pub fn amount(value: f64, unit: &Unit) -> String {
    let (unit, divisor) = readable(unit, value, KILOMETRES_FROM);
    unit.after(&number(value / divisor))
}

/// The unit that [`amount`] writes.
pub(super) fn unit_of_amount(value: f64, unit: &Unit) -> Unit {
    readable(unit, value, KILOMETRES_FROM).0
}

/// The greatest of 1, 2 or 5 times a power of ten that is at most `value`.
pub fn round_down(value: f64) -> f64 {
    let power = 10_f64.powf(value.log10().floor());
    [5.0, 2.0].into_iter().map(|step| step * power).find(|&round| round <= value).unwrap_or(power)
}

/// How a set of figures is written: all in one unit, and with the same decimals.
#[derive(Clone, Debug)]
pub struct Notation {
    /// What a value is divided by to be in `unit`.
    pub divisor: f64,
    pub unit: Unit,
    pub(super) decimals: usize,
    /// Every plan's value is whole, and so has no decimals. Another trip, such as today's mean, may still need some.
    pub(super) is_whole: bool,
}

impl Notation {
    /// With enough digits to tell an objective's `values` apart.
    pub fn of_objective(display: &DisplayFormat, values: impl Iterator<Item = f64> + Clone) -> Self {
        let [low, high] = [f64::min, f64::max].map(|extreme| values.clone().reduce(extreme).unwrap_or(0.0));
        let (unit, larger) = readable(&display.unit, (low / display.divisor).max(0.0), KILOMETRES_FROM);
        let divisor = display.divisor * larger;
        // At least a hundred steps from best to worst, or twenty in a unit that people have a feel for.
        // A value that never changes gets three digits.
        let coarser = if unit.is_empty() { 1.0 } else { 5.0 };
        let span = if high - low > tolerance::EQUAL * low.abs() { (high - low) * coarser } else { low.abs() };
        let is_whole = values.filter(|value| !value.is_nan()).all(|value| (value / divisor).fract() == 0.0);
        Self { divisor, unit, is_whole, decimals: if is_whole { 0 } else { decimals_for(span / divisor) } }
    }

    /// With three digits for a `typical` trip.
    pub fn of_trips(unit: &Unit, typical: f64) -> Self {
        let (unit, divisor) = readable(unit, typical, KILOMETRES_FROM);
        Self {
            divisor,
            unit,
            is_whole: false,
            decimals: if typical > 0.0 { decimals_for(typical / divisor) } else { 0 },
        }
    }

    /// `352`.
    pub fn figure(&self, value: f64) -> String {
        match value / self.divisor {
            value if value.is_nan() => NO_VALUE.to_owned(),
            value if self.is_whole && self.unit.is_physical() => number((value * 1e3).round() / 1e3),
            value => fixed(value, self.decimals),
        }
    }

    /// `352 m`.
    pub fn show(&self, value: f64) -> String {
        if value.is_nan() { NO_VALUE.to_owned() } else { self.unit.after(&self.figure(value)) }
    }

    /// Whether a difference rounds to 0.
    pub fn is_slight(&self, difference: f64) -> bool {
        !fixed(difference / self.divisor, self.decimals).contains(|c| ('1'..='9').contains(&c))
    }

    /// `9 m`: the size of a difference. One too small for the usual digits gets more.
    pub fn show_amount(&self, difference: f64) -> String {
        let size = difference.abs();
        if self.is_slight(size) { self.unit.after(&number(size / self.divisor)) } else { self.show(size) }
    }

    /// `+9 m` or `-140 m`.
    pub fn show_difference(&self, difference: f64) -> String {
        format!("{}{}", if difference < 0.0 { '-' } else { '+' }, self.show_amount(difference))
    }
}

fn decimals_for(size: f64) -> usize {
    (2.0 - size.log10().floor()).clamp(0.0, MOST_DECIMALS) as usize
}
