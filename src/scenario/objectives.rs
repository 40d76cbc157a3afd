//! `[[objective]]` and `[[stakeholder]]`.

use std::sync::Arc;

use super::document::{Setting, Span};
use super::layers::Layers;
use super::measures::Measure;
use super::{Groups, Rows, keys, limits};
use crate::decide::Stakeholder;
use crate::error::{Error, Result};
use crate::model::objective::{Counts, KINDS, Kind, ObjectiveTable};
use crate::model::{Forecast, MAX_OBJECTIVES, Objective, Problem, Sense, Status, tolerance, widen};
use crate::space::Point;
use crate::text::{listing, number, plural, suggestion};

/// An objective whose name, kind and keys have been checked, before any data is read.
pub struct Declared<'a> {
    pub table: Setting<'a>,
    pub kind: &'static Kind,
    name: &'a str,
}

pub fn declared<'a>(root: &Setting<'a>) -> Result<Vec<Declared<'a>>> {
    let tables = root.at("objective").tables(MAX_OBJECTIVES)?;
    if tables.is_empty() {
        return Err(root
            .error("the scenario has no objective")
            .fix("add a table [[objective]] with name = \"Travel\" and kind = \"travel\""));
    }
    let kinds: Vec<_> = KINDS.iter().map(|kind| (kind.name, kind)).collect();
    let mut declared: Vec<Declared> = Vec::new();
    for table in tables {
        let kind = table.at("kind").choice(&kinds)?;
        for (key, entry) in table.entries()? {
            let takes = |kind: &Kind| keys::of_objective(kind).contains(&key);
            let takers: Vec<_> = KINDS.iter().filter(|it| takes(it)).map(|it| it.name).collect();
            if let Some(kind) = kind.filter(|kind| !takers.is_empty() && !takes(kind)) {
                return Err(entry
                    .key_error(format!("a `{}` objective takes no `{key}`", kind.name))
                    .fix(format!("remove it; it belongs to {}", listing(takers, 4))));
            }
        }
        let own = kind.map_or_else(|| KINDS.iter().flat_map(keys::of_objective).collect(), keys::of_objective);
        table.allow(&[&own[..]])?;
        let kind = kind.ok_or_else(|| table.at("kind").missing("what it measures, as in kind = \"travel\""))?;
        let name = unique_name(&table, Some(kind.name), declared.iter().map(|earlier| earlier.name))?;
        declared.push(Declared { table, kind, name });
    }
    Ok(declared)
}

fn unique_name<'a>(
    table: &Setting<'a>,
    default: Option<&'a str>,
    mut earlier: impl Iterator<Item = &'a str>,
) -> Result<&'a str> {
    let key = table.at("name");
    match key.text()?.or(default).map(str::trim) {
        None | Some("") => Err(key.missing("a name, as in name = \"Health board\"")),
        Some(name) if earlier.any(|other| other == name) => {
            Err(key.error(format!("the name \"{name}\" is used twice")).fix("give each its own `name`"))
        }
        Some(name) => Ok(name),
    }
}

/// What objectives may ask about the study.
#[derive(Clone, Copy)]
pub struct Surroundings<'a> {
    pub problem: &'a Problem,
    pub rows: &'a Rows,
    pub at: &'a [Point],
    pub layers: &'a Layers,
    pub demand_rows: &'a Rows,
    pub groups: Option<&'a Groups>,
}

fn one(declared: &Declared, around: Surroundings, spans_forecasts: bool) -> Result<Objective> {
    let (Declared { table, kind, name }, problem) = (declared, around.problem);
    let measure = Measure::of(table, kind, problem, around.demand_rows, spans_forecasts)?;
    let measured: Vec<_> = measure.measurands.iter().map(|it| (it.clone(), problem.measured_by(it))).collect();
    let everyone = (kind.counts == Counts::Heads).then(|| measured[0].1.demand.total_weight());
    let travel = measured[0].1.travel.clone();
    let mut objective =
        kind.build((*name).to_owned(), &Reader(table, around), measured, measure.across.unwrap_or_default())?;
    measure.describe(&mut objective, problem);
    let key = table.at("radius");
    if let Some(radius) = key.number(Span::FromZero)?.filter(|&radius| radius > widen(travel.longest())) {
        let (radius, longest) = (travel.show(radius), travel.show(travel.longest()));
        key.warn(format!(
            "`radius` is {radius}, and no trip is longer than {longest}; check that it is in the unit of the trips"
        ));
    }
    (objective.at_least, objective.at_most) =
        (limit(&table.at("at_least"), everyone)?, limit(&table.at("at_most"), everyone)?);
    if objective.at_least.zip(objective.at_most).is_some_and(|(least, most)| least > most) {
        return Err(table.at("at_most").error("`at_most` is below `at_least`").fix("swap them"));
    }
    objective.scale = scale(&table.at("scale"), objective.sense, everyone)?;
    // A figure in the unit on screen, where that is a mean, would be off by the number of people.
    let (divisor, unit) = (objective.display.divisor, &objective.display.unit);
    let figures = [("at_most", "limits", objective.at_most), ("scale", "spans", objective.scale.map(|ends| ends.1))];
    for (key, verb, figure) in figures.into_iter().filter(|_| divisor > 1.0 && unit.is_physical()) {
        if let Some(figure) = figure.filter(|&figure| figure < divisor && figure > 0.0) {
            let (mean, total) = (unit.after(&number(figure)), number(figure * divisor));
            table
                .at(key)
                .warn(format!("`{key}` {verb} the total, not the mean; a mean of {mean} is a total of {total}"));
        }
    }
    Ok(objective)
}

