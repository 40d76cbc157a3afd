//! The sets of sites that the rules allow: drawing one, repairing one, and checking one move from it.

use std::ops::RangeInclusive;
use std::sync::Arc;

use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom, SliceRandom};

use super::Rng;
use super::quotas::{Quotas, Tally};
use crate::model::{Instance, Move, Plan, Problem, Quota, Status, excess, tolerance, widen, work};

/// Sites that a repair weighs for each place that it refills.
const OPTIONS: usize = 12;

#[derive(Clone)]
pub struct FeasibleSet {
    problem: Instance,
    /// The sites that a plan may open, ascending, required ones included.
    pub usable: Vec<usize>,
    pub required: Vec<usize>,
    /// The usable sites that are open today and may close.
    pub existing: Vec<usize>,
    /// The fewest and the most sites in a plan.
    pub fewest: usize,
    pub most: usize,
    /// How many existing sites stay, and how many candidates open. Both count required ones.
    pub kept: RangeInclusive<usize>,
    pub added: RangeInclusive<usize>,
    quotas: Arc<Quotas>,
    /// The capacity that the open sites need between them.
    load: f64,
    /// The most that their least loads may add up to, if any site has one.
    least_load: Option<f64>,
    /// A gap that every pair of sites must exceed, beside the rules' own spacing.
    spread: Option<f64>,
    /// Sites whose squared chord is above this never clash; `None` if none do.
    clear: Option<f64>,
}

/// What a plan's sites add up to.
#[derive(Clone)]
pub struct Totals {
    sums: Sums,
    tally: Tally,
}

#[derive(Clone, Copy, Default)]
struct Sums {
    count: usize,
    cost: f64,
    capacity: f64,
    min_load: f64,
}

const NO_MOVE: Move = Move { close: None, open: None };

impl FeasibleSet {
    pub fn new(problem: &Problem) -> Self {
        let (sites, rules) = (&problem.sites, &problem.rules);
        let usable: Vec<usize> = (0..sites.len()).filter(|&site| !rules.bars(sites, site)).collect();
        let having = |wanted: Status| sites.with_status(|status| status == wanted).count();
        let (required, counts) = (rules.required(sites), rules.counts(sites));
        let (fewest, most) = ((*counts.start()).max(required.len()), (*counts.end()).min(sites.places_among(&usable)));
        // Where no existing site may close, each is as good as required.
        let mut required = required;
        let existing: Vec<usize> =
            usable.iter().copied().filter(|&site| sites.status[site] == Status::Existing).collect();
        if *rules.kept(having(Status::Existing)).start() == existing.len() {
            required = Plan::new(required.into_iter().chain(existing.iter().copied())).to_vec();
        }
        let fewest = fewest.max(required.len());
        // Each of the two counts is narrowed by what the other leaves.
        let (today, fixed) = (having(Status::Existing), having(Status::Required));
        let (kept, added) = (rules.kept(today), rules.add.clone().unwrap_or(0..=usize::MAX));
        let narrowed = |own: &RangeInclusive<usize>, other: &RangeInclusive<usize>| {
            fewest.saturating_sub(other.end().saturating_add(fixed)).max(*own.start())
                ..=most.saturating_sub(other.start() + fixed).min(*own.end())
        };
        let may_close = existing.iter().any(|site| required.binary_search(site).is_err());
        let binds = may_close && (kept != (0..=today) || rules.add.is_some());
        let (kept, added) = (narrowed(&kept, &added), narrowed(&added, &kept));
        let needs_room = problem.has_capacities() && problem.allocation.unserved_cost.is_none();
        let loads = || problem.allocations().map(|source| problem.instance_of(source).demand.total_load());
        let at_least = |quota: &Quota| quota.open.start().saturating_mul(quota.groups.len());
        Self {
            existing,
            least_load: problem.has_min_loads().then(|| loads().fold(f64::INFINITY, f64::min)),
            fewest: rules.quotas.iter().map(at_least).fold(fewest, usize::max),
            most,
            quotas: Arc::new(Quotas::new(problem, &usable, binds.then(|| [kept.clone(), added.clone()]))),
            kept,
            added,
            load: if needs_room { loads().fold(0.0, f64::max) } else { 0.0 },
            spread: None,
            clear: rules.min_spacing.map(|spacing| widen(widen(spacing)).powi(2)),
            problem: problem.instance.clone(),
            usable,
            required,
        }
    }

