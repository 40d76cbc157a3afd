//! What the figures and the words are drawn from.

use std::ops::Deref;
use std::sync::OnceLock;

use super::map::Atlas;
use crate::decide::{Consensus, SiteShare};
use crate::evaluate::{Detail, Scorer};
use crate::export::{Choice, Named};
use crate::text::{count, fixed, listing, number, plural};

pub struct Facts<'a> {
    choice: &'a Choice<'a>,
    pub consensus: Consensus,
    /// Who goes where today.
    pub served_today: Option<Detail>,
    pub atlas: Option<Atlas<'a>>,
    pub trips: TripNotation,
    shares: OnceLock<Vec<SiteShare>>,
}

impl<'a> Deref for Facts<'a> {
    type Target = Choice<'a>;

    fn deref(&self) -> &Choice<'a> {
        self.choice
    }
}

impl<'a> Facts<'a> {
    pub fn new(choice: &'a Choice<'a>) -> Self {
        let problem = choice.study().map(|study| &study.problem);
        let mean = choice.served.as_ref().and_then(|(_, detail)| detail.mean_trip());
        Self {
            choice,
            consensus: choice.table.consensus(&choice.run.decisions.stakeholders),
            served_today: problem.and_then(|problem| Some(Scorer::new(problem).detail(&problem.today()?))),
            atlas: Atlas::new(choice.run, choice.study()),
            trips: TripNotation::new(problem.map_or("", |problem| &problem.travel.unit), mean.unwrap_or(1.0)),
            shares: OnceLock::new(),
        }
    }

    pub fn shares(&self) -> &[SiteShare] {
        self.shares.get_or_init(|| self.run.site_shares(&self.table))
    }

    /// The objectives in which the plans differ.
    pub fn varying(&self) -> Vec<usize> {
        (0..self.table.objectives()).filter(|&at| !self.table.is_constant(at)).collect()
    }

    pub fn at(&self, row: usize) -> Named<'a> {
        Named::at(self.run, row)
    }

    /// `7 Tuohikatu`, or the id alone.
    pub fn site_name(&self, id: &str) -> String {
        self.label(id).map_or_else(|| id.to_owned(), |label| format!("{id} {label}"))
    }

    /// A plan's sites, short enough for a table's cell: many are told by how they differ from today's or the chosen.
    pub fn site_list(&self, sites: &[String]) -> String {
        let is_short = |list: &str| list.chars().count() <= 46;
        let (base, whose) = match &self.run.today {
            Some(today) => (&today.sites[..], "today's".to_owned()),
            None => (self.plan.sites, format!("plan {}'s", self.plan.id)),
        };
        let new: Vec<&String> = sites.iter().filter(|id| !base.contains(id)).collect();
        let (kept, all) = (sites.len() - new.len(), plural(sites.len(), "site"));
        let tries = [
            Some(sites.join(", ")),
            (self.run.today.is_none() && sites == base).then(|| format!("{all}, as recommended")),
            new.is_empty().then(|| format!("{kept} of {whose}")),
            (kept > 0).then(|| format!("{kept} of {whose}, with {}", listing(new, usize::MAX))),
        ];
        let fallback = || format!("{all}, {} of them {whose}", if kept == 0 { "none".to_owned() } else { count(kept) });
        tries.into_iter().flatten().find(|list| is_short(list)).unwrap_or_else(fallback)
    }

    /// The weights in force, fit to follow "under".
    pub fn weights_text(&self) -> String {
        let shown = self.table.show_weights(&self.weights);
        match self.run.decisions.stakeholders.iter().find(|person| person.weights == self.weights) {
            Some(person) => format!("the weights of {} ({shown})", person.name),
            None if self.weights.iter().all(|&weight| weight == self.weights[0]) => "equal weights".to_owned(),
            None => format!("the weights {shown}"),
        }
    }

    /// `Travel: mean trip (m)`.
    pub fn axis_title(&self, objective: usize) -> String {
        let table = &self.table;
        let criterion = &table.criteria[objective];
        if criterion.name.eq_ignore_ascii_case(&criterion.reading.label) {
            return capitalised(&table.heading(objective));
        }
        format!("{}: {}", criterion.name, table.heading(objective))
    }

    /// Each objective's value with its unit.
    pub fn shown(&self, values: &[f64]) -> Vec<String> {
        values.iter().enumerate().map(|(objective, &value)| self.table.show(objective, value)).collect()
    }

    /// Each objective's name, as the title of a column.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.table.criteria.iter().map(|criterion| criterion.name.as_str())
    }
}

/// How the length of a trip is written, the same throughout a report.
pub struct TripNotation {
    pub unit: String,
    pub divisor: f64,
    decimals: usize,
}

impl TripNotation {
    fn new(unit: &str, typical: f64) -> Self {
        let (unit, divisor) = if unit == "m" && typical >= 10_000.0 { ("km", 1000.0) } else { (unit, 1.0) };
        let decimals = if typical > 0.0 { (2.0 - (typical / divisor).log10().floor()).clamp(0.0, 6.0) } else { 0.0 };
        Self { unit: unit.to_owned(), divisor, decimals: decimals as usize }
    }

    pub fn show(&self, trip: f64) -> String {
        with_unit(&fixed(trip / self.divisor, self.decimals), &self.unit)
    }

    /// A limit or a radius, without the zeros that a measurement would have.
    pub fn show_round(&self, trip: f64) -> String {
        with_unit(&number(trip / self.divisor), &self.unit)
    }

    /// `+12 m`, or `none`.
    pub fn show_change(&self, change: f64) -> String {
        match self.show(change.abs()) {
            amount if amount == self.show(0.0) => "none".to_owned(),
            amount => format!("{}{amount}", if change < 0.0 { '-' } else { '+' }),
        }
    }
}

/// `352 m`, or the figure alone.
pub fn with_unit(figure: &str, unit: &str) -> String {
    if unit.is_empty() { figure.to_owned() } else { format!("{figure} {unit}") }
}

/// A whole percentage that is 0% or 100% only if the share is.
pub fn percent(share: f64) -> String {
    match share * 100.0 {
        value if value > 1e-7 && value < 0.5 => "<1%".to_owned(),
        value if (99.5..100.0 - 1e-7).contains(&value) => ">99%".to_owned(),
        value => format!("{}%", fixed(value, 0)),
    }
}

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_percentage_never_rounds_to_all_or_none() {
        assert_eq!([0.0, 0.001, 0.5, 0.998, 1.0].map(percent), ["0%", "<1%", "50%", ">99%", "100%"]);
    }
}
