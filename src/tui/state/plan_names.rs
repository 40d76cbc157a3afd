//! What the screens call a plan.

use super::Chosen;
use super::deliberation::Deliberation;
use crate::present::SiteChanges;

/// Columns for a plan's changes in its title.
const IN_A_TITLE: usize = 40;

impl Deliberation {
    /// `plan 25`, `today`, or for a plan that is off the front, `own plan 1`, `pin 2` or `an earlier plan`.
    pub fn short_title(&self, plan: &Chosen) -> String {
        match (plan.row, self.own_place(plan), self.pins().iter().position(|pin| pin.key == plan.key)) {
            _ if self.is_today(plan) => "today".to_owned(),
            (Some(row), ..) => format!("plan {}", self.table().ids[row]),
            (None, Some(own), _) => format!("own plan {}", own + 1),
            (None, None, Some(pin)) => format!("pin {}", pin + 1),
            (None, None, None) => "an earlier plan".to_owned(),
        }
    }

    /// The same, with what it changes where sites are open today: `plan 25 (+N19 −S11)`.
    pub fn title(&self, plan: &Chosen) -> String {
        self.title_within(plan, self.short_title(plan).len() + 3 + IN_A_TITLE)
    }

    /// The same, in `space` columns if it can be.
    pub fn title_within(&self, plan: &Chosen, space: usize) -> String {
        let title = self.short_title(plan);
        let changes = self.changes(&plan.key, space.saturating_sub(title.len() + 3)).filter(|_| !self.is_today(plan));
        title + &changes.map(|changes| format!(" ({changes})")).unwrap_or_default()
    }

    /// Whether most plans' changes can be given by id in `wide` columns, and not in `narrow`.
    pub fn changes_need(&self, narrow: usize, wide: usize) -> bool {
        const SAMPLE: usize = 15;
        let Some(today) = self.run().and_then(|run| run.today_sites()) else { return false };
        let rows = self.table().rows().step_by(self.table().ids.len().div_ceil(SAMPLE));
        let changes = rows.clone().map(|row| SiteChanges::between(today, self.sites_of(row)));
        2 * changes.filter(|it| it.by_id(narrow).is_none() && it.by_id(wide).is_some()).count() > rows.len()
    }

    /// What a plan with these sites changes, in `space` columns, if sites are open today.
    pub fn changes(&self, sites: &[String], space: usize) -> Option<String> {
        Some(SiteChanges::between(self.run()?.today_sites()?, sites).name(space))
    }
}