/// The best value and the worst.
fn scale(setting: &Setting, sense: Sense, everyone: Option<f64>) -> Result<Option<(f64, f64)>> {
    let ends = setting.items().iter().map(|end| limit(end, everyone)).collect::<Result<Vec<_>>>()?;
    match ends[..] {
        [] if !setting.is_set() => Ok(None),
        [Some(best), Some(worst)] if (worst - best).abs() <= tolerance::EQUAL * best.abs() + tolerance::TINY => {
            Err(setting.error("the two ends of `scale` are the same").fix("write the best value, and then a worse one"))
        }
        [Some(best), Some(worst)] if sense.sign() * (worst - best) < 0.0 => {
            let better = if sense == Sense::Min { "less" } else { "more" };
            Err(setting.error(format!("`scale` runs from best to worst, and here {better} is better")).fix("swap them"))
        }
        [Some(best), Some(worst)] => Ok(Some((best, worst))),
        _ => {
            Err(setting.error("`scale` must be two numbers").fix("write the best value and the worst, as in [0, 100]"))
        }
    }
}

/// A number; or, where the value is a number of people, a share of `everyone`.
fn limit(setting: &Setting, everyone: Option<f64>) -> Result<Option<f64>> {
    let Some(percent) = setting.text().ok().flatten().and_then(|text| text.trim().strip_suffix('%')) else {
        return setting.number(Span::Any);
    };
    match (percent.trim().parse::<f64>(), everyone) {
        (Ok(percent @ 0.0..=100.0), Some(everyone)) => Ok(Some(percent / 100.0 * everyone)),
        (_, Some(_)) => Err(setting.wrong("a share from 0% to 100%", "write it like \"80%\"")),
        (_, None) => Err(setting
            .error("a share needs an objective whose value is a number of people")
            .fix("write a number, in the units that `evaluate` shows as the raw value")),
    }
}

/// The study as it would be if each forecast came true, the demand's own weights first; nothing without forecasts.
pub fn under_forecasts(root: &Setting, declared: &[Declared], around: Surroundings) -> Result<Vec<(String, Problem)>> {
    let (whole, weight) = (around.problem, root.find("demand.weight"));
    let own = Forecast {
        name: weight.text()?.filter(|_| !weight.is_number()).unwrap_or("as given").to_owned(),
        demand: whole.demand.clone(),
    };
    let under = |Forecast { name, demand }: &Forecast| {
        let mut problem = Problem { forecasts: Vec::new(), objectives: Vec::new(), ..whole.clone() };
        problem.demand = demand.clone();
        let objectives = declared.iter().map(|it| one(it, Surroundings { problem: &problem, ..around }, false));
        // A limit binds the value across the forecasts, not each one's.
        let objectives = objectives.map(|it| it.map(|it| Objective { at_least: None, at_most: None, ..it }));
        problem.objectives = objectives.collect::<Result<_>>()?;
        Ok((name.clone(), problem))
    };
    [&own].into_iter().filter(|_| !whole.forecasts.is_empty()).chain(&whole.forecasts).map(under).collect()
}

pub fn build(root: &Setting, declared: &[Declared], around: Surroundings) -> Result<Vec<Objective>> {
    let objectives: Vec<Objective> = declared.iter().map(|it| one(it, around, true)).collect::<Result<_>>()?;
    let attractiveness = root.find("sites.attractiveness");
    if attractiveness.is_set() && !objectives.iter().any(|it| it.terms[0].function.uses_attractiveness()) {
        attractiveness.warn("`attractiveness` is not needed: only `capture` with rule = \"huff\" reads it");
    }
    Ok(objectives)
}

