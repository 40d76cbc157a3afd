//! `[sites]`: the places where a facility is or could be.

use rustc_hash::FxHashMap;

use super::data::{Columns, Data, Frame};
use super::demand::kept_rows;
use super::document::{Setting, Span};
use super::generate::{self, Generated, Way};
use super::layers::{self, Mask};
use super::points::Points;
use super::{Rows, keys, limits};
use crate::error::Result;
use crate::model::{Sites, Status, widen};
use crate::space::Point;
use crate::text::{closest, listing, plural, suggestion};

/// Each status as a file writes it.
pub const STATUSES: [(&str, Status); 5] = [
    ("candidate", Status::Candidate),
    ("existing", Status::Existing),
    ("required", Status::Required),
    ("forbidden", Status::Forbidden),
    ("rival", Status::Rival),
];

/// The sites, and what goes with them.
pub struct Candidates {
    /// Without `ground`.
    pub sites: Sites,
    /// Empty without coordinates.
    pub at: Vec<Point>,
    pub rows: Rows,
    pub way: Option<Way>,
}

pub fn scale_capacities(setting: &Setting, sites: &mut Sites) -> Result<()> {
    let Some(scale) = setting.number(Span::AboveZero)? else { return Ok(()) };
    if sites.capacity.iter().all(|capacity| capacity.is_infinite()) {
        setting.warn("`capacity_scale` is not needed, because no site has a `capacity`");
    }
    // Whole capacities that come out whole but for rounding error must stay so, as whole points fill them.
    let scaled =
        |capacity: f64| Some(capacity.round()).filter(|&whole| whole <= widen(capacity) && capacity <= widen(whole));
    sites.capacity.iter_mut().for_each(|capacity| *capacity = scaled(*capacity * scale).unwrap_or(*capacity * scale));
    Ok(())
}

/// `frame` is `None` when the sites' coordinates are not used.
pub fn build(
    setting: &Setting,
    data: Option<&Data>,
    demand: &Points,
    frame: Option<&Frame>,
    mask: &Mask,
) -> Result<Candidates> {
    let way = generate::way(setting)?;
    let mut made = match way {
        Some(way) => generate::sites(way, setting, demand, frame, mask)?,
        None => Generated::default(),
    };
    let (mut ids, mut at, rows) = match data {
        Some(data) => kept_rows(data, frame, Some(mask))?,
        None => (Vec::new(), Vec::new(), borrowed_rows(setting, demand, &made)?),
    };
    made.avoid(&ids);
    ids.append(&mut made.ids);
    at.extend(made.at.into_iter().filter(|_| frame.is_some()));
    if ids.is_empty() {
        return Err(layers::nothing_left(setting, "sites"));
    }
    setting.at("generate").limit(ids.len() as f64, limits::POINTS, "sites", "narrow them with `within`")?;
    let mut status = statuses(&setting.at("status"), rows.columns())?;
    warn_of_dropped(setting, &rows, &status)?;
    status.resize(ids.len(), Status::Candidate);
    let amounts = |key, default| amounts(setting, key, default, rows.columns(), &status);
    let (capacity, cost) = (amounts("capacity", (f64::INFINITY, "unlimited"))?, amounts("cost", (0.0, "0"))?);
    let (attractiveness, min_load) = (amounts("attractiveness", (1.0, "1"))?, amounts("min_load", (0.0, "0"))?);
    let unfillable: Vec<&String> =
        (0..ids.len()).filter(|&site| min_load[site] > capacity[site]).map(|site| &ids[site]).collect();
    if !unfillable.is_empty() {
        let (sites, ids) = (plural(unfillable.len(), "site"), listing(unfillable, 5));
        setting
            .at("min_load")
            .warn(format!("`min_load` is above the capacity of {sites}, which no plan can open: {ids}"));
    }
    let mut types = rows.columns().texts(&setting.at("type"))?.unwrap_or(vec![""; rows.rows.len()]);
    types.resize(ids.len(), setting.find("generated.type").text()?.unwrap_or_default());
    let mut type_names = Vec::new();
    let types = number_types(&types, &mut type_names);
    let sites = Sites {
        ids,
        capacity,
        min_load,
        cost,
        attractiveness,
        status,
        types,
        type_names,
        positions: None,
        place_of: None,
    };
    Ok(Candidates { sites, at, rows, way })
}

