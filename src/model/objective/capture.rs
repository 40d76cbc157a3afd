//! `capture`: the weight won from rivals, who may answer with new sites of their own.
//!
//! By the nearest rule it is Σ w over the points that are nearer to us than to any rival. By Huff's rule each point is
//! shared in proportion to attractiveness · max(trip, 1)^−power.

use std::sync::{Arc, OnceLock};

use super::follower::{Held, ReplyProblem};
use super::{
    Built, Counts, Dependency, DisplayFormat, DistanceCost, Fidelity, Kind, ObjectiveFunction, ObjectiveTable, Sense,
    Surrogate, refuse,
};
use crate::error::Result;
use crate::model::{Instance, Status, Trips, Unit, work};

pub const KIND: Kind = Kind { counts: Counts::Heads, ..Kind::new("capture", &["rule", "power", "reply"], build) };

/// The most point-site pairs that a follower weighs. Beyond it they choose from an even sample of the sites.
const FOLLOWER_PAIRS: usize = 4_000_000;

fn build(table: &dyn ObjectiveTable, instance: &Instance) -> Result<Built> {
    let rule = match (table.choice("rule", &["nearest", "huff"])?, table.number("power")?) {
        (Some("huff"), power) => Rule::Huff { power: power.unwrap_or(2.0) },
        (_, None) => Rule::Nearest,
        (_, Some(_)) => {
            return Err(refuse(
                table,
                "power",
                "`power` belongs to the Huff rule",
                "add rule = \"huff\", or remove `power`",
            ));
        }
    };
    let rivals: Vec<usize> = instance.sites.with_status(|status| status == Status::Rival).collect();
    let reply = table.whole("reply")?.unwrap_or(0);
    if rivals.is_empty() && reply == 0 {
        table.warn("kind", "no site has the status `rival`, so every plan captures everyone that it can reach");
    }
    let capture = Capture { rule, reply, rivals: rule.standing(instance, &rivals).into(), options: OnceLock::new() };
    let label = if reply > 0 { "custom kept after a reply" } else { "custom won" };
    Ok((Sense::Max, DisplayFormat::new(label, Unit::new(&instance.demand.unit)), Arc::new(capture)))
}

#[derive(Clone, Copy)]
enum Rule {
    Nearest,
    Huff { power: f64 },
}

fn pull(attractiveness: f64, trip: f64, power: f64) -> f64 {
    match trip.max(1.0) {
        f64::INFINITY => 0.0,
        trip if power == 2.0 => attractiveness / (trip * trip),
        trip => attractiveness * trip.powf(-power),
    }
}

impl Rule {
    /// How `sites` stand with each point: the shortest trip, or under Huff's rule their summed pull.
    fn standing(self, instance: &Instance, sites: &[usize]) -> Vec<f64> {
        let none = if matches!(self, Self::Nearest) { f64::INFINITY } else { 0.0 };
        let mut standing = vec![none; instance.demand.len()];
        work::spend(standing.len() * (sites.len() + 1) * 3);
        for &site in sites {
            let attractiveness = instance.sites.attractiveness[site];
            instance.travel.within(site, f64::MAX, |point, trip| match self {
                Self::Nearest => standing[point] = standing[point].min(trip),
                Self::Huff { power } => standing[point] += pull(attractiveness, trip, power),
            });
        }
        standing
    }
}

struct Capture {
    rule: Rule,
    reply: usize,
    rivals: Arc<[f64]>,
    options: OnceLock<Options>,
}

/// The sites that a follower may open, and how each stands with each point.
struct Options {
    sites: Vec<(usize, Vec<f64>)>,
    complete: bool,
}

