//! `site_sum` and `site_count`, and the arithmetic of every objective that adds up a number for each open site.

use std::sync::Arc;

use super::{Built, Dependency, DisplayFormat, Fidelity, Kind, ObjectiveFunction, Sense, Surrogate, needed};
use crate::model::{Instance, Trips};

pub const SITE_SUM: Kind = Kind::new("site_sum", &["column", "sense"], |table, _| {
    let (column, values) = needed(table, "column", "\"price\"", table.site_column("column")?)?;
    let sense = if table.choice("sense", &["min", "max"])? == Some("max") { Sense::Max } else { Sense::Min };
    Ok(site_sum(sense, DisplayFormat::plain(format!("total {column}")), 0.0, values))
});

pub const SITE_COUNT: Kind = Kind::new("site_count", &[], |_, instance| {
    Ok(site_sum(Sense::Min, DisplayFormat::plain("number of sites"), 0.0, vec![1.0; instance.sites.len()]))
});

/// The objective `constant` + Σ `values` of the open sites.
pub(super) fn site_sum(sense: Sense, display: DisplayFormat, constant: f64, values: Vec<f64>) -> Built {
    (sense, display, Arc::new(SiteSum { sense, constant, values }))
}

struct SiteSum {
    sense: Sense,
    constant: f64,
    values: Vec<f64>,
}

impl ObjectiveFunction for SiteSum {
    fn dependency(&self) -> Dependency {
        Dependency::Sites
    }

    fn value(&self, _: &Instance, plan: &[usize], _: Trips) -> f64 {
        plan.iter().fold(self.constant, |total, &site| total + self.values[site])
    }

    fn reach(&self) -> f64 {
        0.0
    }

    fn surrogate(&self, _: &Instance) -> Surrogate {
        let sign = self.sense.sign();
        let per_site = Some(self.values.iter().map(|value| sign * value).collect());
        Surrogate { constant: sign * self.constant, per_site, fidelity: Fidelity::Exact, ..Surrogate::default() }
    }
}
