//! The Lagrangian dual of a [`Programme`], with a multiplier λ for each row and μ ≥ 0 for each constraint:
//!
//! L = constant + Σ λ − Σ μ · limit + the least Σ over open candidates of (fixed cost + Σ μ · coefficient − gain).
//!
//! It is raised by the volume algorithm, a subgradient method whose memory is also a fractional plan (Barahona and
//! Anbil 2000).

use super::constraints::Fixing;
use super::knapsack::Item;
use super::programme::Programme;
use crate::model::{tolerance, work};
use crate::parallel;

/// Aiming this share past the best plan lets the bound reach it, and not only approach it.
const OVERSHOOT: f64 = 1e-4;
/// A step has made progress if it closes this share of the gap.
const PROGRESS: f64 = 1e-6;
/// What the step length is multiplied by after progress and for want of it, and its limit.
const LENGTHEN: f64 = 1.15;
const SHORTEN: f64 = 0.62;
const LONGEST: f64 = 2.0;
/// The most that a subgradient counts in the mean direction, the steps after which that has halved, and the least as a
/// share of the most.
const FIRST_SHARE: f64 = 0.15;
const STEPS_TO_HALVE: f64 = 400.0;
const LEAST_SHARE: f64 = 0.125;
/// A programme is shared among idle threads in parts of about this many entries.
const ENTRIES_A_PART: usize = 100_000;

/// The subproblem's answer at some multipliers.
#[derive(Clone, Default)]
pub struct Dual {
    /// The rows' and then the constraints'.
    pub multipliers: Vec<f64>,
    /// No plan costs less.
    pub value: f64,
    /// What opening each candidate adds to the value.
    pub worth: Vec<f64>,
    pub open: Vec<usize>,
}

#[derive(Default)]
pub struct Ascent {
    pub best: Dual,
    trial: Dual,
    /// The mean, over recent steps, of each candidate's opening.
    pub opened: Vec<f64>,
    /// The same of the subgradient: how far each row is from being served once, and each constraint from its limit.
    direction: Vec<f64>,
    subgradient: Vec<f64>,
    /// How far each multiplier moves beside the others; and the same, but 0 where it is pressed against a limit.
    paces: Vec<f64>,
    free_paces: Vec<f64>,
    /// Each candidate's latest price on load.
    prices: Vec<f64>,
    items: Vec<Item>,
    pub length: f64,
    /// Steps without progress after which the length is cut.
    patience: usize,
    idle: usize,
    steps: usize,
}

impl Ascent {
    /// Starts afresh from `multipliers`. Any that are missing are 0.
    pub fn restart(
        &mut self,
        programme: &Programme,
        fixings: &[Fixing],
        multipliers: impl Iterator<Item = f64>,
        length: f64,
        patience: usize,
    ) {
        (self.length, self.patience, self.idle, self.steps) = (length, patience, 0, 0);
        self.best.multipliers = multipliers
            .zip(programme.ceilings.iter().chain(std::iter::repeat(&f64::INFINITY)))
            .map(|(start, &most)| start.min(most))
            .collect();
        self.prices.resize(fixings.len(), 0.0);
        self.reassess(programme, fixings);
        self.direction.clone_from(&self.subgradient);
        self.opened = vec![0.0; fixings.len()];
        self.best.open.iter().for_each(|&candidate| self.opened[candidate] = 1.0);
    }

    /// Takes in new constraints and fixings, and makes every candidate's worth exact.
    pub fn reassess(&mut self, programme: &Programme, fixings: &[Fixing]) {
        let count = programme.paces.len() + programme.constraints.all.len();
        if self.paces.len() != count {
            // A constraint's multiplier stands against those of all the rows that its sites serve.
            let of_a_site = programme.paces.iter().sum::<f64>().max(1.0) / programme.typical_count as f64;
            let paces = programme.constraints.all.iter().map(|it| of_a_site / it.limit.abs().max(1.0));
            self.paces = programme.paces.iter().copied().chain(paces).collect();
        }
        self.best.multipliers.resize(count, 0.0);
        self.direction.resize(count, 0.0);
        self.trial.multipliers.clone_from(&self.best.multipliers);
        if programme.limits_loads() {
            (0..fixings.len())
                .filter(|&candidate| fixings[candidate] != Fixing::Closed)
                .for_each(|candidate| self.clear_price(programme, candidate));
        }
        self.solve_trial(programme, fixings);
        self.best.clone_from(&self.trial);
    }

    fn clear_price(&mut self, programme: &Programme, candidate: usize) {
        let column = &programme.columns[candidate];
        if column.limits_load() {
            self.prices[candidate] = column.clearing_price(&self.trial.multipliers, &programme.loads, &mut self.items);
        }
    }

