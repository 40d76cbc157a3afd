//! How often each plan and each site wins when the weights could be anything (SMAA).

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rustc_hash::FxHashMap;

use super::Table;
use crate::sort::Sort;

/// Weight vectors drawn, which puts a share within 0.8 of a percentage point (one standard error).
const DRAWS: usize = 4_000;
const SEED: u64 = 1;
/// A share below this rounds to 0%.
const RARE: f64 = 0.005;

#[derive(Clone, Debug, PartialEq)]
pub struct SiteShare {
    pub id: String,
    /// The fraction of all weightings whose pick opens the site.
    pub share: f64,
}

impl SiteShare {
    /// Whether it is open under all but the rarest weights.
    pub fn is_settled(&self) -> bool {
        self.share >= 1.0 - RARE
    }

    /// The `most` sites that depend most on the weights, the largest share first.
    pub fn contested(all: &[Self], most: usize) -> Vec<&Self> {
        let mut sites: Vec<&Self> = all.iter().filter(|site| site.share >= RARE && !site.is_settled()).collect();
        sites.sort_rising(|it| (it.share - 0.5).abs());
        sites.truncate(most);
        sites.sort_falling(|it| it.share);
        sites
    }
}

impl Table {
    /// Every site that some plan opens, the largest share first. `sites_of` gives a row's sites.
    /// This scores every plan thousands of times.
    pub fn site_shares<'a>(&self, sites_of: impl Fn(usize) -> &'a [String]) -> Vec<SiteShare> {
        let mut places: FxHashMap<&str, usize> = FxHashMap::default();
        let mut counts: Vec<(&str, usize)> = Vec::new();
        for (row, wins) in self.wins().into_iter().enumerate() {
            for id in sites_of(row) {
                let place = *places.entry(id).or_insert_with(|| {
                    counts.push((id, 0));
                    counts.len() - 1
                });
                counts[place].1 += wins;
            }
        }
        counts.sort_on(|&(id, wins)| (std::cmp::Reverse(wins), id.len(), id));
        let share = |(id, wins): (&str, usize)| SiteShare { id: id.to_owned(), share: wins as f64 / DRAWS as f64 };
        counts.into_iter().map(share).collect()
    }

    fn wins(&self) -> Vec<usize> {
        let mut random = ChaCha8Rng::seed_from_u64(SEED);
        let mut wins = vec![0; self.ids.len()];
        for _ in 0..DRAWS {
            // Exponential draws fall evenly over all weightings, and a pick does not depend on their sum.
            let weights: Vec<f64> = (0..self.objectives()).map(|_| -(1.0 - random.random::<f64>()).ln()).collect();
            wins[self.pick(&weights)] += 1;
        }
        wins
    }
}
