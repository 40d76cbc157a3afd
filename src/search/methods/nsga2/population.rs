//! The operators of NSGA-II: sorting into fronts, crowding, tournament, crossover and mutation.

use rand::RngExt;

use crate::evaluate::Scored;
use crate::model::Plan;
use crate::search::context::Context;
use crate::search::front::{by_objectives, no_worse};
use crate::search::local::random_move;
use crate::search::{Rng, SearchSettings};

const SIZE: usize = 200;
const CROSSOVER: f64 = 0.9;
const MUTATION: f64 = 0.5;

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
            crowded.sort_by(|a, b| b.0.total_cmp(&a.0));
            self.members.extend(crowded.into_iter().map(|(_, member)| member));
        }
        infeasible.sort_by(|a, b| a.violation.total_cmp(&b.violation));
        self.members.extend(infeasible);
        self.members.truncate(self.size);
    }

    fn tournament(&self, rng: &mut Rng) -> &Scored {
        &self.members[rng.random_range(0..self.members.len()).min(rng.random_range(0..self.members.len()))]
    }

    /// A child with no repeated or barred site, and its first parent.
    pub fn child(&self, context: &Context, rng: &mut Rng) -> (Plan, &Scored) {
        let (mother, father) = (self.tournament(rng), self.tournament(rng));
        let mut sites = mother.plan.to_vec();
        if rng.random_bool(self.crossover) {
            sites.truncate(rng.random_range(1..=sites.len()));
            sites.extend(father.plan.iter().skip(sites.len()));
        }
        let child = Plan::new(context.feasible_set.resized(sites.iter().copied(), sites.len(), rng));
        let mutation = rng.random_bool(self.mutation).then(|| random_move(context, &child, 0.0, rng)).flatten();
        (mutation.map_or(child.clone(), |step| child.after(step)), mother)
    }
}

/// Non-dominated sorting. Taken in order of their values, members can only be dominated by earlier ones.
fn fronts(mut members: Vec<Scored>) -> Vec<Vec<Scored>> {
    members.sort_by(|a, b| by_objectives(&a.values, &b.values));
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
        order.sort_by(|&a, &b| value(a).total_cmp(&value(b)));
        let (first, last) = (order[0], order[order.len() - 1]);
        let range = (value(last) - value(first)).max(f64::MIN_POSITIVE);
        order.windows(3).for_each(|three| distance[three[1]] += (value(three[2]) - value(three[0])) / range);
        (distance[first], distance[last]) = (f64::INFINITY, f64::INFINITY);
    }
    distance
}
