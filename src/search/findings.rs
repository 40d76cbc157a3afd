//! What a search has found: the front, the infeasible plan nearest to being feasible, and the plans already judged.

use rand::RngExt;
use rustc_hash::FxHashMap;

use super::Rng;
use super::activity::{Activity, Ledger};
use super::front::{Archive, thin};
use crate::allocate::scramble;
use crate::evaluate::{Scored, Scorer, Values};
use crate::model::Move;

/// The memory of judged plans is emptied beyond this many.
const MOST_JUDGED: usize = 600_000;

/// A plan moves the front by its lead to this power, as one far ahead also opens the way to others. No lead counts for
/// more than this share of an objective's range.
const LEAD_POWER: f64 = 1.5;
const LARGEST_LEAD: f64 = 0.1;

/// By fingerprint, plans that the front has been offered or is sure to beat, with the score if it was dear.
pub type Judged = FxHashMap<u64, Option<Box<Scored>>>;

pub struct Findings {
    front: Archive<Scored>,
    /// Ids of plans that joined the front, and whose neighbours have not all been seen.
    unexplored: Vec<usize>,
    nearest_miss: Option<Scored>,
    judged: Judged,
    /// How many plans have ever joined the front.
    arrivals: usize,
    /// By id, the activity that found each of them.
    origins: Vec<Activity>,
    pub activity: Activity,
    pub ledger: Ledger,
    /// The sum, over the arrivals, of how far each moved the front.
    progress: f64,
    /// Whether plans were dropped to save memory.
    is_thinned: bool,
    /// See [`super::Trace`]. `None` unless one is asked for.
    events: Option<Vec<Option<Values>>>,
}

impl Findings {
    pub fn new(scorer: &Scorer, traces: bool) -> Self {
        let (unexplored, nearest_miss, judged, arrivals, is_thinned) = Default::default();
        let (front, events) = (Archive::new(scorer.resolution()), traces.then(Vec::new));
        let (origins, activity, ledger, progress) = Default::default();
        Self {
            front,
            unexplored,
            nearest_miss,
            judged,
            arrivals,
            origins,
            activity,
            ledger,
            progress,
            is_thinned,
            events,
        }
    }

    pub fn front(&self) -> &Archive<Scored> {
        &self.front
    }

    pub fn nearest_miss(&self) -> Option<&Scored> {
        self.nearest_miss.as_ref()
    }

    pub fn arrivals(&self) -> usize {
        self.arrivals
    }

    pub fn is_thinned(&self) -> bool {
        self.is_thinned
    }

    pub fn events(&self) -> &[Option<Values>] {
        self.events.as_deref().unwrap_or_default()
    }

    /// Puts a plan on the front, if it belongs there.
    pub fn offer(&mut self, scored: Scored) {
        if !scored.feasible() {
            let nearer = self.nearest_miss.take().filter(|miss| miss.violation <= scored.violation);
            self.nearest_miss = nearer.or(Some(scored));
        } else if !self.front.covers(&scored.values) {
            let (values, scale) = (scored.values, self.front.span().scale());
            // The additive ε-indicator: the least by which any plan on the front is behind this one in something.
            let behind =
                |other: &Values| (0..values.len()).map(|at| (other[at] - values[at]) / scale[at]).fold(0.0, f64::max);
            self.progress += self.front.least(behind).map_or(0.0, |(_, lead)| lead.min(LARGEST_LEAD).powf(LEAD_POWER));
            self.unexplored.extend(self.front.insert(&values, scored));
            self.events.iter_mut().for_each(|events| events.push(Some(values)));
            self.origins.push(self.activity);
            self.ledger.of(self.activity).found += 1;
            self.arrivals += 1;
        }
    }

    pub fn progress(&self) -> f64 {
        self.progress
    }

    /// The activity that found each plan on the front, in the front's order.
    pub fn origins(&self) -> impl Iterator<Item = Activity> {
        self.front.ids().map(|id| self.origins[id])
    }

    /// Makes the front just the best of `plans`, for methods that keep no archive.
    pub fn replace_front<'p>(&mut self, plans: impl IntoIterator<Item = &'p Scored>) {
        self.front.clear();
        self.unexplored.clear();
        self.origins.clear();
        self.events.iter_mut().for_each(|events| events.push(None));
        plans.into_iter().for_each(|scored| self.offer(scored.clone()));
    }

    /// Thins the front to half of `most` plans if it has more than that, and forgets the judged plans if they are many.
    pub fn limit_memory(&mut self, objectives: usize, most: usize) {
        if self.judged.len() > MOST_JUDGED {
            self.judged.clear();
        }
        if self.front.len() > most {
            let values: Vec<&Values> = self.front.iter().map(|scored| &scored.values).collect();
            self.front.keep(&thin(&values, objectives, most / 2));
            self.is_thinned = true;
        }
    }

    pub fn judged(&self) -> &Judged {
        &self.judged
    }

    pub fn has_judged(&self, fingerprint: u64) -> bool {
        self.judged.contains_key(&fingerprint)
    }

    pub fn add_judged(&mut self, judged: impl Iterator<Item = (u64, Option<Box<Scored>>)>) {
        self.judged.extend(judged);
    }

    /// Whether the neighbours of every plan on the front have been seen.
    pub fn is_explored(&self) -> bool {
        self.unexplored.is_empty()
    }

    /// Takes the ids of at most `most` unexplored plans that are still on the front, at random.
    pub fn take_unexplored(&mut self, most: usize, rng: &mut Rng) -> Vec<usize> {
        let mut taken = Vec::new();
        while taken.len() < most && !self.unexplored.is_empty() {
            let id = self.unexplored.swap_remove(rng.random_range(0..self.unexplored.len()));
            taken.extend(self.front.get(id).map(|_| id));
        }
        taken
    }

    pub fn explore_again(&mut self, ids: Vec<usize>) {
        self.unexplored.extend(ids);
    }
}

/// A hash of a set of sites that can be updated move by move (Zobrist hashing).
pub fn fingerprint(plan: &[usize]) -> u64 {
    plan.iter().fold(0, |print, &site| fingerprint_after(print, Move { close: None, open: Some(site) }))
}

#[inline]
pub fn fingerprint_after(print: u64, step: Move) -> u64 {
    let mark =
        |site: Option<usize>| site.map_or(0, |site| scramble((site as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15)));
    print ^ mark(step.close) ^ mark(step.open)
}
