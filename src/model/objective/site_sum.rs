//! `site_sum` and `site_count`, and the arithmetic of every objective that adds up a number for each open site.

use std::sync::Arc;

use super::{Basis, Built, Goal, Kind, Outline, Reading, Sense, needed};
use crate::model::{Problem, Trips};

pub const SITE_SUM: Kind = Kind {
    name: "site_sum",
    keys: &["column", "sense"],
    build: |settings, _| {
        let (column, values) = needed(settings, "column", "\"price\"", settings.site_column("column")?)?;
        let sense = if settings.choice("sense", &["min", "max"])? == Some("max") { Sense::Max } else { Sense::Min };
        Ok(site_sum(sense, Reading::new(format!("total {column}"), ""), 0.0, values))
    },
};

pub const SITE_COUNT: Kind = Kind {
    name: "site_count",
    keys: &[],
    build: |_, problem| {
        Ok(site_sum(Sense::Min, Reading::new("number of sites", ""), 0.0, vec![1.0; problem.sites.len()]))
    },
};

/// The objective `constant` + Σ `values` of the open sites.
pub(super) fn site_sum(sense: Sense, reading: Reading, constant: f64, values: Vec<f64>) -> Built {
    (sense, reading, Arc::new(SiteSum { sense, constant, values }))
}

struct SiteSum {
    sense: Sense,
    constant: f64,
    values: Vec<f64>,
}

impl Goal for SiteSum {
    fn basis(&self) -> Basis {
        Basis::Sites
    }

    fn value(&self, _: &Problem, plan: &[usize], _: Trips) -> f64 {
        plan.iter().fold(self.constant, |total, &site| total + self.values[site])
    }

    fn reach(&self) -> f64 {
        0.0
    }

    fn outline(&self, _: &Problem) -> Outline {
        let sign = self.sense.sign();
        let per_site = Some(self.values.iter().map(|value| sign * value).collect());
        Outline { constant: sign * self.constant, per_site, exact: true, ..Outline::default() }
    }
}