    fn worth(programme: &Programme, multipliers: &[f64], candidate: usize, price: f64) -> f64 {
        let of_constraints = &multipliers[programme.paces.len()..];
        let terms = programme.constraints.of_candidate[candidate].iter();
        terms
            .fold(programme.fixed[candidate], |sum, &(at, coefficient)| sum + of_constraints[at as usize] * coefficient)
            - programme.columns[candidate].gain(multipliers, &programme.loads, price)
    }

    /// Solves the subproblem at the trial multipliers, and finds the subgradient there.
    fn solve_trial(&mut self, programme: &Programme, fixings: &[Fixing]) {
        let (multipliers, prices) = (&self.trial.multipliers, &self.prices);
        let worth = |candidate: usize| match fixings[candidate] {
            Fixing::Closed => f64::INFINITY,
            _ => Self::worth(programme, multipliers, candidate, prices[candidate]),
        };
        let size = |candidate: usize| {
            15 + programme.columns[candidate].rows.len() + programme.constraints.of_candidate[candidate].len()
        };
        let entries: usize =
            (0..fixings.len()).filter(|&candidate| fixings[candidate] != Fixing::Closed).map(size).sum();
        work::spend(100 + entries + multipliers.len() * 8);
        if entries < 2 * ENTRIES_A_PART {
            self.trial.worth.clear();
            self.trial.worth.extend((0..fixings.len()).map(worth));
        } else {
            // While it waits, this thread may take up another task, whose work is not ours.
            let size = (fixings.len() * ENTRIES_A_PART).div_ceil(entries);
            let fill = |start, part: &mut [f64]| part.iter_mut().zip(start..).for_each(|(it, at)| *it = worth(at));
            self.trial.worth.resize(fixings.len(), 0.0);
            work::uncounted(|| parallel::for_each_chunk(&mut self.trial.worth, size, fill));
        }
        // An old price makes a candidate look better than it is, so only those that get chosen need a new one.
        let mut is_stale = vec![true; if programme.limits_loads() { fixings.len() } else { 0 }];
        let mut is_possible = self.trial.choose(programme, fixings);
        while let stale = Vec::from_iter(
            self.trial.open.iter().copied().filter(|&at| is_stale.get_mut(at).is_some_and(std::mem::take)),
        ) && !stale.is_empty()
        {
            for candidate in stale {
                self.clear_price(programme, candidate);
                self.trial.worth[candidate] =
                    Self::worth(programme, &self.trial.multipliers, candidate, self.prices[candidate]);
            }
            is_possible = self.trial.choose(programme, fixings);
        }
        self.trial.value = if is_possible { self.trial.total(programme) } else { f64::INFINITY };
        self.subgradient.clear();
        self.subgradient.resize(programme.paces.len(), 1.0);
        self.subgradient.extend(programme.constraints.all.iter().map(|constraint| -constraint.limit));
        let (of_rows, of_constraints) = self.subgradient.split_at_mut(programme.paces.len());
        for &candidate in &self.trial.open {
            programme.columns[candidate].serve(
                &self.trial.multipliers,
                &programme.loads,
                self.prices[candidate],
                of_rows,
            );
            programme.constraints.of_candidate[candidate]
                .iter()
                .for_each(|&(at, coefficient)| of_constraints[at as usize] += coefficient);
        }
    }

    /// Moves the multipliers once towards a value of `target`, the cost of a known plan.
    pub fn step(&mut self, programme: &Programme, fixings: &[Fixing], target: f64) {
        let limits = || {
            let of_rows = programme.ceilings.iter().map(|&ceiling| (programme.floor, ceiling));
            of_rows.chain(std::iter::repeat_n((0.0, f64::INFINITY), programme.constraints.all.len()))
        };
        let (centre, direction) = (&self.best.multipliers, &self.direction);
        self.free_paces.clear();
        self.free_paces.extend(limits().enumerate().map(|(at, (least, most))| {
            let is_pressed =
                (centre[at] <= least) & (direction[at] < 0.0) | (centre[at] >= most) & (direction[at] > 0.0);
            self.paces[at] * f64::from(!is_pressed)
        }));
        let norm = paced(direction, direction, &self.free_paces);
        let gap = (target - self.best.value).max(0.0) + OVERSHOOT * (target - programme.constant).abs();
        let stride = if norm > 0.0 { self.length * gap / norm } else { 0.0 };
        self.trial.multipliers.clear();
        self.trial.multipliers.extend(limits().enumerate().map(|(at, (least, most))| {
            let moved = centre[at] + stride * self.paces[at] * direction[at];
            if moved < least {
                least
            } else if moved > most {
                most
            } else {
                moved
            }
        }));
        self.solve_trial(programme, fixings);

        // The new subgradient gets the share, within limits, that makes the mean direction shortest.
        let (along, size) = (
            paced(&self.subgradient, &self.direction, &self.free_paces),
            paced(&self.subgradient, &self.subgradient, &self.free_paces),
        );
        let most = (FIRST_SHARE / (1.0 + self.steps as f64 / STEPS_TO_HALVE)).max(1.0 / (self.steps + 2) as f64);
        let share = ((norm - along) / (norm - 2.0 * along + size).max(tolerance::TINY)).clamp(most * LEAST_SHARE, most);
        self.direction.iter_mut().zip(&self.subgradient).for_each(|(mean, latest)| *mean += share * (latest - *mean));
        self.opened.iter_mut().for_each(|mean| *mean *= 1.0 - share);
        self.trial.open.iter().for_each(|&candidate| self.opened[candidate] += share);

        self.steps += 1;
        let has_progressed = self.trial.value > self.best.value + PROGRESS * gap;
        self.idle = if has_progressed { 0 } else { self.idle + 1 };
        if has_progressed && along > 0.0 {
            self.length = (self.length * LENGTHEN).min(LONGEST);
        } else if self.idle >= self.patience {
            (self.length, self.idle) = (self.length * SHORTEN, 0);
        }
        if self.trial.value > self.best.value {
            std::mem::swap(&mut self.best, &mut self.trial);
        }
    }
}

