//! Weights as people type and read them.

use super::{PlanTable, percentages};
use crate::decide::Stakeholder;
use crate::error::{Error, Result};
use crate::model::MAX_OBJECTIVES;
use crate::text::{listing, plural, suggestion};

impl PlanTable {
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
            let names = listing(self.criteria.iter().map(|criterion| &criterion.name), MAX_OBJECTIVES);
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

    /// The objective with this name, or with this label, in any case.
    pub(super) fn objective_called(&self, name: &str) -> Result<usize> {
        let name = name.trim().trim_matches(['"', '\'']);
        let alike = |other: &str| other.to_lowercase() == name.to_lowercase();
        let names = self.criteria.iter().map(|criterion| criterion.name.as_str());
        (names.clone().position(|other| other == name))
            .or_else(|| names.clone().position(alike))
            .or_else(|| self.criteria.iter().position(|criterion| alike(&criterion.display.label)))
            .or_else(|| self.criteria.iter().position(|criterion| criterion.alias.is_some_and(alike)))
            .ok_or_else(|| Error::input(format!("no objective is called \"{name}\"")).fix(suggestion(name, names)))
    }

    /// Weights, fit to follow "under": `equal weights`, or `the weights Travel 70%, Cost 30%`.
    pub fn name_weights(&self, weights: &[f64], people: &[Stakeholder]) -> String {
        match people.iter().find(|person| person.weights == weights) {
            Some(person) => format!("the weights of {} ({})", person.name, self.show_weights(weights)),
            // As whole percentages, they would look unequal.
            None if weights.iter().all(|&weight| weight == weights[0]) => "equal weights".to_owned(),
            None => format!("the weights {}", self.show_weights(weights)),
        }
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
