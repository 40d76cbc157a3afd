//! Trade-offs told in plain words.

use super::PlanTable;
use crate::decide::Change;
use crate::model::Sense;
use crate::sort::Sort;
use crate::text::listing;

impl PlanTable {
    /// What moving `from` one plan `to` another does, to follow a subject such as "Plan 27":
    /// `shortens the mean trip by 9 m, but raises the total cost by 140`. Slight changes are left out.
    pub fn trade_off(&self, from: &[f64], to: &[f64]) -> String {
        self.trade_off_beside(from, to, None)
    }

    /// The same, with a `gain` that no objective shows.
    pub fn trade_off_beside(&self, from: &[f64], to: &[f64], gain: Option<&str>) -> String {
        let (slight, changes): (Vec<Change>, Vec<Change>) =
            self.changes(from, to).into_iter().partition(|change| self.is_slight(change.objective, change.difference));
        let almost = |better: bool| if slight.iter().any(|change| change.better == better) { "almost " } else { "" };
        // A plan that leaves people with no trip has no value in some objectives, and that outweighs any change.
        let strands = |values: &[f64]| values.iter().any(|value| value.is_nan());
        let reach = match (strands(from), strands(to)) {
            (true, false) => Some((true, "reaches people who had no trip at all")),
            (false, true) => Some((false, "leaves some people with no trip at all")),
            _ => None,
        };
        let unmeasured = reach.into_iter().chain(gain.map(|gain| (true, gain))).map(|(better, it)| (better, it.into()));
        let clauses = Vec::from_iter(unmeasured.chain(changes.iter().map(|it| (it.better, self.clause(it)))));
        let side = |better: bool| listing(clauses.iter().filter(|it| it.0 == better).map(|it| &it.1), usize::MAX);
        let is_comparable = !strands(from) && !strands(to);
        match (side(true), side(false)) {
            (gains, losses) if !is_comparable && (gains.is_empty() || losses.is_empty()) => gains + &losses,
            (gains, _) if changes.is_empty() && gain.is_some() => gains,
            _ if changes.is_empty() && slight.is_empty() => "does equally well in every way".to_owned(),
            _ if changes.is_empty() => "does about as well in every way".to_owned(),
            (gains, losses) if losses.is_empty() => format!("{gains}, and loses {}nothing", almost(false)),
            (gains, losses) if gains.is_empty() => format!("{losses}, and gains {}nothing", almost(true)),
            (gains, losses) => format!("{gains}, but {losses}"),
        }
    }

    fn clause(&self, change: &Change) -> String {
        let is_length = self.unit(change.objective).is_physical();
        let verb = match (is_length, change.difference > 0.0) {
            // "Shortens" would read as a gain.
            (true, _) if self.criteria[change.objective].sense == Sense::Max && change.better => "improves",
            (true, _) if self.criteria[change.objective].sense == Sense::Max => "worsens",
            (true, true) => "lengthens",
            (true, false) => "shortens",
            (false, true) => "raises",
            (false, false) => "lowers",
        };
        let label = &self.criteria[change.objective].display.label;
        format!("{verb} the {label} by {}", self.show_amount(change.objective, change.difference))
    }

    /// What somebody with these weights loses by taking plan `to` instead of `from`, the dearest loss first.
    /// Slight losses are left out, unless there are no others.
    pub fn losses(&self, weights: &[f64], from: usize, to: usize) -> Vec<Change> {
        let cost = |at: usize| weights[at] * (self.scaled(to)[at] - self.scaled(from)[at]);
        let mut losses = self.changes(self.values(from), self.values(to));
        losses.retain(|change| !change.better && weights[change.objective] > 0.0);
        let matters = |loss: &Change| !self.is_slight(loss.objective, loss.difference);
        if losses.iter().any(matters) {
            losses.retain(matters);
        }
        losses.sort_falling(|it| cost(it.objective));
        losses
    }

    /// The same in words: `mean trip +42 m, total cost +140`, or `nothing`.
    pub fn gives_up(&self, weights: &[f64], from: usize, to: usize) -> String {
        let words = |loss: &Change| {
            let label = &self.criteria[loss.objective].display.label;
            format!("{label} {}", self.show_difference(loss.objective, loss.difference))
        };
        let losses: Vec<String> = self.losses(weights, from, to).iter().map(words).collect();
        if losses.is_empty() { "nothing".to_owned() } else { losses.join(", ") }
    }
}
