//! The joint front of several runs of one scenario.

use rustc_hash::FxHashSet;

use super::{Run, RunPlan};
use crate::error::{Error, Result};
use crate::search::{joint_front, thinned};

/// Adds `other` to `run`, or says why they cannot be joined. Where decisions differ, `run` keeps its own.
pub fn merge(run: &mut Run, mut other: Run) -> Result<()> {
    if let Some(difference) = difference(run, &other) {
        let fix = "merge only runs of one scenario, which may differ in seed, algorithm and time limit";
        return Err(Error::input(format!("it differs from the first run in {difference}")).fix(fix));
    }
    // Versions may value one plan differently, so what one proved says nothing of the other's plans.
    if run.version != other.version {
        [&mut *run, &mut other].into_iter().for_each(Run::forget_proofs);
        let mut versions: Vec<&str> =
            [&run.version, &other.version].iter().flat_map(|all| all.split(" and ")).collect();
        versions.sort_unstable();
        versions.dedup();
        run.version = versions.join(" and ");
    }
    let (signs, theirs_have_charges, their_certificate) = (run.signs(), other.has_charges(), other.certificate());
    let plans: Vec<RunPlan> = std::mem::take(&mut run.plans).into_iter().chain(other.plans).collect();
    run.keep_plans(&plans, joint_front(&signs, plans.iter().map(|plan| plan.values.as_slice())));
    run.set_certificate(&run.certificate().combined(&their_certificate, &run.best_values()));
    for (objective, theirs) in run.objectives.iter_mut().zip(other.objectives).filter(|_| theirs_have_charges) {
        objective.display = theirs.display;
    }
    add_new(&mut run.baselines, other.baselines, |baseline| {
        baseline.weights.iter().map(|weight| weight.to_bits()).collect::<Vec<_>>()
    });
    run.renew_baselines();
    add_new(&mut run.sites, other.sites, |site| site.id.clone());
    add_new(&mut run.decisions.pins, other.decisions.pins, |pin| pin.sites.clone());
    add_new(&mut run.decisions.own_plans, other.decisions.own_plans, |own| own.plan.sites.clone());
    add_new(&mut run.decisions.stakeholders, other.decisions.stakeholders, |person| person.name.clone());

    let (search, theirs) = (&mut run.search, other.search);
    search.merged_seeds.extend([theirs.seed].into_iter().chain(theirs.merged_seeds));
    search.evaluations = search.evaluations.saturating_add(theirs.evaluations);
    search.inner_generations = search.inner_generations.saturating_add(theirs.inner_generations);
    search.inner_evaluations = search.inner_evaluations.saturating_add(theirs.inner_evaluations);
    search.plans_found = search.plans_found.max(theirs.plans_found).max(run.plans.len());
    search.allocation_gap = search.allocation_gap.max(theirs.allocation_gap);
    search.sites_left_out = search.sites_left_out.min(theirs.sites_left_out);
    Ok(())
}

/// Adds to a new `run` the `earlier` one that it went on from, as a search that is cut short may not have scored all of
/// its plans again. That is done only where their values still hold. The result has at most `max_plans`.
pub fn keep_earlier(run: &mut Run, earlier: &Run, max_plans: usize) {
    if run.certificate().is_proven() || !earlier.is_of_this_version() || difference(run, earlier).is_some() {
        return;
    }
    let decisions = run.decisions.clone();
    if merge(run, earlier.clone()).is_ok() && run.plans.len() > max_plans {
        let plans = std::mem::take(&mut run.plans);
        run.keep_plans(&plans, thinned(&run.signs(), plans.iter().map(|plan| plan.values.as_slice()), max_plans));
        run.set_certificate(&run.certificate().thinned());
    }
    // What was removed since the earlier run must not come back.
    run.decisions = decisions;
}

impl Run {
    /// Makes the plans those at these places in `plans`, numbered from 1.
    fn keep_plans(&mut self, plans: &[RunPlan], kept: Vec<usize>) {
        self.plans = kept
            .into_iter()
            .zip(1..)
            .map(|(at, id): (_, usize)| RunPlan { id: id.to_string(), ..plans[at].clone() })
            .collect();
    }

    fn forget_proofs(&mut self) {
        self.set_certificate(&self.certificate().without_proofs());
        self.baselines.iter_mut().for_each(|baseline| baseline.gap = None);
    }

    /// Gives each baseline the plan that its weights pick from the joint front, so that weighting is not blamed for
    /// what one run happened to miss.
    pub(super) fn renew_baselines(&mut self) {
        let table = self.unjudged_table();
        for baseline in self.baselines.iter_mut().filter(|_| !table.ids.is_empty()) {
            let pick = &self.plans[table.pick(&baseline.weights)];
            if pick.values != baseline.values {
                (baseline.sites, baseline.values, baseline.gap) = (pick.sites.clone(), pick.values.clone(), None);
            }
        }
    }
}

fn add_new<T, K: Eq + std::hash::Hash>(ours: &mut Vec<T>, theirs: Vec<T>, key: impl Fn(&T) -> K) {
    let known: FxHashSet<K> = ours.iter().map(&key).collect();
    ours.extend(theirs.into_iter().filter(|item| !known.contains(&key(item))));
}

fn difference(a: &Run, b: &Run) -> Option<&'static str> {
    // The search's own settings, comments and layout change no plan's worth.
    let model = |run: &Run| {
        let mut table: toml::Table = run.scenario.text.parse().ok()?;
        table.remove("search");
        Some(table)
    };
    let overrides = |run: &Run| -> Vec<String> {
        run.scenario.overrides.iter().filter(|setting| !setting.trim_start().starts_with("search.")).cloned().collect()
    };
    let tests = [
        (model(a) != model(b) || a.objectives.len() != b.objectives.len(), "its scenario"),
        (overrides(a) != overrides(b), "its --set values"),
        (a.scenario.inputs != b.scenario.inputs, "its data files"),
        (
            (&a.decisions.locked, &a.decisions.banned) != (&b.decisions.locked, &b.decisions.banned),
            "its locked or banned sites",
        ),
    ];
    tests.into_iter().find(|(differs, _)| *differs).map(|(_, what)| what)
}
