//! What can be exported, and the columns of each.

use std::borrow::Cow;

use super::layer::{Column, Geometry, Layer};
use super::{Choice, Named};
use crate::allocate::Share;
use crate::error::{Error, Result};
use crate::evaluate::SiteDetail;
use crate::present::UnderForecast;
use crate::scenario::{Rows, Study};
use crate::space::{Point, Transform};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Part {
    /// The plan's sites, with what each serves
    Sites,
    /// Today's sites that the plan closes
    Closed,
    /// Each demand point, with its site and trip
    Allocation,
    /// A straight line from each served point to its site
    Lines,
    /// The plan's values under each forecast of demand
    Forecasts,
    /// Every plan of the run
    Front,
    /// The pinned plans
    Pins,
}

impl Part {
    pub const ALL: [Part; 7] =
        [Self::Sites, Self::Closed, Self::Allocation, Self::Lines, Self::Forecasts, Self::Front, Self::Pins];
}

pub struct Builder<'a> {
    pub choice: &'a Choice<'a>,
    pub transform: Option<Transform>,
    pub in_degrees: bool,
}

impl<'a> Builder<'a> {
    /// Why `part` would have no rows, if it would have none.
    pub fn lacks(&self, part: Part) -> Option<Error> {
        let other = "choose another --layer";
        let (why, fix) = match (part, &self.choice.served) {
            (Part::Forecasts, Some((study, _))) if study.under_forecasts.is_empty() => {
                ("the study has no forecasts", other)
            }
            (Part::Allocation | Part::Lines | Part::Forecasts, None) => {
                ("the allocation needs the study's input files", "restore them, or solve the scenario again")
            }
            (Part::Lines, Some((study, _))) if study.map_of_demand().is_none() => {
                ("lines need coordinates, and this study's demand has none", "use --layer allocation")
            }
            (Part::Lines, Some((_, detail))) if detail.allocation.iter().all(|share| share.site.is_none()) => {
                ("the plan serves no point, so there are no lines", other)
            }
            (Part::Closed, _) if self.closed().is_empty() => ("the plan closes no site", other),
            (Part::Pins, _) if self.choice.pins.is_empty() => {
                ("the run has no pinned plans", "pin some with the p key in `sitefront RUN`, or use --layer front")
            }
            _ => return None,
        };
        Some(Error::input(why).fix(fix))
    }

