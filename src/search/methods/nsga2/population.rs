//! The operators of NSGA-II: sorting into fronts, crowding, tournament, crossover and mutation.

use rand::RngExt;

use super::crossover::{Crossover, geographic, single_point};
use crate::evaluate::{Scored, Values};
use crate::model::Plan;
use crate::search::context::Context;
use crate::search::front::{by_objectives, no_worse};
use crate::search::local::random_move;
use crate::search::{Rng, SearchSettings};
use crate::sort::Sort;

const SIZE: usize = 200;
const CROSSOVER: f64 = 0.9;
const MUTATION: f64 = 0.5;

/// In the memetic form: the share of mutations that go to a nearby site, and the fathers that a mother chooses among.
const SHORT_MUTATIONS: f64 = 0.7;
const SUITORS: usize = 2;

pub struct Population {
    pub size: usize,
    crossover: f64,
    mutation: f64,
    /// Best first: by front, and within a front the loneliest first.
    members: Vec<Scored>,
}

impl Population {
    pub fn new(settings: &SearchSettings) -> Self {
        Self {
            size: settings.population.unwrap_or(SIZE),
            crossover: settings.tuning.crossover.unwrap_or(CROSSOVER),
            mutation: settings.tuning.mutation.unwrap_or(MUTATION),
            members: Vec::new(),
        }
    }

    pub fn members(&self) -> &[Scored] {
        &self.members
    }

    /// Elitist survival: the best of the members and the `newcomers` together.
    pub fn admit(&mut self, newcomers: impl IntoIterator<Item = Scored>, objectives: usize) {
        let (feasible, mut infeasible): (Vec<_>, Vec<_>) =
            self.members.drain(..).chain(newcomers).partition(Scored::feasible);
        for front in fronts(feasible) {
            if self.members.len() >= self.size {
                break;
            }
            let mut crowded: Vec<(f64, Scored)> = crowding(&front, objectives).into_iter().zip(front).collect();
            crowded.sort_falling(|it| it.0);
            self.members.extend(crowded.into_iter().map(|(_, member)| member));
        }
        infeasible.sort_with(|a, b| a.violation.total_cmp(&b.violation));
        self.members.extend(infeasible);
        self.members.truncate(self.size);
    }

    fn tournament(&self, rng: &mut Rng) -> &Scored {
        &self.members[rng.random_range(0..self.members.len()).min(rng.random_range(0..self.members.len()))]
    }

    /// Whether children can differ from their parents.
    pub fn can_breed(&self) -> bool {
        self.crossover + self.mutation > 0.0
    }

    pub fn textbook_child(&self, context: &Context, rng: &mut Rng) -> Plan {
        self.cross(context, [self.tournament(rng), self.tournament(rng)], single_point, 0.0, rng)
    }

    /// A child and its mother. The father is the nearer to her in values of two, as plans from far ends of the front
    /// have little to give each other.
    pub fn child(&self, context: &Context, scale: &Values, rng: &mut Rng) -> (Plan, &Scored) {
        let mother = self.tournament(rng);
        let apart = |other: &Scored| {
            (0..scale.len()).map(|at| ((other.values[at] - mother.values[at]) / scale[at]).abs()).sum::<f64>()
        };
        let suitors = (0..SUITORS).map(|_| self.tournament(rng)).filter(|other| other.plan != mother.plan);
        let father = suitors.min_by(|a, b| apart(a).total_cmp(&apart(b))).unwrap_or(mother);
        (self.cross(context, [mother, father], geographic, SHORT_MUTATIONS, rng), mother)
    }

    /// A child with no repeated or barred site. A mutation goes to a nearby site with a chance of `short`.
    fn cross(
        &self,
        context: &Context,
        [mother, father]: [&Scored; 2],
        crossover: Crossover,
        short: f64,
        rng: &mut Rng,
    ) -> Plan {
        let sites = if rng.random_bool(self.crossover) {
            crossover(context, &mother.plan, &father.plan, rng)
        } else {
            mother.plan.to_vec()
        };
        let child = Plan::new(context.feasible_set.resized(sites.iter().copied(), sites.len(), rng));
        let mutation = rng.random_bool(self.mutation).then(|| random_move(context, &child, short, rng)).flatten();
        mutation.map_or(child.clone(), |step| child.after(step))
    }
}

/// Non-dominated sorting. Taken in order of their values, members can only be dominated by earlier ones.
fn fronts(mut members: Vec<Scored>) -> Vec<Vec<Scored>> {
    members.sort_with(|a, b| by_objectives(&a.values, &b.values));
    let mut fronts: Vec<Vec<Scored>> = Vec::new();
    for member in members {
        let dominates = |other: &Scored| no_worse(&other.values, &member.values) && other.values != member.values;
        let rank = fronts.partition_point(|front| front.iter().rev().any(dominates));
        fronts.resize_with(fronts.len().max(rank + 1), Vec::new);
        fronts[rank].push(member);
    }
    fronts
}

/// Each member's distance to its neighbours, summed over the objectives; infinite at the ends, and 0 for a repeat.
fn crowding(front: &[Scored], objectives: usize) -> Vec<f64> {
    let mut distance = vec![0.0; front.len()];
    let mut order: Vec<usize> =
        (0..front.len()).filter(|&at| at == 0 || front[at].values != front[at - 1].values).collect();
    for objective in 0..objectives {
        let value = |at: usize| front[at].values[objective];
        order.sort_rising(|&it| value(it));
        let (first, last) = (order[0], order[order.len() - 1]);
        let range = (value(last) - value(first)).max(f64::MIN_POSITIVE);
        order.windows(3).for_each(|three| distance[three[1]] += (value(three[2]) - value(three[0])) / range);
        (distance[first], distance[last]) = (f64::INFINITY, f64::INFINITY);
    }
    distance
}
