//! Sites as people name them, and how two plans' sites differ.

use rustc_hash::FxHashSet;

use crate::decide::SiteShare;
use crate::text::{clip, count, listing, plural, width};

/// An id is cut no shorter than this to fit a name.
const SHORTEST_ID: usize = 7;

/// `7 Mill Road`, or the id alone.
pub fn site_name(id: &str, label: Option<&str>) -> String {
    label.map_or_else(|| id.to_owned(), |label| format!("{id} {label}"))
}

/// The ids of the sites that going from one plan to another opens and closes.
#[derive(Default)]
pub struct SiteChanges {
    pub opened: Vec<String>,
    pub closed: Vec<String>,
}

impl SiteChanges {
    pub fn between(from: &[String], to: &[String]) -> Self {
        let only_in = |ours: &[String], theirs: &[String]| {
            let theirs: FxHashSet<&String> = theirs.iter().collect();
            ours.iter().filter(|id| !theirs.contains(id)).cloned().collect()
        };
        Self { opened: only_in(to, from), closed: only_in(from, to) }
    }

    pub fn len(&self) -> usize {
        self.opened.len() + self.closed.len()
    }

    /// `+N19 −S11`, in `space` columns if it can be: long ids are cut short, and many are counted.
    pub fn name(&self, space: usize) -> String {
        let signed = |longest: usize| {
            let ids = self.opened.iter().map(|id| ('+', id)).chain(self.closed.iter().map(|id| ('−', id)));
            ids.map(|(sign, id)| format!("{sign}{}", clip(id, longest))).collect::<Vec<_>>()
        };
        if self.len() == 0 {
            return "no change".to_owned();
        } else if 3 * self.len() > space.saturating_add(1) {
            return self.counts();
        }
        let longest = self.opened.iter().chain(&self.closed).map(|id| width(id)).max().unwrap_or(0).min(space);
        let mut tries = (SHORTEST_ID.min(longest)..=longest).rev().map(signed);
        // Ids that differ only in their ends must not become one.
        let is_distinct = |ids: &Vec<String>| ids.iter().collect::<FxHashSet<_>>().len() == ids.len();
        let fitting = tries.find(|ids| width(&ids.join(" ")) <= space).filter(is_distinct);
        fitting.map_or_else(|| self.counts(), |ids| ids.join(" "))
    }

    /// `5 new, 3 shut`.
    fn counts(&self) -> String {
        let counts = [(self.opened.len(), "new"), (self.closed.len(), "shut")].into_iter().filter(|it| it.0 > 0);
        counts.map(|(many, word)| format!("{} {word}", count(many))).collect::<Vec<_>>().join(", ")
    }
}

/// Clauses on the sites that no weights put in doubt, naming at `most` so many.
pub fn settled_sites(shares: &[SiteShare], today: Option<&[String]>, most: usize) -> Vec<String> {
    let settled = shares.iter().filter(|site| site.is_settled()).map(|site| &site.id);
    let (staying, new): (Vec<&String>, Vec<&String>) = settled.partition(|id| today.is_some_and(|it| it.contains(id)));
    let clauses = [
        (!new.is_empty()).then(|| format!("always chosen: {}", listing(&new, most))),
        (!staying.is_empty()).then(|| format!("always kept: {}", plural(staying.len(), "site"))),
    ];
    clauses.into_iter().flatten().collect()
}