    /// A part that [`Self::lacks`] nothing.
    pub fn build(&self, part: Part) -> Result<Layer<'a>> {
        let Choice { run, table, weights, plan, pins, served, .. } = self.choice;
        let served = || served.as_ref().map(|(study, detail)| (*study, detail)).expect("the part lacks nothing");
        match part {
            Part::Sites => self.sites("sites", plan.sites, self.loads()),
            Part::Closed => self.sites("closed", &self.closed(), Vec::new()),
            Part::Allocation => self.allocation(served().0, &served().1.allocation),
            Part::Lines => self.lines(served().0, &served().1.allocation),
            Part::Forecasts => self.forecasts(&UnderForecast::all(served().0, &served().1.plan)),
            Part::Front => {
                let ranked: Vec<Named> = table.ranking(weights).into_iter().map(|row| Named::at(run, row)).collect();
                self.plans("front", &ranked)
            }
            Part::Pins => self.plans("pins", pins),
        }
    }

    fn forecasts(&self, all: &[UnderForecast<'a>]) -> Result<Layer<'a>> {
        let column = |name, value: fn(&UnderForecast) -> Option<f64>| Column::real(name, all.iter().map(value));
        let columns = vec![
            Column::text("forecast", all.iter().map(|it| it.name)),
            column("weight", |it| Some(it.problem.demand.total_weight())),
            column("unserved", |it| Some(it.detail.unserved_weight)),
            column("mean_trip", |it| it.detail.mean_trip()),
            column("fullest", |it| it.fullest()),
        ];
        let mut layer = self.layer("forecasts", None, columns)?;
        for (at, criterion) in self.choice.table.criteria.iter().enumerate() {
            layer.add_users(Column::real(&criterion.name, all.iter().map(|it| it.detail.values[at])));
        }
        Ok(layer)
    }

    fn closed(&self) -> Vec<String> {
        self.choice.changes().unwrap_or_default().closed
    }

    fn layer(&self, name: &'static str, mut geometry: Option<Geometry>, columns: Vec<Column<'a>>) -> Result<Layer<'a>> {
        if let Some((geometry, transform)) = geometry.as_mut().zip(self.transform.as_ref()) {
            geometry.convert(|at| transform.point(at))?;
        }
        let mut layer = Layer { name, geometry, columns };
        if let Some(Geometry::Points(points)) = &layer.geometry {
            let names = if self.in_degrees { ["lon", "lat"] } else { ["x", "y"] };
            layer.columns.extend([0, 1].map(|axis| Column::real(names[axis], points.iter().map(|at| at[axis]))));
        }
        Ok(layer)
    }

    fn sites(&self, name: &'static str, ids: &[String], more: Vec<Column<'a>>) -> Result<Layer<'a>> {
        let choice = self.choice;
        let mut columns = vec![Column::text("id", ids.to_vec())];
        columns.extend(labels(ids.iter().map(|id| choice.label(id))));
        columns.push(Column::text("plan", ids.iter().map(|_| &*choice.plan.id)));
        columns.extend(more);
        let mut layer = self.layer(name, choice.places(ids).map(Geometry::Points), columns)?;
        if let Some(study) = choice.study() {
            add_own_columns(&mut layer, &study.site_rows, &study.problem.sites.find(ids)?)?;
        }
        Ok(layer)
    }

    fn loads(&self) -> Vec<Column<'a>> {
        let (ids, mut columns) = (self.choice.plan.sites, Vec::new());
        if let Some(opened) = self.choice.changes().map(|changes| changes.opened) {
            let action = |id| if opened.contains(id) { "open" } else { "keep" };
            columns.push(Column::text("action", ids.iter().map(action)));
        }
        let Some((study, detail)) = &self.choice.served else { return columns };
        let of = |id: &String| detail.sites.iter().find(|site| study.problem.sites.ids[site.site] == *id);
        let sites: Vec<Option<&SiteDetail>> = ids.iter().map(of).collect();
        let column = |name, value: fn(&SiteDetail) -> Option<f64>| {
            Column::real(name, sites.iter().map(|site| site.and_then(value)))
        };
        columns.extend([
            column("served", |site| Some(site.weight)),
            column("load", |site| Some(site.load)),
            column("capacity", |site| site.capacity),
        ]);
        if study.problem.has_min_loads() {
            columns.push(Column::real(
                "min_load",
                sites.iter().map(|site| site.map(|it| study.problem.sites.min_load[it.site])),
            ));
        }
        columns.extend([
            column("travel", |site| Some(site.total_travel)),
            column("mean_trip", SiteDetail::mean_trip),
            column("max_trip", |site| site.mean_trip().map(|_| site.longest_trip)),
        ]);
        columns
    }

    fn allocation(&self, study: &'a Study, shares: &[Share]) -> Result<Layer<'a>> {
        let points: Vec<usize> = shares.iter().map(|share| share.point).collect();
        let places = study.map_of_demand().map(|map| points.iter().map(|&point| map.demand[point]).collect());
        let mut layer = self.layer("allocation", places.map(Geometry::Points), trip_columns(study, shares))?;
        add_own_columns(&mut layer, &study.demand_rows, &points)?;
        Ok(layer)
    }

    fn lines(&self, study: &'a Study, shares: &[Share]) -> Result<Layer<'a>> {
        let line = |share: &Share| -> Option<(Share, [Point; 2])> {
            let map = study.map_of_demand()?;
            Some((*share, [map.demand[share.point], map.sites[share.site?]]))
        };
        let (shares, lines): (Vec<_>, Vec<_>) = shares.iter().filter_map(line).unzip();
        self.layer("lines", Some(Geometry::Lines(lines)), trip_columns(study, &shares))
    }

    fn plans(&self, name: &'static str, plans: &[Named<'a>]) -> Result<Layer<'a>> {
        let Choice { table, weights, .. } = self.choice;
        let mut ranks = vec![None; table.ids.len()];
        for (rank, row) in table.ranking(weights).into_iter().take(table.count_within_limits()).enumerate() {
            ranks[row] = Some(rank as f64 + 1.0);
        }
        let columns = vec![
            Column::text("plan", plans.iter().map(|plan| plan.id.clone())),
            Column::text("sites", plans.iter().map(|plan| plan.sites.join(";"))),
            Column::real("rank", plans.iter().map(|plan| ranks[plan.row?])).whole_if_exact(),
            Column::real("score", plans.iter().map(|plan| plan.row.map(|row| table.score(row, weights)))),
        ];
        let place = |plan: &Named| self.choice.places(plan.sites).filter(|places| !places.is_empty());
        let places: Option<Vec<_>> = plans.iter().map(place).collect();
        let mut layer = self.layer(name, places.map(Geometry::Groups), columns)?;
        for (at, criterion) in table.criteria.iter().enumerate() {
            layer.add_users(Column::real(&criterion.name, plans.iter().map(|plan| plan.values[at])));
        }
        Ok(layer)
    }
}

fn labels<'a>(labels: impl Iterator<Item = Option<&'a str>> + Clone) -> Option<Column<'a>> {
    labels.clone().any(|label| label.is_some()).then(|| Column::text("label", labels.map(Option::unwrap_or_default)))
}

fn trip_columns<'a>(study: &'a Study, shares: &[Share]) -> Vec<Column<'a>> {
    let (demand, sites) = (&study.problem.demand, &study.problem.sites);
    let mut columns = vec![Column::text("demand", shares.iter().map(|share| &demand.ids[share.point]))];
    columns.extend(labels(shares.iter().map(|share| study.point_label(share.point))));
    columns.extend([
        Column::text("site", shares.iter().map(|share| share.site.map_or("", |site| &sites.ids[site]))),
        Column::real("share", shares.iter().map(|share| share.share)),
        Column::real("weight", shares.iter().map(|share| share.share * demand.weight[share.point])),
        Column::real("travel", shares.iter().map(|share| share.travel)),
    ]);
    columns
}

/// Adds the columns of the user's file, for these points or sites.
fn add_own_columns<'a>(layer: &mut Layer<'a>, rows: &'a Rows, items: &[usize]) -> Result<()> {
    let Some(table) = rows.table.as_deref() else { return Ok(()) };
    let rows = items.iter().map(|&item| rows.row(item).map(|(_, row)| row));
    let columns = table.parts().flat_map(|part| part.names().iter().enumerate().map(move |named| (part, named)));
    for (table, (column, name)) in columns {
        layer.add_users(if table.is_numeric(column) {
            let numbers = table.optional_numbers(column)?;
            Column::real(name, rows.clone().map(|row| numbers[row?])).whole_if_exact()
        } else {
            Column::text(name, rows.clone().map(|row| Cow::from(row.map_or("", |row| table.text(row, column)))))
        });
    }
    Ok(())
}
