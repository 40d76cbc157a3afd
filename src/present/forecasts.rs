//! One plan under each forecast of demand.

use super::{Notation, percent};
use crate::evaluate::{Detail, Scorer};
use crate::model::{Plan, Problem};
use crate::scenario::Study;
use crate::text::{capitalised, number};

pub struct UnderForecast<'a> {
    pub name: &'a str,
    pub problem: &'a Problem,
    pub detail: Detail,
}

impl<'a> UnderForecast<'a> {
    /// The demand's own weights first; nothing without forecasts.
    pub fn all(study: &'a Study, plan: &Plan) -> Vec<Self> {
        let under =
            |(name, problem): &'a (String, Problem)| Self { name, problem, detail: Scorer::new(problem).detail(plan) };
        study.under_forecasts.iter().map(under).collect()
    }

    /// The largest share of its capacity that any site has in use.
    pub fn fullest(&self) -> Option<f64> {
        let limited =
            self.detail.sites.iter().filter_map(|site| Some(site.load / site.capacity.filter(|&room| room > 0.0)?));
        limited.reduce(f64::max)
    }

    /// Whether everybody can be served within the rules. What the sites alone break is the same under every forecast.
    pub fn works(&self) -> bool {
        self.detail.violations.iter().all(|violation| violation.is_of_sites())
    }

    /// A header, and a row for each forecast, with no column that is empty. The first is words, and the others figures.
    pub fn table(all: &[Self]) -> Vec<Vec<String>> {
        let Some(first) = all.first() else { return Vec::new() };
        let column = |title: &str, cell: &dyn Fn(&Self) -> Option<String>| {
            let cells: Vec<String> = all.iter().map(|it| cell(it).unwrap_or_default()).collect();
            cells.iter().any(|cell| !cell.is_empty()).then(|| [vec![title.to_owned()], cells].concat())
        };
        let of_objective = |at: usize| {
            // Each forecast has its own number of people to take a mean over.
            let per_head = |it: &Self| {
                let display = &it.problem.objectives[at].display;
                display.comparable(it.detail.values[at], it.detail.plan.len()) / display.divisor
            };
            let display = crate::model::DisplayFormat::new("", first.problem.objectives[at].display.unit.clone());
            let notation = Notation::of_objective(&display, all.iter().map(per_head));
            column(&first.problem.objectives[at].name, &|it| Some(notation.show(per_head(it))))
        };
        let has_unserved = all.iter().any(|it| it.detail.unserved_weight > 0.0);
        let before = [
            column("Forecast", &|it| Some(it.name.to_owned())),
            column(&capitalised(&first.problem.demand.unit), &|it| Some(number(it.problem.demand.total_weight()))),
        ];
        let after = [
            column("Unserved", &|it| has_unserved.then(|| number(it.detail.unserved_weight))),
            column("Fullest site", &|it| it.fullest().map(percent)),
            column("Rules", &|it| (!it.works()).then(|| "broken".to_owned())),
        ];
        let columns: Vec<Vec<String>> = before
            .into_iter()
            .chain((0..first.problem.objectives.len()).map(of_objective))
            .chain(after)
            .flatten()
            .collect();
        (0..=all.len()).map(|row| columns.iter().map(|column| column[row].clone()).collect()).collect()
    }
}
