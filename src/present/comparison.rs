//! Search methods side by side: their table, their curves, and the sites that their runs chose.

use std::collections::BTreeMap;

use super::Notation;
use crate::run::{Comparison, MethodResult, Step, Trial};
use crate::scenario::Study;
use crate::text::{capitalised, fixed};

/// How the scores are written: one objective's values as people read them; `None` for a weighted sum of several.
fn notation(comparison: &Comparison) -> Option<Notation> {
    let scores = comparison.methods.iter().flat_map(|method| &method.runs).map(|trial| trial.score);
    comparison.weights.is_none().then(|| Notation::of_objective(&comparison.objectives[0].display, scores))
}

/// A header, and then a row for each method.
pub fn table(comparison: &Comparison) -> Vec<Vec<String>> {
    let notation = notation(comparison);
    let score = |value: f64| notation.as_ref().map_or_else(|| fixed(value, 4), |notation| notation.figure(value));
    let row = |method: &MethodResult| {
        let cells = [
            Some(method.algorithm.to_string()),
            Some(format!("{}/{}", method.runs.len(), method.runs.len() + method.failures)),
            method.best.map(score),
            method.mean.map(score),
            method.standard_deviation.map(score),
            method.gap.map(|gap| format!("{}%", fixed(gap * 100.0, 2))),
            method.hypervolume.map(|volume| fixed(volume, 4)),
            Some(format!("{} s", fixed(method.seconds, 2))),
        ];
        cells.map(Option::unwrap_or_default).to_vec()
    };
    let header = ["Method", "Feasible", "Best", "Mean", "Std dev", "Gap", "Hypervolume", "Time"].map(String::from);
    let mut rows: Vec<Vec<String>> = [header.to_vec()].into_iter().chain(comparison.methods.iter().map(row)).collect();
    const HYPERVOLUME: usize = 6;
    rows.iter_mut().filter(|_| notation.is_some()).for_each(|row| _ = row.remove(HYPERVOLUME));
    rows
}

/// What the table's scores are.
pub fn score_meaning(comparison: &Comparison) -> String {
    match notation(comparison) {
        Some(notation) => notation.unit.in_title(&comparison.objectives[0].display.label),
        None => "a weighted sum, from 0 (best) to 1".to_owned(),
    }
}

/// The title of the curves' values.
pub fn curve_title(comparison: &Comparison) -> String {
    match comparison.weights {
        Some(_) => "Hypervolume, as a share of all runs'".to_owned(),
        None => capitalised(&score_meaning(comparison)),
    }
}

/// A run's hypervolume, or its best value in the table's unit, against the logarithm to base ten of the plans scored.
pub fn curve(comparison: &Comparison, trial: &Trial) -> Vec<(f64, f64)> {
    let divisor = notation(comparison).map(|notation| notation.divisor);
    let value = |step: &Step| divisor.map_or(step.hypervolume, |divisor| step.best.map(|best| best / divisor));
    trial.history.iter().filter_map(|step| Some(((step.evaluations.max(1) as f64).log10(), value(step)?))).collect()
}

/// How many of a method's runs chose each site.
pub fn times_chosen(method: &MethodResult, study: &Study) -> BTreeMap<usize, usize> {
    let (ids, mut times): (Vec<&String>, _) =
        (method.runs.iter().flat_map(|trial| &trial.sites).collect(), BTreeMap::new());
    study.problem.sites.find(&ids).into_iter().flatten().for_each(|site| *times.entry(site).or_default() += 1);
    times
}
