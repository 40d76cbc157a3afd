//! The numbers of a study that a meeting may want to change, and the `--set` values that change them.

use super::document::{Setting, Span};
use super::{Source, Study};
use crate::model::Unit;

const FORECASTS: &str = "demand.forecasts";
const WEIGHT: &str = "demand.weight";

#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    /// Its dotted key.
    pub key: String,
    pub role: Role,
    pub domain: Domain,
    /// `None` for a rule that is not set.
    pub value: Option<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Role {
    Open(End),
    Add(End),
    Close(End),
    Budget,
    /// Of the objective with this name.
    Radius(String),
    Capacity,
    Growth,
    Forecast,
    MaxTravel,
    MinSpacing,
}

/// Which end of a range of counts it is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum End {
    Both,
    Least,
    Most,
}

/// The values that a parameter can take.
#[derive(Clone, Debug, PartialEq)]
pub enum Domain {
    Count {
        least: f64,
    },
    /// Above 0. One that may be left out has a value to start from.
    Amount {
        unit: Unit,
        optional: Option<f64>,
    },
    /// A multiple of what the scenario's text says, which is `written`.
    Factor {
        written: f64,
    },
    /// 0 for all the forecasts together, and from 1 each of these alone. The first is the demand's own weight.
    Forecast {
        names: Vec<String>,
        objectives: usize,
    },
}

/// The parameters of `study`, with the values that they have under `overrides`.
pub fn parameters(study: &Study, overrides: &[String]) -> Vec<Parameter> {
    let under = |overrides: Vec<String>| Source { overrides, ..study.source.clone() };
    let sources = [under(overrides.to_vec()), under(Vec::new()), under(with_all_forecasts(overrides))];
    let [Ok(now), Ok(written), Ok(whole)] = sources.each_ref().map(Source::document) else { return Vec::new() };
    let (root, problem, mut all) = (now.root(), &study.problem, Vec::new());
    let number = |root: &Setting, key: &str| root.find(key).number(Span::Any).ok().flatten();
    let mut add = |key: &str, role, domain, value| all.push(Parameter { key: key.to_owned(), role, domain, value });

    let counts = [("open", Role::Open as fn(End) -> Role, 1.0), ("add", Role::Add, 0.0), ("close", Role::Close, 0.0)];
    for (key, role, least) in counts {
        let items = root.at("constraints").at(key).items();
        for (item, end) in items.iter().zip(if items.len() == 1 { [End::Both; 2] } else { [End::Least, End::Most] }) {
            add(item.name(), role(end), Domain::Count { least }, number(&root, item.name()));
        }
    }
    if let Some(most) = number(&root, "constraints.max_closed") {
        add("constraints.max_closed", Role::Close(End::Most), Domain::Count { least: 0.0 }, Some(most));
    }
    let mut amount = |key: &str, role, unit: &Unit, optional: Option<f64>| {
        add(key, role, Domain::Amount { unit: unit.clone(), optional }, number(&root, key));
    };
    let costs = &problem.sites.cost;
    if costs.iter().any(|&cost| cost > 0.0) {
        let counts = problem.rules.counts(&problem.sites);
        let usual = (*counts.end()).min(costs.len()).midpoint(*counts.start()).max(1) as f64 / costs.len() as f64;
        amount("constraints.budget", Role::Budget, &Unit::default(), Some(usual * costs.iter().sum::<f64>()));
    }
    for (table, objective) in root.at("objective").items().iter().zip(&problem.objectives) {
        if table.at("radius").is_set() {
            let unit = &problem.measured_by(&objective.terms[0].measurand).travel.unit;
            amount(table.at("radius").name(), Role::Radius(objective.name.clone()), unit, None);
        }
    }
    let usual_trip = study.service_radii().last().copied().unwrap_or(1.0);
    amount("constraints.max_travel", Role::MaxTravel, &problem.travel.unit, Some(3.0 * usual_trip));
    if let Some(spacing) =
        number(&root, "constraints.min_spacing").or(number(&written.root(), "constraints.min_spacing"))
    {
        amount("constraints.min_spacing", Role::MinSpacing, &Unit::metres(), Some(spacing));
    }
    let has_one_capacity = root.find("sites.capacity").is_number()
        && ["sites.size", "sites.generated.capacity", "sites.capacity_scale"]
            .iter()
            .all(|key| !root.find(key).is_set());
    if has_one_capacity {
        amount("sites.capacity", Role::Capacity, &Unit::default(), None);
    }
    let capacities =
        (problem.has_capacities() && !has_one_capacity).then_some(("sites.capacity_scale", Role::Capacity));
    for (key, role) in capacities.into_iter().chain([("demand.scale", Role::Growth)]) {
        let written = number(&written.root(), key).unwrap_or(1.0);
        add(key, role, Domain::Factor { written }, Some(number(&root, key).unwrap_or(1.0) / written));
    }

    let weight = |root: &Setting| root.find(WEIGHT).text().ok().flatten().unwrap_or("as given").to_owned();
    let others = whole.root().find(FORECASTS).texts().unwrap_or_default();
    if !others.is_empty() {
        let names: Vec<String> =
            [weight(&whole.root())].into_iter().chain(others.iter().map(|(name, _)| (*name).to_owned())).collect();
        let alone = names.iter().position(|name| *name == weight(&root)).filter(|_| !root.find(FORECASTS).is_set());
        let domain = Domain::Forecast { names, objectives: problem.objectives.len() };
        add(FORECASTS, Role::Forecast, domain, Some(alone.map_or(0.0, |at| at as f64 + 1.0)));
    }
    all
}

impl Parameter {
    /// `overrides`, changed so that it has this value.
    pub fn set(&self, overrides: &[String], value: Option<f64>) -> Vec<String> {
        if let Domain::Forecast { names, objectives } = &self.domain {
            let mut overrides = with_all_forecasts(overrides);
            if let Some(at) = (value.unwrap_or(0.0) as usize).checked_sub(1) {
                overrides.push(format!("{FORECASTS}="));
                overrides.extend((1..=*objectives).map(|nth| format!("objective.{nth}.across=")));
                let name = names.get(at).filter(|_| at > 0);
                overrides.extend(name.map(|name| format!("{WEIGHT}={}", toml::Value::from(name.as_str()))));
            }
            return overrides;
        }
        let factor = if let Domain::Factor { written } = self.domain { written } else { 1.0 };
        let others = overrides.iter().filter(|setting| key_of(setting) != self.key).cloned();
        let own = format!("{}={}", self.key, value.map_or(String::new(), |value| (value * factor).to_string()));
        others.chain([own]).collect()
    }
}

fn key_of(setting: &str) -> &str {
    setting.split('=').next().unwrap_or_default().trim()
}

/// `overrides` without those that [`Parameter::set`] adds to take one forecast alone.
fn with_all_forecasts(overrides: &[String]) -> Vec<String> {
    let start = overrides.iter().rposition(|setting| *setting == format!("{FORECASTS}=")).unwrap_or(overrides.len());
    let is_of_forecast =
        |setting: &str| [FORECASTS, WEIGHT].contains(&key_of(setting)) || setting.ends_with(".across=");
    let kept = overrides.iter().enumerate().filter(|(at, setting)| *at < start || !is_of_forecast(setting));
    kept.map(|(_, setting)| setting.clone()).collect()
}
