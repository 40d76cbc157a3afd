//! The plan that is exported or reported on, and what is known about it.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::decide::{Decisions, OwnPlan, Pin};
use crate::error::{Error, Result};
use crate::evaluate::Scorer;
use crate::model::Plan;
use crate::present::{AllocationSummary, PlanTable, SiteChanges};
use crate::run::{self, Run, SiteNote, Today};
use crate::scenario::Study;
use crate::space::{Crs, Point};

pub struct Choice<'a> {
    pub run: &'a Run,
    /// The run's plans, judged by its method and limits.
    pub table: PlanTable,
    /// The weights in force.
    pub weights: Vec<f64>,
    pub plan: Named<'a>,
    /// The pins, and then people's own plans that are not pinned.
    pub pins: Vec<Named<'a>>,
    /// The study and who goes where, if the input files are at hand.
    pub served: Option<(&'a Study, AllocationSummary)>,
    /// The run's; or, if it is from another version and the input files are at hand, worked out afresh.
    pub today: Option<Cow<'a, Today>>,
    notes: FxHashMap<&'a str, Cow<'a, SiteNote>>,
}

/// A plan on the front, somebody's own plan, or a pin that has left the front.
#[derive(Clone)]
pub struct Named<'a> {
    /// Such as `25`, `own1` or `pin2`.
    pub id: String,
    pub row: Option<usize>,
    pub sites: &'a [String],
    pub values: &'a [f64],
    /// The values to show; see [`crate::decide::Table::comparable`].
    pub comparable: Vec<f64>,
}

impl<'a> Named<'a> {
    pub fn at(run: &'a Run, row: usize) -> Self {
        let plan = &run.plans[row];
        let (sites, values) = (&plan.sites, &plan.values);
        Self { id: plan.id.clone(), row: Some(row), sites, values, comparable: values.clone() }
    }

    /// The run's pins and own plans, each once, under their ids on the front where they have one.
    fn held(run: &'a Run, table: &PlanTable) -> Vec<Self> {
        let Decisions { pins, own_plans, .. } = &run.decisions;
        let own = own_plans.iter().zip(1..).map(|(own, nth)| (format!("own{nth}"), &own.plan));
        let all: Vec<(String, &Pin)> =
            own.chain(pins.iter().zip(1..).map(|(pin, nth)| (format!("pin{nth}"), pin))).collect();
        let unpinned =
            own_plans.iter().map(|own| &own.plan).filter(|plan| pins.iter().all(|pin| pin.sites != plan.sites));
        let named = |plan: &'a Pin| {
            let (id, _) = all.iter().find(|(_, other)| other.sites == plan.sites)?;
            let comparable = table.comparable(&plan.values, plan.sites.len());
            let off_front = Self { id: id.clone(), row: None, sites: &plan.sites, values: &plan.values, comparable };
            Self::on_front(run, &plan.sites).or(Some(off_front))
        };
        pins.iter().chain(unpinned).filter_map(named).collect()
    }

    fn on_front(run: &'a Run, sites: &[String]) -> Option<Self> {
        run.plans.iter().position(|plan| same_sites(&plan.sites, sites)).map(|row| Self::at(run, row))
    }
}

fn same_sites(a: &[String], b: &[String]) -> bool {
    a.len() == b.len() && a.iter().all(|id| b.contains(id))
}

impl<'a> Choice<'a> {
    /// The plan of the front, the pin or the own plan that opens `sites`.
    pub fn new(run: &'a Run, study: Option<&'a Study>, sites: &[String]) -> Result<Self> {
        let table = PlanTable::new(run.table());
        let pins = Named::held(run, &table);
        let plan =
            Named::on_front(run, sites).or_else(|| pins.iter().find(|pin| same_sites(pin.sites, sites)).cloned());
        let plan = plan.filter(|plan| !plan.sites.is_empty()).ok_or_else(|| {
            Error::input("the run holds no such plan").fix("choose a plan of the front, or a pinned one")
        })?;
        let mut notes: FxHashMap<_, _> = run.sites.iter().map(|note| (&*note.id, Cow::Borrowed(note))).collect();
        let (mut served, mut today) = (None, run.today.as_ref().map(Cow::Borrowed));
        if let Some(study) = study {
            let all = &study.problem.sites;
            let unnoted = pins.iter().flat_map(|pin| pin.sites).filter(|id| !notes.contains_key(id.as_str()));
            for site in all.find(&unnoted.collect::<Vec<_>>())? {
                notes.insert(&all.ids[site], Cow::Owned(SiteNote::of(study, site)));
            }
            let scorer = Scorer::new(&study.problem);
            let detail = scorer.detail(&Plan::new(all.find(plan.sites)?));
            served = Some((study, AllocationSummary::new(&study.problem, detail).rounded_like(&table)));
            if !run.is_of_this_version() {
                today = run::today(&scorer).map(Cow::Owned);
            }
        }
        let weights = match (&run.decisions.weights, &run.decisions.stakeholders[..]) {
            (None, [only]) => only.weights.clone(),
            _ => run.weights(),
        };
        Ok(Self { run, table, weights, plan, pins, served, today, notes })
    }

    /// A warning, if another version of sitefront gave the plan other values than this one does.
    pub fn stale_values(&self) -> Option<String> {
        let (_, detail) = self.served.as_ref()?;
        const UNNOTICED: f64 = 1e-3;
        let is_same = |(then, now): (&f64, &f64)| (then - now).abs() <= UNNOTICED * then.abs();
        (!self.run.is_of_this_version() && !self.plan.values.iter().zip(&detail.values).all(is_same)).then(|| {
            format!(
                "the run is from sitefront {}, which valued this plan differently; `sitefront solve RUN --out RUN` scores every plan afresh",
                self.run.version
            )
        })
    }

    /// The plan as somebody made it, if they did.
    pub fn own_plan(&self) -> Option<&'a OwnPlan> {
        self.run.decisions.own_plans.iter().find(|own| own.plan.sites == self.plan.sites)
    }

    pub fn study(&self) -> Option<&'a Study> {
        self.served.as_ref().map(|(study, _)| *study)
    }

    pub fn label(&self, site: &str) -> Option<&str> {
        self.notes.get(site)?.label.as_deref()
    }

    /// Where the sites are, if that is known of them all.
    pub fn places(&self, sites: &[String]) -> Option<Vec<Point>> {
        sites.iter().map(|id| self.notes.get(id.as_str())?.at).collect()
    }

    pub fn crs(&self) -> Option<Crs> {
        match self.study() {
            Some(study) => study.map.as_ref()?.crs.clone(),
            None => self.run.crs.as_deref().map(Crs::stated),
        }
    }

    /// The sites that the plan opens and those that it closes, if some are open today.
    pub fn changes(&self) -> Option<SiteChanges> {
        Some(SiteChanges::between(&self.run.today.as_ref()?.sites, self.plan.sites))
    }
}
