//! Which lines of a file are roads, and each one's speed and one-way rule.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::OTHER_CLASSES;
use super::osm::{self, Exclusion, Mode, Tagged, Use};
use crate::error::Result;
use crate::input::Table;
use crate::scenario::data::Columns;
use crate::scenario::document::{Setting, Span};
use crate::space::Oneway;
use crate::text::listing;

/// The roads among a file's rows.
pub struct Roads {
    /// The mode whose rules were applied, if any were.
    pub mode: Option<Mode>,
    /// For each row of the file that is a road, how it may be used. Speeds mean nothing unless trips are timed.
    pub uses: FxHashMap<usize, Use>,
    pub left_out: BTreeMap<Exclusion, usize>,
}

/// Whether the `travel` table asks for trips in minutes rather than metres.
pub fn is_timed(travel: &Setting) -> Result<bool> {
    let measure = travel.at("measure").choice(&[("time", true), ("distance", false)])?;
    if measure == Some(false) {
        travel.refuse(&["speed", "class"], "has no effect when `measure` is \"distance\"", "remove one of the two")?;
    }
    Ok(measure.unwrap_or(travel.at("speed").is_set() || travel.at("mode").is_set()))
}

/// Reads the `rows` of `table` that hold lines. `is_osm` says that the file is an OpenStreetMap extract.
pub fn read(travel: &Setting, table: &Table, mut rows: Vec<usize>, is_osm: bool) -> Result<Roads> {
    let rules = osm_rules(travel, table, is_osm)?;
    let mut left_out = BTreeMap::new();
    let mut uses = Vec::new();
    rows.retain(|&row| {
        let plain = Use { speed: 0.0, oneway: Oneway::No, has_access: true };
        let judged = rules.as_ref().map_or(Ok(plain), |(mode, tagged)| tagged.judge(row, *mode));
        judged.map(|usage| uses.push(usage)).map_err(|rule| *left_out.entry(rule).or_default() += 1).is_ok()
    });
    if let Some(oneways) = oneways(&travel.at("oneway"), Columns { table: Some(table), rows: &rows }, rules.is_some())?
    {
        let judged = rows.into_iter().zip(uses).zip(&oneways);
        (rows, uses) =
            judged.filter_map(|((row, usage), oneway)| Some((row, Use { oneway: (*oneway)?, ..usage }))).unzip();
        left_out.extend((rows.len() < oneways.len()).then(|| (Exclusion::ClosedBothWays, oneways.len() - rows.len())));
    }
    let stated = speeds(travel, table, &rows, rules.as_ref().map(|(_, tagged)| tagged))?;
    uses.iter_mut().zip(stated).for_each(|(usage, speed)| usage.speed = speed.unwrap_or(usage.speed));
    Ok(Roads { mode: rules.map(|(mode, _)| mode), uses: rows.into_iter().zip(uses).collect(), left_out })
}

/// The mode and the tags, if OpenStreetMap's rules apply. An extract is driven, unless `where` chooses its lines.
fn osm_rules<'a>(travel: &Setting, table: &'a Table, is_osm: bool) -> Result<Option<(Mode, Tagged<'a>)>> {
    let (key, tagged) = (travel.at("mode"), Tagged::of(table));
    let mode = key.choice(&Mode::NAMED)?.or((is_osm && !travel.at("where").is_set()).then_some(Mode::Drive));
    if mode == Some(Mode::Walk) {
        travel.refuse(&["oneway"], "has no effect on foot", "remove it")?;
    }
    if mode.is_none() && !travel.at("speed").is_set() && is_timed(travel)? {
        return Err(travel.at("measure").error("trips cannot be timed without speeds").fix("set `speed`, or `mode`"));
    }
    match (mode, tagged) {
        (Some(mode), Some(tagged)) => Ok(Some((mode, tagged))),
        (Some(_), None) => Err(key
            .error(format!(
                "`mode` reads OpenStreetMap's tags, and {} has no column \"highway\" or \"fclass\"",
                table.file()
            ))
            .fix("remove it, and describe the roads with `speed` and `oneway`")),
        (None, Some(_)) if !travel.at("where").is_set() && !travel.at("oneway").is_set() => {
            travel.at("file").warn(
                "these look like OpenStreetMap's roads, and every line counts, both ways; \
                 mode = \"drive\", \"walk\" or \"cycle\" applies the rules of the road",
            );
            Ok(None)
        }
        (None, _) => Ok(None),
    }
}

/// Each road's km/h by the `speed` setting. Only `tagged` roads, which have a speed of their own, may be left without.
fn speeds(travel: &Setting, table: &Table, rows: &[usize], tagged: Option<&Tagged>) -> Result<Vec<Option<f64>>> {
    let (setting, columns) = (travel.at("speed"), Columns { table: Some(table), rows });
    if setting.is_table() {
        return speeds_by_class(travel, table, rows, tagged);
    }
    let fix = "write speed = { primary = 60, default = 30 }, or remove it";
    travel.refuse(&["class"], "picks from a table of speeds, and `speed` is not one", fix)?;
    if tagged.is_some() && !setting.is_number() {
        return Ok(columns.texts(&setting)?.into_iter().flatten().map(osm::speed_in).collect());
    }
    let numbers = columns.numbers(&setting, Span::AboveZero).map_err(|error| match Tagged::of(table) {
        Some(_) if !setting.is_number() => {
            error.fix("set `mode` in [travel], which fills in the speeds that are missing")
        }
        _ => error,
    });
    Ok(numbers?.into_iter().flatten().map(Some).collect())
}

