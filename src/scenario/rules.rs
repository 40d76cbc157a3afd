//! `[constraints]` and `[[quota]]`. Rules that are well formed but cannot be met are the search's to explain.

use std::ops::RangeInclusive;

use rustc_hash::{FxHashMap, FxHashSet};

use super::data::{conditions, unfiltered_ids};
use super::document::{Setting, Span};
use super::sites::Candidates;
use super::{keys, limits};
use crate::error::Result;
use crate::input::Files;
use crate::model::{Quota, Rules, Status};
use crate::text::listing;

pub fn build(root: &Setting, candidates: &Candidates, files: &Files) -> Result<Rules> {
    let table = root.at("constraints");
    let described = [root.at("sites"), root.find("sites.generated")].into_iter().chain(root.find("sites.size").items());
    if !described.into_iter().any(|table| table.at("cost").is_set()) {
        table.refuse(&["budget"], "limits the sites' cost, and they have none", "set `cost` in [sites]")?;
    }
    if !root.find("sites.status").is_set() {
        let why = "limits closures, and no site is marked as existing";
        let fix = "say which are with `status` in [sites], as in status = { existing = true }";
        table.refuse(&["max_closed", "close"], why, fix)?;
    }
    Ok(Rules {
        open: counts(&table, "open", 1)?.unwrap_or(Rules::default().open),
        add: counts(&table, "add", 0)?,
        close: counts(&table, "close", 0)?,
        quotas: root
            .at("quota")
            .tables(limits::TABLES)?
            .iter()
            .map(|it| quota(it, candidates))
            .collect::<Result<_>>()?,
        min_spacing: table.at("min_spacing").number(Span::FromZero)?,
        max_travel: table.at("max_travel").number(Span::FromZero)?,
        budget: table.at("budget").number(Span::FromZero)?,
        max_closed: table.at("max_closed").whole(0..=usize::MAX)?,
        require: listed(root, "require", candidates, files)?,
        forbid: listed(root, "forbid", candidates, files)?,
    })
}

/// A key that is one count, or the fewest and the most.
fn counts(table: &Setting, key: &str, least: usize) -> Result<Option<RangeInclusive<usize>>> {
    let setting = table.at(key);
    let fix = format!("write one number, as in {key} = 4, or the fewest and the most, as in {key} = [2, 8]");
    let count = |item: &Setting| item.whole(least..=usize::MAX).map(Option::unwrap_or_default).map_err(|e| e.fix(&fix));
    match setting.items().iter().map(count).collect::<Result<Vec<_>>>()?[..] {
        [] if !setting.is_set() => Ok(None),
        [exactly] => Ok(Some(exactly..=exactly)),
        [fewest, most] if fewest <= most => Ok(Some(fewest..=most)),
        [most, fewest] => {
            Err(setting.error(format!("`{key}` runs backwards")).fix(format!("write {key} = [{fewest}, {most}]")))
        }
        _ => Err(setting.error(format!("`{key}` must be one number or two")).fix(&fix)),
    }
}

fn quota(table: &Setting, candidates: &Candidates) -> Result<Quota> {
    table.allow(keys::QUOTA)?;
    let open = match (table.at("min").whole(0..=usize::MAX)?, table.at("max").whole(0..=usize::MAX)?) {
        (None, None) => return Err(table.at("min").missing("min = 1, max = 1, or both")),
        (Some(least), Some(most)) if least > most => {
            return Err(table.at("max").error("`max` is below `min`").fix("swap them"));
        }
        (least, most) => least.unwrap_or(0)..=most.unwrap_or(usize::MAX),
    };
    let (columns, test, each) = (candidates.rows.columns(), table.at("where"), table.at("each"));
    let conditions = conditions(&test)?;
    let mut counts = columns.meeting(&test)?;
    let values = columns.texts(&each)?.unwrap_or(vec![""; counts.len()]);
    if values.len() < candidates.sites.len() && (test.is_set() || each.is_set()) {
        table.warn("generated sites have no columns, so none of them counts towards this quota");
    }
    counts.resize(candidates.sites.len(), !test.is_set() && !each.is_set());
    let those = conditions.iter().map(|condition| format!("{} {}", condition.column, condition.test.in_words()));
    let those = if test.is_set() { format!(" with {}", listing(those, 3)) } else { String::new() };
    let (mut groups, mut index) = (Vec::new(), FxHashMap::default());
    let group_of = counts.iter().enumerate().map(|(site, &counts)| {
        let value = values.get(site).copied().unwrap_or_default();
        // A site with no district is in none.
        (counts && (!each.is_set() || !value.is_empty())).then(|| {
            *index.entry(value).or_insert_with(|| {
                groups.push(value.to_owned());
                groups.len() as u32 - 1
            })
        })
    });
    let group_of = group_of.collect();
    if groups.is_empty() {
        table.warn("no site counts towards this quota");
        groups.push(String::new());
    }
    Ok(Quota { open, those, each: each.text()?.map(str::to_owned), groups, group_of })
}

/// The sites whose ids are under `key`.
fn listed(root: &Setting, key: &str, candidates: &Candidates, files: &Files) -> Result<Vec<usize>> {
    let (setting, sites) = (root.at("constraints").at(key), &candidates.sites);
    let mut items = setting.texts()?;
    let find = |items: &[(&str, Setting)]| sites.find(&items.iter().map(|(id, _)| id).collect::<Vec<_>>());
    if items.is_empty() {
        return Ok(Vec::new());
    }
    // A place that comes in sizes is forbidden in all of them.
    let mut found = Vec::new();
    if sites.place_of.is_some() && key == "forbid" {
        let place = |site: usize| {
            sites.ids[site].rsplit_once('/').filter(|_| sites.status[site] == Status::Candidate).map(|(place, _)| place)
        };
        let named: FxHashSet<&str> = items.iter().map(|(id, _)| *id).collect();
        found.extend((0..sites.len()).filter(|&site| place(site).is_some_and(|place| named.contains(place))));
        items.retain(|(id, _)| !found.iter().any(|&site| place(site) == Some(id)));
    }
    if find(&items).is_err() {
        let in_file = unfiltered_ids(
            files,
            &root.at("sites"),
            candidates.rows.table.as_deref().filter(|_| candidates.way.is_none() || root.find("sites.file").is_set()),
        )?;
        let kept: FxHashSet<&str> = sites.ids.iter().map(String::as_str).collect();
        // A site that is filtered out is as good as forbidden.
        items.retain(|(id, _)| kept.contains(id) || key == "require" || !in_file.contains(*id));
        if let Some((id, item)) = items.iter().find(|(id, _)| !kept.contains(id)) {
            if let Some(sized) = sites
                .ids
                .iter()
                .find(|other| sites.place_of.is_some() && other.rsplit_once('/').is_some_and(|(place, _)| place == *id))
            {
                let fix = format!(
                    "name one, as in \"{sized}\"; or ask for any with a [[quota]] whose `where` picks this site"
                );
                return Err(item.error(format!("site \"{id}\" comes in sizes")).fix(fix));
            }
            if in_file.contains(*id) {
                let message = format!("site \"{id}\" is required, but `where`, `within` or `exclude` leaves it out");
                return Err(item.error(message).fix("loosen the filter in [sites], or do not require the site"));
            }
            sites.find(&[id]).map_err(|error| item.locate(error))?;
        }
    }
    found.extend(find(&items)?);
    found.sort_unstable();
    found.dedup();
    Ok(found)
}