/// Sites that are only the demand points have those points' rows, so that settings may name their columns.
fn borrowed_rows(setting: &Setting, demand: &Points, made: &Generated) -> Result<Rows> {
    let why = "describes a file, and [sites] has none";
    setting.refuse(keys::FILE, why, "add `file`, or remove it")?;
    setting.refuse(&["id", "x", "y", "join"], why, "add `file`, or remove it")?;
    let mut rows = Rows::default();
    if demand.rows.table.is_some() && !made.points.is_empty() {
        let why = "is not needed: these sites have the demand's rows";
        setting.refuse(&["generated"], why, "move its keys up into [sites]")?;
        let borrowed = made.points.iter().map(|&point| demand.rows.rows[point]).collect();
        rows =
            Rows { table: demand.rows.table.clone(), rows: borrowed, label: demand.rows.label, left_out: Vec::new() };
    }
    rows.label_by(&setting.at("label"))?;
    Ok(rows)
}

fn statuses(setting: &Setting, columns: Columns) -> Result<Vec<Status>> {
    if setting.is_table() {
        return statuses_by_test(setting, columns);
    }
    let Some(texts) = columns.texts(setting)? else { return Ok(Vec::new()) };
    let status = |(site, text): (usize, &&str)| match status_named(text) {
        Some(status) => Ok(status),
        None => Err(columns
            .error(setting, site, format!("\"{text}\" is not a status"))
            .note(suggestion(text, STATUSES.map(|(name, _)| name)))
            .fix(format!(
                "say what your own words mean, as in status = {{ existing = {{ {:?} = {text:?} }} }}",
                setting.text()?.unwrap_or_default()
            ))),
    };
    texts.iter().enumerate().map(status).collect()
}

/// From a table of statuses, each with its test. The first that a row meets is its status.
fn statuses_by_test(setting: &Setting, columns: Columns) -> Result<Vec<Status>> {
    setting.allow(keys::STATUS)?;
    if columns.table.is_none() {
        return Err(setting
            .error("`status` describes the rows of a file, and [sites] has none")
            .fix("add `file`, or remove it"));
    }
    let mut statuses = vec![None; columns.rows.len()];
    for (name, test) in setting.entries()? {
        let meeting =
            statuses.iter_mut().zip(columns.meeting(&test)?).filter(|(status, meets)| *meets && status.is_none());
        if meeting.map(|(status, _)| *status = status_named(name)).count() == 0 && test.is_table() {
            test.warn(format!("no site is left to be {name}"));
        }
    }
    Ok(statuses.into_iter().map(Option::unwrap_or_default).collect())
}

pub fn status_named(text: &str) -> Option<Status> {
    let named = STATUSES.iter().find(|(name, _)| name.eq_ignore_ascii_case(text)).map(|(_, status)| *status);
    named.or(text.is_empty().then_some(Status::Candidate))
}