fn speeds_by_class(
    travel: &Setting,
    table: &Table,
    rows: &[usize],
    tagged: Option<&Tagged>,
) -> Result<Vec<Option<f64>>> {
    let (setting, mut by_class) = (travel.at("speed"), FxHashMap::default());
    for (class, speed) in setting.entries()? {
        by_class.insert(class.to_lowercase(), speed.number(Span::AboveZero)?.unwrap_or_default());
    }
    let other = by_class.remove(OTHER_CLASSES);
    let classes = |row: usize, column: usize| match tagged.filter(|tagged| tagged.class_column() == Some(column)) {
        Some(tagged) => tagged.classes(row).into_iter().map(str::to_lowercase).collect(),
        None => vec![table.text(row, column).to_lowercase()],
    };
    let speed = |row: usize, column: usize| {
        osm::mean(classes(row, column).iter().filter_map(|class| by_class.get(class).copied()))
    };
    let listed = |column: usize| rows.iter().filter(|&&row| speed(row, column).is_some()).count();
    // Without `class`, the classes are in whichever column holds most of those listed.
    let likeliest = || (0..table.names().len()).rev().map(|at| (listed(at), at)).max_by_key(|(roads, _)| *roads);
    let column = match (Columns { table: Some(table), rows }).find(&travel.at("class"))? {
        Some((_, column)) => column,
        None => likeliest().filter(|(roads, _)| *roads > 0).map(|(_, column)| column).ok_or_else(|| {
            setting
                .error(format!("no column of {} holds these road classes", table.file()))
                .fix("check their spelling with `sitefront inspect`, or name the column with `class`")
        })?,
    };
    let present: BTreeSet<String> = rows.iter().flat_map(|&row| classes(row, column)).collect();
    let has_fallback = other.is_some() || tagged.is_some();
    let unlisted: Vec<_> = present.iter().filter(|class| !has_fallback && !by_class.contains_key(*class)).collect();
    if !unlisted.is_empty() {
        let classes = listing(unlisted.iter().map(|class| format!("\"{class}\"")), 12);
        return Err(setting
            .error(format!("there is no speed for {classes} in the column \"{}\"", table.names()[column]))
            .fix(format!("add them, or add {OTHER_CLASSES} = 30 for all others, or leave them out with `where`")));
    }
    // With a fallback, a misspelt class would otherwise pass unseen.
    let absent: BTreeSet<_> = by_class.keys().filter(|class| has_fallback && !present.contains(*class)).collect();
    if !absent.is_empty() {
        setting.warn(format!("`speed` lists classes that no road has: {}", listing(absent, 12)));
    }
    Ok(rows.iter().map(|&row| speed(row, column).or(other)).collect())
}

/// Each road's rule in the column that `setting` names, and `None` for one that is closed both ways.
/// Where the file is OpenStreetMap's, which users cannot correct, a value that we do not know is both ways.
fn oneways(setting: &Setting, columns: Columns, is_osm: bool) -> Result<Option<Vec<Option<Oneway>>>> {
    let Some(texts) = columns.texts(setting)? else { return Ok(None) };
    let has = |code: &str| texts.iter().any(|text| text.eq_ignore_ascii_case(code));
    // ArcGIS writes FT, TF and N for forward, backward and neither. Elsewhere N is no.
    let is_arcgis = has("FT") || has("TF");
    // Geofabrik writes B, F and T for both, forward and backward. Elsewhere T and F are true and false.
    let is_geofabrik = has("B") || columns.table.is_some_and(|table| table.column("fclass").is_ok());
    let oneway = |(road, text): (usize, &&str)| match (text.to_ascii_lowercase().as_str(), text.parse::<f64>()) {
        ("n", _) if is_arcgis => Ok(None),
        ("f", _) if is_geofabrik => Ok(Some(Oneway::Forward)),
        ("t", _) if is_geofabrik => Ok(Some(Oneway::Backward)),
        ("yes" | "true" | "y" | "t" | "ft", _) | (_, Ok(1.0)) => Ok(Some(Oneway::Forward)),
        ("reverse" | "tf", _) | (_, Ok(-1.0)) => Ok(Some(Oneway::Backward)),
        ("" | "no" | "false" | "n" | "f" | "b" | "reversible" | "alternating", _) | (_, Ok(0.0)) => {
            Ok(Some(Oneway::No))
        }
        _ if is_osm => Ok(Some(Oneway::No)),
        _ => Err(columns
            .error(setting, road, format!("\"{text}\" does not say whether the road is one-way"))
            .fix("write yes, true or 1 for along the line, -1 for against it, and no, 0 or nothing for both ways")),
    };
    texts.iter().enumerate().map(oneway).collect::<Result<_>>().map(Some)
}