/// Σ a · b · pace.
fn paced(a: &[f64], b: &[f64], paces: &[f64]) -> f64 {
    const LANES: usize = 4;
    let mut totals = [0.0; LANES];
    let ([a, b, paces], whole) = ([a, b, paces].map(|all| all.as_chunks::<LANES>()), a.len() / LANES);
    for ((a, b), paces) in a.0[..whole].iter().zip(b.0).zip(paces.0) {
        (0..LANES).for_each(|lane| totals[lane] += a[lane] * b[lane] * paces[lane]);
    }
    a.1.iter().zip(b.1).zip(paces.1).fold(totals.iter().sum(), |sum: f64, ((a, b), pace)| sum + a * b * pace)
}

impl Dual {
    /// Opens the candidates of least worth that the count allows. False if the fixings allow no such count.
    pub fn choose(&mut self, programme: &Programme, fixings: &[Fixing]) -> bool {
        let (open, worth) = (&mut self.open, &self.worth);
        work::spend(fixings.len() * 6);
        open.clear();
        open.extend((0..fixings.len()).filter(|&candidate| fixings[candidate] == Fixing::Open));
        let fixed = open.len();
        open.extend(
            (0..fixings.len()).filter(|&candidate| fixings[candidate] == Fixing::Free && worth[candidate] < 0.0),
        );
        let count = open.len().max(programme.fewest).min(programme.most);
        if open.len() < count {
            open.extend(
                (0..fixings.len()).filter(|&candidate| fixings[candidate] == Fixing::Free && worth[candidate] >= 0.0),
            );
        }
        if (fixed..open.len()).contains(&count) {
            open[fixed..].select_nth_unstable_by(count - fixed, |&a, &b| worth[a].total_cmp(&worth[b]));
        }
        let is_possible = (fixed..=open.len()).contains(&count);
        open.truncate(count);
        is_possible
    }

    /// The value, less what rounding may have added to it.
    pub fn total(&self, programme: &Programme) -> f64 {
        let (of_rows, of_constraints) = self.multipliers.split_at(programme.paces.len());
        let of_limits = of_constraints.iter().zip(&programme.constraints.all).map(|(price, it)| -price * it.limit);
        let terms =
            of_rows.iter().copied().chain(of_limits).chain(self.open.iter().map(|&candidate| self.worth[candidate]));
        let (sum, size) = terms
            .fold((programme.constant, programme.constant.abs()), |(sum, size), term| (sum + term, size + term.abs()));
        sum - size * tolerance::SUM * 3.0
    }

    /// For each free candidate, whether it is open here, and the least cost of a plan that does the opposite.
    pub fn alternatives(&self, programme: &Programme, fixings: &[Fixing]) -> Vec<(usize, bool, f64)> {
        let mut is_open = vec![false; fixings.len()];
        self.open.iter().for_each(|&candidate| is_open[candidate] = true);
        let free = (0..fixings.len()).filter(|&candidate| fixings[candidate] == Fixing::Free);
        // What makes way for one more, and what takes the place of one less. Nothing need, if the count allows.
        let mut last_in = if self.open.len() < programme.most { 0.0 } else { f64::NEG_INFINITY };
        let mut first_out = if self.open.len() > programme.fewest { 0.0 } else { f64::INFINITY };
        for candidate in free.clone() {
            match is_open[candidate] {
                true => last_in = self.worth[candidate].max(last_in),
                false => first_out = self.worth[candidate].min(first_out),
            }
        }
        let rise = |at: usize| if is_open[at] { first_out - self.worth[at] } else { self.worth[at] - last_in };
        free.map(|at| (at, is_open[at], self.value + rise(at) * (1.0 - tolerance::SUM))).collect()
    }
}
