//! The constraints on which sites a plan opens.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::{Sites, Status, widen};
use crate::text::{count, number, plural};

/// The `[constraints]` table and the quotas.
#[derive(Clone, Debug)]
pub struct Rules {
    /// How many sites a plan opens; starts at 1 or more.
    pub open: RangeInclusive<usize>,
    /// How many candidates it opens, and how many existing sites it closes.
    pub add: Option<RangeInclusive<usize>>,
    pub close: Option<RangeInclusive<usize>>,
    pub quotas: Arc<[Quota]>,
    pub min_spacing: Option<f64>,
    pub max_travel: Option<f64>,
    pub budget: Option<f64>,
    pub max_closed: Option<usize>,
    pub require: Vec<usize>,
    /// Ascending.
    pub forbid: Vec<usize>,
}

/// How many sites a plan opens in each of some groups, which share no site.
#[derive(Debug)]
pub struct Quota {
    pub open: RangeInclusive<usize>,
    /// Which sites count, in words that follow "sites": " with type B", or nothing.
    pub those: String,
    /// The column that parts them into groups, and each group's value in it. Without one there is a single group.
    pub each: Option<String>,
    pub groups: Vec<String>,
    pub group_of: Vec<Option<u32>>,
}

impl Quota {
    /// Words that follow "sites": " with type B in district North".
    pub fn group_in_words(&self, group: usize) -> String {
        let place = self.each.as_ref().map(|column| format!(" in {column} {}", self.groups[group]));
        format!("{}{}", self.those, place.unwrap_or_default())
    }

    /// How many sites of `plan` each group has.
    pub fn tally(&self, plan: &[usize]) -> Vec<usize> {
        let mut counts = vec![0; self.groups.len()];
        plan.iter().filter_map(|&site| self.group_of[site]).for_each(|group| counts[group as usize] += 1);
        counts
    }
}

/// `3 sites`, `at least 1 site`, `at most 2 sites` or `2 to 8 sites`.
pub fn between(counts: &RangeInclusive<usize>, noun: &str) -> String {
    match (*counts.start(), *counts.end()) {
        (least, most) if least == most => plural(most, noun),
        (least, usize::MAX) => format!("at least {}", plural(least, noun)),
        (0, most) => format!("at most {}", plural(most, noun)),
        (least, most) => format!("{} to {}", count(least), plural(most, noun)),
    }
}

/// How far `count` is outside `allowed`.
pub fn excess(count: usize, allowed: &RangeInclusive<usize>) -> usize {
    allowed.start().saturating_sub(count) + count.saturating_sub(*allowed.end())
}