/// A mask is meant for candidates, so it is a surprise when it removes a site that stands today.
fn warn_of_dropped(setting: &Setting, rows: &Rows, kept: &[Status]) -> Result<()> {
    let Some(table) = rows.table.as_deref().filter(|table| table.len() > rows.rows.len()) else { return Ok(()) };
    let (key, every_row) = (setting.at("status"), Vec::from_iter(0..table.len()));
    let all = Columns { table: Some(table), rows: &every_row };
    // A fault in a row that is dropped is no error.
    let in_file: Vec<Status> = match key.is_table() {
        true => statuses_by_test(&key, all).unwrap_or_default(),
        false => all.texts(&key).ok().flatten().into_iter().flatten().filter_map(status_named).collect(),
    };
    let stands = |status: &Status| status.open_today() || *status == Status::Rival;
    let in_file = in_file.into_iter().filter(stands).count();
    let dropped = in_file.saturating_sub(kept.iter().copied().filter(stands).count());
    if let Some(mask) = keys::MASKS.iter().map(|key| setting.at(key.name)).find(|mask| mask.is_set() && dropped > 0) {
        mask.warn(format!("`within` and `exclude` leave out {} open today", plural(dropped, "site")));
    }
    Ok(())
}

/// A number for each site. Where there is none to read, it is the `default`, given also in words.
fn amounts(sites: &Setting, key: &str, default: (f64, &str), columns: Columns, status: &[Status]) -> Result<Vec<f64>> {
    let (setting, (default, in_words)) = (sites.at(key), default);
    let mut values = columns.numbers_or_gaps(&setting, Span::FromZero)?.unwrap_or(vec![default; columns.rows.len()]);
    let is_ours = |site: usize| !matches!(status[site], Status::Rival | Status::Forbidden);
    let mut gaps = (0..values.len()).filter(|&site| values[site].is_nan() && is_ours(site));
    if let Some(first) = gaps.next()
        && let Some((table, _)) = columns.find(&setting)?
    {
        let (file, place, number) = (table.file(), table.place(columns.rows[first]), plural(gaps.count() + 1, "site"));
        setting.pass_on(format!("{file}, {place}: `{key}` is empty for {number}, and is taken as {in_words}"));
    }
    values.iter_mut().filter(|value| value.is_nan()).for_each(|value| *value = default);
    let for_generated = match sites.at("generated").at(key).number(Span::FromZero)? {
        None if setting.is_number() => setting.number(Span::FromZero)?,
        given => given,
    };
    if for_generated.is_none() && setting.is_set() && values.len() < status.len() {
        setting
            .warn(format!("generated sites have no row, so their `{key}` is {in_words}; set it in [sites.generated]"));
    }
    values.resize(status.len(), for_generated.unwrap_or(default));
    Ok(values)
}

/// Each text's index in `names`, which grows as needed; `None` for an empty one.
fn number_types(texts: &[&str], names: &mut Vec<String>) -> Vec<Option<usize>> {
    let mut index: FxHashMap<String, usize> = names.iter().cloned().zip(0..).collect();
    let mut number = |text: &str| {
        index.get(text).copied().unwrap_or_else(|| {
            index.insert(text.to_owned(), names.len());
            names.push(text.to_owned());
            names.len() - 1
        })
    };
    texts.iter().map(|text| (!text.is_empty()).then(|| number(text))).collect()
}

/// The type that each demand point prefers. A type that no site has is added to the sites' names.
pub fn preferences(root: &Setting, demand: &Rows, sites: &mut Sites) -> Result<Option<Vec<Option<usize>>>> {
    let setting = root.find("demand.prefers");
    let Some(texts) = demand.columns().texts(&setting)? else { return Ok(None) };
    if !root.find("sites.type").is_set() && !root.find("sites.generated.type").is_set() {
        return Err(setting.error("`prefers` needs the sites' types").fix("name their column with `type` in [sites]"));
    }
    let offered = sites.type_names.len();
    let prefers = number_types(&texts, &mut sites.type_names);
    let (offered, lacking) = sites.type_names.split_at(offered);
    if let Some(first) = lacking.first() {
        let near = closest(first, offered.iter().map(String::as_str));
        let hint = near.map_or(String::new(), |near| format!("; is \"{first}\" meant to be \"{near}\"?"));
        setting.warn(format!("some points prefer a type that no site has: {}{hint}", listing(lacking, 5)));
    }
    Ok(Some(prefers))
}
