//! Which plans and sites each screen shows, given its switches and the selection.

use super::{Chosen, Session};
use crate::tui::action::Column;

/// The plans that stand side by side on the Compare screen.
pub struct Compared {
    pub plans: Vec<Chosen>,
    pub reference: usize,
    pub selected: usize,
}

impl Compared {
    /// The plan that is told about: the selected one, or if that is the reference, its neighbour.
    pub fn subject(&self) -> Option<usize> {
        [self.selected].into_iter().chain(0..self.plans.len()).find(|&at| at != self.reference)
    }
}

impl Session {
    /// The rows as the table of plans lists them.
    pub fn listed(&self) -> Vec<usize> {
        let (table, view, mut rows) = (self.table(), &self.views.choose, self.ranking().to_vec());
        if view.shortlist_only {
            let is_listed = |row: usize| self.shortlist().iter().any(|entry| entry.row == row);
            rows.retain(|&row| {
                row == self.first() || is_listed(row) || self.pins().iter().any(|pin| pin.row == Some(row))
            });
        }
        match view.sort {
            Column::Rank => {}
            Column::Plan => rows.sort_unstable(),
            Column::Objective(at) => rows.sort_by(|&a, &b| table.scaled(a)[at].total_cmp(&table.scaled(b)[at])),
            Column::Total => rows.sort_by(|&a, &b| table.t(a).total_cmp(&table.t(b))),
        }
        if view.reversed {
            rows.reverse();
        }
        rows
    }

    /// Today, the pins and the selection; with fewer than two pins, also the compromise and people's picks.
    pub fn compared(&self) -> Compared {
        let mut suggested: Vec<usize> = self.compromise().into_iter().chain(self.consensus().picks.clone()).collect();
        if self.people().len() < 2 {
            suggested.extend(self.shortlist().iter().take(4).map(|entry| entry.row));
        }
        let suggested = suggested.into_iter().filter(|_| self.pins().len() < 2).map(|row| self.at_row(row));
        let guest = self.views.compare.guest.iter().map(|guest| self.find(&guest.key, &guest.values));
        let all = self.today().into_iter().chain(self.pins().to_vec()).chain(suggested).chain(guest);
        let mut plans: Vec<Chosen> = Vec::new();
        for plan in all.chain([self.chosen().clone()]) {
            if plans.iter().all(|other| other.key != plan.key) {
                plans.push(plan);
            }
        }
        let column = |key: &Vec<String>| plans.iter().position(|plan| plan.key == *key);
        let reference = self.views.compare.reference.as_ref().and_then(column).unwrap_or(0);
        Compared { reference, selected: column(&self.chosen().key).unwrap_or(0), plans }
    }

    /// The site under the map's cursor, as a place in the list of all sites.
    pub fn site_under_cursor(&self) -> Option<usize> {
        self.views.map.cursor.iter().chain(&self.chosen().key).find_map(|id| self.sites().position(id))
    }

    /// The sites that the map shows and the cursor visits. Of very many, only those that matter to this plan.
    pub fn sites_on_map(&self) -> Vec<usize> {
        const MOST: usize = 400;
        let index = self.sites();
        if index.all.len() <= MOST && index.is_complete {
            return (0..index.all.len()).collect();
        }
        let ids = self.chosen().key.iter().chain(&self.decisions().locked).chain(&self.decisions().banned);
        let standing = (0..index.all.len()).filter(|&at| index.all[at].stands_today());
        let mut sites: Vec<usize> = ids.filter_map(|id| index.position(id)).chain(standing).collect();
        sites.sort_unstable();
        sites.dedup();
        sites
    }
}