    /// The same set, with every two sites more than `gap` apart.
    pub fn spread_beyond(&self, gap: f64) -> Self {
        let clear = widen(widen(gap)).powi(2).max(self.clear.unwrap_or(0.0));
        Self { spread: Some(widen(gap)), clear: Some(clear), ..self.clone() }
    }

    /// A guess at how many sites a good plan opens.
    pub fn typical_count(&self) -> usize {
        self.usable.len().isqrt().min(40).max(self.fewest).min(self.most).max(1)
    }

    /// Whether any rule but the count and the required sites can stop a step.
    pub fn has_side_constraints(&self) -> bool {
        let rules = &self.problem.rules;
        self.clear.or(rules.budget).or(self.least_load).is_some()
            || self.problem.sites.place_of.is_some()
            || !self.quotas.groups.is_empty()
            || self.load > 0.0
    }

    /// Whether some two sites may not be open together.
    pub fn has_clashes(&self) -> bool {
        self.clear.is_some() || self.problem.sites.place_of.is_some()
    }

    /// Whether a rule can block a good site until several others change: spacing, or a budget.
    pub fn has_blocking_rules(&self) -> bool {
        self.clear.or(self.problem.rules.budget).is_some()
    }

    /// Gives `visit` each rule of the form Σ coefficient over the open sites ≤ limit, but for the count.
    pub fn each_linear_rule(&self, mut visit: impl FnMut(&mut dyn Iterator<Item = (usize, f64)>, f64)) {
        let sites = &self.problem.sites;
        let mut over_all = |coefficient: &dyn Fn(usize) -> f64, limit: f64| {
            visit(&mut self.usable.iter().map(|&site| (site, coefficient(site))), widen(widen(limit)));
        };
        self.problem.rules.budget.into_iter().for_each(|budget| over_all(&|site| sites.cost[site], budget));
        self.least_load.into_iter().for_each(|load| over_all(&|site| sites.min_load[site], load));
        over_all(&|site| -sites.capacity[site].min(self.load), -self.load);
        for group in &self.quotas.groups {
            for (sign, limit) in [(1.0, *group.open.end() as f64), (-1.0, -(*group.open.start() as f64))] {
                visit(&mut group.sites.iter().map(|&site| (site, sign)), limit);
            }
        }
    }

    pub fn is_required(&self, site: usize) -> bool {
        self.required.binary_search(&site).is_ok()
    }

    pub fn required_candidates(&self) -> usize {
        self.required.iter().filter(|&&site| self.problem.sites.status[site] == Status::Candidate).count()
    }

    pub fn is_usable(&self, site: usize) -> bool {
        !self.problem.rules.bars(&self.problem.sites, site)
    }

    pub fn any_site(&self, rng: &mut Rng) -> usize {
        self.usable[rng.random_range(0..self.usable.len())]
    }

    #[inline]
    pub fn clash(&self, a: usize, b: usize) -> bool {
        let sites = &self.problem.sites;
        sites.share_a_place(a, b)
            || self.problem.rules.clash(sites, a, b)
            || self.spread.is_some_and(|gap| sites.apart(a, b) <= gap)
    }

    /// The sites of `plan`, but for `without`, that `site` is too close to, or is another size of.
    #[inline]
    pub fn clashes(&self, plan: &[usize], site: usize, without: Option<usize>) -> impl Iterator<Item = usize> {
        let sites = &*self.problem.sites;
        let spaced = sites.positions.as_ref().zip(self.clear);
        let plan = if spaced.is_some() || sites.place_of.is_some() { plan } else { &[] };
        let near = plan.iter().copied().filter(move |&other| match spaced {
            Some(((_, spots), clear)) => spots[site].chord_squared(spots[other]) <= clear,
            None => sites.share_a_place(site, other),
        });
        near.filter(move |&other| other != site && Some(other) != without && self.clash(site, other))
    }

    pub fn totals(&self, plan: &[usize]) -> Totals {
        let mut totals = Totals { sums: Sums::default(), tally: self.quotas.empty_tally() };
        plan.iter().for_each(|&site| self.apply(&mut totals, Move { close: None, open: Some(site) }));
        totals
    }

    pub fn apply(&self, totals: &mut Totals, step: Move) {
        totals.sums = self.sums_after(totals.sums, step);
        self.quotas.apply(&mut totals.tally, step);
    }

