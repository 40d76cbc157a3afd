//! Limits as people type and read them.

use super::PlanTable;
use crate::decide::Limit;
use crate::error::{Error, Result};
use crate::model::{Sense, Unit};
use crate::text::fixed;

/// A limit as it was read.
#[derive(Debug)]
pub struct ParsedLimit {
    pub limit: Limit,
    /// Where the number could be on more than one scale: which was taken, and how to ask for another.
    pub note: Option<String>,
}

/// Longer signs first, as `<` begins `<=`. Each says whether it sets the upper end.
const SIGNS: [(&str, bool); 10] = [
    ("<=", true),
    ("=<", true),
    (">=", false),
    ("=>", false),
    ("≤", true),
    ("≥", false),
    ("<", true),
    (">", false),
    ("at most", true),
    ("at least", false),
];

impl PlanTable {
    /// Reads `Travel<=900`, `mean trip at most 400 m` or `Travel <= 3,900,000 total`.
    pub fn parse_limit(&self, text: &str) -> Result<ParsedLimit> {
        let found = SIGNS.iter().find_map(|&(sign, _)| text.rfind(sign)).ok_or_else(|| {
            let example = format!("{}<={}", self.criteria[0].name, self.figure(0, self.ends(0).1).replace(',', ""));
            Error::input(format!("\"{text}\" is not a limit")).fix(format!("use <= or >=, as in \"{example}\""))
        })?;
        let (name, bound) = text.split_at(found);
        let objective = self.objective_called(name)?;
        let by_label = name.trim().to_lowercase() != self.criteria[objective].name.to_lowercase();
        self.parse_bound(objective, bound, by_label)
    }

    /// Reads a limit on a known objective. Without a sign, it cuts off the bad end.
    /// With `as_shown`, a number without a unit is in the unit that [`Self::show`] uses.
    pub fn parse_bound(&self, objective: usize, text: &str, as_shown: bool) -> Result<ParsedLimit> {
        let (criterion, text) = (&self.criteria[objective], text.trim());
        let signed = SIGNS.iter().find_map(|&(sign, upper)| Some((text.strip_prefix(sign)?.trim(), upper)));
        let (amount, upper) = signed.unwrap_or((text, criterion.sense == Sense::Min));
        let (number, unit) = number_and_unit(amount).ok_or_else(|| {
            Error::input(format!("\"{amount}\" is not a number")).fix("write a number such as 900 or 12.5")
        })?;
        let (display, shown) = (&criterion.display, &self.notations[objective]);
        let mut note = None;
        let factor = match unit.to_lowercase().as_str() {
            "" if as_shown => shown.divisor,
            "" => {
                let factor = self.nearest_scale(objective, number, [shown.divisor, display.divisor, 1.0]);
                note = (shown.divisor != 1.0).then(|| self.scale_note(objective, number, factor, upper));
                factor
            }
            "total" | "in total" => 1.0,
            "mean" | "each" | "per head" => display.divisor,
            _ => {
                let fix = match shown.unit.is_empty() {
                    true => "give the number alone".to_owned(),
                    false => format!("give it in {}, or follow it with the word \"total\"", shown.unit),
                };
                let unknown = Error::input(format!("{} is not measured in \"{unit}\"", criterion.name)).fix(fix);
                Unit::new(unit.to_lowercase()).factor_to(&display.unit).ok_or(unknown)? * display.divisor
            }
        };
        let bound = Some((number * factor).clamp(f64::MIN, f64::MAX));
        let (at_least, at_most) = if upper { (None, bound) } else { (bound, None) };
        Ok(ParsedLimit { limit: Limit { objective, at_least, at_most }, note })
    }

    /// The factor that brings `number` nearest, in ratio, to the objective's range. The first wins a tie.
    fn nearest_scale(&self, objective: usize, number: f64, factors: [f64; 3]) -> f64 {
        let (best, worst) = self.ends(objective);
        let size = |value: f64| value.abs().max(f64::MIN_POSITIVE).ln();
        let miss = |factor: &f64| {
            let value = number * factor;
            (size(value) - size(value.clamp(best.min(worst), best.max(worst)))).abs()
        };
        factors.into_iter().min_by(|a, b| miss(a).total_cmp(&miss(b))).unwrap_or(1.0)
    }

    fn scale_note(&self, objective: usize, number: f64, factor: f64, upper: bool) -> String {
        let (name, display) = (&self.criteria[objective].name, &self.criteria[objective].display);
        let written = format!("{name}{}{number}", if upper { "<=" } else { ">=" });
        let (label, unit) = (&display.label, if display.unit.is_empty() { "mean" } else { display.unit.as_str() });
        if factor == 1.0 && display.divisor != 1.0 {
            format!("\"{written}\" is read as a total; write \"{written} {unit}\" for the {label}")
        } else {
            let read = self.show_exactly(objective, number * factor);
            format!("\"{written}\" is read as a {label} of {read}; write \"{written} total\" for the value in the JSON")
        }
    }

    /// `mean trip at most 400 m`.
    pub fn show_limit(&self, limit: &Limit) -> String {
        let end = |words, bound: Option<f64>| Some(format!("{words} {}", self.show_exactly(limit.objective, bound?)));
        let ends: Vec<String> =
            [end("at least", limit.at_least), end("at most", limit.at_most)].into_iter().flatten().collect();
        format!("{} {}", self.criteria[limit.objective].display.label, ends.join(" and "))
    }

    /// A bound with the digits that it was given, such as `412.5 m`.
    pub fn show_exactly(&self, objective: usize, bound: f64) -> String {
        let notation = &self.notations[objective];
        let figure = fixed(bound / notation.divisor, notation.decimals + 3);
        notation.unit.after(figure.trim_end_matches('0').trim_end_matches('.'))
    }
}

/// Splits `1,200.5 m`. A comma is a thousands separator before three digits, and otherwise the decimal mark.
pub(super) fn number_and_unit(text: &str) -> Option<(f64, &str)> {
    let numeric = |c: char| c.is_ascii_digit() || "+-.,_eE".contains(c);
    let digits = text[..text.find(|c| !numeric(c)).unwrap_or(text.len())].trim_end_matches(['e', 'E']);
    let whole = digits.split('.').next()?;
    let grouped = !whole.starts_with("0,") && whole.split(',').skip(1).all(|group| group.len() == 3);
    let number: f64 = digits.replace('_', "").replace(',', if grouped { "" } else { "." }).parse().ok()?;
    number.is_finite().then(|| (number, text[digits.len()..].trim()))
}