impl Capture {
    /// The points where we have any custom, given how our sites stand with them.
    fn held<'a>(&'a self, instance: &'a Instance, ours: &'a [f64]) -> impl Iterator<Item = (usize, Held)> {
        (0..ours.len()).filter_map(move |point| {
            let (weight, ours, rivals) = (instance.demand.weight[point], ours[point], self.rivals[point]);
            let held = match self.rule {
                Rule::Nearest => (ours < rivals).then_some(Held { stake: weight, crowd: 1.0 }),
                Rule::Huff { .. } => (ours > 0.0).then_some(Held { stake: weight * ours, crowd: ours + rivals }),
            };
            held.filter(|_| weight > 0.0).map(|held| (point, held))
        })
    }

    fn options(&self, instance: &Instance) -> &Options {
        // Which thread gets here first is chance, so the work must not count.
        self.options.get_or_init(|| {
            work::uncounted(|| {
                let mut free: Vec<usize> = instance.sites.with_status(|status| status == Status::Candidate).collect();
                free.dedup_by(|a, b| instance.sites.share_a_place(*a, *b));
                let stride = free.len().div_ceil((FOLLOWER_PAIRS / instance.demand.len().max(1)).max(32)).max(1);
                let sites = free.iter().step_by(stride).map(|&site| (site, self.rule.standing(instance, &[site])));
                Options { sites: sites.collect(), complete: stride == 1 }
            })
        })
    }

    fn reply_problem(&self, instance: &Instance, plan: &[usize]) -> ReplyProblem {
        let ours = self.rule.standing(instance, plan);
        let (points, held): (Vec<usize>, Vec<Held>) = self.held(instance, &ours).unzip();
        work::spend(points.len() * self.options(instance).sites.len() * 2);
        let threat = |standing: &[f64]| {
            let pull = |(&point, at): (&usize, u32)| match self.rule {
                // A nearer site takes the whole point, as an endless pull would.
                Rule::Nearest => (standing[point] < ours[point]).then_some((at, f64::INFINITY)),
                Rule::Huff { .. } => (standing[point] > 0.0).then_some((at, standing[point])),
            };
            points.iter().zip(0..).filter_map(pull).collect()
        };
        // An option is the first size of its place, so any of ours there is the next in the plan.
        let is_ours = |site: usize| {
            plan.get(plan.partition_point(|&ours| ours < site))
                .is_some_and(|&ours| instance.sites.share_a_place(site, ours))
        };
        let free = self.options(instance).sites.iter().filter(|(site, _)| !is_ours(*site));
        ReplyProblem::new(held, free.map(|(_, standing)| threat(standing)).collect(), self.reply)
    }
}

impl ObjectiveFunction for Capture {
    fn dependency(&self) -> Dependency {
        Dependency::Sites
    }

    fn value(&self, instance: &Instance, plan: &[usize], _: Trips) -> f64 {
        if self.reply > 0 {
            return self.reply_problem(instance, plan).after_quick_reply();
        }
        self.held(instance, &self.rule.standing(instance, plan))
            .fold(0.0, |won, (_, held)| won + held.stake / held.crowd)
    }

    fn searched_value(&self, instance: &Instance, plan: &[usize]) -> Option<(f64, bool)> {
        (self.reply > 0).then(|| {
            let (kept, exact) = self.reply_problem(instance, plan).after_best_reply();
            (kept, exact && self.options(instance).complete)
        })
    }

    fn aggregated(&self, _: &Instance, clusters: &Instance, _: &[usize]) -> Option<Arc<dyn ObjectiveFunction>> {
        let rivals: Vec<usize> = clusters.sites.with_status(|status| status == Status::Rival).collect();
        Some(Arc::new(Self { rivals: self.rule.standing(clusters, &rivals).into(), options: OnceLock::new(), ..*self }))
    }

    fn uses_attractiveness(&self) -> bool {
        matches!(self.rule, Rule::Huff { .. })
    }

    fn surrogate(&self, instance: &Instance) -> Surrogate {
        let (rule, rivals) = (self.rule, self.rivals.clone());
        let typical = instance.sites.attractiveness.iter().sum::<f64>() / instance.sites.len().max(1) as f64;
        let lost = move |point: usize, trip: f64| match rule {
            Rule::Nearest => f64::from(trip >= rivals[point]),
            Rule::Huff { power } => {
                let ours = pull(typical, trip, power);
                if ours > 0.0 { rivals[point] / (ours + rivals[point]) } else { 1.0 }
            }
        };
        // The search prices allowed trips, and people's own choice ignores what is allowed.
        let all_allowed = instance.demand.prefers.is_none() && instance.allocation.unserved_cost.is_none();
        Surrogate {
            constant: -instance.demand.total_weight(),
            per_trip: Some(DistanceCost::Other(Arc::new(lost))),
            fidelity: Fidelity::exact_if(matches!(rule, Rule::Nearest) && self.reply == 0 && all_allowed),
            ..Surrogate::default()
        }
    }
}