    #[inline]
    fn sums_after(&self, mut sums: Sums, step: Move) -> Sums {
        let sites = &self.problem.sites;
        let mut add = |site: usize, sign: f64| {
            sums.count = sums.count.wrapping_add_signed(sign as isize);
            sums.cost += sign * sites.cost[site];
            sums.capacity += sign * sites.capacity[site].min(self.load);
            sums.min_load += sign * sites.min_load[site];
        };
        step.open.into_iter().for_each(|site| add(site, 1.0));
        step.close.into_iter().for_each(|site| add(site, -1.0));
        sums
    }

    /// How far the totals are from the rules after `step`; 0 when they obey them.
    #[inline]
    fn violation_after(&self, totals: &Totals, step: Move) -> f64 {
        let (sums, budget) = (self.sums_after(totals.sums, step), self.problem.rules.budget);
        let over =
            budget.map_or(0.0, |budget| (sums.cost - widen(budget)).max(0.0) / sums.cost.abs().max(tolerance::TINY));
        let short = (self.load - widen(sums.capacity)).max(0.0) / self.load.max(tolerance::TINY);
        let over = over
            + self
                .least_load
                .map_or(0.0, |load| (sums.min_load - widen(load)).max(0.0) / sums.min_load.max(tolerance::TINY));
        let miscounted = excess(sums.count, &(self.fewest..=self.most));
        (4 * miscounted + self.quotas.excess_after(&totals.tally, step)) as f64 + over + short
    }

    /// Whether the count, the budget, the quotas and the totals of load still hold after `step`.
    #[inline]
    pub fn totals_hold(&self, totals: &Totals, step: Move) -> bool {
        self.violation_after(totals, step) == 0.0
    }

    /// Whether `plan`, which obeys the rules and adds up to `totals`, still does after `step`.
    #[inline]
    pub fn allows(&self, plan: &[usize], totals: &Totals, step: Move) -> bool {
        !step.close.is_some_and(|site| self.is_required(site))
            && self.totals_hold(totals, step)
            && step.open.is_none_or(|site| self.clashes(plan, site, step.close).next().is_none())
    }

    pub fn is_over_budget(&self, totals: &Totals) -> bool {
        self.problem.rules.budget.is_some_and(|budget| totals.sums.cost > widen(budget))
    }

    /// Whether an unfinished plan with these totals is within the budget and leaves enough places for the quotas.
    pub fn can_be_finished(&self, totals: &Totals) -> bool {
        !self.is_over_budget(totals)
            && self.quotas.still_needed(&totals.tally).is_some_and(|needed| totals.sums.count + needed <= self.most)
    }

    /// Whether `site` can join an unfinished `plan`.
    pub fn has_room_for(&self, plan: &[usize], site: usize) -> bool {
        self.has_room_with(plan, &self.totals(plan), site)
    }

    /// The same, given the plan's totals.
    pub fn has_room_with(&self, plan: &[usize], totals: &Totals, site: usize) -> bool {
        let mut totals = totals.clone();
        self.apply(&mut totals, Move { close: None, open: Some(site) });
        self.can_be_finished(&totals) && self.clashes(plan, site, None).next().is_none()
    }

    /// The required sites, and then each of `wanted` in turn that there is room for, up to `count` in all.
    pub fn filled(&self, wanted: impl Iterator<Item = usize>, count: usize) -> Vec<usize> {
        let (mut plan, mut totals) = (self.required.clone(), self.totals(&self.required));
        for site in wanted {
            if plan.len() >= count && (plan.len() >= self.most || self.holds(&totals)) {
                break;
            }
            if self.has_room_with(&plan, &totals, site) {
                self.apply(&mut totals, Move { close: None, open: Some(site) });
                plan.push(site);
            }
        }
        plan
    }

    /// Whether the count, the budget, the quotas and the totals of load hold.
    pub fn holds(&self, totals: &Totals) -> bool {
        self.totals_hold(totals, NO_MOVE)
    }

    /// Whether a plan of usable sites, with the required ones in it, obeys the other rules.
    pub fn contains(&self, plan: &[usize]) -> bool {
        self.holds(&self.totals(plan))
            && (1..plan.len()).all(|at| self.clashes(&plan[..at], plan[at], None).next().is_none())
    }

