//! What a report calls a site, in a sentence and in a table.

use super::draw::isolated;
use super::facts::Facts;
use super::tags::is_tag;
use crate::present::{Landmarks, SiteChanges};
use crate::text::{capitalised, clip, count, listing, plural};

/// A name in a sentence is cut to this.
pub const LONGEST_NAME: usize = 48;
/// A landmark's name in a table's list of sites is cut to this.
const BRIEF_NAME: usize = 28;

impl<'a> Facts<'a> {
    /// A site's own name; or if its id is only a code, where it is. It is cut to `most` columns.
    pub fn name(&self, id: &str, most: usize) -> Option<String> {
        if let Some(name) = self.label(id) {
            return Some(isolated(&clip(name, most)));
        }
        let place = *self.places(&[id.to_owned()]).filter(|_| self.is_only_a_code(id))?.first()?;
        let (relation, landmark) = self.landmarks()?.locate(place)?;
        Some(format!("{relation} {}", isolated(&clip(landmark, most))))
    }

    /// Whether it has no name, and its id is none either: `r14c89` or `B`, but not `Mill Road`.
    pub fn is_only_a_code(&self, id: &str) -> bool {
        let is_code = is_tag(id) || (id.contains(|c: char| c.is_ascii_digit()) && !id.contains(' '));
        is_code && self.label(id).is_none()
    }

    fn landmarks(&self) -> Option<&Landmarks<'a>> {
        self.landmarks.get_or_init(|| Landmarks::new(self.study()?, self.map_data.as_ref()?.frame())).as_ref()
    }

    /// `Mill Road (7)`, `r14c89 (near Mill Road)`, or the id alone.
    pub fn in_sentence(&self, id: &str) -> String {
        match self.name(id, LONGEST_NAME) {
            Some(name) if self.label(id).is_some() => format!("{name} ({})", isolated(id)),
            Some(whereabouts) => format!("{} ({whereabouts})", isolated(id)),
            None => isolated(id),
        }
    }

    /// [`Self::in_sentence`], with `site` before a bare code.
    pub fn as_noun(&self, id: &str) -> String {
        format!("{}{}", if self.is_only_a_code(id) { "site " } else { "" }, self.in_sentence(id))
    }

    /// `7 Mill Road` where the id is short. Otherwise what tells it from others comes first, to survive a cut.
    pub fn site_name(&self, id: &str) -> String {
        match self.name(id, LONGEST_NAME) {
            Some(name) if is_tag(id) && !self.tags.are_numerals() => format!("{} {name}", isolated(id)),
            _ => self.in_sentence(id),
        }
    }

    /// `sites A, B and one near Mill Road`: sites with only a code go by their numerals on the maps, or else by where they
    /// are. Without `places_them`, those with no numeral are only counted.
    fn in_brief(&self, ids: &[String], places_them: bool) -> Option<String> {
        let numeral = |id: &String| self.tags.of(id).filter(|_| self.tags.are_numerals() && self.is_only_a_code(id));
        let mut items: Vec<String> = ids.iter().filter_map(numeral).collect();
        let (noun, others) =
            (if items.len() == 1 { "site" } else { "sites" }, ids.iter().filter(|id| numeral(id).is_none()));
        items.iter_mut().take(1).for_each(|first| *first = format!("{noun} {first}"));
        let placed = |id: &String| {
            let place = self.name(id, BRIEF_NAME).filter(|_| self.is_only_a_code(id) && !is_tag(id));
            place.map_or_else(|| isolated(id), |place| format!("one {place}"))
        };
        match places_them {
            true => items.extend(others.map(placed)),
            false if items.is_empty() => return None,
            false => items.push(plural(ids.len() - items.len(), "other")),
        }
        Some(listing(items, usize::MAX))
    }

    /// The fullest list of sites that takes at most `space` letters. Short ids are enough, as maps show them.
    fn listed(&self, ids: &[String], space: usize) -> Option<String> {
        let in_full = || Some(listing(ids.iter().map(|id| self.in_sentence(id)), usize::MAX));
        let ways: [&dyn Fn() -> Option<String>; 3] =
            [&in_full, &|| self.in_brief(ids, true), &|| self.in_brief(ids, false)];
        let ways =
            ways.into_iter().skip(usize::from(ids.iter().all(|id| is_tag(id)))).filter(|_| 3 * ids.len() <= space);
        ways.filter_map(|way| way()).find(|list| list.chars().count() <= space)
    }

    /// A plan's sites, for a table's cell: by what it opens and closes, or else by how it differs from the recommended.
    pub fn site_list(&self, sites: &[String]) -> String {
        const SPACE: usize = 110;
        let told = |changes: &SiteChanges, [gains, loses]: [&str; 2]| {
            let sides = [(gains, &changes.opened), (loses, &changes.closed)].into_iter();
            let side = |(verb, ids): (&str, &Vec<String>)| {
                Some(format!("{verb} {}", self.listed(ids, SPACE * ids.len() / changes.len())?))
            };
            Some(sides.filter(|(_, ids)| !ids.is_empty()).map(side).collect::<Option<Vec<_>>>()?.join("; "))
        };
        let (from_today, from_ours) = (
            self.run.today_sites().map(|today| SiteChanges::between(today, sites)),
            SiteChanges::between(self.plan.sites, sites),
        );
        let direct = match &from_today {
            Some(changes) if changes.len() == 0 => Some("today's sites".to_owned()),
            Some(changes) if changes.opened.is_empty() && changes.outnumber_the_sites() => {
                self.listed(sites, 2 * SPACE).map(|list| format!("keeps only {list}"))
            }
            Some(changes) => told(changes, ["opens", "closes"]),
            None if sites.iter().all(|id| is_tag(id)) && sites.len() <= 12 => {
                Some(Vec::from_iter(sites.iter().map(|id| isolated(id))).join(", "))
            }
            // A long list of codes tells a reader nothing.
            None => self.listed(sites, SPACE).filter(|_| sites.len() <= 5 || self.tags.are_numerals()),
        };
        let counts = from_today.map_or_else(
            || plural(sites.len(), "site"),
            |changes| format!("opens {}, closes {}", count(changes.opened.len()), count(changes.closed.len())),
        );
        let compared = || match from_ours.len() {
            0 => format!("{counts}, as recommended"),
            _ => told(&from_ours, ["with", "without"]).map_or_else(
                || format!("{counts}; {} of its sites are not in plan {}", count(from_ours.opened.len()), self.plan.id),
                |differences| format!("as recommended, but {differences}"),
            ),
        };
        let list = direct.unwrap_or_else(compared);
        if self.has_today() { capitalised(&list) } else { list }
    }
}