impl Default for Rules {
    fn default() -> Self {
        Self {
            open: 1..=usize::MAX,
            add: None,
            close: None,
            quotas: Arc::default(),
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
    TwoSizes(usize, usize),
    OverBudget(f64),
    TooManyClosed(usize),
    Added(usize),
    Closed(usize),
    Quota { quota: usize, group: usize, open: usize },
}

impl Rules {
    /// How many of the `existing` sites stay open.
    pub fn kept(&self, existing: usize) -> RangeInclusive<usize> {
        let close = self.close.clone().unwrap_or(0..=usize::MAX);
        let most_closed = (*close.end()).min(self.max_closed.unwrap_or(usize::MAX));
        existing.saturating_sub(most_closed)..=existing.saturating_sub(*close.start())
    }

    /// How many sites a plan has, by `open`, `add` and the closures together.
    pub fn counts(&self, sites: &Sites) -> RangeInclusive<usize> {
        let having = |wanted: Status| sites.with_status(|status| status == wanted).count();
        let (fixed, kept) = (having(Status::Required), self.kept(having(Status::Existing)));
        let add = self.add.clone().unwrap_or(0..=usize::MAX);
        (fixed + kept.start() + add.start()).max(*self.open.start())
            ..=(fixed + kept.end()).saturating_add(*add.end()).min(*self.open.end())
    }

    /// The number of sites, if the rules fix it.
    pub fn fixed_count(&self, sites: &Sites) -> Option<usize> {
        Some(self.counts(sites)).filter(|counts| counts.start() == counts.end()).map(|counts| *counts.start())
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
        let twins = plan.windows(2).filter(|pair| sites.share_a_place(pair[0], pair[1]));
        found.extend(twins.map(|pair| Breach::TwoSizes(pair[0], pair[1])));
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
        found.extend(self.close.iter().filter(|close| !close.contains(&closed)).map(|_| Breach::Closed(closed)));
        let added = plan.iter().filter(|&&site| sites.status[site] == Status::Candidate).count();
        found.extend(self.add.iter().filter(|add| !add.contains(&added)).map(|_| Breach::Added(added)));
        for (quota, rule) in self.quotas.iter().enumerate() {
            let broken = rule.tally(plan).into_iter().enumerate().filter(|(_, open)| !rule.open.contains(open));
            found.extend(broken.map(|(group, open)| Breach::Quota { quota, group, open }));
        }
        found
    }
}

impl Breach {
    /// Whether it is only that too many or too few of some sites are open, as on the way from one plan to another.
    pub fn is_of_counts(&self) -> bool {
        !matches!(self, Self::TooClose(..) | Self::TwoSizes(..) | Self::OverBudget(_))
    }

    /// How bad it is, above 0: about 1 for each site that must change.
    pub fn size(&self, rules: &Rules, sites: &Sites) -> f64 {
        match *self {
            Self::Count(count) => excess(count, &rules.open) as f64,
            Self::Added(count) => rules.add.as_ref().map_or(0, |add| excess(count, add)) as f64,
            Self::Closed(count) => rules.close.as_ref().map_or(0, |close| excess(count, close)) as f64,
            Self::Quota { quota, open, .. } => excess(open, &rules.quotas[quota].open) as f64,
            Self::Barred(_) | Self::Missing(_) | Self::TwoSizes(..) => 1.0,
            Self::TooClose(a, b) => 1.5 - sites.apart(a, b) / rules.min_spacing.unwrap_or(0.0).max(f64::MIN_POSITIVE),
            Self::OverBudget(cost) => 0.5 + (cost - rules.budget.unwrap_or(0.0)) / cost.abs().max(f64::MIN_POSITIVE),
            Self::TooManyClosed(closed) => (closed - rules.max_closed.unwrap_or(0)) as f64,
        }
    }

    /// The scenario key that it breaks.
    pub fn key(&self) -> String {
        let key = match self {
            Self::Quota { quota, .. } => return format!("quota.{}", quota + 1),
            Self::TwoSizes(..) => "sites.size",
            Self::Added(_) => "constraints.add",
            Self::Closed(_) => "constraints.close",
            Self::Count(_) => "constraints.open",
            Self::Barred(_) => "constraints.forbid",
            Self::Missing(_) => "constraints.require",
            Self::TooClose(..) => "constraints.min_spacing",
            Self::OverBudget(_) => "constraints.budget",
            Self::TooManyClosed(_) => "constraints.max_closed",
        };
        key.to_owned()
    }

    pub fn describe(&self, rules: &Rules, sites: &Sites) -> String {
        let limit = |limit: Option<f64>| number(limit.unwrap_or(0.0));
        let asked =
            |count: usize, allowed: Option<&RangeInclusive<usize>>| match allowed.map(|it| (*it.start(), *it.end())) {
                Some((least, most)) if least == most => least.to_string(),
                Some((least, _)) if count < least => format!("at least {least}"),
                other => format!("at most {}", other.unwrap_or_default().1),
            };
        match *self {
            Self::Count(count) => {
                format!("it opens {}, and `open` asks for {}", plural(count, "site"), asked(count, Some(&rules.open)))
            }
            Self::Added(count) => format!(
                "it opens {}, and `add` asks for {}",
                plural(count, "new site"),
                asked(count, rules.add.as_ref())
            ),
            Self::Closed(count) => format!(
                "it closes {}, and `close` asks for {}",
                plural(count, "existing site"),
                asked(count, rules.close.as_ref())
            ),
            Self::Quota { quota, group, open } => {
                let rule = &rules.quotas[quota];
                format!(
                    "it opens {}{}, and a quota asks for {}",
                    plural(open, "site"),
                    rule.group_in_words(group),
                    asked(open, Some(&rule.open))
                )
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
            Self::TwoSizes(a, b) => format!("{} and {} are two sizes of one site", sites.ids[a], sites.ids[b]),
            Self::OverBudget(cost) => {
                format!("the sites cost {}, and `budget` is {}", number(cost), limit(rules.budget))
            }
            Self::TooManyClosed(closed) => format!(
                "it closes {}, and `max_closed` is {}",
                plural(closed, "existing site"),
                rules.max_closed.unwrap_or(0)
            ),
        }
    }
}
