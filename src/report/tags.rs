//! What marks each site on a report's maps.

use rustc_hash::FxHashMap;

use super::draw::isolated;

/// An id of more letters than this would hide the map.
const LONGEST_TAG: usize = 3;
/// More sites than this would need three letters.
const MOST_LETTERED: usize = 26 * 27;

pub fn is_tag(id: &str) -> bool {
    id.chars().count() <= LONGEST_TAG
}

/// The sites' ids if all are short, and otherwise numerals.
#[derive(Clone)]
pub struct SiteTags {
    /// Each numbered site's place in the order.
    places: FxHashMap<String, usize>,
    /// Whether numerals are letters, as a number could be taken for the one in an id such as `3` or `Site 3`.
    are_letters: bool,
}

impl SiteTags {
    /// `ids` are the sites that open, close and stay, in that order.
    pub fn new(ids: &[String], has_map: bool) -> Self {
        let is_like_a_numeral = |id: &String| {
            id.trim_start_matches(|c: char| !c.is_ascii_digit()).parse().is_ok_and(|number: usize| number <= ids.len())
        };
        let numbered = if has_map && !ids.iter().all(|id| is_tag(id)) { ids } else { &[] };
        Self {
            places: numbered.iter().cloned().zip(0..).collect(),
            are_letters: ids.len() <= MOST_LETTERED && ids.iter().any(is_like_a_numeral),
        }
    }

    /// The same, with the next numerals for those of `ids` that have none.
    pub fn and(&self, ids: &[String]) -> Self {
        let mut tags = self.clone();
        for id in ids.iter().filter(|_| self.are_numerals()) {
            let next = tags.places.len();
            tags.places.entry(id.clone()).or_insert(next);
        }
        tags
    }

    pub fn are_numerals(&self) -> bool {
        !self.places.is_empty()
    }

    pub fn of(&self, id: &str) -> Option<String> {
        match self.places.get(id) {
            Some(&place) if self.are_letters => Some(letters(place)),
            Some(place) => Some((place + 1).to_string()),
            None => (!self.are_numerals() && is_tag(id)).then(|| isolated(id)),
        }
    }
}

/// `A` to `Z`, then `AA`, as a spreadsheet's columns go.
fn letters(place: usize) -> String {
    let before = (place / 26).checked_sub(1).map_or(String::new(), letters);
    format!("{before}{}", char::from(b'A' + (place % 26) as u8))
}