    /// A number of sites, with small plans as likely as large ones on a log scale.
    pub fn any_count(&self, rng: &mut Rng) -> usize {
        let most = self.most.min(self.typical_count() * 4).max(self.fewest);
        let count = self.fewest as f64 * ((most + 1) as f64 / self.fewest as f64).powf(rng.random());
        (count as usize).clamp(self.fewest, most)
    }

    /// `sites` with the required ones added and the barred ones taken out, and then cut or filled at random to `count`.
    pub fn resized(&self, sites: impl IntoIterator<Item = usize>, count: usize, rng: &mut Rng) -> Vec<usize> {
        let mut free =
            Plan::new(sites.into_iter().filter(|&site| self.is_usable(site) && !self.is_required(site))).to_vec();
        let places = count.clamp(self.fewest, self.most) - self.required.len();
        if free.len() > places {
            free.shuffle(rng);
            free.truncate(places);
        }
        while free.len() < places {
            let site = self.any_site(rng);
            if !free.contains(&site) && !self.is_required(site) {
                free.push(site);
            }
        }
        free.extend(&self.required);
        free
    }

    pub fn any_plan(&self, rng: &mut Rng) -> Plan {
        let count = self.any_count(rng);
        let kept: Vec<usize> = self.existing.sample(rng, *self.kept.start()).copied().collect();
        self.repaired(self.resized(kept, count, rng), rng)
    }

    /// A plan near `sites` that obeys the rules, if a short search finds one; else the nearest miss.
    pub fn repaired(&self, sites: impl IntoIterator<Item = usize>, rng: &mut Rng) -> Plan {
        self.repaired_within(sites, 40, rng)
    }

    /// Min-conflicts search, of at most `steps` more than the plan has sites.
    pub fn repaired_within(&self, sites: impl IntoIterator<Item = usize>, steps: usize, rng: &mut Rng) -> Plan {
        let sites = Plan::new(sites);
        let mut plan = self.resized(sites.iter().copied(), sites.len(), rng);
        for _ in 0..steps + plan.len() {
            work::spend(plan.len() * (plan.len().min(50) + OPTIONS * 4));
            let (totals, free) = (self.totals(&plan), plan.iter().copied().filter(|&site| !self.is_required(site)));
            let mut culprits: Vec<usize> =
                free.clone().filter(|&site| self.clashes(&plan, site, None).next().is_some()).collect();
            let crowded = !culprits.is_empty();
            let before = self.violation_after(&totals, NO_MOVE);
            if !crowded && before == 0.0 {
                break;
            }
            let broken = self.quotas.broken(&totals.tally).choose(rng);
            if !crowded {
                // A group with too many gives one up. For one with too few, a site that no other group needs makes way.
                let is_to_blame = |site: &usize| {
                    broken.is_none_or(|(group, is_over)| group.sites.binary_search(site).is_ok() == is_over)
                };
                culprits.extend(free.filter(is_to_blame));
                let reliance = |site: &usize| self.quotas.reliance_on(&totals.tally, *site);
                if let Some(least) =
                    culprits.iter().map(reliance).min().filter(|_| broken.is_some() && rng.random_ratio(3, 4))
                {
                    culprits.retain(|site| reliance(site) == least);
                }
            }
            let close = culprits.choose(rng).copied();
            let pool = broken.filter(|(_, is_over)| !is_over).map_or(&self.usable, |(group, _)| &group.sites);
            let options: Vec<usize> = pool.sample(rng, OPTIONS).copied().filter(|site| !plan.contains(site)).collect();
            let swaps = options.iter().flat_map(|&open| [close, None].map(|close| Move { close, open: Some(open) }));
            let freed = close.map_or(0, |site| self.clashes(&plan, site, None).count()) as f64;
            let change = |step: Move| {
                let added = step.open.map_or(0, |site| self.clashes(&plan, site, step.close).count()) as f64;
                added - step.close.map_or(0.0, |_| freed) + self.violation_after(&totals, step) - before
            };
            let best = swaps
                .chain(close.map(|_| Move { close, open: None }))
                .map(|step| (change(step), step))
                .min_by(|a, b| a.0.total_cmp(&b.0));
            // Now and then a step for the worse leads out of a dead end.
            if let Some((_, step)) =
                best.filter(|&(change, _)| change <= 0.0 || (change <= 1.0 && rng.random_ratio(1, 12)))
            {
                plan.retain(|&site| Some(site) != step.close);
                plan.extend(step.open);
            }
        }
        Plan::new(plan)
    }
}
