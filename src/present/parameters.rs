//! A study's numbers as people read, step and type them.

use super::limits::number_and_unit;
use super::{amount, round_down};
use crate::error::{Error, Result};
use crate::model::{Unit, tolerance};
use crate::scenario::parameters::{Domain, End, Parameter, Role};
use crate::text::{listing, number, plural, suggestion};

const FACTOR_STEP: f64 = 0.05;
/// A sweep has at most this many values.
const MOST_SWEPT: usize = 12;

impl Parameter {
    /// In lower case, but for any name of the user's.
    pub fn name(&self) -> String {
        let count = |end: &End, noun: &str| match end {
            End::Both => noun.to_owned(),
            End::Least => format!("fewest {noun}"),
            End::Most => format!("most {noun}"),
        };
        match &self.role {
            Role::Open(end) => count(end, "sites to open"),
            Role::Add(end) => count(end, "new sites"),
            Role::Close(end) => count(end, "closures"),
            Role::Budget => "budget".to_owned(),
            Role::Radius(objective) => format!("radius of {objective}"),
            Role::Capacity => "capacity".to_owned(),
            Role::Growth => "growth in demand".to_owned(),
            Role::Forecast => "forecast".to_owned(),
            Role::MaxTravel => "longest trip".to_owned(),
            Role::MinSpacing => "least spacing".to_owned(),
        }
    }

    /// `5 sites to open` or `a budget of 900`, to follow "with".
    fn phrase(&self) -> String {
        let (value, many) = (self.show(self.value), self.value.unwrap_or(0.0) as usize);
        let count = |end: &End, noun: &str| {
            let lead = if *end == End::Both {
                ""
            } else if *end == End::Least {
                "at least "
            } else {
                "at most "
            };
            format!("{lead}{}", plural(many, noun))
        };
        match &self.role {
            Role::Open(end) => count(end, "site"),
            Role::Add(end) => count(end, "new site"),
            Role::Close(end) => count(end, "closure"),
            _ if self.value.is_none() => format!("no limit on the {}", self.name()),
            Role::Radius(objective) => format!("a radius of {value} for {objective}"),
            Role::Growth => format!("demand {value}"),
            Role::Forecast if many == 0 => "every forecast".to_owned(),
            Role::Forecast => format!("the forecast {value}"),
            Role::Capacity if matches!(self.domain, Domain::Factor { .. }) => format!("capacities {value}"),
            Role::Budget | Role::Capacity | Role::MaxTravel | Role::MinSpacing => {
                format!("a {} of {value}", self.name())
            }
        }
    }

    /// `4`, `400 m`, `+10%` or `no limit`.
    pub fn show(&self, value: Option<f64>) -> String {
        match (&self.domain, value) {
            (_, None) => "no limit".to_owned(),
            (Domain::Count { .. }, Some(value)) => number(value),
            (Domain::Amount { unit, .. }, Some(value)) => amount(value, unit),
            (Domain::Factor { .. }, Some(value)) => {
                format!(
                    "{}{}%",
                    if value < 1.0 - tolerance::EQUAL { "-" } else { "+" },
                    number(tidy(value - 1.0).abs() * 100.0)
                )
            }
            (Domain::Forecast { names, .. }, Some(value)) => {
                (value as usize).checked_sub(1).and_then(|at| names.get(at)).map_or("all".to_owned(), String::clone)
            }
        }
    }

    /// The next round value above or below `from`, if there is one.
    pub fn step(&self, from: Option<f64>, up: bool) -> Option<f64> {
        let multiple = |value: f64, step: f64| {
            let steps = tidy(value / step);
            tidy(step * if up { steps.floor() + 1.0 } else { steps.ceil() - 1.0 })
        };
        match (&self.domain, from) {
            (Domain::Amount { optional, .. }, None) => optional.map(|usual| multiple(usual, round_down(usual / 4.0))),
            (_, None) => None,
            (Domain::Count { least }, Some(value)) => Some(multiple(value, 1.0)).filter(|next| next >= least),
            (Domain::Amount { .. }, Some(0.0)) => up.then_some(1.0),
            (Domain::Amount { .. }, Some(value)) => Some(multiple(value, round_down(value / 4.0))),
            (Domain::Factor { .. }, Some(value)) => Some(multiple(value, FACTOR_STEP)).filter(|&next| next > 0.0),
            (Domain::Forecast { names, .. }, Some(value)) => {
                Some(multiple(value, 1.0).rem_euclid(names.len() as f64 + 1.0))
            }
        }
    }

