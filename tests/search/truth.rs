//! The manual's definitions, worked out the slow way.

use super::case::{Case, Goal, LANDMARK, Place};
use super::close;

fn distance(a: Place, b: Place) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// Every way to choose `count` of `items`.
fn subsets(items: &[usize], count: usize) -> Vec<Vec<usize>> {
    match items {
        _ if count == 0 => vec![Vec::new()],
        [] => Vec::new(),
        [first, rest @ ..] => subsets(rest, count - 1)
            .into_iter()
            .map(|set| [vec![*first], set].concat())
            .chain(subsets(rest, count))
            .collect(),
    }
}

impl Goal {
    pub fn sign(self) -> f64 {
        use Goal::*;
        if matches!(self, Travel | Worst | TotalCost | Count | Near | Gini | Changes) { 1.0 } else { -1.0 }
    }
}

/// A home's site, or `None`, for each home.
type Allocation = Vec<Option<usize>>;

impl Case {
    fn trip(&self, home: usize, site: usize) -> f64 {
        distance(self.homes[home].at, self.sites[site].at)
    }

    fn having(&self, statuses: &[&str]) -> Vec<usize> {
        (0..self.sites.len()).filter(|&site| statuses.contains(&self.sites[site].status)).collect()
    }

    fn obeys_rules(&self, plan: &[usize]) -> bool {
        let opens = |site: &usize| plan.contains(site);
        let crowds = |new: usize| {
            plan.iter().any(|&other| {
                other != new && Some(distance(self.sites[new].at, self.sites[other].at)) <= self.min_spacing
            })
        };
        (self.open[0]..=self.open[1]).contains(&plan.len())
            && self.having(&["required"]).iter().chain(&self.require).all(opens)
            && !self.having(&["rival", "forbidden"]).iter().chain(&self.forbid).any(opens)
            && !self.having(&["candidate"]).into_iter().filter(opens).any(crowds)
            && self.budget.is_none_or(|budget| plan.iter().map(|&site| self.sites[site].cost).sum::<f64>() <= budget)
            && self
                .max_closed
                .is_none_or(|most| self.having(&["existing"]).iter().filter(|site| !opens(site)).count() <= most)
    }

    /// Whether every plan that obeys the rules serves everybody who could be charged.
    pub fn has_room_for_all(&self) -> bool {
        let strict = Self { unserved_cost: None, goals: vec![Goal::Travel], ..self.clone() };
        let (all, counts) = ((0..self.sites.len()).collect::<Vec<_>>(), self.open[0]..=self.open[1]);
        counts
            .flat_map(|count| subsets(&all, count))
            .all(|plan| !self.obeys_rules(&plan) || strict.values(&plan).is_some())
    }

    /// Without capacities, a home's load is its weight.
    fn is_empty(&self, home: usize) -> bool {
        self.homes[home].weight == 0.0 && (!self.capacities || self.homes[home].load == 0.0)
    }

    /// Where a home may go, and what the allocation counts for it.
    fn options(&self, home: usize, plan: &[usize]) -> Vec<(f64, Option<usize>)> {
        let option = |&site: &usize| {
            let suits = !self.preferences || ["", self.sites[site].kind].contains(&self.homes[home].prefers);
            let trip = Some(self.trip(home, site)).filter(|&trip| self.max_travel.is_none_or(|limit| trip <= limit))?;
            Some((trip + if suits { 0.0 } else { self.mismatch_cost? }, Some(site)))
        };
        let mut options: Vec<_> =
            plan.iter().filter_map(option).chain(self.unserved_cost.map(|cost| (cost, None))).collect();
        options.sort_by(|a, b| a.0.total_cmp(&b.0));
        let needs_everybody = |goal: &Goal| [Goal::Travel, Goal::Worst, Goal::TotalCost, Goal::Gini].contains(goal);
        if self.is_empty(home)
            || (!self.capacities && self.max_travel.is_none() && !self.goals.iter().any(needs_everybody))
        {
            options.push((0.0, None));
        }
        options.truncate(if self.capacities && !self.is_empty(home) { usize::MAX } else { 1 });
        options
    }

    /// The cheapest way to complete `done`, and its cost.
    fn allocate(&self, plan: &[usize], done: &mut Allocation) -> Option<(f64, Allocation)> {
        let Some(home) = self.homes.get(done.len()) else { return Some((0.0, done.clone())) };
        let options = self.options(done.len(), plan);
        let complete = |(cost, site): (f64, Option<usize>)| {
            done.push(site);
            let load: f64 =
                done.iter().zip(&self.homes).filter(|(at, _)| **at == site).map(|(_, home)| home.load).sum();
            let fits = !self.capacities || site.is_none_or(|site| load <= self.sites[site].capacity);
            let rest = fits.then(|| self.allocate(plan, done)).flatten();
            done.pop();
            rest.map(|(total, allocation)| {
                (total + if home.weight > 0.0 { home.weight * cost } else { 1e-8 * cost.min(1e4) }, allocation)
            })
        };
        options.into_iter().filter_map(complete).min_by(|a, b| a.0.total_cmp(&b.0))
    }

