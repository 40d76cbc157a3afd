//! Who an objective counts, and on which trips: `weight`, `by` and `across`, and the forecasts of `[demand]`.

use std::sync::Arc;

use super::Rows;
use super::document::{Setting, Span};
use crate::error::Result;
use crate::model::objective::{Across, Counts, Dependency, Kind};
use crate::model::{Demand, Forecast, MAX_FORECASTS, Measurand, Objective, Problem, TripSource};
use crate::text::{plural, suggestion};

/// A column's name or a number, as weights. Points that were drawn inside a polygon share its figure.
fn weights(setting: &Setting, rows: &Rows, points: usize) -> Result<Vec<f64>> {
    if setting.is_number() && rows.table.is_none() {
        return Ok(vec![setting.number(Span::FromZero)?.unwrap_or_default(); points]);
    }
    let columns = rows.columns();
    let mut weights = columns.numbers_or_gaps(setting, Span::FromZero)?.unwrap_or_default();
    let Some((table, column)) = (if setting.is_number() { None } else { columns.find(setting)? }) else {
        return Ok(weights);
    };
    let gaps: Vec<usize> = (0..points).filter(|&point| weights[point].is_nan()).collect();
    if let Some(&point) = gaps.iter().find(|&&point| !table.is_missing(rows.rows[point], column)) {
        return Err(columns
            .gap(setting, point)
            .fix(format!("{} in [demand]", table.fix_for_gap(rows.rows[point], column))));
    }
    if !gaps.is_empty() {
        setting.warn(format!(
            "this objective leaves out {} whose {} is missing",
            plural(gaps.len(), "point"),
            table.names()[column]
        ));
        gaps.iter().for_each(|&point| weights[point] = 0.0);
    }
    let sharers = rows.rows.chunk_by(|a, b| a == b).flat_map(|same| std::iter::repeat_n(same.len() as f64, same.len()));
    Ok(weights.into_iter().zip(sharers).map(|(weight, sharers)| weight / sharers).collect())
}

pub fn forecasts(table: &Setting, demand: &Demand, rows: &Rows) -> Result<Vec<Forecast>> {
    let (list, scale) = (table.at("forecasts"), table.at("scale").number(Span::AboveZero)?.unwrap_or(1.0));
    if list.is_set() {
        table.refuse(
            &["load"],
            "cannot stand beside `forecasts`, each of which is its own load",
            "remove one of the two",
        )?;
    }
    list.limit(
        list.items().len() as f64,
        MAX_FORECASTS,
        "forecasts",
        "keep the lowest, the highest and a few between",
    )?;
    let forecast = |(name, item): (&str, Setting)| {
        if item.is_number() && demand.weight.iter().any(|&weight| weight != demand.weight[0]) {
            item.warn(format!(
                "the forecast {name} gives every point that weight, and is no factor; for growth, name a column"
            ));
        }
        let weight = weights(&item, rows, demand.len())?.into_iter().map(|weight| weight * scale).collect();
        let name = if item.is_number() { format!("{name} each") } else { name.to_owned() };
        Ok(Forecast { name, demand: Arc::new(demand.weighing(weight)) })
    };
    list.texts()?.into_iter().map(forecast).collect()
}

/// What one `[[objective]]` measures.
pub struct Measure {
    /// One; or with `across`, one for the demand and each forecast.
    pub measurands: Vec<Measurand>,
    pub across: Option<Across>,
    /// The column that it counts in place of the demand's weight.
    column: Option<String>,
}

impl Measure {
    /// Without `spans_forecasts`, `across` is passed over, as for a plan under one forecast.
    pub fn of(table: &Setting, kind: &Kind, problem: &Problem, rows: &Rows, spans_forecasts: bool) -> Result<Self> {
        let (weight, by) = (table.at("weight"), table.at("by"));
        let across =
            table.at("across").choice(&[("worst", Across::Worst), ("mean", Across::Mean)])?.filter(|_| spans_forecasts);
        if kind.counts == Counts::Points {
            let fix = "use `percentile_travel` with share = 1 for the longest trip of those who have weight";
            table.refuse(&["weight"], "has no effect, as every point counts here whatever it weighs", fix)?;
        }
        if across.is_some() {
            table.refuse(
                &["weight"],
                "cannot stand beside `across`, which takes its weights from the forecasts",
                "remove one of the two",
            )?;
            if problem.forecasts.is_empty() {
                table.refuse(
                    &["across"],
                    "needs forecasts, and there are none",
                    "list their columns with `forecasts` in [demand]",
                )?;
            }
        }
        let names = || problem.other_travel.iter().map(|other| other.name.as_str());
        let find = |name: &str| {
            let fix = if names().count() == 0 {
                format!("add the table [travel_by.{name}]")
            } else {
                suggestion(name, Vec::from_iter(names()))
            };
            names()
                .position(|known| known == name)
                .ok_or_else(|| by.error(format!("there is no way of travelling \"{name}\"")).fix(fix))
        };
        let trips = by.text()?.map(find).transpose()?.map_or(TripSource::Main, TripSource::OtherTravel);
        let column = weight.text()?.filter(|_| !weight.is_number()).map(|name| name.replace('_', " "));
        let own = weight.is_set().then(|| weights(&weight, rows, problem.demand.len())).transpose()?;
        let own = own.map(|own| {
            let unit =
                column.clone().unwrap_or(if own.iter().all(|&it| it == 1.0) { "points" } else { "units" }.to_owned());
            Arc::new(Demand { unit, ..problem.demand.weighing(own) })
        });
        let under = |(at, forecast): (usize, &Forecast)| match trips {
            TripSource::Main => Measurand { weights: None, trips: TripSource::Forecast(at) },
            _ => Measurand { weights: Some(forecast.demand.clone()), trips },
        };
        let others = problem.forecasts.iter().enumerate().filter(|_| across.is_some()).map(under);
        Ok(Self { measurands: [Measurand { weights: own, trips }].into_iter().chain(others).collect(), across, column })
    }

    /// Adds to an objective's label whom it counts, how they travel, and under what.
    pub fn describe(&self, objective: &mut Objective, problem: &Problem) {
        let other = self.measurands[0].trips.other_travel().map(|at| &problem.other_travel[at]);
        // A run records only who goes unserved in the main allocation.
        if self.across.is_some() && other.is_none() && problem.allocation.unserved_cost.is_some() {
            objective.display = objective.charged_display();
        }
        let cap = other
            .filter(|_| objective.dependency() == Dependency::EveryTrip)
            .and_then(|it| Some(it.travel.show(it.unserved_cost?)));
        let words = [
            self.column
                .as_ref()
                .filter(|_| objective.kind.counts != Counts::Heads)
                .map(|column| format!(" for {column}")),
            other.map(|other| format!(" by {}", other.name.replace('_', " "))),
            cap.map(|cap| format!(" (capped at {cap})")),
            self.across.map(|across| {
                if across == Across::Worst { " in the worst forecast" } else { " over all forecasts" }.to_owned()
            }),
        ];
        objective.display.label.extend(words.into_iter().flatten());
    }
}
