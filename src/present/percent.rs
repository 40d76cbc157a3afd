//! Shares as percentages.

use crate::model::tolerance;
use crate::sort::Sort;
use crate::text::{fixed, number};

/// A whole percentage that is 0% or 100% only if the share is.
pub fn percent(share: f64) -> String {
    match share {
        _ if (tolerance::EQUAL..0.005).contains(&share) => "<1%".to_owned(),
        _ if (0.995..1.0 - tolerance::EQUAL).contains(&share) => ">99%".to_owned(),
        _ => format!("{}%", fixed(share * 100.0, 0)),
    }
}

/// A gap that must not be understated: rounded up to two digits, and to no less than a hundredth.
pub fn percent_at_most(share: f64) -> String {
    let step = 10_f64.powf((share * 100.0).log10().floor() - 1.0).max(0.01);
    format!("{}%", number((share * 100.0 / step).ceil() * step))
}

/// Whole percentages that add up to 100.
pub fn percentages(weights: &[f64]) -> Vec<u32> {
    let total: f64 = weights.iter().sum();
    let exact: Vec<f64> = weights.iter().map(|weight| weight / total * 100.0 + tolerance::EQUAL).collect();
    let mut whole: Vec<u32> = exact.iter().map(|&percent| percent as u32).collect();
    let mut order: Vec<usize> = (0..exact.len()).collect();
    order.sort_falling(|&it| exact[it].fract());
    let missing = 100_u32.saturating_sub(whole.iter().sum());
    order.into_iter().take(missing as usize).for_each(|at| whole[at] += 1);
    whole
}
