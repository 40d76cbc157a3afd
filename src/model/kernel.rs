//! The inner loops, compiled for several instruction sets and chosen at run time.
//!
//! Sums keep a fixed number of partial totals, so every instruction set gives the same bits.

/// Partial totals in a sum.
const LANES: usize = 16;

/// Defines a function that runs `$body` with the widest vector instructions that the processor has.
macro_rules! vectorised {
    ($(#[$doc:meta])* $vis:vis fn $name:ident($($arg:ident: $kind:ty),*) $(-> $out:ty)? $body:block) => {
        $(#[$doc])*
        #[multiversion::multiversion(targets("x86_64+avx512f+avx512vl+avx512dq+avx512bw", "x86_64+avx2"))]
        $vis fn $name($($arg: $kind),*) $(-> $out)? $body
    };
}
pub(crate) use vectorised;

/// The smaller of two numbers that are not NaN. Unlike `f64::min` it is one instruction.
#[inline(always)]
pub fn lesser(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}

#[inline(always)]
fn sum_of(a: &[f64], b: &[f64], term: impl Fn(f64, f64) -> f64) -> f64 {
    let ((a_chunks, a_rest), (b_chunks, b_rest)) = (a.as_chunks::<LANES>(), b.as_chunks::<LANES>());
    let mut totals = [0.0; LANES];
    for (a, b) in a_chunks.iter().zip(b_chunks) {
        for lane in 0..LANES {
            totals[lane] += term(a[lane], b[lane]);
        }
    }
    totals.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(&a, &b)| term(a, b)).sum::<f64>()
}

#[inline(always)]
fn charged(travel: f64, unserved: f64) -> f64 {
    if travel == f64::INFINITY { unserved } else { travel }
}

vectorised! {
    /// Σ weight · travel, counting `unserved` for an infinite trip.
    pub fn weighted_travel(travel: &[f64], weight: &[f64], unserved: f64) -> f64 {
        sum_of(travel, weight, |travel, weight| weight * charged(travel, unserved))
    }
}

vectorised! {
    /// The weight whose travel is at most `radius`.
    pub fn weight_within(travel: &[f64], weight: &[f64], radius: f64) -> f64 {
        sum_of(travel, weight, |travel, weight| if travel <= radius { weight } else { 0.0 })
    }
}

vectorised! {
    /// The longest finite trip.
    pub fn longest(travel: &[f64]) -> f64 {
        let (chunks, rest) = travel.as_chunks::<LANES>();
        let mut least = [0.0; LANES];
        for chunk in chunks {
            for lane in 0..LANES {
                least[lane] = lesser(least[lane], -charged(chunk[lane], 0.0));
            }
        }
        rest.iter().map(|&travel| charged(travel, 0.0)).chain(least.map(f64::abs)).fold(0.0, f64::max)
    }
}

vectorised! {
    /// Lowers each of `best` to the matching entry of `column`.
    pub fn lower_to(best: &mut [f64], column: &[f64]) {
        for (best, &cost) in best.iter_mut().zip(column) {
            *best = lesser(*best, cost);
        }
    }
}

vectorised! {
    /// Makes trips above `limit` infinite, and counts the infinite ones.
    pub fn cut_off(travel: &mut [f64], limit: f64) -> usize {
        let mut unserved = 0;
        for trip in travel {
            let beyond = *trip > limit;
            *trip = if beyond { f64::INFINITY } else { *trip };
            unserved += usize::from(beyond);
        }
        unserved
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(256))]

        #[test]
        fn vector_and_scalar_paths_agree(
            rows in prop::collection::vec((prop_oneof![9 => 0.0..1e4, 1 => Just(f64::INFINITY)], 0.0..50.0), 0..200),
        ) {
            let (mut travel, weight): (Vec<f64>, Vec<f64>) = rows.into_iter().unzip();
            let scalar = sum_of(&travel, &weight, |travel, weight| weight * charged(travel, 77.0));
            prop_assert_eq!(weighted_travel(&travel, &weight, 77.0).to_bits(), scalar.to_bits());
            let pairs = || travel.iter().zip(&weight);
            prop_assert!((scalar - pairs().map(|(&d, w)| w * charged(d, 77.0)).sum::<f64>()).abs() < 1e-6);
            let within: f64 = pairs().filter(|(d, _)| **d <= 5e3).map(|(_, w)| w).sum();
            prop_assert!((weight_within(&travel, &weight, 5e3) - within).abs() < 1e-9);
            prop_assert_eq!(longest(&travel), travel.iter().map(|&d| charged(d, 0.0)).fold(0.0, f64::max));
            let mut lowered = travel.clone();
            lower_to(&mut lowered, &weight);
            prop_assert_eq!(lowered, pairs().map(|(d, w)| d.min(*w)).collect::<Vec<_>>());
            let beyond = travel.iter().filter(|&&d| d > 5e3).count();
            prop_assert_eq!(cut_off(&mut travel, 5e3), beyond);
        }
    }
}
