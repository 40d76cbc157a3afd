//! Which plans and sites each screen shows, given its switches and the selection.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Chosen, Session};
use crate::decide::Pin;
use crate::scenario::parameters::{Parameter, parameters};
use crate::sort::Sort;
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
            Column::Rank if self.folds() => rows = self.folded(),
            Column::Rank => {}
            Column::Plan => rows.sort_unstable(),
            Column::Objective(at) => rows.sort_rising(|&row| table.scaled(row)[at]),
            Column::Total => rows.sort_rising(|&row| table.t(row)),
        }
        if view.reversed {
            rows.reverse();
        }
        rows
    }

    /// The own plans that the table lists above the rest: those that are not on the front.
    pub fn own_rows(&self) -> Vec<usize> {
        (0..self.own_plans().len()).filter(|&at| self.own_plans()[at].row.is_none()).collect()
    }

    /// The selection's place among the `own` rows and then the `listed` ones.
    pub fn place_in_table(&self, own: &[usize], listed: &[usize]) -> Option<usize> {
        let among_own = own.iter().position(|&at| self.own_plans()[at].key == self.chosen().key);
        among_own.or_else(|| Some(own.len() + listed.iter().position(|&row| Some(row) == self.chosen().row)?))
    }

    /// Whether the table of plans folds near-twins. In another order, its first row would not be the best.
    pub fn folds(&self) -> bool {
        self.views.choose.sort == Column::Rank && !self.views.choose.shortlist_only
    }

    /// The leader whose near-twins are all listed.
    pub fn unfolded(&self) -> Option<usize> {
        Some(self.leader(self.find(self.views.choose.unfolded.as_ref()?, &[]).row?))
    }

    /// The leaders, each followed by those of its near-twins that are unfolded, or that somebody has singled out.
    fn folded(&self) -> Vec<usize> {
        let mut named: Vec<usize> = self.consensus().picks.iter().copied().chain(self.compromise()).collect();
        named.extend(self.pins().iter().chain([self.chosen()]).chain(&self.today()).filter_map(|plan| plan.row));
        let unfolded = self.unfolded();
        let is_listed = |row: &usize| [Some(*row), unfolded].contains(&Some(self.leader(*row))) || named.contains(row);
        let mut rows: Vec<usize> = self.ranking().iter().copied().filter(is_listed).collect();
        rows.sort_on(|&row| self.rank(self.leader(row)));
        rows
    }

    /// The study's numbers, with any change that is still being searched.
    pub fn parameters(&self) -> Vec<Parameter> {
        match (self.loaded(), &self.pending.asking) {
            (Some(loaded), Some(asking)) => parameters(&loaded.study, &asking.overrides),
            (Some(loaded), None) => loaded.parameters.clone(),
            (None, _) => Vec::new(),
        }
    }

    /// The plan that the selected one was made from, if it is somebody's own.
    pub fn origin(&self) -> Option<Chosen> {
        let Pin { sites, values } = &self.decisions().own_plans[self.own_place(self.chosen())?].from;
        Some(self.find(sites, values))
    }

    /// Of the plans that are to be seen, that which most people could accept, and how many they are.
    pub fn most_accepted(&self) -> Option<(Chosen, usize)> {
        let mut counts: FxHashMap<&[String], usize> = FxHashMap::default();
        for person in self.people() {
            let plans: FxHashSet<&[String]> = person.accepts.iter().map(Vec::as_slice).collect();
            plans.into_iter().for_each(|sites| *counts.entry(sites).or_default() += 1);
        }
        let rows = self.ranking().iter().filter(|&&row| !counts.is_empty() && counts.contains_key(self.sites_of(row)));
        let plans = rows.map(|&row| self.at_row(row)).chain(self.own_plans().iter().chain(self.pins()).cloned());
        let counted = plans.chain(self.today()).filter_map(|plan| Some((*counts.get(&plan.key[..])?, plan)));
        // Every terminal must name the same one, whatever its own weights.
        counted
            .min_by_key(|(many, plan)| (std::cmp::Reverse(*many), plan.row != self.compromise(), plan.row))
            .map(|(many, plan)| (plan, many))
    }

    /// The rules, locks and bans that the selected plan breaks; `None` until that is known.
    pub fn broken_rules(&self) -> Option<Vec<String>> {
        let (plan, decisions) = (self.chosen(), self.decisions());
        let locked =
            decisions.locked.iter().filter(|id| !plan.key.contains(id)).map(|id| format!("site {id} is locked open"));
        let banned =
            decisions.banned.iter().filter(|id| plan.key.contains(id)).map(|id| format!("site {id} is banned"));
        Some(self.allocation(plan)?.broken.iter().cloned().chain(locked).chain(banned).collect())
    }

    /// Of the plans that beat the selected one in everything, that with the fewest other sites, and then the best.
    pub fn nearest_better(&self) -> Option<usize> {
        let plan = self.chosen();
        let sites: FxHashSet<&String> = plan.key.iter().collect();
        let changes = |row: usize| {
            let others = self.sites_of(row).iter().filter(|id| !sites.contains(id)).count();
            2 * others + sites.len() - self.sites_of(row).len()
        };
        self.table().beating(&plan.values).min_by_key(|&row| (changes(row), self.rank(row)))
    }

    /// Today, the pins and the selection; with fewer than two pins, also the compromise and people's picks.
    pub fn compared(&self) -> Compared {
        let mut suggested: Vec<usize> = self.compromise().into_iter().chain(self.consensus().picks.clone()).collect();
        if self.people().len() < 2 {
            suggested.extend(self.shortlist().iter().take(4).map(|entry| entry.row));
        }
        let suggested = suggested
            .into_iter()
            .filter(|_| self.pins().len() < 2 && self.views.compare.origin.is_none())
            .map(|row| self.at_row(row));
        let view = &self.views.compare;
        let brought = view.origin.iter().chain(&view.brought).map(|plan| self.find(&plan.key, &plan.raw_values));
        let all =
            self.today().into_iter().chain([self.pins(), self.own_plans()].concat()).chain(suggested).chain(brought);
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

    /// The selected plan's sites as places in its key. Those that are new, to its origin or to today, come first.
    pub fn open_sites(&self) -> Vec<usize> {
        let (key, origin) = (&self.chosen().key, self.origin());
        let is_old = |&slot: &usize| {
            let stands = self.sites().get(&key[slot]).is_some_and(|site| site.status.open_today());
            (origin.iter().all(|origin| origin.key.contains(&key[slot])), stands)
        };
        let mut slots: Vec<usize> = (0..key.len()).collect();
        slots.sort_on(is_old);
        slots
    }

    /// The site under the map's cursor, as a place in the list of all sites.
    pub fn site_under_cursor(&self) -> Option<usize> {
        let first = || self.sites().position(&self.chosen().key[*self.open_sites().first()?]);
        self.views.map.cursor.as_ref().and_then(|id| self.sites().position(id)).or_else(first)
    }

    /// Whether there are few enough sites for the map to show them all.
    pub fn has_few_sites(&self) -> bool {
        const MOST: usize = 400;
        self.sites().frame().is_none() || (self.sites().all.len() <= MOST && self.sites().is_complete)
    }

    /// The sites that the map shows. Of very many, only those that matter to this plan.
    pub fn sites_on_map(&self) -> Vec<usize> {
        let (index, origin) = (self.sites(), self.origin());
        if self.has_few_sites() {
            return (0..index.all.len()).collect();
        }
        let ids = self.chosen().key.iter().chain(&self.decisions().locked).chain(&self.decisions().banned);
        let ids = ids.chain(&self.views.map.cursor).chain(origin.iter().flat_map(|origin| &origin.key));
        let standing = (0..index.all.len()).filter(|&at| index.all[at].stands_today());
        let mut sites: Vec<usize> = ids.filter_map(|id| index.position(id)).chain(standing).collect();
        sites.sort_unstable();
        sites.dedup();
        sites
    }
}
