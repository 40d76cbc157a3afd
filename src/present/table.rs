//! A table of plans as people read it.

use std::ops::{Deref, DerefMut};

use super::Notation;
use crate::decide::{Reason, Scoring, Shortlisted, Stakeholder, Table};
use crate::model::{Unit, tolerance};
use crate::text::listing;

/// The values, and how each objective's are written.
#[derive(Clone, Debug)]
pub struct PlanTable {
    table: Table,
    pub(super) notations: Vec<Notation>,
}

impl Deref for PlanTable {
    type Target = Table;

    fn deref(&self) -> &Table {
        &self.table
    }
}

impl DerefMut for PlanTable {
    fn deref_mut(&mut self) -> &mut Table {
        &mut self.table
    }
}

impl PlanTable {
    pub fn new(table: Table) -> Self {
        let notation = |at: usize| {
            Notation::of_objective(&table.criteria[at].display, table.rows().map(|row| table.values(row)[at]))
        };
        Self { notations: (0..table.objectives()).map(notation).collect(), table }
    }

    /// A value as a number in [`Self::unit`], for an axis.
    pub fn in_unit(&self, objective: usize, value: f64) -> f64 {
        value / self.notations[objective].divisor
    }

    pub fn unit(&self, objective: usize) -> &Unit {
        &self.notations[objective].unit
    }

    /// `352`: a value without its unit.
    pub fn figure(&self, objective: usize, value: f64) -> String {
        self.notations[objective].figure(value)
    }

    /// `352 m`.
    pub fn show(&self, objective: usize, value: f64) -> String {
        self.notations[objective].show(value)
    }

    /// Each objective's value with its unit.
    pub fn show_all(&self, values: &[f64]) -> Vec<String> {
        self.notations.iter().zip(values).map(|(notation, &value)| notation.show(value)).collect()
    }

    pub fn is_slight(&self, objective: usize, difference: f64) -> bool {
        self.notations[objective].is_slight(difference)
    }

    /// See [`Notation::show_amount`].
    pub fn show_amount(&self, objective: usize, difference: f64) -> String {
        self.notations[objective].show_amount(difference)
    }

    /// `+9 m` or `-140 m`.
    pub fn show_difference(&self, objective: usize, difference: f64) -> String {
        self.notations[objective].show_difference(difference)
    }

    /// `mean trip (m)`, for an axis or a column.
    pub fn heading(&self, objective: usize) -> String {
        self.unit(objective).in_title(&self.criteria[objective].display.label)
    }

    /// `340–720 m`: the values from best to worst that an objective's weight spans, or its only value.
    pub fn show_span(&self, objective: usize) -> String {
        match self.span(objective) {
            Some((best, worst)) => format!("{}–{}", self.figure(objective, best), self.show_briefly(objective, worst)),
            None => self.show_briefly(objective, self.ends(objective).0),
        }
    }

    /// A value with its unit, if that is as short as `min`.
    pub fn show_briefly(&self, objective: usize, value: f64) -> String {
        if self.unit(objective).as_str().len() <= 3 {
            self.show(objective, value)
        } else {
            self.figure(objective, value)
        }
    }

    /// The place of the plan at `at` in the `ranking` of `weights`: `3`, or `=3` if it shares it.
    pub fn show_place(&self, ranking: &[usize], at: usize, weights: &[f64]) -> String {
        let is_tied = |other: &usize| self.score_alike(ranking[at], *other, weights);
        let before = ranking[..at].iter().rev().take_while(|other| is_tied(other)).count();
        let shares = before > 0 || ranking.get(at + 1).is_some_and(is_tied);
        format!("{}{}", if shares { "=" } else { "" }, crate::text::count(at - before + 1))
    }

    /// `ties with plans 7 and 9`, to follow the name of the first plan in the `ranking` of `weights`.
    pub fn show_tie(&self, ranking: &[usize], weights: &[f64]) -> Option<String> {
        let tie = self.tie_for_first(ranking, weights)?;
        let others = match &tie.rows[..] {
            [only] => format!("plan {}", self.ids[*only]),
            rows if rows.len() > 3 => format!("{} others", crate::text::count(rows.len())),
            rows => format!("plans {}", listing(rows.iter().map(|&row| &self.ids[row]), 3)),
        };
        Some(format!("{}ties with {others}", if tie.is_exact { "" } else { "all but " }))
    }

    pub fn method_name(&self) -> &'static str {
        match self.method {
            Scoring::Sum => "weighted sum",
            Scoring::Chebyshev => "Chebyshev",
        }
    }

    /// `Travel is 44–53%`, to follow "stays first while".
    pub fn show_stability(&self, weights: &[f64], objective: usize) -> String {
        let ((low, high), name) = (self.stability(weights, objective), &self.criteria[objective].name);
        // Rounded inwards, so that the claim is true.
        let (low, high) =
            (((low - tolerance::EQUAL) * 100.0).ceil().abs(), ((high + tolerance::EQUAL) * 100.0).floor());
        if low < high {
            format!("{name} is {low}–{high}%")
        } else {
            format!("{name} is about {}", super::percent(weights[objective]))
        }
    }

    /// Why a plan is on the shortlist: `compromise; best for Travel`.
    pub fn why(&self, entry: &Shortlisted, people: &[Stakeholder]) -> String {
        let has = |reason: Reason| entry.reasons.contains(&reason);
        let plain =
            [(Reason::Compromise, "compromise"), (Reason::Knee, "best balance"), (Reason::Different, "another way")];
        let best = (0..self.objectives()).filter(|&at| has(Reason::Best(at))).map(|at| &self.criteria[at].name);
        let fans = listing((0..people.len()).filter(|&at| has(Reason::Pick(at))).map(|at| &people[at].name), 4);
        let named = [("best for", listing(best, usize::MAX)), ("pick of", fans)]
            .into_iter()
            .filter(|(_, names)| !names.is_empty());
        let plain = plain.into_iter().filter(|(reason, _)| has(*reason)).map(|(_, words)| words.to_owned());
        plain.chain(named.map(|(lead, names)| format!("{lead} {names}"))).collect::<Vec<_>>().join("; ")
    }
}