struct Reader<'a>(&'a Setting<'a>, Surroundings<'a>);

impl ObjectiveTable for Reader<'_> {
    fn warn(&self, key: &str, warning: &str) {
        self.0.at(key).warn(warning);
    }
    fn number(&self, key: &str) -> Result<Option<f64>> {
        self.0.at(key).number(Span::FromZero)
    }

    fn whole(&self, key: &str) -> Result<Option<usize>> {
        self.0.at(key).whole(0..=usize::MAX)
    }

    fn choice(&self, key: &str, choices: &[&'static str]) -> Result<Option<&'static str>> {
        self.0.at(key).choice(&choices.iter().map(|&word| (word, word)).collect::<Vec<_>>())
    }

    fn site_column(&self, key: &str) -> Result<Option<(String, Vec<f64>)>> {
        let (setting, Surroundings { problem, rows, .. }) = (self.0.at(key), self.1);
        let Some((table, column)) = rows.columns().find(&setting)? else { return Ok(None) };
        if rows.rows.len() < problem.sites.len() {
            let fix = "list every site in the file, or use `total_cost` with a cost in [sites.generated]";
            return Err(setting.error("generated sites have no value in this column").fix(fix));
        }
        let all = table.number_block(&[column])?;
        let value = |(site, &row): (usize, &usize)| match all[row] {
            // No plan opens these, so they need no figure.
            value if value.is_nan() && matches!(problem.sites.status[site], Status::Rival | Status::Forbidden) => {
                Ok(0.0)
            }
            value if value.is_nan() => Err(rows.columns().gap(&setting, site)),
            value if value.abs() > limits::MAGNITUDE => Err(table
                .error(row, Some(column), format!("the number is beyond the limit of {:e}", limits::MAGNITUDE))
                .fix("correct it, or use a larger unit")),
            value => Ok(value),
        };
        Ok(Some((table.names()[column].clone(), rows.rows.iter().enumerate().map(value).collect::<Result<_>>()?)))
    }

    fn layer_distances(&self, key: &str) -> Result<Option<(String, Vec<f64>)>> {
        let setting = self.0.at(key);
        setting.is_set().then(|| self.1.layers.distances(&setting, self.1.at)).transpose()
    }

    fn groups(&self) -> Option<(String, Arc<[usize]>)> {
        self.1.groups.map(|groups| (groups.column.replace('_', " "), groups.of_point.as_slice().into()))
    }

    fn locate(&self, key: &str, error: Error) -> Error {
        self.0.at(key).locate(error)
    }
}

pub fn stakeholders(root: &Setting, objectives: &[Declared]) -> Result<Vec<Stakeholder>> {
    let (tables, mut names, mut people) = (root.at("stakeholder").tables(limits::TABLES)?, Vec::new(), Vec::new());
    for table in &tables {
        table.allow(keys::STAKEHOLDER)?;
        let name = unique_name(table, None, names.iter().copied())?;
        names.push(name);
        people.push(Stakeholder::new(name, weights(&table.at("weights"), objectives)?));
    }
    Ok(people)
}

/// One weight an objective, summing to 1. An objective that a table of weights leaves out gets none.
fn weights(setting: &Setting, objectives: &[Declared]) -> Result<Vec<f64>> {
    let names = || objectives.iter().map(|objective| objective.name);
    let weight = |item: &Setting| item.number(Span::FromZero).map(Option::unwrap_or_default);
    let mut weights = vec![0.0; objectives.len()];
    if setting.is_table() {
        for (name, entry) in setting.entries()? {
            let unknown =
                || entry.key_error(format!("no objective is named \"{name}\"")).fix(suggestion(name, names()));
            weights[names().position(|known| known == name).ok_or_else(unknown)?] = weight(&entry)?;
        }
    } else if setting.is_list() && setting.items().len() == objectives.len() {
        weights = setting.items().iter().map(weight).collect::<Result<_>>()?;
    } else {
        return Err(setting
            .error(format!("`weights` must list {}, or be a table by name", plural(objectives.len(), "number")))
            .fix(format!("give one weight each to {}, in that order", listing(names(), MAX_OBJECTIVES))));
    }
    match weights.iter().sum::<f64>() {
        0.0 => Err(setting.error("every weight is 0").fix("give at least one objective some weight")),
        total => Ok(weights.iter().map(|weight| weight / total).collect()),
    }
}