    /// Reads a value as [`Self::show`] writes it. A bare number is in the unit that its present value is shown in.
    pub fn parse(&self, text: &str) -> Result<Option<f64>> {
        let text = text.trim();
        if let Domain::Forecast { names, .. } = &self.domain {
            let all = || ["all"].into_iter().chain(names.iter().map(String::as_str));
            let unknown = || Error::input(format!("there is no forecast \"{text}\"")).fix(suggestion(text, all()));
            return all()
                .position(|name| name.eq_ignore_ascii_case(text))
                .map(|at| Some(at as f64))
                .ok_or_else(unknown);
        }
        let wrong = |wanted: &str| Error::input(format!("\"{text}\" will not do")).fix(format!("type {wanted}"));
        let value = match (&self.domain, number_and_unit(text)) {
            (Domain::Amount { optional: Some(_), .. }, _) if ["", "none", "no limit"].contains(&text) => {
                return Ok(None);
            }
            (Domain::Count { least }, Some((value, ""))) if value >= *least && value.fract() == 0.0 => value,
            (Domain::Count { least }, _) => return Err(wrong(&format!("a whole number, {least} or more"))),
            (Domain::Amount { unit, .. }, Some((value, given))) if value > 0.0 => {
                let given = if given.is_empty() { self.unit_shown() } else { Unit::new(given) };
                let factor = if given.is(unit) { Some(1.0) } else { given.factor_to(unit) };
                value * factor.ok_or_else(|| wrong(&format!("an amount such as {}", amount(value, unit))))?
            }
            (Domain::Factor { .. }, Some((percent, "" | "%"))) if percent > -100.0 => 1.0 + percent / 100.0,
            (Domain::Factor { .. }, _) => return Err(wrong("a change such as +10% or -5%")),
            _ => return Err(wrong("a number above 0")),
        };
        Ok(Some(tidy(value)))
    }

    pub fn unit_shown(&self) -> Unit {
        match &self.domain {
            Domain::Amount { unit, optional } => {
                super::units::unit_of_amount(self.value.or(*optional).unwrap_or(0.0), unit)
            }
            _ => Unit::default(),
        }
    }

    /// Round values either side of its own, ascending.
    pub fn usual_sweep(&self) -> Vec<f64> {
        let now = self.value.or(self.step(None, true)).unwrap_or(0.0);
        let (step, below, least) = match &self.domain {
            Domain::Forecast { names, .. } => return (1..=names.len()).map(|at| at as f64).collect(),
            Domain::Count { least } => (round_down((now / 8.0).max(1.0)), 2, *least),
            Domain::Amount { .. } => (round_down(if now > 0.0 { now / 4.0 } else { 1.0 }), 3, f64::MIN_POSITIVE),
            Domain::Factor { .. } => (2.0 * FACTOR_STEP, 2, FACTOR_STEP),
        };
        (-below..).map(|at| tidy(now + f64::from(at) * step)).filter(|&value| value >= least).take(7).collect()
    }

    /// Reads `2 to 10`, and gives its ends and round values between them.
    pub fn parse_sweep(&self, text: &str) -> Result<Vec<f64>> {
        let wrong = || Error::input("that is not a range").fix("type its two ends, as in 2 to 10");
        let (from, to) = [" to ", "..", "–", " "].iter().find_map(|mark| text.split_once(mark)).ok_or_else(wrong)?;
        let (from, to) = self.parse(from)?.zip(self.parse(to)?).filter(|(from, to)| from != to).ok_or_else(wrong)?;
        let (from, to, is_whole) =
            (from.min(to), from.max(to), matches!(self.domain, Domain::Count { .. } | Domain::Forecast { .. }));
        let least = round_down((to - from) / MOST_SWEPT as f64).max(if is_whole { 1.0 } else { 0.0 });
        let values = |step: f64| {
            let between =
                (1..).map(|at| tidy(((from / step).floor() + f64::from(at)) * step)).filter(|&value| value > from);
            [from]
                .into_iter()
                .chain(between.take(10 * MOST_SWEPT).take_while(|&value| value < to))
                .chain([to])
                .collect::<Vec<_>>()
        };
        let steps = [1.0, 2.5, 5.0, 10.0].map(|times| round_down(least * times));
        steps
            .into_iter()
            .filter(|step| *step > tolerance::EQUAL * to)
            .map(values)
            .find(|values| values.len() <= MOST_SWEPT)
            .ok_or_else(wrong)
    }
}

/// `5 sites (was 4)`, for each parameter that differs; `None` if none does.
pub fn show_changes(earlier: &[Parameter], now: &[Parameter]) -> Option<String> {
    let change = |parameter: &Parameter| {
        let was = parameter.show(earlier.iter().find(|other| other.key == parameter.key)?.value);
        (was != parameter.show(parameter.value)).then(|| format!("{} (was {was})", parameter.phrase()))
    };
    Some(listing(now.iter().filter_map(change), 3)).filter(|changes| !changes.is_empty())
}

/// Without the rounding error that steps leave, so that 1.15 is not 1.1500000000000001.
fn tidy(value: f64) -> f64 {
    format!("{value:.11e}").parse().unwrap_or(value)
}
