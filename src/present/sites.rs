//! Sites as people name them, and how two plans' sites differ.

use rustc_hash::FxHashSet;

use crate::decide::SiteShare;
use crate::text::{clip, count, listing, width};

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
    /// How many sites are in both plans.
    kept: usize,
    /// The words that begin more than one id in the two plans, as `South` may.
    common_starts: FxHashSet<String>,
}

impl SiteChanges {
    pub fn between(from: &[String], to: &[String]) -> Self {
        let only_in = |ours: &[String], theirs: &[String]| {
            let theirs: FxHashSet<&String> = theirs.iter().collect();
            ours.iter().filter(|id| !theirs.contains(id)).cloned().collect()
        };
        let (opened, mut seen): (Vec<String>, _) = (only_in(to, from), FxHashSet::default());
        let starts = from.iter().chain(&opened).filter_map(|id| Some(id.split_once(' ')?.0));
        let common_starts = starts.filter(|start| !seen.insert(*start)).map(str::to_owned).collect();
        Self { kept: to.len() - opened.len(), opened, closed: only_in(from, to), common_starts }
    }

    pub fn len(&self) -> usize {
        self.opened.len() + self.closed.len()
    }

    /// Whether it is shorter to name the sites that are left than the changes.
    pub fn outnumber_the_sites(&self) -> bool {
        self.kept < self.closed.len()
    }

    /// `+N19 −S11` if that can be had in `space` columns, and otherwise `5 new, 3 shut`.
    pub fn name(&self, space: usize) -> String {
        self.by_id(space).unwrap_or_else(|| self.counts())
    }

    /// Ids of several words are cut short to fit. A code never is, as its start may be another site's whole.
    pub fn by_id(&self, space: usize) -> Option<String> {
        let cut = |id: &str, most: usize| match id.split_once(' ') {
            Some((start, rest))
                if width(id) > most && most < width(start) + 5 && self.common_starts.contains(start) =>
            {
                clip(&format!("{}.{rest}", start.chars().take(1).collect::<String>()), most)
            }
            Some(_) => clip(id, most),
            None => id.to_owned(),
        };
        let signed = |most: usize| {
            let ids = self.opened.iter().map(|id| ('+', id)).chain(self.closed.iter().map(|id| ('−', id)));
            ids.map(|(sign, id)| format!("{sign}{}", cut(id, most))).collect::<Vec<_>>()
        };
        if self.len() == 0 {
            return Some("no change".to_owned());
        }
        let longest = self.opened.iter().chain(&self.closed).map(|id| width(id)).max().unwrap_or(0).min(space);
        let mut tries = (SHORTEST_ID.min(longest)..=longest).rev().filter(|_| 3 * self.len() <= space + 1).map(signed);
        let is_distinct = |ids: &Vec<String>| ids.iter().collect::<FxHashSet<_>>().len() == ids.len();
        tries.find(|ids| width(&ids.join(" ")) <= space).filter(is_distinct).map(|ids| ids.join(" "))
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
        (!staying.is_empty()).then(|| format!("always kept: {}", count(staying.len()))),
    ];
    clauses.into_iter().flatten().collect()
}
