//! Matching the ids in a matrix to the study's points and sites.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Side;
use crate::error::{Error, Result};
use crate::parallel;
use crate::scenario::data::unfiltered_ids;
use crate::scenario::document::Setting;
use crate::scenario::travel::Ends;
use crate::text::{closest, listing, plural};

/// The ids of the demand points, or of the sites.
pub struct Ids<'a> {
    side: Side,
    pub all: &'a [String],
    index: FxHashMap<&'a str, u32>,
    /// The matrix's key `unknown_ids`, if it says to pass over them.
    skipping: Option<Setting<'a>>,
    ends: &'a Ends<'a>,
}

impl<'a> Ids<'a> {
    pub fn new(side: Side, matrix: &Setting<'a>, ends: &'a Ends) -> Result<Self> {
        let all: &[String] = if side == Side::Demand { &ends.points.demand.ids } else { &ends.candidates.sites.ids };
        let key = matrix.at("unknown_ids");
        let skipping = (key.choice(&[("error", false), ("skip", true)])? == Some(true)).then_some(key);
        Ok(Self { side, all, index: all.iter().map(String::as_str).zip(0..).collect(), skipping, ends })
    }

    pub fn find(&self, id: &str) -> Option<u32> {
        self.index.get(id).copied()
    }

    /// The item behind each of `count` ids; `None` for one that is passed over.
    /// An id that is unknown is an error, which `place` makes from its position and a message.
    pub fn items<'t>(
        &self,
        count: usize,
        id: impl Fn(usize) -> &'t str + Sync,
        place: impl Fn(usize, String) -> Error,
    ) -> Result<Vec<Option<u32>>> {
        let index = &self.index;
        let items = parallel::from_fn(count, |at| index.get(id(at)).copied());
        if items.iter().all(Option::is_some) {
            return Ok(items);
        }
        let (left_out, noun) = (self.left_out()?, if self.side == Side::Demand { "demand point" } else { "site" });
        let mut unknown = (0..count).filter(|&at| items[at].is_none() && !left_out.contains(id(at))).peekable();
        let Some(&first) = unknown.peek() else { return Ok(items) };
        let has_any = items.iter().any(Option::is_some);
        let Some(key) = self.skipping.as_ref().filter(|_| has_any) else {
            let error = place(first, format!("no {noun} has the id \"{}\"", id(first)));
            return Err(error.fix(self.advice(id(first), has_any)));
        };
        let mut seen = FxHashSet::default();
        let ids: Vec<&str> = unknown.map(&id).filter(|id| seen.insert(*id)).collect();
        key.warn(format!("passed over {} that no {noun} has: {}", plural(ids.len(), "id"), listing(ids, 5)));
        Ok(items)
    }

    /// The ids that the study has, and filters out.
    fn left_out(&self) -> Result<FxHashSet<String>> {
        let Ends { root, files, points, candidates } = self.ends;
        let mut ids = FxHashSet::default();
        if self.side == Side::Sites {
            ids = unfiltered_ids(files, &root.at("sites"), candidates.rows.table.as_deref())?;
        }
        if self.side == Side::Demand || root.find("sites.generate").is_set() {
            ids.extend(unfiltered_ids(files, &root.at("demand"), points.rows.table.as_deref())?);
        }
        Ok(ids)
    }

    fn advice(&self, unknown: &str, has_any: bool) -> String {
        let table = if self.side == Side::Demand { "demand" } else { "sites" };
        let value = unknown.parse::<f64>().ok();
        if let Some(twin) = self.all.iter().find(|id| value.is_some() && id.parse().ok() == value) {
            return format!(
                "[{table}] has \"{twin}\", and ids are text: a spreadsheet may have dropped or added zeros, \
                 so write them alike in both files"
            );
        }
        let near = closest(unknown, self.all.iter().take(10_000).map(String::as_str));
        let hint = near.map_or(String::new(), |near| format!("did you mean \"{near}\"? If not, "));
        let skip =
            if has_any { "; or, if the matrix covers more than the study, set unknown_ids = \"skip\"" } else { "" };
        format!("{hint}check `id` in [{table}], whose ids are {}{skip}", listing(self.all, 3))
    }
}
