//! The constraints on which sites a plan opens.

use std::ops::RangeInclusive;

use super::{Sites, Status, widen};
use crate::text::{number, plural};

/// The `[constraints]` table.
#[derive(Clone, Debug)]
pub struct Rules {
    /// How many sites a plan opens; starts at 1 or more.
    pub open: RangeInclusive<usize>,
    pub min_spacing: Option<f64>,
    pub max_travel: Option<f64>,
    pub budget: Option<f64>,
    pub max_closed: Option<usize>,
    pub require: Vec<usize>,
    /// Ascending.
    pub forbid: Vec<usize>,
}

impl Default for Rules {
    fn default() -> Self {
        Self {
            open: 1..=usize::MAX,
            min_spacing: None,
            max_travel: None,
            budget: None,
            max_closed: None,
            require: Vec::new(),
            forbid: Vec::new(),
        }
    }
}

/// One way in which a set of sites breaks the rules.
#[derive(Clone, Debug, PartialEq)]
pub enum Breach {
    Count(usize),
    Barred(usize),
    Missing(usize),
    TooClose(usize, usize),
    OverBudget(f64),
    TooManyClosed(usize),
}

impl Rules {
    /// The number of sites, if the rules fix it.
    pub fn fixed_count(&self) -> Option<usize> {
        Some(*self.open.start()).filter(|start| start == self.open.end())
    }

    pub fn bars(&self, sites: &Sites, site: usize) -> bool {
        matches!(sites.status[site], Status::Forbidden | Status::Rival) || self.forbid.binary_search(&site).is_ok()
    }

    /// The sites that every plan opens, ascending.
    pub fn required(&self, sites: &Sites) -> Vec<usize> {
        let mut required: Vec<usize> = sites.with_status(|status| status == Status::Required).collect();
        required.extend(&self.require);
        required.sort_unstable();
        required.dedup();
        required
    }

    /// Whether two sites are too close to be open together. Two that are open today never are.
    #[inline]
    pub fn clash(&self, sites: &Sites, a: usize, b: usize) -> bool {
        self.min_spacing.is_some_and(|spacing| {
            sites.apart(a, b) <= widen(spacing) && !(sites.status[a].open_today() && sites.status[b].open_today())
        })
    }

    /// Every breach by `plan` (ascending), given the `required` sites and the number that are `existing`.
    pub fn breaches(&self, sites: &Sites, required: &[usize], existing: usize, plan: &[usize]) -> Vec<Breach> {
        let mut found = Vec::new();
        if !self.open.contains(&plan.len()) {
            found.push(Breach::Count(plan.len()));
        }
        found.extend(plan.iter().filter(|&&site| self.bars(sites, site)).map(|&site| Breach::Barred(site)));
        found.extend(
            required.iter().filter(|site| plan.binary_search(site).is_err()).map(|&site| Breach::Missing(site)),
        );
        if self.min_spacing.is_some() {
            for (at, &a) in plan.iter().enumerate() {
                found.extend(
                    plan[at + 1..].iter().filter(|&&b| self.clash(sites, a, b)).map(|&b| Breach::TooClose(a, b)),
                );
            }
        }
        let cost = plan.iter().map(|&site| sites.cost[site]).sum();
        if self.budget.is_some_and(|budget| cost > widen(budget)) {
            found.push(Breach::OverBudget(cost));
        }
        let closed = existing - plan.iter().filter(|&&site| sites.status[site] == Status::Existing).count();
        if self.max_closed.is_some_and(|most| closed > most) {
            found.push(Breach::TooManyClosed(closed));
        }
        found
    }
}

impl Breach {
    /// How bad it is, above 0: about 1 for each site that must change.
    pub fn size(&self, rules: &Rules, sites: &Sites) -> f64 {
        match *self {
            Self::Count(count) => count.abs_diff(count.clamp(*rules.open.start(), *rules.open.end())) as f64,
            Self::Barred(_) | Self::Missing(_) => 1.0,
            Self::TooClose(a, b) => 1.5 - sites.apart(a, b) / rules.min_spacing.unwrap_or(0.0).max(f64::MIN_POSITIVE),
            Self::OverBudget(cost) => 0.5 + (cost - rules.budget.unwrap_or(0.0)) / cost.abs().max(f64::MIN_POSITIVE),
            Self::TooManyClosed(closed) => (closed - rules.max_closed.unwrap_or(0)) as f64,
        }
    }

    /// The scenario key that it breaks.
    pub fn key(&self) -> &'static str {
        match self {
            Self::Count(_) => "constraints.open",
            Self::Barred(_) => "constraints.forbid",
            Self::Missing(_) => "constraints.require",
            Self::TooClose(..) => "constraints.min_spacing",
            Self::OverBudget(_) => "constraints.budget",
            Self::TooManyClosed(_) => "constraints.max_closed",
        }
    }

    pub fn describe(&self, rules: &Rules, sites: &Sites) -> String {
        let limit = |limit: Option<f64>| number(limit.unwrap_or(0.0));
        match *self {
            Self::Count(count) => {
                let (bound, limit) = match (rules.fixed_count(), count < *rules.open.start()) {
                    (Some(exactly), _) => ("", exactly),
                    (None, true) => ("at least ", *rules.open.start()),
                    (None, false) => ("at most ", *rules.open.end()),
                };
                format!("it opens {}, and `open` asks for {bound}{limit}", plural(count, "site"))
            }
            Self::Barred(site) if sites.status[site] == Status::Rival => {
                format!("site {} is a rival's", sites.ids[site])
            }
            Self::Barred(site) => format!("site {} is forbidden", sites.ids[site]),
            Self::Missing(site) => format!("site {} is required, and is not open", sites.ids[site]),
            Self::TooClose(a, b) => format!(
                "sites {} and {} are {} m apart, and `min_spacing` asks for more than {} m",
                sites.ids[a],
                sites.ids[b],
                number(sites.apart(a, b)),
                limit(rules.min_spacing)
            ),
            Self::OverBudget(cost) => {
                format!("its sites cost {}, and `budget` is {}", number(cost), limit(rules.budget))
            }
            Self::TooManyClosed(closed) => format!(
                "it closes {}, and `max_closed` is {}",
                plural(closed, "existing site"),
                rules.max_closed.unwrap_or(0)
            ),
        }
    }
}