    fn captured(&self, plan: &[usize], reply: &[usize], huff: bool) -> f64 {
        let rivals = self.having(&["rival"]);
        let share = |home: usize| {
            let nearest =
                |sites: &[usize]| sites.iter().map(|&site| self.trip(home, site)).fold(f64::INFINITY, f64::min);
            let pull = |sites: &[usize]| {
                sites
                    .iter()
                    .map(|&site| self.sites[site].appeal / self.trip(home, site).max(1.0).powf(1.5))
                    .sum::<f64>()
            };
            match huff {
                true => pull(plan) / (pull(plan) + pull(&rivals) + pull(reply)),
                false => f64::from(nearest(plan) < nearest(&rivals) && nearest(plan) <= nearest(reply)),
            }
        };
        self.homes.iter().enumerate().map(|(at, home)| home.weight * share(at)).sum()
    }

    fn value(&self, goal: Goal, plan: &[usize], allocation: &Allocation) -> f64 {
        let homes = || 0..self.homes.len();
        let weighted =
            |term: &dyn Fn(usize) -> f64| homes().map(|home| self.homes[home].weight * term(home)).sum::<f64>();
        let of_sites = |term: &dyn Fn(usize) -> f64| plan.iter().map(|&site| term(site)).sum::<f64>();
        let trip =
            |home: usize| allocation[home].map_or(self.unserved_cost.unwrap_or(0.0), |site| self.trip(home, site));
        let to_landmark = |site: usize| distance(self.sites[site].at, LANDMARK);
        match goal {
            Goal::Travel => weighted(&trip),
            Goal::Worst => {
                homes().filter(|&home| !self.is_empty(home) || allocation[home].is_some()).map(trip).fold(0.0, f64::max)
            }
            Goal::Coverage => weighted(&|home| f64::from(allocation[home].is_some() && trip(home) <= 300.0)),
            Goal::Decay => weighted(&|home| {
                let trips = plan.iter().map(|&site| self.trip(home, site)).filter(|&trip| trip <= 500.0);
                1.0 - trips.map(|trip| 1.0 - (-0.003 * trip).exp()).product::<f64>()
            }),
            Goal::TotalCost => of_sites(&|site| self.sites[site].cost) + 0.25 * weighted(&trip),
            Goal::Count => plan.len() as f64,
            Goal::MostAppeal => of_sites(&|site| self.sites[site].appeal),
            Goal::Near | Goal::Far => of_sites(&to_landmark),
            Goal::NearDecay => of_sites(&|site| (-0.002 * to_landmark(site)).exp()),
            Goal::Dispersion => subsets(plan, 2)
                .iter()
                .map(|pair| distance(self.sites[pair[0]].at, self.sites[pair[1]].at))
                .reduce(f64::min)
                .unwrap_or(0.0),
            Goal::Gini => {
                weighted(&|a| weighted(&|b| (trip(a) - trip(b)).abs())) / (2.0 * weighted(&|_| 1.0) * weighted(&trip))
            }
            Goal::Changes => {
                let today = self.having(&["existing", "required"]);
                (0..self.sites.len()).filter(|site| today.contains(site) != plan.contains(site)).count() as f64
            }
            Goal::Preference => weighted(&|home| {
                f64::from(allocation[home].is_some_and(|site| self.sites[site].kind == self.homes[home].prefers))
            }),
            Goal::Capture { huff, reply } => {
                let free: Vec<usize> =
                    self.having(&["candidate"]).into_iter().filter(|site| !plan.contains(site)).collect();
                subsets(&free, reply.min(free.len()))
                    .iter()
                    .map(|reply| self.captured(plan, reply, huff))
                    .fold(f64::INFINITY, f64::min)
            }
        }
    }

    /// A plan's values, or `None` if it is infeasible.
    pub fn values(&self, plan: &[usize]) -> Option<Vec<f64>> {
        let (_, allocation) = self.obeys_rules(plan).then(|| self.allocate(plan, &mut Vec::new()))??;
        Some(self.goals.iter().map(|&goal| self.value(goal, plan, &allocation)).collect())
    }

    pub fn no_worse(&self, a: &[f64], b: &[f64]) -> bool {
        self.goals.iter().zip(a.iter().zip(b)).all(|(goal, (&a, &b))| goal.sign() * (a - b) <= 0.0 || close(&[a], &[b]))
    }

    pub fn exact_front(&self) -> Vec<Vec<f64>> {
        let all: Vec<usize> = (0..self.sites.len()).collect();
        let plans = (self.open[0]..=self.open[1]).flat_map(|count| subsets(&all, count));
        super::front_of(plans.filter_map(|plan| self.values(&plan)), |a, b| self.no_worse(a, b))
    }
}
