//! Applying `where` and `missing`, with an account of everybody who is left out.

use serde::Serialize;

use super::places;
use crate::error::Result;
use crate::input::{Content, Dataset, Features, Options, Table};
use crate::scenario::document::{Setting, Span};
use crate::text::{number, plural};

/// The rows or cells that one setting drops. This is in the JSON of `check`.
#[derive(Clone, Serialize)]
pub struct LeftOut {
    /// Words that follow "left out", such as "by `where` on age".
    pub why: String,
    pub rows: usize,
    /// `None` where their weights are what is missing, and for sites.
    pub weight: Option<f64>,
}

/// Each row's weight as well as it can be made out, for a table of demand.
pub fn weights(setting: &Setting, table: &Table) -> Option<Vec<f64>> {
    let key = Some(setting.at("weight")).filter(|_| setting.name() == "demand")?;
    if key.is_number() || !key.is_set() {
        return Some(vec![key.number(Span::FromZero).ok()?.unwrap_or(1.0); table.len()]);
    }
    let (part, column) = table.find_column(key.text().ok()??).ok()?;
    Some(part.figures(column).into_iter().map(|weight| weight.max(0.0)).collect())
}

/// How many rows or cells there are, and their weight.
fn size(setting: &Setting, dataset: &Dataset) -> (usize, Option<f64>) {
    match &dataset.content {
        Content::Features(Features { table, .. }) => (table.len(), weights(setting, table).map(|all| all.iter().sum())),
        Content::Raster(raster) => {
            (raster.cells().count(), Some(raster.cells().map(|(.., value)| value.max(0.0)).sum()))
        }
    }
}

/// Drops what `where` rejects, and then the rows whose weight or place is `missing`.
pub fn narrow(setting: &Setting, dataset: &mut Dataset, options: &Options) -> Result<Vec<LeftOut>> {
    let mut left_out: Vec<LeftOut> = Vec::new();
    let missing = options.missing.as_ref().filter(|missing| !missing.is_empty());
    if let (Content::Raster(raster), Some(missing)) = (&mut dataset.content, missing) {
        let cells = raster.values_mut().iter_mut().filter(|value| missing.has_number(**value));
        let rows = cells.map(|value| *value = f64::NAN).count();
        left_out.push(LeftOut { why: "as `missing`".to_owned(), rows, weight: None });
    }
    for conditions in options.filter.chunk_by(|a, b| a.column == b.column) {
        let before = size(setting, dataset);
        for condition in conditions {
            dataset.keep(condition).map_err(|error| setting.at("where").locate(error))?;
        }
        let (after, why) = (size(setting, dataset), format!("by `where` on {}", conditions[0].column));
        left_out.push(LeftOut {
            why,
            rows: before.0 - after.0,
            weight: before.1.zip(after.1).map(|(all, kept)| all - kept),
        });
    }
    if let (Content::Features(features), Some(_)) = (&mut dataset.content, missing) {
        left_out.extend(drop_missing(setting, features)?);
    }
    left_out.retain(|it| it.rows > 0);
    Ok(left_out)
}

fn drop_missing(setting: &Setting, features: &mut Features) -> Result<Vec<LeftOut>> {
    let (table, mut groups) = (&features.table, Vec::new());
    let is_column = |key: &Setting| key.is_set() && !key.is_number();
    for key in ["weight", "load", "forecasts"].iter().flat_map(|key| setting.at(key).items()).filter(is_column) {
        groups.extend(
            super::columns::named(&key, table)?
                .map(|(part, column)| (part, vec![column], part.names()[column].as_str())),
        );
    }
    let of_weights = usize::from(is_column(&setting.at("weight")));
    if !setting.name().starts_with("travel") {
        let axes = places::axes(setting, table, features.geometries.as_deref())?;
        groups.extend(axes.map(|(part, axes)| (part, vec![axes.x, axes.y], "position")));
    }
    let (mut kept, mut left_out, weights) = (vec![true; table.len()], Vec::new(), weights(setting, table));
    for (nth, (part, columns, what)) in groups.into_iter().enumerate() {
        let is_missing = |&row: &usize| kept[row] && columns.iter().any(|&column| part.is_missing(row, column));
        let rows: Vec<usize> = (0..table.len()).filter(is_missing).collect();
        let Some(&first) = rows.first() else { continue };
        let weight =
            weights.as_ref().filter(|_| nth >= of_weights).map(|weights| rows.iter().map(|&row| weights[row]).sum());
        let held = weight.map_or(String::new(), |weight| format!(", with a weight of {},", number(weight)));
        let (file, many, first) = (part.file(), plural(rows.len(), "row"), part.place(first));
        setting.pass_on(format!("{file}: left out {many}{held} whose {what} is missing, first {first}"));
        rows.iter().for_each(|&row| kept[row] = false);
        left_out.push(LeftOut { why: format!("as their {what} is `missing`"), rows: rows.len(), weight });
    }
    if !kept.contains(&true) && !kept.is_empty() {
        return Err(setting.at("missing").error("`missing` leaves no row").fix("check the values that it lists"));
    }
    features.retain(&kept);
    Ok(left_out)
}
