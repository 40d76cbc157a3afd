//! What the screens call a plan.

use super::Chosen;
use super::deliberation::Deliberation;
use crate::present::SiteChanges;

/// Columns for a plan's changes in its title.
const IN_A_TITLE: usize = 22;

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
        let changes = self.changes(&plan.key, IN_A_TITLE).filter(|_| !self.is_today(plan));
        self.short_title(plan) + &changes.map(|changes| format!(" ({changes})")).unwrap_or_default()
    }

    /// What a plan with these sites changes, in `space` columns, if sites are open today.
    pub fn changes(&self, sites: &[String], space: usize) -> Option<String> {
        Some(SiteChanges::between(self.run()?.today_sites()?, sites).name(space))
    }
}
