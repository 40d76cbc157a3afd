//! The sets of sites that the rules allow: drawing one, repairing one, and checking one move from it.

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::Rng;
use crate::model::{Instance, Move, Plan, Problem, Status, tolerance, widen, work};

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
    /// How many existing sites must stay.
    pub keep: usize,
    /// The capacity that the open sites need between them.
    load: f64,
    /// A gap that every pair of sites must exceed, beside the rules' own spacing.
    spread: Option<f64>,
    /// Sites whose squared chord is above this never clash; `None` if none do.
    clear: Option<f64>,
}

/// What a plan's sites add up to.
#[derive(Clone, Copy, Default)]
pub struct Totals {
    count: usize,
    cost: f64,
    kept: usize,
    capacity: f64,
}

impl FeasibleSet {
    pub fn new(problem: &Problem) -> Self {
        let (sites, rules) = (&problem.sites, &problem.rules);
        let usable: Vec<usize> = (0..sites.len()).filter(|&site| !rules.bars(sites, site)).collect();
        let (required, today) = (rules.required(sites), sites.with_status(|status| status == Status::Existing).count());
        let (needs_room, keep) = (
            problem.has_capacities() && problem.allocation.unserved_cost.is_none(),
            today.saturating_sub(rules.max_closed.unwrap_or(today)),
        );
        let loads = problem.allocations().map(|source| problem.instance_of(source).demand.load.iter().sum());
        Self {
            existing: usable.iter().copied().filter(|&site| sites.status[site] == Status::Existing).collect(),
            fewest: (*rules.open.start()).max(required.len()).max(keep),
            most: (*rules.open.end()).min(usable.len()),
            keep,
            load: if needs_room { loads.fold(0.0, f64::max) } else { 0.0 },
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
        rules.min_spacing.is_some() || rules.budget.is_some() || self.keep > 0 || self.load > 0.0
    }

    pub fn is_required(&self, site: usize) -> bool {
        self.required.binary_search(&site).is_ok()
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
        self.problem.rules.clash(sites, a, b) || self.spread.is_some_and(|gap| sites.apart(a, b) <= gap)
    }

    /// The sites of `plan`, but for `without`, that `site` is too close to.
    #[inline]
    pub fn clashes(&self, plan: &[usize], site: usize, without: Option<usize>) -> impl Iterator<Item = usize> {
        let spaced = self.problem.sites.positions.as_ref().zip(self.clear);
        let (spots, clear, plan) =
            spaced.map_or((&[][..], 0.0, &[][..]), |((_, spots), clear)| (&spots[..], clear, plan));
        let near = plan.iter().copied().filter(move |&other| spots[site].chord_squared(spots[other]) <= clear);
        near.filter(move |&other| other != site && Some(other) != without && self.clash(site, other))
    }

    pub fn totals(&self, plan: &[usize]) -> Totals {
        plan.iter().fold(Totals::default(), |totals, &site| self.after(totals, Move { close: None, open: Some(site) }))
    }

    #[inline]
    pub fn after(&self, mut totals: Totals, step: Move) -> Totals {
        let sites = &self.problem.sites;
        let parts = |site: usize| {
            (sites.cost[site], usize::from(sites.status[site] == Status::Existing), sites.capacity[site].min(self.load))
        };
        if let Some((cost, kept, capacity)) = step.open.map(parts) {
            totals = Totals {
                count: totals.count + 1,
                cost: totals.cost + cost,
                kept: totals.kept + kept,
                capacity: totals.capacity + capacity,
            };
        }
        if let Some((cost, kept, capacity)) = step.close.map(parts) {
            totals = Totals {
                count: totals.count - 1,
                cost: totals.cost - cost,
                kept: totals.kept - kept,
                capacity: totals.capacity - capacity,
            };
        }
        totals
    }

    /// How far these totals are from the rules; 0 when they obey them.
    #[inline]
    fn violation(&self, totals: Totals) -> f64 {
        let over = self
            .problem
            .rules
            .budget
            .map_or(0.0, |budget| (totals.cost - widen(budget)).max(0.0) / totals.cost.abs().max(tolerance::TINY));
        let short = (self.load - widen(totals.capacity)).max(0.0) / self.load.max(tolerance::TINY);
        let miscounted = self.fewest.saturating_sub(totals.count) + totals.count.saturating_sub(self.most);
        (4 * miscounted + self.keep.saturating_sub(totals.kept)) as f64 + over + short
    }

    /// Whether the count, the budget, the closures and the capacity still hold after `step`.
    #[inline]
    pub fn totals_hold(&self, totals: Totals, step: Move) -> bool {
        self.violation(self.after(totals, step)) == 0.0
    }

    /// Whether `plan`, which obeys the rules and adds up to `totals`, still does after `step`.
    #[inline]
    pub fn allows(&self, plan: &[usize], totals: Totals, step: Move) -> bool {
        !step.close.is_some_and(|site| self.is_required(site))
            && self.totals_hold(totals, step)
            && step.open.is_none_or(|site| self.clashes(plan, site, step.close).next().is_none())
    }

    /// Whether `site` can join an unfinished `plan` without breaking the spacing or the budget, or taking a place
    /// that an existing site needs.
    pub fn has_room_for(&self, plan: &[usize], site: usize) -> bool {
        let totals = self.after(self.totals(plan), Move { close: None, open: Some(site) });
        self.problem.rules.budget.is_none_or(|budget| totals.cost <= widen(budget))
            && totals.count + self.keep.saturating_sub(totals.kept) <= self.most
            && self.clashes(plan, site, None).next().is_none()
    }

    /// Whether a plan of usable sites, with the required ones in it, obeys the other rules.
    pub fn contains(&self, plan: &[usize]) -> bool {
        self.violation(self.totals(plan)) == 0.0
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
        let kept: Vec<usize> = self.existing.sample(rng, self.keep).copied().collect();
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
            if !crowded && self.violation(totals) == 0.0 {
                break;
            }
            let too_few_kept = totals.kept < self.keep;
            if !crowded {
                culprits.extend(free.filter(|site| !too_few_kept || self.existing.binary_search(site).is_err()));
            }
            let close = culprits.choose(rng).copied();
            let pool = if too_few_kept { &self.existing } else { &self.usable };
            let options: Vec<usize> = pool.sample(rng, OPTIONS).copied().filter(|site| !plan.contains(site)).collect();
            let swaps = options.iter().flat_map(|&open| [close, None].map(|close| Move { close, open: Some(open) }));
            let freed = close.map_or(0, |site| self.clashes(&plan, site, None).count()) as f64;
            let change = |step: Move| {
                let added = step.open.map_or(0, |site| self.clashes(&plan, site, step.close).count()) as f64;
                added - step.close.map_or(0.0, |_| freed) + self.violation(self.after(totals, step))
                    - self.violation(totals)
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
