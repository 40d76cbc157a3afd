//! Weight vectors. They are never negative and sum to 1.

/// Whether numbers from a file can be weights for this many objectives.
pub fn are_weights(numbers: &[f64], objectives: usize) -> bool {
    numbers.len() == objectives
        && numbers.iter().all(|&weight| weight >= 0.0)
        && numbers.iter().sum::<f64>().is_normal()
}

pub fn equal_weights(objectives: usize) -> Vec<f64> {
    vec![1.0 / objectives as f64; objectives]
}

/// `weights` with one of them set to `share`. The others keep their proportions, or share alike if all were 0.
pub fn with_weight(weights: &[f64], objective: usize, share: f64) -> Vec<f64> {
    if weights.len() == 1 {
        return vec![1.0];
    }
    let rest: f64 = weights.iter().enumerate().filter(|&(at, _)| at != objective).map(|(_, weight)| weight).sum();
    let part = |weight: f64| if rest > 0.0 { weight / rest } else { 1.0 / (weights.len() - 1) as f64 };
    let moved = |(at, &weight)| if at == objective { share } else { (1.0 - share) * part(weight) };
    weights.iter().enumerate().map(moved).collect()
}
