//! How good a run is known to be, in words that never claim more than that.

use super::Run;
use crate::model::AllocationMethod;
use crate::model::objective::Kind;
use crate::text::number;

/// What a proof under capacities takes for granted.
const PROVISO: &str = "if people are sent by least total travel";

impl Run {
    /// The most by which the front's best value of an objective may miss the best possible, as a share of the bound.
    /// `None` without a bound, or with one that a plan beats.
    pub fn gap(&self, objective: usize) -> Option<f64> {
        self.shortfall(objective).filter(|&share| share >= 0.0 && share.is_finite())
    }

    /// The same, but below 0 where a plan beats the bound.
    pub(super) fn shortfall(&self, objective: usize) -> Option<f64> {
        let (bound, sign) = (self.bounds[objective]?, self.objectives[objective].sense.sign());
        let short = self.plans.iter().map(|plan| sign * (plan.values[objective] - bound)).reduce(f64::min)?;
        Some(if short == 0.0 { 0.0 } else { short / bound.abs() })
    }

    /// Whether sending people some other way than by least total travel might better an objective's best value.
    fn rests_on_allocation(&self, objective: usize) -> bool {
        self.search.allocation != AllocationMethod::Nearest
            && Kind::is_at_mercy_of_allocation(&self.objectives[objective].kind)
    }

    /// What the proof of the whole front takes for granted, if it takes anything.
    pub fn proviso(&self) -> Option<&'static str> {
        (0..self.objectives.len()).any(|objective| self.rests_on_allocation(objective)).then_some(PROVISO)
    }

    /// "proven optimal", "within 0.4% of the best possible" or "best found", of the front's best value of an objective.
    pub fn verdict_on(&self, objective: usize) -> String {
        let claim = match self.gap(objective) {
            _ if self.objectives[objective].optimistic => return "best found, and optimistic".to_owned(),
            _ if self.proven => "proven optimal".to_owned(),
            Some(0.0) => "proven optimal".to_owned(),
            Some(gap) if gap < 0.5 => format!("within {}% of the best possible", number(rounded_up(gap * 100.0))),
            _ => return "best found".to_owned(),
        };
        if self.rests_on_allocation(objective) { format!("{claim} {PROVISO}") } else { claim }
    }

    /// The same, of the whole run.
    pub fn verdict(&self) -> String {
        match (self.proven, self.objectives.len()) {
            (true, _) => {
                self.proviso().map_or("proven optimal".to_owned(), |proviso| format!("proven optimal {proviso}"))
            }
            (false, 1) => self.verdict_on(0),
            (false, _) => "best found".to_owned(),
        }
    }
}

/// To two digits, and to no less than a hundredth.
fn rounded_up(percent: f64) -> f64 {
    let step = 10_f64.powf(percent.log10().floor() - 1.0).max(0.01);
    (percent / step).ceil() * step
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gaps_are_never_understated() {
        assert_eq!([0.0001, 0.121, 1.01, 23.2].map(|gap| number(rounded_up(gap))), ["0.01", "0.13", "1.1", "24"]);
    }
}
