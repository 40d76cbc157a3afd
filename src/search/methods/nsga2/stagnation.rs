//! When to stop among sites too many to list, where a search never quite stops finding something.

use crate::search::state::Search;

/// No search is given up sooner.
pub const FEWEST_GENERATIONS: usize = 2;
/// The least gain that the last half of the work must have made, as a share: of the front's hypervolume,
const LEAST_VOLUME_GAIN: f64 = 0.025;
/// or of a single objective.
const LEAST_VALUE_GAIN: f64 = 1e-4;

/// The search's worth, where more is better, as its work grew.
#[derive(Default)]
pub struct StagnationRule(Vec<(u64, f64)>);

impl StagnationRule {
    pub fn has_stagnated(&mut self, search: &Search) -> bool {
        let is_due = self.0.last().is_none_or(|&(work, _)| search.work() > work + work / 8);
        if !is_due || search.front().len() == 0 || search.context.lists().has_every_site() {
            return false;
        }
        let (worth, gain) = search
            .hypervolume()
            .map_or((-search.front().span().low[0], LEAST_VALUE_GAIN), |volume| (volume, LEAST_VOLUME_GAIN));
        self.0.push((search.work(), worth));
        let halfway = self.0.iter().rfind(|&&(work, _)| work <= search.work() / 2);
        search.generation() >= FEWEST_GENERATIONS
            && halfway.is_some_and(|&(_, earlier)| worth - earlier < gain * earlier.abs())
    }
}
