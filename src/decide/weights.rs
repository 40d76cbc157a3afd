//! Weight vectors: reading, moving and showing them. They are never negative and sum to 1.

use super::Table;
use crate::error::{Error, Result};
use crate::model::Stakeholder;
use crate::text::{listing, plural, suggestion};

pub fn equal_weights(objectives: usize) -> Vec<f64> {
    vec![1.0 / objectives as f64; objectives]
}

/// Whole percentages that add up to 100.
pub fn percentages(weights: &[f64]) -> Vec<u32> {
    let total: f64 = weights.iter().sum();
    let exact: Vec<f64> = weights.iter().map(|weight| weight / total * 100.0 + 1e-9).collect();
    let mut whole: Vec<u32> = exact.iter().map(|&percent| percent as u32).collect();
    let mut order: Vec<usize> = (0..exact.len()).collect();
    order.sort_by(|&a, &b| exact[b].fract().total_cmp(&exact[a].fract()));
    let missing = 100_u32.saturating_sub(whole.iter().sum());
    order.into_iter().take(missing as usize).for_each(|at| whole[at] += 1);
    whole
}

/// `weights` with one of them set to `share`. The others keep their proportions, or share alike if all were 0.
pub fn with_weight(weights: &[f64], objective: usize, share: f64) -> Vec<f64> {
    if weights.len() == 1 {
        return vec![1.0];
    }
    let rest: f64 = weights.iter().enumerate().filter(|&(at, _)| at != objective).map(|(_, weight)| weight).sum();
    let part = |weight: f64| if rest > 0.0 { weight / rest } else { 1.0 / (weights.len() - 1) as f64 };
    let moved = |(at, &weight)| if at == objective { share } else { (1.0 - share) * part(weight) };
    weights.iter().enumerate().map(moved).collect()
}

impl Table {
    /// Reads `5,3,2`, `50% 30% 20%`, `Travel=5, Cost=3` (the rest get 0), or the name of one of `people`.
    pub fn parse_weights(&self, text: &str, people: &[Stakeholder]) -> Result<Vec<f64>> {
        let text = text.trim();
        if let Some(person) = people.iter().find(|person| person.name.to_lowercase() == text.to_lowercase()) {
            return Ok(person.weights.clone());
        }
        if !people.is_empty() && !text.is_empty() && !text.contains(|c: char| c.is_ascii_digit() || c == '=') {
            let names = people.iter().map(|person| person.name.as_str());
            return Err(Error::input(format!("no stakeholder is called \"{text}\"")).fix(suggestion(text, names)));
        }
        let weights = if text.contains('=') { self.named_weights(text)? } else { self.listed_weights(text)? };
        let largest = weights.iter().copied().fold(0.0, f64::max);
        if largest == 0.0 {
            return Err(Error::input("the weights are all 0").fix("give at least one objective a weight above 0"));
        }
        let shrink = if largest > 1e300 { largest } else { 1.0 };
        let total: f64 = weights.iter().map(|weight| weight / shrink).sum();
        Ok(weights.iter().map(|weight| weight / shrink / total).collect())
    }

    fn listed_weights(&self, text: &str) -> Result<Vec<f64>> {
        let text = text.trim_matches(['[', ']', '(', ')']);
        let split = |also: char| -> Vec<&str> {
            let parts = text.split(|c: char| c.is_whitespace() || c == also || ";:".contains(c));
            parts.filter(|part| !matches!(*part, "" | "%")).collect()
        };
        // In "0,5 0,3 0,2" the commas can only be decimal marks.
        let spaced = split(' ');
        let parts = if spaced.len() == self.objectives() && spaced.len() > 1 { spaced } else { split(',') };
        if parts.len() != self.objectives() {
            let names = listing(self.criteria.iter().map(|criterion| &criterion.name), 8);
            let (given, wanted) = (plural(parts.len(), "weight"), plural(self.objectives(), "objective"));
            return Err(Error::input(format!("{given} for {wanted}")).fix(format!("give one each for {names}")));
        }
        parts.into_iter().map(weight).collect()
    }

    fn named_weights(&self, text: &str) -> Result<Vec<f64>> {
        let mut weights = vec![None; self.objectives()];
        for part in text.split([',', ';']).filter(|part| !part.trim().is_empty()) {
            let (name, number) = part.rsplit_once('=').ok_or_else(|| {
                Error::input(format!("the weight \"{}\" names no objective", part.trim()))
                    .fix("write every weight as NAME=NUMBER, or none")
            })?;
            if weights[self.objective_called(name)?].replace(weight(number)?).is_some() {
                return Err(Error::input(format!("\"{}\" has two weights", name.trim())).fix("remove one"));
            }
        }
        Ok(weights.into_iter().map(|weight| weight.unwrap_or(0.0)).collect())
    }

    /// The objective with this name, or with this label in its reading, in any case.
    pub(super) fn objective_called(&self, name: &str) -> Result<usize> {
        let name = name.trim().trim_matches(['"', '\'']);
        let alike = |other: &str| other.to_lowercase() == name.to_lowercase();
        let names = self.criteria.iter().map(|criterion| criterion.name.as_str());
        (names.clone().position(|other| other == name))
            .or_else(|| names.clone().position(alike))
            .or_else(|| self.criteria.iter().position(|criterion| alike(&criterion.reading.label)))
            .or_else(|| {
                self.criteria.iter().position(|criterion| criterion.reading.label_without_charges().is_some_and(alike))
            })
            .ok_or_else(|| Error::input(format!("no objective is called \"{name}\"")).fix(suggestion(name, names)))
    }

    /// `Travel 50%, Cost 30%, Access 20%`.
    pub fn show_weights(&self, weights: &[f64]) -> String {
        let parts = self.criteria.iter().zip(percentages(weights));
        parts.map(|(criterion, percent)| format!("{} {percent}%", criterion.name)).collect::<Vec<_>>().join(", ")
    }
}

fn weight(text: &str) -> Result<f64> {
    let text = text.trim().trim_matches(',');
    let number = text.trim_end_matches('%').trim().replace(',', ".").parse::<f64>().ok();
    number.filter(|number| number.is_finite() && *number >= 0.0).map(f64::abs).ok_or_else(|| {
        Error::input(format!("\"{text}\" is not a weight")).fix("use numbers of 0 or more, such as 5,3,2")
    })
}
